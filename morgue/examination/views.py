"""Filling in, reading and amending a station's form, and printing the case file."""

from itertools import pairwise
from typing import Any

from flask import Blueprint, jsonify, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import NotFound, Stale
from coroner.forensics.restrictions import Restriction
from coroner.forms.fields import LongText
from coroner.forms.form import Form
from coroner.forms.schema import FormSchema
from coroner.ledger.queries import history
from coroner.ledger.reads import log_read
from coroner.web.guard import current_actor, requires
from coroner.web.responses import done, pdf_response
from morgue.examination import forms, leads
from morgue.examination.case_file import case_file_pdf
from morgue.examination.findings import Findings
from morgue.examination.models import FormKind, SignedForm
from morgue.examination.panels import panels_of
from morgue.examination.reading import answers_of, changes_between
from morgue.examination.schemas import SCHEMAS, FromPaperSchema
from morgue.stations.floor import onward_of
from morgue.stations.models import Case
from morgue.stations.pages import FORM, case_url, the_case, where_next

pages = Blueprint("examination", __name__, url_prefix="/cases/<case_id>")
_FORM = f"/forms/<any({', '.join(FormKind)}):kind>"


class _ReasonSchema(FormSchema):
    reason = LongText("Reason for the amendment", hint="The signed revision stays on the record, with this reason.")


def whole_form(kind: FormKind) -> type[FormSchema]:
    return type("WholeForm", (_ReasonSchema, FromPaperSchema, SCHEMAS[kind]), {})


def _schema(actor: Actor, kind: FormKind) -> FormSchema:
    return whole_form(kind)(actor)


@pages.route(f"{_FORM}/fill", methods=FORM)
@requires(*forms.SIGNERS)
def fill(case_id: str, kind: str) -> ResponseReturnValue:
    actor, case, which = current_actor(), the_case(case_id), FormKind(kind)
    actor.require(which.permission)
    signed = forms.forms_of(actor, case)
    edition, amending = forms.edition(signed, which), forms.is_amendment(case, which, signed)
    form = Form(_schema(actor, which), initial=forms.starting_findings(case, which, signed))
    began_from, draft = request.form.get("_edition", edition, type=int), None

    def sign(data: dict[str, Any]) -> ResponseReturnValue:
        nonlocal began_from
        findings = Findings(**{name: value for name, value in data.items() if name != "reason"})
        try:
            result = forms.sign(actor, case, which, findings, began_from=began_from, reason=data["reason"])
        except Stale:
            began_from = edition  # both versions are shown now, so the next try is an informed one
            raise
        return _signed(case, result)

    if saved := form.handle(sign):
        return saved
    drafts = forms.open_drafts(actor, case, which)
    if not form.is_posted:
        forms.check_writable(actor, case, which, signed)
        draft = next((one for one in drafts if one.author_id == actor.id or one.began_from == edition), None)
    if draft:
        form.raw, began_from = form.raw | draft.typed, draft.began_from
    page = render_template(
        "examination/fill.html",
        case=case,
        kind=which,
        form=form,
        amending=amending,
        is_repeat=bool(edition) and not amending,
        began_from=began_from,
        is_behind=began_from != edition,
        draft=draft,
        others=[one for one in drafts if one is not draft and one.author_id != actor.id and one.began_from == edition],
        panels=panels_of(actor, case),
        unasked=[name for name in _not_needed(actor, case, which) if not form.raw.get(name)],
    )
    return page, form.status


def _not_needed(actor: Actor, case: Case, kind: FormKind) -> list[str]:
    needed = {
        "incision_order": Restriction.NO_AUTOPSY in case.all_restrictions,
        "no_picture_because": kind is FormKind.PHOTOGRAPHY and forms.lacks_pictures(actor, case),
    }
    return [name for name, is_needed in needed.items() if not is_needed]


def _signed(case: Case, form: SignedForm) -> ResponseReturnValue:
    if form.version > 1:
        return done(f"The amendment is signed. {where_next(case)}", url_for(".read", case_id=case.id, kind=form.kind))
    message = f"The {form.kind.label} form is signed. {where_next(case)}"
    if leads.has_usable_prints(form):
        return done(message, url_for("leads.submit_prints", case_id=case.id))
    if form.kind.station is None or onward_of(case).action == "split":
        return done(message, case_url(case))
    return done(message, url_for("stations.station", station=form.kind))


@pages.post(f"{_FORM}/draft")
@requires(*forms.SIGNERS)
def draft(case_id: str, kind: str) -> ResponseReturnValue:
    actor, which = current_actor(), FormKind(kind)
    typed = _schema(actor, which).take(request.form)
    forms.save_draft(actor, the_case(case_id), which, typed, began_from=request.form.get("_edition", 0, type=int))
    return jsonify(message=f"Draft saved at {clock.now().astimezone(actor.incident.zone):%H:%M}")


@pages.post(f"{_FORM}/discard")
@requires(*forms.SIGNERS)
def discard(case_id: str, kind: str) -> ResponseReturnValue:
    case = the_case(case_id)
    forms.discard_draft(current_actor(), case, FormKind(kind))
    return done("Your draft is discarded.", case_url(case))


@pages.get(_FORM)
@requires(Permission.CASES_VIEW)
def read(case_id: str, kind: str) -> ResponseReturnValue:
    actor, case, which = current_actor(), the_case(case_id), FormKind(kind)
    everything = forms.forms_of(actor, case)
    signed = [form for form in reversed(everything) if form.kind is which]
    if not signed:
        raise NotFound(f"{case.number} has no signed form for {which.label.lower()} yet.")
    log_read(actor, signed[0])
    amendments = {
        form.id: [
            (after, changes_between(actor, which, before.value("findings"), after.value("findings")))
            for before, after in pairwise(history(form))
        ]
        for form in signed
    }
    return render_template(
        "examination/read.html",
        case=case,
        kind=which,
        visits=[(form, answers_of(actor, which, form.findings), amendments[form.id]) for form in signed],
        may_amend=forms.may_fill(actor, which) and forms.is_amendment(case, which, everything),
        panels=panels_of(actor, case),
    )


@pages.get("/case-file.pdf")
@requires(Permission.CASES_VIEW)
def case_file(case_id: str) -> ResponseReturnValue:
    case = the_case(case_id)
    return pdf_response(case_file_pdf(current_actor(), case), f"case-file-{case.number}")
