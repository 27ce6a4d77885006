"""Totals and names that many rows or panels of a page need, read once for the whole page."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

from coroner.access.actor import Actor
from coroner.ledger.transactions import writing

P = ParamSpec("P")
T = TypeVar("T")
_answers: ContextVar[dict[object, Any] | None] = ContextVar("lookups", default=None)


@contextmanager
def one_reading() -> Iterator[None]:
    """Inside it, each `lookup` is worked out once."""
    token = _answers.set({} if _answers.get() is None else _answers.get())
    try:
        yield
    finally:
        _answers.reset(token)


def lookup(read: Callable[Concatenate[Actor, P], T]) -> Callable[Concatenate[Actor, P], T]:
    """For a function that every row or panel calls. They share its answer. A command always gets a fresh one."""

    @wraps(read)
    def remembering(actor: Actor, /, *args: P.args, **kwargs: P.kwargs) -> T:
        answers, key = _answers.get(), (read, args, *kwargs.items())
        if answers is None or writing():
            return read(actor, *args, **kwargs)
        if key not in answers:
            answers[key] = read(actor, *args, **kwargs)
        return cast(T, answers[key])

    return remembering
