from contextlib import nullcontext
from datetime import timedelta

import pytest
from click.testing import CliRunner

from coroner import clock
from coroner.access import staffing
from coroner.access.positions import Position
from coroner.command import commands, messages
from coroner.errors import Refused
from coroner.incidents.models import IncidentState
from coroner.incidents.service import find_incident, set_incident_state
from coroner.planning import plans
from tests.support.installations import new_account
from tests.support.plans import checked_in, submitted_period


def test_a_closed_incident_is_read_only_and_reopens_years_later(staff):
    commander, period = staff(Position.COMMANDER), submitted_period(staff)
    plans.approve_plan(commander, period)
    checked_in(staff, Position.TRACKER)
    client, plan = staff.client(Position.COMMANDER), staff.url("plans.whole", period_id=period.id)
    assert "Resources not checked out: 1" in client.get(staff.url("closing.close")).text
    frozen = client.get(plan).data
    assert client.submit(staff.url("closing.close"), {"reason": "All released"}).status_code == 303
    assert "Amend the plan" not in client.get(staff.url("plans.detail", period_id=period.id)).text
    with pytest.raises(Refused, match="closed"):
        messages.send(commander, subject="Late", body="Too late")
    with clock.pretend(clock.now() + timedelta(days=6 * 365)):
        set_incident_state(commander, IncidentState.OPEN, reason="More remains were found")
        assert messages.send(commander, subject="Reopened", body="A hiker's find").serial == 1
    assert client.get(plan).data == frozen
    told = client.get(staff.url("command.index")).text
    assert told.index("More remains were found") < told.index("All released")
    assert client.get(staff.url("board.index")).status_code == 200


def test_the_console_reopens_it_under_a_new_commander(staff, monkeypatch):
    commander, successor = staff(Position.COMMANDER), new_account("successor")
    staff(Position.TRACKER)
    monkeypatch.setattr(commands, "opened", lambda _: nullcontext())
    arguments = ["--commander", "successor", "--reason", "A new DNA match"]
    assert "already open" in str(CliRunner().invoke(commands.reopen, arguments).exception)
    set_incident_state(commander, IncidentState.CLOSED, reason="Done")
    assert CliRunner().invoke(commands.reopen, arguments).exit_code == 0
    assert find_incident("TST").state is IncidentState.OPEN
    assert [(one.account_id, one.position) for one in staffing.current_assignments(commander)] == [
        (successor.id, Position.COMMANDER)
    ]
