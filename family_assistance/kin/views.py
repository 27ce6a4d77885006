"""A missing person's relatives."""

from functools import partial
from typing import Any

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.forms.form import form_page
from coroner.intake.names import split_name
from coroner.intake.values import fold
from coroner.ledger.queries import fetch, find_all
from coroner.ledger.reads import log_read
from coroner.web.guard import current_actor, requires
from coroner.web.listing import page_of, typed_filter
from coroner.web.responses import done
from family_assistance.kin import authority, directory, relatives, schemas, settings
from family_assistance.kin.callers import relationship_meant_by
from family_assistance.kin.models import Dispute, KinSearch, Relative, Separation, Tie
from family_assistance.kin.namesakes import add_once
from family_assistance.kin.order import Standing
from family_assistance.kin.pages import BOTH, family_form, family_page, reason_form, shown_person, with_person
from family_assistance.kin.persons import records_of
from family_assistance.missing.models import MissingPerson
from family_assistance.missing.service import reports_of
from family_assistance.notification import lapse
from family_assistance.reports.models import Report

pages = Blueprint("kin", __name__, url_prefix="/kin")
_MOST_OFFERED = 20


@pages.route("/", methods=BOTH)
@requires(Permission.KIN_VIEW)
def index() -> ResponseReturnValue:
    actor, words = current_actor(), typed_filter()
    page = page_of(directory.search_relatives(actor, words))
    losses = directory.losses(actor, [one.id for one in page.items])
    return render_template("kin/index.html", page=page, words=words, losses=losses)


@pages.get("/<person_id>")
@requires(Permission.KIN_VIEW)
def family(person_id: str) -> ResponseReturnValue:
    actor, person = current_actor(), shown_person(person_id)
    ties = relatives.ties_of(actor, person)
    separations = relatives.separations_of(actor, [tie.relative_id for tie in ties])
    apart_ids = {one for pair in separations for one in (pair.relative_id, pair.other_id)}
    return family_page(
        "kin/family.html",
        person,
        ties=ties,
        callers=_callers_not_recorded(person, ties),
        separations=separations,
        names={one.id: one.name for one in find_all(actor, Relative, Relative.id.in_(apart_ids))},
        control=authority.who_controls(actor, person),
        source=settings.legal_order(actor).source,
        ruling=authority.ruling_on(actor, person),
        no_kin=authority.no_kin_found(actor, person),
        has_kin=authority.has_kin_in_control(actor, person),
        disputes=records_of(actor, Dispute, person),
        status=authority.authorization_status(actor, person),
        deadline=lapse.deadline_of(actor, person),
        wishes=authority.wishes_of(actor, person),
        searches=records_of(actor, KinSearch, person),
    )


def _callers_not_recorded(person: MissingPerson, ties: list[Tie]) -> list[Report]:
    recorded = {fold(tie.relative.name) for tie in ties} | {""}
    callers = {fold(report.caller_name): report for report in reports_of(current_actor(), person)}
    return [report for name, report in callers.items() if name not in recorded]


@pages.route("/<person_id>/add", methods=BOTH)
@requires(Permission.KIN_MANAGE)
def add(person_id: str) -> ResponseReturnValue:
    actor, person = current_actor(), shown_person(person_id)
    ties = relatives.ties_of(actor, person)
    callers = _callers_not_recorded(person, ties)
    caller = next((one for one in callers if one.id == request.args.get("caller")), None)
    if "caller" not in request.args and not ties and len(callers) == 1:
        caller = callers[0]
    initial: dict[str, Any] = {"standing": Standing.ABLE, "is_main_contact": not ties}
    if caller:
        initial["given_name"], initial["family_name"] = split_name(caller.caller_name)
        initial |= {"phone": caller.caller_phone, "email": caller.caller_email, "language": caller.language}
        initial["relation"] = relationship_meant_by(caller.relationship)
        initial["needs_interpreter"] = fold(caller.language) not in ("", "english")

    def to_interview(tie: Tie) -> str:
        return url_for("interview.begin", person_id=person.id, relative_id=tie.relative_id)

    return family_form(
        person,
        schemas.NewRelativeSchema,
        partial(add_once, current_actor(), person),
        title="Add a relative",
        intro="Record everyone who may have a say, even those who are absent: a majority is counted among them all.",
        button="Add the relative",
        saved="The relative is recorded.",
        initial=initial,
        then=to_interview if "then" in request.args else None,
        template="kin/add.html",
        callers=callers,
        chosen=caller,
    )


@pages.route("/<person_id>/known", methods=BOTH)
@requires(Permission.KIN_MANAGE)
def find_known(person_id: str) -> ResponseReturnValue:
    actor, person, words = current_actor(), shown_person(person_id), typed_filter()
    own = set() if words else {tie.relative_id for tie in relatives.ties_of(actor, person)}
    found = directory.search_relatives(actor, words or person.family_name)
    found = [one for one in found if one.id not in own][:_MOST_OFFERED]
    losses = directory.losses(actor, [one.id for one in found])
    return render_template("kin/known.html", person=person, words=words, found=found, losses=losses)


@pages.route("/<person_id>/known/<relative_id>", methods=BOTH)
@requires(Permission.KIN_MANAGE)
def tie_known(person_id: str, relative_id: str) -> ResponseReturnValue:
    actor, person = current_actor(), shown_person(person_id)
    known = fetch(actor, Relative, relative_id)
    return family_form(
        person,
        schemas.TieSchema,
        partial(relatives.tie_relative, actor, person, known),
        title=f"Add {known.name} to this family",
        button="Add them",
        saved="The relative is recorded.",
        initial={"standing": Standing.ABLE},
    )


@pages.get("/relatives/<relative_id>")
@requires(Permission.KIN_VIEW)
def relative(relative_id: str) -> ResponseReturnValue:
    actor = current_actor()
    shown = fetch(actor, Relative, relative_id)
    log_read(actor, shown)
    lost, apart = directory.losses(actor, [shown.id])[shown.id], relatives.kept_apart_from(actor, shown.id)
    return render_template("kin/relative.html", relative=shown, lost=lost, apart=apart)


@pages.route("/relatives/<relative_id>/correct", methods=BOTH)
@requires(Permission.KIN_MANAGE)
def correct(relative_id: str) -> ResponseReturnValue:
    shown, back = fetch(current_actor(), Relative, relative_id), url_for(".relative", relative_id=relative_id)
    log_read(current_actor(), shown)

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        relatives.correct_relative(current_actor(), shown, **data)
        return done("The details are saved.", back)

    page: dict[str, Any] = {"intro": "If their name changes, any authorization they signed must be taken again."}
    page |= {"title": "Correct a relative's details", "button": "Save", "back": (shown.name, back)}
    return form_page(schemas.RelativeCorrectionSchema, save, record=shown, **page)


@pages.route("/ties/<tie_id>", methods=BOTH)
@requires(Permission.KIN_MANAGE)
def change_tie(tie_id: str) -> ResponseReturnValue:
    tie, person = with_person(Tie, tie_id)
    return family_form(
        person,
        schemas.TieChangeSchema,
        partial(relatives.change_tie, current_actor(), person, tie),
        title=tie.relative.name,
        button="Save",
        saved="The change is saved.",
        record=tie,
        template="kin/tie.html",
        tie=tie,
    )


@pages.route("/ties/<tie_id>/withdraw", methods=BOTH)
@requires(Permission.KIN_MANAGE)
def withdraw_tie(tie_id: str) -> ResponseReturnValue:
    tie, person = with_person(Tie, tie_id)
    return reason_form(
        person,
        partial(relatives.withdraw_tie, current_actor(), tie),
        title="Take them off this family",
        intro=f"Only if {tie.label} was recorded here by mistake, or twice.",
        saved="They are no longer recorded in this family.",
    )


@pages.route("/<person_id>/apart", methods=BOTH)
@requires(Permission.KIN_MANAGE)
def keep_apart(person_id: str) -> ResponseReturnValue:
    actor, person, words = current_actor(), shown_person(person_id), typed_filter()
    others = directory.search_relatives(actor, words)[:_MOST_OFFERED] if words else []
    return family_form(
        person,
        schemas.SeparationSchema(actor, person, {one.id: one.name for one in others}),
        partial(relatives.keep_apart, current_actor()),
        title="Keep two relatives apart",
        intro="They cannot then be booked into one appointment, and the notification team is warned.",
        button="Keep them apart",
        saved="They will be kept apart.",
        template="kin/apart.html",
        words=words,
    )


@pages.route("/<person_id>/apart/<separation_id>/end", methods=BOTH)
@requires(Permission.KIN_MANAGE)
def end_separation(person_id: str, separation_id: str) -> ResponseReturnValue:
    actor, pair = current_actor(), fetch(current_actor(), Separation, separation_id)
    names = " and ".join(fetch(actor, Relative, one).name for one in (pair.relative_id, pair.other_id))
    return reason_form(
        shown_person(person_id),
        partial(relatives.end_separation, actor, pair),
        title="Stop keeping them apart",
        saved="That has ended.",
        facts=[("Kept apart", names), ("Why", pair.why)],
    )


@pages.route("/<person_id>/search", methods=BOTH)
@requires(Permission.KIN_MANAGE)
def log_search(person_id: str) -> ResponseReturnValue:
    person = shown_person(person_id)
    return family_form(
        person,
        schemas.SearchSchema,
        partial(relatives.log_search, current_actor(), person),
        title="Log an attempt to find kin",
        intro="Interviewers and liaisons read this log, so write nothing in it about an identification.",
        button="Log the attempt",
        saved="The attempt is logged.",
    )
