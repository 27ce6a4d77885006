import re
from dataclasses import replace
from typing import Any

import sqlalchemy as sa

from coroner.access.actor import Actor
from coroner.access.models import Assignment
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.access.staffing import ASSIGNED
from coroner.database import db
from coroner.errors import Refused
from coroner.incidents.models import Incident, IncidentState, PlaceKind
from coroner.incidents.places import new_place
from coroner.ledger.actions import Action
from coroner.ledger.transactions import command
from coroner.ledger.writing import expect_version, save
from coroner.vault.keyring import Purpose
from coroner.vault.service import make_key

OPENED = Action("incident.opened", "Opened the incident")
CHANGED = Action("incident.changed", "Changed the incident's details")
CLOSED = Action("incident.closed", "Closed the incident")
REOPENED = Action("incident.reopened", "Reopened the incident")

FIRST_PLACES = (PlaceKind.SCENE, PlaceKind.MORGUE, PlaceKind.FAMILY_CENTER, PlaceKind.COMMAND_POST)
_BY_CODE = sa.select(Incident).where(Incident.code == sa.bindparam("code"))
_FIXED = {"code", "state", "is_exercise"}


def find_incident(code: str) -> Incident | None:
    if not re.fullmatch("[A-Za-z]+", code):
        return None
    return db.session.scalar(_BY_CODE, {"code": code.upper()})


def all_incidents() -> list[Incident]:
    return list(db.session.scalars(sa.select(Incident).order_by(Incident.created_seq.desc())))


def incident_of(actor: Actor) -> Incident:
    return db.session.get_one(Incident, actor.incident.id)


@command(Permission.INCIDENTS_OPEN)
def open_incident(actor: Actor, /, *, code: str, **details: Any) -> Incident:
    """Whoever opens it is its first commander: the one position that anyone gives themselves."""
    code = code.strip().upper()
    # Other series of numbers have one or two letters, so no tag can be taken for a report or a missing person.
    if not re.fullmatch("[A-Z]{3,4}", code):
        raise Refused("Use three or four letters for the code, such as CRK.", field="code")
    if find_incident(code):
        raise Refused("Another incident has that code. Choose another, so that tags cannot be mixed up.", field="code")
    incident = Incident(code=code, **details)
    commander = replace(actor, scope=incident.scope, positions=(Position.COMMANDER,))
    save(commander, incident, OPENED)
    make_key(commander, Purpose.SEALING, incident.id)
    save(commander, Assignment(account_id=actor.id, position=Position.COMMANDER), ASSIGNED)
    for kind in FIRST_PLACES:
        new_place(commander, name=kind.label, kind=kind)
    return incident


@command(Permission.INCIDENT_MANAGE)
def change_incident(actor: Actor, /, *, version: int | None = None, **details: Any) -> None:
    incident = incident_of(actor)
    expect_version(incident, version)
    if incident.state is IncidentState.CLOSED:
        raise Refused("This incident is closed. Reopen it first.")
    if _FIXED & details.keys():
        raise Refused("An incident's code, and whether it is an exercise, never change.")
    incident.update(**details)
    save(actor, incident, CHANGED)


@command(Permission.INCIDENT_MANAGE)
def set_incident_state(actor: Actor, state: IncidentState, *, reason: str) -> None:
    """A closed incident is read-only: `save` refuses every record of it."""
    incident = incident_of(actor)
    if incident.state is state:
        raise Refused(f"This incident is already {state.label.lower()}.")
    incident.state = state
    save(actor, incident, CLOSED if state is IncidentState.CLOSED else REOPENED, reason=reason)
