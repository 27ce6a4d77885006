"""The review queue, two records side by side, and undoing a merge."""

from collections.abc import Sequence
from typing import Any

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.forms.common import ReasonSchema
from coroner.forms.form import Form, form_page
from coroner.ledger.queries import fetch, select_records
from coroner.ledger.reads import log_read
from coroner.web.guard import current_actor, requires
from coroner.web.listing import page_of, page_of_query, typed_filter
from coroner.web.responses import done
from family_assistance.missing import likeness, merging, schemas, service
from family_assistance.missing.models import Described, Distinction, Merge, MissingPerson
from family_assistance.missing.roster import roster, search_persons
from family_assistance.missing.views import FORM, page_url

pages = Blueprint("duplicates", __name__, url_prefix="/duplicates")
_PAIRS_A_PAGE = 20


def side_by_side(actor: Actor, *sides: Sequence[Described]) -> list[tuple[str, list[list[str]]]]:
    """For each field that anyone gave, the different values on each side."""
    schema = schemas.DescribedSchema(actor)
    rows = []
    for name, field in schema.inputs.items():
        cells = [
            list(filter(None, dict.fromkeys(field.words_for(getattr(one, name)) for one in side))) for side in sides
        ]
        rows += [(field.label, cells)] if any(cells) else []
    return rows


@pages.get("/")
@requires(Permission.MISSING_MANAGE)
def index() -> ResponseReturnValue:
    actor = current_actor()
    page = page_of(likeness.open_pairs(actor), _PAIRS_A_PAGE)
    rows = [(pair, why) for pair in page.items if (why := likeness.explain(actor, pair.first.id, pair.second.id))]
    return render_template("missing/duplicates.html", page=page, rows=rows)


@pages.get("/merges")
@requires(Permission.MISSING_MANAGE)
def merges() -> ResponseReturnValue:
    actor = current_actor()
    page = page_of_query(select_records(actor, Merge).order_by(None).order_by(Merge.created_seq.desc()))
    return render_template("missing/merges.html", page=page, everyone=roster(actor))


@pages.get("/told-apart")
@requires(Permission.MISSING_MANAGE)
def told_apart() -> ResponseReturnValue:
    actor = current_actor()
    page = page_of_query(select_records(actor, Distinction).order_by(None).order_by(Distinction.created_seq.desc()))
    return render_template("missing/told_apart.html", page=page, everyone=roster(actor))


@pages.route("/<first_id>/with", methods=FORM)
@requires(Permission.MISSING_MANAGE)
def choose(first_id: str) -> ResponseReturnValue:
    actor = current_actor()
    first, words = service.current_person(actor, first_id), typed_filter()
    found = [one for one in search_persons(actor, words or first.family_name or first.name) if one.id != first.id]
    return render_template("missing/choose.html", first=first, words=words, page=page_of(found, _PAIRS_A_PAGE))


@pages.route("/<first_id>/with/<second_id>", methods=FORM)
@requires(Permission.MISSING_MANAGE)
def compare(first_id: str, second_id: str) -> ResponseReturnValue:
    actor = current_actor()
    both = first, second = fetch(actor, MissingPerson, first_id), fetch(actor, MissingPerson, second_id)
    same, apart = Form(schemas.MergeSchema, name="same"), Form(schemas.ApartSchema, name="apart")

    def merge(data: dict[str, Any]) -> ResponseReturnValue:
        merging.merge(actor, first, second, **data)
        return done(f"{second.number} is merged into {first.number}. That can be undone.", url_for(".index"))

    def tell_apart(data: dict[str, Any]) -> ResponseReturnValue:
        merging.tell_apart(actor, first, second, **data)
        return done(f"{first.number} and {second.number} stay two people.", url_for(".index"))

    if response := same.handle(merge) or apart.handle(tell_apart):
        return response
    for one in both:
        log_read(actor, one)
    reports = [service.reports_of(actor, one) for one in both]
    page = render_template(
        "missing/compare.html",
        both=both,
        reports=reports,
        rows=side_by_side(actor, [first, *reports[0]], [second, *reports[1]]),
        why=likeness.explain(actor, first.id, second.id),
        told_apart=merging.distinctions_between(actor, first, second),
        same=same,
        apart=apart,
    )
    return page, max(same.status, apart.status)


@pages.route("/merges/<merge_id>/undo", methods=FORM)
@requires(Permission.MISSING_MANAGE)
def undo(merge_id: str) -> ResponseReturnValue:
    actor = current_actor()
    record = fetch(actor, Merge, merge_id)
    kept, merged = fetch(actor, MissingPerson, record.kept_id), fetch(actor, MissingPerson, record.merged_id)

    def take_back(data: dict[str, Any]) -> ResponseReturnValue:
        merging.undo_merge(actor, record, **data)
        return done(f"{merged.number} is a record of its own again.", page_url(merged.id))

    return form_page(
        ReasonSchema,
        take_back,
        title="Undo a merge",
        intro=f"{merged.number} gets back what it brought. Whatever was recorded since stays with {kept.number}: "
        "check that it belongs there.",
        facts=[(one.number, f"{one.name}\n{one.summary}") for one in (kept, merged)] + [("Why merged", record.reason)],
        button="Undo the merge",
        back=(kept.name, page_url(kept.id)),
    )
