from dataclasses import dataclass

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column, relationship

from coroner.access.permissions import Permission
from coroner.codes import Labelled
from coroner.forensics.description import Sex
from coroner.forensics.dna import Genotype
from coroner.ledger.records import Record, Sealed, sealed
from evidence.items.models import Item
from morgue.dna.engine.direct import DirectModel
from morgue.dna.engine.loci import Mutation, MutationModel, minimum_frequency
from morgue.dna.files.samples import Quality
from morgue.dna.trees import Relative
from morgue.identification.models import Comparison

_USUAL_MUTATION = Mutation(MutationModel.EQUAL, 0.001, 0.000001)


@dataclass(frozen=True)
class FrequencyTable:
    name: str
    people: int
    frequencies: dict[str, dict[str, float]]
    notes: tuple[str, ...] = ()

    @property
    def minimum(self) -> float:
        return minimum_frequency(self.people)

    def __str__(self) -> str:
        return f"{self.name} ({self.people:,} people, {len(self.frequencies)} markers)"


@dataclass(frozen=True)
class Assumptions:
    mutation: Mutation = _USUAL_MUTATION
    theta: float = 0.01
    drop_out: float = 0.05
    error: float = 0.001
    threshold: float = 0.999
    victims: int | None = None
    """The N of the prior 1/(N + 1). Without it, the number of missing persons."""

    @property
    def direct(self) -> DirectModel:
        return DirectModel(self.theta, self.drop_out, self.drop_out, self.error)


class DnaSettings(Record):
    __tablename__ = "dna_settings"
    __table_args__ = (sa.UniqueConstraint("incident_id"),)
    noun = "DNA settings"
    readable_with = Permission.DNA_MANAGE

    table: Sealed[FrequencyTable | None] = sealed(None)
    table_file_id: Sealed[str | None] = sealed(None)
    assumptions: Sealed[Assumptions] = sealed(Assumptions())


class LaboratoryImport(Record):
    __tablename__ = "dna_import"
    noun = "Laboratory file"
    readable_with = Permission.DNA_MANAGE

    is_withdrawn: Mapped[bool] = mapped_column(default=False)
    list_id: Sealed[str] = sealed("")
    """The id of the import that made it."""
    file_id: Sealed[str] = sealed("")
    file_name: Sealed[str] = sealed("")
    format: Sealed[str] = sealed("")
    laboratory: Sealed[str] = sealed("")
    samples: Sealed[int] = sealed(0)
    notes: Sealed[tuple[str, ...]] = sealed(())


class ProfileState(Labelled):
    UNLINKED = "unlinked", "Unknown sample"
    FLAGGED = "flagged", "Flagged"
    IN_USE = "in_use", "In use"
    SET_ASIDE = "set_aside", "Set aside"

    @property
    def tone(self) -> str:
        return {"unlinked": "danger", "flagged": "warning", "in_use": "good"}.get(self.value, "neutral")


class DnaProfile(Record):
    """One sample's result. It is of remains, of a reference sample or of staff, or not yet linked to anything."""

    __tablename__ = "dna_profile"
    __table_args__ = (sa.Index(None, "incident_id", "state"),)
    noun = "DNA profile"
    readable_with = Permission.PARENTAGE_DOUBTS  # setting a relative's profile aside would hint at a doubt

    import_id: Mapped[str] = mapped_column(sa.ForeignKey("dna_import.id"), index=True)
    item_id: Mapped[str | None] = mapped_column(sa.ForeignKey("item.id"), index=True)
    case_id: Mapped[str | None] = mapped_column(sa.ForeignKey("morgue_case.id"), index=True)
    sample_id: Mapped[str | None] = mapped_column(sa.ForeignKey("am_reference_sample.id"), index=True)
    is_staff: Mapped[bool] = mapped_column(default=False)
    state: Mapped[ProfileState]
    name: Sealed[str] = sealed("")
    """As the laboratory wrote it."""
    quality: Sealed[Quality] = sealed(Quality.SINGLE_SOURCE)
    calls: Sealed[dict[str, tuple[str, ...]]] = sealed({})
    genotypes: Sealed[dict[str, Genotype]] = sealed({})
    sex: Sealed[Sex | None] = sealed(None)
    flags: Sealed[tuple[str, ...]] = sealed(())

    item: Mapped[Item | None] = relationship(viewonly=True, lazy="joined")

    @property
    def source(self) -> str:
        return "Staff" if self.is_staff else "Reference" if self.sample_id else "Remains" if self.case_id else ""


class PedigreeCorrection(Record):
    """The specialist's version of one member of a pedigree. What the interviewers recorded stays as it is."""

    __tablename__ = "dna_pedigree_correction"
    noun = "Pedigree correction"
    readable_with = Permission.PARENTAGE_DOUBTS

    person_id: Mapped[str] = mapped_column(sa.ForeignKey("missing_person.id"), index=True)
    is_undone: Mapped[bool] = mapped_column(default=False)
    member: Sealed[Relative] = sealed(Relative(""))
    reason: Sealed[str] = sealed("")


class Review(Record):
    """The specialist has looked at a doubt, a staff match or a proposal, and decided to go on as things are."""

    __tablename__ = "dna_review"
    noun = "DNA review"
    readable_with = Permission.PARENTAGE_DOUBTS

    key: Sealed[str] = sealed("")
    finding: Sealed[str] = sealed("")
    reason: Sealed[str] = sealed("")
    is_reopened: Sealed[bool] = sealed(False)


@dataclass(frozen=True)
class MarkerRatio:
    marker: str
    remains: Genotype
    kinship: float | None = None
    direct: float | None = None


@dataclass(frozen=True)
class Statement:
    """A result as reconciliation may read it: it says nothing of who gave samples or how they are related."""

    case_number: str
    person_number: str
    person_name: str
    markers: tuple[MarkerRatio, ...]
    log10_kinship: float | None
    log10_direct: float | None
    log10_ratio: float
    posterior: float
    victims: int
    table: str
    minimum_frequency: float
    assumptions: Assumptions
    cautions: tuple[str, ...]
    """Reasons why DNA alone cannot establish this identity, whatever the ratio."""

    @property
    def reaches_threshold(self) -> bool:
        return self.posterior >= self.assumptions.threshold and not self.cautions


class SignedResult(Record):
    """The figures behind a comparison report, as they stood when it was signed."""

    __tablename__ = "dna_signed_result"
    noun = "Signed DNA result"
    readable_with = Permission.RECONCILE

    comparison_id: Mapped[str] = mapped_column(sa.ForeignKey("comparison_report.id"), unique=True)
    statement: Sealed[Statement | None] = sealed(None)

    comparison: Mapped[Comparison] = relationship(viewonly=True, lazy="joined", innerjoin=True)
