"""Each group's work for a period, and the resources it needs against those on hand."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.errors import Refused
from coroner.intake.values import fold
from coroner.ledger.actions import Action
from coroner.ledger.queries import fetch, find_all
from coroner.ledger.transactions import command
from coroner.ledger.writing import expect_version, save
from coroner.logistics.supply import models as supply
from coroner.logistics.supply.requests import SEES_ALL, raise_request
from coroner.planning import resources
from coroner.planning.models import (
    ApprovalState,
    OperationalPeriod,
    Resource,
    ResourceKind,
    ResourceStatus,
    WorkAssignment,
)
from coroner.planning.periods import assignments_of, refuse_unless_draft

PLANNED = Action("assignment.planned", "Planned a work assignment")
WITHDRAWN = Action("assignment.withdrawn", "Took a work assignment out of the plan")
ANALYSED = Action("assignment.hazards_set", "Set out a work assignment's hazards")
REQUESTED = Action("plan.shortfall_requested", "Asked Logistics for a plan's shortfall")


@dataclass(frozen=True)
class Balance:
    """One kind of resource, over the whole period."""

    specialty: str
    required: int
    on_hand: int
    requested: int

    @property
    def short(self) -> int:
        return max(0, self.required - self.on_hand)

    @property
    def to_request(self) -> int:
        return max(0, self.short - self.requested)


def on_hand_for(actor: Actor, period: OperationalPeriod) -> list[Resource]:
    """People who are resting count, since they come back. Broken equipment and whatever leaves first do not."""
    return [
        one
        for one in resources.present_resources(actor)
        if not (one.release_at and one.release_at <= period.starts_at)
        and not (one.kind is ResourceKind.EQUIPMENT and one.status is ResourceStatus.OUT_OF_SERVICE)
    ]


def balances(actor: Actor, period: OperationalPeriod) -> list[Balance]:
    needs = [need for assignment in assignments_of(actor, period) for need in assignment.needs]
    names = {fold(need.specialty): need.specialty for need in needs}
    required, requested = Counter[str](), Counter[str]()
    for need in needs:
        required[fold(need.specialty)] += need.required
    for request in open_requests_of(actor, period):
        requested[fold(request.description)] += request.quantity
    on_hand = Counter(fold(one.specialty) for one in on_hand_for(actor, period))
    return [Balance(name, required[key], on_hand[key], requested[key]) for key, name in names.items()]


def requests_of(actor: Actor, period: OperationalPeriod) -> list[supply.ResourceRequest]:
    return find_all(actor, supply.ResourceRequest, supply.ResourceRequest.id.in_(period.request_ids))


def open_requests_of(actor: Actor, period: OperationalPeriod) -> list[supply.ResourceRequest]:
    return [one for one in requests_of(actor, period) if one.state in supply.OPEN_REQUESTS]


def requests_to_follow(actor: Actor, period: OperationalPeriod) -> list[supply.ResourceRequest]:
    """The open ones that this person may read."""
    return [one for one in open_requests_of(actor, period) if actor.can(*SEES_ALL) or one.requester_id == actor.id]


def crew_of(assignment: WorkAssignment, among: Sequence[WorkAssignment], on_hand: Sequence[Resource]) -> list[Resource]:
    """Those chosen for it. If none were, those whose nearest supervisor with an assignment is this one's."""
    if assignment.resource_ids:
        return [one for one in on_hand if one.id in assignment.resource_ids or one.team_id in assignment.resource_ids]
    units, taken = {one.unit for one in among}, {chosen for one in among for chosen in one.resource_ids}
    return [
        one
        for one in on_hand
        if one.unit
        and taken.isdisjoint((one.id, one.team_id))
        and next((unit for unit in (one.unit, *one.unit.above()) if unit in units), None) is assignment.unit
    ]


@command(Permission.TACTICS_EDIT, Permission.PLAN_EDIT)
def plan_work(actor: Actor, /, period: OperationalPeriod, **details: Any) -> WorkAssignment:
    refuse_unless_draft(period)
    return _checked_and_saved(actor, period, WorkAssignment(period_id=period.id, **details))


@command(Permission.TACTICS_EDIT, Permission.PLAN_EDIT)
def change_work(actor: Actor, /, assignment: WorkAssignment, *, version: int | None = None, **details: Any) -> None:
    period = _open_period(actor, assignment, version)
    assignment.update(**details)
    _checked_and_saved(actor, period, assignment)


@command(Permission.SAFETY_MANAGE)
def set_hazards(
    actor: Actor, /, assignment: WorkAssignment, *, hazards: str, mitigations: str, version: int | None = None
) -> None:
    _open_period(actor, assignment, version)
    assignment.update(hazards=hazards, mitigations=mitigations)
    save(actor, assignment, ANALYSED)


@command(Permission.TACTICS_EDIT, Permission.PLAN_EDIT)
def withdraw_work(actor: Actor, assignment: WorkAssignment) -> None:
    _open_period(actor, assignment, None)
    assignment.is_withdrawn = True
    save(actor, assignment, WITHDRAWN)


@command(Permission.TACTICS_EDIT, Permission.PLAN_EDIT)
def request_shortfall(actor: Actor, period: OperationalPeriod) -> list[supply.ResourceRequest]:
    """One request for each kind of resource that is short and not already asked for."""
    if period.state is ApprovalState.APPROVED:
        raise Refused("This plan is frozen. Raise a resource request under Logistics instead.")
    made = [
        raise_request(
            actor,
            description=balance.specialty,
            quantity=balance.to_request,
            kind=_kind_of(actor, balance.specialty),
            needed_by=period.starts_at,
            purpose=f"{period.name}: the tactics need {balance.required}, with {balance.on_hand} on hand.",
        )
        for balance in balances(actor, period)
        if balance.to_request
    ]
    if not made:
        raise Refused("Nothing is short that has not been requested already.")
    period.request_ids = (*period.request_ids, *(request.id for request in made))
    save(actor, period, REQUESTED)
    return made


def _kind_of(actor: Actor, specialty: str) -> supply.ResourceKind:
    people = {one.specialty for one in resources.present_resources(actor, Resource.kind != ResourceKind.EQUIPMENT)}
    is_people = fold(specialty) in map(fold, (*people, *(position.label for position in Position)))
    return supply.ResourceKind.PERSONNEL if is_people else supply.ResourceKind.EQUIPMENT


def _open_period(actor: Actor, assignment: WorkAssignment, version: int | None) -> OperationalPeriod:
    expect_version(assignment, version)
    if assignment.is_withdrawn:
        raise Refused("This assignment was taken out of the plan.")
    period = fetch(actor, OperationalPeriod, assignment.period_id)
    refuse_unless_draft(period)
    return period


def _checked_and_saved(actor: Actor, period: OperationalPeriod, assignment: WorkAssignment) -> WorkAssignment:
    taken = {one for other in assignments_of(actor, period) if other is not assignment for one in other.resource_ids}
    for resource in (fetch(actor, Resource, one) for one in assignment.resource_ids):
        if resource.id in taken:
            raise Refused(f"{resource.name} is on another assignment in this period.", field="resource_ids")
    return save(actor, assignment, PLANNED)
