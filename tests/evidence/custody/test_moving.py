import threading
from datetime import timedelta

import pytest

from coroner import clock, providers
from coroner.access.positions import Position
from coroner.database import db
from coroner.errors import Forbidden, NotFound, Refused
from coroner.incidents.models import PlaceKind
from coroner.ledger.queries import fetch
from evidence.custody import clearance, holds, laboratory, report
from evidence.custody import service as custody
from evidence.custody.discrepancies import open_discrepancies
from evidence.custody.models import ClearanceKind, HoldKind, Move, SealState, Trouble
from evidence.items.models import Item, ItemKind, ItemState, Outsider
from tests.support.items import SIGNATURE, place_of, remains_in_transit, tagged

FUNERAL_HOME = Outsider("Pat Fictional", "Fictional Funeral Home")


@pytest.fixture
def team(staff):
    return staff(Position.RECOVERY)


def test_a_handover_records_both_people_the_place_the_purpose_and_the_seal(staff, team):
    remains, driver = tagged(staff, seal_number="S-1"), staff(Position.TRANSPORT)
    details = {"purpose": "To the morgue", "seal_state": SealState.INTACT, "seal_number": "s 1"}

    event = custody.hand_over(team, remains, receiver_id=driver.id, **details)

    assert remains.holder_id == driver.id
    assert (event.giver, event.receiver, event.place) == (team.name, driver.name, "Scene")
    assert (event.purpose, event.seal_state) == ("To the morgue", SealState.INTACT)
    assert open_discrepancies(team) == []


def test_nobody_hands_over_what_someone_else_holds(staff, team):
    remains = remains_in_transit(staff)
    with pytest.raises(Refused, match=r"Transport Tester holds TST-00001-\w, not you"):
        custody.hand_over(team, remains, receiver_id=staff(Position.RECEIVING).id)


def test_the_receiver_must_be_someone_who_handles_items(staff, team):
    remains, caller = tagged(staff), staff(Position.CALL_TAKER)
    with pytest.raises(Refused, match="holds no position here that handles"):
        custody.hand_over(team, remains, receiver_id=caller.id)


@pytest.mark.parametrize("from_storage", [False, True])
def test_of_two_people_who_take_one_item_at_the_same_moment_one_gets_it(app, staff, team, from_storage):
    remains = tagged(staff)
    if from_storage:
        custody.store(team, remains, place_id=place_of(staff).id)
    takers = [staff(Position.TRACKER), staff(Position.RECEIVING)]
    item_id, giver_id, together, refusals = remains.id, remains.holder_id, threading.Barrier(2), []
    db.session.rollback()

    def reach(taker):
        with app.app_context():
            item = fetch(taker, Item, item_id)
            together.wait()
            try:
                custody.take(taker, item, giver_id=giver_id)
            except Refused as refusal:
                refusals.append(str(refusal))

    threads = [threading.Thread(target=reach, args=(taker,)) for taker in takers]
    [thread.start() for thread in threads]
    [thread.join() for thread in threads]

    (winner,) = [taker for taker in takers if taker.id == remains.holder_id]
    assert refusals == [f"{winner.name} holds {remains.number} now. Get it from them, then scan it again."]
    assert [event.move for event in custody.history_of(team, remains)].count(Move.TAKEN) == 1


@pytest.mark.parametrize("packed", [False, True])
def test_remains_never_go_to_an_outsider_by_a_plain_handover(staff, team, packed):
    handed = remains = tagged(staff)
    if packed:
        handed, inner = tagged(staff, ItemKind.CONTAINER), tagged(staff, ItemKind.CONTAINER)
        custody.pack(team, inner, [remains])
        custody.pack(team, handed, [inner])
    with pytest.raises(Refused, match="only through Release"):
        custody.hand_to_outsider(team, handed, outsider=FUNERAL_HOME, signature=SIGNATURE)
    assert remains.holder_id == team.id


def test_evidence_goes_to_an_outsider_against_a_signature(staff, team):
    evidence, agent = tagged(staff, ItemKind.EVIDENCE), Outsider("Sam Fictional", "Police")
    with pytest.raises(Refused, match="must sign"):
        custody.hand_to_outsider(team, evidence, outsider=agent)

    event = custody.hand_to_outsider(team, evidence, outsider=agent, signature=SIGNATURE)

    assert (evidence.state, evidence.holder_id, event.signature) == (ItemState.OUT, None, SIGNATURE)
    with pytest.raises(Refused, match="with Sam Fictional, Police"):
        custody.receive(staff(Position.RECEIVING), evidence.number)


def test_contents_move_with_their_container_until_taken_out(staff, team):
    tote, one, other = tagged(staff, ItemKind.CONTAINER), tagged(staff), tagged(staff, ItemKind.EFFECT)
    custody.pack(team, tote, [one, other])
    custody.move(team, tote, seal_state=SealState.SEALED, seal_number="T-9")
    custody.store(team, tote, place_id=place_of(staff).id, spot="Rack 2")
    assert {(item.state, item.spot) for item in (one, other)} == {(ItemState.STORED, "Rack 2")}
    assert custody.history_of(team, one)[-1].container_number == tote.number

    custody.take(staff(Position.TRACKER), one)

    assert (one.container_id, other.container_id, tote.state) == (None, tote.id, ItemState.STORED)
    assert (tote.seal_number, custody.history_of(team, tote)[-1].seal_state) == ("", SealState.OPENED)


def test_a_reference_sample_is_never_packed_with_anything_from_the_dead(staff):
    specialist = staff(Position.DNA_SPECIALIST)
    box, sample, specimen = (
        tagged(staff, kind, by=specialist)
        for kind in (ItemKind.CONTAINER, ItemKind.REFERENCE_SAMPLE, ItemKind.SPECIMEN)
    )
    custody.pack(specialist, box, [specimen])
    with pytest.raises(Refused, match="never packed with"):
        custody.pack(specialist, box, [sample])


@pytest.mark.parametrize(
    "seen", [{"seal_state": SealState.BROKEN}, {"seal_state": SealState.NONE}, {"seal_number": "S-2"}]
)
def test_a_broken_lost_or_changed_seal_is_raised(staff, team, seen):
    remains = tagged(staff, seal_number="S-1")
    custody.take(staff(Position.RECEIVING), remains, giver_id=team.id, **seen)
    assert [one.trouble for one in open_discrepancies(team)] == [Trouble.SEAL]


def test_an_item_of_another_incident_cannot_be_taken(staff, team):
    remains, stranger = tagged(staff), staff.in_another_incident()(Position.TRACKER)
    with pytest.raises(NotFound):
        custody.take(stranger, remains, giver_id=team.id)


def test_whoever_holds_items_cannot_check_out(staff, team):
    tagged(staff)
    reasons = [reason for blocks in providers.CHECK_OUT_BLOCKS.all() for reason in blocks(team, team.id)]
    assert any("still hold 1 tagged item," in reason for reason in reasons)


class TestClearance:
    @pytest.fixture
    def release(self, staff):
        return staff(Position.RELEASE)

    @pytest.fixture
    def remains(self, staff, release):
        return custody.receive(release, tagged(staff).number)

    def cleared(self, release, remains):
        return [clearance.issue_clearance(release, remains, ClearanceKind.RELEASE, recipient=FUNERAL_HOME)]

    def test_it_works_once(self, release, remains):
        cleared = self.cleared(release, remains)
        clearance.pass_out(release, remains, cleared, recipient=FUNERAL_HOME, signature=SIGNATURE)
        assert remains.state is ItemState.OUT
        clearance.take_back(release, remains)
        with pytest.raises(Refused, match="has been used"):
            clearance.pass_out(release, remains, cleared, recipient=FUNERAL_HOME, signature=SIGNATURE)

    def test_it_is_for_one_item_one_recipient_and_half_an_hour(self, staff, release, remains):
        cleared, other = self.cleared(release, remains), custody.receive(release, tagged(staff).number)
        with pytest.raises(Refused, match="has no clearance"):
            clearance.pass_out(release, other, cleared, recipient=FUNERAL_HOME, signature=SIGNATURE)
        with pytest.raises(Refused, match="someone else"):
            clearance.pass_out(release, remains, cleared, recipient=Outsider("Another"), signature=SIGNATURE)
        with clock.pretend(clock.now() + timedelta(hours=1)), pytest.raises(Refused, match="30 minutes old"):
            clearance.pass_out(release, remains, cleared, recipient=FUNERAL_HOME, signature=SIGNATURE)

    def test_a_laboratory_specialist_cannot_issue_a_release(self, staff, remains):
        with pytest.raises(Forbidden):
            self.cleared(staff(Position.LABORATORY), remains)

    def test_a_hold_stops_it_until_the_right_person_lifts_it(self, staff, release, remains):
        hold = holds.place_hold(staff(Position.PATHOLOGY), remains.id, kind=HoldKind.EXAMINATION, reason="Toxicology")
        cleared = self.cleared(release, remains)
        with pytest.raises(Refused, match=r"hold on .* \(more examination needed\)"):
            clearance.pass_out(release, remains, cleared, recipient=FUNERAL_HOME, signature=SIGNATURE)
        with pytest.raises(Forbidden):
            holds.lift_hold(release, hold, reason="In a hurry")

        holds.lift_hold(staff(Position.PATHOLOGY), hold, reason="Done")
        clearance.pass_out(release, remains, cleared, recipient=FUNERAL_HOME, signature=SIGNATURE)

        assert not any(link.breaks_chain for link in report.chain_of(release, remains))


def test_a_loan_is_overdue_until_the_item_is_back_or_used_up(staff):
    specialist = staff(Position.LABORATORY)
    returned, consumed = (tagged(staff, ItemKind.SPECIMEN, by=specialist) for _ in range(2))
    sending = {"laboratory": "State", "courier": "Courier", "signature": SIGNATURE}
    laboratory.send_to_laboratory(specialist, [returned, consumed], due_on=specialist.incident.today(), **sending)

    def overdue():
        return [alert.message for alert in providers.alerts(specialist) if alert.endpoint == "loans.index"]

    assert (returned.state, overdue()) == (ItemState.AT_LABORATORY, [])
    with clock.pretend(clock.now() + timedelta(days=2)):
        assert overdue() == ["Items overdue from a laboratory: 2"]
        clearance.take_back(specialist, returned, place_id=place_of(staff, PlaceKind.MORGUE).id)
        laboratory.record_used_up(specialist, consumed, reason="Report 4")
        assert overdue() == []
    assert (returned.holder_id, consumed.state) == (specialist.id, ItemState.OUT)
