"""Signing in and out, unlocking, and switching user on a shared tablet."""

import ipaddress
import re
from typing import Any
from urllib.parse import urlsplit

from flask import Blueprint, current_app, jsonify, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue
from flask_login import current_user, login_user, logout_user
from werkzeug.exceptions import HTTPException

from coroner import clock
from coroner.access import accounts, sessions, staffing
from coroner.access.actor import Actor
from coroner.access.authenticator_views import ask_for_code, forget_code, warn_of_few_recovery_codes
from coroner.access.models import Account
from coroner.access.permissions import Permission
from coroner.access.schemas import BadgeSchema
from coroner.errors import NotFound, Refused
from coroner.forms.form import form_page
from coroner.incidents.service import all_incidents
from coroner.web.gate import SignedIn, mark_active
from coroner.web.guard import current_actor, current_device, may_open, public, requires, signed_in
from coroner.web.responses import done, wants_json
from coroner.web.resume import after_sign_in

pages = Blueprint("signin", __name__)
shared_tablet = Blueprint("switch", __name__)


@pages.route("/login", methods=["GET", "POST"])
@public
def login() -> ResponseReturnValue:
    page: dict[str, Any] = {"username": request.form.get("username", ""), "held": request.form.get("held", "")}
    if request.method == "POST":
        try:
            account = sessions.check_password(
                page["username"], request.form.get("password", ""), str(request.remote_addr)
            )
            ask_for_code(account, request.form.get("code", ""))
        except Refused as refusal:
            if wants_json():
                return jsonify(error=str(refusal)), 401
            return render_template("access/login.html", error=str(refusal), demo=_demo_people(), **page), 401
        _sign_in(account)
        return jsonify(account=account.id) if wants_json() else after_sign_in(account.id)
    return render_template("access/login.html", demo=_demo_people(), **page)


@pages.post("/login/demo")
@public
def demo_login() -> ResponseReturnValue:
    account = accounts.find_by_username(request.form.get("username", ""))
    if not (_offers_demo() and account and account.is_demo and account.is_active):
        raise NotFound("One-click sign-in is for the demo, on the computer that runs it.")
    _sign_in(account)
    return after_sign_in(account.id)


@pages.post("/logout")
@public
def logout() -> ResponseReturnValue:
    if current_user.is_authenticated:
        forget_code(current_user.account)
    _end_current_session()
    session.pop("account_id", None)
    return redirect(url_for(".login"), 303)


@pages.post("/awake")
@signed_in
def awake() -> ResponseReturnValue:
    """Typing into a long form is activity too; the page says so here, and the gate notes it."""
    return "", 204


@shared_tablet.route("/switch-user", methods=["GET", "POST"])
@requires(Permission.INCIDENT_VIEW)
def switch_user() -> ResponseReturnValue:
    def switch(data: dict[str, Any]) -> ResponseReturnValue:
        account = sessions.check_badge(data["badge"], data["pin"])
        successor = staffing.actor_for(account, current_actor().scope)
        if not successor.positions:
            raise Refused(f"{account.name} holds no position in this incident. Ask the OIC for one.")
        ask_for_code(account, data["code"])
        _sign_in(account)
        return done(f"You are now {account.name}.", _page_left_for(successor) or url_for("home.index"))

    intro = "Scan your badge and give your PIN. Everything done after that is recorded in your name."
    return form_page(BadgeSchema, switch, title="Switch user", button="Switch user", intro=intro)


def _page_left_for(successor: Actor) -> str | None:
    """A station's tablet goes back to its station, if the new user may open it."""
    path = request.args.get("next", "")
    if not re.fullmatch(rf"/i/{successor.incident.code}/[a-z/-]+", path):
        return None
    try:
        endpoint, _ = current_app.url_map.bind("").match(path)
    except HTTPException:
        return None
    return path if may_open(endpoint, successor) else None


def _sign_in(account: Account) -> None:
    _end_current_session()
    session.pop("_flashes", None)
    login_user(SignedIn(sessions.start_session(account, current_device()), "", clock.now(), account))
    session["account_id"] = account.id
    mark_active()
    warn_of_few_recovery_codes(account)


def _end_current_session() -> None:
    if current_user.is_authenticated:
        sessions.end_session(staffing.actor_for(current_user.account, device=current_device()), current_user.session_id)
    logout_user()


def is_from_this_computer() -> bool:
    """The Host header is checked too, against pages of other sites that resolve to loopback."""
    if any(header in request.headers for header in ("Forwarded", "X-Forwarded-For", "X-Real-IP")):
        return False
    host = urlsplit(request.host_url).hostname
    return _is_loopback(request.remote_addr) and (host == "localhost" or _is_loopback(host))


def _is_loopback(address: str | None) -> bool:
    try:
        return ipaddress.ip_address(address or "").is_loopback
    except ValueError:
        return False


def _offers_demo() -> bool:
    return bool(current_app.config.get("DEMO_SIGN_IN")) and is_from_this_computer()


def _demo_people() -> list[tuple[str, str, str]]:
    """Username, position and section of each demo account."""
    if not _offers_demo() or not (incidents := all_incidents()):
        return []
    people: list[tuple[str, str, str]] = []
    first_incident = incidents[-1]
    for account in sorted(accounts.all_accounts(), key=lambda account: account.created_seq):
        if account.is_demo:
            position = next(iter(staffing.actor_for(account, first_incident.scope).positions), None)
            chain = [position, *position.above()] if position else []
            branch = next((one for one in chain if one.value.endswith("_oic") and len(list(one.above())) <= 2), None)
            if branch and branch.value in ("service_oic", "support_oic"):
                branch = branch.supervisor
            section = branch.label.removesuffix(" OIC") if branch and branch.value != "operations_oic" else "Command"
            label = position.label if position else "Administrator"
            is_repeated = any(label == earlier for _, earlier, _ in people)
            people.append((account.username, f"{label} ({account.agency})" if is_repeated else label, section))
    return people
