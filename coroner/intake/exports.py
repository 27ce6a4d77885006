"""Lists as CSV and XLSX, in which text stays text."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal

import xlsxwriter
from werkzeug.wrappers import Response

from coroner.access.actor import Actor
from coroner.access.restricted.veil import veil_rows
from coroner.web.responses import file_response

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
Table = tuple[Sequence[str], Iterable[Sequence[object]]]


def as_csv(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\r\n")
    writer.writerows([_defused(cell) for cell in row] for part in ([headings], rows) for row in part)
    return text.getvalue()


def _defused(cell: object) -> object:
    """A spreadsheet would run text that starts like a formula. A plain number or phone number cannot be one."""
    is_formula = isinstance(cell, str) and re.match(r"\s*[=+\-@]", cell) and not re.fullmatch(r"[+-][0-9 .]*", cell)
    return f"'{cell}" if is_formula else cell


def as_xlsx(sheets: Mapping[str, Table]) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:  # no unsealed temporary files
        bold = workbook.add_format({"bold": True})
        day, cents = (workbook.add_format({"num_format": form}) for form in ("yyyy-mm-dd", "#,##0.00"))
        for title, (headings, rows) in sheets.items():
            sheet = workbook.add_worksheet(re.sub(r"[\[\]:*?/\\]", " ", title)[:31])
            sheet.freeze_panes(1, 0)
            for column, heading in enumerate(headings):
                sheet.write_string(0, column, heading, bold)
            for number, row in enumerate(rows, 1):
                for column, cell in enumerate(row):
                    if isinstance(cell, int | float | Decimal) and not isinstance(cell, bool):
                        in_cents = isinstance(cell, Decimal) and cell.as_tuple().exponent == -2
                        sheet.write_number(number, column, cell, cents if in_cents else None)
                    elif isinstance(cell, date) and not isinstance(cell, datetime) and cell.year > 1900:
                        sheet.write_datetime(number, column, cell, day)
                    elif cell not in (None, ""):
                        sheet.write_string(number, column, str(cell))
            sheet.autofit()
    return content.getvalue()


def table_response(
    actor: Actor, name: str, kind: str, headings: Sequence[str], rows: Iterable[Sequence[object]]
) -> Response:
    """`kind` is csv or xlsx."""
    incident = f"{'EXERCISE-' * actor.scope.is_exercise}{actor.scope.code}-" if actor.scope else ""
    file_name = f"{incident}{name}.{kind}"
    rows = veil_rows(rows)
    if kind == "xlsx":
        return file_response(as_xlsx({name: (headings, rows)}), file_name, XLSX)
    return file_response(as_csv(headings, rows).encode("utf-8-sig"), file_name, "text/csv")  # Excel needs the BOM
