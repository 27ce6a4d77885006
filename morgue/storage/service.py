"""Cold storage units and their slots."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.database import db
from coroner.errors import Refused
from coroner.incidents.models import Place, PlaceKind
from coroner.incidents.places import new_place
from coroner.ledger.actions import Action
from coroner.ledger.indexes import Grouped
from coroner.ledger.queries import fetch, find_all, find_newest
from coroner.ledger.transactions import command
from coroner.ledger.writing import expect_version, save
from evidence.custody import service as custody
from evidence.items.models import Item, ItemState
from evidence.items.service import items_by_id
from morgue.stations.lists import (
    BAGS,
)
from morgue.stations.models import Case
from morgue.stations.service import refuse_unless_here
from morgue.storage.models import RACK_LETTERS, Slot, StorageUnit, slot_name

UNIT_ADDED = Action("storage_unit.added", "Set up a cold storage unit")
UNIT_CHANGED = Action("storage_unit.changed", "Changed a cold storage unit")
SLOT_FILLED = Action("storage_slot.filled", "Put remains in a slot")

_STORED_AT = Grouped(BAGS, lambda bag: bag.place_id if bag.state is ItemState.STORED else None)
_LOOSE_NAMED = 12


@dataclass(frozen=True)
class Occupancy:
    unit: StorageUnit
    by_slot: dict[str, Case]
    without_slot: list[Item]
    """The first few of the remains that custody puts in this unit, and that nobody gave a slot."""
    without_slot_total: int = 0

    def slots(self) -> Iterator[tuple[int, int]]:
        """Every rack and position, in order."""
        for rack in range(1, self.unit.racks + 1):
            yield from ((rack, position) for position in range(1, self.unit.slots_per_rack + 1))

    @property
    def racks(self) -> list[list[str]]:
        names, size = [slot_name(*slot) for slot in self.slots()], self.unit.slots_per_rack
        return [names[start : start + size] for start in range(0, len(names), size)]

    @property
    def first_free(self) -> str | None:
        return next((name for slot in self.slots() if (name := slot_name(*slot)) not in self.by_slot), None)


def units(actor: Actor) -> list[StorageUnit]:
    """Those in use, oldest first."""
    return find_all(actor, StorageUnit, StorageUnit.place.has(Place.in_use.is_(True)))


def stored_counts(actor: Actor) -> dict[str, int]:
    """How many remains are stored at each place, by its id."""
    return {place_id: len(bags) for place_id, bags in _STORED_AT.of(actor).items()}


def occupancy_of(actor: Actor, unit: StorageUnit) -> Occupancy:
    stored = (Item.place_id == unit.place_id, Item.state == ItemState.STORED)
    filled = sa.select(Slot.rack, Slot.position, Case).join(Case, Slot.case_id == Case.id)
    by_slot = {
        slot_name(rack, position): case
        for rack, position, case in db.session.execute(
            filled.where(Slot.unit_id == unit.id, Case.item.has(sa.and_(*stored)))
        )
        if case.item.spot == _spot(slot_name(rack, position))
    }
    slotted = {case.item_id for case in by_slot.values()}
    loose = [item_id for item_id in _STORED_AT.of(actor).get(unit.place_id, ()) if item_id not in slotted]
    return Occupancy(unit, by_slot, list(items_by_id(actor, loose[:_LOOSE_NAMED]).values()), len(loose))


@command(Permission.MORGUE_SUPERVISE)
def add_unit(actor: Actor, /, *, name: str = "", place_id: str | None = None, **details: Any) -> StorageUnit:
    """At a cold storage place that exists, such as a trailer that logistics brought, or at a new one with a `name`."""
    if bool(name) == bool(place_id):
        raise Refused("Give a name for a new unit, or choose one that has arrived, but not both.", field="name")
    place = fetch(actor, Place, place_id) if place_id else new_place(actor, name=name, kind=PlaceKind.COLD_STORAGE)
    if place.kind is not PlaceKind.COLD_STORAGE or find_newest(actor, StorageUnit, StorageUnit.place_id == place.id):
        raise Refused(f"{place.name} is not cold storage, or is set up already.", field="place_id")
    unit = StorageUnit(place_id=place.id, **details)
    _check_unit(unit)
    return save(actor, unit, UNIT_ADDED)


@command(Permission.MORGUE_SUPERVISE)
def change_unit(actor: Actor, /, unit: StorageUnit, *, reason: str, version: int | None = None, **details: Any) -> None:
    expect_version(unit, version)
    filled = occupancy_of(actor, unit).by_slot
    unit.update(**details)
    _check_unit(unit)
    if lost := filled.keys() - {slot_name(*slot) for slot in Occupancy(unit, {}, []).slots()}:
        raise Refused(f"Slot {min(lost)} holds remains. Move them before making the unit smaller.", field="racks")
    save(actor, unit, UNIT_CHANGED, reason=reason)


@command(Permission.STORAGE_MANAGE)
def put_in_slot(actor: Actor, /, case: Case, unit: StorageUnit, name: str) -> None:
    """`name` is the slot's, such as B4. Its old slot, if it had one, is free again."""
    refuse_unless_here(actor, case)
    rack, position = _read_slot(unit, name)
    name = slot_name(rack, position)
    slot = find_newest(actor, Slot, Slot.unit_id == unit.id, Slot.rack == rack, Slot.position == position)
    if slot and (there := fetch(actor, Case, slot.case_id)) and _lies_in(there.item, unit, name):
        raise Refused(f"{there.number} is in slot {name} of {unit.name}. Choose a free slot.")
    leave_at(actor, case, unit.place_id, _spot(name), "Cold storage")
    slot = slot or Slot(unit_id=unit.id, rack=rack, position=position)
    slot.case_id = case.id
    save(actor, slot, SLOT_FILLED)


@command(Permission.STORAGE_MANAGE)
def take_out(actor: Actor, /, case: Case) -> None:
    if case.item.state is not ItemState.STORED:
        raise Refused(f"{case.number} is not in storage.")
    custody.take(actor, case.item, place_id=case.morgue_id, purpose="Taken out of storage")


def leave_at(actor: Actor, case: Case, place_id: str, spot: str, purpose: str) -> None:
    """A step for commands. The bag is in front of the actor, so they first take it from whoever the record names."""
    if case.item.state is ItemState.HELD and case.item.holder_id != actor.id:
        custody.receive(actor, case.number, purpose=purpose)
    custody.store(actor, case.item, place_id=place_id, spot=spot, purpose=purpose)


def _spot(name: str) -> str:
    return f"slot {name}"


def _lies_in(item: Item, unit: StorageUnit, name: str) -> bool:
    return (item.state, item.place_id) == (ItemState.STORED, unit.place_id) and item.spot == _spot(name)


def _read_slot(unit: StorageUnit, name: str) -> tuple[int, int]:
    found = re.fullmatch(r"([A-Z])[ -]?([0-9]{1,3})", name.strip().upper())
    rack, position = (RACK_LETTERS.find(found[1]) + 1, int(found[2])) if found else (0, 0)
    if not (1 <= rack <= unit.racks and 1 <= position <= unit.slots_per_rack):
        last = slot_name(unit.racks, unit.slots_per_rack)
        raise Refused(f"{unit.name} has no such slot. Its slots run from A1 to {last}.")
    return rack, position


def _check_unit(unit: StorageUnit) -> None:
    if not (1 <= unit.racks <= len(RACK_LETTERS) and unit.slots_per_rack >= 1):
        raise Refused(f"A unit has 1 to {len(RACK_LETTERS)} racks, each with at least one slot.", field="racks")
    if unit.coldest >= unit.warmest:
        raise Refused("The warmest allowed must be warmer than the coldest.", field="warmest")
