"""Purchase orders, and the check of each invoice against its order and against what was received."""

from collections import defaultdict
from datetime import datetime
from decimal import Decimal

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.finance.equipment.models import Ownership
from coroner.finance.equipment.service import hours_of_vehicle
from coroner.finance.money import NOTHING, Category, cents, total, write_money, write_quantity
from coroner.finance.procurement.models import Contract, Delivery, Invoice, InvoiceState, PurchaseOrder, Vendor
from coroner.finance.procurement.models import PurchaseState as State
from coroner.intake.values import fold
from coroner.ledger.actions import Action
from coroner.ledger.queries import fetch, find_all, find_newest, next_serial
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from coroner.logistics.ground.models import Vehicle
from coroner.logistics.supply.models import OPEN_ORDERS, Order, OrderState
from coroner.logistics.supply.requests import received_by_order
from coroner.registers.lookups import lookup
from coroner.registers.states import advance, expect_state, refuse_same

VENDOR_LISTED = Action("vendor.listed", "Listed a vendor while ordering")
DRAFTED = Action("purchase_order.drafted", "Drafted a purchase order")
REPRICED = Action("purchase_order.repriced", "Changed a purchase order's price")
ISSUED = Action("purchase_order.issued", "Issued a purchase order")
DELIVERED = Action("purchase_order.delivered", "Recorded work delivered")
CLOSED = Action("purchase_order.closed", "Closed a purchase order")
APPROVED = Action("invoice.approved", "Approved an invoice")
REJECTED = Action("invoice.rejected", "Rejected an invoice")
PAID = Action("invoice.paid", "Recorded an invoice's payment")

ACCEPTED = (InvoiceState.APPROVED, InvoiceState.PAID)
_manages = command(Permission.PROCUREMENT_MANAGE)


@lookup
def purchases(actor: Actor) -> dict[str, PurchaseOrder]:
    return {one.id: one for one in find_all(actor, PurchaseOrder)}


@lookup
def vendor_names(actor: Actor) -> dict[str, str]:
    return {one.id: one.name for one in find_all(actor, Vendor)}


@lookup
def received(actor: Actor) -> dict[str, Decimal]:
    """How much has come on each purchase order, by its id."""
    by_order = received_by_order(actor)

    def of(one: PurchaseOrder) -> Decimal:
        if one.order_id:
            return Decimal(by_order[one.order_id])
        if one.vehicle_id:
            return hours_of_vehicle(actor, one.vehicle_id)
        return total(part.quantity for part in one.deliveries)

    return {key: of(one) for key, one in purchases(actor).items()}


@lookup
def billed(actor: Actor) -> dict[str, Decimal]:
    """The quantity on accepted invoices, likewise."""
    quantities = defaultdict[str, Decimal](Decimal)
    for invoice in find_all(actor, Invoice, Invoice.state.in_(ACCEPTED)):
        quantities[invoice.purchase_order_id] += invoice.quantity
    return quantities


@lookup
def values(actor: Actor) -> dict[str, Decimal]:
    """What each commits the incident to: all of it, or only what came once no more will."""
    came, cut = received(actor), {one.id for one in find_all(actor, Order, Order.state == OrderState.CLOSED)}
    return {
        key: cents(one.unit_price * (came[key] if one.state is State.CLOSED or one.order_id in cut else one.quantity))
        for key, one in purchases(actor).items()
    }


def committed(actor: Actor, contract: Contract) -> Decimal:
    value = values(actor)
    under = (
        one for one in purchases(actor).values() if one.contract_id == contract.id and one.state is not State.DRAFT
    )
    return total(value[one.id] for one in under)


def check_contract(actor: Actor, contract: Contract) -> None:
    refuse_same(actor, contract)
    if contract.last_day and contract.last_day < contract.first_day:
        raise Refused("It cannot end before it starts. Check both dates.", field="last_day")
    if contract.ceiling < (spent := committed(actor, contract)):
        raise Refused(f"{write_money(spent)} is already committed under it. Give at least that.", field="ceiling")
    if find_all(
        actor, PurchaseOrder, PurchaseOrder.contract_id == contract.id, PurchaseOrder.vendor_id != contract.vendor_id
    ):
        raise Refused("Purchase orders stand under it, so its vendor cannot change.", field="vendor_id")


def vendor_to_order_from(actor: Actor, vendor_id: str | None, name: str = "") -> Vendor:
    """A step for commands. A name that is not listed yet is listed, so that an order never waits for Finance."""
    if not vendor_id and not name:
        raise Refused("Choose a vendor, or give the supplier's name.", field="vendor_id")
    named = (one for one in find_all(actor, Vendor) if (fold(one.name) or one.name) == (fold(name) or name))
    vendor = fetch(actor, Vendor, vendor_id) if vendor_id else next(named, None)
    if vendor and vendor.is_barred:
        raise Refused(f"Procurement has barred {vendor.name}. Choose another vendor.", field="vendor_id")
    return vendor or save(actor, Vendor(name=name), VENDOR_LISTED)


def draft_for(actor: Actor, order: Order) -> None:
    purchase = PurchaseOrder(serial=next_serial(actor, PurchaseOrder, PurchaseOrder.serial), order_id=order.id)
    purchase.update(vendor_id=order.vendor_id, description=order.description, category=order.category)
    purchase.update(quantity=Decimal(order.quantity), unit_price=order.unit_price)
    save(actor, purchase, DRAFTED)


def follow_price(actor: Actor, order: Order, reason: str) -> None:
    """A step for a supply order's new price, which Procurement must authorize afresh."""
    if purchase := find_newest(actor, PurchaseOrder, PurchaseOrder.order_id == order.id):
        if billed(actor)[purchase.id]:
            raise Refused("An invoice was approved at the old price. Ask Procurement to reject it first.")
        purchase.update(unit_price=order.unit_price, state=State.DRAFT)
        save(actor, purchase, REPRICED, reason=reason)


def refuse_if_billed_beyond_receipts(actor: Actor, order: Order) -> None:
    purchase = find_newest(actor, PurchaseOrder, PurchaseOrder.order_id == order.id)
    if purchase and billed(actor)[purchase.id] > received_by_order(actor)[order.id]:
        raise Refused("An approved invoice rests on this receipt. Ask Procurement to reject it first.")


def check_purchase(actor: Actor, purchase: PurchaseOrder) -> None:
    """For one that Procurement writes itself: a service, a lease or a vehicle's hire."""
    purchase.serial = purchase.serial or next_serial(actor, PurchaseOrder, PurchaseOrder.serial)
    vendor_to_order_from(actor, purchase.vendor_id)
    if not purchase.quantity:
        raise Refused("Give a quantity above zero.", field="quantity")
    if purchase.vehicle_id:
        vehicle = fetch(actor, Vehicle, purchase.vehicle_id)
        others = (PurchaseOrder.vehicle_id == vehicle.id, PurchaseOrder.id != purchase.id)
        if vehicle.ownership is not Ownership.RENTED or find_all(actor, PurchaseOrder, *others):
            raise Refused(f"{vehicle.name} is not rented, or has a purchase order already.", field="vehicle_id")
        if purchase.unit_price != vehicle.hourly_rate:
            rate = write_money(vehicle.hourly_rate or NOTHING)
            raise Refused(f"{vehicle.name} is hired at {rate} an hour. Give that price.", field="unit_price")
        purchase.category = Category.RENTALS


@_manages
def issue(actor: Actor, purchase: PurchaseOrder, *, contract_id: str | None = None) -> None:
    expect_state(purchase, State.DRAFT)
    vendor_to_order_from(actor, purchase.vendor_id)
    _refuse_outside_contract(actor, purchase, contract_id, values(actor)[purchase.id], "contract_id")
    advance(actor, purchase, (State.DRAFT,), State.ISSUED, ISSUED, contract_id=contract_id)


def _refuse_outside_contract(
    actor: Actor, purchase: PurchaseOrder, contract_id: str | None, more: Decimal, field: str
) -> None:
    if not contract_id:
        return
    contract, day = fetch(actor, Contract, contract_id), actor.incident.day_of(purchase.created_at)
    if contract.vendor_id != purchase.vendor_id:
        raise Refused(f"{contract.name} is with another vendor. Choose again.", field=field)
    if not contract.first_day <= day <= (contract.last_day or day):
        raise Refused(
            f"{contract.name} was not in force on {clock.write_day(day)}, when this was ordered.", field=field
        )
    if more > (left := contract.ceiling - committed(actor, contract)):
        raise Refused(f"Only {write_money(left)} is left under {contract.name}. Raise its ceiling first.", field=field)


@_manages
def extend(actor: Actor, purchase: PurchaseOrder, *, quantity: Decimal, reason: str) -> None:
    """Add to one of Procurement's own, as when a hire runs longer than planned."""
    expect_state(purchase, State.ISSUED)
    if purchase.order_id:
        raise Refused("This follows a supply order. More needs another request.")
    _refuse_outside_contract(actor, purchase, purchase.contract_id, cents(quantity * purchase.unit_price), "quantity")
    purchase.quantity += quantity
    save(actor, purchase, ISSUED, reason=reason)


def takes_deliveries(purchase: PurchaseOrder) -> bool:
    return purchase.state is State.ISSUED and not purchase.order_id and not purchase.vehicle_id


@_manages
def record_delivery(
    actor: Actor, purchase: PurchaseOrder, *, quantity: Decimal, at: datetime | None = None, note: str = ""
) -> None:
    """A negative quantity takes back one that was entered in error."""
    if not takes_deliveries(purchase):
        raise Refused("Work is recorded on an issued purchase order that has no supply order and no vehicle.")
    came = received(actor)[purchase.id]
    least, most = billed(actor)[purchase.id] - came, purchase.quantity - came
    if not quantity or not least <= quantity <= most:
        raise Refused(
            f"{most:,} are still to come, and {-least:,} are not yet billed. Check the number.", field="quantity"
        )
    purchase.deliveries += (Delivery(at or clock.now(), quantity, note),)
    save(actor, purchase, DELIVERED)


@_manages
def close(actor: Actor, purchase: PurchaseOrder, *, reason: str) -> None:
    if purchase.order_id and (order := fetch(actor, Order, purchase.order_id)).state in OPEN_ORDERS:
        raise Refused(f"{order.number} is still on its way. Ask the Supply Unit to close it first.")
    if purchase.state is State.DRAFT and purchase.order_id and received(actor)[purchase.id]:
        raise Refused("Goods came on it and must be paid for. Issue it first.")
    advance(actor, purchase, (State.DRAFT, State.ISSUED), State.CLOSED, CLOSED, reason)


def check_invoice(actor: Actor, invoice: Invoice) -> None:
    by_id, vendor_id = purchases(actor), fetch(actor, PurchaseOrder, invoice.purchase_order_id).vendor_id
    for other in find_all(actor, Invoice, Invoice.id != invoice.id, Invoice.state != InvoiceState.REJECTED):
        same_number = fold(other.name).replace(" ", "") == fold(invoice.name).replace(" ", "")
        if same_number and by_id[other.purchase_order_id].vendor_id == vendor_id:
            raise Refused("This vendor's invoice of that number is already entered. Do not pay it twice.", field="name")


def mismatches(actor: Actor, invoice: Invoice) -> list[str]:
    """Why it cannot be approved as it stands."""
    if invoice.state is not InvoiceState.RECEIVED:
        return []
    purchase, found = purchases(actor)[invoice.purchase_order_id], []
    if purchase.state is State.DRAFT:
        found.append(f"{purchase.number} has not been issued.")
    before = billed(actor)[purchase.id]
    if invoice.quantity > (unbilled := received(actor)[purchase.id] - before):
        asked, allowed = write_quantity(invoice.quantity), write_quantity(unbilled)
        found.append(f"It bills {asked}, but only {allowed} were received and not yet billed.")
    elif invoice.quantity + before > purchase.quantity:
        found.append(f"It bills more than the {write_quantity(purchase.quantity)} that {purchase.number} allows.")
    if invoice.unit_price > purchase.unit_price:
        found.append(
            f"It charges {write_money(invoice.unit_price)} each, but {write_money(purchase.unit_price)} was agreed."
        )
    if invoice.amount != (due := cents(invoice.quantity * invoice.unit_price) + (invoice.extras or 0)):
        found.append(f"Its total is {write_money(invoice.amount)}, but its lines add up to {write_money(due)}.")
    return found


@_manages
def approve_invoice(actor: Actor, invoice: Invoice) -> None:
    if found := mismatches(actor, invoice):
        raise Refused(" ".join([*found, "Correct the entry, or reject the invoice."]))
    advance(actor, invoice, (InvoiceState.RECEIVED,), InvoiceState.APPROVED, APPROVED)


@_manages
def reject_invoice(actor: Actor, invoice: Invoice, *, reason: str) -> None:
    advance(actor, invoice, (InvoiceState.RECEIVED, InvoiceState.APPROVED), InvoiceState.REJECTED, REJECTED, reason)


@_manages
def record_payment(actor: Actor, invoice: Invoice, *, payment: str) -> None:
    advance(actor, invoice, (InvoiceState.APPROVED,), InvoiceState.PAID, PAID, payment=payment)
