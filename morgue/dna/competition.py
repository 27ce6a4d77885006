"""Joint posteriors for the missing who compete for the same remains, within a family and across families."""

import heapq
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from morgue.dna.analysis import Analysis
from morgue.dna.engine.joint import joint
from morgue.dna.engine.kinship import Ratios, pairwise
from morgue.dna.engine.pedigree import Family, Member, Victim
from morgue.dna.genetics import are_different_people
from morgue.dna.scoring import LN_10

GROUP_SIZE = 12
"""Persons and remains together. Past it a group takes only links stronger than its weakest, up to twice as many."""
MOST_MOVES = 50_000
"""Keeps an exact sum within the time of a page."""
NEGLIGIBLE = -6
"""A pair whose posterior cannot pass this power of ten links nobody."""
MOST_REMAINS = {2: 8, 3: 6, 4: 5, 5: 4}
"""For a pedigree, by how many of it are missing."""
MOST_OTHER_RELATIVES = 2
"""So many outside the person's own pedigree are weighed in theirs, which is what takes time."""
CUT_SHORT = "More compete than can be weighed together, so the weakest links are left out."
WEIGHED_APART = "Some of them are related, and are weighed as if they were not."
NOT_SUMMED = "There are too many assignments to add up one by one."


@dataclass(frozen=True)
class Competition:
    person_ids: list[str]
    by_case: dict[str, list[float]]
    """Each person's posterior, in the order of `person_ids`. One case stands for all the parts of a body."""
    approximations: tuple[str, ...]

    @property
    def is_contested(self) -> bool:
        return len(self.person_ids) > 1 or len(self.by_case) > 1

    def posterior(self, case_id: str, person_id: str) -> float:
        return self.by_case[case_id][self.person_ids.index(person_id)]

    def likeliest(self, case_id: str) -> list[tuple[str, float]]:
        """Those with a chance worth showing, or else the best one."""
        ranked = sorted(zip(self.person_ids, self.by_case[case_id], strict=True), key=lambda one: -one[1])
        return [one for one in ranked if one[1] >= 1e-4] or ranked[:1]


def competition_for(analysis: Analysis, person_id: str, case_id: str | None = None) -> Competition | None:
    """Around one person, or one pair. Every other approved identification is taken as right. None with no remains."""
    return analysis.once((Competition, person_id, case_id), lambda: _Group(analysis, person_id, case_id).solve())


def rival_remains(analysis: Analysis, case_id: str, person_id: str) -> dict[str, float]:
    """Remains of someone else than this case that the DNA also favors as this person, strongest first."""
    own, named = analysis.remains[case_id], analysis.identified_as
    return {
        other: ratio
        for other, ratio in analysis.scores.of_person(person_id, 0).items()
        if other != case_id
        and named.get(other, person_id) == person_id
        and not analysis.sex_differs(other, person_id)
        and are_different_people(own, analysis.remains[other])
    }


@dataclass
class _Group:
    """It grows from the person in question along ratios over 1, the strongest link first."""

    analysis: Analysis
    person_id: str
    case_id: str | None
    people: list[str] = field(default_factory=list)
    cases: list[str] = field(default_factory=list)
    approximations: set[str] = field(default_factory=set)
    _links: list[tuple[float, str, str]] = field(default_factory=list)

    def solve(self) -> Competition | None:
        if self.person_id not in self.analysis.people:
            return None
        self._gather()
        if not self.cases:
            return None
        analysis, genetics = self.analysis, self.analysis.genetics
        victims = [Victim(key, analysis.remains[key], genetics.of_cases[key].sex) for key in self.cases]
        parts = list(self._families(victims))
        impossible = {family: markers for _, part in parts for family, markers in part.impossible.items()}
        missing = [one for _, part in parts for one in part.missing]
        ratios = Ratios(missing, np.hstack([part.log_ratios for _, part in parts]), impossible)
        loci = analysis.loci if len(missing) > len(parts) else []  # only a shared pedigree reads the profiles again
        found = joint(loci, victims, ratios, log_prior=-math.log(analysis.victims), most_moves=MOST_MOVES)
        if not found.exact.all():
            self.approximations.add(NOT_SUMMED)
        rows = dict(zip(self.cases, found.posteriors.tolist(), strict=True))
        return Competition([one for people, _ in parts for one in people], rows, tuple(sorted(self.approximations)))

    def _may_be(self, case_id: str, person_id: str) -> bool:
        analysis = self.analysis
        if case_id != self.case_id and analysis.identified_as.get(case_id, person_id) != person_id:
            return False
        is_ruled_out = analysis.sex_differs if person_id == self.person_id else analysis.is_ruled_out
        return not is_ruled_out(case_id, person_id)

    def _gather(self) -> None:
        if self.case_id:
            self._add_case(self.case_id)
        self._add_person(self.person_id)
        weakest = math.inf
        while self._links:
            negated, case_id, person_id = heapq.heappop(self._links)
            is_new_person = person_id not in self.people
            if not (is_new_person or self._is_another_body(case_id, person_id)) or not self._may_be(case_id, person_id):
                continue
            if self._is_outbid(case_id, person_id, -negated):
                continue
            if len(self.people) + len(self.cases) >= GROUP_SIZE * (2 if -negated > weakest else 1):
                self.approximations.add(CUT_SHORT)
                return
            weakest = min(weakest, -negated)
            if is_new_person:
                self._add_person(person_id)
            else:
                self._add_case(case_id)

    def _is_outbid(self, case_id: str, person_id: str, ratio: float) -> bool:
        """Any assignment with this pair can be turned into one with a stronger pair, at the cost of one other."""
        if (holder := self._best_person(case_id)) and holder != person_id:
            others = self.analysis.scores.of_person(holder, 0)
            if ratio - others.pop(case_id) + self._at_stake(others) < NEGLIGIBLE:
                return True
        remains = self.analysis.remains
        body = next((one for one in self.analysis.scores.of_person(person_id, 0) if self._may_be(one, person_id)), None)
        if body is None or not are_different_people(remains[body], remains[case_id]):
            return False
        others = self.analysis.scores.of_case(body, 0)
        return ratio - others.pop(person_id) + self._at_stake(others) < NEGLIGIBLE

    def _best_person(self, case_id: str) -> str | None:
        return next((one for one in self.analysis.scores.of_case(case_id, 0) if self._may_be(case_id, one)), None)

    def _at_stake(self, ratios: dict[str, float]) -> float:
        return math.log10(1 + sum(10**ratio for ratio in ratios.values()) / self.analysis.victims)

    def _add_case(self, case_id: str) -> None:
        self.cases.append(case_id)
        for person_id, ratio in self.analysis.scores.of_case(case_id, 0).items():
            if ratio > 0:
                heapq.heappush(self._links, (-ratio, case_id, person_id))

    def _add_person(self, person_id: str) -> None:
        self.people.append(person_id)
        for case_id, ratio in self.analysis.scores.of_person(person_id, 0).items():
            if ratio > 0:
                heapq.heappush(self._links, (-ratio, case_id, person_id))
        for other in self._pedigree_of(person_id).values():
            if other not in self.people and other in self.analysis.people:
                self._add_person(other)

    def _is_another_body(self, case_id: str, person_id: str) -> bool:
        """Parts of one person would compete for that person's place, so the first one stands for them all."""
        remains, scores = self.analysis.remains, self.analysis.scores
        favored = (one for one in self.cases if (scores.of(one, person_id) or 0) > 0)
        return case_id not in self.cases and all(are_different_people(remains[case_id], remains[n]) for n in favored)

    def _pedigree_of(self, person_id: str) -> dict[str, str]:
        """The missing in this person's pedigree, by member key."""
        members, missing = self.analysis.people[person_id].tree.members, self.analysis.inputs.missing
        return {member.key: member.person_id for member in members if member.person_id and member.person_id in missing}

    def _families(self, victims: Sequence[Victim]) -> Iterator[tuple[list[str], Ratios]]:
        """Relatives share the pedigree that holds all their donors. Anyone else enters with the ratios shown."""
        references, placed = self.analysis.people, set[str]()
        closest, room = set(self._pedigree_of(self.person_id).values()), MOST_OTHER_RELATIVES
        for person_id in sorted(self.people, key=lambda one: (one not in closest, -len(references[one].relatives))):
            if person_id in placed:
                continue
            own, pedigree = references[person_id], self._pedigree_of(person_id)
            shared = {
                key: other
                for key, other in pedigree.items()
                if other not in placed
                and not ((theirs := references.get(other)) and (theirs.own or theirs.relatives.keys() - own.relatives))
            }
            is_shared = not own.own and len(shared) in MOST_REMAINS and (person_id in closest or len(shared) <= room)
            room -= len(shared) if is_shared and person_id not in closest else 0
            people, ratios = self._together(person_id, shared, victims) if is_shared else self._alone(person_id)
            placed.update(people)
            related = {*pedigree.values(), *self.analysis.inputs.missing_kin(person_id)}
            if related.difference(people).intersection(self.people):
                self.approximations.add(WEIGHED_APART)
            allowed = [[self._may_be(case_id, one) for one in people] for case_id in self.cases]
            yield people, replace(ratios, log_ratios=np.where(allowed, ratios.log_ratios, -np.inf))

    def _alone(self, person_id: str) -> tuple[list[str], Ratios]:
        member, found = Member(person_id, missing=True), (self.analysis.scores.of(n, person_id) for n in self.cases)
        column = [[ratio * LN_10 if ratio and ratio > 0 else -np.inf] for ratio in found]
        return [person_id], Ratios([(Family(person_id, [member]), member)], np.array(column), {})

    def _together(self, person_id: str, shared: dict[str, str], victims: Sequence[Victim]) -> tuple[list[str], Ratios]:
        own = self.analysis.people[person_id].family
        family = Family(person_id, [replace(one, missing=one.id in shared) for one in own.members], own.genotypes)
        ratios = pairwise(self.analysis.loci, [family], victims)
        allowed = [any(self._may_be(case_id, one) for one in shared.values()) for case_id in self.cases]
        best = np.where(allowed, ratios.log_ratios.max(axis=1), -np.inf)
        left_out = [row for row in np.argsort(-best)[MOST_REMAINS[len(shared)] :] if self.cases[row] != self.case_id]
        if (best[left_out] > 0).any():
            self.approximations.add(CUT_SHORT)
        ratios.log_ratios[left_out] = -np.inf
        return [shared[member.id] for member in family.missing], ratios
