from typing import Any

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner import clock
from coroner.access import accounts
from coroner.access.permissions import Permission
from coroner.database import db
from coroner.forms.common import NothingSchema, ScanSchema
from coroner.forms.form import Form, form_page
from coroner.intake.exports import table_response
from coroner.ledger.queries import fetch, select_records
from coroner.ledger.reads import log_export
from coroner.web.guard import current_actor, requires
from coroner.web.listing import page_of_query
from coroner.web.responses import done
from morgue.stations.floor import onward_of
from morgue.stations.pages import FORM, case_url, the_case, where_next, whereabouts
from morgue.stations.service import case_by_number, refuse_unless_here
from morgue.storage import interment, schemas, service, temperatures
from morgue.storage.models import Interment, StorageUnit, TemperatureReading
from morgue.storage.temperatures import UnitState, write_temperature

pages = Blueprint("storage", __name__, url_prefix="/cold-storage")
interment_pages = Blueprint("interments", __name__, url_prefix="/interments")
pages.add_app_template_filter(write_temperature, "temperature")
_PICTURES_ON_ONE_PAGE = 6


@pages.route("", methods=FORM)
@requires(Permission.CASES_VIEW)
def index() -> ResponseReturnValue:
    actor, form = current_actor(), Form(ScanSchema)

    def go_on(data: dict[str, Any]) -> ResponseReturnValue:
        actor.require(Permission.STORAGE_MANAGE)
        case = case_by_number(actor, data["number"])
        refuse_unless_here(actor, case)
        return redirect(url_for(".place", case_id=case.id), 303)

    if scanned := form.handle(go_on):
        return scanned
    states = temperatures.unit_states(actor)
    drawn = states if len(states) <= _PICTURES_ON_ONE_PAGE else []
    pictures = {one.unit.id: service.occupancy_of(actor, one.unit) for one in drawn}
    return render_template("storage/index.html", form=form, states=states, pictures=pictures), form.status


@pages.route("/cases/<case_id>", methods=FORM)
@requires(Permission.STORAGE_MANAGE)
def place(case_id: str) -> ResponseReturnValue:
    """Follows a scan. One tap on a free slot puts the case in it."""
    actor, case, form = current_actor(), the_case(case_id), Form(NothingSchema)

    def put(_: dict[str, Any]) -> ResponseReturnValue:
        unit = fetch(actor, StorageUnit, request.form.get("unit_id", ""))
        service.put_in_slot(actor, case, unit, request.form.get("slot", ""))
        return done(f"{case.number} is in {unit.name}, {case.item.spot}.", url_for(".index"))

    if stored := form.handle(put):
        return stored
    states, wanted = temperatures.unit_states(actor), request.args.get("unit")
    chosen = min(
        states,
        key=lambda one: (one.unit.id != wanted, one.used >= one.unit.capacity, one.is_out_of_range),
        default=None,
    )
    page = render_template(
        "storage/place.html",
        case=case,
        form=form,
        offered=[one for one in states if one is chosen or one.used < one.unit.capacity],
        chosen=chosen,
        picture=chosen and service.occupancy_of(actor, chosen.unit),
        where=whereabouts(actor, case),
        onward=onward_of(case),
    )
    return page, form.status


@pages.post("/cases/<case_id>/take-out")
@requires(Permission.STORAGE_MANAGE)
def take_out(case_id: str) -> ResponseReturnValue:
    case = the_case(case_id)
    service.take_out(current_actor(), case)
    onward = "" if onward_of(case).action == "store" else where_next(case)
    return done(f"You hold {case.number}, and its slot is free. {onward}", case_url(case))


@pages.route("/units/<unit_id>", methods=FORM)
@requires(Permission.CASES_VIEW)
def unit(unit_id: str) -> ResponseReturnValue:
    actor, form = current_actor(), Form(schemas.ReadingSchema)
    found = fetch(actor, StorageUnit, unit_id)

    def log(data: dict[str, Any]) -> ResponseReturnValue:
        reading, here = temperatures.log_temperature(actor, found, **data), url_for(".unit", unit_id=found.id)
        logged = f"{write_temperature(reading.celsius)} is logged."
        if reading.is_excursion:
            return done(f"{logged} That is out of range: tell your OIC now, and read it again soon.", here, "danger")
        return done(logged, here)

    if logged := form.handle(log):
        return logged
    readings, picture = temperatures.readings_of(actor, found), service.occupancy_of(actor, found)
    state = UnitState(found, len(picture.by_slot) + picture.without_slot_total, db.session.scalar(readings.limit(1)))
    context = {"unit": found, "state": state, "picture": picture, "page": page_of_query(readings, 24)}
    return render_template("storage/unit.html", form=form, **context), form.status


@pages.get("/units/<unit_id>/log.<any(csv, xlsx):suffix>")
@requires(Permission.CASES_VIEW)
def export(unit_id: str, suffix: str) -> ResponseReturnValue:
    actor = current_actor()
    found = fetch(actor, StorageUnit, unit_id)
    rows = (
        [
            found.name,
            clock.write_moment(one.taken_at, actor.incident.zone),
            one.celsius,
            "Yes" if one.is_excursion else "No",
            accounts.name_of(one.taken_by_id),
            one.action,
        ]
        for one in db.session.scalars(temperatures.readings_of(actor, found)).all()
    )
    log_export(actor, TemperatureReading)
    return table_response(
        actor, "temperatures", suffix, ["Unit", "Read at", "°C", "Out of range", "By", "Action"], rows
    )


@pages.route("/units/new", methods=FORM)
@requires(Permission.MORGUE_SUPERVISE)
def new_unit() -> ResponseReturnValue:
    def add(data: dict[str, Any]) -> ResponseReturnValue:
        added = service.add_unit(current_actor(), **data)
        return done(f"{added.name} is set up. Log its first temperature.", url_for(".unit", unit_id=added.id))

    return form_page(
        schemas.NewUnitSchema(current_actor()),
        add,
        title="Set up a cold storage unit",
        button="Set it up",
        initial=StorageUnit(),
        back=("Cold storage", url_for(".index")),
    )


@pages.route("/units/<unit_id>/change", methods=FORM)
@requires(Permission.MORGUE_SUPERVISE)
def change_unit(unit_id: str) -> ResponseReturnValue:
    found = fetch(current_actor(), StorageUnit, unit_id)
    back = url_for(".unit", unit_id=found.id)

    def change(data: dict[str, Any]) -> ResponseReturnValue:
        service.change_unit(current_actor(), found, **data)
        return done("The unit is changed.", back)

    page: dict[str, Any] = {"intro": "To rename it or take it out of use, open it under Places.", "record": found}
    return form_page(
        schemas.UnitSchema, change, title="Change the unit", button="Save", back=(found.name, back), **page
    )


@interment_pages.get("", endpoint="index")
@requires(Permission.CASES_VIEW)
def list_interments() -> ResponseReturnValue:
    page = page_of_query(select_records(current_actor(), Interment))
    return render_template("storage/interments.html", page=page, is_buried=interment.is_buried)


@interment_pages.route("/new", methods=FORM)
@requires(Permission.MORGUE_SUPERVISE)
def new() -> ResponseReturnValue:
    def inter(data: dict[str, Any]) -> ResponseReturnValue:
        case = case_by_number(current_actor(), data.pop("number"))
        interment.inter(current_actor(), case, **data)
        return done(f"The interment of {case.number} is recorded.", url_for(".index"))

    return form_page(
        schemas.IntermentSchema,
        inter,
        title="Record a temporary interment",
        button="Record it",
        intro="The case must have finished every station, with a specimen retained.",
        back=("Temporary interment", url_for(".index")),
    )


@interment_pages.route("/<interment_id>/exhume", methods=FORM)
@requires(Permission.MORGUE_SUPERVISE)
def exhume(interment_id: str) -> ResponseReturnValue:
    grave = fetch(current_actor(), Interment, interment_id)

    def dig(data: dict[str, Any]) -> ResponseReturnValue:
        interment.exhume(current_actor(), grave, **data)
        return done(f"The exhumation is recorded, and you hold {grave.case.number}.", case_url(grave.case))

    return form_page(
        schemas.ExhumationSchema,
        dig,
        title="Record an exhumation",
        button="Record it",
        facts=[("Site", grave.place.name), ("Grave", grave.grave), ("Marked with", grave.marker)],
        back=("Temporary interment", url_for(".index")),
    )
