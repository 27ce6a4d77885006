"""A full disk, a lost database and a clock that steps back: each is explained, costs no typing, and passes."""

import errno
import io
import os
import re
import socket
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta
from html import unescape

import pytest
import sqlalchemy as sa

from coroner import clock, disk
from coroner.access import sessions
from coroner.access.positions import Position
from coroner.branch import Branch, Recurring
from coroner.database import db, end_transaction
from coroner.errors import Busy, Damaged, Refused
from coroner.forms.fields import Secret
from coroner.forms.schema import FormSchema
from coroner.installation import installation
from coroner.intake import running as importing
from coroner.intake import service as imports
from coroner.intake.models import ImportState
from coroner.ledger import writing
from coroner.ledger.transactions import head, transaction
from coroner.ledger.verify import verify
from coroner.providers import alerts
from coroner.server import background
from coroner.turns import turn_if_free
from coroner.upkeep import service as upkeep
from coroner.upkeep.sweeping import sweep
from coroner.vault.files import path_of, store_file
from coroner.web.faults import NOT_SAVED, SECRET_FIELD
from evidence.custody import service as custody
from evidence.photos.models import Attachment
from family_assistance.reports.models import Report
from tests.support.commands import coroner
from tests.support.crashing import every, wait_until
from tests.support.installations import PASSWORD, Staff, reusable
from tests.support.items import jpeg, tagged

CALL = {"family_name": "Oduya", "notes": "Wore a <green> coat"}


def hidden_fields(response):
    found = re.findall(r'<input type="hidden" name="(.*?)" value="(.*?)">', response.text)
    return {name: unescape(value) for name, value in found}


@contextmanager
def no_room_for_files():
    def refuse(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(disk.os, "fsync", refuse)
        yield


@contextmanager
def no_room_in_the_database():
    """SQLite's own limit on a file's growth, which it reports just as it does a full disk."""

    def limit(connection, _):
        connection.execute("PRAGMA max_page_count=1")

    db.session.rollback()
    with db.engine.raw_connection().driver_connection as connection:
        connection.execute("VACUUM")
    db.engine.dispose()
    sa.event.listen(db.engine, "connect", limit)
    try:
        yield
    finally:
        db.session.rollback()
        sa.event.remove(db.engine, "connect", limit)
        db.engine.dispose()


@pytest.mark.sqlite_only
def test_a_full_database_keeps_the_form_until_there_is_room(staff):
    client, call = staff.client(Position.CALL_TAKER), CALL | {"notes": "Wore a green coat. " * 250}
    with no_room_in_the_database():
        refused = client.submit(staff.url("reports.new"), call)
        assert NOT_SAVED in refused.text and call["notes"].strip() in refused.text
        assert client.get(staff.url("reports.index")).status_code == 200 and every(Report) == []
    assert client.submit(staff.url("reports.new"), call).status_code == 303
    assert len(every(Report)) == 1 and verify().problems == []


@pytest.mark.sqlite_only
def test_a_full_disk_leaves_no_piece_of_an_upload(staff):
    client, url = staff.client(Position.RECOVERY), staff.url("items.add_photos", item_id=tagged(staff).id)

    def upload():
        return client.submit(
            url, {"audience": "remains", "caption": "Left hand", "files": (io.BytesIO(jpeg()), "a.jpg")}
        )

    with no_room_for_files():
        refused = upload()
    assert NOT_SAVED in refused.text and "Left hand" in refused.text
    assert every(Attachment) == [] and not list(installation().folder.files.glob("*/*"))
    assert upload().status_code == 303 and verify().problems == []


@pytest.mark.sqlite_only
def test_a_save_is_confirmed_though_the_scratch_file_cannot_be_written(staff):
    client, scratch = staff.client(Position.CALL_TAKER), installation().folder.path / "scratch.sqlite"
    scratch.unlink()
    scratch.mkdir()
    try:
        assert client.submit(staff.url("reports.new"), CALL).status_code == 303
    finally:
        scratch.rmdir()


def test_a_commit_that_went_through_unheard_is_not_saved_twice(staff, monkeypatch):
    client, commit = staff.client(Position.CALL_TAKER), sa.orm.Session.commit

    def commit_and_lose_the_answer(session):
        commit(session)
        raise sa.exc.OperationalError("COMMIT", None, ConnectionResetError())

    with monkeypatch.context() as patch:
        patch.setattr(sa.orm.Session, "commit", commit_and_lose_the_answer)
        refused = client.submit(staff.url("reports.new"), CALL)
    assert NOT_SAVED in refused.text
    again = client.submit(staff.url("reports.new"), CALL | {"_request": hidden_fields(refused)["_request"]})
    assert again.status_code == 303 and len(every(Report)) == 1


@contextmanager
def database_out_of_reach():
    """Open connections are cut under the driver's feet, and new ones go to a port of our own that refuses them."""
    db.session.rollback()
    pooled = [db.engine.raw_connection() for _ in range(db.engine.pool.checkedin())]
    for connection in pooled:
        with socket.socket(fileno=os.dup(connection.driver_connection.fileno())) as wire:
            wire.shutdown(socket.SHUT_RDWR)
        connection.close()
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))

        def misdirect(_dialect, _record, _arguments, parameters):
            import psycopg

            return psycopg.connect(**dict(parameters, port=deaf.getsockname()[1]))

        sa.event.listen(db.engine, "do_connect", misdirect)
        try:
            yield
        finally:
            sa.event.remove(db.engine, "do_connect", misdirect)


@pytest.fixture
def postgresql_staff(request):
    with reusable("postgresql", request).fresh() as app:
        app.testing = False  # as on a server, a fault becomes a page
        try:
            yield Staff(app)
        finally:
            app.testing = True


def test_a_lost_database_keeps_the_typing_and_comes_back(postgresql_staff):
    staff = postgresql_staff
    client, url = staff.client(Position.CALL_TAKER), staff.url("reports.new")
    with database_out_of_reach():
        refused = client.submit(url, CALL)
        assert refused.status_code == 503 and NOT_SAVED in refused.text
        assert "cannot reach its disk or database" in client.get(url).text
        assert client.get("/health").status_code == 503
        assert PASSWORD not in client.sign_in("call_taker").text
    assert client.post(url, data=hidden_fields(refused)).status_code == 303
    assert [report.notes for report in every(Report)] == [CALL["notes"]]
    assert client.get("/health").status_code == 200


def test_a_connection_lost_in_the_middle_of_a_save_leaves_nothing(postgresql_staff, monkeypatch):
    staff, append = postgresql_staff, writing.append
    client, url = staff.client(Position.CALL_TAKER), staff.url("reports.new")

    def append_then_lose_the_connection(*arguments, **options):
        append(*arguments, **options)
        with socket.socket(fileno=os.dup(db.session.connection().connection.driver_connection.fileno())) as wire:
            wire.shutdown(socket.SHUT_RDWR)

    with monkeypatch.context() as patch:
        patch.setattr(writing, "append", append_then_lose_the_connection)
        refused = client.submit(url, CALL)
    assert NOT_SAVED in refused.text and "Oduya" in refused.text and every(Report) == []
    assert client.submit(url, CALL).status_code == 303 and verify().problems == []


def test_a_transaction_can_be_ended_on_a_connection_that_is_gone(postgresql_staff):
    before = head()
    with socket.socket(fileno=os.dup(db.session.connection().connection.driver_connection.fileno())) as wire:
        wire.shutdown(socket.SHUT_RDWR)
    end_transaction()
    assert head() == before


@pytest.mark.sqlite_only
def test_a_command_says_plainly_that_the_database_is_out_of_reach(app):
    pytest.importorskip("psycopg")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        url = f"postgresql://coroner:hunter2@127.0.0.1:{deaf.getsockname()[1]}/gone"
        result = coroner("verify", "--data", installation().folder.path, CORONER_DATABASE_URL=url)
    assert "The database cannot be opened" in result.stderr and "hunter2" not in result.stderr


@pytest.mark.sqlite_only
def test_no_password_field_is_among_what_a_fault_page_keeps(app):
    def family(schema):
        return [schema, *(one for child in schema.__subclasses__() for one in family(child))]

    fields = (item for schema in family(FormSchema) for item in schema._declared_fields.items())
    secrets = {name for name, field in fields if isinstance(field, Secret)}
    assert secrets and [name for name in secrets if not SECRET_FIELD.search(name)] == []


@contextmanager
def clock_ahead(span):
    """On leaving it, the clock has stepped back."""

    class Ahead(datetime):
        @classmethod
        def now(cls, zone=None):
            return datetime.now(zone) + span

    with pytest.MonkeyPatch.context() as patch:
        for module in (clock, writing, upkeep):
            patch.setattr(module, "datetime", Ahead)
        yield


@pytest.mark.sqlite_only
def test_a_clock_that_steps_back_is_announced_and_upsets_no_order(staff, monkeypatch):
    commander, transport = staff(Position.COMMANDER), staff(Position.TRANSPORT)
    with clock_ahead(timedelta(hours=3, minutes=1)):
        remains, client = tagged(staff), staff.client(Position.CALL_TAKER)
        seen_at = f"{clock.now().astimezone(commander.incident.zone):%Y-%m-%dT%H:%M}"

    custody.hand_over(staff(Position.RECOVERY), remains, receiver_id=transport.id)
    assert custody.history_of(commander, remains)[0].move.value == "tagged"
    refused = client.submit(staff.url("reports.new"), CALL | {"last_seen_at": seen_at})
    assert "clock says" in refused.text and "Oduya" in refused.text
    assert client.submit(staff.url("reports.new"), CALL).status_code == 303
    assert any("clock has gone back: it is 3 h" in alert.message for alert in alerts(commander))
    assert client.get("/health").json == {"status": "clock has gone back"}
    assert verify().problems == []

    with clock_ahead(timedelta(hours=3, minutes=1)):
        assert not any("clock" in alert.message for alert in alerts(commander))


def test_a_clock_that_steps_back_does_not_lengthen_a_lockout(app):
    def guess(password):
        return sessions.check_password("commander", password, "127.0.0.1")

    with clock.pretend(clock.now() + timedelta(days=1)):
        for _ in range(5):
            with pytest.raises(Refused, match="do not match"):
                guess("a wrong guess")
    with pytest.raises(Refused, match="Wait 5 min"):
        guess(PASSWORD)
    with clock.pretend(clock.now() + timedelta(minutes=6)):
        assert guess(PASSWORD).username == "commander"


@pytest.mark.sqlite_only
def test_background_work_goes_on_after_a_fault(app, monkeypatch):
    rounds = []

    def fail_at_first():
        rounds.append(1)
        if len(rounds) == 1:
            raise OSError(errno.ENOSPC, "full")

    jobs = Branch(recurring=(Recurring(0.01, fail_at_first, on_one_server=True),))
    monkeypatch.setattr(background, "whole_product", lambda: jobs)
    running = background.Background(app)
    wait_until(lambda: len(rounds) > 1)
    running.stop()


@pytest.mark.sqlite_only
@pytest.mark.parametrize("fault", [Busy(), OSError(errno.ENOSPC, "full")], ids=["busy", "full"])
def test_an_import_outlasts_a_passing_fault(staff, fault, monkeypatch):
    monkeypatch.setattr(importing, "HOLD_SECONDS", 0)
    actor, rows = staff(Position.CALL_TAKER), "".join(f"Ana,Oduya,row {row}\n" for row in range(210))
    uploaded = imports.upload(actor, "reports", f"First name,Last name,Notes\n{rows}".encode(), "calls.csv")
    job = imports.confirm(actor, uploaded.id)

    def interrupt(*_):
        raise fault

    with pytest.raises(type(fault)):
        importing.finish(actor, job, interrupt)
    assert (job.state, job.rows_saved) == (ImportState.RUNNING, 100)
    installation().memory.clear()
    importing.resume_imports()
    assert job.state is ImportState.DONE and len(every(Report)) == 210


def test_one_at_a_time_has_a_turn(app):
    with turn_if_free("work") as first, turn_if_free("work") as second, turn_if_free("other work") as third:
        assert (first, second, third) == (True, False, True)
    with turn_if_free("work") as later:
        assert later


def test_the_sweep_takes_only_what_no_entry_names(staff):
    def store():
        return path_of(store_file(staff(Position.COMMANDER), b"a picture", name="a", media_type="image/jpeg").id)

    with transaction():
        kept, row_deleted = store(), store()
    with suppress(Refused), transaction():
        orphan = store()
        raise Refused("A later rule says no")
    (partial := orphan.with_name(f".{orphan.name}.0a1b.partial")).touch()
    db.session.execute(sa.text("DELETE FROM stored_file WHERE id = :id"), {"id": row_deleted.name})
    db.session.commit()

    sweep()
    assert [path.exists() for path in (kept, row_deleted, orphan, partial)] == [True, True, False, False]

    db.session.execute(sa.text("DELETE FROM ledger WHERE subject_id = :id"), {"id": row_deleted.name})
    db.session.commit()
    with pytest.raises(Damaged):
        sweep()
    assert row_deleted.exists()
