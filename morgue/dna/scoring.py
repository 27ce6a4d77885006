"""Every set of remains against every missing person's references. No records are read here."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from coroner.forensics.dna import Genotypes
from morgue.dna.engine.direct import DirectModel, direct_log_table
from morgue.dna.engine.kinship import Calls, marker_tables, without_impossible
from morgue.dna.engine.loci import Floats, Locus
from morgue.dna.engine.pedigree import Family, Member
from morgue.dna.trees import SELF, Tree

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

    @cached_property
    def cases(self) -> list[str]:
        return list(self.rows)

    @cached_property
    def _people(self) -> list[str]:
        return list(self.columns)


def _best(values: NDArray[np.float32], names: Sequence[str], least: float) -> dict[str, float]:
    places = np.flatnonzero(values >= least)
    return {names[place]: float(values[place]) for place in places[np.argsort(-values[places], kind="stable")]}


def score(
    loci: Sequence[Locus], model: DirectModel, remains: Mapping[str, Genotypes], people: Mapping[str, References]
) -> Scores:
    cases, ids = list(remains), list(people)
    calls = calls_of(loci, list(remains.values()))
    log10, conflicts = np.empty((len(cases), len(ids)), dtype=np.float32), {}
    for start in range(0, len(ids), _AT_ONCE):
        some = [people[person_id] for person_id in ids[start : start + _AT_ONCE]]
        kinship = kinship_scores(calls, len(cases), [one.family for one in some])
        direct = _direct_scores(calls, len(cases), [one.own or {} for one in some], model)
        log10[:, start : start + len(some)] = both = combined(kinship, direct)
        for row, column in np.argwhere(np.isnan(both) & ~np.isnan(kinship)).tolist():
            conflicts[ids[start + column]] = cases[row]
    return Scores({key: row for row, key in enumerate(cases)}, {key: n for n, key in enumerate(ids)}, log10, conflicts)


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
