import pytest
import sqlalchemy as sa

from coroner.access.positions import Position
from coroner.database import db
from coroner.errors import Damaged, Forbidden, Refused
from coroner.ledger.verify import verify
from evidence.custody.holds import active_holds, lift_hold
from family_assistance.kin import authority, relatives, rulings, settings
from family_assistance.kin.models import Ground, TellAgain
from family_assistance.kin.order import Rank, Relationship, Rule, Standing
from tests.support import families
from tests.support.families import authorize, new_relative, signing
from tests.support.people import find_alive, merge_persons, new_person, undo_merge


@pytest.fixture
def person(staff):
    return new_person(staff)


@pytest.fixture
def notifier(staff):
    return staff(Position.NOTIFICATION)


@pytest.fixture
def oic(staff):
    return staff(Position.FAMILY_ASSISTANCE_OIC)


@pytest.fixture
def problem(notifier, person):
    return lambda who=person: authority.authorization_status(notifier, who).problem


def children(staff, person, count):
    return [new_relative(staff, person, "child", name) for name in ("Ana", "Bea", "Cal", "Dov")[:count]]


def test_the_spouse_authorizes_release_to_one_funeral_home(staff, notifier, person):
    assert "no signed authorization" in authority.authorization_status(notifier, person).problem

    authorize(staff, person, "First Home")
    authorize(staff, person, "Second Home")

    status = authority.authorization_status(notifier, person)
    assert (status.authorization.funeral_home, status.problem) == ("Second Home", "")
    assert verify().problems == []


def test_withdrawing_an_authorization_does_not_revive_the_one_it_replaced(staff, notifier, person, problem):
    authorize(staff, person, "First Home")
    authority.withdraw_authorization(
        notifier, authorize(staff, person, "Second Home"), reason="They changed their mind"
    )

    assert "no signed authorization" in problem()


def test_a_lower_rank_cannot_sign_and_nobody_signs_without_a_signature(staff, person):
    new_relative(staff, person)
    with pytest.raises(Refused, match="That right is with Teodoro Ybarra"):
        authorize(staff, person, tie=children(staff, person, 1)[0])
    with pytest.raises(Refused, match="sign in the box"):
        authorize(staff, person, signature=())


def test_two_of_four_children_are_not_a_majority(staff, notifier, person, problem):
    ana, bea, cal, _ = children(staff, person, 4)
    authorization = authorize(staff, person, tie=ana)
    authority.add_signature(notifier, person, authorization, **signing(staff, person, bea))
    assert "1 more signature " in problem()

    with pytest.raises(Refused, match="already signed"):
        authority.add_signature(notifier, person, authorization, **signing(staff, person, bea))
    authority.add_signature(notifier, person, authorization, **signing(staff, person, cal))
    assert problem() == ""


def test_fewer_than_a_majority_may_act_after_trying_to_notify_the_others(staff, person, problem):
    authorize(staff, person, tie=children(staff, person, 3)[0], efforts_to_notify="Wrote to and called both")

    assert problem() == ""


def test_that_exception_is_not_for_parents(staff, person):
    new_relative(staff, person, "parent", "Ana")
    new_relative(staff, person, "parent", "Dov")
    with pytest.raises(Refused, match="decide by majority"):
        authorize(staff, person, efforts_to_notify="Called once")


def test_a_nearer_relative_stops_an_authorization_and_a_farther_one_does_not(staff, person, problem):
    authorize(staff, person)
    new_relative(staff, person, "cousin", "Ana")
    assert problem() == ""

    families.change_kin(staff, person)
    assert "next of kin changed" in problem()


@pytest.mark.parametrize("change", ["charged", "withdrawn", "renamed"])
def test_a_change_to_the_signer_stops_it(staff, notifier, person, problem, change):
    tie = new_relative(staff, person)
    authorize(staff, person)

    if change == "charged":
        relatives.change_tie(notifier, person, tie, standing=Standing.CHARGED, standing_note="Case 12", reason="DA")
    elif change == "withdrawn":
        relatives.withdraw_tie(notifier, tie, reason="Wrong family")
    else:
        relatives.correct_relative(notifier, tie.relative, given_name="Someone", reason="Mixed up")

    assert "next of kin changed" in problem()


def test_found_alive_stops_it(staff, person, problem):
    authorize(staff, person)
    find_alive(staff, person)

    assert "found alive" in problem()
    with pytest.raises(Refused, match="found alive"):
        authorize(staff, person)


def test_an_undone_merge_stops_it_until_they_sign_again(staff, person, problem):
    new_relative(staff, person)
    merge = merge_persons(staff, person, new_person(staff, "Mari"))
    authorize(staff, person)
    undo_merge(staff, merge)
    assert "merge was undone" in problem()

    authorize(staff, person)
    assert problem() == ""


def test_relatives_follow_a_merge_and_come_back(staff, notifier, person):
    twin = new_person(staff, "Mari")
    new_relative(staff, twin)
    merge = merge_persons(staff, person, twin)
    assert authority.who_controls(notifier, person).names == "Teodoro Ybarra"

    undo_merge(staff, merge)
    assert authority.who_controls(notifier, person).members == ()
    assert authority.who_controls(notifier, twin).names == "Teodoro Ybarra"


def test_a_dispute_holds_release_until_the_oic_settles_it(staff, notifier, oic, person, problem):
    authorize(staff, person)
    dispute = families.dispute(staff, person)
    assert len(active_holds(oic, person.id)) == 1
    assert "in dispute" in problem()

    with pytest.raises(Forbidden):
        rulings.settle_dispute(notifier, dispute, outcome="They agreed")
    rulings.settle_dispute(oic, dispute, outcome="They agreed")
    assert (active_holds(oic, person.id), problem()) == ([], "")


def test_lifting_the_hold_by_hand_does_not_end_the_dispute(staff, oic, person, problem):
    authorize(staff, person)
    families.dispute(staff, person)
    lift_hold(oic, active_holds(oic, person.id)[0], reason="In a hurry")

    assert "in dispute" in problem()


def test_a_dispute_settled_in_the_database_is_noticed(staff, person, problem):
    authorize(staff, person)
    families.dispute(staff, person)
    db.session.rollback()
    db.session.execute(sa.text("UPDATE kin_dispute SET settled_at = created_at"))
    db.session.commit()

    with pytest.raises(Damaged):
        problem()


def test_an_override_names_its_ground_and_can_be_withdrawn(staff, notifier, oic, person, problem):
    authorize(staff, person)
    friend = new_relative(staff, person, "friend", "Ana")
    order = {"relative_id": friend.relative_id, "ground": Ground.COURT_ORDER, "details": "Superior Court 26-114"}
    with pytest.raises(Forbidden):
        rulings.override(notifier, person, **order)

    ruling = rulings.override(oic, person, **order)
    control = authority.who_controls(notifier, person)
    assert (control.names, control.reasoning[-1]) == ("Ana Ybarra", "Overridden. A court order: Superior Court 26-114")
    assert "next of kin changed" in problem()

    rulings.withdraw_ruling(oic, ruling, reason="Set aside on appeal")
    assert authority.who_controls(notifier, person).names == "Teodoro Ybarra"


def test_no_kin_needs_logged_attempts_and_lapses_when_kin_appear(staff, oic, person):
    with pytest.raises(Refused, match="Log the attempts"):
        rulings.declare_no_kin(oic, person, details="Nobody came")
    families.find_no_kin(staff, person)
    new_relative(staff, person, "public_administrator", "County", "Administrator")
    assert authority.no_kin_found(oic, person)

    new_relative(staff, person, "cousin")
    assert not authority.no_kin_found(oic, person)


def test_losing_the_right_needs_evidence(staff, person):
    with pytest.raises(Refused, match="Log the attempts"):
        new_relative(staff, person, standing=Standing.NOT_FOUND)
    with pytest.raises(Refused, match="how it is known"):
        new_relative(staff, person, standing=Standing.NOT_COMPETENT)


def test_one_child_entered_twice_is_refused(staff, person):
    children(staff, person, 1)
    with pytest.raises(Refused, match="two voices"):
        new_relative(staff, person, "child", "ANA")


def test_the_order_can_be_replaced(staff, oic, person):
    new_relative(staff, person)
    new_relative(staff, person, "parent", "Ana")
    parents = Rank("Parents", (Relationship.PARENT,), Rule.ONE)
    with pytest.raises(Refused, match="more than one rank"):
        settings.replace_order(oic, source="Elsewhere", ranks=(parents, parents), reason="Another state")

    settings.replace_order(oic, source="Elsewhere", ranks=(parents,), reason="Another state")
    assert authority.who_controls(oic, person).names == "Ana Ybarra"


def test_choices_are_revocable_and_lapse_with_their_signer(staff, notifier, person):
    families.choose(staff, person, tell_again=TellAgain.NEVER)
    families.choose(staff, person, tell_again=TellAgain.AT_END)
    assert authority.wishes_of(notifier, person).tell_again is TellAgain.AT_END

    families.change_kin(staff, person)
    assert authority.wishes_of(notifier, person) is None
