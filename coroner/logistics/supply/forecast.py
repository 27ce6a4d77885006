"""Days of supply and suggested orders, from the pace of the casework and the number of people on shift."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import ROUND_DOWN, Decimal
from typing import Any

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.codes import Labelled
from coroner.installation import installation
from coroner.ledger.actions import Action
from coroner.ledger.queries import count, find_all
from coroner.ledger.singles import revise_single, single
from coroner.ledger.transactions import command
from coroner.logistics.supply import requests, stock
from coroner.logistics.supply.models import (
    OPEN_ORDERS,
    Order,
    Priority,
    ResourceRequest,
    Shelf,
    StockItem,
    SupplyOutlook,
)
from coroner.planning.models import ON_DUTY, Resource, ResourceKind
from coroner.providers import Alert, timeline
from coroner.registers.lookups import lookup, one_reading

ASSUMED = Action("supply_outlook.set", "Set the assumptions behind days of supply")

MARGIN_DAYS = 1
"""The warning comes this long before an order would arrive too late."""
_CRITICAL = (Shelf.REMAINS, Shelf.PROTECTIVE)
_MANY_CASES = 1000


class Standing(Labelled):
    URGENT = "urgent", "Will run out"
    LOW = "low", "Order now"
    COMING = "coming", "Low, more asked for"
    ENOUGH = "enough", "Enough"


@dataclass(frozen=True)
class Pace:
    cases_a_day: int
    people_on_shift: int
    shifts_a_day: int
    cover_days: int


@dataclass(frozen=True)
class Forecast:
    on_hand: int
    coming: int
    daily_use: Decimal
    days: Decimal | None
    suggested: int
    standing: Standing


def outlook_of(actor: Actor) -> SupplyOutlook:
    return single(actor, SupplyOutlook)


@command(Permission.SUPPLY_MANAGE)
def set_outlook(actor: Actor, /, **assumptions: Any) -> None:
    revise_single(actor, SupplyOutlook, ASSUMED, **assumptions)


def _cases_in_last_day(actor: Actor) -> int:
    """Bags recovered or remains received, whichever is more. Timelines are long, so a large count is kept a minute."""
    kept: dict[str, tuple[datetime, int]] = installation().remembered(Pace, dict)
    now = clock.now()
    if (last := kept.get(actor.incident.id)) and abs(now - last[0]) < timedelta(minutes=1):
        return last[1]
    timelines = [one.moments for key in ("bags_recovered", "remains_received") if (one := timeline(actor, key))]
    since = now - timedelta(days=1)
    cases = max((sum(since < moment <= now for moment in moments) for moments in timelines), default=0)
    if any(len(moments) >= _MANY_CASES for moments in timelines):
        kept[actor.incident.id] = now, cases
    return cases


@lookup
def pace_of(actor: Actor) -> Pace:
    """What is expected counts only where it is more than what is happening."""
    outlook = outlook_of(actor)
    on_duty = count(actor, Resource, Resource.kind == ResourceKind.PERSON, Resource.status.in_(ON_DUTY))
    cases = max(outlook.cases_a_day or 0, _cases_in_last_day(actor))
    return Pace(cases, max(outlook.people_on_shift or 0, on_duty), outlook.shifts_a_day, outlook.cover_days)


def work_out(item: StockItem, pace: Pace, on_hand: int, coming: int, days_to_delivery: Decimal | None) -> Forecast:
    use = Decimal(item.per_case or 0) * pace.cases_a_day
    use += (item.per_shift or 0) * pace.people_on_shift * pace.shifts_a_day
    days = (on_hand / use).quantize(Decimal("0.1"), ROUND_DOWN) if use else None
    reorder_point = use * (item.lead_days + MARGIN_DAYS) + (item.reserve or 0)
    suggested = 0
    if on_hand + coming < reorder_point:
        wanted = reorder_point + use * pace.cover_days - on_hand - coming
        suggested = math.ceil(wanted / item.pack) * item.pack
    if on_hand >= reorder_point:
        standing = Standing.ENOUGH
    elif use and on_hand < use * (item.lead_days if days_to_delivery is None else days_to_delivery):
        standing = Standing.URGENT
    else:
        standing = Standing.LOW if suggested else Standing.COMING
    return Forecast(on_hand, coming, use, days, suggested, standing)


@lookup
def forecasts(actor: Actor) -> dict[str, Forecast]:
    """For every item in use, by its id."""
    items = [item for item in find_all(actor, StockItem) if not item.is_retired]
    if not items:
        return {}
    with one_reading():
        open_requests = {one.id: one for one in requests.open_requests(actor) if one.item_id}
        coming = Counter[str]()
        for request in open_requests.values():
            if request.is_for_stock:
                coming[str(request.item_id)] += request.quantity - requests.progress(actor, request).received
        arrivals: dict[str | None, Decimal] = {}
        for order in find_all(actor, Order, Order.state.in_(OPEN_ORDERS), Order.eta > clock.now()):
            if order.eta and (served := open_requests.get(order.request_id)):
                wait = Decimal((order.eta - clock.now()) // timedelta(minutes=1)) / (24 * 60)
                arrivals[served.item_id] = min(wait, arrivals.get(served.item_id, wait))
        pace, there = pace_of(actor), stock.on_hand(actor)
    return {item.id: work_out(item, pace, there[item.id], coming[item.id], arrivals.get(item.id)) for item in items}


def by_need(actor: Actor) -> list[StockItem]:
    """Every item, the most pressing first."""
    known = forecasts(actor)

    def need(item: StockItem) -> tuple[int, bool, Decimal, str]:
        forecast = known.get(item.id)
        if forecast is None or forecast.standing is Standing.ENOUGH:
            return len(Standing), item.is_retired, Decimal(list(Shelf).index(item.shelf)), item.name
        return (
            list(Standing).index(forecast.standing),
            item.shelf not in _CRITICAL,
            forecast.days or Decimal(),
            item.name,
        )

    return sorted(find_all(actor, StockItem), key=need)


def running_short(actor: Actor) -> list[StockItem]:
    with one_reading():
        short = {key for key, one in forecasts(actor).items() if one.standing in (Standing.URGENT, Standing.LOW)}
        return [item for item in by_need(actor) if item.id in short]


def shortage_alerts(actor: Actor) -> Iterator[Alert]:
    with one_reading():
        short = [(item, forecasts(actor)[item.id]) for item in running_short(actor) if item.shelf in _CRITICAL]
    if short:
        named = [f"{item.name} ({f'{one.days} days' if one.days else f'{one.on_hand:,}'} left)" for item, one in short]
        more = f" and {len(named) - 3} more" if len(named) > 3 else ""
        urgent = any(one.standing is Standing.URGENT for _, one in short)
        yield Alert(f"Running short: {'; '.join(named[:3])}{more}", "stock.index", urgent=urgent)


@command(Permission.SUPPLY_MANAGE)
def request_more(
    actor: Actor, item: StockItem, *, quantity: int, priority: Priority, purpose: str = ""
) -> ResourceRequest:
    return requests.raise_request(
        actor, item_id=item.id, quantity=quantity, priority=priority, is_for_stock=True, purpose=purpose
    )


def suggestion(forecast: Forecast | None) -> dict[str, Any]:
    if not forecast or not forecast.suggested:
        return {"priority": Priority.ROUTINE}
    left = f", enough for {forecast.days} days" if forecast.days is not None else ", below the reserve"
    priority = Priority.URGENT if forecast.standing is Standing.URGENT else Priority.ROUTINE
    return {"quantity": forecast.suggested, "priority": priority, "purpose": f"{forecast.on_hand:,} in stock{left}."}


@command(Permission.SUPPLY_MANAGE)
def request_all_suggested(actor: Actor) -> int:
    known = forecasts(actor)
    short = [item for item in find_all(actor, StockItem) if item.id in known and known[item.id].suggested]
    for item in short:
        request_more(actor, item, **suggestion(known[item.id]))
    return len(short)
