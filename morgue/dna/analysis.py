"""An incident's DNA as it stands now: its `Genetics`, read beside the missing list, the reports and the decisions.

It is always of the present records, inside a transaction too. Only a change to what `Genetics` is given costs time.
"""

import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar, cast

from coroner.access.actor import Actor
from coroner.installation import installation
from coroner.meanwhile import holding
from morgue.dna.doubts import MISFIT, Doubt, DoubtKind
from morgue.dna.engine.kinship import log_ratio_needed
from morgue.dna.genetics import Genetics, Typed
from morgue.dna.inputs import Inputs
from morgue.dna.pedigrees import grouped
from morgue.dna.scoring import LN_10, Scores
from morgue.identification.models import Method

T = TypeVar("T")
Pair = tuple[str, str]


class Analysis:
    def __init__(self, inputs: Inputs) -> None:
        self.inputs, self.assumptions = inputs, inputs.assumptions
        self.victims = inputs.assumptions.victims or max(1, len(inputs.missing))
        self.log10_needed = log_ratio_needed(1 / (self.victims + 1), self.assumptions.threshold) / LN_10
        self.genetics = genetics = _genetics(inputs)
        self.loci, self.scores = genetics.loci, genetics.scores
        self.remains, self.people = genetics.remains, genetics.people
        self._derived: dict[object, Any] = {}

    @cached_property
    def doubts(self) -> dict[str, list[Doubt]]:
        """Those that nobody has reviewed, by person."""
        found = self.genetics.doubts + self.inputs.step(_doubts_of_identified, self.scores, self.inputs.identified)
        return grouped((doubt.person_id, doubt) for doubt in found if doubt.key not in self.inputs.reviewed)

    def is_withheld(self, case_id: str, person_id: str) -> bool:
        """While a reference is in doubt, the person's results are the specialist's alone.

        One result always goes out: that remains already identified do not fit. It may mean the wrong body.
        """
        if not (doubts := self.doubts.get(person_id)):
            return False
        warns = Doubt(DoubtKind.IDENTIFIED, person_id, case_id=case_id) in doubts
        return any(doubt.kind is not DoubtKind.IDENTIFIED for doubt in doubts) and not warns

    @cached_property
    def signed(self) -> set[Pair]:
        reports = (one for one in self.inputs.opinions.values() if one.method is Method.DNA)
        return {(report.case_id, self.inputs.current(report.person_id)) for report in reports}

    def once(self, key: object, compute: Callable[[], T]) -> T:
        """For what pages derive from this analysis."""
        if key not in self._derived:
            self._derived[key] = compute()
        return cast(T, self._derived[key])

    def sex_differs(self, case_id: str, person_id: str) -> bool:
        found, told = self.genetics.of_cases[case_id].sex, self.inputs.pedigrees.missing.get(person_id)
        return bool(found and told and found is not told)

    def is_ruled_out(self, case_id: str, person_id: str) -> bool:
        """By sex, or by being identified as remains with another profile."""
        theirs = (other for other in self.inputs.identified.get(person_id, ()) if other in self.remains)
        return self.sex_differs(case_id, person_id) or any(
            self.genetics.ratio_between(case_id, other) < MISFIT for other in theirs
        )

    @cached_property
    def identified_as(self) -> dict[str, str]:
        """Person ids, by case."""
        return {case_id: person_id for person_id, cases in self.inputs.identified.items() for case_id in cases}


def _genetics(inputs: Inputs) -> Genetics:
    step, assumed = inputs.step, inputs.assumptions
    model = inputs.table, assumed.mutation, assumed.direct
    case_ids = inputs.cases.keys() & step(_typed_cases, inputs.profiles)
    explained = {key for key in inputs.reviewed if key.startswith("staff:")}
    return step(Genetics, step, *model, inputs.profiles, case_ids, inputs.pedigrees, explained)


def _typed_cases(profiles: Mapping[str, Typed]) -> set[str]:
    return {one.case_id for one in profiles.values() if one.case_id}


def _doubts_of_identified(scores: Scores, identified: Mapping[str, list[str]]) -> list[Doubt]:
    return [
        Doubt(DoubtKind.IDENTIFIED, person_id, case_id=case_id)
        for person_id, cases in identified.items()
        for case_id in cases
        if (scores.of(case_id, person_id) or 0) < MISFIT
    ]


@dataclass
class _Kept:
    analysis: Analysis | None = None
    lock: threading.Lock = field(default_factory=threading.Lock)


def analysis_of(actor: Actor) -> Analysis:
    kept = installation().remembered((_Kept, actor.incident.id), _Kept)
    with holding(kept.lock):  # read inside it, or whoever waited would bring older records to be worked out again
        inputs = Inputs.read(actor)
        if kept.analysis is None or not kept.analysis.inputs.same_as(inputs):
            kept.analysis = Analysis(inputs)
        return kept.analysis
