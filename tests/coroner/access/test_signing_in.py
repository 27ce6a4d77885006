import re
from datetime import timedelta

import pytest

from coroner import clock
from coroner.access import accounts, sessions, staffing
from coroner.access.actor import console
from coroner.access.positions import Position
from coroner.errors import Forbidden, Refused
from tests.support.installations import PASSWORD, new_account

pytestmark = pytest.mark.sqlite_only


@pytest.fixture
def shift_clock(monkeypatch):
    """Requests run in contexts of their own, which `clock.pretend` does not reach."""
    real = clock.now
    return lambda **span: monkeypatch.setattr(clock, "now", lambda: real() + timedelta(**span))


def test_guessing_is_throttled_and_the_throttle_passes(app):
    for _ in range(5):
        with pytest.raises(Refused, match="do not match"):
            sessions.check_password("commander", "a guess", "tablet")
    with pytest.raises(Refused, match="Too many attempts"):
        sessions.check_password("commander", PASSWORD, "tablet")
    assert sessions.check_password("Commander ", PASSWORD, "another tablet").password_hash.startswith("$argon2id$")
    with clock.pretend(clock.now() + timedelta(minutes=6)):
        assert sessions.check_password("commander", PASSWORD, "tablet").username == "commander"


def test_a_form_without_its_token_is_refused(staff):
    client = staff.client(Position.COMMANDER)
    assert client.post("/logout").status_code == 400
    assert client.get(staff.url("home.index")).status_code == 200


def test_a_revoked_session_ends_at_once(staff):
    client = staff.client(Position.TRACKER)
    (session,) = sessions.open_sessions(accounts.find_by_username("tracker"))
    with pytest.raises(Forbidden):
        sessions.end_session(staff(Position.PRINTS), session.id)
    sessions.end_session(console(), session.id)
    assert "/login" in client.get(staff.url("home.index")).location


def test_an_idle_tablet_locks_and_what_was_typed_survives_signing_in_again(staff, shift_clock):
    client = staff.client(Position.COMMANDER)
    shift_clock(minutes=16)
    assert "/login" in client.get(staff.url("home.index")).location

    locked = client.submit(staff.url("places.new"), {"name": "Hangar Nine"})
    assert "Hangar Nine" not in locked.text
    held = locked.text.split('name="held" value="')[1].split('"')[0]
    resumed = client.submit("/login", {"username": "commander", "password": PASSWORD, "held": held})
    assert "Hangar Nine" in resumed.text


def test_pages_forbid_other_hosts_and_caching(staff):
    headers = staff.client(Position.COMMANDER).get(staff.url("home.index")).headers
    policy = headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy and "unsafe-inline" not in policy and "http" not in policy
    assert headers["Cache-Control"] == "no-store"


def test_a_position_holds_in_its_own_incident_only(staff):
    other = staff.in_another_incident()
    assert staff.client(Position.TRACKER).get(other.url("home.index")).status_code == 403


def test_nobody_gives_themselves_a_position_or_one_outside_their_branch(staff):
    oic, newcomer = staff(Position.SCENE_OIC), new_account("newcomer")
    for account, position in ((accounts.fetch_account(oic.id), Position.RECOVERY), (newcomer, Position.NOTIFICATION)):
        with pytest.raises((Forbidden, Refused)):
            staffing.assign_position(oic, account, position)
    staffing.assign_position(oic, newcomer, Position.RECOVERY)
    assert staffing.actor_for(newcomer, oic.scope).positions == (Position.RECOVERY,)


def add_person(staff, name):
    new = {"name": name, "position": Position.TRACKER.value}
    handed = staff.client(Position.COMMANDER).submit(staff.url("staff.new_person"), new).text
    return re.findall('class="number">([^<]+)<', handed)


def test_a_username_is_made_from_the_name_and_positions_are_grouped(staff):
    names = ("María de López", "Mario Lopez", "Sean O'Neil-Ray", "Ō", "Иван Петров")
    assert [add_person(staff, name)[0] for name in names] == ["mlopez", "mlopez2", "soneilray", "ox", "ipetrov"]
    form = staff.client(Position.COMMANDER).get(staff.url("staff.new_person")).text
    assert "Tracker" in form.split('<optgroup label="Morgue Operations Group">')[1].split("</optgroup>")[0]


def test_a_first_password_is_asked_for_again_only_if_it_was_not_just_typed(staff, app, shift_clock):
    def choose(client, password, **more):
        return client.submit("/account/password", {"password": password, "again": password} | more)

    prompt, late = app.test_client(), app.test_client()
    prompt.sign_in(*(first := add_person(staff, "Ana Prompt")))
    late.sign_in(*(second := add_person(staff, "Ben Late")))
    assert "not the current one" in choose(prompt, first[1]).text
    assert choose(prompt, PASSWORD).status_code == 303
    assert choose(prompt, "yet another password").status_code == 422
    shift_clock(minutes=6)
    late.get("/account/password")
    shift_clock(minutes=11)
    assert choose(late, PASSWORD).status_code == 422
    assert choose(late, PASSWORD, current=second[1]).status_code == 303
