"""Daily and cumulative cost, and where it is heading."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.finance.costs.lines import CostLine
from coroner.finance.costs.models import CostOutlook, OtherCost
from coroner.finance.money import NOTHING, Category, cents, total
from coroner.finance.procurement import service as procurement
from coroner.finance.procurement.models import PurchaseState
from coroner.finance.time.service import LONGEST_SHIFT
from coroner.ledger.actions import Action
from coroner.ledger.queries import find_all
from coroner.ledger.singles import revise_single, single
from coroner.ledger.transactions import command
from coroner.logistics.supply import orders
from coroner.logistics.supply.models import Order
from coroner.planning.resources import people_on_duty
from coroner.registers.lookups import one_reading

ASSUMED = Action("cost_outlook.set", "Set the assumptions behind the cost projection")

DAYS_AVERAGED = 3
DAYS_AHEAD = 7


@dataclass(frozen=True)
class DayCost:
    day: date
    by_category: dict[Category, Decimal]
    total: Decimal
    cumulative: Decimal


@dataclass(frozen=True)
class Projection:
    daily_cost: Decimal
    basis: str
    last_day: date
    total: Decimal
    budget: Decimal | None


def by_category(lines: Sequence[CostLine]) -> dict[Category, Decimal]:
    return {category: total(line.amount for line in lines if line.category is category) for category in Category}


def by_day(lines: Sequence[CostLine]) -> list[DayCost]:
    """The days that have any cost, oldest first."""
    days, cumulative, summed = defaultdict[date, list[CostLine]](list), NOTHING, []
    for line in lines:
        days[line.day].append(line)
    for day in sorted(days):
        amounts = by_category(days[day])
        cumulative += total(amounts.values())
        summed.append(DayCost(day, amounts, total(amounts.values()), cumulative))
    return summed


def outlook_of(actor: Actor) -> CostOutlook:
    return single(actor, CostOutlook)


def _first_open_day(actor: Actor) -> date:
    """Today, or yesterday while a shift that began then goes on and so has no time sheet yet."""
    recently = clock.now() - timedelta(minutes=LONGEST_SHIFT)
    starts = (person.status_since for person in people_on_duty(actor) if person.status_since > recently)
    return min([actor.incident.today(), *(actor.incident.day_of(start) for start in starts)])


def project(actor: Actor, days: Sequence[DayCost]) -> Projection:
    """What is spent, and each unfinished or coming day made up to a day's cost. Claims are taken not to recur."""
    outlook, first_open = outlook_of(actor), _first_open_day(actor)
    running = defaultdict(Decimal, {one.day: one.total - one.by_category[Category.CLAIMS] for one in days})
    whole_days = max(0, min(DAYS_AVERAGED, (first_open - days[0].day).days)) if days else 0
    if outlook.daily_cost is not None:
        daily, basis = outlook.daily_cost, "the Cost Unit's estimate"
    elif whole_days:
        daily = cents(total(running[first_open - timedelta(back + 1)] for back in range(whole_days)) / whole_days)
        basis = "the last whole day's cost" if whole_days == 1 else f"the average of the last {whole_days} whole days"
    else:
        daily, basis = cents(running[first_open]), "the first day's cost so far"
    last_day, daily = outlook.last_day or actor.incident.today() + timedelta(DAYS_AHEAD), max(daily, NOTHING)
    begun = total(min(daily, amount) for day, amount in running.items() if first_open <= day <= last_day)
    to_come = daily * max(0, (last_day - first_open).days + 1) - begun
    return Projection(daily, basis, last_day, total(one.total for one in days) + to_come, outlook.budget)


def on_order(actor: Actor) -> Decimal:
    """Ordered and not yet received, so not yet a cost."""
    with one_reading():
        goods = total(order.unit_price * orders.outstanding(actor, order) for order in find_all(actor, Order))
        own = [
            one
            for one in procurement.purchases(actor).values()
            if one.state is PurchaseState.ISSUED and not one.order_id
        ]
        left = (max(NOTHING, one.quantity - procurement.received(actor)[one.id]) * one.unit_price for one in own)
        return goods + total(map(cents, left))


@command(Permission.COSTS_MANAGE)
def set_outlook(actor: Actor, /, **assumptions: Any) -> None:
    revise_single(actor, CostOutlook, ASSUMED, **assumptions)


def check_cost(actor: Actor, cost: OtherCost) -> None:
    if cost.day > actor.incident.today():
        raise Refused("That day has not come yet. Record a cost once it is incurred.", field="day")
