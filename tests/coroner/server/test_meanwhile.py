import subprocess
import sys
import threading

import pytest

from coroner import meanwhile, providers
from coroner.access.positions import Position
from coroner.intake import previews, service
from coroner.ledger import lately, mirror
from coroner.ledger.queries import count
from coroner.ledger.transactions import transaction
from family_assistance.missing.roster import PERSONS, REPORTS, roster
from family_assistance.reports.models import Report
from tests.support.people import new_report

pytestmark = pytest.mark.sqlite_only


@pytest.fixture
def held_up(app, staff, monkeypatch):
    """`held_up(owner, name)` stops that function. Calling what it returns lets it end, and has pages wait for it."""
    monkeypatch.setitem(app.config, "PUTS_PAGES_OFF", True)
    monkeypatch.setattr(meanwhile, "PATIENCE_SECONDS", 0)
    may_go_on, threads = threading.Event(), set()

    def hold_up(owner, name):
        real = getattr(owner, name)

        def slow(*given):
            threads.add(threading.current_thread())
            assert threading.current_thread() is not threading.main_thread() or may_go_on.is_set()
            may_go_on.wait(60)
            return real(*given)

        monkeypatch.setattr(owner, name, slow)
        return let_go

    def let_go():
        may_go_on.set()
        monkeypatch.setattr(meanwhile, "PATIENCE_SECONDS", 60)
        for thread in threads - {threading.main_thread()}:
            thread.join()

    yield hold_up
    let_go()


def is_put_off(response):
    return (response.status_code, response.headers.get("Refresh")) == (503, "3") and "open by itself" in response.text


def test_a_search_says_that_it_is_getting_ready_and_then_finds_everyone(staff, held_up, monkeypatch, caplog):
    new_report(staff)
    client = staff.client(Position.CALL_TAKER)
    monkeypatch.setattr(mirror, "_MANY", 1)
    let_go = held_up(REPORTS, "project")
    search = client.submit(staff.url("home.search"), {"words": "marisol"}).location
    assert is_put_off(client.get(search))
    assert client.get(staff.url("reports.new")).status_code == 200
    let_go()
    assert "Quiñones" in client.get(search).text
    assert not caplog.records


def test_a_form_that_must_wait_saves_nothing_and_keeps_what_was_typed(staff, held_up, monkeypatch):
    new_report(staff)
    taker, client = staff(Position.CALL_TAKER), staff.client(Position.CALL_TAKER)
    monkeypatch.setattr(mirror, "_MANY", 1)
    monkeypatch.setattr("family_assistance.reports.service.next_serial", lambda *_: 1 + len(roster(taker)))
    let_go, typed = held_up(PERSONS, "project"), {"given_name": "Ana", "family_name": "Waited"}
    page = client.submit(staff.url("reports.new"), typed).text
    assert "still reading the records" in page
    assert 'value="Waited"' in page
    assert count(taker, Report) == 1
    let_go()
    assert client.submit(staff.url("reports.new"), typed).status_code == 303


def test_a_request_that_has_saved_is_not_put_off(app, staff, held_up):
    with app.test_request_context():
        assert meanwhile.may_put_off()
        with transaction():
            pass
        assert not meanwhile.may_put_off()


def test_a_home_page_opens_without_the_figures_that_are_being_counted(staff, held_up, monkeypatch):
    client = staff.client(Position.COMMANDER)
    monkeypatch.setattr(lately, "LARGE_FROM_ENTRIES", 0)
    let_go = held_up(providers.SHARED_FIGURES, "work_out")
    home = client.get(staff.url("home.index"))
    assert home.status_code == 200
    assert "Figures and alerts." in home.text
    assert is_put_off(client.get(staff.url("board.index")))
    let_go()
    assert "still reading" not in client.get(staff.url("home.index")).text
    assert client.get(staff.url("board.index")).status_code == 200


@pytest.mark.parametrize(("content", "shown"), [(b"Name\nAna Listed\n", "Listed"), (b"Name\n", "no rows")])
def test_a_long_list_is_read_beside_its_preview_which_then_shows_it_or_its_fault(
    staff, held_up, monkeypatch, content, shown
):
    client = staff.client(Position.CALL_TAKER)
    job = service.upload(staff(Position.CALL_TAKER), "reports", content, "calls.csv")
    monkeypatch.setattr(previews, "_LONG_FROM_BYTES", 0)
    let_go, url = held_up(previews, "read_file_as"), staff.url("imports.show", import_id=job.id)
    assert is_put_off(client.get(url))
    let_go()
    assert shown in client.get(url).text


def test_what_lasts_is_left_out_of_collections_until_a_thorough_one():
    program = """
import gc, weakref
from coroner.server import memory
class Ring: pass
memory._LONG_COLLECTION_SECONDS = 0
memory.manage_memory()
ring = Ring(); ring.next = ring; seen = weakref.ref(ring)
lasting = [[] for _ in range(300_000)]
assert len(gc.get_objects()) < 100_000
del ring
gc.collect()
assert seen()
memory.collect_thoroughly()
assert not seen()
"""
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
