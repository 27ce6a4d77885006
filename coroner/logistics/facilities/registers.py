"""The Facilities Unit's pages."""

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import Line, Section
from coroner.finance.money import money_column
from coroner.forms.common import ReasonSchema
from coroner.ledger.queries import find_all
from coroner.logistics.facilities import schemas, service
from coroner.logistics.facilities.checklists import checklist_for
from coroner.logistics.facilities.models import Facility, Repair, Stay
from coroner.logistics.facilities.models import FacilityState as State
from coroner.logistics.ground.models import JobState
from coroner.logistics.ground.schemas import CostSchema, WorkDoneSchema
from coroner.logistics.ground.service import remains_by_place
from coroner.planning.resources import on_duty_by_place
from coroner.registers.links import staff_name
from coroner.registers.register import Button, Column, Notice, Register, Step
from coroner.registers.states import in_state, state_column
from coroner.registers.summaries import lines_of
from coroner.registers.units import Unit

_MANAGE = Permission.FACILITIES_MANAGE
_UNIT = Unit(
    Section.LOGISTICS,
    "/facilities",
    view=(Permission.LOGISTICS_VIEW,),
    edit=_MANAGE,
    order=20,
    tabs=(("Facilities", "facilities"), ("Sleeping places", "stays"), ("Maintenance", "repairs")),
)


def _set_up(_: Actor, facility: Facility) -> str:
    tasks = len(checklist_for(facility.place.kind))
    return f"{tasks - len(service.tasks_left(facility))} of {tasks} tasks"


def _beds_free(actor: Actor, facility: Facility) -> int | None:
    return facility.beds - service.sleeping_tonight(actor)[facility.id] if facility.beds else None


def _crowding(actor: Actor, *facilities: Facility) -> list[Notice]:
    there = on_duty_by_place(actor)
    return [
        Notice(f"{one.name} has room for {one.capacity:,}, and {there[one.place_id]:,} are on duty there.")
        for one in facilities
        if one.capacity is not None and there[one.place_id] > one.capacity
    ]


def _facility_lists(actor: Actor, facility: Facility) -> dict[str, list[Line]]:
    ticks, zone = {tick.task: tick for tick in facility.ticks}, actor.incident.zone
    checklist = [
        Line(words, f"{staff_name(actor, tick.account_id)}, {clock.write_moment(tick.at, zone)}", None, "Done", "good")
        if (tick := ticks.get(task))
        else Line(words, status="To do", tone="warning")
        for task, words in checklist_for(facility.place.kind).items()
    ]
    repairs = find_all(actor, Repair, Repair.facility_id == facility.id, Repair.state == JobState.OPEN)
    return {"Maintenance to do": lines_of(REPAIRS, actor, repairs, "facility_id"), "Set-up checklist": checklist}


FACILITIES: Register = _UNIT.register(
    "facilities",
    intro="Each is one of the places that custody, cold storage and check-in name.",
    shortcut_for=(Position.FACILITIES_UNIT, Position.BASE_MANAGER),
    model=Facility,
    schema=schemas.FacilitySchema,
    columns=(
        "place_id",
        "manager_id",
        Column("Set-up", _set_up),
        Column("On duty there", lambda actor, one: on_duty_by_place(actor)[one.place_id]),
        Column("Beds free", _beds_free),
        state_column(setting_up="warning", open="good"),
    ),
    details=(
        Column("Kind", lambda _, one: one.place.kind),
        Column("Address", lambda _, one: one.place.address),
        Column("Sets of remains there", lambda actor, one: remains_by_place(actor)[one.place_id] or None),
    ),
    rules=service.check_facility,
    buttons=(Button("Add a place", "places.new"),),
    notices=_crowding,
    list_notices=lambda actor: _crowding(actor, *find_all(actor, Facility)),
    related=_facility_lists,
    steps=(
        Step(
            "checklist",
            "Update the checklist",
            _MANAGE,
            service.tick,
            applies=in_state(State.SETTING_UP, State.OPEN),
            initial=lambda _, one: {"tasks": [tick.task for tick in one.ticks]},
            schema_for=lambda one: schemas.checklist_schema(one.place.kind),
        ),
        Step(
            "open",
            "Open it",
            _MANAGE,
            service.open_facility,
            schemas.OpeningSchema,
            in_state(State.SETTING_UP, State.CLOSED),
        ),
        Step(
            "close", "Close it", _MANAGE, service.close_facility, ReasonSchema, in_state(State.SETTING_UP, State.OPEN)
        ),
    ),
)

STAYS = _UNIT.register(
    "stays",
    intro="Where responders sleep. A facility never has more sleepers than beds.",
    model=Stay,
    schema=schemas.StaySchema,
    columns=("sleeper", "facility_id", "bed", "first_night", "last_night", "sleeps_by_day"),
    rules=service.check_stay,
    initial=lambda actor: {"first_night": actor.incident.today()},
)

REPAIRS = _UNIT.register(
    "repairs",
    model=Repair,
    schema=schemas.RepairSchema,
    columns=(
        "problem",
        "facility_id",
        "is_urgent",
        money_column("Cost", lambda _, one: one.cost),
        state_column(open="warning", done="good"),
    ),
    details=(Column("Work done", lambda _, one: one.work_done), Column("Done at", lambda _, one: one.done_at)),
    changeable=in_state(JobState.OPEN),
    steps=(
        Step("finish", "Mark as done", _MANAGE, service.finish_repair, WorkDoneSchema, in_state(JobState.OPEN)),
        Step("recost", "Correct the cost", _MANAGE, service.correct_cost, CostSchema, in_state(JobState.DONE)),
    ),
)
