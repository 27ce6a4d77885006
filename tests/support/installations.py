"""An installation with one open incident, its staff, and clients signed in as them."""

import contextvars
import os
import pickle
import secrets
import shutil
from contextlib import contextmanager, suppress
from datetime import timedelta

import pytest
import sqlalchemy as sa
from argon2 import PasswordHasher
from flask import has_app_context
from flask.testing import FlaskClient

from coroner import clock, scratch
from coroner.access import accounts, passwords, staffing
from coroner.access.actor import console
from coroner.access.positions import Position
from coroner.branch import whole_product
from coroner.database import Base, db
from coroner.demo.build import build_demo
from coroner.disk import write_durably
from coroner.incidents.service import find_incident, open_incident
from coroner.installation import DataFolder, Installation, installation, key_file_path
from coroner.ledger.checkpoint import write_checkpoint
from coroner.opening import close_installation, make_installation, open_installation
from coroner.vault.keyfile import new_master_key, unprotected_key_file
from coroner.vault.keyring import Keyring
from tests.support import postgresql
from tests.support.needs import missing_tool

PASSWORD = "a test password"


class Client(FlaskClient):
    """Each request gets a context of its own, as on a server, and the test then sees what it saved."""

    def open(self, *args, **kwargs):
        response = contextvars.Context().run(super().open, *args, **kwargs)
        if has_app_context():
            db.session.rollback()
        return response

    @property
    def csrf_token(self):
        if not hasattr(self, "_csrf_token"):
            self._csrf_token = self.get("/login").text.split('name="csrf_token" value="')[1].split('"')[0]
        return self._csrf_token

    def submit(self, url, data=None, **options):
        """Post a form as a page would. Redirects are not followed unless asked."""
        tokens = {"csrf_token": self.csrf_token, "_request": secrets.token_hex(4)}
        return self.post(url, data=tokens | (data or {}), **options)

    def sign_in(self, username, password=PASSWORD):
        return self.submit("/login", {"username": username, "password": password})


class Staff:
    """`staff(Position.TRACKER)` is that position's actor; `staff(Position.TRACKER, "second")` is another person."""

    def __init__(self, app, code="TST"):
        self.app, self.code, self.actors, self.clients = app, code, {}, {}

    def __call__(self, position, username=None):
        username = username or position.value
        if (position, username) not in self.actors:
            scope = find_incident(self.code).scope
            account = accounts.find_by_username(username) or new_account(username)
            if position not in staffing.actor_for(account, scope).positions:
                staffing.assign_position(console(scope), account, position)
            self.actors[position, username] = staffing.actor_for(account, scope)
        return self.actors[position, username]

    def client(self, position, username=None):
        username = username or position.value
        self(position, username)
        if username not in self.clients:
            self.clients[username] = self.app.test_client()
            assert self.clients[username].sign_in(username).status_code == 302
        return self.clients[username]

    def url(self, endpoint, **values):
        return self.app.url_map.bind("localhost").build(endpoint, {"incident_code": self.code} | values)

    def in_another_incident(self, code="OTH"):
        new_incident(code, accounts.find_by_username(Position.COMMANDER.value))
        return Staff(self.app, code)


def new_account(username, **details):
    name = username.replace("_", " ").title() + " Tester"
    password_hash = passwords.hash_secret(PASSWORD)
    return accounts.create_account(
        console(), username=username, name=name, password_hash=password_hash, must_change_password=False, **details
    )


def new_incident(code, account):
    details = {
        "name": f"Test incident {code}",
        "jurisdiction": "Test County",
        "began_at": clock.now() - timedelta(days=2),
    }
    return open_incident(staffing.actor_for(account), code=code, **details)


def run_background_work():
    """One round of what the server repeats."""
    for job in whole_product().recurring:
        job.run()


def new_installation(path, database_url=None):
    master = new_master_key()
    unprotected_key_file(master).write(key_file_path(master.id))
    return _for_tests(make_installation(DataFolder(path), master, database_url))


def open_app(path):
    folder = DataFolder(path)
    return _for_tests(open_installation(folder, folder.unattended_key()))


def _for_tests(app):
    app.testing, app.test_client_class = True, Client
    return app


class Reusable:
    """Making an installation takes a second and putting its rows back takes milliseconds, so tests share one."""

    def __init__(self, path, database_url):
        self.app = new_installation(path, database_url)
        self.master = self.app.extensions["coroner"].keyring.master
        with self.app.app_context():
            if not database_url:
                db.engine.dispose()
                sa.event.listen(
                    db.engine, "connect", lambda connection, _: connection.execute("PRAGMA synchronous=OFF")
                )
            new_incident("TST", new_account(Position.COMMANDER.value, opens_incidents=True))
            tables = Base.metadata.sorted_tables
            self.rows = {table: db.session.execute(table.select()).mappings().all() for table in tables}

    @contextmanager
    def fresh(self):
        old = self.app.extensions["coroner"]
        self.app.extensions["coroner"] = Installation(old.folder, Keyring(self.master))
        if old.keyring.master is not self.master:
            old.folder.mark(self.master)
        for name in ("files", "upkeep", "snapshots"):
            shutil.rmtree(old.folder.path / name, ignore_errors=True)
        (old.folder.path / "scratch.sqlite").unlink(missing_ok=True)
        with self.app.app_context():
            with db.engine.connect().execution_options(writing=True) as connection, connection.begin():
                wipe = [f'DELETE FROM "{table.name}"' for table in reversed(self.rows)]
                for statement in wipe if db.engine.dialect.name == "sqlite" else ["; ".join(wipe)]:
                    connection.exec_driver_sql(statement)
                if db.engine.dialect.name == "postgresql":
                    connection.exec_driver_sql(f"DROP SCHEMA IF EXISTS {scratch.SCHEMA} CASCADE")
                for table, rows in self.rows.items():
                    if rows:
                        connection.execute(table.insert(), [dict(row) for row in rows])
            write_checkpoint()
            yield self.app


@pytest.fixture(scope="session", autouse=True)
def _quick_password_hashing():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(passwords, "hasher", PasswordHasher(time_cost=1, memory_cost=8, parallelism=1))
        yield


@pytest.fixture(scope="session")
def postgresql_server(pytestconfig):
    programs = postgresql.find_programs()
    if not programs:
        missing_tool(pytestconfig, "PostgreSQL is not installed")
    with postgresql.running_server(programs) as server:
        yield server


@pytest.fixture(scope="session")
def _reusables():
    made = {}
    yield made
    for reusable in made.values():
        with reusable.app.app_context():
            db.engine.dispose()


def reusable(kind, request):
    made = request.getfixturevalue("_reusables")
    if kind not in made:
        url = None
        if kind == "postgresql":
            url = postgresql.create_database(request.getfixturevalue("postgresql_server"), "reused")
        made[kind] = Reusable(request.getfixturevalue("tmp_path_factory").mktemp(kind), url)
    return made[kind]


@pytest.fixture
def database(request):
    """`with database.fresh() as app` starts again from nothing, for each example of a property test."""
    return reusable(request.param, request)


@pytest.fixture
def app(database):
    """Its context is pushed, so services can be called directly."""
    with database.fresh() as app:
        yield app


@pytest.fixture
def staff(app):
    return Staff(app)


@pytest.fixture(scope="session")
def built_demo(tmp_path_factory):
    """Building it takes many seconds, so the first worker to finish leaves a copy for the others."""
    mine, base = tmp_path_factory.mktemp("demo") / "mine", tmp_path_factory.getbasetemp()
    common = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "common-demo"
    if not common.exists():
        app = new_installation(mine / "data")
        with app.app_context():
            master_id, built = installation().keyring.master.id, build_demo(victims=24, password=PASSWORD)
        close_installation(app)
        (mine / "made").write_bytes(pickle.dumps((built, master_id, key_file_path(master_id).read_bytes())))
        with suppress(OSError):  # another was first
            mine.rename(common)
    built, master_id, key_file = pickle.loads((common / "made").read_bytes())
    write_durably(key_file_path(master_id), key_file)
    app = open_app(shutil.copytree(common / "data", tmp_path_factory.mktemp("demo") / "data"))
    close_installation(app)
    return app, built


@pytest.fixture
def demo(built_demo):
    """The demo's `Demo` value, with its context pushed. It is built once and shared, so tests only read it."""
    app, built = built_demo
    with app.app_context():
        yield built


@pytest.fixture
def demo_copy(demo, tmp_path):
    """An app on a copy of the demo. Reading is logged, so even a test that only opens pages needs one."""
    app = open_app(shutil.copytree(installation().folder.path, tmp_path / "data"))
    yield app
    close_installation(app)
