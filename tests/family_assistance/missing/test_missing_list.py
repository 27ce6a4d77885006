import pytest

from coroner.access.positions import Position
from coroner.errors import Refused
from coroner.forensics.dates import PartialDate
from coroner.intake import service as imports
from coroner.ledger.queries import find_all
from coroner.providers import figures
from family_assistance.missing import alive, likeness, service
from family_assistance.missing.models import Contact, Merge, PersonState, Priority, Survivor
from family_assistance.missing.roster import SURVIVORS, search_persons
from family_assistance.reports.callbacks import IS_DUE
from family_assistance.reports.models import CallBack
from tests.support.cases import examined_case
from tests.support.identifications import identify
from tests.support.people import find_alive, merge_persons, new_person, new_report, saver

SHELTER = b'Name,DOB,Do not disclose\n"Quinones, Marisol",12 Mar 1978,\n"Teague, Cole",2001-10-02,yes\n'
CONFIRMATION = {"contact": "official", "confirmed_by": "Shelter desk", "checked": "License", "wish": "tell"}


@pytest.fixture
def clerk(staff):
    return staff(Position.DATA_COLLECTION)


@pytest.mark.parametrize(
    "words",
    ["3/12/1978", "12/3/1978", "03-12-78", "1978-03-12", "12 Mar 1978", "March 12, 1978", "12MAR78", "Mar 1978", "1978",
     "quinones 3/12/1978", "QUIÑ mari", "(530) 555-0142", "ybarra"],
)  # fmt: skip
@pytest.mark.sqlite_only
def test_search_finds_a_person_however_it_is_typed(staff, clerk, words):
    wanted = new_person(staff)
    new_person(staff, "Lorna", "Pruitt", date_of_birth=None, caller_name="", caller_phone="")
    new_person(staff, "Cole", "Teague", date_of_birth=PartialDate(1990), caller_name="", caller_phone="")
    assert [found.id for found in search_persons(clerk, words)] == [wanted.id]


@pytest.mark.sqlite_only
def test_the_search_box_finds_a_birth_date_for_those_who_may_see_it(staff):
    new_person(staff)
    for position, finds in ((Position.FAMILY_LIAISON, True), (Position.CALL_TAKER, True), (Position.TRACKER, False)):
        page = staff.client(position).submit(staff.url("home.search"), {"words": "3/12/1978"}, follow_redirects=True)
        assert ("Marisol" in page.text) is finds


def test_found_alive_needs_a_confirmation_and_owes_each_caller_one_call(staff, clerk):
    person = new_person(staff)
    new_report(staff, person_id=person.id)
    new_report(staff, person_id=person.id, caller_phone="+15305550177")
    with pytest.raises(Refused, match="namesake"):
        alive.confirm_alive(
            clerk, person, contact=Contact.OFFICIAL, confirmed_by="Desk", checked=" ", undisclosed=False
        )
    find_alive(staff, person)
    assert len(find_all(clerk, CallBack, IS_DUE)) == 2

    alive.retract_alive(clerk, person, reason="It was her cousin")
    assert (person.state, find_all(clerk, CallBack, IS_DUE)) == (PersonState.MISSING, [])


def test_a_wish_not_to_be_disclosed_is_kept(staff, clerk):
    person, taker = new_person(staff), staff.client(Position.CALL_TAKER)
    typed = {"given_name": "Marisol", "family_name": "Quinones"}
    before = taker.submit(staff.url("reports.lookalikes"), typed).text
    find_alive(staff, person, undisclosed=True, whereabouts="Harbour refuge")
    assert taker.submit(staff.url("reports.lookalikes"), typed).text == before
    new_report(staff, person_id=person.id)
    assert find_all(clerk, CallBack) == []

    page = staff.client(Position.FAMILY_LIAISON).get(staff.url("missing.person", person_id=person.id)).text
    assert "asked that nobody be told" in page
    assert "Harbour refuge" not in page
    export = staff.client(Position.DATA_COLLECTION).get(staff.url("missing.export", kind="csv", state="all"))
    assert "Marisol" not in export.text

    again = staff.url("missing.found_alive", person_id=new_person(staff).id)
    assert 'value="withhold" checked' in staff.client(Position.DATA_COLLECTION).get(again).text

    alive.change_wish(clerk, person, undisclosed=False, reason="She rang to say so")
    assert len(find_all(clerk, CallBack, IS_DUE)) == 1


def test_a_survivors_list_raises_a_lead_and_crosses_nobody_off(staff, clerk):
    person, client = new_person(staff), staff.client(Position.DATA_COLLECTION)
    new_person(staff, "Teodoro", "Quiñones", date_of_birth=PartialDate(1975, 1, 2))
    imports.import_file(clerk, "survivors", SHELTER, "shelter.csv", options={"facility": "High school gym"})
    (lead,) = likeness.survivor_leads(clerk)
    assert (lead.person.id, person.state) == (person.id, PersonState.MISSING)
    assert "High school gym" in client.get(staff.url("survivors.index")).text

    url = staff.url("missing.found_alive", person_id=person.id, survivor_id=lead.survivor.id)
    assert client.submit(url, CONFIRMATION | {"wish": ""}).status_code == 422
    assert client.submit(url, CONFIRMATION).status_code == 303
    assert (person.state, likeness.survivor_leads(clerk)) == (PersonState.FOUND_ALIVE, [])


def test_a_later_report_meets_an_earlier_list_until_it_is_ruled_out_or_withdrawn(staff, clerk):
    _, job = imports.import_file(clerk, "survivors", SHELTER, "shelter.csv")
    person = new_person(staff)
    new_person(staff, "Cole", "Teague", date_of_birth=None, age=25, sex=None)
    assert len(likeness.survivor_leads(clerk)) == 2

    url = staff.url("survivors.compare", survivor_id=find_all(clerk, Survivor)[0].id, person_id=person.id)
    assert staff.client(Position.DATA_COLLECTION).submit(url, {"reason": "Another woman"}).status_code == 303
    assert [lead.person.name for lead in likeness.survivor_leads(clerk)] == ["Cole Teague"]
    imports.withdraw(clerk, job.id, "Last year's list")
    assert likeness.survivor_leads(clerk) == []


def test_the_review_queue_gives_reasons_and_remembers_decisions(staff, clerk):
    first, second = new_person(staff), new_person(staff, "Marisole", "Quinones")
    third, client = new_person(staff, date_of_birth=None, age=48), staff.client(Position.DATA_COLLECTION)
    assert len(likeness.possible_duplicates(clerk)) == 3
    assert "Same birth date" in client.get(staff.url("duplicates.index")).text

    client.submit(staff.url("duplicates.compare", first_id=second.id, second_id=third.id), {"_form": "apart"})
    assert third.number in client.get(staff.url("duplicates.told_apart")).text
    url = staff.url("duplicates.compare", first_id=first.id, second_id=second.id)
    assert client.submit(url, {"_form": "same"}).status_code == 422
    assert client.submit(url, {"_form": "same", "same-reason": "Her sister says so"}).status_code == 303
    assert likeness.possible_duplicates(clerk) == []

    client.submit(staff.url("duplicates.undo", merge_id=find_all(clerk, Merge)[0].id), {"reason": "Twins"})
    assert [(pair.first.id, pair.second.id) for pair in likeness.possible_duplicates(clerk)] == [(first.id, third.id)]


@pytest.mark.sqlite_only
def test_the_list_puts_the_likeliest_first_and_staff_can_overrule_the_reports(staff, clerk):
    doubtful = new_person(staff, "Lorna", "Abara", priority=Priority.UNLIKELY)
    new_person(staff, "Cole", "Teague", priority=Priority.LIKELY)
    client = staff.client(Position.DATA_COLLECTION)
    page = client.get(staff.url("missing.index")).text
    assert page.index("Teague") < page.index("Abara")

    service.correct_person(clerk, doubtful, priority_set=Priority.KNOWN, reason="Her car is at the scene")
    new_report(staff, person_id=doubtful.id, priority=Priority.UNLIKELY)
    page = client.get(staff.url("missing.index")).text
    assert page.index("Abara") < page.index("Teague")


def test_the_counts_follow_merges_survivors_withdrawals_and_identifications(staff, clerk):
    dead, twice, safe, hoax, _ = (new_person(staff, name) for name in ("Ana", "Anna", "Cole", "Mickey", "Lorna"))
    merge_persons(staff, dead, twice)
    find_alive(staff, safe)
    service.withdraw_person(clerk, hoax, reason="A prank call")
    identify(staff, examined_case(staff), dead)
    counted = figures(staff(Position.COMMANDER))
    keys = ("reports_taken", "persons_reported", "found_alive", "still_missing")
    assert [counted[key].value for key in keys] == [5, 3, 1, 1]


@pytest.mark.sqlite_only
def test_each_change_to_a_person_can_be_made_from_their_pages(staff, clerk):
    save, person, why = saver(staff, Position.ANTE_MORTEM_OIC), new_person(staff), {"reason": "A caller said so"}
    report, theirs = new_report(staff, "Mari", person_id=person.id), {"person_id": person.id}
    save("missing.edit", {"given_name": "Marisol", "city": "Eldergrove", "_version": person.version} | why, **theirs)
    save(
        "reports.edit",
        {"given_name": "Maria", "caller_phone": "530 555 0101", "_version": 1} | why,
        report_id=report.id,
    )
    save("call_backs.promise", {"due_at": "2100-01-01T09:00"}, report_id=report.id)
    save("reports.separate", why, report_id=report.id)
    maria, choose = service.persons(clerk)[1], staff.url("duplicates.choose", first_id=person.id)
    client = staff.client(Position.ANTE_MORTEM_OIC)
    found = client.submit(choose, {"words": "mp 2" + maria.number[-1]}, follow_redirects=True).text
    assert staff.url("duplicates.compare", first_id=person.id, second_id=maria.id) in found
    assert [(one.name, one.city) for one in service.persons(clerk)] == [("Marisol", "Eldergrove"), ("Maria", "")]

    save("survivors.new", {"given_name": "Marisol", "facility": "High school gym"})
    (listed,) = SURVIVORS.of(clerk)
    save("survivors.withdraw", why, survivor_id=listed)
    assert not SURVIVORS.of(clerk)
    save("pfif.publish", {"agreed_by": "Her husband"}, **theirs)
    save("pfif.end", why, **theirs)
    states = []
    for endpoint, typed in (
        ("withdraw", why),
        ("restore", why),
        ("found_alive", CONFIRMATION),
        ("wish", {"wish": "withhold"} | why),
        ("missing_again", why),
    ):
        save(f"missing.{endpoint}", typed, **theirs)
        states.append((person.state.value, person.undisclosed))
    assert states == [
        ("withdrawn", False),
        ("missing", False),
        ("found_alive", False),
        ("found_alive", True),
        ("missing", False),
    ]
