"""Costly steps that are taken again only when their arguments differ."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar, cast

from coroner.access.actor import Actor
from coroner.installation import installation

T = TypeVar("T")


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


def steps_of(actor: Actor) -> Steps:
    return installation().remembered((Steps, actor.incident.id), Steps)
