"""Names read off the remains (papers, hits in print databases) against the missing list."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import IntEnum
from functools import cache, cached_property, lru_cache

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

    @cached_property
    def spellings(self) -> frozenset[str]:
        return frozenset([*self.words, fold(self.family_name).replace(" ", "")])

    def __str__(self) -> str:
        return f"{self.name}, born {self.born}" if self.born else self.name


@lru_cache(maxsize=2**12)
def _forms(name: str) -> frozenset[str]:
    parts = fold(name).split()
    return frozenset(one for one in (*parts, "".join(parts)) if len(one) > 1)


def _among(name: str, words: frozenset[str]) -> bool:
    if not words.isdisjoint(forms := _forms(name)):
        return True
    return any(len(other) > 4 and OSA.distance(one, other) == 1 for one in forms if len(one) > 4 for other in words)


def likeness(read: Named, known: Named) -> Likeness:
    words = known.spellings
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
        alike_to = cache(self._alike_to)
        for remains_id, read in leads:
            if read.words:
                weights[remains_id, ANYONE_ELSE] = math.log(ratios[Likeness.NONE])
            for person_id, alike in alike_to(read):
                pair = remains_id, person_id
                weights[pair] = max(weights.get(pair, -math.inf), math.log(ratios[alike]))
        return weights

    def _alike_to(self, read: Named) -> list[tuple[str, Likeness]]:
        sharing_a_word = {one for word in read.words for one in self._by_word.get(word, ())}
        return [(one, alike) for one in sharing_a_word if (alike := likeness(read, self.people[one]))]
