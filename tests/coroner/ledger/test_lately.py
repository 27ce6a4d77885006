from datetime import timedelta

import pytest

from coroner import clock, providers
from coroner.access.positions import Position
from coroner.command.board import board_of, keep_alerts_fresh, keep_ready
from coroner.errors import Forbidden
from coroner.installation import installation
from coroner.ledger import lately
from coroner.ledger.transactions import transaction
from evidence.custody.moves import raise_missing
from tests.support.items import tagged
from tests.support.people import new_report


@pytest.fixture
def large(monkeypatch):
    monkeypatch.setattr(lately, "LARGE_FROM_ENTRIES", 0)


def reports_on_the_board(staff):
    return board_of(staff(Position.COMMANDER)).figures["reports_taken"].value


def test_a_small_incident_is_summed_up_afresh_each_time(staff):
    assert reports_on_the_board(staff) == 0
    new_report(staff)
    assert reports_on_the_board(staff) == 1


def test_a_large_incident_shows_its_last_summing_up_and_when_that_was_but_reports_count_afresh(staff, large):
    commander = staff(Position.COMMANDER)
    first = board_of(commander)
    new_report(staff)
    assert (reports_on_the_board(staff), board_of(commander).as_of) == (0, first.as_of)
    assert providers.figures(commander)["reports_taken"].value == 1
    keep_ready()
    keep_alerts_fresh()
    assert reports_on_the_board(staff) == 1
    assert board_of(commander).as_of > first.as_of


def test_a_summing_up_that_has_grown_old_is_done_again_on_the_spot(staff, large, monkeypatch):
    assert reports_on_the_board(staff) == 0
    new_report(staff)
    monkeypatch.setattr(lately, "OLDEST_SECONDS", 0)
    assert reports_on_the_board(staff) == 1


def test_a_page_does_not_wait_for_a_count_that_is_under_way(staff, large, monkeypatch):
    assert reports_on_the_board(staff) == 0
    new_report(staff)
    monkeypatch.setattr(lately, "OLDEST_SECONDS", 1e-9)
    with providers.SHARED_FIGURES._kept(staff(Position.COMMANDER)).lock:
        assert reports_on_the_board(staff) == 0
    assert reports_on_the_board(staff) == 1


def test_what_is_kept_stays_in_its_incident_and_needs_the_permission(staff, large):
    new_report(staff)
    other = staff.in_another_incident()
    keep_ready()
    assert (reports_on_the_board(staff), reports_on_the_board(other)) == (1, 0)
    with pytest.raises(Forbidden):
        board_of(staff(Position.CALL_TAKER))


def test_an_urgent_alert_does_not_wait_for_the_figures(staff, large):
    commander, bag = staff(Position.COMMANDER), tagged(staff)
    board_of(commander)
    with transaction():
        raise_missing(commander, bag, "Not on the shelf.")
    keep_alerts_fresh()
    assert "Tagged items that cannot be found: 1" in [alert.message for alert in board_of(commander).alerts]


def test_after_a_start_the_board_shows_the_last_count_and_says_so(staff, large):
    commander = staff(Position.COMMANDER)
    with clock.pretend(clock.now() - timedelta(hours=1)):
        keep_ready()
        keep_alerts_fresh()
    new_report(staff)
    installation().memory.clear()
    assert reports_on_the_board(staff) == 0
    assert "out of date" in board_of(commander).alerts[0].message
    keep_ready()
    keep_alerts_fresh()
    assert reports_on_the_board(staff) == 1
    assert not any("out of date" in alert.message for alert in board_of(commander).alerts)
