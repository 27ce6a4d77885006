"""Whom to sample next, for one family."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from coroner.forensics.description import Sex
from family_assistance.interviews.models import Donor
from family_assistance.kin.order import Relationship
from morgue.dna.analysis import Analysis
from morgue.dna.engine.power import sampling_power
from morgue.dna.pedigrees import donor_for
from morgue.dna.scoring import LN_10
from morgue.dna.trees import NO_PLACE, SELF, Builder, Stated, Tree

RUNS = 400
_ANYONE = (Donor.MOTHER, Donor.FATHER, Donor.CHILD, Donor.FULL_SIBLING)
_EITHER_SIDE = {
    Relationship.GRANDPARENT: Donor.MATERNAL_GRANDPARENT,
    Relationship.AUNT_UNCLE: Donor.MATERNAL_AUNT_UNCLE,
}


@dataclass(frozen=True)
class Prospect:
    """The present samples with one more. With no `tie` and no `relative_id`, the present samples alone."""

    chance: float
    median_log10: float
    relative_id: str | None = None
    tie: Donor | None = None
    is_at_laboratory: bool = False


def prospects(analysis: Analysis, person_id: str) -> list[Prospect]:
    """The present samples first, then each living relative who has no profile, most helpful first."""
    tree = analysis.inputs.tree_of(person_id)
    profiles = {key: own.genotypes for key, own in analysis.genetics.of_donors.items() if own.is_usable}
    builder = Builder(tree.members)
    candidates = dict(_candidates(analysis, person_id, tree, builder))
    family = Tree(tuple(builder.members.values())).family("this pedigree", profiles)
    # The simulated remains are typed with the kit of the family's own profiles.
    kit = {marker for own in family.genotypes.values() for marker in own}
    loci = [locus for locus in analysis.loci if locus.name in kit] or analysis.loci
    powers = sampling_power(loci, family, SELF, list(candidates), analysis.log10_needed * LN_10, runs=RUNS)
    return [
        replace(
            candidates.get(one.added or "", Prospect(0, 0)),
            chance=one.chance,
            median_log10=one.median_log_ratio / LN_10,
        )
        for one in powers
    ]


def _candidates(analysis: Analysis, person_id: str, tree: Tree, builder: Builder) -> Iterator[tuple[str, Prospect]]:
    inputs, placed = analysis.inputs, {member.relative_id for member in tree.members}
    ties = inputs.kin_of(person_id)
    donors, typed = inputs.pedigrees.donors, analysis.genetics.of_donors
    gone = {tie.relative_id for tie in ties if not tie.is_reachable}
    found = [
        (member.key, Prospect(0, 0, who, is_at_laboratory=who in donors))
        for member in tree.members
        if (who := member.relative_id) and who not in typed and (who in donors or who not in gone)
    ]
    # Children go first, since a spouse helps only as their other parent.
    for tie in sorted(ties, key=lambda tie: tie.relation is not Relationship.CHILD):
        if tie.is_reachable and tie.relative_id not in placed and (as_donor := _likely_tie(tie.relation, builder)):
            key = builder.place(Stated(as_donor, relative_id=tie.relative_id))
            found.append((key, Prospect(0, 0, tie.relative_id)))
    for as_donor in () if found else _ANYONE:
        if (key := builder.place(Stated(as_donor, relative_id=f"any-{as_donor}"))) and builder.members[
            key
        ].role != NO_PLACE:
            found.append((key, Prospect(0, 0, tie=as_donor)))
    yield from found


def _likely_tie(relation: Relationship, builder: Builder) -> Donor | None:
    """A tie in law names no side of the family. The chance is the same for either, unless one side has samples."""

    def is_free(key: str) -> bool:
        return not (builder.members[key].relative_id or builder.members[key].person_id)

    if relation is Relationship.PARENT:
        return next((donor_for(relation, sex) for sex in Sex if is_free(builder.parent(SELF, sex))), None)
    if relation in (
        Relationship.SPOUSE,
        Relationship.FORMER_SPOUSE,
        Relationship.DOMESTIC_PARTNER,
        Relationship.PARTNER,
    ):
        return Donor.OTHER_PARENT if "partner" in builder.members and is_free("partner") else None
    return donor_for(relation, None) or _EITHER_SIDE.get(relation)
