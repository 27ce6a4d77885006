from datetime import datetime
from decimal import Decimal

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column

from coroner.access.permissions import Permission
from coroner.codes import Labelled
from coroner.finance.equipment.models import Ownership
from coroner.finance.money import NOTHING
from coroner.ledger.records import Record, Sealed, sealed


class VehicleKind(Labelled):
    REMOVAL_VAN = "removal_van", "Removal van"
    REFRIGERATED_TRUCK = "refrigerated_truck", "Refrigerated truck"
    REFRIGERATED_TRAILER = "refrigerated_trailer", "Refrigerated trailer"
    PICKUP = "pickup", "Pickup or utility vehicle"
    CAR = "car", "Car"
    BUS = "bus", "Bus"
    OTHER = "other", "Other"


class VehicleState(Labelled):
    AVAILABLE = "available", "Available"
    ON_TRIP = "on_trip", "On a trip"
    OUT_OF_SERVICE = "out_of_service", "Out of service"
    RELEASED = "released", "Released"


class Vehicle(Record):
    __tablename__ = "vehicle"
    noun = "Vehicle"
    readable_with = Permission.LOGISTICS_VIEW

    kind: Mapped[VehicleKind]
    state: Mapped[VehicleState] = mapped_column(default=VehicleState.AVAILABLE)
    place_id: Mapped[str] = mapped_column(sa.ForeignKey("place.id"))
    """The vehicle itself, as the place that custody and cold storage put things in."""
    base_id: Mapped[str | None] = mapped_column(sa.ForeignKey("place.id"))
    arrived_at: Mapped[datetime]
    released_at: Mapped[datetime | None]
    name: Sealed[str] = sealed("")
    make: Sealed[str] = sealed("")
    plate: Sealed[str] = sealed("")
    capacity: Sealed[str] = sealed("")
    ownership: Sealed[Ownership] = sealed(Ownership.OWN)
    owner: Sealed[str] = sealed("")
    hourly_rate: Sealed[Decimal | None] = sealed(None)

    @property
    def can_travel(self) -> bool:
        return self.state in (VehicleState.AVAILABLE, VehicleState.ON_TRIP)


class TripState(Labelled):
    UNDER_WAY = "under_way", "Under way"
    ENDED = "ended", "Ended"
    VOID = "void", "Void"


class Trip(Record):
    __tablename__ = "vehicle_trip"
    noun = "Trip"
    readable_with = Permission.LOGISTICS_VIEW

    state: Mapped[TripState] = mapped_column(default=TripState.UNDER_WAY)
    vehicle_id: Mapped[str] = mapped_column(sa.ForeignKey("vehicle.id"), index=True)
    left_at: Mapped[datetime]
    ended_at: Mapped[datetime | None]
    driver: Sealed[str] = sealed("")
    purpose: Sealed[str] = sealed("")
    start: Sealed[str] = sealed("")
    destination: Sealed[str] = sealed("")
    odometer_out: Sealed[int | None] = sealed(None)
    odometer_in: Sealed[int | None] = sealed(None)

    @property
    def distance(self) -> int | None:
        return None if self.odometer_in is None or self.odometer_out is None else self.odometer_in - self.odometer_out


class Fuelling(Record):
    __tablename__ = "vehicle_fuelling"
    noun = "Fuelling"
    readable_with = Permission.LOGISTICS_VIEW

    vehicle_id: Mapped[str] = mapped_column(sa.ForeignKey("vehicle.id"), index=True)
    at: Mapped[datetime]
    gallons: Sealed[Decimal] = sealed(NOTHING)
    cost: Sealed[Decimal] = sealed(NOTHING)
    odometer: Sealed[int | None] = sealed(None)
    receipt: Sealed[str] = sealed("")


class JobState(Labelled):
    OPEN = "open", "Open"
    DONE = "done", "Done"


class ServiceJob(Record):
    __tablename__ = "vehicle_service_job"
    noun = "Service job"
    readable_with = Permission.LOGISTICS_VIEW

    state: Mapped[JobState] = mapped_column(default=JobState.OPEN)
    vehicle_id: Mapped[str] = mapped_column(sa.ForeignKey("vehicle.id"), index=True)
    done_at: Mapped[datetime | None]
    problem: Sealed[str] = sealed("")
    stops_vehicle: Sealed[bool] = sealed(False)
    work_done: Sealed[str] = sealed("")
    cost: Sealed[Decimal | None] = sealed(None)


class Route(Record):
    """One line of the traffic plan."""

    __tablename__ = "traffic_route"
    noun = "Route"
    readable_with = Permission.LOGISTICS_VIEW

    start_id: Mapped[str] = mapped_column(sa.ForeignKey("place.id"))
    end_id: Mapped[str] = mapped_column(sa.ForeignKey("place.id"))
    name: Sealed[str] = sealed("")
    used_by: Sealed[str] = sealed("")
    directions: Sealed[str] = sealed("")
    minutes: Sealed[int | None] = sealed(None)
    limits: Sealed[str] = sealed("")
    is_closed: Sealed[bool] = sealed(False)
