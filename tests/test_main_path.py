"""From the scene to the family, through the pages, each step as its own position."""

import re
from functools import cache

import pytest
from playwright.sync_api import expect

from coroner.access.positions import Position as P
from coroner.database import db
from coroner.ledger.verify import verify
from morgue.stations.codes import CaseState, Station
from morgue.stations.service import find_case
from tests.support import families, releases
from tests.support import morgue_steps as morgue
from tests.support import path_steps as steps
from tests.support.browser import PHONE, press
from tests.support.cases import SPECIALISTS
from tests.support.identifications import identify
from tests.support.installations import Staff, new_account
from tests.support.items import remains_in_transit
from tests.support.morgue_steps import expect_message, go
from tests.support.needs import ROOT
from tests.support.path_steps import choose, fill, follow
from tests.support.people import new_person

OWN_MANIFEST = b"Flight 9\nPassenger,Sex,Born\nHALVORSEN/INGRID MRS,F,12 Mar 1958\nABARA/DMITRI MR,M,2 May 1990\n"
NAME, SPOUSE, HOME = "INGRID HALVORSEN", "Nils Berg (spouse)", "Larkspur Funeral Home"
TEETH = {3: "MO-S", 14: "MODFL-C", 19: "X", 30: "O-E"}
STAFF = (
    P.CALL_TAKER, P.RECOVERY, P.TRANSPORT, P.TRACKER, *dict.fromkeys(SPECIALISTS.values()), P.DATA_COLLECTION,
    P.RECONCILIATION, P.NOTIFICATION, P.CERTIFYING_PATHOLOGIST, P.RELEASE, P.FORENSIC_ASSISTANT,
)  # fmt: skip


@pytest.fixture
def manifest():
    public = ROOT.parent / "shared" / "data" / "intake" / "manifest.csv"
    return {
        "name": "manifest.csv",
        "mimeType": "text/csv",
        "buffer": public.read_bytes() if public.exists() else OWN_MANIFEST,
    }


def expect_counts(commander, **counts):
    go(commander, "/")
    commander.get_by_role("link", name="Status board").last.click()
    for key, value in counts.items():
        expect(commander.locator(f"[data-figure={key}] b").first).to_have_text(re.compile(rf"^\s*{value}\b"))


def test_one_person_from_the_scene_to_their_family(app, visitors, manifest):
    names = {position: new_account(position.value).name for position in STAFF}
    db.session.rollback()

    @cache
    def page_of(position):
        in_hand = position in (P.RECOVERY, P.TRACKER)
        return visitors.signed_in(position.value, **{"viewport": PHONE} if in_hand else {})

    commander = page_of(P.COMMANDER)
    commander.goto("/incidents/new")
    fill(commander, name="Alder Ridge crash", jurisdiction="Alder County Coroner", code="ALD")
    commander.locator("#kind").select_option(index=1)
    press(commander, "Open the incident")
    for position, name in names.items():
        go(commander, "/staff/assign")
        choose(commander, "account_id", f"{name} ({position.value})")
        choose(commander, "position", position.label)
        press(commander, "Give the position")
        expect_message(commander, f"is now {position.label}")
    expect_counts(commander, bags_recovered=0, persons_released=0)

    page = page_of(P.CALL_TAKER)
    go(page, "/imports/")
    follow(page, "Passenger manifest")
    page.get_by_label("The list").set_input_files(manifest)
    press(page, "Read the list")
    expect(page.get_by_role("cell", name="12 Mar 1958")).to_be_visible()
    page.get_by_role("button", name="Import").click()
    expect_message(page, "Rows imported")
    go(page, "/")
    follow(page, "Take a report")
    fill(page, given_name="Walter", family_name="O'Dell", caller_name="June O'Dell", caller_phone="530 555 0119")
    press(page, "Save the report")
    expect(page.locator(".notice.good")).to_be_visible()

    page = page_of(P.RECOVERY)
    tag = steps.log_find(page, "Remains")
    wallet = steps.log_find(page, "Personal effect", description="Brown leather wallet", on=tag)
    go(page, "/custody/hand-over")
    fill(page, numbers=f"{tag}\n{wallet}")
    choose(page, "receiver_id", names[P.TRANSPORT])
    press(page, "Hand them over")
    expect_message(page, "Handed over: 2 items")

    page = page_of(P.RECEIVING)
    morgue.receive_bag(page, tag, tracker=names[P.TRACKER])
    label = steps.scanned_from_label(steps.download(page, "Label"))
    morgue.move_on(page_of(P.TRACKER), label, Station.TRIAGE)
    findings = {"sex": "Female", "age": 66, "height": "5 ft 6 in", "tattoo": ("Neck", "star"), "teeth": TEETH}
    morgue.examine(lambda at: page_of(SPECIALISTS[at]), label, **findings)
    morgue.set_up_storage(commander)
    morgue.store(page_of(P.TRACKER), label)
    db.session.rollback()
    case = find_case(Staff(app, "ALD")(P.TRACKER), tag)
    assert (case.state, case.item.spot, round(case.weight_kg)) == (CaseState.EXAMINED, "slot A1", 70)
    assert (case.profile.description.height_cm, case.profile.teeth.code(3)) == (167.6, "MO-S")
    assert [feature.description for feature in case.profile.features] == ["star"]
    page = page_of(P.MORGUE_EFFECTS)
    go(page, "/effects")
    follow(page, wallet)
    follow(page, "Clear for return")
    press(page, "Clear it")
    expect_message(page, "cleared for return")
    expect_counts(commander, bags_recovered=1, remains_examined=1, persons_identified=0)

    page = page_of(P.DATA_COLLECTION)
    follow(page, NAME)
    follow(page, "Next of kin")
    follow(page, "Add a relative")
    fill(page, given_name="Nils", family_name="Berg", phone="+47 22 55 50 10")
    page.get_by_label("They are the missing person's").select_option("spouse")
    press(page, "Add the relative")
    follow(page, "Ante-mortem")
    follow(page, "Begin an interview")
    page.get_by_label(SPOUSE).check()
    press(page, "Begin the interview")
    follow(page, "Description and marks")
    page.get_by_label("Height", exact=True).fill("168 cm")
    follow(page, "Dental")
    page.get_by_text("Paste WinID or NCIC codes").click()
    page.get_by_label("Codes, like").fill(", ".join(f"{number} {code}" for number, code in TEETH.items()))
    page.get_by_label("Their tooth numbers").select_option("universal")
    page.wait_for_load_state("networkidle")  # the widget's script is loaded on demand
    press(page, "Put them on the chart")
    expect(page.locator("#teeth-14")).to_have_value("MODFL-C")
    press(page, "Mark all blank teeth unrestored")
    follow(page, "Check and finish")
    press(page, "Finish the interview")
    expect(page.get_by_role("heading", level=1)).to_have_text(NAME)

    page = page_of(P.RECONCILIATION)
    follow(page, f"{tag} and {NAME}")
    expect(page.get_by_text("32 of 32 teeth agree")).to_be_visible()
    steps.compare_and_propose(page, "dental")
    steps.approve(commander, tag)
    expect_counts(commander, persons_identified=1, families_notified=0)

    release = page_of(P.RELEASE)
    follow(release, NAME)
    expect(release.get_by_text("has not told the family")).to_be_visible()
    expect(release.get_by_role("button", name="Clear for release")).to_have_count(0)
    steps.notify_and_take_authorization(page_of(P.NOTIFICATION), NAME, SPOUSE, HOME)
    steps.certify(page_of(P.CERTIFYING_PATHOLOGIST), NAME)
    steps.register_death(release, NAME)
    steps.clear(release, NAME)
    steps.at_the_door(release, [label], HOME, P.FORENSIC_ASSISTANT.value)

    packet = steps.packet_text(release)
    in_order = [
        packet.index(names[one], packet.index("Chain of custody")) for one in (P.RECOVERY, P.TRANSPORT, P.TRACKER)
    ]
    assert in_order == sorted(in_order) and all(words in packet for words in (NAME, tag, HOME, "Dana Driver"))
    expect_counts(commander, families_notified=1, persons_released=1)
    db.session.rollback()
    assert verify().problems == []


def test_a_commingled_bag_goes_to_two_families(staff, visitors):
    bag = remains_in_transit(staff).number
    for position in (P.MORGUE_OIC, P.RELEASE, P.FORENSIC_ASSISTANT):
        staff(position)
    oic, page = visitors.signed_in(P.MORGUE_OIC.value), visitors.signed_in(P.RELEASE.value)
    morgue.receive_bag(oic, bag, kind="Commingled, to be split", condition="Fragment")
    morgue.examine(lambda _: oic, bag)
    tags = morgue.split_bag(oic, bag, "A left hand", "Another left hand")
    for tag in tags:
        for station in (Station.TRIAGE, Station.PHOTOGRAPHY):
            morgue.take_through(oic, tag, station, parts=["Left hand"])
        morgue.take_specimen(oic, tag)
        morgue.waive_the_rest(oic, tag)

    db.session.rollback()
    homes = {"Ida Null": HOME, "Sam Ode": "Oak Hill Chapel"}
    for tag, (name, home) in zip(tags, homes.items(), strict=True):
        case, person = find_case(staff(P.RELEASE), tag), new_person(staff, *name.split())
        identify(staff, case, person)
        families.tell_family(staff, person)
        families.authorize(staff, person, home)
        releases.register(staff, releases.certify(staff, case))

    steps.clear(page, "Ida Null")
    steps.at_the_door(page, tags[1:], HOME, P.FORENSIC_ASSISTANT.value)
    expect(page.get_by_role("alert")).to_contain_text(f"{tags[1]} is not on this release")
    for tag, other, (name, home) in zip(tags, tags[::-1], homes.items(), strict=True):
        steps.clear(page, name)
        steps.at_the_door(page, [tag], home, P.FORENSIC_ASSISTANT.value)
        packet = steps.packet_text(page)
        assert name in packet and tag in packet and other not in packet
