"""Keeping a server's memory small, and its pauses to collect garbage short."""

import ctypes
import gc
import platform
import threading
import time

from coroner.fairness import give_way

_M_ARENA_MAX = -8
_THRESHOLDS = (4000, 2, 1)
_LONG_COLLECTION_SECONDS = 0.012
_THOROUGH_EVERY_SECONDS = 3600


def manage_memory() -> None:
    """A collection stops every thread, and walking a large incident takes seconds. So what lasts is set aside."""
    if platform.libc_ver()[0] == "glibc":  # it gives each thread a heap, and what one frees is lost to the others
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
    gc.set_threshold(*_THRESHOLDS)
    _set_all_aside()
    if _set_survivors_aside not in gc.callbacks:
        gc.callbacks.append(_set_survivors_aside)
        threading.Thread(target=_collect_now_and_then, daemon=True).start()


def collect_thoroughly() -> None:
    """What was set aside is freed with its last reference as usual, but cycles in it are found only here."""
    gc.unfreeze()
    gc.collect()
    _set_all_aside()


def _collect_now_and_then() -> None:
    while True:
        time.sleep(_THOROUGH_EVERY_SECONDS)
        give_way()
        collect_thoroughly()


def _set_all_aside() -> None:
    gc.freeze()
    gc.collect()  # Python times its next full collection by how much the last one left


class _SettingAside:
    """It goes by a collection's time. Counting with `gc.get_objects` breaks a tuple that another thread is building."""

    began = 0.0

    def __call__(self, phase: str, collection: dict[str, int]) -> None:
        if phase == "start":
            self.began = time.thread_time()
        elif collection["generation"] == 2 and time.thread_time() - self.began >= _LONG_COLLECTION_SECONDS:
            gc.freeze()


_set_survivors_aside = _SettingAside()
