"""Release priorities, and checking out. Nobody leaves with evidence, equipment or an open time sheet."""

from collections.abc import Collection
from datetime import datetime
from typing import Any

from coroner import clock
from coroner.access import staffing
from coroner.access.actor import Actor
from coroner.access.models import Assignment
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.errors import Forbidden, Refused
from coroner.ledger.actions import Action
from coroner.ledger.queries import find_newest
from coroner.ledger.singles import revise_single, single
from coroner.ledger.transactions import command
from coroner.ledger.writing import expect_version, save
from coroner.planning import archive, resource_forms, resources
from coroner.planning.models import (
    ON_DUTY,
    Approval,
    ClearedStop,
    DemobilizationPlan,
    DocumentKind,
    ReleaseGroup,
    Resource,
    ResourceKind,
    ResourceStatus,
    Stop,
)
from coroner.providers import CHECK_IN_BLOCKS, CHECK_OUT_BLOCKS

PLANNED = Action("demobilization.planned", "Worked on the demobilization plan")
APPROVED = Action("demobilization.approved", "Approved the demobilization plan")
RELEASE_SET = Action("resource.release_set", "Set or canceled a resource's release")
STOP_CLEARED = Action("resource.stop_cleared", "Signed off a check-out stop")

_DESKS = {
    Stop.DOCUMENTATION: Permission.DOCUMENTS_MANAGE,
    Stop.COMMUNICATIONS: Permission.COMMUNICATIONS_MANAGE,
    Stop.SUPPLY: Permission.SUPPLY_MANAGE,
    Stop.TIME: Permission.TIME_APPROVE,
}


def plan_of(actor: Actor) -> DemobilizationPlan | None:
    return find_newest(actor, DemobilizationPlan)


def group_of(resource: Resource) -> ReleaseGroup:
    if resource.is_mutual_aid:
        return ReleaseGroup.MUTUAL_AID
    return ReleaseGroup.EQUIPMENT if resource.kind is ResourceKind.EQUIPMENT else ReleaseGroup.LOCAL


def in_release_order(actor: Actor) -> list[Resource]:
    """Those with a release time first, then by the plan's priorities, then whoever has been here longest."""
    priorities = single(actor, DemobilizationPlan).priorities
    return sorted(
        resources.present_resources(actor),
        key=lambda one: (not one.release_at, one.release_at, priorities.index(group_of(one)), one.checked_in_at),
    )


def stops_of(resource: Resource) -> list[Stop]:
    return list(Stop) if resource.kind is ResourceKind.PERSON else [Stop.SUPERVISOR, Stop.SUPPLY]


def stops_left(resource: Resource) -> list[Stop]:
    return [stop for stop in stops_of(resource) if all(one.stop is not stop for one in resource.cleared_stops)]


def stops_signable_by(actor: Actor, resource: Resource) -> list[Stop]:
    """Each desk signs its own. The Demobilization Unit may enter any, from a signed paper 221."""
    chain = (resource.unit, *resource.unit.above()) if resource.unit else ()
    return [
        stop
        for stop in stops_left(resource)
        if actor.can(Permission.DEMOBILIZATION_MANAGE)
        or (
            resource.account_id != actor.account_id
            and (actor.can(_DESKS[stop]) if stop in _DESKS else not set(actor.positions).isdisjoint(chain))
        )
    ]


def blocks_on(actor: Actor, resource: Resource) -> list[str]:
    """What no signature can clear."""
    if resource.status is ResourceStatus.CHECKED_OUT:
        return []
    if members := resources.present_resources(actor, Resource.team_id == resource.id):
        return [f"Still in this team: {', '.join(one.name for one in members)}. Check them out or move them first."]
    blocks = [block for supplier in CHECK_IN_BLOCKS.all() for block in supplier(actor, resource.id)]
    if resource.account_id:
        blocks += [block for supplier in CHECK_OUT_BLOCKS.all() for block in supplier(actor, resource.account_id)]
    if Position.COMMANDER in (held.position for held in _positions_of(actor, resource)):
        blocks.append("They are in command. Transfer command first.")
    if _is_working(resource) and Stop.SUPERVISOR not in stops_left(resource):
        blocks.append("They have gone back on duty, so their time sheet is open. They go off duty under My job.")
    return list(dict.fromkeys(blocks))


def _is_working(resource: Resource) -> bool:
    return resource.kind is ResourceKind.PERSON and resource.status in ON_DUTY


@command(Permission.DEMOBILIZATION_MANAGE)
def write_plan(actor: Actor, /, *, priorities: Collection[ReleaseGroup] = (), **words: Any) -> DemobilizationPlan:
    """A change needs the commander's approval again. Groups that are left out go last."""
    order = tuple(dict.fromkeys((*priorities, *ReleaseGroup)))
    return revise_single(actor, DemobilizationPlan, PLANNED, priorities=order, approval=None, **words)


@command(Permission.PLAN_APPROVE)
def approve_plan(actor: Actor, /, *, version: int | None = None) -> None:
    plan = plan_of(actor)
    if plan is None or plan.approval:
        raise Refused("No demobilization plan is waiting for approval.")
    expect_version(plan, version)
    plan.approval = Approval.by(actor)
    save(actor, plan, APPROVED)


@command(Permission.DEMOBILIZATION_MANAGE)
def set_release(actor: Actor, /, resource: Resource, *, release_at: datetime | None, **travel: Any) -> None:
    """With no time, the release is cancelled, and stops that were signed must be signed again."""
    resources.refuse_if_gone(resource)
    resource.update(release_at=release_at, cleared_stops=resource.cleared_stops if release_at else (), **travel)
    save(actor, resource, RELEASE_SET)


@command(Permission.INCIDENT_VIEW)
def clear_stops(actor: Actor, /, resource: Resource, *, stops: Collection[Stop], remarks: str = "") -> None:
    _refuse_unless_leaving(resource)
    if not set(stops) <= set(stops_signable_by(actor, resource)):
        raise Forbidden("That stop is already signed, or is for another desk to sign.")
    signed = (ClearedStop(stop, actor.name, clock.now(), remarks) for stop in stops)
    resource.cleared_stops = (*resource.cleared_stops, *signed)
    save(actor, resource, STOP_CLEARED)
    if Stop.SUPERVISOR in stops and _is_working(resource):  # the shift ends here, so that its time sheet can be closed
        resources.move(actor, resource, ResourceStatus.OUT_OF_SERVICE, clock.now(), "Released by their supervisor")


@command(Permission.DEMOBILIZATION_MANAGE)
def check_out(actor: Actor, resource: Resource) -> None:
    """It ends every position the person holds in this incident, and files their 221."""
    _refuse_unless_leaving(resource)
    reasons = blocks_on(actor, resource)
    if left := stops_left(resource):
        reasons.append(f"Not signed off yet: {', '.join(stop.label for stop in left)}.")
    if reasons:
        raise Refused("\n".join([f"{resource.name} cannot check out yet.", *reasons]))
    resources.move(actor, resource, ResourceStatus.CHECKED_OUT, clock.now(), "Checked out")
    for held in _positions_of(actor, resource):
        staffing.end_assignment(actor, held, reason="Checked out")
    pdf = resource_forms.check_out_form(actor, resource, stops_of(resource))
    archive.file_pdf(actor, DocumentKind.CHECK_OUT, f"Check-out of {resource.name}", "ICS-221", pdf)


def _positions_of(actor: Actor, resource: Resource) -> list[Assignment]:
    return staffing.current_assignments(actor, Assignment.account_id == resource.account_id)


def _refuse_unless_leaving(resource: Resource) -> None:
    resources.refuse_if_gone(resource)
    if not resource.release_at:
        raise Refused("Set the release time first. That starts the check-out.")
