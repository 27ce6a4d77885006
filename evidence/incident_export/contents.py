"""What an export may hold: what its maker could open one record at a time, less anything that grants access."""

from collections.abc import Callable, Iterator
from typing import TypeVar

from coroner.access.actor import Actor
from coroner.branch import Provider
from coroner.database import db
from coroner.intake.models import Import
from coroner.intake.service import importers_of
from coroner.ledger.queries import select_records
from coroner.ledger.records import WITH_UNSEEN, Record, Row
from coroner.planning.models import FiledDocument
from evidence.photos import service as photos
from evidence.photos.models import Attachment, PhotoExport

R = TypeVar("R", bound=Record)
BATCH = 500
_GRANTING_ACCESS = ("api_token", "portal_code")
# The ids of records that were lent for a time which has ended. An export gives their clear columns alone.
EXPIRED = Provider[Callable[[Actor], set[str]]]()


def readable_models(actor: Actor) -> dict[str, type[Record]]:
    return {
        table: model
        for table, model in sorted(Row.by_table.items())
        if issubclass(model, Record) and actor.can(model.readable_with) and table not in _GRANTING_ACCESS
    }


def withheld_tables(actor: Actor) -> list[str]:
    """Named whether or not they hold anything, since even that can be confidential."""
    everything = {table for table, model in Row.by_table.items() if issubclass(model, Record)}
    return sorted(everything - readable_models(actor).keys())


def in_batches(actor: Actor, model: type[R]) -> Iterator[list[R]]:
    after, records = 0, select_records(actor, model).limit(BATCH).execution_options(**WITH_UNSEEN)
    while batch := list(db.session.scalars(records.where(model.created_seq > after))):
        after = batch[-1].created_seq
        yield batch


def file_ids(actor: Actor, ground: PhotoExport | None) -> Iterator[str]:
    """A stored file does not say who may open it, so only those that a record here vouches for go out."""
    allowed = set(ground.attachment_ids if ground else ())
    importers = {one.key for one in importers_of(actor) if not one.source_permission}
    for attachments in in_batches(actor, Attachment):
        visible = [one for one in attachments if photos.may_view(actor, one) and not one.withdrawn_at]
        yield from (one.file_id for one in visible if one.id in allowed or photos.exportable([one]))
    for imports in in_batches(actor, Import):
        yield from (one.file_id for one in imports if one.importer in importers)
    if actor.can(FiledDocument.readable_with):
        yield from (one.file_id for batch in in_batches(actor, FiledDocument) for one in batch)
