"""Peer counselling for staff. A note is its counsellor's alone: not another counsellor's, and not the commander's."""

from typing import Any

from flask import url_for

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import Line, Queue, Section
from coroner.errors import NotFound
from coroner.forms.common import NothingSchema
from coroner.ledger.actions import Action
from coroner.ledger.queries import find_all
from coroner.ledger.transactions import command
from coroner.ledger.writing import expect_version, save
from coroner.registers.register import Register, Step
from family_assistance.center.models import CounsellingNote
from family_assistance.center.schemas import CounsellingSchema
from family_assistance.missing.status import SHOWN

NOTED = Action("counselling.noted", "Kept a confidential note")


def own_notes(actor: Actor) -> list[CounsellingNote]:
    """Newest first. The column that says whose a note is counts only while it is as it was sealed."""
    actor.require(Permission.COUNSELLING)
    notes = find_all(actor, CounsellingNote, CounsellingNote.counsellor_id == actor.id)
    return [note for note in reversed(notes) if note.is_as_sealed()]


@command(Permission.COUNSELLING)
def write_note(actor: Actor, /, **details: Any) -> CounsellingNote:
    return save(actor, CounsellingNote(counsellor_id=actor.id, **details), NOTED)


@command(Permission.COUNSELLING)
def change_note(
    actor: Actor, /, note: CounsellingNote, *, version: int | None = None, reason: str = "", **details: Any
) -> None:
    if note.counsellor_id != actor.id:
        raise NotFound("There is no such counseling note that you may see.")
    expect_version(note, version)
    note.update(**details)
    save(actor, note, NOTED, reason=reason)


def follow_ups(actor: Actor) -> Queue:
    due = sorted((note.follow_up_at, note.id, note.staff_member) for note in own_notes(actor) if note.follow_up_at)
    lines = [
        Line(name, clock.write_moment(at, actor.incident.zone), url_for("counselling.detail", record_id=note_id))
        for at, note_id, name in due[:SHOWN]
    ]
    return Queue(lines, len(due), url_for("counselling.index"))


REGISTER = Register(
    name="counselling",
    title="Peer counseling",
    intro="Only you can read these notes. Nobody above you sees them, or whom you have seen.",
    section=Section.FAMILIES,
    order=90,
    shortcut_for=(Position.PEER_COUNSELLOR,),
    model=CounsellingNote,
    schema=CounsellingSchema,
    columns=("staff_member", "seen_at", "follow_up_at"),
    view=(Permission.COUNSELLING,),
    edit=Permission.COUNSELLING,
    create=write_note,
    change=change_note,
    records=own_notes,
    initial=lambda _: {"seen_at": clock.now()},
    steps=(
        Step(
            "followed_up",
            "Follow-up done",
            Permission.COUNSELLING,
            lambda actor, note: change_note(actor, note, follow_up_at=None, reason="Followed up."),
            NothingSchema,
            applies=lambda note: note.follow_up_at is not None,
        ),
    ),
    logs_reading=True,
    importable=False,
)
