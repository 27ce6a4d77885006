"""Sealed copies of large mirrors on disk, so that a server which starts need not open every row again.

They are a cache, and no stored format: one that another version wrote, or that does not fit the ledger, is passed over.
"""

import dataclasses
import hashlib
import importlib
import io
import pickle
import shutil
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from enum import Enum
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any

import msgspec
import sqlalchemy as sa

from coroner.branch import PACKAGES
from coroner.database import db
from coroner.disk import write_durably
from coroner.errors import Damaged
from coroner.fairness import give_way, giving_way
from coroner.installation import installation
from coroner.ledger.models import Entry
from coroner.ledger.transactions import head

_ROWS_IN_A_PART = 1000
_PLAIN = {"datetime": {"date", "datetime", "time", "timedelta", "timezone"}, "decimal": {"Decimal"}}


class _Snapshot(msgspec.Struct):
    seq: int
    head: tuple[int, str]
    """Binds it to one history, so that it is not believed after the database has been put back."""
    parts: list[bytes]


def write_snapshot(name: str, incident_id: str, seq: int, values: Mapping[str, Any]) -> None:
    parts, rows = [], iter(values.items())
    while some := dict(islice(rows, _ROWS_IN_A_PART)):
        _Writer(part := io.BytesIO(), protocol=5).dump(some)
        parts.append(part.getvalue())
    content, key = (
        msgspec.msgpack.encode(_Snapshot(seq, head(), parts)),
        installation().keyring.sealing_key(incident_id),
    )
    with suppress(OSError):  # a full disk costs the next start some time, and nothing now
        write_durably(_path(name, incident_id), key.seal(content, _place(name, incident_id)))


def read_snapshot(name: str, incident_id: str) -> tuple[int, dict[str, Any]] | None:
    """The sequence number that it had caught up to, and its values."""
    try:
        content = installation().keyring.open(_path(name, incident_id).read_bytes(), _place(name, incident_id))
        found = msgspec.msgpack.decode(content, type=_Snapshot)
        if db.session.scalar(sa.select(Entry.hash).where(Entry.seq == found.head[0])) != found.head[1]:
            return None
        parts = (_Reader(io.BytesIO(part)).load() for part in giving_way(found.parts, after=1))
        return found.seq, {row_id: value for part in parts for row_id, value in part.items()}
    except (OSError, Damaged, pickle.UnpicklingError):
        return None


def delete_snapshots() -> None:
    shutil.rmtree(installation().folder.snapshots, ignore_errors=True)


def _path(name: str, incident_id: str) -> Path:
    return installation().folder.snapshots / hashlib.sha256(f"{incident_id}/{name}".encode()).hexdigest()[:32]


def _place(name: str, incident_id: str) -> str:
    return f"snapshot/{incident_id}/{name}/{_program()}"


@cache
def _program() -> str:
    """Any change to the code may change what a mirror makes of a row."""
    digest = hashlib.sha256(sys.version.encode())
    for path in _source_files():
        digest.update(path.read_bytes())
    return digest.hexdigest()


def _source_files() -> Iterator[Path]:
    for package in PACKAGES:
        yield from sorted(Path(importlib.import_module(package).__path__[0]).rglob("*.py"))


class _Writer(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        """Through its constructor, a frozen dataclass loads several times faster than by pickle's own way."""
        give_way()
        if isinstance(value, Enum):  # Python 3.11.2 would fetch it with getattr, which the reader refuses
            return type(value), (value.value,)
        if (names := _arguments_of(value.__class__)) is None:
            return NotImplemented
        return type(value), tuple([getattr(value, name) for name in names])


@cache
def _arguments_of(kind: type) -> tuple[str, ...] | None:
    if not dataclasses.is_dataclass(kind) or any(one.kw_only or not one.init for one in dataclasses.fields(kind)):
        return None
    return tuple(one.name for one in dataclasses.fields(kind))


class _Reader(pickle.Unpickler):
    """The seal already says who wrote it. Even so it can make plain values only, and call nothing else."""

    def find_class(self, module: str, name: str) -> Callable[..., Any]:
        found = getattr(sys.modules.get(module), name, None)
        if isinstance(found, type):
            is_value = dataclasses.is_dataclass(found) or issubclass(found, Enum | tuple)
            if name in _PLAIN.get(module, ()) or (is_value and module.partition(".")[0] in PACKAGES):
                return found
        raise pickle.UnpicklingError(f"{module}.{name} is not a plain value")
