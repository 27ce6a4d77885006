from datetime import date, datetime, time, timedelta
from functools import partial

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.ledger.queries import fetch, find_all
from coroner.web.guard import current_actor, requires
from coroner.web.responses import done
from family_assistance.interviews import appointments, schemas
from family_assistance.interviews.models import Appointment, AppointmentState, Purpose, Room
from family_assistance.kin.directory import RELATIVES
from family_assistance.kin.pages import BOTH, family_form, shown_person
from family_assistance.missing.roster import roster

pages = Blueprint("appointments", __name__, url_prefix="/appointments")
_DAY = timedelta(days=1)


@pages.get("/")
@requires(*appointments.BOOKERS)
def index() -> ResponseReturnValue:
    actor = current_actor()
    day = request.args.get("day", actor.incident.today(), type=date.fromisoformat)
    day = day if 2000 < day.year < 2200 else actor.incident.today()
    start, end = (datetime.combine(one, time(), actor.incident.zone) for one in (day, day + _DAY))
    booked = find_all(actor, Appointment, Appointment.starts_at >= start, Appointment.starts_at < end)
    return render_template(
        "interviews/appointments.html",
        day=day,
        days=(day - _DAY, day + _DAY),
        booked=sorted(booked, key=lambda appointment: appointment.starts_at),
        rooms={room.id: room.name for room in find_all(actor, Room)},
        everyone=roster(actor),
        relatives=RELATIVES.of(actor),
    )


def _day_of(appointment: Appointment) -> str:
    return url_for(".index", day=appointment.starts_at.astimezone(current_actor().incident.zone).date())


@pages.route("/book/<person_id>", methods=BOTH)
@requires(*appointments.BOOKERS)
def book(person_id: str) -> ResponseReturnValue:
    actor, person = current_actor(), shown_person(person_id)
    return family_form(
        person,
        schemas.AppointmentSchema,
        partial(appointments.book, actor, person),
        title="Book an appointment",
        intro="Those who are coming see it on their private page. Never book a notification here.",
        button="Book it",
        saved="The appointment is booked.",
        tab="ante_mortem.file" if actor.can(Permission.ANTE_MORTEM_VIEW) else "liaison.family",
        then=_day_of,
        initial={"minutes": appointments.USUAL_MINUTES, "staff_id": actor.account_id, "purpose": Purpose.INTERVIEW},
    )


@pages.post("/<appointment_id>/end")
@requires(*appointments.BOOKERS)
def end(appointment_id: str) -> ResponseReturnValue:
    appointment = fetch(current_actor(), Appointment, appointment_id)
    state = request.form.get("state", type=AppointmentState)
    if state is None:
        raise Refused("Say whether it was held, missed or canceled.")
    appointments.end_appointment(current_actor(), appointment, state=state)
    return done(f"Recorded as: {state.label.lower()}.", _day_of(appointment))
