"""Lists made from what is in memory. They are the same for everyone and shared, so nobody may alter one."""

from bisect import bisect_left, insort
from collections.abc import Callable
from functools import wraps
from typing import Any, Generic, TypeVar

from coroner.access.actor import Actor
from coroner.installation import installation
from coroner.ledger.mirror import Mirror, Values

T = TypeVar("T")
_MOST_PATCHED = 500


class Ordered(Generic[T]):
    """Those of a mirror's values that are `wanted`, sorted by `key`, which no two may share."""

    def __init__(
        self, mirror: Mirror[Any, T], key: Callable[[T], Any], wanted: Callable[[T], bool] = lambda _: True
    ) -> None:
        self.mirror, self.key, self.wanted = mirror, key, wanted

    def of(self, actor: Actor) -> list[T]:
        kept: list[tuple[Values[T], list[T]]]
        kept = installation().remembered((self, actor.incident.id), lambda: [(Values(), [])])
        (before, ordered), now = kept[0], self.mirror.of(actor)
        changed = now.changed_since(before)
        if len(changed) > _MOST_PATCHED:
            ordered = sorted(filter(self.wanted, now.values()), key=self.key)
        elif changed:
            ordered = list(ordered)  # other threads are reading the old one
            for old in (before[row_id] for row_id in changed if row_id in before and self.wanted(before[row_id])):
                del ordered[bisect_left(ordered, self.key(old), key=self.key)]
            for new in (now[row_id] for row_id in changed if row_id in now and self.wanted(now[row_id])):
                insort(ordered, new, key=self.key)
        kept[0] = (now, ordered)
        return ordered


def derived_from(*sources: Callable[[Actor], Any]) -> Callable[[Callable[..., T]], Callable[[Actor], T]]:
    """The function gets what each source gives, and runs again only when one of them gives something else."""

    def decorate(work_out: Callable[..., T]) -> Callable[[Actor], T]:
        @wraps(work_out)
        def remembered(actor: Actor) -> T:
            kept: dict[str, tuple[list[Any], T]] = installation().remembered(work_out, dict)
            given, known = [source(actor) for source in sources], kept.get(actor.incident.id)
            value = known[1] if known and known[0] == given else work_out(*given)
            kept[actor.incident.id] = (given, value)
            return value

        return remembered

    return decorate
