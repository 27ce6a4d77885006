"""Items lent to an outside laboratory, and when each is due back."""

from collections.abc import Sequence
from datetime import date

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.forms.capture import Strokes
from coroner.ledger.actions import Action
from coroner.ledger.queries import Condition, find_all
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from evidence.custody.clearance import end_loans, issue_clearance, pass_out
from evidence.custody.models import ClearanceKind, LaboratoryLoan, Move
from evidence.custody.moves import Holder, contents_of, outermost_of, record_move
from evidence.items.models import Item, ItemKind, ItemState, Outsider

LENT = Action("loan.started", "Lent an item to a laboratory")
EXTENDED = Action("loan.extended", "Changed when a loan is due")


def is_overdue(actor: Actor) -> Condition:
    return LaboratoryLoan.ended_at.is_(None) & (LaboratoryLoan.due_on < actor.incident.today())


def open_loans(actor: Actor) -> list[LaboratoryLoan]:
    """Those due soonest first."""
    return sorted(find_all(actor, LaboratoryLoan, LaboratoryLoan.ended_at.is_(None)), key=lambda loan: loan.due_on)


@command(Permission.LABORATORY_SHIP)
def send_to_laboratory(
    actor: Actor,
    /,
    items: Sequence[Item],
    *,
    laboratory: str,
    courier: str,
    signature: Strokes,
    due_on: date,
    tests: str = "",
    tracking_number: str = "",
) -> list[LaboratoryLoan]:
    """Each must be held by the actor or be in storage. They come back through `clearance.take_back`."""
    if due_on < actor.incident.today():
        raise Refused("The day it is due back has passed. Give today or later.", field="due_on")
    recipient, loans = Outsider(courier, laboratory), []
    for item in outermost_of(actor, items):
        lent = [one for one in (item, *contents_of(actor, item)) if one.kind is not ItemKind.CONTAINER] or [item]
        cleared = [issue_clearance(actor, one, ClearanceKind.LABORATORY, recipient=recipient) for one in lent]
        note = f"Tracking number {tracking_number}." if tracking_number else ""
        pass_out(actor, item, cleared, recipient=recipient, signature=signature, purpose=tests, note=note)
        for one in lent:
            loan = LaboratoryLoan(item_id=one.id, due_on=due_on, laboratory=laboratory, tests=tests)
            loan.tracking_number = tracking_number
            loans.append(save(actor, loan, LENT))
    return loans


@command(Permission.LABORATORY_SHIP)
def extend_loan(actor: Actor, /, loan: LaboratoryLoan, *, due_on: date, reason: str) -> None:
    if loan.ended_at:
        raise Refused("That loan has ended.")
    loan.due_on = due_on
    save(actor, loan, EXTENDED, reason=reason)


@command(Permission.LABORATORY_SHIP)
def record_used_up(actor: Actor, /, item: Item, *, reason: str) -> None:
    """The laboratory's tests left nothing to send back."""
    if item.state is not ItemState.AT_LABORATORY:
        raise Refused(f"{item.number} is not at a laboratory.")
    if item.kind not in (ItemKind.SPECIMEN, ItemKind.REFERENCE_SAMPLE, ItemKind.EVIDENCE):
        raise Refused("Only a specimen, a sample or evidence can be used up. Anything else must come back.")
    record_move(actor, item, Move.USED_UP, Holder(ItemState.OUT, outsider=item.outsider), note=reason)
    end_loans(actor, [item])
