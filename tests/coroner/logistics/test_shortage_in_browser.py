"""A shortage of body pouches, from its warning to the cost summary."""

from datetime import timedelta
from decimal import Decimal

from playwright.sync_api import expect

from coroner import clock
from coroner.access.positions import Position
from tests.support.browser import PHONE, press
from tests.support.cases import received_case
from tests.support.path_steps import follow
from tests.support.supplies import stocked


def fact(page, label):
    return page.locator(".facts > div").filter(has=page.get_by_text(label, exact=True)).locator("dd")


def test_a_shortage_is_warned_of_requested_ordered_received_issued_and_costed(staff, visitors):
    stocked(staff, "Body pouch", 9, per_case=Decimal("1.5"), pack=10)
    for _ in range(4):
        received_case(staff)
    for position in (Position.LOGISTICS_OIC, Position.COST_UNIT):
        staff(position)

    # Four cases a day use 6. Six days' worth is 36, and 9 are there, so three packs are suggested.
    supply = visitors.signed_in("supply_unit", viewport=PHONE)
    follow(supply, "Running short: Body pouch (1.5 days left)")
    follow(supply, "Body pouch")
    follow(supply, "Request more")
    expect(supply.get_by_label("Quantity")).to_have_value("30")
    press(supply, "Request more")
    expect(fact(supply, "Status")).to_have_text("Awaiting approval")

    oic = visitors.signed_in("logistics_oic")
    follow(oic, "RR-00001")
    follow(oic, "Approve")
    press(oic, "Approve")
    expect(fact(oic, "Status")).to_have_text("Approved")

    supply.reload()
    follow(supply, "Place an order")
    supply.get_by_label("A vendor", exact=True).check()
    supply.get_by_label("Supplier's name").fill("Acme Mortuary Supply")
    tomorrow = (clock.now() + timedelta(hours=20)).astimezone(staff(Position.COST_UNIT).incident.zone)
    supply.get_by_label("Expected").fill(f"{tomorrow:%Y-%m-%dT%H}:00")
    press(supply, "Place an order")
    expect(supply.get_by_role("alert")).to_contain_text("Give the price that the vendor quoted.")
    supply.get_by_label("Price for each").fill("$42.35")
    press(supply, "Place an order")
    for quantity, status in (("20", "Part received"), ("10", "Received")):
        follow(supply, "Receive a delivery")
        supply.get_by_label("Number received").fill(quantity)
        press(supply, "Receive a delivery")
        expect(fact(supply, "Status")).to_have_text(status)

    follow(supply, "RR-00001")
    expect(fact(supply, "Status")).to_have_text("Filled")
    supply.get_by_role("link", name="Body pouch", exact=True).click()
    supply.get_by_role("link", name="Issue", exact=True).click()
    supply.get_by_label("Quantity").fill("40")
    press(supply, "Issue")
    expect(supply.get_by_role("alert")).to_contain_text("the stock is 39")
    supply.get_by_label("Quantity").fill("12")
    press(supply, "Issue")
    expect(fact(supply, "On hand")).to_have_text("27")
    expect(fact(supply, "Outlook")).to_have_text("Enough")

    costs = visitors.signed_in("cost_unit")
    follow(costs, "Costs")
    expect(costs.locator(".figure", has_text="Cost so far")).to_contain_text("$1,270.50")
    expect(costs.locator(".shares > div", has_text="Materials")).to_contain_text("$1,270.50")
    expect(costs.locator(".figure", has_text="On order")).to_contain_text("$0.00")
