"""The morgue's work in a browser. Each step takes a page that is signed in with a position that may do it.

The Morgue Branch OIC may do them all. `scan` types a tag and Enter, as a keyboard-style scanner does.
"""

import re

from playwright.sync_api import expect

from morgue.stations.codes import Station
from tests.support.browser import press

_TAG = re.compile(r"[A-Z]{3,4}-\d{5,7}-[A-Z]")


def go(page, path):
    """To a path in the incident that the page is in."""
    page.goto(re.search(r"/i/[A-Za-z]+", page.url)[0] + path)


def scan(page, number):
    page.locator("#number").fill(number)
    page.locator("#number").press("Enter")


def expect_message(page, words):
    expect(page.locator("main > .notice[role=status]")).to_contain_text(words)


def open_case(page, number):
    go(page, "/cases?show=all")
    page.get_by_role("link", name=number).click()
    expect(page.get_by_role("heading", level=1)).to_have_text(number)


def receive_bag(page, number, *, kind="Whole body", weight="154 lb", condition="Intact", seal="", tracker=None):
    """As receiving. `tracker` is a person's name. It ends on the case's page."""
    go(page, "/receiving")
    scan(page, number)
    page.locator("#weight_kg").fill(weight)
    page.locator("#kind").select_option(label=kind)
    page.locator("#condition").get_by_label(condition).check()
    page.locator("#seal_state").get_by_label("Intact" if seal else "No seal").check()
    page.locator("#seal_number").fill(seal)
    if tracker and page.locator("select#tracker_id").count():
        page.locator("#tracker_id").select_option(label=tracker)
    elif tracker:
        page.locator("#tracker_id").get_by_label(tracker).check()
    press(page, "Receive")
    expect_message(page, f"{number} is received")
    open_case(page, number)


def move_on(page, number, station):
    """As the tracker: one scan and one tap. `station` is where the page must send it."""
    go(page, "/stations/move")
    scan(page, number)
    press(page, f"Scan in at {Station(station).label}")
    expect_message(page, f"is at {Station(station).label}")


def open_form(page, number, station):
    """As the station's specialist: scan the case in, which opens its form."""
    go(page, f"/stations/{station}")
    scan(page, number)
    press(page, f"Scan in at {Station(station).label}")
    expect(page.get_by_role("button", name="Sign the form")).to_be_visible()


def take_through(page, number, station, *, fill=None, **findings):
    """Scan in, fill in the least that the form needs and any `findings`, call `fill(page)`, and sign.

    Triage takes `parts` (labels). Pathology takes `sex`, `age`, `height` and `tattoo` (place, words). Odontology takes
    `teeth` (WinID codes by Universal number; the rest are unrestored). The laboratory retains a specimen.
    """
    station = Station(station)
    open_form(page, number, station)
    _FILLERS.get(station, lambda page, **_: None)(page, **findings)
    if station is not Station.TRIAGE:
        page.get_by_label("Examined in full").check()
    if fill:
        fill(page)
    press(page, "Sign the form")
    expect_message(page, f"{station.label} form is signed")


def stations_left(page, number):
    open_case(page, number)
    left = page.locator(".route > li", has=page.locator(".badge", has_text=re.compile("To do|In progress")))
    names = left.locator("div > :first-child").all_inner_texts()
    return [station for name in names for station in Station if station.label == name]


def examine(page_for, number, **findings):
    """Through every station that is left. `page_for(station)` gives the page of someone who may sign there."""
    for station in stations_left(page_for(Station.TRIAGE), number):
        take_through(page_for(station), number, station, **findings)


def waive_the_rest(page, number, reason="Not needed for this case"):
    """As an OIC."""
    open_case(page, number)
    page.get_by_role("link", name="Waive", exact=True).click()
    expect(page.locator("#stations")).to_be_visible()
    for box in page.locator("#stations input").all():
        box.check()
    page.locator("#reason").fill(reason)
    press(page, "Waive")
    expect_message(page, "Waived")


def take_specimen(page, number=None):
    """As pathology or the laboratory, from an open form or from the page of case `number`. It counts as retained."""
    if number:
        open_case(page, number)
    page.get_by_role("link", name="Take a specimen").click()
    page.locator("#kind").select_option(label="Muscle")
    page.locator("#use").get_by_label("DNA").check()
    press(page, "Record the specimen")
    expect_message(page, "The specimen is recorded")


def split_bag(page, number, *descriptions, kind="Body part or fragment"):
    """As receiving, pathology or anthropology, once the bag has finished its stations. Returns the new tags."""
    open_case(page, number)
    page.get_by_role("link", name="Split the bag").click()
    for row, description in enumerate(descriptions):
        if row >= 2:
            press(page, "Add other remains")
        page.locator(f"#portions-{row}-kind").select_option(label=kind)
        page.locator(f"#portions-{row}-description").fill(description)
    press(page, "Split the bag")
    expect_message(page, "Each now has its own case")
    return _TAG.findall(page.locator(".card", has_text="Separated from it").inner_text())


def set_up_storage(page, name="Trailer 1"):
    """As an OIC."""
    go(page, "/cold-storage/units/new")
    for field, value in {"name": name, "racks": "2", "slots_per_rack": "4"}.items():
        page.locator(f"#{field}").fill(value)
    press(page, "Set it up")
    expect_message(page, "is set up")


def store(page, number):
    """As the tracker: into the first free slot."""
    go(page, "/cold-storage")
    scan(page, number)
    page.locator(".one-tap button").click()
    expect_message(page, f"{number} is in")


def _triage(page, parts=(), **_):
    for part in parts:
        page.get_by_label(part, exact=True).check()


def _photography(page, **_):
    for words in ("Closed bag", "Remains as received", "a scale are in every picture", "before being disturbed"):
        page.get_by_label(words).check()
    if page.locator("#no_picture_because").count():
        page.locator("#no_picture_because").fill("On the camera's card")


def _prints(page, **_):
    press(page, "Mark the other fingers good")
    page.get_by_label("Inked and rolled").check()


def _pathology(page, sex=None, age=None, height=None, tattoo=None, **_):
    page.get_by_label("External examination").check()
    if sex:
        page.locator("#description-sex").get_by_label(sex, exact=True).check()
    if age:
        page.locator("#description-age_min").fill(str(age - 5))
        page.locator("#description-age_max").fill(str(age + 5))
    if height:
        page.locator("#description-height_min_cm").fill(height)
    if tattoo:
        page.locator("#features-0-kind").select_option(label="Tattoo")
        page.locator("#features-0-location").fill(tattoo[0])
        page.locator("#features-0-description").fill(tattoo[1])
    page.locator("#cause").fill("Multiple blunt force injuries")
    page.locator("#manner").select_option(label="Accident")


def _odontology(page, teeth=None, **_):
    for number in range(1, 33):
        page.locator(f"#teeth-{number}").fill((teeth or {}).get(number, "V"))


def _laboratory(page, **_):
    take_specimen(page)
    page.get_by_label("I checked the number").check()


_FILLERS = {
    Station.TRIAGE: _triage,
    Station.PHOTOGRAPHY: _photography,
    Station.PRINTS: _prints,
    Station.RADIOLOGY: lambda page, **_: page.get_by_label("Whole remains").check(),
    Station.PATHOLOGY: _pathology,
    Station.ODONTOLOGY: _odontology,
    Station.ANTHROPOLOGY: lambda page, **_: page.get_by_label("Human", exact=True).check(),
    Station.LABORATORY: _laboratory,
}
