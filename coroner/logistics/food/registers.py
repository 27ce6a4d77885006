"""The Food Unit's pages."""

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import Section
from coroner.logistics.food import schemas, service
from coroner.logistics.food.models import DietaryNeed, Diners, MealPlan, Portion
from coroner.logistics.supply.order_registers import REQUESTS
from coroner.planning.resources import on_duty_by_place
from coroner.registers.register import Button, Column, Notice, Step
from coroner.registers.summaries import lines_of
from coroner.registers.units import Unit

_UNIT = Unit(
    Section.LOGISTICS,
    "/food",
    view=(Permission.LOGISTICS_VIEW,),
    edit=Permission.FOOD_MANAGE,
    order=60,
    tabs=(("Meals and water", "meal_plans"), ("Dietary needs", "dietary_needs")),
)


def _needed(label: str, portion: Portion) -> Column:
    return Column(label, lambda actor, plan: service.needs(actor, plan)[portion])


def _status(actor: Actor, plan: MealPlan) -> str:
    if service.to_order(actor, plan):
        return "More needed" if plan.requests else "To order"
    return "Requested" if plan.requests else "Nothing to order"


def _unplaced(actor: Actor) -> list[Notice]:
    number = on_duty_by_place(actor)[None]
    message = f"On duty with no site on their check-in, and so not counted: {number:,}. Ask the Resources Unit."
    return [Notice(message)] if number else []


def _shortage(actor: Actor, plan: MealPlan) -> list[Notice]:
    short = ", ".join(
        f"{portion.label.lower()} {number:,}" for portion, number in service.to_order(actor, plan).items()
    )
    return [Notice(f"Not yet requested: {short}. Water is in liters.")] if short else []


MEAL_PLANS = _UNIT.register(
    "meal_plans",
    intro="Staff are counted from the check-ins at each site. Families are counted, and ordered for, apart.",
    shortcut_for=(Position.FOOD_UNIT,),
    model=MealPlan,
    schema=schemas.MealPlanSchema,
    columns=(
        "place_id",
        "period_id",
        Column("Staff", service.staff_at),
        _needed("Staff meals", Portion.STAFF_MEALS),
        "families",
        _needed("Family meals", Portion.FAMILY_MEALS),
        Column("Status", _status, lambda actor, one: "warning" if service.to_order(actor, one) else "good"),
    ),
    details=(
        _needed("Staff water, liters", Portion.STAFF_WATER),
        _needed("Family water, liters", Portion.FAMILY_WATER),
        Column("Staff diets", lambda actor, one: service.diets_at(actor, one.place_id, Diners.STAFF)),
        Column("Family diets", lambda actor, one: service.diets_at(actor, one.place_id, Diners.FAMILIES)),
    ),
    rules=service.check_plan,
    buttons=(Button("Plan every site", "food.plan_sites"),),
    list_notices=_unplaced,
    notices=_shortage,
    related=lambda actor, one: {
        "Requests to Supply": lines_of(REQUESTS, actor, [request for _, request in service.requests_of(actor, one)])
    },
    steps=(
        Step(
            "order",
            "Order through Supply",
            Permission.FOOD_MANAGE,
            service.order_food,
            open_to=lambda actor, one: bool(service.to_order(actor, one)),
            done="The requests are sent for approval.",
        ),
    ),
)

DIETS = _UNIT.register(
    "dietary_needs",
    intro="These counts go on every request for meals at their site.",
    model=DietaryNeed,
    schema=schemas.DietSchema,
    columns=("diet", "place_id", "diners", "people"),
    rules=service.check_diet,
)
