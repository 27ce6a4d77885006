"""The notification team's pages. They log the reading of the notification, never of the missing person."""

from collections.abc import Callable
from functools import partial
from typing import Any

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.forms.common import NothingSchema, ReasonSchema
from coroner.forms.form import form_page
from coroner.forms.schema import FormSchema
from coroner.ledger.queries import fetch, history
from coroner.ledger.reads import EXPORTED, log_read
from coroner.web.guard import current_actor, requires
from coroner.web.listing import holds_words, page_of, typed_filter
from coroner.web.responses import done, pdf_response
from family_assistance.kin import authority, relatives
from family_assistance.kin.family import kin_of
from family_assistance.kin.pages import BOTH
from family_assistance.kin.persons import not_missing_because, records_of
from family_assistance.languages import speaking
from family_assistance.missing.models import MissingPerson
from family_assistance.missing.service import current_person
from family_assistance.notification import lapse, printouts, schemas, service
from family_assistance.notification.board import authorizations_to_take, board
from family_assistance.notification.models import Notification, NotificationState
from family_assistance.notification.nationality import foreign_country

pages = Blueprint("notifications", __name__, url_prefix="/notifications")


def _opened(notification_id: str) -> tuple[Notification, MissingPerson]:
    notification = fetch(current_actor(), Notification, notification_id)
    log_read(current_actor(), notification)
    return notification, current_person(current_actor(), notification.person_id)


def _step(
    notification: Notification,
    person: MissingPerson,
    schema: type[FormSchema] | FormSchema,
    run: Callable[..., object],
    saved: str,
    **page: Any,
) -> ResponseReturnValue:
    back = url_for(".detail", notification_id=notification.id)

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        run(**data)
        return done(saved, back)

    caption = ", ".join(filter(None, (person.name, person.number, notification.case_number)))
    return form_page(schema, save, back=(person.name, back), caption=caption, **page)


@pages.route("/", methods=BOTH)
@requires(Permission.NOTIFY)
def index() -> ResponseReturnValue:
    words, found = typed_filter(), board(current_actor())
    lists = {
        "to_tell": ("To tell", found.revoked + found.to_tell),
        "consulate": ("Consulate", found.consulate),
        "unauthorized": ("To authorize", authorizations_to_take(current_actor())),
        "to_clear": ("Name to clear", found.to_clear),
        "held_back": ("Held back", found.held_back),
        "told": ("Told", found.told[::-1]),
        "revoked": ("Revoked", found.revoked + found.corrected),
    }
    show = show if (show := request.args.get("show", "")) in lists else "to_tell"
    entries = [
        entry
        for entry in lists[show][1]
        if not words or holds_words(words, entry.person.name, entry.person.number, entry.notification.case_number)
    ]
    return render_template("notification/index.html", lists=lists, show=show, words=words, page=page_of(entries))


@pages.get("/<notification_id>")
@requires(Permission.NOTIFY)
def detail(notification_id: str) -> ResponseReturnValue:
    actor, (notification, person) = current_actor(), _opened(notification_id)
    control, ties = authority.who_controls(actor, person), relatives.ties_of(actor, person)
    every, told = records_of(actor, Notification, person), service.told_notifications(actor, person)
    told_at = lapse.first_told(told)
    return render_template(
        "notification/detail.html",
        notification=notification,
        person=person,
        stop=not_missing_because(person),
        is_told=notification in told,
        held_back=service.held_back_by(actor, notification),
        facts=printouts.identification_facts(actor, person, notification),
        duties=service.duties_after_revocation(notification),
        guidance=printouts.ON_THE_VISIT,
        next_steps=printouts.next_steps(notification),
        ties=ties,
        apart=[(tie, others) for tie in ties if (others := relatives.kept_apart_from(actor, tie.relative_id))],
        control=control,
        deadline=lapse.deadline_of(actor, person),
        is_decider_untold=control.members and not any(one.id in told_at for one in control.members),
        is_disputed=bool(authority.open_disputes(actor, person)),
        no_kin=authority.no_kin_found(actor, person),
        status=authority.authorization_status(actor, person),
        wishes=authority.wishes_of(actor, person),
        others=[one for one in every if one is not notification],
        cleared=next((one for one in every if one.cleared_at), None),
        revisions=history(notification),
    )


@pages.route("/<notification_id>/confirm", methods=BOTH)
@requires(Permission.NOTIFY)
def confirm(notification_id: str) -> ResponseReturnValue:
    actor, (notification, person) = current_actor(), _opened(notification_id)
    waiting = records_of(actor, Notification, person, Notification.state == NotificationState.WAITING)

    def run(foreign_country: str, also_ids: tuple[str, ...] = (), **_ticks: bool) -> None:
        others = [one for one in also_ids if one != notification.id]
        service.confirm_facts(actor, notification, foreign_country=foreign_country, also_ids=others)

    return _step(
        notification,
        person,
        (schemas.ConfirmSeveralSchema if len(waiting) > 1 else schemas.ConfirmSchema)(actor, person),
        run,
        "The facts are confirmed. Print the briefing sheet for the team.",
        title="Confirm the facts",
        button="Confirm the facts",
        initial={"foreign_country": foreign_country(actor, person), "also_ids": [notification.id]},
        facts=printouts.identification_facts(actor, person, notification),
        template="notification/confirm.html",
        ties=relatives.ties_of(actor, person),
    )


@pages.route("/<notification_id>/attempt", methods=BOTH)
@requires(Permission.NOTIFY)
def attempt(notification_id: str) -> ResponseReturnValue:
    actor, (notification, person) = current_actor(), _opened(notification_id)
    return _step(
        notification,
        person,
        schemas.AttemptSchema(actor, person),
        lambda nobody, **data: service.log_attempt(actor, notification, **data),
        "The visit is logged.",
        title="Log a visit or call",
        intro="Log every attempt, also when nobody was there. Someone not listed is added under Next of kin first.",
        button="Log it",
        initial={"team": notification.attempts[-1].team if notification.attempts else ""},
    )


@pages.route("/<notification_id>/consulate", methods=BOTH)
@requires(Permission.NOTIFY)
def consulate(notification_id: str) -> ResponseReturnValue:
    notification, person = _opened(notification_id)
    run = partial(service.record_consular_notice, current_actor(), notification)
    page = {"title": "Record the consular notice", "button": "Record it"}
    return _step(notification, person, schemas.ConsulateSchema, run, "The consular notice is recorded.", **page)


@pages.route("/<notification_id>/pass-down", methods=BOTH)
@requires(Permission.NOTIFY)
def pass_down(notification_id: str) -> ResponseReturnValue:
    actor, (notification, person) = current_actor(), _opened(notification_id)
    kin, told_at = kin_of(actor, person), lapse.first_told(service.told_notifications(actor, person))
    return _step(
        notification,
        person,
        schemas.LapseSchema,
        partial(lapse.pass_right_down, actor, person),
        "The right has passed down. Tell those who hold it now.",
        title="Pass the right to decide down",
        button="Confirm that they did not act",
        danger=True,
        template="notification/pass_down.html",
        control=kin.control,
        told_at=told_at,
        deadline=lapse.deadline_for(kin, told_at),
        next_in_line=lapse.next_in_line(kin),
    )


@pages.route("/<notification_id>/clear", methods=BOTH)
@requires(Permission.NAMES_CLEAR)
def clear(notification_id: str) -> ResponseReturnValue:
    actor, (notification, person) = current_actor(), _opened(notification_id)
    told = {one for other in service.told_notifications(actor, person) for one in other.told_ids}
    untold = [tie.label for tie in relatives.ties_of(actor, person) if tie.relative_id not in told]
    return _step(
        notification,
        person,
        NothingSchema,
        partial(service.clear_name, actor, notification),
        "The name is cleared for the Information Officer.",
        title="Clear the name for release",
        intro="The Information Officer gets the name, age and town. Anyone not yet told may hear it on the news.",
        button=f"Clear the name of {person.name}",
        facts=[
            ("Person", f"{person.name}. {person.summary}"),
            ("Told", ", ".join(notification.told_names) or "Nobody"),
            ("Not told by us", ", ".join(untold) or "Nobody"),
        ],
    )


@pages.route("/<notification_id>/withhold", methods=BOTH)
@requires(Permission.NAMES_CLEAR)
def withhold(notification_id: str) -> ResponseReturnValue:
    notification, person = _opened(notification_id)
    run = partial(service.withhold_name, current_actor(), notification)
    saved = "The name is no longer cleared. Tell the Information Officer, who may already have used it."
    return _step(notification, person, ReasonSchema, run, saved, title="Take back the clearance", button="Take it back")


@pages.route("/<notification_id>/put-right", methods=BOTH)
@requires(Permission.NOTIFY)
def put_right(notification_id: str) -> ResponseReturnValue:
    actor, (notification, person) = current_actor(), _opened(notification_id)
    return _step(
        notification,
        person,
        schemas.PutRightSchema(actor, person, notification),
        partial(service.put_right, actor, notification),
        "The urgent task is closed.",
        title="Put the revoked identification right",
        button="Close the task",
    )


@pages.get("/<notification_id>/briefing.pdf")
@requires(Permission.NOTIFY)
def briefing(notification_id: str) -> ResponseReturnValue:
    return _printed(notification_id, printouts.briefing_sheet, "briefing")


@pages.get("/<notification_id>/handout.<language>.pdf")
@requires(Permission.NOTIFY)
def handout(notification_id: str, language: str) -> ResponseReturnValue:
    with speaking(language):
        return _printed(notification_id, printouts.family_handout, "handout")


@pages.get("/<notification_id>/consulate.pdf")
@requires(Permission.NOTIFY)
def consular_letter(notification_id: str) -> ResponseReturnValue:
    return _printed(notification_id, printouts.consular_letter, "notice")


def _printed(notification_id: str, draw: Callable[..., bytes], name: str) -> ResponseReturnValue:
    notification, person = _opened(notification_id)
    service.require_ready(notification, person)
    log_read(current_actor(), notification, EXPORTED)
    return pdf_response(draw(current_actor(), person, notification), f"{name}-{notification.created_seq}")
