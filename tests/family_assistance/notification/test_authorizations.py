"""The notifier's queue of authorizations, and the days that next of kin have to act."""

from datetime import timedelta

import pytest

from coroner import clock
from coroner.access.positions import Position
from coroner.errors import Forbidden, Refused
from coroner.providers import alerts
from family_assistance.kin import authority, relatives, rulings
from family_assistance.missing import merging
from family_assistance.notification import lapse, service
from family_assistance.notification.board import authorizations_to_take
from family_assistance.notification.models import Way
from tests.support import families
from tests.support.families import new_notification, new_relative, tell_family
from tests.support.people import new_person
from tests.support.releases import ready_case, release_case


def queue(staff):
    return [entry.status for entry in authorizations_to_take(staff(Position.NOTIFICATION))]


def days_ago(days):
    return clock.pretend(clock.now() - timedelta(days=days))


def told_family(staff, *relations):
    """The first of these relatives is told."""
    person = new_person(staff)
    ties = [new_relative(staff, person, relation, f"Relative {place}") for place, relation in enumerate(relations)]
    notification = new_notification(staff, person)
    tell_family(staff, person)
    return person, notification, ties


def test_an_authorization_that_stops_standing_comes_back_to_the_queue(staff):
    notifier, clerk = staff(Position.NOTIFICATION), staff(Position.DATA_COLLECTION)
    person, _, (child,) = told_family(staff, "child")
    assert queue(staff) == ["Not signed yet"]
    families.authorize(staff, person)
    assert queue(staff) == []

    relatives.correct_relative(notifier, child.relative, given_name="Someone else", reason="A slip")
    assert queue(staff) == ["Take it again"]
    families.authorize(staff, person)

    twin = new_person(staff, "Mari")
    other_child = new_relative(staff, twin, "child", "Bea")
    assert queue(staff) == []
    merge = merging.merge(clerk, person, twin, reason="One birth date")
    assert queue(staff) == ["Take it again"]
    signed = families.authorize(staff, person)
    assert queue(staff) == ["Needs 1 more signature"]
    authority.add_signature(notifier, person, signed, **families.signing(staff, person, other_child))
    assert queue(staff) == []

    dispute = families.dispute(staff, person)
    assert queue(staff) == ["In dispute"]
    rulings.settle_dispute(staff(Position.FAMILY_ASSISTANCE_OIC), dispute, outcome="They agreed")
    assert queue(staff) == []

    merging.undo_merge(clerk, merge, reason="Two people")
    assert queue(staff) == ["Take it again"]
    authority.withdraw_authorization(notifier, families.authorize(staff, person), reason="Another funeral home")
    assert queue(staff) == ["Withdrawn"]


@pytest.mark.sqlite_only
def test_nobody_is_asked_to_sign_again_once_the_remains_have_gone(staff):
    gone, waiting = new_person(staff), new_person(staff, "Waiting")
    release_case(staff, ready_case(staff, gone)[0])
    ready_case(staff, waiting)
    for person in (gone, waiting):
        families.change_kin(staff, person)
    assert [entry.person.id for entry in authorizations_to_take(staff(Position.NOTIFICATION))] == [waiting.id]


@pytest.mark.sqlite_only
@pytest.mark.parametrize(("relation", "days"), [("spouse", 10), ("child", 7)])
def test_the_right_cannot_be_passed_down_before_its_days_are_up(staff, relation, days):
    with days_ago(days - 0.1):
        person, _, _ = told_family(staff, relation, "sibling")
    assert queue(staff) == ["Not signed yet"]
    with pytest.raises(Refused, match="may act until"):
        lapse.pass_right_down(staff(Position.NOTIFICATION), person, reminders="Rang twice")
    with days_ago(-0.2):
        assert queue(staff) == ["Time to act is up"]


@pytest.mark.sqlite_only
def test_a_lapse_is_prompted_confirmed_and_starts_the_next_ranks_days_afresh(staff):
    notifier, client = staff(Position.NOTIFICATION), staff.client(Position.NOTIFICATION)
    with days_ago(11):
        person, notification, (_, child, _) = told_family(staff, "spouse", "child", "sibling")
        service.log_attempt(notifier, notification, way=Way.HOME, team="Two", told_ids=[child.relative_id])
    detail, form = (
        staff.url(f"notifications.{one}", notification_id=notification.id) for one in ("detail", "pass_down")
    )
    assert authority.who_controls(notifier, person).names == "Relative 0 Ybarra"
    assert "Next of kin whose time to act is up: 1" in [alert.message for alert in alerts(staff(Position.COMMANDER))]
    assert form in client.get(detail).text
    assert "Relative 1 Ybarra" in client.get(form).text
    with pytest.raises(Forbidden):
        lapse.pass_right_down(staff(Position.FAMILY_LIAISON), person, reminders="Rang twice")

    assert client.submit(form, {"reminders": "Rang twice"}).status_code == 303
    assert authority.who_controls(notifier, person).names == "Relative 1 Ybarra"
    assert client.submit(form, {"reminders": "Again"}).status_code == 422

    with days_ago(-7.1):
        lapse.pass_right_down(notifier, person, reminders="Wrote to her")
    with days_ago(-30):
        assert (queue(staff), lapse.deadline_of(notifier, person)) == (["Tell who decides"], None)


@pytest.mark.sqlite_only
@pytest.mark.parametrize("act", [families.dispute, families.authorize])
def test_no_days_run_during_a_dispute_or_once_one_of_them_has_signed(staff, act):
    with days_ago(8):
        person, _, _ = told_family(staff, "child", "child")
    assert lapse.deadline_of(staff(Position.NOTIFICATION), person).has_passed
    act(staff, person)
    assert lapse.deadline_of(staff(Position.NOTIFICATION), person) is None
