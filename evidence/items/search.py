"""Finding items by tag, by another agency's number, or by the words that describe them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from sys import intern

from flask import url_for

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.branch import Line, Provider
from coroner.intake.values import fold
from coroner.ledger.indexes import Grouped, Worded
from coroner.ledger.mirror import Mirror
from evidence.items.models import Item, ItemKind
from evidence.items.service import find_item, items_by_id, may_see

_MOST_FOUND = 20
# The page where this actor works on an item, if that is not the item's own.
WORK_PAGE = Provider[Callable[[Actor, Item], str | None]]()


@dataclass(frozen=True, slots=True)
class Brief:
    id: str
    number: str
    kind: ItemKind
    is_find: bool
    """Tagged where it lay, not separated from something else later."""
    cell_id: str | None
    cell_name: str
    point: tuple[float, float] | None
    words: str
    codes: tuple[str, ...]
    effect_description: str


def _bare(code: str) -> str:
    return "".join(filter(str.isalnum, fold(code)))


def _brief(item: Item) -> Brief:
    found = item.found
    words = fold(" ".join((item.number, item.description, found.cell_name, found.words, *item.aliases)))
    codes = tuple(_bare(code) for code in (*item.aliases, item.seal_number) if code)
    where = (found.cell_id and intern(found.cell_id), intern(found.cell_name), found.point)
    description = item.description if item.kind is ItemKind.EFFECT else ""
    return Brief(item.id, item.number, item.kind, item.parent_id is None, *where, words, codes, description)


BRIEFS = Mirror(Item, _brief)
FINDS_BY_CELL = Grouped(BRIEFS, lambda brief: brief.cell_id if brief.is_find else None)
_BY_WORDS = Worded(BRIEFS, lambda brief: brief.words)
_BY_CODES = Worded(BRIEFS, lambda brief: "".join(f"[{code}]" for code in brief.codes))


def matching_ids(actor: Actor, words: str, kind: ItemKind | None = None) -> list[str]:
    """Those with that outside number or seal, then those with these words. Of each, the newest first."""
    if item := find_item(actor, words):
        return [item.id] if may_see(actor, item) and kind in (None, item.kind) else []
    kind = kind if actor.can(Permission.ITEMS_VIEW) else ItemKind.REFERENCE_SAMPLE
    wanted = fold(words).split()
    described, coded = (
        _BY_WORDS.holding(actor, *wanted),
        _BY_CODES.holding(actor, f"[{_bare(words)}]") if wanted else [],
    )
    return list(dict.fromkeys(one.id for one in reversed(described + coded) if kind in (None, one.kind)))


def line_for(item: Item) -> Line:
    detail = ": ".join(filter(None, (item.kind.label, item.description)))
    status, tone = ("Not found", "danger") if item.is_missing else ("Hazard", "warning") if item.warnings else ("", "")
    return Line(item.number, detail, url_for("items.detail", item_id=item.id), status, tone or "neutral")


def search(actor: Actor, words: str) -> list[Line]:
    items = list(items_by_id(actor, matching_ids(actor, words)[:_MOST_FOUND]).values())
    if len(items) == 1 and (url := next(filter(None, (page(actor, items[0]) for page in WORK_PAGE.all())), None)):
        return [replace(line_for(items[0]), url=url)]
    return [line_for(item) for item in items]
