"""Checking what is there against what should be: a vehicle's load on arrival, and a shelf."""

from collections.abc import Sequence
from datetime import datetime

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.incidents.models import Place
from coroner.ledger.actions import Action
from coroner.ledger.queries import fetch, find_all, next_serial
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from coroner.logistics.ground.service import usable_vehicle
from evidence.custody.discrepancies import raise_discrepancy
from evidence.custody.models import Manifest, Move, ShelfAudit, Trouble
from evidence.custody.moves import Details, Holder, contents_of, outermost_of, raise_missing, record_move, same_code
from evidence.custody.service import check_receiver, receive, refuse_unless_holding
from evidence.items.models import Item, ItemState
from evidence.items.service import find_item, holder_words

LOADED = Action("manifest.made", "Made a transport manifest")
CHECKED_OFF = Action("manifest.checked", "Checked off a transport manifest")
AUDITED = Action("audit.made", "Audited a shelf")
_UNKNOWN = "No item has that tag yet: sync the team's device, or if it is remains, take it to Receiving."


@command(Permission.CUSTODY_HANDLE)
def load_vehicle(
    actor: Actor,
    /,
    items: Sequence[Item],
    *,
    driver_id: str,
    destination_id: str,
    vehicle_id: str | None = None,
    vehicle: str = "",
    seal_number: str = "",
    happened_at: datetime | None = None,
) -> Manifest:
    """Hand what the actor holds to the driver, who may be the actor, as one load.

    The vehicle is one of Ground Support's, which is then the items' place, or is named in words.
    """
    listed = usable_vehicle(actor, vehicle_id) if vehicle_id else None
    if not (vehicle := listed.name if listed else vehicle):
        raise Refused("Choose the vehicle, or give its name or plate.", field="vehicle")
    items = outermost_of(actor, items)
    if not items:
        raise Refused("Scan at least one tag.", field="numbers")
    for item in items:
        refuse_unless_holding(actor, item)
        check_receiver(actor, item, driver_id)
        if item.manifest_id:
            raise Refused(f"{item.number} is already on {fetch(actor, Manifest, item.manifest_id).name}.")
    manifest = Manifest(
        serial=next_serial(actor, Manifest, Manifest.serial),
        driver_id=driver_id,
        destination_id=destination_id,
        left_at=happened_at or clock.now(),
        vehicle=vehicle,
        seal_number=seal_number,
        item_ids=tuple(item.id for item in items),
    )
    save(actor, manifest, LOADED, happened_at=happened_at)
    purpose = f"{manifest.name}, in {vehicle}, to {fetch(actor, Place, destination_id).name}"
    details = Details(purpose=purpose, happened_at=happened_at, place_id=listed.place_id if listed else None)
    for item in items:
        record_move(actor, item, Move.LOADED, Holder.person(driver_id), manifest=manifest, **details)
    return manifest


def still_aboard(actor: Actor, manifest: Manifest) -> list[Item]:
    return find_all(actor, Item, Item.manifest_id == manifest.id, Item.container_id.is_(None))


@command(Permission.CUSTODY_HANDLE)
def check_off(actor: Actor, /, manifest: Manifest, numbers: Sequence[str], *, seal_number: str = "") -> None:
    """Take everything scanned off the vehicle. What was not scanned is raised as missing, and what was not listed as
    extra. An item that someone has received meanwhile is left with them."""
    if manifest.arrived_at:
        raise Refused(f"{manifest.name} has already been checked off.")
    if actor.id == manifest.driver_id:
        raise Refused("The person who receives a load checks it off, not its driver.")
    if manifest.seal_number and not same_code(seal_number, manifest.seal_number):
        detail = f"The vehicle left under seal {manifest.seal_number}, and arrived under {seal_number or 'none'}."
        raise_discrepancy(actor, Trouble.SEAL, None, detail, number=manifest.name)
    listed = [fetch(actor, Item, item_id) for item_id in manifest.item_ids]
    expected = {one.number for item in listed for one in (item, *contents_of(actor, item))}
    for item in still_aboard(actor, manifest):
        if item.number in numbers:
            receive(actor, item.number, place_id=manifest.destination_id, purpose=f"Arrived on {manifest.name}")
    extra = tuple(number for number in numbers if number not in expected)
    for number in extra:
        _take_extra(actor, manifest, number)
    for item in (missing := still_aboard(actor, manifest)):
        raise_missing(actor, item, f"It was on {manifest.name}, and {actor.name} did not find it on arrival.")
    manifest.update(missing_ids=tuple(item.id for item in missing), extra_numbers=extra)
    manifest.arrived_at = clock.now()
    save(actor, manifest, CHECKED_OFF)


def _take_extra(actor: Actor, manifest: Manifest, number: str) -> None:
    item = find_item(actor, number)
    record = f"The record had it with {holder_words(actor, item)}." if item else _UNKNOWN
    if item and item.in_care:
        receive(actor, number, place_id=manifest.destination_id, purpose=f"Came unlisted on {manifest.name}")
    detail = f"It came on {manifest.name}, which did not list it, and {actor.name} has it. {record}"
    raise_discrepancy(actor, Trouble.EXTRA, item, detail, number=number)


def stored_at(actor: Actor, place: Place) -> list[Item]:
    """What an audit must find. A container stands for what is in it."""
    return find_all(actor, Item, Item.place_id == place.id, Item.state == ItemState.STORED, Item.container_id.is_(None))


@command(Permission.CUSTODY_HANDLE)
def audit_place(actor: Actor, /, place: Place, numbers: Sequence[str]) -> ShelfAudit:
    """`numbers` are all the tags seen there. An audit moves nothing: it raises what does not fit."""
    expected, scanned = stored_at(actor, place), set(numbers)
    accounted = {one.number for item in expected for one in (item, *contents_of(actor, item))}
    for item in expected:
        if item.number not in scanned:
            raise_missing(actor, item, f"It should be in {place.name}, and {actor.name}'s audit did not find it.")
        elif item.is_missing:
            record_move(actor, item, Move.STORED, Holder.of(item), note="Found by an audit.")
    extra = tuple(number for number in numbers if number not in accounted)
    for number in extra:
        stray = find_item(actor, number)
        record = f"The record has it with {holder_words(actor, stray)}." if stray else _UNKNOWN
        raise_discrepancy(actor, Trouble.EXTRA, stray, f"An audit found it in {place.name}. {record}", number=number)
    audit = ShelfAudit(place_id=place.id, auditor_id=actor.id, extra=extra)
    audit.found = tuple(item.number for item in expected if item.number in scanned)
    audit.missing = tuple(item.number for item in expected if item.number not in scanned)
    return save(actor, audit, AUDITED)
