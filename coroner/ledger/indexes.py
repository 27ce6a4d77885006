"""Ways into a `Mirror` that follow its changes one by one, so that a page need not go through all of it."""

from bisect import bisect_right
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, Generic, TypeVar

from coroner.access.actor import Actor
from coroner.installation import installation
from coroner.ledger.mirror import Mirror, Values
from coroner.ledger.transactions import writing

K = TypeVar("K", bound=Hashable)
T = TypeVar("T")
_MOST_UNJOINED = 500


class Grouped(Generic[K, T]):
    """A mirror's values by `key`, such as their person or state. None leaves a value out."""

    def __init__(self, mirror: Mirror[Any, T], key: Callable[[T], K | None]) -> None:
        self.mirror, self.key = mirror, key

    def of(self, actor: Actor) -> Mapping[K, Mapping[str, T]]:
        """Each group by row id, in the order its values joined it. It stays the same object until one changes."""
        kept: list[tuple[Values[T], dict[K, dict[str, T]]]]
        kept = installation().remembered((self, actor.incident.id), lambda: [(Values(), {})])
        (before, groups), now = kept[0], self.mirror.of(actor)
        touched: dict[K, dict[str, T]] = {}

        def group(key: K) -> dict[str, T]:
            if key not in touched:
                touched[key] = dict(groups.get(key, ()))  # other threads are reading the old one
            return touched[key]

        for row_id in now.changed_since(before):
            old, new = (self.key(values[row_id]) if row_id in values else None for values in (before, now))
            if old is not None and old != new:
                del group(old)[row_id]
            if new is not None:
                group(new)[row_id] = now[row_id]
        if touched:
            groups = groups | touched
            for key in [key for key, members in touched.items() if not members]:
                del groups[key]
        if not writing():
            kept[0] = (now, groups)
        return groups


@dataclass(frozen=True)
class _Joined(Generic[T]):
    values: Values[T]
    ids: list[str]
    text: bytes
    ends: list[int]


class Worded(Generic[T]):
    """Finds a mirror's values by any part of their `words`, which are kept as one text that is searched in C."""

    def __init__(self, mirror: Mirror[Any, T], words: Callable[[T], str]) -> None:
        self.mirror, self.words = mirror, words

    def holding(self, actor: Actor, *needles: str) -> list[T]:
        """Those whose words hold every needle, oldest first. No needles find nothing."""
        if not needles:
            return []
        now, kept = self.mirror.of(actor), installation().remembered((self, actor.incident.id), list[_Joined[T]])
        joined = next(iter(kept), None)
        if joined is None or len(changed := now.changed_since(joined.values)) > _MOST_UNJOINED:
            joined, changed = self._join(now), []
            kept[:] = [joined]
        places = set(_places(joined, max(needles, key=len).encode(errors="replace")))
        places.update(joined.ids.index(row_id) for row_id in changed if self._was_reworded(joined, now, row_id))
        ids = [joined.ids[place] for place in sorted(places)] + [one for one in changed if one not in joined.values]
        found = [now[row_id] for row_id in ids if row_id in now]
        for needle in needles:
            found = [value for value in found if needle in self.words(value)]
        return found

    def _was_reworded(self, joined: _Joined[T], now: Values[T], row_id: str) -> bool:
        return (
            row_id in now and row_id in joined.values and self.words(now[row_id]) != self.words(joined.values[row_id])
        )

    def _join(self, values: Values[T]) -> _Joined[T]:
        texts = [f"{self.words(value)}\n".encode(errors="replace") for value in values.values()]
        return _Joined(values, list(values), b"".join(texts), list(accumulate(map(len, texts))))


def _places(joined: _Joined[Any], needle: bytes) -> list[int]:
    places, at = [], joined.text.find(needle)
    while 0 <= at < len(joined.text):
        places.append(bisect_right(joined.ends, at))
        at = joined.text.find(needle, joined.ends[places[-1]])
    return places
