import threading
from datetime import timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from coroner import clock, providers
from coroner.access.positions import Position
from coroner.database import db
from coroner.errors import Refused
from coroner.incidents.models import PlaceKind
from coroner.incidents.places import add_place, change_place
from coroner.ledger.queries import fetch
from evidence.custody import service as custody
from morgue.release.checklist import checklist_for
from morgue.stations.codes import Station
from morgue.stations.models import Case
from morgue.stations.service import scan_in
from morgue.storage import interment, service, temperatures
from morgue.storage.models import StorageUnit
from morgue.storage.schemas import Temperature
from tests.support.cases import examined_case, pass_out_of_care, received_case


@pytest.fixture
def unit(staff):
    return service.add_unit(staff(Position.MORGUE_OPERATIONS_OIC), name="Trailer 1", racks=2, slots_per_rack=2)


def filled(staff, unit):
    return service.occupancy_of(staff(Position.TRACKER), unit).by_slot


def alerts(staff):
    return {alert.message: alert.urgent for alert in temperatures.alerts(staff(Position.COMMANDER))}


def test_a_slot_is_never_taken_twice(staff, unit):
    first, second, tracker = received_case(staff), received_case(staff), staff(Position.TRACKER)
    service.put_in_slot(tracker, first, unit, "b 2")
    with pytest.raises(Refused, match=f"{first.number} is in slot B2"):
        service.put_in_slot(tracker, second, unit, "B2")
    with pytest.raises(Refused, match="run from A1 to B2"):
        service.put_in_slot(tracker, second, unit, "C1")
    service.put_in_slot(tracker, first, unit, "A1")
    service.put_in_slot(tracker, second, unit, "B2")
    assert filled(staff, unit) == {"A1": first, "B2": second}
    assert custody.history_of(tracker, second.item)[-1].place == "Trailer 1, slot B2"


def test_of_two_people_who_reach_for_one_slot_at_once_one_gets_it(app, staff, unit):
    ids, unit_id, outcomes = [received_case(staff).id for _ in range(2)], unit.id, []
    tracker, together = staff(Position.TRACKER), threading.Barrier(2)
    db.session.rollback()

    def reach(case_id):
        with app.app_context():
            case, trailer = fetch(tracker, Case, case_id), fetch(tracker, StorageUnit, unit_id)
            together.wait()
            try:
                outcomes.append(service.put_in_slot(tracker, case, trailer, "A1") or "stored")
            except Refused:
                outcomes.append("refused")

    threads = [threading.Thread(target=reach, args=(case_id,)) for case_id in ids]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sorted(outcomes) == ["refused", "stored"]


@pytest.mark.parametrize(
    "leave",
    [
        pass_out_of_care,
        lambda staff, case: service.take_out(staff(Position.TRACKER), case),
        lambda staff, case: scan_in(staff(Position.TRACKER), case, Station.TRIAGE),
        lambda staff, case: custody.take(staff(Position.TRANSPORT), case.item),
    ],
)
def test_any_move_out_frees_the_slot(staff, unit, leave):
    case, tracker = received_case(staff), staff(Position.TRACKER)
    service.put_in_slot(tracker, case, unit, "A1")
    leave(staff, case)
    (load,) = (load for supplier in providers.STORAGE_LOADS.all() for load in supplier(tracker))
    assert (filled(staff, unit), load.used, load.capacity) == ({}, 0, 4)
    service.put_in_slot(tracker, received_case(staff), unit, "A1")


def test_remains_left_in_a_unit_without_a_slot_are_shown_and_counted(staff, unit):
    slotted, loose, receiver = received_case(staff), received_case(staff), staff(Position.RECEIVING)
    service.put_in_slot(receiver, slotted, unit, "A1")
    custody.store(receiver, loose.item, place_id=unit.place_id, spot="slot A1")
    picture = service.occupancy_of(receiver, unit)
    assert (picture.by_slot, picture.without_slot) == ({"A1": slotted}, [loose.item])
    assert sum(supplier(receiver).get(unit.place_id, 0) for supplier in providers.OCCUPANCY.all()) == 2


def test_a_unit_cannot_shrink_or_close_around_remains(staff, unit):
    oic = staff(Position.MORGUE_OPERATIONS_OIC)
    service.put_in_slot(oic, received_case(staff), unit, "B1")
    with pytest.raises(Refused, match="Slot B1 holds remains"):
        service.change_unit(oic, unit, racks=1, reason="A rack broke")
    with pytest.raises(Refused, match="Remains are still there"):
        change_place(oic, unit.place, in_use=False)
    service.change_unit(oic, unit, slots_per_rack=1, reason="Shelves removed")
    assert unit.capacity == 2


def test_an_excursion_alerts_until_a_later_reading_is_in_range(staff, unit):
    tracker = staff(Position.TRACKER)
    service.put_in_slot(tracker, received_case(staff), unit, "A1")
    assert temperatures.log_temperature(tracker, unit, celsius=7.5).is_excursion
    temperatures.log_temperature(tracker, unit, celsius=3, taken_at=clock.now() - timedelta(hours=1))
    assert alerts(staff) == {"Trailer 1 is too warm: 7.5 °C (46 °F)": True}
    temperatures.log_temperature(tracker, unit, celsius=4)
    assert alerts(staff) == {}


def test_a_reading_falls_overdue_only_where_there_are_remains(staff, unit):
    tracker, later = staff(Position.TRACKER), clock.now() + timedelta(hours=5, seconds=30)
    temperatures.log_temperature(tracker, unit, celsius=3)
    with clock.pretend(later):
        assert alerts(staff) == {}
    service.put_in_slot(tracker, received_case(staff), unit, "A1")
    assert alerts(staff) == {}
    with clock.pretend(later):
        assert list(alerts(staff)) == ["The temperature reading of Trailer 1 is 1 h overdue"]


@given(st.integers(-40, 120), st.sampled_from(["{}F", "{} °f", " {}.0 degrees Fahrenheit"]))
def test_fahrenheit_is_read_as_celsius(degrees, pattern):
    assert Temperature("It").read(pattern.format(degrees)) == pytest.approx((degrees - 32) / 1.8, abs=0.051)


@pytest.mark.sqlite_only
def test_the_pages_refuse_a_bare_temperature_and_a_slot_just_taken(staff, unit):
    client, case, other = staff.client(Position.TRACKER), received_case(staff), received_case(staff)
    log = staff.url("storage.unit", unit_id=unit.id)
    assert "with its unit" in client.submit(log, {"celsius": "38"}).text
    assert "out of range" in client.submit(log, {"celsius": "38 C"}, follow_redirects=True).text
    assert "38.0" in client.get(staff.url("storage.export", unit_id=unit.id, suffix="csv")).text
    choice = client.submit(staff.url("storage.index"), {"number": case.number}).location
    service.put_in_slot(staff(Position.TRACKER), other, unit, "A1")
    page = client.submit(choice, {"unit_id": unit.id, "slot": "A1"})
    assert page.status_code == 422 and "Choose a free slot" in page.text and "Trailer 1, slot A2" in page.text


def test_interment_needs_a_finished_case_with_a_specimen_and_exhumation_checks_the_tag(staff, unit):
    oic = staff(Position.MORGUE_OPERATIONS_OIC)
    grave = {"place_id": add_place(oic, name="County plot", kind=PlaceKind.INTERMENT).id, "grave": "B-12"}
    unfinished, case, other = received_case(staff), examined_case(staff), examined_case(staff)
    with pytest.raises(Refused, match="Nothing is buried before it is examined"):
        interment.inter(oic, unfinished, **grave)
    with pytest.raises(Refused, match="No specimen"):
        interment.inter(oic, examined_case(staff, retain_specimen=False), **grave)
    service.put_in_slot(oic, case, unit, "A1")
    buried = interment.inter(oic, case, latitude=39.9, longitude=-121.0, **grave)
    assert filled(staff, unit) == {} and case.item.in_care
    with pytest.raises(Refused, match=f"{case.number} is in that grave"):
        interment.inter(oic, other, **grave | {"grave": "b 12"})
    with pytest.raises(Refused, match="Stop: this grave should hold"):
        interment.exhume(oic, buried, number=other.number, reason="Identified")
    assert "record its exhumation" in checklist_for(oic, [case]).conditions[-1].detail
    interment.exhume(oic, buried, number=case.number, reason="Identified")
    assert checklist_for(oic, [case]).conditions[-1].is_met
    assert case.item.holder_id == oic.id and interment.is_buried(interment.inter(oic, other, **grave))
