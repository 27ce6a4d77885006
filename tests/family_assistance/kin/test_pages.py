import json
import re
from datetime import timedelta

import pytest

from coroner import clock
from coroner.access.positions import Position
from coroner.errors import Refused
from coroner.providers import alerts
from family_assistance.kin import authority, liaison, relatives, settings
from family_assistance.kin.order import Relationship
from tests.support import families
from tests.support.families import SIGNATURE, new_relative, without_tokens
from tests.support.pdfs import text_of
from tests.support.people import find_alive, new_person, new_report

pytestmark = pytest.mark.sqlite_only


@pytest.fixture
def person(staff):
    return new_person(staff)


@pytest.fixture
def interviewer(staff):
    return staff.client(Position.DATA_COLLECTION)


def test_a_caller_becomes_a_relative_without_retyping(staff, interviewer, person):
    family = interviewer.get(staff.url("kin.family", person_id=person.id)).text
    add = re.search(r'href="([^"]*caller=[^"]*)"', family)[1]
    assert 'value="Ybarra"' in interviewer.get(add).text

    typed = {"given_name": "Teodoro", "family_name": "Ybarra", "relation": "spouse", "standing": "able"}
    family = interviewer.submit(add, typed, follow_redirects=True).text
    assert "Spouse or registered domestic partner: Teodoro Ybarra. One signature is enough." in family
    assert "not recorded here yet" not in family


@pytest.mark.parametrize(
    ("said", "offered"),
    [("Wife ", ["spouse"]), ("ex-husband", ["former_spouse"]), ("partner", []), ("common-law wife", [])],
)
def test_an_interview_starts_from_the_caller_and_guesses_no_legal_tie(staff, interviewer, said, offered):
    report = new_report(staff, relationship=said, language="Norwegian")
    page = interviewer.get(staff.url("interview.begin", person_id=report.person_id), follow_redirects=True).text
    assert re.findall(r'value="(\w+)" selected', page) == [*offered, "able"]
    assert re.search(r'name="needs_interpreter"[^>]* checked', page)


def test_one_relative_may_have_lost_several_people(staff, interviewer, person):
    tie, son = new_relative(staff, person), new_person(staff, "Nico")
    assert (
        "Teodoro Ybarra"
        in interviewer.submit(
            staff.url("kin.find_known", person_id=son.id), {"words": "555 0142"}, follow_redirects=True
        ).text
    )

    interviewer.submit(
        staff.url("kin.tie_known", person_id=son.id, relative_id=tie.relative_id),
        {"relation": "parent", "standing": "able"},
    )

    page = interviewer.get(staff.url("kin.relative", relative_id=tie.relative_id)).text
    assert re.search("Spouse of .*Marisol Quiñones.*Parent of .*Nico Quiñones", page)


@pytest.mark.parametrize(("answer", "is_shared"), [("same", True), ("other", False)])
def test_a_relative_typed_again_for_another_person_is_noticed(staff, interviewer, person, answer, is_shared):
    known, twin = new_relative(staff, person, "parent"), new_person(staff, "Nico")
    add = staff.url("kin.add", person_id=twin.id)
    typed = {"given_name": "teodoro", "family_name": "Ybarra", "phone": "530 555 0142", "relation": "parent"}
    typed["standing"] = "able"
    assert "already recorded with this phone: Parent of Marisol" in interviewer.submit(add, typed).text

    interviewer.submit(add, typed | {"namesake": answer})
    (tie,) = relatives.ties_of(staff(Position.NOTIFICATION), twin)
    assert (tie.relative_id == known.relative_id) is is_shared


def test_a_new_authorization_starts_from_the_old_and_is_not_offered_during_a_dispute(staff, interviewer, person):
    families.authorize(staff, person)
    family, form = (staff.url(one, person_id=person.id) for one in ("kin.family", "disposition.authorize"))
    assert families.FUNERAL_HOME in interviewer.get(form).text
    assert form in interviewer.get(family).text

    families.dispute(staff, person)
    assert form not in interviewer.get(family).text


def test_children_sign_one_after_another_and_get_a_copy_in_spanish(staff, person):
    client, notifier = staff.client(Position.NOTIFICATION), staff(Position.NOTIFICATION)
    ana, bea = (new_relative(staff, person, "child", name) for name in ("Ana", "Bea"))
    signing = {"identity_check": "Passport", "signature": json.dumps(SIGNATURE)}
    authorize = staff.url("disposition.authorize", person_id=person.id)
    assert "has not been told of any death" in client.get(authorize).text

    client.submit(
        authorize, signing | {"relative_id": ana.relative_id, "funeral_home": "Vale & <Sons>", "disposition": "burial"}
    )
    ids = {"authorization_id": authority.authorization_status(notifier, person).authorization.id}
    copy = staff.url("disposition.signed_copy", language="es", **ids)
    assert "no está vigente" in text_of(client.get(copy).data)

    client.submit(staff.url("disposition.add_signature", **ids), signing | {"relative_id": bea.relative_id})
    words = text_of(client.get(copy).data)
    assert all(part in words for part in ("Vale & <Sons>", "Entierro", "Bea Ybarra", "traducido por una máquina"))
    assert "no está vigente" not in words


def test_the_order_survives_its_own_form(staff):
    oic = staff(Position.FAMILY_ASSISTANCE_OIC)
    typed = {"source": "Elsewhere", "reason": "Another state", "ranks-0-title": "Parents", "ranks-0-rule": "one"}
    typed |= {"ranks-0-days_to_act": "3", "ranks-0-relationships": ["parent", "sibling"]}

    page = staff.client(Position.FAMILY_ASSISTANCE_OIC).submit(
        staff.url("disposition.order"), typed, follow_redirects=True
    )

    assert "1. Parents" in page.text
    assert settings.legal_order(oic).ranks[0].relationships == (Relationship.PARENT, Relationship.SIBLING)


@pytest.mark.parametrize("position", [Position.DATA_COLLECTION, Position.FAMILY_LIAISON, Position.CHAPLAIN])
def test_those_who_speak_with_families_see_no_change_until_the_family_is_told(staff, person, position):
    families.interview(staff, person)
    client = staff.client(position)
    about = ("missing.person", "kin.family", "ante_mortem.file", "liaison.family", "disposition.authorize")
    urls = [staff.url(endpoint, person_id=person.id) for endpoint in about]
    urls += [staff.url(endpoint) for endpoint in ("home.index", "ante_mortem.index", "liaison.index", "kin.index")]

    def seen():
        searched = client.submit(staff.url("home.search"), {"words": "Marisol"}, follow_redirects=True).text
        return [without_tokens(client.get(url).text) for url in urls] + re.findall("<h2>.*?</h2>", searched)

    before = seen()
    notification = families.new_notification(staff, person)
    families.notifying.confirm_facts(staff(Position.NOTIFICATION), notification)
    families.notifying.log_attempt(staff(Position.NOTIFICATION), notification, way=families.Way.HOME, team="Two")
    assert seen() == before

    families.tell_family(staff, person)
    assert "Told: Teodoro Ybarra (spouse)" in client.get(urls[1]).text


def test_who_looks_for_kin_is_shown_only_to_the_notification_team(staff, interviewer, person):
    notifier = staff.client(Position.NOTIFICATION)
    notifier.submit(staff.url("kin.log_search", person_id=person.id), {"way": "visit", "result": "House is empty"})

    seen = interviewer.get(staff.url("kin.family", person_id=person.id)).text
    assert "House is empty" in seen
    assert "Notification Tester" not in seen


def test_families_not_contacted_in_time_come_first(staff):
    carer, oic = staff(Position.FAMILY_LIAISON), staff(Position.FAMILY_CARE_OIC)
    with clock.pretend(clock.now() - timedelta(hours=30)):
        people = [new_person(staff, name) for name in ("Called", "Unanswered", "Alive")]
        ties = [new_relative(staff, person) for person in people]
        for person in people:
            liaison.assign_liaison(oic, person, account_id=carer.id)
    liaison.log_contact(carer, people[0], relative_id=ties[0].relative_id)
    liaison.log_contact(carer, people[1], relative_id=ties[1].relative_id, unanswered=True)
    find_alive(staff, people[2])

    watched = [(one.person.given_name, one.is_overdue) for one in liaison.watched_families(carer)]
    assert watched == [("Unanswered", True), ("Called", False)]
    home = staff.client(Position.FAMILY_LIAISON).get(staff.url("home.index")).text
    assert home.index("Family of Unanswered") < home.index("Family of Called")
    assert "Families overdue for contact: 1" in [alert.message for alert in alerts(oic)]

    settings.set_contact_limit(oic, hours=48)
    assert not any(one.is_overdue for one in liaison.watched_families(carer))

    liaison.log_contact(carer, people[1], relative_id=ties[1].relative_id, next_at=clock.now() + timedelta(days=9))
    with clock.pretend(clock.now() + timedelta(days=8)):
        watched = [(one.person.given_name, one.is_overdue) for one in liaison.watched_families(carer)]
    assert watched == [("Called", True), ("Unanswered", False)]


def test_a_liaison_takes_on_a_family_but_gives_none_away(staff, person):
    carer, other = staff(Position.FAMILY_LIAISON), staff(Position.FAMILY_LIAISON, "second")
    with pytest.raises(Refused, match="Choose yourself"):
        liaison.assign_liaison(carer, person, account_id=other.id)

    liaison.assign_liaison(carer, person, account_id=carer.id, phone="+15305550105")
    assert liaison.liaison_line(carer, person) == "Family Liaison Tester\n(530) 555-0105"


def test_a_family_has_one_main_contact(staff, person):
    new_relative(staff, person, is_main_contact=True)
    new_relative(staff, person, "child", "Ana", is_main_contact=True)

    ties = relatives.ties_of(staff(Position.NOTIFICATION), person)
    assert [(tie.relative.given_name, tie.is_main_contact) for tie in ties] == [("Ana", True), ("Teodoro", False)]


def test_a_relative_of_another_incident_cannot_be_reached(staff, person):
    tie, other = new_relative(staff, person), staff.in_another_incident()
    client = other.client(Position.DATA_COLLECTION)

    assert client.get(other.url("kin.relative", relative_id=tie.relative_id)).status_code == 404
    assert client.get(other.url("kin.change_tie", tie_id=tie.id)).status_code == 404


def test_relatives_of_two_families_can_be_kept_apart(staff, interviewer, person):
    own, other = new_relative(staff, person), new_relative(staff, new_person(staff, "Pilot"), given_name="Ingrid")
    found = interviewer.submit(staff.url("kin.keep_apart", person_id=person.id), {"words": "ingrid"}).location

    interviewer.submit(found, {"relative_id": own.relative_id, "other_id": other.relative_id})

    assert relatives.kept_apart_from(staff(Position.NOTIFICATION), other.relative_id) == [own.relative]
