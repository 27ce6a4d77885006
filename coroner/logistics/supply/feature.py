from collections.abc import Iterator

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import Branch
from coroner.ledger.queries import find_all
from coroner.logistics.supply import demo, forecast, requests, stock, views
from coroner.logistics.supply.models import (
    OPEN_ORDERS,
    Donation,
    OfferState,
    Order,
    Priority,
    RequestState,
    ResourceRequest,
    Volunteer,
)
from coroner.logistics.supply.order_registers import ORDERS, RECEIPTS, REQUESTS
from coroner.logistics.supply.stock_registers import DONATIONS, HOURS, LOANS, MOVEMENTS, STOCK, VOLUNTEERS
from coroner.providers import ALERTS, CHECK_OUT_BLOCKS, Alert
from coroner.registers.summaries import panel_of, search_of, unit_of

_SUPPLY = (Position.SUPPLY_UNIT, Position.ORDERING_MANAGER, Position.DISTRIBUTION_MANAGER)
_MANAGE = Permission.SUPPLY_MANAGE


def _requests(actor: Actor, *states: RequestState) -> list[ResourceRequest]:
    waiting = [one for one in requests.open_requests(actor) if one.state in states]
    return sorted(waiting, key=lambda one: list(Priority).index(one.priority))


def _unapproved_urgent(actor: Actor) -> Iterator[Alert]:
    if waiting := [one for one in _requests(actor, RequestState.REQUESTED) if one.priority is Priority.URGENT]:
        message = f"Urgent resource requests awaiting approval: {len(waiting)}"
        yield Alert(message, "supply_requests.index", (("state", RequestState.REQUESTED.value),))


_PANELS = (
    panel_of(
        REQUESTS,
        "Requests to approve",
        (Position.LOGISTICS_OIC,),
        Permission.SUPPLY_APPROVE,
        lambda actor: _requests(actor, RequestState.REQUESTED),
        "No request is waiting for approval.",
    ),
    panel_of(
        STOCK,
        "Running short",
        (Position.LOGISTICS_OIC, *_SUPPLY),
        _MANAGE,
        forecast.running_short,
        "Nothing is running short. Items appear here once they are listed under Supply.",
    ),
    panel_of(
        REQUESTS,
        "Requests to fill",
        _SUPPLY,
        _MANAGE,
        lambda actor: _requests(actor, RequestState.APPROVED, RequestState.ARRIVED),
        "Approved requests appear here, to order or to issue.",
    ),
    panel_of(
        ORDERS,
        "Orders on their way",
        _SUPPLY,
        _MANAGE,
        lambda actor: sorted(find_all(actor, Order, Order.state.in_(OPEN_ORDERS)), key=lambda o: o.eta or o.created_at),
        "No delivery is expected.",
    ),
)


def _offers_waiting(actor: Actor) -> Iterator[Alert]:
    for model, register in ((Donation, DONATIONS), (Volunteer, VOLUNTEERS)):
        waiting = find_all(actor, model, model.state == OfferState.OFFERED)
        if waiting:
            message = f"{register.title} awaiting approval: {len(waiting)}"
            yield Alert(message, f"{register.name}.index", (("state", OfferState.OFFERED.value),))


FEATURE = unit_of(
    "Supply",
    (STOCK, REQUESTS, ORDERS, RECEIPTS, MOVEMENTS, LOANS, DONATIONS, VOLUNTEERS, HOURS),
    Branch(
        blueprints=(views.pages,),
        panels=_PANELS,
        search=(search_of(REQUESTS), search_of(ORDERS), search_of(STOCK), search_of(LOANS)),
        demo=(demo.STEP,),
        provides=(
            ALERTS.supplied_by(forecast.shortage_alerts),
            ALERTS.supplied_by(_unapproved_urgent),
            ALERTS.supplied_by(_offers_waiting),
            CHECK_OUT_BLOCKS.supplied_by(stock.equipment_held),
        ),
    ),
)
