"""A PFIF record is lent until its `expiry_date`. After that, no page or export may show what it said."""

from collections.abc import Iterator
from datetime import timedelta
from functools import partial

import sqlalchemy as sa

from coroner import clock
from coroner.access.actor import Actor, server
from coroner.access.permissions import Permission
from coroner.database import db
from coroner.incidents.service import all_incidents
from coroner.intake.importers import Step
from coroner.intake.running import let_others_write
from coroner.ledger.actions import Action
from coroner.ledger.queries import fetch, find_all, history
from coroner.ledger.transactions import transaction
from coroner.ledger.writing import save
from family_assistance.missing import service as missing
from family_assistance.missing.models import MissingPerson, PersonState
from family_assistance.reports import lists
from family_assistance.reports.models import OutsideNote, OutsideRecord, Report, ReportState

EXPIRED = Action("pfif.expired", "Blanked a person finder record that had expired")
REVIVED = Action("pfif.revived", "Brought back a person finder record whose expiry was withdrawn")
NAME = "Expired record"
NOTICE = timedelta(days=7)
_REASON = "It expired at its source."
_IS_CURRENT = OutsideRecord.state == ReportState.CURRENT


def expire_everywhere() -> None:
    for scope in [incident.scope for incident in all_incidents()]:
        for step in () if scope.is_closed else list(due(server(scope, Permission.MISSING_MANAGE))):
            with transaction():
                step()
            let_others_write()


def due(actor: Actor, _import_id: str = "") -> Iterator[Step]:
    for record_id, _ in _standing(actor, OutsideRecord.expires_at <= clock.now()):
        yield partial(_expire, actor, record_id)


def about_to_go(actor: Actor) -> list[str]:
    """The ids of the persons whom an expiry will take off the list within a week."""
    soon = _standing(actor, OutsideRecord.expires_at <= clock.now() + NOTICE)
    records = find_all(actor, OutsideRecord, OutsideRecord.id.in_([record_id for record_id, _ in soon[:50]]))
    persons = ((fetch(actor, MissingPerson, dict(soon)[one.id]), _reports_of(actor, one)) for one in records)
    return [person.id for person, reports in persons if _rests_on(actor, person, reports)]


def revive(actor: Actor, record: OutsideRecord) -> None:
    """For when the import that brought the expiry is withdrawn."""
    for report in _reports_of(actor, record):
        for row in (report, fetch(actor, MissingPerson, report.person_id)):
            if (revisions := history(row))[-1].entry.action == EXPIRED.code:
                before = revisions[-2]
                row.update(**{name: before.value(name) for name in row.sealed_fields})
                row.update(state=type(row.state)(before.value("state")))
                save(actor, row, REVIVED)


def expired_ids(actor: Actor) -> set[str]:
    """Of their notes and reports, and of the persons who went with them."""
    gone = sa.select(OutsideRecord.record_index).where(
        OutsideRecord.incident_id == actor.incident.id, _IS_CURRENT, OutsideRecord.expires_at <= clock.now()
    )
    reports = sa.select(OutsideRecord.report_id).where(OutsideRecord.record_index.in_(gone))
    persons = sa.select(MissingPerson.id).where(
        MissingPerson.id.in_(sa.select(Report.person_id).where(Report.id.in_(reports))),
        MissingPerson.state == PersonState.WITHDRAWN,
    )
    notes = sa.select(OutsideNote.id).where(OutsideNote.record_index.in_(gone))
    return {one for query in (reports, persons, notes) for one in db.session.scalars(query) if one}


def _standing(actor: Actor, expires: sa.ColumnElement[bool]) -> list[tuple[str, str]]:
    """The ids of those records whose report still counts, each with its person's. The soonest comes first."""
    query = sa.select(OutsideRecord.id, Report.person_id).join(Report, Report.id == OutsideRecord.report_id)
    query = query.where(OutsideRecord.incident_id == actor.incident.id, _IS_CURRENT, expires)
    query = query.where(Report.state != ReportState.WITHDRAWN).order_by(OutsideRecord.expires_at)
    return [(record_id, person_id) for record_id, person_id in db.session.execute(query)]


def _reports_of(actor: Actor, record: OutsideRecord) -> list[Report]:
    """One for each version."""
    versions = sa.select(OutsideRecord.report_id).where(OutsideRecord.record_index == record.record_index)
    return find_all(actor, Report, Report.id.in_(versions))


def _rests_on(actor: Actor, person: MissingPerson, reports: list[Report]) -> bool:
    """Whether those reports are all that is known of them, and no member of staff has worked on their record."""
    return (
        person.state is PersonState.MISSING
        and set(missing.reports_of(actor, person)) <= set(reports)
        and not lists.has_other_records(person)
        and all(past.entry.action not in (missing.CORRECTED.code, missing.RESTORED.code) for past in history(person))
    )


def _expire(actor: Actor, record_id: str) -> None:
    record = fetch(actor, OutsideRecord, record_id)
    reports = [one for one in _reports_of(actor, record) if one.given_name != NAME]
    if record.state is not ReportState.CURRENT:
        return
    persons = {fetch(actor, MissingPerson, report.person_id) for report in reports}
    leaving = {one for one in persons if _rests_on(actor, one, reports)}
    for row in (*reports, *leaving):
        row.update(**{name: field.read(None) for name, field in row.sealed_fields.items()} | {"given_name": NAME})
        row.update(state=ReportState.WITHDRAWN if isinstance(row, Report) else PersonState.WITHDRAWN)
        save(actor, row, EXPIRED, reason=_REASON)
    for person in persons - leaving:
        missing.settle(actor, missing.current_person(actor, person.id), reason=_REASON)
