"""Opening a case, for a bag from the scene or for someone who arrives with no scene record."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.forensics.description import Condition
from coroner.forensics.restrictions import Restriction
from coroner.forms.capture import Strokes
from coroner.incidents.models import PlaceKind
from coroner.incidents.places import places
from coroner.ledger.actions import Action
from coroner.ledger.queries import find_newest
from coroner.ledger.transactions import command
from coroner.ledger.writing import expect_version, save
from evidence.custody import service as custody
from evidence.custody.models import Move, SealState
from evidence.custody.moves import begin_chain
from evidence.items.models import FoundAt, Hazard, Item, ItemKind
from evidence.items.service import correct_item, find_item, new_item
from morgue.examination.leads import record_paper
from morgue.examination.models import PaperKind
from morgue.stations.codes import Origin, RemainsKind
from morgue.stations.models import Case
from morgue.stations.service import case_of, check_tracker, follow_route

RECEIVED = Action("case.received", "Received remains")
CORRECTED = Action("case.corrected", "Corrected how remains were received")


def check_receivable(actor: Actor, number: str) -> Item | None:
    """The item with that tag, or None where the scene's record of it has not synced yet."""
    item = find_item(actor, number)
    if item and item.kind is not ItemKind.REMAINS:
        raise Refused(f"{item.number} is not remains: {item.kind.label.lower()}. Scan the bag's tag.", field="number")
    if item and (case := case_of(actor, item)):
        when = clock.write_moment(case.received_at, actor.incident.zone)
        raise Refused(
            f"{case.number} was already received on {when}. If this is another bag with the same tag, tell your OIC.",
            field="number",
        )
    return item


@command(Permission.CASES_RECEIVE)
def receive(
    actor: Actor,
    /,
    number: str,
    *,
    kind: RemainsKind,
    weight_kg: float,
    condition: Condition,
    seal_state: SealState,
    seal_number: str = "",
    tracker_id: str | None = None,
    restrictions: Sequence[Restriction] = (),
    hazards: Sequence[Hazard] = (),
    morgue_id: str | None = None,
    happened_at: datetime | None = None,
) -> Case:
    """Take custody of a tagged bag and open its case. A tag that has not synced yet is accepted, with a gap."""
    tagged = check_receivable(actor, number)
    if tagged and tagged.seal_number and seal_state is SealState.INTACT and not seal_number:
        raise Refused("Read the seal's number, so that it can be checked against the scene's.", field="seal_number")
    morgue_id = morgue_place_id(actor, morgue_id)
    item = custody.receive(
        actor,
        number,
        place_id=morgue_id,
        spot="Receiving",
        purpose="Received at the morgue",
        seal_state=seal_state,
        seal_number=seal_number,
        happened_at=happened_at,
    )
    if not set(hazards) <= set(item.hazards):
        correct_item(actor, item, hazards=tuple(dict.fromkeys((*item.hazards, *hazards))), reason="Seen at receiving")
    case = Case(kind=kind, weight_kg=weight_kg, condition=condition, morgue_id=morgue_id, tracker_id=tracker_id)
    case.update(seal_state=seal_state, seal_number=seal_number, restrictions=tuple(restrictions))
    if bag := item.parent_id and find_newest(actor, Case, Case.item_id == item.parent_id):
        case.update(parent_id=bag.id, origin=Origin.SPLIT)  # it was given its tag from the item's page
        case.restrictions = tuple(dict.fromkeys((*bag.restrictions, *restrictions)))
    return open_case(actor, item, case, happened_at)


@command(Permission.CASES_RECEIVE)
def receive_without_scene_record(
    actor: Actor,
    /,
    *,
    origin: Origin,
    came_from: str,
    delivered_by: str,
    signature: Strokes = (),
    number: str = "",
    outside_number: str = "",
    given_name: str = "",
    family_name: str = "",
    pronounced_by: str = "",
    pronounced_at: datetime | None = None,
    hazards: Sequence[Hazard] = (),
    morgue_id: str | None = None,
    happened_at: datetime | None = None,
    **details: Any,
) -> Case:
    """Tag the remains here, where their custody begins. `details` are as for `receive`.

    A name that comes with them is a lead for reconciliation, never an identification.
    """
    case = Case(origin=origin, morgue_id=morgue_place_id(actor, morgue_id), **details)
    item = new_item(actor, ItemKind.REMAINS, number, found_at=happened_at or clock.now(), found=FoundAt(came_from))
    item.update(aliases=(outside_number,) if outside_number else (), hazards=tuple(hazards))
    item.update(pronounced_by=pronounced_by, pronounced_at=pronounced_at)
    begin_chain(
        actor,
        item,
        Move.TAGGED,
        place_id=case.morgue_id,
        purpose="Received at the morgue",
        note=f"Delivered from {came_from} by {delivered_by}.",
        signature=signature,
        seal_state=case.seal_state,
        seal_number=case.seal_number,
        happened_at=happened_at,
    )
    open_case(actor, item, case, happened_at)
    if given_name or family_name:
        paper = PaperKind.HOSPITAL if origin is Origin.HOSPITAL else PaperKind.OTHER
        record_paper(actor, case, kind=paper, given_name=given_name, family_name=family_name, number=outside_number)
    return case


@command(Permission.CASES_RECEIVE)
def correct_weight(actor: Actor, /, case: Case, *, weight_kg: float, reason: str, version: int | None = None) -> None:
    """Kind and condition are corrected on the triage form."""
    expect_version(case, version)
    case.weight_kg = weight_kg
    save(actor, case, CORRECTED, reason=reason)


def open_case(actor: Actor, item: Item, case: Case, happened_at: datetime | None = None) -> Case:
    """A step for commands: put a new case on its route and save it."""
    check_tracker(actor, case.tracker_id)
    case.update(item_id=item.id, number=item.number, received_at=happened_at or clock.now())
    case.received_by_id = actor.account_id
    follow_route(actor, case)
    return save(actor, case, RECEIVED, happened_at=happened_at)


def morgue_place_id(actor: Actor, chosen: str | None) -> str:
    known = [place.id for place in places(actor, PlaceKind.MORGUE)]
    if not known:
        raise Refused("This incident has no morgue in use. Ask your OIC to add one under Places.")
    if chosen and chosen not in known:
        raise Refused("Choose one of this incident's morgues.", field="morgue_id")
    return chosen or known[0]
