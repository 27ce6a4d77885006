import html
import io
import re
from pathlib import Path

import pytest
from pypdf import PdfReader

from coroner.access.positions import Position
from coroner.command import cards, logs
from coroner.demo.build import USERNAMES

ROOT = Path(__file__).parents[3]
CARDS = cards.all_cards().values()


def plain(text):
    return " ".join(text.replace("**", "").split())


def test_the_docs_are_what_the_source_gives():
    mend = "Run: python -m coroner.command.cards > docs/cards.md"
    assert (ROOT / "docs/cards.md").read_text("utf-8") == cards.as_markdown(), mend


def test_no_position_has_two_cards_and_the_main_ones_have_one():
    covered = [position for card in CARDS for position in card.positions]
    assert len(covered) == len(set(covered))
    assert {*USERNAMES, Position.RECOVERY, Position.TRACKER, Position.RELEASE} <= set(covered)


def test_every_label_on_a_card_is_one_that_the_product_shows():
    files = [*ROOT.glob("templates/**/*.html")]
    files += [
        one for top in ("coroner", "evidence", "family_assistance", "morgue") for one in ROOT.glob(f"{top}/**/*.py")
    ]
    source = "".join(one.read_text("utf-8") for one in files)
    whole_labels = {*re.findall(r'"([^"{\n]+)(?=["{])', source), *re.findall(r">([^<>{\n]+)[<{]", source)}
    whole_labels = whole_labels - {"New "} | {f"New {register.noun}" for register in logs.REGISTERS}
    lines = [*cards.for_everyone(), *(line for card in CARDS for line in (*card.steps, *card.never))]
    named = {text for line in lines for text, is_on_screen in cards.pieces(line) if is_on_screen}
    assert len(named) > 100
    assert named - {label.strip() for label in whole_labels} == set()


@pytest.mark.sqlite_only
def test_each_card_prints_whole_on_one_page(staff):
    printed = staff.client(Position.TRACKER).get(staff.url("cards.print_all")).data
    pages = [plain(page.extract_text()) for page in PdfReader(io.BytesIO(printed)).pages]
    assert len(pages) == len(CARDS)
    for card, page in zip(CARDS, pages, strict=True):
        lines = (card.title, *card.jobs, *card.steps, *card.never, *cards.for_everyone())
        assert [line for line in lines if plain(line).replace(" ", "") not in page.replace(" ", "")] == []


@pytest.mark.sqlite_only
def test_the_help_page_shows_the_card_and_prints_it(staff):
    client, card = staff.client(Position.RELEASE), cards.card_of(Position.RELEASE)
    page = client.get(staff.url("job.index")).text
    assert re.search(r'<a href="/i/TST/[^"]+"><b>Release log</b></a>', page)
    shown = html.unescape(re.sub("</?b>", "**", re.sub(r"</?a\b[^>]*>", "", page)))
    assert [line for line in (*card.steps, *card.never) if line not in shown] == []
    assert staff.url("cards.print_one", key="release") in page
    assert len(PdfReader(io.BytesIO(client.get(staff.url("cards.print_one", key="release")).data)).pages) == 1
    assert client.get(staff.url("cards.print_one", key="everyone")).status_code == 404
