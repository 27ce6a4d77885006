from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column, relationship

from coroner.access.permissions import Permission
from coroner.codes import Labelled
from coroner.incidents.models import Place
from coroner.ledger.records import Record, Sealed, sealed
from coroner.logistics.ground.models import JobState


class FacilityState(Labelled):
    SETTING_UP = "setting_up", "Setting up"
    OPEN = "open", "Open"
    CLOSED = "closed", "Closed"


@dataclass(frozen=True)
class Tick:
    task: str
    account_id: str | None
    at: datetime


class Facility(Record):
    """What Logistics keeps about a place. Its name and kind are the place's own."""

    __tablename__ = "facility"
    noun = "Facility"
    readable_with = Permission.LOGISTICS_VIEW

    state: Mapped[FacilityState] = mapped_column(default=FacilityState.SETTING_UP)
    place_id: Mapped[str] = mapped_column(sa.ForeignKey("place.id"), index=True)
    manager_id: Mapped[str | None] = mapped_column(sa.ForeignKey("account.id"))
    phone: Sealed[str] = sealed("")
    capacity: Sealed[int | None] = sealed(None)
    beds: Sealed[int | None] = sealed(None)
    notes: Sealed[str] = sealed("")
    ticks: Sealed[tuple[Tick, ...]] = sealed(())

    place: Mapped[Place] = relationship(viewonly=True, lazy="joined", innerjoin=True)

    @property
    def name(self) -> str:
        return self.place.name


class Stay(Record):
    __tablename__ = "facility_stay"
    noun = "Sleeping place"
    readable_with = Permission.LOGISTICS_VIEW

    facility_id: Mapped[str] = mapped_column(sa.ForeignKey("facility.id"), index=True)
    first_night: Mapped[date]
    last_night: Mapped[date | None]
    sleeper: Sealed[str] = sealed("")
    bed: Sealed[str] = sealed("")
    sleeps_by_day: Sealed[bool] = sealed(False)

    def covers(self, night: date) -> bool:
        return self.first_night <= night <= (self.last_night or night)


class Repair(Record):
    __tablename__ = "facility_repair"
    noun = "Maintenance job"
    readable_with = Permission.LOGISTICS_VIEW

    state: Mapped[JobState] = mapped_column(default=JobState.OPEN)
    facility_id: Mapped[str] = mapped_column(sa.ForeignKey("facility.id"), index=True)
    done_at: Mapped[datetime | None]
    problem: Sealed[str] = sealed("")
    is_urgent: Sealed[bool] = sealed(False)
    work_done: Sealed[str] = sealed("")
    cost: Sealed[Decimal | None] = sealed(None)
