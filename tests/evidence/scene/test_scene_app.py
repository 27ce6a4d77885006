"""The scene app in Chromium."""

import hashlib
import threading
from contextlib import closing
from datetime import timedelta

import pytest
import segno
import sqlalchemy as sa
from flask import request
from playwright.sync_api import expect
from werkzeug.serving import make_server

from coroner import clock
from coroner.access.models import SignInSession
from coroner.access.positions import Position
from coroner.database import db
from coroner.ledger.queries import count, find_all
from coroner.ledger.transactions import transaction
from coroner.server.certificates import Certificates
from evidence.items.models import Item, ItemState, PositionSource
from evidence.items.service import find_item
from evidence.photos.service import all_attachments
from evidence.scene.offline.models import SceneEntry
from evidence.scene.offline.sync import take_in_file
from tests.support.browser import PHONE, find_chromium, served, sign
from tests.support.installations import PASSWORD
from tests.support.items import jpeg, tag_number

FINDS = 20
EVERYTHING_STORED = """async () => {
  const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
  const database = await done(indexedDB.open("scene-TST"));
  const allIn = (name) => done(database.transaction(name).objectStore(name).getAll());
  const rows = await Promise.all([...database.objectStoreNames].map(allIn));
  const readable = (_, value) => (value instanceof ArrayBuffer ? new TextDecoder("latin1").decode(value) : value);
  return JSON.stringify(rows, readable);
}"""
CAMERA_SHOWING = """(source) => {
  navigator.mediaDevices.getUserMedia = async () => {
    const [picture, canvas] = [Object.assign(new Image(), { src: source }), document.createElement("canvas")];
    await picture.decode();
    Object.assign(canvas, { width: picture.width, height: picture.height });
    setInterval(() => canvas.getContext("2d").drawImage(picture, 0, 0), 50);
    return canvas.captureStream();
  };
}"""


@pytest.fixture
def team(staff):
    staff(Position.TRANSPORT)
    return staff(Position.RECOVERY)


def enrol(page):
    page.get_by_role("navigation", name="Your tasks").get_by_role("link", name="Scene app").click()
    expect(page.get_by_text("The app is stored")).to_be_visible()
    page.get_by_label("Name of this device").fill("Phone 1")
    # A browser promises to keep the storage of an installed app only, and a test cannot install one.
    page.get_by_role("button", name="Enroll this device").click()
    expect(page.get_by_role("alert")).to_contain_text("Take care")
    page.get_by_label("Use it anyway").check()
    page.get_by_role("button", name="Enroll this device").click()
    expect(page.locator("#status")).to_have_text("Everything is sent")


@pytest.fixture
def page(team, staff, visitors):
    """The app, enrolled, on a phone that has then gone out of range."""
    here = {"latitude": 39.912, "longitude": -121.048, "accuracy": 4}
    page = visitors.signed_in("recovery", viewport=PHONE, geolocation=here, permissions=["geolocation"])
    enrol(page)
    page.context.set_offline(True)
    return page


def log_find(page, number, kind, picture):
    form = page.locator("form[name=find]")
    form.get_by_label("Tag number").fill(number)
    form.get_by_label(kind, exact=True).check()
    form.get_by_label("Take a photograph").set_input_files(
        {"name": "a.jpg", "mimeType": "image/jpeg", "buffer": picture}
    )
    form.get_by_role("button", name="Save the find").dblclick()
    expect(page.get_by_role("alert")).to_have_text(f"{number}: saved on this device.")


def test_twenty_finds_survive_no_network_a_reload_and_a_link_cut_in_mid_sync(app, team, page, monkeypatch):
    logged = {}
    for serial in range(1, FINDS + 1):
        picture, before = jpeg((serial * 12, 80, 80)), clock.now()
        log_find(page, tag_number(serial), "Remains", picture)
        logged[tag_number(serial)] = (before - timedelta(milliseconds=5), clock.now(), picture)
    page.reload()
    expect(page.locator("#status")).to_have_text(f"{FINDS} not sent · no network")
    stored = page.evaluate(EVERYTHING_STORED)
    assert len(stored) > FINDS * len(picture)
    assert not any(secret in stored for secret in ("JFIF", "TST-000", "Transport Tester", "39.912"))

    # The worst moment for a cut: the server has saved the eighth entry, and its receipt never arrives.
    arrivals, serve = [], app.view_functions["scene_app.entries"]

    def cut_once():
        arrivals.append(hashlib.sha256(request.get_data()).digest())
        response = serve()
        if len(arrivals) == 8:
            response.set_data(response.get_data()[:3])
            response.headers["Content-Length"] = "99"
            response.headers["Connection"] = "close"
        return response

    cut_once.access_rule = serve.access_rule
    monkeypatch.setitem(app.view_functions, "scene_app.entries", cut_once)
    page.get_by_role("button", name="Sync").click()
    page.context.set_offline(False)
    page.get_by_role("button", name="Send now").click()
    expect(page.locator("#status")).to_have_text("Everything is sent", timeout=60_000)

    db.session.rollback()
    items = find_all(team, Item)
    assert (len(arrivals), arrivals[7]) == (FINDS + 1, arrivals[8])
    assert ([item.number for item in items], count(team, SceneEntry)) == (list(logged), FINDS)
    for item in items:
        earliest, latest, picture = logged[item.number]
        assert earliest <= item.found_at <= latest
        assert [one.sha256 for one in all_attachments(team, [item.id])] == [hashlib.sha256(picture).hexdigest()]
    assert (items[-1].found.point, items[-1].found.source) == ((39.912, -121.048), PositionSource.DEVICE)


def test_scanning_handing_over_and_getting_the_queue_home_after_the_session_has_ended(staff, team, page):
    form, bag, evidence = page.locator("form[name=find]"), tag_number(1), tag_number(2)
    form.get_by_label("Tag number").fill(bag.replace("1", "7"))
    form.get_by_role("button", name="Save the find").click()
    expect(page.get_by_role("alert")).to_contain_text("mistyped")

    page.evaluate(CAMERA_SHOWING, segno.make_qr(bag).png_data_uri(scale=8))
    form.get_by_role("button", name="Camera").first.click()
    expect(form.get_by_label("Tag number")).to_have_value(bag)
    form.get_by_label("Choose files").set_input_files({"name": "a.jpg", "mimeType": "image/jpeg", "buffer": jpeg()})
    expect(form.get_by_text("Photograph 1")).to_be_visible()
    page.reload()
    expect(form.get_by_text("Photograph 1")).to_be_visible()
    form.get_by_label("Remains", exact=True).check()
    form.get_by_text("Hazards and pronouncement").click()
    form.get_by_label("Who pronounced death").fill("Medic 7, 06:40")
    form.get_by_role("button", name="Save the find").click()
    expect(page.get_by_role("alert")).to_contain_text(bag)
    expect(form.get_by_label("Who pronounced death")).to_have_value("")
    assert form.locator("[name=pronounced_by]").evaluate("box => box.list.options[0].value") == "Medic 7, 06:40"
    log_find(page, evidence, "Evidence", jpeg())

    page.get_by_role("button", name="Hand over").click()
    page.get_by_label("What happens").select_option("outside")
    page.get_by_label(bag).check()
    page.get_by_label("Their name").fill("Sam Fictional")
    sign(page)
    page.get_by_role("button", name="Save the handover").click()
    expect(page.get_by_role("alert")).to_contain_text("never go to an outsider")
    page.get_by_label(bag).uncheck()
    page.get_by_label(evidence).check()
    page.get_by_role("button", name="Save the handover").click()
    expect(page.get_by_label(evidence)).to_have_count(0)
    page.get_by_label("Colleague", exact=True).select_option(staff(Position.TRANSPORT).id)
    page.get_by_label(bag).check()
    page.get_by_role("button", name="Save the handover").click()
    expect(page.locator("#status")).to_contain_text("4 not sent")

    page.get_by_role("button", name="Sync").click()
    with page.expect_download() as saved:
        page.get_by_role("button", name="Save as a file").click()
    with transaction():
        db.session.execute(sa.delete(SignInSession))
    page.context.clear_cookies()
    page.context.set_offline(False)
    page.get_by_role("button", name="Send now").click()
    page.get_by_label("Username").fill("recovery")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in", exact=True).click()
    expect(page.locator("#status")).to_have_text("Everything is sent")

    db.session.rollback()
    assert find_item(team, bag).holder_id == staff(Position.TRANSPORT).id
    assert len(all_attachments(team, [find_item(team, bag).id])) == 1
    assert find_item(team, evidence).state is ItemState.OUT
    assert take_in_file(team, saved.value.path().read_bytes()) == {"repeated": 4}


def test_enrolment_needs_a_trusted_certificate_and_then_the_queue_outlives_a_restart(app, team, chromium, tmp_path):
    def started():
        options = {"executable_path": find_chromium(), "args": ["--disable-background-networking"]}
        return closing(chromium.browser_type.launch_persistent_context(tmp_path / "profile", **options))

    db.session.rollback()
    certificates = Certificates(tmp_path / "tls")
    certificates.issue([])
    untrusted = make_server(
        "127.0.0.1", 0, app, threaded=True, ssl_context=(certificates.server_certificate, certificates.server_key)
    )
    threading.Thread(target=untrusted.serve_forever, args=(0.05,), daemon=True).start()
    with served(app) as address, started() as browser:
        page = chromium.new_page(ignore_https_errors=True)  # like someone who taps past the browser's warning
        try:
            page.goto(f"https://127.0.0.1:{untrusted.server_port}/i/TST/scene-app/")
            page.get_by_role("button", name="Enroll this device").click()
            expect(page.get_by_role("alert")).to_contain_text("This device is not ready")
            expect(page.get_by_text("does not trust the server's certificate")).to_be_visible()
        finally:
            page.close()
            untrusted.shutdown()

        page = browser.new_page()
        page.goto(f"{address}/login")
        page.get_by_label("Username").fill("recovery")
        page.get_by_label("Password").fill(PASSWORD)
        page.get_by_role("button", name="Sign in", exact=True).click()
        enrol(page)
        browser.set_offline(True)
        log_find(page, tag_number(1), "Remains", jpeg())

    with started() as browser:  # and the server has stopped
        page = browser.new_page()
        page.goto(f"{address}/i/TST/scene-app/")
        expect(page.locator("#status")).to_contain_text("1 not sent")
