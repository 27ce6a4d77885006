"""A file's rows, loaded through an importer's schema. Every row ends up either loaded or among the problems."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import marshmallow

from coroner.access.actor import Actor
from coroner.errors import Refused
from coroner.fairness import giving_way
from coroner.forensics.schemas import TeethField
from coroner.forms import capture, fields
from coroner.forms.nesting import Group, Rows
from coroner.forms.schema import FormSchema, Input, flatten_errors
from coroner.intake import names, settling
from coroner.intake.answers import Answers
from coroner.intake.columns import Column, Listing, ListRow, Problem, list_in, refuse_missing
from coroner.intake.headings import WHOLE_NAME, unit_in
from coroner.intake.importers import ImportedRow, Importer
from coroner.intake.tables import Table, read_table
from coroner.intake.values import is_blank, read_day, tidy

_NAME_PARTS = ("given_name", "family_name")
_SPREADSHEET_ERROR = re.compile(r"#(REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|#+)")


@dataclass(frozen=True)
class Target:
    """A field that a column can fill. `path` leads to it through any groups."""

    column: Column
    path: tuple[str, ...]
    input: Input[Any]


@dataclass
class Reading:
    table: Table
    found: Listing
    rows: list[ImportedRow] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    @property
    def notes(self) -> list[str]:
        return self.found.notes


def read_file_as(
    actor: Actor, importer: Importer, content: bytes, file_name: str, answers: Answers | None = None
) -> Reading:
    """Needs no installation unless the schema does. Raises `Unsettled` where an answer is wanted."""
    answers = answers or Answers()
    reading = find_list(actor, importer, content, file_name, answers)
    return importer.reader.load(actor, reading) if importer.reader else load_rows(actor, importer, reading, answers)


def find_list(actor: Actor, importer: Importer, content: bytes, file_name: str, answers: Answers) -> Reading:
    """The first half: the headings and what they fill, with no row loaded yet."""
    if importer.reader:
        return importer.reader.find(content, file_name, answers)
    table = next(filter(None, (read(content) for read in importer.formats)), None)
    table = table or read_table(content, file_name, answers)
    columns = columns_of(actor, importer)
    found = list_in(table, columns, answers.columns)
    if answers.columns is None and WHOLE_NAME in found.filled:
        # Beside "Surname", a column headed "Name" holds the given name.
        lacking = [part for part in _NAME_PARTS if part not in found.filled]
        if len(lacking) == 1 and found.heading_of(WHOLE_NAME).casefold() == "name":
            found = list_in(table, columns, [lacking[0] if name == WHOLE_NAME else name for name in found.filled])
    return Reading(table, found)


def columns_of(actor: Actor, importer: Importer) -> list[Column]:
    if importer.reader:
        return list(importer.reader.columns)
    columns = [target.column for target in _targets(importer.schema(actor), importer)]
    if set(_NAME_PARTS) <= {column.name for column in columns}:
        columns.append(Column(WHOLE_NAME, importer.aliases.get(WHOLE_NAME, ()), label="Whole name"))
    return columns


def has_teeth(actor: Actor, importer: Importer) -> bool:
    return _teeth_field(importer.schema(actor)) is not None


def load_rows(actor: Actor, importer: Importer, reading: Reading, answers: Answers) -> Reading:
    loader = _Loader(importer.schema(actor), importer, reading.found, answers)
    reading.problems += reading.found.problems
    for record in giving_way(reading.found.records):
        try:
            reading.rows.append(loader.load(record))
        except Refused as refusal:
            reading.problems.append(Problem(record.number, str(refusal)))
    reading.problems.sort(key=lambda problem: problem.number)
    if not reading.rows and not reading.problems:
        raise Refused("The list has headings but no rows under them. Check that this is the right file.")
    return reading


def _targets(schema: FormSchema, importer: Importer, path: tuple[str, ...] = ()) -> Iterator[Target]:
    for name, one in schema.inputs.items():
        if isinstance(one, Rows | TeethField | capture.Files | capture.Signature | fields.Secret):
            continue
        if isinstance(one, Group):
            yield from _targets(one.inner, importer, (*path, name))
        else:
            aliases = (*importer.aliases.get(name, ()), *(("height_cm", "stature") if name == "height_min_cm" else ()))
            yield Target(Column(name, aliases, one.required, one.label), (*path, name), one)


def _teeth_field(schema: FormSchema) -> str | None:
    return next((name for name, one in schema.inputs.items() if isinstance(one, TeethField)), None)


class _Loader:
    def __init__(self, schema: FormSchema, importer: Importer, found: Listing, answers: Answers) -> None:
        self.schema, self.found = schema, found
        targets = {target.column.name: target for target in _targets(schema, importer)}
        self.has_names = set(_NAME_PARTS) <= targets.keys()
        self.splits_names = WHOLE_NAME in found.filled
        needed = [target.column for target in targets.values() if target.column.required]
        if self.has_names and answers.columns is None:
            needed += [targets[part].column for part in _NAME_PARTS]
        refuse_missing(found, (one for one in needed if not (self.splits_names and one.name in _NAME_PARTS)))
        used = {*found.filled, *(_NAME_PARTS if self.splits_names else ())}
        self.readers = [(one, self._reader(one, answers)) for name, one in targets.items() if name in used]
        self.teeth_field = _teeth_field(schema)
        self.teeth = settling.tooth_columns(found, answers) if self.teeth_field else {}
        if not self.readers and not self.teeth:
            raise Refused("None of the headings is known. Start from the blank template, or say what each one holds.")
        whole_names = (row.cells[WHOLE_NAME] for row in found.records) if self.splits_names else ()
        if any(" " in name and not names.is_marked(name) for name in whole_names):
            found.notes.append("Names with no comma were read as given names first, then the family name.")
        unused = [h for h, name in zip(found.headings, found.filled, strict=True) if not name and h not in self.teeth]
        if unused:
            found.notes.append(f"These columns fill no field: {', '.join(f'“{heading}”' for heading in unused[:20])}.")

    def _reader(self, target: Target, answers: Answers) -> settling.Reader:
        one, name = target.input, target.column.name
        if isinstance(one, fields.PastDate | fields.Day):
            return settling.date_reader(self.found, name, answers, past=isinstance(one, fields.PastDate))
        if isinstance(one, fields.Moment):
            day_first = settling.day_first_in(self.found, name, answers)
            return lambda cell: _iso_moment(cell, day_first)
        if isinstance(one, fields.Height | fields.Weight):
            question = "height_unit" if isinstance(one, fields.Height) else "weight_unit"
            return settling.measure_reader(self.found, name, answers, question)
        if isinstance(one, fields.Age) and unit_in(self.found.heading_of(name)) == "months":
            return lambda cell: f"{cell} months" if cell.isdigit() else cell
        if isinstance(one, fields.Text):  # "Null" and "Na" are names; an export's guard against formulas is not text
            return lambda cell: re.sub(r"^'(?=[=+\-@])", "", cell)
        if isinstance(one, fields.Choice):
            return lambda cell: "" if is_blank(cell) and not _is_offered(one, cell) else cell
        return lambda cell: "" if is_blank(cell) else cell

    def load(self, record: ListRow) -> ImportedRow:
        cells, complaints = dict(record.cells), []
        if self.splits_names and cells[WHOLE_NAME] and not all(cells[part] for part in _NAME_PARTS):
            cells["given_name"], cells["family_name"] = names.split_name(cells[WHOLE_NAME])
        if self.has_names and not any(letter.isalpha() for part in _NAME_PARTS for letter in cells[part]):
            raise Refused("It has no name. Add one, or delete the row.")
        raw: dict[str, Any] = {}
        for target, read in self.readers:
            holder, cell = raw, cells[target.column.name]
            for group in target.path[:-1]:
                holder = holder.setdefault(group, {})
            try:
                if _SPREADSHEET_ERROR.fullmatch(cell):
                    raise Refused(f"“{target.column.title}” holds the spreadsheet error {cell}. Type the value again.")
                holder[target.path[-1]] = read(cell) if cell else ""
            except Refused as refusal:
                complaints.append(str(refusal))
        if complaints:
            raise Refused(" ".join(complaints))
        if self.teeth_field and self.teeth:
            raw[self.teeth_field] = self._chart(record)
        try:
            data: Any = self.schema.load(raw)
        except marshmallow.ValidationError as error:
            raise Refused(" ".join(flatten_errors(error.messages).values())) from None
        extra = {heading: tidy(cell) for heading, cell in record.extra.items() if heading not in self.teeth}
        return ImportedRow(record.number, data, extra)

    def _chart(self, record: ListRow) -> dict[str, str]:
        chart: dict[str, str] = {}
        for heading, (position, is_primary) in self.teeth.items():
            if not is_blank(code := record.extra.get(heading, "")):
                if str(position) in chart:
                    raise Refused(f"“{heading}” and another column both chart Universal position {position}.")
                chart[str(position)] = code + ("" if not is_primary else "B" if "-" in code else "-B")
        return chart


def _is_offered(choice: fields.Choice, cell: str) -> bool:
    return cell.casefold() in (word.casefold() for pair in choice.options.items() for word in pair)


def _iso_moment(cell: str, day_first: bool | None) -> str:
    """Left as it is unless it has the form "3/12/2027 2:30 pm"."""
    found = re.fullmatch(r"(?i)(.{6,30}?),?\s+(\d\d?):(\d\d)(:\d\d)?\s*(?:([ap])\.?m\.?)?", cell)
    day = read_day(found[1], day_first=day_first) if found else None
    if not found or not day or (found[5] and not 1 <= int(found[2]) <= 12):
        return "" if is_blank(cell) else cell
    hour = int(found[2]) % 12 + 12 * (found[5].lower() == "p") if found[5] else int(found[2])
    return f"{day} {hour:02d}:{found[3]}{found[4] or ''}"
