"""Sharing one process between people who wait for a page and work that runs in the background."""

import threading
from collections import deque


class FairLock:
    """Given in the order it was asked for. A plain lock lets an import take it again ahead of those who wait."""

    def __init__(self) -> None:
        self._queue: deque[threading.Event] = deque()
        self._guard = threading.Lock()

    def acquire(self, timeout: float) -> bool:
        mine = threading.Event()
        with self._guard:
            self._queue.append(mine)
            if len(self._queue) == 1:
                return True
        is_mine = False
        try:
            is_mine = mine.wait(timeout)
        finally:
            if not is_mine:
                self._leave(mine)
        return is_mine

    def release(self) -> None:
        self._leave(self._queue[0])

    def _leave(self, ticket: threading.Event) -> None:
        with self._guard:
            self._queue.remove(ticket)
            if self._queue:
                self._queue[0].set()
