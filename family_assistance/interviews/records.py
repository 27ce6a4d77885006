"""Asking dentists, doctors and print holders for records, and judging each document that arrives."""

from collections.abc import Sequence
from datetime import date
from typing import Any

import sqlalchemy as sa

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.ledger.actions import Action
from coroner.ledger.queries import fetch, find_all
from coroner.ledger.transactions import command
from coroner.ledger.writing import expect_version, save
from evidence.photos.models import Audience, Shot
from evidence.photos.reading import CheckedFile
from evidence.photos.service import attach
from family_assistance.interviews import statements
from family_assistance.interviews.models import (
    AnteMortemDocument,
    FollowUp,
    RecordKind,
    RecordRequest,
    RequestState,
    Statement,
    StatementState,
    Verdict,
)
from family_assistance.kin.persons import require_missing
from family_assistance.missing.models import MissingPerson
from family_assistance.missing.service import gathered_ids, require_on_list

REQUESTED = Action("record_request.made", "Asked for ante-mortem records")
FOLLOWED_UP = Action("record_request.followed", "Followed up a request for records")
REQUEST_ENDED = Action("record_request.ended", "Ended a request for records")
RECEIVED = Action("am_document.received", "Received an ante-mortem document")
JUDGED = Action("am_document.judged", "Checked an ante-mortem document")

HAS_UNCHECKED_ANSWER = RecordRequest.id.in_(
    sa.select(AnteMortemDocument.request_id).where(
        AnteMortemDocument.verdict == Verdict.RECEIVED, AnteMortemDocument.request_id.is_not(None)
    )
)
IS_AWAITED = (RecordRequest.state == RequestState.OPEN, ~HAS_UNCHECKED_ANSWER)
"""Nobody should chase a dentist whose records are lying here unchecked."""


@command(Permission.ANTE_MORTEM_RECORD)
def request_records(
    actor: Actor, /, person: MissingPerson, *, kind: RecordKind, holder: str, due_on: date, **details: Any
) -> RecordRequest:
    require_missing(person)
    _refuse_past(actor, due_on)
    request = RecordRequest(person_id=person.id, kind=kind, holder=holder, due_on=due_on, **details)
    return save(actor, request, REQUESTED)


@command(Permission.ANTE_MORTEM_RECORD)
def follow_up(actor: Actor, request: RecordRequest, *, note: str, due_on: date) -> None:
    """It opens the request again if that had ended, as when a document came unlabelled."""
    _refuse_past(actor, due_on)
    request.follow_ups += (FollowUp(clock.now(), actor.account_id, note),)
    request.update(due_on=due_on, state=RequestState.OPEN)
    save(actor, request, FOLLOWED_UP)


@command(Permission.ANTE_MORTEM_RECORD)
def close_request(actor: Actor, request: RecordRequest, *, reason: str) -> None:
    if request.state is not RequestState.OPEN:
        raise Refused("That request has already ended.")
    request.follow_ups += (FollowUp(clock.now(), actor.account_id, f"Closed: {reason}"),)
    request.state = RequestState.CLOSED
    save(actor, request, REQUEST_ENDED, reason=reason)


@command(Permission.ANTE_MORTEM_RECORD)
def receive_documents(
    actor: Actor,
    person: MissingPerson,
    *,
    files: Sequence[CheckedFile],
    kind: RecordKind,
    source: str,
    title: str = "",
    request_id: str | None = None,
    sender_id: str | None = None,
) -> list[AnteMortemDocument]:
    require_on_list(person)
    if request_id and fetch(actor, RecordRequest, request_id).person_id not in gathered_ids(person):
        raise Refused("That request is about another person.", field="request_id")
    shot, title = Shot.PORTRAIT if kind is RecordKind.PHOTOGRAPH else Shot.DOCUMENT, title or kind.label
    details = {"kind": kind, "source": source, "title": title, "request_id": request_id, "sender_id": sender_id}
    return [
        save(actor, AnteMortemDocument(person_id=person.id, attachment_id=file.id, **details), RECEIVED)
        for file in attach(actor, person.id, files, audience=Audience.ANTE_MORTEM, shot=shot, caption=title)
    ]


@command(Permission.ANTE_MORTEM_RECORD)
def judge_document(
    actor: Actor,
    document: AnteMortemDocument,
    *,
    verdict: Verdict,
    why: str,
    kind: RecordKind | None = None,
    version: int | None = None,
) -> None:
    """Accepting it answers its request; anything else withdraws what was charted from it."""
    expect_version(document, version)
    if verdict is Verdict.RECEIVED:
        raise Refused("Say whether it is accepted, questioned, rejected or not needed.", field="verdict")
    if not why.strip():
        raise Refused("Give the reason, such as how you know that it is this person's.", field="why")
    document.update(verdict=verdict, why=why, kind=kind or document.kind)
    save(actor, document, JUDGED, reason=why)
    if verdict is not Verdict.ACCEPTED:
        charted = (Statement.document_id == document.id, Statement.state != StatementState.WITHDRAWN)
        for statement in find_all(actor, Statement, *charted):
            statements.withdraw(actor, statement, reason=f"Its document is now: {verdict.label.lower()}.")
    if document.request_id:
        _settle_request(actor, fetch(actor, RecordRequest, document.request_id))


def _settle_request(actor: Actor, request: RecordRequest) -> None:
    answers = find_all(actor, AnteMortemDocument, AnteMortemDocument.request_id == request.id)
    answered = any(answer.verdict is Verdict.ACCEPTED for answer in answers)
    if answered != (request.state is RequestState.ANSWERED):
        request.state = RequestState.ANSWERED if answered else RequestState.OPEN
        save(actor, request, REQUEST_ENDED if answered else FOLLOWED_UP)


def _refuse_past(actor: Actor, due_on: date) -> None:
    if due_on < actor.incident.today():
        raise Refused("That day has passed. Give today or a later day.", field="due_on")
