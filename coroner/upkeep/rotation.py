"""A new master key and new sealing keys, in steps that each leave an installation that opens.

The signing and indexing keys stay, wrapped anew: exports name the first, and blind indexes are part of signed rows.
"""

from collections.abc import Callable
from pathlib import Path

import sqlalchemy as sa

from coroner.access.actor import console
from coroner.database import Base, db
from coroner.disk import write_durably
from coroner.installation import installation, key_file_path, named_key_file
from coroner.ledger.records import Row
from coroner.ledger.snapshots import delete_snapshots
from coroner.ledger.transactions import transaction
from coroner.vault.files import path_of
from coroner.vault.keyfile import KeyFile
from coroner.vault.keyring import Keyring, Purpose
from coroner.vault.models import DataKey
from coroner.vault.sealing import SealingKey, key_id_of
from coroner.vault.service import make_key

_BATCH = 1000


def begin_rotation(new_master: SealingKey, key_file: KeyFile) -> None:
    """From here on the old key opens the new one, until `finish_rotation` has let go of the old."""
    named = named_key_file()
    key_file.write(_beside(named, new_master.id) if named else key_file_path(new_master.id))
    installation().folder.mark(installation().keyring.master, successor=new_master)
    installation().keyring.successor = new_master


def finish_rotation(progress: Callable[[str], None] = lambda _: None) -> None:
    keyring = installation().keyring
    old, new = keyring.master, keyring.successor
    assert new is not None
    with transaction():
        if any(key_id_of(blob) == old.id for blob in db.session.scalars(sa.select(DataKey.sealed))):
            for incident_id in set(db.session.scalars(sa.select(DataKey.incident_id))):
                make_key(console(), Purpose.SEALING, incident_id)
            table = Base.metadata.tables["data_key"]
            for row_id, blob in db.session.execute(sa.select(table.c.id, table.c.sealed)).all():
                sealed = new.seal(keyring.open(blob, f"data_key/{row_id}"), f"data_key/{row_id}")
                db.session.execute(table.update().where(table.c.id == row_id).values(sealed=sealed))
    newest = {key.id: keyring.sealing_key(key.incident_id) for key in db.session.scalars(sa.select(DataKey))}
    for name in [*(name for name in Row.by_table if name != "data_key"), "past_revision"]:
        _reseal_rows(Base.metadata.tables[name], newest)
    progress("Every record is under its new key")
    _reseal_files(newest)
    delete_snapshots()
    _drop_old_pages()
    installation().folder.mark(new)
    installation().keyring = Keyring(new)
    if named := named_key_file():
        if named.exists():  # earlier backups, and perhaps other installations, still need the old key
            write_durably(_beside(named, old.id), named.read_bytes())
        _beside(named, new.id).replace(named)


def _reseal_rows(table: sa.Table, newest: dict[str, SealingKey]) -> None:
    keys, keyring = list(table.primary_key), installation().keyring
    by_key = table.update().where(*(column == sa.bindparam(f"_{column.name}") for column in keys))
    batch = table.select().order_by(*keys).limit(_BATCH)
    rows = db.session.execute(batch).mappings().all()
    while rows:
        changes = []
        for row in rows:
            place = f"{row['subject_table']}/{row['subject_id']}" if len(keys) > 1 else f"{table.name}/{row['id']}"
            key = newest[key_id_of(row["sealed"])]
            if key.id != key_id_of(row["sealed"]):
                sealed = key.seal(keyring.open(row["sealed"], place), place)
                changes.append({"sealed": sealed} | {f"_{column.name}": row[column.name] for column in keys})
        if changes:
            with transaction():
                db.session.connection().execute(by_key, changes)
        after = sa.tuple_(*keys) > sa.tuple_(*(rows[-1][column.name] for column in keys))
        rows = db.session.execute(batch.where(after)).mappings().all()


def _reseal_files(newest: dict[str, SealingKey]) -> None:
    for file_id in db.session.scalars(sa.text("SELECT id FROM stored_file")).all():
        blob, place = path_of(file_id).read_bytes(), f"file/{file_id}"
        if (key := newest[key_id_of(blob)]).id != key_id_of(blob):
            write_durably(path_of(file_id), key.seal(installation().keyring.open(blob, place), place))


def _drop_old_pages() -> None:
    """SQLite's free pages would go on holding blobs under the old keys."""
    db.session.rollback()
    if db.engine.dialect.name == "sqlite":
        connection = db.engine.raw_connection()
        for statement in ("VACUUM", "PRAGMA wal_checkpoint(TRUNCATE)"):
            connection.cursor().execute(statement)
        connection.close()


def _beside(named: Path, key_id: str) -> Path:
    return named.with_name(f"{named.name}.{key_id}")
