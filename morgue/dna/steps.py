"""Costly steps that are taken again only when their arguments differ."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar, cast

from coroner.access.actor import Actor
from coroner.installation import installation

T = TypeVar("T")
V = TypeVar("V")


@dataclass
class _Last:
    arguments: tuple[Any, ...] | None = None
    result: Any = None
    lock: threading.Lock = field(default_factory=threading.Lock)


class Steps:
    """Each function's last result. Arguments are compared by value, so a function must read nothing else."""

    def __init__(self) -> None:
        self._last: dict[object, _Last] = {}

    def __call__(self, compute: Callable[..., T], *arguments: Any) -> T:
        last = self._last.setdefault(compute, _Last())
        with last.lock:
            if last.arguments != arguments:
                last.result = compute(*arguments)
            last.arguments = arguments  # the newest objects, which are the quickest to compare next time
            return cast(T, last.result)

    def each(self, compute: Callable[..., Mapping[str, T]], items: Mapping[str, V], *shared: Any) -> dict[str, T]:
        """`compute(*shared, some)` answers for each item alone, if at all. It is given only those that differ."""
        last = self._last.setdefault(compute, _Last())
        with last.lock:
            before, answers = last.result if last.arguments == shared else ({}, {})
            changed = differing(before, items)
            fresh = compute(*shared, changed) if changed else {}
            sources = ((key, fresh if key in changed else answers) for key in items)
            found = {key: source[key] for key, source in sources if key in source}
            last.arguments, last.result = shared, (items, found)
            return found


def differing(before: Mapping[str, V], now: Mapping[str, V]) -> dict[str, V]:
    return {key: value for key, value in now.items() if before.get(key) is not value and before.get(key) != value}


def steps_of(actor: Actor) -> Steps:
    return installation().remembered((Steps, actor.incident.id), Steps)
