"""Resource requests (ICS 213RR). Every position may raise one, and other sections do so through `raise_request`."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

import sqlalchemy as sa
from rapidfuzz import fuzz

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.database import db
from coroner.errors import Forbidden, Refused
from coroner.intake.values import fold
from coroner.ledger.actions import Action
from coroner.ledger.queries import fetch, find_all, next_serial
from coroner.ledger.transactions import command
from coroner.ledger.writing import expect_version, save
from coroner.logistics.supply.models import (
    OPEN_ORDERS,
    OPEN_REQUESTS,
    Movement,
    MovementKind,
    Order,
    Priority,
    Receipt,
    ReceiptState,
    ResourceKind,
    ResourceRequest,
    StockItem,
)
from coroner.logistics.supply.models import RequestState as State
from coroner.registers.lookups import lookup
from coroner.registers.states import advance, expect_state

RAISED = Action("supply_request.raised", "Requested a resource")
CHANGED = Action("supply_request.changed", "Changed a resource request")
APPROVED = Action("supply_request.approved", "Approved a resource request")
DECLINED = Action("supply_request.declined", "Declined a resource request")
CLOSED = Action("supply_request.closed", "Closed a resource request")
MOVED_ON = Action("supply_request.moved_on", "Brought a resource request's status up to date")

SEES_ALL = (Permission.LOGISTICS_VIEW, Permission.SUPPLY_APPROVE)
IN_HAND = (State.APPROVED, State.ORDERED, State.ARRIVED)
_ALIKE = 85


@command(Permission.SUPPLY_REQUEST)
def raise_request(
    actor: Actor,
    /,
    *,
    description: str = "",
    quantity: int,
    kind: ResourceKind | None = None,
    priority: Priority = Priority.ROUTINE,
    needed_by: datetime | None = None,
    place_id: str | None = None,
    purpose: str = "",
    **details: Any,
) -> ResourceRequest:
    """Ask for so many of a catalogue item (`item_id`) or of anything described, to be delivered to a place.

    Its `number` is for people, and its page is the endpoint `supply_requests.detail` with `record_id`.
    """
    request = ResourceRequest(
        serial=next_serial(actor, ResourceRequest, ResourceRequest.serial),
        requester_id=actor.account_id,
        requester_position=", ".join(position.label for position in actor.positions),
        description=description,
        quantity=quantity,
        kind=kind or ResourceKind.SUPPLIES,
        priority=priority,
        needed_by=needed_by,
        place_id=place_id,
        purpose=purpose,
        **details,
    )
    _complete(actor, request)
    return save(actor, request, RAISED)


def _complete(actor: Actor, request: ResourceRequest) -> None:
    if request.quantity < 1:
        raise Refused("Ask for at least one.", field="quantity")
    if request.item_id:
        item = fetch(actor, StockItem, request.item_id)
        request.update(description=request.description or item.name, unit=item.unit)
        request.kind = ResourceKind.EQUIPMENT if item.is_accountable else ResourceKind.SUPPLIES
    elif not request.description:
        raise Refused("Choose an item from the catalog, or describe what you need.", field="description")
    elif request.is_for_stock:
        raise Refused("Only catalog items are kept in stock. Choose one, or untick this.", field="is_for_stock")


def is_own(actor: Actor, request: ResourceRequest) -> bool:
    return request.requester_id == actor.account_id or actor.can(Permission.SUPPLY_MANAGE)


def visible_requests(actor: Actor) -> list[ResourceRequest]:
    own = () if actor.can(*SEES_ALL) else (ResourceRequest.requester_id == actor.account_id,)
    return find_all(actor, ResourceRequest, *own)[::-1]


@command(Permission.SUPPLY_REQUEST)
def change_request(actor: Actor, /, request: ResourceRequest, *, version: int | None, reason: str, **data: Any) -> None:
    """Only before the decision, so that what is ordered is what was approved."""
    expect_version(request, version)
    expect_state(request, State.REQUESTED)
    _require_own(actor, request)
    if request.item_id and data.get("description") == fetch(actor, StockItem, request.item_id).name:
        data["description"] = "" if data.get("item_id") else data["description"]
    request.update(**data | {"kind": data.get("kind") or request.kind})
    _complete(actor, request)
    save(actor, request, CHANGED, reason=reason)


def _require_own(actor: Actor, request: ResourceRequest) -> None:
    if not is_own(actor, request):
        raise Forbidden("That request is someone else's. Ask them, or the Supply Unit.")


def may_decide(actor: Actor, request: ResourceRequest) -> bool:
    """Spending takes a second person, except for the commander, from whom the authority to order comes."""
    return request.requester_id != actor.account_id or actor.can(Permission.INCIDENT_MANAGE)


@command(Permission.SUPPLY_APPROVE)
def approve(actor: Actor, request: ResourceRequest, *, reason: str = "") -> None:
    if not may_decide(actor, request):
        raise Refused("You raised this request, so the commander or another section's OIC must approve it.")
    if not reason and (alike := [one for one in likely_duplicates(actor, request) if one.state in IN_HAND]):
        raise Refused(f"{alike[0].number} looks the same and is approved. Say why both are needed.", field="reason")
    _decide(actor, request, State.APPROVED, APPROVED, reason)


@command(Permission.SUPPLY_APPROVE)
def decline(actor: Actor, request: ResourceRequest, *, reason: str) -> None:
    _decide(actor, request, State.DECLINED, DECLINED, reason)


def _decide(actor: Actor, request: ResourceRequest, to: State, action: Action, reason: str) -> None:
    decided = {"decider_id": actor.account_id, "decided_at": clock.now(), "decision": reason}
    advance(actor, request, (State.REQUESTED,), to, action, reason, **decided)


@command(Permission.SUPPLY_REQUEST)
def close_request(actor: Actor, request: ResourceRequest, *, reason: str) -> None:
    """The rest of it is no longer needed."""
    _require_own(actor, request)
    if orders := find_all(actor, Order, Order.request_id == request.id, Order.state.in_(OPEN_ORDERS)):
        raise Refused(f"{orders[0].number} is still on its way. Ask the Supply Unit to close that order first.")
    advance(actor, request, OPEN_REQUESTS, State.CLOSED, CLOSED, reason)


@lookup
def open_requests(actor: Actor) -> list[ResourceRequest]:
    return find_all(actor, ResourceRequest, ResourceRequest.state.in_(OPEN_REQUESTS))


def likely_duplicates(actor: Actor, request: ResourceRequest) -> list[ResourceRequest]:
    """Other open requests for the same item, or in nearly the same words, unless they are for different places."""
    if request.state not in OPEN_REQUESTS:
        return []
    words, own = _folded_descriptions(actor), fold(request.description)

    def is_same_thing(other: ResourceRequest) -> bool:
        if request.item_id and other.item_id:
            return request.item_id == other.item_id
        return fuzz.token_set_ratio(own, words[other.id]) >= _ALIKE and not _hours_apart(request, other)

    others = (other for other in open_requests(actor) if other.id != request.id)
    return [other for other in others if is_same_thing(other) and _same_destination(request, other)]


@lookup
def _folded_descriptions(actor: Actor) -> dict[str, str]:
    return {request.id: fold(request.description) for request in open_requests(actor)}


def _same_destination(one: ResourceRequest, other: ResourceRequest) -> bool:
    return one.is_for_stock == other.is_for_stock and len({one.place_id, other.place_id} - {None}) < 2


def _hours_apart(one: ResourceRequest, other: ResourceRequest) -> bool:
    """The next shift's meals are not this shift's."""
    return bool(one.needed_by and other.needed_by and abs(one.needed_by - other.needed_by) >= timedelta(hours=8))


@dataclass(frozen=True)
class Progress:
    coming: int
    received: int
    issued: int
    to_order: int
    to_issue: int


@lookup
def received_by_order(actor: Actor) -> Counter[str]:
    sums = sa.select(Receipt.order_id, sa.func.sum(Receipt.quantity)).group_by(Receipt.order_id)
    sums = sums.where(Receipt.incident_id == actor.incident.id, Receipt.state == ReceiptState.STANDING)
    return Counter({order_id: int(number) for order_id, number in db.session.execute(sums)})


@lookup
def _tallies(actor: Actor) -> tuple[Counter[str], Counter[str], Counter[str]]:
    by_order, coming, received = received_by_order(actor), Counter[str](), Counter[str]()
    for order in find_all(actor, Order):
        received[order.request_id] += by_order[order.id]
        coming[order.request_id] += order.quantity - by_order[order.id] if order.state in OPEN_ORDERS else 0
    sums = sa.select(Movement.request_id, sa.func.sum(Movement.change)).group_by(Movement.request_id)
    sums = sums.where(Movement.incident_id == actor.incident.id, Movement.kind == MovementKind.ISSUED)
    return coming, received, Counter({str(key): -int(number) for key, number in db.session.execute(sums)})


def is_issued(request: ResourceRequest) -> bool:
    """Whether it is filled from the shelf. Anything else is filled when it is received."""
    return request.item_id is not None and not request.is_for_stock


def progress(actor: Actor, request: ResourceRequest) -> Progress:
    coming, received, issued = (tally[request.id] for tally in _tallies(actor))
    to_order = max(0, request.quantity - coming - received - request.from_shelf)
    return Progress(coming, received, issued, to_order, request.quantity - issued if is_issued(request) else 0)


def update_state(actor: Actor, request: ResourceRequest) -> None:
    """A step for whatever orders, receives or issues against an approved request."""
    if request.state not in (*IN_HAND, State.FILLED):
        return
    now = progress(actor, request)
    from_shelf = max(request.from_shelf, now.issued - now.received)
    if (now.issued if is_issued(request) else now.received) >= request.quantity:
        state = State.FILLED
    elif is_issued(request) and now.received + from_shelf > now.issued:
        state = State.ARRIVED
    else:
        state = State.APPROVED if now.coming + now.received + from_shelf < request.quantity else State.ORDERED
    if (state, from_shelf) != (request.state, request.from_shelf):
        request.update(state=state, from_shelf=from_shelf)
        save(actor, request, MOVED_ON)
