"""Logging who looked at what. Readings wait in memory and are written in batches, so a reader never waits."""

import threading
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.restricted.veil import withheld_now
from coroner.installation import installation
from coroner.ledger.actions import Action
from coroner.ledger.models import Entry
from coroner.ledger.records import Row
from coroner.ledger.transactions import transaction
from coroner.ledger.writing import append

VIEWED = Action("record.viewed", "Looked at a record")
EXPORTED = Action("record.exported", "Printed or exported")
REFUSED = Action("record.refused", "Was stopped at a restricted case")
ONCE_IN = timedelta(minutes=5)
_BATCH = 200


@dataclass(frozen=True)
class _Reading:
    actor: Actor
    action: Action
    table: str
    row_id: str
    at: datetime


@dataclass
class _Readings:
    waiting: list[_Reading] = field(default_factory=list)
    last_logged: dict[tuple[str | None, str, str, str], datetime] = field(default_factory=dict)
    lock: threading.Lock = field(default_factory=threading.Lock)
    flushing: threading.Lock = field(default_factory=threading.Lock)


def log_read(actor: Actor, row: Row, action: Action = VIEWED) -> None:
    """Call it wherever a named record, a photograph or a printout is shown. It stops a page of a restricted case."""
    withheld_now().refuse([row.id])
    _queue(actor, action, row.__tablename__, row.id)


def log_export(actor: Actor, model: type[Row] | type[Entry]) -> None:
    """For a whole list that leaves as a file."""
    _queue(actor, EXPORTED, model.__tablename__, "*")


def log_refusal(actor: Actor, table: str, row_id: str) -> None:
    _queue(actor, REFUSED, table, row_id)


def _queue(actor: Actor, action: Action, table: str, row_id: str) -> None:
    readings, now = installation().remembered(_Readings, _Readings), clock.now()
    key = (actor.account_id, action.code, table, row_id)
    with readings.lock:
        if key not in readings.last_logged or abs(now - readings.last_logged[key]) >= ONCE_IN:
            readings.last_logged[key] = now
            readings.waiting.append(_Reading(replace(actor, request_key=None), action, table, row_id, now))


def flush_reads() -> None:
    readings = installation().remembered(_Readings, _Readings)
    with readings.flushing:
        while batch := readings.waiting[:_BATCH]:
            with transaction():
                for one in batch:
                    append(one.actor, one.action, subject_table=one.table, subject_id=one.row_id, happened_at=one.at)
            with readings.lock:  # dropped only once committed, so a failed write is tried again
                del readings.waiting[: len(batch)]
                since = clock.now() - ONCE_IN
                readings.last_logged = {key: at for key, at in readings.last_logged.items() if at > since}
