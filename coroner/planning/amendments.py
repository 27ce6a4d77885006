"""Changing an approved plan. The approved revision stays in force until the commander approves the next."""

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.errors import Refused
from coroner.ledger.actions import Action
from coroner.ledger.queries import find_all, history
from coroner.ledger.transactions import command
from coroner.ledger.writing import expect_version, save
from coroner.planning.models import ApprovalState, OperationalPeriod, WorkAssignment

BEGUN = Action("plan.amendment_begun", "Began an amendment to the Incident Action Plan")
DROPPED = Action("plan.amendment_dropped", "Dropped an amendment to the Incident Action Plan")
RESTORED = Action("assignment.restored", "Put a work assignment back as it was approved")

_AS_APPROVED = ("objectives", "emphasis", "weather", "safety_message", "prepared_by", "approvals", "amended_because")


@command(Permission.PLAN_EDIT, Permission.PLAN_APPROVE)
def begin_amendment(actor: Actor, /, period: OperationalPeriod, *, reason: str, version: int | None = None) -> None:
    """The plan becomes a draft again, and goes through the same approval."""
    expect_version(period, version)
    if period.state is not ApprovalState.APPROVED:
        raise Refused("This plan is already open to change. Only an approved plan needs an amendment.")
    if period.ends_at <= clock.now():
        raise Refused(f"{period.name} is over, and its plan stays as it was. Change the current period's plan.")
    period.update(state=ApprovalState.DRAFT, approvals=(), amended_because=reason)
    save(actor, period, BEGUN, reason=reason)


@command(Permission.PLAN_EDIT, Permission.PLAN_APPROVE)
def drop_amendment(actor: Actor, /, period: OperationalPeriod, *, reason: str, version: int | None = None) -> None:
    """Everything goes back to how it was approved, but for the meetings and what was asked of Logistics."""
    expect_version(period, version)
    if not period.is_being_amended:
        raise Refused("No amendment to this plan is open.")
    approved = [past for past in history(period) if past.value("state") == ApprovalState.APPROVED][-1]
    for assignment in find_all(actor, WorkAssignment, WorkAssignment.period_id == period.id):
        _restore(actor, assignment, approved.entry.seq)
    period.update(**{name: approved.value(name) for name in _AS_APPROVED})
    period.update(state=ApprovalState.APPROVED, sent_back_because="")
    save(actor, period, DROPPED, reason=reason)


def _restore(actor: Actor, assignment: WorkAssignment, as_of_seq: int) -> None:
    revisions = history(assignment)
    if revisions[-1].entry.seq < as_of_seq:
        return
    if before := [past for past in revisions if past.entry.seq < as_of_seq]:
        then = before[-1]
        assignment.update(**{name: then.value(name) for name in (*assignment.sealed_fields, "place_id")})
        assignment.update(unit=Position(then.value("unit")), is_withdrawn=bool(then.value("is_withdrawn")))
    else:
        assignment.is_withdrawn = True
    save(actor, assignment, RESTORED)
