"""Making, checking and revoking the API's tokens."""

import hashlib
import hmac
import re
import secrets
from datetime import timedelta

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.models import Assignment
from coroner.access.permissions import Permission
from coroner.access.tablets import granted_on
from coroner.api.models import ApiToken
from coroner.database import db
from coroner.errors import Forbidden, Refused, Unauthenticated
from coroner.incidents.models import Incident
from coroner.ledger.actions import Action
from coroner.ledger.queries import find_all
from coroner.ledger.records import check_seals
from coroner.ledger.transactions import command
from coroner.ledger.writing import save

ISSUED = Action("api_token.issued", "Made an API token")
REVOKED = Action("api_token.revoked", "Revoked an API token")

LONGEST = timedelta(days=30)
OVERSEER = Permission.ACCESS_LOG_VIEW
_WRITTEN = re.compile(r"coroner_([0-9a-f]{32})_([0-9a-f]{64})")


@command(Permission.INCIDENT_VIEW)
def issue_token(actor: Actor, /, assignment: Assignment, *, purpose: str, lifetime: timedelta) -> tuple[ApiToken, str]:
    """Returns the record, and the text to send as a bearer token, which cannot be had again."""
    if assignment.account_id != actor.id or assignment.ended_at:
        raise Forbidden("A token can be made only for a position that you hold now.")
    if not timedelta() < lifetime <= LONGEST:
        raise Refused(f"A token lasts {LONGEST.days} days at most.", field="lifetime")
    secret = secrets.token_hex(32)
    token = ApiToken(assignment_id=assignment.id, expires_at=clock.now() + lifetime, purpose=purpose)
    token.update(secret_digest=_digest(secret), password_digest=_digest(assignment.account.password_hash))
    return save(actor, token, ISSUED), f"coroner_{token.id}_{secret}"


@command(Permission.INCIDENT_VIEW)
def revoke_token(actor: Actor, /, token: ApiToken) -> None:
    if token.assignment.account_id != actor.account_id:
        actor.require(OVERSEER)
    if token.revoked_at:
        raise Refused("That token is already revoked.")
    token.revoked_at = clock.now()
    save(actor, token, REVOKED)


def revoke_tokens_made_on(actor: Actor, lost_device: str, reason: str) -> None:
    """A step of revoking a tablet, which may still hold them."""
    for there, token in granted_on(actor, lost_device, ApiToken, ISSUED):
        if not token.revoked_at:
            token.revoked_at = clock.now()
            save(there, token, REVOKED, reason=reason)


def visible_tokens(actor: Actor) -> list[ApiToken]:
    """Newest first: one's own, or everyone's for those who read the access log."""
    own = [] if actor.can(OVERSEER) else [ApiToken.assignment.has(Assignment.account_id == actor.id)]
    return find_all(actor, ApiToken, *own)[::-1]


def why_ended(token: ApiToken) -> str:
    """Empty while it works."""
    account = token.assignment.account
    reasons = {
        "Revoked": token.revoked_at,
        "Expired": token.expires_at <= clock.now(),
        "Position ended": token.assignment.ended_at,
        "Account switched off": not account.is_active,
        "Password changed": token.password_digest != _digest(account.password_hash),
    }
    return next((words for words, holds in reasons.items() if holds), "")


def actor_with(written: str) -> Actor:
    """The token's holder, with that one position and none of the account's other powers."""
    parts = _WRITTEN.fullmatch(written)
    token = db.session.get(ApiToken, parts[1]) if parts else None
    if not (parts and token and hmac.compare_digest(token.secret_digest, _digest(parts[2]))):
        raise Unauthenticated("Send the header “Authorization: Bearer TOKEN”, with a token made under API tokens.")
    held, incident = token.assignment, db.session.get_one(Incident, token.incident_id)
    check_seals(token, held)
    # Nothing in a closed incident can be saved, so its tokens could not be revoked.
    if ended := why_ended(token) or "Incident closed" * incident.scope.is_closed:
        raise Unauthenticated(f"This token no longer works: {ended.lower()}.")
    return Actor(held.account_id, held.account.name, incident.scope, (held.position,), device=token.device)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
