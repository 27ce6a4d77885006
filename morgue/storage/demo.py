"""The demo's trailers: one running warm, and one whose reading is overdue."""

import math
from datetime import datetime, timedelta
from typing import Any

from coroner import clock
from coroner.access.positions import Position
from coroner.demo.stage import Demo
from coroner.incidents.models import PlaceKind
from coroner.incidents.places import add_place, places
from coroner.ledger.queries import find_all
from coroner.ledger.transactions import transaction
from morgue.stations.codes import CaseState, RemainsKind
from morgue.stations.models import Case
from morgue.storage import interment, service, temperatures
from morgue.storage.models import StorageUnit, slot_name

_RACKS, _SLOTS = 3, 8


def fill_storage(demo: Demo) -> None:
    oic, keeper = demo.staff[Position.MORGUE_OPERATIONS_OIC], demo.staff[Position.FORENSIC_ASSISTANT]
    cases = sorted(find_all(oic, Case, Case.state == CaseState.EXAMINED), key=lambda case: case.moved_at)
    racks = _RACKS if len(cases) < 200 else 4 * _RACKS
    with demo.at_hour(4), transaction():
        units = _set_up(demo, racks, max(2, math.ceil(len(cases) * 1.25 / (racks * _SLOTS))))
    with transaction():
        for number, unit in enumerate(units):
            _log(demo, unit, number)
    for start in range(0, len(cases), 50):
        with transaction():
            for number, case in enumerate(cases[start : start + 50], start):
                rack, position = divmod(number // len(units), _SLOTS)
                tracker = next(one for one in demo.staff.values() if one.account_id == (case.tracker_id or keeper.id))
                with clock.pretend(min(case.moved_at + timedelta(minutes=8), demo.now)):
                    service.put_in_slot(tracker, case, units[number % len(units)], slot_name(rack + 1, position + 1))
    _inter(demo, cases)


def _inter(demo: Demo, cases: list[Case]) -> None:
    """Common tissue stays in its grave. A foot from the same bag is exhumed."""
    oic = demo.staff[Position.MORGUE_OPERATIONS_OIC]
    tissue = [one for one in cases if one.kind is RemainsKind.COMMON_TISSUE]
    alone = [one for one in cases if one.parent_id and one.kind.is_one_person and not one.group_id][:1]
    papers: dict[str, Any] = {"marker": "Steel stake and engraved tag", "authority": "Coroner's order 26-114"}
    with demo.at_hour(70), transaction():
        site = add_place(oic, name="Eldergrove cemetery, county plot", kind=PlaceKind.INTERMENT)
        where: dict[str, Any] = {"place_id": site.id, "longitude": -121.0612, "depth_cm": 150.0}
        graves = [
            interment.inter(oic, case, grave=f"A-{n + 1}", latitude=round(39.8951 + n / 50_000, 5), **where, **papers)
            for n, case in enumerate([*tissue, *alone])
        ]
    for grave in graves[len(tissue) :]:
        with demo.at_hour(76), transaction():
            reason = "The DNA laboratory asks for a second bone sample."
            interment.exhume(oic, grave, number=grave.case.number, reason=reason)
        put_away(demo, grave.case, demo.began_at + timedelta(hours=77))


def put_away(demo: Demo, case: Case, at: datetime | None = None) -> None:
    """For a case that a later step has examined or brought back."""
    tracker = demo.staff[Position.TRACKER]
    for unit in service.units(tracker):
        if slot := service.occupancy_of(tracker, unit).first_free:
            with clock.pretend(at or case.moved_at + timedelta(minutes=8)):
                service.put_in_slot(tracker, case, unit, slot)
            break


def _set_up(demo: Demo, racks: int, how_many: int) -> list[StorageUnit]:
    """Trailers that logistics has brought come first."""
    oic = demo.staff[Position.MORGUE_OPERATIONS_OIC]
    layout: dict[str, Any] = {"racks": racks, "slots_per_rack": _SLOTS}
    units = [service.add_unit(oic, place_id=one.id, **layout) for one in places(oic, PlaceKind.COLD_STORAGE)[:how_many]]
    return units + [service.add_unit(oic, name=f"Cold trailer {n + 1}", **layout) for n in range(len(units), how_many)]


def _log(demo: Demo, unit: StorageUnit, number: int) -> None:
    keeper = demo.staff[Position.FORENSIC_ASSISTANT]
    hours = [4.5 + 3.9 * step for step in range(19 if number == 0 else 20)]
    for hour in hours if number < 4 else hours[-3:]:
        is_warm = number == 1 and hour == hours[-1]
        celsius = 6.4 if is_warm else round(demo.rng.uniform(2.3, 3.7), 1)
        with demo.at_hour(hour):
            action = "Door seal was iced. Cleared it and called Ground Support." if is_warm else ""
            temperatures.log_temperature(keeper, unit, celsius=celsius, action=action)
