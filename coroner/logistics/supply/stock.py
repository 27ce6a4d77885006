"""Stock and accountable equipment. What is on hand is the sum of the movements, and is never below zero."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

import sqlalchemy as sa

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.database import db
from coroner.errors import Refused
from coroner.intake.values import fold
from coroner.ledger.actions import Action
from coroner.ledger.queries import fetch, find_all
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from coroner.logistics.supply import requests
from coroner.logistics.supply.models import Loan, LoanState, Movement, MovementKind, ResourceRequest, StockItem
from coroner.registers.links import is_on_staff
from coroner.registers.lookups import lookup
from coroner.registers.states import advance, refuse_same

MOVED = Action("stock.moved", "Moved stock")
LENT = Action("equipment_loan.lent", "Issued accountable equipment")
TAKEN_BACK = Action("equipment_loan.returned", "Took equipment back")
WRITTEN_OFF = Action("equipment_loan.written_off", "Wrote equipment off")

BY_HAND = (MovementKind.ISSUED, MovementKind.RETURNED, MovementKind.BROUGHT, MovementKind.LOST)
_manages = command(Permission.SUPPLY_MANAGE)


def _sum(*where: sa.ColumnElement[bool]) -> int:
    return int(db.session.scalar(sa.select(sa.func.sum(Movement.change)).where(*where)) or 0)


@lookup
def on_hand(actor: Actor) -> Counter[str]:
    sums = sa.select(Movement.item_id, sa.func.sum(Movement.change)).where(Movement.incident_id == actor.incident.id)
    return Counter({item_id: int(number) for item_id, number in db.session.execute(sums.group_by(Movement.item_id))})


def check_item(actor: Actor, item: StockItem) -> None:
    refuse_same(actor, item)
    item.update(
        unit=item.unit or "each", pack=item.pack or 1, lead_days=2 if item.lead_days is None else item.lead_days
    )
    if item.is_accountable and (item.per_case or item.per_shift):
        raise Refused("Accountable equipment comes back, so it has no rate of use. Clear both.", field="is_accountable")


def move(actor: Actor, item: StockItem, kind: MovementKind, change: int, **details: Any) -> Movement:
    """A step for commands, and the only way that stock changes."""
    if (there := _sum(Movement.item_id == item.id)) + change < 0:
        message = (
            f"{item.name}: the stock is {there:,}, so {-change:,} cannot go out. If that is wrong, count the shelf."
        )
        raise Refused(message, field="quantity")
    return save(actor, Movement(item_id=item.id, kind=kind, change=change, **details), MOVED)


@_manages
def record_movement(actor: Actor, /, *, item_id: str, kind: MovementKind, quantity: int, **details: Any) -> Movement:
    item = fetch(actor, StockItem, item_id)
    if kind not in BY_HAND or quantity < 1:
        raise Refused("Record that on its order, its donation or its item's count.", field="kind")
    if kind in (MovementKind.ISSUED, MovementKind.RETURNED):
        if item.is_accountable:
            raise Refused("That is accountable. Issue and return it under Equipment on loan.", field="item_id")
        out = -_sum(Movement.item_id == item.id, Movement.kind.in_((MovementKind.ISSUED, MovementKind.RETURNED)))
        if kind is MovementKind.RETURNED and quantity > out:
            raise Refused(f"Only {out:,} were issued and not yet returned. Check the number.", field="quantity")
    goes_out = kind in (MovementKind.ISSUED, MovementKind.LOST)
    return move(actor, item, kind, -quantity if goes_out else quantity, **details)


@_manages
def count_shelf(actor: Actor, item: StockItem, *, quantity: int, note: str = "") -> None:
    there = _sum(Movement.item_id == item.id)
    if quantity < there and not note:
        raise Refused(f"The record says {there:,}. Say what became of the rest, if you know.", field="note")
    move(actor, item, MovementKind.COUNTED, quantity - there, note=note)


@_manages
def issue(
    actor: Actor,
    request: ResourceRequest,
    *,
    quantity: int,
    holder_id: str | None = None,
    marks: str = "",
    note: str = "",
) -> None:
    """Accountable equipment needs a holder, and one of `marks` for each piece, a line each."""
    if request.state not in requests.IN_HAND or not requests.is_issued(request):
        raise Refused("Only an approved request for a catalog item is issued from stock.")
    if not 0 < quantity <= (owed := requests.progress(actor, request).to_issue):
        raise Refused(f"{owed:,} are still owed on this request. Issue at most that many.", field="quantity")
    item = fetch(actor, StockItem, str(request.item_id))
    if item.is_accountable:
        pieces = [mark for mark in marks.splitlines() if mark]
        if len(pieces) != quantity:
            raise Refused(f"Give {quantity:,} serial numbers or tags, one to a line.", field="marks")
        for mark in pieces:
            lend(actor, item_id=item.id, holder_id=holder_id or "", mark=mark, request_id=request.id)
    else:
        move(actor, item, MovementKind.ISSUED, -quantity, request_id=request.id, place_id=request.place_id, note=note)
    requests.update_state(actor, request)


@_manages
def lend(actor: Actor, /, *, item_id: str, holder_id: str, mark: str, request_id: str | None = None) -> Loan:
    item = fetch(actor, StockItem, item_id)
    if not item.is_accountable:
        raise Refused(f"{item.name} is used up, not lent. Issue it as a stock movement.", field="item_id")
    if not is_on_staff(actor, holder_id):
        raise Refused("Choose someone who holds a position in this incident.", field="holder_id")
    out = find_all(actor, Loan, Loan.item_id == item.id, Loan.state == LoanState.OUT)
    if any(fold(loan.mark) == fold(mark) for loan in out):
        raise Refused(f"{mark} is already out. Record its return first.", field="mark")
    move(actor, item, MovementKind.ISSUED, -1, request_id=request_id, note=mark)
    return save(actor, Loan(item_id=item.id, holder_id=holder_id, mark=mark, request_id=request_id), LENT)


@_manages
def take_back(actor: Actor, loan: Loan) -> None:
    advance(actor, loan, (LoanState.OUT,), LoanState.RETURNED, TAKEN_BACK, ended_at=clock.now())
    move(actor, fetch(actor, StockItem, loan.item_id), MovementKind.RETURNED, 1, note=loan.mark)


@_manages
def write_off(actor: Actor, loan: Loan, *, reason: str) -> None:
    advance(actor, loan, (LoanState.OUT,), LoanState.WRITTEN_OFF, WRITTEN_OFF, reason, ended_at=clock.now())


def equipment_held(actor: Actor, account_id: str) -> Iterator[str]:
    for loan in find_all(actor, Loan, Loan.holder_id == account_id, Loan.state == LoanState.OUT):
        yield f"{fetch(actor, StockItem, loan.item_id).name} {loan.mark} has not been returned to the Supply Unit."
