"""Every set of remains against every missing person's references. No records are read here."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from coroner.forensics.dna import Genotypes
from morgue.dna.engine.direct import DirectModel, direct_log_table
from morgue.dna.engine.kinship import Calls, marker_tables, without_impossible
from morgue.dna.engine.loci import Floats, Locus
from morgue.dna.engine.pedigree import Family, Member
from morgue.dna.steps import differing
from morgue.dna.trees import SELF, Tree

T = TypeVar("T")
LN_10 = math.log(10)
CONFLICT = 3
"""A thousand to one, for or against."""
EXCLUDED = -99.0
"""Stands for a ratio of zero, which a stored number cannot hold as a logarithm."""
_AT_ONCE = 500


@dataclass(frozen=True)
class References:
    """What one missing person is compared by."""

    tree: Tree
    relatives: Mapping[str, Genotypes]
    """By relative id."""
    own: Genotypes | None = None

    @cached_property
    def family(self) -> Family:
        return self.tree.family("this pedigree", self.relatives)


def member_of(family: Family, key: str = SELF) -> Member:
    return next(member for member in family.members if member.id == key)


@dataclass(frozen=True, eq=False)
class Scores:
    rows: dict[str, int]
    columns: dict[str, int]
    log10: NDArray[np.float32]
    """[case, person]. NaN where nothing could be compared, or where the two kinds of result conflict."""
    conflicts: dict[str, str]
    """By person, a case on which the personal item and the relatives conflict."""

    def of(self, case_id: str, person_id: str) -> float | None:
        if case_id not in self.rows or person_id not in self.columns:
            return None
        value = float(self.log10[self.rows[case_id], self.columns[person_id]])
        return None if math.isnan(value) else value

    def of_case(self, case_id: str, least: float) -> dict[str, float]:
        return _best(self.log10[self.rows[case_id]], self._people, least) if case_id in self.rows else {}

    def of_person(self, person_id: str, least: float) -> dict[str, float]:
        return _best(self.log10[:, self.columns[person_id]], self.cases, least) if person_id in self.columns else {}

    @cached_property
    def best_of(self) -> dict[str, float]:
        """Each person's highest."""
        return dict(zip(self.columns, np.fmax.reduce(self.log10, axis=0, initial=EXCLUDED).tolist(), strict=True))

    def cases_under(self, log10_ratio: float) -> list[str]:
        """Those that reach it with nobody."""
        best = np.fmax.reduce(self.log10, axis=1, initial=EXCLUDED)
        return [self.cases[row] for row in np.flatnonzero(best < log10_ratio)]

    @cached_property
    def cases(self) -> list[str]:
        return list(self.rows)

    @cached_property
    def _people(self) -> list[str]:
        return list(self.columns)


def _best(values: NDArray[np.float32], names: Sequence[str], least: float) -> dict[str, float]:
    places = np.flatnonzero(values >= least)
    return {names[place]: float(values[place]) for place in places[np.argsort(-values[places], kind="stable")]}


class Scorer:
    """For one set of remains' profiles. A family that is as it was keeps its column."""

    def __init__(self, loci: Sequence[Locus], model: DirectModel, remains: Mapping[str, Genotypes]) -> None:
        self._model, self._calls = model, calls_of(loci, list(remains.values()))
        self._people: Mapping[str, References] = {}
        self._last = Scores({key: row for row, key in enumerate(remains)}, {}, np.empty((len(remains), 0), "f4"), {})

    def score(self, people: Mapping[str, References]) -> Scores:
        last, changed = self._last, differing(self._people, people)
        if not changed and people.keys() == self._people.keys():
            return last
        cases, columns = last.cases, {key: column for column, key in enumerate(people)}
        log10 = np.empty((len(cases), len(columns)), dtype=np.float32)
        conflicts = {key: case for key, case in last.conflicts.items() if key in people and key not in changed}
        for some in batches([key for key in people if key not in changed]):
            log10[:, [columns[key] for key in some]] = last.log10[:, [last.columns[key] for key in some]]
        for some in batches(list(changed)):
            kinship = kinship_scores(self._calls, len(cases), [people[key].family for key in some])
            direct = _direct_scores(self._calls, len(cases), [people[key].own or {} for key in some], self._model)
            log10[:, [columns[key] for key in some]] = both = combined(kinship, direct)
            for row, column in np.argwhere(np.isnan(both) & ~np.isnan(kinship)).tolist():
                conflicts[some[column]] = cases[row]
        self._people, self._last = people, Scores(last.rows, columns, log10, conflicts)
        return self._last


def batches(items: Sequence[T]) -> Iterator[Sequence[T]]:
    """So many families at a time bound the memory that their tables take."""
    return (items[start : start + _AT_ONCE] for start in range(0, len(items), _AT_ONCE))


def calls_of(loci: Sequence[Locus], profiles: Sequence[Genotypes]) -> list[Calls]:
    return [calls for locus in loci if len((calls := Calls.of(locus, profiles)).genotypes)]


def kinship_scores(calls: Sequence[Calls], cases: int, families: Sequence[Family]) -> Floats:
    """[case, family] base-10 logarithms, or NaN for a family with no profile."""
    found = np.full((cases, len(families)), np.nan)
    typed = [column for column, family in enumerate(families) if family.genotypes]
    totals = np.zeros((cases, len(typed)))
    for marker, table in _tables(calls, [families[column] for column in typed]):
        totals += np.ascontiguousarray(table.T)[marker.which]
    found[:, typed] = (totals / LN_10).clip(EXCLUDED)
    return found


def _tables(calls: Sequence[Calls], families: Sequence[Family]) -> Iterator[tuple[Calls, Floats]]:
    for marker, table in marker_tables(calls, [(family, member_of(family)) for family in families]):
        yield marker, without_impossible(table)


def _direct_scores(calls: Sequence[Calls], cases: int, profiles: Sequence[Genotypes], model: DirectModel) -> Floats:
    found = np.full((cases, len(profiles)), np.nan)
    typed = [column for column, profile in enumerate(profiles) if profile]
    totals = np.zeros((cases, len(typed)))
    for marker in calls:
        own = Calls.of(marker.locus, [profiles[column] for column in typed])
        totals += direct_log_table(marker, own, model)[:, own.which][marker.which]
    found[:, typed] = (totals / LN_10).clip(EXCLUDED)
    return found


def combined(kinship: Floats, direct: Floats) -> Floats:
    """The two are not independent, so they are never multiplied: the stronger one counts.

    A personal item that excludes always counts, since a brother's remains would fit the relatives too. One that
    matches remains which the relatives exclude may be a fellow traveller's, and then neither counts.
    """
    stronger = np.where(np.isnan(direct) | (np.abs(kinship) > np.abs(direct)), kinship, direct)
    conflict = (direct > CONFLICT) & (kinship < -CONFLICT)
    return np.where(conflict, np.nan, np.where(direct < -CONFLICT, np.fmin(direct, kinship), stronger))
