"""The less usual ways out, through their pages."""

import pytest

from coroner.access.positions import Position
from coroner.ledger.queries import find_newest
from family_assistance.kin.models import Disposition, Receive
from morgue.certificates.models import Petition, PetitionState
from morgue.release.checklist import checklist_for
from morgue.release.models import REPATRIATION_PAPERS
from tests.support import families
from tests.support.cases import examined_case
from tests.support.people import new_person
from tests.support.releases import certify, ready_case, register

pytestmark = pytest.mark.sqlite_only


def test_a_court_order_is_asked_for_and_approved_and_a_duty_is_recorded(staff):
    case = examined_case(staff)
    register(staff, certify(staff, case))
    specialist, oic = staff.client(Position.RELEASE), staff.client(Position.MORGUE_OIC)
    checklist = staff.url("release.checklist", case_id=case.id)
    assert "Record what stands in" in specialist.get(checklist).text
    typed = {"ground": "court_order", "reference": "26-1", "recipient": "County Cemetery"}
    specialist.submit(staff.url("release.ask_substitute", case_id=case.id), typed)
    assert "Approve it" not in specialist.get(checklist).text and "Approve it" in oic.get(checklist).text
    assert case.number in oic.get(staff.url("release.substitutes")).text

    asked = checklist_for(staff(Position.RELEASE), [case]).substitute
    oic.submit(staff.url("release.approve_substitute", substitute_id=asked.id))
    assert "Clear for County Cemetery" in specialist.get(checklist).text

    duty = staff.url("release.duty", case_id=case.id)
    assert "is in the future" in specialist.submit(duty, {"kind": "dental_report", "done_on": "2126-01-05"}).text
    for day in ("2026-01-04", "2026-01-05"):
        done = {"kind": "dental_report", "done_on": day, "reference": "DOJ-7"}
        listed = specialist.submit(duty, done, follow_redirects=True).text
    assert "5 Jan 2026" in listed and "DOJ-7" in listed and "4 Jan 2026" not in listed


def test_repatriation_papers_complete_the_checklist(staff):
    case, person = ready_case(staff)
    families.authorize(staff, person, disposition=Disposition.ABROAD)
    client, url = staff.client(Position.RELEASE), staff.url("release.repatriation", case_id=case.id)
    assert url in client.get(staff.url("release.checklist", case_id=case.id)).text
    assert client.get(url).status_code == 200
    assert "All met" in client.submit(url, dict.fromkeys(REPATRIATION_PAPERS, "Given"), follow_redirects=True).text


def test_a_petition_goes_from_the_list_to_registration(staff):
    person, client = new_person(staff), staff.client(Position.MORGUE_OIC)
    client.submit(staff.url("petitions.new"), {"person_number": person.number, "grounds": "On the manifest"})
    client.submit(staff.url("petitioning.file"), {"court": "Superior", "court_number": "1", "filed_on": "2026-01-05"})
    petition = find_newest(staff(Position.MORGUE_OIC), Petition)
    order = {"ordered_on": "2026-01-15", "heirs_notified": "By letter"}
    client.submit(staff.url("petitions.order", record_id=petition.id), order)
    client.submit(staff.url("petitions.register", record_id=petition.id), {"file_number": "3-777"})
    assert (petition.state, petition.file_number) == (PetitionState.REGISTERED, "3-777")


def test_the_log_flags_what_stops_a_signed_authorization(staff):
    _, person = ready_case(staff)
    client, url = staff.client(Position.RELEASE), staff.url("release.log")
    assert "Review" in client.get(url).text
    families.choose(staff, person, receive=Receive.WAIT)
    assert "Family waits" in client.get(url).text
    families.change_kin(staff, person)
    listed = client.get(url).text
    assert "Authorization lapsed" in listed and "next of kin changed" in listed and "Review" not in listed
    families.dispute(staff, person)
    assert "next of kin are in dispute" in client.get(url).text
