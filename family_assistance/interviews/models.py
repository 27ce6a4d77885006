from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column, relationship

from coroner.access.permissions import Permission
from coroner.codes import Labelled
from coroner.forensics.dates import PartialDate
from coroner.forensics.dental import DentalChart
from coroner.forensics.description import Description, Profile, Sex
from coroner.forensics.features import Feature
from coroner.forensics.restrictions import Restriction
from coroner.forms.capture import Strokes
from coroner.ledger.records import Record, Sealed, sealed
from evidence.items.models import Item
from evidence.photos.models import Attachment
from family_assistance.kin.models import PersonRecord
from family_assistance.languages import mark


class Origin(Labelled):
    FAMILY = "family", "Interview"
    DENTIST = "dentist", "Dental record"
    DOCTOR = "doctor", "Medical record"
    LIST = "list", "Imported record"


class StatementState(Labelled):
    OPEN = "open", "In progress"
    COMPLETE = "complete", "Complete"
    WITHDRAWN = "withdrawn", "Withdrawn"


class Statement(PersonRecord):
    """What one source said. Each relative and each record has its own, so that disagreements are kept."""

    __tablename__ = "am_statement"
    noun = "Ante-mortem statement"
    readable_with = Permission.ANTE_MORTEM_VIEW

    origin: Mapped[Origin] = mapped_column(default=Origin.FAMILY)
    state: Mapped[StatementState] = mapped_column(default=StatementState.OPEN)
    relative_id: Mapped[str | None] = mapped_column(sa.ForeignKey("kin_relative.id"), index=True)
    document_id: Mapped[str | None] = mapped_column(sa.ForeignKey("am_document.id"), index=True)
    import_id: Mapped[str | None] = mapped_column(index=True)
    source: Sealed[str] = sealed("")
    """Who said it, in words."""
    interviewer_id: Sealed[str | None] = sealed(None)
    sections_done: Sealed[tuple[str, ...]] = sealed(())
    unchecked: Sealed[dict[str, dict[str, Any]]] = sealed({})
    """By section, typing that was saved on the way and cannot be read yet."""

    present: Sealed[str] = sealed("")
    last_contact: Sealed[str] = sealed("")
    other_names: Sealed[str] = sealed("")
    born: Sealed[PartialDate | None] = sealed(None)
    birthplace: Sealed[str] = sealed("")
    nationality: Sealed[str] = sealed("")
    occupation: Sealed[str] = sealed("")
    religion: Sealed[str] = sealed("")
    restrictions: Sealed[tuple[Restriction, ...]] = sealed(())
    belongings: Sealed[tuple[Feature, ...]] = sealed(())
    carried: Sealed[str] = sealed("")
    description: Sealed[Description] = sealed(Description())
    marks: Sealed[tuple[Feature, ...]] = sealed(())
    has_no_marks: Sealed[bool] = sealed(False)
    prints_holder: Sealed[str] = sealed("")
    medical: Sealed[tuple[Feature, ...]] = sealed(())
    medication: Sealed[str] = sealed("")
    doctor: Sealed[str] = sealed("")
    dna_sources: Sealed[str] = sealed("")
    dentist: Sealed[str] = sealed("")
    dental_notes: Sealed[str] = sealed("")
    charted_on: Sealed[PartialDate | None] = sealed(None)
    teeth: Sealed[DentalChart] = sealed(DentalChart())
    notes: Sealed[str] = sealed("")

    @property
    def profile(self) -> Profile:
        return Profile(self.description, self.teeth, self.marks + self.medical + self.belongings)


class RecordKind(Labelled):
    DENTAL = "dental", "Dental records"
    MEDICAL = "medical", "Medical records"
    PRINTS = "prints", "Fingerprints"
    PHOTOGRAPH = "photograph", "Photograph"
    OTHER = "other", "Another document"


class RequestState(Labelled):
    OPEN = "open", "Waiting"
    ANSWERED = "answered", "Answered"
    CLOSED = "closed", "Closed without records"


@dataclass(frozen=True)
class FollowUp:
    at: datetime
    by_id: str | None
    note: str


class RecordRequest(PersonRecord):
    __tablename__ = "am_request"
    noun = "Request for records"
    readable_with = Permission.ANTE_MORTEM_VIEW

    kind: Mapped[RecordKind]
    state: Mapped[RequestState] = mapped_column(default=RequestState.OPEN)
    due_on: Mapped[date]
    holder: Sealed[str] = sealed("")
    address: Sealed[str] = sealed("")
    phone: Sealed[str] = sealed("")
    reply_to: Sealed[str] = sealed("")
    follow_ups: Sealed[tuple[FollowUp, ...]] = sealed(())


class Verdict(Labelled):
    RECEIVED = "received", "To be checked"
    ACCEPTED = "accepted", "Accepted"
    QUESTIONED = "questioned", "Questioned"
    REJECTED = "rejected", "Rejected"
    NOT_NEEDED = "not_needed", "Not needed"


class AnteMortemDocument(PersonRecord):
    """One file received, photographs included. Only an accepted one is used for comparison."""

    __tablename__ = "am_document"
    noun = "Ante-mortem document"
    readable_with = Permission.ANTE_MORTEM_VIEW

    kind: Mapped[RecordKind]
    verdict: Mapped[Verdict] = mapped_column(default=Verdict.RECEIVED)
    request_id: Mapped[str | None] = mapped_column(sa.ForeignKey("am_request.id"), index=True)
    sender_id: Mapped[str | None] = mapped_column(sa.ForeignKey("kin_relative.id"), index=True)
    """The relative who sent it from their private page."""
    attachment_id: Mapped[str] = mapped_column(sa.ForeignKey("attachment.id"), index=True)
    title: Sealed[str] = sealed("")
    source: Sealed[str] = sealed("")
    why: Sealed[str] = sealed("")

    attachment: Mapped[Attachment] = relationship(viewonly=True, lazy="joined", innerjoin=True)


class Donor(Labelled):
    """What the donor is to the missing person by blood, which may not be what they are in law."""

    SELF = "self", "The missing person's own (toothbrush, razor, stored specimen)"
    MOTHER = "mother", "Biological mother"
    FATHER = "father", "Biological father"
    CHILD = "child", "Biological child"
    OTHER_PARENT = "other_parent", "Other parent of their child"
    FULL_SIBLING = "full_sibling", "Brother or sister, same two parents"
    MATERNAL_HALF_SIBLING = "maternal_half_sibling", "Half-brother or half-sister, same mother"
    PATERNAL_HALF_SIBLING = "paternal_half_sibling", "Half-brother or half-sister, same father"
    MATERNAL_GRANDPARENT = "maternal_grandparent", "Mother's parent"
    PATERNAL_GRANDPARENT = "paternal_grandparent", "Father's parent"
    MATERNAL_AUNT_UNCLE = "maternal_aunt_uncle", "Mother's brother or sister"
    PATERNAL_AUNT_UNCLE = "paternal_aunt_uncle", "Father's brother or sister"
    GRANDCHILD = "grandchild", "Biological grandchild"


class Material(Labelled):
    SWAB = "swab", "Cheek swab"
    BLOOD = "blood", "Blood card"
    PERSONAL_ITEM = "personal_item", "Personal item"
    SPECIMEN = "specimen", "Stored medical specimen"


class ReferenceSample(PersonRecord):
    __tablename__ = "am_reference_sample"
    noun = "DNA reference sample"
    readable_with = Permission.REFERENCE_SAMPLES

    item_id: Mapped[str] = mapped_column(sa.ForeignKey("item.id"), index=True)
    relative_id: Mapped[str] = mapped_column(sa.ForeignKey("kin_relative.id"), index=True)
    """The donor; for the missing person's own sample, whoever brought it and consented."""
    is_withdrawn: Mapped[bool] = mapped_column(default=False)
    donor_name: Sealed[str] = sealed("")
    donor_sex: Sealed[Sex | None] = sealed(None)
    donor: Sealed[Donor] = sealed(Donor.SELF)
    material: Sealed[Material] = sealed(Material.SWAB)
    note: Sealed[str] = sealed("")
    consent_by: Sealed[str] = sealed("")
    consent_text: Sealed[str] = sealed("")
    """The very words that were signed."""
    consent_language: Sealed[str] = sealed("en")
    consent_signature: Sealed[Strokes] = sealed(())
    taken_by_id: Sealed[str | None] = sealed(None)

    item: Mapped[Item] = relationship(viewonly=True, lazy="joined", innerjoin=True)


class Task(PersonRecord):
    """Something to get next. Who asked is a sign of a candidate, so only reconciliation sees it in the ledger."""

    __tablename__ = "am_task"
    noun = "Ante-mortem task"
    readable_with = Permission.RECONCILE

    done_at: Mapped[datetime | None]
    what: Sealed[str] = sealed("")
    outcome: Sealed[str] = sealed("")


class Room(Record):
    __tablename__ = "interview_room"
    noun = "Room"
    readable_with = Permission.ANTE_MORTEM_VIEW

    name: Sealed[str] = sealed("")
    seats: Sealed[int | None] = sealed(None)
    directions: Sealed[str] = sealed("")
    in_use: Sealed[bool] = sealed(True)


class Purpose(Labelled):
    """Families see these on their own page, so a notification is never one of them."""

    INTERVIEW = "interview", mark("Interview")
    DNA = "dna", mark("DNA sample")
    LIAISON = "liaison", mark("Meeting with the liaison")


class AppointmentState(Labelled):
    BOOKED = "booked", "Booked"
    HELD = "held", "Held"
    MISSED = "missed", "Did not come"
    CANCELLED = "cancelled", "Canceled"


class Appointment(PersonRecord):
    __tablename__ = "interview_appointment"
    noun = "Appointment"
    readable_with = Permission.ANTE_MORTEM_VIEW

    purpose: Mapped[Purpose] = mapped_column(default=Purpose.INTERVIEW)
    state: Mapped[AppointmentState] = mapped_column(default=AppointmentState.BOOKED)
    room_id: Mapped[str | None] = mapped_column(sa.ForeignKey("interview_room.id"))
    """None for one by phone."""
    staff_id: Mapped[str] = mapped_column(sa.ForeignKey("account.id"))
    starts_at: Mapped[datetime] = mapped_column(index=True)
    ends_at: Mapped[datetime]
    relative_ids: Sealed[tuple[str, ...]] = sealed(())
