"""Sharing one process between people who wait for a page and work that runs in the background."""

import threading
import time
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

T = TypeVar("T")
SWITCH_INTERVAL = 0.0005
"""A page lets go of the interpreter at each query, and waits this long to get it back. Python's usual is 5 ms."""
_QUICK_SECONDS = 0.25
_LONGEST_PAUSE, _RUN_AFTER_IT = 0.4, 0.1
_answering: dict[int, float] = {}
"""When each thread began the request that it is answering."""


class _Thread(threading.local):
    is_writer = False
    runs_until = 0.0


_this = _Thread()


@contextmanager
def answering() -> Iterator[None]:
    _answering[threading.get_ident()] = time.monotonic()
    try:
        yield
    finally:
        del _answering[threading.get_ident()]


def give_way() -> None:
    """Long work calls this often, and waits while a page is being made. A request that takes long is long work too.

    Python runs one thread at a time and knows no priorities. The writer never waits here, since others wait for it.
    """
    if not _answering or _this.is_writer:
        return
    began = time.monotonic()
    if began < _this.runs_until or began - _answering.get(threading.get_ident(), 0) < _QUICK_SECONDS:
        return
    while (now := time.monotonic()) - max(_answering.copy().values(), default=0) < _QUICK_SECONDS:
        if now - began > _LONGEST_PAUSE:  # or a busy hour would stop it altogether
            _this.runs_until = now + _RUN_AFTER_IT
            return
        time.sleep(0.003)


def giving_way(values: Iterable[T]) -> Iterator[T]:
    """For a loop over a whole incident."""
    for value in values:
        if _answering:
            give_way()
        yield value


class LongList(list[T]):
    """Every loop over it gives way."""

    def __iter__(self) -> Iterator[T]:
        return giving_way(super().__iter__())


class FairLock:
    """Given in the order it was asked for. A plain lock lets an import take it again ahead of those who wait."""

    def __init__(self) -> None:
        self._queue: deque[threading.Event] = deque()
        self._guard = threading.Lock()

    def acquire(self, timeout: float) -> bool:
        give_way()
        mine, is_mine = threading.Event(), False
        with self._guard:
            self._queue.append(mine)
            self._queue[0].set()
        try:
            _this.is_writer = is_mine = mine.wait(timeout)
        finally:
            if not is_mine:
                self._leave(mine)
        return is_mine

    def release(self) -> None:
        _this.is_writer = False
        self._leave(self._queue[0])

    def _leave(self, ticket: threading.Event) -> None:
        with self._guard:
            self._queue.remove(ticket)
            if self._queue:
                self._queue[0].set()
