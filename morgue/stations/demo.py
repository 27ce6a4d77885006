"""The demo's cases, from receiving to the last station."""

from datetime import datetime, timedelta

from coroner import clock
from coroner.access.accounts import all_accounts
from coroner.access.actor import Actor
from coroner.access.positions import Position
from coroner.demo.cast import Person, Stage
from coroner.demo.stage import Demo
from coroner.forensics.description import Condition
from coroner.forensics.restrictions import Restriction
from coroner.incidents.models import PlaceKind
from coroner.incidents.places import add_place, places
from coroner.ledger.queries import fetch
from evidence.custody.models import SealState
from evidence.items.models import Item
from morgue.examination import forms
from morgue.examination.demo import FREEZER, SPECIALISTS, findings_for, take_pictures, work_at
from morgue.examination.models import FormKind
from morgue.stations import service
from morgue.stations.anatomy import BodyPart
from morgue.stations.codes import RemainsKind, Station
from morgue.stations.models import Case
from morgue.stations.receiving import receive
from morgue.stations.routes import set_route

_ONE_STATION = timedelta(minutes=28)
_FRAGMENTS_ROUTE = (
    Station.TRIAGE,
    Station.PHOTOGRAPHY,
    Station.RADIOLOGY,
    Station.ANTHROPOLOGY,
    Station.PATHOLOGY,
    Station.LABORATORY,
)


def receive_and_examine(demo: Demo) -> None:
    receiver = demo.staff[Position.RECEIVING]
    with demo.at_hour(4):
        add_place(demo.staff[Position.MORGUE_OPERATIONS_OIC], name=FREEZER, kind=PlaceKind.LABORATORY)
        reason = "Anthropology sorts fragments before the pathologist sees them."
        set_route(demo.staff[Position.EXAMINATION_OIC], RemainsKind.FRAGMENT, _FRAGMENTS_ROUTE, reason=reason)

    def take_through(person: Person) -> None:
        item, is_fragment = fetch(receiver, Item, demo.remains[person.index]), person.condition is Condition.FRAGMENT
        with clock.pretend(person.time_of(Stage.RECEIVED)):
            case = receive(
                receiver,
                item.number,
                kind=RemainsKind.FRAGMENT if is_fragment else RemainsKind.BODY,
                weight_kg=round((person.told.description.weight_kg or 70) * _share_left(person), 1),
                condition=person.condition,
                seal_state=SealState.INTACT if item.seal_number else SealState.NONE,
                seal_number=item.seal_number,
                tracker_id=tracker_for(demo, person.index).id,
                restrictions=(Restriction.NO_AUTOPSY, Restriction.KEEP_TISSUE) if person.index % 24 == 3 else (),
            )
        began = person.time_of(Stage.IN_EXAMINATION)
        if person.stage >= Stage.EXAMINED:
            _shorten(demo, case, person)
            examine(demo, case, person, began)
        elif person.stage is Stage.IN_EXAMINATION:
            time_for = int((demo.now - began) / _ONE_STATION)
            examine(demo, case, person, began, min(time_for, len(case.steps) - 1, 2 + person.index % 7))
            step = service.current_step(case.steps)
            if step and person.index % 3 == 0:
                with clock.pretend(max(case.moved_at, demo.now - timedelta(minutes=demo.rng.randint(4, 25)))):
                    service.scan_in(tracker_for(demo, person.index), case, step.station)

    kept_loaded = (all_accounts(), places(receiver))  # or each custody entry would read and open them again
    demo.for_each(demo.reached(Stage.RECEIVED), take_through)
    del kept_loaded


def _shorten(demo: Demo, case: Case, person: Person) -> None:
    """The first dozen, who are in every stage, go the whole route. A demo of thousands could not wait for more."""
    if person.index < 12 or case.kind is not RemainsKind.BODY:
        return
    kept = {Station.PHOTOGRAPHY, Station.PATHOLOGY, Station.ODONTOLOGY}
    kept |= {Station.PRINTS} if person.index % 3 == 1 and person.index < 100 else set()
    with clock.pretend(case.received_at):
        waived = [station for station in service.stations_unaccounted_for(case) if station not in kept]
        service.waive(demo.staff[Position.EXAMINATION_OIC], case, waived, reason="Short protocol for whole bodies.")


def tracker_for(demo: Demo, index: int) -> Actor:
    return demo.staff[Position.FORENSIC_ASSISTANT if index % 4 == 2 else Position.TRACKER]


def examine(
    demo: Demo, case: Case, person: Person, began: datetime, stations: int = 99, parts: tuple[BodyPart, ...] = ()
) -> None:
    """Through the first so many of its stations."""
    tracker = next(one for one in demo.staff.values() if one.account_id == case.tracker_id)
    for number in range(stations):
        step = service.current_step(case.steps)
        if step is None:
            return
        arrived, kind = began + number * _ONE_STATION, FormKind(step.station.value)
        specialist = demo.staff[SPECIALISTS[step.station]]
        with clock.pretend(arrived):
            service.scan_in(tracker, case, step.station)
        with clock.pretend(arrived + timedelta(minutes=demo.rng.randint(10, 26))):
            take_pictures(demo, case, person, step.station)
            forms.sign(specialist, case, kind, findings_for(demo, case, person, kind, parts))
            work_at(demo, case, person, step.station)


def _share_left(person: Person) -> float:
    return {Condition.BURNED: 0.7, Condition.FRAGMENT: 0.25}.get(person.condition, 1.03)
