"""The commander's "Getting started" checklist. It is computed from the record, so nothing on it is ticked by hand."""

from collections.abc import Iterator

import sqlalchemy as sa

from coroner.access import accounts
from coroner.access.actor import Actor, console
from coroner.access.permissions import Permission
from coroner.access.staffing import current_assignments
from coroner.database import db
from coroner.incidents.models import Place
from coroner.incidents.service import incident_of
from coroner.ledger.models import Entry
from coroner.ledger.queries import find_all
from coroner.providers import FIRST_STEPS, FirstStep
from coroner.upkeep import status
from coroner.upkeep.service import schedule


def checklist(actor: Actor) -> list[FirstStep]:
    """Empty once every step is done, and for anyone who does not command. The demo starts on its fourth day."""
    if not actor.can(Permission.INCIDENT_MANAGE) or actor.incident.is_closed:
        return []
    if accounts.fetch_account(actor.id).is_demo:
        return []
    steps = sorted((step for supplier in FIRST_STEPS.all() for step in supplier(actor)), key=lambda step: step.order)
    return [] if all(step.is_done for step in steps) else steps


def own_steps(actor: Actor) -> Iterator[FirstStep]:
    if accounts.name_of(actor.id) == accounts.STAND_IN_NAME:
        advice = f"Until you do, your approvals and printouts are signed “{accounts.STAND_IN_NAME}”."
        yield FirstStep(0, "Give your own name", False, advice, "accounts.edit", (("account_id", actor.id),))
    is_dated = incident_of(actor).began_at is not None
    yield FirstStep(10, "Say when it happened", is_dated, "Ages and deadlines count from then.", "incident.details")
    is_located = any(place.address or place.latitude is not None for place in find_all(actor, Place))
    advice = "The scene, morgue, family center and command post are listed. Give an address to those you know."
    yield FirstStep(20, "Say where your places are", is_located, advice, "incident.addresses")
    yield from _staff_steps(actor)
    last = status.last("backup")
    is_backed_up = bool(schedule() and last and last.succeeded)
    advice = "Choose a folder on another drive. This is done when the first backup has been written."
    yield FirstStep(80, "Set up backups", is_backed_up, advice, "upkeep.index")


def _staff_steps(actor: Actor) -> Iterator[FirstStep]:
    staff = {assignment.account for assignment in current_assignments(actor)}
    others = [account for account in staff if account.id != actor.id]
    if others:
        # One is enough: otherwise every newcomer would bring the checklist back.
        has_begun = not all(account.must_change_password for account in others)
        advice = f"{len(others)} added, and none has signed in yet. Hand each their first password, or add more."
    else:
        has_begun, advice = False, "Each gets a position and a first password. Add your OICs, and they add their own."
    yield FirstStep(30, "Add your staff", has_begun, advice, "staff.new_person")
    advice = "Scan two QR codes with it. This is done when someone signs in on a second device."
    yield FirstStep(60, "Connect a tablet", _uses_two_devices([one.id for one in staff]), advice, "connect.index")


def _uses_two_devices(account_ids: list[str]) -> bool:
    devices = sa.select(Entry.device).where(Entry.actor_id.in_(account_ids), Entry.device != console().device).limit(1)
    first = db.session.scalar(devices)
    return first is not None and db.session.scalar(devices.where(Entry.device != first)) is not None
