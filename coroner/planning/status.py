"""Planning's figures, alerts, queues and search results."""

from collections.abc import Iterator
from datetime import timedelta

from flask import url_for

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.branch import Line, Queue
from coroner.ledger.queries import count, find_all, find_newest
from coroner.planning import demobilization, periods, resources
from coroner.planning.models import ON_DUTY, ApprovalState, Meeting, OperationalPeriod, Resource, StatusSummary
from coroner.providers import Alert, Figure, FigureGroup
from coroner.web.listing import holds_words

LONG_SHIFT = timedelta(hours=16)
_PLAN_NOTICE = timedelta(hours=3)


def figures(actor: Actor) -> Iterator[Figure]:
    people = (resources.IS_PERSON, resources.IS_PRESENT)
    yield Figure(
        "staff_on_duty",
        FigureGroup.STAFF,
        "Staff on duty",
        count(actor, Resource, *people, Resource.status.in_(ON_DUTY)),
        "People who are checked in and are assigned or available, out of all who are checked in.",
        "resources.index",
        (("show", "on-duty"),),
        out_of=count(actor, Resource, *people),
        order=10,
    )
    yield Figure(
        "mutual_aid",
        FigureGroup.STAFF,
        "Mutual-aid resources",
        count(actor, Resource, resources.IS_PRESENT, Resource.is_mutual_aid.is_(True)),
        "People, teams and equipment checked in under mutual aid, and not yet checked out.",
        "resources.index",
        (("show", "mutual-aid"),),
        order=20,
    )


def alerts(actor: Actor) -> Iterator[Alert]:
    now = clock.now()
    coming = find_all(actor, OperationalPeriod, OperationalPeriod.ends_at > now)
    for period in coming:
        here, has_begun = (("period_id", period.id),), period.starts_at <= now
        if period.is_being_amended:
            if period.state is ApprovalState.SUBMITTED:
                message = f"An amendment to the plan for period {period.number} waits for approval"
                yield Alert(message, "plans.detail", here, has_begun)
        elif period.state is ApprovalState.SUBMITTED:
            yield Alert(f"The plan for period {period.number} waits for approval", "plans.detail", here, has_begun)
        elif period.state is ApprovalState.DRAFT and period.starts_at - now < _PLAN_NOTICE:
            when = "has begun" if has_begun else f"starts in {clock.write_duration(period.starts_at - now)}"
            yield Alert(f"{period.name} {when} with no approved plan", "plans.detail", here, has_begun)
    if len(coming) == 1 and coming[0].ends_at - now < _PLAN_NOTICE:
        yield Alert("The next operational period has not been planned", "plans.index")
    if summary := find_newest(actor, StatusSummary, StatusSummary.document_id.is_(None)):
        yield Alert(
            f"Status summary {summary.number} waits for approval", "summaries.detail", (("summary_id", summary.id),)
        )
    if (plan := demobilization.plan_of(actor)) and not plan.approval:
        yield Alert("The demobilization plan waits for approval", "demobilization.index")
    tired = (resources.IS_PERSON, Resource.on_duty_since < now - LONG_SHIFT)
    if number := count(actor, Resource, *tired):
        who = "1 person has" if number == 1 else f"{number} people have"
        yield Alert(f"{who} been on duty for over 16 hours", "resources.index", (("show", "on-duty"),))


def cycle_queue(actor: Actor) -> Queue:
    now = clock.now()
    lines = [
        Line(
            f"Plan for {one.name.lower()}",
            periods.write_span(actor, one),
            url_for("plans.detail", period_id=one.id),
            one.standing,
            one.state.tone,
        )
        for one in find_all(actor, OperationalPeriod, OperationalPeriod.ends_at > now)
    ]
    coming = find_all(actor, Meeting, Meeting.starts_at > now, Meeting.is_cancelled.is_(False))
    lines += [
        Line(
            one.title,
            clock.write_moment(one.starts_at, actor.incident.zone),
            url_for("plans.detail", period_id=one.period_id),
        )
        for one in sorted(coming, key=lambda one: one.starts_at)
    ]
    return Queue(lines[:6], len(lines), url_for("plans.index"))


def leaving_queue(actor: Actor) -> Queue:
    """Those who wait for a stop that this person can sign. The Demobilization Unit sees all."""
    lines = [
        Line(
            one.name,
            f"Leaves {clock.write_moment(one.release_at, actor.incident.zone)}",
            url_for("demobilization.detail", resource_id=one.id),
            f"{len(demobilization.stops_left(one))} to sign",
        )
        for one in resources.present_resources(actor, Resource.release_at.is_not(None))
        if one.release_at
        and (actor.can(Permission.DEMOBILIZATION_MANAGE) or demobilization.stops_signable_by(actor, one))
    ]
    return Queue(lines[:6], len(lines), url_for("demobilization.index"))


def find_resources(actor: Actor, words: str) -> list[Line]:
    found = [
        one
        for one in resources.present_resources(actor)
        if holds_words(words, one.name, one.specialty, one.order_number)
    ]
    return [
        Line(
            one.name,
            ", ".join(filter(None, (one.specialty, one.agency))),
            url_for("resources.detail", resource_id=one.id),
            one.status.label,
            one.status.tone,
        )
        for one in found[:20]
    ]
