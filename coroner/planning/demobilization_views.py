from typing import Any

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue

from coroner import clock
from coroner.access.permissions import Permission
from coroner.forms.common import NothingSchema
from coroner.forms.fields import Choices, Text
from coroner.forms.form import Form, form_page
from coroner.forms.schema import FormSchema
from coroner.intake.values import fold
from coroner.ledger.queries import fetch
from coroner.planning import demobilization, periods, resource_forms, schemas, tactics
from coroner.planning.models import DemobilizationPlan, Resource, Stop
from coroner.web.guard import current_actor, requires
from coroner.web.listing import holds_words, page_of, typed_filter
from coroner.web.responses import done, pdf_response

pages = Blueprint("demobilization", __name__, url_prefix="/demobilization")
FORM = ["GET", "POST"]


@pages.route("/", methods=FORM)
@requires(Permission.COUNTS_VIEW)
def index() -> ResponseReturnValue:
    actor, words = current_actor(), typed_filter()
    newest = periods.newest_period(actor)
    balances = tactics.balances(actor, newest) if newest else []
    leaving = demobilization.in_release_order(actor)
    return render_template(
        "planning/demobilization.html",
        plan=demobilization.plan_of(actor),
        page=page_of([one for one in leaving if holds_words(words, one.name, one.agency, one.specialty)]),
        words=words,
        needed={fold(one.specialty) for one in balances if one.on_hand <= one.required},
        fold=fold,
        rules=demobilization,
    )


@pages.route("/plan", methods=FORM)
@requires(Permission.DEMOBILIZATION_MANAGE)
def plan() -> ResponseReturnValue:
    def save(data: dict[str, Any]) -> ResponseReturnValue:
        demobilization.write_plan(current_actor(), priorities=(data.pop("first"), data.pop("second")), **data)
        return done("The plan is saved, and waits for the commander's approval.", url_for(".index"))

    stored = demobilization.plan_of(current_actor())
    shown = stored or DemobilizationPlan()
    initial = {
        "general": shown.general,
        "responsibilities": shown.responsibilities,
        "first": shown.priorities[0],
        "second": shown.priorities[1],
    }
    return form_page(
        schemas.DemobilizationSchema,
        save,
        title="Demobilization plan",
        button="Save",
        record=stored,
        initial=initial,
        back=("Demobilization", url_for(".index")),
    )


@pages.route("/plan/approve", methods=FORM)
@requires(Permission.PLAN_APPROVE)
def approve() -> ResponseReturnValue:
    def save(data: dict[str, Any]) -> ResponseReturnValue:
        demobilization.approve_plan(current_actor(), **data)
        return done("The demobilization plan is approved.", url_for(".index"))

    stored = demobilization.plan_of(current_actor())
    shown = stored or DemobilizationPlan()
    facts = [
        ("How it will run", shown.general),
        ("Who does what", shown.responsibilities),
        ("Order of release", "\n".join(one.label for one in shown.priorities)),
    ]
    return form_page(
        NothingSchema,
        save,
        title="Approve the demobilization plan",
        button="Approve",
        record=stored,
        facts=facts,
        back=("Demobilization", url_for(".index")),
    )


@pages.route("/<resource_id>", methods=FORM)
@requires(Permission.COUNTS_VIEW)
def detail(resource_id: str) -> ResponseReturnValue:
    actor = current_actor()
    resource = fetch(actor, Resource, resource_id)
    signable = demobilization.stops_signable_by(actor, resource) if resource.release_at else []

    class SignOff(FormSchema):
        stops = Choices("Stops to sign off", lambda _: [(one.value, one.label) for one in signable], required=True)
        remarks = Text("Remarks")

    def sign(data: dict[str, Any]) -> ResponseReturnValue:
        demobilization.clear_stops(actor, resource, stops=[Stop(one) for one in data["stops"]], remarks=data["remarks"])
        return done("Signed off.", url_for(".detail", resource_id=resource_id))

    form = Form(SignOff)
    return form.handle(sign) or (
        render_template(
            "planning/check_out.html",
            resource=resource,
            form=form if signable else None,
            stops=demobilization.stops_of(resource),
            left=demobilization.stops_left(resource),
            blocks=demobilization.blocks_on(actor, resource),
        ),
        form.status,
    )


@pages.route("/<resource_id>/release", methods=FORM)
@requires(Permission.DEMOBILIZATION_MANAGE)
def release(resource_id: str) -> ResponseReturnValue:
    resource, here = fetch(current_actor(), Resource, resource_id), url_for(".detail", resource_id=resource_id)

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        demobilization.set_release(current_actor(), resource, **data)
        return done("The release is set. Now the stops." if resource.release_at else "The release is canceled.", here)

    initial = {
        "release_at": resource.release_at or clock.now(),
        "destination": resource.destination or resource.home_base,
        "travel_method": resource.travel_method,
    }
    return form_page(
        schemas.ReleaseSchema, save, title="Set the release", button="Save", initial=initial, back=(resource.name, here)
    )


@pages.route("/<resource_id>/check-out", methods=FORM)
@requires(Permission.DEMOBILIZATION_MANAGE)
def check_out(resource_id: str) -> ResponseReturnValue:
    actor = current_actor()
    resource = fetch(actor, Resource, resource_id)

    def save(_: dict[str, Any]) -> ResponseReturnValue:
        demobilization.check_out(actor, resource)
        return done(
            f"{resource.name} has checked out.", url_for("start.index" if resource.account_id == actor.id else ".index")
        )

    intro = "They leave the status cards, and can no longer be assigned."
    if resource.account_id:
        intro = "Their positions and their access to this incident end at once."
    return form_page(
        NothingSchema,
        save,
        title=f"Check out {resource.name}",
        button="Check out",
        intro=intro,
        back=(resource.name, url_for(".detail", resource_id=resource_id)),
    )


@pages.get("/<resource_id>/ics-221.pdf")
@requires(Permission.COUNTS_VIEW)
def form(resource_id: str) -> ResponseReturnValue:
    actor = current_actor()
    resource = fetch(actor, Resource, resource_id)
    stops, blocks = demobilization.stops_of(resource), demobilization.blocks_on(actor, resource)
    return pdf_response(resource_forms.check_out_form(actor, resource, stops, blocks), "ICS-221")
