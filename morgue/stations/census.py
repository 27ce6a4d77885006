"""Bags, remains and people are three counts. This gives each, and the figures that command sees."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from coroner import clock
from coroner.access.actor import Actor
from coroner.providers import Alert, Figure, FigureGroup, Timeline
from morgue.stations.anatomy import BodyPart
from morgue.stations.codes import CaseState, RemainsKind
from morgue.stations.lists import (
    CASES,
    STALLED_AFTER,
    CaseList,
    listed,
)
from morgue.stations.providers import identified_as


@dataclass(frozen=True)
class Census:
    bags: int
    by_kind: Counter[RemainsKind]
    """Cases as they stand now: a bag that was split counts as what came out of it."""
    by_part: Counter[BodyPart]
    examined: int
    identified_persons: int

    @property
    def remains(self) -> int:
        return self.by_kind.total() - self.by_kind[RemainsKind.NON_HUMAN]

    @property
    def minimum_individuals(self) -> int:
        return max(*self.by_part.values(), self.identified_persons, min(self.remains, 1))


def take_census(actor: Actor) -> Census:
    cases = [case for case in CASES.of(actor).values() if case.state is not CaseState.SPLIT]
    by_kind = Counter(case.kind for case in cases)
    by_part = Counter(dict.fromkeys(BodyPart, by_kind[RemainsKind.BODY]))
    by_part.update(part for case in cases if case.kind is not RemainsKind.BODY for part in case.parts)
    persons = len(set(identified_as(actor).values()))
    bags, examined = (len(listed(actor, one)) for one in (CaseList.BAGS, CaseList.EXAMINED))
    return Census(bags, by_kind, by_part, examined, persons)


def figures(actor: Actor) -> Iterator[Figure]:
    census, group = take_census(actor), FigureGroup.MORGUE
    yield Figure(
        "remains_received",
        group,
        "Bags received",
        census.bags,
        "Bags and bodies taken in at the morgue, before any was split.",
        "cases.index",
        (("show", "bags"),),
        headline=True,
        order=10,
    )
    yield Figure(
        "remains_total",
        group,
        "Sets of remains",
        census.remains,
        "Human remains at the morgue or released from it. A split bag counts as what came out of it.",
        "cases.index",
        (("show", "remains"),),
        order=20,
    )
    yield Figure(
        "remains_examined",
        group,
        "Remains examined",
        census.examined,
        "Sets of remains with every station signed or waived. A commingled bag counts only once it is split.",
        "cases.index",
        (("show", "examined"),),
        out_of=census.remains,
        headline=True,
        order=30,
    )
    yield Figure(
        "minimum_individuals",
        group,
        "Minimum number of individuals",
        census.minimum_individuals,
        "How often the commonest body part has been found, or the persons identified if they are more.",
        "census.index",
        order=40,
    )


def timelines(actor: Actor) -> Iterator[Timeline]:
    received = sorted(case.received_at for case in listed(actor, CaseList.BAGS))
    examined = sorted(case.examined_at for case in listed(actor, CaseList.EXAMINED) if case.examined_at)
    yield Timeline("remains_received", "Bags received", received)
    yield Timeline("remains_examined", "Remains examined", examined)


def alerts(actor: Actor) -> Iterator[Alert]:
    if stalled := len(listed(actor, CaseList.STALLED)):
        cases = "1 case has" if stalled == 1 else f"{stalled:,} cases have"
        waited = clock.write_duration(STALLED_AFTER)
        yield Alert(f"{cases} stood out of cold storage for over {waited}", "cases.index", (("show", "stalled"),))
