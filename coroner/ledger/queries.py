"""Reading records. Everything here stays inside the actor's incident."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Generic, TypeVar

import sqlalchemy as sa

from coroner.access.actor import Actor
from coroner.database import db
from coroner.errors import NotFound
from coroner.ledger.models import Entry, PastRevision
from coroner.ledger.records import WITH_UNSEEN, Record, Row
from coroner.ledger.revisions import Revision

R = TypeVar("R", bound=Record)
AnyRow = TypeVar("AnyRow", bound=Row)
Condition = sa.ColumnElement[bool]


def select_records(actor: Actor, model: type[R], *where: Condition) -> sa.Select[R]:
    """Oldest first. For another order, go on with `.order_by(None).order_by(...)`."""
    return _all_in(model, actor.incident.id).where(*where)


@lru_cache(maxsize=1024)
def _all_in(model: type[Any], incident_id: str) -> sa.Select[Any]:
    return sa.select(model).where(model.incident_id == incident_id).order_by(model.created_seq)


def find_all(actor: Actor, model: type[R], *where: Condition) -> list[R]:
    return list(db.session.scalars(select_records(actor, model, *where)))


def find_first(actor: Actor, model: type[R], most: int, *where: Condition) -> list[R]:
    return list(db.session.scalars(select_records(actor, model, *where).limit(most)))


def find_newest(actor: Actor, model: type[R], *where: Condition) -> R | None:
    newest_first = select_records(actor, model, *where).order_by(None).order_by(model.created_seq.desc())
    return db.session.scalar(newest_first.limit(1))


def fetch(actor: Actor, model: type[R], record_id: str) -> R:
    record = db.session.get(model, record_id)
    if record is None or record.incident_id != actor.incident.id:
        raise NotFound(f"There is no such {model.noun.lower()} in this incident.")
    return record


def count(actor: Actor, model: type[R], *where: Condition) -> int:
    counted = sa.select(sa.func.count()).select_from(model).where(model.incident_id == actor.incident.id, *where)
    return db.session.scalar(counted) or 0


def next_serial(actor: Actor, model: type[R], column: Any) -> int:
    """Call it inside the transaction that saves the number, so that none is given twice."""
    highest = sa.select(sa.func.max(column)).where(model.incident_id == actor.incident.id)
    return int(db.session.scalar(highest, execution_options=WITH_UNSEEN) or 0) + 1


@dataclass(frozen=True)
class Past(Generic[AnyRow]):
    """One revision of a record, with the entry that saved it."""

    model: type[AnyRow]
    entry: Entry
    revision: Revision
    packed: bytes

    def value(self, name: str) -> Any:
        field = self.model.sealed_fields.get(name)
        return field.read(self.revision) if field else self.revision.clear.get(name)


def history(row: AnyRow) -> list[Past[AnyRow]]:
    """Every revision, oldest first."""
    earlier = sa.select(PastRevision.version, PastRevision.sealed).where(PastRevision.subject_id == row.id)
    blobs = {past.version: past.sealed for past in db.session.execute(earlier)} | {row.version: row.sealed}
    entries = sa.select(Entry).where(Entry.subject_id == row.id, Entry.subject_version <= row.version)
    revisions = []
    for entry in db.session.scalars(entries.order_by(Entry.seq)):
        opened = row.open_blob(row.id, blobs[entry.subject_version])
        assert opened.revision is not None
        revisions.append(Past(type(row), entry, opened.revision, opened.packed))
    return revisions
