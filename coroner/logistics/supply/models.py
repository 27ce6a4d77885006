from datetime import date, datetime
from decimal import Decimal

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column

from coroner.access.permissions import Permission
from coroner.codes import Labelled
from coroner.finance.money import NOTHING, Category
from coroner.ledger.records import Record, Sealed, sealed
from coroner.numbers import Number


class Shelf(Labelled):
    REMAINS = "remains", "Pouches and remains handling"
    PROTECTIVE = "protective", "Protective equipment"
    EXAMINATION = "examination", "Examination and samples"
    CLEANING = "cleaning", "Cleaning and waste"
    OFFICE = "office", "Office and family center"
    EQUIPMENT = "equipment", "Equipment"
    OTHER = "other", "Other"


class StockItem(Record):
    __tablename__ = "stock_item"
    noun = "Stock item"
    readable_with = Permission.LOGISTICS_VIEW

    name: Sealed[str] = sealed("")
    shelf: Sealed[Shelf] = sealed(Shelf.OTHER)
    unit: Sealed[str] = sealed("each")
    is_accountable: Sealed[bool] = sealed(False)
    """It is lent to a named person and must come back."""
    per_case: Sealed[Decimal | None] = sealed(None)
    per_shift: Sealed[Decimal | None] = sealed(None)
    """For each person on each shift."""
    reserve: Sealed[int | None] = sealed(None)
    lead_days: Sealed[int] = sealed(2)
    pack: Sealed[int] = sealed(1)
    is_retired: Sealed[bool] = sealed(False)


class MovementKind(Labelled):
    ISSUED = "issued", "Issued"
    RETURNED = "returned", "Returned unused"
    BROUGHT = "brought", "Brought from our own stores"
    LOST = "lost", "Lost or spoiled"
    RECEIVED = "received", "Received on an order"
    DONATED = "donated", "Donated"
    COUNTED = "counted", "Corrected by a count"
    VOIDED = "voided", "Receipt voided"


class Movement(Record):
    """Stock is the sum of an item's movements. One is never changed: another one corrects it."""

    __tablename__ = "stock_movement"
    noun = "Stock movement"
    readable_with = Permission.LOGISTICS_VIEW

    item_id: Mapped[str] = mapped_column(sa.ForeignKey("stock_item.id"), index=True)
    kind: Mapped[MovementKind]
    change: Mapped[int]
    request_id: Mapped[str | None] = mapped_column(sa.ForeignKey("supply_request.id"))
    place_id: Mapped[str | None] = mapped_column(sa.ForeignKey("place.id"))
    note: Sealed[str] = sealed("")

    @property
    def quantity(self) -> int:
        return abs(self.change)


class LoanState(Labelled):
    OUT = "out", "Out"
    RETURNED = "returned", "Returned"
    WRITTEN_OFF = "written_off", "Lost or broken"


class Loan(Record):
    __tablename__ = "equipment_loan"
    noun = "Equipment loan"
    readable_with = Permission.LOGISTICS_VIEW

    state: Mapped[LoanState] = mapped_column(default=LoanState.OUT)
    item_id: Mapped[str] = mapped_column(sa.ForeignKey("stock_item.id"))
    holder_id: Mapped[str] = mapped_column(sa.ForeignKey("account.id"), index=True)
    request_id: Mapped[str | None] = mapped_column(sa.ForeignKey("supply_request.id"))
    ended_at: Mapped[datetime | None]
    mark: Sealed[str] = sealed("")
    """Its serial number or property tag."""


class ResourceKind(Labelled):
    SUPPLIES = "supplies", "Supplies"
    EQUIPMENT = "equipment", "Equipment"
    PERSONNEL = "personnel", "Personnel"
    FACILITIES = "facilities", "Facilities"
    AIRCRAFT = "aircraft", "Aircraft"


class Priority(Labelled):
    URGENT = "urgent", "Urgent"
    ROUTINE = "routine", "Routine"
    LOW = "low", "Low"


class RequestState(Labelled):
    REQUESTED = "requested", "Awaiting approval"
    APPROVED = "approved", "Approved"
    ORDERED = "ordered", "Ordered"
    ARRIVED = "arrived", "Ready to issue"
    FILLED = "filled", "Filled"
    DECLINED = "declined", "Declined"
    CLOSED = "closed", "Closed"


OPEN_REQUESTS = (RequestState.REQUESTED, RequestState.APPROVED, RequestState.ORDERED, RequestState.ARRIVED)


class ResourceRequest(Record):
    """ICS 213RR."""

    __tablename__ = "supply_request"
    noun = "Request"
    readable_with = Permission.LOGISTICS_VIEW

    serial: Mapped[int]
    state: Mapped[RequestState] = mapped_column(default=RequestState.REQUESTED)
    item_id: Mapped[str | None] = mapped_column(sa.ForeignKey("stock_item.id"))
    place_id: Mapped[str | None] = mapped_column(sa.ForeignKey("place.id"))
    requester_id: Mapped[str | None] = mapped_column(sa.ForeignKey("account.id"))
    decider_id: Mapped[str | None] = mapped_column(sa.ForeignKey("account.id"))
    decided_at: Mapped[datetime | None]
    needed_by: Mapped[datetime | None]
    description: Sealed[str] = sealed("")
    kind: Sealed[ResourceKind] = sealed(ResourceKind.SUPPLIES)
    quantity: Sealed[int] = sealed(1)
    unit: Sealed[str] = sealed("")
    priority: Sealed[Priority] = sealed(Priority.ROUTINE)
    is_for_stock: Sealed[bool] = sealed(False)
    """It refills the shelf, so it is filled on receipt and not on issue."""
    purpose: Sealed[str] = sealed("")
    suggestions: Sealed[str] = sealed("")
    requester_position: Sealed[str] = sealed("")
    decision: Sealed[str] = sealed("")
    from_shelf: Sealed[int] = sealed(0)
    """How many were issued from stock that was there already, and so need no order."""

    @property
    def number(self) -> str:
        return str(Number("RR", self.serial))

    @property
    def name(self) -> str:
        return f"{self.number}: {self.description}"


class OrderSource(Labelled):
    VENDOR = "vendor", "A vendor"
    MUTUAL_AID = "mutual_aid", "Mutual aid"


class OrderState(Labelled):
    PLACED = "placed", "On its way"
    PART_RECEIVED = "part_received", "Part received"
    RECEIVED = "received", "Received"
    CLOSED = "closed", "Closed short"


OPEN_ORDERS = (OrderState.PLACED, OrderState.PART_RECEIVED)


class Order(Record):
    """ICS 308. A request may be split over several."""

    __tablename__ = "supply_order"
    noun = "Order"
    readable_with = Permission.LOGISTICS_VIEW

    serial: Mapped[int]
    state: Mapped[OrderState] = mapped_column(default=OrderState.PLACED)
    request_id: Mapped[str] = mapped_column(sa.ForeignKey("supply_request.id"), index=True)
    source: Mapped[OrderSource]
    vendor_id: Mapped[str | None] = mapped_column(sa.ForeignKey("vendor.id"))
    placed_by: Mapped[str | None] = mapped_column(sa.ForeignKey("account.id"))
    eta: Mapped[datetime | None]
    description: Sealed[str] = sealed("")
    agency: Sealed[str] = sealed("")
    reference: Sealed[str] = sealed("")
    quantity: Sealed[int] = sealed(1)
    unit_price: Sealed[Decimal] = sealed(NOTHING)
    category: Sealed[Category] = sealed(Category.MATERIALS)

    @property
    def number(self) -> str:
        return str(Number("RO", self.serial))

    @property
    def name(self) -> str:
        return f"{self.number}: {self.description}"


class ReceiptState(Labelled):
    STANDING = "standing", "Received"
    VOID = "void", "Void"


class Receipt(Record):
    __tablename__ = "supply_receipt"
    noun = "Receipt"
    readable_with = Permission.LOGISTICS_VIEW

    state: Mapped[ReceiptState] = mapped_column(default=ReceiptState.STANDING)
    order_id: Mapped[str] = mapped_column(sa.ForeignKey("supply_order.id"), index=True)
    quantity: Mapped[int]
    at: Mapped[datetime]
    note: Sealed[str] = sealed("")


class SupplyOutlook(Record):
    """The assumptions behind days of supply. An incident has at most one."""

    __tablename__ = "supply_outlook"
    noun = "Supply outlook"
    readable_with = Permission.LOGISTICS_VIEW

    cases_a_day: Sealed[int | None] = sealed(None)
    people_on_shift: Sealed[int | None] = sealed(None)
    shifts_a_day: Sealed[int] = sealed(2)
    cover_days: Sealed[int] = sealed(3)


class OfferState(Labelled):
    OFFERED = "offered", "Awaiting approval"
    APPROVED = "approved", "Approved"
    RECEIVED = "received", "Received"
    DECLINED = "declined", "Declined"


class Donation(Record):
    __tablename__ = "donation"
    noun = "Donation"
    readable_with = Permission.LOGISTICS_VIEW

    state: Mapped[OfferState] = mapped_column(default=OfferState.OFFERED)
    item_id: Mapped[str | None] = mapped_column(sa.ForeignKey("stock_item.id"))
    received_at: Mapped[datetime | None]
    description: Sealed[str] = sealed("")
    donor: Sealed[str] = sealed("")
    phone: Sealed[str] = sealed("")
    quantity: Sealed[int] = sealed(1)
    value: Sealed[Decimal | None] = sealed(None)


class Volunteer(Record):
    __tablename__ = "volunteer"
    noun = "Volunteer"
    readable_with = Permission.LOGISTICS_VIEW

    state: Mapped[OfferState] = mapped_column(default=OfferState.OFFERED)
    name: Sealed[str] = sealed("")
    phone: Sealed[str] = sealed("")
    organization: Sealed[str] = sealed("")
    skills: Sealed[str] = sealed("")
    is_briefed: Sealed[bool] = sealed(False)
    hourly_value: Sealed[Decimal | None] = sealed(None)


class VolunteerHours(Record):
    __tablename__ = "volunteer_hours"
    noun = "Volunteer day"
    readable_with = Permission.LOGISTICS_VIEW

    volunteer_id: Mapped[str] = mapped_column(sa.ForeignKey("volunteer.id"), index=True)
    day: Mapped[date]
    hours: Sealed[Decimal] = sealed(NOTHING)
    work: Sealed[str] = sealed("")
