"""The devices that people sign in on, and shutting out a lost one."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import TypeVar

import sqlalchemy as sa

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.models import Account, Assignment, SignInSession, Tablet
from coroner.access.permissions import Permission
from coroner.access.sessions import LIFETIME, SIGNED_IN
from coroner.branch import Provider
from coroner.database import db
from coroner.errors import NotFound, Refused
from coroner.incidents.models import Incident
from coroner.ledger.actions import Action
from coroner.ledger.models import Entry
from coroner.ledger.records import Record
from coroner.ledger.transactions import command, transaction
from coroner.ledger.writing import save

R = TypeVar("R", bound=Record)

NAMED = Action("tablet.named", "Named a device")
REVOKED = Action("tablet.revoked", "Revoked a lost device")
RESTORED = Action("tablet.restored", "Let a device be used again")
KEEPERS = (Permission.INSTALLATION_MANAGE, Permission.ACCESS_LOG_VIEW)

# Ends whatever else was granted to a lost device. It is given the actor, the device and the reason.
ON_REVOKING = Provider[Callable[[Actor, str, str], None]]()

_OF_DEVICE = sa.select(Tablet).where(Tablet.device == sa.bindparam("device"))


@dataclass
class Seen:
    device: str
    last_sign_in: datetime
    account_ids: list[str] = field(default_factory=list)
    """The latest first."""
    is_signed_in: bool = False
    name: str = ""
    revoked_at: datetime | None = None

    @property
    def label(self) -> str:
        return self.name or f"Device {self.device[:6]}"


def find_tablet(device: str) -> Tablet | None:
    return db.session.scalar(_OF_DEVICE, {"device": device})


def is_revoked(device: str) -> bool:
    return bool((tablet := find_tablet(device)) and tablet.revoked_at)


def devices_seen(actor: Actor) -> list[Seen]:
    """The latest first. Inside an incident, those on which its staff have signed in."""
    last = sa.func.max(Entry.entered_at)
    sign_ins = sa.select(Entry.device, Entry.subject_id, last).group_by(Entry.device, Entry.subject_id)
    sign_ins = sign_ins.where(Entry.subject_table == Account.__tablename__, Entry.action == SIGNED_IN.code)
    if actor.scope:
        staff = sa.select(Assignment.account_id).where(Assignment.incident_id == actor.scope.id)
        sign_ins = sign_ins.where(Entry.subject_id.in_(staff))
    seen: dict[str, Seen] = {}
    for device, account_id, at in db.session.execute(sign_ins.order_by(last.desc())):
        seen.setdefault(device, Seen(device, at)).account_ids.append(account_id)
    live = sa.select(SignInSession.device).where(SignInSession.started_at >= clock.now() - LIFETIME)
    for device in seen.keys() & set(db.session.scalars(live)):
        seen[device].is_signed_in = True
    for tablet in db.session.scalars(sa.select(Tablet)):
        if one := seen.get(tablet.device):
            one.name, one.revoked_at = tablet.name, tablet.revoked_at
    return list(seen.values())


def fetch_seen(actor: Actor, device: str) -> Seen:
    if found := next((one for one in devices_seen(actor) if one.device == device), None):
        return found
    raise NotFound("Nobody here has signed in on that device.")


def granted_on(actor: Actor, device: str, model: type[R], action: Action) -> Iterator[tuple[Actor, R]]:
    """For `ON_REVOKING`: what was saved from this device in any open incident, and the actor in that incident."""
    made_there = (Entry.subject_table == model.__tablename__, Entry.device == device, Entry.action == action.code)
    for record in db.session.scalars(
        sa.select(model).where(model.id.in_(sa.select(Entry.subject_id).where(*made_there)))
    ).all():
        scope = db.session.get_one(Incident, record.incident_id).scope
        if not scope.is_closed:
            yield replace(actor, scope=scope), record


def name_own_device(actor: Actor, *, name: str) -> None:
    with transaction(actor):
        tablet = find_tablet(actor.device) or Tablet(device=actor.device)
        tablet.name = name
        save(actor, tablet, NAMED)


@command(*KEEPERS)
def revoke(actor: Actor, device: str, *, reason: str) -> None:
    if fetch_seen(actor, device).revoked_at:
        raise Refused("That device has already been revoked.")
    if device == actor.device:
        raise Refused("That is the device you are using. Revoke it from another.")
    tablet = find_tablet(device) or Tablet(device=device)
    tablet.revoked_at = clock.now()
    save(actor, tablet, REVOKED, reason=reason)
    db.session.execute(sa.delete(SignInSession).where(SignInSession.device == device))
    for end_grants in ON_REVOKING.all():
        end_grants(actor, device, reason)


@command(*KEEPERS)
def restore(actor: Actor, device: str, *, reason: str) -> None:
    """It can sign in again. Its sessions and enrolments stay ended."""
    tablet = find_tablet(fetch_seen(actor, device).device)
    if not (tablet and tablet.revoked_at):
        raise Refused("That device is not revoked.")
    tablet.revoked_at = None
    save(actor, tablet, RESTORED, reason=reason)
