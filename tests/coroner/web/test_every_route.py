"""Every route, as every position and signed out."""

import contextvars
import re
from functools import cache

import pytest
from flask import Flask

from coroner.access import sessions, tablets
from coroner.access.grants import permissions_of
from coroner.access.positions import Position
from coroner.api import tokens
from coroner.database import db
from coroner.errors import Forbidden
from coroner.web import gate, hardening
from coroner.web.guard import rule_of
from tests.support.api import bearer

pytestmark = pytest.mark.sqlite_only
JSON = {"Accept": "application/json"}
OPEN_TO_ALL = ("static", "signin.", "connect.", "upkeep.health", "api.description", "family.")
OPEN_TO_ALL += ("scene_app.page", "scene_app.manifest", "scene_app.worker", "scene_app.hello")  # they hold no record


def routes(app):
    for rule in app.url_map.iter_rules():
        path = re.sub(r"<any\(\W*([\w-]+)[^>]*>", r"\1", rule.rule.replace("<incident_code>", "TST"))
        yield rule.endpoint, "GET" if "GET" in rule.methods else "POST", re.sub("<[^>]*>", "1", path)


def kept(look_up):
    """Made once, and taken out of its database session so that no rollback expires it."""

    @cache
    def once(*arguments):
        found = look_up(*arguments)
        db.session.expunge_all()
        return found

    return once


def undeclared(app):
    with app.app_context():
        return [endpoint for endpoint in app.view_functions if rule_of(endpoint) is None]


def test_every_route_declares_who_may_open_it(app):
    assert undeclared(app) == []
    careless = Flask("careless")
    careless.add_url_rule("/", "forgotten", lambda: "")
    assert undeclared(careless) == ["forgotten"]


def test_a_route_that_declares_nothing_opens_to_nobody(staff, app, monkeypatch):
    client = staff.client(Position.COMMANDER)
    monkeypatch.setitem(app.view_functions, "home.index", lambda: "open")
    assert client.get(staff.url("home.index")).status_code == 403


def test_signed_out_only_the_public_pages_answer(app):
    client = app.test_client()
    headers = JSON | {"X-CSRFToken": client.csrf_token}
    for endpoint, method, path in routes(app):
        if rule_of(endpoint).is_public:
            assert endpoint.startswith(OPEN_TO_ALL), f"{endpoint} is public"
        else:
            assert client.open(path, method=method, headers=headers).status_code == 401, endpoint


def test_a_session_opens_nothing_of_the_api_and_a_token_opens_no_page(staff, app):
    signed_in, program = staff.client(Position.COMMANDER), app.test_client()
    with_token = JSON | {"X-CSRFToken": program.csrf_token} | bearer(staff, Position.COMMANDER)
    for endpoint, method, path in routes(app):
        rule = rule_of(endpoint)
        assert rule.is_public or rule.takes_token == path.startswith("/api/"), endpoint
        if not rule.is_public:
            client, headers = (signed_in, JSON) if rule.takes_token else (program, with_token)
            assert client.open(path, method=method, headers=headers).status_code == 401, endpoint


def admitted(app, environ):
    """Takes a request as far as its view, in a context of its own."""

    def through_the_gate():
        with app.request_context(environ) as context:
            assert context.request.routing_exception is None
            try:
                assert app.preprocess_request() is None
            except Forbidden:
                return False
            return True

    return contextvars.Context().run(through_the_gate)


@pytest.mark.parametrize("position", list(Position))
def test_a_position_reaches_exactly_the_routes_that_the_table_gives_it(staff, app, monkeypatch, position):
    """The views themselves are not run, and look-ups are made once, to keep these 60,000 requests quick."""
    client, actor = staff.client(position), staff(position)
    headers = JSON | {"X-CSRFToken": client.csrf_token}
    home = client.get(staff.url("home.index"), headers=headers | bearer(staff, position))
    assert home.status_code == 200
    monkeypatch.setattr(tokens, "actor_with", cache(tokens.actor_with))
    monkeypatch.setattr(tablets, "is_revoked", cache(tablets.is_revoked))
    monkeypatch.setattr(hardening, "open_token", cache(hardening.open_token))
    monkeypatch.setattr(sessions, "find_session", kept(sessions.find_session))
    monkeypatch.setattr(gate, "find_incident", kept(gate.find_incident))
    actors, real = {}, gate.actor_for
    monkeypatch.setattr(gate, "actor_for", lambda a, s=None, **_: actors.get(s) or actors.setdefault(s, real(a, s)))
    for endpoint, method, path in routes(app):
        if endpoint.startswith("family."):  # public, and not found until they are switched on
            continue
        rule = rule_of(endpoint)
        held = actor.standing | (permissions_of(position) if "/TST/" in f"{path}/" or rule.takes_token else set())
        allowed = rule.is_public or not rule.any_of or bool(held & set(rule.any_of))
        assert admitted(app, home.request.environ | {"PATH_INFO": path, "REQUEST_METHOD": method}) == allowed, endpoint
