"""The write transaction. There is one writer at a time, so a rule checked inside it still holds at the commit."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import wraps
from typing import Concatenate, ParamSpec, TypeVar, cast

import sqlalchemy as sa
from sqlalchemy.orm import Session

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.database import WRITER_WAIT_SECONDS, db, end_transaction
from coroner.errors import AlreadySaved, Busy
from coroner.installation import installation
from coroner.ledger.chain import GENESIS
from coroner.ledger.models import Entry
from coroner.ledger.records import Row
from coroner.meanwhile import wait_from_now_on

P = ParamSpec("P")
T = TypeVar("T")
_NEWEST = sa.select(Entry.seq, Entry.hash).order_by(Entry.seq.desc()).limit(1)
_OF_REQUEST = sa.select(Entry.seq).where(Entry.request_key == sa.bindparam("key")).limit(1)


@dataclass
class Writing:
    head_seq: int
    head_hash: str
    position: str | None = None
    half_done: bool = False
    open_incidents: set[str] = field(default_factory=set)


def writing() -> Writing | None:
    return cast(Writing | None, db.session.info.get("writing"))


def head() -> tuple[int, str]:
    """The newest entry's sequence number and hash."""
    newest = db.session.connection().execute(_NEWEST).first()
    return (newest.seq, newest.hash) if newest else (0, GENESIS)


@contextmanager
def transaction(actor: Actor | None = None) -> Iterator[Writing]:
    """Commit everything inside, or nothing. Inside another transaction it joins that one.

    Records loaded earlier are read afresh once the lock is held.
    """
    if joined := writing():
        seq_before = joined.head_seq
        try:
            yield joined
        except BaseException:
            # A caller may catch a refusal and go on, but never commit half of the step that was refused.
            joined.half_done |= joined.head_seq != seq_before or bool(_unsaved(db.session()))
            raise
        return

    _refuse_unsaved(db.session())
    db.session.rollback()
    writer = installation().writer
    if not writer.acquire(timeout=WRITER_WAIT_SECONDS):
        raise Busy
    try:
        db.session.connection(execution_options={"writing": True})
        db.session.info["writing"] = state = Writing(*head())
        if actor:
            _refuse_repeat(actor)
        yield state
        if state.half_done:
            raise RuntimeError("A step failed after it had changed records, and its caller went on.")
        _refuse_unsaved(db.session())
        db.session.commit()
        wait_from_now_on()
    except BaseException:
        end_transaction()
        raise
    finally:
        db.session.info.pop("writing", None)
        writer.release()


def command(
    *any_of: Permission,
) -> Callable[[Callable[Concatenate[Actor, P], T]], Callable[Concatenate[Actor, P], T]]:
    """Mark a service that changes records: it needs one of these permissions, and runs in a transaction."""

    def decorate(service: Callable[Concatenate[Actor, P], T]) -> Callable[Concatenate[Actor, P], T]:
        @wraps(service)
        def guarded(actor: Actor, /, *args: P.args, **kwargs: P.kwargs) -> T:
            position = actor.require(*any_of)
            with transaction(actor) as state:
                outer, state.position = state.position, position
                try:
                    return service(actor, *args, **kwargs)
                finally:
                    state.position = outer

        return guarded

    return decorate


def _refuse_repeat(actor: Actor) -> None:
    # One request may open several transactions; only its first can be a repeat.
    if not actor.request_key or db.session.info.get("request_key") == actor.request_key:
        return
    if db.session.connection().scalar(_OF_REQUEST, {"key": actor.request_key}):
        raise AlreadySaved("That was already saved. It has not been saved twice.")
    db.session.info["request_key"] = actor.request_key


def _unsaved(session: Session) -> list[Row]:
    changed = [
        row
        for row in session.dirty
        if isinstance(row, Row) and (row.opened().edited or session.is_modified(row, False))
    ]
    return changed + [row for row in (*session.new, *session.deleted) if isinstance(row, Row)]


def _refuse_unsaved(session: Session) -> None:
    if unsaved := _unsaved(session):
        session.rollback()
        raise RuntimeError(f"A {type(unsaved[0]).__name__} was changed without `save`, or outside a transaction.")


@sa.event.listens_for(Session, "before_flush")
def _refuse_flush_without_entry(session: Session, *_: object) -> None:
    if unsaved := _unsaved(session):
        raise RuntimeError(f"A {type(unsaved[0]).__name__} can be written by `save` alone, and never deleted.")
