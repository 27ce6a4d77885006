"""What one cell cannot settle and its whole column can: the order of day and month, units, and tooth notation."""

import re
from collections.abc import Callable
from datetime import date, timedelta

from coroner.errors import Refused
from coroner.fairness import giving_way
from coroner.forensics.dental import Notation, read_tooth
from coroner.intake import headings
from coroner.intake.answers import Answers, Unsettled
from coroner.intake.columns import Listing
from coroner.intake.values import read_date, tidy

Reader = Callable[[str], str]
_NUMERIC_DATE = re.compile(r"(\d{1,2})([\s/.-]+)(\d{1,2})[\s/.-]+(\d{4}|\d\d)(?!\d)|(\d\d)(\d\d)(?:19|20)\d\d(?!\d)")
_DAY_NUMBER = re.compile(r"\d{5}(\.\d+)?")
_BARE_NUMBER = re.compile(r"[\d.,]+")
_DAY_ZERO = {"1900": date(1899, 12, 30), "1904": date(1904, 1, 1)}


def date_reader(found: Listing, name: str, answers: Answers, *, past: bool = True) -> Reader:
    """Turns each of the column's cells into an ISO date, partial where it was, or raises `Refused`."""
    heading, day_first = found.heading_of(name), day_first_in(found, name, answers)
    numbered = next((row for row in found.records if _DAY_NUMBER.fullmatch(row.cells[name])), None)
    if numbered and not answers.date_system:
        raise Unsettled(
            f"Row {numbered.number} has “{numbered.cells[name]}” under “{heading}”, which looks like a spreadsheet's "
            "day number, not a date. Which year do its days count from?",
            "date_system",
        )

    def read(cell: str) -> str:
        if numbered and re.fullmatch(r"\d{1,4}(\.0)?", cell) and 1850 <= float(cell) <= 2200:
            raise Refused(f"“{cell}” could be a year or a spreadsheet's day number. Write it as a date.")
        if numbered and re.fullmatch(r"\d{1,5}(\.\d+)?", cell):
            return (_DAY_ZERO[str(answers.date_system)] + timedelta(days=int(float(cell)))).isoformat()
        day = read_date(cell, day_first=day_first, past=past)
        return day.isoformat() if day else ""

    return read


def day_first_in(found: Listing, name: str, answers: Answers) -> bool | None:
    """None where no cell of the column depends on it."""
    heading = found.heading_of(name)
    examples: dict[str, str] = {}
    for row in giving_way(found.records):
        if parts := _NUMERIC_DATE.match(tidy(row.cells[name])):
            first, second = int(parts[1] or parts[5]), int(parts[3] or parts[6])
            if first != second and 0 < min(first, second) <= 12 and max(first, second) <= 31:
                order = "day-first" if first > 12 else "month-first" if second > 12 else "either"
                examples.setdefault(order, f"“{row.cells[name]}” in row {row.number}")
    doubtful = examples.pop("either", None)
    if doubtful is None:
        return None
    if answers.date_order:
        return answers.date_order == "day-first"
    orders = set(examples) | set(filter(None, [headings.date_order_in(heading)]))
    if len(orders) == 1:
        return orders == {"day-first"}
    why = f"The column mixes both orders: {' and '.join(examples.values())}." if orders else "No other row shows which."
    raise Unsettled(f"Under “{heading}”, {doubtful} could have the day or the month first. {why}", "date_order")


def measure_reader(found: Listing, name: str, answers: Answers, question: str) -> Reader:
    """Gives each bare number the column's unit. `question` is height_unit or weight_unit."""
    heading = found.heading_of(name)
    unit = headings.unit_in(heading) or getattr(answers, question)
    bare = next((row for row in found.records if _BARE_NUMBER.fullmatch(row.cells[name])), None)
    if bare and not unit:
        raise Unsettled(f"Under “{heading}”, “{bare.cells[name]}” in row {bare.number} has no unit.", question)
    return lambda cell: f"{cell} {unit}" if _BARE_NUMBER.fullmatch(cell) else cell


def tooth_columns(found: Listing, answers: Answers) -> dict[str, tuple[int, bool]]:
    """For each unused heading that names a tooth, its Universal position and whether it is a primary tooth."""
    labels, stated = {}, set()
    for heading, name in zip(found.headings, found.filled, strict=True):
        tooth = re.fullmatch(
            r"(fdi|universal|)(?:tooth|t|)(\d\d?)0?|(universal|)tooth([a-t])", headings.key_of(heading)
        )
        if tooth and not name:
            labels[heading] = tooth[2] or tooth[4]
            stated |= {tooth[1] or tooth[3]} - {"", None}
    if not labels:
        return {}
    readings = {}
    for notation in Notation:
        try:
            readings[notation.value] = {heading: read_tooth(label, notation) for heading, label in labels.items()}
        except Refused:
            continue
    chosen = stated or ({answers.teeth} if answers.teeth else set(readings))
    if not readings or not chosen <= readings.keys():
        raise Refused("The tooth columns do not fit one notation. Head them 1 to 32 (Universal), or 11 to 48 (FDI).")
    if len(chosen) > 1:
        raise Unsettled(f"“{next(iter(labels))}” is a different tooth in Universal and in FDI notation.", "teeth")
    return readings[chosen.pop()]
