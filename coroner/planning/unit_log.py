"""A unit's activity log (ICS 214): what the ledger says it did, by the hour, and its own notes."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

import sqlalchemy as sa

from coroner import clock
from coroner.access import accounts
from coroner.access.actor import Actor
from coroner.access.models import Assignment
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.command.names import NameFinder
from coroner.command.organization import may_oversee
from coroner.database import db
from coroner.errors import Forbidden
from coroner.ledger.actions import Action, label_of
from coroner.ledger.models import Entry
from coroner.ledger.queries import find_all
from coroner.ledger.records import Row
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from coroner.planning import archive
from coroner.planning.models import DocumentKind, UnitNote
from coroner.planning.plan_forms import group_name
from coroner.printing.ics import IcsForm, Span

NOTED = Action("unit_log.noted", "Wrote a note in the unit log")

# That these were written at all is confidential, so a log that others will read leaves them out.
_CONFIDENTIAL = {Permission.COUNSELLING, Permission.PARENTAGE_DOUBTS, Permission.RESPONDER_INJURIES}
_BOOKKEEPING = {"stored_file", "resource_status_change", "job_checklist", "unit_log_note", "data_key"}


@dataclass(frozen=True)
class Window:
    """A stand-in for a period, where the incident has none."""

    starts_at: datetime
    ends_at: datetime


@dataclass(frozen=True)
class Activity:
    at: datetime
    what: str
    who: str
    until: datetime | None = None
    is_note: bool = False


def members_of(unit: Position) -> list[Position]:
    """Command's log is its own. Any other holds the work of everyone below."""
    return [unit, Position.DEPUTY_COMMANDER] if unit is Position.COMMANDER else [unit, *unit.below()]


def readable_units(actor: Actor) -> list[Position]:
    return [unit for unit in Position if actor.can(Permission.DOCUMENTS_MANAGE) or may_oversee(actor, unit)]


def activities(actor: Actor, unit: Position, span: Span, *, for_filing: bool = False) -> list[Activity]:
    """Only its author reads a note whole: showing them what is withheld would tell who is on the missing list."""
    if unit not in readable_units(actor):
        raise Forbidden("That unit's log is for its own staff, those above it and the Documentation Unit.")
    during = (UnitNote.happened_at >= span.starts_at, UnitNote.happened_at < span.ends_at)
    notes, names = find_all(actor, UnitNote, UnitNote.unit.in_(members_of(unit)), *during), accounts.names()
    found = list(_from_ledger(actor, unit, span))
    finder = NameFinder(actor) if notes else None
    for note in notes:
        text = (
            note.text
            if not finder or (note.author_id == actor.account_id and not for_filing)
            else finder.without_names(note.text)
        )
        found.append(Activity(note.happened_at, text, names[note.author_id], is_note=True))
    return sorted(found, key=lambda activity: activity.at)


def _from_ledger(actor: Actor, unit: Position, span: Span) -> Iterator[Activity]:
    tables = [name for name, model in Row.by_table.items() if model.readable_with not in _CONFIDENTIAL]
    # Times are stored with their own offsets, so the query takes a day more on each side.
    days = f"{span.starts_at - timedelta(days=1):%Y-%m-%d}", f"{span.ends_at + timedelta(days=2):%Y-%m-%d}"
    minute, offset = sa.func.substr(Entry.happened_at, 1, 16), sa.func.substr(Entry.happened_at, 20)
    first = sa.func.min(Entry.seq)
    entries = sa.select(sa.func.min(Entry.happened_at), Entry.action, Entry.actor_id, sa.func.count()).where(
        Entry.incident_id == actor.incident.id,
        Entry.position.in_([position.value for position in members_of(unit)]),
        Entry.digest.is_not(None),
        Entry.subject_table.in_(set(tables) - _BOOKKEEPING),
        Entry.happened_at.between(*days),
    )
    groups, names = defaultdict(list), accounts.names()
    by_minute = entries.group_by(minute, offset, Entry.action, Entry.actor_id).order_by(first)
    for happened_at, action, actor_id, number in db.session.execute(by_minute):
        if span.starts_at <= (at := datetime.fromisoformat(happened_at)) < span.ends_at:
            groups[(at - span.starts_at) // timedelta(hours=1), label_of(action)].append(
                (at, names.get(actor_id or "", ""), number)
            )
    for (_, label), done in groups.items():
        times, people = [at for at, _, _ in done], sorted({name for _, name, _ in done})
        how_often = sum(number for _, _, number in done)
        who = ", ".join(people) if len(people) <= 3 else f"{len(people)} people"
        until = max(times) if max(times) - min(times) >= timedelta(minutes=1) else None
        yield Activity(min(times), label + (f" ({how_often:,} times)" if how_often > 1 else ""), who, until)


@command(Permission.INCIDENT_VIEW)
def add_note(actor: Actor, /, unit: Position, *, text: str, happened_at: datetime | None = None) -> UnitNote:
    _refuse_outsider(actor, unit)
    note = UnitNote(unit=unit, author_id=actor.id, text=text, happened_at=happened_at or clock.now())
    return save(actor, note, NOTED, happened_at=note.happened_at)


def file_log(actor: Actor, unit: Position, span: Span) -> None:
    """Hand it to the Documentation Unit as it stands."""
    if not actor.can(Permission.DOCUMENTS_MANAGE):
        _refuse_outsider(actor, unit)
    title = f"{group_name(unit)}, from {clock.write_moment(span.starts_at, actor.incident.zone)}"
    pdf = activity_log(actor, unit, span, for_filing=True)
    command(Permission.INCIDENT_VIEW)(archive.file_pdf)(actor, DocumentKind.UNIT_LOG, title, "ICS-214", pdf)


def activity_log(actor: Actor, unit: Position, span: Span, *, for_filing: bool = False) -> bytes:
    form, done = (
        IcsForm(actor, "214", "Activity Log", period=span),
        activities(actor, unit, span, for_filing=for_filing),
    )
    serving = (
        Assignment.created_at < span.ends_at,
        sa.or_(Assignment.ended_at.is_(None), Assignment.ended_at > span.starts_at),
    )
    staff = find_all(actor, Assignment, Assignment.position.in_(members_of(unit)), *serving)
    leaders = [one.account for one in staff if one.position is unit]
    form.blocks(
        ("Name", "\n".join(one.name for one in leaders)),
        ("ICS position", unit),
        ("Home agency", "\n".join(dict.fromkeys(one.agency for one in leaders))),
    )
    assigned = [(one.account.name, one.position, one.account.agency) for one in staff if one.position is not unit]
    form.grid("Resources assigned", ["Name", "ICS position", "Home agency"], assigned, least_rows=2)
    zone = actor.incident.zone
    rows = [
        (form.briefly(one.at) + (f"–{one.until.astimezone(zone):%H:%M}" if one.until else ""), one.what, one.who)
        for one in done
    ]
    form.grid("Activity log", ["Date and time", "Notable activities", "By"], rows, (2.2, 6, 3), least_rows=12)
    return form.render()


def _refuse_outsider(actor: Actor, unit: Position) -> None:
    if not may_oversee(actor, unit):
        raise Forbidden("Only that unit's own staff, and those above it, write in its log.")
