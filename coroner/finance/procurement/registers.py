"""The Procurement Unit's pages."""

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import Line, Section
from coroner.finance.money import Category, money_column, write_quantity
from coroner.finance.procurement import schemas, service
from coroner.finance.procurement.models import Contract, Invoice, InvoiceState, PurchaseOrder, PurchaseState, Vendor
from coroner.forms.common import ReasonSchema
from coroner.ledger.queries import fetch, find_all
from coroner.logistics.supply.models import Order
from coroner.logistics.supply.order_registers import ORDERS
from coroner.registers.register import Button, Column, Notice, Register, Step
from coroner.registers.states import in_state, refuse_same, state_column
from coroner.registers.summaries import lines_of
from coroner.registers.units import Unit

_MANAGE = Permission.PROCUREMENT_MANAGE
_UNIT = Unit(
    Section.FINANCE,
    "/procurement",
    view=(Permission.FINANCE_VIEW,),
    edit=_MANAGE,
    order=30,
    tabs=(
        ("Purchase orders", "purchase_orders"),
        ("Invoices", "invoices"),
        ("Contracts", "contracts"),
        ("Vendors", "vendors"),
    ),
)


def _purchase_lists(actor: Actor, purchase: PurchaseOrder) -> dict[str, list[Line]]:
    invoices = find_all(actor, Invoice, Invoice.purchase_order_id == purchase.id)
    return {
        "Supply order": lines_of(ORDERS, actor, [fetch(actor, Order, purchase.order_id)] if purchase.order_id else []),
        "Under contract": lines_of(CONTRACTS, actor, find_all(actor, Contract, Contract.id == purchase.contract_id)),
        "Work delivered": [
            Line(f"{write_quantity(one.quantity)} on {clock.write_moment(one.at, actor.incident.zone)}", one.note)
            for one in purchase.deliveries
        ],
        "Invoices": lines_of(INVOICES, actor, invoices, "purchase_order_id"),
    }


def _only_contract(actor: Actor, purchase: PurchaseOrder) -> dict[str, str]:
    contracts = find_all(actor, Contract, Contract.vendor_id == purchase.vendor_id)
    return {"contract_id": contracts[0].id} if len(contracts) == 1 else {}


PURCHASES: Register = _UNIT.register(
    "purchase_orders",
    intro="Each supply order to a vendor drafts one. Write your own for services, leases and rented vehicles.",
    shortcut_for=(Position.PROCUREMENT_UNIT, Position.FINANCE_OIC),
    model=PurchaseOrder,
    schema=schemas.PurchaseSchema,
    columns=(
        Column("Purchase order", lambda _, one: one.name),
        "vendor_id",
        "quantity",
        Column("Received", lambda actor, one: service.received(actor)[one.id], write=write_quantity),
        Column("Billed", lambda actor, one: service.billed(actor)[one.id], write=write_quantity),
        money_column("Value", lambda actor, one: service.values(actor)[one.id]),
        state_column(draft="warning", issued="info"),
    ),
    rules=service.check_purchase,
    changeable=lambda one: one.state is PurchaseState.DRAFT and not one.order_id,
    initial=lambda _: {"category": Category.CONTRACTS},
    related=_purchase_lists,
    record_buttons=(Button("Print", "procurement.purchase_order"),),
    steps=(
        Step(
            "issue", "Issue", _MANAGE, service.issue, schemas.IssueSchema, in_state(PurchaseState.DRAFT), _only_contract
        ),
        Step(
            "deliver",
            "Record work done",
            _MANAGE,
            service.record_delivery,
            schemas.DeliverySchema,
            service.takes_deliveries,
        ),
        Step(
            "extend",
            "Extend",
            _MANAGE,
            service.extend,
            schemas.ExtensionSchema,
            lambda one: one.state is PurchaseState.ISSUED and not one.order_id,
        ),
        Step(
            "close", "Close", _MANAGE, service.close, ReasonSchema, in_state(PurchaseState.DRAFT, PurchaseState.ISSUED)
        ),
    ),
)


def _invoice_status(actor: Actor, invoice: Invoice) -> str:
    if invoice.state is InvoiceState.RECEIVED:
        return "Does not match" if service.mismatches(actor, invoice) else "Matches"
    return invoice.state.label


def _invoice_notices(actor: Actor, invoice: Invoice) -> list[Notice]:
    if found := service.mismatches(actor, invoice):
        return [Notice(mismatch, "danger") for mismatch in found]
    is_waiting = invoice.state is InvoiceState.RECEIVED
    return [Notice("It matches its purchase order and what was received.", "good")] if is_waiting else []


_INVOICE_TONES = {"Does not match": "danger", "Matches": "warning", "Approved": "info", "Paid": "good"}

INVOICES = _UNIT.register(
    "invoices",
    intro="An invoice is approved only if its price was agreed and what it bills was received.",
    model=Invoice,
    schema=schemas.InvoiceSchema,
    columns=(
        "name",
        Column("Vendor", lambda a, one: service.vendor_names(a)[service.purchases(a)[one.purchase_order_id].vendor_id]),
        "purchase_order_id",
        "day",
        "amount",
        Column(
            "Status", _invoice_status, lambda actor, one: _INVOICE_TONES.get(_invoice_status(actor, one), "neutral")
        ),
    ),
    details=(Column("Payment", lambda _, one: one.payment),),
    rules=service.check_invoice,
    changeable=in_state(InvoiceState.RECEIVED),
    notices=_invoice_notices,
    steps=(
        Step(
            "approve",
            "Approve",
            _MANAGE,
            service.approve_invoice,
            applies=in_state(InvoiceState.RECEIVED),
            open_to=lambda actor, one: not service.mismatches(actor, one),
        ),
        Step(
            "pay",
            "Record payment",
            _MANAGE,
            service.record_payment,
            schemas.PaymentSchema,
            in_state(InvoiceState.APPROVED),
        ),
        Step(
            "reject",
            "Reject",
            _MANAGE,
            service.reject_invoice,
            ReasonSchema,
            in_state(InvoiceState.RECEIVED, InvoiceState.APPROVED),
        ),
    ),
)

CONTRACTS = _UNIT.register(
    "contracts",
    model=Contract,
    schema=schemas.ContractSchema,
    columns=("name", "vendor_id", "kind", "last_day", "ceiling", money_column("Committed", service.committed)),
    rules=service.check_contract,
    related=lambda actor, one: {
        "Purchase orders": lines_of(
            PURCHASES, actor, find_all(actor, PurchaseOrder, PurchaseOrder.contract_id == one.id)
        )
    },
)

VENDORS = _UNIT.register(
    "vendors",
    model=Vendor,
    schema=schemas.VendorSchema,
    columns=("name", "supplies", "contact", "phone", "is_barred"),
    rules=refuse_same,
    related=lambda actor, one: {
        "Purchase orders": lines_of(
            PURCHASES, actor, find_all(actor, PurchaseOrder, PurchaseOrder.vendor_id == one.id), "vendor_id"
        )
    },
)
