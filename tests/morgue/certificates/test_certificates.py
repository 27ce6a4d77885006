from dataclasses import replace
from datetime import timedelta

import pytest

from coroner import clock
from coroner.access.positions import Position
from coroner.errors import Forbidden, Refused
from coroner.providers import alerts
from family_assistance.kin.order import Relationship
from morgue.certificates import deadlines, petitions, service
from morgue.certificates.models import Cause, CertificateState, Death, Injury, PetitionState, Precision
from morgue.certificates.subjects import subject_of
from morgue.certificates.worksheet import worksheet_pdf
from morgue.examination.findings import Manner
from morgue.stations.anatomy import BodyPart
from morgue.stations.codes import RemainsKind
from tests.support.cases import examined_case
from tests.support.families import authorize, interview, new_relative
from tests.support.identifications import identify, revoke
from tests.support.pdfs import text_of
from tests.support.people import find_alive, new_person
from tests.support.releases import certify, register

pytestmark = pytest.mark.sqlite_only


@pytest.fixture
def case(staff):
    case = examined_case(staff, kind=RemainsKind.FRAGMENT, parts=(BodyPart.LEFT_HAND,))
    identify(staff, case, new_person(staff))
    return case


def next_steps(staff):
    return [task.next_step for task in deadlines.tasks(staff(Position.RELEASE))]


def alerted(staff, words):
    return any(words in alert.message for alert in alerts(staff(Position.COMMANDER)))


def test_the_informant_is_the_next_of_kin_who_signed(staff, case):
    pathologist = staff(Position.CERTIFYING_PATHOLOGIST)
    subject = subject_of(pathologist, case)

    def informant():
        return service.first_worksheet(pathologist, subject)["decedent"].informant

    new_relative(staff, subject.person, Relationship.FRIEND, "Otto", is_main_contact=True)
    assert informant() == ""
    new_relative(staff, subject.person, Relationship.PARENT, "Ana")
    father = new_relative(staff, subject.person, Relationship.PARENT, "Luis")
    assert informant() == "Ana Ybarra (parent)"
    authorize(staff, subject.person, tie=father)
    assert informant() == "Luis Ybarra (parent)"


def test_the_worksheet_starts_from_what_relatives_agree_on(staff, case):
    pathologist = staff(Position.CERTIFYING_PATHOLOGIST)
    subject = subject_of(pathologist, case)
    interview(staff, subject.person, birthplace="Fresno", occupation="Nurse")
    sister = new_relative(staff, subject.person, Relationship.SIBLING, "Ana")
    interview(staff, subject.person, tie=sister, occupation="Midwife")
    decedent = service.first_worksheet(pathologist, subject)["decedent"]
    assert (decedent.birthplace, decedent.occupation, decedent.spouse) == ("Fresno", "", "Teodoro Ybarra")


def test_the_injury_is_offered_once_two_certificates_agree_on_it(staff, case):
    pathologist, other = staff(Position.CERTIFYING_PATHOLOGIST), examined_case(staff)

    def offered():
        return service.first_worksheet(pathologist, subject_of(pathologist, case))["injury"].description

    certify(staff, case)
    assert offered() == ""
    identify(staff, other, new_person(staff, "Ines", "Other"))
    certify(staff, other)
    assert offered() == "Aircraft crash"


def test_a_pending_cause_is_registered_and_then_amended(staff, case):
    registrar = staff(Position.RELEASE)
    assert next_steps(staff) == ["Certify"]
    with pytest.raises(Forbidden):
        service.write_certificate(registrar, case)
    certificate = certify(staff, case, causes=(Cause("Pending toxicology"),), manner=Manner.PENDING)
    assert next_steps(staff) == ["Register"]
    with pytest.raises(Refused, match="only once the death is registered"):
        service.record_permit(registrar, certificate, number="1", issued_on=clock.now().date(), destination="Oak Hill")
    register(staff, certificate)
    assert next_steps(staff) == ["Amend the pending cause"]

    with pytest.raises(Refused, match="reason for the amendment"):
        certify(staff, case, reason="")
    certify(staff, case, causes=(Cause("Smoke <b>inhalation", "Minutes"), Cause("Aircraft fire")))
    assert next_steps(staff) == ["File the amendment"]
    service.file_certificate(registrar, certificate, filed_on=clock.now().date())

    assert next_steps(staff) == [""] and certificate.state is CertificateState.REGISTERED
    printed = text_of(worksheet_pdf(registrar, certificate, subject_of(registrar, case)))
    assert "Smoke <b>inhalation (Minutes)" in printed and "Amended" in printed


def test_an_incomplete_worksheet_is_a_draft_and_cannot_be_signed(staff, case):
    death = Death(Precision.EXACT, clock.now(), place="Alder Ridge")
    for change, message in (
        ({"causes": ()}, "one to four causes"),
        ({"causes": (Cause("TBI"),)}, "abbreviations"),
        ({"manner": None}, "manner"),
        ({"injury": Injury()}, "how the injury happened"),
        ({"death": replace(death, precision=Precision.BETWEEN)}, "end of the range"),
        ({"death": replace(death, pronounced_at=death.at - timedelta(hours=1))}, "before it happened"),
    ):
        with pytest.raises(Refused, match=message):
            certify(staff, case, **change)
    with pytest.raises(Refused, match="has not certified"):
        register(staff, certify(staff, case, sign=False, causes=()))


def test_one_person_has_one_certificate_and_a_revocation_puts_it_in_doubt(staff, case):
    pathologist = staff(Position.CERTIFYING_PATHOLOGIST)
    subject, certificate = subject_of(pathologist, case), certify(staff, case)
    further = examined_case(staff, kind=RemainsKind.FRAGMENT, parts=(BodyPart.RIGHT_HAND,))
    identify(staff, further, subject.person)
    with pytest.raises(Refused, match="already a certificate"):
        service.write_certificate(pathologist, further)

    revoke(staff, subject.identifications[case.id])

    assert alerted(staff, "revoked identification")
    with pytest.raises(Refused, match="has been revoked"):
        register(staff, certificate)
    assert register(staff, certify(staff, further)) is certificate


def test_deadlines_are_settings(staff, case):
    with clock.pretend(clock.now() + timedelta(days=5)):
        assert alerted(staff, "past their deadline")
        deadlines.set_deadlines(staff(Position.MORGUE_OIC), certify_days=10)
        assert not alerted(staff, "past their deadline")


def test_a_court_order_is_for_those_of_whom_nothing_is_identified(staff, case):
    oic, registrar, day = staff(Position.MORGUE_OIC), staff(Position.RELEASE), clock.now().date()
    with pytest.raises(Refused, match="ordinary certificate"):
        petitions.list_person(oic, subject_of(oic, case).person, grounds="On the manifest")
    lost, alive = new_person(staff, "Walter", "O'Dell"), new_person(staff, "Ida", "Null")
    first, second = (petitions.list_person(oic, person, grounds="On the manifest") for person in (lost, alive))
    assert petitions.file_petition(registrar, court="Superior", court_number="26-1", filed_on=day, hearing_on=None) == 2

    find_alive(staff, alive)
    with pytest.raises(Refused, match="Tell the court"):
        petitions.record_order(registrar, second, ordered_on=day, heirs_notified="By letter")
    petitions.record_order(registrar, first, ordered_on=day, heirs_notified="By letter")
    petitions.record_registration(registrar, first, file_number="3-777")
    assert first.state is PetitionState.REGISTERED

    identify(staff, late := examined_case(staff), lost)
    assert certify(staff, late).file_number == "3-777"
