"""Every position's card, for whoever trains or stands in for them. A person's own is on their job's page."""

from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.command import cards
from coroner.errors import NotFound
from coroner.web.guard import current_actor, requires
from coroner.web.responses import pdf_response

pages = Blueprint("cards", __name__, url_prefix="/position-cards")


@pages.get("/")
@requires(Permission.INCIDENT_VIEW)
def index() -> ResponseReturnValue:
    return render_template("command/cards.html", cards=cards.all_cards().values())


@pages.get("/all.pdf")
@requires(Permission.INCIDENT_VIEW)
def print_all() -> ResponseReturnValue:
    return pdf_response(cards.cards_pdf(current_actor(), cards.all_cards().values()), "position-cards")


@pages.get("/<key>/card.pdf")
@requires(Permission.INCIDENT_VIEW)
def print_one(key: str) -> ResponseReturnValue:
    if not (card := cards.all_cards().get(key)):
        raise NotFound("There is no such card.")
    return pdf_response(cards.cards_pdf(current_actor(), [card]), f"card-{key}")
