"""What every request passes before its view: the incident, the session, the idle lock, CSRF and the permission."""

import hashlib
import json
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from flask import Flask, flash, g, jsonify, redirect, request, session, url_for
from flask.typing import ResponseReturnValue
from flask_login import LoginManager, UserMixin, current_user
from flask_wtf.csrf import CSRFProtect

from coroner import clock
from coroner.access import sessions, tablets
from coroner.access.accounts import fetch_account
from coroner.access.models import Account
from coroner.access.staffing import actor_for
from coroner.api import tokens
from coroner.errors import Forbidden, NotFound, Revoked
from coroner.incidents.service import find_incident
from coroner.installation import blind_index
from coroner.web.guard import current_device, current_scope, rule_of
from coroner.web.responses import wants_json
from coroner.web.resume import ask_to_sign_in

csrf = CSRFProtect()
_SEEN_GRAIN_SECONDS = 20  # so that most responses need not set the cookie again
_BEFORE_PASSWORD_CHANGE = ("account.password", "signin.logout", "signin.awake")


@dataclass
class SignedIn(UserMixin):  # type: ignore[misc]
    id: str
    """The session's token, which is what flask-login keeps in the cookie."""
    session_id: str
    signed_in_at: datetime
    account: Account


def install_gate(app: Flask) -> None:
    csrf.init_app(app)
    logins = LoginManager(app, add_context_processor=False)
    logins.session_protection = None  # it binds a session to an address, and tablets change theirs
    logins.user_loader(_load_session)
    app.url_value_preprocessor(_take_incident_code)
    app.url_defaults(lambda endpoint, values: _give_incident_code(app, endpoint, values))
    app.before_request(_refuse_lost_device)
    app.before_request(_admit)
    app.before_request(_insist_on_authenticator)


def mark_active() -> None:
    session["seen"] = clock.now().timestamp()


def _load_session(token: str) -> SignedIn | None:
    found = sessions.find_session(token)
    return SignedIn(token, found[0].id, found[0].started_at, found[1]) if found else None


def _take_incident_code(_endpoint: str | None, values: dict[str, Any] | None) -> None:
    g.incident_code = values.pop("incident_code", None) if values else None


def _give_incident_code(app: Flask, endpoint: str, values: dict[str, Any]) -> None:
    scope = current_scope()
    if scope and endpoint in app.view_functions and app.url_map.is_endpoint_expecting(endpoint, "incident_code"):
        values.setdefault("incident_code", scope.code)


def _refuse_lost_device() -> None:
    if request.endpoint != "static" and "device" in request.cookies and tablets.is_revoked(current_device()):
        raise Revoked("This device was reported lost, so it cannot be used. Take it to the Security Officer.")


def _insist_on_authenticator() -> ResponseReturnValue | None:
    actor = g.get("actor")
    is_required = actor and actor.scope and actor.scope.requires_authenticator
    if not is_required or fetch_account(actor.id).authenticator_secret:
        return None
    message = f"{actor.scope.name} requires an authenticator. Set one up under My account to go on."
    if request.method != "GET" or wants_json():
        raise Forbidden(message)
    flash(message, "warning")
    return redirect(url_for("authenticator.set_up"))


def _admit() -> ResponseReturnValue | None:
    if request.endpoint in (None, "static"):
        return None
    rule = rule_of(str(request.endpoint))
    if rule is None:
        raise Forbidden("This page declares no permission, so nobody may open it.")
    if rule.takes_token:
        given = request.authorization
        g.actor = tokens.actor_with(given.token or "" if given and given.type == "bearer" else "")
        g.scope = g.actor.scope
        g.actor.require(*rule.any_of)
        return None
    csrf.protect()
    if not rule.is_public and (detour := _check_session(rule.locks_when_idle)):
        return detour
    if g.incident_code:
        incident = find_incident(g.incident_code)
        if incident is None:
            raise NotFound("There is no such page.")
        g.scope = incident.scope
    if rule.is_public:
        return None
    actor = actor_for(current_user.account, current_scope(), device=current_device(), request_key=_request_key())
    if actor.scope and not actor.positions:
        g.scope, g.actor = None, actor_for(current_user.account)
        raise Forbidden("You hold no position in that incident. Ask its commander for one.")
    g.actor = actor
    if rule.any_of:
        actor.require(*rule.any_of)
    return None


def _check_session(locks_when_idle: bool) -> ResponseReturnValue | None:
    idle = clock.now().timestamp() - session.get("seen", 0)
    if not current_user.is_authenticated or (locks_when_idle and idle > sessions.IDLE_LIMIT.total_seconds()):
        if wants_json() or "HX-Request" in request.headers:
            return jsonify(error="Sign in again to go on."), 401
        return ask_to_sign_in()
    if locks_when_idle and abs(idle) > _SEEN_GRAIN_SECONDS and "X-Background" not in request.headers:
        mark_active()
    if current_user.account.must_change_password and request.endpoint not in _BEFORE_PASSWORD_CHANGE:
        return redirect(url_for("account.password"))
    return None


def _request_key() -> str | None:
    """The same for a double tap or a retry; different if the person went back and changed anything."""
    if request.method != "POST" or not request.form.get("_request"):
        return None
    typed = sorted((name, value) for name, value in request.form.items(multi=True) if name != "csrf_token")
    files = hashlib.sha256()
    for _, file in request.files.items(multi=True):
        files.update(file.stream.read())
        file.stream.seek(0)
    return blind_index("request", current_user.account.id, request.path, json.dumps(typed), files.hexdigest())
