"""Every part of the evidence for one incident, together."""

from collections.abc import Iterator, Mapping

import numpy as np
from scipy import sparse

from morgue.matching.engine import body
from morgue.matching.engine.features import TOPICS, Clothing, Features
from morgue.matching.engine.places import Places
from morgue.matching.engine.serials import Serials
from morgue.matching.engine.teeth import Teeth
from morgue.matching.engine.tooth_rates import ASSUMED
from morgue.matching.engine.values import ANYONE_ELSE, Array, Pair, Part, Problem
from morgue.matching.engine.wording import meaning_of

_STRONGEST_OUTSIDE = 70.0
_WEAKEST_OUTSIDE = -14.0
"""Samples and cards get mixed up, so even DNA lowers a pair by no more than a million to one."""


class Model:
    """It needs at least one record on each side."""

    cells: body.Cells
    teeth: Teeth

    def __init__(self, problem: Problem, like: "Model | None" = None) -> None:
        """With `like`, it takes over that model's error rates and its picture of the missing as a whole."""
        self.problem = problem
        self.row_of = {one.id: row for row, one in enumerate(problem.remains)}
        self.column_of = {one.id: column for column, one in enumerate(problem.missing)}
        self.cells = cells = body.Cells(
            [one.profile.description for one in problem.missing], like.cells.prior if like else None
        )
        self.teeth = Teeth(problem, cells.ages, like.teeth.rates if like else ASSUMED)
        self.sex_and_age = body.SexAndAge(problem, cells)
        self.traits: dict[Part, body.Measure | body.Color] = {
            Part.STATURE: body.Measure(problem, cells, body.STATURE),
            Part.WEIGHT: body.Measure(problem, cells, body.WEIGHT),
            Part.HAIR: body.Color(problem, cells, body.HAIR),
            Part.EYES: body.Color(problem, cells, body.EYES),
        }
        found, told = (
            [list(map(meaning_of, one.profile.features)) for one in side] for side in (problem.remains, problem.missing)
        )
        self.features = {
            part: (Clothing if part is Part.CLOTHING else Features)(problem, topic, found, told)
            for part, topic in TOPICS.items()
        }
        self._serials, self._places = Serials(problem), Places(problem)
        self._outside = {part: self._read_outside(weights) for part, weights in problem.outside.items() if weights}
        for mine, theirs in zip(self._learners, like._learners if like else (), strict=False):
            for name in mine.learned:
                setattr(mine, name, getattr(theirs, name))
        self._settle()

    @property
    def _learners(self) -> tuple[body.SexAndAge | body.Measure | body.Color | Features, ...]:
        return self.sex_and_age, *self.traits.values(), *self.features.values()

    def matrix(self, values: Mapping[Pair, float]) -> sparse.csr_array:
        cells = [
            (self.row_of[remains], self.column_of[person], value)
            for (remains, person), value in values.items()
            if remains in self.row_of and person in self.column_of
        ]
        rows, columns, data = np.array(cells, float).reshape(-1, 3).T
        shape = len(self.row_of), len(self.column_of)
        return sparse.csr_array((data.astype(np.float32), (rows.astype(int), columns.astype(int))), shape)

    def _read_outside(self, weights: Mapping[Pair, float]) -> tuple[Array, sparse.csr_array]:
        """What holds for anyone else in each row, and what the listed pairs add to that."""
        bounded = {pair: min(max(weight, _WEAKEST_OUTSIDE), _STRONGEST_OUTSIDE) for pair, weight in weights.items()}
        others = np.array([[bounded.get((one, ANYONE_ELSE), 0)] for one in self.row_of], np.float32)
        return others, self.matrix({p: weight - bounded.get((p[0], ANYONE_ELSE), 0) for p, weight in bounded.items()})

    def _settle(self) -> None:
        others = np.tile(self.teeth.by_age(), 2)
        for trait in self.traits.values():
            others *= trait.by_cell(np.arange(len(others)))
        self.sex_and_age.settle(others)

    def parts_but_teeth(self, rows: Array) -> Iterator[tuple[Part, Array]]:
        """Each is [these remains, every missing person]."""
        yield from zip((Part.SEX, Part.AGE), self.sex_and_age.weigh(rows), strict=True)
        for part, weigher in (*self.traits.items(), *self.features.items()):
            yield part, weigher.weigh(rows)
        yield Part.SERIALS, self._serials.weigh(rows)
        if self._places.has_any:
            yield Part.PLACE, self._places.weigh(rows)
        for part, (others, listed) in self._outside.items():
            yield part, others[rows] + listed[rows].toarray()

    def parts(self, rows: Array, people: Array) -> dict[Part, Array]:
        """For a few pairs, whether or not they were shortlisted."""
        distinct, numbers = np.unique(rows, return_inverse=True)
        weights = {part: block[numbers, people] for part, block in self.parts_but_teeth(distinct)}
        weights[Part.TEETH] = self.teeth.weigh(rows, people)
        return {part: weights.get(part, np.zeros(len(rows))) for part in Part}

    def learn(self, rows: Array, people: Array) -> None:
        """Move each error rate toward what these pairs show."""
        self.teeth.learn(rows, people)
        for learner in self._learners:
            learner.learn(rows, people)
        self._settle()
