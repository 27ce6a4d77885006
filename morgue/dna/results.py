"""One pair's result, the lists of matches, and what remains have in common."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from family_assistance.missing.roster import ListedPerson
from morgue.dna.analysis import Analysis
from morgue.dna.competition import competition_for, rival_remains
from morgue.dna.doubts import MISFIT
from morgue.dna.engine.direct import direct_by_marker
from morgue.dna.engine.kinship import by_marker
from morgue.dna.genetics import log10_product
from morgue.dna.models import MarkerRatio, Statement
from morgue.dna.pedigrees import grouped
from morgue.dna.scoring import Scores, combined, member_of
from morgue.identification.models import Conclusion

Ratio = tuple[str, str, float]
"""A case, a person, and the base-10 logarithm of their ratio."""
WORTH_A_LOOK = 2
TOLD_APART = 2
"""A missing relative whose own ratio is within a hundredfold is not told apart."""


@dataclass(frozen=True)
class Match:
    case_id: str
    person_id: str
    log10_ratio: float
    posterior: float
    cautions: tuple[str, ...]
    reaches_threshold: bool
    is_withheld: bool


@dataclass(frozen=True)
class Proposal:
    case_id: str
    other_id: str
    log10_ratio: float

    @property
    def key(self) -> str:
        return "same:" + ":".join(sorted((self.case_id, self.other_id)))


def match_of(analysis: Analysis, case_id: str, person_id: str, log10_ratio: float) -> Match:
    """Against this person stand N unrelated people, and everyone else on the list whom the DNA also favors."""
    rivals = {
        other: ratio
        for other, ratio in analysis.scores.of_case(case_id, 0).items()
        if other != person_id and not analysis.is_ruled_out(case_id, other)
    }
    against = analysis.victims + sum(10**ratio for ratio in rivals.values())
    posterior = 10**log10_ratio / (10**log10_ratio + against)
    cautions = tuple(_cautions(analysis, case_id, person_id, log10_ratio, rivals)) if log10_ratio > 0 else ()
    if posterior >= analysis.assumptions.threshold and not cautions:
        cautions = _contest(analysis, case_id, person_id, log10_ratio, against)
    reaches = posterior >= analysis.assumptions.threshold and not cautions
    return Match(
        case_id, person_id, log10_ratio, posterior, cautions, reaches, analysis.is_withheld(case_id, person_id)
    )


def _contest(analysis: Analysis, case_id: str, person_id: str, log10_ratio: float, against: float) -> tuple[str, ...]:
    """Where another body fits this person too, as an unreported brother's would, the joint posterior has a say."""
    others, threshold = rival_remains(analysis, case_id, person_id), analysis.assumptions.threshold
    at_most = against * (1 + sum(10**ratio for ratio in others.values()) / analysis.victims)
    if 10**log10_ratio / (10**log10_ratio + at_most) >= threshold:  # even if no other person could be those remains
        return ()
    together = competition_for(analysis, person_id, case_id)
    if together is None or together.posterior(case_id, person_id) >= threshold:
        return ()
    number = analysis.inputs.cases[next(iter(others))].number
    return (f"{number} has another profile and fits this person too, so the joint posterior is under the threshold.",)


def _cautions(
    analysis: Analysis, case_id: str, person_id: str, log10_ratio: float, rivals: dict[str, float]
) -> Iterator[str]:
    people, kin = analysis.inputs.everyone, analysis.inputs.missing_kin(person_id)
    if analysis.sex_differs(case_id, person_id):
        yield "The sex marker of the remains differs from the sex on the missing person's record."
    for other, ratio in rivals.items():
        if ratio >= max(log10_ratio - TOLD_APART, WORTH_A_LOOK) and not analysis.is_withheld(case_id, other):
            why = "a missing relative who fits" if other in kin else "who fits"
            how = "better" if ratio > log10_ratio + TOLD_APART else "about as well"
            yield f"DNA cannot tell this person from {people[other].name} ({people[other].number}), {why} {how}."
    for other in kin:
        if _may_be_twins(people[person_id], people[other]) and not analysis.is_ruled_out(case_id, other):
            yield f"{people[other].name} ({people[other].number}) is missing too, and may be an identical twin."
        is_unknown = analysis.scores.of(case_id, other) is None or analysis.is_withheld(case_id, other)
        if is_unknown and not analysis.people[person_id].own and not analysis.is_ruled_out(case_id, other):
            yield f"{people[other].name} ({people[other].number}), a missing relative, has no result and could fit too."


def _may_be_twins(one: ListedPerson, other: ListedPerson) -> bool:
    born = one.date_of_birth
    return bool(
        born and born.day and born == other.date_of_birth and (one.sex == other.sex or None in (one.sex, other.sex))
    )


def statement_of(analysis: Analysis, case_id: str, person_id: str) -> Statement | None:
    """None unless both sides have a profile in use."""
    remains, references, table = analysis.remains.get(case_id), analysis.people.get(person_id), analysis.inputs.table
    if not remains or not references or not table:
        return None
    family, loci = references.family, analysis.loci
    kinship = by_marker(loci, family, member_of(family), remains) if family.genotypes else {}
    kinship = {marker: ratio for marker, ratio in kinship.items() if not math.isnan(ratio)}
    direct = direct_by_marker(loci, remains, references.own or {}, analysis.assumptions.direct)
    totals = [log10_product(ratios) if ratios else None for ratios in (kinship, direct)]
    both = float(combined(*(np.array(math.nan if total is None else total) for total in totals)))
    match = match_of(analysis, case_id, person_id, 0 if math.isnan(both) else both)
    person = analysis.inputs.everyone[person_id]
    return Statement(
        case_number=analysis.inputs.cases[case_id].number,
        person_number=person.number,
        person_name=person.name,
        markers=tuple(
            MarkerRatio(locus.name, remains[locus.name], kinship.get(locus.name), direct.get(locus.name))
            for locus in loci
            if locus.name in remains
        ),
        log10_kinship=totals[0],
        log10_direct=totals[1],
        log10_ratio=match.log10_ratio,
        posterior=match.posterior,
        victims=analysis.victims,
        table=str(table),
        minimum_frequency=table.minimum,
        assumptions=analysis.assumptions,
        cautions=match.cautions,
    )


def conclusions_for(figures: Statement | Match) -> list[Conclusion]:
    """Those that the figures can bear."""
    allowed = {
        Conclusion.ESTABLISHED: figures.reaches_threshold,
        Conclusion.PROBABLE: figures.log10_ratio >= WORTH_A_LOOK,
        Conclusion.POSSIBLE: figures.log10_ratio > 0,
        Conclusion.INSUFFICIENT: True,
        Conclusion.EXCLUDED: figures.log10_ratio <= -WORTH_A_LOOK,
    }
    return [conclusion for conclusion, is_allowed in allowed.items() if is_allowed]


def leading_pairs(analysis: Analysis) -> list[Ratio]:
    """The best few for each case, strongest first. A list makes a `Match` only of those that it shows."""
    needed = analysis.log10_needed
    return [pair for pair, is_close in analysis.inputs.step(_leading, analysis.scores) if is_close or pair[2] >= needed]


def _leading(scores: Scores) -> list[tuple[Ratio, bool]]:
    """Each with whether it comes close to the best of its case."""
    found = []
    for case_id in scores.rows:
        best = list(scores.of_case(case_id, WORTH_A_LOOK).items())[:5]
        found += [((case_id, person_id, ratio), ratio >= best[0][1] - TOLD_APART) for person_id, ratio in best]
    return sorted(found, key=lambda one: -one[0][2])


def proposals(analysis: Analysis) -> list[Proposal]:
    """The fewest re-associations that would join all remains with one profile."""
    return analysis.once(proposals, lambda: _proposals(analysis))


def _proposals(analysis: Analysis) -> list[Proposal]:
    cases = analysis.inputs.cases
    leader: dict[str, str] = {}

    def group(case_id: str) -> str:
        name = cases[case_id].group_id or case_id
        while name in leader:
            name = leader[name]
        return name

    found = []
    for proposal in (Proposal(*pair) for pair in analysis.genetics.same_person if pair[2] >= analysis.log10_needed):
        one, other = group(proposal.case_id), group(proposal.other_id)
        if one != other and proposal.key not in analysis.inputs.reviewed:
            leader[other] = one
            found.append(proposal)
    return found


def wrongly_joined(analysis: Analysis) -> list[Proposal]:
    """Re-associated remains whose profiles are of different people. Each is compared with its group's fullest."""

    def find() -> Iterator[Proposal]:
        in_groups = ((analysis.inputs.cases[case_id].group_id, case_id) for case_id in analysis.remains)
        for members in grouped((group, case_id) for group, case_id in in_groups if group).values():
            fullest, *others = sorted(members, key=lambda case_id: -len(analysis.remains[case_id]))
            yield from (Proposal(fullest, other, analysis.genetics.ratio_between(fullest, other)) for other in others)

    return analysis.once(wrongly_joined, lambda: [pair for pair in find() if pair.log10_ratio < MISFIT])
