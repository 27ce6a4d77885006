"""Records of which an incident has at most one, such as its briefing or a section's assumptions."""

from typing import Any, TypeVar

from coroner.access.actor import Actor
from coroner.ledger.actions import Action
from coroner.ledger.queries import find_newest
from coroner.ledger.records import Record
from coroner.ledger.writing import expect_version, save

R = TypeVar("R", bound=Record)


def single(actor: Actor, model: type[R]) -> R:
    """Unsaved and with its defaults, until someone writes it."""
    return find_newest(actor, model) or model()


def revise_single(actor: Actor, model: type[R], action: Action, /, *, version: int | None = None, **values: Any) -> R:
    """A step for the command that checks who may."""
    if record := find_newest(actor, model):
        expect_version(record, version)
    record = record or model()
    record.update(**values)
    return save(actor, record, action)
