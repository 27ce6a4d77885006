"""The state of the floor: who waits where, and where each case goes next."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import chain

from coroner import clock
from coroner.access.actor import Actor
from coroner.providers import StationLoad
from evidence.items.models import ItemState
from morgue.stations.codes import CaseState, RemainsKind, Station, StepState
from morgue.stations.lists import CASES, CaseList, OnFloor, listed
from morgue.stations.models import Case
from morgue.stations.service import current_step


@dataclass
class StationQueue:
    station: Station
    waiting: list[OnFloor] = field(default_factory=list)
    """Prompt burials first, then the longest wait."""
    in_progress: list[OnFloor] = field(default_factory=list)
    still_to_come: int = 0

    @property
    def longest_wait(self) -> timedelta:
        return clock.now() - min(one.moved_at for one in self.waiting) if self.waiting else timedelta()


@dataclass(frozen=True)
class Onward:
    """What to do with a case now."""

    action: str
    """station, form, split, store, or nothing"""
    words: str
    station: Station | None = None


def queues(actor: Actor) -> dict[Station, StationQueue]:
    """Remains that have left the coroner's care are in none."""
    cases = listed(actor, CaseList.OPEN)
    to_come = Counter(chain.from_iterable(case.left for case in cases))
    found = {station: StationQueue(station, still_to_come=to_come[station]) for station in Station}
    for case in cases:
        for station in case.begun:
            found[station].in_progress.append(case)
        if case.left and not case.begun:
            found[case.left[0]].waiting.append(case)
    for queue in found.values():
        queue.waiting.sort(key=lambda one: (not one.goes_first, one.moved_at))
    return found


def onward_of(case: Case) -> Onward:
    step, item = current_step(case.steps), case.item
    if case.state is CaseState.SPLIT:
        return Onward("nothing", "Split into separate remains")
    if not item.in_care:
        return Onward("nothing", item.state.label)
    if step and step.state is StepState.IN_PROGRESS:
        return Onward("form", f"At {step.station.label}", step.station)
    if step:
        return Onward("station", f"Next: {step.station.label}", step.station)
    if case.kind is RemainsKind.COMMINGLED:
        return Onward("split", "Next: split the bag")
    if item.state is ItemState.STORED:
        return Onward("nothing", "Examined and in storage")
    return Onward("store", "Next: cold storage")


def station_loads(actor: Actor) -> Iterator[StationLoad]:
    visits: dict[Station, list[tuple[datetime, datetime]]] = {station: [] for station in Station}
    for case in CASES.of(actor).values():
        for step in case.steps:
            if step.state is StepState.DONE and step.started_at and step.ended_at:
                visits[step.station].append((step.started_at, step.ended_at))
    for station, queue in queues(actor).items():
        yield StationLoad(
            name=station.label,
            waiting=len(queue.waiting),
            in_progress=len(queue.in_progress),
            still_to_come=queue.still_to_come,
            longest_wait_minutes=max(0, queue.longest_wait // timedelta(minutes=1)),
            visits=visits[station],
        )
