from datetime import datetime
from typing import Any

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column, relationship

from coroner.access.permissions import Permission
from coroner.codes import Labelled
from coroner.forensics.dates import PartialDate
from coroner.ledger.records import Record, Sealed, sealed
from evidence.items.models import Item
from morgue.examination.findings import Findings
from morgue.stations.codes import Station


def _named_as(station: Station) -> tuple[str, str]:
    return station.value, station.label


class FormKind(Labelled):
    """One for each station, and two that belong to none."""

    TRIAGE = _named_as(Station.TRIAGE)
    PHOTOGRAPHY = _named_as(Station.PHOTOGRAPHY)
    EFFECTS = _named_as(Station.EFFECTS)
    PRINTS = _named_as(Station.PRINTS)
    RADIOLOGY = _named_as(Station.RADIOLOGY)
    PATHOLOGY = _named_as(Station.PATHOLOGY)
    ODONTOLOGY = _named_as(Station.ODONTOLOGY)
    ANTHROPOLOGY = _named_as(Station.ANTHROPOLOGY)
    LABORATORY = _named_as(Station.LABORATORY)
    DESCRIPTION = "description", "Tracker's description"
    IMPORTED = "imported", "Imported record"

    @property
    def station(self) -> Station | None:
        return None if self in (FormKind.DESCRIPTION, FormKind.IMPORTED) else Station(self.value)

    @property
    def permission(self) -> Permission:
        return Permission.MORGUE_SUPERVISE if self is FormKind.IMPORTED else Permission(f"station_{self.value}")


class SignedForm(Record):
    """A station's findings. An amendment is a new revision of it; a repeated station makes a new one."""

    __tablename__ = "station_form"
    noun = "Station form"
    readable_with = Permission.CASES_VIEW

    case_id: Mapped[str] = mapped_column(sa.ForeignKey("morgue_case.id"), index=True)
    kind: Mapped[FormKind]
    signed_by: Mapped[str | None] = mapped_column(sa.ForeignKey("account.id"))
    """Who signed this revision."""
    import_id: Mapped[str | None] = mapped_column(index=True)
    is_withdrawn: Mapped[bool] = mapped_column(default=False)
    findings: Sealed[Findings] = sealed(Findings())


class Draft(Record):
    """One person's unsigned typing, as typed. Each has their own, so nobody's autosave overwrites another's."""

    __tablename__ = "station_draft"
    noun = "Draft of a station form"
    readable_with = Permission.CASES_VIEW

    case_id: Mapped[str] = mapped_column(sa.ForeignKey("morgue_case.id"), index=True)
    kind: Mapped[FormKind]
    author_id: Mapped[str] = mapped_column(sa.ForeignKey("account.id"))
    is_open: Mapped[bool] = mapped_column(default=True)
    began_from: Sealed[int] = sealed(0)
    """The `forms.edition` that its author started from."""
    typed: Sealed[dict[str, Any]] = sealed({})


class PaperKind(Labelled):
    LICENSE = "license", "Driver's license or ID card"
    PASSPORT = "passport", "Passport"
    BANK_CARD = "bank_card", "Bank card"
    TICKET = "ticket", "Ticket or boarding pass"
    HOSPITAL = "hospital", "Hospital wristband or record"
    OTHER = "other", "Something else with a name"


class IdentityPaper(Record):
    """A name found on the remains. It is a lead, and only reconciliation is shown it."""

    __tablename__ = "identity_paper"
    noun = "Identity paper"
    readable_with = Permission.CASES_VIEW

    case_id: Mapped[str] = mapped_column(sa.ForeignKey("morgue_case.id"), index=True)
    is_withdrawn: Mapped[bool] = mapped_column(default=False)
    kind: Sealed[PaperKind] = sealed(PaperKind.OTHER)
    given_name: Sealed[str] = sealed("")
    family_name: Sealed[str] = sealed("")
    born: Sealed[PartialDate | None] = sealed(None)
    number: Sealed[str] = sealed("")
    where_found: Sealed[str] = sealed("")


class SearchOutcome(Labelled):
    PENDING = "pending", "Awaiting the result"
    HIT = "hit", "A record matched"
    NO_HIT = "no_hit", "No record matched"
    UNSUITABLE = "unsuitable", "Not good enough to search"


class PrintSearch(Record):
    """Prints sent to a database. The name that comes back is shown to reconciliation alone."""

    __tablename__ = "print_search"
    noun = "Print search"
    readable_with = Permission.CASES_VIEW

    case_id: Mapped[str] = mapped_column(sa.ForeignKey("morgue_case.id"), index=True)
    outcome: Mapped[SearchOutcome] = mapped_column(default=SearchOutcome.PENDING)
    database: Sealed[str] = sealed("")
    reference: Sealed[str] = sealed("")
    examiner: Sealed[str] = sealed("")
    given_name: Sealed[str] = sealed("")
    family_name: Sealed[str] = sealed("")
    born: Sealed[PartialDate | None] = sealed(None)
    record_number: Sealed[str] = sealed("")


class SpecimenKind(Labelled):
    BLOOD = "blood", "Blood"
    MUSCLE = "muscle", "Muscle"
    BONE = "bone", "Bone"
    TOOTH = "tooth", "Tooth"
    SWAB = "swab", "Swab"
    HAIR = "hair", "Hair"
    VITREOUS = "vitreous", "Vitreous fluid"
    URINE = "urine", "Urine"
    ORGAN = "organ", "Organ tissue"
    OTHER = "other", "Other material"


class SpecimenUse(Labelled):
    DNA = "dna", "DNA"
    TOXICOLOGY = "toxicology", "Toxicology"
    HISTOLOGY = "histology", "Histology"
    RETENTION = "retention", "To be retained"
    INVESTIGATORS = "investigators", "NTSB or other investigators"


class Specimen(Record):
    """A sample taken from a case. It is an item with a label and a custody of its own."""

    __tablename__ = "morgue_specimen"
    noun = "Specimen"
    readable_with = Permission.CASES_VIEW

    case_id: Mapped[str] = mapped_column(sa.ForeignKey("morgue_case.id"), index=True)
    item_id: Mapped[str] = mapped_column(sa.ForeignKey("item.id"), unique=True)
    use: Mapped[SpecimenUse]
    result_at: Mapped[datetime | None]
    number: Sealed[str] = sealed("")
    kind: Sealed[SpecimenKind] = sealed(SpecimenKind.OTHER)
    taken_from: Sealed[str] = sealed("")
    laboratory_reference: Sealed[str] = sealed("")
    result: Sealed[str] = sealed("")

    item: Mapped[Item] = relationship(viewonly=True, lazy="joined", innerjoin=True)
