from datetime import timedelta

import pypdfium2
import pytest
import zxingcpp

from coroner import clock
from coroner.access.positions import Position
from coroner.errors import Forbidden, NotFound, Refused
from coroner.ledger.queries import find_all
from family_assistance.center import bars, briefings, counselling, door, needs
from family_assistance.center.models import Attendance, NeedKind, NeedState, Visitor
from family_assistance.kin import relatives
from tests.support.families import new_relative
from tests.support.pdfs import text_of
from tests.support.people import merge_persons, new_person


@pytest.fixture
def desk(staff):
    return staff(Position.FAMILY_SERVICES)


@pytest.fixture
def oic(staff):
    return staff(Position.FAMILY_CARE_OIC)


@pytest.fixture
def client(staff):
    return staff.client(Position.FAMILY_SERVICES)


def new_visitor(desk, given_name="Teodoro", family_name="Ybarra", **details):
    return door.register(desk, given_name=given_name, family_name=family_name, **details)


def scan(staff, client, badge, **query):
    return client.submit(staff.url("center.desk", **query), {"badge": badge}, follow_redirects=True).text


def test_a_visitor_registers_for_several_people_and_their_badge_scans(staff, desk, client):
    wife, namesake = new_person(staff), new_person(staff, date_of_birth=None, age=9)
    son = new_person(staff, "Mateo", "Ybarra")
    typed = {"given_name": "Teodoro", "family_name": "Ybarra", "kind": "family", "is_here": "yes"}
    refused = client.submit(staff.url("center.register"), typed | {"person_ids": "Marisol Quinones"})
    assert refused.status_code == 422
    assert namesake.number in refused.text

    client.submit(staff.url("center.register"), typed | {"person_ids": f"{wife.number}\nmateo"})
    (visitor,) = find_all(desk, Visitor)
    assert (visitor.person_ids, len(door.inside(desk))) == ((wife.id, son.id), 1)
    with pytest.raises(Refused, match="already registered"):
        new_visitor(desk)

    badge = client.get(staff.url("center.badge", visitor_id=visitor.id)).data
    assert zxingcpp.read_barcode(pypdfium2.PdfDocument(badge)[0].render(scale=3).to_pil()).text == visitor.badge
    assert "Teodoro Ybarra" in text_of(badge)
    assert "Marisol" not in text_of(badge)

    merge_persons(staff, namesake, wife)
    assert "At the family center" in client.get(staff.url("missing.person", person_id=namesake.id)).text


def test_scanning_checks_in_once_and_out_and_a_lost_badge_is_refused(staff, desk, client):
    visitor = new_visitor(desk)
    lost = visitor.badge
    assert "is not checked in" in scan(staff, client, lost, leaving=1)
    for _ in range(2):
        assert "Teodoro Ybarra is checked in" in scan(staff, client, lost.lower().replace("-", ""))
    assert len(door.inside(desk)) == 1
    scan(staff, client, lost, leaving=1)
    assert door.inside(desk) == []

    door.replace_badge(desk, visitor, reason="Left in a taxi")
    assert "reported lost" in scan(staff, client, lost)
    assert new_visitor(desk, "Rosa").badge not in (lost, visitor.badge)


def test_a_barred_visitor_is_turned_away_until_the_bar_is_lifted(staff, desk, oic, client):
    visitor = new_visitor(desk)
    with pytest.raises(Forbidden):
        bars.place_bar(desk, name=visitor.name, ground="Rude")
    bar = bars.place_bar(
        oic, name=visitor.name, ground="Court order", instruction="Call security", visitor_id=visitor.id
    )
    page = scan(staff, client, visitor.badge)
    assert "Do not let them in" in page
    assert "Call security" in page
    assert (door.inside(desk), len(bar.turned_away_at)) == ([], 1)
    with pytest.raises(Refused, match="barred in person"):
        bars.clear_namesake(desk, visitor, reason="He says it is not him")

    bars.lift_bar(oic, bar, reason="The order ended")
    assert door.admit(desk, visitor) == []


def test_a_barred_name_is_caught_in_another_spelling(desk, oic):
    early = new_visitor(desk, "Will", "Tattersall")
    bars.place_bar(oic, name="William Tattersall", ground="A reporter")
    with pytest.raises(Refused, match="who is barred"):
        new_visitor(desk, "Bill", "Tatersall")
    assert door.admit(desk, new_visitor(desk, "Bill", "Tatersall", is_not_barred=True)) == []
    assert door.admit(desk, new_visitor(desk, "Imogen", "Tattersall")) == []
    assert len(door.admit(desk, early)) == 1
    bars.clear_namesake(desk, early, reason="He is 19, and has a license")
    assert door.admit(desk, early) == []


@pytest.mark.sqlite_only
def test_the_desk_is_told_who_must_be_kept_apart(staff, desk, client):
    person = new_person(staff)
    husband, other = new_relative(staff, person), new_relative(staff, person, given_name="Corwin", family_name="Pruitt")
    relatives.keep_apart(staff(Position.FAMILY_LIAISON), relative_id=husband.relative_id, other_id=other.relative_id)
    visitor = new_visitor(desk, person_ids=(person.id,))
    assert "Do not seat Teodoro Ybarra with Corwin Pruitt" in scan(staff, client, visitor.badge)


def test_a_briefing_keeps_attendance_and_carries_questions_until_they_are_answered(staff, desk, oic, client):
    first, second = (
        briefings.plan_briefing(oic, starts_at=clock.now() + timedelta(minutes=minutes), title="Daily", place="Hall")
        for minutes in (-5, 600)
    )
    visitor = new_visitor(desk)
    for _ in range(2):
        client.submit(staff.url("family_briefings.detail", briefing_id=first.id), {"badge": visitor.badge})
    assert len(find_all(desk, Attendance)) == 1
    question = briefings.note_question(desk, first, text="Can we visit <b>the site?")
    briefings.close_briefing(oic, first, minutes="The search goes on.")
    assert briefings.upcoming_briefings(desk) == [second]
    with pytest.raises(Refused, match="not begun"):
        briefings.close_briefing(oic, second, minutes="Nothing")

    sheet = staff.url("family_briefings.sheet", briefing_id=second.id)
    assert "Can we visit <b>the site? Still owed" in text_of(client.get(sheet).data)
    briefings.answer_question(oic, question, answer="On Sunday")
    assert "visit" not in text_of(client.get(sheet).data)


def test_a_need_is_followed_through_a_referral_until_it_is_met(staff, desk, client):
    visitor = new_visitor(desk)
    lodging = needs.note_need(desk, visitor, kind=NeedKind.LODGING, people=3)
    needs.note_need(staff(Position.CHAPLAIN), visitor, kind=NeedKind.FIRST_AID)
    with pytest.raises(Refused, match="whom it was referred to"):
        needs.follow_up(desk, lodging, state=NeedState.REFERRED)
    needs.follow_up(desk, lodging, state=NeedState.REFERRED, referred_to="Relief desk")
    home = client.get(staff.url("home.index")).text
    assert home.index("First aid for Teodoro") < home.index("Lodging for Teodoro Ybarra and 2 more")

    url = staff.url("needs.detail", need_id=lodging.id)
    assert client.submit(url, {"state": "met", "_version": lodging.version}).status_code == 422
    client.submit(url, {"state": "met", "note": "He has the key", "_version": lodging.version})
    assert "Lodging for" not in client.get(staff.url("needs.index")).text
    assert staff.client(Position.OPERATIONS_OIC).get(url).status_code == 403


def test_a_counselling_note_is_its_counsellors_alone(staff):
    note = counselling.write_note(staff(Position.PEER_COUNSELLOR), staff_member="Deputy Okereke", seen_at=clock.now())
    url = staff.url("counselling.detail", record_id=note.id)
    assert "Okereke" in staff.client(Position.PEER_COUNSELLOR).get(url).text

    colleague = staff.client(Position.PEER_COUNSELLOR, "colleague")
    assert colleague.get(url).status_code == 404
    assert "Okereke" not in colleague.get(staff.url("counselling.export", kind="csv")).text
    with pytest.raises(NotFound):
        counselling.change_note(staff(Position.PEER_COUNSELLOR, "colleague"), note, notes="Mine now")
    commander = staff.client(Position.COMMANDER)
    assert commander.get(url).status_code == 403
    assert "confidential note" not in commander.get(staff.url("ledger.changes")).text
