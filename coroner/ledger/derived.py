from collections.abc import Callable
from functools import wraps
from typing import TypeVar

from coroner.access.actor import Actor
from coroner.installation import installation
from coroner.ledger.changes import last_change
from coroner.ledger.records import Row
from coroner.ledger.transactions import writing

T = TypeVar("T")


def kept_until_change(*models: type[Row]) -> Callable[[Callable[[Actor], T]], Callable[[Actor], T]]:
    """For a view of a whole incident that is the same for everyone. Callers share the value, so none may alter it."""

    def decorate(work_out: Callable[[Actor], T]) -> Callable[[Actor], T]:
        @wraps(work_out)
        def remembered(actor: Actor) -> T:
            if writing():  # what this transaction wrote may yet be rolled back
                return work_out(actor)
            kept: dict[str, tuple[int, T]] = installation().remembered(work_out, dict)
            newest, known = last_change(*models), kept.get(actor.incident.id)
            if known is None or known[0] != newest:
                kept[actor.incident.id] = known = (newest, work_out(actor))
            return known[1]

        return remembered

    return decorate
