from dataclasses import dataclass
from datetime import date, datetime

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column

from coroner.access.permissions import Permission
from coroner.codes import Labelled
from coroner.forms.capture import Strokes
from coroner.ledger.records import Record, Sealed, sealed
from evidence.items.models import Outsider


class FuneralHome(Record):
    __tablename__ = "funeral_home"
    noun = "Funeral home"
    readable_with = Permission.RELEASE_MANAGE

    name: Sealed[str] = sealed("")
    licence: Sealed[str] = sealed("")
    contact: Sealed[str] = sealed("")
    phone: Sealed[str] = sealed("")
    address: Sealed[str] = sealed("")


class Ground(Labelled):
    COURT_ORDER = "court_order", "A court order"
    PUBLIC_ADMINISTRATOR = "public_administrator", "The public administrator's authority"
    STANDING_CHOICE = "standing_choice", "The family's standing choice"


class Gap(Labelled):
    """The only situations in which anything may take the place of a condition."""

    NO_IDENTITY = "no_identity", "The remains are not identified"
    NO_KIN = "no_kin", "No next of kin was found"
    NOT_TOLD_AGAIN = "not_told_again", "The family chose not to be told of further remains"
    COMMON_BURIAL = "common_burial", "The family chose that the coroner lay further remains to rest"

    @property
    def grounds(self) -> tuple[Ground, ...]:
        if self in (Gap.NO_IDENTITY, Gap.NO_KIN):
            return Ground.COURT_ORDER, Ground.PUBLIC_ADMINISTRATOR
        return (Ground.STANDING_CHOICE,)

    @property
    def names_recipient(self) -> bool:
        """Otherwise the family's own authorization still says where the remains go."""
        return self is not Gap.NOT_TOLD_AGAIN


class SubstituteState(Labelled):
    ASKED = "asked", "Awaiting approval"
    APPROVED = "approved", "Approved"
    DECLINED = "declined", "Declined or withdrawn"


class Substitute(Record):
    """It covers these cases, for this person and this gap, and nothing else."""

    __tablename__ = "release_substitute"
    noun = "Substitute for a release condition"
    readable_with = Permission.RELEASE_MANAGE

    case_id: Mapped[str] = mapped_column(sa.ForeignKey("morgue_case.id"), index=True)
    person_id: Mapped[str | None] = mapped_column(sa.ForeignKey("missing_person.id"), index=True)
    state: Mapped[SubstituteState] = mapped_column(default=SubstituteState.ASKED)
    gap: Mapped[Gap]
    case_ids: Sealed[tuple[str, ...]] = sealed(())
    ground: Sealed[Ground] = sealed(Ground.COURT_ORDER)
    reference: Sealed[str] = sealed("")
    recipient: Sealed[str] = sealed("")
    asked_by_id: Sealed[str | None] = sealed(None)
    decided_by_id: Sealed[str | None] = sealed(None)


REPATRIATION_PAPERS = {
    "country": "the country",
    "consular_certificate": "the consular mortuary certificate",
    "health_letter": "the letter of non-contagion",
    "transit_permit": "the transit permit",
    "receiver_abroad": "who receives them abroad",
}


class Repatriation(Record):
    __tablename__ = "repatriation"
    noun = "Repatriation"
    readable_with = Permission.RELEASE_MANAGE

    person_id: Mapped[str] = mapped_column(sa.ForeignKey("missing_person.id"), index=True)
    country: Sealed[str] = sealed("")
    consular_certificate: Sealed[str] = sealed("")
    health_letter: Sealed[str] = sealed("")
    transit_permit: Sealed[str] = sealed("")
    receiver_abroad: Sealed[str] = sealed("")
    carrier: Sealed[str] = sealed("")

    @property
    def lacking(self) -> list[str]:
        return [words for name, words in REPATRIATION_PAPERS.items() if not getattr(self, name)]

    @property
    def summary(self) -> str:
        return (
            f"To {self.receiver_abroad}, {self.country}{f', by {self.carrier}' if self.carrier else ''}. "
            f"Consular certificate: {self.consular_certificate}. Letter of non-contagion: {self.health_letter}. "
            f"Transit permit: {self.transit_permit}."
        )


class ReleaseState(Labelled):
    CLEARED = "cleared", "Cleared"
    RELEASED = "released", "Released"
    WITHDRAWN = "withdrawn", "Clearance withdrawn"


@dataclass(frozen=True)
class Condition:
    key: str
    label: str
    is_met: bool
    detail: str
    """How it is met, or what is missing and who can supply it."""


class Release(Record):
    """From clearance to the door. Its `basis` names the records that it was cleared on; they must be the same then."""

    __tablename__ = "remains_release"
    noun = "Release"
    readable_with = Permission.RELEASE_MANAGE

    person_id: Mapped[str | None] = mapped_column(sa.ForeignKey("missing_person.id"), index=True)
    funeral_home_id: Mapped[str] = mapped_column(sa.ForeignKey("funeral_home.id"))
    state: Mapped[ReleaseState] = mapped_column(default=ReleaseState.CLEARED, index=True)
    serial: Mapped[int]
    appointment_at: Mapped[datetime | None]
    released_at: Mapped[datetime | None]

    title: Sealed[str] = sealed("")
    case_ids: Sealed[tuple[str, ...]] = sealed(())
    numbers: Sealed[tuple[str, ...]] = sealed(())
    funeral_home: Sealed[str] = sealed("")
    basis: Sealed[tuple[str, ...]] = sealed(())
    conditions: Sealed[tuple[Condition, ...]] = sealed(())
    is_further: Sealed[bool] = sealed(False)
    """Some of this person's remains were released before."""
    cleared_by_id: Sealed[str | None] = sealed(None)
    withdrawn_because: Sealed[str] = sealed("")
    released_by_id: Sealed[str | None] = sealed(None)
    witness_id: Sealed[str | None] = sealed(None)
    recipient: Sealed[Outsider | None] = sealed(None)
    vehicle: Sealed[str] = sealed("")
    signature: Sealed[Strokes] = sealed(())

    @property
    def name(self) -> str:
        return f"Release {self.serial}"


class DutyKind(Labelled):
    DENTAL_REPORT = "dental_report", "Dental records sent to the state"
    NATIONAL_ENTRY = "national_entry", "Entered in NamUs and NCIC"
    FINAL_REPORT = "final_report", "Final report sent to the state"


class Duty(Record):
    """A duty toward unidentified remains, done."""

    __tablename__ = "unidentified_duty"
    noun = "Duty to unidentified remains"
    readable_with = Permission.RELEASE_MANAGE

    case_id: Mapped[str] = mapped_column(sa.ForeignKey("morgue_case.id"), index=True)
    kind: Mapped[DutyKind]
    done_on: Mapped[date]
    reference: Sealed[str] = sealed("")
