"""Finding a case, and taking it through its stations.

`receiving` opens cases, `splitting` divides them, `groups` re-associates them, and `examination.forms` signs a station.
A case closes by itself when its last station is accounted for, and in no other way.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime

from coroner import clock
from coroner.access import staffing
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.forensics.restrictions import Restriction
from coroner.ledger.actions import Action
from coroner.ledger.queries import fetch, find_all, find_newest
from coroner.ledger.transactions import command
from coroner.ledger.writing import expect_version, save
from evidence.custody.models import Move
from evidence.custody.moves import Holder, record_move
from evidence.custody.service import refuse_if_gone
from evidence.items.models import Item, ItemKind
from evidence.items.service import find_item, item_by_number
from morgue.stations.codes import CaseState, RemainsKind, Station, StepState
from morgue.stations.models import Case, Step
from morgue.stations.routes import route_for

SCANNED_IN = Action("case.scanned_in", "Scanned a case in at a station")
WAIVED = Action("case.station_waived", "Waived a station")
STATION_ADDED = Action("case.station_added", "Added or repeated a station")
TRACKER_ASSIGNED = Action("case.tracker_assigned", "Assigned a tracker")
RESTRICTED = Action("case.restrictions_set", "Set a case's restrictions")

RESTRICTERS = (Permission.CASES_RECEIVE, Permission.MORGUE_SUPERVISE, Permission.RECONCILE)


def case_of(actor: Actor, item: Item) -> Case | None:
    return find_newest(actor, Case, Case.item_id == item.id)


def find_case(actor: Actor, scanned: str) -> Case | None:
    item = find_item(actor, scanned)
    return case_of(actor, item) if item else None


def case_by_number(actor: Actor, scanned: str, *, field: str = "number") -> Case:
    """Like `find_case`, but refuses beside that form field, saying what is wrong."""
    item = item_by_number(actor, scanned, field=field)
    if item.kind is not ItemKind.REMAINS:
        raise Refused(f"{item.number} is not remains: {item.kind.label.lower()}. Scan the bag's tag.", field=field)
    if case := case_of(actor, item):
        return case
    raise Refused(f"{item.number} has not been received. Take it to Receiving first.", field=field)


def cases_by_id(actor: Actor, ids: Iterable[str | None]) -> dict[str, Case]:
    return {case.id: case for case in find_all(actor, Case, Case.id.in_({one for one in ids if one}))}


def stations_unaccounted_for(case: Case) -> list[Station]:
    """Neither signed nor waived, in the order of the route."""
    return [step.station for step in case.steps if not step.is_accounted_for]


def open_step(case: Case, station: Station) -> Step | None:
    return next((step for step in case.steps if step.station is station and not step.is_accounted_for), None)


def current_step(steps: Sequence[Step]) -> Step | None:
    """The station it was last scanned in at and has not finished, or else the one it goes to next."""
    begun = [step for step in steps if step.state is StepState.IN_PROGRESS]
    to_do = (step for step in steps if step.state is StepState.TO_DO)
    return max(reversed(begun), key=lambda step: step.started_at or clock.now()) if begun else next(to_do, None)


def is_photographed(case: Case) -> bool:
    return any(step.station is Station.PHOTOGRAPHY and step.is_accounted_for for step in case.steps)


def refuse_unless_photographed(case: Case) -> None:
    if not is_photographed(case):
        raise Refused(f"{case.number} must be photographed before anything is disturbed. Take it to Photography.")


def refuse_unless_here(actor: Actor, case: Case) -> None:
    if case.state is CaseState.SPLIT:
        parts = ", ".join(part.number for part in find_all(actor, Case, Case.parent_id == case.id))
        raise Refused(f"{case.number} was split into {parts}. Scan one of those tags.")
    refuse_if_gone(actor, case.item)


def check_scan_in(actor: Actor, case: Case, station: Station) -> Step:
    """The step that scanning in would begin, or a refusal that says where the case should go."""
    refuse_unless_here(actor, case)
    step = open_step(case, station)
    if step is None:
        due = current_step(case.steps)
        was_here = any(one.station is station for one in case.steps)
        why = f"has already been through {station.label}" if was_here else f"does not need {station.label}"
        onward = f"It goes to {due.station.label}." if due else "It has no station left."
        raise Refused(f"{case.number} {why}. {onward} To do {station.label} anyway, add it on the case's page.")
    if station.disturbs:
        refuse_unless_photographed(case)
    return step


@command(Permission.CASES_MOVE)
def scan_in(actor: Actor, /, case: Case, station: Station) -> None:
    """Bring it to a station, which is a custody event. Its tracker keeps custody; otherwise whoever scans takes it."""
    step, item = check_scan_in(actor, case, station), case.item
    holder = Holder.person(item.holder_id if item.holder_id and item.holder_id == case.tracker_id else actor.id)
    stays = holder == Holder.of(item)
    record_move(
        actor,
        item,
        Move.MOVED if stays else Move.TAKEN,
        holder,
        giver_is_assumed=not stays and item.holder_id is not None,
        place_id=case.morgue_id,
        spot=station.label,
        purpose=f"{station.label} station",
    )
    goes_on = step.state is StepState.IN_PROGRESS and step is current_step(case.steps)
    started_at = step.started_at if goes_on else clock.now()
    _replace_step(case, step, replace(step, state=StepState.IN_PROGRESS, started_at=started_at))
    save(actor, case, SCANNED_IN)


@command(Permission.MORGUE_SUPERVISE)
def waive(actor: Actor, /, case: Case, stations: Sequence[Station], *, reason: str) -> None:
    if not reason.strip():
        raise Refused("Give the reason for waiving it.", field="reason")
    refuse_unless_here(actor, case)
    for station in stations:
        step = open_step(case, station)
        if step is None:
            raise Refused(f"{station.label} is not outstanding for {case.number}.", field="stations")
        ended = replace(step, ended_at=clock.now(), ended_by_id=actor.account_id)
        _replace_step(case, step, replace(ended, state=StepState.WAIVED, waived_because=reason))
    save(actor, case, WAIVED, reason=reason)


@command(Permission.CASES_MOVE, Permission.RECONCILE)
def add_station(actor: Actor, /, case: Case, station: Station, *, reason: str) -> None:
    """Repeat a station, or add one that the route lacks. It reopens a closed case, and so stops its release."""
    if not reason.strip():
        raise Refused("Give the reason for doing it.", field="reason")
    refuse_unless_here(actor, case)
    if open_step(case, station):
        raise Refused(f"{case.number} has yet to finish {station.label}.", field="station")
    _set_steps(case, (*case.steps, Step(station, added_because=reason)))
    save(actor, case, STATION_ADDED, reason=reason)


def trackers(actor: Actor) -> list[tuple[str, str]]:
    """The id and name of everyone who can track a case."""
    return [(one.id, one.name) for one in staffing.people_who_can(actor, Permission.CASES_MOVE)]


def check_tracker(actor: Actor, tracker_id: str | None) -> None:
    if tracker_id and tracker_id not in dict(trackers(actor)):
        raise Refused("That person holds no position on the morgue floor. Choose another.", field="tracker_id")


@command(Permission.CASES_RECEIVE, Permission.MORGUE_SUPERVISE)
def assign_tracker(actor: Actor, /, case: Case, tracker_id: str | None) -> None:
    refuse_unless_here(actor, case)
    check_tracker(actor, tracker_id)
    case.tracker_id = tracker_id
    save(actor, case, TRACKER_ASSIGNED)


@command(Permission.CASES_MOVE)
def pass_cases_on(actor: Actor, /, cases: Sequence[Case], tracker_id: str) -> None:
    """A tracker's own, at a change of shift. Custody passes only when the relief scans each bag."""
    if tracker_id == actor.id:
        raise Refused("Choose the person who relieves you.", field="tracker_id")
    check_tracker(actor, tracker_id)
    for case in cases:
        if case.tracker_id == actor.id:
            case.tracker_id = tracker_id
            save(actor, case, TRACKER_ASSIGNED)


@command(*RESTRICTERS)
def set_restrictions(
    actor: Actor, /, case: Case, restrictions: Sequence[Restriction], *, version: int | None = None
) -> None:
    """They hold for all remains that are re-associated with it."""
    expect_version(case, version)
    for one in find_all(actor, Case, Case.group_id == case.group_id) if case.group_id else [case]:
        one.restrictions = tuple(restrictions)
        save(actor, one, RESTRICTED)


def finish_step(actor: Actor, case: Case, step: Step, ended_at: datetime) -> None:
    """For the command that signs a station's form, which then saves the case."""
    _replace_step(case, step, replace(step, state=StepState.DONE, ended_at=ended_at, ended_by_id=actor.account_id))


def follow_route(actor: Actor, case: Case) -> None:
    """For commands that set a case's kind. What was begun, waived or asked for stays; the rest is the new route's."""
    kept = [step for step in case.steps if step.state is not StepState.TO_DO]
    asked_for = [step for step in case.steps if step.state is StepState.TO_DO and step.added_because]
    known = {step.station for step in kept + asked_for}
    _set_steps(case, (*kept, *(Step(one) for one in route_for(actor, case.kind) if one not in known), *asked_for))


def lineage_of(actor: Actor, case: Case) -> list[Case]:
    """The bags it came from, nearest first."""
    parent = fetch(actor, Case, case.parent_id) if case.parent_id else None
    return [parent, *lineage_of(actor, parent)] if parent else []


def _replace_step(case: Case, old: Step, new: Step) -> None:
    _set_steps(case, tuple(new if step is old else step for step in case.steps))


def _set_steps(case: Case, steps: tuple[Step, ...]) -> None:
    case.update(steps=steps, moved_at=clock.now())
    # A commingled bag is finished only by being split.
    is_finished = case.kind is not RemainsKind.COMMINGLED and not stations_unaccounted_for(case)
    case.state = CaseState.EXAMINED if is_finished else CaseState.OPEN
    case.examined_at = (case.examined_at or clock.now()) if is_finished else None
