"""Screening every pair, in blocks that fit in memory, for the few that are worth weighing in full."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from morgue.matching.engine import joint
from morgue.matching.engine.model import Model
from morgue.matching.engine.tooth_states import TRUE_STATES, State
from morgue.matching.engine.values import Array

T = TypeVar("T")
U = TypeVar("U")
Progress = Callable[[float], None]

PAIRS_IN_ALL = 300_000
KEPT_FOR_A_PERSON = 3
_CELLS_AT_ONCE = 1_500_000
_FEWEST_KEPT, _MOST_KEPT = 40, 300
_ALWAYS_KEPT = 16
_HOPELESS = -4.0
"""Below this weight a pair is kept only to fill a list of candidates."""
_RULED_OUT = np.float32(-1e4)


def kept_for_each(rows: int, people: int, budget: int) -> int:
    return min(people, int(np.clip(budget // rows, _FEWEST_KEPT, _MOST_KEPT)))


class Search:
    def __init__(self, model: Model, threads: int = 1) -> None:
        self.threads = threads
        self.model, problem = model, model.problem
        self.is_partial = np.array([one.may_have_more for one in problem.remains])
        self.slots = body_slots(model)
        self.excluded = model.matrix(dict.fromkeys(problem.excluded, 1.0))
        self.person_of = np.array(
            [model.column_of.get(problem.confirmed.get(one.id, ""), -1) for one in problem.remains], np.intp
        )
        self.is_confirmed = np.array([one.id in problem.confirmed for one in problem.remains])
        # What is already known to be each person: a whole body, or fragments with these parts.
        known = np.flatnonzero(self.person_of >= 0)
        self.has_any, self.has_body = np.zeros((2, len(problem.missing)), bool)
        self.has_any[self.person_of[known]] = True
        self.has_body[self.person_of[known[~self.is_partial[known]]]] = True
        self.has_slots = np.zeros((len(problem.missing), self.slots.shape[1]), np.float32)
        np.add.at(self.has_slots, self.person_of[known], self.slots[known])

    def _ruled_out(self, rows: Array) -> Array:
        out = self.excluded[rows].toarray() > 0
        if self.is_confirmed.any():
            out |= np.where(self.is_partial[rows, None], self.has_body, self.has_any)
            out |= self.slots[rows].astype(np.float32) @ self.has_slots.T > 0
            settled = self.is_confirmed[rows]
            out[settled] = np.arange(out.shape[1]) != self.person_of[rows[settled], None]
        return np.asarray(out)

    def share_out(self, rows: Array, pairs: joint.Shortlist) -> joint.Beliefs:
        return joint.solve(pairs, self.is_partial[rows], self.slots[rows], self.is_confirmed[rows])

    def shortlist(self, rows: Array, kept: int, progress: Progress = lambda _: None) -> joint.Shortlist:
        """The `kept` best people for each of these rows, weighed in full. Its rows are places in `rows`."""
        count = len(self.model.problem.missing)
        size = max(1, _CELLS_AT_ONCE // count)
        chosen, offered, rest = [], [], []
        starts = range(0, len(rows), size)
        blocks = self._map(lambda start: self._screen(rows[start : start + size], kept), starts)
        for start, (best, for_people, left_off) in zip(starts, blocks, strict=True):
            progress(start / len(rows))
            chosen.append((best[0] + start, *best[1:]))
            offered.append((for_people[0] + start, *for_people[1:]))
            rest.append(left_off)
        # Each person also keeps their own best few, so that candidates can be listed from their side.
        places, weights, shares = (np.array(column) for column in zip(*offered, strict=True))
        top, people = np.argsort(-shares, axis=0)[:KEPT_FOR_A_PERSON], np.arange(count)
        wanted = shares[top, people] > _RULED_OUT / 2
        chosen.append((places[top, people][wanted], np.nonzero(wanted)[1], weights[top, people][wanted]))
        places, people, weights = (np.concatenate(column) for column in zip(*chosen, strict=True))
        _, once = np.unique(places * count + people, return_index=True)
        places, people = places[once], people[once]
        shares_of_work = np.array_split(np.arange(len(once)), self.threads)
        teeth = self._map(lambda some: self.model.teeth.weigh(rows[places[some]], people[some]), shares_of_work)
        weights = weights[once] + np.concatenate(list(teeth))
        return joint.Shortlist(places, people, weights, np.concatenate(rest), count)

    def _map(self, work: Callable[[T], U], over: Iterable[T]) -> Iterator[U]:
        if self.threads == 1:  # a pool would keep a server that is stopping waiting for it
            yield from map(work, over)
        else:
            with ThreadPoolExecutor(self.threads) as pool:
                yield from pool.map(work, over)

    def _screen(self, rows: Array, kept: int) -> tuple[tuple[Array, ...], tuple[Array, ...], Array]:
        """The best pairs by row, the best row for each person, and the sum of the ratios left off each row."""
        others = np.where(self._ruled_out(rows), _RULED_OUT, np.float32(0))
        for _, weights in self.model.parts_but_teeth(rows):
            others += weights
        screened = others + self.model.teeth.screen(rows)
        places = np.repeat(np.arange(len(rows)), kept)
        people = np.argpartition(screened, -kept, axis=1)[:, -kept:].ravel()
        best = screened[places, people].reshape(-1, kept)
        always = np.sort(best, axis=1)[:, -min(kept, _ALWAYS_KEPT), None]
        matters = (best >= np.minimum(always, _HOPELESS)).ravel()
        places, people = places[matters], people[matters]
        shares = screened - np.maximum(screened.max(axis=1, keepdims=True), 0)
        best_rows, everyone = shares.argmax(axis=0), np.arange(shares.shape[1])
        for_people = (best_rows, others[best_rows, everyone], shares[best_rows, everyone])
        screened[places, people] = _RULED_OUT
        rest = np.exp(np.clip(screened, -40, 60, out=screened), out=screened).sum(axis=1, dtype=float)
        possible = others[places, people] > _RULED_OUT / 2
        return (places[possible], people[possible], others[places, people][possible]), for_people, rest


def body_slots(model: Model) -> Array:
    """[remains, part]: the 32 tooth sockets, then each named part that any remains hold."""
    remains, states = model.problem.remains, model.teeth.found.states
    names = sorted({name for one in remains for name in one.body_parts})
    named = np.array([[name in one.body_parts for name in names] for one in remains], bool).reshape(len(remains), -1)
    # A tooth lost after death may turn up on its own, so its empty socket does not hold the place.
    return np.hstack([(states < TRUE_STATES) & (states != State.DENTURE), named])
