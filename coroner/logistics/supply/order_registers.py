"""The pages of requests, orders and receipts."""

from typing import Any

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.finance.money import money_column
from coroner.forms.common import ReasonSchema
from coroner.forms.schema import FormSchema
from coroner.ledger.queries import find_all
from coroner.logistics.supply import orders, requests, schemas, stock
from coroner.logistics.supply.models import (
    OPEN_ORDERS,
    OPEN_REQUESTS,
    Movement,
    Order,
    OrderState,
    Priority,
    Receipt,
    ReceiptState,
    RequestState,
    ResourceKind,
    ResourceRequest,
)
from coroner.logistics.supply.unit import SUPPLY
from coroner.registers.links import staff_name
from coroner.registers.register import Button, Column, Notice, Register, Step
from coroner.registers.states import in_state, state_column
from coroner.registers.summaries import lines_of

_MANAGE, _APPROVE = Permission.SUPPLY_MANAGE, Permission.SUPPLY_APPROVE
_REQUEST_STATE = state_column(requested="warning", approved="info", ordered="info", arrived="good", filled="good")


def _request_notices(actor: Actor, request: ResourceRequest) -> list[Notice]:
    """Someone who sees only their own requests is still told the number of the one that looks the same."""
    notices = [
        Notice(f"This may be a duplicate of {one.number}, which is for {one.quantity:,} ({one.state.label.lower()}).")
        for one in requests.likely_duplicates(actor, request)[:3]
    ]
    if request.state is RequestState.REQUESTED and request.requester_id == actor.account_id:
        notices.append(Notice("It goes to the Logistics OIC, the Operations OIC or the commander to approve.", "info"))
    return notices


def _issue_schema(request: ResourceRequest) -> type[FormSchema]:
    return schemas.IssueEquipmentSchema if request.kind is ResourceKind.EQUIPMENT else schemas.IssueSchema


def _can_issue(actor: Actor, request: ResourceRequest) -> int:
    return min(requests.progress(actor, request).to_issue, stock.on_hand(actor)[str(request.item_id)])


def _progress(label: str, part: str) -> Column:
    return Column(label, lambda actor, one: getattr(requests.progress(actor, one), part) or None)


def _order(actor: Actor, request: ResourceRequest, **terms: Any) -> Order:
    return orders.place_order(actor, request_id=request.id, **terms)


REQUESTS: Register = SUPPLY.register(
    "supply_requests",
    title="Resource requests",
    intro="Ask here for supplies, equipment, people or space. Each request prints as an ICS 213RR.",
    in_menu=True,
    order=5,
    model=ResourceRequest,
    schema=schemas.RequestSchema,
    view=requests.SEES_ALL,
    edit=Permission.SUPPLY_REQUEST,
    columns=(
        Column("Request", lambda _, one: one.name),
        "quantity",
        "priority",
        "needed_by",
        Column("Asked by", lambda actor, one: staff_name(actor, one.requester_id)),
        Column(
            "Flag",
            lambda actor, one: "Duplicate?" if requests.likely_duplicates(actor, one) else None,
            lambda _actor, _one: "warning",
        ),
        _REQUEST_STATE,
    ),
    details=(
        Column("Unit", lambda _, one: one.unit),
        Column("Decided by", lambda actor, one: staff_name(actor, one.decider_id)),
        Column("Their note", lambda _, one: one.decision),
        _progress("On its way", "coming"),
        _progress("Received", "received"),
        _progress("Issued", "issued"),
    ),
    records=requests.visible_requests,
    create=requests.raise_request,
    change=requests.change_request,
    changeable=in_state(RequestState.REQUESTED),
    editable_by=requests.is_own,
    initial=lambda _: {"priority": Priority.ROUTINE},
    notices=_request_notices,
    related=lambda actor, one: {"Orders": lines_of(ORDERS, actor, find_all(actor, Order, Order.request_id == one.id))},
    record_buttons=(Button("Print 213RR", "supply.request_form"),),
    steps=(
        Step(
            "approve",
            "Approve",
            _APPROVE,
            requests.approve,
            schemas.DecisionSchema,
            in_state(RequestState.REQUESTED),
            open_to=requests.may_decide,
            done="Approved. The Supply Unit can now fill it.",
        ),
        Step("decline", "Decline", _APPROVE, requests.decline, ReasonSchema, in_state(RequestState.REQUESTED)),
        Step(
            "issue",
            "Issue from stock",
            _MANAGE,
            stock.issue,
            applies=lambda one: one.state in requests.IN_HAND and requests.is_issued(one),
            open_to=lambda actor, one: _can_issue(actor, one) > 0,
            initial=lambda actor, one: {"quantity": _can_issue(actor, one), "holder_id": one.requester_id},
            schema_for=_issue_schema,
            done="Issued, and taken off the stock.",
        ),
        Step(
            "order",
            "Place an order",
            _MANAGE,
            _order,
            schemas.OrderTermsSchema,
            in_state(*requests.IN_HAND),
            lambda actor, one: {"quantity": requests.progress(actor, one).to_order},
            open_to=lambda actor, one: requests.progress(actor, one).to_order > 0,
            done="The order is recorded.",
            then="supply_orders.detail",
        ),
        Step(
            "close",
            "No longer needed",
            Permission.SUPPLY_REQUEST,
            requests.close_request,
            ReasonSchema,
            in_state(*OPEN_REQUESTS),
            open_to=requests.is_own,
            done="The request is closed.",
        ),
    ),
)


def _order_tone(_: Actor, order: Order) -> str:
    tones = {OrderState.RECEIVED: "good", OrderState.CLOSED: "neutral"}
    return "danger" if orders.is_late(order) else tones.get(order.state, "info")


def _receive(actor: Actor, order: Order, **delivery: Any) -> None:
    orders.receive(actor, order_id=order.id, **delivery)


ORDERS: Register = SUPPLY.register(
    "supply_orders",
    intro="Each order fills all or part of an approved request, from a vendor or through mutual aid.",
    model=Order,
    schema=schemas.OrderSchema,
    columns=(
        Column("Order", lambda _, one: one.name),
        "agency",
        "quantity",
        Column("Received", lambda actor, one: requests.received_by_order(actor)[one.id]),
        "eta",
        Column("Status", lambda _, one: "Late" if orders.is_late(one) else one.state, _order_tone),
    ),
    details=(money_column("Total", lambda _, one: one.unit_price * one.quantity),),
    create=orders.place_order,
    changeable=lambda _: False,
    related=lambda actor, one: {
        "Receipts": lines_of(RECEIPTS, actor, find_all(actor, Receipt, Receipt.order_id == one.id), "order_id")
    },
    record_buttons=(Button("Print 308", "supply.order_form"),),
    steps=(
        Step(
            "receive",
            "Receive a delivery",
            _MANAGE,
            _receive,
            schemas.DeliverySchema,
            in_state(*OPEN_ORDERS),
            done="The delivery is recorded.",
        ),
        Step("expect", "Change the ETA", _MANAGE, orders.set_eta, schemas.EtaSchema, in_state(*OPEN_ORDERS)),
        Step("reprice", "Correct the price", _MANAGE, orders.reprice, schemas.PriceSchema),
        Step("close", "Close short", _MANAGE, orders.close_order, ReasonSchema, in_state(*OPEN_ORDERS)),
    ),
    builds_on=(Order.request_id,),
)

RECEIPTS: Register = SUPPLY.register(
    "supply_receipts",
    intro="What arrived on each order. Stock, costs and the check of invoices all rest on these.",
    model=Receipt,
    schema=schemas.ReceiptSchema,
    columns=("at", "order_id", "quantity", "note", state_column(standing="good")),
    create=orders.receive,
    changeable=lambda _: False,
    steps=(Step("void", "Void", _MANAGE, orders.void_receipt, ReasonSchema, in_state(ReceiptState.STANDING)),),
    builds_on=(Receipt.order_id, Movement.item_id),
)
