"""The export's ZIP, format 1, made as it is sent so that none of it touches the disk. See docs/formats.md."""

import io
import mimetypes
import zipfile
from collections.abc import Iterable, Iterator
from typing import Any

import msgspec
import sqlalchemy as sa

from coroner import clock
from coroner.access import accounts
from coroner.access.actor import Actor
from coroner.access.models import Assignment
from coroner.api.shapes import type_of
from coroner.database import db
from coroner.errors import Damaged
from coroner.incidents.service import incident_of
from coroner.installation import installation
from coroner.intake.unseen import is_unseen
from coroner.ledger import chain
from coroner.ledger.models import Entry, PastRevision
from coroner.ledger.queries import fetch
from coroner.ledger.records import Record, Row, stored_form
from coroner.ledger.transactions import head
from coroner.vault.files import read_file
from coroner.vault.models import StoredFile
from evidence.incident_export import contents
from evidence.photos.models import PhotoExport

FORMAT = 1
Json = dict[str, Any]


class _Pipe(io.RawIOBase):
    """Holds what was written until it is taken."""

    def __init__(self) -> None:
        self.waiting: list[bytes] = []

    def write(self, content: Any) -> int:
        self.waiting.append(bytes(content))
        return len(content)

    def take(self) -> bytes:
        taken, self.waiting = b"".join(self.waiting), []
        return taken


def stream(actor: Actor, ground: PhotoExport | None = None) -> Iterator[bytes]:
    pipe = _Pipe()
    with zipfile.ZipFile(pipe, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, pieces in _members(actor, ground):
            with archive.open(name, "w", force_zip64=True) as member:
                for piece in pieces:
                    member.write(piece)
                    if ready := pipe.take():
                        yield ready
    yield pipe.take()


def _members(actor: Actor, ground: PhotoExport | None) -> Iterator[tuple[str, Iterable[bytes]]]:
    models, (seq, head_hash), began_at = contents.readable_models(actor), head(), clock.now()
    yield "schema.json", [_readable(_schema(models))]
    expired = {one for supplier in contents.EXPIRED.all() for one in supplier(actor)}
    for table, model in models.items():
        batches = (_records(model, batch, expired) for batch in contents.in_batches(actor, model))
        yield f"records/{table}.json", _array(batches)
    yield "ledger.json", _array(_entries(actor, list(models)))
    files, damaged = {}, []
    for file_id in dict.fromkeys(contents.file_ids(actor, ground)):
        stored = fetch(actor, StoredFile, file_id)
        try:
            content = read_file(stored)
        except Damaged:
            damaged.append(file_id)
            continue
        files[file_id] = f"files/{file_id}{mimetypes.guess_extension(stored.media_type) or ''}"
        yield files[file_id], [content]
    incident = incident_of(actor)
    staff = db.session.scalars(sa.select(Entry.actor_id).where(Entry.incident_id == incident.id).distinct()).all()
    assigned = {one.account_id for batch in contents.in_batches(actor, Assignment) for one in batch}
    manifest = {
        "format": FORMAT,
        "incident": _fields(type(incident), incident.id, incident.sealed),
        "exported_by": actor.account_id,
        "exported_at": began_at,
        "ledger_head": {"seq": seq, "hash": head_hash},
        "public_key": installation().keyring.signer.public_key.hex(),
        "staff": {key: name for key, name in accounts.names().items() if key in {*staff, *assigned}},
        "tables": {table: model.noun for table, model in models.items()},
        "withheld_tables": contents.withheld_tables(actor),
        "files": files,
        "damaged_files": damaged,
        "photo_export_id": ground and ground.id,
    }
    yield "manifest.json", [_readable(manifest)]


def _column_names(model: type[Row]) -> list[str]:
    return [column.name for column in model.__table__.columns if column.name != "sealed"]


def _fields(model: type[Row], row_id: str, blob: bytes) -> Json:
    revision = model.open_blob(row_id, blob).revision
    assert revision is not None
    clear = {
        column.name: revision.clear.get(column.name, stored_form(getattr(column.default, "arg", None)))
        for column in model.__table__.columns
        if column.name != "sealed"
    }
    sealed = {name: field.read(revision) for name, field in model.sealed_fields.items()}
    return clear | sealed | {"_reason": revision.reason}


def _records(model: type[Record], batch: list[Record], expired: set[str]) -> list[Json]:
    records: dict[str, Json] = {row.id: _fields(model, row.id, row.sealed) | {"_earlier": []} for row in batch}
    for row in filter(is_unseen, batch):
        records[row.id]["_void"] = True
    changed = PastRevision.subject_id.in_([row.id for row in batch if row.version > 1])
    for past in db.session.scalars(sa.select(PastRevision).where(changed).order_by(PastRevision.version)):
        records[past.subject_id]["_earlier"].append(_fields(model, past.subject_id, past.sealed))
    blank = {name: field.read(None) for name, field in model.sealed_fields.items()} | {"_earlier": [], "_expired": True}
    return [record | blank if record_id in expired else record for record_id, record in records.items()]


def _entries(actor: Actor, tables: list[str]) -> Iterator[list[Json]]:
    shown = (Entry.incident_id == actor.incident.id, Entry.subject_table.in_([*tables, "incident"]))
    query, after = sa.select(Entry).where(*shown).order_by(Entry.seq).limit(contents.BATCH), 0
    while batch := list(db.session.scalars(query.where(Entry.seq > after))):
        after = batch[-1].seq
        yield [
            {name: stored_form(getattr(entry, name)) for name in (*chain.HASHED_COLUMNS, "hash")}
            | {"signature": entry.signature.hex()}
            for entry in batch
        ]


def _schema(models: dict[str, type[Record]]) -> Json:
    structs = [
        msgspec.defstruct(
            table, [(name, type_of(model, name)) for name in (*_column_names(model), *model.sealed_fields)]
        )
        for table, model in models.items()
    ]
    _, definitions = msgspec.json.schema_components(structs)
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", "$defs": definitions}


def _array(batches: Iterable[list[Json]]) -> Iterator[bytes]:
    """One JSON array, with a record to a line."""
    between = b"\n"
    yield b"["
    for batch in batches:
        yield between + b",\n".join(map(msgspec.json.encode, batch))
        between = b",\n"
    yield b"\n]\n"


def _readable(value: Json) -> bytes:
    return msgspec.json.format(msgspec.json.encode(value))
