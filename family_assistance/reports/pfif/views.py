"""Exchanging records with person finders."""

from collections.abc import Iterator

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.branch import Line, Queue
from coroner.forms.common import ReasonSchema
from coroner.ledger.queries import count, find_all
from coroner.providers import CLEARED_NAMES
from coroner.web.guard import current_actor, requires
from coroner.web.listing import page_of
from coroner.web.responses import file_response
from family_assistance.missing.models import MissingPerson
from family_assistance.missing.providers import PersonCard
from family_assistance.missing.roster import ListedPerson, merges_in, roster
from family_assistance.missing.service import ON_THE_LIST
from family_assistance.missing.status import SHOWN
from family_assistance.missing.views import FORM, page_url, step_page
from family_assistance.reports.models import OutsideNote, OutsideRecord, Publication, ReportState
from family_assistance.reports.pfif import expiry, filing, schemas, writing

pages = Blueprint("pfif", __name__, url_prefix="/person-finders")


@pages.get("/")
@requires(Permission.MISSING_MANAGE, Permission.CLEARED_NAMES_VIEW)
def index() -> ResponseReturnValue:
    actor = current_actor()
    everyone, standing = roster(actor), find_all(actor, Publication, Publication.ended_at.is_(None))
    merged, suppliers = merges_in(everyone), CLEARED_NAMES.all() if actor.can(Permission.CLEARED_NAMES_VIEW) else []
    may_manage = actor.can(Permission.MISSING_MANAGE)
    published = (everyone[merged.get(one.person_id, one.person_id)] for one in standing)
    return render_template(
        "reports/pfif.html",
        records=count(actor, OutsideRecord, OutsideRecord.state == ReportState.CURRENT),
        notes=count(actor, OutsideNote, OutsideNote.state == ReportState.CURRENT),
        leads=_lines(filing.said_to_be_alive(actor)) if may_manage else [],
        expiring=_lines([everyone[one] for one in expiry.about_to_go(actor)]) if may_manage else [],
        page=page_of([one for one in published if one.state in ON_THE_LIST and not one.undisclosed]),
        cleared_dead=sum(1 for supplier in suppliers for _ in supplier(actor)),
    )


@pages.get("/cleared.xml")
@requires(Permission.CLEARED_NAMES_VIEW)
def export() -> ResponseReturnValue:
    actor = current_actor()
    name = f"{'EXERCISE-' * actor.incident.is_exercise}{actor.incident.code}-pfif.xml"
    return file_response(writing.export_pfif(actor), name, "application/xml")


@pages.route("/<person_id>/clear", methods=FORM)
@requires(Permission.NAMES_CLEAR)
def publish(person_id: str) -> ResponseReturnValue:
    return step_page(
        person_id,
        schemas.PublicationSchema,
        writing.publish,
        "They will be in the next PFIF export.",
        title="Clear for person finders",
        intro="Their name, sex, age and town become public, and so does their being found alive if they agree.",
        button="Clear them",
    )


@pages.route("/<person_id>/end", methods=FORM)
@requires(Permission.NAMES_CLEAR)
def end(person_id: str) -> ResponseReturnValue:
    saved = "The next PFIF export will ask other registries to remove them."
    return step_page(
        person_id, ReasonSchema, writing.end_publication, saved, title="End the clearance", button="End it"
    )


def _lines(persons: list[ListedPerson]) -> list[Line]:
    return [Line(one.name, f"{one.number}  {one.summary}", page_url(one.id)) for one in persons]


def leads_queue(actor: Actor) -> Queue:
    persons = filing.said_to_be_alive(actor)
    return Queue(_lines(persons[:SHOWN]), len(persons), url_for("pfif.index"))


def expiring_queue(actor: Actor) -> Queue:
    ids = expiry.about_to_go(actor)
    return Queue(_lines([roster(actor)[one] for one in ids[:SHOWN]]), len(ids), url_for("pfif.index"))


def cards(actor: Actor, person: MissingPerson) -> Iterator[PersonCard]:
    if not actor.can(Permission.MISSING_MANAGE):
        return
    records = filing.records_of(actor, person)
    notes = filing.notes_on(actor, records)
    links = [note.linked_index for note in notes if note.linked_index]
    context = {
        "notes": notes,
        "has_expired": not all(map(filing.is_live, records)),
        "linked": filing.persons_by_index(actor, OutsideRecord.record_index.in_(links)) if links else {},
        "publications": writing.publications_of(actor, person),
    }
    if records or context["publications"] or actor.can(Permission.NAMES_CLEAR):
        yield PersonCard("reports/pfif_card.html", context, 80, aside=not notes)
