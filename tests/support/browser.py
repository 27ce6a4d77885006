"""Chromium on a server of the test's own. A page that logs an error or calls another host fails the test."""

import logging
import os
import shutil
import threading
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright
from werkzeug.serving import make_server

from coroner.database import db
from coroner.server.background import Background
from tests.support.installations import PASSWORD
from tests.support.needs import missing_tool

PHONE = {"width": 360, "height": 740}
DESKTOP = {"width": 1366, "height": 850}
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
_THRIFTY = "--js-flags=--no-opt --no-maglev --no-flush-bytecode"  # no page lives long enough to repay optimizing
expect.set_options(timeout=20_000)


def find_chromium():
    """The headless shell is preferred, since it opens a page in two thirds of the time."""
    names = (os.environ.get("CHROMIUM", ""), "chromium-headless-shell", "chromium", "chromium-browser")
    names += ("google-chrome", "chrome", "msedge")
    return next(filter(None, map(shutil.which, filter(None, names))), None)


@contextmanager
def launched(path):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=[*_QUIET, _THRIFTY])
        yield browser
        browser.close()


@contextmanager
def listening(app):
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    server = make_server("127.0.0.1", 0, app, threaded=True)
    threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
    try:
        yield f"http://127.0.0.1:{server.server_port}"
    finally:
        server.shutdown()


@contextmanager
def served(app):
    """With its recurring work."""
    background = Background(app)
    try:
        with listening(app) as address:
            yield address
    finally:
        background.stop(60)


class Visitors:
    """Each visitor is a browser profile of their own, so that several positions can be signed in at once."""

    def __init__(self, chromium, address):
        self.chromium, self.address, self.contexts, self.problems = chromium, address, [], []

    def page(self, viewport=DESKTOP, **options):
        context = self.chromium.new_context(base_url=self.address, viewport=viewport, **options)
        context.set_default_timeout(60_000)
        self.contexts.append(context)
        context.on("request", self._note_request)
        context.on("console", self._note_message)
        context.on("weberror", lambda error: self.problems.append(str(error.error)))
        context.on("response", lambda response: response.status == 500 and self.problems.append(f"500 {response.url}"))
        return context.new_page()

    def signed_in(self, username, password=PASSWORD, **options):
        page = self.page(**options)
        page.goto("/login")
        page.get_by_label("Username").fill(username)
        page.get_by_label("Password").fill(password)
        press(page, "Sign in")
        page.wait_for_url(lambda url: "/login" not in url)
        return page

    def holding(self, staff, position, **options):
        staff(position)
        db.session.rollback()
        return self.signed_in(position.value, **options)

    def _note_request(self, request):
        if not request.url.startswith((self.address, "data:", "blob:", "chrome")):
            self.problems.append(f"request to another host: {request.url}")

    def _note_message(self, message):
        # A refused form (422) or a cut network is logged by the browser too, and tests cause those on purpose.
        expected = "Failed to load resource" in message.text and "404" not in message.text
        if message.type == "error" and not expected:
            self.problems.append(f"{message.text} at {message.location.get('url')}")

    def close(self):
        for context in self.contexts:
            context.close()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def sign(page, name="signature"):
    """Draw in the signature box of that field."""
    canvas = page.locator(f"#{name} canvas")
    canvas.scroll_into_view_if_needed()
    box = canvas.bounding_box()
    page.mouse.move(box["x"] + 20, box["y"] + 50)
    page.mouse.down()
    for step in range(1, 9):
        page.mouse.move(box["x"] + 20 + 25 * step, box["y"] + (20 if step % 2 else 70))
    page.mouse.up()


@pytest.fixture(scope="session")
def chromium(pytestconfig):
    path = find_chromium()
    if not path:
        missing_tool(pytestconfig, "Chromium is not installed; set CHROMIUM to its path if it is elsewhere")
    with launched(path) as browser:
        yield browser


@pytest.fixture
def visitors(chromium, app):
    """Call `db.session.rollback()` before reading what the browser saved: the test's own view is a snapshot."""
    db.session.rollback()
    with served(app) as address:
        visitors = Visitors(chromium, address)
        yield visitors
        visitors.close()
    assert visitors.problems == []
