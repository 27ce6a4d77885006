"""Names read off the remains (papers, hits in print databases) against the missing list."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

from rapidfuzz.distance import OSA

from coroner.forensics.dates import PartialDate
from coroner.intake.values import fold
from morgue.matching.engine.values import ANYONE_ELSE, Pair


class Likeness(IntEnum):
    NONE = 0
    RELATIVE = 1
    """The family name alone."""
    NAMESAKE = 2
    """The whole name with another birth date: a slip, or a parent or child."""
    NAME = 3
    NAME_AND_BIRTH = 4


# Assumed. People carry each other's papers; a database hit is wrong only if its record or the copying is.
PAPERS = dict(zip(Likeness, (0.2, 3, 10, 200, 500), strict=True))
PRINT_HITS = dict(zip(Likeness, (0.01, 0.1, 10, 1e4, 1e6), strict=True))


@dataclass(frozen=True)
class Named:
    given_name: str
    family_name: str
    born: PartialDate | None = None
    other_names: str = ""

    @property
    def name(self) -> str:
        return f"{self.given_name} {self.family_name}".strip()

    @cached_property
    def words(self) -> list[str]:
        return fold(f"{self.name} {self.other_names}").split()

    def __str__(self) -> str:
        return f"{self.name}, born {self.born}" if self.born else self.name


def _among(name: str, words: list[str]) -> bool:
    def same(one: str, other: str) -> bool:
        return one == other or (min(len(one), len(other)) > 4 and OSA.distance(one, other) == 1)

    parts = fold(name).split()
    return any(same(one, other) for one in (*parts, "".join(parts)) if len(one) > 1 for other in words)


def likeness(read: Named, known: Named) -> Likeness:
    words = [*known.words, fold(known.family_name).replace(" ", "")]
    given, family = _among(read.given_name, words), _among(read.family_name, words)
    if not (read.given_name and read.family_name):  # a whole name in one box, or a single name
        given = family = sum(_among(word, words) for word in read.words) >= min(2, len(known.words))
    if read.born and known.born:
        if read.born.earliest > known.born.latest or known.born.earliest > read.born.latest:
            return Likeness.NAMESAKE if given and family else Likeness.RELATIVE if family else Likeness.NONE
        initial = fold(read.given_name)[:1] == fold(known.given_name)[:1] and len(fold(read.given_name)) == 1
        if read.born.day and known.born.day and given and family:
            return Likeness.NAME_AND_BIRTH
        if read.born.day and known.born.day and family and initial:
            return Likeness.NAME
    return Likeness.NAME if given and family else Likeness.RELATIVE if family else Likeness.NONE


class NameIndex:
    def __init__(self, people: Mapping[str, Named]) -> None:
        self.people = people
        self._by_word: dict[str, list[str]] = defaultdict(list)
        for person_id, named in people.items():
            for word in named.words:
                self._by_word[word].append(person_id)

    def weights(self, leads: Iterable[tuple[str, Named]], ratios: Mapping[Likeness, float]) -> dict[Pair, float]:
        """`leads` pairs the id of remains with a name read off them. Several papers of one person count once."""
        weights: dict[Pair, float] = {}
        for remains_id, read in leads:
            if read.words:
                weights[remains_id, ANYONE_ELSE] = math.log(ratios[Likeness.NONE])
            for person_id in {one for word in read.words for one in self._by_word.get(word, ())}:
                if alike := likeness(read, self.people[person_id]):
                    weights[remains_id, person_id] = max(
                        weights.get((remains_id, person_id), -math.inf), math.log(ratios[alike])
                    )
        return weights
