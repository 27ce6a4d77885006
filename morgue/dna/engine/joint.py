"""Posteriors over whole assignments of victims to missing persons."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from morgue.dna.engine.kinship import Calls, Ratios, marker_table, victim_calls, without_impossible
from morgue.dna.engine.loci import UNTYPED, Floats, Ints, Locus, distinct_rows
from morgue.dna.engine.packing import MOST_MOVES, Group, exact_shares, log_sums
from morgue.dna.engine.pedigree import Family, Victim, encode_families, is_typed
from morgue.dna.engine.propagation import approximate_shares

NOBODY = -1
NEGLIGIBLE = 1e-9
"""All the options that are left out of an exact sum hold less than this share of the weight between them."""
MOST_PARTIAL_ASSIGNMENTS = 40_000
MOST_EXTENSIONS = 1_000_000


@dataclass(frozen=True)
class Joint:
    posteriors: Floats
    """[victim, missing person]"""
    exact: np.typing.NDArray[np.bool_]
    """For each missing person, whether their column is exact."""


@dataclass(frozen=True)
class _Options:
    """The ways to fill one family."""

    columns: list[int]
    assigned: Ints
    """[option, missing member]: a victim or NOBODY. The first option is the empty one."""
    log_weights: Floats
    complete: bool = True


def joint(
    loci: Sequence[Locus], victims: Sequence[Victim], ratios: Ratios, log_prior: float = 0, most_moves: int = MOST_MOVES
) -> Joint:
    """`ratios` are the pairwise ones of the same victims. `log_prior` is the log odds of each pairing."""
    columns: dict[Family, list[int]] = {}
    for column, (family, _) in enumerate(ratios.missing):
        columns.setdefault(family, []).append(column)
    calls = victim_calls(loci, victims)
    options = [_fill(family, own, calls, ratios, log_prior) for family, own in columns.items()]
    grouped = [_by_victims_used(own, NEGLIGIBLE / len(options)) for own in options]
    groups = [group for group, _ in grouped]

    posteriors = np.zeros((len(victims) + 1, len(ratios.missing)))  # NOBODY lands in the spare last row
    exact = np.ones(len(ratios.missing), dtype=bool)
    for cluster in _clusters(groups):
        rivals = [groups[number] for number in cluster]
        shares = exact_shares(rivals, most_moves) or _exact_by_victim(rivals, len(victims), most_moves)
        is_exact = shares is not None and all(options[number].complete for number in cluster)
        for number, share in zip(cluster, shares or approximate_shares(rivals), strict=True):
            own, (group, which) = options[number], grouped[number]
            kept = which != NOBODY
            chance = share[which[kept]] * np.exp(own.log_weights[kept] - group.log_weights[which[kept]])
            np.add.at(posteriors, (own.assigned[kept], own.columns), chance[:, None])
            exact[own.columns] = is_exact
    posteriors = posteriors[:-1]
    return Joint((posteriors / posteriors.sum(axis=1, keepdims=True).clip(1)).clip(max=1), exact)


def _fill(family: Family, columns: list[int], calls: Sequence[Calls], ratios: Ratios, log_prior: float) -> _Options:
    """Place one missing member after another. The victims placed so far count as typed relatives for the next."""
    assigned, weights, complete = np.zeros((1, 0), dtype=np.int64), np.zeros(1), True
    columns = sorted(columns, key=lambda column: -ratios.log_ratios[:, column].max(initial=-np.inf))
    positions = [family.position(ratios.missing[column][1].id) for column in columns]
    usable = [marker for marker in calls if marker.locus.name not in ratios.impossible.get(family.id, ())]
    for turn, column in enumerate(columns):
        candidates = np.flatnonzero(ratios.log_ratios[:, column] > -np.inf)
        room = min(MOST_PARTIAL_ASSIGNMENTS, max(100, MOST_EXTENSIONS // max(1, len(candidates))))
        if len(weights) > room:
            best = np.union1d([0], np.argsort(-weights)[:room])
            assigned, weights, complete = assigned[best], weights[best], False
        gains = np.tile(ratios.log_ratios[candidates, column], (len(weights), 1))
        gains[1:] = 0
        for earlier in range(turn):
            gains[assigned[:, earlier, None] == candidates] = -np.inf
        for marker in usable:
            if len(possible := 1 + np.flatnonzero((gains[1:] > -np.inf).any(axis=1))):
                gains[possible] += _given(family, marker, positions, assigned[possible], candidates)
        row, candidate = np.nonzero(gains > -np.inf)
        unfilled = np.column_stack([assigned, np.full(len(assigned), NOBODY)])
        assigned = np.vstack([unfilled, np.column_stack([assigned[row], candidates[candidate]])])
        weights = np.concatenate([weights, weights[row] + gains[row, candidate] + log_prior])
    return _Options(columns, assigned, weights, complete)


def _given(family: Family, marker: Calls, positions: Sequence[int], assigned: Ints, candidates: Ints) -> Floats:
    """[partial assignment, candidate] log ratios at one marker, for the next member to be placed."""
    genotypes = np.vstack([marker.encoded, [UNTYPED, UNTYPED]])
    known = np.repeat(encode_families(marker.locus, [family]), len(assigned), axis=0)
    for position, placed in zip(positions, assigned.T, strict=False):
        typed = is_typed(genotypes[placed])
        known[typed, position] = genotypes[placed[typed]]
    wanted = marker.of_some(candidates)
    if not len(wanted.genotypes):
        return np.zeros((len(assigned), len(candidates)))
    table = marker_table(family.shape, wanted, known, positions[assigned.shape[1]])
    return without_impossible(table)[:, wanted.which]


def _by_victims_used(options: _Options, negligible: float) -> tuple[Group, Ints]:
    """Other families care only which victims are taken. Also returns each option's set, or NOBODY if it is dropped.

    A set can always give way to one of its subsets, so its share is at most its weight over that subset's.
    """
    if len(options.columns) == 1:
        sets, which, weights = options.assigned, np.arange(len(options.assigned)), options.log_weights
        bounds = weights
    else:
        sets, which = distinct_rows(np.sort(options.assigned, axis=1))
        weights = log_sums(which, options.log_weights, len(sets))
        best_subset = np.zeros(len(sets))
        for left_out in range(sets.shape[1]):
            smaller = np.column_stack([np.full(len(sets), NOBODY), np.delete(sets, left_out, axis=1)])
            both, place = distinct_rows(np.vstack([sets, smaller]))
            known = np.zeros(len(both))
            known[place[: len(sets)]] = weights
            best_subset = np.maximum(best_subset, np.where(sets[:, left_out] == NOBODY, 0, known[place[len(sets) :]]))
        bounds = weights - best_subset
    faintest = np.argsort(bounds)
    kept = np.sort(faintest[np.logaddexp.accumulate(bounds[faintest]) > np.log(negligible)])
    renumbered = np.full(len(sets), NOBODY)
    renumbered[kept] = np.arange(len(kept))
    uses = [tuple(victim for victim in used if victim != NOBODY) for used in sets[kept].tolist()]
    return Group(uses, weights[kept]), renumbered[which]


def _clusters(groups: Sequence[Group]) -> Iterator[list[int]]:
    """Families that compete for victims, directly or through others."""
    wants = [{victim for option in group.uses for victim in option} for group in groups]
    wanted_by: dict[int, list[int]] = {}
    for number, victims in enumerate(wants):
        for victim in victims:
            wanted_by.setdefault(victim, []).append(number)
    waiting = set(range(len(groups)))
    while waiting:
        cluster = [waiting.pop()]
        for number in cluster:
            for victim in wants[number]:
                rivals = waiting.intersection(wanted_by.pop(victim, ()))
                waiting -= rivals
                cluster.extend(rivals)
        yield sorted(cluster)


def _exact_by_victim(groups: Sequence[Group], victims: int, most_moves: int) -> list[Floats] | None:
    """With many victims and few families, it is quicker to let each victim pick among the families that take one."""
    single = [number for number, group in enumerate(groups) if all(len(option) < 2 for option in group.uses)]
    if not 0 < len(single) <= 40:
        return None
    picks: dict[int, list[tuple[int, int]]] = {}
    for number in single:
        for place, option in enumerate(groups[number].uses):
            if option:
                picks.setdefault(option[0], []).append((number, place))
    choosers = [
        Group(
            [(), *((victim, victims + number) for number, _ in own)],
            np.array([0, *(groups[number].log_weights[place] for number, place in own)]),
        )
        for victim, own in picks.items()
    ]
    larger = [number for number in range(len(groups)) if number not in single]
    solved = exact_shares([*choosers, *(groups[number] for number in larger)], most_moves)
    if solved is None:
        return None
    shares = [
        np.zeros(len(group.uses)) for group in groups
    ]  # an empty option places nobody, so its share is not needed
    for own, share in zip(picks.values(), solved, strict=False):
        for (number, place), value in zip(own, share[1:], strict=True):
            shares[number][place] = value
    for number, share in zip(larger, solved[len(choosers) :], strict=True):
        shares[number] = share
    return shares
