from decimal import Decimal

import pytest

from coroner.access.positions import Position
from coroner.errors import Refused
from coroner.finance.costs.lines import cost_lines
from coroner.finance.equipment.models import Ownership
from coroner.finance.procurement import service
from coroner.finance.procurement.models import PurchaseOrder, PurchaseState, Vendor
from coroner.finance.procurement.registers import CONTRACTS, INVOICES, PURCHASES, VENDORS
from coroner.ledger.queries import find_newest
from coroner.logistics.ground.service import release_vehicle
from coroner.logistics.supply import orders
from tests.support.supplies import approved_request, at, ordered, received, vehicle


@pytest.fixture
def buyer(staff):
    return staff(Position.PROCUREMENT_UNIT)


@pytest.fixture
def order(staff):
    return ordered(staff, approved_request(staff, 100, description="Tape"), "2.50")


def invoice(buyer, number, quantity, price, amount=None):
    billed = {
        "quantity": Decimal(quantity),
        "unit_price": Decimal(price),
        "day": buyer.incident.today(),
        "name": number,
    }
    billed["amount"] = Decimal(amount or billed["quantity"] * billed["unit_price"])
    return INVOICES.add(buyer, billed | {"purchase_order_id": find_newest(buyer, PurchaseOrder).id})


@pytest.mark.parametrize(
    ("billed", "why"),
    [
        ((61, "2.50"), "It bills 61, but only 60 were received"),
        ((60, "2.51"), r"charges \$2.51 each, but \$2.50 was agreed"),
        ((60, "2.50", "150.01"), r"add up to \$150.00"),
    ],
)
def test_an_invoice_that_does_not_match_cannot_be_approved(staff, buyer, order, billed, why):
    service.issue(buyer, find_newest(buyer, PurchaseOrder))
    received(staff, order, 60)
    with pytest.raises(Refused, match=why):
        service.approve_invoice(buyer, invoice(buyer, "A1", *billed))


def test_goods_are_paid_for_once(staff, buyer, order):
    receipt, first = received(staff, order, 60), invoice(buyer, "A-1", 60, "2.50")
    with pytest.raises(Refused, match="has not been issued"):
        service.approve_invoice(buyer, first)
    service.issue(buyer, find_newest(buyer, PurchaseOrder))
    service.approve_invoice(buyer, first)
    with pytest.raises(Refused, match="Do not pay it twice"):
        invoice(buyer, "a1", 1, "2.50")
    with pytest.raises(Refused, match="only 0 were received and not yet billed"):
        service.approve_invoice(buyer, invoice(buyer, "A-2", 60, "2.50"))
    with pytest.raises(Refused, match="An approved invoice rests"):
        orders.void_receipt(staff(Position.SUPPLY_UNIT), receipt, reason="Wrong")
    with pytest.raises(Refused, match="approved at the old price"):
        orders.reprice(staff(Position.SUPPLY_UNIT), order, unit_price=Decimal("9.00"), reason="Typing")


def test_a_contracts_ceiling_holds_and_a_new_price_is_authorized_afresh(staff, buyer, order):
    purchase = find_newest(buyer, PurchaseOrder)
    terms = {
        "name": "C-1",
        "vendor_id": purchase.vendor_id,
        "first_day": buyer.incident.today(),
        "ceiling": Decimal("250.00"),
    }
    contract = CONTRACTS.add(buyer, terms)
    service.issue(buyer, purchase, contract_id=contract.id)
    orders.reprice(staff(Position.SUPPLY_UNIT), order, unit_price=Decimal("2.51"), reason="Quoted wrongly")
    assert purchase.state is PurchaseState.DRAFT
    with pytest.raises(Refused, match=r"Only \$250.00 is left"):
        service.issue(buyer, purchase, contract_id=contract.id)


def test_nothing_is_ordered_from_a_barred_vendor(staff, buyer, order):
    VENDORS.correct(buyer, find_newest(buyer, Vendor), {"is_barred": True, "reason": "Debarred"})
    with pytest.raises(Refused, match="has barred Acme"):
        ordered(staff, approved_request(staff, 1, description="Rope"), vendor="ACME")


def test_a_rentals_invoice_is_checked_against_its_hours_and_costs_nothing_more(staff, buyer):
    bus = vehicle(staff, "Bus", ownership=Ownership.RENTED, rate="10.00", arrived_at=at("2026-03-07 12:00-08:00"))
    release_vehicle(staff(Position.GROUND_SUPPORT), bus, ended_at=at("2026-03-08 12:00-07:00"))
    hire = {"description": "Bus", "vehicle_id": bus.id, "quantity": Decimal(48), "unit_price": Decimal("10.00")}
    service.issue(buyer, PURCHASES.add(buyer, hire | {"vendor_id": VENDORS.add(buyer, {"name": "Hire"}).id}))
    with pytest.raises(Refused, match="It bills 24, but only 23"):
        service.approve_invoice(buyer, invoice(buyer, "H1", 24, "10.00"))
    service.approve_invoice(buyer, invoice(buyer, "H2", 23, "10.00"))
    assert [(line.day.day, line.amount) for line in cost_lines(buyer)] == [(7, 120), (8, 110)]
