"""The one-page card of each main position. Run as a module, it prints docs/cards.md."""

import re
import sys
import tomllib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from importlib import resources as package_files
from typing import Any

from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Paragraph

from coroner.access.actor import Actor
from coroner.access.positions import Position
from coroner.command.shifts import job_of
from coroner.printing import fonts
from coroner.printing.document import BODY, HEADING, TITLE, Document

_ON_SCREEN = re.compile(r"\*\*(.+?)\*\*")
_LINE = ParagraphStyle("card line", BODY, fontSize=12.5, leading=17, spaceAfter=6)
_ITEM = ParagraphStyle("card item", _LINE, leftIndent=20, bulletFontName=fonts.BOLD, bulletFontSize=12.5)
_SMALL_ITEM = ParagraphStyle("card small item", _ITEM, fontSize=9.5, leading=12.5, spaceAfter=2, bulletFontSize=9.5)
_PART = ParagraphStyle("card part", HEADING, fontSize=14.5, leading=19, spaceBefore=9)
_MOST_JOBS_IN_LARGE_TYPE = 3


@dataclass(frozen=True)
class Card:
    key: str
    title: str
    positions: tuple[Position, ...]
    steps: tuple[str, ...]
    never: tuple[str, ...]

    @property
    def jobs(self) -> list[str]:
        """What each of its positions is for, in the checklist's words."""
        is_shared = len(self.positions) > 1
        return [(f"{one.label}: " if is_shared else "") + job_of(one).purpose for one in self.positions]


@cache
def _source() -> dict[str, Any]:
    return tomllib.loads(package_files.files("coroner.command").joinpath("cards.toml").read_text("utf-8"))


def for_everyone() -> list[str]:
    return list(_source()["everyone"])


def all_cards() -> dict[str, Card]:
    return {
        key: Card(key, card["title"], tuple(map(Position, card["positions"])), (*card["steps"],), (*card["never"],))
        for key, card in _source().items()
        if key != "everyone"
    }


def card_of(position: Position) -> Card | None:
    return next((card for card in all_cards().values() if position in card.positions), None)


def pieces(line: str) -> list[tuple[str, bool]]:
    """A line cut up, each piece with whether it is words on the screen."""
    return [(text, number % 2 == 1) for number, text in enumerate(_ON_SCREEN.split(line)) if text]


def cards_pdf(actor: Actor, cards: Iterable[Card]) -> bytes:
    """A page for each."""
    document = Document(actor, "Position cards")
    document.story.clear()
    for card in cards:
        if document.story:
            document.page_break()
        are_many = len(card.jobs) > _MOST_JOBS_IN_LARGE_TYPE
        document.story += [
            document.cell(card.title, TITLE),
            *(_printed(job, _SMALL_ITEM, "•") if are_many else _printed(job, _LINE) for job in card.jobs),
            document.cell("What to do, in order", _PART),
            *(_printed(step, _ITEM, f"{number}.") for number, step in enumerate(card.steps, 1)),
            document.cell("What never to do", _PART),
            *(_printed(line, _ITEM, "\N{MULTIPLICATION SIGN}") for line in card.never),
            document.cell("For everyone", _PART),
            *(_printed(line, _SMALL_ITEM, "•") for line in for_everyone()),
        ]
    return document.render()


def _printed(line: str, style: ParagraphStyle, bullet: str | None = None) -> Paragraph:
    marked = (
        f'<font name="{fonts.BOLD}">{fonts.markup(text)}</font>' if is_on_screen else fonts.markup(text)
        for text, is_on_screen in pieces(line)
    )
    return Paragraph("".join(marked), style, bulletText=bullet)


def as_markdown() -> str:
    return "\n\n".join(_markdown_blocks()) + "\n"


def _markdown_blocks() -> Iterator[str]:
    yield "# Position cards"
    yield (
        "Words in bold stand on the screen. In the product, each card is under **My job and help** and prints on one\n"
        "page. This file is made from `coroner/command/cards.toml` by `python -m coroner.command.cards`."
    )
    yield "## For everyone"
    yield "\n".join(f"- {line}" for line in for_everyone())
    for card in all_cards().values():
        yield f"## {card.title}"
        yield "\n".join(f"- {job}" for job in card.jobs) if len(card.jobs) > 1 else card.jobs[0]
        yield "\n".join(f"{number}. {step}" for number, step in enumerate(card.steps, 1))
        yield "What never to do:"
        yield "\n".join(f"- {line}" for line in card.never)


if __name__ == "__main__":
    sys.stdout.buffer.write(as_markdown().encode())
