"""Each morgue position's queue on its home page."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from flask import url_for

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import Line, Panel, Queue
from coroner.ledger.queries import count, find_first
from evidence.items.service import holder_words
from morgue.stations import floor
from morgue.stations.codes import Station
from morgue.stations.lists import (
    CaseList,
    OnFloor,
    expected,
    in_full,
    items_of,
    listed,
)
from morgue.stations.models import Case, RoutedDocument
from morgue.stations.pages import line_for

SHOWN = 6
STAFFED_BY: dict[Station, tuple[Position, ...]] = {
    Station.TRIAGE: (Position.RECEIVING, Position.ANTHROPOLOGY),
    Station.PHOTOGRAPHY: (Position.MORGUE_PHOTOGRAPHER,),
    Station.EFFECTS: (Position.MORGUE_EFFECTS,),
    Station.PRINTS: (Position.PRINTS,),
    Station.RADIOLOGY: (Position.RADIOLOGY,),
    Station.PATHOLOGY: (Position.PATHOLOGY, Position.CERTIFYING_PATHOLOGIST),
    Station.ODONTOLOGY: (Position.ODONTOLOGY,),
    Station.ANTHROPOLOGY: (Position.ANTHROPOLOGY,),
    Station.LABORATORY: (Position.LABORATORY,),
}
OICS = (Position.MORGUE_OIC, Position.MORGUE_OPERATIONS_OIC, Position.EXAMINATION_OIC)
TRACKERS = (Position.TRACKER, Position.FORENSIC_ASSISTANT)


def _cases(which: CaseList, actor: Actor) -> Queue:
    return _queue(actor, listed(actor, which), url_for("cases.index", show=which))


def _to_split(actor: Actor) -> Queue:
    def line(case: Case) -> Line:
        return replace(line_for(case), url=url_for("cases.split", case_id=case.id))

    return _queue(actor, listed(actor, CaseList.UNSPLIT), url_for("cases.index", show=CaseList.UNSPLIT), line)


def _station(station: Station, actor: Actor) -> Queue:
    queue = floor.queues(actor)[station]
    return _queue(actor, queue.in_progress + queue.waiting, url_for("stations.station", station=station))


def _queue(actor: Actor, cases: list[OnFloor], url: str, line: Callable[[Case], Line] = line_for) -> Queue:
    return Queue([line(case) for case in in_full(actor, cases[:SHOWN])], len(cases), url)


def _expected(actor: Actor) -> Queue:
    bags = expected(actor)
    lines = [
        Line(item.number, f"With {holder_words(actor, item)}", None, ", ".join(item.warnings), "danger")
        for item in items_of(actor, bags[:SHOWN])
    ]
    return Queue(lines, len(bags), url_for("receiving.index"))


def _documents(actor: Actor) -> Queue:
    own = (RoutedDocument.specialist_id == actor.id, RoutedDocument.done_at.is_(None))
    waiting = own[1:] if Position.EXAMINATION_OIC in actor.positions else own
    lines = [
        Line(
            one.title,
            f"{one.sender or 'Routed'} · {clock.write_duration(clock.now() - one.created_at)}",
            url_for("routed.detail", document_id=one.id),
        )
        for one in find_first(actor, RoutedDocument, SHOWN, *waiting)
    ]
    return Queue(lines, count(actor, RoutedDocument, *waiting), url_for("routed.index"))


PANELS = (
    Panel(
        "My cases",
        TRACKERS,
        Permission.CASES_MOVE,
        partial(_cases, CaseList.MINE),
        "No case is assigned to you. Receiving assigns them.",
        10,
    ),
    Panel(
        "Tagged, and not yet received",
        (Position.RECEIVING,),
        Permission.CASES_RECEIVE,
        _expected,
        "Everything that the scene has reported is received.",
        10,
    ),
    Panel(
        "Cases with no tracker",
        (Position.RECEIVING,),
        Permission.CASES_RECEIVE,
        partial(_cases, CaseList.UNTRACKED),
        "Every case in examination has a tracker.",
        25,
    ),
    Panel(
        "Bags to split",
        STAFFED_BY[Station.TRIAGE],
        Permission.STATION_TRIAGE,
        _to_split,
        "A commingled bag appears here once it has finished its stations.",
        22,
    ),
    Panel(
        "Stalled cases",
        OICS,
        Permission.CASES_VIEW,
        partial(_cases, CaseList.STALLED),
        "No case has stood idle out of cold storage.",
        15,
    ),
    *(
        Panel(
            f"{station.label} queue",
            positions,
            station.permission,
            partial(_station, station),
            "No case is waiting. Scan one in when its tracker brings it.",
            20,
        )
        for station, positions in STAFFED_BY.items()
    ),
    Panel(
        "Incoming documents",
        (),  # anyone on the floor may be sent one, and sees the panel only then
        Permission.CASES_VIEW,
        _documents,
        "No document is waiting.",
        40,
    ),
)
