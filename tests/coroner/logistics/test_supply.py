from datetime import timedelta
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from coroner import clock, providers
from coroner.access.positions import Position
from coroner.errors import Forbidden, Refused
from coroner.ledger.queries import find_all
from coroner.logistics.supply import catalogue, forecast, offers, orders, printouts, requests, stock
from coroner.logistics.supply.forecast import Standing
from coroner.logistics.supply.models import (
    Loan,
    MovementKind,
    OrderSource,
    OrderState,
    Priority,
    RequestState,
    ResourceKind,
)
from coroner.logistics.supply.stock_registers import DONATIONS, HOURS, VOLUNTEERS
from tests.support.cases import received_case
from tests.support.installations import Staff
from tests.support.pdfs import text_of
from tests.support.supplies import approved_request, hours_ago, ordered, received, stocked, worked


@pytest.fixture
def supply(staff):
    return staff(Position.SUPPLY_UNIT)


def test_a_request_is_filled_from_the_shelf_and_from_two_sources(staff, supply):
    item = stocked(staff, on_hand=20)
    request = approved_request(staff, 100, item_id=item.id)
    stock.issue(supply, request, quantity=20)
    bought = ordered(staff, request, quantity=50)
    with pytest.raises(Refused, match="30 are approved and not yet ordered"):
        ordered(staff, request, quantity=31)
    lent = orders.place_order(
        supply, request_id=request.id, source=OrderSource.MUTUAL_AID, agency="Tamarack", quantity=30
    )
    assert request.state is RequestState.ORDERED
    received(staff, bought, 10)
    assert (bought.state, request.state) == (OrderState.PART_RECEIVED, RequestState.ARRIVED)
    with pytest.raises(Refused, match="40 are still to come"):
        received(staff, bought, 41)
    received(staff, bought, 40)
    received(staff, lent, 30)
    stock.issue(supply, request, quantity=80)
    assert (bought.state, request.state, stock.on_hand(supply)[item.id]) == (
        OrderState.RECEIVED,
        RequestState.FILLED,
        0,
    )
    printed = text_of(printouts.request_form(supply, request))
    assert all(words in printed for words in (request.number, bought.number, "Tamarack", "$500.00", "Approved by"))
    assert "Mutual aid" in text_of(printouts.order_form(supply, lent))


def test_an_order_closed_short_frees_the_rest_to_be_ordered_again(staff, supply):
    request = approved_request(staff, 4, description="Odontologists", kind=ResourceKind.PERSONNEL)
    first = ordered(staff, request)
    received(staff, first, 1)
    with pytest.raises(Refused, match="still on its way"):
        requests.close_request(supply, request, reason="Enough")
    orders.close_order(supply, first, reason="No more to send")
    assert (request.state, requests.progress(supply, request).to_order) == (RequestState.APPROVED, 3)
    received(staff, ordered(staff, request, quantity=3), 3)
    assert request.state is RequestState.FILLED


def test_nothing_is_ordered_or_issued_before_a_second_person_approves(staff, supply):
    oic, item = staff(Position.LOGISTICS_OIC), stocked(staff, on_hand=5)
    request = requests.raise_request(oic, item_id=item.id, quantity=5)
    for attempt in (lambda: ordered(staff, request), lambda: stock.issue(supply, request, quantity=1)):
        with pytest.raises(Refused):
            attempt()
    with pytest.raises(Refused, match="You raised this request"):
        requests.approve(oic, request)
    with pytest.raises(Forbidden):
        requests.approve(supply, request)
    requests.approve(staff(Position.COMMANDER), request)
    with pytest.raises(Refused):
        requests.change_request(oic, request, version=None, reason="More", quantity=500)


def test_a_likely_duplicate_is_flagged_and_needs_a_reason(staff):
    oic, asker = staff(Position.LOGISTICS_OIC), staff(Position.RECOVERY)
    first = approved_request(staff, 2, description="Light tower with generator")
    again = requests.raise_request(asker, description="light towers with generators", quantity=3)
    other = requests.raise_request(asker, description="Folding tables", quantity=2)
    assert (requests.likely_duplicates(oic, again), requests.likely_duplicates(oic, other)) == ([first], [])
    with pytest.raises(Refused, match=first.number):
        requests.approve(oic, again)
    requests.approve(oic, again, reason="For the second site")


@pytest.mark.sqlite_only
@settings(max_examples=15)
@given(st.lists(st.tuples(st.sampled_from(stock.BY_HAND), st.integers(1, 6)), max_size=12))
def test_stock_is_the_sum_of_what_was_accepted_and_never_negative(database, moves):
    with database.fresh() as app:
        staff = Staff(app)
        supply, item, there, out = staff(Position.SUPPLY_UNIT), stocked(staff), 0, 0
        for kind, quantity in moves:
            leaves = kind in (MovementKind.ISSUED, MovementKind.LOST)
            if (leaves and quantity > there) or (kind is MovementKind.RETURNED and quantity > out):
                with pytest.raises(Refused):
                    stock.record_movement(supply, item_id=item.id, kind=kind, quantity=quantity)
            else:
                stock.record_movement(supply, item_id=item.id, kind=kind, quantity=quantity)
                there += -quantity if leaves else quantity
                out += {MovementKind.ISSUED: quantity, MovementKind.RETURNED: -quantity}.get(kind, 0)
            assert stock.on_hand(supply)[item.id] == there >= 0


def test_a_receipt_is_voided_only_while_its_goods_are_on_the_shelf(staff, supply):
    item = stocked(staff)
    request = approved_request(staff, 10, item_id=item.id, is_for_stock=True)
    receipt = received(staff, ordered(staff, request), 10)
    stock.record_movement(supply, item_id=item.id, kind=MovementKind.ISSUED, quantity=1)
    with pytest.raises(Refused, match="the stock is 9"):
        orders.void_receipt(supply, receipt, reason="Wrong order")
    stock.count_shelf(supply, item, quantity=10)
    orders.void_receipt(supply, receipt, reason="Wrong order")
    assert (stock.on_hand(supply)[item.id], request.state) == (0, RequestState.ORDERED)


def test_accountable_equipment_has_a_holder_who_cannot_check_out(staff, supply):
    camera, holder = stocked(staff, "Camera", 3, is_accountable=True), staff(Position.TRACKER)
    with pytest.raises(Refused, match="accountable"):
        stock.record_movement(supply, item_id=camera.id, kind=MovementKind.ISSUED, quantity=1)
    stock.issue(
        supply, approved_request(staff, 2, item_id=camera.id), quantity=2, holder_id=holder.id, marks="C-1\nC-2"
    )
    with pytest.raises(Refused, match="already out"):
        stock.lend(supply, item_id=camera.id, holder_id=supply.id, mark="c 1")

    def blocks():
        return [why for supplier in providers.CHECK_OUT_BLOCKS.all() for why in supplier(supply, holder.id)]

    assert blocks()[0] == "Camera C-1 has not been returned to the Supply Unit."
    first, second = find_all(supply, Loan)
    stock.take_back(supply, first)
    stock.write_off(supply, second, reason="Dropped in the creek")
    assert (blocks(), stock.on_hand(supply)[camera.id]) == ([], 2)


def test_days_of_supply_follow_the_cases_and_the_people_on_shift(staff, supply):
    item = stocked(staff, on_hand=35, per_case=Decimal(2), per_shift=Decimal("1.5"), reserve=5, pack=25, lead_days=2)
    assert forecast.forecasts(supply)[item.id].standing is Standing.ENOUGH
    for name in ("One", "Two", "Three"):
        received_case(staff)
        worked(staff, (hours_ago(2), None), name=name)
    # 3 cases × 2 + 3 people × 2 shifts × 1.5 = 15 a day. Six days' use and the reserve is 95, less 35, in packs of 25.
    foreseen = forecast.forecasts(supply)[item.id]
    assert (foreseen.daily_use, foreseen.days, foreseen.suggested) == (15, Decimal("2.3"), 75)
    assert "Running short: Body pouch (2.3 days left)" in [alert.message for alert in providers.alerts(supply)]
    assert (forecast.request_all_suggested(supply), forecast.request_all_suggested(supply)) == (1, 0)
    assert forecast.forecasts(supply)[item.id].standing is Standing.COMING
    with clock.pretend(clock.now() + timedelta(hours=25)):
        assert forecast.forecasts(supply)[item.id].daily_use == 9


def test_the_warning_stays_while_the_delivery_would_come_too_late(staff, supply):
    item = stocked(staff, on_hand=10, per_case=Decimal(1))
    forecast.set_outlook(supply, cases_a_day=10)
    order = ordered(staff, approved_request(staff, 100, item_id=item.id, is_for_stock=True))
    orders.set_eta(supply, order, eta=clock.now() + timedelta(hours=30))
    assert [alert.urgent for alert in forecast.shortage_alerts(supply)] == [True]
    orders.set_eta(supply, order, eta=clock.now() + timedelta(hours=20))
    assert list(forecast.shortage_alerts(supply)) == []


def test_the_starting_catalogue_leaves_listed_items_alone(staff, supply):
    own = stocked(staff, "coverall", per_shift=Decimal(9))
    assert catalogue.load_catalogue(supply) > 25
    assert catalogue.load_catalogue(supply) == 0
    assert [item.per_shift for item in forecast.by_need(supply) if item.name.lower() == own.name] == [9]


def test_donations_and_volunteers_wait_for_approval(staff, supply):
    commander, item = staff(Position.COMMANDER), stocked(staff)
    gift = DONATIONS.add(supply, {"description": "Pouches", "donor": "A firm", "quantity": 7, "item_id": item.id})
    helper = VOLUNTEERS.add(supply, {"name": "Val Fictional", "is_briefed": True})
    day = {"volunteer_id": helper.id, "day": supply.incident.today(), "hours": Decimal(13), "work": "Driving"}
    for early in (lambda: offers.receive_donation(supply, gift), lambda: HOURS.add(supply, day)):
        with pytest.raises(Refused):
            early()
    offers.approve(commander, gift)
    offers.approve(commander, helper)
    offers.receive_donation(supply, gift)
    HOURS.add(supply, day)
    with pytest.raises(Refused, match="a day has 24"):
        HOURS.add(supply, day)
    assert (stock.on_hand(supply)[item.id], offers.hours_given(supply)[helper.id]) == (7, 13)


@pytest.mark.sqlite_only
def test_someone_outside_logistics_sees_only_their_own_requests(staff):
    own, others = approved_request(staff, 1, description="Tape"), staff.client(Position.RECOVERY)
    for endpoint in ("supply_requests.detail", "supply.request_form"):
        assert staff.client(Position.TRACKER).get(staff.url(endpoint, record_id=own.id)).status_code == 200
        assert others.get(staff.url(endpoint, record_id=own.id)).status_code == 404
    assert "Tape" not in others.get(staff.url("supply_requests.export", kind="csv")).text


@pytest.mark.sqlite_only
def test_a_double_tap_on_a_step_saves_once_and_a_late_one_is_refused(staff):
    request, client = (
        requests.raise_request(staff(Position.TRACKER), description="Tape", quantity=1),
        staff.client(Position.LOGISTICS_OIC),
    )
    url = staff.url("supply_requests.approve", record_id=request.id)
    assert [client.submit(url, {"_request": "same"}).status_code for _ in range(2)] == [303, 303]
    assert (request.version, client.submit(url).status_code, client.get(url).status_code) == (2, 422, 422)


@pytest.mark.sqlite_only
def test_an_urgent_request_that_waits_reaches_the_status_board(staff):
    requests.raise_request(staff(Position.MORGUE_OIC), description="Body bags", quantity=40, priority=Priority.URGENT)
    board = staff.client(Position.COMMANDER).get(staff.url("board.index")).text
    assert "Urgent resource requests awaiting approval: 1" in board
