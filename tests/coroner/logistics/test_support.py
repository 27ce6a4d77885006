"""Ground support and facilities."""

from datetime import timedelta
from decimal import Decimal

import pytest

from coroner import clock, providers
from coroner.access.positions import Position
from coroner.errors import Refused
from coroner.finance.equipment import service as equipment
from coroner.finance.equipment.models import Ownership
from coroner.incidents.models import Place, PlaceKind
from coroner.incidents.places import add_place, places
from coroner.ledger.queries import fetch, find_all
from coroner.logistics.facilities import service as facilities
from coroner.logistics.facilities.checklists import checklist_for
from coroner.logistics.facilities.models import FacilityState
from coroner.logistics.facilities.registers import FACILITIES, STAYS
from coroner.logistics.ground import printouts
from coroner.logistics.ground import service as ground
from coroner.logistics.ground.models import Trip, VehicleKind, VehicleState
from evidence.custody import checks
from evidence.custody import service as custody
from tests.support.items import tagged
from tests.support.pdfs import text_of
from tests.support.supplies import hours_ago, vehicle


@pytest.fixture
def manager(staff):
    return staff(Position.GROUND_SUPPORT)


def remains_in(staff, place_id):
    item = tagged(staff)
    custody.move(staff(Position.RECOVERY), item, place_id=place_id)
    return item


def test_a_failed_trailer_with_remains_in_it_alerts_command_and_cannot_leave(staff, manager):
    trailer = vehicle(staff, "Trailer A", VehicleKind.REFRIGERATED_TRAILER)
    assert fetch(manager, Place, trailer.place_id).kind is PlaceKind.COLD_STORAGE

    def urgent():
        return [
            one.message
            for one in providers.alerts(staff(Position.COMMANDER))
            if one.urgent and "out of service" in one.message
        ]

    job = ground.report_fault(manager, vehicle_id=trailer.id, problem="Compressor", stops_vehicle=True)
    assert urgent() == []
    remains_in(staff, trailer.place_id)
    assert urgent() == ["Trailer A is out of service with 1 set of remains in it. Move them to working cold storage."]
    assert "Trailer A is out of service" in staff.client(Position.COMMANDER).get(staff.url("home.index")).text
    with pytest.raises(Refused, match="Remains are still in Trailer A"):
        ground.release_vehicle(manager, trailer, ended_at=clock.now())
    ground.finish_job(manager, job, work_done="Replaced")
    assert (trailer.state, urgent()) == (VehicleState.AVAILABLE, [])


def test_a_trailer_takes_the_cold_storage_place_that_the_morgue_listed(staff, manager):
    place = add_place(staff(Position.COMMANDER), name="Trailer A", kind=PlaceKind.COLD_STORAGE)
    assert vehicle(staff, "trailer a", VehicleKind.REFRIGERATED_TRAILER).place_id == place.id
    with pytest.raises(Refused, match="is another vehicle"):
        vehicle(staff, "Trailer B", place_id=place.id)


def test_a_manifest_names_only_a_vehicle_in_service_and_its_journey_becomes_a_trip(staff, manager):
    van, broken, team = vehicle(staff), vehicle(staff, "Van 2"), staff(Position.RECOVERY)
    ground.report_fault(manager, vehicle_id=broken.id, problem="Brakes", stops_vehicle=True)
    assert ground.vehicle_options(team) == [(van.id, "Van 1")]
    item, morgue = tagged(staff), places(team, PlaceKind.MORGUE)[0]
    with pytest.raises(Refused, match="Van 2 is out of service"):
        checks.load_vehicle(team, [item], vehicle_id=broken.id, destination_id=morgue.id, driver_id=team.id)
    manifest = checks.load_vehicle(team, [item], vehicle_id=van.id, destination_id=morgue.id, driver_id=team.id)
    receiver = staff(Position.RECEIVING)
    with clock.pretend(manifest.left_at + timedelta(minutes=30)):
        checks.check_off(receiver, manifest, [item.number])
    assert [trip.destination for trip in find_all(manager, Trip)] == [morgue.name]
    assert [equipment.cost_of(manager, entry) for entry in equipment.times_of(manager, van.id)] == [Decimal("15.00")]


def test_a_vehicle_makes_one_trip_at_a_time(staff, manager):
    van = vehicle(staff)
    trip = ground.start_trip(manager, vehicle_id=van.id, left_at=hours_ago(3), odometer_out=100)
    assert van.state is VehicleState.ON_TRIP
    with pytest.raises(Refused, match="another trip"):
        ground.start_trip(manager, vehicle_id=van.id, left_at=hours_ago(1))
    with pytest.raises(Refused, match="odometer read 100"):
        ground.end_trip(manager, trip, ended_at=hours_ago(1), odometer_in=90)
    ground.end_trip(manager, trip, ended_at=hours_ago(1), odometer_in=130)
    assert (van.state, trip.distance) == (VehicleState.AVAILABLE, 30)


def test_a_rental_is_charged_from_hire_to_release_and_not_again_for_trips(staff, manager):
    bus = vehicle(staff, "Bus", ownership=Ownership.RENTED, rate="9.50", arrived_at=hours_ago(30))
    ground.start_trip(manager, vehicle_id=bus.id, left_at=hours_ago(5), ended_at=hours_ago(4))
    ground.release_vehicle(manager, bus, ended_at=bus.arrived_at + timedelta(hours=28))
    assert [equipment.cost_of(manager, entry) for entry in equipment.times_of(manager, bus.id)] == [Decimal("266.00")]
    assert not fetch(manager, Place, bus.place_id).in_use
    assert "Bus Removal van" in text_of(printouts.inventory_form(manager))


def test_a_facility_opens_with_a_manager_and_its_checklist_and_closes_empty(staff):
    leader = staff(Position.FACILITIES_UNIT)
    morgue = FACILITIES.add(leader, {"place_id": places(leader, PlaceKind.MORGUE)[0].id})
    with pytest.raises(Refused, match="already a facility"):
        FACILITIES.add(leader, {"place_id": morgue.place_id})
    with pytest.raises(Refused, match="no manager"):
        facilities.open_facility(leader, morgue, reason="Remains are arriving")
    FACILITIES.correct(leader, morgue, {"manager_id": leader.id, "version": morgue.version, "reason": "Named"})
    facilities.tick(leader, morgue, tasks=list(checklist_for(PlaceKind.MORGUE))[1:])
    with pytest.raises(Refused, match="not done: 1"):
        facilities.open_facility(leader, morgue)
    facilities.tick(leader, morgue, tasks=list(checklist_for(PlaceKind.MORGUE)))
    facilities.open_facility(leader, morgue)
    remains_in(staff, morgue.place_id)
    with pytest.raises(Refused, match="Remains are still there"):
        facilities.close_facility(leader, morgue, reason="Done")
    assert morgue.state is FacilityState.OPEN


def test_no_night_has_more_sleepers_than_beds(staff):
    leader = staff(Position.FACILITIES_UNIT)
    base = FACILITIES.add(leader, {"place_id": add_place(leader, name="Base", kind=PlaceKind.BASE).id, "beds": 2})

    def sleep(first, last, bed=""):
        nights = {
            "first_night": leader.incident.today() + timedelta(first),
            "last_night": leader.incident.today() + timedelta(last),
        }
        STAYS.add(leader, {"facility_id": base.id, "sleeper": "Someone", "bed": bed} | nights)

    sleep(0, 1, "Cot 1")
    sleep(2, 3, "Cot 1")
    with pytest.raises(Refused, match="Someone else has cot 1"):
        sleep(3, 4, "cot 1")
    sleep(0, 3)
    with pytest.raises(Refused, match="no bed free"):
        sleep(-2, 0)
    with pytest.raises(Refused, match="2 beds are given out"):
        FACILITIES.correct(leader, base, {"beds": 1, "version": base.version, "reason": "Fewer"})


def test_correcting_a_hire_or_voiding_a_trip_corrects_the_hours(staff, manager):
    bus, van = vehicle(staff, "Bus", ownership=Ownership.RENTED, rate="95.00"), vehicle(staff)
    ground.change_vehicle(manager, bus, version=None, reason="Typing", hourly_rate=Decimal("9.50"))
    assert [entry.hourly_rate for entry in equipment.times_of(manager, bus.id)] == [Decimal("9.50")]
    trip = {"vehicle_id": van.id, "left_at": hours_ago(3), "ended_at": hours_ago(1)}
    ground.void_trip(manager, ground.start_trip(manager, **trip), reason="Wrong van")
    assert equipment.hours_of_vehicle(manager, van.id) == 0
    ground.start_trip(manager, **trip)
    assert equipment.hours_of_vehicle(manager, van.id) > 0
