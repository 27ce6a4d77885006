"""A hold stops its subject from leaving the coroner's care until someone lifts it."""

from collections.abc import Sequence

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Forbidden, Refused
from coroner.ledger.actions import Action
from coroner.ledger.queries import find_all
from coroner.ledger.records import check_seals
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from evidence.custody.models import Hold, HoldKind
from evidence.items.models import Item

PLACED = Action("hold.placed", "Placed a hold")
LIFTED = Action("hold.lifted", "Lifted a hold")


def active_holds(actor: Actor, *subject_ids: str) -> list[Hold]:
    holds = find_all(actor, Hold, Hold.subject_id.in_(subject_ids))
    check_seals(*holds)
    return [hold for hold in holds if hold.lifted_at is None]


@command(Permission.HOLDS_PLACE)
def place_hold(actor: Actor, /, subject_id: str, *, kind: HoldKind, reason: str, asked_by: str = "") -> Hold:
    """On an item, whose reason everyone who sees items can read, or on any other record, such as a missing person."""
    return new_hold(actor, subject_id, kind=kind, reason=reason, asked_by=asked_by)


@command(Permission.HOLDS_PLACE, Permission.HOLDS_LIFT)
def lift_hold(actor: Actor, /, hold: Hold, *, reason: str) -> None:
    if not may_lift(actor, hold):
        raise Forbidden("Only the person who placed a hold, or a branch OIC, can lift it.")
    end_hold(actor, hold, reason=reason)


def may_lift(actor: Actor, hold: Hold) -> bool:
    own = hold.placed_by_id == actor.account_id and actor.can(Permission.HOLDS_PLACE)
    return own or actor.can(Permission.HOLDS_LIFT)


def new_hold(actor: Actor, subject_id: str, *, kind: HoldKind, reason: str, asked_by: str = "") -> Hold:
    """A step for commands that place a hold as part of something else. `end_hold` is its opposite."""
    if not reason.strip():
        raise Refused("Give the reason for the hold.", field="reason")
    hold = Hold(subject_id=subject_id, kind=kind, placed_by_id=actor.account_id, reason=reason, asked_by=asked_by)
    return save(actor, hold, PLACED)


def end_hold(actor: Actor, hold: Hold, *, reason: str) -> None:
    if hold.lifted_at:
        raise Refused("That hold has already been lifted.")
    if not reason.strip():
        raise Refused("Give the reason for lifting the hold.", field="reason")
    hold.update(lifted_at=clock.now(), lifted_by_id=actor.account_id, lifted_because=reason)
    save(actor, hold, LIFTED, reason=reason)


def refuse_if_held(actor: Actor, items: Sequence[Item]) -> None:
    numbers = {item.id: item.number for item in items}
    if holds := active_holds(actor, *numbers):
        named = "; ".join(f"{numbers[hold.subject_id]} ({hold.kind.label.lower()})" for hold in holds)
        raise Refused(f"There is a hold on {named}. It must be lifted before the item can leave.")
