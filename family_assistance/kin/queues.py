from collections.abc import Callable, Sequence
from typing import TypeVar

from coroner.access.actor import Actor
from coroner.branch import Line, Queue
from coroner.ledger.queries import Condition, count, find_first
from family_assistance.kin.models import PersonRecord
from family_assistance.missing.roster import ListedPerson, roster

T = TypeVar("T")
R = TypeVar("R", bound=PersonRecord)
_SHOWN = 6


def first_of(waiting: Sequence[T], line: Callable[[T], Line], url: str) -> Queue:
    """A home page's queue: lines are made for the first few alone."""
    return Queue([line(one) for one in waiting[:_SHOWN]], len(waiting), url)


def first_records(
    actor: Actor, model: type[R], line: Callable[[R, ListedPerson], Line], url: str, *where: Condition
) -> Queue:
    """The same for the oldest rows of a table, each with its missing person."""
    rows, everyone = find_first(actor, model, _SHOWN, *where), roster(actor)
    return Queue([line(row, everyone[row.person_id]) for row in rows], count(actor, model, *where), url)
