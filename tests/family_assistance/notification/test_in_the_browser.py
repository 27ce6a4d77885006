"""A call through to notification, and what the family's own page shows meanwhile."""

from playwright.sync_api import expect

from coroner.access.positions import Position
from coroner.database import db
from coroner.forensics.features import Side
from family_assistance.interviews.profiles import profile_of
from family_assistance.kin.authority import authorization_status
from family_assistance.missing.service import persons
from family_assistance.notification.service import family_was_told
from tests.support import families
from tests.support.browser import PHONE, press, sign
from tests.support.cases import examined_case
from tests.support.identifications import identify
from tests.support.path_steps import follow
from tests.support.people import new_person


def heading(page, name):
    expect(page.get_by_role("heading", level=1)).to_have_text(name)


def test_a_call_through_to_notification(visitors, staff):
    page = visitors.holding(staff, Position.CALL_TAKER)
    page.goto(staff.url("reports.new"))
    typed = {"given_name": "Marisol", "family_name": "Quiñones", "date_of_birth": "12 Mar 1982"}
    for name, text in (typed | {"caller_name": "Teodoro Ybarra", "caller_phone": "530 555 0142"}).items():
        page.locator(f"#{name}").fill(text)
    press(page, "Save the report")
    expect(page.locator(".notice.good")).to_be_visible()

    page = visitors.holding(staff, Position.DATA_COLLECTION)
    follow(page, "Marisol Quiñones")
    follow(page, "Next of kin")
    follow(page, "Add the caller")
    page.get_by_label("They are the missing person's").select_option("spouse")
    press(page, "Add the relative")
    expect(page.get_by_text("One signature is enough")).to_be_visible()
    follow(page, "Ante-mortem")
    follow(page, "Begin an interview")
    page.get_by_label("Teodoro Ybarra (spouse)").check()
    press(page, "Begin the interview")
    press(page, "Save and go on")
    heading(page, "Personal details")
    follow(page, "Description and marks")
    page.get_by_label("Height", exact=True).fill("5 ft 6 in")
    page.locator("#marks-0-kind").select_option("tattoo")
    page.locator("#marks-0-location").fill("Forearm")
    page.locator("#marks-0-side").select_option("left")
    page.locator("#marks-0-description").fill("a blue anchor")
    expect(page.locator("[data-autosave-status]")).to_have_text("Saved")
    page.reload()
    expect(page.locator("#marks-0-description")).to_have_value("a blue anchor")

    page.context.set_offline(True)
    page.get_by_label("Who may hold their fingerprints").fill("US Navy")
    press(page, "Save and go on")
    expect(page.locator("[data-autosave-status]")).to_contain_text("out of reach")
    page.context.set_offline(False)
    press(page, "Save and go on")
    heading(page, "Medical")
    follow(page, "Dental")
    page.locator("#teeth-19").fill("X")
    follow(page, "Check and finish")
    expect(page.get_by_text("US Navy")).to_be_visible()
    press(page, "Finish the interview")
    heading(page, "Marisol Quiñones")

    notifier = visitors.holding(staff, Position.NOTIFICATION)
    expect(notifier.get_by_text("Nobody is waiting")).to_be_visible()
    actor = staff(Position.NOTIFICATION)
    (person,) = persons(actor)
    told = profile_of(actor, person)
    assert (told.description.height_cm, told.features[0].side, told.teeth.code(19)) == (167.6, Side.LEFT, "X")
    identification = identify(staff, examined_case(staff), person)

    notifier.reload()
    follow(notifier, "Marisol Quiñones")
    follow(notifier, "Confirm the facts")
    for words in ("The name and birth date", "I have read how", "I have checked who"):
        notifier.get_by_label(words).check()
    press(notifier, "Confirm the facts")
    follow(notifier, "Log a visit or call")
    notifier.get_by_label("Who was on the team").fill("A deputy and the chaplain")
    notifier.get_by_label("In person, at their home").check()
    notifier.get_by_label("Teodoro Ybarra (spouse)").check()
    press(notifier, "Log it")
    follow(notifier, "Take the authorization")
    notifier.locator("#funeral_home").fill("Larkspur Funeral Home")
    notifier.get_by_label("Teodoro Ybarra (spouse)").check()
    notifier.get_by_label("How you checked who they are").fill("Driver's license")
    sign(notifier)
    press(notifier, "Record the authorization")
    expect(notifier.get_by_text("Stands", exact=True)).to_be_visible()

    db.session.rollback()
    assert family_was_told(actor, identification.id)
    status = authorization_status(actor, person)
    assert (status.authorization.funeral_home, status.problem) == ("Larkspur Funeral Home", "")


def test_the_familys_page_is_the_same_before_and_after_an_identification(visitors, staff):
    person, case = new_person(staff), examined_case(staff)
    tie = families.new_relative(staff, person, "parent")
    families.interview(staff, person)
    families.switch_portal_on(staff)
    liaison = visitors.holding(staff, Position.FAMILY_LIAISON)
    liaison.goto(staff.url("kin.relative", relative_id=tie.relative_id))
    follow(liaison, "Private page")
    press(liaison, "Give them a code")

    page = visitors.page(PHONE)
    page.goto(staff.url("family.index"))
    follow(page, "Open my page")
    page.get_by_label("Your code").fill(liaison.locator("dd .number").inner_text())
    press(page, "Open my page")
    heading(page, "Teodoro Ybarra")

    def seen():
        pages = []
        for language in ("Español", "English"):
            with page.expect_navigation():
                page.get_by_role("link", name=language).click()
            pages.append((families.without_tokens(page.content()), page.screenshot(full_page=True)))
        db.session.rollback()
        return pages

    before = seen()
    assert "Su persona de enlace" in before[0][0]
    assert "The name of their dentist" in before[1][0]

    identification = identify(staff, case, person)
    assert seen() == before

    families.tell_family(staff, person)
    assert family_was_told(staff(Position.NOTIFICATION), identification.id)
    assert seen() == before
