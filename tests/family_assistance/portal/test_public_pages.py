import io
import re
from datetime import timedelta

import pytest

from coroner import clock
from coroner.access.positions import Position
from coroner.errors import Refused
from coroner.forensics.dates import PartialDate
from coroner.ledger.queries import find_all
from evidence.effects import catalogue
from evidence.effects import service as effects
from evidence.items.models import ItemKind
from family_assistance.center.briefings import plan_briefing
from family_assistance.interviews import appointments, profiles, records, samples
from family_assistance.interviews.models import AnteMortemDocument, RecordKind, Verdict
from family_assistance.kin import liaison, relatives
from family_assistance.missing.service import persons, reports_of
from family_assistance.notification import service as notifying
from family_assistance.portal import service
from family_assistance.portal.models import Submission
from tests.support import families
from tests.support.families import new_relative, switch_portal_on, without_tokens
from tests.support.items import jpeg, tagged
from tests.support.pdfs import text_of
from tests.support.people import find_alive, merge_persons, new_person

pytestmark = pytest.mark.sqlite_only
REPORT = {"given_name": "Marisol", "family_name": "Quiñones", "reporter_name": "Ana", "reporter_phone": "530 555 0199"}


@pytest.fixture
def visitor(app):
    return app.test_client()


@pytest.fixture
def carer(staff):
    return staff(Position.FAMILY_LIAISON)


@pytest.fixture
def person(staff):
    return new_person(staff)


@pytest.fixture
def tie(staff, person):
    return new_relative(staff, person, "parent")


@pytest.fixture
def code(staff, carer, tie):
    switch_portal_on(staff)
    return service.issue_code(carer, tie.relative)


@pytest.fixture
def relative(staff, visitor, code):
    visitor.submit(staff.url("family.enter"), {"code": code.code.lower().replace("-", " ")})
    return visitor


def test_the_pages_do_not_exist_until_each_is_switched_on(staff, visitor):
    def statuses():
        return [visitor.get(staff.url(f"family.{page}")).status_code for page in ("index", "report", "enter")]

    assert statuses() == [404, 404, 404]
    assert visitor.submit(staff.url("family.report"), REPORT).status_code == 404
    switch_portal_on(staff, has_private_pages=False)
    assert statuses() == [200, 200, 404]
    switch_portal_on(staff, takes_reports=False)
    assert statuses() == [200, 404, 200]


def test_a_web_report_counts_only_once_it_is_accepted(staff, visitor, carer):
    switch_portal_on(staff)
    typed = REPORT | {"day": "3", "month": "12", "year": "1978", "_request": "a double tap"}
    for _ in range(2):
        assert visitor.submit(staff.url("family.report", lang="es"), typed).status_code == 303
    (submission,) = find_all(carer, Submission)
    assert persons(carer) == []

    review = staff.url("portal.review", submission_id=submission.id)
    staff.client(Position.CALL_TAKER).submit(review, {"_form": "accept", "accept-priority": "p2"})
    (report,) = reports_of(carer, persons(carer)[0])
    assert (report.date_of_birth, report.channel, report.language) == (PartialDate(1978, 12, 3), "web", "Español")
    assert (
        "already accepted"
        in staff.client(Position.CALL_TAKER).submit(review, {"_form": "decline", "decline-reason": "No"}).text
    )


def test_the_reviewer_is_offered_the_likely_duplicate(staff, visitor, carer, person):
    switch_portal_on(staff)
    visitor.submit(staff.url("family.report"), REPORT | {"family_name": "Quinonez", "year": "1978"})
    client, review = (
        staff.client(Position.CALL_TAKER),
        staff.url("portal.review", submission_id=find_all(carer, Submission)[0].id),
    )

    client.submit(review, {"_form": "accept", "accept-priority": "p2", "accept-person_id": person.id})
    assert len(reports_of(carer, person)) == 2


def test_the_answer_is_the_same_whether_or_not_a_name_is_known(staff, visitor, person):
    switch_portal_on(staff)
    families.new_notification(staff, person)

    known, unknown = (
        visitor.submit(staff.url("family.report"), REPORT | {"given_name": name}, follow_redirects=True)
        for name in ("Marisol", "Zenobia")
    )
    assert "We have your report" in known.text
    assert (known.request.url, known.text) == (unknown.request.url, unknown.text)


def test_mistakes_are_explained_in_spanish_and_the_typing_is_kept(staff, visitor):
    switch_portal_on(staff)
    spanish = {"headers": {"Accept-Language": "es-MX,es;q=0.9"}}

    page = visitor.submit(staff.url("family.report"), REPORT | {"reporter_phone": "555"}, **spanish).text
    assert all(part in page for part in ('lang="es"', "número de teléfono completo", 'value="Quiñones"', "una máquina"))
    for wrong, message in (
        ({"day": "31", "month": "2", "year": "1978"}, "Revise la fecha"),
        ({"month": "2"}, "Revise la fecha"),
        ({"given_name": "", "family_name": ""}, "Basta con un nombre"),
    ):
        assert message in visitor.submit(staff.url("family.report"), REPORT | wrong, **spanish).text


def test_reports_and_guesses_are_rate_limited(staff, visitor, carer, code):
    assert [visitor.submit(staff.url("family.report"), REPORT).status_code for _ in range(11)] == [303] * 10 + [429]
    assert len(find_all(carer, Submission)) == 10

    assert {visitor.submit(staff.url("family.enter"), {"code": "AAAA"}).status_code for _ in range(20)} == {422}
    assert visitor.submit(staff.url("family.enter"), {"code": code.code}).status_code == 429


def test_a_stranger_cannot_send_a_large_request(staff, visitor):
    switch_portal_on(staff)

    assert visitor.submit(staff.url("family.report"), REPORT | {"circumstances": "x" * 100_000}).status_code == 413


def test_the_private_page_shows_their_own_matters(staff, relative, carer, person, tie):
    other = new_relative(staff, person, "former_spouse", "Gus")
    tomorrow, oic = clock.now() + timedelta(days=1), staff(Position.FAMILY_CARE_OIC)
    liaison.assign_liaison(carer, person, account_id=carer.id, phone="+15305550105")
    plan_briefing(oic, starts_at=tomorrow, title="Morning briefing", place="Ballroom", agenda="For staff only")
    appointments.book(carer, person, relative_ids=(tie.relative_id,), starts_at=tomorrow, staff_id=carer.id)
    appointments.book(carer, person, relative_ids=(other.relative_id,), starts_at=tomorrow, staff_id=oic.id)

    page = relative.get(staff.url("family.page")).text
    assert all(part in page for part in ("(530) 555-0105", "Morning briefing", "their dentist", "A DNA sample"))
    assert (page.count("By phone"), "Gus" in page, "For staff only" in page) == (1, False, False)

    families.interview(staff, person, dentist="Elm Dental")
    assert "their dentist" not in relative.get(staff.url("family.page")).text


def test_nothing_that_staff_learn_or_ask_for_changes_the_page(staff, relative, person, tie):
    interviewer, commander = staff(Position.DATA_COLLECTION), staff(Position.COMMANDER)
    photograph = families.new_document(staff, person, RecordKind.PHOTOGRAPH)
    sample = families.new_sample(staff, person, tie=tie)
    urls = [staff.url("family.page"), staff.url("family.page", lang="es"), staff.url("family.upload", number=1)]
    before = [without_tokens(relative.get(url).text) for url in urls]

    for step in (
        lambda: profiles.open_task(staff(Position.RECONCILIATION), person, "Obtain dental records"),
        lambda: records.request_records(
            interviewer, person, kind=RecordKind.DENTAL, holder="Elm", due_on=interviewer.incident.today()
        ),
        lambda: families.new_document(staff, person),
        lambda: records.judge_document(interviewer, photograph, verdict=Verdict.REJECTED, why="Blurred"),
        lambda: samples.withdraw_consent(interviewer, sample, reason="Spoiled"),
        lambda: families.new_notification(staff, person, "an identification"),
        lambda: families.tell_family(staff, person),
        lambda: families.authorize(staff, person),
        lambda: notifying.revoke_notification(commander, "an identification", reason="Wrong chart"),
        lambda: merge_persons(staff, new_person(staff, "Reported", "Otherwise"), person),
        lambda: find_alive(staff, persons(commander)[0], undisclosed=True),
    ):
        step()
        assert [without_tokens(relative.get(url).text) for url in urls] == before


@pytest.mark.parametrize("how", ["revoked", "replaced", "must not be told", "closed", "idle"])
def test_an_open_page_closes_at_once(staff, relative, carer, person, tie, code, how, monkeypatch):
    assert relative.get(staff.url("family.page")).status_code == 200

    if how in ("revoked", "replaced"):
        step = "portal.revoke" if how == "revoked" else "portal.issue"
        staff.client(Position.FAMILY_LIAISON).submit(staff.url(step, relative_id=tie.relative_id))
    elif how == "must not be told":
        relatives.change_tie(carer, person, tie, not_to_be_told="Court order", reason="Order served")
    elif how == "closed":
        relative.submit(staff.url("family.leave"))
    else:
        later = clock.now() + timedelta(minutes=31)
        monkeypatch.setattr(clock, "now", lambda: later)
    assert "/family/code" in relative.get(staff.url("family.page")).location
    assert (service.find_code(carer, code.code) is not None) == (how in ("closed", "idle"))


def test_a_code_opens_nothing_in_another_incident_or_among_the_staff_pages(staff, relative, code):
    other = staff.in_another_incident()
    switch_portal_on(other)

    assert relative.submit(other.url("family.enter"), {"code": code.code}).status_code == 422
    assert "/login" in relative.get(staff.url("kin.index")).location
    assert relative.get(other.url("family.page")).status_code == 303


def test_no_code_is_given_while_the_pages_are_off(carer, tie):
    with pytest.raises(Refused, match="switched off"):
        service.issue_code(carer, tie.relative)


def test_the_sheet_carries_the_code(staff, tie, code):
    sheet = staff.client(Position.FAMILY_LIAISON).get(
        staff.url("portal.sheet", relative_id=tie.relative_id, language="es")
    )

    assert re.search(f"Escriba su código {code.code}", text_of(sheet.data))


def test_an_upload_waits_to_be_checked(staff, relative, carer, person):
    def send(content, number=1):
        sent = {"kind": "photograph", "files": (io.BytesIO(content), "photo.jpg")}
        return relative.submit(staff.url("family.upload", number=number), sent, follow_redirects=True).text

    assert "Choose up to 4 photographs" in send(b"not a picture")
    assert "We have received it" not in send(jpeg(), number=2)
    assert "Files that you have sent us: 1" in send(jpeg())

    (document,) = find_all(carer, AnteMortemDocument)
    assert (document.person_id, document.verdict) == (person.id, Verdict.RECEIVED)


def test_the_catalogue_opens_only_after_its_warning(staff, relative, person):
    keeper = staff(Position.PROPERTY)
    effect = effects.effect_of(keeper, tagged(staff, ItemKind.EFFECT, by=keeper))
    effects.describe_effect(keeper, effect, description="Green canvas backpack", category=None)
    effects.clear_effect(keeper, effect)
    catalogue.add_to_catalogue(keeper, effect)
    claim = staff.url("family.claim", effect_id=effect.id)
    for url in (staff.url("family.belongings"), staff.url("family.picture", effect_id=effect.id), claim):
        page = relative.get(url, follow_redirects=True).text
        assert ("Before you look" in page, "backpack" in page) == (True, False)

    assert "Green canvas backpack" in relative.submit(staff.url("family.warning"), follow_redirects=True).text
    relative.submit(claim, {"grounds": "I sewed the patch on"})
    (made,) = catalogue.claims_to(keeper, effect.id)
    assert (made.claimant, made.person_id) == ("Teodoro Ybarra", person.id)
