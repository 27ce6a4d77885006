"""Taking, handing over, storing and packing. Every move takes the keyword arguments of `moves.Details`."""

from collections import Counter
from collections.abc import Sequence
from typing import Unpack

import sqlalchemy as sa

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.models import Assignment
from coroner.access.permissions import Permission
from coroner.database import db
from coroner.errors import Refused
from coroner.incidents.models import Place
from coroner.ledger.queries import fetch, find_all, select_records
from coroner.ledger.transactions import command
from evidence.custody import discrepancies
from evidence.custody.holds import refuse_if_held
from evidence.custody.models import CustodyEvent, Move, Trouble
from evidence.custody.moves import Details, Holder, begin_chain, contents_of, record_move
from evidence.items.models import IN_CARE, Item, ItemKind, ItemState, Outsider
from evidence.items.service import HANDLERS, find_item, holder_words, link_effects, new_item, require_handling

_NEEDS_TO_LEAVE = {
    ItemKind.REMAINS: "Remains leave the coroner's care only through Release, or on loan to a laboratory.",
    ItemKind.SPECIMEN: "A specimen leaves only on loan to a laboratory.",
    ItemKind.REFERENCE_SAMPLE: "A reference sample leaves only on loan to a laboratory.",
    ItemKind.EFFECT: "A personal effect leaves only against a receipt, from its own page.",
}


def history_of(actor: Actor, item: Item) -> list[CustodyEvent]:
    """In the order things happened, which is not always the order they were entered."""
    events = select_records(actor, CustodyEvent, CustodyEvent.item_id == item.id).order_by(None)
    return list(db.session.scalars(events.order_by(CustodyEvent.happened_at, CustodyEvent.created_seq)))


def remains_at_places(actor: Actor) -> dict[str, int]:
    here = (Item.incident_id == actor.incident.id, Item.kind == ItemKind.REMAINS, Item.state.in_(IN_CARE))
    counted, found = sa.select(Item.place_id, sa.func.count()).where(*here), Counter[str]()
    for place_id, number in db.session.execute(counted.group_by(Item.state, Item.place_id)):  # in the index's order
        if place_id:
            found[place_id] += number
    return dict(found)


@command(*HANDLERS)
def take(actor: Actor, /, item: Item, *, giver_id: str | None = None, **details: Unpack[Details]) -> CustodyEvent:
    """Take it from storage, or from the person `giver_id`.

    The taker says whom they expect to take it from, so of two who reach for one item only the first gets it.
    """
    require_handling(actor, item)
    refuse_if_gone(actor, item)
    if item.holder_id == actor.id:
        raise Refused(f"You already hold {item.number}.")
    if item.holder_id and item.holder_id != giver_id:
        raise Refused(f"{holder_words(actor, item)} holds {item.number} now. Get it from them, then scan it again.")
    if giver_id and not item.holder_id:
        raise Refused(f"{item.number} has just been put in {holder_words(actor, item)}. Scan it again to take it.")
    return record_move(actor, item, Move.TAKEN, Holder.person(actor.id), **details)


@command(Permission.CUSTODY_HANDLE)
def receive(actor: Actor, /, number: str, *, kind: ItemKind = ItemKind.REMAINS, **details: Unpack[Details]) -> Item:
    """The tag is in front of the actor: they take the item from whoever the record says has it.

    A tag that no item has yet is accepted as an item of that `kind`, with `awaits_sync` set and a gap in custody that
    the scene's sync closes. An item they already hold is only moved, if a new place is given.
    """
    item = find_item(actor, number)
    if item is None:
        found_at = details.get("happened_at") or clock.now()
        item = new_item(actor, kind, number, found_at=found_at, awaits_sync=True)
        begin_chain(actor, item, Move.ARRIVED_UNSYNCED, **details)
        link_effects(actor, item)
        detail = f"{actor.name} received it before the scene's record of it arrived. Sync the recovery team's device."
        discrepancies.raise_discrepancy(actor, Trouble.GAP, item, detail)
        return item
    refuse_if_gone(actor, item)
    if item.holder_id != actor.id:
        record_move(actor, item, Move.TAKEN, Holder.person(actor.id), giver_is_assumed=True, **details)
    elif details.get("place_id") not in (None, item.place_id) or details.get("seal_state") or item.is_missing:
        record_move(actor, item, Move.MOVED, Holder.person(actor.id), **details)
    return item


@command(*HANDLERS)
def hand_over(actor: Actor, /, item: Item, *, receiver_id: str, **details: Unpack[Details]) -> CustodyEvent:
    """From the actor, who must hold it, to another member of staff."""
    refuse_unless_holding(actor, item)
    if receiver_id == actor.id:
        raise Refused("You hold it already. Choose who receives it.", field="receiver_id")
    check_receiver(actor, item, receiver_id)
    return record_move(actor, item, Move.HANDED_OVER, Holder.person(receiver_id), **details)


@command(*HANDLERS)
def hand_to_outsider(actor: Actor, /, item: Item, *, outsider: Outsider, **details: Unpack[Details]) -> CustodyEvent:
    """Evidence only, against a signature. Anything else needs a clearance: see `evidence.custody.clearance`."""
    refuse_unless_holding(actor, item)
    everything = [item, *contents_of(actor, item)]
    for one in everything:
        if one.kind in _NEEDS_TO_LEAVE:
            inside = "" if one is item else f"{item.number} holds {one.number}. "
            raise Refused(f"{inside}{_NEEDS_TO_LEAVE[one.kind]} A plain handover to an outsider is not enough.")
    refuse_if_held(actor, everything)
    refuse_unsigned(outsider, details)
    return record_move(actor, item, Move.PASSED_OUT, Holder(ItemState.OUT, outsider=outsider), **details)


@command(*HANDLERS)
def move(actor: Actor, /, item: Item, **details: Unpack[Details]) -> CustodyEvent:
    """Carry it to `place_id`, or record its seal, and keep hold of it."""
    refuse_unless_holding(actor, item)
    if details.get("place_id") not in (None, item.place_id):
        return record_move(actor, item, Move.MOVED, Holder.of(item), **details)
    container = fetch(actor, Item, item.container_id) if item.container_id else None
    kind = Move.SEAL_CHECKED if details.get("seal_state") else Move.MOVED
    return record_move(actor, item, kind, Holder.of(item), into=container, **details)


@command(*HANDLERS)
def store(actor: Actor, /, item: Item, **details: Unpack[Details]) -> CustodyEvent:
    """Leave it at `place_id`, in `spot`. The place then holds it, and any handler may take it."""
    if item.state is ItemState.STORED:
        require_handling(actor, item)
    else:
        refuse_unless_holding(actor, item)
    if not (place_id := details.get("place_id")) or not fetch(actor, Place, place_id).in_use:
        raise Refused("Choose a place that is in use to leave it in.", field="place_id")
    return record_move(actor, item, Move.STORED, Holder.storage(place_id), **details)


@command(Permission.CUSTODY_HANDLE)
def pack(actor: Actor, /, container: Item, items: Sequence[Item], **details: Unpack[Details]) -> None:
    """The actor must hold the container and each item. From then on they move with it."""
    if container.kind is not ItemKind.CONTAINER:
        raise Refused(f"{container.number} is not a container. Tag the box or tote as one first.")
    refuse_unless_holding(actor, container)
    for item in items:
        refuse_unless_holding(actor, item)
        if item is container or container in contents_of(actor, item):
            raise Refused(f"{container.number} cannot go inside itself.")
        if item.container_id == container.id:
            raise Refused(f"{item.number} is already in {container.number}.")
    samples = {one.kind is ItemKind.REFERENCE_SAMPLE for one in _loose(actor, [_outermost(actor, container), *items])}
    if len(samples) > 1:
        raise Refused("Families' reference samples are never packed with anything from the dead. Use another box.")
    details["place_id"] = container.place_id
    for item in items:
        record_move(actor, item, Move.PACKED, Holder.of(container), into=container, **details)


@command(Permission.CUSTODY_HANDLE)
def unpack(actor: Actor, /, item: Item, **details: Unpack[Details]) -> CustodyEvent:
    if item.container_id is None:
        raise Refused(f"{item.number} is not in a container.")
    refuse_unless_holding(actor, item)
    return record_move(actor, item, Move.UNPACKED, Holder.of(item), **details)


def refuse_if_gone(actor: Actor, item: Item) -> None:
    if not item.in_care:
        raise Refused(
            f"{item.number} is recorded as being with {holder_words(actor, item)}. "
            "If it has come back, open its page and choose “Take back”."
        )


def refuse_unless_holding(actor: Actor, item: Item) -> None:
    require_handling(actor, item)
    refuse_if_gone(actor, item)
    if item.state is ItemState.STORED:
        raise Refused(f"{item.number} is stored in {holder_words(actor, item)}. Take it first.")
    if item.holder_id != actor.id:
        raise Refused(f"{holder_words(actor, item)} holds {item.number}, not you. Take it from them first.")


def refuse_unsigned(outsider: Outsider, details: Details) -> None:
    if not outsider.name.strip():
        raise Refused("Give the name of the person who receives it.", field="name")
    if not details.get("signature"):
        raise Refused(f"{outsider.name} has no account, so they must sign for it.", field="signature")


def check_receiver(actor: Actor, item: Item, receiver_id: str, *, past: bool = False) -> None:
    """For a `past` handover, a position that has ended since will do."""
    held = find_all(actor, Assignment, Assignment.account_id == receiver_id)
    positions = tuple(one.position for one in held if past or (one.ended_at is None and one.account.is_active))
    needs = HANDLERS if item.kind is ItemKind.REFERENCE_SAMPLE else (Permission.CUSTODY_HANDLE,)
    if not Actor(receiver_id, "", positions=positions).can(*needs):
        raise Refused(
            "That person holds no position here that handles such items. Choose someone who does.", field="receiver_id"
        )


def _outermost(actor: Actor, item: Item) -> Item:
    return _outermost(actor, fetch(actor, Item, item.container_id)) if item.container_id else item


def _loose(actor: Actor, items: Sequence[Item]) -> list[Item]:
    everything = (one for item in items for one in (item, *contents_of(actor, item)))
    return [one for one in everything if one.kind is not ItemKind.CONTAINER]
