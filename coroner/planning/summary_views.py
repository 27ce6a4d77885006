"""Status summaries."""

from typing import Any

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.forms.common import NothingSchema
from coroner.forms.form import form_page
from coroner.ledger.queries import fetch, find_all
from coroner.planning import archive, schemas, summaries
from coroner.planning.models import StatusSummary
from coroner.web.guard import current_actor, requires
from coroner.web.listing import page_of
from coroner.web.responses import done, pdf_response

pages = Blueprint("summaries", __name__, url_prefix="/status-summaries")
FORM = ["GET", "POST"]


@pages.get("/")
@requires(Permission.COUNTS_VIEW)
def index() -> ResponseReturnValue:
    found = find_all(current_actor(), StatusSummary)[::-1]
    return render_template(
        "planning/summaries.html", page=page_of(found), has_draft=any(not one.document_id for one in found)
    )


@pages.route("/new", methods=FORM, endpoint="new")
@pages.route("/<summary_id>/edit", methods=FORM, endpoint="edit")
@requires(Permission.SITUATION_REPORT)
def write_summary(summary_id: str | None = None) -> ResponseReturnValue:
    actor = current_actor()
    summary = fetch(actor, StatusSummary, summary_id) if summary_id else None

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        saved = summaries.draft_summary(actor, summary, **data)
        return done("The summary is saved with the figures of this moment.", url_for(".detail", summary_id=saved.id))

    return form_page(
        schemas.SummarySchema,
        save,
        title="Status summary",
        button="Save with today's figures",
        intro="The figures, forecasts and resources fill themselves.",
        record=summary,
        initial=summary or summaries.suggested_words(actor),
        back=("Status summaries", url_for(".index")),
    )


@pages.get("/<summary_id>")
@requires(Permission.COUNTS_VIEW)
def detail(summary_id: str) -> ResponseReturnValue:
    summary = fetch(current_actor(), StatusSummary, summary_id)
    return render_template(
        "planning/summary.html", summary=summary, figures=summaries.with_changes(current_actor(), summary)
    )


@pages.route("/<summary_id>/approve", methods=FORM)
@requires(Permission.PLAN_APPROVE)
def approve(summary_id: str) -> ResponseReturnValue:
    summary, here = fetch(current_actor(), StatusSummary, summary_id), url_for(".detail", summary_id=summary_id)

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        summaries.approve_summary(current_actor(), summary, **data)
        return done("The summary is approved and filed.", here)

    facts = schemas.SummarySchema(current_actor()).describe(summary)
    return form_page(
        NothingSchema,
        save,
        title=f"Approve summary {summary.number}",
        button="Approve and file it",
        record=summary,
        facts=facts,
        back=("The summary", here),
    )


@pages.get("/<summary_id>/ics-209.pdf")
@requires(Permission.COUNTS_VIEW)
def form(summary_id: str) -> ResponseReturnValue:
    actor = current_actor()
    summary = fetch(actor, StatusSummary, summary_id)
    pdf = (
        archive.open_document(actor, summary.document_id)[1]
        if summary.document_id
        else summaries.summary_form(actor, summary)
    )
    return pdf_response(pdf, f"ICS-209-{summary.number}")
