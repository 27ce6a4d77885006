"""A person's own account, and the administrator's list of all of them."""

from datetime import timedelta
from typing import Any

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_login import current_user

from coroner import clock
from coroner.access import accounts, reviews, schemas, sessions, tablets
from coroner.access.models import Account
from coroner.access.passwords import hash_new_password, hash_secret, readable_secret, secret_matches
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.forms.common import NothingSchema
from coroner.forms.form import form_page
from coroner.web.guard import current_actor, requires, signed_in
from coroner.web.responses import done

own = Blueprint("account", __name__, url_prefix="/account")
everyone = Blueprint("accounts", __name__, url_prefix="/accounts")
_JUST_SIGNED_IN = timedelta(minutes=10)


@own.get("/")
@signed_in
def index() -> ResponseReturnValue:
    account = current_user.account
    return render_template(
        "access/account.html",
        account=account,
        sessions=sessions.open_sessions(account),
        here=current_user.session_id,
        tablet=tablets.find_tablet(current_actor().device),
        resets=reviews.resets_of(account),
    )


@own.route("/device", methods=["GET", "POST"])
@signed_in
def name_device() -> ResponseReturnValue:
    def keep(data: dict[str, Any]) -> ResponseReturnValue:
        tablets.name_own_device(current_actor(), **data)
        return done("This device has its name.", url_for(".index"))

    return form_page(
        schemas.DeviceSchema,
        keep,
        title="Name this device",
        button="Save",
        intro="If it is ever lost, the Security Officer finds it by this name and shuts it out.",
        initial=tablets.find_tablet(current_actor().device),
        back=("My account", url_for(".index")),
    )


@own.route("/password", methods=["GET", "POST"])
@signed_in
def password() -> ResponseReturnValue:
    account = current_user.account
    # An account that must change its password has no PIN, so this session began with that password.
    just_typed = account.must_change_password and clock.now() - current_user.signed_in_at < _JUST_SIGNED_IN

    def change(data: dict[str, Any]) -> ResponseReturnValue:
        if not just_typed:
            confirm_password(data["current"])
        if secret_matches(account.password_hash, data["password"]):
            raise Refused("Choose a password that is not the current one.", field="password")
        password_hash = hash_new_password(data["password"])
        accounts.change_own_password(current_actor(), password_hash, keep_session=current_user.session_id)
        return done("Your password is changed.", url_for("start.index"))

    first_time = "The password you were given works only for this step. Choose your own."
    return form_page(
        schemas.FirstPasswordSchema if just_typed else schemas.PasswordSchema,
        change,
        title="Choose a password",
        button="Change password",
        intro=first_time if account.must_change_password else "Your other devices will be signed out.",
    )


@own.route("/pin", methods=["GET", "POST"])
@signed_in
def pin() -> ResponseReturnValue:
    def change(data: dict[str, Any]) -> ResponseReturnValue:
        confirm_password(data["current"])
        accounts.change_own_pin(current_actor(), hash_secret(data["pin"]))
        return done("Your PIN is set.", url_for(".index"))

    intro = "With your badge and PIN you can take over a shared tablet, or act as the second person in a check."
    return form_page(schemas.PinSchema, change, title="Set a PIN", button="Set PIN", intro=intro)


@own.post("/sessions/<session_id>/end")
@signed_in
def end_session(session_id: str) -> ResponseReturnValue:
    sessions.end_session(current_actor(), session_id)
    return done("That device is signed out.", request.referrer or url_for(".index"))


def confirm_password(typed: str) -> None:
    try:
        sessions.check_password(current_user.account.username, typed, str(request.remote_addr))
    except Refused as refusal:
        message = str(refusal) if "Too many" in str(refusal) else "That is not your current password."
        raise Refused(message, field="current") from None


@everyone.get("/")
@requires(Permission.INSTALLATION_MANAGE)
def listing() -> ResponseReturnValue:
    return render_template("access/accounts.html", accounts=accounts.all_accounts())


@everyone.route("/new", methods=["GET", "POST"])
@requires(Permission.INSTALLATION_MANAGE)
def new() -> ResponseReturnValue:
    def create(data: dict[str, Any]) -> ResponseReturnValue:
        first_password = readable_secret()
        account = accounts.create_account(current_actor(), password_hash=hash_secret(first_password), **data)
        return show_first_password(account, first_password, url_for(".listing"))

    back = ("Accounts", url_for(".listing"))
    return form_page(schemas.NewAccountSchema, create, title="New account", button="Make the account", back=back)


@everyone.route("/<account_id>", methods=["GET", "POST"])
@requires(Permission.INSTALLATION_MANAGE)
def edit(account_id: str) -> ResponseReturnValue:
    account = accounts.fetch_account(account_id)

    def change(data: dict[str, Any]) -> ResponseReturnValue:
        accounts.change_account(current_actor(), account, **data)
        return done(f"{account.name}'s account is saved.", url_for(".listing"))

    return form_page(
        schemas.AccountSchema,
        change,
        title=account.name,
        button="Save",
        record=account,
        template="access/edit_account.html",
        back=("Accounts", url_for(".listing")),
        account=account,
        sessions=sessions.open_sessions(account),
    )


@everyone.route("/<account_id>/reset", methods=["GET", "POST"])
@requires(Permission.INSTALLATION_MANAGE)
def reset(account_id: str) -> ResponseReturnValue:
    account = accounts.fetch_account(account_id)

    def reset_it(_: dict[str, Any]) -> ResponseReturnValue:
        first_password = readable_secret()
        accounts.reset_password(current_actor(), account, hash_secret(first_password))
        return show_first_password(account, first_password, url_for(".listing"))

    return form_page(
        NothingSchema,
        reset_it,
        title=f"Reset {account.name}'s password",
        button="Reset the password",
        intro="They will be signed out everywhere, and their PIN will be cleared. Check who is asking, in person. "
        "The Security Officer of each incident they work in is told.",
        back=(account.name, url_for(".edit", account_id=account.id)),
        danger=True,
    )


def show_first_password(account: Account, first_password: str, next_url: str) -> ResponseReturnValue:
    return render_template("access/first_password.html", account=account, password=first_password, next_url=next_url)
