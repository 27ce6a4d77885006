"""Every page in Chromium at 360 px: axe, the keyboard, sideways scroll, console errors and calls to other hosts."""

import re
from datetime import timedelta
from itertools import chain
from urllib.parse import urlsplit

import pyotp
import pytest
from flask import request, template_rendered

from coroner.access.positions import Position
from coroner.app import shipped
from coroner.demo.cast import Stage
from coroner.errors import Busy
from coroner.installation import installation
from coroner.ledger.queries import fetch, find_all
from coroner.ledger.transactions import transaction
from coroner.server.unlocking import unlock_app
from evidence.custody.discrepancies import raise_discrepancy
from evidence.custody.models import Trouble
from evidence.effects.models import Effect
from evidence.items.models import Item
from family_assistance.kin.demo import listed
from family_assistance.kin.relatives import ties_of
from family_assistance.portal.service import code_of
from family_assistance.reports import manifests
from morgue.examination.models import SignedForm
from morgue.matching import board
from tests.support.accessibility import faults_of, shapes_in
from tests.support.browser import DESKTOP, PHONE, Visitors, listening, press
from tests.support.crawling import every_kind_of_page, pages_with_no_link
from tests.support.installations import PASSWORD
from tests.support.path_steps import fill, follow

FRAME = ("header.top", "nav.menu")


def kinds_to_open(app, rendered, every):
    """Most pages are the same few templates with other words. Those that add nothing are opened only if `every`."""
    linked, unseen = [], {}
    for kind in chain(every_kind_of_page(app), pages_with_no_link(app, linked)):
        linked.append(kind)
        if "<!doctype html>" in kind.text:  # the rest are parts that htmx swaps in
            unseen[kind] = shapes_in(kind.text) | {rendered[-1]}
    while unseen:
        yield (richest := max(unseen, key=lambda kind: (len(unseen[kind]), -len(kind.text))))
        shown = unseen.pop(richest)
        unseen = {kind: parts - shown for kind, parts in unseen.items() if every or not parts <= shown}


def staff_pages(app, visitors, kinds):
    """One browser takes over each account's session in turn, which keeps its cache."""
    page, name = visitors.page(PHONE), app.config["SESSION_COOKIE_NAME"]
    for kind in kinds:
        page.context.add_cookies([{"name": name, "value": kind.client.get_cookie(name).value, "url": visitors.address}])
        assert page.goto(kind.url).ok and urlsplit(page.url).path == urlsplit(kind.url).path, kind.name
        yield page


def pages_of_rare_states(app, demo, visitors, monkeypatch):
    commander = demo.staff[Position.COMMANDER]
    with app.app_context():
        with transaction(commander):
            extra = raise_discrepancy(commander, Trouble.EXTRA, None, "On no manifest", number="KES-09999-A").id
        effect, signed = (
            find_all(commander, Effect)[0],
            find_all(commander, SignedForm)[0],
        )
        arriving = next(one for one in demo.victims if one.stage is Stage.IN_TRANSIT)
        paths = (
            f"discrepancies/{extra}",
            f"effects/{effect.id}/list",
            f"effects-returns/sign?item={effect.item_id}",
            f"cases/{signed.case_id}/forms/{signed.kind}",
            f"receiving/bags/{fetch(commander, Item, demo.remains[arriving.index]).number}",
            "manifests/",
            "reconciliation",
        )
    page = visitors.signed_in("commander", viewport=PHONE)
    with monkeypatch.context() as patch:
        patch.setattr(manifests, "current_manifests", lambda _: [])
        patch.setattr(board, "current", lambda _: None)
        for path in paths:
            assert page.goto(f"/i/KES/{path}").ok, path
            yield page
    assert page.goto("/accounts/").status == 403
    yield page


def page_templates():
    folder = shipped("templates")
    sources = {path.relative_to(folder).as_posix(): path.read_text() for path in folder.rglob("*.html")}
    extended = {name: re.findall('{% extends "(.+?)"', source) for name, source in sources.items()}
    return {name for name in extended if extended[name]} - {parent for some in extended.values() for parent in some}


def family_pages(demo, visitors):
    carer = demo.staff[Position.FAMILY_LIAISON]
    code = code_of(carer, ties_of(carer, listed(demo, demo.victims[1]))[0].relative).code
    page = visitors.page(PHONE)
    for path in ("/", "/report", "/report/received", "/code"):
        page.goto(f"/i/KES/family{path}")
        yield page
    page.locator("#code").fill(code)
    page.locator("#code").press("Enter")
    page.wait_for_url("**/page?*")
    yield page
    for path in ("/page/send/1", "/page/belongings"):
        page.goto(f"/i/KES/family{path}")
        yield page
    press(page, "Show me the list")
    yield page
    page.locator("main a[href*='/belongings/']").first.click()
    yield page


def answers_to_forms(app, visitors, monkeypatch):
    page = visitors.signed_in("commander", viewport=PHONE)
    page.goto("/i/KES/staff/new")
    fill(page, name="Ada New")
    page.evaluate("document.querySelector('main form').submit()")
    page.wait_for_selector(".error-summary")
    yield page
    page.locator("#position").select_option("tracker")
    press(page, "Add them")
    yield page
    page.get_by_role("searchbox").fill("an")
    press(page, "Search")
    yield page
    page.goto("/i/KES/api-tokens/new")
    fill(page, purpose="A test", password=PASSWORD)
    press(page, "Make the token")
    yield page
    page.goto("/i/KES/imports/")
    follow(page, "Passenger manifest")
    sent = {"name": "list.csv", "mimeType": "text/csv", "buffer": b"Name,Born\nIda Null,12 Mar 1958\n,1 May 1990\n"}
    page.get_by_label("The list").set_input_files(sent)
    press(page, "Read the list")
    yield page
    preview = page.url
    page.locator("#leave_out").check()
    page.get_by_role("button", name="Import 1 row").click()
    page.goto(preview)
    yield page

    def too_busy():
        raise Busy

    page.goto("/i/KES/staff/new")
    fill(page, name="Bo New")
    page.locator("#position").select_option("tracker")
    with monkeypatch.context() as patch:
        patch.setitem(app.before_request_funcs, None, [too_busy])
        press(page, "Add them")
        page.get_by_role("heading", name="Not saved yet").wait_for()
    yield page
    page.goto("/i/KES/staff/new")
    fill(page, name="Cy New")
    page.locator("#position").select_option("tracker")
    with monkeypatch.context() as patch:
        patch.setattr("coroner.access.sessions.IDLE_LIMIT", timedelta(seconds=-1))
        press(page, "Add them")
        yield page
    fill(page, username="commander", password=PASSWORD)
    press(page, "Sign in")
    yield page
    page.goto("/account/authenticator")
    secret = "".join(re.findall(r'class="number">([A-Z2-7]{4})<', page.content()))
    fill(page, code=pyotp.TOTP(secret).now(), current=PASSWORD)
    page.locator("#current").press("Enter")
    page.wait_for_selector("#current", state="detached")
    yield page


@pytest.mark.long
def test_every_page_is_accessible_and_quiet(demo, demo_copy, chromium, monkeypatch, pytestconfig):
    demo_copy.testing = False  # so that a fault of storage gets its page
    rendered, shown, faults = [], set(), {}

    def note(_app, template, **_):
        rendered.append(template.name)
        if "Chrome" in request.user_agent.string:
            shown.add(template.name)

    def check(pages, left_out=()):
        for page in pages:
            page.wait_for_load_state()
            if found := faults_of(page, left_out):
                faults[urlsplit(page.url).path] = found
        page.context.close()

    locked = unlock_app(installation().folder, "127.0.0.1", print)
    with listening(demo_copy) as address, listening(locked) as unlocking, template_rendered.connected_to(note):
        visitors = Visitors(chromium, address)
        kinds = list(kinds_to_open(demo_copy, rendered, pytestconfig.getoption("--all-pages")))
        check(staff_pages(demo_copy, visitors, kinds), FRAME)
        check([visitors.signed_in("commander", viewport=DESKTOP)])
        check(pages_of_rare_states(demo_copy, demo, visitors, monkeypatch))
        check(family_pages(demo, visitors))
        check(answers_to_forms(demo_copy, visitors, monkeypatch))
        outside = Visitors(chromium, unlocking)
        (page := outside.page(PHONE)).goto("/")
        check([page])

    assert faults == {}
    assert visitors.problems + outside.problems == []
    assert page_templates() - shown == set()


def test_the_checks_find_what_they_look_for(chromium):
    page = chromium.new_page(viewport=PHONE)
    page.set_content(
        '<html lang="en"><title>Bad</title><input style="outline: none">'
        '<p style="width: 500px; color: #ccc; cursor: pointer">Tap here</p>'
    )
    found = " ".join(faults_of(page))
    page.close()
    for words in ("focus does not show", "not reached by Tab", "scrolls sideways", "axe label", "axe color-contrast"):
        assert words in found
