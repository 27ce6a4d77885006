from collections.abc import Mapping
from typing import Any

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.incidents.models import Place, PlaceKind
from coroner.ledger.actions import Action
from coroner.ledger.derived import kept_until_change
from coroner.ledger.queries import fetch, find_all
from coroner.ledger.transactions import command
from coroner.ledger.writing import expect_version, save
from coroner.providers import OCCUPANCY

ADDED = Action("place.added", "Added a place")
CHANGED = Action("place.changed", "Changed a place")


def places(actor: Actor, *kinds: PlaceKind) -> list[Place]:
    """Those in use, oldest first."""
    return find_all(actor, Place, Place.in_use.is_(True), Place.kind.in_(kinds or list(PlaceKind)))


@kept_until_change(Place)
def place_names(actor: Actor) -> dict[str | None, str]:
    """Of every place, in use or not, by id. None gives an empty one."""
    return {None: ""} | {place.id: place.name for place in find_all(actor, Place)}


@kept_until_change(Place)
def place_options(actor: Actor) -> list[tuple[str, str]]:
    return [(place.id, place.name) for place in places(actor)]


@command(Permission.PLACES_MANAGE)
def add_place(actor: Actor, /, *, name: str, kind: PlaceKind, **details: Any) -> Place:
    return new_place(actor, name=name, kind=kind, **details)


def new_place(actor: Actor, *, name: str, kind: PlaceKind, **details: Any) -> Place:
    """A step for commands that make a place as part of something else, such as a trailer or a search site."""
    _refuse_taken_name(actor, name)
    return save(actor, Place(name=name, kind=kind, **details), ADDED)


@command(Permission.PLACES_MANAGE)
def change_place(
    actor: Actor, /, place: Place, *, version: int | None = None, reason: str = "", **details: Any
) -> None:
    expect_version(place, version)
    _refuse_taken_name(actor, details.get("name", place.name), place)
    if details.get("in_use") is False and any(remains_at(actor).get(place.id) for remains_at in OCCUPANCY.all()):
        raise Refused("Remains are still there. Move them before taking the place out of use.", field="in_use")
    place.update(**details)
    save(actor, place, CHANGED, reason=reason)


@command(Permission.PLACES_MANAGE)
def give_addresses(actor: Actor, /, addresses: Mapping[str, str]) -> None:
    """By the id of each place."""
    for place_id, address in addresses.items():
        if (place := fetch(actor, Place, place_id)).address != address:
            change_place(actor, place, address=address, reason="Its address was given")


def _refuse_taken_name(actor: Actor, name: str, own: Place | None = None) -> None:
    if any(other is not own and other.name.casefold() == name.casefold() for other in places(actor)):
        raise Refused("Another place has that name. Custody records name places, so each needs its own.", field="name")
