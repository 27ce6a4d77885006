from typing import Any

from coroner.finance.money import Money, Quantity
from coroner.finance.procurement.models import Vendor
from coroner.forms.common import ReasonSchema
from coroner.forms.fields import Choice, Day, Flag, LongText, Moment, Phone, Text, Whole
from coroner.forms.schema import FormSchema
from coroner.logistics.supply import models
from coroner.logistics.supply.models import MovementKind
from coroner.logistics.supply.requests import IN_HAND
from coroner.logistics.supply.stock import BY_HAND
from coroner.registers.links import PlaceChoice, RecordChoice, StaffChoice


def _item(label: str = "Item", *, accountable: bool | None = None, **options: Any) -> RecordChoice:
    def offered(item: models.StockItem) -> bool:
        return not item.is_retired and accountable in (None, item.is_accountable)

    return RecordChoice(label, models.StockItem, offered=offered, endpoint="stock.detail", **options)


def _quantity(label: str = "Quantity", **options: Any) -> Whole:
    return Whole(label, required=True, least=1, most=10**6, **options)


class _MovementKind(Choice):
    """Every kind is described, but only some are typed in."""

    def __init__(self) -> None:
        super().__init__("What happened", lambda _: [(kind.value, kind.label) for kind in BY_HAND], required=True)

    def read(self, raw: Any) -> MovementKind:
        return MovementKind(super().read(raw))

    def describe(self, value: MovementKind) -> str:
        return value.label


class ItemSchema(FormSchema):
    name = Text("Item", required=True, longest=80)
    shelf = Choice("Group", models.Shelf, required=True)
    unit = Text("Unit", longest=30, hint="What is counted, like each, pair or box of 100")
    is_accountable = Flag("Accountable", hint="It is lent to a named person and must come back")
    per_case = Quantity("Use for each case", most=10**4, section="For days of supply")
    per_shift = Quantity("Use for each person on a shift", most=10**4)
    reserve = Whole("Reserve", most=10**6, hint="Always keep this many")
    lead_days = Whole("Days from order to delivery", most=90)
    pack = Whole("Units in a pack", least=1, most=10**5, hint="Suggested orders are whole packs")
    is_retired = Flag("No longer used")


class CountSchema(FormSchema):
    quantity = Whole("Number on the shelf", required=True, most=10**7)
    note = Text("Note")


class RestockSchema(FormSchema):
    quantity = _quantity()
    priority = Choice("Priority", models.Priority, required=True)
    purpose = LongText("Why it is needed")


class OutlookSchema(FormSchema):
    cases_a_day = Whole("Cases expected a day", most=10**5, hint="Used when it is more than the last 24 hours brought")
    people_on_shift = Whole("People expected on a shift", most=10**5, hint="Used when it is more than are checked in")
    shifts_a_day = Whole("Shifts a day", required=True, least=1, most=4)
    cover_days = Whole("Days that an order should last", required=True, least=1, most=60)


class MovementSchema(FormSchema):
    item_id = _item(required=True)
    kind = _MovementKind()
    quantity = _quantity()
    place_id = PlaceChoice("To or from", unknown="Not known")
    note = Text("Note")


class LoanSchema(FormSchema):
    item_id = _item("Equipment", accountable=True, required=True)
    mark = Text("Serial number or tag", required=True, longest=60)
    holder_id = StaffChoice("Holder", required=True)


class RequestSchema(FormSchema):
    item_id = _item("From the catalog", unknown="Not in the catalog")
    description = Text("Description", hint="If it is not in the catalog. Name no victim and no family.")
    kind = Choice("Kind", models.ResourceKind, unknown="Not sure")
    quantity = _quantity()
    priority = Choice("Priority", models.Priority, required=True)
    needed_by = Moment("Needed by", future=True)
    place_id = PlaceChoice("Deliver to", unknown="The supply store")
    is_for_stock = Flag("It refills the supply store")
    purpose = LongText("Why it is needed", longest=2000)
    suggestions = Text("Substitutes or sources you know of")


class DecisionSchema(FormSchema):
    reason = LongText("Note", longest=2000)


class IssueSchema(FormSchema):
    quantity = _quantity()
    note = Text("Who took it")


class IssueEquipmentSchema(FormSchema):
    quantity = _quantity()
    holder_id = StaffChoice("Holder", required=True)
    marks = LongText("Serial numbers or tags", required=True, hint="One to a line")


class OrderTermsSchema(FormSchema):
    source = Choice("Source", models.OrderSource, required=True)
    vendor_id = RecordChoice("Vendor", Vendor, offered=lambda one: not one.is_barred, endpoint="vendors.detail")
    agency = Text("Supplier's name", longest=80, hint="The mutual-aid agency, or a vendor who is not listed")
    quantity = _quantity()
    unit_price = Money("Price for each", hint="Leave empty for mutual aid that is free or paid through time sheets")
    eta = Moment("Expected", future=True)
    reference = Text("Their order or mission number", longest=60)


class OrderSchema(OrderTermsSchema):
    class Meta(FormSchema.Meta):
        fields = ("request_id", *OrderTermsSchema._declared_fields)

    request_id = RecordChoice(
        "Request",
        models.ResourceRequest,
        offered=lambda one: one.state in IN_HAND,
        endpoint="supply_requests.detail",
        required=True,
    )


class EtaSchema(FormSchema):
    eta = Moment("Expected", future=True, required=True)
    reason = Text("Reason")


class PriceSchema(ReasonSchema):
    class Meta(FormSchema.Meta):
        fields = ("unit_price", "reason")

    unit_price = Money("Price for each", required=True)


class DeliverySchema(FormSchema):
    quantity = _quantity("Number received", hint="Count only what is usable")
    at = Moment("Received at", hint="Leave empty if it has just come")
    note = Text("Delivery note")


class ReceiptSchema(DeliverySchema):
    class Meta(FormSchema.Meta):
        fields = ("order_id", *DeliverySchema._declared_fields)

    order_id = RecordChoice(
        "Order",
        models.Order,
        offered=lambda one: one.state in models.OPEN_ORDERS,
        endpoint="supply_orders.detail",
        required=True,
    )


class DonationSchema(FormSchema):
    description = Text("What is offered", required=True)
    quantity = _quantity()
    item_id = _item("Goes into stock as", unknown="It is not stock")
    value = Money("Total value")
    donor = Text("Donor", required=True)
    phone = Phone("Phone")


class VolunteerSchema(FormSchema):
    name = Text("Name", required=True)
    phone = Phone("Phone")
    organization = Text("Organization")
    skills = Text("Skills and licenses")
    is_briefed = Flag("Has had the safety briefing")
    hourly_value = Money("Value of an hour", most=1000, hint="What such work is paid locally")


class HoursSchema(FormSchema):
    volunteer_id = RecordChoice(
        "Volunteer",
        models.Volunteer,
        offered=lambda one: one.state is models.OfferState.APPROVED,
        endpoint="volunteers.detail",
        required=True,
    )
    day = Day("Day", required=True)
    hours = Quantity("Hours", required=True, most=24)
    work = Text("Work done", required=True)
