"""Operational periods, and the words of each one's plan. `plans` assembles and approves it."""

from collections.abc import Iterable
from datetime import UTC, datetime, timedelta

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.ledger.actions import Action
from coroner.ledger.queries import find_all, find_newest
from coroner.ledger.transactions import command
from coroner.ledger.writing import expect_version, save
from coroner.planning import meetings
from coroner.planning.models import ApprovalState, OperationalPeriod, WorkAssignment
from coroner.planning.resources import present_resources

STARTED = Action("period.started", "Began planning an operational period")
RETIMED = Action("period.retimed", "Changed an operational period's times")
WRITTEN = Action("plan.written", "Worked on the Incident Action Plan")
CARRIED = Action("assignment.carried", "Carried a work assignment forward")

DEFAULT_LENGTH = timedelta(hours=12)
_LONGEST = timedelta(days=31)
_CARRIED_OVER = ("objectives", "emphasis", "safety_message", "request_ids")  # never the weather


def all_periods(actor: Actor) -> list[OperationalPeriod]:
    """In order. They never overlap, though there may be gaps."""
    return find_all(actor, OperationalPeriod)


def newest_period(actor: Actor) -> OperationalPeriod | None:
    return find_newest(actor, OperationalPeriod)


def period_at(actor: Actor, moment: datetime) -> OperationalPeriod | None:
    during = (OperationalPeriod.starts_at <= moment, OperationalPeriod.ends_at > moment)
    return find_newest(actor, OperationalPeriod, *during)


def current_period(actor: Actor) -> OperationalPeriod | None:
    return period_at(actor, clock.now())


def period_options(actor: Actor) -> list[tuple[str, str]]:
    """For a `Choice`, newest first."""
    return [(period.id, f"{period.name}: {write_span(actor, period)}") for period in reversed(all_periods(actor))]


def write_span(actor: Actor, period: OperationalPeriod) -> str:
    start, end = (moment.astimezone(actor.incident.zone) for moment in (period.starts_at, period.ends_at))
    return f"{start.day} {start:%b %H:%M} to {'' if start.date() == end.date() else f'{end.day} {end:%b} '}{end:%H:%M}"


def next_span(actor: Actor) -> tuple[datetime, datetime]:
    """Straight after the last period and as long by the wall clock. After a pause, from this hour."""
    last, zone = newest_period(actor), actor.incident.zone
    start, length = clock.now().astimezone(zone).replace(minute=0, second=0, microsecond=0), DEFAULT_LENGTH
    if last:
        end = last.ends_at.astimezone(zone)
        length = end - last.starts_at.astimezone(zone)
        start = end if end + length > clock.now() else start
    return start, start + length


@command(Permission.PLAN_EDIT)
def start_period(
    actor: Actor, /, *, starts_at: datetime | None = None, ends_at: datetime | None = None
) -> OperationalPeriod:
    """Its plan starts as a copy of the one before, and its meetings are put on the schedule."""
    last, suggested = newest_period(actor), next_span(actor)
    starts_at = starts_at or suggested[0]
    ends_at = ends_at or starts_at + (suggested[1] - suggested[0])
    _check_span(actor, starts_at, ends_at, last, None)
    period = OperationalPeriod(number=last.number + 1 if last else 1, starts_at=starts_at, ends_at=ends_at)
    period.update(**{name: getattr(last, name) for name in _CARRIED_OVER if last})
    save(actor, period, STARTED)
    if last:
        _carry_assignments(actor, last, period)
    meetings.schedule_cycle(actor, period)
    return period


@command(Permission.PLAN_EDIT)
def retime_period(
    actor: Actor, /, period: OperationalPeriod, *, starts_at: datetime, ends_at: datetime, version: int | None = None
) -> None:
    expect_version(period, version)
    if period.document_id:
        raise Refused("A period's times are frozen with its first approved plan. Change the next period's instead.")
    refuse_unless_draft(period)
    by_number = {one.number: one for one in all_periods(actor)}
    _check_span(actor, starts_at, ends_at, by_number.get(period.number - 1), by_number.get(period.number + 1))
    meetings.move_cycle(actor, period, starts_at.astimezone(UTC) - period.starts_at)
    period.update(starts_at=starts_at, ends_at=ends_at)
    save(actor, period, RETIMED)


@command(Permission.PLAN_EDIT, Permission.PLAN_APPROVE)
def set_objectives(
    actor: Actor,
    /,
    period: OperationalPeriod,
    *,
    objectives: Iterable[str],
    emphasis: str = "",
    weather: str = "",
    version: int | None = None,
) -> None:
    expect_version(period, version)
    refuse_unless_draft(period)
    period.update(objectives=tuple(objectives), emphasis=emphasis, weather=weather)
    save(actor, period, WRITTEN)


@command(Permission.PLAN_EDIT, Permission.SAFETY_MANAGE)
def set_safety_message(
    actor: Actor, /, period: OperationalPeriod, *, safety_message: str, version: int | None = None
) -> None:
    expect_version(period, version)
    refuse_unless_draft(period)
    period.safety_message = safety_message
    save(actor, period, WRITTEN)


def refuse_unless_draft(period: OperationalPeriod) -> None:
    if period.state is ApprovalState.APPROVED:
        raise Refused("This plan is approved and frozen. To change it, choose “Amend the plan”.")
    if period.state is ApprovalState.SUBMITTED:
        raise Refused("This plan is with the commander. Take it back to a draft before changing it.")


def assignments_of(actor: Actor, period: OperationalPeriod) -> list[WorkAssignment]:
    standing = (WorkAssignment.period_id == period.id, WorkAssignment.is_withdrawn.is_(False))
    return find_all(actor, WorkAssignment, *standing)


def _check_span(
    actor: Actor, start: datetime, end: datetime, before: OperationalPeriod | None, after: OperationalPeriod | None
) -> None:
    if not timedelta(hours=1) <= end - start <= _LONGEST:
        raise Refused("A period lasts from one hour to 31 days. Check both dates.", field="ends_at")
    if before and start < before.ends_at:
        until = clock.write_moment(before.ends_at, actor.incident.zone)
        raise Refused(f"{before.name} runs until {until}. Start this one then or later.", field="starts_at")
    if after and end > after.starts_at:
        since = clock.write_moment(after.starts_at, actor.incident.zone)
        first = "" if after.document_id else ", or change that one's times first"
        raise Refused(f"{after.name} starts at {since}. End this one by then{first}.", field="ends_at")


def _carry_assignments(actor: Actor, last: OperationalPeriod, period: OperationalPeriod) -> None:
    staying = {one.id for one in present_resources(actor) if not one.release_at or one.release_at > period.starts_at}
    for old in assignments_of(actor, last):
        new = WorkAssignment(period_id=period.id, unit=old.unit, place_id=old.place_id)
        new.update(**{name: getattr(old, name) for name in old.sealed_fields})
        new.resource_ids = tuple(one for one in old.resource_ids if one in staying)
        save(actor, new, CARRIED)
