"""The look of an ICS form: a title with its number, numbered boxes, and who prepared it on every page.

form = IcsForm(actor, "205", "Incident Radio Communications Plan", period=period, landscape=True)
form.grid("Basic radio channel use", ["Channel", "Function"], rows)
form.block("Special instructions", text)
pdf = form.render()
"""

import itertools
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any, Protocol

from reportlab.lib.enums import TA_CENTER
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import CondPageBreak, Flowable, Spacer, Table

from coroner import clock
from coroner.access.actor import Actor
from coroner.printing.document import (
    BODY,
    COLUMN,
    HEADING,
    INK,
    LABEL,
    MARGIN,
    MUTED,
    SMALL,
    WASH,
    Document,
    RunningTable,
)

FORM_TITLE = ParagraphStyle("form title", HEADING, fontSize=13, leading=17, spaceBefore=0, alignment=TA_CENTER)
GRID_HEADING = ParagraphStyle("grid heading", COLUMN, fontSize=7.5, leading=9.5)
_BOXED: list[Any] = [
    ("VALIGN", (0, 0), (-1, -1), "TOP"),
    ("BOX", (0, 0), (-1, -1), 1, INK),
    *((side, (0, 0), (-1, -1), 4) for side in ("LEFTPADDING", "RIGHTPADDING")),
]
Box = tuple[str, object]


class Span(Protocol):
    """An operational period, or anything else with a start and an end."""

    @property
    def starts_at(self) -> datetime: ...
    @property
    def ends_at(self) -> datetime: ...


class IcsForm(Document):
    """Boxes number themselves in the order they are added. Boxes 1 and 2 and the last repeat on every page."""

    def __init__(
        self,
        actor: Actor,
        number: str,
        title: str,
        *,
        period: Span | None = None,
        second: Box | None = None,
        landscape: bool = False,
        prepared_by: str | None = None,
        prepared_at: datetime | None = None,
        stamp: str = "",
    ) -> None:
        """`second` is box 2 of a form with no period. `stamp` follows the title, as in DRAFT."""
        super().__init__(actor, f"{title} (ICS {number})" if number else title, landscape=landscape)
        self.story.clear()
        self.number, self.stamp = number, stamp
        self._numbers = itertools.count(1)
        if period:
            second = ("Operational period", f"From {self.when(period.starts_at)}\nTo {self.when(period.ends_at)}")
        incident = f"{actor.incident.name} ({actor.incident.code})"
        self._head = self._row([("Incident name", incident), second or ("Date and time", clock.now())], (11, 9))
        self.prepared_by = prepared_by or ", ".join([actor.name, *(one.label for one in actor.positions[:1])])
        self.prepared_at = prepared_at or clock.now()
        self._foot: Table | None = None

    def when(self, moment: datetime | None) -> str:
        return clock.write_moment(moment, self.actor.incident.zone) if moment else ""

    def briefly(self, moment: datetime | None) -> str:
        """For a narrow column. The year and the zone stand at the top of the form."""
        local = moment and moment.astimezone(self.actor.incident.zone)
        return f"{local.day}\xa0{local:%b %H:%M}" if local else ""

    def block(self, label: str, content: object, *, height: float = 0) -> None:
        """A box across the page, at least `height` points tall. Long text runs on to the next page under its label."""
        parts = content if isinstance(content, list) else [content]
        rows: list[list[Any]] = [[self._label(label)], [[self.cell(part, BODY) for part in parts] or ""]]
        style = [*_BOXED, ("TOPPADDING", (0, 1), (-1, -1), 0), ("BOTTOMPADDING", (0, 1), (-1, -1), 5)]
        table = RunningTable(rows, [self.width], style=style, repeatRows=1, splitInRow=1, minRowHeights=[0, height])
        self.story += [CondPageBreak(max(50, height + 20)), table]

    def blocks(self, *boxes: Box, shares: Sequence[float] = ()) -> None:
        """Short boxes side by side."""
        self.story.append(self._row(boxes, shares))

    def grid(
        self,
        label: str,
        headings: Sequence[str],
        rows: Iterable[Sequence[object]],
        shares: Sequence[float] = (),
        *,
        least_rows: int = 1,
    ) -> None:
        """A box that holds a table. Empty rows make up `least_rows`, to write in by hand."""
        body: list[list[Any]] = [["" if value in (None, "") else self.cell(value) for value in row] for row in rows]
        body += [[""] * len(headings) for _ in range(least_rows - len(body))]
        top: list[list[Any]] = [
            [self._label(label), *[""] * (len(headings) - 1)],
            [self.cell(one, GRID_HEADING) for one in headings],
        ]
        style = [("INNERGRID", (0, 0), (-1, -1), 0.4, MUTED), *_BOXED, ("SPAN", (0, 0), (-1, 0))]
        style.append(("BACKGROUND", (0, 1), (-1, 1), WASH))
        table = RunningTable(top + body, self._widths(shares, len(headings)), style=style, repeatRows=2, splitInRow=1)
        self.story += [CondPageBreak(70), table]

    @staticmethod
    def side_by_side(entries: Sequence[Sequence[object]]) -> list[list[object]]:
        """Rows for a grid that runs down the left half and then down the right."""
        half = (len(entries) + 1) // 2
        halves = itertools.zip_longest(entries[:half], entries[half:])
        return [[*left, *(right or [""] * len(left))] for left, right in halves]

    def reserved_heights(self) -> tuple[float, float]:
        if self._foot is None:
            signed: list[Any] = [self._label("Prepared by"), self.cell(self.prepared_by)]
            row = [
                signed,
                self.cell("Signature", LABEL),
                [self.cell("Date and time", LABEL), self.cell(self.prepared_at)],
            ]
            row.append(self.cell(f"ICS {self.number}" if self.number else "", COLUMN))
            style = [("INNERGRID", (0, 0), (-1, -1), 0.4, MUTED), *_BOXED]
            self._foot = Table([row], self._widths((42, 22, 25, 11), 4), style=style)
        self.story = self.story or [Spacer(0, 1)]
        head, foot = (table.wrap(self.width, 1000)[1] for table in (self._head, self._foot))
        return head + self._title().wrap(self.width, 1000)[1], foot

    def draw_on_every_page(self, canvas: Canvas) -> None:
        assert self._foot is not None
        left, top, title = MARGIN + 6, self.page_size[1] - MARGIN - 4, self._title()
        top -= title.wrapOn(canvas, self.width, 1000)[1]
        title.drawOn(canvas, left, top)
        self._head.drawOn(canvas, left, top - 6 - self._head.wrapOn(canvas, self.width, 1000)[1])
        self._foot.drawOn(canvas, left, MARGIN - 2)

    def _title(self) -> Flowable:
        return self.cell(self.title.upper() + (f" · {self.stamp}" if self.stamp else ""), FORM_TITLE)

    def _label(self, label: str) -> Flowable:
        return self.cell(f"{next(self._numbers)}. {label}", COLUMN)

    def _row(self, boxes: Sequence[Box], shares: Sequence[float]) -> Table:
        cells = [
            [self._label(label), self.cell(value or ("0" if value == 0 else "\xa0"), SMALL)] for label, value in boxes
        ]
        style = [("INNERGRID", (0, 0), (-1, -1), 1, INK), *_BOXED]
        return Table([cells], self._widths(shares, len(boxes)), style=style, splitInRow=1)

    def _widths(self, shares: Sequence[float], columns: int) -> list[float]:
        shares = shares or [1] * columns
        return [self.width * share / sum(shares) for share in shares]
