from dataclasses import replace

import pytest

from coroner import providers
from coroner.access.positions import Position
from coroner.errors import Forbidden, Refused
from coroner.forensics.description import Profile, Sex
from coroner.forensics.features import Feature, FeatureKind
from evidence.custody.holds import active_holds
from family_assistance.interviews.models import Donor
from family_assistance.notification.models import NotificationState
from family_assistance.notification.service import family_was_told, notification_of
from morgue.identification import comparing, contradictions, dossier, service
from morgue.identification.models import Conclusion, IdentificationState, Method, Rules
from morgue.identification.report import identification_report
from morgue.identification.standing import comparisons_of
from morgue.matching import board
from morgue.stations import groups
from morgue.stations.anatomy import BodyPart
from morgue.stations.codes import Basis, RemainsKind
from tests.support.cases import PROFILE, examine, examined_case, received_case
from tests.support.dna import Lab
from tests.support.families import interview, tell_family
from tests.support.identifications import compare, identify, propose, revoke
from tests.support.pdfs import text_of
from tests.support.people import find_alive, merge_persons, new_person, undo_merge
from tests.support.releases import ready_case, release_case


@pytest.fixture
def reviewer(staff):
    return staff(Position.RECONCILIATION)


@pytest.fixture
def commander(staff):
    return staff(Position.COMMANDER)


@pytest.fixture
def case(staff):
    return received_case(staff)


@pytest.fixture
def person(staff):
    return new_person(staff)


def fragment(staff, part):
    return examined_case(staff, Profile(), kind=RemainsKind.FRAGMENT, parts=[part])


def test_approval_identifies_and_opens_the_notification(staff, commander, case, person):
    proposal = propose(staff, case, person)
    assert (service.identification_of(commander, case), notification_of(commander, proposal.id)) == (None, None)
    service.approve(commander, proposal)
    assert service.identification_of(commander, case) is proposal
    assert service.identifications_of(commander, person) == [proposal]
    assert notification_of(commander, proposal.id).methods == ("Dental comparison",)
    assert service.doubts_about(commander, proposal) == []
    figures = providers.figures(commander)
    assert [figures[key].value for key in ("persons_identified", "identified_by_dental", "identified_by_dna")] == [
        1,
        1,
        0,
    ]
    with pytest.raises(Refused, match="this identification is approved"):
        service.approve(commander, proposal)


def test_nobody_approves_their_own_proposal(staff, reviewer, commander, case, person):
    proposal = propose(staff, case, person, by=commander)
    with pytest.raises(Refused, match="a second person must approve"):
        service.approve(commander, proposal)
    with pytest.raises(Refused, match="a second person must approve"):  # the same person in another position
        service.approve(staff(Position.DEPUTY_COMMANDER, "commander"), proposal)
    with pytest.raises(Forbidden):
        service.approve(reviewer, proposal)
    service.approve(staff(Position.DEPUTY_COMMANDER), proposal)


@pytest.mark.sqlite_only
@pytest.mark.parametrize(
    ("reports", "enough"),
    [
        ([], False),
        (["dental probable"], False),
        (["dna possible", "marks possible"], False),
        (["recognition probable", "marks probable"], False),
        (["effects probable", "circumstances probable"], False),
        (["marks probable", "marks established"], False),
        (["prints established"], True),
        (["medical established", "effects probable"], True),
        (["dental probable", "marks probable"], True),
    ],
)
def test_the_default_policy(staff, reviewer, case, person, reports, enough):
    for method, conclusion in map(str.split, reports):
        compare(staff, case, person, Method(method), Conclusion(conclusion))
    if enough:
        assert service.propose(reviewer, case, person, reasoning="Nobody else had these.").state == "proposed"
    else:
        with pytest.raises(Refused, match="one primary identifier"):
            service.propose(reviewer, case, person, reasoning="The ranking is sure.")


def test_a_combination_must_be_argued_and_belongings_establish_nothing(staff, reviewer, case, person):
    with pytest.raises(Refused, match="cannot establish identity"):
        compare(staff, case, person, Method.RECOGNITION)
    for method in (Method.MARKS, Method.EFFECTS):
        compare(staff, case, person, method, Conclusion.PROBABLE)
    with pytest.raises(Refused, match="Say why this combination"):
        service.propose(reviewer, case, person)


def test_a_stricter_policy_stops_what_is_not_yet_approved(staff, reviewer, commander, case, person):
    earlier, proposal = identify(staff, received_case(staff), new_person(staff, "Ada")), propose(staff, case, person)
    service.set_policy(commander, Rules(2, 0, approver_is_independent=True), reason="Many relatives died together.")
    assert service.doubts_about(commander, earlier) == []
    with pytest.raises(Refused, match="two primary identifiers"):
        service.approve(commander, proposal)
    compare(staff, case, person, Method.DNA, by=commander)
    with pytest.raises(Refused, match="You wrote a report"):
        service.approve(commander, proposal)
    service.approve(staff(Position.DEPUTY_COMMANDER), proposal)


def test_an_exclusion_stays_until_another_approver_sets_it_aside(staff, reviewer, commander, case, person):
    exclusion = compare(staff, case, person, Method.DNA, Conclusion.EXCLUDED, by=commander)
    with pytest.raises(Refused, match="is excluded as this person"):
        propose(staff, case, person)
    for actor in (reviewer, commander):
        with pytest.raises(Forbidden, match="stays excluded"):
            comparing.withdraw_comparison(actor, exclusion, reason="I changed my mind.")
    comparing.withdraw_comparison(staff(Position.DEPUTY_COMMANDER), exclusion, reason="The samples were swapped.")
    service.propose(reviewer, case, person)


def test_a_contradiction_must_be_explained_and_a_new_one_stops_approval(staff, reviewer, commander):
    case, person = examined_case(staff), new_person(staff, sex=Sex.MALE)
    compare(staff, case, person)
    with pytest.raises(Refused, match=r"Explain each contradiction.*found to be female"):
        service.propose(reviewer, case, person)
    proposal = propose(staff, case, person)
    interview(staff, person, Profile(teeth=replace(PROFILE.teeth, teeth=("X", *PROFILE.teeth.teeth[1:]))))
    with pytest.raises(Refused, match="tooth 1 was X and is V"):
        service.approve(commander, proposal)


def test_an_implant_missing_from_a_whole_body_is_a_contradiction(staff, reviewer, case, person):
    interview(staff, person, Profile(features=(Feature(FeatureKind.IMPLANT, "pacemaker"),)))
    assert contradictions.differences_in(dossier.dossier_of(reviewer, case, person)) == []  # not yet examined
    (sentence,) = contradictions.differences_in(dossier.dossier_of(reviewer, examine(staff, case), person))
    assert "pacemaker" in sentence


def test_one_body_is_one_person_and_one_person_is_one_body(staff, reviewer, case, person):
    proposal = propose(staff, case, person)
    with pytest.raises(Refused, match="both have the cranium"):
        propose(staff, received_case(staff), person)
    with pytest.raises(Refused, match="already proposed as someone else"):
        propose(staff, case, new_person(staff, "Ada"))
    with pytest.raises(Refused, match="Withdraw the proposal first"):
        comparing.withdraw_comparison(reviewer, comparisons_of(reviewer, case, person)[0], reason="A slip.")
    assert len(service.doubts_about(reviewer, proposal)) == 2  # each rival's report still stands against it


def test_someone_found_alive_cannot_be_approved(staff, commander, case, person):
    proposal = propose(staff, case, person)
    find_alive(staff, person)
    with pytest.raises(Refused, match="found alive"):
        service.approve(commander, proposal)


def test_a_proposal_sent_back_can_be_made_again(staff, reviewer, commander, case, person):
    first = propose(staff, case, person)
    service.send_back(commander, first, reason="The radiographs are undated.")
    with pytest.raises(Refused):
        service.approve(commander, first)
    assert service.propose(reviewer, case, person).id != first.id


def test_revocation_undoes_the_notification_and_holds_the_remains(staff, commander, case, person):
    identification = identify(staff, case, person)
    tell_family(staff, person)
    revoke(staff, identification)
    assert service.identification_of(commander, case) is None
    assert notification_of(commander, identification.id).state is NotificationState.REVOKED
    assert not family_was_told(commander, identification.id)
    assert [hold.kind.value for hold in active_holds(commander, case.item_id)] == ["identity"]
    assert providers.figures(commander)["persons_identified"].value == 0
    assert "REVOKED" in text_of(identification_report(commander, identification))


def test_revoking_after_release_raises_an_alarm_until_the_remains_are_accounted_for(staff, commander):
    case, _ = ready_case(staff)
    release_case(staff, case)
    (identification,) = revoke(staff, service.identification_of(commander, case))

    def alarms():
        return [alert for alert in providers.alerts(commander) if alert.urgent and "since revoked" in alert.message]

    page = staff.client(Position.COMMANDER).get(staff.url("identification.detail", identification_id=identification.id))
    assert "stop any burial or cremation" in page.text
    assert len(alarms()) == 1
    service.record_recall(commander, identification, reason="The funeral home is bringing them back.")
    assert alarms() == []


def test_remains_in_doubt_cannot_be_released(staff):
    case, person = ready_case(staff)
    interview(staff, person, Profile(teeth=replace(PROFILE.teeth, teeth=("X", *PROFILE.teeth.teeth[1:]))))
    with pytest.raises(Refused):
        release_case(staff, case)
    assert case.item.in_care


def test_what_rested_on_revoked_remains_falls_with_them(staff, reviewer, commander, person):
    head, arm, foot = (fragment(staff, part) for part in (BodyPart.CRANIUM, BodyPart.LEFT_HAND, BodyPart.LEFT_FOOT))
    groups.reassociate(reviewer, head, arm, basis=Basis.DNA, grounds="One profile.")
    with pytest.raises(Refused, match="not re-associated with remains identified"):
        compare(staff, arm, person, Method.REASSOCIATION)
    first = identify(staff, head, person)
    joined, own = identify(staff, arm, person, Method.REASSOCIATION), identify(staff, foot, person, Method.DNA)
    assert [providers.figures(commander)[key].value for key in ("persons_identified", "remains_identified")] == [1, 3]
    assert revoke(staff, first) == [first, joined]
    assert own.state is IdentificationState.APPROVED


@pytest.mark.parametrize("event", ["alive", "excluded", "dna", "unmerged"])
def test_new_facts_put_an_approved_identification_in_doubt(staff, commander, case, person, event):
    merge = merge_persons(staff, person, new_person(staff))
    identification = identify(staff, case, person)
    assert board.current(commander).doubted == []
    if event == "alive":
        find_alive(staff, person)
    elif event == "excluded":
        compare(staff, case, person, Method.DNA, Conclusion.EXCLUDED)
        assert active_holds(commander, case.item_id)
    elif event == "dna":
        lab = Lab(staff)
        lab.reference(person, Donor.SELF, lab.mother)
        lab.report(case.number, lab.father)
    else:
        undo_merge(staff, merge)
    assert service.doubts_about(commander, identification)
    assert any("contradicted" in alert.message and alert.urgent for alert in providers.alerts(commander))
    differences = contradictions.differences_in(service.dossier_for(commander, identification))
    upholding = {"reason": "Checked again.", "explanations": dict.fromkeys(differences, "The donor is a stepfather.")}
    if event in ("alive", "excluded"):
        with pytest.raises(Refused, match="or revoke"):
            service.reaffirm(commander, identification, **upholding)
    else:
        service.reaffirm(commander, identification, **upholding)
        assert service.doubts_about(commander, identification) == board.current(commander).doubted == []


def test_the_report_keeps_the_evidence_as_it_was(staff, commander, person):
    interview(staff, person, PROFILE)
    identification = identify(staff, examined_case(staff), person)
    before = text_of(identification_report(commander, identification))
    for words in (
        "Marisol Quiñones",
        "engine version 1",
        "32 of 32 teeth agree",
        "Commander Tester",
        "every restoration",
    ):
        assert words in before
    interview(staff, person, Profile(features=(replace(PROFILE.features[0], description="a walrus"),)))
    assert "walrus" not in text_of(identification_report(commander, identification))
