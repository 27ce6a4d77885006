"""Ante-mortem records and dental charts from lists. A row is filed only where two facts agree on who it is about."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property, partial
from typing import Any

from marshmallow import ValidationError, validates_schema

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.forensics.description import Description
from coroner.forensics.features import Feature, FeatureKind
from coroner.forensics.schemas import DescriptionField, TeethField
from coroner.forms.fields import LongText, PastDate, Text
from coroner.forms.schema import FormSchema
from coroner.intake.importers import ImportedRow, Importer, Source, Step
from coroner.intake.values import fold, is_blank
from coroner.ledger.queries import fetch, find_all
from coroner.numbers import read_number
from family_assistance.interviews import statements
from family_assistance.interviews.models import Origin, Statement, StatementState
from family_assistance.missing.models import PERSON_SERIES, MissingPerson, PersonState
from family_assistance.missing.roster import ListedPerson, merges_in, roster

_FEATURE_COLUMNS = {
    "tattoos": ("marks", FeatureKind.TATTOO),
    "scars": ("marks", FeatureKind.SCAR),
    "birthmarks": ("marks", FeatureKind.MARK),
    "implants": ("medical", FeatureKind.IMPLANT),
    "conditions": ("medical", FeatureKind.MEDICAL),
    "jewelry": ("belongings", FeatureKind.JEWELRY),
    "clothing": ("belongings", FeatureKind.CLOTHING),
}
_ALIASES = {
    "person_number": ("mp number", "missing person number", "our reference", "reference"),
    "date_of_birth": ("dob", "born", "birth date"),
    "age_min": ("age",),
    "charted_on": ("last visit", "chart date", "exam date", "date of exam"),
    "dentist": ("practice", "provider"),
    "jewelry": ("jewellery",),
    "birthmarks": ("marks", "piercings"),
}


class _Finder:
    def __init__(self, everyone: Mapping[str, ListedPerson]) -> None:
        self.everyone, self.merged = everyone, merges_in(everyone)
        self.by_serial = {person.serial: person for person in everyone.values()}
        self.by_name: dict[str, list[ListedPerson]] = defaultdict(list)
        for person in everyone.values():
            self.by_name[_words(person.name)].append(person)

    def find(self, row: Mapping[str, Any]) -> ListedPerson:
        name, born = f"{row['given_name']} {row['family_name']}".strip(), row["date_of_birth"]
        named = self.by_name.get(_words(name), [])
        if row["person_number"]:
            numbered = self.by_serial.get(read_number(row["person_number"], PERSON_SERIES).serial)
            if numbered is None:
                raise Refused(f"Nobody has the number {row['person_number']}.")
            person = self._current(numbered)
            if all(self._current(one) is not person for one in named):
                raise Refused(f"{numbered.number} is {person.name}, not {name}. Check the number and the name.")
            known = person.date_of_birth
            if born and known and (born.latest < known.earliest or known.latest < born.earliest):
                raise Refused(f"{person.number} was born {known}, not {born}. It may be a namesake's record.")
        elif not named:
            raise Refused(f"{name} is not on the missing list. Write the name as it stands there, or take a report.")
        else:
            fitting = {self._current(one) for one in named if born and born.day and one.date_of_birth == born}
            if len(fitting) != 1:
                raise Refused(f"The name and birth date do not settle who {name} is. Add their MP number.")
            person = fitting.pop()
        if person.state is not PersonState.MISSING:
            raise Refused(f"{person.number} is no longer missing. Delete the row.")
        return person

    def _current(self, person: ListedPerson) -> ListedPerson:
        return self.everyone[self.merged.get(person.id, person.id)]


def _words(name: str) -> str:
    return " ".join(sorted(fold(name).split()))


class _WhoseSchema(FormSchema):
    person_number = Text("MP number", hint="Like MP-00012-K. Without it, the whole birth date is needed.")
    given_name = Text("Given names")
    family_name = Text("Family name")
    date_of_birth = PastDate("Date of birth")

    @cached_property
    def finder(self) -> _Finder:
        return _Finder(roster(self.actor))

    @validates_schema
    def _is_about_one_missing_person(self, data: dict[str, Any], **_: Any) -> None:
        try:
            self.finder.find(data)
        except Refused as refusal:
            raise ValidationError(str(refusal)) from None


class RecordRowSchema(_WhoseSchema):
    description = DescriptionField()
    tattoos = LongText("Tattoos", hint="With a semicolon between several")
    scars = LongText("Scars")
    birthmarks = LongText("Birthmarks")
    implants = LongText("Implants")
    conditions = LongText("Conditions")
    jewelry = LongText("Jewelry")
    clothing = LongText("Clothing")
    dentist = Text("Dentist")
    doctor = Text("Doctor")
    notes = LongText("Notes")
    teeth = TeethField()


class ChartRowSchema(_WhoseSchema):
    dentist = Text("Dentist")
    charted_on = PastDate("Date charted")
    teeth = TeethField()

    @validates_schema
    def _charts_a_tooth(self, data: dict[str, Any], **_: Any) -> None:
        if not data["teeth"].charted:
            raise ValidationError("No tooth is charted. Give each tooth a column, headed by its number.")


class SenderSchema(FormSchema):
    sent_by = Text("Who sent it", required=True, hint="It is shown as the source of each record")


def _find_persons(actor: Actor, _source: Source, rows: Sequence[ImportedRow]) -> dict[int, str]:
    finder = _Finder(roster(actor))
    return {row.number: finder.find(row.data).id for row in rows}


def _save_records(actor: Actor, source: Source, rows: Sequence[ImportedRow]) -> None:
    for row in rows:
        findings = {name: row.data[name] for name in ("dentist", "doctor", "teeth")}
        findings |= {"description": row.data["description"] or Description(), "born": row.data["date_of_birth"]}
        for column, (field, kind) in _FEATURE_COLUMNS.items():
            told = (part.strip() for part in row.data[column].replace("\n", ";").split(";") if not is_blank(part))
            findings[field] = (*findings.get(field, ()), *(Feature(kind, words) for words in told))
        extra = (f"{heading}: {cell}" for heading, cell in row.extra.items() if cell)
        _file(actor, source, row, Origin.LIST, notes="\n".join([row.data["notes"], *extra]).strip(), **findings)


def _save_charts(actor: Actor, source: Source, rows: Sequence[ImportedRow]) -> None:
    for row in rows:
        findings = {name: row.data[name] for name in ("dentist", "charted_on", "teeth")}
        _file(actor, source, row, Origin.DENTIST, **findings)


def _file(actor: Actor, source: Source, row: ImportedRow, origin: Origin, **findings: Any) -> None:
    person = fetch(actor, MissingPerson, source.plan[row.number])
    sender = f"{source.options.get('sent_by') or source.file_name}, row {row.number}"
    statements.record_statement(actor, person, origin=origin, source=sender, import_id=source.id, **findings)


def _withdraw(actor: Actor, import_id: str, reason: str) -> list[Step]:
    def withdraw(statement_id: str) -> None:
        if (statement := fetch(actor, Statement, statement_id)).state is not StatementState.WITHDRAWN:
            statements.withdraw(actor, statement, reason=reason)

    return [partial(withdraw, one.id) for one in find_all(actor, Statement, Statement.import_id == import_id)]


_WHOSE = "Each row needs the name as it stands on the missing list, with the MP number or the whole birth date. "
IMPORTERS = tuple(
    Importer(
        key=key,
        title=title,
        permission=Permission.ANTE_MORTEM_RECORD,
        schema=schema,
        save=save,
        done_endpoint="ante_mortem.index",
        withdraw=_withdraw,
        options=SenderSchema,
        aliases=_ALIASES,
        prepare=_find_persons,
        intro=_WHOSE + intro,
    )
    for key, title, schema, save, intro in (
        ("ante_mortem", "Ante-mortem records", RecordRowSchema, _save_records, "Put semicolons between several marks."),
        ("dental_charts", "Dental charts", ChartRowSchema, _save_charts, "Each tooth is a column of WinID codes."),
    )
)
