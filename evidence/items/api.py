import sqlalchemy as sa

from coroner.access.permissions import Permission
from coroner.api.calls import Call
from coroner.api.operations import Api
from coroner.api.shapes import Shape
from coroner.ledger.queries import select_records
from evidence.items import schemas, service
from evidence.items.models import Item, ItemKind

api = Api("items", "Items and custody")
ITEM = Shape(
    Item,
    "number kind description aliases parent_id near_id nearness found found_at hazards contamination "
    "state holder_id place_id spot container_id seal_number is_missing awaits_sync moved_at",
)


@api.listing("/items", *service.VIEWERS, gives=ITEM)
def list_items(call: Call) -> sa.Select[Item]:
    """Everything with a tag

    Those who work with families get reference samples only.
    """
    only = [] if call.actor.can(Permission.ITEMS_VIEW) else [Item.kind == ItemKind.REFERENCE_SAMPLE]
    return select_records(call.actor, Item, *only)


@api.get("/items/<item_id>", *service.VIEWERS, gives=ITEM)
def read_item(call: Call, item_id: str) -> Item:
    """One item"""
    return service.visible_item(call.actor, item_id)


@api.get("/tags/<number>", *service.VIEWERS, gives=ITEM)
def find_item(call: Call, number: str) -> Item:
    """The item that bears a tag"""
    return service.visible_item(call.actor, service.item_by_number(call.actor, number).id)


@api.post("/items/<item_id>/decontamination", Permission.CUSTODY_HANDLE, body=schemas.DecontaminationSchema, gives=ITEM)
def record_decontamination(call: Call, item_id: str) -> Item:
    """Record that an item was decontaminated, without which it cannot be released"""
    return call.change(service.record_decontamination, service.visible_item(call.actor, item_id), **call.read())
