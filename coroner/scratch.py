"""Short-lived counters and notes, apart from the records and the ledger's writer. Losing them loses no record.

Beside SQLite they are a small file of their own. On PostgreSQL they are a table in a schema of their own, so that
several servers count together.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta

import sqlalchemy as sa

from coroner import clock
from coroner.database import STORAGE_FAULTS, WRITER_LOCK, db
from coroner.errors import Refused
from coroner.installation import blind_index, installation

SCHEMA = "coroner_scratch"
_NOTE = sa.Table(
    "note",
    sa.MetaData(schema=SCHEMA),
    sa.Column("key", sa.Text),
    sa.Column("value", sa.Text),
    sa.Column("expires", sa.Double),
)
_EXPIRE = _NOTE.delete().where(_NOTE.c.expires < sa.bindparam("now"))
_COLUMNS = "(key TEXT, value TEXT, expires DOUBLE PRECISION)"


@contextmanager
def _connect() -> Iterator[sa.Connection]:
    with (_in_a_file if db.engine.dialect.name == "sqlite" else _in_the_database)() as connection:
        connection.execute(_EXPIRE, {"now": clock.now().timestamp()})
        yield connection


@contextmanager
def _in_a_file() -> Iterator[sa.Connection]:
    path = installation().folder.path / "scratch.sqlite"
    engine = installation().remembered(
        _in_a_file,
        lambda: sa.create_engine(
            "sqlite://",
            creator=lambda: sqlite3.connect(path, timeout=10, isolation_level=None),
            poolclass=sa.NullPool,
            hide_parameters=True,
            execution_options={"schema_translate_map": {SCHEMA: None}},
        ),
    )
    try:
        with engine.begin() as connection:
            for statement in (
                "PRAGMA synchronous=OFF",
                "BEGIN IMMEDIATE",
                f"CREATE TABLE IF NOT EXISTS note {_COLUMNS}",
            ):
                connection.exec_driver_sql(statement)
            yield connection
    except sa.exc.DatabaseError as error:
        if getattr(error.orig, "sqlite_errorcode", None) not in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
            raise
        path.unlink(missing_ok=True)  # unsynced, so a power cut can spoil it; the next use starts afresh
        raise OSError("The scratch file was spoiled.") from error


@contextmanager
def _in_the_database() -> Iterator[sa.Connection]:
    with db.engine.begin() as connection:
        connection.execute(sa.select(sa.func.pg_advisory_xact_lock(WRITER_LOCK + 1)))
        if not connection.scalar(sa.select(sa.func.to_regclass(f"{SCHEMA}.note"))):
            connection.exec_driver_sql(f"CREATE SCHEMA IF NOT EXISTS {SCHEMA}")
            connection.exec_driver_sql(f"CREATE UNLOGGED TABLE {SCHEMA}.note {_COLUMNS}")
        yield connection


def remember(key: str, value: str, lifetime: timedelta) -> None:
    """The value is stored in the clear, so it must hold no personal data. A note that cannot be written is dropped."""
    with suppress(*STORAGE_FAULTS), _connect() as connection:
        connection.execute(
            _NOTE.insert(), {"key": key, "value": value, "expires": (clock.now() + lifetime).timestamp()}
        )


def recall(key: str) -> str | None:
    with suppress(*STORAGE_FAULTS), _connect() as connection:
        found: str | None = connection.scalar(sa.select(_NOTE.c.value).where(_NOTE.c.key == key).limit(1))
        return found
    return None


class Throttle:
    """At most `limit` attempts by one party in any `window`."""

    def __init__(self, name: str, limit: int, window: timedelta) -> None:
        self.name, self.limit, self.window = name, limit, window

    def attempt(self, *party: str) -> None:
        """Counted before the attempt is judged, so that many sent at once cannot all slip through."""
        key, now = blind_index("throttle", self.name, *party), clock.now().timestamp()
        theirs, expires = _NOTE.c.key == key, now + self.window.total_seconds()
        with _connect() as connection:
            # A clock that steps back must not lengthen the wait.
            connection.execute(_NOTE.update().where(theirs, _NOTE.c.expires > expires).values(expires=expires))
            counted = sa.select(sa.func.count(), sa.func.min(_NOTE.c.expires)).where(theirs)
            used, first_free = connection.execute(counted).one()
            if used < self.limit:
                connection.execute(_NOTE.insert(), {"key": key, "value": "", "expires": expires})
                return
        wait = timedelta(seconds=first_free - now + 59)
        raise Refused(f"Too many attempts. Wait {clock.write_duration(wait)}, then try again.")

    def clear(self, *party: str) -> None:
        key = blind_index("throttle", self.name, *party)
        with _connect() as connection:
            connection.execute(_NOTE.delete().where(_NOTE.c.key == key))
