from typing import Any

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.command import messages, schemas
from coroner.command.models import Message, Urgency
from coroner.forms.form import Form, form_page
from coroner.ledger.queries import history, select_records
from coroner.ledger.reads import EXPORTED, log_read
from coroner.web.guard import current_actor, requires
from coroner.web.listing import page_of_query
from coroner.web.responses import done, pdf_response

pages = Blueprint("messages", __name__, url_prefix="/messages")
FORM = ["GET", "POST"]


@pages.get("/")
@requires(Permission.INCIDENT_VIEW)
def index() -> ResponseReturnValue:
    actor = current_actor()
    boxes = {"mine": ("To me", messages.addressed_to(actor)), "sent": ("From me", Message.sender_id == actor.id)}
    if actor.can(Permission.MESSAGES_ROUTE):
        boxes["center"] = ("Message center", Message.through_center.is_(True))
    first = "center" if Position.COMMUNICATIONS_UNIT in actor.positions else "mine"
    shown = request.args["box"] if request.args.get("box") in boxes else first
    newest_first = select_records(actor, Message, boxes[shown][1]).order_by(None).order_by(Message.serial.desc())
    tabs = [(label, url_for(".index", box=key), key == shown) for key, (label, _) in boxes.items()]
    return render_template("command/messages.html", page=page_of_query(newest_first), tabs=tabs)


@pages.route("/new", methods=FORM)
@requires(Permission.INCIDENT_VIEW)
def new() -> ResponseReturnValue:
    def save(data: dict[str, Any]) -> ResponseReturnValue:
        message = messages.send(current_actor(), **data)
        return done(f"Sent as {message.control_number}.", url_for(".detail", message_id=message.id))

    intro = "For anything that cannot wait, use the radio as well."
    return form_page(
        schemas.MessageSchema,
        save,
        title="New message",
        button="Send",
        intro=intro,
        initial={"urgency": Urgency.ROUTINE},
        back=("Messages", url_for(".index")),
    )


@pages.route("/<message_id>", methods=FORM)
@requires(Permission.INCIDENT_VIEW)
def detail(message_id: str) -> ResponseReturnValue:
    actor, form = current_actor(), Form(schemas.ReplySchema)
    message = messages.fetch_message(actor, message_id)

    def reply(data: dict[str, Any]) -> ResponseReturnValue:
        messages.answer(actor, message, **data)
        return done("Your reply is sent." if data["reply"] else "Marked as dealt with.", url_for(".index"))

    return form.handle(reply) or (
        render_template(
            "command/message.html",
            message=message,
            form=form,
            answers=messages.is_addressee(actor, message),
            routes=messages.may_route(actor, message),
            revisions=history(message),
        ),
        form.status,
    )


@pages.route("/<message_id>/route", methods=FORM)
@requires(Permission.INCIDENT_VIEW)
def route(message_id: str) -> ResponseReturnValue:
    message = messages.fetch_message(current_actor(), message_id)

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        messages.route(current_actor(), message, **data)
        return done(f"{message.control_number} is with {data['to_position'].label}.", url_for(".index"))

    facts, back = [(message.subject, message.body)], (message.control_number, url_for(".detail", message_id=message_id))
    return form_page(schemas.RoutingSchema, save, title="Route the message", button="Route it", facts=facts, back=back)


@pages.post("/<message_id>/read")
@requires(Permission.INCIDENT_VIEW)
def note_reply(message_id: str) -> ResponseReturnValue:
    messages.note_reply(current_actor(), messages.fetch_message(current_actor(), message_id))
    return done("Marked as done.", url_for(".index", box="sent"))


@pages.get("/<message_id>/ics-213.pdf")
@requires(Permission.INCIDENT_VIEW)
def form(message_id: str) -> ResponseReturnValue:
    message = messages.fetch_message(current_actor(), message_id)
    log_read(current_actor(), message, EXPORTED)
    return pdf_response(messages.message_form(current_actor(), message), f"ICS-213-{message.serial}")
