import pytest
from playwright.sync_api import expect

from coroner.access import accounts, passwords
from coroner.access.positions import Position
from coroner.database import db
from coroner.forensics.features import Side
from morgue.stations.codes import Station
from tests.support import morgue_steps as steps
from tests.support.browser import press
from tests.support.cases import received_case, through
from tests.support.items import remains_in_transit


def test_a_commingled_bag_is_split_into_cases_of_their_own(staff, visitors):
    number, page = remains_in_transit(staff).number, visitors.holding(staff, Position.MORGUE_OIC)
    steps.receive_bag(page, number, kind="Commingled, to be split", condition="Fragment")
    steps.examine(lambda _: page, number)
    first, second, third = steps.split_bag(page, number, "A left hand", "Another left hand", "A left forearm")
    for tag, part in ((first, "Left hand"), (second, "Left hand"), (third, "Left forearm")):
        steps.take_through(page, tag, Station.TRIAGE, parts=[part])
    steps.waive_the_rest(page, first)

    page.get_by_role("link", name="Re-associate").click()
    page.locator("#number").fill(second)
    page.get_by_label("Broken edges that fit").check()
    page.locator("#grounds").fill("They fit at the wrist.")
    press(page, "Re-associate")
    expect(page.locator(".error-summary")).to_contain_text("each have the left hand")
    page.locator("#number").fill(third)
    press(page, "Re-associate")
    steps.expect_message(page, "are re-associated")


@pytest.mark.sqlite_only
def test_teeth_are_charted_by_tap_by_keyboard_and_by_pasting(staff, visitors):
    case = received_case(staff)
    through(staff, case, Station.PHOTOGRAPHY)
    page = visitors.holding(staff, Position.ODONTOLOGY)
    steps.open_form(page, case.number, Station.ODONTOLOGY)
    expect(page.locator("[data-tooth='1']")).to_have_attribute("data-marks", "")  # the widget's script has run
    said = page.locator(".tooth-keys [role=status]")

    top = page.locator("[data-tooth='3'] [data-surface=O]")
    top.click()
    expect(page.locator("#teeth-3")).to_have_value("")  # the first tap only chooses the tooth
    top.click()
    for letter in "MS":
        page.locator(f"[data-letter={letter}]").click()
    expect(said).to_contain_text("Tooth 3,")
    page.locator("[data-use-notation=fdi]").click()
    expect(said).to_contain_text("Tooth 16,")
    press(page, "Next tooth")
    page.locator("[data-letter=B]").click()
    expect(said).to_contain_text("Tooth 55,")

    page.locator("#teeth-8").focus()
    for code, key, then in (("X", "Enter", 9), ("U", "ArrowDown", 24), ("F", "ArrowRight", 23), ("", "ArrowLeft", 24)):
        page.keyboard.type(code)
        page.keyboard.press(key)
        expect(page.locator(f"#teeth-{then}")).to_be_focused()

    page.get_by_text("Paste WinID or NCIC codes").click()
    page.locator("[data-part=text]").fill("46 MOD-E")
    page.locator("[data-part=notation]").select_option("fdi")
    press(page, "Put them on the chart")
    expect(page.locator("#teeth-30")).to_have_value("MOD-E")
    press(page, "Mark all blank teeth unrestored")
    page.get_by_label("Examined in full").check()
    press(page, "Sign the form")
    steps.expect_message(page, "Odontology form is signed")

    db.session.rollback()
    treated = {number: code for number, code in enumerate(case.profile.teeth.teeth, 1) if code != "V"}
    assert treated == {3: "MO-S", 4: "V-B", 8: "X", 9: "U", 24: "F", 30: "MOD-E"}


def test_a_draft_saves_itself_and_passes_to_the_next_user_of_the_tablet(staff, visitors):
    case, relief = received_case(staff), staff(Position.PATHOLOGY, "relief")
    accounts.change_own_pin(relief, passwords.hash_secret("4711"))
    through(staff, case, Station.PHOTOGRAPHY)
    page = visitors.holding(staff, Position.PATHOLOGY)
    steps.open_form(page, case.number, Station.PATHOLOGY)
    page.wait_for_load_state("networkidle")  # the widget's script is loaded on demand
    page.locator("#features [data-region=Forearm][data-side=left]").first.click()
    page.locator("#features-0-kind").select_option(label="Tattoo")
    page.locator("#features-0-description").fill("anchor")
    page.locator("#features-0-description").press("Enter")
    expect(page.locator("[data-draft-status]")).to_contain_text("Draft saved")
    page.locator("#cause").fill("Typed just before leaving")
    page.locator("a.back").click()
    page.wait_for_url(lambda url: "/fill" not in url)

    steps.go(page, "/stations/pathology")
    page.locator("main").get_by_role("link", name="Switch user").click()
    page.locator("#badge").fill("relief")
    page.locator("#pin").fill("4711")
    press(page, "Switch user")
    page.get_by_role("link", name="Open the form").click()
    expect(page.locator("#cause")).to_have_value("Typed just before leaving")
    page.get_by_label("External examination").check()
    page.get_by_label("Examined in full").check()
    press(page, "Sign the form")
    steps.expect_message(page, "Pathology form is signed")

    db.session.rollback()
    (tattoo,) = case.profile.features
    assert (tattoo.location, tattoo.side, tattoo.description) == ("Forearm", Side.LEFT, "anchor")
    assert [step.ended_by_id for step in case.steps if step.station is Station.PATHOLOGY] == [relief.id]
