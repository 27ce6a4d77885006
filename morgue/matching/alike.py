"""Remains that may be one person: by DNA, by the engine's weights, or because together they make one whole body."""

from collections.abc import Iterator
from functools import cached_property

from morgue.matching.engine.ranking import Ranking
from morgue.matching.engine.reassociation import Fragments, Suggestion
from morgue.matching.inputs import Inputs
from morgue.stations.anatomy import WHOLE_BODY, BodyPart


class Alike:
    def __init__(self, inputs: Inputs, ranking: Ranking) -> None:
        self.inputs, self._confirmed = inputs, ranking.problem.confirmed
        self._fragments = Fragments(ranking) if ranking.model else None

    def to(self, case_id: str, most: int) -> list[Suggestion]:
        """Never those already re-associated with the case, nor any whose group has a part that its group has."""
        if not (joined := self.inputs.groups.get(case_id)):
            return []
        ours, found = self._parts(case_id), dict[str, Suggestion]()
        for one in self._candidates(case_id, 2 * most + len(joined)):
            other = one.remains_id
            if other in self.inputs.cases and other not in joined and ours.isdisjoint(self._parts(other)):
                found.setdefault(other, one)
            if len(found) == most:
                break
        return list(found.values())

    def _candidates(self, case_id: str, most: int) -> Iterator[Suggestion]:
        for other, ratio in self.inputs.same_profile.get(case_id, {}).items():
            yield Suggestion(other, ratio, 0, ("the DNA profiles agree",))
        yield from self._fragments.like(case_id, most) if self._fragments else ()
        for other in self._by_parts.get(WHOLE_BODY - self._parts(case_id), ()):
            sexes = {self.inputs.cases[one].profile.description.sex for one in (case_id, other)} - {None}
            people = {self._confirmed.get(one) for one in (case_id, other)} - {None}
            if len(sexes) < 2 and len(people) < 2:
                yield Suggestion(other, 0, 0, ("each is just what the other lacks",))

    def _parts(self, case_id: str) -> frozenset[BodyPart]:
        return frozenset(part for other in self.inputs.groups[case_id] for part in self.inputs.cases[other].parts)

    @cached_property
    def _by_parts(self) -> dict[frozenset[BodyPart], list[str]]:
        """One case for each incomplete group."""
        found: dict[frozenset[BodyPart], list[str]] = {}
        for case_id, group in self.inputs.groups.items():
            if case_id == group[0] and (parts := self._parts(case_id)) and parts != WHOLE_BODY:
                found.setdefault(parts, []).append(case_id)
        return found
