"""Manifests and their revisions. Someone who drops off a revision stays missing until they are confirmed alive."""

import uuid
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.intake.importers import ImportedRow, Source, Step
from coroner.intake.values import fold
from coroner.ledger.actions import Action
from coroner.ledger.queries import fetch, find_all, find_newest
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from family_assistance.missing import service as missing
from family_assistance.missing.duplicates.index import Index
from family_assistance.missing.models import PersonState, Priority
from family_assistance.missing.roster import entry_of
from family_assistance.reports import lists
from family_assistance.reports.models import Channel, Manifest, Report, ReportState, RowChange

IMPORTED = Action("manifest.imported", "Imported a manifest")
CHANGED = Action("manifest.changed", "Changed which revision of a manifest is current")
SEPARATE = "separate"
COMPARED = ("given_name", "family_name", "sex", "date_of_birth", "age", "nationality", "phone", "seat")


@dataclass(frozen=True)
class Revision:
    """How a list that is being imported stands to the manifest before it."""

    previous_id: str | None
    persons: dict[int, str]
    """The id of the person whom a row is plainly about, by the row's number."""
    rows: int
    changes: tuple[RowChange, ...]
    last_row: int


def current_manifests(actor: Actor) -> list[Manifest]:
    return find_all(actor, Manifest, Manifest.state == ReportState.CURRENT)


def rows_of(actor: Actor, manifest: Manifest) -> list[Report]:
    return find_all(actor, Report, Report.import_id == manifest.import_id)


def _plainly_same(before: Sequence[Report], after: Sequence[Report]) -> list[tuple[Report, Report]]:
    """Rows with the same names and birth. Where a list has two such, their seats must agree as well."""
    sides = defaultdict[object, tuple[list[Report], list[Report]]](lambda: ([], []))
    for side, rows in enumerate((before, after)):
        for row in rows:
            sides[fold(row.name), row.date_of_birth or row.age][side].append(row)
    pairs = []
    for earlier, later in sides.values():
        if len(earlier) == len(later) == 1:
            pairs.append((earlier[0], later[0]))
            continue
        for row in later:
            if same := next((other for other in earlier if other.seat == row.seat), None):
                earlier.remove(same)
                pairs.append((same, row))
    return pairs


def compare(before: Sequence[Report], after: Sequence[Report]) -> tuple[RowChange, ...]:
    """Removed, added, changed. A row whose name or birth was put right is changed, though it made its own record."""
    pairs = _plainly_same(before, after)
    paired = {row.id for pair in pairs for row in pair}
    removed, added = ({row.id: row for row in rows if row.id not in paired} for rows in (before, after))
    index, now = Index(), clock.now()
    index.update({key: [entry_of(row, now)] for key, row in removed.items()})
    for key, found in index.look_for({key: [entry_of(row, now)] for key, row in added.items()}).items():
        if earlier := next((removed.pop(one.id) for one in found if one.id in removed), None):
            pairs.append((earlier, added.pop(key)))
    changed = [pair for pair in pairs if any(getattr(pair[0], name) != getattr(pair[1], name) for name in COMPARED)]
    return (
        *(RowChange(row_id, None) for row_id in removed),
        *(RowChange(None, row_id) for row_id in added),
        *(RowChange(earlier.id, later.id) for earlier, later in changed),
    )


def plan_revision(actor: Actor, source: Source, rows: Sequence[ImportedRow]) -> Revision:
    reports = {_report_from(actor, source, row): row.number for row in rows}
    previous = _replaced_by(actor, list(reports), source.options["replaces"])
    earlier = rows_of(actor, previous) if previous else []
    return Revision(
        previous_id=previous.id if previous else None,
        persons={reports[after]: before.person_id for before, after in _plainly_same(earlier, list(reports))},
        rows=len(rows),
        changes=compare(earlier, list(reports)) if previous else (),
        last_row=rows[-1].number,
    )


@command(Permission.REPORTS_IMPORT)
def save_manifest(actor: Actor, source: Source, rows: Sequence[ImportedRow]) -> None:
    plan: Revision = source.plan
    for row in rows:
        report, person_id = _report_from(actor, source, row), plan.persons.get(row.number)
        if person_id and missing.current_person(actor, person_id).state is not PersonState.WITHDRAWN:
            report.person_id = person_id
        lists.file_report(actor, report)
    if rows[-1].number == plan.last_row:
        manifest = Manifest(
            import_id=source.id, rows=plan.rows, changes=plan.changes, sent_by=source.options["sent_by"]
        )
        manifest.title = " ".join(source.title.split())[:200] or source.file_name
        if plan.previous_id:
            previous = fetch(actor, Manifest, plan.previous_id)
            manifest.previous_id, manifest.revision = previous.id, previous.revision + 1
            _set_state(actor, previous.id, ReportState.SUPERSEDED)
        save(actor, manifest, IMPORTED)


def _report_from(actor: Actor, source: Source, row: ImportedRow) -> Report:
    """Its id follows from its row, since the plan names it, and an import that goes on later plans again."""
    report_id = uuid.uuid5(uuid.UUID(source.id), str(row.number)).hex
    return Report(id=report_id, **lists.fields_from(actor, source, row, Channel.MANIFEST, Priority.KNOWN))


def _replaced_by(actor: Actor, reports: Sequence[Report], chosen: str | None) -> Manifest | None:
    if chosen:
        return None if chosen == SEPARATE else fetch(actor, Manifest, chosen)
    for manifest in reversed(current_manifests(actor)):
        if 2 * len(_plainly_same(rows_of(actor, manifest), reports)) >= manifest.rows:
            return manifest
    return None


def supersede_earlier_rows(actor: Actor, import_id: str) -> Iterator[Step]:
    return _earlier_rows(actor, _made_by(actor, import_id), ReportState.SUPERSEDED, lists.SUPERSEDED)


def require_current(actor: Actor, import_id: str) -> None:
    if (manifest := _made_by(actor, import_id)) and manifest.state is not ReportState.CURRENT:
        raise Refused("A later revision has replaced this manifest. Withdraw that one first.")


def withdraw_manifest(actor: Actor, import_id: str, reason: str) -> Iterator[Step]:
    manifest = _made_by(actor, import_id)  # a refused import made none
    yield from _earlier_rows(actor, manifest, ReportState.CURRENT, lists.REINSTATED)
    if manifest and manifest.previous_id:
        yield partial(_set_state, actor, manifest.previous_id, ReportState.CURRENT)
    if manifest:
        yield partial(_set_state, actor, manifest.id, ReportState.WITHDRAWN, reason)
    yield from lists.withdraw_list(actor, import_id, reason)


def _made_by(actor: Actor, import_id: str) -> Manifest | None:
    return find_newest(actor, Manifest, Manifest.import_id == import_id)


def _earlier_rows(actor: Actor, manifest: Manifest | None, state: ReportState, action: Action) -> Iterator[Step]:
    def change(report_id: str) -> None:
        report = fetch(actor, Report, report_id)
        report.state = state
        save(actor, report, action)
        missing.settle(actor, missing.current_person(actor, report.person_id))

    if manifest and manifest.previous_id:
        earlier = rows_of(actor, fetch(actor, Manifest, manifest.previous_id))
        yield from [partial(change, report.id) for report in earlier if report.state is not state]


def _set_state(actor: Actor, manifest_id: str, state: ReportState, reason: str = "") -> None:
    if (manifest := fetch(actor, Manifest, manifest_id)).state is not state:
        manifest.state = state
        save(actor, manifest, CHANGED, reason=reason)
