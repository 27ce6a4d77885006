import re

import pytest
from playwright.sync_api import expect

from coroner.access.positions import Position
from coroner.database import db
from coroner.forensics.description import Sex
from coroner.ledger.queries import find_newest
from morgue.dna.models import SignedResult
from morgue.identification import service
from morgue.identification.models import Method, Rules
from morgue.identification.standing import rules_of
from morgue.matching import board
from tests.support.cases import PROFILE, examined_case, received_case
from tests.support.families import interview
from tests.support.identifications import compare, identify, propose
from tests.support.people import new_person

pytestmark = pytest.mark.sqlite_only


def test_from_a_lead_to_an_approval_in_the_browser(staff, visitors):
    case, person = examined_case(staff), new_person(staff)
    new_person(staff, "Ingrid", "Halvorsen")
    interview(staff, person, PROFILE)
    staff(Position.RECONCILIATION), staff(Position.COMMANDER)
    page = visitors.signed_in(Position.RECONCILIATION.value)
    page.get_by_role("link", name=f"{case.number} and {person.name}").click()
    expect(page.get_by_text("32 of 32 teeth agree")).to_be_visible()
    expect(page.get_by_role("link", name="Propose an identification")).to_have_count(0)
    page.get_by_role("link", name="Record a comparison").click()
    page.get_by_label("What was compared").select_option("dental")
    page.get_by_label("Identity established").check()
    page.get_by_label("Findings").fill("Three restorations agree in outline.")
    page.get_by_role("button", name="Record the comparison").click()
    page.get_by_role("link", name="Propose an identification").click()
    page.get_by_role("button", name="Propose this identification").click()
    expect(page.get_by_text("a second person must approve it")).to_be_visible()

    page = visitors.signed_in(Position.COMMANDER.value)
    page.goto(staff.url("identification.index"))
    page.get_by_role("link", name=case.number).click()
    page.get_by_role("button", name="Approve this identification").click()
    expect(page.get_by_role("alert").first).to_contain_text("Tick the box")
    page.get_by_label("I have read the reports").check()
    page.get_by_role("button", name="Approve this identification").click()
    expect(page.get_by_text("The identification is approved")).to_be_visible()
    db.session.rollback()
    assert service.identification_of(staff(Position.COMMANDER), case)


def test_approving_ones_own_proposal_is_refused_on_the_page(staff):
    proposal = propose(staff, received_case(staff), new_person(staff), by=staff(Position.COMMANDER))
    url = staff.url("identification.approve", identification_id=proposal.id)
    response = staff.client(Position.COMMANDER).submit(url, {"checked": "yes"})
    assert response.status_code == 422
    assert "a second person must approve" in response.text
    assert "Approve this identification" not in response.text


def test_the_proposal_asks_about_each_contradiction_and_keeps_the_typing(staff):
    case, person = examined_case(staff), new_person(staff, sex=Sex.MALE)
    compare(staff, case, person)
    client, url = (
        staff.client(Position.RECONCILIATION),
        staff.url("proposals.propose", case_id=case.id, person_id=person.id),
    )
    refused = client.submit(url, {"summary": "By her dentist's records."})
    assert "Explain this contradiction" in refused.text
    assert "dentist&#39;s records" in refused.text
    box = re.search(r'name="(about_\w+)"', refused.text)[1]
    saved = client.submit(url, {"summary": "By dental records.", box: "The manifest is wrong."}, follow_redirects=True)
    assert "The manifest is wrong." in saved.text


def test_release_may_print_the_report_only_while_it_stands(staff):
    identification = identify(staff, received_case(staff), new_person(staff))
    report, revoking = (
        staff.url(f"identification.{one}", identification_id=identification.id) for one in ("printed", "revoke")
    )
    assert staff.client(Position.RELEASE).get(report).mimetype == "application/pdf"
    assert staff.client(Position.RECONCILIATION).submit(revoking, {"reason": "In doubt."}).status_code == 403
    assert staff.client(Position.COMMANDER).submit(revoking, {"reason": "Wrong records."}).status_code == 303
    assert staff.client(Position.RELEASE).get(report).status_code == 403


def test_the_commander_sets_the_policy(staff):
    client, url = staff.client(Position.COMMANDER), staff.url("identification.set_policy")
    chosen = {"primary_needed": "2", "secondary_needed": "2", "reason": "Whole families died."}
    assert "Ask for more methods" in client.submit(url, chosen).text
    assert (
        "two primary identifiers" in client.submit(url, chosen | {"secondary_needed": "0"}, follow_redirects=True).text
    )
    assert rules_of(staff(Position.COMMANDER)) == Rules(2, 0)


def test_the_demo_identifies_the_right_people_and_none_is_in_doubt(demo):
    actor = demo.staff[Position.COMMANDER]
    approved = service.all_approved(actor)
    right = {demo.remains[index]: demo.missing[index] for index in demo.remains}
    assert len(approved) > 5
    assert all(right.get(one.case.item_id, one.person_id) == one.person_id for one in approved)
    assert [doubt for one in approved for doubt in service.doubts_about(actor, one)] == []


def test_the_demo_identifies_by_each_kind_of_evidence_and_suggests_a_re_association(demo):
    actor = demo.staff[Position.COMMANDER]
    first = {one.method: one for one in reversed(service.all_approved(actor))}
    assert {Method.DENTAL, Method.PRINTS, Method.DNA} < first.keys()
    assert find_newest(actor, SignedResult, SignedResult.comparison_id.in_(first[Method.DNA].comparison_ids))
    combined = first.get(Method.MEDICAL) or first[Method.MARKS]
    assert combined.reasoning and len(combined.methods) > 1
    ranked = board.current(actor, wait=True)
    assert any("found close together" in one.reasons for case in ranked.inputs.cases for one in ranked.alike(case))
