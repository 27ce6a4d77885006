"""Every case and bag in brief, kept in memory, and the named lists of cases that pages and figures draw on."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from coroner import clock
from coroner.access.actor import Actor
from coroner.codes import Labelled
from coroner.forensics.restrictions import Restriction
from coroner.ledger.indexes import Grouped
from coroner.ledger.mirror import Mirror
from evidence.items.models import IN_CARE, Item, ItemKind, ItemState
from evidence.items.service import items_by_id
from morgue.stations.anatomy import BodyPart
from morgue.stations.codes import CaseState, RemainsKind, Station, StepState
from morgue.stations.models import Case, Step
from morgue.stations.service import cases_by_id, stations_unaccounted_for

STALLED_AFTER = timedelta(hours=2)


@dataclass(frozen=True, slots=True)
class OnFloor:
    id: str
    item_id: str
    number: str
    kind: RemainsKind
    state: CaseState
    is_bag: bool
    """It was received, and not split off."""
    tracker_id: str | None
    group_id: str | None
    received_at: datetime
    moved_at: datetime
    examined_at: datetime | None
    steps: tuple[Step, ...]
    left: tuple[Station, ...]
    begun: tuple[Station, ...]
    goes_first: bool
    asked_by_family: tuple[Restriction, ...]
    parts: frozenset[BodyPart]

    @property
    def is_remains(self) -> bool:
        return self.state is not CaseState.SPLIT and self.kind is not RemainsKind.NON_HUMAN


@dataclass(frozen=True, slots=True)
class Bag:
    """Where custody has an item of remains."""

    id: str
    state: ItemState
    place_id: str | None
    moved_at: datetime


def _on_floor(case: Case) -> OnFloor:
    return OnFloor(
        id=case.id,
        item_id=case.item_id,
        number=case.number,
        kind=case.kind,
        state=case.state,
        is_bag=case.parent_id is None,
        tracker_id=case.tracker_id,
        group_id=case.group_id,
        received_at=case.received_at,
        moved_at=case.moved_at,
        examined_at=case.examined_at,
        steps=case.steps,
        left=tuple(stations_unaccounted_for(case)),
        begun=tuple(step.station for step in case.steps if step.state is StepState.IN_PROGRESS),
        goes_first=Restriction.PROMPT_BURIAL in case.all_restrictions,
        asked_by_family=case.asked_by_family,
        parts=case.parts,
    )


def _bag(item: Item) -> Bag | None:
    return Bag(item.id, item.state, item.place_id, item.moved_at) if item.kind is ItemKind.REMAINS else None


CASES = Mirror(Case, _on_floor)
BAGS = Mirror(Item, _bag)
BAGS_BY_STATE = Grouped(BAGS, lambda bag: bag.state)


class CaseList(Labelled):
    OPEN = "open", "In examination"
    MINE = "mine", "Mine"
    UNTRACKED = "untracked", "No tracker"
    STALLED = "stalled", "Stalled"
    UNSPLIT = "unsplit", "To be split"
    UNSTORED = "unstored", "To be stored"
    EXAMINED = "examined", "Examined"
    GONE = "gone", "Left"
    BAGS = "bags", "Bags"
    REMAINS = "remains", "Remains"
    ALL = "all", "All"


def listed(actor: Actor, which: CaseList, tracker_id: str | None = None) -> list[OnFloor]:
    """Oldest first. `tracker_id` gives another person's `MINE`: the cases that they still have to see through."""
    cases, bags = CASES.of(actor), BAGS_BY_STATE.of(actor)
    held, stored, out = (bags.get(state, {}) for state in (ItemState.HELD, ItemState.STORED, ItemState.OUT))
    tracker_id, since = tracker_id or actor.account_id, clock.now() - STALLED_AFTER
    in_examination, examined = CaseState.OPEN, CaseState.EXAMINED

    def is_open(case: OnFloor) -> bool:
        return case.state is in_examination and (case.item_id in held or case.item_id in stored)

    def is_unstored(case: OnFloor) -> bool:
        return case.state is examined and case.item_id in held

    tests: dict[CaseList, Callable[[OnFloor], bool]] = {
        CaseList.OPEN: is_open,
        CaseList.MINE: lambda case: case.tracker_id == tracker_id and (is_open(case) or is_unstored(case)),
        CaseList.UNTRACKED: lambda case: case.tracker_id is None and is_open(case),
        CaseList.STALLED: lambda case: case.item_id in held and max(case.moved_at, held[case.item_id].moved_at) < since,
        CaseList.UNSPLIT: lambda case: not case.left and is_open(case),
        CaseList.UNSTORED: is_unstored,
        CaseList.EXAMINED: lambda case: case.state is examined and case.is_remains,
        CaseList.GONE: lambda case: case.item_id in out and case.state is not CaseState.SPLIT,
        CaseList.BAGS: lambda case: case.is_bag,
        CaseList.REMAINS: lambda case: case.is_remains,
        CaseList.ALL: lambda _: True,
    }
    return list(filter(tests[which], cases.values()))


def in_full(actor: Actor, briefs: Sequence[OnFloor]) -> list[Case]:
    """Without any that was saved since this request began reading."""
    cases = cases_by_id(actor, (one.id for one in briefs))
    return [cases[one.id] for one in briefs if one.id in cases]


def items_of(actor: Actor, bags: Sequence[Bag]) -> list[Item]:
    items = items_by_id(actor, (bag.id for bag in bags))
    return [items[bag.id] for bag in bags if bag.id in items]


def expected(actor: Actor) -> list[Bag]:
    """Tagged remains with no case yet, the last to move first."""
    received, bags = {case.item_id for case in CASES.of(actor).values()}, BAGS_BY_STATE.of(actor)
    waiting = (bag for state in IN_CARE for bag in bags.get(state, {}).values() if bag.id not in received)
    return sorted(waiting, key=lambda bag: bag.moved_at, reverse=True)
