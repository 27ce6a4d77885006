"""Requests for records, and the documents that come in."""

from datetime import timedelta
from functools import partial
from typing import Any

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.errors import NotFound
from coroner.ledger.queries import fetch, find_all, find_newest, history, select_records
from coroner.ledger.reads import EXPORTED, log_read
from coroner.web.guard import current_actor, requires
from coroner.web.listing import page_of_query
from coroner.web.responses import pdf_response
from family_assistance.interviews import printouts, records, schemas, statements
from family_assistance.interviews.models import (
    AnteMortemDocument,
    Origin,
    RecordKind,
    RecordRequest,
    Verdict,
)
from family_assistance.interviews.views import FILE
from family_assistance.kin.pages import BOTH, family_form, reason_form, shown_person, with_person
from family_assistance.missing.roster import roster

pages = Blueprint("records", __name__, url_prefix="/ante-mortem/records")
_USUAL_WAIT = timedelta(days=2)
_HOLDERS = {RecordKind.DENTAL: "dentist", RecordKind.MEDICAL: "doctor", RecordKind.PRINTS: "prints_holder"}
_CHARTS = {
    "dental": (Origin.DENTIST, schemas.DentalRecordSchema, "Chart a dental record"),
    "medical": (Origin.DOCTOR, schemas.MedicalRecordSchema, "Enter a medical record"),
}


@pages.get("/")
@requires(Permission.ANTE_MORTEM_RECORD)
def index() -> ResponseReturnValue:
    actor, show = current_actor(), request.args.get("show", "requests")
    query: Any = select_records(actor, RecordRequest, *records.IS_AWAITED)
    query = query.order_by(None).order_by(RecordRequest.due_on, RecordRequest.created_seq)
    if show in (Verdict.RECEIVED, Verdict.QUESTIONED):
        query = select_records(actor, AnteMortemDocument, AnteMortemDocument.verdict == Verdict(show))
    else:
        show = "requests"
    context = {"show": show, "everyone": roster(actor), "today": actor.incident.today()}
    return render_template("interviews/records.html", page=page_of_query(query), **context)


@pages.route("/ask/<person_id>", methods=BOTH)
@requires(Permission.ANTE_MORTEM_RECORD)
def ask(person_id: str) -> ResponseReturnValue:
    actor, person = current_actor(), shown_person(person_id)
    said, last = statements.statements_of(actor, person), find_newest(actor, RecordRequest)
    named = {
        f"{one.id}.{kind}": (kind, text, one.source)
        for kind, name in _HOLDERS.items()
        for one in said
        if (text := getattr(one, name))
    }
    initial: dict[str, Any] = {
        "due_on": actor.incident.today() + _USUAL_WAIT,
        "reply_to": last.reply_to if last else "",
    }
    if chosen := named.get(request.args.get("named", "")):
        initial |= {"kind": chosen[0], "holder": chosen[1].splitlines()[0]}
    return family_form(
        person,
        schemas.RequestSchema,
        lambda kind, **data: records.request_records(actor, person, kind=RecordKind(kind), **data),
        title="Ask for records",
        button="Save and write the letter",
        saved="The request is saved. Print its letter and send it.",
        tab=FILE,
        then=lambda made: url_for(".detail", request_id=made.id),
        initial=initial,
        template="interviews/ask.html",
        named=named,
    )


@pages.route("/requests/<request_id>", methods=BOTH)
@requires(Permission.ANTE_MORTEM_RECORD)
def detail(request_id: str) -> ResponseReturnValue:
    actor, (asked, person) = current_actor(), with_person(RecordRequest, request_id)
    return family_form(
        person,
        schemas.FollowUpSchema,
        partial(records.follow_up, actor, asked),
        title=f"{asked.kind.label} from {asked.holder}",
        button="Log the follow-up",
        saved="The follow-up is logged.",
        tab=FILE,
        then=lambda _: url_for(".detail", request_id=asked.id),
        initial={"due_on": max(asked.due_on, actor.incident.today() + timedelta(days=1))},
        template="interviews/request.html",
        asked=asked,
        today=actor.incident.today(),
        documents=find_all(actor, AnteMortemDocument, AnteMortemDocument.request_id == asked.id),
    )


@pages.get("/requests/<request_id>/letter.pdf")
@requires(Permission.ANTE_MORTEM_RECORD)
def letter(request_id: str) -> ResponseReturnValue:
    asked, person = with_person(RecordRequest, request_id)
    log_read(current_actor(), asked, EXPORTED)
    return pdf_response(printouts.request_letter(current_actor(), person, asked), f"request-{person.number}")


@pages.route("/requests/<request_id>/close", methods=BOTH)
@requires(Permission.ANTE_MORTEM_RECORD)
def close(request_id: str) -> ResponseReturnValue:
    asked, person = with_person(RecordRequest, request_id)
    end = partial(records.close_request, current_actor(), asked)
    return reason_form(
        person,
        end,
        title="Close without records",
        saved="The request is closed.",
        tab=FILE,
        facts=[("Asked for", f"{asked.kind.label} from {asked.holder}")],
    )


@pages.route("/add/<person_id>", methods=BOTH)
@requires(Permission.ANTE_MORTEM_RECORD)
def add(person_id: str) -> ResponseReturnValue:
    actor, person = current_actor(), shown_person(person_id)
    initial: dict[str, Any] = {"kind": request.args.get("kind")}
    if request_id := request.args.get("answering"):
        asked = fetch(actor, RecordRequest, request_id)
        initial = {"kind": asked.kind, "source": asked.holder, "request_id": asked.id}
    return family_form(
        person,
        schemas.DocumentsSchema,
        partial(records.receive_documents, actor, person),
        title="Add photographs or documents",
        button="Add and check them",
        saved="Added. Each file is used only once it is accepted.",
        tab=FILE,
        then=lambda added: url_for(".document", document_id=added[0].id),
        initial=initial,
    )


@pages.route("/documents/<document_id>", methods=BOTH)
@requires(Permission.ANTE_MORTEM_RECORD)
def document(document_id: str) -> ResponseReturnValue:
    actor, (shown, person) = current_actor(), with_person(AnteMortemDocument, document_id)

    def onward(_: object) -> str:
        unchecked = (AnteMortemDocument.person_id == shown.person_id, AnteMortemDocument.verdict == Verdict.RECEIVED)
        waiting = find_all(actor, AnteMortemDocument, *unchecked)
        return url_for(".document", document_id=waiting[0].id) if waiting else url_for(FILE, person_id=person.id)

    return family_form(
        person,
        schemas.VerdictSchema,
        lambda verdict, **data: records.judge_document(actor, shown, verdict=Verdict(verdict), **data),
        title=shown.title,
        button="Save the decision",
        saved="The decision is saved.",
        tab=FILE,
        then=onward,
        record=shown,
        template="interviews/document.html",
        document=shown,
        subject=person,
        revisions=history(shown),
    )


@pages.route("/chart/<person_id>/<kind>", methods=BOTH)
@requires(Permission.ANTE_MORTEM_RECORD)
def chart(person_id: str, kind: str) -> ResponseReturnValue:
    actor, person = current_actor(), shown_person(person_id)
    if kind not in _CHARTS:
        raise NotFound("Only dental and medical records are entered here.")
    origin, schema, title = _CHARTS[kind]
    source = fetch(actor, AnteMortemDocument, request.args["document"]) if "document" in request.args else None
    return family_form(
        person,
        schema,
        partial(statements.record_statement, actor, person, origin=origin, document=source),
        title=title,
        button="Save the record",
        saved="The record is saved, and is used for comparison from now on.",
        tab=FILE,
        initial={"source": source.source if source else ""},
        template="interviews/chart.html",
        document=source,
    )
