from collections import Counter
from collections.abc import Collection
from datetime import date
from decimal import Decimal

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.ledger.actions import Action
from coroner.ledger.queries import fetch, find_all
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from coroner.logistics.facilities.checklists import checklist_for
from coroner.logistics.facilities.models import Facility, Repair, Stay, Tick
from coroner.logistics.facilities.models import FacilityState as State
from coroner.logistics.ground.models import JobState
from coroner.logistics.ground.service import RECOSTED, remains_by_place
from coroner.registers.lookups import lookup
from coroner.registers.states import advance

TICKED = Action("facility.ticked", "Worked through a set-up checklist")
OPENED = Action("facility.opened", "Opened a facility")
CLOSED = Action("facility.closed", "Closed a facility")
REPAIRED = Action("facility_repair.done", "Finished a maintenance job")

_manages = command(Permission.FACILITIES_MANAGE)


@lookup
def sleeping_tonight(actor: Actor) -> Counter[str]:
    return Counter(stay.facility_id for stay in find_all(actor, Stay) if stay.covers(actor.incident.today()))


def _fullest(stays: Collection[Stay], since: date) -> int:
    """The most beds taken on any one night. The count rises only on someone's first night."""
    nights = {since, *(stay.first_night for stay in stays if stay.first_night > since)}
    return max(sum(stay.covers(night) for stay in stays) for night in nights)


def check_facility(actor: Actor, facility: Facility) -> None:
    if find_all(actor, Facility, Facility.place_id == facility.place_id, Facility.id != facility.id):
        raise Refused("That place is already a facility. Change that entry instead.", field="place_id")
    if facility.ticks and (saved := facility.opened().revision) and facility.place_id != saved.clear["place_id"]:
        raise Refused("Its checklist was ticked for this place. Add the other as a new facility.", field="place_id")
    if facility.state is State.OPEN and not facility.manager_id:
        raise Refused("An open facility needs a manager.", field="manager_id")
    taken = _fullest(find_all(actor, Stay, Stay.facility_id == facility.id), actor.incident.today())
    if taken > (facility.beds or 0):
        raise Refused(f"{taken:,} beds are given out. End some of those stays first.", field="beds")


def tasks_left(facility: Facility) -> list[str]:
    ticked = {tick.task for tick in facility.ticks}
    return [words for task, words in checklist_for(facility.place.kind).items() if task not in ticked]


@_manages
def tick(actor: Actor, facility: Facility, *, tasks: Collection[str]) -> None:
    """`tasks` are all that are done. One ticked earlier keeps who did it and when."""
    earlier = {one.task: one for one in facility.ticks}
    done = (task for task in checklist_for(facility.place.kind) if task in tasks)
    facility.ticks = tuple(earlier.get(task) or Tick(task, actor.account_id, clock.now()) for task in done)
    save(actor, facility, TICKED)


@_manages
def open_facility(actor: Actor, facility: Facility, *, reason: str = "") -> None:
    if not facility.manager_id:
        raise Refused("It has no manager. Name one under Change first.")
    if (left := tasks_left(facility)) and not reason:
        raise Refused(f"Set-up tasks not done: {len(left)}. Finish them, or say why it opens without.", field="reason")
    advance(actor, facility, (State.SETTING_UP, State.CLOSED), State.OPEN, OPENED, reason)


@_manages
def close_facility(actor: Actor, facility: Facility, *, reason: str) -> None:
    if remains_by_place(actor)[facility.place_id]:
        raise Refused("Remains are still there. The morgue must move them first.")
    if _fullest(find_all(actor, Stay, Stay.facility_id == facility.id), actor.incident.today()):
        raise Refused("People still have beds there. End their stays first.")
    advance(actor, facility, (State.SETTING_UP, State.OPEN), State.CLOSED, CLOSED, reason)


def check_stay(actor: Actor, stay: Stay) -> None:
    facility, last = fetch(actor, Facility, stay.facility_id), stay.last_night or date.max
    if last < stay.first_night:
        raise Refused("The last night cannot come before the first.", field="last_night")
    if facility.state is State.CLOSED and last >= actor.incident.today():
        raise Refused(f"{facility.name} is closed. Choose another.", field="facility_id")
    during = (
        Stay.id != stay.id,
        Stay.first_night <= last,
        Stay.last_night.is_(None) | (Stay.last_night >= stay.first_night),
    )
    others = find_all(actor, Stay, Stay.facility_id == facility.id, *during)
    if stay.bed and any(other.bed.casefold() == stay.bed.casefold() for other in others):
        raise Refused(f"Someone else has {stay.bed} on one of those nights. Choose another.", field="bed")
    if _fullest(others, stay.first_night) >= (facility.beds or 0):
        raise Refused(f"{facility.name} has no bed free on one of those nights.", field="facility_id")


@_manages
def finish_repair(actor: Actor, repair: Repair, *, work_done: str, cost: Decimal | None = None) -> None:
    advance(
        actor, repair, (JobState.OPEN,), JobState.DONE, REPAIRED, work_done=work_done, cost=cost, done_at=clock.now()
    )


@_manages
def correct_cost(actor: Actor, repair: Repair, *, cost: Decimal, reason: str) -> None:
    advance(actor, repair, (JobState.DONE,), JobState.DONE, RECOSTED, reason, cost=cost)
