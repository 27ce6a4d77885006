"""Making and changing accounts. An account alone opens no case record: positions do."""

import re
from collections.abc import Mapping
from itertools import count
from typing import Any

import sqlalchemy as sa
from anyascii import anyascii

from coroner.access import reviews
from coroner.access.actor import Actor
from coroner.access.models import Account, EventKind, SignInSession
from coroner.access.passwords import readable_secret
from coroner.access.permissions import Permission
from coroner.database import db
from coroner.errors import NotFound, Refused
from coroner.installation import blind_index, installation
from coroner.ledger.actions import Action
from coroner.ledger.changes import last_change
from coroner.ledger.transactions import command, transaction, writing
from coroner.ledger.writing import expect_version, save

CREATED = Action("account.created", "Made an account")
CHANGED = Action("account.changed", "Changed an account")
PASSWORD_RESET = Action("account.password_reset", "Reset someone's password")
PASSWORD_CHANGED = Action("account.password_changed", "Changed their password")
PIN_CHANGED = Action("account.pin_changed", "Changed their PIN")

STAND_IN_NAME = "Administrator"
"""The first account's, where `init` could not ask for one."""


def fetch_account(account_id: str) -> Account:
    if account := db.session.get(Account, account_id):
        return account
    raise NotFound("There is no such account.")


def find_by_username(username: str) -> Account | None:
    return db.session.scalar(sa.select(Account).where(Account.username_index == _username_index(username)))


def find_by_badge(badge_code: str) -> Account | None:
    return db.session.scalar(sa.select(Account).where(Account.badge_index == _badge_index(badge_code)))


def all_accounts() -> list[Account]:
    return sorted(db.session.scalars(sa.select(Account)), key=lambda account: account.name.casefold())


def names() -> Mapping[str, str]:
    """Every account's name by id, so that a list of many people costs one query."""
    newest = last_change(Account)
    cached: tuple[int, dict[str, str]] | None = installation().memory.get(names)
    if cached and cached[0] == newest:
        return cached[1]
    found = {account.id: account.name for account in db.session.scalars(sa.select(Account))}
    if not writing():
        installation().memory[names] = (newest, found)
    return found


def name_of(account_id: str | None) -> str:
    return fetch_account(account_id).name if account_id else "The server"


@command(Permission.INSTALLATION_MANAGE, Permission.POSITIONS_ASSIGN)
def create_account(
    actor: Actor, /, *, username: str, name: str, password_hash: str, must_change_password: bool = True, **details: Any
) -> Account:
    if details.get("is_administrator") or details.get("opens_incidents"):
        actor.require(Permission.INSTALLATION_MANAGE)
    username = username.strip().casefold() or _username_for(name)
    if not re.fullmatch(r"[\w.@-]{2,60}", username):
        raise Refused(
            "Use 2 to 60 letters, digits, dots or hyphens for the username, with no spaces.", field="username"
        )
    if find_by_username(username):
        raise Refused("Someone already has that username. Choose another.", field="username")
    badge_code = readable_secret(2).upper()
    account = Account(
        username=username,
        username_index=_username_index(username),
        badge_code=badge_code,
        badge_index=_badge_index(badge_code),
        name=name,
        password_hash=password_hash,
        must_change_password=must_change_password,
        **details,
    )
    return save(actor, account, CREATED)


@command(Permission.INSTALLATION_MANAGE)
def change_account(
    actor: Actor,
    account: Account,
    *,
    name: str,
    agency: str,
    is_active: bool,
    is_administrator: bool,
    opens_incidents: bool,
    version: int | None = None,
) -> None:
    expect_version(account, version)
    if account.id == actor.account_id and not (is_active and is_administrator):
        raise Refused("You cannot lock yourself out. Ask another administrator to change your account.")
    if is_administrator and not account.is_administrator:
        reviews.tell_incidents(actor, account, EventKind.ADMINISTRATOR)
    account.update(
        name=name,
        agency=agency,
        is_active=is_active,
        is_administrator=is_administrator,
        opens_incidents=opens_incidents,
    )
    save(actor, account, CHANGED)
    if not is_active:
        end_sessions(account)


@command(Permission.INSTALLATION_MANAGE)
def reset_password(actor: Actor, account: Account, password_hash: str) -> None:
    account.update(password_hash=password_hash, pin_hash="", must_change_password=True)
    save(actor, account, PASSWORD_RESET)
    end_sessions(account)
    reviews.tell_incidents(actor, account, EventKind.PASSWORD_RESET)


def change_own_password(actor: Actor, password_hash: str, *, keep_session: str | None = None) -> None:
    with transaction(actor):
        account = fetch_account(actor.id)
        account.update(password_hash=password_hash, must_change_password=False)
        save(actor, account, PASSWORD_CHANGED)
        end_sessions(account, keep=keep_session)


def change_own_pin(actor: Actor, pin_hash: str) -> None:
    with transaction(actor):
        account = fetch_account(actor.id)
        account.pin_hash = pin_hash
        save(actor, account, PIN_CHANGED)


def end_sessions(account: Account, keep: str | None = None) -> None:
    db.session.execute(sa.delete(SignInSession).where(SignInSession.account_id == account.id, SignInSession.id != keep))


def _username_index(username: str) -> str:
    return blind_index("username", username.strip().casefold())


def _badge_index(badge_code: str) -> str:
    return blind_index("badge", re.sub(r"[\s-]", "", badge_code).upper())


def _username_for(name: str) -> str:
    """The first initial and the last name, with a number if someone has that."""
    *given, family = re.findall("[a-z]+", re.sub("['-]", "", anyascii(name).lower())) or ["staff"]
    stem = ("".join(one[0] for one in given[:1]) + family)[:20].ljust(2, "x")
    numbered = (f"{stem}{number if number > 1 else ''}" for number in count(1))
    return next(one for one in numbered if not find_by_username(one))
