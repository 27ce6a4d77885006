import math
import threading
from dataclasses import replace

import pytest

from coroner.access.positions import Position
from coroner.forensics.description import Profile
from coroner.ledger.queries import find_all
from evidence.effects.service import record_effect
from family_assistance.interviews.models import Task
from morgue.examination.leads import record_paper
from morgue.examination.models import PaperKind
from morgue.identification.models import Conclusion
from morgue.identification.providers import dna
from morgue.matching import board, inputs, leads, next_steps
from morgue.matching.engine.advice import Need
from morgue.matching.engine.values import Part
from morgue.stations.anatomy import WHOLE_BODY, BodyPart
from morgue.stations.codes import Basis, RemainsKind, Station
from morgue.stations.groups import reassociate
from morgue.stations.service import open_step
from tests.support.cases import PROFILE, examined_case, received_case
from tests.support.families import interview
from tests.support.identifications import compare, identify, propose, revoke
from tests.support.people import find_alive, merge_persons, new_person

pytestmark = pytest.mark.sqlite_only


@pytest.fixture
def reviewer(staff):
    return staff(Position.RECONCILIATION)


@pytest.fixture
def case(staff):
    return examined_case(staff)


@pytest.fixture
def people(staff):
    return new_person(staff), new_person(staff, "Ingrid", "Halvorsen")


def candidates(reviewer, case):
    return [one.person_id for one in board.current(reviewer).ranking.for_remains(case.id)]


def finish_work(reviewer):
    for thread in list(board._keeper(reviewer).threads.values()):
        thread.join()


def test_each_saved_change_reaches_the_ranking(staff, reviewer, case, people):
    marisol, ingrid = people
    interview(staff, ingrid, PROFILE)
    assert candidates(reviewer, case) == [ingrid.id, marisol.id]
    assert board.current(reviewer) is board.current(reviewer)
    compare(staff, case, ingrid, conclusion=Conclusion.EXCLUDED)
    assert candidates(reviewer, case) == [marisol.id]
    find_alive(staff, marisol)
    assert candidates(reviewer, case) == []


def test_an_exclusion_follows_a_merge(staff, reviewer, case, people):
    compare(staff, case, people[1], conclusion=Conclusion.EXCLUDED)
    merge_persons(staff, *people)
    assert candidates(reviewer, case) == []


def test_an_identified_person_leaves_other_lists_until_it_is_revoked(staff, reviewer, case, people):
    other, identification = received_case(staff), identify(staff, case, people[0])
    assert candidates(reviewer, other) == [people[1].id]
    revoke(staff, identification)
    assert len(candidates(reviewer, other)) == 2


def test_papers_and_dna_are_weighed(staff, reviewer, case, people, monkeypatch):
    record_paper(reviewer, case, kind=PaperKind.LICENSE, given_name="INGRID", family_name="HALVORSEN")
    assert candidates(reviewer, case)[0] == people[1].id
    answers = replace(dna(), ratios=lambda _: {(case.id, people[0].id): 9.0, (case.id, people[1].id): -math.inf})
    monkeypatch.setattr(inputs, "dna", lambda: answers)
    assert candidates(reviewer, case)[0] == people[0].id
    first, second = board.current(reviewer).reasons(case.id, people[0].id)[:2]
    assert (first.part, round(first.log10_ratio), second.part) == (Part.DNA, 9, Part.PAPERS)


def test_a_name_on_a_wallet_is_a_lead(staff, reviewer, case, people):
    wallet = {"description": "Brown wallet", "name_on_it": "Ingrid Halvorsen"}
    record_effect(staff(Position.MORGUE_EFFECTS), case.item, **wallet)
    assert candidates(reviewer, case)[0] == people[1].id
    page = staff.client(Position.RECONCILIATION).get(staff.url("pair.compare", case_id=case.id, person_id=people[1].id))
    assert "bearing the name Ingrid Halvorsen" in page.text


def test_a_page_never_waits_for_a_long_run(staff, reviewer, case, people, monkeypatch):
    client, go_on, begun, rank = staff.client(Position.RECONCILIATION), threading.Event(), threading.Event(), board.rank

    def slow(problem, progress):
        progress(0.4)
        begun.set()
        go_on.wait()
        return rank(problem)

    monkeypatch.setattr(board, "INSTANT_PAIRS", 0)
    monkeypatch.setattr(board, "rank", slow)
    assert "The first ranking" in client.get(staff.url("matching.index")).text
    begun.wait()
    assert '<progress value="0.4">' in client.get(staff.url("matching.status")).text
    assert "Record a comparison" in client.get(staff.url("pair.compare", case_id=case.id, person_id=people[0].id)).text
    go_on.set()
    finish_work(reviewer)
    assert client.get(staff.url("matching.status")).headers["HX-Refresh"] == "true"
    assert case.number in client.get(staff.url("matching.index")).text


def test_a_large_incident_is_patched_and_an_open_page_is_told(staff, reviewer, case, people, monkeypatch):
    shown = board.current(reviewer).stamp
    monkeypatch.setattr(board, "INSTANT_PAIRS", 0)
    monkeypatch.setattr(board, "PATCH_FROM_PAIRS", 0)
    interview(staff, people[1], PROFILE)
    board.current(reviewer)
    finish_work(reviewer)
    assert board._keeper(reviewer).is_patched
    assert board.current(reviewer).ranking.posterior(case.id, people[1].id) > 0.99
    status = staff.client(Position.RECONCILIATION).get(staff.url("matching.status", shown=shown))
    assert "Show the new ranking" in status.text


def test_a_failed_run_keeps_the_last_ranking_and_says_so(staff, reviewer, case, people, monkeypatch):
    before = board.current(reviewer)
    monkeypatch.setattr(board, "INSTANT_PAIRS", 0)
    monkeypatch.setattr(board, "rank", lambda *_: 1 / 0)
    interview(staff, people[1], PROFILE)
    board.current(reviewer)
    finish_work(reviewer)
    assert board.current(reviewer) is before
    assert (
        "could not be brought up to date" in staff.client(Position.RECONCILIATION).get(staff.url("matching.index")).text
    )


def test_a_task_for_family_staff_names_no_remains_and_singles_nobody_out(staff, reviewer, case, people):
    interview(staff, people[0], replace(PROFILE, teeth=Profile().teeth))
    first = next_steps.advice_for(reviewer, board.current(reviewer), [case.id])[case.id][0]
    assert (first.need, first.person_id, first.can_ask) == (Need.DENTAL_RECORDS, people[0].id, True)
    asked = {"need": first.need.value, "person_id": first.person_id}
    assert (
        staff.client(Position.RECONCILIATION).submit(staff.url("matching.ask", case_id=case.id), asked).status_code
        == 303
    )
    tasks = find_all(reviewer, Task)
    assert {task.person_id for task in tasks} == {person.id for person in people}
    assert {task.what for task in tasks} == {"Obtain dental records and radiographs"}
    assert next_steps.advice_for(reviewer, board.current(reviewer), [case.id])[case.id][0].is_asked


def test_a_task_for_the_morgue_puts_the_case_in_that_stations_queue(staff, reviewer, case, people):
    assert Need.DNA_SPECIMEN in [
        one.need for one in next_steps.advice_for(reviewer, board.current(reviewer), [case.id])[case.id]
    ]
    next_steps.ask_the_morgue(reviewer, case, Need.DNA_SPECIMEN)
    assert open_step(case, Station.LABORATORY).added_because == "Take a specimen for DNA."


def test_fragments_that_point_to_one_person_are_suggested(staff, reviewer, people):
    marks = Profile(PROFILE.description, features=PROFILE.features)
    interview(staff, people[0], PROFILE)
    arm = examined_case(staff, marks, kind=RemainsKind.FRAGMENT, parts=[BodyPart.LEFT_FOREARM])
    head = examined_case(staff, replace(PROFILE, features=()), kind=RemainsKind.PARTIAL, parts=[BodyPart.CRANIUM])
    assert [one.remains_id for one in board.current(reviewer).alike(arm.id)] == [head.id]
    assert "point to the same person" in staff.client(Position.RECONCILIATION).get(staff.url("matching.fragments")).text
    other_arm = examined_case(staff, Profile(), kind=RemainsKind.FRAGMENT, parts=[BodyPart.LEFT_FOREARM])
    reassociate(reviewer, head, other_arm, basis=Basis.DNA, grounds="One profile.")
    assert board.current(reviewer).alike(arm.id) == []


def test_a_lone_foot_names_nobody_and_is_tried_against_the_body_that_lacks_one(staff, reviewer):
    owner = new_person(staff)
    foot = examined_case(staff, Profile(), kind=RemainsKind.FRAGMENT, parts=[BodyPart.LEFT_FOOT])
    assert leads.open_leads(board.current(reviewer)) == []
    body = examined_case(staff, Profile(), kind=RemainsKind.PARTIAL, parts=sorted(WHOLE_BODY - {BodyPart.LEFT_FOOT}))
    new_person(staff, "Ingrid", "Halvorsen")
    assert [one.remains_id for one in board.current(reviewer).alike(foot.id)] == [body.id]

    reassociate(reviewer, foot, body, basis=Basis.FRACTURE, grounds="They fit.")
    identify(staff, body, owner)
    (lead,) = leads.open_leads(board.current(reviewer))
    assert (lead.remains_id, lead.person_id) == (foot.id, owner.id)


def test_a_revoked_pair_is_marked_and_needs_new_evidence(staff, reviewer, case, people):
    identification = identify(staff, case, people[0])
    revoke(staff, identification)
    ranked = board.current(reviewer)
    assert "revoked" in leads.status_of(ranked, case.id, people[0].id)[0]
    assert Need.PROPOSE not in [one.need for one in next_steps.advice_for(reviewer, ranked, [case.id])[case.id]]
    waiting, client = propose(staff, examined_case(staff), people[1]), staff.client(Position.COMMANDER)
    page = client.get(staff.url("identification.detail", identification_id=identification.id)).text
    assert "on hold over their identity" in page and "1 more awaiting approval" in page
    assert client.get(staff.url("identification.next_to_decide")).location.endswith(waiting.id)


def test_anyone_can_be_compared_whatever_their_rank(staff, case, people):
    client, url = staff.client(Position.RECONCILIATION), staff.url("matching.for_case", case_id=case.id)
    assert client.submit(url, {"who": "halvorsen"}).location.endswith(people[1].id)
    assert "Nobody on the list fits" in client.submit(url, {"who": "Zeno"}).text
    assert (
        case.id
        in client.submit(staff.url("matching.for_person", person_id=people[0].id), {"number": case.number}).location
    )


@pytest.mark.parametrize(
    "position", [Position.ODONTOLOGY, Position.RELEASE, Position.NOTIFICATION, Position.DATA_COLLECTION]
)
def test_candidates_are_for_reconciliation_alone(staff, position):
    case, person, client = received_case(staff), new_person(staff), staff.client(position)
    assert client.get(staff.url("matching.index")).status_code == 403
    assert client.get(staff.url("pair.compare", case_id=case.id, person_id=person.id)).status_code == 403
    assert "/reconciliation" not in client.get(staff.url("missing.person", person_id=person.id)).text
