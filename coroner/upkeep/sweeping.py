"""Removing what a crash or a refused save left on the disk: half-written files, and whole ones that no row names."""

import re
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import sqlalchemy as sa

from coroner.database import db
from coroner.installation import installation
from coroner.ledger.checkpoint import advance_checkpoint
from coroner.ledger.models import Entry
from coroner.ledger.transactions import transaction
from coroner.vault.models import StoredFile

_ABANDONED_AFTER_SECONDS = 3600


def sweep() -> None:
    folder = installation().folder
    # It raises if the database was put back to an earlier state. Files with no row are then evidence, and stay.
    advance_checkpoint()
    named = set(db.session.scalars(sa.select(StoredFile.id)))
    for path in folder.files.glob("??/*"):
        if path.name not in named and re.fullmatch(r"[0-9a-f]{32}|\..*\.partial", path.name):
            # Files are stored inside a write transaction, so while this one is open none is on its way to a row.
            with transaction():
                if not db.session.scalar(sa.select(Entry.seq).where(Entry.subject_id == path.name).limit(1)):
                    path.unlink(missing_ok=True)
    places = ("", "upkeep", "backups", "snapshots")
    _remove_abandoned(path for place in places for path in (folder.path / place).glob(".*.partial"))


def _remove_abandoned(partial_files: Iterable[Path]) -> None:
    for path in partial_files:
        with suppress(FileNotFoundError):
            if time.time() - path.stat().st_mtime > _ABANDONED_AFTER_SECONDS:
                path.unlink()
