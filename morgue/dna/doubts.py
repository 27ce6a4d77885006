"""References that do not fit what was said of them. Only the DNA specialist ever sees these."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from coroner.codes import Labelled
from coroner.forensics.dna import Genotypes
from morgue.dna.engine.kinship import marker_tables, without_impossible
from morgue.dna.engine.loci import Floats, Locus
from morgue.dna.engine.pedigree import Family
from morgue.dna.scoring import LN_10, References, Scores, batches, calls_of, kinship_scores, member_of
from morgue.dna.steps import Steps
from morgue.dna.trees import SELF

MISFIT = -3
STRONG = 4
_ALIKE_AT = 10


class DoubtKind(Labelled):
    MISFIT = "misfit", "A reference does not fit the others as recorded"
    BLOCKS_MATCH = "blocks_match", "Remains fit this family except for one reference"
    SAME_PROFILE = "same_profile", "Two donors have the same profile"
    SEX = "sex", "A reference is not of the recorded sex"
    RUNS_DISAGREE = "runs_disagree", "The profiles of one source disagree"
    CONFLICT = "conflict", "The personal item and the relatives point different ways"
    IDENTIFIED = "identified", "Remains identified as this person do not fit the references"
    BROKEN = "broken", "The corrections no longer make a possible pedigree"


@dataclass(frozen=True)
class Doubt:
    kind: DoubtKind
    person_id: str
    member: str = SELF
    case_id: str = ""

    @property
    def key(self) -> str:
        return f"{self.kind}:{self.person_id}:{self.member}:{self.case_id}"


def genetic_doubts(
    step: Steps,
    loci: Sequence[Locus],
    remains: Mapping[str, Genotypes],
    people: Mapping[str, References],
    scores: Scores,
) -> list[Doubt]:
    misfits = step.each(_misfits, people, loci)
    unmatched = {key: one for key, one in people.items() if key not in misfits and scores.best_of[key] < STRONG}
    unclaimed = {case_id: remains[case_id] for case_id in scores.cases_under(STRONG)}
    hindered = (doubt for own in step.each(_fits_without_one, unmatched, loci, unclaimed).values() for doubt in own)
    return [
        *misfits.values(),
        *(doubt for own in step.each(_same_profiles, people).values() for doubt in own),
        *(doubt for doubt in hindered if (scores.of(doubt.case_id, doubt.person_id) or 0) < 0),
        *(Doubt(DoubtKind.CONFLICT, key, case_id=case) for key, case in scores.conflicts.items() if key not in misfits),
    ]


def _misfits(loci: Sequence[Locus], people: Mapping[str, References]) -> dict[str, Doubt]:
    """Each reference as the relative it is said to be, against unrelated. One wrong sample makes others misfit too, so
    only the worst in each family is named."""
    trials: list[tuple[str, Family, str, Genotypes]] = []
    for person_id, references in people.items():
        family = references.family
        if len(family.genotypes) > 1:
            trials += [(person_id, family.without(key), key, own) for key, own in family.genotypes.items()]
        if family.genotypes and references.own:
            trials.append((person_id, family, SELF, references.own))
    worst: dict[str, tuple[float, str]] = {}
    for some in batches(trials):
        for (person_id, _, key, _), fit in zip(some, _fits(loci, some), strict=True):
            if fit < worst.get(person_id, (MISFIT, ""))[0]:
                worst[person_id] = (fit, key)
    return {person_id: Doubt(DoubtKind.MISFIT, person_id, key) for person_id, (_, key) in worst.items()}


def _fits(loci: Sequence[Locus], trials: Sequence[tuple[str, Family, str, Genotypes]]) -> Floats:
    calls, totals = calls_of(loci, [own for *_, own in trials]), np.zeros(len(trials))
    for marker, table in marker_tables(calls, [(family, member_of(family, key)) for _, family, key, _ in trials]):
        totals += without_impossible(table)[np.arange(len(trials)), marker.which]
    return totals / LN_10


def _same_profiles(people: Mapping[str, References]) -> dict[str, list[Doubt]]:
    found: dict[str, list[Doubt]] = {}
    for person_id, references in people.items():
        family, seen = references.family, list[tuple[int, Genotypes]]()
        for key, own in family.genotypes.items():
            if any(position != family.position(key) and _alike(own, other) for position, other in seen):
                found.setdefault(person_id, []).append(Doubt(DoubtKind.SAME_PROFILE, person_id, key))
            seen.append((family.position(key), own))
    return found


def _alike(first: Genotypes, second: Genotypes) -> bool:
    shared = first.keys() & second.keys()
    return len(shared) >= _ALIKE_AT and all(first[marker] == second[marker] for marker in shared)


def _fits_without_one(
    loci: Sequence[Locus], unclaimed: Mapping[str, Genotypes], people: Mapping[str, References]
) -> dict[str, list[Doubt]]:
    """A father who is not the father fits the mother well enough. It shows only in remains that fit her and not him."""
    cases, found = list(unclaimed), dict[str, list[Doubt]]()
    trials = [
        (person_id, key)
        for person_id, references in people.items()
        if cases and len(references.family.genotypes) > 1
        for key in references.family.genotypes
    ]
    calls = calls_of(loci, list(unclaimed.values())) if trials else []
    for some in batches(trials):
        without = kinship_scores(calls, len(cases), [people[who].family.without(key) for who, key in some])
        for (person_id, key), column in zip(some, without.T, strict=True):
            if column.max() >= STRONG:
                doubt = Doubt(DoubtKind.BLOCKS_MATCH, person_id, key, cases[int(column.argmax())])
                found.setdefault(person_id, []).append(doubt)
    return found
