from typing import Any

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.finance.costs import service, workbook
from coroner.finance.costs.lines import cost_lines
from coroner.finance.costs.models import OtherCost
from coroner.finance.costs.schemas import OutlookSchema
from coroner.finance.money import NOTHING, total, write_money
from coroner.forms.form import form_page
from coroner.intake.exports import XLSX, table_response
from coroner.ledger.reads import log_export
from coroner.planning.resources import on_duty_by_place
from coroner.web.guard import current_actor, requires
from coroner.web.listing import page_of
from coroner.web.responses import done, file_response

pages = Blueprint("costs", __name__, url_prefix="/costs")
TABS = (("Cost summary", "costs.summary"), ("Other costs", "other_costs.index"))


@pages.get("/")
@requires(Permission.FINANCE_VIEW)
def summary() -> ResponseReturnValue:
    actor = current_actor()
    lines = cost_lines(actor)
    days, totals = service.by_day(lines), service.by_category(lines)
    return render_template(
        "finance/costs.html",
        tabs=TABS,
        money=write_money,
        totals=totals,
        spent=total(totals.values()),
        today=next((one.total for one in days if one.day == actor.incident.today()), NOTHING),
        on_order=service.on_order(actor),
        projection=service.project(actor, days),
        unapproved=total(line.amount for line in lines if not line.is_approved),
        unrated=sum(1 for line in lines if line.pay and not line.rate and not line.is_approved),
        on_duty=on_duty_by_place(actor).total(),
        page=page_of(days[::-1]),
    )


@pages.get("/by-day.<any(csv, xlsx):kind>")
@requires(Permission.FINANCE_VIEW)
def export(kind: str) -> ResponseReturnValue:
    actor = current_actor()
    log_export(actor, OtherCost)
    return table_response(actor, "costs-by-day", kind, *workbook.daily_table(cost_lines(actor)))


@pages.get("/reimbursement.xlsx")
@requires(Permission.COSTS_MANAGE)
def reimbursement() -> ResponseReturnValue:
    actor = current_actor()
    log_export(actor, OtherCost)
    name = f"{'EXERCISE-' if actor.incident.is_exercise else ''}{actor.incident.code}-reimbursement.xlsx"
    return file_response(workbook.reimbursement_workbook(actor), name, XLSX)


@pages.route("/assumptions", methods=["GET", "POST"])
@requires(Permission.COSTS_MANAGE)
def outlook() -> ResponseReturnValue:
    def assume(data: dict[str, Any]) -> ResponseReturnValue:
        service.set_outlook(current_actor(), **data)
        return done("The assumptions are saved.", url_for(".summary"))

    initial, back = service.outlook_of(current_actor()), ("Cost summary", url_for(".summary"))
    return form_page(
        OutlookSchema, assume, title="Assumptions behind the projection", button="Save", initial=initial, back=back
    )
