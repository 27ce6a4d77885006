"""Passing items out of the coroner's care, which takes a single-use clearance for each.

Whoever issues a clearance answers for the conditions. Issue it in the transaction that checked them, and use it there.
"""

from collections.abc import Sequence
from datetime import timedelta
from typing import Unpack

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.ledger.actions import Action
from coroner.ledger.queries import find_all
from coroner.ledger.records import check_seals
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from evidence.custody.holds import refuse_if_held
from evidence.custody.models import Clearance, ClearanceKind, CustodyEvent, LaboratoryLoan, Move
from evidence.custody.moves import Details, Holder, contents_of, record_move
from evidence.custody.service import history_of, refuse_if_gone, refuse_unless_holding, refuse_unsigned
from evidence.effects.models import Effect, EffectState
from evidence.items.models import Item, ItemKind, ItemState, Outsider
from evidence.items.service import HANDLERS, require_handling

ISSUED = Action("clearance.issued", "Cleared an item to leave")
USED = Action("clearance.used", "Used a clearance")
LOAN_ENDED = Action("loan.ended", "Closed a laboratory loan")
EFFECT_BACK = Action("effect.taken_back", "Took back an effect that had been given out")
_GIVEN_OUT = (EffectState.RETURNED, EffectState.DISPOSED)
LIFETIME = timedelta(minutes=30)

_ISSUERS = {
    ClearanceKind.RELEASE: Permission.RELEASE_MANAGE,
    ClearanceKind.LABORATORY: Permission.LABORATORY_SHIP,
    ClearanceKind.EFFECTS: Permission.EFFECTS_RETURN,
}


@command(*_ISSUERS.values())
def issue_clearance(actor: Actor, /, item: Item, kind: ClearanceKind, *, recipient: Outsider) -> Clearance:
    actor.require(_ISSUERS[kind])
    refuse_if_gone(actor, item)
    if kind is ClearanceKind.EFFECTS and item.kind is not ItemKind.EFFECT:
        raise Refused(f"{item.number} is not a personal effect.")
    return save(actor, Clearance(item_id=item.id, kind=kind, recipient=recipient), ISSUED)


@command(*_ISSUERS.values())
def pass_out(
    actor: Actor, /, item: Item, clearances: Sequence[Clearance], *, recipient: Outsider, **details: Unpack[Details]
) -> CustodyEvent:
    """Against `signature`. The actor must hold the item, or it must be in storage (see `service.receive`).

    A container needs a clearance for everything in it. A hold stops all but a laboratory loan.
    """
    if item.state is not ItemState.STORED:
        refuse_unless_holding(actor, item)
    everything = [item, *contents_of(actor, item)]
    by_item = {clearance.item_id: clearance for clearance in clearances}
    needed = [one for one in everything if one.kind is not ItemKind.CONTAINER] or [item]
    using = [_usable(one, by_item.get(one.id), recipient) for one in needed]
    kinds = {clearance.kind for clearance in using}
    on_loan = ClearanceKind.LABORATORY in kinds
    if on_loan and len(kinds) > 1:
        raise Refused("A laboratory loan and a release cannot share a container. Unpack it first.")
    for kind in kinds:
        actor.require(_ISSUERS[kind])
    if not on_loan:
        refuse_if_held(actor, everything)
    refuse_unsigned(recipient, details)
    move, state = (Move.SENT_TO_LABORATORY, ItemState.AT_LABORATORY) if on_loan else (Move.PASSED_OUT, ItemState.OUT)
    event = record_move(actor, item, move, Holder(state, outsider=recipient), **details)
    for clearance in using:
        clearance.used_at = clock.now()
        save(actor, clearance, USED)
    return event


@command(*HANDLERS)
def take_back(actor: Actor, /, item: Item, **details: Unpack[Details]) -> CustodyEvent:
    """From a laboratory, or from anyone else outside, as when remains are recalled."""
    require_handling(actor, item)
    if item.in_care:
        raise Refused(f"{item.number} is already in the coroner's care.")
    if item.state is ItemState.OUT and item.kind in (ItemKind.REMAINS, ItemKind.EFFECT):
        actor.require(Permission.RELEASE_MANAGE, Permission.CUSTODY_SUPERVISE)
    if (last := history_of(actor, item)[-1]).move in (Move.USED_UP, Move.EMPTIED):
        raise Refused(f"Nothing is left of {item.number}: {last.move.label.lower()}. Give what came a fresh tag.")
    event = record_move(actor, item, Move.TAKEN_BACK, Holder.person(actor.id), **details)
    for effect in find_all(actor, Effect, Effect.item_id == item.id, Effect.state.in_(_GIVEN_OUT)):
        effect.state = EffectState.RECORDED
        save(actor, effect, EFFECT_BACK)
    end_loans(actor, [item, *contents_of(actor, item)])
    return event


def end_loans(actor: Actor, items: Sequence[Item]) -> None:
    on_loan = (LaboratoryLoan.item_id.in_([item.id for item in items]), LaboratoryLoan.ended_at.is_(None))
    for loan in find_all(actor, LaboratoryLoan, *on_loan):
        loan.ended_at = clock.now()
        save(actor, loan, LOAN_ENDED)


def _usable(item: Item, clearance: Clearance | None, recipient: Outsider) -> Clearance:
    if clearance is None:
        raise Refused(f"{item.number} has no clearance to leave the coroner's care.")
    check_seals(clearance)
    if clearance.used_at:
        raise Refused(f"The clearance for {item.number} has been used. Each works once.")
    if clock.now() - clearance.created_at > LIFETIME:
        raise Refused(f"The clearance for {item.number} is over 30 minutes old. Check the conditions again.")
    if clearance.recipient != recipient:
        raise Refused(f"{item.number} was cleared to go to someone else.")
    return clearance
