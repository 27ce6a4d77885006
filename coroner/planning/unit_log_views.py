"""A unit's log, and filing it."""

from datetime import timedelta
from typing import Any

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.command.organization import may_oversee
from coroner.errors import NotFound
from coroner.forms.form import Form
from coroner.ledger.queries import fetch
from coroner.ledger.reads import log_export
from coroner.planning import periods, schemas, unit_log
from coroner.planning.models import OperationalPeriod, UnitNote
from coroner.planning.plan_forms import group_name
from coroner.printing.ics import Span
from coroner.web.guard import current_actor, requires
from coroner.web.listing import page_of, url_with
from coroner.web.responses import done, pdf_response

pages = Blueprint("unit_log", __name__, url_prefix="/unit-log")
FORM = ["GET", "POST"]


def _chosen_log(actor: Actor) -> tuple[Position, Span]:
    """By default their own unit and this period, or today where no period runs."""
    unit = next((one for one in Position if one == request.args.get("unit", actor.positions[0])), None)
    if unit is None:
        raise NotFound("There is no such unit.")
    if period_id := request.args.get("period_id"):
        return unit, fetch(actor, OperationalPeriod, period_id)
    midnight = clock.now().astimezone(actor.incident.zone).replace(hour=0, minute=0, second=0, microsecond=0)
    return unit, periods.current_period(actor) or unit_log.Window(midnight, midnight + timedelta(days=1))


@pages.route("/", methods=FORM)
@requires(Permission.INCIDENT_VIEW)
def index() -> ResponseReturnValue:
    actor, form = current_actor(), Form(schemas.NoteSchema)
    unit, span = _chosen_log(actor)

    def note(data: dict[str, Any]) -> ResponseReturnValue:
        added = unit_log.add_note(actor, unit, **data)
        period = periods.period_at(actor, added.happened_at)
        return done("The note is in the log.", url_with(period_id=period.id if period else None))

    return form.handle(note) or (
        render_template(
            "planning/unit_log.html",
            form=form if may_oversee(actor, unit) else None,
            unit=unit,
            period_id=getattr(span, "id", None),
            page=page_of(unit_log.activities(actor, unit, span)[::-1], 100),
            units=unit_log.readable_units(actor),
            period_options=periods.period_options(actor),
            group_name=group_name,
        ),
        form.status,
    )


@pages.get("/ics-214.pdf")
@requires(Permission.INCIDENT_VIEW)
def form() -> ResponseReturnValue:
    pdf = unit_log.activity_log(current_actor(), *_chosen_log(current_actor()))
    log_export(current_actor(), UnitNote)
    return pdf_response(pdf, "ICS-214")


@pages.post("/file")
@requires(Permission.INCIDENT_VIEW)
def file() -> ResponseReturnValue:
    unit, span = _chosen_log(current_actor())
    unit_log.file_log(current_actor(), unit, span)
    return done(
        "The log is filed with the Documentation Unit.",
        url_for(".index", unit=unit, period_id=getattr(span, "id", None)),
    )
