"""Who gave samples for whom, and the pedigree that this makes for each missing person."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

from coroner.forensics.description import Sex
from family_assistance.interviews.models import Donor
from family_assistance.kin.order import Relationship
from morgue.dna.trees import Relative, Stated, Tree, build_tree

T = TypeVar("T")
_AS_DONOR = {
    Relationship.CHILD: Donor.CHILD,
    Relationship.SIBLING: Donor.FULL_SIBLING,
    Relationship.GRANDCHILD: Donor.GRANDCHILD,
}


@dataclass(frozen=True, slots=True)
class Given:
    """A reference sample whose consent stands."""

    id: str
    person_id: str
    relative_id: str
    donor: Donor
    sex: Sex | None


@dataclass(frozen=True, slots=True)
class Kin:
    person_id: str
    relative_id: str
    relation: Relationship
    is_reachable: bool


@dataclass(frozen=True)
class Pedigrees:
    """It holds only what a pedigree depends on, so it stays equal while other people and ties come and go."""

    samples: Mapping[str, Given]
    ties: Sequence[Kin]
    """Those of donors."""
    corrections: Mapping[str, tuple[str, Relative]]
    merged: Mapping[str, str]
    """Of the people named above. So is `missing`."""
    missing: Mapping[str, Sex | None]

    def current(self, person_id: str) -> str:
        return self.merged.get(person_id, person_id)

    @cached_property
    def samples_for(self) -> dict[str, list[Given]]:
        return grouped((self.current(sample.person_id), sample) for sample in self.samples.values())

    @cached_property
    def donors(self) -> dict[str, Given]:
        """By relative id, for those who gave a sample of their own."""
        return {sample.relative_id: sample for sample in self.samples.values() if sample.donor is not Donor.SELF}

    @cached_property
    def corrections_of(self) -> dict[str, list[Relative]]:
        # Corrections describe one pedigree, so those of a record that was merged away do not carry over.
        return grouped(self.corrections.values())

    @cached_property
    def stated(self) -> dict[str, dict[str, Stated]]:
        """By person and donor. One sample serves every missing person whose close relative the donor is."""
        stated: dict[str, dict[str, Stated]] = defaultdict(dict)
        for tie in self.ties:
            given = self.donors[tie.relative_id]
            if as_donor := donor_for(tie.relation, given.sex):
                stated[self.current(tie.person_id)][tie.relative_id] = Stated(as_donor, given.sex, tie.relative_id)
        for sample in self.samples.values():
            if sample.donor is not Donor.SELF:
                own = Stated(sample.donor, sample.sex, sample.relative_id)
                stated[self.current(sample.person_id)][sample.relative_id] = own
        return dict(stated)

    @cached_property
    def _served_by(self) -> dict[str, list[str]]:
        return grouped((relative, person) for person, own in self.stated.items() for relative in own)

    def tree_of(self, person_id: str, sex: Sex | None, *more: Relative) -> Tree:
        own = self.stated.get(person_id, {})
        stated = list(own.values())
        for other in dict.fromkeys(other for relative in own for other in self._served_by[relative]):
            if other != person_id and other in self.missing:
                shared = {one.tie for relative, one in own.items() if self.stated[other].get(relative) == one}
                if Donor.FULL_SIBLING in shared or {Donor.MOTHER, Donor.FATHER} <= shared:
                    stated.append(Stated(Donor.FULL_SIBLING, self.missing[other], person_id=other))
        return build_tree(person_id, sex, stated, [*self.corrections_of.get(person_id, ()), *more])

    def assumed_from_ties(self, person_id: str) -> list[str]:
        """Donors who gave their sample for someone else, so that nobody asked whether this tie is one of blood."""
        asked = {sample.relative_id for sample in self.samples_for.get(person_id, ()) if sample.donor is not Donor.SELF}
        return [relative for relative in self.stated.get(person_id, ()) if relative not in asked]


def donor_for(relation: Relationship, sex: Sex | None) -> Donor | None:
    """None where the tie does not tell the side of the family."""
    if relation is Relationship.PARENT:
        return {Sex.FEMALE: Donor.MOTHER, Sex.MALE: Donor.FATHER, None: None}[sex]
    return _AS_DONOR.get(relation)


def grouped(pairs: Iterable[tuple[str, T]]) -> dict[str, list[T]]:
    found: dict[str, list[T]] = {}
    for key, value in pairs:
        found.setdefault(key, []).append(value)
    return found
