"""Command's alerts, queues and search results."""

import re
from collections.abc import Iterator

import sqlalchemy as sa
from flask import url_for

from coroner import clock
from coroner.access import accounts
from coroner.access.actor import Actor, server
from coroner.access.permissions import Permission
from coroner.branch import Line, Queue
from coroner.command import logs, media, messages, shifts, transfer
from coroner.command.models import (
    MediaQuery,
    MediaRelease,
    Message,
    MessageState,
    SafetyKind,
    SafetyRecord,
    SecurityEvent,
    SiteVisit,
    Urgency,
)
from coroner.command.organization import WIDEST_SPAN, Organization
from coroner.ledger.derived import kept_until_change
from coroner.ledger.queries import count, find_all
from coroner.planning.models import ApprovalState
from coroner.providers import Alert
from coroner.web.guard import current_actor
from coroner.web.listing import holds_words

_SHOWN = 6
_WAITING = (MessageState.UNROUTED, MessageState.SENT)


def _counted(number: int, one: str, several: str) -> str:
    return f"1 {one}" if number == 1 else f"{number} {several}"


def alerts(actor: Actor) -> Iterator[Alert]:
    if stopped := len(logs.open_safety_records(actor, SafetyKind.STOP_WORK)):
        yield Alert(
            _counted(stopped, "stop-work order is", "stop-work orders are") + " in force", "safety.index", urgent=True
        )
    if transfer.pending_transfer(actor):
        yield Alert("A transfer of command waits to be accepted", "command.index", urgent=True)
    releases = find_all(actor, MediaRelease, MediaRelease.state != ApprovalState.DRAFT)
    reader = server(actor.scope, Permission.CLEARED_NAMES_VIEW)
    cleared = media.cleared_names(reader) if any(one.approval and one.names for one in releases) else {}
    corrected = {one.corrects_id for one in releases if one.approval}
    for release in releases:
        here = (("release_id", release.id),)
        if not release.approval:
            yield Alert(f"Media release {release.number} waits for approval", "media.detail", here)
        elif release.id not in corrected and any(name.id not in cleared for name in release.names):
            yield Alert(
                f"Media release {release.number} gave a name that is no longer cleared", "media.detail", here, True
            )
    if pressing := count(actor, Message, Message.urgency == Urgency.IMMEDIATE, Message.state.in_(_WAITING)):
        yield Alert(
            _counted(pressing, "immediate message has", "immediate messages have") + " no answer",
            "messages.index",
            urgent=True,
        )
    for position, span in Organization.of(actor).overstretched():
        yield Alert(f"{position.label} directs {span} people, more than the {WIDEST_SPAN} that one can", "staff.index")


def stop_work_orders() -> list[SafetyRecord]:
    """For the band on every staff page."""
    actor = current_actor()
    is_stopped = actor.scope and actor.positions and _has_stop_work(actor)
    return logs.open_safety_records(actor, SafetyKind.STOP_WORK) if is_stopped else []


@kept_until_change(SafetyRecord)
def _has_stop_work(actor: Actor) -> bool:
    return bool(logs.open_safety_records(actor, SafetyKind.STOP_WORK))


def for_you(actor: Actor) -> Queue:
    lines = []
    if (offered := transfer.pending_transfer(actor)) and offered.incoming_id == actor.id:
        detail = f"From {accounts.name_of(offered.outgoing_id)}"
        lines.append(
            Line(
                "Read the briefing and take command",
                detail,
                url_for("command.accept", transfer_id=offered.id),
                "Now",
                "danger",
            )
        )
    lines += [
        Line(
            f"Handover note from {accounts.name_of(note.author_id)}",
            note.position.label,
            url_for("job.index", position=note.position),
            "Unread",
            "info",
        )
        for note in shifts.unread_notes(actor)
    ]
    unrouted = Message.state == MessageState.UNROUTED if messages.runs_the_center(actor) else sa.false()
    waiting = sa.or_(
        (Message.state == MessageState.SENT) & messages.addressed_to(actor),
        (Message.state == MessageState.ANSWERED) & (Message.sender_id == actor.id),
        unrouted,
    )
    most_urgent = sorted(find_all(actor, Message, waiting), key=lambda one: -list(Urgency).index(one.urgency))
    lines += map(_message_line, most_urgent)
    return Queue(lines[:_SHOWN], len(lines), url_for("messages.index"))


def _message_line(message: Message) -> Line:
    detail = f"{message.control_number}, from {message.outside_sender or message.from_position.label}"
    url = url_for("messages.detail", message_id=message.id)
    if message.state is MessageState.SENT:
        return Line(message.subject, detail, url, message.urgency.label, message.urgency.tone)
    return Line(message.subject, detail, url, message.state.label, "info")


def find_messages(actor: Actor, words: str) -> list[Line]:
    by_number = re.fullmatch(r"msg[\s-]*([0-9]{1,7})", words.casefold())
    readable = find_all(
        actor, Message, messages.readable_by(actor), *([Message.serial == int(by_number[1])] if by_number else [])
    )
    return [_message_line(one) for one in readable[::-1] if by_number or holds_words(words, one.subject)][:20]


def media_queue(actor: Actor) -> Queue:
    lines = [
        Line(
            one.headline,
            f"Release {one.number}",
            url_for("media.detail", release_id=one.id),
            one.state.label,
            one.state.tone,
        )
        for one in find_all(actor, MediaRelease, MediaRelease.state != ApprovalState.APPROVED)
    ]
    for query in find_all(actor, MediaQuery, MediaQuery.answered_at.is_(None)):
        is_late = query.due_at is not None and query.due_at < clock.now()
        url = url_for("media_queries.detail", record_id=query.id)
        lines.append(
            Line(
                query.text[:100],
                query.source,
                url,
                "Late" if is_late else query.kind.label,
                "danger" if is_late else "info",
            )
        )
    return Queue(lines[:_SHOWN], len(lines), url_for("media_queries.index"))


def safety_queue(actor: Actor) -> Queue:
    lines = [
        Line(one.what[:100], one.measures[:100], url_for("safety.detail", record_id=one.id), one.kind.label, "warning")
        for one in logs.open_safety_records(actor, *SafetyKind)[::-1]
    ]
    return Queue(lines[:_SHOWN], len(lines), url_for("safety.index"))


def security_queue(actor: Actor) -> Queue:
    lines = [
        Line(one.what[:100], one.kind.label, url_for("security_events.detail", record_id=one.id), "Open", "warning")
        for one in find_all(actor, SecurityEvent, SecurityEvent.closed_at.is_(None))
    ]
    lines += [
        Line(one.name, one.organization, url_for("site_access.detail", record_id=one.id), "On site", "info")
        for one in find_all(actor, SiteVisit, SiteVisit.left_at.is_(None), SiteVisit.is_refused.is_(False))
    ]
    return Queue(lines[:_SHOWN], len(lines), url_for("site_access.index"))
