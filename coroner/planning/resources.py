"""Checking resources in, and keeping their status. Out of service covers rest, so the other two are time on duty."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

import sqlalchemy as sa

from coroner import clock
from coroner.access import accounts, staffing
from coroner.access.actor import Actor
from coroner.access.models import Assignment
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.database import db
from coroner.errors import Refused
from coroner.ledger.actions import Action
from coroner.ledger.queries import fetch, find_all, find_newest
from coroner.ledger.transactions import command
from coroner.ledger.writing import expect_version, save
from coroner.planning.models import ON_DUTY, Resource, ResourceKind, ResourceStatus, StatusChange
from coroner.registers.lookups import lookup

CHECKED_IN = Action("resource.checked_in", "Checked a resource in")
CORRECTED = Action("resource.corrected", "Corrected a check-in")
STATUS_SET = Action("resource.status_set", "Changed a resource's status")
STATUS_LOGGED = Action("resource.status_logged", "Logged a resource's status")

IS_PRESENT = Resource.status != ResourceStatus.CHECKED_OUT
IS_PERSON = Resource.kind == ResourceKind.PERSON


@dataclass(frozen=True)
class DutySpan:
    """An unbroken time on duty at one place."""

    resource_id: str
    account_id: str | None
    name: str
    agency: str
    is_mutual_aid: bool
    place_id: str | None
    start: datetime
    end: datetime | None
    """None while it goes on."""


def present_resources(actor: Actor, *where: sa.ColumnElement[bool]) -> list[Resource]:
    """Checked in and not yet out, by name."""
    return sorted(find_all(actor, Resource, IS_PRESENT, *where), key=lambda resource: resource.name.casefold())


def people_on_duty(actor: Actor) -> list[Resource]:
    return present_resources(actor, IS_PERSON, Resource.status.in_(ON_DUTY))


@lookup
def on_duty_by_place(actor: Actor) -> Counter[str | None]:
    on_duty = (Resource.incident_id == actor.incident.id, IS_PERSON, Resource.status.in_(ON_DUTY))
    return Counter(db.session.scalars(sa.select(Resource.place_id).where(*on_duty).order_by(Resource.created_seq)))


def resource_of(actor: Actor, account_id: str) -> Resource | None:
    """That person's standing check-in."""
    return find_newest(actor, Resource, Resource.account_id == account_id, IS_PRESENT)


def tally(resources: Iterable[Resource]) -> list[tuple[str, str, int, int, int]]:
    """For each agency's people, and each kind of team or equipment: assigned, available and out of service."""
    counts = Counter(
        ("People" if one.kind is ResourceKind.PERSON else one.specialty or one.kind.label, one.agency, one.status)
        for one in resources
    )
    assigned, available, out, _ = ResourceStatus
    return [
        (what, agency, counts[what, agency, assigned], counts[what, agency, available], counts[what, agency, out])
        for what, agency in sorted({key[:2] for key in counts})
    ]


def commitment(actor: Actor) -> list[tuple[str, int, int, int]]:
    """For each agency: its people, teams and equipment that are checked in."""
    counts = Counter((one.agency or "No agency given", one.kind) for one in present_resources(actor))
    person, team, equipment = ResourceKind
    agencies = sorted({agency for agency, _ in counts})
    return [(agency, counts[agency, person], counts[agency, team], counts[agency, equipment]) for agency in agencies]


def duty_spans(
    actor: Actor,
    since: datetime | None = None,
    until: datetime | None = None,
    *,
    kind: ResourceKind = ResourceKind.PERSON,
    account_id: str | None = None,
) -> list[DutySpan]:
    """Who was on duty, when and where, in order of start and cut to the window. It costs two queries."""
    wanted = [Resource.kind == kind, *([Resource.account_id == account_id] if account_id else [])]
    resources = {resource.id: resource for resource in find_all(actor, Resource, *wanted)}
    changes = sa.select(StatusChange.resource_id, StatusChange.status, StatusChange.place_id, StatusChange.happened_at)
    changes = changes.join(Resource).where(Resource.incident_id == actor.incident.id, *wanted)
    spans: list[DutySpan] = []
    running: dict[str, DutySpan] = {}
    for resource_id, status, place_id, moment in db.session.execute(changes.order_by(StatusChange.created_seq)):
        if resource_id in running and (status not in ON_DUTY or place_id != running[resource_id].place_id):
            spans.append(replace(running.pop(resource_id), end=moment))
        if status in ON_DUTY and resource_id not in running:
            one = resources[resource_id]
            who = (one.id, one.account_id, one.name, one.agency, one.is_mutual_aid)
            running[resource_id] = DutySpan(*who, place_id, moment, None)
    cut = (_within(span, since, until) for span in (*spans, *running.values()))
    return sorted((span for span in cut if (span.end or clock.now()) > span.start), key=lambda span: span.start)


def _within(span: DutySpan, since: datetime | None, until: datetime | None) -> DutySpan:
    ends_later = until is not None and (span.end or clock.now()) > until
    return replace(span, start=max(span.start, since or span.start), end=until if ends_later else span.end)


@command(Permission.INCIDENT_VIEW)
def check_in(
    actor: Actor,
    /,
    *,
    kind: ResourceKind = ResourceKind.PERSON,
    account_id: str | None = None,
    checked_in_at: datetime | None = None,
    **details: Any,
) -> Resource:
    """Anyone may check themselves in. With an account, the name, agency and position need not be given."""
    if account_id is None or account_id != actor.account_id:
        actor.require(Permission.RESOURCES_MANAGE)
    moment = checked_in_at or clock.now()
    resource = Resource(kind=kind, account_id=account_id, checked_in_at=moment, status_since=moment, **details)
    resource.on_duty_since = moment
    if account_id:
        _fill_from_account(actor, resource, account_id)
    if not resource.name:
        raise Refused("Give a name, or choose the person's account.", field="name")
    _check_team(actor, resource)
    resource.status = ResourceStatus.ASSIGNED if resource.unit else ResourceStatus.AVAILABLE
    save(actor, resource, CHECKED_IN, happened_at=moment)
    _log_status(actor, resource, "Checked in")
    return resource


@command(Permission.RESOURCES_MANAGE)
def correct_check_in(
    actor: Actor, /, resource: Resource, *, version: int | None = None, reason: str = "", **details: Any
) -> None:
    expect_version(resource, version)
    refuse_if_gone(resource)
    account_id = details.pop("account_id", None)
    resource.update(**details)
    if account_id and account_id != resource.account_id:
        if resource.account_id:
            raise Refused("This check-in belongs to another account. Check the other person in.", field="account_id")
        _fill_from_account(actor, resource, account_id)
        resource.account_id = account_id
    _check_team(actor, resource)
    save(actor, resource, CORRECTED, reason=reason)


@command(Permission.INCIDENT_VIEW)
def set_status(
    actor: Actor,
    /,
    resource: Resource,
    *,
    status: ResourceStatus,
    unit: Position | None = None,
    place_id: str | None = None,
    happened_at: datetime | None = None,
    comment: str = "",
) -> None:
    """People may set their own. A team takes its members along, but for those who were out of service without it."""
    if resource.account_id is None or resource.account_id != actor.account_id:
        actor.require(Permission.RESOURCES_MANAGE, Permission.TACTICS_EDIT)
    refuse_if_gone(resource)
    if status is ResourceStatus.CHECKED_OUT:
        raise Refused("Leaving the incident goes through check-out, under Demobilization.", field="status")
    if status is ResourceStatus.ASSIGNED and not (unit or resource.unit):
        raise Refused("Choose whom this resource is assigned to.", field="unit")
    members = present_resources(actor, Resource.team_id == resource.id) if resource.kind is ResourceKind.TEAM else []
    members = [one for one in members if one.status in ON_DUTY or one.status_since == resource.status_since]
    moment = happened_at or clock.now()
    for one in (resource, *members):
        move(actor, one, status, moment, comment, unit=unit or resource.unit, place_id=place_id or resource.place_id)


def move(actor: Actor, resource: Resource, status: ResourceStatus, moment: datetime, comment: str, **to: Any) -> None:
    """A step for commands that have checked their own permission."""
    if moment < resource.status_since.replace(second=0, microsecond=0):  # forms give whole minutes
        since = clock.write_moment(resource.status_since, actor.incident.zone)
        raise Refused(f"{resource.name} last changed status at {since}. Give a later time.", field="happened_at")
    resource.update(status=status, status_since=max(moment, resource.status_since), **to)
    resource.on_duty_since = (resource.on_duty_since or resource.status_since) if status in ON_DUTY else None
    save(actor, resource, STATUS_SET, happened_at=moment)
    _log_status(actor, resource, comment)


def refuse_if_gone(resource: Resource) -> None:
    if resource.status is ResourceStatus.CHECKED_OUT:
        raise Refused(f"{resource.name} has checked out. For a return, check in again.")


def _log_status(actor: Actor, resource: Resource, comment: str) -> None:
    change = StatusChange(resource_id=resource.id, status=resource.status, happened_at=resource.status_since)
    change.update(place_id=resource.place_id, unit=resource.unit, comment=comment)
    save(actor, change, STATUS_LOGGED, happened_at=resource.status_since)


def _fill_from_account(actor: Actor, resource: Resource, account_id: str) -> None:
    account = accounts.fetch_account(account_id)
    if resource.kind is not ResourceKind.PERSON:
        raise Refused("Only a person has an account. Leave this empty for a team or equipment.", field="account_id")
    if resource_of(actor, account_id):
        raise Refused(f"{account.name} is already checked in. Change their status instead.", field="account_id")
    resource.update(name=resource.name or account.name, agency=resource.agency or account.agency)
    for held in staffing.current_assignments(actor, Assignment.account_id == account_id)[:1]:
        resource.specialty = resource.specialty or held.position.label
        resource.unit = resource.unit or held.position.supervisor or held.position


def _check_team(actor: Actor, resource: Resource) -> None:
    if resource.team_id:
        team = fetch(actor, Resource, resource.team_id)
        if resource.kind is ResourceKind.TEAM or team.kind is not ResourceKind.TEAM:
            raise Refused("People and equipment join a team. A team joins nothing.", field="team_id")
        refuse_if_gone(team)
