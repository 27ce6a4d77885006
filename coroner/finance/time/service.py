"""Time sheets: made from the check-ins, corrected by the recorder, and approved by someone else."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta

import sqlalchemy as sa

from coroner.access.actor import Actor, server
from coroner.access.permissions import Permission
from coroner.database import db
from coroner.errors import Refused
from coroner.finance.money import minutes_between
from coroner.finance.time.models import PayRate, TimeSheet
from coroner.finance.time.models import SheetState as State
from coroner.finance.time.pay import Pay, Tally, Terms, week_of
from coroner.incidents.service import all_incidents
from coroner.installation import installation
from coroner.intake.values import fold
from coroner.ledger.actions import Action
from coroner.ledger.changes import last_change
from coroner.ledger.queries import count, fetch, find_all
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from coroner.planning.models import Resource, ResourceKind, StatusChange
from coroner.planning.resources import IS_PERSON, duty_spans
from coroner.registers.lookups import lookup
from coroner.registers.states import advance, expect_state

BROUGHT_IN = Action("time_sheet.brought_in", "Made a time sheet from a check-in")
APPROVED = Action("time_sheet.approved", "Approved a time sheet")
REOPENED = Action("time_sheet.reopened", "Reopened a time sheet")
VOIDED = Action("time_sheet.voided", "Voided a time sheet")

LONGEST_SHIFT = 25 * 60  # a whole day, even the one on which the clocks go back
_IN_A_COMMIT = 50
_STANDS = TimeSheet.state != State.VOID


@dataclass(frozen=True)
class Reckoning:
    """An unapproved sheet as it would be paid now, and what stops its approval."""

    pay: Pay
    obstacle: str


@lookup
def people(actor: Actor) -> dict[str, Resource]:
    return {person.id: person for person in find_all(actor, Resource, IS_PERSON)}


def _identity(person: Resource) -> str:
    """Someone who leaves and comes back has two check-ins, and one week's overtime."""
    return person.account_id or f"{person.name}|{person.agency}|{person.phone}".casefold()


def _rate_key(rate: PayRate, known: dict[str, Resource]) -> tuple[bool, str]:
    return (True, _identity(known[rate.resource_id])) if rate.resource_id else (False, fold(rate.agency))


def _require_person(actor: Actor, resource_id: str) -> Resource:
    person = fetch(actor, Resource, resource_id)
    if person.kind is not ResourceKind.PERSON:
        raise Refused("Choose a person, not a team or equipment.", field="resource_id")
    return person


def check_rate(actor: Actor, rate: PayRate) -> None:
    if rate.resource_id and _require_person(actor, rate.resource_id) and rate.agency:
        raise Refused("Choose a person or give an agency, not both.", field="agency")
    known = people(actor)
    if any(
        other is not rate and _rate_key(other, known) == _rate_key(rate, known) for other in find_all(actor, PayRate)
    ):
        raise Refused("They already have a rate. Change that one instead.", field="resource_id")
    if rate.double_hours is not None and rate.double_hours < (rate.daily_hours or 0):
        raise Refused("Double time cannot start before overtime does.", field="double_hours")


def _overlap(one: TimeSheet, other: TimeSheet) -> bool:
    return minutes_between(one.began_at, other.ended_at) > 0 < minutes_between(other.began_at, one.ended_at)


def _sheets_of(actor: Actor, resource_id: str, *where: sa.ColumnElement[bool]) -> list[TimeSheet]:
    known = people(actor)
    own = [key for key, person in known.items() if _identity(person) == _identity(known[resource_id])]
    return find_all(actor, TimeSheet, TimeSheet.resource_id.in_(own), *where)


def check_sheet(actor: Actor, sheet: TimeSheet) -> None:
    person = _require_person(actor, sheet.resource_id)
    if not 0 < minutes_between(sheet.began_at, sheet.ended_at) <= LONGEST_SHIFT:
        raise Refused("A shift ends after it begins, and within a day. Check both dates.", field="ended_at")
    if sheet.minutes <= 0:
        raise Refused("The break is as long as the shift. Check it.", field="break_minutes")
    if any(other is not sheet and _overlap(sheet, other) for other in _sheets_of(actor, person.id, _STANDS)):
        raise Refused(f"{person.name} already has a time sheet for some of those hours.", field="began_at")


def unrecorded_shifts(actor: Actor) -> list[TimeSheet]:
    """Finished shifts with no sheet yet, unsaved. A move from one site to another does not end a shift."""
    shifts = defaultdict[str, list[tuple[datetime, datetime | None]]](list)
    for span in duty_spans(actor):
        own = shifts[span.resource_id]
        start = own.pop()[0] if own and own[-1][1] == span.start else span.start
        own.append((start, span.end))
    columns = sa.select(
        TimeSheet.resource_id, TimeSheet.duty_began_at, TimeSheet.began_at, TimeSheet.ended_at, TimeSheet.state
    )
    brought_in, by_hand = set(), defaultdict[str, list[tuple[datetime, datetime]]](list)
    for row in db.session.execute(columns.where(TimeSheet.incident_id == actor.incident.id)):
        brought_in.add((row.resource_id, row.duty_began_at))
        if row.duty_began_at is None and row.state is not State.VOID:
            by_hand[row.resource_id].append((row.began_at, row.ended_at))
    return [
        TimeSheet(resource_id=resource_id, duty_began_at=start, began_at=start, ended_at=end)
        for resource_id, own in shifts.items()
        for start, end in own
        if end and minutes_between(start, end) and (resource_id, start) not in brought_in
        if not any(minutes_between(a, start) >= 0 <= minutes_between(end, b) for a, b in by_hand[resource_id])
    ]


@command(Permission.TIME_RECORD)
def bring_in_shifts(actor: Actor, most: int | None = None) -> int:
    return len([save(actor, sheet, BROUGHT_IN) for sheet in unrecorded_shifts(actor)[:most]])


def bring_in_everywhere() -> None:
    """The server's round. It looks only after someone's status has changed."""
    seen: dict[str, int] = installation().remembered(bring_in_everywhere, dict)
    newest = last_change(StatusChange)
    for scope in [incident.scope for incident in all_incidents()]:
        if not scope.is_closed and seen.get(scope.id, 0) != newest:
            while bring_in_shifts(server(scope, Permission.TIME_RECORD), _IN_A_COMMIT) == _IN_A_COMMIT:
                pass
            seen[scope.id] = newest


@lookup
def reckonings(actor: Actor) -> dict[str, Reckoning]:
    """For every unapproved sheet, by its id and in the order they can be approved."""
    waiting = (TimeSheet.incident_id == actor.incident.id, TimeSheet.state == State.RECORDED)
    earliest = db.session.scalar(sa.select(sa.func.min(TimeSheet.began_at)).where(*waiting))
    if earliest is None:
        return {}
    known, by_person = people(actor), defaultdict[str, list[TimeSheet]](list)
    rates = {_rate_key(rate, known): rate.terms for rate in find_all(actor, PayRate)}
    for sheet in find_all(actor, TimeSheet, _STANDS, TimeSheet.began_at >= earliest - timedelta(days=8)):
        by_person[_identity(known[sheet.resource_id])].append(sheet)
    found = {}
    for identity, sheets in by_person.items():
        tally = Tally((actor.incident.day_of(sheet.began_at), sheet.pay) for sheet in sheets if sheet.pay)
        stuck_weeks: set[date] = set()
        for sheet in sorted((one for one in sheets if one.state is State.RECORDED), key=lambda one: one.began_at):
            keys = ((True, identity), (False, fold(known[sheet.resource_id].agency)), (False, ""))
            terms, day = next((rates[key] for key in keys if key in rates), None), actor.incident.day_of(sheet.began_at)
            obstacle = _obstacle(sheet, sheets, terms, week_of(day) in stuck_weeks)
            stuck_weeks |= {week_of(day)} if obstacle else set()
            found[sheet.id] = Reckoning(tally.add(day, sheet.minutes, terms or Terms()), obstacle)
    return found


def _obstacle(sheet: TimeSheet, own: list[TimeSheet], terms: Terms | None, follows_stuck: bool) -> str:
    if minutes_between(sheet.began_at, sheet.ended_at) > LONGEST_SHIFT:
        return "It runs for more than a day, so a change of status was probably missed. Correct its times."
    if any(other is not sheet and _overlap(sheet, other) for other in own):
        return "Another of their sheets covers some of the same hours. Correct or void one of them."
    if terms is None:
        return "This person has no pay rate. Add one under Pay rates."
    return "An earlier sheet of theirs this week needs correcting, and overtime depends on it." if follows_stuck else ""


def pay_of(actor: Actor, sheet: TimeSheet) -> Pay | None:
    return reckonings(actor)[sheet.id].pay if sheet.state is State.RECORDED else sheet.pay


def _is_self(actor: Actor, person: Resource) -> bool:
    return person.account_id is not None and person.account_id == actor.account_id


def is_anothers(actor: Actor, sheet: TimeSheet) -> bool:
    return not _is_self(actor, people(actor)[sheet.resource_id])


def _same_week(actor: Actor, sheet: TimeSheet, state: State) -> list[TimeSheet]:
    week, others = (
        week_of(actor.incident.day_of(sheet.began_at)),
        _sheets_of(actor, sheet.resource_id, TimeSheet.state == state),
    )
    return [other for other in others if week_of(actor.incident.day_of(other.began_at)) == week]


def _approve(actor: Actor, sheet: TimeSheet, pay: Pay) -> None:
    advance(actor, sheet, (State.RECORDED,), State.APPROVED, APPROVED, pay=pay, approver_id=actor.account_id)


@command(Permission.TIME_APPROVE)
def approve(actor: Actor, sheet: TimeSheet) -> None:
    expect_state(sheet, State.RECORDED)
    if not is_anothers(actor, sheet):
        raise Refused("Nobody approves their own time. Ask the Finance OIC or the commander.")
    if (reckoning := reckonings(actor)[sheet.id]).obstacle:
        raise Refused(reckoning.obstacle)
    if any(other.began_at < sheet.began_at for other in _same_week(actor, sheet, State.RECORDED)):
        raise Refused("Approve their earlier sheets of this week first, since overtime depends on them.")
    _approve(actor, sheet, reckoning.pay)


def ready_for(actor: Actor) -> list[tuple[TimeSheet, Pay]]:
    known, sheets = people(actor), find_all(actor, TimeSheet, TimeSheet.state == State.RECORDED)
    others = {one.id: one for one in sheets if not _is_self(actor, known[one.resource_id])}
    return [(others[key], one.pay) for key, one in reckonings(actor).items() if key in others and not one.obstacle]


@command(Permission.TIME_APPROVE)
def approve_all_ready(actor: Actor) -> int:
    ready = ready_for(actor)
    for sheet, pay in ready:
        _approve(actor, sheet, pay)
    return len(ready)


@command(Permission.TIME_APPROVE)
def reopen(actor: Actor, sheet: TimeSheet, *, reason: str) -> None:
    """The person's later sheets of that week reopen with it, since their overtime rests on it."""
    expect_state(sheet, State.APPROVED)
    for one in _same_week(actor, sheet, State.APPROVED):
        if one.began_at >= sheet.began_at:
            advance(actor, one, (State.APPROVED,), State.RECORDED, REOPENED, reason, pay=None, approver_id=None)


@command(Permission.TIME_RECORD)
def void(actor: Actor, sheet: TimeSheet, *, reason: str) -> None:
    advance(actor, sheet, (State.RECORDED,), State.VOID, VOIDED, reason)


def unsettled_time(actor: Actor, resource_id: str) -> Iterator[str]:
    """Also the shift that has just ended, which the server has yet to make a sheet of."""
    if any(sheet.resource_id == resource_id for sheet in unrecorded_shifts(actor)):
        yield "Their last shift has no time sheet yet. The Time Unit gets it within a minute."
    yield from _waiting(actor, TimeSheet.resource_id == resource_id)


def open_sheets(actor: Actor, account_id: str) -> Iterator[str]:
    return _waiting(actor, TimeSheet.resource_id.in_(sa.select(Resource.id).where(Resource.account_id == account_id)))


def _waiting(actor: Actor, theirs: sa.ColumnElement[bool]) -> Iterator[str]:
    if waiting := count(actor, TimeSheet, theirs, TimeSheet.state == State.RECORDED):
        yield f"Time sheets waiting for the Time Unit's approval: {waiting}."
