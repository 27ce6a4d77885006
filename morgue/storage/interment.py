"""Temporary interment: the remains stay in the coroner's custody, in a recorded grave."""

from typing import Any

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.incidents.models import Place, PlaceKind
from coroner.intake.values import fold
from coroner.ledger.actions import Action
from coroner.ledger.queries import fetch, find_all
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from evidence.custody import service as custody
from evidence.items.models import ItemState
from morgue.examination.specimens import retained_specimens
from morgue.stations.codes import CaseState
from morgue.stations.models import Case
from morgue.stations.service import refuse_unless_here, stations_unaccounted_for
from morgue.storage.models import Interment
from morgue.storage.service import leave_at

INTERRED = Action("interment.made", "Recorded a temporary interment")
EXHUMED = Action("interment.ended", "Recorded an exhumation")


def is_buried(interment: Interment) -> bool:
    """Custody has the last word, so remains that were taken from the grave in any way are not in it."""
    item = interment.case.item
    lies_there = (item.state, item.place_id) == (ItemState.STORED, interment.place_id)
    return not interment.exhumed_at and lies_there and item.spot == _spot(interment.grave)


def lies_in_grave(actor: Actor, case: Case) -> bool:
    is_possible = case.item.spot.startswith(_spot(""))
    return is_possible and any(map(is_buried, find_all(actor, Interment, Interment.case_id == case.id)))


@command(Permission.MORGUE_SUPERVISE)
def inter(actor: Actor, /, case: Case, *, place_id: str, grave: str, **details: Any) -> Interment:
    """`details` are the other sealed fields of `Interment`."""
    refuse_unless_here(actor, case)
    if case.state is not CaseState.EXAMINED:
        outstanding = ", ".join(station.label for station in stations_unaccounted_for(case)) or "being split"
        raise Refused(f"{case.number} has yet to finish {outstanding}. Nothing is buried before it is examined.")
    if case.kind.is_one_person and not retained_specimens(actor, case):
        raise Refused(f"No specimen of {case.number} is retained. Take one for DNA or retention before burial.")
    if fetch(actor, Place, place_id).kind is not PlaceKind.INTERMENT:
        raise Refused("Choose a place of the kind “Temporary interment”.", field="place_id")
    for other in find_all(actor, Interment, Interment.place_id == place_id, Interment.exhumed_at.is_(None)):
        if fold(other.grave) == fold(grave) and is_buried(other):
            raise Refused(f"{other.case.number} is in that grave. Each grave holds one case.", field="grave")
    leave_at(actor, case, place_id, _spot(grave), "Temporary interment")
    return save(actor, Interment(case_id=case.id, place_id=place_id, grave=grave, **details), INTERRED)


@command(Permission.MORGUE_SUPERVISE)
def exhume(actor: Actor, /, interment: Interment, *, number: str, reason: str) -> None:
    """`number` is read from the tag that comes out of the ground."""
    if not is_buried(interment):
        raise Refused(f"{interment.case.number} is no longer in that grave.")
    if number != interment.case.number:
        raise Refused(
            f"Stop: this grave should hold {interment.case.number}, and that tag is {number}. Check the location.",
            field="number",
        )
    custody.take(actor, interment.case.item, place_id=interment.place_id, purpose="Exhumation", note=reason)
    interment.exhumed_at = clock.now()
    save(actor, interment, EXHUMED, reason=reason)


def _spot(grave: str) -> str:
    return f"grave {grave}"
