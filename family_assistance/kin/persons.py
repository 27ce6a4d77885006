"""Reading a missing person's records across merges."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, Protocol, TypeVar

import sqlalchemy as sa

from coroner.access.actor import Actor
from coroner.database import db
from coroner.errors import Refused
from coroner.fairness import giving_way
from coroner.ledger.queries import Condition, find_all, select_records
from coroner.ledger.transactions import writing
from family_assistance.kin.models import PersonRecord
from family_assistance.missing.models import MissingPerson, PersonState
from family_assistance.missing.service import gathered_ids


class AboutPerson(Protocol):
    @property
    def person_id(self) -> str: ...


R = TypeVar("R", bound=PersonRecord)
A = TypeVar("A", bound=AboutPerson)
Gathered = Mapping[str, str]
"""Some persons: each one's id, and those of everyone merged into them, with the id that they count under."""


def gather(person: MissingPerson) -> Gathered:
    return dict.fromkeys(gathered_ids(person), person.id)


def gather_many(person_ids: Iterable[str], merged: Mapping[str, str]) -> Gathered:
    """`merged` is what `missing.service.merged_into` gives."""
    own = {one: one for one in person_ids}
    return own | {one: kept for one, kept in merged.items() if kept in own}


def records_of(actor: Actor, model: type[R], person: MissingPerson, *where: Condition) -> list[R]:
    """Oldest first, with those of everyone merged into this person."""
    return find_all(actor, model, model.person_id.in_(gathered_ids(person)), *where)


def records_by_person(actor: Actor, model: type[R], gathered: Gathered) -> dict[str, list[R]]:
    """The same for many persons in one query. Rows are read afresh, since what is made of them may be kept."""
    rows = select_records(actor, model, model.person_id.in_(gathered))
    return by_person(db.session.scalars(rows.execution_options(populate_existing=not writing())), gathered)


def columns_of(model: type[R], gathered: Gathered, *columns: Any, where: Iterable[Condition] = ()) -> list[Any]:
    """Oldest first, without opening a row: the id of the person it counts under, then these clear columns."""
    rows = sa.select(model.person_id, *columns).where(model.person_id.in_(gathered), *where).order_by(model.created_seq)
    return [(gathered[person_id], *values) for person_id, *values in db.session.execute(rows)]


def by_person(values: Iterable[A], merged: Mapping[str, str]) -> dict[str, list[A]]:
    """`merged` is what `missing.service.merged_into` gives."""
    grouped = defaultdict(list)
    for value in giving_way(values):
        grouped[merged.get(value.person_id, value.person_id)].append(value)
    return dict(grouped)


def not_missing_because(person: MissingPerson) -> str:
    return {
        PersonState.FOUND_ALIVE: f"{person.number} is recorded as found alive.",
        PersonState.MERGED: f"{person.number} has been merged into another record.",
        PersonState.WITHDRAWN: f"{person.number} was taken off the missing list.",
    }.get(person.state, "")


def require_missing(person: MissingPerson) -> None:
    if why := not_missing_because(person):
        raise Refused(f"{why} Stop, and ask the Ante-Mortem Group OIC.")
