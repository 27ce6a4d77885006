"""Summaries of a whole incident. A large one takes seconds to sum up, so there it is done beside the pages."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from typing import Generic, TypeVar

from coroner import clock, meanwhile
from coroner.access.actor import Actor, server
from coroner.access.permissions import Permission
from coroner.errors import NotReady
from coroner.installation import installation
from coroner.ledger.changes import last_entry
from coroner.ledger.snapshots import read_snapshot, write_snapshot
from coroner.ledger.transactions import writing

T = TypeVar("T")
LARGE_FROM_ENTRIES = 15_000
OLDEST_SECONDS = 120
_SECONDS_BETWEEN_SNAPSHOTS = 30


def is_large() -> bool:
    return last_entry() >= LARGE_FROM_ENTRIES


@dataclass(frozen=True)
class Dated(Generic[T]):
    value: T
    as_of: datetime
    began: float
    """By the monotonic clock, which nobody can set back."""


@dataclass
class _Kept(Generic[T]):
    dated: Dated[T] | None = None
    saved_at: float = -math.inf
    lock: threading.Lock = field(default_factory=threading.Lock)


class Lately(Generic[T]):
    """For display alone: no rule or report may rest on it. `work_out` gives a plain value that all viewers share."""

    def __init__(self, work_out: Callable[[Actor], T]) -> None:
        self.work_out = work_out
        self.name = f"lately/{work_out.__module__}/{work_out.__name__}"

    def of(self, actor: Actor) -> Dated[T]:
        """Fresh in a small installation. In a large one it is `refresh`'s last, unless that has stopped coming.

        Just after a start it is the last one saved before it, so that no page waits for the first count.
        Nor does one wait for a count that is under way.
        """
        actor.require(Permission.COUNTS_VIEW)
        if writing() or not is_large():
            return self._worked_out(actor)
        kept, oldest = self._kept(actor), time.monotonic() - OLDEST_SECONDS
        if (dated := kept.dated) and (dated.began > oldest or kept.lock.locked()):
            return dated
        try:
            meanwhile.prepare((self, actor.incident.id), lambda: self._begun_after(actor, oldest))
            return self._begun_after(actor, oldest)
        except NotReady:
            if dated is None:
                raise
            return dated

    def refresh(self, actor: Actor) -> None:
        kept, dated = self._kept(actor), self._begun_after(actor, time.monotonic())
        if dated.began - kept.saved_at > _SECONDS_BETWEEN_SNAPSHOTS:
            kept.saved_at = dated.began
            write_snapshot(self.name, actor.incident.id, 0, {"value": dated.value, "as_of": dated.as_of})

    def _kept(self, actor: Actor) -> _Kept[T]:
        def last_saved() -> _Kept[T]:
            found = read_snapshot(self.name, actor.incident.id)
            return _Kept(Dated(found[1]["value"], found[1]["as_of"], time.monotonic()) if found else None)

        return installation().remembered((self, actor.incident.id), last_saved)

    def _begun_after(self, actor: Actor, oldest: float) -> Dated[T]:
        kept = self._kept(actor)
        with meanwhile.holding(kept.lock):
            if kept.dated is None or kept.dated.began <= oldest:
                kept.dated = self._worked_out(actor)
            return kept.dated

    def _worked_out(self, actor: Actor) -> Dated[T]:
        as_of, began = clock.now(), time.monotonic()
        return Dated(self.work_out(server(actor.scope, Permission.COUNTS_VIEW)), as_of, began)
