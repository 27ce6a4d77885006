"""What lists show of each family, kept in memory. It is the same for everyone and shared, so nobody may alter it."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, TypeVar

import sqlalchemy as sa
from sqlalchemy import SQLColumnExpression

from coroner import meanwhile
from coroner.access.actor import Actor
from coroner.database import db
from coroner.fairness import giving_way
from coroner.installation import installation
from coroner.ledger.changes import last_change
from coroner.ledger.mirror import SNAPSHOT_AFTER_ROWS, has_many_after
from coroner.ledger.models import Entry
from coroner.ledger.records import Record
from coroner.ledger.snapshots import read_snapshot, write_snapshot
from coroner.ledger.transactions import writing
from family_assistance.kin.models import PersonRecord
from family_assistance.kin.persons import Gathered, gather_many
from family_assistance.missing.models import MissingPerson
from family_assistance.missing.service import merged_into

T = TypeVar("T")
_PERSONS_AT_ONCE = 500


class Link(NamedTuple):
    """Whom a write to `model` concerns: the `person_id` of the rows whose `key` is the written row's id."""

    model: type[Record]
    key: SQLColumnExpression[Any]
    person_id: SQLColumnExpression[str]


@dataclass
class _Kept(Generic[T]):
    state: tuple[int, Mapping[str, T]] = field(default_factory=lambda: (0, {}))
    worked_out: int = 0
    """Persons, since its snapshot."""
    lock: threading.Lock = field(default_factory=threading.Lock)


class PerPerson(Generic[T]):
    """A value for each missing person who has one. A write has only the persons it concerns worked out again.

    `work_out` may read the person and the tables that it `follows`. A write to `redone_after` has everyone redone.
    """

    def __init__(
        self,
        work_out: Callable[[Actor, Gathered], Mapping[str, T]],
        *follows: type[PersonRecord] | Link,
        redone_after: type[Record] | None = None,
    ) -> None:
        self.work_out, self.redone_after = work_out, redone_after
        self.name = f"per_person/{work_out.__module__}/{work_out.__code__.co_firstlineno}"
        self.links = [Link(MissingPerson, MissingPerson.id, MissingPerson.id)]
        self.links += [one if isinstance(one, Link) else Link(one, one.id, one.person_id) for one in follows]
        self.models = [link.model for link in self.links] + ([redone_after] if redone_after else [])

    def of(self, actor: Actor) -> Mapping[str, T]:
        """By the id they now count under, and never out of date. The same object comes back until a value differs."""
        kept: _Kept[T] = installation().remembered((self, actor.incident.id), _Kept)
        newest, seq = last_change(*self.models), kept.state[0]
        if newest > seq and meanwhile.may_put_off() and (has_many_after(seq, *self.models) or self._is_void(seq)):
            meanwhile.prepare((self, actor.incident.id), lambda: self.of(actor))
        seq, values = kept.state
        if newest <= seq:
            return values
        if writing():  # what this transaction wrote may yet be rolled back
            return self._caught_up(actor, seq, values)[0]
        with meanwhile.holding(kept.lock):
            if not kept.state[0]:
                kept.state = read_snapshot(self.name, actor.incident.id) or kept.state
            if newest > kept.state[0]:
                values, persons = self._caught_up(actor, *kept.state)
                kept.state, kept.worked_out = (newest, values), kept.worked_out + persons
            if kept.worked_out > SNAPSHOT_AFTER_ROWS:
                kept.worked_out = 0
                write_snapshot(self.name, actor.incident.id, *kept.state)
            return kept.state[1]

    def _is_void(self, seq: int) -> bool:
        return not seq or (self.redone_after is not None and last_change(self.redone_after) > seq)

    def _caught_up(self, actor: Actor, seq: int, values: Mapping[str, T]) -> tuple[Mapping[str, T], int]:
        """With how many persons that took."""
        if self._is_void(seq):
            everyone = sa.select(MissingPerson.id).where(MissingPerson.incident_id == actor.incident.id)
            concerned = list(db.session.scalars(everyone))
        else:
            concerned = list(db.session.scalars(sa.union(*(_concerned(actor, link, seq) for link in self.links))))
        merged = merged_into(actor)
        current = list(dict.fromkeys(merged.get(one, one) for one in concerned))
        fresh: dict[str, T] = {}
        for start in giving_way(range(0, len(current), _PERSONS_AT_ONCE), after=1):
            fresh |= self.work_out(actor, gather_many(current[start : start + _PERSONS_AT_ONCE], merged))
        gone = [one for one in {*concerned, *current} if one in values and one not in fresh]
        if not gone and all(values.get(one) == value for one, value in fresh.items()):
            return values, len(current)
        later = {**values, **fresh}
        for person_id in gone:
            del later[person_id]
        return later, len(current)


def _concerned(actor: Actor, link: Link, seq: int) -> sa.Select[Any]:
    written = sa.select(Entry.subject_id).where(
        Entry.subject_table == link.model.__tablename__,
        Entry.seq > seq,
        Entry.digest.is_not(None),
        Entry.incident_id == actor.incident.id,
    )
    return sa.select(link.person_id).where(link.key.in_(written))
