"""Records that are stored but do not count: those of an import that is not yet whole, was refused, or was struck out.

They are known by where they stand in the ledger, so one change to the import shows or hides them all. Every query for
a model leaves them out, unless it has the execution options `WITH_UNSEEN`.
"""

import hashlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import msgspec
import sqlalchemy as sa
from sqlalchemy.orm import ORMExecuteState, Session, with_loader_criteria

from coroner import clock
from coroner.access.actor import Actor
from coroner.database import db
from coroner.installation import installation
from coroner.intake.models import Import, ImportState, Stretch
from coroner.ledger.actions import Action
from coroner.ledger.changes import last_change
from coroner.ledger.models import Entry
from coroner.ledger.records import WITH_UNSEEN, Record
from coroner.ledger.transactions import writing
from coroner.ledger.writing import append

SHOWN = Action("import.shown", "Put the rows of an import into use")
HIDDEN = Action("import.hidden", "Took the rows of an import out of use")

_imports = Import.__table__.c
_HIDING = sa.select(_imports.id, _imports.sealed).where(
    _imports.state.in_([state for state in ImportState if state not in (ImportState.UPLOADED, ImportState.DONE)])
)
_own: ContextVar[str | None] = ContextVar("own_import", default=None)


@contextmanager
def seeing(job: Import) -> Iterator[None]:
    """For the import's own work, whose later rows may rest on its earlier ones."""
    token = _own.set(job.id)
    try:
        yield
    finally:
        _own.reset(token)


def stretches_of(model: type[Record], *, afresh: bool = False) -> list[Stretch]:
    """They are read once in a transaction."""
    session = db.session()
    kept = session.info.get("unseen")
    if afresh or not kept or kept[0] is not session.get_transaction():
        by_import = _hiding() if afresh or writing() else _hiding_as_last_read()
        kept = session.info["unseen"] = (session.get_transaction(), by_import)
    table, own = model.__tablename__, _own.get()
    return [tables[table] for job_id, tables in kept[1].items() if table in tables and job_id != own]


def is_unseen(record: Record) -> bool:
    return any(record.created_seq in stretch for stretch in stretches_of(type(record)))


def forget() -> None:
    """After saving an import."""
    db.session.info.pop("unseen", None)


def extended(job: Import, made: Iterable[tuple[str, int, int]]) -> dict[str, Stretch]:
    """The import's stretches, with each table's first and last new record of this transaction."""
    stretches = dict(job.unseen)
    for table, first, last in made:
        if before := stretches.get(table):
            between = (Entry.subject_table == table, Entry.seq > before.last, Entry.seq < first)
            others = db.session.scalars(sa.select(Entry.seq).where(*between, Entry.subject_version == 1))
            stretches[table] = Stretch(before.first, last, before.besides.union(others))
        else:
            stretches[table] = Stretch(first, last)
    return stretches


def announce(actor: Actor, job: Import, stretches: Mapping[str, Stretch], action: Action) -> None:
    """An entry under each table, since whatever follows a table in the ledger must learn that it has changed."""
    for table, stretch in stretches.items():
        digest = hashlib.sha256(msgspec.json.encode(stretch, order="sorted")).hexdigest()
        append(actor, action, subject_table=table, subject_id=job.id, happened_at=clock.now(), digest=digest)


def announced_after(model: type[Record], seq: int) -> list[sa.ColumnElement[bool]]:
    """Conditions that cover every record which has been shown or hidden since then."""
    entries = sa.select(Entry.subject_id).where(Entry.subject_table == model.__tablename__, Entry.seq > seq)
    if not (ids := db.session.scalars(entries.where(Entry.action.in_((SHOWN.code, HIDDEN.code)))).all()):
        return []
    bounds = sa.select(sa.func.min(Entry.seq), sa.func.max(Entry.seq)).where(Entry.subject_id.in_(ids))
    return [model.created_seq.between(*db.session.execute(bounds.where(Entry.subject_version > 1)).one())]


def _hiding() -> dict[str, dict[str, Stretch]]:
    return {job_id: _opened(job_id, blob) for job_id, blob in db.session.connection().execute(_HIDING)}


def _hiding_as_last_read() -> dict[str, dict[str, Stretch]]:
    newest, memory = last_change(Import), installation().memory
    known: tuple[int, dict[str, dict[str, Stretch]]] | None = memory.get(_hiding)
    if known is None or known[0] != newest:
        known = memory[_hiding] = (newest, _hiding())
    return known[1]


def _opened(job_id: str, blob: bytes) -> dict[str, Stretch]:
    known: dict[str, tuple[bytes, dict[str, Stretch]]] = installation().remembered(_opened, dict)
    if (found := known.get(job_id)) is None or found[0] != blob:
        found = known[job_id] = (blob, Import.unseen.read(Import.open_blob(job_id, blob).revision))
    return found[1]


def _outside(model: Any, stretch: Stretch) -> sa.ColumnElement[bool]:
    # The sum keeps SQLite from taking an index of this column over the query's own.
    seq = model.created_seq + 0
    return sa.or_(~seq.between(stretch.first, stretch.last), seq.in_(sorted(stretch.besides)))


@sa.event.listens_for(Session, "do_orm_execute")
def _leave_out(query: ORMExecuteState) -> None:
    mapper = query.bind_mapper
    if mapper is None or not issubclass(model := mapper.class_, Record) or model is Import:
        return
    if not query.is_select or query.is_column_load or WITH_UNSEEN.keys() <= query.execution_options.keys():
        return
    if stretches := stretches_of(model):
        seen = sa.and_(*(_outside(model, stretch) for stretch in stretches))
        query.statement = query.statement.options(with_loader_criteria(model, seen, propagate_to_loaders=False))
