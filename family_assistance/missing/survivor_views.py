"""Listed survivors, and those among them who may be missing persons."""

from typing import Any

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.forms.common import ReasonSchema
from coroner.forms.form import Form, form_page
from coroner.intake.exports import table_response
from coroner.ledger.queries import fetch, find_all, history
from coroner.ledger.reads import log_export, log_read
from coroner.web.guard import current_actor, requires
from coroner.web.listing import page_of, typed_filter
from coroner.web.responses import done
from family_assistance.missing import likeness, schemas, service, survivors
from family_assistance.missing.duplicate_views import side_by_side
from family_assistance.missing.models import Survivor, SurvivorState
from family_assistance.missing.roster import SURVIVORS, Query
from family_assistance.missing.views import FORM

pages = Blueprint("survivors", __name__, url_prefix="/survivors")
_LEADS_A_PAGE = 20


@pages.get("/")
@requires(Permission.MISSING_MANAGE)
def index() -> ResponseReturnValue:
    actor = current_actor()
    page = page_of(likeness.open_leads(actor), _LEADS_A_PAGE)
    rows = [(lead, why) for lead in page.items if (why := likeness.explain(actor, lead.survivor.id, lead.person.id))]
    return render_template("missing/survivor_leads.html", page=page, rows=rows)


@pages.route("/all", methods=FORM)
@requires(Permission.MISSING_MANAGE)
def everyone() -> ResponseReturnValue:
    words = typed_filter()
    query = Query.of(words)
    listed = [one for one in SURVIVORS.of(current_actor()).values() if not words or query.fits(one)]
    return render_template("missing/survivors.html", page=page_of(listed[::-1]), words=words)


@pages.get("/export.<any(csv, xlsx):kind>")
@requires(Permission.MISSING_MANAGE)
def export(kind: str) -> ResponseReturnValue:
    actor = current_actor()
    schema, listed = schemas.SurvivorSchema(actor), find_all(actor, Survivor, Survivor.state != SurvivorState.WITHDRAWN)
    log_export(actor, Survivor)
    rows = ([words for _, words in schema.describe(one)] for one in listed if not one.undisclosed)
    return table_response(actor, "survivors", kind, [field.label for field in schema.inputs.values()], rows)


@pages.route("/new", methods=FORM)
@requires(Permission.MISSING_MANAGE)
def new() -> ResponseReturnValue:
    def add(data: dict[str, Any]) -> ResponseReturnValue:
        survivor = survivors.list_survivor(current_actor(), **data)
        return done("The survivor is listed.", url_for(".detail", survivor_id=survivor.id))

    back = ("Survivors", url_for(".index"))
    return form_page(schemas.SurvivorSchema, add, title="List a survivor", button="Save", back=back)


@pages.get("/<survivor_id>")
@requires(Permission.MISSING_MANAGE)
def detail(survivor_id: str) -> ResponseReturnValue:
    actor = current_actor()
    survivor = fetch(actor, Survivor, survivor_id)
    log_read(actor, survivor)
    return render_template(
        "missing/survivor.html",
        survivor=survivor,
        facts=schemas.SurvivorSchema(actor).describe(survivor),
        leads=[lead for lead in likeness.open_leads(actor) if lead.survivor.id == survivor_id],
        revisions=history(survivor),
    )


@pages.route("/<survivor_id>/withdraw", methods=FORM)
@requires(Permission.MISSING_MANAGE)
def withdraw(survivor_id: str) -> ResponseReturnValue:
    survivor = fetch(current_actor(), Survivor, survivor_id)

    def take_off(data: dict[str, Any]) -> ResponseReturnValue:
        survivors.withdraw_survivor(current_actor(), survivor, **data)
        return done("The name is off the list of survivors.", url_for(".everyone"))

    return form_page(
        ReasonSchema,
        take_off,
        title="Take this name off the survivors",
        intro="For an entry made by mistake. If it was mistyped, list them again afterwards.",
        button="Take it off",
        danger=True,
        back=(survivor.name, url_for(".detail", survivor_id=survivor.id)),
    )


@pages.route("/<survivor_id>/as/<person_id>", methods=FORM)
@requires(Permission.MISSING_MANAGE)
def compare(survivor_id: str, person_id: str) -> ResponseReturnValue:
    actor = current_actor()
    survivor, person = fetch(actor, Survivor, survivor_id), service.current_person(actor, person_id)
    form = Form(schemas.ApartSchema)

    def rule_out(data: dict[str, Any]) -> ResponseReturnValue:
        survivors.rule_out(actor, survivor, person, **data)
        return done(f"{person.number} stays on the missing list.", url_for(".index"))

    if response := form.handle(rule_out):
        return response
    log_read(actor, person)
    log_read(actor, survivor)
    rows = side_by_side(actor, [person, *service.reports_of(actor, person)], [survivor])
    context = {"survivor": survivor, "person": person, "why": likeness.explain(actor, person.id, survivor.id)}
    return render_template("missing/survivor_compare.html", rows=rows, form=form, **context), form.status
