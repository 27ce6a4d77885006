from typing import Any

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.command import media, schemas
from coroner.command.models import MediaRelease
from coroner.forms.common import NothingSchema, ReasonSchema
from coroner.forms.form import Form, form_page
from coroner.ledger.queries import fetch, find_all, find_newest
from coroner.ledger.reads import EXPORTED, log_read
from coroner.planning import archive
from coroner.planning.models import ApprovalState
from coroner.web.guard import current_actor, requires
from coroner.web.listing import page_of
from coroner.web.responses import done, pdf_response

pages = Blueprint("media", __name__, url_prefix="/media")
FORM = ["GET", "POST"]


@pages.get("/")
@requires(Permission.MEDIA_PREPARE)
def index() -> ResponseReturnValue:
    releases = find_all(current_actor(), MediaRelease)[::-1]
    waiting = len(media.new_names(current_actor()))
    return render_template("command/releases.html", page=page_of(releases), unpublished=waiting)


@pages.route("/new", methods=FORM, endpoint="new")
@pages.route("/<release_id>/edit", methods=FORM, endpoint="edit")
@requires(Permission.MEDIA_PREPARE)
def write(release_id: str | None = None) -> ResponseReturnValue:
    actor = current_actor()
    release = fetch(actor, MediaRelease, release_id) if release_id else None

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        saved = media.draft_release(actor, release, **data)
        return done("The draft is saved, with the counts of this moment.", url_for(".detail", release_id=saved.id))

    model = release or find_newest(actor, MediaRelease) or MediaRelease()
    initial: dict[str, object] = {"contact": model.contact, "figure_keys": [one.key for one in model.figures]}
    if release:
        initial |= {"headline": release.headline, "body": release.body, "name_ids": [one.id for one in release.names]}
        initial["corrects_id"] = release.corrects_id
    return form_page(
        schemas.ReleaseSchema,
        save,
        title="Media release",
        button="Save the draft",
        record=release,
        initial=initial,
        back=("Media releases", url_for(".index")),
    )


@pages.route("/<release_id>", methods=FORM)
@requires(Permission.MEDIA_PREPARE)
def detail(release_id: str) -> ResponseReturnValue:
    """The commander approves here, under the very words that will go out."""
    actor = current_actor()
    release = fetch(actor, MediaRelease, release_id)
    decides = release.state is ApprovalState.SUBMITTED and actor.can(Permission.MEDIA_APPROVE)
    slips = media.uncleared_in_text(actor, release) if decides else []
    form = Form(schemas.NamesakesSchema if slips else NothingSchema, record=release)

    def approve(data: dict[str, Any]) -> ResponseReturnValue:
        media.approve_release(actor, release, **data)
        return done("The release is approved and may go out.", url_for(".detail", release_id=release_id))

    log_read(actor, release)
    return form.handle(approve) or (
        render_template(
            "command/release.html",
            release=release,
            form=form,
            decides=decides,
            slips=slips,
            withdrawn=media.no_longer_cleared(actor, release),
        ),
        form.status,
    )


@pages.post("/<release_id>/submit")
@requires(Permission.MEDIA_PREPARE)
def submit(release_id: str) -> ResponseReturnValue:
    media.submit_release(current_actor(), fetch(current_actor(), MediaRelease, release_id))
    return done("The release is with the commander.", url_for(".detail", release_id=release_id))


@pages.route("/<release_id>/send-back", methods=FORM)
@requires(Permission.MEDIA_PREPARE)
def send_back(release_id: str) -> ResponseReturnValue:
    release, here = fetch(current_actor(), MediaRelease, release_id), url_for(".detail", release_id=release_id)

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        media.send_back(current_actor(), release, **data)
        return done("The release is a draft again.", here)

    return form_page(
        ReasonSchema, save, title="Return the release to draft", button="Return to draft", back=("The release", here)
    )


@pages.get("/<release_id>/release.pdf")
@requires(Permission.MEDIA_PREPARE)
def pdf(release_id: str) -> ResponseReturnValue:
    actor = current_actor()
    release = fetch(actor, MediaRelease, release_id)
    log_read(actor, release, EXPORTED)
    content = (
        archive.open_document(actor, release.document_id)[1]
        if release.document_id
        else media.release_pdf(actor, release)
    )
    return pdf_response(content, f"media-release-{release.number}")
