"""Every cost of the incident as one list of lines, gathered from the other registers. Each is counted once."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from coroner.access.actor import Actor
from coroner.finance.claims.models import Claim
from coroner.finance.costs.models import OtherCost
from coroner.finance.equipment import service as equipment
from coroner.finance.equipment.models import EquipmentTime, Ownership
from coroner.finance.money import Category, cents, hours
from coroner.finance.procurement import service as procurement
from coroner.finance.procurement.models import Invoice
from coroner.finance.time import service as time
from coroner.finance.time.models import SheetState, TimeSheet
from coroner.finance.time.pay import Pay
from coroner.ledger.queries import find_all
from coroner.logistics.facilities.models import Facility, Repair
from coroner.logistics.ground.models import Fuelling, ServiceJob, Vehicle
from coroner.logistics.supply.models import Order, Receipt, ReceiptState
from coroner.registers.lookups import one_reading


@dataclass(frozen=True)
class CostLine:
    day: date
    category: Category
    amount: Decimal
    description: str
    party: str = ""
    reference: str = ""
    quantity: Decimal | int | None = None
    rate: Decimal | None = None
    pay: Pay | None = None
    """Set for a time sheet."""
    is_approved: bool = True


def cost_lines(actor: Actor) -> list[CostLine]:
    """In order of day."""
    with one_reading():
        sources = (_labour, _equipment, _goods, _services, _vehicles, _the_rest)
        return sorted((line for source in sources for line in source(actor)), key=lambda line: line.day)


def _labour(actor: Actor) -> Iterator[CostLine]:
    for sheet in find_all(actor, TimeSheet):
        if pay := time.pay_of(actor, sheet):
            person, day = time.people(actor)[sheet.resource_id], actor.incident.day_of(sheet.began_at)
            what = person.name, person.agency, sheet.work or person.specialty, hours(sheet.minutes)
            yield CostLine(
                day, Category.LABOUR, pay.total, *what, pay.terms.hourly_rate, pay, sheet.state is SheetState.APPROVED
            )


def _category_of(ownership: Ownership) -> Category:
    return Category.RENTALS if ownership is Ownership.RENTED else Category.EQUIPMENT


def _equipment(actor: Actor) -> Iterator[CostLine]:
    owners = {vehicle.id: vehicle.owner for vehicle in find_all(actor, Vehicle)}
    for entry in find_all(actor, EquipmentTime):
        what = entry.name, owners.get(entry.vehicle_id or "") or entry.ownership.label, entry.work
        for day, minutes, cost in equipment.by_day(actor, entry):
            yield CostLine(day, _category_of(entry.ownership), cost, *what, hours(minutes), entry.hourly_rate)


def _goods(actor: Actor) -> Iterator[CostLine]:
    """They cost on the day they are received, at the price ordered."""
    orders = {order.id: order for order in find_all(actor, Order)}
    purchases = {one.order_id: one.number for one in procurement.purchases(actor).values()}
    for receipt in find_all(actor, Receipt, Receipt.state == ReceiptState.STANDING):
        if (order := orders[receipt.order_id]).unit_price:
            reference = ", ".join(filter(None, (order.number, purchases.get(order.id), order.reference)))
            what = order.description, order.agency, reference, receipt.quantity, order.unit_price
            yield CostLine(
                actor.incident.day_of(receipt.at), order.category, order.unit_price * receipt.quantity, *what
            )


def _services(actor: Actor) -> Iterator[CostLine]:
    """An approved invoice adds only what it differs by, since what it bills was counted on delivery."""
    purchases, vendors = procurement.purchases(actor), procurement.vendor_names(actor)
    for one in purchases.values():
        for part in one.deliveries:
            what = one.description, vendors[one.vendor_id], one.number, part.quantity, one.unit_price
            yield CostLine(actor.incident.day_of(part.at), one.category, cents(part.quantity * one.unit_price), *what)
    for invoice in find_all(actor, Invoice, Invoice.state.in_(procurement.ACCEPTED)):
        one = purchases[invoice.purchase_order_id]
        if difference := invoice.amount - cents(invoice.quantity * one.unit_price):
            words, reference = f"Tax, freight or discount: {one.description}", f"{one.number}, invoice {invoice.name}"
            yield CostLine(invoice.day, one.category, difference, words, vendors[one.vendor_id], reference)


def _vehicles(actor: Actor) -> Iterator[CostLine]:
    vehicles = {vehicle.id: vehicle for vehicle in find_all(actor, Vehicle)}
    for fuel in find_all(actor, Fuelling):
        vehicle, day = vehicles[fuel.vehicle_id], actor.incident.day_of(fuel.at)
        yield CostLine(
            day, _category_of(vehicle.ownership), fuel.cost, f"Fuel: {vehicle.name}", "", fuel.receipt, fuel.gallons
        )
    for job in find_all(actor, ServiceJob):
        if job.done_at and job.cost:
            vehicle, day = vehicles[job.vehicle_id], actor.incident.day_of(job.done_at)
            yield CostLine(day, _category_of(vehicle.ownership), job.cost, f"Service: {vehicle.name}", "", job.problem)


def _the_rest(actor: Actor) -> Iterator[CostLine]:
    names = {facility.id: facility.name for facility in find_all(actor, Facility)}
    for repair in find_all(actor, Repair):
        if repair.done_at and repair.cost:
            what = f"Maintenance: {names[repair.facility_id]}", "", repair.problem
            yield CostLine(actor.incident.day_of(repair.done_at), Category.CONTRACTS, repair.cost, *what)
    for claim in find_all(actor, Claim):
        if claim.settled_at and claim.paid:  # by number alone: it may be for an injury
            yield CostLine(
                actor.incident.day_of(claim.settled_at), Category.CLAIMS, claim.paid, "Settled claim", "", claim.name
            )
    for cost in find_all(actor, OtherCost):
        yield CostLine(cost.day, cost.category, cost.amount, cost.description, cost.paid_to, cost.reference)
