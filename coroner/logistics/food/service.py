"""How many meals and how much water each site needs in a period. Families are counted and ordered for apart."""

import math
from collections import Counter, defaultdict
from datetime import timedelta
from decimal import Decimal

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.finance.money import minutes_between
from coroner.incidents.models import PlaceKind
from coroner.incidents.places import places
from coroner.intake.values import fold
from coroner.ledger.actions import Action
from coroner.ledger.queries import fetch, find_all
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from coroner.logistics.food.models import DietaryNeed, Diners, FoodRequest, MealPlan, Portion
from coroner.logistics.supply.models import Priority, RequestState, ResourceRequest
from coroner.logistics.supply.requests import raise_request
from coroner.planning.models import OperationalPeriod
from coroner.planning.periods import all_periods, write_span
from coroner.planning.resources import duty_spans
from coroner.providers import VISITORS
from coroner.registers.lookups import lookup

PLANNED = Action("meal_plan.planned", "Planned a site's meals")
ORDERED = Action("meal_plan.ordered", "Ordered meals and water")

HOURS_TO_A_MEAL = 6
MOST_MEALS_A_DAY = 3
LITRES_AN_HOUR = Decimal("0.25")
_HANDOVER = timedelta(minutes=30)
_manages = command(Permission.FOOD_MANAGE)


@lookup
def periods(actor: Actor) -> dict[str, OperationalPeriod]:
    return {period.id: period for period in all_periods(actor)}


@lookup
def staff_counts(actor: Actor) -> Counter[tuple[str, str | None]]:
    """By period and place. A period still to come is given those on duty now. Staying for a handover does not count."""
    people, now = defaultdict[tuple[str, str | None], set[str]](set), clock.now()
    spans = duty_spans(actor)
    for period in periods(actor).values():
        for span in spans:
            overlap = min(span.end or now, period.ends_at) - max(span.start, period.starts_at)
            if overlap > _HANDOVER or (span.end is None and period.ends_at > now):
                people[period.id, span.place_id].add(span.resource_id)
    return Counter({key: len(found) for key, found in people.items()})


def staff_at(actor: Actor, plan: MealPlan) -> int:
    return staff_counts(actor)[plan.period_id, plan.place_id] + (plan.extra_staff or 0)


def check_plan(actor: Actor, plan: MealPlan) -> None:
    same = (MealPlan.period_id == plan.period_id, MealPlan.place_id == plan.place_id, MealPlan.id != plan.id)
    if find_all(actor, MealPlan, *same):
        raise Refused("That site already has a plan for this period. Change that one instead.", field="place_id")
    saved = plan.opened().revision
    if (
        plan.requests
        and saved
        and (plan.period_id, plan.place_id) != (saved.clear["period_id"], saved.clear["place_id"])
    ):
        raise Refused("Food is ordered for this site and period. Make a new plan for another.", field="place_id")
    period = fetch(actor, OperationalPeriod, plan.period_id)
    hours = Decimal(minutes_between(period.starts_at, period.ends_at)) / 60
    if plan.meals_each is None:
        plan.meals_each = max(1, min(round(hours / HOURS_TO_A_MEAL), MOST_MEALS_A_DAY * max(1, round(hours / 24))))
    if plan.litres_each is None:
        plan.litres_each = round(hours * LITRES_AN_HOUR, 2)


def needs(actor: Actor, plan: MealPlan) -> dict[Portion, int]:
    staff, families, meals, litres = (
        staff_at(actor, plan),
        plan.families or 0,
        plan.meals_each or 0,
        plan.litres_each or 0,
    )
    return {
        Portion.STAFF_MEALS: staff * meals,
        Portion.STAFF_WATER: math.ceil(staff * litres),
        Portion.FAMILY_MEALS: families * meals,
        Portion.FAMILY_WATER: math.ceil(families * litres),
    }


@lookup
def _requests(actor: Actor) -> dict[str, ResourceRequest]:
    return {one.id: one for one in find_all(actor, ResourceRequest, ResourceRequest.item_id.is_(None))}


def requests_of(actor: Actor, plan: MealPlan) -> list[tuple[Portion, ResourceRequest]]:
    known = _requests(actor) if plan.requests else {}
    return [(one.portion, known[one.request_id]) for one in plan.requests if one.request_id in known]


def to_order(actor: Actor, plan: MealPlan) -> dict[Portion, int]:
    """What is needed beyond the requests that stand. Nothing once the period is over."""
    if periods(actor)[plan.period_id].ends_at <= clock.now():
        return {}
    left = Counter(needs(actor, plan))
    for portion, request in requests_of(actor, plan):
        left[portion] -= 0 if request.state in (RequestState.DECLINED, RequestState.CLOSED) else request.quantity
    return dict(+left)


def diets_at(actor: Actor, place_id: str, diners: Diners) -> str:
    there = find_all(actor, DietaryNeed, DietaryNeed.place_id == place_id)
    return "; ".join(f"{one.diet}: {one.people}" for one in there if one.diners is diners and one.people)


def check_diet(actor: Actor, need: DietaryNeed) -> None:
    others = find_all(actor, DietaryNeed, DietaryNeed.place_id == need.place_id, DietaryNeed.id != need.id)
    if any(other.diners is need.diners and fold(other.diet) == fold(need.diet) for other in others):
        raise Refused("That diet is already listed for them at this site. Change its number instead.", field="diet")


@_manages
def plan_sites(actor: Actor, period: OperationalPeriod) -> int:
    """A plan for each site with staff or families and no plan yet. Says how many were made."""
    planned = {plan.place_id for plan in find_all(actor, MealPlan, MealPlan.period_id == period.id)}
    counts, made = staff_counts(actor), 0
    center = next(iter(places(actor, PlaceKind.FAMILY_CENTER)), None)
    for place in places(actor):
        families = sum(visitors(actor) for visitors in VISITORS.all()) if place is center else 0
        if place.id not in planned and (counts[period.id, place.id] or families):
            plan = MealPlan(period_id=period.id, place_id=place.id, families=families or None)
            check_plan(actor, plan)
            save(actor, plan, PLANNED)
            made += 1
    return made


@_manages
def order_food(actor: Actor, plan: MealPlan) -> None:
    """One request to the Supply Unit for each thing that is short. Asked again, it orders only the difference."""
    short, period = to_order(actor, plan), fetch(actor, OperationalPeriod, plan.period_id)
    if not short:
        raise Refused("Everything this plan needs is already requested.")
    diners = {Portion.STAFF_MEALS: Diners.STAFF, Portion.FAMILY_MEALS: Diners.FAMILIES}
    for portion, quantity in short.items():
        notes = [f"{period.name}, {write_span(actor, period)}."]
        if portion in diners:
            diets = diets_at(actor, plan.place_id, diners[portion])
            notes += [plan.menu, diets and f"People with special diets: {diets}."]
        request = raise_request(
            actor,
            description=portion.label if portion in diners else f"{portion.label}, liters",
            quantity=quantity,
            unit="meal" if portion in diners else "litre",
            place_id=plan.place_id,
            needed_by=max(period.starts_at, clock.now()),
            priority=Priority.URGENT if period.starts_at <= clock.now() else Priority.ROUTINE,
            purpose="\n".join(filter(None, notes)),
        )
        plan.requests += (FoodRequest(portion, request.id),)
        save(actor, plan, ORDERED)
