from playwright.sync_api import expect

from coroner.access.positions import Position
from tests.support.browser import press
from tests.support.installations import new_account
from tests.support.path_steps import follow
from tests.support.pdfs import text_of
from tests.support.people import new_person
from tests.support.plans import checked_in


def approve(commander, number):
    commander.goto("/")
    follow(commander, f"The plan for period {number} waits for approval")
    follow(commander, "Approve")
    press(commander, "Approve and freeze the plan")
    expect(commander.get_by_role("heading", level=1)).to_have_text(f"Period {number} Approved")
    return commander.get_by_role("link", name="Read the plan").get_attribute("href")


def test_two_periods_are_planned_and_approved(staff, visitors):
    staff(Position.PLANNING_OIC)
    checked_in(staff, Position.ODONTOLOGY)
    planner, commander = visitors.signed_in("planning_oic"), visitors.signed_in("commander")
    for name in ("Action plans", "Plan the next period"):
        follow(planner, name)
    press(planner, "Start planning")
    follow(planner, "Set the objectives")
    planner.get_by_label("Objectives").fill("1. Open the morgue\n2. Chart every case's teeth")
    press(planner, "Save")
    follow(planner, "Write the safety message")
    planner.get_by_label("Safety message").fill("Four people to a lift")
    press(planner, "Save")
    follow(planner, "Add an assignment")
    planner.get_by_label("Branch, group or unit").select_option(label="Examination Group")
    planner.get_by_label("The work").fill("Examine in order of arrival")
    planner.get_by_label("Resource", exact=True).select_option("Odontologist")
    planner.get_by_label("How many").fill("3")
    press(planner, "Save")
    expect(planner.get_by_text("2 short")).to_be_visible()
    follow(planner, "Request the shortfall")
    press(planner, "Send the requests")
    follow(planner, "Send for approval")
    press(planner, "Send to the commander")
    first = approve(commander, 1)

    for name in ("Action plans", "Plan the next period"):
        follow(planner, name)
    press(planner, "Start planning")
    expect(planner.get_by_text("Examine in order of arrival")).to_be_visible()
    follow(planner, "Set the objectives")
    expect(planner.get_by_label("Objectives")).to_have_value("Open the morgue\nChart every case's teeth")
    planner.get_by_label("Objectives").fill("Release the first remains")
    press(planner, "Save")
    follow(planner, "Send for approval")
    expect(planner.get_by_text("Odontologist: 2 short, 2 requested.")).to_be_visible()
    press(planner, "Send to the commander")
    second = approve(commander, 2)

    follow(commander, "Amend the plan")
    commander.get_by_label("What changes, and why").fill("No release before the family briefing")
    press(commander, "Begin the amendment")
    expect(commander.get_by_role("heading", level=1)).to_have_text("Period 2, revision 2 Amendment in draft")
    follow(commander, "Drop the amendment")
    commander.get_by_label("Reason").fill("The briefing was brought forward")
    press(commander, "Drop it")
    expect(commander.get_by_role("heading", level=1)).to_have_text("Period 2 Approved")

    first, second = (text_of(commander.request.get(url).body()) for url in (first, second))
    assert "1. Open the morgue 2. Chart" in first
    assert "1. Release the first remains" in second
    assert "Open the morgue" not in second
    assert "Odontology Tester Odontologist" in second


def test_command_is_transferred_with_a_briefing(staff, visitors):
    new_account("incoming")
    outgoing = visitors.signed_in("commander")
    for name in ("Briefing and command", "Transfer command"):
        follow(outgoing, name)
    outgoing.get_by_label("Situation").fill("Forty on board. The fire is out.")
    outgoing.get_by_label("Incoming Tester").check()
    press(outgoing, "Offer command")
    expect(outgoing.get_by_text("You stay in command until Incoming Tester")).to_be_visible()

    incoming = visitors.signed_in("incoming")
    follow(incoming, "Read the briefing and take command")
    expect(incoming.get_by_text("Forty on board. The fire is out.")).to_be_visible()
    press(incoming, "I have been briefed, and I take command")
    expect(incoming.get_by_role("heading", level=1)).to_have_text("Incident Commander")
    assert outgoing.reload().status == 403


def test_the_wall_follows_the_counts_and_names_nobody(staff, visitors):
    page = visitors.signed_in("commander")
    page.clock.install()
    for name in ("Status board", "Wall mode"):
        follow(page, name)
    reported = page.locator("[data-figure=persons_reported] b")
    expect(reported).to_have_text("0")
    new_person(staff, "Marisol", "Quiñones")
    page.clock.fast_forward(11_000)
    expect(reported).to_have_text("1")
    assert [name for name in ("Marisol", "Tester") if name in page.content()] == []
