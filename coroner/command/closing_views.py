"""Closing the incident, and reopening it."""

from typing import Any

from flask import Blueprint, url_for
from flask.typing import ResponseReturnValue

from coroner import clock, providers
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.forms.common import ReasonSchema
from coroner.forms.form import form_page
from coroner.incidents.models import IncidentState
from coroner.incidents.service import incident_of, set_incident_state
from coroner.ledger.queries import count, history
from coroner.planning import resources
from coroner.planning.models import Resource
from coroner.providers import Alert
from coroner.web.guard import current_actor, requires
from coroner.web.responses import done

pages = Blueprint("closing", __name__, url_prefix="/command")
FORM = ["GET", "POST"]


def _loose_ends(actor: Actor) -> list[Alert]:
    """They warn and stop nothing, so the board's counts are fresh enough."""
    figures, alerts = providers.FIGURES_AND_ALERTS.of(actor).value
    in_care = sum(sum(remains_at(actor).values()) for remains_at in providers.OCCUPANCY.all())
    counts = [
        ("Remains still in the coroner's care", in_care, None),
        *((one.label, one.value, one.endpoint) for one in figures.values() if one.key == "still_missing"),
        ("Resources not checked out", count(actor, Resource, resources.IS_PRESENT), "demobilization.index"),
    ]
    return [*(Alert(f"{what}: {number:,}", endpoint) for what, number, endpoint in counts if number), *alerts]


@pages.route("/close", methods=FORM)
@requires(Permission.INCIDENT_MANAGE)
def close() -> ResponseReturnValue:
    actor = current_actor()

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        set_incident_state(actor, IncidentState.CLOSED, **data)
        return done("The incident is closed. Make a backup now.", url_for("command.index"))

    return form_page(
        ReasonSchema,
        save,
        title="Close the incident",
        button="Close the incident",
        danger=True,
        intro="Nothing in it can change until it is reopened. Those who hold a position can still read it.",
        template="command/close.html",
        loose_ends=_loose_ends(actor),
        back=("Briefing and command", url_for("command.index")),
    )


@pages.route("/reopen", methods=FORM)
@requires(Permission.INCIDENT_MANAGE)
def reopen() -> ResponseReturnValue:
    def save(data: dict[str, Any]) -> ResponseReturnValue:
        set_incident_state(current_actor(), IncidentState.OPEN, **data)
        return done("The incident is open again. Check who should still hold a position.", url_for("staff.index"))

    last = history(incident_of(current_actor()))[-1]
    facts = [
        (last.entry.label, clock.write_moment(last.entry.happened, current_actor().incident.zone)),
        ("Reason", last.revision.reason),
    ]
    return form_page(
        ReasonSchema,
        save,
        title="Reopen the incident",
        button="Reopen it",
        facts=facts,
        back=("Briefing and command", url_for("command.index")),
    )
