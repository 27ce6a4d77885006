"""Withdrawing an import whose records have no withdrawn state of their own, such as a roster or a register's.

The ledger says what each row made and what it changed. What it made is put out of sight, in one commit, and what it
changed is put back. A row stays if anybody has since changed its records, or made a record that rests on them.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple, cast

import msgspec
import sqlalchemy as sa

from coroner.access.actor import Actor
from coroner.api.shapes import type_of
from coroner.database import db
from coroner.intake import previews, unseen
from coroner.intake.importers import Importer, Step
from coroner.intake.models import Import, Stretch
from coroner.ledger.actions import Action
from coroner.ledger.models import Entry
from coroner.ledger.queries import fetch, history
from coroner.ledger.records import Record, Row, clear_defaults
from coroner.ledger.transactions import head
from coroner.ledger.writing import save

STRUCK = Action("import.struck", "Struck out the rows of an import")
PUT_BACK = Action("import.put_back", "Undid what a withdrawn import had changed")
_OTHERS = -1
"""In place of a row's position, for whatever the import did not write."""
_BOOKKEEPING = frozenset({"id", "incident_id", "version", "created_seq", "created_at", "updated_at"})


class _Write(NamedTuple):
    seq: int
    table: str
    id: str
    version: int


def withdrawal_of(actor: Actor, job: Import, importer: Importer, reason: str) -> list[Step]:
    if not job.spans:
        return []
    rows = _Rows(actor, job, importer)
    if not job.unseen:
        seen_to = head()[0]
        rows.find_needs(job.spans[0][0] - 1)  # the long look, before the writer is taken
        steps: list[Step] = [partial(_strike, actor, job, rows, seen_to, reason)]
    else:
        steps = []
    revised = dict.fromkeys((one.table, one.id) for one in rows.writes if one.id not in rows.maker)
    return steps + [partial(_put_back, actor, job, table, record_id, reason) for table, record_id in revised]


class _Rows:
    """Which rows of an import need which others, each known by its position."""

    def __init__(self, actor: Actor, job: Import, importer: Importer) -> None:
        self.actor, self.importer = actor, importer
        self.row_at = {seq: at for at, (first, last) in enumerate(job.spans) for seq in range(first, last + 1)}
        self.during = _writes(Entry.seq.between(job.spans[0][0], job.spans[-1][1]))
        self.writes = [one for one in self.during if one.seq in self.row_at]
        self.maker = {one.id: self.row_at[one.seq] for one in self.writes if one.version == 1}
        self.needs: dict[int, set[int]] = defaultdict(set)

    def find_needs(self, after: int) -> None:
        """From what was written after that entry."""
        for one, needed in (*self._revisions(after), *self._links(after), *self._running_totals(after)):
            self.needs[one].add(needed)
        self.needs[_OTHERS] |= {self.maker[one] for one in self.importer.in_use(self.actor) if one in self.maker}

    def kept(self) -> set[int]:
        kept, newest = set[int](), self.needs[_OTHERS]
        while newest:
            kept |= newest
            newest = {needed for one in newest for needed in self.needs[one]} - kept
        return kept

    def _revisions(self, after: int) -> Iterator[tuple[int, int]]:
        """A revision needs the rows that wrote the record before it."""
        writers = defaultdict(list)
        for one in self.writes:
            writers[one.id].append(one.seq)
        tables = {one.table for one in self.writes}
        for later in _writes(Entry.seq > after, Entry.subject_table.in_(tables), Entry.subject_version > 1):
            if earlier := [seq for seq in writers[later.id] if seq < later.seq]:
                yield self.row_at.get(later.seq, _OTHERS), self.row_at[earlier[-1]]

    def _links(self, after: int) -> Iterator[tuple[int, int]]:
        made = {one.table for one in self.writes if one.version == 1}
        for model in Row.by_table.values():
            for link in model.__table__.foreign_keys:
                if link.column.table.name in made:
                    for record_id, _, target in _pointing(model, link.parent, self.maker, after):
                        yield self.maker.get(record_id, _OTHERS), self.maker[target]

    def _running_totals(self, after: int) -> Iterator[tuple[int, int]]:
        """Such as an item's stock: each record that adds to one needs those before it."""
        for attribute in self.importer.builds_on:
            column, table = attribute.expression, attribute.class_.__table__
            own = sa.select(table.c.created_seq, column).where(table.c.id.in_(self.maker), column.is_not(None))
            earlier = defaultdict(list)
            for seq, total in db.session.execute(own.order_by(table.c.created_seq)):
                earlier[total].append(seq)
            for record_id, seq, total in _pointing(attribute.class_, column, earlier, after):
                if before := [one for one in earlier[total] if one < seq]:
                    yield self.maker.get(record_id, _OTHERS), self.row_at[before[-1]]


def _writes(*where: sa.ColumnElement[bool]) -> list[_Write]:
    query = sa.select(Entry.seq, Entry.subject_table, Entry.subject_id, Entry.subject_version).order_by(Entry.seq)
    return [_Write._make(found) for found in db.session.execute(query.where(Entry.subject_version > 0, *where))]


def _pointing(model: type[Row], column: Any, ids: Collection[str], after: int) -> list[tuple[str, int, str]]:
    """Records written after that entry, with one of the ids in that column. Those out of sight need nothing."""
    written = sa.select(Entry.subject_id).where(Entry.subject_table == model.__tablename__, Entry.seq > after)
    query = sa.select(model.id, model.created_seq, column).where(model.id.in_(written), column.is_not(None))
    return [(one, seq, target) for one, seq, target in db.session.execute(query) if target in ids]


def _strike(actor: Actor, job: Import, rows: _Rows, seen_to: int, reason: str) -> None:
    rows.find_needs(seen_to)
    kept, numbers = rows.kept(), list(previews.prints_of(actor, job))
    struck = [one for one in rows.writes if one.version == 1 and rows.row_at[one.seq] not in kept]
    job.unseen = {table: _stretch(table, struck, rows.during) for table in {one.table for one in struck}}
    job.rows_kept = tuple(numbers[at] for at in sorted(kept))
    job.spans = tuple(span for at, span in enumerate(job.spans) if at not in kept)
    unseen.announce(actor, job, job.unseen, unseen.HIDDEN)
    save(actor, job, STRUCK, reason=reason)
    unseen.forget()


def _stretch(table: str, struck: Iterable[_Write], during: Iterable[_Write]) -> Stretch:
    own = {one.seq for one in struck if one.table == table}
    first, last = min(own), max(own)
    made = {one.seq for one in during if one.table == table and one.version == 1 and first < one.seq < last}
    return Stretch(first, last, frozenset(made - own))


def _put_back(actor: Actor, job: Import, table: str, record_id: str, reason: str) -> None:
    """To how it stood before the struck rows, unless it has been written since."""
    record = fetch(actor, cast(type[Record], Row.by_table[table]), record_id)
    revisions = history(record)
    while any(first <= revisions[-1].entry.seq <= last for first, last in job.spans):
        revisions.pop()
    if (before := revisions[-1]).entry.subject_version != record.version:
        model = type(record)
        for name in clear_defaults(model).keys() - _BOOKKEEPING:
            setattr(record, name, msgspec.convert(before.value(name), type_of(model, name)))
        record.update(**{name: before.value(name) for name in model.sealed_fields})
        save(actor, record, PUT_BACK, reason=reason)
