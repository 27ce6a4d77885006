"""A person's own job: duty status, card, checklist and handover. Any position's page can be read as help."""

from typing import Any

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import whole_product
from coroner.command import cards, schemas, shifts
from coroner.command.models import HandoverNote
from coroner.command.organization import Organization
from coroner.errors import NotFound, Refused
from coroner.forms.form import form_page
from coroner.ledger.queries import fetch
from coroner.planning import resources
from coroner.planning.models import ResourceStatus
from coroner.planning.schemas import OwnCheckInSchema
from coroner.web.guard import current_actor, may_open, requires
from coroner.web.responses import done
from coroner.web.templating import menu_items, menu_url

pages = Blueprint("job", __name__, url_prefix="/job")


def _position() -> Position:
    try:
        return Position(request.args.get("position") or current_actor().positions[0])
    except ValueError:
        raise NotFound("There is no such position.") from None


@pages.get("/")
@requires(Permission.INCIDENT_VIEW)
def index() -> ResponseReturnValue:
    actor, position = current_actor(), _position()
    organization, menu = Organization.of(actor), sorted(whole_product().menu, key=lambda item: item.order)
    return render_template(
        "command/job.html",
        position=position,
        job=shifts.job_of(position),
        card=cards.card_of(position),
        for_everyone=cards.for_everyone(),
        pieces=cards.pieces,
        menu_urls={item.label: menu_url(item) for item in menu_items(actor)},
        phases=shifts.Phase,
        ticked=shifts.ticked_by(actor, position),
        notes=shifts.notes_for(actor, position)[:5],
        duties=organization.duties_of(actor),
        organization=organization,
        own_pages=[
            (item.label, menu_url(item)) for item in menu if position in item.shortcut_for and may_open(item.endpoint)
        ],
        resource=resources.resource_of(actor, actor.id),
    )


@pages.post("/tick")
@requires(Permission.INCIDENT_VIEW)
def tick() -> ResponseReturnValue:
    shifts.tick(current_actor(), _position(), request.form.getlist("done"))
    return done("Your checklist is saved.", url_for(".index", position=_position()))


@pages.route("/handover", methods=["GET", "POST"])
@requires(Permission.INCIDENT_VIEW)
def handover() -> ResponseReturnValue:
    position, here = _position(), url_for(".index", position=_position())

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        shifts.hand_over(current_actor(), position, **data)
        return done("Your note waits on the home page of whoever relieves you.", here)

    intro = "For whoever holds this position next, and those above it."
    return form_page(
        schemas.HandoverSchema,
        save,
        title="Handover note",
        caption=position.label,
        intro=intro,
        button="Leave the note",
        back=("My job", here),
    )


@pages.post("/handover/<note_id>")
@requires(Permission.INCIDENT_VIEW)
def take_over(note_id: str) -> ResponseReturnValue:
    note = fetch(current_actor(), HandoverNote, note_id)
    shifts.take_over(current_actor(), note)
    return done("Noted that you have read it.", url_for(".index", position=note.position))


@pages.route("/check-in", methods=["GET", "POST"])
@requires(Permission.INCIDENT_VIEW)
def check_in() -> ResponseReturnValue:
    def save(data: dict[str, Any]) -> ResponseReturnValue:
        resources.check_in(current_actor(), account_id=current_actor().id, **data)
        return done("You are checked in and on duty.", url_for(".index"))

    return form_page(OwnCheckInSchema, save, title="Check in", button="Check in", back=("My job", url_for(".index")))


@pages.post("/duty")
@requires(Permission.INCIDENT_VIEW)
def duty() -> ResponseReturnValue:
    actor, is_on = current_actor(), request.form.get("duty") == "on"
    resource = resources.resource_of(actor, actor.id)
    if resource is None:
        raise Refused("You are not checked in. Check in under My job first.")
    working = ResourceStatus.ASSIGNED if resource.unit else ResourceStatus.AVAILABLE
    resources.set_status(
        actor, resource, status=working if is_on else ResourceStatus.OUT_OF_SERVICE, comment="" if is_on else "Rest"
    )
    return done(
        "You are on duty." if is_on else "You are off duty. Sign out before you leave the tablet.", url_for(".index")
    )
