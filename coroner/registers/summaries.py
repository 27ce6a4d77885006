"""A register's records away from its own list: on another record's page, on the home page and in search."""

from collections.abc import Callable, Iterable, Sequence

from flask import url_for

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import Branch, Line, MenuItem, Panel, Queue, SearchSource
from coroner.ledger.reads import log_read
from coroner.ledger.records import Record
from coroner.registers.lookups import one_reading
from coroner.registers.register import Register
from coroner.registers.table import Table
from coroner.registers.views import branch_of
from coroner.web.guard import may_open

_FIRST_FEW = 6


def lines_of(register: Register, actor: Actor, records: Sequence[Record], *without: str) -> list[Line]:
    """Nothing for someone who may not open the register. `without` names columns that would only repeat the page."""
    if not records or not may_open(f"{register.name}.detail", actor):
        return []
    table, lines = Table(register, actor), []
    for record in records:
        if register.logs_reading:
            log_read(actor, record)
        first, *cells = table.cells(record, [column for column in register.columns if column not in without])
        badge = next((cell for cell in reversed(cells) if cell.tone and cell.words), None)
        detail = " · ".join([f"{cell.label}: {cell.words}" for cell in cells if cell.words and cell is not badge][:4])
        url = url_for(f"{register.name}.detail", record_id=record.id)
        lines.append(Line(first.words, detail, url, badge.words if badge else "", (badge and badge.tone) or "neutral"))
    return lines


def panel_of(
    register: Register,
    title: str,
    positions: tuple[Position, ...],
    permission: Permission,
    waiting: Callable[[Actor], Sequence[Record]],
    empty: str,
) -> Panel:
    def load(actor: Actor) -> Queue:
        with one_reading():
            records = waiting(actor)
            lines = lines_of(register, actor, records[:_FIRST_FEW])
        return Queue(lines, len(records), url_for(f"{register.name}.index"))

    return Panel(title, positions, permission, load, empty)


def search_of(register: Register) -> SearchSource:
    def find(actor: Actor, words: str) -> list[Line]:
        with one_reading():
            found = Table(register, actor).holding(words, register.columns[:1])
            return lines_of(register, actor, found[:20])

    return SearchSource(register.title, (*register.view, register.edit), find, order=90)


def unit_of(label: str, registers: Iterable[Register], *more: Branch) -> Branch:
    """One menu item for a unit. It opens the first register, whose tabs lead to the others."""
    first, *others = registers
    item = MenuItem(first.section, label, f"{first.name}.index", first.order, first.shortcut_for)
    return Branch.joining([Branch(menu=(item,)), *map(branch_of, (first, *others)), *more])
