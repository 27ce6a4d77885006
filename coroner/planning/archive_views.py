"""The archive of the incident's documents."""

from typing import Any

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.forms.common import ReasonSchema
from coroner.forms.form import form_page
from coroner.ledger.queries import fetch
from coroner.planning import archive, schemas
from coroner.planning.models import FiledDocument
from coroner.web.guard import current_actor, requires
from coroner.web.listing import holds_words, page_of, typed_filter
from coroner.web.responses import done, file_response

pages = Blueprint("archive", __name__, url_prefix="/archive")
FORM = ["GET", "POST"]


@pages.route("/", methods=FORM)
@requires(Permission.DOCUMENTS_MANAGE)
def index() -> ResponseReturnValue:
    words = typed_filter()
    found = [one for one in archive.documents(current_actor())[::-1] if holds_words(words, one.title, one.kind.label)]
    return render_template("planning/archive.html", page=page_of(found), words=words)


@pages.route("/new", methods=FORM)
@requires(Permission.DOCUMENTS_MANAGE)
def new() -> ResponseReturnValue:
    def save(data: dict[str, Any]) -> ResponseReturnValue:
        archive.file_uploads(current_actor(), **data)
        return done("It is filed.", url_for(".index"))

    return form_page(
        schemas.FilingSchema, save, title="File a document", button="File it", back=("Archive", url_for(".index"))
    )


@pages.get("/<document_id>")
@requires(Permission.DOCUMENTS_MANAGE)
def document(document_id: str) -> ResponseReturnValue:
    stored, content = archive.open_document(current_actor(), document_id)
    return file_response(content, stored.name, stored.media_type, download=stored.media_type != archive.PDF)


@pages.route("/<document_id>/withdraw", methods=FORM)
@requires(Permission.DOCUMENTS_MANAGE)
def withdraw(document_id: str) -> ResponseReturnValue:
    document = fetch(current_actor(), FiledDocument, document_id)

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        archive.withdraw(current_actor(), document, **data)
        return done("The document is withdrawn.", url_for(".index"))

    return form_page(
        ReasonSchema,
        save,
        title="Withdraw a document",
        button="Withdraw it",
        facts=[("Title", document.title)],
        back=("Archive", url_for(".index")),
    )


@pages.get("/everything.zip")
@requires(Permission.DOCUMENTS_MANAGE)
def everything() -> ResponseReturnValue:
    incident = current_actor().incident
    name = f"{'EXERCISE-' if incident.is_exercise else ''}{incident.code}-documents.zip"
    return file_response(archive.whole_archive(current_actor()), name, "application/zip")
