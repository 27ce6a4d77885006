"""Any list as CSV or XLSX, for a page that has `ui.downloads` below its table or its `ui.lines`.

The file is read from the page's own HTML, page after page. So it has the page's filters and permissions, and cannot
show a position anything that the page does not. A page that shows no table, or too few columns, asks
`wanted_kind` and answers with the file itself.
"""

from dataclasses import dataclass, field
from html.parser import HTMLParser

from flask import Blueprint, current_app, g, request
from werkzeug.wrappers import Response

from coroner.errors import NotFound
from coroner.intake.exports import XLSX, table_response
from coroner.ledger.reads import log_export
from coroner.ledger.records import Row
from coroner.web.guard import current_actor

hook = Blueprint("list_downloads", __name__)
ROWS_AT_A_TIME = 500
_NEVER_CLOSED = {"br", "img", "input", "hr", "meta", "link", "source", "wbr", "col"}
_CONTROLS = {"form", "button", "svg", "script", "select"}


@dataclass
class _Element:
    tag: str
    classes: list[str] = field(default_factory=list)
    parts: list["_Element | str"] = field(default_factory=list)

    def find(self, *tags: str) -> list["_Element"]:
        """The outermost of them."""
        inner = (part for part in self.parts if isinstance(part, _Element))
        return [found for part in inner for found in ([part] if part.tag in tags else part.find(*tags))]

    def text(self) -> str:
        if self.tag in _CONTROLS or {"button", "unseen"} & set(self.classes):
            return ""
        words = "".join(part if isinstance(part, str) else part.text() for part in self.parts)
        if self.tag == "sup":  # or 10 to the power of 34 would read as 1034
            return f"^{words}"
        stands_alone = self.tag in ("p", "br", "li", "div", "small") or "badge" in self.classes
        return f"\0{words}\0" if stands_alone else words

    def lines(self) -> list[str]:
        return [line for piece in self.text().split("\0") if (line := " ".join(piece.split()))]


class _Page(HTMLParser):
    def __init__(self, html: str) -> None:
        super().__init__()
        self.open = [_Element("")]
        self.listed = _Element("table")
        self.marker: dict[str, str | None] = {}
        self.feed(html)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = dict(attrs)
        element = _Element(tag, (given.get("class") or "").split())
        self.open[-1].parts.append(element)
        if tag not in _NEVER_CLOSED:
            self.open.append(element)
        self.marker = self.marker or (given if "data-list" in given else {})

    def handle_endtag(self, tag: str) -> None:
        if self.open[-1].tag == tag:
            closed = self.open.pop()
            if not self.marker and (tag == "table" or "lines" in closed.classes):
                self.listed = closed

    def handle_data(self, data: str) -> None:
        self.open[-1].parts.append(data)

    def table(self) -> tuple[list[str], list[list[list[str]]]]:
        """The headings, and the lines of each cell of each row."""
        if self.listed.tag != "table":
            return ["Name", "State"], [_name_and_state(item) for item in self.listed.find("li")]
        headings, *rows = ([cell.lines() for cell in row.find("td", "th")] for row in self.listed.find("tr"))
        return [" ".join(lines) for lines in headings], rows


def _name_and_state(item: _Element) -> list[list[str]]:
    parts = [part for part in item.parts if isinstance(part, _Element)]
    return [[line for part in some for line in part.lines()] for some in (parts[:1], parts[1:])]


def wanted_kind() -> str | None:
    """csv or xlsx, if this request is for a page's list as a file."""
    kind = request.args.get("list_as")
    return kind if kind in ("csv", "xlsx") and request.method == "GET" else None


@hook.before_app_request
def download() -> Response | None:
    """It runs after the gate, so the page's own permission has been checked."""
    kind, actor = wanted_kind(), current_actor()
    if not (kind and request.endpoint and actor.account_id):
        return None
    rows: list[list[list[str]]] = []
    number = last = 1
    while number <= last:
        g.forced_page = (number, ROWS_AT_A_TIME)
        response = current_app.make_response(current_app.dispatch_request())
        if response.mimetype in ("text/csv", XLSX):
            return response
        page = _Page(response.get_data(as_text=True) if response.mimetype == "text/html" else "")
        if not page.marker:
            raise NotFound("This page has no list to download, or the list is empty.")
        headings, more = page.table()
        rows += more
        number, last = number + 1, int(str(page.marker["data-pages"]))
    model = Row.by_table[str(page.marker["data-list"])]
    log_export(actor, model)
    return table_response(actor, model.__tablename__.replace("_", "-"), kind, *_flattened(headings, rows))


def _flattened(headings: list[str], rows: list[list[list[str]]]) -> tuple[list[str], list[list[str]]]:
    """A cell's first line keeps its column, and the rest go in one beside it. A column of buttons has no heading."""
    columns: list[tuple[str, int, slice]] = []
    for place, heading in enumerate(headings):
        if heading:
            columns.append((heading, place, slice(1)))
            if any(len(row[place]) > 1 for row in rows if place < len(row)):
                columns.append((f"{heading}, more", place, slice(1, None)))
    cells = [["; ".join(row[place][part]) if place < len(row) else "" for _, place, part in columns] for row in rows]
    return [heading for heading, _, _ in columns], cells
