from dataclasses import dataclass
from datetime import datetime

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column

from coroner.access.permissions import Permission
from coroner.codes import Labelled
from coroner.ledger.records import Record, Sealed, sealed
from coroner.numbers import Number
from family_assistance.missing.models import Described, Priority

REPORT_SERIES = "R"


class Channel(Labelled):
    CALL = "call", "Call"
    IN_PERSON = "in_person", "In person"
    WEB = "web", "Public form"
    LIST = "list", "Imported list"
    MANIFEST = "manifest", "Manifest"
    PFIF = "pfif", "Person finder (PFIF)"


class ReportState(Labelled):
    CURRENT = "current", "Current"
    SUPERSEDED = "superseded", "Replaced by a later version"
    WITHDRAWN = "withdrawn", "Withdrawn"


class Report(Described, Record):
    """What one caller or one row said, kept as given."""

    __tablename__ = "missing_report"
    __table_args__ = (sa.UniqueConstraint("incident_id", "serial"),)
    noun = "Report"
    readable_with = Permission.REPORTS_TAKE

    serial: Mapped[int]
    person_id: Mapped[str] = mapped_column(sa.ForeignKey("missing_person.id"), index=True)
    channel: Mapped[Channel] = mapped_column(default=Channel.CALL)
    state: Mapped[ReportState] = mapped_column(default=ReportState.CURRENT)
    priority: Mapped[Priority] = mapped_column(default=Priority.POSSIBLE)
    import_id: Mapped[str | None] = mapped_column(index=True)
    taken_by: Mapped[str | None] = mapped_column(sa.ForeignKey("account.id"))
    received_at: Mapped[datetime]
    last_seen: Sealed[str] = sealed("")
    last_seen_at: Sealed[datetime | None] = sealed(None)
    notes: Sealed[str] = sealed("")
    caller_name: Sealed[str] = sealed("")
    caller_phone: Sealed[str] = sealed("")
    caller_email: Sealed[str] = sealed("")
    relationship: Sealed[str] = sealed("")
    """What the caller is to the missing person."""
    language: Sealed[str] = sealed("")
    seat: Sealed[str] = sealed("")
    origin: Sealed[str] = sealed("")
    """The file and row it came from."""
    extra: Sealed[dict[str, str]] = sealed({})
    """Cells of an imported row that fill no field, by heading."""
    filled: Sealed[tuple[str, ...]] = sealed(())
    """The person's empty fields that this report filled in. Taking it off that person empties them again."""

    @property
    def number(self) -> str:
        return str(Number(REPORT_SERIES, self.serial))


class CallBackState(Labelled):
    DUE = "due", "To call"
    DONE = "done", "Done"
    CANCELLED = "cancelled", "Canceled"


class CallBackPurpose(Labelled):
    PROMISED = "promised", "Promised call"
    FOUND_ALIVE = "found_alive", "Tell them: found alive"


class CallBack(Record):
    """A call owed to whoever made a report. Each attempt is a revision."""

    __tablename__ = "call_back"
    noun = "Call-back"
    readable_with = Permission.REPORTS_TAKE

    report_id: Mapped[str] = mapped_column(sa.ForeignKey("missing_report.id"), index=True)
    state: Mapped[CallBackState] = mapped_column(default=CallBackState.DUE)
    purpose: Mapped[CallBackPurpose] = mapped_column(default=CallBackPurpose.PROMISED)
    due_at: Mapped[datetime]
    about: Sealed[str] = sealed("")
    attempts: Sealed[int] = sealed(0)


@dataclass(frozen=True)
class RowChange:
    """A row that a revision added (no `before_id`), removed (no `after_id`) or changed. Each id is a report's."""

    before_id: str | None
    after_id: str | None


class Manifest(Record):
    """One revision of a carrier's or an employer's list. Its rows are the reports with the same `import_id`."""

    __tablename__ = "manifest_revision"
    noun = "Manifest"
    readable_with = Permission.REPORTS_IMPORT

    import_id: Mapped[str] = mapped_column(index=True)
    previous_id: Mapped[str | None] = mapped_column(sa.ForeignKey("manifest_revision.id"))
    state: Mapped[ReportState] = mapped_column(default=ReportState.CURRENT)
    revision: Mapped[int] = mapped_column(default=1)
    rows: Mapped[int] = mapped_column(default=0)
    title: Sealed[str] = sealed("")
    sent_by: Sealed[str] = sealed("")
    changes: Sealed[tuple[RowChange, ...]] = sealed(())
    """Against the revision before, as both stood at the import."""


class OutsideRecord(Record):
    """A PFIF person record as last received. The newest `source_date` for an id wins."""

    __tablename__ = "pfif_person"
    noun = "Person finder record"
    readable_with = Permission.MISSING_VIEW

    record_index: Mapped[str] = mapped_column(index=True)
    report_id: Mapped[str | None] = mapped_column(sa.ForeignKey("missing_report.id"), index=True)
    """None for the placeholder of an expired record."""
    import_id: Mapped[str] = mapped_column(index=True)
    state: Mapped[ReportState] = mapped_column(default=ReportState.CURRENT)
    source_date: Mapped[datetime | None]
    expires_at: Mapped[datetime | None]
    record_id: Sealed[str] = sealed("")


class Claim(Labelled):
    """What a PFIF note's author believes. None of these changes anyone's state."""

    INFORMATION_SOUGHT = "information_sought", "Seeks information"
    IS_NOTE_AUTHOR = "is_note_author", "Says they are this person"
    BELIEVED_ALIVE = "believed_alive", "Believes they are alive"
    BELIEVED_MISSING = "believed_missing", "Believes they are missing"
    BELIEVED_DEAD = "believed_dead", "Believes they are dead"


class OutsideNote(Record):
    """A PFIF note. It may arrive before its person, so it is tied to the outside id and not to a row."""

    __tablename__ = "pfif_note"
    noun = "Person finder note"
    readable_with = Permission.MISSING_VIEW

    note_index: Mapped[str] = mapped_column(index=True)
    record_index: Mapped[str] = mapped_column(index=True)
    linked_index: Mapped[str | None]
    import_id: Mapped[str] = mapped_column(index=True)
    state: Mapped[ReportState] = mapped_column(default=ReportState.CURRENT)
    source_date: Mapped[datetime | None]
    claim: Sealed[Claim | None] = sealed(None)
    author: Sealed[str] = sealed("")
    author_contact: Sealed[str] = sealed("")
    made_contact: Sealed[bool | None] = sealed(None)
    location: Sealed[str] = sealed("")
    person_contact: Sealed[str] = sealed("")
    text: Sealed[str] = sealed("")
    linked_record_id: Sealed[str] = sealed("")


class Publication(Record):
    """A clearance to list a missing person on outside person finders."""

    __tablename__ = "pfif_publication"
    noun = "Clearance for person finders"
    readable_with = Permission.MISSING_VIEW

    person_id: Mapped[str] = mapped_column(sa.ForeignKey("missing_person.id"), index=True)
    ended_at: Mapped[datetime | None]
    agreed_by: Sealed[str] = sealed("")
    """The relative who agreed to it."""
