"""Running each feature's recurring work, in a thread of its own."""

import threading
import time
from pathlib import Path

from flask import Flask

from coroner.branch import Recurring, whole_product
from coroner.installation import installation
from coroner.turns import turn_if_free
from coroner.web.faults import log_fault

_LONGEST_PAUSE_AFTER_FAULT = 30
_LONGEST_REST = 45
_HEARTBEAT = 2


def is_being_served() -> bool:
    """Whether a server on any computer has this data folder open. It waits a few seconds to find out."""
    path = _heartbeat()
    if not path.exists():
        return False
    before = path.stat().st_mtime_ns
    time.sleep(2.5 * _HEARTBEAT)
    return path.stat().st_mtime_ns != before


def seems_served() -> bool:
    """At a glance, and only as true as the clocks are."""
    return (path := _heartbeat()).exists() and time.time() - path.stat().st_mtime < 5 * _HEARTBEAT


def _heartbeat() -> Path:
    return installation().folder.path / "serving"


class Background:
    def __init__(self, app: Flask) -> None:
        self.app = app
        self.stopping = threading.Event()
        jobs = (*whole_product().recurring, Recurring(_HEARTBEAT, lambda: _heartbeat().touch()))
        self.threads = [threading.Thread(target=self._repeat, args=(job,), daemon=True) for job in jobs]
        for thread in self.threads:
            thread.start()

    def stop(self, wait_seconds: float = 5) -> None:
        self.stopping.set()
        for thread in self.threads:
            thread.join(wait_seconds)

    def _repeat(self, job: Recurring) -> None:
        pause = min(job.every_seconds, 1)
        while not self.stopping.wait(pause):
            try:
                began = time.thread_time()
                with self.app.app_context():
                    _run(job)
                pause = max(job.every_seconds, min(job.rest * (time.thread_time() - began), _LONGEST_REST))
            except Exception as fault:  # a full disk or a lost database may pass, so the job is tried again
                log_fault(fault)
                pause = min(2 * pause, _LONGEST_PAUSE_AFTER_FAULT)


def _run(job: Recurring) -> None:
    if not job.on_one_server:
        job.run()
        return
    with turn_if_free(f"{job.run.__module__}.{job.run.__name__}") as is_mine:
        if is_mine:
            job.run()
