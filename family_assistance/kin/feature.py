from collections.abc import Iterator

from flask import url_for

from coroner import clock, providers
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import Branch, Line, MenuItem, Panel, Queue, SearchSource, Section
from coroner.ledger.queries import count, find_all
from family_assistance.kin import authority, decision_views, demo, directory, liaison, liaison_views, relatives, views
from family_assistance.kin.models import Dispute
from family_assistance.kin.queues import first_of
from family_assistance.missing.models import MissingPerson
from family_assistance.missing.providers import PERSON_CARDS, PersonCard
from family_assistance.missing.service import current_person

_MOST_FOUND = 10


def _card(actor: Actor, person: MissingPerson) -> Iterator[PersonCard]:
    if actor.can(Permission.KIN_VIEW):
        context = {"ties": relatives.ties_of(actor, person), "control": authority.who_controls(actor, person)}
        yield PersonCard("kin/card.html", context, order=20)


def _search(actor: Actor, words: str) -> list[Line]:
    found = directory.search_relatives(actor, words)[:_MOST_FOUND] if any(map(str.isalnum, words)) else []
    losses = directory.losses(actor, [one.id for one in found]) if found else {}
    return [
        Line(one.name, directory.write_losses(losses[one.id]), url_for("kin.relative", relative_id=one.id))
        for one in found
    ]


def _family_line(family: liaison.Watched) -> Line:
    since = family.last_contact and f"Last contact {clock.write_duration(clock.now() - family.last_contact)} ago"
    url, status = url_for("liaison.family", person_id=family.person.id), "Overdue" if family.is_overdue else ""
    return Line(f"Family of {family.person.name}", since or "Not contacted yet", url, status, "danger")


def _own_families(actor: Actor) -> Queue:
    own = [family for family in liaison.watched_families(actor) if family.liaison_id == actor.account_id]
    return first_of(own, _family_line, url_for("liaison.index", show="mine"))


def _without_liaison(actor: Actor) -> Queue:
    alone = [family for family in liaison.watched_families(actor) if family.liaison_id is None]
    return first_of(alone, _family_line, url_for("liaison.index", show="unassigned"))


def _disputes(actor: Actor) -> Queue:
    def line(dispute: Dispute) -> Line:
        person = current_person(actor, dispute.person_id)
        return Line(person.name, dispute.about, url_for("kin.family", person_id=person.id), "On hold", "warning")

    return first_of(find_all(actor, Dispute, Dispute.settled_at.is_(None)), line, url_for("disposition.disputes"))


def _alerts(actor: Actor) -> Iterator[providers.Alert]:
    if overdue := liaison.count_overdue(actor):
        yield providers.Alert(f"Families overdue for contact: {overdue}", "liaison.index", (("show", "all"),))
    if disputed := count(actor, Dispute, Dispute.settled_at.is_(None)):
        yield providers.Alert(f"Disputes among next of kin: {disputed}", "disposition.disputes")


FEATURE = Branch(
    blueprints=(views.pages, decision_views.pages, liaison_views.pages),
    menu=(
        MenuItem(Section.FAMILIES, "Families to contact", "liaison.index", 10, (Position.FAMILY_LIAISON,)),
        MenuItem(Section.FAMILIES, "Relatives", "kin.index", 30),
        MenuItem(Section.FAMILIES, "Order of next of kin", "disposition.order", 90),
    ),
    panels=(
        Panel(
            "Your families",
            (Position.FAMILY_LIAISON,),
            Permission.FAMILY_CARE,
            _own_families,
            "No family is yours yet. Take one on under “Families to contact”.",
            10,
        ),
        Panel(
            "Families without a liaison",
            (Position.FAMILY_CARE_OIC,),
            Permission.FAMILY_CARE,
            _without_liaison,
            "Every family has a liaison.",
            20,
        ),
        Panel(
            "Disputes among next of kin",
            (Position.FAMILY_ASSISTANCE_OIC,),
            Permission.KIN_OVERRIDE,
            _disputes,
            "No family is in dispute.",
            20,
        ),
    ),
    search=(SearchSource("Relatives", (Permission.KIN_VIEW,), _search),),
    demo=demo.STEPS,
    provides=(PERSON_CARDS.supplied_by(_card), providers.ALERTS.supplied_by(_alerts)),
)
