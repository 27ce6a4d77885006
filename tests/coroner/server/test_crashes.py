"""Real servers, killed with no warning."""

import os
import random

import pytest

from coroner.access.actor import console
from coroner.access.positions import Position
from coroner.database import db
from coroner.installation import installation
from coroner.upkeep import status
from coroner.upkeep.service import ask_for, set_schedule
from tests.support.crashing import Shift, wait_until
from tests.support.installations import Staff, new_account, new_incident, new_installation
from tests.support.nursery import nursery
from tests.support.postgresql import create_database
from tests.support.wire import Visitor

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="the servers are forked")


@pytest.mark.sqlite_only
def test_a_killed_server_loses_nothing_that_it_acknowledged(staff, tmp_path):
    shift, chance = Shift(staff), random.Random(1)
    with nursery(installation().folder.path, tmp_path / "log") as servers:
        for with_import in (False, False, True, False):
            shift.kill_at_random(servers, chance, with_import)
            shift.audit()
        port = servers.start()
        shift.finish(port)
        servers.kill(port)
    shift.audit()
    assert shift.acknowledged() >= 15 and "ERROR" not in servers.log.read_text()


@pytest.fixture(scope="module")
def shared(postgresql_server, tmp_path_factory):
    """One database and one folder, and a way to start servers on them."""
    url, path = create_database(postgresql_server, "two_servers"), tmp_path_factory.mktemp("shared")
    app = new_installation(path / "data", url)
    with app.app_context():
        new_incident("TST", new_account(Position.COMMANDER.value, opens_incidents=True))
    with nursery(path / "data", path / "log", url) as servers:
        yield app, servers
    with app.app_context():
        db.engine.dispose()


def test_two_servers_share_one_ledger_and_one_outlives_the_other(shared, tmp_path):
    app, servers = shared
    with app.app_context():
        shift, first, second = Shift(Staff(app)), servers.start(), servers.start()
        here = [shift.call_taker(first), shift.photographer(first)]
        there = [shift.call_taker(second), shift.photographer(second)]

        searcher, search = shift.visitor(first, Position.DATA_COLLECTION), shift.staff.url("home.search")
        results = searcher.submit(search, {"words": "Oduya"}).headers["Location"]
        for searching, writing in ((first, there[0]), (second, here[0])):
            searcher.port = searching  # signed in on one, and known to both
            before = searcher.get(results).text.count("Oduya")
            writing.send_one()
            assert searcher.get(results).text.count("Oduya") > before

        set_schedule(console(), folder=str(tmp_path), every_hours=None, keep=5)
        ask_for(console(), "backup")
        shift.start_import(first)

        def kill_one_then_the_other():
            servers.kill(first)
            try:
                goal = len(there[0].acknowledged) + 3
                saved = sum(shift.unfinished_imports())
                wait_until(lambda: len(there[0].acknowledged) >= goal and shift.unfinished_imports() != [saved])
            finally:
                servers.kill(second)

        def all_are_at_work():
            is_ready = all(shift.unfinished_imports()) and not status.is_asked_for("backup")
            return is_ready and all(len(one.acknowledged) >= 3 for one in here + there)

        shift.work_until(all_are_at_work, here + there, kill_one_then_the_other)
        shift.audit()
        shift.finish(again := servers.start())
        servers.kill(again)
        shift.audit()
        assert status.last("backup").succeeded and len(list(tmp_path.glob("*.backup"))) == 1
    assert "ERROR" not in servers.log.read_text()


def test_behind_a_proxy_both_servers_count_one_visitor_s_guesses(shared):
    """The addresses are only text in a header."""
    _, servers = shared
    ports = [servers.start(behind_proxy=True), servers.start(behind_proxy=True)]

    def guess(port, forwarded_for):
        visitor = Visitor(port, headers={"X-Forwarded-For": forwarded_for, "X-Forwarded-Proto": "https"})
        return visitor.sign_in("commander", "a wrong guess").text

    for attempt in range(5):
        assert "do not match" in guess(ports[attempt % 2], f"198.51.100.{attempt}, 192.0.2.1")
    assert all("Too many attempts" in guess(port, "192.0.2.1") for port in ports)
    assert "do not match" in guess(ports[0], "192.0.2.2")
    for port in ports:
        servers.kill(port)
