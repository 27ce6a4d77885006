"""The records that matching reads, as plain values. Reading checks no permission: callers have theirs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property

from coroner.access.actor import Actor
from coroner.ledger.mirror import Mirror
from family_assistance.interviews.models import Donor, ReferenceSample
from family_assistance.kin.models import Tie
from family_assistance.kin.order import Relationship, Standing
from family_assistance.missing.models import PersonState
from family_assistance.missing.roster import ListedPerson, merges_in, roster
from morgue.dna.genetics import Typed
from morgue.dna.models import (
    Assumptions,
    DnaProfile,
    DnaSettings,
    FrequencyTable,
    PedigreeCorrection,
    ProfileState,
    Review,
    SignedResult,
)
from morgue.dna.pedigrees import Given, Kin, Pedigrees, grouped
from morgue.dna.steps import Steps, steps_of
from morgue.dna.trees import Relative, Tree
from morgue.examination.profiles import PostMortem, all_post_mortem
from morgue.identification.models import Opinion
from morgue.identification.standing import CLAIMS, OPINIONS, Claim

BY_BLOOD = (
    Relationship.PARENT, Relationship.CHILD, Relationship.SIBLING, Relationship.GRANDPARENT, Relationship.GRANDCHILD,
    Relationship.AUNT_UNCLE, Relationship.NIECE_NEPHEW,
)  # fmt: skip


def _typed(row: DnaProfile) -> Typed | None:
    in_use = row.state is ProfileState.IN_USE
    return Typed(row.id, row.name, row.case_id, row.sample_id, row.is_staff, row.genotypes, row.sex) if in_use else None


def _given(row: ReferenceSample) -> Given | None:
    return None if row.is_withdrawn else Given(row.id, row.person_id, row.relative_id, row.donor, row.donor_sex)


def _kin(row: Tie) -> Kin | None:
    is_reachable = row.standing not in (Standing.DECEASED, Standing.NOT_FOUND)
    return None if row.is_withdrawn else Kin(row.person_id, row.relative_id, row.relation, is_reachable)


_SETTINGS = Mirror(DnaSettings, lambda row: (row.table, row.assumptions))
_PROFILES = Mirror(DnaProfile, _typed)
_SAMPLES = Mirror(ReferenceSample, _given)
_TIES = Mirror(Tie, _kin)
_CORRECTIONS = Mirror(PedigreeCorrection, lambda row: None if row.is_undone else (row.person_id, row.member))
_REVIEWS = Mirror(Review, lambda row: None if row.is_reopened else row.key)
_SIGNED = Mirror(SignedResult, lambda row: row.comparison_id)


def settings_of(actor: Actor) -> tuple[FrequencyTable | None, Assumptions]:
    return next(iter(_SETTINGS.of(actor).values()), (None, Assumptions()))


@dataclass(frozen=True, eq=False)
class Inputs:
    step: Steps
    settings: Mapping[str, tuple[FrequencyTable | None, Assumptions]]
    profiles: Mapping[str, Typed]
    samples: Mapping[str, Given]
    ties: Mapping[str, Kin]
    corrections: Mapping[str, tuple[str, Relative]]
    reviews: Mapping[str, str]
    signed: Mapping[str, str]
    """The ids of the reports that are signed results."""
    claims: Mapping[str, Claim]
    opinions: Mapping[str, Opinion]
    cases: Mapping[str, PostMortem]
    everyone: Mapping[str, ListedPerson]

    @classmethod
    def read(cls, actor: Actor) -> "Inputs":
        # Cases and people come last, so that they hold everyone whom the rest names.
        return cls(
            step=steps_of(actor),
            settings=_SETTINGS.of(actor),
            profiles=_PROFILES.of(actor),
            samples=_SAMPLES.of(actor),
            ties=_TIES.of(actor),
            corrections=_CORRECTIONS.of(actor),
            reviews=_REVIEWS.of(actor),
            signed=_SIGNED.of(actor),
            claims=CLAIMS.of(actor),
            opinions=OPINIONS.of(actor),
            cases=all_post_mortem(actor),
            everyone=roster(actor),
        )

    def same_as(self, other: "Inputs") -> bool:
        """Quick, since what has not changed is the very same object."""
        return all(getattr(self, part.name) is getattr(other, part.name) for part in fields(self))

    @property
    def table(self) -> FrequencyTable | None:
        return next((table for table, _ in self.settings.values()), None)

    @property
    def assumptions(self) -> Assumptions:
        return next((assumptions for _, assumptions in self.settings.values()), Assumptions())

    @cached_property
    def missing(self) -> dict[str, ListedPerson]:
        return self.step(_still_missing, self.everyone)

    @cached_property
    def _merged(self) -> dict[str, str]:
        return self.step(merges_in, self.everyone)

    def current(self, person_id: str) -> str:
        return self._merged.get(person_id, person_id)

    @cached_property
    def reviewed(self) -> set[str]:
        return set(self.reviews.values())

    @cached_property
    def identified(self) -> dict[str, list[str]]:
        """Case ids, by the person they are identified as."""
        return self.step(_identified, self.claims, self._merged)

    @cached_property
    def pedigrees(self) -> Pedigrees:
        ties = self.step(_ties_of_donors, self.samples, self.ties)
        named, missing = self.step(_named_in, self.samples, ties, self.corrections), self.missing
        merged = {old: kept for old, kept in self._merged.items() if old in named}
        sexes = {key: missing[key].sex for key in (*named, *merged.values()) if key in missing}
        return self.step(Pedigrees, self.samples, ties, self.corrections, merged, sexes)

    def tree_of(self, person_id: str, *more: Relative) -> Tree:
        return self.pedigrees.tree_of(person_id, self.everyone[person_id].sex, *more)

    def kin_of(self, person_id: str) -> list[Kin]:
        return [tie for tie in self.ties.values() if self.current(tie.person_id) == person_id]

    @cached_property
    def _blood_relatives(self) -> dict[str, list[str]]:
        return self.step(_sharing_relatives, self.samples, self.ties, self._merged)

    def missing_kin(self, person_id: str) -> list[str]:
        """Others on the missing list who share a blood relative with this person."""
        return [other for other in self._blood_relatives.get(person_id, ()) if other in self.missing]


def _still_missing(everyone: Mapping[str, ListedPerson]) -> dict[str, ListedPerson]:
    missing = PersonState.MISSING
    return {key: person for key, person in everyone.items() if person.state is missing}


def _identified(claims: Mapping[str, Claim], merged: Mapping[str, str]) -> dict[str, list[str]]:
    approved = (claim for claim in claims.values() if claim.approved_at)
    return grouped((merged.get(claim.person_id, claim.person_id), claim.case_id) for claim in approved)


def _ties_of_donors(samples: Mapping[str, Given], ties: Mapping[str, Kin]) -> list[Kin]:
    donors = {sample.relative_id for sample in samples.values() if sample.donor is not Donor.SELF}
    return [tie for tie in ties.values() if tie.relative_id in donors]


def _named_in(
    samples: Mapping[str, Given], ties: Sequence[Kin], corrections: Mapping[str, tuple[str, Relative]]
) -> dict[str, None]:
    """Person ids, as an ordered set."""
    ids = [one.person_id for one in samples.values()] + [tie.person_id for tie in ties]
    return dict.fromkeys(ids + [person_id for person_id, _ in corrections.values()])


def _sharing_relatives(
    samples: Mapping[str, Given], ties: Mapping[str, Kin], merged: Mapping[str, str]
) -> dict[str, list[str]]:
    links = [(tie.relative_id, tie.person_id) for tie in ties.values() if tie.relation in BY_BLOOD]
    links += [(one.relative_id, one.person_id) for one in samples.values() if one.donor is not Donor.SELF]
    families = grouped(dict.fromkeys((relative, merged.get(person, person)) for relative, person in links))
    pairs = ((one, other) for kin in families.values() if len(kin) > 1 for one in kin for other in kin if one != other)
    return grouped(dict.fromkeys(pairs))
