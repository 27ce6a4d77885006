"""The whole demo, followed link by link as its main positions."""

import html
import logging

import pytest

from coroner.access.accounts import fetch_account
from coroner.access.positions import Position
from coroner.database import db
from coroner.demo.cast import Stage
from coroner.demo.stage import placeholder_picture
from coroner.incidents.service import incident_of
from coroner.ledger.queries import history
from coroner.ledger.transactions import head
from coroner.planning import periods, tactics
from tests.support.crawling import crawl
from tests.support.pdfs import text_of

NAMED_ACCOUNTS = "commander recovery tracker reviewer release calltaker interviewer notifier pio logistics admin"
BLIND = ("recovery", "tracker", "pio", "logistics", "admin")


def words_in(response):
    if response.mimetype == "application/pdf":
        return text_of(response.data)
    return html.unescape(response.text) if response.mimetype.startswith("text/") else ""


@pytest.mark.parametrize("username", NAMED_ACCOUNTS.split())
def test_every_link_opens_and_changes_nothing_and_blind_positions_see_no_name(demo, demo_copy, username):
    staff_names = {fetch_account(actor.id).name for actor in demo.staff.values()}
    told = username == "pio"  # who may see the names that were cleared after notification
    names = {one.name for one in demo.victims if not (told and one.stage >= Stage.NOTIFIED)} - staff_names
    client = demo_copy.test_client()
    client.sign_in(username)
    with demo_copy.app_context():
        before, saw_a_name = head(), []
        for endpoint, url, response in crawl(demo_copy, client):
            assert response.status_code < 400, f"{username} is linked to {url}"
            words = words_in(response) if username in (*BLIND, "interviewer") else ""
            saw_a_name += [endpoint] if any(name in words for name in names) else []
        db.session.rollback()
        assert head() == before
    assert bool(saw_a_name) == (username == "interviewer"), saw_a_name


def test_the_demo_has_a_unified_command_a_requested_shortfall_and_a_reopening(demo):
    commander = demo.staff[Position.COMMANDER]
    assert len({one.account_id for one in periods.period_at(commander, demo.now).approvals}) == 2
    short = [one for one in tactics.balances(commander, periods.newest_period(commander)) if one.short]
    assert {one.specialty: one.to_request for one in short} == {"Odontologist": 0, "Pathologist": 1}
    actions = [past.entry.action for past in history(incident_of(commander))]
    assert actions[1:3] == ["incident.closed", "incident.reopened"]


def test_no_name_phone_or_picture_is_in_the_data_folder_or_the_log(demo, demo_copy, caplog, tmp_path):
    caplog.set_level(logging.INFO)
    people = [one for person in demo.victims for one in (person, *person.relatives)]
    client = demo_copy.test_client()
    client.sign_in("commander")
    found = client.submit("/i/KES/search", {"words": people[0].name}, follow_redirects=True)
    assert people[0].family_name in html.unescape(found.text)

    stored = b"".join(path.read_bytes() for path in (tmp_path / "data").rglob("*") if path.is_file())
    stored += caplog.text.encode() + found.request.url.encode()
    # A name of a few letters would turn up in this much ciphertext by chance.
    secrets = {name for one in people for name in (one.given_name, one.family_name, one.name) if len(name) >= 6}
    secrets |= {one.phone[2:] for person in demo.victims for one in person.relatives}
    secrets |= {demo.staff[Position.COMMANDER].name}
    assert [secret for secret in secrets if secret.encode() in stored or secret.upper().encode() in stored] == []
    assert placeholder_picture("any")[:12] not in stored
    assert any((tmp_path / "data").glob("files/*/*"))
