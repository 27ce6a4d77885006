"""Answering "who looked at this case"."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

import sqlalchemy as sa

from coroner.access import accounts
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.database import db
from coroner.ledger import dossiers
from coroner.ledger.actions import label_of
from coroner.ledger.models import Entry
from coroner.ledger.queries import Condition
from coroner.ledger.reads import EXPORTED, REFUSED
from coroner.ledger.records import Row

# That a counsellor or the DNA specialist opened one of their own records is itself confidential.
MOST_IN_A_FILE = 20_000
_CONFIDENTIAL = (Permission.COUNSELLING, Permission.PARENTAGE_DOUBTS)


@dataclass(frozen=True)
class Reader:
    account_id: str | None
    looks: int
    exports: int
    refusals: int
    last_at: datetime


def is_reading() -> Condition:
    hidden = [table for table, model in Row.by_table.items() if model.readable_with in _CONFIDENTIAL]
    return sa.and_(Entry.digest.is_(None), Entry.subject_table.not_in(hidden))


def is_about(actor: Actor, number: str) -> Condition:
    """Entries about any record of the person or the remains with this number."""
    subject = dossiers.find_subject(actor, number)
    (dossier,) = dossiers.gather(actor, [(subject.table, subject.id)]).values()
    return Entry.subject_id.in_(dossier.record_ids)


def newest(actor: Actor, *where: Condition, most: int) -> list[Entry]:
    query = sa.select(Entry).where(Entry.incident_id == actor.incident.id, *where)
    return list(db.session.scalars(query.order_by(Entry.seq.desc()).limit(most)))


def readings(actor: Actor, *where: Condition, number: str = "", most: int = 100) -> list[Entry]:
    return newest(actor, is_reading(), *where, *([is_about(actor, number)] if number else []), most=most)


def readers(actor: Actor, about: Condition) -> list[Reader]:
    """Whoever looked last comes first."""
    exports, refusals = (sa.func.count().filter(Entry.action == action.code) for action in (EXPORTED, REFUSED))
    last = sa.func.max(Entry.happened_at)
    query = sa.select(Entry.actor_id, sa.func.count() - exports - refusals, exports, refusals, last)
    query = query.where(Entry.incident_id == actor.incident.id, is_reading(), about).group_by(Entry.actor_id)
    rows = db.session.execute(query.order_by(last.desc()))
    return [Reader(row[0], row[1], row[2], row[3], datetime.fromisoformat(row[4])) for row in rows]


def labels() -> dict[str, Any]:
    """What the table of entries needs."""
    return {
        "nouns": {table: model.noun for table, model in Row.by_table.items()},
        "positions": {position.value: position.label for position in Position},
    }


def as_table(actor: Actor, *where: Condition) -> tuple[list[str], list[list[object]]]:
    """The newest entries, for a spreadsheet."""
    names, words = accounts.names(), labels()
    columns = (Entry.seq, Entry.happened_at, Entry.entered_at, Entry.actor_id, Entry.position, Entry.device)
    query = sa.select(*columns, Entry.action, Entry.subject_table, Entry.subject_id, Entry.subject_version, Entry.hash)
    query = query.where(Entry.incident_id == actor.incident.id, *where).order_by(Entry.seq.desc())
    rows: list[list[object]] = [
        [
            one.seq,
            one.happened_at,
            one.entered_at.astimezone(actor.incident.zone).isoformat(timespec="seconds"),
            names.get(one.actor_id, ""),
            words["positions"].get(one.position, ""),
            one.device,
            label_of(one.action),
            words["nouns"].get(one.subject_table, one.subject_table),
            "whole list" if one.subject_id == "*" else one.subject_id[:6],
            one.subject_version,
            one.hash,
        ]
        for one in db.session.execute(query.limit(MOST_IN_A_FILE))
    ]
    return [
        "Entry",
        "Happened",
        "Entered",
        "Who",
        "Position",
        "Device",
        "What",
        "Record",
        "Id",
        "Revision",
        "Hash",
    ], rows
