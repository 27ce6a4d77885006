from collections.abc import Callable, Iterator
from datetime import date, timedelta

from flask import url_for

from coroner import clock, providers
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import Branch, Line, MenuItem, Panel, Queue, SearchSource, Section
from coroner.incidents.service import incident_of
from coroner.intake.values import fold
from coroner.providers import Alert, ClearedName, Figure, FigureGroup, Timeline
from family_assistance.derived import derived_from
from family_assistance.kin.persons import records_of
from family_assistance.kin.queues import first_of
from family_assistance.missing.models import MissingPerson
from family_assistance.missing.providers import PERSON_CARDS, PersonCard
from family_assistance.notification import demo, views
from family_assistance.notification.board import Board, Entry, authorizations_to_take, board
from family_assistance.notification.models import Notification

_LONG_WAIT = timedelta(hours=6)
_MOST_FOUND = 10


def _line(entry: Entry) -> Line:
    one = entry.notification
    what, since = ("Told", one.told_at) if one.told_at else ("Identified", one.opened_at)
    detail = f"{one.case_number} · {what} {clock.write_duration(clock.now() - since)} ago".removeprefix(" · ")
    return Line(
        entry.person.name, detail, url_for("notifications.detail", notification_id=one.id), entry.status, entry.tone
    )


def _queue(show: str, pick: Callable[[Board], list[Entry]]) -> Callable[[Actor], Queue]:
    return lambda actor: first_of(pick(board(actor)), _line, url_for("notifications.index", show=show))


def _authorizations(actor: Actor) -> Queue:
    return first_of(authorizations_to_take(actor), _line, url_for("notifications.index", show="unauthorized"))


@derived_from(board)
def _with_words(found: Board) -> list[tuple[str, Entry]]:
    entries = found.revoked + found.to_tell + found.held_back + found.told
    return [(fold(f"{one.person.name} {one.person.number} {one.notification.case_number}"), one) for one in entries]


def _search(actor: Actor, words: str) -> list[Line]:
    found = _with_words(actor)
    for word in fold(words).split():
        found = [one for one in found if word in one[0]]
    return [_line(entry) for _, entry in found[:_MOST_FOUND]]


def _card(actor: Actor, person: MissingPerson) -> Iterator[PersonCard]:
    if actor.can(Permission.NOTIFY) and (notifications := records_of(actor, Notification, person)):
        yield PersonCard("notification/card.html", {"notifications": notifications}, order=5, aside=True)


def _figures(actor: Actor) -> Iterator[Figure]:
    yield Figure(
        "families_notified",
        FigureGroup.FAMILIES,
        "Families notified",
        len(board(actor).told),
        "Persons with a standing identification of which a relative has been told.",
        "notifications.index",
        (("show", "told"),),
        headline=True,
        order=20,
    )


def _timelines(actor: Actor) -> Iterator[Timeline]:
    moments = sorted(entry.notification.told_at for entry in board(actor).told if entry.notification.told_at)
    yield Timeline("families_notified", "Families notified", moments)


def _alerts(actor: Actor) -> Iterator[Alert]:
    found, endpoint = board(actor), "notifications.index"
    if found.revoked:
        message = f"Identifications that no longer stand and must be put right: {len(found.revoked)}"
        yield Alert(message, endpoint, (("show", "revoked"),), urgent=True)
    if waiting := {one.person.id for one in found.to_tell if clock.now() - one.notification.opened_at > _LONG_WAIT}:
        yield Alert(
            f"Families not told {clock.write_duration(_LONG_WAIT)} after identification: {len(waiting)}", endpoint
        )
    if found.consulate:
        yield Alert(f"Consulates still to be told: {len(found.consulate)}", endpoint, (("show", "consulate"),))
    if lapsed := sum(one.deadline.has_passed for one in authorizations_to_take(actor) if one.deadline):
        yield Alert(f"Next of kin whose time to act is up: {lapsed}", endpoint, (("show", "unauthorized"),))


@derived_from(board, lambda actor: actor.incident.day_of(incident_of(actor).began_at or clock.now()))
def _cleared_names(found: Board, day: date) -> list[ClearedName]:
    names = []
    for entry in found.cleared:
        person, cleared_at = entry.person, entry.notification.cleared_at
        youngest, oldest = person.date_of_birth.ages_on(day) if person.date_of_birth else (person.age, person.age)
        if cleared_at:
            age = youngest if youngest == oldest else None
            names.append(ClearedName(person.id, person.name, age, person.city, cleared_at))
    return names


_TEAM = (Position.NOTIFICATION,)

FEATURE = Branch(
    blueprints=(views.pages,),
    menu=(MenuItem(Section.FAMILIES, "Notifications", "notifications.index", 5, (*_TEAM, Position.ANTE_MORTEM_OIC)),),
    panels=(
        Panel(
            "Families to tell",
            _TEAM,
            Permission.NOTIFY,
            _queue("to_tell", lambda found: found.revoked + found.to_tell),
            "Nobody is waiting. A family appears here once an identification is approved.",
            5,
        ),
        Panel(
            "Consulates to tell",
            _TEAM,
            Permission.NOTIFY,
            _queue("consulate", lambda found: found.consulate),
            "No consular notice is due.",
            15,
        ),
        Panel(
            "Authorizations to take",
            _TEAM,
            Permission.NOTIFY,
            _authorizations,
            "A family appears here once it is told, until it has signed one that stands.",
            20,
        ),
        Panel(
            "Names to clear",
            (Position.ANTE_MORTEM_OIC,),
            Permission.NAMES_CLEAR,
            _queue("to_clear", lambda found: found.to_clear),
            "A name appears here once its family has been told.",
            10,
        ),
    ),
    search=(SearchSource("Notifications", (Permission.NOTIFY,), _search),),
    demo=demo.STEPS,
    provides=(
        PERSON_CARDS.supplied_by(_card),
        providers.FIGURES.supplied_by(_figures),
        providers.TIMELINES.supplied_by(_timelines),
        providers.ALERTS.supplied_by(_alerts),
        providers.CLEARED_NAMES.supplied_by(_cleared_names),
    ),
)
