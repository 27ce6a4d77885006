"""Ground Support's pages."""

from decimal import Decimal
from typing import Any

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import Line, Section
from coroner.errors import Refused
from coroner.finance.equipment import service as equipment
from coroner.finance.money import money_column, total
from coroner.forms.common import ReasonSchema
from coroner.ledger.queries import find_all
from coroner.logistics.ground import schemas, service
from coroner.logistics.ground.models import Fuelling, JobState, Route, ServiceJob, Trip, TripState, Vehicle
from coroner.logistics.ground.models import VehicleState as State
from coroner.registers.register import Button, Column, Notice, Register, Step
from coroner.registers.states import in_state, refuse_same, state_column
from coroner.registers.summaries import lines_of
from coroner.registers.units import Unit

_MANAGE = Permission.GROUND_SUPPORT_MANAGE
_UNIT = Unit(
    Section.LOGISTICS,
    "/ground-support",
    view=(Permission.LOGISTICS_VIEW,),
    edit=_MANAGE,
    order=30,
    tabs=(
        ("Vehicles", "vehicles"),
        ("Trips", "trips"),
        ("Fuel", "fuellings"),
        ("Service", "service_jobs"),
        ("Traffic plan", "traffic_routes"),
    ),
)


def _ending_now(_actor: Actor, _record: object) -> dict[str, Any]:
    return {"ended_at": clock.now()}


def _charged(actor: Actor, vehicle: Vehicle) -> Decimal:
    return total(equipment.cost_of(actor, entry) for entry in equipment.times_by_vehicle(actor)[vehicle.id])


def _vehicle_lists(actor: Actor, vehicle: Vehicle) -> dict[str, list[Line]]:
    lists = (("Service", JOBS, ServiceJob), ("Latest trips", TRIPS, Trip), ("Latest fuel", FUELLINGS, Fuelling))
    return {
        heading: lines_of(register, actor, find_all(actor, model, model.vehicle_id == vehicle.id)[:-9:-1], "vehicle_id")
        for heading, register, model in lists
    }


def _stranded(actor: Actor, vehicle: Vehicle | None = None) -> list[Notice]:
    return [Notice(alert.message, "danger") for alert in service.stranded_remains(actor, vehicle)]


VEHICLES: Register = _UNIT.register(
    "vehicles",
    intro="Transport manifests name these vehicles, and only those in service.",
    shortcut_for=(Position.GROUND_SUPPORT, Position.EQUIPMENT_MANAGER),
    model=Vehicle,
    schema=schemas.VehicleSchema,
    columns=(
        "name",
        "kind",
        "ownership",
        Column("Remains in it", lambda actor, one: service.remains_by_place(actor)[one.place_id] or None),
        Column("Hours charged", lambda actor, one: equipment.hours_of_vehicle(actor, one.id)),
        state_column(available="good", on_trip="info", out_of_service="danger"),
    ),
    details=(
        money_column("Charged", _charged),
        Column("Released", lambda _, one: one.released_at),
    ),
    create=service.add_vehicle,
    change=service.change_vehicle,
    changeable=lambda one: one.state is not State.RELEASED,
    buttons=(Button("Print 218", "ground.inventory"),),
    notices=_stranded,
    list_notices=_stranded,
    related=_vehicle_lists,
    steps=(
        Step(
            "fault",
            "Report a fault",
            _MANAGE,
            lambda actor, one, **fault: service.report_fault(actor, vehicle_id=one.id, **fault),
            schemas.FaultSchema,
            lambda one: one.state is not State.RELEASED,
            done="A service job is open for it.",
        ),
        Step(
            "release",
            "Send it home",
            _MANAGE,
            service.release_vehicle,
            schemas.EndSchema,
            in_state(State.AVAILABLE, State.OUT_OF_SERVICE),
            _ending_now,
            done="The vehicle is released, and its hours have stopped.",
        ),
    ),
)

TRIPS = _UNIT.register(
    "trips",
    intro="A finished trip becomes equipment time at the vehicle's rate.",
    model=Trip,
    schema=schemas.TripSchema,
    columns=(
        "left_at",
        "vehicle_id",
        "driver",
        "destination",
        Column("Miles", lambda _, one: one.distance),
        state_column(under_way="info"),
    ),
    records=lambda actor: sorted(find_all(actor, Trip), key=lambda one: one.left_at, reverse=True),
    create=service.start_trip,
    changeable=lambda _: False,
    initial=lambda _: {"left_at": clock.now()},
    steps=(
        Step(
            "end",
            "End the trip",
            _MANAGE,
            service.end_trip,
            schemas.TripEndSchema,
            in_state(TripState.UNDER_WAY),
            _ending_now,
        ),
        Step("void", "Void", _MANAGE, service.void_trip, ReasonSchema, in_state(TripState.UNDER_WAY, TripState.ENDED)),
    ),
    builds_on=(Trip.vehicle_id, ServiceJob.vehicle_id),
)

FUELLINGS = _UNIT.register(
    "fuellings",
    model=Fuelling,
    schema=schemas.FuellingSchema,
    columns=("at", "vehicle_id", "gallons", "cost", "receipt"),
    rules=service.check_fuelling,
    initial=lambda _: {"at": clock.now()},
)

JOBS = _UNIT.register(
    "service_jobs",
    intro="A vehicle is back in service when the last job that stops it is done.",
    model=ServiceJob,
    schema=schemas.JobSchema,
    columns=(
        "problem",
        "vehicle_id",
        "stops_vehicle",
        money_column("Cost", lambda _, one: one.cost),
        state_column(open="warning", done="good"),
    ),
    details=(Column("Work done", lambda _, one: one.work_done), Column("Done at", lambda _, one: one.done_at)),
    create=service.report_fault,
    changeable=lambda _: False,
    steps=(
        Step("finish", "Mark as done", _MANAGE, service.finish_job, schemas.WorkDoneSchema, in_state(JobState.OPEN)),
        Step("recost", "Correct the cost", _MANAGE, service.correct_cost, schemas.CostSchema, in_state(JobState.DONE)),
    ),
    builds_on=(ServiceJob.vehicle_id, Trip.vehicle_id),
)


def _check_route(actor: Actor, route: Route) -> None:
    refuse_same(actor, route)
    if route.start_id == route.end_id:
        raise Refused("A route joins two different places.", field="end_id")


ROUTES = _UNIT.register(
    "traffic_routes",
    intro="The routes that drivers are given. They join the Incident Action Plan.",
    model=Route,
    schema=schemas.RouteSchema,
    columns=("name", "start_id", "end_id", "used_by", "minutes", "is_closed"),
    rules=_check_route,
    buttons=(Button("Print the plan", "ground.traffic_plan"),),
)
