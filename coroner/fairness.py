"""Sharing one process between people who wait for a page and work that runs in the background."""

import math
import sys
import threading
import time
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

T = TypeVar("T")
SWITCH_INTERVAL = 0.0005
"""A page lets go of the interpreter at each query, and waits this long to get it back. Python's usual is 5 ms."""
_LONG_FROM_CPU_SECONDS = 0.25
_WAITED_FOR_SECONDS = 1.0
"""A page that has taken longer is probably waiting for the very work that would give way to it."""
_LONGEST_PAUSE, _RUN_AFTER_IT = 1.0, 0.05
_SHORT_LOOP = 200
_TURN_SECONDS = 0.1
_LULL_SECONDS = 0.02
_answering: dict[int, float] = {}
"""When each thread began the request that it is answering."""
_last_page_done = threading.Condition()


class _Thread(threading.local):
    is_writer = False
    turn: "_Turn | None" = None
    runs_until = 0.0
    is_long_from = 0.0
    """By its own CPU time."""


_this = _Thread()


class _Turn:
    """Pages are made one after another, since several at once spend a third of the time passing the interpreter round.

    One that outlasts its turn goes on beside the next.
    """

    last: "_Turn | None" = None
    last_page_ended = -math.inf
    _guard = threading.Lock()

    def __init__(self) -> None:
        self.begun, self.done, self.ends_at = threading.Event(), threading.Event(), 0.0

    def wait_for_it(self) -> None:
        with self._guard:
            ahead, _Turn.last = _Turn.last, self
        try:
            if ahead:
                ahead.begun.wait()
                ahead.done.wait(ahead.ends_at - time.monotonic())
        finally:
            self.ends_at = time.monotonic() + _TURN_SECONDS
            self.begun.set()


@contextmanager
def answering() -> Iterator[None]:
    try:
        _take_turn()
        _this.is_long_from = time.thread_time() + _LONG_FROM_CPU_SECONDS
        yield
    finally:
        _Turn.last_page_ended = time.monotonic()
        _end_turn()


@contextmanager
def stepping_aside() -> Iterator[None]:
    """While a page waits for long work, which would otherwise be waiting for the page."""
    had_turn = _end_turn()
    try:
        yield
    finally:
        if had_turn:
            _answering[threading.get_ident()] = time.monotonic()


def is_anyone_waiting() -> bool:
    """For a page, other than this thread's."""
    return len(_answering) > (threading.get_ident() in _answering)


def _wait_for_a_lull() -> None:
    """The page that follows a form is asked for a moment after the form is answered."""
    latest = time.monotonic() + _LONGEST_PAUSE
    while (now := time.monotonic()) < min(_Turn.last_page_ended + _LULL_SECONDS, latest):
        time.sleep(_Turn.last_page_ended + _LULL_SECONDS - now)
        give_way()


def _take_turn() -> None:
    _this.turn = _Turn()
    _answering[threading.get_ident()] = time.monotonic()
    _this.turn.wait_for_it()
    _answering[threading.get_ident()] = time.monotonic()


def _end_turn() -> bool:
    was_answering = _answering.pop(threading.get_ident(), None) is not None
    if _this.turn:
        _this.turn.done.set()
        _this.turn = None
    if was_answering and not _answering:
        with _last_page_done:
            _last_page_done.notify_all()
    return was_answering


def give_way() -> None:
    """Long work calls this often, and waits while a page is being made. A request that computes for long is such work.

    Python runs one thread at a time and knows no priorities. The writer never waits here, since others wait for it.
    """
    if not _answering or _this.is_writer:
        return
    began = time.monotonic()
    if asked_at := _answering.get(threading.get_ident()):
        # The clock is far cheaper to read than the thread's CPU time.
        if began - asked_at < _LONG_FROM_CPU_SECONDS or time.thread_time() < _this.is_long_from:
            return
        _end_turn()
    if began < _this.runs_until:
        return
    while (now := time.monotonic()) - max(_answering.copy().values(), default=-math.inf) < _WAITED_FOR_SECONDS:
        if now - began > _LONGEST_PAUSE:  # or a busy hour would stop it altogether
            _this.runs_until = now + _RUN_AFTER_IT
            return
        with _last_page_done:  # looking again and again would take the interpreter from the page each time
            _last_page_done.wait_for(lambda: not _answering, _TURN_SECONDS)


def giving_way(values: Iterable[T], *, after: int = _SHORT_LOOP) -> Iterator[T]:
    """For a loop over a whole incident. A short one runs through, since it may hold a lock that a page needs."""
    for done, value in enumerate(values):
        if _answering and done >= after:
            give_way()
        yield value


def give_way_at_every_call() -> None:
    """For a thread of long work whose loops are too many to mark. Its Python code then takes about twice as long."""
    sys.setprofile(lambda _frame, _event, _argument: give_way() if _answering else None)


class FairLock:
    """Given in the order it was asked for. A plain lock lets an import take it again ahead of those who wait.

    Background work that takes it has a turn as a page does. Beside pages it would hold the lock many times as long.
    """

    def __init__(self) -> None:
        self._queue: deque[threading.Event] = deque()
        self._guard = threading.Lock()
        self._has_own_turn = False

    def acquire(self, timeout: float) -> bool:
        give_way()
        if needs_turn := threading.get_ident() not in _answering:
            _wait_for_a_lull()
            _take_turn()
        mine, is_mine = threading.Event(), False
        with self._guard:
            self._queue.append(mine)
            self._queue[0].set()
        try:
            _this.is_writer = is_mine = mine.wait(timeout)
        finally:
            if is_mine:
                self._has_own_turn = needs_turn
            else:
                self._leave(mine, needs_turn)
        return is_mine

    def release(self) -> None:
        _this.is_writer = False
        self._leave(self._queue[0], self._has_own_turn)

    def _leave(self, ticket: threading.Event, ends_turn: bool) -> None:
        with self._guard:
            self._queue.remove(ticket)
            if self._queue:
                self._queue[0].set()
        if ends_turn:
            _end_turn()
