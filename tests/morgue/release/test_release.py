from datetime import timedelta

import pytest

from coroner import clock
from coroner.access.positions import Position
from coroner.errors import Forbidden, Refused
from coroner.providers import alerts, figures
from evidence.custody.clearance import take_back
from evidence.custody.holds import lift_hold, place_hold
from evidence.custody.models import HoldKind
from evidence.effects.service import clear_effect, effect_of
from evidence.items.models import ItemState
from family_assistance.kin.models import Disposition, LaterRemains, Receive, TellAgain
from morgue.release import duties, lapses, log, papers, service
from morgue.release.checklist import checklist_for
from morgue.release.models import REPATRIATION_PAPERS, DutyKind, Ground, ReleaseState
from morgue.release.packet import release_packet
from morgue.stations.anatomy import BodyPart
from morgue.stations.codes import RemainsKind, Station
from morgue.stations.service import add_station
from tests.support import families
from tests.support.cases import examined_case
from tests.support.identifications import identify, propose, revoke
from tests.support.items import tag_number, wallet_on
from tests.support.pdfs import text_of
from tests.support.people import find_alive, new_person
from tests.support.releases import at_the_door, certify, ready_case, register, release_case

HANDS = [{"kind": RemainsKind.FRAGMENT, "parts": (part,)} for part in (BodyPart.LEFT_HAND, BodyPart.RIGHT_HAND)]


@pytest.fixture
def specialist(staff):
    return staff(Position.RELEASE)


def unmet(actor, *cases):
    return [condition.key for condition in checklist_for(actor, cases).unmet]


def hold(staff, subject_id):
    return place_hold(staff(Position.MORGUE_OIC), subject_id, kind=HoldKind.COURT, reason="A court has asked")


def approved_substitute(staff, case, ground, recipient="County Cemetery"):
    asked = papers.ask_substitute(staff(Position.RELEASE), [case], ground=ground, reference="26-1", recipient=recipient)
    assert "awaits approval" in checklist_for(staff(Position.RELEASE), [case]).unmet[0].detail
    papers.approve_substitute(staff(Position.MORGUE_OIC), asked)


def test_each_missing_condition_is_named_until_it_is_met(staff, specialist):
    case, person = examined_case(staff), new_person(staff)
    wallet = wallet_on(staff, case.item)
    steps = (
        ("Approved identification", lambda: identify(staff, case, person)),
        ("Family notified", lambda: families.tell_family(staff, person)),
        ("Authorization by next of kin", lambda: families.authorize(staff, person)),
        ("Death certificate", lambda: register(staff, certify(staff, case))),
        (wallet.number, lambda: clear_effect(staff(Position.MORGUE_EFFECTS), effect_of(specialist, wallet))),
    )
    for missing, supply in steps:
        with pytest.raises(Refused, match=missing):
            service.clear(specialist, [case])
        supply()
    placed = hold(staff, person.id)
    with pytest.raises(Refused, match="There is a hold"):
        service.clear(specialist, [case])
    assert (
        staff(Position.MORGUE_OIC).name
        in staff.client(Position.RELEASE).get(staff.url("release.log", show="held")).text
    )
    lift_hold(staff(Position.MORGUE_OIC), placed, reason="The court is content")

    release = release_case(staff, case)

    assert case.item.state is ItemState.OUT and case.item.outsider.organization == families.FUNERAL_HOME
    assert figures(staff(Position.COMMANDER))["persons_released"].value == 1
    packet = text_of(release_packet(specialist, release))
    assert all(words in packet for words in (person.name, case.number, "Dana Driver", "Chain of custody"))
    with pytest.raises(Refused, match="already been released"):
        at_the_door(staff, release)


def test_remains_that_are_taken_back_stop_counting_as_released(staff, specialist):
    case, _ = ready_case(staff)
    first = release_case(staff, case)

    def released():
        return figures(staff(Position.COMMANDER))["persons_released"].value

    take_back(specialist, case.item, purpose="The investigators need another look")
    assert (released(), [one.case_ids for one in log.waiting(specialist)]) == (0, [(case.id,)])
    assert "Taken back" in staff.client(Position.RELEASE).get(staff.url("release.log", show="released")).text
    second = release_case(staff, case)
    assert (released(), second.is_further) == (1, False)
    assert log.taken_back(specialist, [first, second]) == {first.id: [case.number], second.id: []}


@pytest.mark.sqlite_only
def test_remains_are_unclaimed_once_their_family_has_not_acted_in_time(staff, specialist):
    case, person = examined_case(staff), new_person(staff)
    identify(staff, case, person)
    families.tell_family(staff, person)
    assert log.waiting(specialist)[0].unclaimed_because == ""
    with clock.pretend(clock.now() + timedelta(days=31)):
        assert "over 30 days ago" in log.waiting(specialist)[0].unclaimed_because
        families.authorize(staff, person)
        assert log.waiting(specialist)[0].unclaimed_because == ""


@pytest.mark.sqlite_only
def test_no_retained_sample_stops_it(staff, specialist):
    case, _ = ready_case(staff, retain_specimen=False)
    assert unmet(specialist, case) == ["samples"]


@pytest.mark.sqlite_only
@pytest.mark.parametrize(
    "change",
    [
        lambda staff, case, _: revoke(
            staff, checklist_for(staff(Position.RELEASE), [case]).subject.identifications[case.id]
        ),
        lambda staff, case, _: lift_hold(staff(Position.MORGUE_OIC), hold(staff, case.item_id), reason="In error"),
        lambda staff, case, _: add_station(staff(Position.RECONCILIATION), case, Station.RADIOLOGY, reason="Again"),
        lambda staff, _, person: find_alive(staff, person),
        lambda staff, _, person: families.change_kin(staff, person),
        lambda staff, _, person: families.dispute(staff, person),
        lambda staff, _, person: families.authorize(staff, person, "Another Chapel"),
        lambda staff, _, person: families.choose(staff, person, receive=Receive.WAIT),
    ],
    ids=["revoked", "hold", "reopened", "alive", "kin", "dispute", "other home", "wait"],
)
def test_a_clearance_lapses_at_once(staff, specialist, change, monkeypatch):
    monkeypatch.setattr(lapses, "SWEPT_EACH_ROUND", 0)
    case, person = ready_case(staff)
    release = service.clear(specialist, [case], appointment_at=clock.now() + timedelta(hours=2))
    lapses.record_lapses()
    change(staff, case, person)
    with pytest.raises(Refused, match="no longer stands"):
        at_the_door(staff, release)
    lapses.record_lapses()
    assert release.state is ReleaseState.WITHDRAWN and case.item.in_care
    assert any("clearance was withdrawn" in alert.message for alert in alerts(staff(Position.COMMANDER)))


def test_a_write_about_someone_else_leaves_a_clearance_to_the_sweep(staff, specialist, monkeypatch):
    case, _ = ready_case(staff)
    release, checked, lapse_of = service.clear(specialist, [case]), [], service.lapse_of
    lapses.record_lapses()
    monkeypatch.setattr(service, "lapse_of", lambda *given: checked.append(given[1]) or lapse_of(*given))
    with monkeypatch.context() as patched:
        patched.setattr(lapses, "SWEPT_EACH_ROUND", 0)
        families.new_relative(staff, new_person(staff, "Walter", "O'Dell"))
        lapses.record_lapses()
    assert checked == []
    lapses.record_lapses()
    lapses.record_lapses()
    assert checked == [release] and release.state is ReleaseState.CLEARED

    wallet_on(staff, case.item)
    lapses.record_lapses()
    assert "Personal effects" in release.withdrawn_because


def test_the_door_takes_two_people_every_bag_and_the_right_funeral_home(staff, specialist):
    first, person = ready_case(staff, **HANDS[0])
    second = examined_case(staff, **HANDS[1])
    identify(staff, second, person)
    families.tell_family(staff, person)
    release = service.clear(specialist, [first, second])
    for change, message in (
        ({"witness": specialist}, "second person"),
        ({"witness_scans": [first.number]}, "1 of 2"),
        ({"funeral_home_id": "another"}, "not the funeral home"),
        ({"signature": ()}, "sign"),
    ):
        with pytest.raises(Refused, match=message):
            at_the_door(staff, release, **change)
    with pytest.raises(Forbidden):
        at_the_door(staff, release, witness=staff(Position.CALL_TAKER))
    assert release.state is ReleaseState.CLEARED

    with pytest.raises(Refused, match="STOP"):
        at_the_door(staff, release, witness_scans=[*release.numbers, tag_number(999)])
    with pytest.raises(Refused, match="wrong tag"):
        at_the_door(staff, release)
    assert first.item.in_care and second.item.in_care


def test_two_peoples_remains_never_share_a_clearance(staff, specialist):
    one, _ = ready_case(staff)
    other, _ = ready_case(staff, new_person(staff, "Walter", "O'Dell"))
    with pytest.raises(Refused, match="not the same person"):
        service.clear(specialist, [one, other])


def test_nothing_stands_in_where_there_is_a_family(staff, specialist):
    case, person = examined_case(staff), new_person(staff)
    identify(staff, case, person)
    with pytest.raises(Refused, match="Nothing can stand in"):
        papers.ask_substitute(specialist, [case], ground=Ground.COURT_ORDER, reference="26-1", recipient="Anyone")


def test_with_no_kin_the_public_administrator_stands_in_on_a_second_persons_approval(staff, specialist):
    case, person, oic = examined_case(staff), new_person(staff), staff(Position.MORGUE_OIC)
    identify(staff, case, person)
    register(staff, certify(staff, case))
    families.find_no_kin(staff, person)
    assert [(one.unclaimed_because, len(one.lacks)) for one in log.waiting(oic)] == [("No next of kin was found.", 1)]
    own = papers.ask_substitute(oic, [case], ground=Ground.COURT_ORDER, reference="26-1", recipient="County Cemetery")
    with pytest.raises(Refused, match="second person"):
        papers.approve_substitute(oic, own)
    papers.decline_substitute(oic, own, reason="The wrong paper")
    approved_substitute(staff, case, Ground.PUBLIC_ADMINISTRATOR)
    assert log.waiting(oic)[0].lacks == ()
    release = service.clear(specialist, [case])
    assert release.funeral_home == "County Cemetery"

    families.new_relative(staff, person)
    assert unmet(specialist, case) == ["notification", "authorization"]


def test_unidentified_remains_leave_on_a_court_order_and_keep_their_duties(staff, specialist):
    case = examined_case(staff)
    register(staff, certify(staff, case))
    approved_substitute(staff, case, Ground.COURT_ORDER)
    assert unmet(specialist, case) == []
    propose(staff, case, new_person(staff))
    assert unmet(specialist, case) == ["identification"]

    def is_overdue():
        with clock.pretend(clock.now() + timedelta(days=50)):
            return any("report overdue" in alert.message for alert in alerts(staff(Position.COMMANDER)))

    assert is_overdue()
    duties.record_duty(specialist, case, kind=DutyKind.DENTAL_REPORT, done_on=clock.now().date())
    assert not is_overdue()


@pytest.mark.sqlite_only
@pytest.mark.parametrize(
    ("later", "goes_to"), [(LaterRemains.RETURN, families.FUNERAL_HOME), (LaterRemains.COMMON, "County Cemetery")]
)
def test_further_remains_follow_the_familys_standing_choice(staff, specialist, later, goes_to):
    first, person = ready_case(staff, **HANDS[0])
    families.choose(staff, person, tell_again=TellAgain.NEVER, later_remains=later)
    release_case(staff, first)
    further = examined_case(staff, **HANDS[1])
    identify(staff, further, person)
    approved_substitute(staff, further, Ground.STANDING_CHOICE)

    release = release_case(staff, further)

    assert (release.is_further, release.funeral_home) == (True, goes_to)
    assert figures(staff(Position.COMMANDER))["persons_released"].value == 1


@pytest.mark.sqlite_only
def test_repatriation_needs_its_papers(staff, specialist):
    case, person = ready_case(staff)
    families.authorize(staff, person, disposition=Disposition.ABROAD)
    papers.record_repatriation(specialist, case, country="Norway")
    assert "the transit permit" in checklist_for(specialist, [case]).unmet[0].detail
    assert log.waiting(specialist)[0].lacks == ("repatriation papers",)
    papers.record_repatriation(
        specialist, case, **dict.fromkeys(REPATRIATION_PAPERS, "Given") | {"transit_permit": "T-77"}
    )
    assert (unmet(specialist, case), log.waiting(specialist)[0].lacks) == ([], ())
    assert "T-77" in text_of(release_packet(specialist, service.clear(specialist, [case])))


@pytest.mark.sqlite_only
def test_the_door_page_shows_no_tag_and_stops_on_a_wrong_one(staff, specialist):
    case, _ = ready_case(staff)
    release, client = service.clear(specialist, [case]), staff.client(Position.RELEASE)
    staff(Position.FORENSIC_ASSISTANT)
    url = staff.url("release.door", release_id=release.id)
    assert case.number not in client.get(url).text
    typed = {
        "scans": case.number,
        "witness_scans": tag_number(999),
        "second_badge": Position.FORENSIC_ASSISTANT.value,
        "second_secret": "a test password",
        "funeral_home_id": release.funeral_home_id,
        "driver": "Dana Driver",
        "identity_shown": "License",
        "signature": "[[[1,1],[2,2],[3,3],[4,4]]]",
    }
    assert "Nothing may leave" in client.submit(url, typed).text
    assert release.state is ReleaseState.WITHDRAWN


@pytest.mark.sqlite_only
def test_common_tissue_needs_authority_but_no_certificate(staff, specialist):
    case = examined_case(staff, kind=RemainsKind.COMMON_TISSUE, retain_specimen=False)
    assert unmet(specialist, case) == ["identification", "authorization"]
    approved_substitute(staff, case, Ground.COURT_ORDER)
    assert release_case(staff, case).funeral_home == "County Cemetery"
    assert figures(staff(Position.COMMANDER))["persons_released"].value == 0
