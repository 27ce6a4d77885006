from dataclasses import dataclass
from datetime import datetime

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column

from coroner.access.permissions import Permission
from coroner.codes import Labelled
from coroner.ledger.records import Record, Sealed, sealed
from coroner.numbers import Number

BADGE_SERIES = "FV"


class VisitorKind(Labelled):
    FAMILY = "family", "Family"
    FRIEND = "friend", "Friend or companion"
    RELIEF = "relief", "Relief agency or volunteer"
    CLERGY = "clergy", "Clergy"
    OFFICIAL = "official", "Carrier, consulate or other official"


class Visitor(Record):
    __tablename__ = "center_visitor"
    __table_args__ = (sa.UniqueConstraint("incident_id", "badge_serial"),)
    noun = "Visitor"
    readable_with = Permission.CENTER_DESK

    badge_serial: Mapped[int]
    """A replacement badge gets a new one, and the old one stops working."""
    kind: Mapped[VisitorKind] = mapped_column(default=VisitorKind.FAMILY)
    given_name: Sealed[str] = sealed("")
    family_name: Sealed[str] = sealed("")
    phone: Sealed[str] = sealed("")
    language: Sealed[str] = sealed("")
    person_ids: Sealed[tuple[str, ...]] = sealed(())
    """The missing persons they have come for."""
    relationship: Sealed[str] = sealed("")
    identity_checked: Sealed[str] = sealed("")
    staying_at: Sealed[str] = sealed("")
    cancelled_badges: Sealed[tuple[int, ...]] = sealed(())
    cleared_of: Sealed[tuple[str, ...]] = sealed(())
    """Ids of the bars that resemble their name, and were checked to be about someone else."""

    @property
    def name(self) -> str:
        return f"{self.given_name} {self.family_name}".strip()

    @property
    def badge(self) -> str:
        return str(Number(BADGE_SERIES, self.badge_serial))


class Visit(Record):
    __tablename__ = "center_visit"
    noun = "Visit to the center"
    readable_with = Permission.CENTER_DESK

    visitor_id: Mapped[str] = mapped_column(sa.ForeignKey("center_visitor.id"), index=True)
    arrived_at: Mapped[datetime]
    left_at: Mapped[datetime | None]


class Bar(Record):
    """Someone who is not to be let in. They need never have registered."""

    __tablename__ = "center_bar"
    noun = "Barred visitor"
    readable_with = Permission.CENTER_DESK

    visitor_id: Mapped[str | None] = mapped_column(sa.ForeignKey("center_visitor.id"), index=True)
    lifted_at: Mapped[datetime | None]
    name: Sealed[str] = sealed("")
    description: Sealed[str] = sealed("")
    ground: Sealed[str] = sealed("")
    instruction: Sealed[str] = sealed("")
    """What the desk should do if they come."""
    for_guards: Sealed[str] = sealed("")
    """All that site security is shown, since the name and the ground may point to a family."""
    turned_away_at: Sealed[tuple[datetime, ...]] = sealed(())


class BriefingState(Labelled):
    PLANNED = "planned", "Planned"
    HELD = "held", "Held"
    CANCELLED = "cancelled", "Canceled"


class Briefing(Record):
    """Families may see its time, `title`, `place`, `joining` and `languages`. The rest is for staff."""

    __tablename__ = "family_briefing"
    noun = "Family briefing"
    readable_with = Permission.CENTER_DESK

    starts_at: Mapped[datetime]
    state: Mapped[BriefingState] = mapped_column(default=BriefingState.PLANNED)
    title: Sealed[str] = sealed("")
    place: Sealed[str] = sealed("")
    joining: Sealed[str] = sealed("")
    """How to listen from elsewhere, such as a phone bridge."""
    languages: Sealed[str] = sealed("")
    led_by: Sealed[str] = sealed("")
    agenda: Sealed[str] = sealed("")
    minutes: Sealed[str] = sealed("")
    remote_listeners: Sealed[int | None] = sealed(None)


class Attendance(Record):
    __tablename__ = "briefing_attendance"
    __table_args__ = (sa.UniqueConstraint("briefing_id", "visitor_id"),)
    noun = "Attendance at a briefing"
    readable_with = Permission.CENTER_DESK

    briefing_id: Mapped[str] = mapped_column(sa.ForeignKey("family_briefing.id"))
    visitor_id: Mapped[str] = mapped_column(sa.ForeignKey("center_visitor.id"), index=True)


class Question(Record):
    """Asked at a briefing. It is carried to each later one until it has an answer."""

    __tablename__ = "briefing_question"
    noun = "Question from a briefing"
    readable_with = Permission.CENTER_DESK

    briefing_id: Mapped[str] = mapped_column(sa.ForeignKey("family_briefing.id"), index=True)
    answered_at: Mapped[datetime | None]
    text: Sealed[str] = sealed("")
    asked_by: Sealed[str] = sealed("")
    passed_to: Sealed[str] = sealed("")
    answer: Sealed[str] = sealed("")


class NeedKind(Labelled):
    LODGING = "lodging", "Lodging"
    MEALS = "meals", "Meals"
    TRANSPORT = "transport", "Transport"
    INTERPRETER = "interpreter", "Interpreter"
    CHAPLAIN = "chaplain", "Chaplain"
    FIRST_AID = "first_aid", "First aid"
    RELIEF = "relief", "Relief agency"
    EMOTIONAL = "emotional", "Emotional support"
    CHILD_CARE = "child_care", "Child care"
    OTHER = "other", "Something else"


class NeedState(Labelled):
    OPEN = "open", "Not yet arranged"
    REFERRED = "referred", "Referred, to follow up"
    MET = "met", "Met"
    DROPPED = "dropped", "No longer needed"

    @property
    def is_open(self) -> bool:
        return self in (NeedState.OPEN, NeedState.REFERRED)


@dataclass(frozen=True)
class FollowUp:
    at: datetime
    by: str | None
    state: NeedState
    note: str


class Need(Record):
    """A referral does not close it. It stays in the queue until someone has heard that it was met."""

    __tablename__ = "family_need"
    noun = "Family's need"
    readable_with = Permission.FAMILY_CARE

    visitor_id: Mapped[str] = mapped_column(sa.ForeignKey("center_visitor.id"), index=True)
    state: Mapped[NeedState] = mapped_column(default=NeedState.OPEN)
    due_at: Mapped[datetime]
    """When it must be met or next looked at."""
    kind: Sealed[NeedKind] = sealed(NeedKind.OTHER)
    details: Sealed[str] = sealed("")
    people: Sealed[int] = sealed(1)
    referred_to: Sealed[str] = sealed("")
    follow_ups: Sealed[tuple[FollowUp, ...]] = sealed(())


class CounsellingNote(Record):
    """Read by its counsellor alone. Who was seen is sealed, so that neither the ledger nor a column shows it."""

    __tablename__ = "counselling_note"
    noun = "Counseling note"
    readable_with = Permission.COUNSELLING

    counsellor_id: Mapped[str] = mapped_column(sa.ForeignKey("account.id"), index=True)
    staff_member: Sealed[str] = sealed("")
    seen_at: Sealed[datetime | None] = sealed(None)
    notes: Sealed[str] = sealed("")
    follow_up_at: Sealed[datetime | None] = sealed(None)
