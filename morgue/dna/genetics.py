"""All that follows from an incident's profiles, pedigrees and model. It is costly, and knows nothing else."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from coroner.errors import Refused
from coroner.forensics.description import Sex
from coroner.forensics.dna import Genotype, Genotypes, genotype
from family_assistance.interviews.models import Donor
from morgue.dna.doubts import Doubt, DoubtKind, genetic_doubts
from morgue.dna.engine.direct import DirectModel, direct_by_marker, direct_matches
from morgue.dna.engine.loci import Locus, Mutation, alleles_seen, with_minimum
from morgue.dna.models import FrequencyTable
from morgue.dna.pedigrees import Pedigrees, grouped
from morgue.dna.scoring import EXCLUDED, LN_10, References, Scorer
from morgue.dna.steps import Steps
from morgue.dna.trees import SELF

STAFF_MATCH = 5
SAME_PERSON = 3
MOST_DISAGREEMENTS = 1


@dataclass(frozen=True, slots=True)
class Typed:
    """A profile in use."""

    id: str
    name: str
    case_id: str | None
    sample_id: str | None
    is_staff: bool
    genotypes: Mapping[str, Genotype]
    sex: Sex | None


@dataclass(frozen=True)
class Consensus:
    """All the profiles of one source. A peak seen in any run counts, since another run may have lost it."""

    genotypes: Mapping[str, Genotype]
    sex: Sex | None
    disagreements: int

    @property
    def is_usable(self) -> bool:
        return self.disagreements <= MOST_DISAGREEMENTS

    @classmethod
    def of(cls, profiles: Sequence[Typed]) -> "Consensus":
        if len(profiles) == 1:
            return cls(profiles[0].genotypes, profiles[0].sex, 0)
        peaks: dict[str, set[str]] = defaultdict(set)
        for profile in profiles:
            for marker, pair in profile.genotypes.items():
                peaks[marker].update(pair)
        agreed = {marker: genotype(min(seen), max(seen)) for marker, seen in peaks.items() if len(seen) <= 2}
        sexes = {profile.sex for profile in profiles}
        sex = Sex.MALE if Sex.MALE in sexes else Sex.FEMALE if Sex.FEMALE in sexes else None
        return cls(agreed, sex, len(peaks) - len(agreed))


def are_different_people(one: Genotypes, other: Genotypes) -> bool:
    """By the rule of `Consensus`: no loss of alleles could make these two runs of one source."""
    return sum(len({*pair, *other.get(marker, ())}) > 2 for marker, pair in one.items()) > MOST_DISAGREEMENTS


@dataclass(frozen=True)
class StaffMatch:
    profile: Typed
    staff: Typed
    log10_ratio: float

    @property
    def key(self) -> str:
        return f"staff:{self.profile.id}:{self.staff.id}"


class Genetics:
    def __init__(
        self,
        step: Steps,
        table: FrequencyTable | None,
        mutation: Mutation,
        model: DirectModel,
        profiles: Mapping[str, Typed],
        case_ids: Set[str],
        pedigrees: Pedigrees,
        explained: Set[str],
    ) -> None:
        """`case_ids` are those with a profile that are one person's remains; `explained`, keys of staff matches."""
        self._step, self._model, self._pedigrees = step, model, pedigrees
        self._between: dict[tuple[str, str], float] = {}
        usable = [one for one in profiles.values() if one.is_staff or one.case_id or one.sample_id in pedigrees.samples]
        seen = step(alleles_seen, [one.genotypes for one in usable])
        self.loci: list[Locus] = []
        self.markers_not_in_table: list[str] = []
        if table:
            unseen = {marker: seen.get(marker, set()) - set(shares) for marker, shares in table.frequencies.items()}
            self.loci = step(make_loci, table, mutation, unseen)
            self.markers_not_in_table = sorted(seen.keys() - table.frequencies.keys())
        self.staff_matches = [one for one in step(_staff_matches, self.loci, model, usable) if one.key not in explained]
        held = {match.profile.id for match in self.staff_matches}
        self._sort_profiles([one for one in usable if not one.is_staff and one.id not in held], case_ids)
        self.remains = {key: own.genotypes for key, own in self.of_cases.items() if own.is_usable}
        self.doubts: list[Doubt] = []
        gathered = dict(self._references())
        possible = step.each(_possible, gathered)
        self.doubts += [Doubt(DoubtKind.BROKEN, person_id) for person_id in gathered if person_id not in possible]
        self.people = {key: one for key, one in possible.items() if one.family.genotypes or one.own}
        self.scores = step(Scorer, self.loci, model, self.remains).score(self.people)
        self.doubts += genetic_doubts(step, self.loci, self.remains, self.people, self.scores)

    def _sort_profiles(self, profiles: Sequence[Typed], case_ids: Set[str]) -> None:
        samples, current = self._pedigrees.samples, self._pedigrees.current
        markers = {locus.name for locus in self.loci}
        profiles = [one for one in profiles if not markers.isdisjoint(one.genotypes)]
        given = [(samples[one.sample_id], one) for one in profiles if one.sample_id]

        def merged(pairs: Iterator[tuple[str, Typed]]) -> dict[str, Consensus]:
            return {key: Consensus.of(own) for key, own in grouped(pairs).items()}

        self.of_cases = merged((one.case_id, one) for one in profiles if one.case_id and one.case_id in case_ids)
        self.of_donors = merged((sample.relative_id, one) for sample, one in given if sample.donor is not Donor.SELF)
        self.of_selves = merged((current(sample.person_id), one) for sample, one in given if sample.donor is Donor.SELF)

    def _references(self) -> Iterator[tuple[str, References]]:
        """It notes signs of a mixed-up sample on the way."""
        pedigrees = self._pedigrees
        for person_id, sex in pedigrees.missing.items():
            has_donor = any(relative in self.of_donors for relative in pedigrees.stated.get(person_id, ()))
            if not (has_donor or person_id in self.of_selves or person_id in pedigrees.corrections_of):
                continue
            tree, usable = pedigrees.tree_of(person_id, sex), {}
            for member in (one for one in tree.members if not one.is_left_out):
                is_self, given = member.key == SELF, pedigrees.donors.get(member.relative_id or "")
                found = self.of_selves.get(person_id) if is_self else self.of_donors.get(member.relative_id or "")
                recorded = sex if is_self else given.sex if given else None
                if found and found.is_usable:
                    usable[member.relative_id or SELF] = found.genotypes
                elif found:
                    self.doubts.append(Doubt(DoubtKind.RUNS_DISAGREE, person_id, member.key))
                if found and found.sex and recorded and found.sex is not recorded:
                    self.doubts.append(Doubt(DoubtKind.SEX, person_id, member.key))
            own = usable.pop(SELF, None)
            yield person_id, References(tree, usable, own)

    @cached_property
    def same_person(self) -> list[tuple[str, str, float]]:
        """Pairs of cases, strongest first."""
        return self._step(_same_person, self.loci, self._model, self.remains)

    def ratio_between(self, case_id: str, other_id: str) -> float:
        """For two sets of remains being one person."""
        if (pair := (case_id, other_id)) not in self._between:
            profiles = self.remains[case_id], self.remains[other_id]
            self._between[pair] = log10_product(direct_by_marker(self.loci, *profiles, self._model))
        return self._between[pair]


def _possible(people: Mapping[str, References]) -> dict[str, References]:
    found = {}
    for person_id, references in people.items():
        with suppress(Refused):
            _ = references.family  # which refuses a pedigree that cannot be
            found[person_id] = references
    return found


def log10_product(ratios: dict[str, float]) -> float:
    return max(EXCLUDED, sum(math.log10(ratio) if ratio else -math.inf for ratio in ratios.values()))


def make_loci(table: FrequencyTable, mutation: Mutation, unseen: Mapping[str, set[str]]) -> list[Locus]:
    return [
        Locus.of(marker, with_minimum(shares, unseen.get(marker, ()), table.minimum, raise_rare=True), mutation)
        for marker, shares in table.frequencies.items()
    ]


def _staff_matches(loci: Sequence[Locus], model: DirectModel, profiles: Sequence[Typed]) -> list[StaffMatch]:
    staff, others = [one for one in profiles if one.is_staff], [one for one in profiles if not one.is_staff]
    found = direct_matches(
        loci, [a.genotypes for a in others], [b.genotypes for b in staff], model, STAFF_MATCH * LN_10
    )
    return [StaffMatch(others[row], staff[column], ratio / LN_10) for row, column, ratio in found]


def _same_person(
    loci: Sequence[Locus], model: DirectModel, remains: Mapping[str, Genotypes]
) -> list[tuple[str, str, float]]:
    cases = list(remains)
    found = direct_matches(loci, list(remains.values()), None, model, SAME_PERSON * LN_10)
    return sorted(((cases[a], cases[b], ratio / LN_10) for a, b, ratio in found), key=lambda pair: -pair[2])
