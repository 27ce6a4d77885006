"""In-memory views of sealed rows, for searching and matching. They catch up from the ledger, so processes agree."""

import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar
from weakref import WeakSet

import sqlalchemy as sa

from coroner import meanwhile
from coroner.access.actor import Actor
from coroner.database import db
from coroner.fairness import giving_way
from coroner.installation import installation
from coroner.intake import unseen
from coroner.intake.models import Import
from coroner.ledger.changes import last_change
from coroner.ledger.models import Entry
from coroner.ledger.queries import select_records
from coroner.ledger.records import WITH_UNSEEN, Record, Row
from coroner.ledger.snapshots import read_snapshot, write_snapshot
from coroner.ledger.transactions import writing

R = TypeVar("R", bound=Record)
T = TypeVar("T")
SNAPSHOT_AFTER_ROWS = 1000
_MANY = 1000
_STEPS_REMEMBERED = 200


def has_many_after(seq: int, *models: type[Row]) -> bool:
    """Whether catching up from there takes long. One entry can show a whole import."""
    if last_change(*models) - seq < _MANY and last_change(Import) <= seq:
        return False
    actions = db.session.scalars(sa.select(Entry.action).where(*_entries_after(seq, *models)).limit(_MANY)).all()
    return len(actions) == _MANY or unseen.SHOWN.code in actions or unseen.HIDDEN.code in actions


def _entries_after(seq: int, *models: type[Row]) -> tuple[sa.ColumnElement[bool], ...]:
    tables = [model.__tablename__ for model in models]
    return Entry.subject_table.in_(tables), Entry.seq > seq, Entry.digest.is_not(None)


class Values(dict[str, T]):
    """A mirror's values at one moment. Threads share it, so a change makes a new one."""

    def __init__(self, values: Mapping[str, T] | Iterable[tuple[str, T]] = ()) -> None:
        super().__init__(values)
        self._mark = object()
        self._steps: tuple[tuple[object, tuple[str, ...]], ...] = ()

    def after(self, changes: Iterable[tuple[str, T | None]]) -> "Values[T]":
        """This very object if nothing differs, so that what was derived from it still stands."""
        differing = {row_id: value for row_id, value in changes if value != self.get(row_id)}
        if not differing:
            return self
        later = Values(self)
        for row_id, value in differing.items():
            if value is None:
                del later[row_id]
            else:
                later[row_id] = value
        if len(differing) <= _MANY:
            later._steps = ((self._mark, tuple(differing)), *self._steps[:_STEPS_REMEMBERED])
        return later

    def changed_since(self, earlier: "Values[T]") -> list[str]:
        """The ids of what was added, changed or left out. After a few writes this does not look at the rest."""
        if earlier is self:
            return []
        for back, (mark, _) in enumerate(self._steps):
            if mark is earlier._mark:
                return list(dict.fromkeys(row_id for _, ids in self._steps[back::-1] for row_id in ids))
        changed = [row_id for row_id, value in self.items() if earlier.get(row_id) is not value]
        return changed + [row_id for row_id in earlier if row_id not in self]


@dataclass
class _Copy(Generic[T]):
    state: tuple[int, Values[T]] = field(default_factory=lambda: (0, Values()))
    rows_opened: int = 0
    """Since its snapshot, so as many as the next start would have to open."""
    lock: threading.Lock = field(default_factory=threading.Lock)


class Mirror(Generic[R, T]):
    """`project` turns one row into a plain value, or None to leave it out. It must read that row alone."""

    def __init__(self, model: type[R], project: Callable[[R], T | None]) -> None:
        self.model = model
        self.project = project
        self.name = f"{model.__tablename__}/{project.__module__}/{project.__code__.co_firstlineno}"
        _MIRRORS.add(self)

    def of(self, actor: Actor) -> Values[T]:
        """Values by row id, oldest first. The same object comes back until one of them changes. Never alter it."""
        copy, newest = self._copy(actor), last_change(self.model)
        if newest > copy.state[0] and meanwhile.may_put_off() and has_many_after(copy.state[0], self.model):
            meanwhile.prepare((self, actor.incident.id), lambda: self.of(actor))
        if newest > copy.state[0] and not (writing() and copy.state[0]):
            with meanwhile.holding(copy.lock):
                if not copy.state[0] and (found := read_snapshot(self.name, actor.incident.id)):
                    copy.state = (found[0], Values(found[1]))
                if newest > copy.state[0] and not writing():
                    changes = dict(self._written_after(actor, copy.state[0]))
                    copy.state = (newest, copy.state[1].after(changes.items()))
                    copy.rows_opened += len(changes)
        seq, values = copy.state
        # What a transaction has written may yet be rolled back, so it is not kept.
        return values.after(self._written_after(actor, seq)) if newest > seq else values

    def keep_ready(self, actor: Actor) -> None:
        """Catch up, and renew the snapshot."""
        self.of(actor)
        copy = self._copy(actor)
        if copy.rows_opened > SNAPSHOT_AFTER_ROWS:
            write_snapshot(self.name, actor.incident.id, *copy.state)
            copy.rows_opened = 0

    def _copy(self, actor: Actor) -> _Copy[T]:
        return installation().remembered((self, actor.incident.id), _Copy)

    def _written_after(self, actor: Actor, seq: int) -> Iterator[tuple[str, T | None]]:
        rows = select_records(actor, self.model)
        if seq:
            is_written = self.model.id.in_(sa.select(Entry.subject_id).where(*_entries_after(seq, self.model)))
            announced = unseen.announced_after(self.model, seq) if last_change(Import) > seq else ()
            rows = rows.where(sa.or_(is_written, *announced))
        hidden = unseen.stretches_of(self.model, afresh=True)
        # A few at a time, since opened rows take many times the memory of their values.
        rows = rows.execution_options(populate_existing=not writing(), yield_per=50, **WITH_UNSEEN)
        for row in giving_way(db.session.scalars(rows)):
            yield row.id, None if any(row.created_seq in one for one in hidden) else self.project(row)


_MIRRORS: WeakSet[Mirror[Any, Any]] = WeakSet()


def catch_up_mirrors(actor: Actor) -> None:
    """So that the first search after a start or an import need not wait for a whole table to be opened."""
    for mirror in list(_MIRRORS):
        mirror.keep_ready(actor)
        db.session.rollback()  # a long read would keep SQLite's log from being folded in
