"""Briefings for families: when they are, who came, and what was asked."""

from datetime import datetime, timedelta
from typing import Any

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.ledger.actions import Action
from coroner.ledger.queries import find_all
from coroner.ledger.transactions import command
from coroner.ledger.writing import expect_version, save
from family_assistance.center import door
from family_assistance.center.models import Attendance, Bar, Briefing, BriefingState, Question, Visitor

PLANNED = Action("family_briefing.planned", "Planned a family briefing")
CHANGED = Action("family_briefing.changed", "Changed a family briefing")
HELD = Action("family_briefing.held", "Recorded a family briefing as held")
CANCELLED = Action("family_briefing.cancelled", "Canceled a family briefing")
ATTENDED = Action("family_briefing.attended", "Noted attendance at a family briefing")
ASKED = Action("family_briefing.asked", "Noted a family's question")
ANSWERED = Action("family_briefing.answered", "Answered a family's question")

_LISTED_AFTER_START = timedelta(hours=1)


def upcoming_briefings(actor: Actor) -> list[Briefing]:
    """Planned ones that are to come or under way, soonest first. It needs no permission: families see them."""
    coming = (Briefing.state == BriefingState.PLANNED, Briefing.starts_at > clock.now() - _LISTED_AFTER_START)
    return sorted(find_all(actor, Briefing, *coming), key=lambda briefing: briefing.starts_at)


def open_questions(actor: Actor) -> list[Question]:
    return find_all(actor, Question, Question.answered_at.is_(None))


@command(Permission.CENTER_MANAGE)
def plan_briefing(actor: Actor, /, *, starts_at: datetime, title: str, place: str, **details: Any) -> Briefing:
    return save(actor, Briefing(starts_at=starts_at, title=title, place=place, **details), PLANNED)


@command(Permission.CENTER_MANAGE)
def change_briefing(
    actor: Actor, /, briefing: Briefing, *, version: int | None = None, reason: str = "", **details: Any
) -> None:
    expect_version(briefing, version)
    _require_planned(briefing)
    briefing.update(**details)
    save(actor, briefing, CHANGED, reason=reason)


@command(Permission.CENTER_MANAGE)
def close_briefing(actor: Actor, /, briefing: Briefing, *, minutes: str, remote_listeners: int | None = None) -> None:
    _require_planned(briefing)
    if briefing.starts_at > clock.now():
        raise Refused("This briefing has not begun. Change its time first if it was held early.")
    briefing.update(state=BriefingState.HELD, minutes=minutes, remote_listeners=remote_listeners)
    save(actor, briefing, HELD)


@command(Permission.CENTER_MANAGE)
def cancel_briefing(actor: Actor, /, briefing: Briefing, *, reason: str) -> None:
    _require_planned(briefing)
    briefing.state = BriefingState.CANCELLED
    save(actor, briefing, CANCELLED, reason=reason)


@command(Permission.CENTER_DESK, Permission.FAMILY_CARE)
def note_question(
    actor: Actor, /, briefing: Briefing, *, text: str, asked_by: str = "", passed_to: str = "", answer: str = ""
) -> Question:
    _require_not_cancelled(briefing)
    question = Question(briefing_id=briefing.id, text=text, asked_by=asked_by, passed_to=passed_to, answer=answer)
    question.answered_at = clock.now() if answer else None
    return save(actor, question, ASKED)


@command(Permission.CENTER_MANAGE)
def answer_question(actor: Actor, /, question: Question, *, answer: str, version: int | None = None) -> None:
    expect_version(question, version)
    question.answer, question.answered_at = answer, clock.now()
    save(actor, question, ANSWERED)


@command(Permission.CENTER_DESK)
def attend(actor: Actor, /, briefing: Briefing, visitor: Visitor) -> list[Bar]:
    """As `door.admit`, since whoever is at a briefing is inside. A second scan adds nothing."""
    _require_not_cancelled(briefing)
    theirs = (Attendance.briefing_id == briefing.id, Attendance.visitor_id == visitor.id)
    # Attendance may be typed in from paper once a briefing is over, and those people are no longer inside.
    against = door.admit(actor, visitor) if briefing.state is BriefingState.PLANNED else []
    if not against and not find_all(actor, Attendance, *theirs):
        save(actor, Attendance(briefing_id=briefing.id, visitor_id=visitor.id), ATTENDED)
    return against


def _require_not_cancelled(briefing: Briefing) -> None:
    if briefing.state is BriefingState.CANCELLED:
        raise Refused("That briefing was canceled. Choose another.")


def _require_planned(briefing: Briefing) -> None:
    if briefing.state is not BriefingState.PLANNED:
        raise Refused(f"That briefing is already recorded as {briefing.state.label.lower()}.")
