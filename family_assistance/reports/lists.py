"""Filing the rows of an imported list as reports, and withdrawing them."""

from collections.abc import Iterator, Sequence
from functools import cache, partial
from typing import Any

import sqlalchemy as sa

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.database import Base, db
from coroner.intake.importers import ImportedRow, Source, Step
from coroner.ledger.actions import Action
from coroner.ledger.queries import find_all, next_serial, select_records
from coroner.ledger.transactions import command
from coroner.ledger.writing import save, save_new
from family_assistance.missing import service as missing
from family_assistance.missing.models import Distinction, MissingPerson, PersonState, Priority
from family_assistance.reports import callbacks
from family_assistance.reports.models import Channel, Report, ReportState

IMPORTED = Action("report.imported", "Imported a report")
SUPERSEDED = Action("report.superseded", "Replaced a report with a later version")
REINSTATED = Action("report.reinstated", "Brought back the earlier version of a report")
WITHDRAWN = Action("report.withdrawn", "Withdrew an imported report")
WHAT_STAYS = "A person stays on the missing list if anything else has been recorded about them."
_IN_A_STEP = 5


def fields_from(actor: Actor, source: Source, row: ImportedRow, channel: Channel, priority: Priority) -> dict[str, Any]:
    """Those of the row's `Report`. `priority` is for a row that gives none."""
    return row.data | {
        "channel": channel,
        "priority": row.data.get("priority") or priority,
        "import_id": source.id,
        "taken_by": actor.account_id,
        "received_at": clock.now(),
        "origin": f"{source.file_name}, row {row.number}",
        "extra": dict(row.extra),
    }


def file_report(actor: Actor, report: Report) -> None:
    """Under a new person, unless it has a `person_id` as a later version of one of that person's reports."""
    is_later_version = bool(report.person_id)
    report.serial = next_serial(actor, Report, Report.serial)
    report.person_id = report.person_id or missing.add_person(actor, report).id
    save(actor, report, IMPORTED)
    if is_later_version:
        missing.settle(actor, missing.current_person(actor, report.person_id))


@command(Permission.REPORTS_IMPORT)
def save_list(actor: Actor, source: Source, rows: Sequence[ImportedRow]) -> None:
    """Every row puts a new person on the list: an import never merges."""
    priority = source.options["priority"] or Priority.POSSIBLE
    reports = [fields_from(actor, source, row, Channel.LIST, priority) for row in rows]
    persons = [
        {"serial": serial} | {name: report[name] for name in (*missing.DETAILS, "priority")}
        for serial, report in enumerate(reports, next_serial(actor, MissingPerson, MissingPerson.serial))
    ]
    person_ids, first = (
        save_new(actor, MissingPerson, persons, missing.ADDED),
        next_serial(actor, Report, Report.serial),
    )
    for place, report in enumerate(reports):
        report |= {"serial": first + place, "person_id": person_ids[place]}
    save_new(actor, Report, reports, IMPORTED)


def withdraw_list(actor: Actor, import_id: str, reason: str) -> Iterator[Step]:
    standing = select_records(actor, Report, Report.import_id == import_id, Report.state != ReportState.WITHDRAWN)
    ids = db.session.scalars(standing.with_only_columns(Report.id)).all()
    for start in range(0, len(ids), _IN_A_STEP):
        yield partial(_withdraw_reports, actor, import_id, ids[start : start + _IN_A_STEP], reason)
    yield partial(callbacks.cancel_for_import, actor, import_id)


def _withdraw_reports(actor: Actor, import_id: str, ids: Sequence[str], reason: str) -> None:
    """A person goes with their report only if nothing else has been recorded about them."""
    reports = find_all(actor, Report, Report.id.in_(ids))
    theirs = [report.person_id for report in reports]
    persons, in_use = find_all(actor, MissingPerson, MissingPerson.id.in_(theirs)), _in_use(theirs, import_id)
    for report in reports:
        report.state = ReportState.WITHDRAWN
        save(actor, report, WITHDRAWN, reason=reason)
    for person in persons:
        if person.state is PersonState.MISSING and person.id not in in_use:
            person.state = PersonState.WITHDRAWN
            save(actor, person, missing.WITHDRAWN, reason=reason)
        else:
            missing.settle(actor, missing.current_person(actor, person.id), reason=reason)


def has_other_records(person: MissingPerson) -> bool:
    """Than reports."""
    return db.session.connection().scalar(_named_elsewhere(with_reports=False), {"ids": [person.id]}) is not None


def _in_use(person_ids: Sequence[str], import_id: str) -> set[str]:
    return set(db.session.connection().scalars(_named_elsewhere(), {"ids": person_ids, "import_id": import_id}))


@cache
def _named_elsewhere(with_reports: bool = True) -> sa.CompoundSelect[Any]:
    """Any table counts alike, so a record that stays does not tell a call taker whether an identification holds it."""
    ids = sa.bindparam("ids", expanding=True, type_=sa.String)
    others = (Report.state != ReportState.WITHDRAWN, Report.import_id.is_distinct_from(sa.bindparam("import_id")))
    queries = [sa.select(Report.person_id).where(Report.person_id.in_(ids), *others)] if with_reports else []
    for table in Base.metadata.tables.values():
        if table.name not in (Report.__tablename__, Distinction.__tablename__):
            links = (key.parent for key in table.foreign_keys if key.column.table is MissingPerson.__table__)
            queries += [sa.select(link).where(link.in_(ids)) for link in links]
    return sa.union_all(*queries)
