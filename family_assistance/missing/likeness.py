"""The duplicates engine on an incident's records: for the search while typing, the review queue and survivors."""

import threading
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

import sqlalchemy as sa

from coroner import meanwhile
from coroner.access.actor import Actor, server
from coroner.access.restricted.veil import withheld_now
from coroner.database import db
from coroner.fairness import giving_way
from coroner.incidents.service import all_incidents
from coroner.installation import installation
from coroner.intake.models import Import, ImportState
from coroner.ledger.indexes import Grouped
from coroner.ledger.mirror import Values
from coroner.ledger.queries import count
from family_assistance.missing.duplicates.entries import Entry
from family_assistance.missing.duplicates.index import Index
from family_assistance.missing.duplicates.reasons import Explanation
from family_assistance.missing.models import Distinction, PersonState, SurvivorState
from family_assistance.missing.roster import (
    PERSONS,
    REPORTS,
    SURVIVORS,
    ListedPerson,
    ListedReport,
    ListedSurvivor,
    merges_in,
)
from family_assistance.missing.service import ON_THE_LIST

_SHOWN_WHILE_TYPING = 5
_MANY_NEW = 1000
_WHILE_TYPING_ABOVE = -9.0
"""Log odds. Half a name is weak evidence, and showing a stranger costs only a glance."""


@dataclass(frozen=True)
class Lookalike:
    person: ListedPerson
    why: Explanation


@dataclass(frozen=True)
class Pair:
    first: ListedPerson
    second: ListedPerson


@dataclass(frozen=True)
class Lead:
    survivor: ListedSurvivor
    person: ListedPerson


_REPORTS_OF = Grouped(REPORTS, lambda report: report.person_id if report.is_current else None)


@dataclass
class _Indexed:
    index: Index = field(default_factory=Index)
    persons: Values[ListedPerson] = field(default_factory=Values)
    reports: Values[ListedReport] = field(default_factory=Values)
    survivors: Values[ListedSurvivor] = field(default_factory=Values)
    merged: Mapping[str, str] = field(default_factory=dict)
    groups: dict[str, Sequence[Entry]] = field(default_factory=dict)
    """What is known of each person on the list, and of each listed survivor."""
    ranked: Sequence[tuple[str, str]] = ()
    lock: threading.Lock = field(default_factory=threading.Lock)

    def catch_up(self, actor: Actor) -> None:
        """Only the groups that a write concerns are put together again."""
        persons, reports, survivors = PERSONS.of(actor), REPORTS.of(actor), SURVIVORS.of(actor)
        concerned, merged = persons.changed_since(self.persons), self.merged
        if any(one in merged or (one in persons and persons[one].merged_into_id) for one in concerned):
            merged = merges_in(persons)
            concerned += [one for link in merged.items() ^ self.merged.items() for one in link]
        for report_id in reports.changed_since(self.reports):
            concerned += [side[report_id].person_id for side in (self.reports, reports) if report_id in side]
        concerned += [merged[one] for one in concerned if one in merged] + survivors.changed_since(self.survivors)
        if concerned:
            self._regroup(dict.fromkeys(concerned), persons, survivors, merged, _REPORTS_OF.of(actor))
        self.persons, self.reports, self.survivors, self.merged = persons, reports, survivors, merged

    def _regroup(
        self,
        keys: Iterable[str],
        persons: Mapping[str, ListedPerson],
        survivors: Mapping[str, ListedSurvivor],
        merged: Mapping[str, str],
        reports_of: Mapping[str, Mapping[str, ListedReport]],
    ) -> None:
        absorbed, touched = defaultdict(list), []
        for person_id, kept in merged.items():
            absorbed[kept].append(person_id)
        for key in giving_way(keys):
            entries = []
            if key in persons and _counts(persons[key]):
                own = (one for owner in (key, *absorbed.get(key, ())) for one in reports_of.get(owner, {}).values())
                entries = [persons[key].entry, *(one.entry for one in sorted(own, key=lambda one: one.serial))]
            elif key in survivors and survivors[key].state is SurvivorState.LISTED:
                entries = [survivors[key].entry]
            if entries != self.groups.get(key, []):
                touched.append(key)
                self.groups[key] = entries
                if not entries:
                    del self.groups[key]
        if touched:
            self.index.update(self.groups, touched)
            self.ranked = sorted(self.index.pairs, key=self.index.pairs.__getitem__, reverse=True)


@contextmanager
def _indexed(actor: Actor) -> Iterator[_Indexed]:
    known = installation().remembered((_Indexed, actor.incident.id), _Indexed)
    if meanwhile.may_put_off() and len(PERSONS.of(actor)) - len(known.persons) > _MANY_NEW:
        meanwhile.prepare((_Indexed, actor.incident.id), lambda: _warm(actor))
    with meanwhile.holding(known.lock):
        known.catch_up(actor)
        yield known


def _warm(actor: Actor) -> None:
    with _indexed(actor):
        pass


def _counts(person: ListedPerson) -> bool:
    return person.state in ON_THE_LIST


def lookalikes(actor: Actor, typed: Entry) -> list[Lookalike]:
    """Who a report being taken may be about. Those found alive are among them, and look no different."""
    with _indexed(actor) as known:
        found = known.index.look_for({"": [typed]}, _WHILE_TYPING_ABOVE, by_one_name=True)[""]
        found = [one for one in found if one.id in known.persons and one.id not in withheld_now()][:_SHOWN_WHILE_TYPING]
        return [Lookalike(known.persons[one.id], known.index.explain([typed], known.groups[one.id])) for one in found]


def explain(actor: Actor, first_id: str, second_id: str) -> Explanation | None:
    """Each id is a person's or a survivor's. None if either no longer counts."""
    with _indexed(actor) as known:
        first, second = known.groups.get(first_id), known.groups.get(second_id)
        return known.index.explain(first, second) if first and second else None


def possible_duplicates(actor: Actor, of: str | None = None) -> list[Pair]:
    """Likeliest first, the earlier record first in each, and without the pairs that someone has told apart."""
    decided = sa.select(Distinction.first_id, Distinction.second_id).where(Distinction.incident_id == actor.incident.id)
    with _indexed(actor) as known:
        persons, merged, ranked = known.persons, known.merged, known.ranked
    apart = {tuple(sorted(merged.get(one, one) for one in pair)) for pair in db.session.execute(decided)}
    pairs = (
        (persons[pair[0]], persons[pair[1]])
        for pair in ranked
        if (of is None or of in pair) and pair[0] in persons and pair[1] in persons and pair not in apart
    )
    return [Pair(one, other) if one.serial < other.serial else Pair(other, one) for one, other in pairs]


def open_pairs(actor: Actor) -> list[Pair]:
    """For showing. A likeness to an open record would say who a restricted person is."""
    withheld = withheld_now()
    return [
        pair for pair in possible_duplicates(actor) if pair.first.id not in withheld and pair.second.id not in withheld
    ]


def open_leads(actor: Actor) -> list[Lead]:
    """For showing, as `open_pairs` is."""
    return [lead for lead in survivor_leads(actor) if lead.person.id not in withheld_now()]


def duplicates_of(actor: Actor, person_id: str) -> list[ListedPerson]:
    pairs = possible_duplicates(actor, person_id)
    return [pair.second if pair.first.id == person_id else pair.first for pair in pairs]


def survivor_leads(actor: Actor) -> list[Lead]:
    """Listed survivors who may be someone still sought, likeliest first."""
    if not SURVIVORS.of(actor):
        return []
    with _indexed(actor) as known:
        persons, survivors, merged, ranked = known.persons, known.survivors, known.merged, known.ranked
    leads = []
    for one, other in ranked:
        survivor, person = survivors.get(one) or survivors.get(other), persons.get(one) or persons.get(other)
        if survivor and person and person.state is PersonState.MISSING:
            is_ruled_out = any(merged.get(out, out) == person.id for out in survivor.ruled_out)
            leads += [] if is_ruled_out else [Lead(survivor, person)]
    return leads


def report_counts(actor: Actor) -> dict[str, int]:
    """Current reports, by the id of the person that they count under."""
    merged, counts = merges_in(PERSONS.of(actor)), defaultdict[str, int](int)
    for report in REPORTS.of(actor).values():
        counts[merged.get(report.person_id, report.person_id)] += report.is_current
    return counts


def keep_warm() -> None:
    """After a restart or a long import the index takes seconds to build, which no caller should wait through."""
    for incident in all_incidents():
        actor = server(incident.scope)
        if not incident.scope.is_closed and not count(actor, Import, Import.state == ImportState.RUNNING):
            _warm(actor)
