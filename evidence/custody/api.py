from collections.abc import Callable
from datetime import datetime
from typing import Any

import msgspec
import sqlalchemy as sa

from coroner.access.permissions import Permission
from coroner.api.calls import Call
from coroner.api.operations import Api
from coroner.api.shapes import Shape
from coroner.errors import Refused
from coroner.forms.common import ReasonSchema
from coroner.forms.schema import FormSchema
from coroner.ledger.queries import fetch, select_records
from coroner.ledger.reads import log_read
from evidence.custody import discrepancies, holds, report, schemas, service
from evidence.custody.models import Discrepancy, Hold, Move
from evidence.items.api import ITEM
from evidence.items.models import Item
from evidence.items.service import HANDLERS, VIEWERS, visible_item

api = Api("custody", "Items and custody")
HOLD = Shape(Hold, "subject_id kind reason asked_by placed_by_id lifted_at lifted_by_id lifted_because")
DISCREPANCY = Shape(Discrepancy, "item_id number trouble detail settled_at settled_by_id")


class CustodyLink(msgspec.Struct):
    move: Move
    happened_at: datetime
    giver: str
    receiver: str
    place: str
    remarks: list[str]
    breaks_chain: bool


class Chain(msgspec.Struct):
    number: str
    links: list[CustodyLink]


def _for_one_item(schema: type[FormSchema]) -> Any:
    """The page takes a list of tags. Here the address names the item."""
    return FormSchema.from_dict({name: field for name, field in schema._declared_fields.items() if name != "numbers"})


def _move(call: Call, item_id: str, move: Callable[..., object]) -> Item:
    return call.change(move, visible_item(call.actor, item_id), **call.read())


@api.get("/items/<item_id>/custody", *VIEWERS)
def read_custody(call: Call, item_id: str) -> Chain:
    """An item's chain of custody, in the order things happened"""
    item = visible_item(call.actor, item_id)
    log_read(call.actor, item)
    links = [
        CustodyLink(event.move, event.happened_at, one.giver, one.receiver, event.place, one.remarks, one.breaks_chain)
        for one in report.chain_of(call.actor, item)
        for event in [one.event]
    ]
    return Chain(item.number, links)


@api.post("/items/<item_id>/hand-over", *HANDLERS, body=_for_one_item(schemas.HandoverSchema), gives=ITEM)
def hand_over(call: Call, item_id: str) -> Item:
    """Hand an item that the caller holds to another member of staff"""
    return _move(call, item_id, service.hand_over)


@api.post("/items/<item_id>/take", *HANDLERS, body=_for_one_item(schemas.TakeSchema), gives=ITEM)
def take(call: Call, item_id: str) -> Item:
    """Take an item from storage, or from its holder"""
    return _move(call, item_id, service.take)


@api.post("/items/<item_id>/store", *HANDLERS, body=_for_one_item(schemas.StoreSchema), gives=ITEM)
def store(call: Call, item_id: str) -> Item:
    """Leave an item at a place, which then holds it"""
    return _move(call, item_id, service.store)


@api.listing("/items/<item_id>/holds", Permission.ITEMS_VIEW, gives=HOLD)
def list_holds(call: Call, item_id: str) -> sa.Select[Hold]:
    """The holds on an item, lifted ones too"""
    return select_records(call.actor, Hold, Hold.subject_id == visible_item(call.actor, item_id).id)


@api.post("/items/<item_id>/holds", Permission.HOLDS_PLACE, body=schemas.HoldSchema, gives=HOLD)
def place_hold(call: Call, item_id: str) -> Hold:
    """Stop an item from leaving the coroner's care"""
    return call.create(holds.place_hold, visible_item(call.actor, item_id).id, **call.read())


@api.post("/holds/<hold_id>/lift", Permission.HOLDS_PLACE, Permission.HOLDS_LIFT, body=ReasonSchema, gives=HOLD)
def lift_hold(call: Call, hold_id: str) -> Hold:
    """Lift a hold on an item

    Only the person who placed it, or a branch OIC, may.
    """
    hold = fetch(call.actor, Hold, hold_id)
    visible_item(call.actor, hold.subject_id)  # one on a person ends with its dispute
    return call.change(holds.lift_hold, hold, **call.read())


@api.listing("/discrepancies", Permission.CUSTODY_SUPERVISE, gives=DISCREPANCY)
def list_discrepancies(call: Call) -> sa.Select[Discrepancy]:
    """Every custody discrepancy. One that is not settled stops its item's release."""
    return select_records(call.actor, Discrepancy)


@api.post(
    "/discrepancies/<discrepancy_id>/settle", Permission.CUSTODY_SUPERVISE, body=schemas.SettleSchema, gives=DISCREPANCY
)
def settle_discrepancy(call: Call, discrepancy_id: str) -> Discrepancy:
    """Say what was found out about a discrepancy"""
    discrepancy = fetch(call.actor, Discrepancy, discrepancy_id)
    if discrepancy.entry_id:
        raise Refused("A scene entry is kept for this one. Settle it on its page, under Discrepancies.")
    return call.change(discrepancies.settle, discrepancy, **call.read())
