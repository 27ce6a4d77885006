from dataclasses import dataclass
from datetime import datetime

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column, relationship

from coroner.access.permissions import Permission
from coroner.forensics.description import Condition, Profile
from coroner.forensics.restrictions import Restriction
from coroner.ledger.records import Record, Sealed, sealed
from evidence.custody.models import SealState
from evidence.items.models import Item
from morgue.examination.findings import Manner
from morgue.stations.anatomy import WHOLE_BODY, BodyPart
from morgue.stations.codes import Basis, CaseState, Origin, RemainsKind, Station, StepState


@dataclass(frozen=True, slots=True)
class Step:
    """One visit to one station. A station that is repeated has a step for each time."""

    station: Station
    state: StepState = StepState.TO_DO
    started_at: datetime | None = None
    ended_at: datetime | None = None
    ended_by_id: str | None = None
    added_because: str = ""
    """Set where the step is not from the route."""
    waived_because: str = ""

    @property
    def is_accounted_for(self) -> bool:
        return self.state in (StepState.DONE, StepState.WAIVED)


class Case(Record):
    """One for each item of remains that the morgue has received. It names nobody."""

    __tablename__ = "morgue_case"
    __table_args__ = (sa.Index(None, "incident_id", "state"),)
    noun = "Case"
    readable_with = Permission.CASES_VIEW

    item_id: Mapped[str] = mapped_column(sa.ForeignKey("item.id"), unique=True)
    morgue_id: Mapped[str] = mapped_column(sa.ForeignKey("place.id"))
    parent_id: Mapped[str | None] = mapped_column(sa.ForeignKey("morgue_case.id"), index=True)
    """The bag it was split from."""
    group_id: Mapped[str | None] = mapped_column(index=True)
    """Shared by remains that are re-associated as one person. It changes when the group does."""
    tracker_id: Mapped[str | None] = mapped_column(sa.ForeignKey("account.id"), index=True)
    kind: Mapped[RemainsKind]
    state: Mapped[CaseState] = mapped_column(default=CaseState.OPEN)
    received_at: Mapped[datetime]
    moved_at: Mapped[datetime]
    """When it last entered or finished a station."""
    examined_at: Mapped[datetime | None]

    number: Sealed[str] = sealed("")
    """Its item's tag."""
    origin: Sealed[Origin] = sealed(Origin.SCENE)
    received_by_id: Sealed[str | None] = sealed(None)
    weight_kg: Sealed[float | None] = sealed(None)
    condition: Sealed[Condition | None] = sealed(None)
    seal_state: Sealed[SealState | None] = sealed(None)
    seal_number: Sealed[str] = sealed("")
    restrictions: Sealed[tuple[Restriction, ...]] = sealed(())
    """Those that morgue staff have ticked."""
    asked_by_family: Sealed[tuple[Restriction, ...]] = sealed(())
    """Written by `wishes.pass_on_wishes` alone, and there only while an identification stands."""
    listed_parts: Sealed[tuple[BodyPart, ...]] = sealed(())
    steps: Sealed[tuple[Step, ...]] = sealed(())
    # The signed forms, merged at each signing, so that matching opens one row for a case and not ten.
    profile: Sealed[Profile] = sealed(Profile())
    cause: Sealed[str] = sealed("")
    manner: Sealed[Manner | None] = sealed(None)

    item: Mapped[Item] = relationship(viewonly=True, lazy="joined", innerjoin=True)

    @property
    def summary(self) -> str:
        """Such as "Whole body, burned"."""
        says_more = self.condition is not Condition.FRAGMENT or self.kind in (RemainsKind.BODY, RemainsKind.PARTIAL)
        return f"{self.kind.label}, {self.condition.label.lower()}" if self.condition and says_more else self.kind.label

    @property
    def all_restrictions(self) -> tuple[Restriction, ...]:
        return tuple(dict.fromkeys((*self.restrictions, *self.asked_by_family)))

    @property
    def parts(self) -> frozenset[BodyPart]:
        """The parts present. Empty for a fragment too small to hold one, and for what is not one person."""
        if self.kind is RemainsKind.BODY:
            return WHOLE_BODY
        return frozenset(self.listed_parts if self.kind.is_one_person else ())


class Route(Record):
    """An incident's own route for one kind of remains. Without one, the usual route holds."""

    __tablename__ = "morgue_route"
    __table_args__ = (sa.UniqueConstraint("incident_id", "kind"),)
    noun = "Route through the morgue"
    readable_with = Permission.CASES_VIEW

    kind: Mapped[RemainsKind]
    stations: Sealed[tuple[Station, ...]] = sealed(())


class Reassociation(Record):
    """A finding that two remains are one person. A group is everything that such findings connect."""

    __tablename__ = "reassociation"
    noun = "Re-association"
    readable_with = Permission.CASES_VIEW

    case_id: Mapped[str] = mapped_column(sa.ForeignKey("morgue_case.id"), index=True)
    other_id: Mapped[str] = mapped_column(sa.ForeignKey("morgue_case.id"), index=True)
    basis: Mapped[Basis]
    made_by_id: Mapped[str | None] = mapped_column(sa.ForeignKey("account.id"))
    undone_at: Mapped[datetime | None]
    grounds: Sealed[str] = sealed("")
    undone_because: Sealed[str] = sealed("")


class RoutedDocument(Record):
    """Something that came in for a specialist, such as a laboratory's report or a manufacturer's reply."""

    __tablename__ = "routed_document"
    noun = "Incoming document"
    readable_with = Permission.DOCUMENTS_ROUTE

    case_id: Mapped[str | None] = mapped_column(sa.ForeignKey("morgue_case.id"), index=True)
    specialist_id: Mapped[str] = mapped_column(sa.ForeignKey("account.id"), index=True)
    names_someone: Mapped[bool] = mapped_column(default=False)
    done_at: Mapped[datetime | None]
    title: Sealed[str] = sealed("")
    sender: Sealed[str] = sealed("")
    request: Sealed[str] = sealed("")
    file_ids: Sealed[tuple[str, ...]] = sealed(())
    answer: Sealed[str] = sealed("")

    case: Mapped[Case | None] = relationship(viewonly=True)
