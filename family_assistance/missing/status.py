"""What the missing list adds to home pages, the search box and the commander's counts."""

from collections.abc import Iterator, Sequence
from datetime import datetime

import sqlalchemy as sa
from flask import url_for

from coroner import clock
from coroner.access.actor import Actor
from coroner.branch import Line, Queue
from coroner.database import db
from coroner.fairness import giving_way
from coroner.ledger.queries import count
from coroner.providers import Alert, Figure, FigureGroup, Timeline
from family_assistance.missing import likeness, service
from family_assistance.missing.models import MissingPerson, PersonState
from family_assistance.missing.providers import IDENTIFIED_PERSONS
from family_assistance.missing.roster import SURVIVORS, ListedPerson, Query, search_persons
from family_assistance.reports.models import Report, ReportState

SHOWN = 5
MOST_FOUND = 20


def state_badge(person: ListedPerson | MissingPerson) -> tuple[str, str]:
    if person.state is PersonState.MISSING:
        return person.priority.label, person.priority.tone
    return ("Alive: tell nobody", "danger") if person.undisclosed else (person.state.label, person.state.tone)


def due_badge(due_at: datetime) -> tuple[str, str]:
    wait = due_at - clock.now()
    if wait.total_seconds() >= 60:
        return f"In {clock.write_duration(wait)}", "neutral"
    return ("Now" if wait.total_seconds() > -60 else f"{clock.write_duration(-wait)} late"), "danger"


def find_persons(actor: Actor, words: str) -> Sequence[Line]:
    return [
        Line(one.name, f"{one.number}  {one.summary}", url_for("missing.person", person_id=one.id), *state_badge(one))
        for one in search_persons(actor, words)[:MOST_FOUND]
    ]


def find_survivors(actor: Actor, words: str) -> Sequence[Line]:
    query = Query.of(words)
    found = [one for one in SURVIVORS.of(actor).values() if query.fits(one)][:MOST_FOUND]
    return [Line(one.name, one.summary, url_for("survivors.detail", survivor_id=one.id), one.facility) for one in found]


def duplicates_queue(actor: Actor) -> Queue:
    pairs = likeness.open_pairs(actor)
    lines = [
        Line(
            f"{pair.first.name} and {pair.second.name}",
            f"{pair.first.number} and {pair.second.number}",
            url_for("duplicates.compare", first_id=pair.first.id, second_id=pair.second.id),
        )
        for pair in pairs[:SHOWN]
    ]
    return Queue(lines, len(pairs), url_for("duplicates.index"))


def survivors_queue(actor: Actor) -> Queue:
    leads = likeness.open_leads(actor)
    lines = [
        Line(
            lead.person.name,
            f"May be {lead.survivor.name}, listed at {lead.survivor.facility}",
            url_for("survivors.compare", survivor_id=lead.survivor.id, person_id=lead.person.id),
        )
        for lead in leads[:SHOWN]
    ]
    return Queue(lines, len(leads), url_for("survivors.index"))


def figures(actor: Actor) -> Iterator[Figure]:
    sought = count(actor, MissingPerson, MissingPerson.state == PersonState.MISSING)
    alive = count(actor, MissingPerson, MissingPerson.state == PersonState.FOUND_ALIVE)
    reports = count(actor, Report, Report.state == ReportState.CURRENT)
    group = FigureGroup.MISSING
    yield Figure(
        "reports_taken",
        group,
        "Reports",
        reports,
        "Calls, public forms and rows of lists, without those withdrawn or replaced by a later version.",
        "reports.index",
        order=10,
    )
    yield Figure(
        "persons_reported",
        group,
        "Persons reported",
        sought + alive,
        "Persons on the missing list once duplicates are merged, whatever has become of them.",
        "missing.index",
        (("state", "all"),),
        headline=True,
        order=20,
    )
    yield Figure(
        "found_alive",
        group,
        "Found alive",
        alive,
        "Persons reported missing, with a recorded confirmation that they are alive.",
        "missing.index",
        (("state", PersonState.FOUND_ALIVE),),
        order=30,
    )
    yield Figure(
        "still_missing",
        group,
        "Still missing",
        sought - _identified_among_sought(actor),
        "Persons reported, less those found alive and those with an approved identification.",
        "matching.missing",  # reconciliation's list: on the family side it would show who has died
        headline=True,
        order=40,
    )


def _identified_among_sought(actor: Actor) -> int:
    identified = {person_id for supplier in IDENTIFIED_PERSONS.all() for person_id in supplier(actor)}
    if not identified:
        return 0
    merged = service.merged_into(actor)
    others = sa.select(MissingPerson.id).where(
        MissingPerson.incident_id == actor.incident.id,
        MissingPerson.state.in_([PersonState.FOUND_ALIVE, PersonState.WITHDRAWN]),
    )
    return len({merged.get(person_id, person_id) for person_id in identified}.difference(db.session.scalars(others)))


def timelines(actor: Actor) -> Iterator[Timeline]:
    listed = (MissingPerson.incident_id == actor.incident.id, MissingPerson.state.in_(service.ON_THE_LIST))
    in_order = sa.select(MissingPerson.created_at).where(*listed).order_by(MissingPerson.created_at)
    moments = db.session.scalars(in_order.execution_options(yield_per=500))
    yield Timeline("persons_reported", "Persons reported", list(giving_way(moments)))


def alerts(actor: Actor) -> Iterator[Alert]:
    if waiting := len({lead.person.id for lead in likeness.survivor_leads(actor)}):
        yield Alert(f"Missing persons who may be on a survivors' list, to confirm: {waiting:,}", "survivors.index")
