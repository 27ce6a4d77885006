"""The state of the floor: who waits where, what has stalled, and where each case goes next."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta

import sqlalchemy as sa

from coroner import clock
from coroner.access.actor import Actor
from coroner.database import db
from coroner.forensics.restrictions import Restriction
from coroner.ledger.mirror import Mirror
from coroner.ledger.queries import Condition
from coroner.providers import StationLoad
from evidence.items.models import Item, ItemState
from morgue.stations.anatomy import BodyPart
from morgue.stations.codes import CaseState, RemainsKind, Station, StepState
from morgue.stations.models import Case, Step
from morgue.stations.service import IS_HERE, current_step

STALLED_AFTER = timedelta(hours=2)


@dataclass(frozen=True, slots=True)
class OnFloor:
    """What queues and counts need of a case, kept in memory."""

    id: str
    number: str
    kind: RemainsKind
    state: CaseState
    moved_at: datetime
    steps: tuple[Step, ...]
    due: Step | None
    goes_first: bool
    parts: frozenset[BodyPart]
    group_id: str | None
    asked_by_family: tuple[Restriction, ...]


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


def _on_floor(case: Case) -> OnFloor:
    first = Restriction.PROMPT_BURIAL in case.all_restrictions
    due = current_step(case.steps)
    return OnFloor(
        case.id,
        case.number,
        case.kind,
        case.state,
        case.moved_at,
        case.steps,
        due,
        first,
        case.parts,
        case.group_id,
        case.asked_by_family,
    )


CASES = Mirror(Case, _on_floor)


def queues(actor: Actor) -> dict[Station, StationQueue]:
    """Remains that have left the coroner's care are in none."""
    away = sa.select(Case.id).where(Case.incident_id == actor.incident.id, Case.state == CaseState.OPEN, ~IS_HERE)
    gone, found = set(db.session.scalars(away)), {station: StationQueue(station) for station in Station}
    for case in CASES.of(actor).values():
        if case.due is None or case.id in gone:
            continue
        if case.due.state is StepState.TO_DO:
            found[case.due.station].waiting.append(case)
        for step in case.steps:
            if step.state is StepState.IN_PROGRESS:
                found[step.station].in_progress.append(case)
            found[step.station].still_to_come += step.ended_at is None
    for queue in found.values():
        queue.waiting.sort(key=lambda one: (not one.goes_first, one.moved_at))
    return found


def is_stalled() -> Condition:
    """Out of cold storage, with no move and no signature for `STALLED_AFTER`."""
    since = clock.now() - STALLED_AFTER
    return Case.item.has((Item.state == ItemState.HELD) & (Item.moved_at < since)) & (Case.moved_at < since)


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
