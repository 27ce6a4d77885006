"""No page asks the database more because the incident holds more."""

import re

import pytest

from benchmarks.large_incident import EVERY, Copier
from coroner import clock, providers
from coroner.access.actor import console
from coroner.access.positions import Position
from coroner.ledger.mirror import catch_up_mirrors
from morgue.matching import board as matching
from tests.support.crawling import counting_queries, every_kind_of_page

MOST_QUERIES = 320  # in a small incident, the commander's home page counts every figure and alert afresh
# A longer list has a second page to link to, or a kind of row that needs one look-up more.
LEEWAY = 3
HOME_LEEWAY = 20  # a short queue fills up to its first few lines, and some look each one up
COPIED_TABLE = re.compile(rf"\b(FROM|JOIN) ({'|'.join(EVERY)})\b")


@pytest.fixture
def copy(demo_copy, monkeypatch):
    monkeypatch.setattr(matching, "INSTANT_PAIRS", 10**9)  # a ranking in a thread would end at no fixed moment
    return demo_copy


def allowed(page, before):
    return before[page] + (HOME_LEEWAY if page.name.startswith("home.index") else LEEWAY)


def test_no_kind_of_page_takes_more_queries_when_the_incident_has_tripled(demo, copy):
    actor = console(demo.staff[Position.COMMANDER].scope)
    with copy.app_context():
        catch_up_mirrors(actor)
    with counting_queries(copy) as statements:

        def queries_of(page):
            statements.clear()
            assert page.open().status_code == 200, page.name
            return len(statements)

        before, may_grow = {}, []
        for page in every_kind_of_page(copy, before_each=statements.clear):
            before[page] = len(statements)
            may_grow += [page] if any(map(COPIED_TABLE.search, statements)) else []
        with copy.app_context():
            copier = Copier(actor)
            copier.add_copy(3)
            copier.add_copy(30)
            catch_up_mirrors(actor)
        after = {page: queries_of(page) for page in may_grow}
        # The first look after a change also works out what is then kept.
        after |= {page: queries_of(page) for page in after if after[page] > allowed(page, before)}

    assert len(before) > 400 and len(after) > 100
    assert {page.name: (before[page], now) for page, now in after.items() if now > allowed(page, before)} == {}
    assert {page.name: queries for page, queries in (before | after).items() if queries > MOST_QUERIES} == {}


def test_the_summing_up_that_viewers_share_is_what_the_commander_would_count(demo):
    commander = demo.staff[Position.COMMANDER]
    with clock.pretend(demo.now):
        own = providers.figures(commander), providers.alerts(commander)
        assert providers.FIGURES_AND_ALERTS.of(commander).value == own
