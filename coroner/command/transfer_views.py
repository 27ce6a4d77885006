"""The incident briefing, and transfer of command."""

from typing import Any

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue

from coroner.access import accounts
from coroner.access.permissions import Permission
from coroner.command import briefing_form, schemas, transfer
from coroner.command.models import CommandTransfer
from coroner.command.organization import Organization
from coroner.forms.common import NothingSchema, ReasonSchema
from coroner.forms.form import form_page
from coroner.incidents.service import CLOSED, REOPENED, incident_of
from coroner.ledger.queries import fetch, find_all, history
from coroner.planning import archive
from coroner.web.guard import current_actor, requires
from coroner.web.responses import done, pdf_response

pages = Blueprint("command", __name__, url_prefix="/command")
FORM = ["GET", "POST"]
_CLOSINGS = (CLOSED.code, REOPENED.code)


@pages.get("/")
@requires(Permission.COUNTS_VIEW)
def index() -> ResponseReturnValue:
    actor = current_actor()
    return render_template(
        "command/command.html",
        briefing=transfer.briefing_of(actor),
        commanders=Organization.of(actor).commanders,
        pending=transfer.pending_transfer(actor),
        closings=[past for past in history(incident_of(actor)) if past.entry.action in _CLOSINGS][::-1],
        transfers=find_all(actor, CommandTransfer)[::-1],
    )


@pages.route("/briefing", methods=FORM)
@requires(Permission.INCIDENT_MANAGE, Permission.SITUATION_REPORT)
def briefing() -> ResponseReturnValue:
    def save(data: dict[str, Any]) -> ResponseReturnValue:
        transfer.write_briefing(current_actor(), **data)
        return done("The briefing is saved.", url_for(".index"))

    return form_page(
        schemas.BriefingSchema,
        save,
        title="Incident briefing",
        button="Save",
        intro="The map, counts, organization and resources fill themselves.",
        record=transfer.briefing_of(current_actor()),
        back=("Briefing and command", url_for(".index")),
    )


@pages.get("/ics-201.pdf")
@requires(Permission.COUNTS_VIEW)
def form() -> ResponseReturnValue:
    return pdf_response(
        briefing_form.incident_briefing(current_actor(), transfer.briefing_of(current_actor())), "ICS-201"
    )


@pages.route("/transfer", methods=FORM)
@requires(Permission.INCIDENT_MANAGE)
def offer() -> ResponseReturnValue:
    def save(data: dict[str, Any]) -> ResponseReturnValue:
        incoming = accounts.fetch_account(data.pop("incoming_id"))
        transfer.offer_command(current_actor(), incoming, **data)
        return done(f"You stay in command until {incoming.name} signs in and accepts.", url_for(".index"))

    return form_page(
        schemas.TransferSchema,
        save,
        title="Transfer command",
        button="Offer command",
        intro="Bring the briefing up to date and go through it together. They get a deputy's access at once.",
        record=transfer.briefing_of(current_actor()),
        back=("Briefing and command", url_for(".index")),
    )


@pages.route("/transfer/<transfer_id>/accept", methods=FORM)
@requires(Permission.INCIDENT_MANAGE)
def accept(transfer_id: str) -> ResponseReturnValue:
    actor = current_actor()
    offered = fetch(actor, CommandTransfer, transfer_id)

    def save(_: dict[str, Any]) -> ResponseReturnValue:
        transfer.accept_command(actor, offered)
        return done("You are the Incident Commander. Tell all staff and agencies.", url_for("home.index"))

    return form_page(
        NothingSchema,
        save,
        title=f"Take command from {accounts.name_of(offered.outgoing_id)}",
        button="I have been briefed, and I take command",
        template="command/accept.html",
        transfer=offered,
        facts=[pair for pair in schemas.BriefingSchema(actor).describe(transfer.briefing_of(actor)) if pair[1]],
        back=("Briefing and command", url_for(".index")),
    )


@pages.route("/transfer/<transfer_id>/call-off", methods=FORM)
@requires(Permission.INCIDENT_MANAGE)
def call_off(transfer_id: str) -> ResponseReturnValue:
    offered = fetch(current_actor(), CommandTransfer, transfer_id)

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        transfer.call_off(current_actor(), offered, **data)
        return done(
            "The transfer is called off.",
            url_for("start.index" if offered.incoming_id == current_actor().id else ".index"),
        )

    return form_page(
        ReasonSchema,
        save,
        title="Call off the transfer",
        button="Call it off",
        back=("Briefing and command", url_for(".index")),
    )


@pages.get("/transfer/<transfer_id>/ics-201.pdf")
@requires(Permission.COUNTS_VIEW)
def transfer_form(transfer_id: str) -> ResponseReturnValue:
    offered = fetch(current_actor(), CommandTransfer, transfer_id)
    return pdf_response(archive.open_document(current_actor(), offered.document_id)[1], "ICS-201")
