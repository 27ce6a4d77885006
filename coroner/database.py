"""The database connection, and column types that store the same values on SQLite and PostgreSQL."""

import enum
import operator
import sqlite3
from contextlib import closing
from datetime import UTC, date, datetime
from typing import Any

import sqlalchemy as sa
from flask_sqlalchemy import SQLAlchemy
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.orm import DeclarativeBase
from sqlalchemy.sql.compiler import SQLCompiler

from coroner.fairness import give_way

WRITER_WAIT_SECONDS = 30
WRITER_LOCK = 27491
_SQLITE_PRAGMAS = (
    "journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON", "temp_store=MEMORY", "wal_autocheckpoint=8000",
)  # fmt: skip
STORAGE_FAULTS = (
    OSError,
    sa.exc.OperationalError,
    sa.exc.InterfaceError,
    sa.exc.TimeoutError,
    sqlite3.OperationalError,
)
"""What a full disk or a lost database raises. Either may pass, so the work is worth trying again."""


def utc_text(moment: datetime) -> str:
    if moment.tzinfo is None:
        raise ValueError("A stored time needs its offset.")
    return moment.astimezone(UTC).isoformat(timespec="microseconds").replace("+00:00", "Z")


class UtcTime(sa.TypeDecorator[datetime]):
    """Fixed-width UTC text: it sorts in time order, and the ledger signs exactly what is stored."""

    impl = sa.String(27)
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: sa.Dialect) -> str | None:
        return None if value is None else utc_text(value)

    def process_result_value(self, value: str | None, dialect: sa.Dialect) -> datetime | None:
        return None if value is None else datetime.fromisoformat(value)


class IsoDay(sa.TypeDecorator[date]):
    impl = sa.String(10)
    cache_ok = True

    def process_bind_param(self, value: date | None, dialect: sa.Dialect) -> str | None:
        return None if value is None else value.isoformat()

    def process_result_value(self, value: str | None, dialect: sa.Dialect) -> date | None:
        return None if value is None else date.fromisoformat(value)


class Broad(sa.FunctionElement[Any]):
    """A condition that many rows meet. With no statistics, SQLite would take its index over a far better one."""

    inherit_cache = True


@compiles(Broad)
def _write_broad(condition: Broad, compiler: SQLCompiler, **options: Any) -> str:
    inner = compiler.process(condition.clauses, **options)
    return f"likelihood({inner}, 0.2)" if compiler.dialect.name == "sqlite" else f"({inner})"


@compiles(sa.BinaryExpression, "sqlite")
def _write_comparison(comparison: sa.BinaryExpression[Any], compiler: SQLCompiler, **options: Any) -> str:
    """Being in a given incident is always `Broad`."""
    written: str = compiler.visit_binary(comparison, **options)  # type: ignore[no-untyped-call]
    is_given = comparison.operator is operator.eq and isinstance(comparison.right, sa.BindParameter)
    return (
        f"likelihood({written}, 0.2)" if is_given and getattr(comparison.left, "name", "") == "incident_id" else written
    )


class Base(DeclarativeBase):
    metadata = sa.MetaData(
        naming_convention={
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "pk": "pk_%(table_name)s",
        }
    )
    type_annotation_map = {
        str: sa.String(64),
        datetime: UtcTime,
        date: IsoDay,
        enum.StrEnum: sa.Enum(
            enum.StrEnum, native_enum=False, length=64, values_callable=lambda codes: [code.value for code in codes]
        ),
    }


# Rows are flushed by `ledger.save` alone, once they are sealed.
db = SQLAlchemy(metadata=Base.metadata, session_options={"autoflush": False})


def engine_options(url: str) -> dict[str, Any]:
    shared = {"hide_parameters": True, "pool_size": 10, "max_overflow": 30}
    if url.startswith("sqlite"):
        return shared | {"connect_args": {"timeout": WRITER_WAIT_SECONDS, "isolation_level": None}}
    # Left alone, a connection to a computer that has lost its power would wait for hours.
    patience = {"connect_timeout": 5, "keepalives_idle": 10, "keepalives_interval": 5, "tcp_user_timeout": 25_000}
    return shared | {"pool_pre_ping": True, "connect_args": patience}


def end_transaction() -> None:
    """Roll back, even if the connection is gone."""
    try:
        db.session.rollback()
    except STORAGE_FAULTS:
        db.session().invalidate()


def prepare_engine(engine: sa.Engine) -> None:
    """Make a transaction opened with the `writing` option the only writer, from its first statement."""
    sa.event.listen(engine, "before_cursor_execute", lambda *_: give_way())
    if engine.dialect.name == "sqlite":
        sa.event.listen(engine, "connect", _set_sqlite_pragmas)
        sa.event.listen(engine, "begin", _begin_sqlite)
    else:
        sa.event.listen(engine, "connect", _set_postgresql_limits)
        sa.event.listen(engine, "begin", _begin_postgresql)


def _set_sqlite_pragmas(connection: Any, _record: object) -> None:
    for pragma in _SQLITE_PRAGMAS:
        connection.execute(f"PRAGMA {pragma}")


def fold_in_log() -> None:
    """Copies SQLite's log into its main file beside the writer. Otherwise some unlucky commit has to."""
    if db.engine.dialect.name == "sqlite":
        with closing(db.engine.raw_connection()) as connection:
            connection.cursor().execute("PRAGMA wal_checkpoint(PASSIVE)")


def _set_postgresql_limits(connection: Any, _record: object) -> None:
    """So that a server which vanishes while it is the writer holds up the others for seconds only."""
    connection.execute(
        f"SET lock_timeout = '{WRITER_WAIT_SECONDS}s'; SET synchronous_commit = on; SET tcp_user_timeout = 20000; "
        "SET tcp_keepalives_idle = 5; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3"
    )
    connection.commit()


def _begin_sqlite(connection: sa.Connection) -> None:
    connection.exec_driver_sql("BEGIN IMMEDIATE" if connection.get_execution_options().get("writing") else "BEGIN")


def _begin_postgresql(connection: sa.Connection) -> None:
    if connection.get_execution_options().get("writing"):
        # Unlike a lock on the chain's head row, this one also works while the chain is empty.
        connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({WRITER_LOCK})")
