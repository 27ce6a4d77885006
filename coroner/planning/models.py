from dataclasses import dataclass
from datetime import datetime, tzinfo

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.codes import Labelled
from coroner.ledger.records import Record, Sealed, sealed


class DocumentKind(Labelled):
    PLAN = "plan", "Incident Action Plan"
    BRIEFING = "briefing", "Incident briefing (201)"
    SUMMARY = "summary", "Status summary (209)"
    UNIT_LOG = "unit_log", "Activity log (214)"
    CHECK_OUT = "check_out", "Check-out (221)"
    MEDIA_RELEASE = "media_release", "Media release"
    AGREEMENT = "agreement", "Order or agreement"
    OTHER = "other", "Other"


class FiledDocument(Record):
    __tablename__ = "filed_document"
    noun = "Document"
    readable_with = Permission.DOCUMENTS_MANAGE

    kind: Mapped[DocumentKind]
    file_id: Mapped[str] = mapped_column(sa.ForeignKey("stored_file.id"))
    is_upload: Mapped[bool] = mapped_column(default=False)
    is_withdrawn: Mapped[bool] = mapped_column(default=False)
    title: Sealed[str] = sealed("")
    filed_by: Sealed[str | None] = sealed(None)


class ApprovalState(Labelled):
    DRAFT = "draft", "Draft"
    SUBMITTED = "submitted", "Waiting for approval"
    APPROVED = "approved", "Approved"

    @property
    def tone(self) -> str:
        return {"draft": "neutral", "submitted": "warning", "approved": "good"}[self]


@dataclass(frozen=True)
class Approval:
    account_id: str
    name: str
    position: Position
    at: datetime

    @classmethod
    def by(cls, actor: Actor) -> "Approval":
        position = Position.COMMANDER if Position.COMMANDER in actor.positions else Position.DEPUTY_COMMANDER
        return cls(actor.id, actor.name, position, clock.now())

    def written(self, zone: tzinfo) -> str:
        return f"{self.name}, {self.position.label}, {clock.write_moment(self.at, zone)}"


@dataclass(frozen=True)
class ReplacedPlan:
    """An approved revision of a plan that an amendment has taken the place of."""

    document_id: str
    replaced_at: datetime
    because: str


class OperationalPeriod(Record):
    """A period, and the plan for it."""

    __tablename__ = "operational_period"
    __table_args__ = (sa.UniqueConstraint("incident_id", "number"),)
    noun = "Operational period"
    readable_with = Permission.INCIDENT_VIEW

    number: Mapped[int]
    starts_at: Mapped[datetime]
    ends_at: Mapped[datetime]
    state: Mapped[ApprovalState] = mapped_column(default=ApprovalState.DRAFT)
    document_id: Mapped[str | None] = mapped_column(sa.ForeignKey("filed_document.id"))
    """The plan in force, as it was frozen. It stands while an amendment is drafted."""
    objectives: Sealed[tuple[str, ...]] = sealed(())
    emphasis: Sealed[str] = sealed("")
    weather: Sealed[str] = sealed("")
    safety_message: Sealed[str] = sealed("")
    prepared_by: Sealed[str] = sealed("")
    sent_back_because: Sealed[str] = sealed("")
    approvals: Sealed[tuple[Approval, ...]] = sealed(())
    request_ids: Sealed[tuple[str, ...]] = sealed(())
    """What its shortfalls asked of Logistics."""
    amended_because: Sealed[str] = sealed("")
    replaced: Sealed[tuple[ReplacedPlan, ...]] = sealed(())

    @property
    def name(self) -> str:
        return f"Period {self.number}"

    @property
    def is_being_amended(self) -> bool:
        return self.document_id is not None and self.state is not ApprovalState.APPROVED

    @property
    def revision(self) -> int:
        """Of the words that it holds now. The plan as first approved is 1."""
        return 1 + len(self.replaced) + self.is_being_amended

    @property
    def plan_name(self) -> str:
        return self.name + (f", revision {self.revision}" if self.revision > 1 else "")

    @property
    def standing(self) -> str:
        if self.is_being_amended:
            return "Amendment in draft" if self.state is ApprovalState.DRAFT else "Amendment waiting for approval"
        return self.state.label


class Meeting(Record):
    __tablename__ = "planning_meeting"
    noun = "Meeting"
    readable_with = Permission.INCIDENT_VIEW

    period_id: Mapped[str] = mapped_column(sa.ForeignKey("operational_period.id"), index=True)
    starts_at: Mapped[datetime]
    place_id: Mapped[str | None] = mapped_column(sa.ForeignKey("place.id"))
    is_cancelled: Mapped[bool] = mapped_column(default=False)
    title: Sealed[str] = sealed("")
    attendees: Sealed[str] = sealed("")
    agenda: Sealed[str] = sealed("")
    decisions: Sealed[str] = sealed("")


@dataclass(frozen=True)
class Need:
    specialty: str
    required: int


class WorkAssignment(Record):
    """One group's tactics for one period: a line of the 215 and of the 215A, and a 204."""

    __tablename__ = "work_assignment"
    noun = "Work assignment"
    readable_with = Permission.INCIDENT_VIEW

    period_id: Mapped[str] = mapped_column(sa.ForeignKey("operational_period.id"), index=True)
    unit: Mapped[Position]
    place_id: Mapped[str | None] = mapped_column(sa.ForeignKey("place.id"))
    is_withdrawn: Mapped[bool] = mapped_column(default=False)
    work: Sealed[str] = sealed("")
    instructions: Sealed[str] = sealed("")
    contact: Sealed[str] = sealed("")
    needs: Sealed[tuple[Need, ...]] = sealed(())
    resource_ids: Sealed[tuple[str, ...]] = sealed(())
    hazards: Sealed[str] = sealed("")
    mitigations: Sealed[str] = sealed("")


class ResourceKind(Labelled):
    PERSON = "person", "Person"
    TEAM = "team", "Team"
    EQUIPMENT = "equipment", "Equipment"


class ResourceStatus(Labelled):
    ASSIGNED = "assigned", "Assigned"
    AVAILABLE = "available", "Available"
    OUT_OF_SERVICE = "out_of_service", "Out of service"
    CHECKED_OUT = "checked_out", "Checked out"

    @property
    def tone(self) -> str:
        return {"assigned": "info", "available": "good", "out_of_service": "warning"}.get(self, "neutral")


ON_DUTY = (ResourceStatus.ASSIGNED, ResourceStatus.AVAILABLE)


class Stop(Labelled):
    """The desks that sign a check-out, in order."""

    SUPERVISOR = "supervisor", "Supervisor"
    DOCUMENTATION = "documentation", "Documentation Unit"
    COMMUNICATIONS = "communications", "Communications Unit"
    SUPPLY = "supply", "Supply Unit"
    TIME = "time", "Time Unit"


@dataclass(frozen=True)
class ClearedStop:
    stop: Stop
    by: str
    at: datetime
    remarks: str = ""


class Resource(Record):
    """A person, team or piece of equipment, from check-in to check-out. Someone who comes back is a new one."""

    __tablename__ = "checked_in_resource"
    noun = "Resource"
    readable_with = Permission.COUNTS_VIEW

    kind: Mapped[ResourceKind]
    status: Mapped[ResourceStatus] = mapped_column(default=ResourceStatus.AVAILABLE)
    status_since: Mapped[datetime]
    on_duty_since: Mapped[datetime | None]
    """None while out of service. A new assignment does not reset it."""
    account_id: Mapped[str | None] = mapped_column(sa.ForeignKey("account.id"), index=True)
    team_id: Mapped[str | None] = mapped_column(sa.ForeignKey("checked_in_resource.id"))
    place_id: Mapped[str | None] = mapped_column(sa.ForeignKey("place.id"))
    unit: Mapped[Position | None]
    """Whom it reports to while assigned."""
    is_mutual_aid: Mapped[bool] = mapped_column(default=False)
    checked_in_at: Mapped[datetime]
    release_at: Mapped[datetime | None]
    """When it is planned to leave. Setting this starts its check-out."""
    name: Sealed[str] = sealed("")
    agency: Sealed[str] = sealed("")
    specialty: Sealed[str] = sealed("")
    """What tactics ask for, such as Odontologist or Refrigerated truck."""
    qualifications: Sealed[str] = sealed("")
    phone: Sealed[str] = sealed("")
    leader: Sealed[str] = sealed("")
    home_base: Sealed[str] = sealed("")
    travel_method: Sealed[str] = sealed("")
    order_number: Sealed[str] = sealed("")
    destination: Sealed[str] = sealed("")
    cleared_stops: Sealed[tuple[ClearedStop, ...]] = sealed(())


class StatusChange(Record):
    """One line of the 210. Time on duty is worked out from these."""

    __tablename__ = "resource_status_change"
    noun = "Resource status"
    readable_with = Permission.COUNTS_VIEW

    resource_id: Mapped[str] = mapped_column(sa.ForeignKey("checked_in_resource.id"), index=True)
    status: Mapped[ResourceStatus]
    happened_at: Mapped[datetime]
    place_id: Mapped[str | None] = mapped_column(sa.ForeignKey("place.id"))
    unit: Mapped[Position | None]
    comment: Sealed[str] = sealed("")


class ReleaseGroup(Labelled):
    MUTUAL_AID = "mutual_aid", "Mutual aid"
    EQUIPMENT = "equipment", "Other equipment"
    LOCAL = "local", "Local staff and teams"


class DemobilizationPlan(Record):
    __tablename__ = "demobilization_plan"
    noun = "Demobilization plan"
    readable_with = Permission.COUNTS_VIEW

    general: Sealed[str] = sealed("")
    responsibilities: Sealed[str] = sealed("")
    priorities: Sealed[tuple[ReleaseGroup, ...]] = sealed(tuple(ReleaseGroup))
    approval: Sealed[Approval | None] = sealed(None)


class UnitNote(Record):
    __tablename__ = "unit_log_note"
    noun = "Unit log note"
    readable_with = Permission.INCIDENT_VIEW

    unit: Mapped[Position]
    author_id: Mapped[str] = mapped_column(sa.ForeignKey("account.id"))
    happened_at: Mapped[datetime]
    text: Sealed[str] = sealed("")


@dataclass(frozen=True)
class FrozenFigure:
    key: str
    label: str
    value: int


class StatusSummary(Record):
    """An ICS 209. Its figures are those of the moment it was last saved."""

    __tablename__ = "status_summary"
    __table_args__ = (sa.UniqueConstraint("incident_id", "number"),)
    noun = "Status summary"
    readable_with = Permission.COUNTS_VIEW

    number: Mapped[int]
    as_of: Mapped[datetime]
    document_id: Mapped[str | None] = mapped_column(sa.ForeignKey("filed_document.id"))
    """Set once approved."""
    is_final: Sealed[bool] = sealed(False)
    events: Sealed[str] = sealed("")
    concerns: Sealed[str] = sealed("")
    planned_actions: Sealed[str] = sealed("")
    critical_needs: Sealed[str] = sealed("")
    outlook: Sealed[str] = sealed("")
    figures: Sealed[tuple[FrozenFigure, ...]] = sealed(())
    commitment: Sealed[tuple[tuple[str, int, int, int], ...]] = sealed(())
    """Each agency, with its people, teams and equipment."""
    prepared_by: Sealed[str] = sealed("")
    approval: Sealed[Approval | None] = sealed(None)
