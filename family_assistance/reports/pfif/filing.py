"""Filing PFIF records. A note is somebody's claim: it crosses nobody off, and identifies nobody."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial

import sqlalchemy as sa

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.database import db
from coroner.installation import blind_index
from coroner.intake.importers import ImportedRow, Importer, Source, Step
from coroner.ledger.actions import Action
from coroner.ledger.mirror import Mirror
from coroner.ledger.queries import fetch, find_all, find_newest
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from family_assistance.missing import service as missing
from family_assistance.missing.models import MissingPerson, PersonState, Priority
from family_assistance.missing.roster import ListedPerson, merges_in, roster
from family_assistance.reports import lists
from family_assistance.reports.models import Channel, Claim, OutsideNote, OutsideRecord, Report, ReportState
from family_assistance.reports.pfif import expiry, reading, schemas

RECEIVED = Action("pfif.received", "Imported a person finder record")
REPLACED = Action("pfif.replaced", "Changed which version of a person finder record is current")
_UNDATED = datetime.min.replace(tzinfo=UTC)
_ALIVE = (Claim.BELIEVED_ALIVE, Claim.IS_NOTE_AUTHOR)


def _index(actor: Actor, record_id: str) -> str:
    return blind_index("PFIF record", actor.incident.id, record_id)


@command(Permission.MISSING_MANAGE)
def save_records(actor: Actor, source: Source, rows: Sequence[ImportedRow]) -> None:
    for row in rows:
        if schemas.is_person(row.data):
            _save_person(actor, source, row)
        if schemas.is_note(row.data):
            _save_note(actor, source, row.data)


def _save_person(actor: Actor, source: Source, row: ImportedRow) -> None:
    data, has_expired = row.data, schemas.has_expired(row.data)
    record = OutsideRecord(record_id=data["person_record_id"], import_id=source.id, source_date=data["source_date"])
    record.update(record_index=_index(actor, record.record_id), expires_at=data["expiry_date"])
    same = (OutsideRecord.record_index == record.record_index, OutsideRecord.state == ReportState.CURRENT)
    if earlier := find_newest(actor, OutsideRecord, *same):
        ours, theirs = earlier.source_date or _UNDATED, record.source_date or _UNDATED
        if theirs < ours or (theirs == ours and not has_expired):
            return
        record.report_id = earlier.report_id
        _set_state(actor, earlier, ReportState.SUPERSEDED)
    if has_expired:
        record.expires_at = min(data["expiry_date"], clock.now())
    else:
        fields, extra = schemas.as_report(data)
        described = replace(row, data=fields, extra=extra)
        report = Report(**lists.fields_from(actor, source, described, Channel.PFIF, Priority.POSSIBLE))
        if record.report_id:
            _take_over(actor, fetch(actor, Report, record.report_id), report)
        lists.file_report(actor, report)
        record.report_id = report.id
    save(actor, record, RECEIVED)


def _take_over(actor: Actor, earlier: Report, later: Report) -> None:
    if earlier.state is ReportState.CURRENT:  # an expired one stays withdrawn
        _set_state(actor, earlier, ReportState.SUPERSEDED)
    person = missing.current_person(actor, earlier.person_id)
    if person.state is not PersonState.WITHDRAWN:
        later.person_id = earlier.person_id
        missing.follow_report(actor, person, earlier, {name: getattr(later, name) for name in missing.DETAILS})
        missing.settle(actor, person)


def _save_note(actor: Actor, source: Source, data: schemas.Record) -> None:
    identity = data["note_record_id"] or f"{data['person_record_id']} {data['source_date']} {data['text']}"
    note = OutsideNote(
        note_index=_index(actor, identity),
        record_index=_index(actor, data["person_record_id"]),
        linked_index=_index(actor, data["linked_person_record_id"]) if data["linked_person_record_id"] else None,
        linked_record_id=data["linked_person_record_id"],
        import_id=source.id,
        source_date=data["source_date"],
        claim=data["status"],
        author=data["author_name"],
        author_contact=", ".join(filter(None, (data["author_phone"], data["author_email"]))),
        made_contact=data["author_made_contact"],
        location=data["last_known_location"],
        person_contact=", ".join(filter(None, (data["phone_of_found_person"], data["email_of_found_person"]))),
        text=data["text"],
    )
    same = (OutsideNote.note_index == note.note_index, OutsideNote.state == ReportState.CURRENT)
    if earlier := find_newest(actor, OutsideNote, *same):
        if (note.source_date or _UNDATED) <= (earlier.source_date or _UNDATED):
            return
        _set_state(actor, earlier, ReportState.SUPERSEDED)
    save(actor, note, RECEIVED)


def _set_state(actor: Actor, row: OutsideRecord | OutsideNote | Report, state: ReportState, reason: str = "") -> None:
    if row.state is not state:
        row.state = state
        save(actor, row, REPLACED, reason=reason)


def withdraw_records(actor: Actor, import_id: str, reason: str) -> Iterator[Step]:
    """Whatever version each of them replaced is current again."""
    for model, withdraw in ((OutsideRecord, _withdraw_record), (OutsideNote, _withdraw_note)):
        standing = sa.select(model.id).where(model.import_id == import_id, model.state != ReportState.WITHDRAWN)
        for row_id in db.session.scalars(standing.order_by(model.created_seq.desc())).all():
            yield partial(withdraw, actor, row_id, reason)
    yield from lists.withdraw_list(actor, import_id, reason)


def _withdraw_record(actor: Actor, record_id: str, reason: str) -> None:
    record = fetch(actor, OutsideRecord, record_id)
    was_current = record.state is ReportState.CURRENT
    _set_state(actor, record, ReportState.WITHDRAWN, reason)
    same = (OutsideRecord.record_index == record.record_index, OutsideRecord.state == ReportState.SUPERSEDED)
    if was_current and (earlier := find_newest(actor, OutsideRecord, *same)):
        _set_state(actor, earlier, ReportState.CURRENT)
        if is_live(earlier):
            expiry.revive(actor, earlier)
        if earlier.report_id and record.report_id and earlier.report_id != record.report_id:
            before, after = fetch(actor, Report, earlier.report_id), fetch(actor, Report, record.report_id)
            person = missing.current_person(actor, after.person_id)
            missing.follow_report(actor, person, after, {name: getattr(before, name) for name in missing.DETAILS})
            missing.settle(actor, person)
            _set_state(actor, before, ReportState.CURRENT)


def _withdraw_note(actor: Actor, note_id: str, reason: str) -> None:
    note = fetch(actor, OutsideNote, note_id)
    was_current = note.state is ReportState.CURRENT
    _set_state(actor, note, ReportState.WITHDRAWN, reason)
    same = (OutsideNote.note_index == note.note_index, OutsideNote.state == ReportState.SUPERSEDED)
    if was_current and (earlier := find_newest(actor, OutsideNote, *same)):
        _set_state(actor, earlier, ReportState.CURRENT)


def records_of(actor: Actor, person: MissingPerson) -> list[OutsideRecord]:
    reports = sa.select(Report.id).where(Report.person_id.in_(missing.gathered_ids(person)))
    current = OutsideRecord.state == ReportState.CURRENT
    return find_all(actor, OutsideRecord, OutsideRecord.report_id.in_(reports), current)


def is_live(record: OutsideRecord) -> bool:
    return record.expires_at is None or record.expires_at > clock.now()


def notes_on(actor: Actor, records: Sequence[OutsideRecord]) -> list[OutsideNote]:
    """Newest first by the date that their source gave, and none of an expired record's."""
    about = OutsideNote.record_index.in_([record.record_index for record in records if is_live(record)])
    notes = find_all(actor, OutsideNote, about, OutsideNote.state == ReportState.CURRENT)
    return sorted(notes, key=lambda note: note.source_date or _UNDATED, reverse=True)


def persons_by_index(actor: Actor, *where: sa.ColumnElement[bool]) -> dict[str, ListedPerson]:
    """Whom each live outside record is about."""
    live = (
        OutsideRecord.state == ReportState.CURRENT,
        ~sa.func.coalesce(OutsideRecord.expires_at <= clock.now(), False),
    )
    query = sa.select(OutsideRecord.record_index, Report.person_id).join(Report, Report.id == OutsideRecord.report_id)
    found = db.session.execute(query.where(OutsideRecord.incident_id == actor.incident.id, *live, *where)).all()
    everyone = roster(actor) if found else {}
    merged = merges_in(everyone)
    return {index: everyone[merged.get(person_id, person_id)] for index, person_id in found}


def _claim(note: OutsideNote) -> tuple[datetime, str, Claim] | None:
    is_claim = note.claim and note.claim is not Claim.INFORMATION_SOUGHT and note.state is ReportState.CURRENT
    return (note.source_date or _UNDATED, note.record_index, note.claim) if note.claim and is_claim else None


_CLAIMS = Mirror(OutsideNote, _claim)


def said_to_be_alive(actor: Actor) -> list[ListedPerson]:
    """Those still sought whose newest note says that they are alive."""
    newest = {index: claim for _, index, claim in sorted(_CLAIMS.of(actor).values())}
    persons = persons_by_index(actor) if newest else {}
    found = (persons[index] for index, claim in newest.items() if claim in _ALIVE and index in persons)
    return list({person.id: person for person in found if person.state is PersonState.MISSING}.values())


IMPORTER = Importer(
    key="pfif",
    title="Person finder records (PFIF)",
    intro="PFIF 1.1 to 1.4 as XML, or Person Finder's own spreadsheets. Notes are kept as claims, and decide nothing.",
    permission=Permission.MISSING_MANAGE,  # not call takers': a note may say that someone is believed dead
    schema=schemas.RecordSchema,
    save=save_records,
    follow_up=expiry.due,
    withdraw=withdraw_records,
    what_stays=lists.WHAT_STAYS,
    done_endpoint="pfif.index",
    formats=(reading.read_pfif,),
)
