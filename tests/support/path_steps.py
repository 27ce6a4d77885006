"""The main job's steps in a browser, beside those in `morgue_steps`. Each takes a page signed in as its position."""

import re

import pypdfium2
import zxingcpp
from playwright.sync_api import expect

from tests.support.browser import press, sign
from tests.support.installations import PASSWORD
from tests.support.items import jpeg
from tests.support.morgue_steps import expect_message, go
from tests.support.pdfs import text_of


def follow(page, name):
    page.get_by_role("main").get_by_role("link", name=name).first.click()


def download(page, name):
    return page.request.get(page.get_by_role("link", name=name, exact=True).first.get_attribute("href")).body()


def choose(page, field, label):
    """A short list of choices is drawn as buttons, and a long one as a menu."""
    starts = re.compile("^" + re.escape(label).replace("/", r"\/") + r"(?! \w)")
    if page.locator(f"#{field}").evaluate("element => element.tagName") == "SELECT":
        option = page.locator(f"#{field} option", has_text=starts).first
        page.locator(f"#{field}").select_option(option.get_attribute("value"))
    else:
        page.locator(f"#{field}").get_by_label(starts).check()


def fill(page, **typed):
    for field, text in typed.items():
        page.locator(f"#{field}").fill(text)


def log_find(page, kind, *, description="", on=None):
    """Returns the tag that it was given."""
    go(page, "/finds/new")
    choose(page, "kind", kind)
    page.locator("#files").set_input_files({"name": "find.jpg", "mimeType": "image/jpeg", "buffer": jpeg()})
    if on:
        for part in ("Description and seal", "On or near remains"):
            page.get_by_text(part, exact=True).click()
        fill(page, description=description, near_number=on)
        page.locator("#nearness input[value=on]").check()
    press(page, "Log the find")
    expect_message(page, "is logged")
    return re.search(r"[A-Z]+-\d+-[A-Z]", page.get_by_role("heading", level=1).inner_text())[0]


def scanned_from_label(pdf):
    picture = pypdfium2.PdfDocument(pdf)[0].render(scale=203 / 72).to_pil()
    (number,) = {code.text for code in zxingcpp.read_barcodes(picture)}
    return number


def compare_and_propose(page, method):
    """From the pair's side-by-side page."""
    follow(page, "Record a comparison")
    page.get_by_label("What was compared").select_option(method)
    page.get_by_label("Identity established").check()
    page.get_by_label("Findings").fill("They agree in every point compared.")
    press(page, "Record the comparison")
    follow(page, "Propose an identification")
    press(page, "Propose this identification")
    expect(page.get_by_text("a second person must approve it").first).to_be_visible()


def approve(page, number):
    go(page, "/")
    page.get_by_role("main").locator("a[href*=identification]", has_text=number).first.click()
    page.get_by_label("I have read the reports").check()
    press(page, "Approve this identification")
    expect_message(page, "The identification is approved")


def notify_and_take_authorization(page, name, relative, funeral_home):
    go(page, "/")
    follow(page, name)
    follow(page, "Confirm the facts")
    for box in page.get_by_role("main").get_by_role("checkbox").all():
        box.check()
    press(page, "Confirm the facts")
    follow(page, "Log a visit or call")
    page.get_by_label("Who was on the team").fill("A deputy and the chaplain")
    page.get_by_label("In person, at their home").check()
    page.get_by_label(relative).check()
    press(page, "Log it")
    follow(page, "Take the authorization")
    fill(page, funeral_home=funeral_home, identity_check="Passport")
    page.get_by_label(relative).check()
    sign(page)
    press(page, "Record the authorization")
    expect(page.get_by_text("Stands", exact=True)).to_be_visible()


def certify(page, name):
    go(page, "/")
    follow(page, name)
    choose(page, "death-precision", "Only the date, or part of it")
    fill(page, **{"death-day": "Jan 2026", "death-place": "Alder Ridge", "injury-description": "Aircraft crash"})
    page.get_by_label("I certify that").check()
    press(page, "Save")
    expect_message(page, "The death is certified")


def register_death(page, name):
    go(page, "/certificates/")
    follow(page, name)
    follow(page, "Record the registration")
    fill(page, file_number="3-2026-118")
    press(page, "Record it")
    fill(page, number="P-118", destination="Oak Hill Cemetery")
    press(page, "Record it")
    expect_message(page, "That is recorded")


def clear(page, name):
    go(page, "/release/")
    follow(page, name)
    page.get_by_label("I have read each line").check()
    press(page, "Clear for release")
    expect_message(page, "Cleared for")


def at_the_door(page, numbers, funeral_home, witness):
    follow(page, "Release at the door")
    scans = "\n".join(numbers)
    fill(page, scans=scans, witness_scans=scans, second_badge=witness, second_secret=PASSWORD)
    fill(page, driver="Dana Driver", identity_shown="License D123")
    choose(page, "funeral_home_id", funeral_home)
    sign(page)
    press(page, "Release the remains")


def packet_text(page):
    expect_message(page, "Released to")
    return text_of(download(page, "Print the packet and chain of custody"))
