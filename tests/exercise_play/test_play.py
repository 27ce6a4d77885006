"""The training exercise, from an empty computer to a passing score. It takes minutes, so it needs `--exercise`."""

from contextlib import closing

import pytest

from coroner.access.positions import Position as P
from tests.exercise_play import command
from tests.exercise_play.table import NAMES, PASSPHRASE, Table, unlock
from tests.exercise_play.timetable import STAGES
from tests.support.browser import Visitors
from tests.support.commands import coroner, printed, serving


@pytest.mark.exercise
def test_the_exercise_is_played_to_a_pass(chromium, tmp_path):
    data, name = tmp_path / "data", NAMES[P.COMMANDER]
    made = coroner("init", "--data", data, "--name", name, "--custodian", name, typed=f"{PASSPHRASE}\n" * 2)
    with (
        serving(data, tmp_path / "server.log") as (_, port),
        closing(Visitors(chromium, f"http://127.0.0.1:{port}")) as visitors,
    ):
        unlock(visitors)
        table = Table(visitors)
        with table.pictured_on_failure(tmp_path):
            commander = table.sign_in_for_the_first_time(P.COMMANDER, printed(made, "First password"))
            command.open_the_incident(commander)
            command.add_the_staff(table)
            command.finish_getting_started(commander, tmp_path / "backups")
            for stage in STAGES:
                print(stage.__name__.replace("_", " "), flush=True)
                stage(table)
            command.expect_score(table[P.DEPUTY_COMMANDER], "passed")
    assert visitors.problems == []
    verified = coroner("verify", "--data", data, CORONER_PASSPHRASE=PASSPHRASE)
    assert verified.exit_code == 0, verified.output
