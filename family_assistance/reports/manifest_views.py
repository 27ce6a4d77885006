"""Manifests, and what each revision changed."""

from typing import Any

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.ledger.queries import fetch, find_all, select_records
from coroner.ledger.reads import log_read
from coroner.web.guard import current_actor, requires
from coroner.web.listing import Page, page_of, page_of_query
from family_assistance.missing.service import merged_into
from family_assistance.reports import manifests, schemas
from family_assistance.reports.models import Manifest, Report, ReportState

pages = Blueprint("manifests", __name__, url_prefix="/manifests")


@pages.get("/")
@requires(Permission.REPORTS_IMPORT, Permission.MISSING_MANAGE)
def latest() -> ResponseReturnValue:
    return _show(next(reversed(manifests.current_manifests(current_actor())), None))


@pages.get("/<manifest_id>")
@requires(Permission.REPORTS_IMPORT, Permission.MISSING_MANAGE)
def detail(manifest_id: str) -> ResponseReturnValue:
    return _show(fetch(current_actor(), Manifest, manifest_id))


def _show(manifest: Manifest | None) -> ResponseReturnValue:
    actor = current_actor()
    if manifest is None:
        return render_template("reports/no_manifest.html")
    log_read(actor, manifest)
    inputs = schemas.ManifestRowSchema(actor).inputs
    show = "changes" if manifest.previous_id and request.args.get("show") != "everyone" else "everyone"
    page: Page[Any]
    if show == "changes":
        page = page_of(manifest.changes)
        ids = [row_id for one in page.items for row_id in (one.before_id, one.after_id) if row_id]
        rows = {row.id: row for row in find_all(actor, Report, Report.id.in_(ids))}
    else:
        page, rows = page_of_query(select_records(actor, Report, Report.import_id == manifest.import_id)), {}

    def differences(before: Report, after: Report) -> list[tuple[str, str, str]]:
        words = ((inputs[name], getattr(before, name), getattr(after, name)) for name in manifests.COMPARED)
        return [(field.label, field.words_for(old), field.words_for(new)) for field, old, new in words if old != new]

    return render_template(
        "reports/manifest.html",
        manifest=manifest,
        show=show,
        page=page,
        rows=rows,
        differences=differences,
        merged=merged_into(actor),
        others=find_all(actor, Manifest, Manifest.state != ReportState.WITHDRAWN)[::-1],
    )
