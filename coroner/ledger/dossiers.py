"""All the records of one person or one set of remains, found by following the links between tables.

Foreign keys are followed by themselves, so a new table that points to a person is covered with no further step. A
feature declares only the links that no foreign key shows.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

import sqlalchemy as sa

from coroner.access.actor import Actor
from coroner.branch import Provider
from coroner.database import db
from coroner.errors import Refused
from coroner.ledger.models import Entry
from coroner.ledger.records import Row

Key = tuple[str, str]
"""A table and an id."""
_AT_ONCE = 500
_MOST_LOOKED_AT = 5000
_WRITTEN = (
    sa.select(Entry.subject_table, Entry.subject_id, Entry.subject_version)
    .where(Entry.seq > sa.bindparam("since"), Entry.digest.is_not(None))
    .limit(_MOST_LOOKED_AT)
)
_ONLY_NEARBY = {("item", "near_id"), ("item", "container_id")}


@dataclass(frozen=True)
class Subject:
    table: str
    id: str
    number: str
    name: str = ""
    is_person: bool = False


class Part(NamedTuple):
    """A record that belongs with another, though it does not point to it."""

    owner_id: str
    table: str
    id: str
    is_private: bool = True
    """False for what a restriction must leave open: the remains, or a relative of someone else too."""
    leads_on: bool = False
    """Whether what points to it belongs too."""


@dataclass(frozen=True)
class Links:
    """A feature's parts for some records of the table `of`. `reads` are the models whose changes can alter them.

    Of those, `links_sealed_in` are the ones whose clear columns do not show what they belong with.
    """

    of: type[Row]
    parts: Callable[[Actor, Collection[str]], Iterable[Part]]
    reads: tuple[type[Row], ...] = ()
    links_sealed_in: tuple[type[Row], ...] = ()


@dataclass
class Dossier:
    record_ids: set[str] = field(default_factory=set)
    numbers: set[str] = field(default_factory=set)
    names: set[str] = field(default_factory=set)
    bordering_ids: set[str] = field(default_factory=set)
    """Records that were left out as not private, and that a change could bring in."""


# Whom or what a typed number stands for, if it is of this supplier's series.
SUBJECTS = Provider[Callable[[Actor, str], Subject | None]]()
LINKS = Provider[Links]()
# Id columns with no foreign key, each with the tables that it can point into.
LOOSE_COLUMNS = Provider[tuple[Any, tuple[str, ...]]]()
# Models whose `number` and `name` stand for a person in exports and in sentences.
NAMING = Provider[type[Row]]()


def find_subject(actor: Actor, number: str) -> Subject:
    if found := next(filter(None, (find(actor, number) for find in SUBJECTS.all())), None):
        return found
    raise Refused("No missing person or tag has that number. Type it whole, with its last letter.", field="number")


def gather(actor: Actor, subjects: Collection[Key], *, private_only: bool = False) -> dict[Key, Dossier]:
    below: dict[str, set[str]] = defaultdict(set)
    followed, found, newest = set(subjects), set(subjects), set(subjects)
    bordering: set[str] = set()
    while newest:
        met = list(_parts_of(actor, newest))
        parts = [part for part in met if part.is_private or not private_only]
        bordering |= {part.id for part in met if private_only and not part.is_private}
        for part in parts:
            below[part.owner_id].add(part.id)
            found.add((part.table, part.id))
        newest = {(part.table, part.id) for part in parts if part.leads_on} - followed
        followed |= newest
    named = {
        row.id: row
        for model in NAMING.all()
        for ids in _batches([one for table, one in found if table == model.__tablename__])
        for row in db.session.scalars(sa.select(model).where(model.id.in_(ids)))
    }
    files = {}
    for subject in subjects:
        ids, reached = set[str](), {subject[1]}
        while reached:
            ids |= reached
            reached = {one for owner in reached for one in below[owner]} - ids
        rows = [named[one] for one in ids & named.keys()]
        numbers, names = ({getattr(row, what, "") for row in rows} - {""} for what in ("number", "name"))
        files[subject] = Dossier(ids, numbers, names, bordering)
    return files


def may_have_changed(files: Mapping[Key, Dossier], *, since: int) -> bool:
    """Whether anything written since then is one of their records, or points to one."""
    connection, tables = db.session.connection(), _tables_under(frozenset(table for table, _ in files))
    written = connection.execute(_WRITTEN, {"since": since}).all()
    if len(written) == _MOST_LOOKED_AT:
        return True
    known = {one for file in files.values() for one in (*file.record_ids, *file.bordering_ids)}
    unclear = {model.__tablename__ for links in LINKS.all() for model in links.links_sealed_in}
    # An entry with no version shows or hides all the rows of an import.
    if any(row_id in known or table in unclear or version is None for table, row_id, version in written):
        return True
    for table in tables.intersection(table for table, _, _ in written):
        links = connection.execute(_links_of_written(table), {"since": since})
        if not known.isdisjoint(target for row in links for target in row):
            return True
    return False


@cache
def _links_of_written(table: str) -> sa.Select[Any]:
    columns = [column for target in Row.by_table for column in _columns_into(target) if column.table.name == table]
    ids = sa.select(Entry.subject_id).where(Entry.subject_table == table, Entry.seq > sa.bindparam("since"))
    own = Row.by_table[table].__table__.c.id
    return sa.select(own, *columns).where(own.in_(ids.where(Entry.digest.is_not(None))))


def _parts_of(actor: Actor, owners: Collection[Key]) -> Iterator[Part]:
    for table in {table for table, _ in owners}:
        for ids in _batches([one for its_table, one in owners if its_table == table]):
            if _columns_into(table):
                for owner_id, its_table, one in db.session.execute(_pointing_at(table), {"ids": ids}):
                    yield Part(owner_id, its_table, one, leads_on=True)
            for links in LINKS.all():
                if links.of.__tablename__ == table:
                    yield from links.parts(actor, ids)


@cache
def _columns_into(table: str) -> list[sa.Column[Any]]:
    keyed = [
        key.parent
        for model in Row.by_table.values()
        for key in model.__table__.foreign_keys
        if key.column.table.name == table and (model.__tablename__, key.parent.name) not in _ONLY_NEARBY
    ]
    return keyed + [column.expression for column, tables in LOOSE_COLUMNS.all() if table in tables]


@cache
def _pointing_at(table: str) -> Any:
    ids = sa.bindparam("ids", expanding=True, type_=sa.String)
    return sa.union_all(
        *(
            sa.select(one, sa.literal(one.table.name), one.table.c.id).where(one.in_(ids))
            for one in _columns_into(table)
        )
    )


@cache
def _tables_under(tables: frozenset[str]) -> frozenset[str]:
    wider = {column.table.name for table in tables for column in _columns_into(table)}
    wider |= {model.__tablename__ for links in LINKS.all() if links.of.__tablename__ in tables for model in links.reads}
    return tables if wider <= tables else _tables_under(tables | wider)


def _batches(ids: list[str]) -> Iterator[list[str]]:
    return (ids[start : start + _AT_ONCE] for start in range(0, len(ids), _AT_ONCE))
