"""When each table was last written: the key of everything kept in memory. A transaction asks the database once."""

from dataclasses import dataclass, field
from functools import cache
from typing import Any

import sqlalchemy as sa

from coroner.database import db
from coroner.installation import installation
from coroner.ledger.models import Entry
from coroner.ledger.records import Row
from coroner.ledger.transactions import head, writing

_MOST_FOLLOWED = 500
_FROM = (
    sa.select(Entry.seq, Entry.hash, Entry.subject_table, Entry.digest)
    .where(Entry.seq >= sa.bindparam("seq"))
    .order_by(Entry.seq)
    .limit(_MOST_FOLLOWED)
)


@dataclass(frozen=True)
class _Known:
    seq: int = 0
    hash: str = ""
    by_table: dict[str, int] = field(default_factory=dict)
    """Of the tables that were written lately or asked about."""


def last_change(*models: type[Row]) -> int:
    """The sequence number of the newest write to any of these tables, as of this transaction."""
    if writing():
        return max(_ask_about(models).values())
    known = _known().by_table
    if unknown := tuple(model for model in models if model.__tablename__ not in known):
        known.update(_ask_about(unknown))
    return max(known[model.__tablename__] for model in models)


def last_entry() -> int:
    return state.head_seq if (state := writing()) else _known().seq


def _known() -> _Known:
    session = db.session()
    kept: tuple[object, _Known] | None = session.info.get("changes")
    if not kept or kept[0] is not session.get_transaction():
        shared = installation().remembered(_Known, lambda: [_Known()])
        now = _after(shared[0])
        shared[0] = now if now.seq >= shared[0].seq else shared[0]
        kept = session.info["changes"] = (session.get_transaction(), now)
    return kept[1]


def _after(before: _Known) -> _Known:
    entries = db.session.connection().execute(_FROM, {"seq": before.seq}).all() if before.seq else ()
    # A transaction that began before another thread's may not see that far.
    if not entries or entries[0].hash != before.hash or len(entries) == _MOST_FOLLOWED:
        return _Known(*head())
    if len(entries) == 1:
        return before
    written = {table: seq for seq, _, table, digest in entries[1:] if digest is not None}
    return _Known(entries[-1].seq, entries[-1].hash, before.by_table | written)


def _ask_about(models: tuple[type[Row], ...]) -> dict[str, int]:
    found = db.session.connection().execute(_newest_entries(models)).one()
    return {model.__tablename__: seq or 0 for model, seq in zip(models, found, strict=True)}


@cache
def _newest_entries(models: tuple[type[Row], ...]) -> sa.Select[Any]:
    newest = (
        sa.select(Entry.seq)
        .where(Entry.subject_table == model.__tablename__, Entry.digest.is_not(None))
        .order_by(Entry.seq.desc())
        .limit(1)
        .scalar_subquery()
        for model in models
    )
    return sa.select(*newest)
