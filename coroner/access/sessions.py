"""Proving who someone is, and the server-side sessions that follow."""

import secrets
from datetime import timedelta

import sqlalchemy as sa

from coroner import clock
from coroner.access import accounts
from coroner.access.actor import Actor
from coroner.access.models import Account, SignInSession
from coroner.access.passwords import secret_matches
from coroner.access.permissions import Permission
from coroner.access.staffing import actor_for
from coroner.database import db
from coroner.errors import Refused
from coroner.installation import blind_index
from coroner.ledger.actions import Action
from coroner.ledger.transactions import transaction
from coroner.ledger.writing import append
from coroner.scratch import Throttle

SIGNED_IN = Action("session.started", "Signed in")
SIGNED_OUT = Action("session.ended", "Signed out")
REVOKED = Action("session.revoked", "Signed someone out")

LIFETIME = timedelta(hours=16)  # a 12-hour shift and its handover
IDLE_LIMIT = timedelta(minutes=15)

# The tight limit is for one address, so that a stranger's guesses cannot lock the commander out everywhere.
_guesses_from_one_address = Throttle("guesses here", 5, timedelta(minutes=5))
_guesses_from_anywhere = Throttle("guesses anywhere", 30, timedelta(minutes=15))
_pin_guesses = Throttle("PIN guesses", 5, timedelta(minutes=30))
_WITH_ACCOUNT = (
    sa.select(SignInSession, Account)
    .join(Account, Account.id == sa.bindparam("account_id"))
    .where(SignInSession.id == sa.bindparam("id"))
)


def check_password(username: str, password: str, address: str) -> Account:
    username = username.strip().casefold()
    _guesses_from_one_address.attempt(username, address)
    _guesses_from_anywhere.attempt(username)
    account = accounts.find_by_username(username)
    if not secret_matches(account.password_hash if account else None, password) or not (account and account.is_active):
        raise Refused("That username and password do not match. Check both, or ask the administrator for a reset.")
    _guesses_from_one_address.clear(username, address)
    _guesses_from_anywhere.clear(username)
    return account


def check_badge(badge_code: str, pin: str) -> Account:
    """For switching user, or for a second person to vouch for something, on a tablet that is already signed in."""
    account = accounts.find_by_badge(badge_code) or accounts.find_by_username(badge_code)
    party = account.id if account else badge_code
    _pin_guesses.attempt(party)
    if not secret_matches(account.pin_hash if account else None, pin) or not (account and account.is_active):
        raise Refused("That badge and PIN do not match. A PIN is set under My account.", field="pin")
    _pin_guesses.clear(party)
    return account


def second_person(actor: Actor, badge_or_username: str, secret: str, *any_of: Permission) -> Actor:
    """Someone else at this device, by badge or username and PIN or password. Call it before the command."""
    account = accounts.find_by_badge(badge_or_username) or accounts.find_by_username(badge_or_username)
    if secret.isdecimal() and len(secret) <= 8:
        account = check_badge(badge_or_username, secret)
    else:
        account = check_password(account.username if account else badge_or_username, secret, actor.device)
    if account.id == actor.account_id:
        raise Refused("This needs a second person. You cannot stand in for them.")
    other = actor_for(account, actor.scope, device=actor.device, request_key=actor.request_key)
    if not other.can(*any_of):
        raise Refused(f"{other.name}'s position does not let them {any_of[0].label}. Find someone whose position does.")
    return other


def start_session(account: Account, device: str) -> str:
    """Returns the token for the cookie."""
    token = f"{account.id}:{secrets.token_urlsafe(32)}"
    with transaction():
        db.session.execute(sa.delete(SignInSession).where(SignInSession.started_at < clock.now() - LIFETIME))
        db.session.add(SignInSession(id=_id_of(token), account_id=account.id, device=device, started_at=clock.now()))
        _log(actor_for(account, device=device), SIGNED_IN, account.id)
    return token


def find_session(token: str) -> tuple[SignInSession, Account] | None:
    found = db.session.execute(_WITH_ACCOUNT, {"id": _id_of(token), "account_id": token.partition(":")[0]}).first()
    if found is None or clock.now() - found.SignInSession.started_at > LIFETIME or not found.Account.is_active:
        return None
    return found.SignInSession, found.Account


def open_sessions(account: Account) -> list[SignInSession]:
    live = (SignInSession.account_id == account.id, SignInSession.started_at >= clock.now() - LIFETIME)
    return list(db.session.scalars(sa.select(SignInSession).where(*live).order_by(SignInSession.started_at)))


def end_session(actor: Actor, session_id: str) -> None:
    """Anyone may end their own; an administrator may end anyone's."""
    with transaction():
        if session := db.session.get(SignInSession, session_id):
            own = session.account_id == actor.account_id
            if not own:
                actor.require(Permission.INSTALLATION_MANAGE)
            _log(actor, SIGNED_OUT if own else REVOKED, session.account_id)
            db.session.delete(session)


def _log(actor: Actor, action: Action, account_id: str) -> None:
    append(actor, action, subject_table=Account.__tablename__, subject_id=account_id, happened_at=clock.now())


def _id_of(token: str) -> str:
    return blind_index("session", token)
