from typing import Any

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_login import current_user

from coroner.access import staffing
from coroner.access.permissions import Permission
from coroner.forms.form import form_page
from coroner.incidents import places, schemas, service
from coroner.incidents.models import IncidentState
from coroner.web.guard import current_actor, requires, signed_in
from coroner.web.responses import done

start = Blueprint("start", __name__)
pages = Blueprint("incident", __name__)


@start.get("/")
@signed_in
def index() -> ResponseReturnValue:
    own_ids = staffing.incident_ids_of(current_user.account)
    incidents = [incident for incident in service.all_incidents() if incident.id in own_ids]
    working = [incident for incident in incidents if incident.state is IncidentState.OPEN]
    if len(working) == 1 and "all" not in request.args:
        return redirect(url_for("home.index", incident_code=working[0].code))
    return render_template("incidents/start.html", incidents=incidents)


@start.route("/incidents/new", methods=["GET", "POST"])
@requires(Permission.INCIDENTS_OPEN)
def new() -> ResponseReturnValue:
    def open_it(data: dict[str, Any]) -> ResponseReturnValue:
        incident = service.open_incident(current_actor(), **data)
        message = f"{incident.name} is open, and you are its commander."
        return done(message, url_for("home.index", incident_code=incident.code))

    initial = {"time_zone": "America/Los_Angeles", "phone_region": "US"}
    return form_page(
        schemas.NewIncidentSchema, open_it, title="Open an incident", button="Open the incident", initial=initial
    )


@pages.route("/details", methods=["GET", "POST"])
@requires(Permission.INCIDENT_MANAGE)
def details() -> ResponseReturnValue:
    def change(data: dict[str, Any]) -> ResponseReturnValue:
        service.change_incident(current_actor(), **data)
        return done("The incident's details are saved.", url_for("home.index"))

    incident = service.incident_of(current_actor())
    return form_page(schemas.IncidentSchema, change, title="Incident details", button="Save", record=incident)


@pages.route("/addresses", methods=["GET", "POST"])
@requires(Permission.PLACES_MANAGE)
def addresses() -> ResponseReturnValue:
    def give(data: dict[str, Any]) -> ResponseReturnValue:
        places.give_addresses(current_actor(), data)
        return done("The addresses are saved. Add other places under Places.", url_for("home.index"))

    first = places.places(current_actor(), *service.FIRST_PLACES)
    return form_page(
        schemas.addresses_schema(first),
        give,
        title="Say where your places are",
        button="Save the addresses",
        intro="Give an address or directions for those you know. The rest can wait.",
        initial={place.id: place.address for place in first},
        back=("Places", url_for("places.index")),
    )
