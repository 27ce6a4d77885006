"""The Finance Section's part of the demo. It follows what Logistics and the check-ins have left it."""

from datetime import timedelta
from decimal import Decimal

from coroner import clock
from coroner.access.positions import Position
from coroner.demo.stage import Demo, DemoStep
from coroner.finance.claims import service as claims
from coroner.finance.claims.feature import CLAIMS
from coroner.finance.costs import service as costs
from coroner.finance.costs.feature import OTHER_COSTS
from coroner.finance.equipment.feature import EQUIPMENT_TIME
from coroner.finance.equipment.models import Ownership
from coroner.finance.money import Category
from coroner.finance.procurement import service as procurement
from coroner.finance.procurement.models import ContractKind, PurchaseOrder
from coroner.finance.procurement.registers import CONTRACTS, INVOICES, PURCHASES, VENDORS
from coroner.finance.time import service as time
from coroner.finance.time.registers import RATES
from coroner.ledger.queries import find_all
from coroner.ledger.transactions import transaction


def _keep_books(demo: Demo) -> None:
    with transaction():
        _procure(demo)
        _record_time(demo)
        _claims_and_costs(demo)


def _procure(demo: Demo) -> None:
    buyer = demo.staff[Position.PROCUREMENT_UNIT]
    gloves, suits = find_all(buyer, PurchaseOrder)[:2]
    with demo.at_hour(9):
        agreement = {"name": "C-2041", "kind": ContractKind.SUPPLY, "scope": "Protective equipment and morgue supplies"}
        terms = {"vendor_id": gloves.vendor_id, "first_day": buyer.incident.today(), "ceiling": Decimal("25000.00")}
        contract = CONTRACTS.add(buyer, agreement | terms | {"how_chosen": "The county's standing supplier"})
        for purchase in (gloves, suits):
            procurement.issue(buyer, purchase, contract_id=contract.id)
        inn = VENDORS.add(buyer, {"name": "Eldergrove Inn (fictional)", "supplies": "Rooms for the family center"})
        lease = {"description": "Family center rooms, by the day", "vendor_id": inn.id, "category": Category.RENTALS}
        rooms = PURCHASES.add(buyer, lease | {"quantity": Decimal(14), "unit_price": Decimal("1850.00")})
        procurement.issue(buyer, rooms)
    for hour in (24, 48, 72):
        with demo.at_hour(hour):
            procurement.record_delivery(buyer, rooms, quantity=Decimal(1))
    with demo.at_hour(60):
        for number, purchase, extras in (("88213", gloves, Decimal("103.10")), ("88214", suits, Decimal("0.00"))):
            amount = purchase.quantity * purchase.unit_price + extras
            billed = {
                "quantity": purchase.quantity,
                "unit_price": purchase.unit_price,
                "extras": extras,
                "amount": amount,
            }
            invoice = INVOICES.add(
                buyer, {"name": number, "purchase_order_id": purchase.id, "day": buyer.incident.today()} | billed
            )
            if not procurement.mismatches(buyer, invoice):
                procurement.approve_invoice(buyer, invoice)


def _record_time(demo: Demo) -> None:
    recorder = demo.staff[Position.TIME_UNIT]
    with demo.at_hour(6):
        RATES.add(recorder, {"hourly_rate": Decimal("46.50"), "benefits_percent": Decimal("28.00")})
        RATES.add(
            recorder,
            {"agency": "State mutual aid", "hourly_rate": Decimal("58.25"), "benefits_percent": Decimal("31.50")},
        )
        generator = {"name": "Generator 1", "ownership": Ownership.OWN, "hourly_rate": Decimal("12.80")}
        EQUIPMENT_TIME.add(
            demo.staff[Position.PROCUREMENT_UNIT], generator | {"began_at": clock.now(), "work": "Morgue lights"}
        )
    time.bring_in_shifts(recorder, max(0, len(time.unrecorded_shifts(recorder)) - 6))
    time.approve_all_ready(recorder)
    time.bring_in_shifts(recorder)


def _claims_and_costs(demo: Demo) -> None:
    handler, analyst = demo.staff[Position.CLAIMS_UNIT], demo.staff[Position.COST_UNIT]
    with demo.at_hour(36):
        damage = {"claimant": "Ridge Ranch (fictional)", "day": handler.incident.today()}
        gate = CLAIMS.add(
            handler, damage | {"description": "Gate cut to reach the scene", "claimed": Decimal("780.00")}
        )
        CLAIMS.add(handler, damage | {"description": "Pasture rutted by vehicles", "claimed": Decimal("2400.00")})
        card = {"description": "Tarpaulins, bought by card", "paid_to": "Eldergrove Hardware (fictional)"}
        OTHER_COSTS.add(
            analyst,
            card | {"day": analyst.incident.today(), "category": Category.MATERIALS, "amount": Decimal("318.64")},
        )
    with demo.at_hour(70):
        claims.settle(handler, gate, paid=Decimal("780.00"), reason="The scene log and photographs bear it out.")
    costs.set_outlook(analyst, last_day=analyst.incident.today() + timedelta(days=10), budget=Decimal("900000.00"))


STEP = DemoStep(98, "Time, invoices and costs", _keep_books)
