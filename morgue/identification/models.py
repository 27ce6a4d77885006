from dataclasses import dataclass
from datetime import datetime

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column, relationship

from coroner.access.permissions import Permission
from coroner.codes import Labelled
from coroner.forensics.description import Condition, Profile
from coroner.ledger.records import Record, Sealed, sealed
from morgue.stations.models import Case


class Method(Labelled):
    """In the order in which an identification is counted under one of them."""

    DENTAL = "dental", "Dental comparison"
    PRINTS = "prints", "Fingerprints"
    DNA = "dna", "DNA"
    REASSOCIATION = "reassociation", "Re-association with identified remains"
    MEDICAL = "medical", "Medical findings or implants"
    MARKS = "marks", "Tattoos, scars or description"
    EFFECTS = "effects", "Clothing, jewelry or papers"
    CIRCUMSTANCES = "circumstances", "Place and circumstances"
    RECOGNITION = "recognition", "Recognition by sight"

    @property
    def is_primary(self) -> bool:
        return self in (Method.DENTAL, Method.PRINTS, Method.DNA)

    @property
    def is_of_the_body(self) -> bool:
        return self.is_primary or self in (Method.MEDICAL, Method.MARKS)


class Conclusion(Labelled):
    ESTABLISHED = "established", "Identity established"
    PROBABLE = "probable", "Probable"
    POSSIBLE = "possible", "Possible"
    INSUFFICIENT = "insufficient", "Insufficient evidence"
    EXCLUDED = "excluded", "Excluded"

    @property
    def supports(self) -> bool:
        return self in (Conclusion.ESTABLISHED, Conclusion.PROBABLE)

    @property
    def tone(self) -> str:
        return {"established": "good", "probable": "info", "excluded": "danger"}.get(self.value, "neutral")


class Comparison(Record):
    """One specialist's opinion on one pair. A later report never replaces it: it stands until it is withdrawn."""

    __tablename__ = "comparison_report"
    noun = "Comparison report"
    readable_with = Permission.RECONCILE

    case_id: Mapped[str] = mapped_column(sa.ForeignKey("morgue_case.id"), index=True)
    person_id: Mapped[str] = mapped_column(sa.ForeignKey("missing_person.id"), index=True)
    method: Mapped[Method]
    conclusion: Mapped[Conclusion]
    author_id: Mapped[str] = mapped_column(sa.ForeignKey("account.id"))
    withdrawn_at: Mapped[datetime | None]
    compared_at: Sealed[datetime | None] = sealed(None)
    specialist: Sealed[str] = sealed("")
    """Whose opinion it is: the author, unless they entered someone else's report."""
    grounds: Sealed[str] = sealed("")
    reference: Sealed[str] = sealed("")
    withdrawn_because: Sealed[str] = sealed("")


class IdentificationState(Labelled):
    PROPOSED = "proposed", "Awaiting approval"
    APPROVED = "approved", "Approved"
    RETURNED = "returned", "Not approved"
    WITHDRAWN = "withdrawn", "Withdrawn"
    REVOKED = "revoked", "Revoked"

    @property
    def tone(self) -> str:
        return {"proposed": "warning", "approved": "good", "revoked": "danger"}.get(self.value, "neutral")


@dataclass(frozen=True)
class Explained:
    contradiction: str
    explanation: str


class Identification(Record):
    """Of one case. A person in several fragments has one for each."""

    __tablename__ = "identification"
    __table_args__ = (sa.Index(None, "incident_id", "state"),)
    noun = "Identification"
    readable_with = Permission.RECONCILE

    case_id: Mapped[str] = mapped_column(sa.ForeignKey("morgue_case.id"), index=True)
    person_id: Mapped[str] = mapped_column(sa.ForeignKey("missing_person.id"), index=True)
    """As proposed. `missing.service.current_person` follows a later merge."""
    state: Mapped[IdentificationState] = mapped_column(default=IdentificationState.PROPOSED)
    method: Mapped[Method]
    """The first of `methods`."""
    proposed_by_id: Mapped[str] = mapped_column(sa.ForeignKey("account.id"))
    approved_by_id: Mapped[str | None] = mapped_column(sa.ForeignKey("account.id"))
    approved_at: Mapped[datetime | None]
    ended_at: Mapped[datetime | None]
    """When it was returned, withdrawn or revoked."""
    recall_due: Mapped[bool] = mapped_column(default=False)
    """It was revoked after the remains had left, and nobody has yet recorded what was done about them."""
    methods: Sealed[tuple[Method, ...]] = sealed(())
    comparison_ids: Sealed[tuple[str, ...]] = sealed(())
    gathered_ids: Sealed[tuple[str, ...]] = sealed(())
    """The missing-person records that counted as this person at the time."""
    reasoning: Sealed[str] = sealed("")
    summary: Sealed[str] = sealed("")
    """How identity was established, in words for the family."""
    explained: Sealed[tuple[Explained, ...]] = sealed(())
    ended_by_id: Sealed[str | None] = sealed(None)
    ended_because: Sealed[str] = sealed("")
    recall_outcome: Sealed[str] = sealed("")

    case: Mapped[Case] = relationship(viewonly=True)


@dataclass(frozen=True)
class Rules:
    primary_needed: int = 1
    secondary_needed: int = 2
    """0 where secondary identifiers never suffice."""
    approver_is_independent: bool = False
    """The approver may not have written any of the reports either."""


class Policy(Record):
    """An incident's own rules. Without one, the defaults of `Rules` hold."""

    __tablename__ = "identification_policy"
    __table_args__ = (sa.UniqueConstraint("incident_id"),)
    noun = "Identification policy"
    readable_with = Permission.RECONCILE

    rules: Sealed[Rules] = sealed(Rules())


@dataclass(frozen=True, slots=True)
class Opinion:
    """A comparison report as a plain value."""

    id: str
    case_id: str
    person_id: str
    method: Method
    conclusion: Conclusion
    author_id: str
    compared_at: datetime
    specialist: str
    grounds: str
    reference: str


@dataclass(frozen=True)
class Weighed:
    part: str
    log10_ratio: float
    sentence: str


class FrozenEvidence(Record):
    """What stood at the moment of approval. The report is printed from this alone, whatever changes later."""

    __tablename__ = "identification_evidence"
    noun = "Evidence of an identification"
    readable_with = Permission.RECONCILE

    identification_id: Mapped[str] = mapped_column(sa.ForeignKey("identification.id"), unique=True)
    case_number: Sealed[str] = sealed("")
    remains: Sealed[str] = sealed("")
    condition: Sealed[Condition | None] = sealed(None)
    person_name: Sealed[str] = sealed("")
    person_number: Sealed[str] = sealed("")
    person_summary: Sealed[str] = sealed("")
    found: Sealed[Profile] = sealed(Profile())
    told: Sealed[Profile] = sealed(Profile())
    opinions: Sealed[tuple[Opinion, ...]] = sealed(())
    explained: Sealed[tuple[Explained, ...]] = sealed(())
    policy: Sealed[str] = sealed("")
    proposed_by: Sealed[str] = sealed("")
    approved_by: Sealed[str] = sealed("")
    engine_version: Sealed[str] = sealed("")
    weights: Sealed[tuple[Weighed, ...]] = sealed(())
    posterior: Sealed[float | None] = sealed(None)
    ranked_at: Sealed[datetime | None] = sealed(None)
