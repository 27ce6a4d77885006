from typing import Any

from flask import Blueprint, url_for
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.forms.form import form_page
from coroner.ledger.queries import fetch
from coroner.logistics.food import service
from coroner.logistics.food.schemas import PeriodSchema
from coroner.planning.models import OperationalPeriod
from coroner.planning.periods import newest_period
from coroner.web.guard import current_actor, requires
from coroner.web.responses import done

pages = Blueprint("food", __name__, url_prefix="/food")


@pages.route("/plan-every-site", methods=["GET", "POST"])
@requires(Permission.FOOD_MANAGE)
def plan_sites() -> ResponseReturnValue:
    def plan(data: dict[str, Any]) -> ResponseReturnValue:
        actor = current_actor()
        made = service.plan_sites(actor, fetch(actor, OperationalPeriod, data["period_id"]))
        return done(f"Sites planned: {made}.", url_for("meal_plans.index"))

    return form_page(
        PeriodSchema,
        plan,
        title="Plan every site",
        intro="Each site with staff or families gets a meal plan for the period, unless it has one.",
        button="Make the plans",
        initial={"period_id": newest.id} if (newest := newest_period(current_actor())) else {},
        back=("Meals and water", url_for("meal_plans.index")),
    )
