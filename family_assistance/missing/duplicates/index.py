"""The engine for a list that keeps changing. People make its groups; it only suggests."""

from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from coroner.fairness import giving_way
from family_assistance.missing.duplicates import blocking, grouping, reasons
from family_assistance.missing.duplicates.blocking import Ints
from family_assistance.missing.duplicates.census import Census
from family_assistance.missing.duplicates.comparing import Sheet
from family_assistance.missing.duplicates.entries import Entry, Tidied, tidied
from family_assistance.missing.duplicates.model import Model

Groups = Mapping[str, Sequence[Entry]]
SUGGESTED_ABOVE = -3.0
"""Log odds: about one chance in twenty."""
_EXPLANATIONS_KEPT = 200
_REFIT_AFTER = 0.2
"""The share of the list that may change before the model is fitted again."""
_MOST_AT_ONCE = 3000
_LOOKED_AT = 1500
"""About how many groups one key may bring up, shared among all who are looked for at once."""


class Suggestion(NamedTuple):
    id: str
    log_odds: float


class Index:
    """Not safe for several threads at once."""

    def __init__(self) -> None:
        self.pairs: dict[tuple[str, str], float] = {}
        """The log odds of each pair of groups that is worth a person's look."""
        self._groups: Groups = {}
        self._refit({})

    def update(self, groups: Groups, touched: Collection[str] | None = None) -> None:
        """`touched`, where the caller knows them, are the only keys that were added, changed or removed."""
        if touched is None:
            changed = {key: entries for key, entries in groups.items() if self._groups.get(key) != entries}
            gone = (self._groups.keys() - groups.keys()) | (self._groups.keys() & changed.keys())
        else:
            changed, gone = {key: groups[key] for key in touched if key in groups}, self._slots.keys() & touched
        self._changes += len(changed)
        if self._changes > _REFIT_AFTER * len(groups) or len(changed) > _MOST_AT_ONCE:
            self._refit(groups)
        elif changed or gone:
            for key in gone:
                self._filed[self._slots.pop(key)] = ("", ())
            self._file({key: _tidy(entries) for key, entries in changed.items()})
            if gone:
                self.pairs = {pair: odds for pair, odds in self.pairs.items() if gone.isdisjoint(pair)}
            for key, found in self.look_for(changed).items():
                self.pairs |= {(min(key, one.id), max(key, one.id)): one.log_odds for one in found if one.id != key}
        self._groups = groups

    def look_for(
        self, wanted: Groups, above: float = SUGGESTED_ABOVE, *, by_one_name: bool = False
    ) -> dict[str, list[Suggestion]]:
        """The groups that each of `wanted` may be, likeliest first."""
        found: dict[str, list[Suggestion]] = {key: [] for key in wanted}
        sought = [_tidy(entries) for entries in wanted.values()]
        keys, askers = blocking.filed([_keys(entries, by_one_name) for entries in sought])
        starts, ends = np.searchsorted(self._keys, keys), np.searchsorted(self._keys, keys, "right")
        counts = np.minimum(ends - starts, max(30, _LOOKED_AT // max(1, len(sought))))
        slots = self._owners[np.repeat(ends - counts, counts) + blocking.counting_up(counts)]
        askers = np.repeat(askers, counts)
        is_live = np.array([bool(self._filed[slot][1]) for slot in slots.tolist()], bool)
        if not is_live.any():
            return found
        slots, places = np.unique(slots[is_live], return_inverse=True)
        met = [self._filed[slot] for slot in slots.tolist()]
        first, second = blocking.distinct_pairs(askers[is_live], places + len(sought), len(sought) + len(met))
        entries, group_of = _flattened([*sought, *(entries for _, entries in met)])
        evidence = grouping.evidence_between(Sheet(entries, self._census), self._model, group_of, first, second)
        log_odds, names = self._model.log_odds(evidence), list(wanted)
        for at in np.argsort(-log_odds, kind="stable")[: (log_odds > above).sum()]:
            found[names[first[at]]].append(Suggestion(met[second[at] - len(sought)][0], float(log_odds[at])))
        return found

    def explain(self, first: Sequence[Entry], second: Sequence[Entry]) -> reasons.Explanation:
        return self._explained(tuple(first), tuple(second))

    def _explain(self, first: Sequence[Entry], second: Sequence[Entry]) -> reasons.Explanation:
        entries, group_of = _flattened([_tidy(first), _tidy(second)])
        sheet = Sheet(entries, self._census)
        left, right, _ = grouping.pairs_across(sheet, group_of, np.array([0]), np.array([1]))
        return reasons.explain(self._model, sheet.compare(left, right))

    def _refit(self, groups: Groups) -> None:
        self._filed: list[tuple[str, tuple[Tidied, ...]]] = []
        self._slots: dict[str, int] = {}
        self._keys = self._owners = np.zeros(0, np.int64)
        self._changes, self.pairs = 0, {}
        self._explained = lru_cache(_EXPLANATIONS_KEPT)(self._explain)
        tidy = {key: _tidy(entries) for key, entries in giving_way(groups.items())}
        entries, group_of = _flattened(list(tidy.values()))
        if not entries:
            self._census, self._model = Census([]), Model(0)
            return
        self._file(tidy)
        found, names = grouping.survey(entries), list(groups)
        self._census, self._model = found.sheet.census, found.model
        first, second = blocking.distinct_pairs(group_of[found.left], group_of[found.right], len(names))
        log_odds = found.model.log_odds(grouping.evidence_between(found.sheet, found.model, group_of, first, second))
        for at in np.flatnonzero(log_odds > SUGGESTED_ABOVE):
            one, other = sorted((names[first[at]], names[second[at]]))
            self.pairs[one, other] = float(log_odds[at])

    def _file(self, groups: Mapping[str, tuple[Tidied, ...]]) -> None:
        keys, owners = blocking.filed(
            [_keys(entries, True) for entries in giving_way(groups.values())], len(self._filed)
        )
        self._slots |= {key: slot for slot, key in enumerate(groups, len(self._filed))}
        self._filed += groups.items()
        order = np.argsort(keys, kind="stable")
        at = np.searchsorted(self._keys, keys[order], "right")
        self._keys, self._owners = np.insert(self._keys, at, keys[order]), np.insert(self._owners, at, owners[order])


def named_like(name: tuple[str, str], among: Mapping[str, tuple[str, str]]) -> set[str]:
    """The keys of the few names that this one could be, in any spelling. Each is a given and a family name."""
    index = Index()
    index.update({key: [Entry(*other)] for key, other in among.items()})
    return {one.id for one in index.look_for({"": [Entry(*name)]}, above=-1)[""]}


def _tidy(entries: Sequence[Entry]) -> tuple[Tidied, ...]:
    return tuple(map(tidied, dict.fromkeys(entries)))


def _keys(entries: tuple[Tidied, ...], by_one_name: bool) -> set[int]:
    return set[int]().union(*map(blocking.keys_of, entries), *map(blocking.lone_name_keys, entries * by_one_name))


def _flattened(groups: Sequence[Sequence[Tidied]]) -> tuple[list[Tidied], Ints]:
    return [one for group in groups for one in group], np.repeat(np.arange(len(groups)), list(map(len, groups)))
