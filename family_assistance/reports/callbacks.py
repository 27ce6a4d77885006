"""Calls owed to those who reported someone. None is ever about a death: that is the notification team's work."""

from collections.abc import Iterable
from datetime import datetime

import sqlalchemy as sa

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.ledger.actions import Action
from coroner.ledger.queries import find_all, select_records
from coroner.ledger.transactions import command
from coroner.ledger.writing import expect_version, save
from family_assistance.reports.models import CallBack, CallBackPurpose, CallBackState, Report

PROMISED = Action("call_back.promised", "Scheduled a call-back")
TRIED = Action("call_back.tried", "Tried a call-back without reaching them")
MADE = Action("call_back.made", "Called someone back")
CANCELLED = Action("call_back.cancelled", "Canceled a call-back")

IS_DUE = CallBack.state == CallBackState.DUE


def waiting(actor: Actor) -> sa.Select[CallBack]:
    """Soonest first."""
    return select_records(actor, CallBack, IS_DUE).order_by(None).order_by(CallBack.due_at, CallBack.created_seq)


@command(Permission.REPORTS_TAKE)
def promise_call(actor: Actor, /, report: Report, *, due_at: datetime, about: str = "") -> CallBack:
    if not report.caller_phone:
        raise Refused("This report has no caller's phone number. Correct the report first.")
    return save(actor, CallBack(report_id=report.id, due_at=due_at, about=about), PROMISED)


@command(Permission.REPORTS_TAKE)
def record_call(
    actor: Actor,
    /,
    call: CallBack,
    *,
    reached: bool,
    note: str = "",
    next_at: datetime | None = None,
    version: int | None = None,
) -> None:
    """`next_at` is when to try again, or after a call that got through, when the next one is promised."""
    expect_version(call, version)
    if call.state is not CallBackState.DUE:
        raise Refused(f"This call-back is already {call.state.label.lower()}.")
    if not reached and not next_at and not note:
        raise Refused("Give a time to try again, or say in the note why nobody should.", field="next_at")
    call.attempts += 1
    if reached:
        call.state = CallBackState.DONE
        save(actor, call, MADE, reason=note)
        if next_at:
            save(actor, CallBack(report_id=call.report_id, due_at=next_at), PROMISED)
    elif next_at:
        call.due_at = next_at
        save(actor, call, TRIED, reason=note)
    else:
        call.state = CallBackState.CANCELLED
        save(actor, call, CANCELLED, reason=note)


def owe_good_news(actor: Actor, reports: Iterable[Report]) -> None:
    """A step of the commands that find someone alive: one call for each phone number that reported them."""
    for report in {report.caller_phone: report for report in reports if report.caller_phone}.values():
        save(actor, CallBack(report_id=report.id, purpose=CallBackPurpose.FOUND_ALIVE, due_at=clock.now()), PROMISED)


def cancel_good_news(actor: Actor, reports: Iterable[Report]) -> None:
    """The calls not yet made. No reason goes on them, since call takers would read it."""
    theirs = CallBack.report_id.in_([report.id for report in reports])
    for call in find_all(actor, CallBack, theirs, IS_DUE, CallBack.purpose == CallBackPurpose.FOUND_ALIVE):
        call.state = CallBackState.CANCELLED
        save(actor, call, CANCELLED)


def cancel_for_import(actor: Actor, import_id: str) -> None:
    theirs = CallBack.report_id.in_(sa.select(Report.id).where(Report.import_id == import_id))
    for call in find_all(actor, CallBack, theirs, IS_DUE):
        call.state = CallBackState.CANCELLED
        save(actor, call, CANCELLED, reason="The list that its report came from was withdrawn.")
