"""A page that needs minutes of preparation says so and is asked for again, instead of keeping a thread and its visitor.

Only a server puts requests off, and only until they have saved something. Commands and background work just wait.
"""

import threading
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field

from flask import Flask, current_app, g, has_request_context

from coroner.errors import NotReady
from coroner.fairness import stepping_aside
from coroner.installation import installation

PATIENCE_SECONDS = 2.0
"""For all that one request waits for."""
_ASKED_AGAIN_WITHIN = 60


@dataclass
class _Preparation:
    done: threading.Event = field(default_factory=threading.Event)
    ended_at: float = 0.0

    def run(self, app: Flask, work: Callable[[], object]) -> None:
        with app.app_context(), suppress(Exception):  # the page then meets the same fault, and reports it
            work()
        self.ended_at = time.monotonic()
        self.done.set()


def may_put_off() -> bool:
    return has_request_context() and current_app.config.get("PUTS_PAGES_OFF", False) and "must_wait" not in g


def wait_from_now_on() -> None:
    if has_request_context():
        g.must_wait = True


def prepare(key: Hashable, work: Callable[[], object]) -> None:
    """Have another thread do `work`, which keeps its own result, or raise `NotReady`. The caller then does it too."""
    if not may_put_off():
        return
    under_way: dict[Hashable, _Preparation] = installation().remembered(_Preparation, dict)
    known = under_way.get(key)
    if known and known.done.is_set() and time.monotonic() - known.ended_at > _ASKED_AGAIN_WITHIN:
        under_way.pop(key, None)
    if (preparation := under_way.setdefault(key, new := _Preparation())) is new:
        app = current_app._get_current_object()  # type: ignore[attr-defined]
        threading.Thread(target=new.run, args=(app, work), daemon=True).start()
    with stepping_aside():
        if not preparation.done.wait(_patience_left()):
            raise NotReady
    under_way.pop(key, None)


@contextmanager
def holding(lock: threading.Lock) -> Iterator[None]:
    """For a lock that pages share with long work."""
    if not lock.acquire(blocking=False):
        with stepping_aside():
            if not lock.acquire(timeout=_patience_left() if may_put_off() else -1):
                raise NotReady
    try:
        yield
    finally:
        lock.release()


def _patience_left() -> float:
    until: float = g.setdefault("patient_until", time.monotonic() + PATIENCE_SECONDS)
    return max(until - time.monotonic(), 0)
