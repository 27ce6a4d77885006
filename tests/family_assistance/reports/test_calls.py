import re
from datetime import timedelta

import pytest
from playwright.sync_api import expect

from coroner import clock
from coroner.access.positions import Position
from coroner.database import db
from coroner.errors import Refused
from coroner.forensics.dates import PartialDate
from coroner.ledger.queries import find_all
from coroner.providers import alerts
from family_assistance.missing import service as missing
from family_assistance.missing.models import Priority
from family_assistance.reports import callbacks, service
from family_assistance.reports.models import CallBack, CallBackState, Report
from tests.support.cases import examined_case
from tests.support.families import tell_family
from tests.support.identifications import identify
from tests.support.people import new_person, new_report


@pytest.fixture
def taker(staff):
    return staff(Position.CALL_TAKER)


def test_one_name_is_enough_and_a_double_tap_saves_once(staff, taker):
    client, typed = staff.client(Position.CALL_TAKER), {"family_name": "Suharto", "_request": "once"}
    assert [client.submit(staff.url("reports.new"), typed).status_code for _ in range(2)] == [303, 303]
    assert [person.name for person in missing.persons(taker)] == ["Suharto"]


@pytest.mark.sqlite_only
@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ({"date_of_birth": "31 Feb 1980"}, "Give a name"),
        ({"given_name": "Ana", "date_of_birth": "31 Feb 1980"}, "is not a date"),
        ({"given_name": "Ana", "call_back_in": "2"}, "so that they can be called back"),
    ],
)
def test_a_refused_report_keeps_the_typing(staff, taker, typed, message):
    page = staff.client(Position.CALL_TAKER).submit(staff.url("reports.new"), typed | {"notes": "Wears a jade ring"})
    assert (page.status_code, missing.persons(taker)) == (422, [])
    assert message in page.text
    assert "Wears a jade ring" in page.text


def test_a_second_report_fills_gaps_and_can_be_taken_off_again(staff, taker):
    person = new_person(staff, priority=Priority.POSSIBLE)
    other = {"date_of_birth": PartialDate(1979), "city": "Port Ansel", "priority": Priority.KNOWN}
    report = new_report(staff, "Mari", person_id=person.id, **other)
    assert (person.given_name, person.date_of_birth.year) == ("Marisol", 1978)
    assert (person.city, person.priority) == ("Port Ansel", Priority.KNOWN)

    own = service.separate_report(staff(Position.DATA_COLLECTION), report, reason="Her niece")
    assert (person.city, person.priority, own.given_name, own.city) == ("", Priority.POSSIBLE, "Mari", "Port Ansel")
    with pytest.raises(Refused, match="only report"):
        service.separate_report(staff(Position.DATA_COLLECTION), report, reason="Again")


def test_a_correction_reaches_the_person_unless_another_report_says_the_same(staff, taker):
    report = new_report(staff, city="Eldergove")
    new_report(staff, person_id=report.person_id)
    service.correct_report(taker, report, city="Eldergrove", given_name="Maria", reason="Misheard")
    person = missing.current_person(taker, report.person_id)
    assert (person.given_name, person.city, report.given_name) == ("Marisol", "Eldergrove", "Maria")


def test_a_call_back_stays_due_until_the_caller_is_reached(staff, taker):
    new_report(staff, call_back_at=clock.now() - timedelta(minutes=30))
    (call,) = find_all(taker, CallBack)
    assert "30 min late" in staff.client(Position.CALL_TAKER).get(staff.url("home.index")).text
    assert any("Call-backs" in alert.message for alert in alerts(staff(Position.COMMANDER)))
    with pytest.raises(Refused, match="time to try again"):
        callbacks.record_call(taker, call, reached=False)

    later = clock.now() + timedelta(hours=1)
    callbacks.record_call(taker, call, reached=False, next_at=later)
    assert (call.state, call.due_at, call.attempts) == (CallBackState.DUE, later, 1)
    url = staff.url("call_backs.record", call_id=call.id)
    staff.client(Position.CALL_TAKER).submit(url, {"outcome": "reached", "_version": call.version})
    assert call.state is CallBackState.DONE


@pytest.mark.sqlite_only
def test_nothing_a_call_taker_can_open_changes_when_someone_is_identified(staff, taker, monkeypatch):
    report = new_report(staff, call_back_at=clock.now() + timedelta(days=5, hours=1))
    person, client = missing.current_person(taker, report.person_id), staff.client(Position.CALL_TAKER)
    case = examined_case(staff)

    def everything():
        seen, waiting = {}, [staff.url("home.index")]
        while waiting:
            if (url := waiting.pop()) not in seen and not url.partition("?")[0].endswith((".xlsx", ".pdf")):
                response = client.get(url)
                seen[url] = response.text if response.mimetype.startswith("text/") else ""
                waiting += re.findall(r'href="(/i/[^"#]*)"', seen[url].replace("&amp;", "&"))
        for words in ("Marisol", person.number, case.number):
            seen[words] = client.submit(staff.url("home.search"), {"words": words}, follow_redirects=True).text
        seen["typing"] = client.submit(staff.url("reports.lookalikes"), {"family_name": "Quinones"}).text
        tokens = r'(name="(csrf.token|_request)" \w+="|[?&]q=)[^"]*'
        return {url: re.sub(tokens, "", page) for url, page in seen.items() if "/reports" in url or "Marisol" in page}

    now = clock.now()
    monkeypatch.setattr(clock, "now", lambda: now)  # `pretend` does not reach a request, and some pages show the time
    before = everything()
    identify(staff, case, person)
    tell_family(staff, person)
    assert everything() == before
    assert "Marisol" in before["typing"]
    assert len(before) > 6
    assert client.get(staff.url("missing.person", person_id=person.id)).status_code == 403


def test_a_call_is_taken_by_keyboard_with_duplicates_shown_while_typing(staff, taker, visitors):
    known = new_person(staff, "Francisco", "Barragán", sex=None).id
    page = visitors.signed_in("call_taker")
    page.get_by_role("link", name="Take a report").first.click()
    expect(page.get_by_label("Given names")).to_be_focused()
    page.keyboard.type("Paco\nBarragan\n3/12/78\n")
    expect(page.locator("#lookalikes")).to_contain_text("Same birth date")
    expect(page.locator("#lookalikes")).to_contain_text("nickname")

    page.keyboard.type("\n\n\n\n")
    expect(page.locator("#someone-new")).to_be_focused()
    page.keyboard.press("ArrowDown")
    page.keyboard.type("\n \n\n\nRosa Barragan\n530 555 0177")
    page.keyboard.press("Control+Enter")
    expect(page.get_by_role("status")).to_contain_text("Report R-00002")
    db.session.rollback()
    report = find_all(taker, Report)[-1]
    assert (report.person_id, report.given_name, report.priority) == (known, "Paco", Priority.KNOWN)

    page.get_by_role("link", name="Same caller, another person").click()
    expect(page.get_by_label("Caller's phone")).to_have_value("(530) 555-0177")
