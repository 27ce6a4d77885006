"""An import is unseen until it is whole, and every kind can be withdrawn. Here each transaction takes one batch."""

from dataclasses import replace

import pytest

from coroner.access.positions import Position
from coroner.database import db
from coroner.errors import NotFound, Refused
from coroner.incidents import places
from coroner.incidents.models import Place, PlaceKind
from coroner.intake import previews, running, service
from coroner.intake.models import Import, ImportState
from coroner.ledger.mirror import Mirror
from coroner.ledger.queries import count, fetch, find_all, find_newest, select_records
from coroner.ledger.records import WITH_UNSEEN
from coroner.ledger.verify import verify
from coroner.logistics.facilities.registers import FACILITIES
from coroner.logistics.supply import stock
from coroner.logistics.supply.models import MovementKind, OrderState, Receipt, StockItem
from coroner.planning import resources
from coroner.planning.models import ResourceStatus
from family_assistance.missing.models import MissingPerson, PersonState
from family_assistance.missing.roster import roster, search_persons
from family_assistance.reports.models import Report, ReportState
from family_assistance.reports.service import take_report
from tests.support.supplies import approved_request, ordered, stocked

NAMES = Mirror(Place, lambda place: place.name)


class PowerCut(BaseException):
    pass


def cut_power(*_):
    raise PowerCut


def listed(*names):
    return ("Name,Kind,In use\n" + "".join(f"{name},morgue,yes\n" for name in names)).encode()


def calls(rows):
    return ("Given name,Family name\n" + "".join("Ana,Listed\n" for _ in range(rows))).encode()


@pytest.fixture(autouse=True)
def _slowly(monkeypatch):
    monkeypatch.setattr(running, "HOLD_SECONDS", 0)
    monkeypatch.setattr(service, "SHORT", 1)


@pytest.fixture
def commander(staff):
    return staff(Position.COMMANDER)


def imported(actor, key, text):
    return service.import_file(actor, key, text if isinstance(text, bytes) else text.encode(), "list.csv")[1]


def withdrawn(actor, job):
    running.finish(actor, service.withdraw(actor, job.id, "The wrong file"))
    assert job.state is ImportState.WITHDRAWN
    return job


def test_reports_are_unseen_until_the_last_is_saved_while_calls_go_on(staff):
    taker, seen = staff(Position.CALL_TAKER), []

    def meanwhile(saved, total):
        if saved < total:
            take_report(taker, given_name="Called", family_name="In")
            everything = select_records(taker, MissingPerson).execution_options(**WITH_UNSEEN)
            staged = db.session.scalars(everything).first().id
            with pytest.raises(NotFound):
                take_report(taker, person_id=staged, given_name="Ana")
            found = len(search_persons(taker, "ana"))
            seen.append((count(taker, Report), len(find_all(taker, MissingPerson)), len(roster(taker)), found))

    service.import_file(taker, "reports", calls(150), "calls.csv", report=meanwhile)
    assert seen == [(1, 1, 1, 0)]
    assert (count(taker, Report), len(roster(taker)), len(search_persons(taker, "ana"))) == (151, 151, 150)


def test_an_import_and_its_withdrawal_both_resume_after_a_power_cut(staff, monkeypatch):
    taker = staff(Position.CALL_TAKER)
    with pytest.raises(PowerCut):
        service.import_file(taker, "reports", calls(101), "calls.csv", report=cut_power)
    assert "Listed" not in staff.client(Position.CALL_TAKER).get(staff.url("reports.index")).text
    with pytest.raises(Refused, match="Another list of this kind"):
        imported(taker, "reports", "Name\nBo Other\n")
    running.resume_imports()
    job = find_newest(taker, Import, Import.state == ImportState.DONE)
    with monkeypatch.context() as patch, pytest.raises(PowerCut):
        patch.setattr(running, "let_others_write", cut_power)
        withdrawn(taker, job)
    assert 0 < count(taker, Report, Report.state == ReportState.CURRENT) < 101
    running.resume_imports()
    assert job.state is ImportState.WITHDRAWN
    assert [one.state for one in roster(taker).values()] == [PersonState.WITHDRAWN] * 101


def test_a_late_refusal_leaves_nothing_in_sight_and_others_records_alone(staff, commander, monkeypatch):
    taker, real = staff(Position.CALL_TAKER), previews.importer_named("reports")

    def save(actor, source, rows):
        if rows[0].number > 4:
            raise Refused("Row 5: no.")
        real.save(actor, source, rows)

    monkeypatch.setattr(previews, "importer_named", lambda _: replace(real, save=save, batch_size=1))
    with pytest.raises(Refused, match="Row 5"):
        service.import_file(
            taker, "reports", calls(5), "calls.csv", report=lambda *_: take_report(taker, given_name="B")
        )
    take_report(taker, given_name="B")
    assert [one.name for one in roster(taker).values()] == [one.name for one in find_all(taker, Report)] == ["B"] * 4
    assert find_newest(taker, Import).state is ImportState.FAILED and not verify().problems


def test_a_register_is_refused_if_someone_adds_to_it_meanwhile(commander):
    before = list(NAMES.of(commander).values())

    def meanwhile(*_):
        places.add_place(commander, name="A", kind=PlaceKind.BASE)

    with pytest.raises(Refused, match="Someone changed the same list"):
        service.import_file(commander, "places", listed(*"ABC"), "places.csv", report=meanwhile)
    assert list(NAMES.of(commander).values()) == [*before, "A"]


def test_a_withdrawal_leaves_the_rows_that_have_been_changed_or_used(staff, commander):
    before = set(NAMES.of(commander).values())
    job = imported(commander, "places", listed(*"ABCD"))
    by_name = {name: place_id for place_id, name in NAMES.of(commander).items()}
    places.change_place(commander, fetch(commander, Place, by_name["B"]), address="1 Mill Road")
    places.add_place(commander, name="Inside C", kind=PlaceKind.OTHER, parent_id=by_name["C"])

    assert withdrawn(commander, job).rows_kept == (3, 4)
    assert set(NAMES.of(commander).values()) - before == {"B", "C", "Inside C"}
    with pytest.raises(NotFound):
        places.add_place(commander, name="Inside A", kind=PlaceKind.OTHER, parent_id=by_name["A"])
    assert "rows 3, 4" in staff.client(Position.COMMANDER).get(staff.url("imports.show", import_id=job.id)).text
    assert imported(commander, "places", listed(*"ABCD")).rows_saved == 2
    assert not verify().problems


def test_stock_goes_back_unless_the_item_has_moved_since(staff):
    supply = staff(Position.SUPPLY_UNIT)
    tape, gloves = stocked(staff, "Tape", on_hand=1), stocked(staff, "Gloves")
    rows = [f"{name},Brought from our own stores,5" for name in ("Tape", "Gloves")]
    job = imported(supply, "stock_movements", "\n".join(["Item,What happened,Quantity", *rows, "Tape,Issued,6"]))
    stock.record_movement(supply, item_id=gloves.id, kind=MovementKind.ISSUED, quantity=2)
    assert withdrawn(supply, job).rows_kept == (3,)
    assert stock.on_hand(supply) == {tape.id: 1, gloves.id: 3}
    withdrawn(supply, imported(supply, "stock", "Item,Group,Unit\nRope,Other,roll\n"))
    assert [item.name for item in find_all(supply, StockItem)] == ["Tape", "Gloves"]


def test_what_a_row_changed_is_put_back(staff):
    supply, item = staff(Position.SUPPLY_UNIT), stocked(staff)
    request = approved_request(staff, 4, item_id=item.id)
    order = ordered(staff, request)
    stood = request.state
    job = imported(supply, "supply_receipts", f"order_id,Quantity\n{order.number},1\n{order.number},3\n")
    assert (order.state, stock.on_hand(supply)[item.id]) == (OrderState.RECEIVED, 4) and request.state is not stood
    withdrawn(supply, job)
    assert (order.state, request.state, stock.on_hand(supply)[item.id]) == (OrderState.PLACED, stood, 0)
    assert count(supply, Receipt) == 0


def test_a_place_can_be_a_facility_again(staff, commander):
    places.add_place(commander, name="Gym", kind=PlaceKind.BASE)
    leader = staff(Position.FACILITIES_UNIT)
    for _ in range(2):
        withdrawn(leader, imported(leader, "facilities", "place_id\nGym\n"))
    assert FACILITIES.visible_to(leader) == []


def test_a_roster_is_withdrawn_but_for_those_who_have_begun_work(staff):
    recorder = staff(Position.CHECK_IN_RECORDER)
    job = imported(recorder, "roster", "Name,Agency\nIda Null,Lake\nSam Ode,Lake\n")
    resources.set_status(recorder, resources.present_resources(recorder)[1], status=ResourceStatus.OUT_OF_SERVICE)
    withdrawn(recorder, job)
    assert [one.name for one in resources.present_resources(recorder)] == ["Sam Ode"]
    assert {span.name for span in resources.duty_spans(recorder)} == {"Sam Ode"}
