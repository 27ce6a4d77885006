"""The missing list in memory, for lists and searches that must stay quick at 50,000 reports."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from operator import attrgetter
from typing import TypeVar

from coroner.access.actor import Actor
from coroner.access.restricted.veil import withheld_now
from coroner.errors import Refused
from coroner.forensics.dates import PartialDate
from coroner.forensics.description import Sex
from coroner.intake.values import fold, read_date
from coroner.ledger.indexes import Worded
from coroner.ledger.mirror import Mirror
from coroner.numbers import Number, try_number
from coroner.registers.lookups import lookup
from family_assistance.missing.duplicates.entries import Entry, year_of
from family_assistance.missing.models import (
    PERSON_SERIES,
    Described,
    MissingPerson,
    PersonState,
    Priority,
    Survivor,
    SurvivorState,
)
from family_assistance.missing.service import ON_THE_LIST, follow_merges, merged_into
from family_assistance.reports.models import REPORT_SERIES, Report, ReportState

_SEXES = {sex.value: sex for sex in Sex}


@dataclass(frozen=True, slots=True)
class Listed:
    """A `Described` record as a plain value."""

    id: str
    entry: Entry
    date_of_birth: PartialDate | None
    summary: str
    words: str
    """Folded names, places and phone digits, each after a space."""

    @property
    def given_name(self) -> str:
        return self.entry.given_name

    @property
    def family_name(self) -> str:
        return self.entry.family_name

    @property
    def name(self) -> str:
        return f"{self.given_name} {self.family_name}".strip()

    @property
    def sex(self) -> Sex | None:
        return _SEXES.get(self.entry.sex)

    @property
    def age(self) -> int | None:
        return None if self.entry.age is None else int(self.entry.age)

    @property
    def other_names(self) -> str:
        return self.entry.other_names

    @property
    def city(self) -> str:
        return self.entry.city


@dataclass(frozen=True, slots=True)
class ListedPerson(Listed):
    serial: int
    state: PersonState
    priority: Priority
    merged_into_id: str | None
    nationality: str
    undisclosed: bool

    @property
    def number(self) -> str:
        return str(Number(PERSON_SERIES, self.serial))


@dataclass(frozen=True, slots=True)
class ListedReport(Listed):
    serial: int
    person_id: str
    is_current: bool


@dataclass(frozen=True, slots=True)
class ListedSurvivor(Listed):
    state: SurvivorState
    facility: str
    ruled_out: tuple[str, ...]


L = TypeVar("L", bound=Listed)


def entry_of(details: Described, given_on: datetime) -> Entry:
    names = (details.given_name, details.family_name, details.other_names)
    born = details.date_of_birth.isoformat() if details.date_of_birth else ""
    age, age_in = (None, 0.0) if details.age is None else (details.age, year_of(given_on))
    return Entry(*names, details.sex or "", born, age, age_in, details.street, details.city, details.phone)


def _listed(kind: type[L], row: MissingPerson | Report | Survivor, *more: object, also: str = "") -> L:
    """`more` are the fields that `kind` adds, and `also` is further text to be found by."""
    words = fold(f"{row.name} {row.other_names} {row.street} {row.city} {row.phone} {also}")
    return kind(row.id, entry_of(row, row.created_at), row.date_of_birth, row.summary, f" {words}", *more)


def _person(row: MissingPerson) -> ListedPerson:
    more = (row.serial, row.state, row.priority, row.merged_into_id, row.nationality, row.undisclosed)
    return _listed(ListedPerson, row, *more)


def _report(row: Report) -> ListedReport | None:
    if row.state is ReportState.WITHDRAWN:
        return None
    caller = f"{row.caller_name} {row.caller_phone} {row.seat}"
    return _listed(ListedReport, row, row.serial, row.person_id, row.state is ReportState.CURRENT, also=caller)


def _survivor(row: Survivor) -> ListedSurvivor | None:
    if row.state is SurvivorState.WITHDRAWN:
        return None
    return _listed(ListedSurvivor, row, row.state, row.facility, row.ruled_out, also=row.facility)


SURVIVORS = Mirror(Survivor, _survivor)
PERSONS = Mirror(MissingPerson, _person)
REPORTS = Mirror(Report, _report)
_PERSON_WORDS = Worded(PERSONS, attrgetter("words"))
REPORT_WORDS = Worded(REPORTS, attrgetter("words"))


def roster(actor: Actor) -> Mapping[str, ListedPerson]:
    """Everyone by id, in every state, oldest first. The same object comes back until a person changes."""
    return PERSONS.of(actor)


def merges_in(everyone: Mapping[str, ListedPerson]) -> dict[str, str]:
    return follow_merges({one.id: one.merged_into_id for one in everyone.values() if one.merged_into_id})


def search(actor: Actor, index: Worded[L], query: "Query") -> list[L]:
    """Oldest first."""
    likely = index.mirror.of(actor).values() if query.births else index.holding(actor, *query.everything)
    return [one for one in likely if query.fits(one)]


def search_persons(actor: Actor, words: str, states: Iterable[PersonState] = ON_THE_LIST) -> list[ListedPerson]:
    """By any name, birth date, phone, address, caller or number in the person's record or in any of their reports."""
    wanted = set(states)
    return [person for person in _persons_in_any_state(actor, words) if person.state in wanted]


@lookup
def _persons_in_any_state(actor: Actor, words: str) -> list[ListedPerson]:
    everyone, query = roster(actor), Query.of(words)
    ids = [person.id for person in search(actor, _PERSON_WORDS, query)]
    ids += [report.person_id for report in search(actor, REPORT_WORDS, query)]
    if number := try_number(words, PERSON_SERIES):
        ids += [person.id for person in everyone.values() if person.serial == number.serial]
    if number := try_number(words, REPORT_SERIES):
        ids += [report.person_id for report in REPORTS.of(actor).values() if report.serial == number.serial]
    merged = merged_into(actor)
    found = (everyone.get(person_id) for person_id in dict.fromkeys(merged.get(one, one) for one in ids))
    return [person for person in found if person]


_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|ene|abr|ago|dic)[a-z]*\.?"
_DATE = re.compile(
    r"(?<![\w/.-])(\d{1,4}[/.-]\d{1,2}[/.-]\d{2,4}|\d{4}-\d\d|\d{1,2}/\d{4}"
    rf"|\d{{1,2}}(?:st|nd|rd|th)?(?: de | of |[ /-])?{_MONTH}(?: de |[ ,/-]*)\d{{2,4}}"
    rf"|{_MONTH} (?:\d{{1,2}}(?:st|nd|rd|th)?,? )?\d{{4}}|(?:19|20)\d\d|\d{{8}})(?![\w/.-])",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Query:
    """Typed words. A date among them is read both ways round, since a search should rather find too much."""

    everything: tuple[str, ...]
    besides_date: tuple[str, ...]
    births: tuple[PartialDate, ...]

    @classmethod
    def of(cls, words: str) -> "Query":
        births = []
        if found := _DATE.search(words):
            for day_first in (False, True):
                with suppress(Refused):
                    births.append(read_date(found[0], day_first=day_first))
        return cls(_needles(words), _needles(_DATE.sub(" ", words, 1)), tuple(filter(None, births)))

    def fits(self, one: Listed) -> bool:
        """A restricted record is found by its number alone: a blanked row would still say that the name is here."""
        return self._describes(one) and one.id not in withheld_now()

    def _describes(self, one: Listed) -> bool:
        if self.births and one.date_of_birth and any(_within(one.date_of_birth, birth) for birth in self.births):
            return all(needle in one.words for needle in self.besides_date)
        if self.births and self.births[0].month:  # its digits would turn up in phone numbers
            return False
        for needle in self.everything:
            if needle not in one.words:
                return False
        return bool(self.everything)


def _needles(words: str) -> tuple[str, ...]:
    """A word matches the start of a word; a run of digits matches anywhere in a phone number."""
    joined = re.sub(r"(?<=\d) (?=\d)", "", fold(words))
    return tuple(word if word.isdigit() and len(word) >= 4 else f" {word}" for word in joined.split())


def _within(born: PartialDate, asked: PartialDate) -> bool:
    return asked.earliest <= born.earliest and born.latest <= asked.latest
