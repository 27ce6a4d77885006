"""Finding a list in a table: its headings, which column holds what, and the rows that are records.

    found = read_list(path.read_bytes(), path.name, [Column("id", required=True), Column("sex")], answers)
    found.refuse_problems()
    for record in found.records:
        record.cells["sex"]  # "" where the column or the value is missing

Nothing here needs Flask or a database, so the engines' commands use it too.
"""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from coroner.errors import Refused
from coroner.fairness import giving_way
from coroner.intake import headings as words
from coroner.intake.answers import Answers
from coroner.intake.tables import Table, read_table

_HEADINGS_WITHIN = 40
_TOTAL = re.compile(
    r"(?i)\W*((grand |sub-? ?)?totals?( \w+){0,3}|sum|count|end of \w+|page \d+( of \d+)?|\d+ (rows|records)( \w+)?)"
    r"\W*\d*\W*"
)


@dataclass(frozen=True)
class Column:
    name: str
    aliases: tuple[str, ...] = ()
    """Other headings for it, best first. The usual ones in `headings.USUAL` are added by its name."""
    required: bool = False
    label: str = ""

    @property
    def title(self) -> str:
        return self.label or self.name


@dataclass(frozen=True)
class Problem:
    number: int
    message: str

    def __str__(self) -> str:
        return f"Row {self.number}: {self.message}"


@dataclass(frozen=True)
class ListRow:
    number: int
    cells: dict[str, str]
    """By column name, with every column that was asked for."""
    extra: dict[str, str]
    """Filled cells of the other columns, by heading."""


@dataclass
class Listing:
    title: str
    """The lines above the headings."""
    headings: list[str]
    filled: list[str]
    """The name of the column that each heading stands for, or ""."""
    records: list[ListRow] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def heading_of(self, name: str) -> str:
        return self.headings[self.filled.index(name)] if name in self.filled else ""

    def refuse_problems(self) -> None:
        refuse_any(self.problems)


def refuse_any(problems: Sequence[Problem], most: int = 20) -> None:
    if problems:
        more = [f"…and {len(problems) - most:,} more."] if len(problems) > most else []
        raise Refused("\n".join([*map(str, problems[:most]), *more]))


def read_list(content: bytes, file_name: str, columns: Sequence[Column], answers: Answers | None = None) -> Listing:
    found = list_in(read_table(content, file_name, answers), columns, answers.columns if answers else None)
    refuse_missing(found, (column for column in columns if column.required))
    return found


def refuse_missing(found: Listing, needed: Iterable[Column]) -> None:
    for column in needed:
        if column.name not in found.filled:
            seen = ", ".join(f"“{heading[:40]}”" for heading in found.headings[:12])
            raise Refused(f"No column is headed “{column.title}”. The headings found are {seen}. Add or rename one.")


def list_in(table: Table, columns: Sequence[Column], chosen: Sequence[str] | None = None) -> Listing:
    """`chosen` names what each column fills, in place of what its heading suggests."""
    known = _known_headings(columns)
    top = [index for index, row in enumerate(table.rows) if any(row)][:_HEADINGS_WITHIN]
    at = max(top, key=lambda index: _as_headings(table.rows[index], known))
    header, start = list(table.rows[at]), at + 1
    while not header[-1]:
        header.pop()
    names = {column.name for column in columns}
    if chosen is None:
        filled = _match(header, known)
    else:
        filled = [name if name in names else "" for name in [*chosen, *[""] * len(header)][: len(header)]]
    title = "\n".join(" ".join(filter(None, row)) for row in table.rows[:at] if any(row))
    shown = [heading or f"Column {place}" for place, heading in enumerate(header, 1)]
    found = Listing(title, shown, filled, notes=list(table.notes))
    if start < len(table.rows) and _is_row_of_units(table.rows[start]):
        for place, unit in enumerate(table.rows[start][: len(header)]):
            shown[place] += f" ({unit.strip('()[]')})" if unit else ""
        found.notes.append(f"Row {start + 1} was read as the columns' units.")
        start += 1
    _note_unused(found, known, chosen is not None)
    _take_records(found, table, at, start, dict.fromkeys(names, ""))
    return found


def _known_headings(columns: Sequence[Column]) -> dict[str, tuple[int, str]]:
    """Each heading's key, with how well it fits (0 is best) and the column it names."""
    known: dict[str, tuple[int, str]] = {}
    for column in columns:
        usual = words.USUAL.get(column.name) or words.USUAL.get(re.sub("_(cm|kg)$", "", column.name), ())
        bare = re.sub("_(cm|kg)$", "", column.name)
        for rank, heading in enumerate((column.name, column.label, *column.aliases, bare, *usual)):
            if (key := words.key_of(heading)) and rank < known.get(key, (rank + 1,))[0]:
                known[key] = (rank, column.name)
    return known


def _fit(heading: str, known: Mapping[str, tuple[int, str]]) -> tuple[int, str] | None:
    for looseness, key in enumerate(words.keys_of(heading)):
        if key in known:
            return known[key][0] + 100 * looseness, known[key][1]
    return None


def _as_headings(row: Sequence[str], known: Mapping[str, tuple[int, str]]) -> tuple[int, int]:
    """How like a row of headings it is. Among equals, `max` takes the first."""
    recognized = {fit[1] for cell in row if cell and (fit := _fit(cell, known))}
    return len(recognized), 0 if recognized else sum(map(bool, row))


def _match(header: Sequence[str], known: Mapping[str, tuple[int, str]]) -> list[str]:
    filled = [""] * len(header)
    for (_, name), place in sorted((fit, place) for place, cell in enumerate(header) if (fit := _fit(cell, known))):
        filled[place] = "" if name in filled else name
    return filled


def _note_unused(found: Listing, known: Mapping[str, tuple[int, str]], by_choice: bool) -> None:
    seen = Counter[str]()
    for place, (heading, name) in enumerate(zip(found.headings, found.filled, strict=True)):
        seen[heading] += 1
        if seen[heading] > 1:
            found.headings[place] = f"{heading} ({seen[heading]})"
        if not name and not by_choice and (fit := _fit(heading, known)):
            used = found.filled.index(fit[1])
            found.notes.append(f"Column {place + 1}, “{heading}”, is not used: column {used + 1} gives the same thing.")


def _is_row_of_units(row: Sequence[str]) -> bool:
    return any(len(cell) > 1 or cell == "-" for cell in row) and all(map(words.is_unit, row))


def _take_records(found: Listing, table: Table, at: int, start: int, empty: dict[str, str]) -> None:
    header, width = table.rows[at], len(found.headings)
    body = [(number, row) for number, row in enumerate(giving_way(table.rows[start:]), start + 1) if any(row)]
    # Some programs end every row with a separator. One row that is longer than the others has been shifted.
    longest = max(len(header), min((len(row) for _, row in body if len(row) >= width), default=0))
    short = []
    for number, row in giving_way(body):
        if row == header:
            found.notes.append(f"Row {number} repeats the headings, and was left out.")
        elif _is_total(row):
            found.notes.append(f"Row {number}, “{' '.join(filter(None, row))[:60]}”, is a total, and was left out.")
        elif len(row) > longest or any(row[width:]):
            message = f"It has too many cells for the {width} headings. Put quotation marks around any text that "
            found.problems.append(Problem(number, message + "holds the separator, or add the missing heading."))
        else:
            cells, extra = dict(empty), {}
            for name, heading, cell in zip(found.filled, found.headings, row, strict=False):
                if name:
                    cells[name] = cell
                elif cell:
                    extra[heading] = cell
            found.records.append(ListRow(number, cells, extra))
            short += [number] if len(row) < width else []
    if short:
        numbers = ", ".join(map(str, short[:10])) + ("…" if len(short) > 10 else "")
        found.notes.append(f"Rows with fewer cells than there are headings: {numbers}. Their last columns are empty.")


def _is_total(row: Sequence[str]) -> bool:
    first = next(filter(None, row))
    if len(first) > 60 or not _TOTAL.fullmatch(first):
        return False
    return all(re.fullmatch(r"[\d\s.,$%]*|=.*", cell) for cell in row[row.index(first) + 1 :])
