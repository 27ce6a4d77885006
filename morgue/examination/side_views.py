"""What is recorded beside a station's form. Each page leads back to the form that it was opened from."""

from functools import partial
from typing import Any

import sqlalchemy as sa
from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.forms.common import ReasonSchema
from coroner.incidents.models import Incident
from coroner.ledger.queries import fetch, find_all, find_newest, select_records
from coroner.web.guard import current_actor, requires
from coroner.web.listing import page_of_query
from evidence.custody.models import LaboratoryLoan
from evidence.effects.service import record_effect
from evidence.items.models import IN_CARE, Item, ItemKind, ItemState
from evidence.items.service import holder_words
from evidence.photos.models import Audience, Shot
from evidence.photos.service import attach
from morgue.examination import forms, leads, specimens
from morgue.examination import side_schemas as schemas
from morgue.examination.models import FormKind, IdentityPaper, PrintSearch, SearchOutcome, Specimen, SpecimenUse
from morgue.stations.codes import StepState
from morgue.stations.models import Case
from morgue.stations.pages import FORM, case_form, case_url, the_case
from morgue.stations.service import cases_by_id, refuse_unless_photographed

pages = Blueprint("leads", __name__, url_prefix="/cases")
specimen_pages = Blueprint("specimens", __name__, url_prefix="/specimens")

_USUAL_SHOT = {"radiology": Shot.RADIOGRAPH, "prints": Shot.PRINTS, "odontology": Shot.TEETH, "effects": Shot.CLOTHING}


def _tagged(*states: ItemState) -> sa.Select[str]:
    """Found by an index, where looking up the item of every specimen takes long."""
    of_any_incident = Item.incident_id.in_(sa.select(Incident.id))
    return sa.select(Item.id).where(of_any_incident, Item.kind == ItemKind.SPECIMEN, Item.state.in_(states))


_SPECIMEN_VIEWS = {
    "to_send": (
        "To send",
        Specimen.result_at.is_(None)
        & (Specimen.use != SpecimenUse.RETENTION)
        & Specimen.item_id.not_in(_tagged(*(state for state in ItemState if state not in IN_CARE))),
    ),
    "sent": ("At a laboratory", Specimen.item_id.in_(_tagged(ItemState.AT_LABORATORY))),
    "reported": ("With a result", Specimen.result_at.is_not(None)),
    "retained": ("Retained", specimens.IS_RETAINED),
    "all": ("All", Specimen.id.is_not(None)),
}


def _back_to(case: Case) -> str:
    for step in case.steps:
        kind = FormKind(step.station.value)
        is_open = step.state is StepState.IN_PROGRESS and forms.may_fill(current_actor(), kind)
        if is_open and kind == request.args.get("form"):
            return url_for("examination.fill", case_id=case.id, kind=kind)
    return case_url(case)


@pages.route("/<case_id>/pictures", methods=FORM)
@requires(*forms.SIGNERS)
def add_pictures(case_id: str) -> ResponseReturnValue:
    actor, case = current_actor(), the_case(case_id)

    def add(files: Any, shows_name: bool, **details: Any) -> None:
        audience = Audience.IDENTITY_PAPERS if shows_name else Audience.REMAINS
        attach(actor, case.item_id, files, audience=audience, **details)

    return case_form(
        case,
        schemas.PicturesSchema,
        add,
        "The pictures are on the record.",
        onward=_back_to(case),
        title="Add pictures",
        button="Add them",
        initial={"shot": _USUAL_SHOT.get(request.args.get("form", ""))},
    )


@pages.route("/<case_id>/effects", methods=FORM)
@requires(Permission.STATION_EFFECTS)
def tag_effect(case_id: str) -> ResponseReturnValue:
    case = the_case(case_id)

    def tag(**details: Any) -> None:
        refuse_unless_photographed(case)
        record_effect(current_actor(), case.item, **details)

    page: dict[str, Any] = {"title": "Bag and tag an effect", "button": "Tag it", "onward": _back_to(case)}
    return case_form(case, schemas.EffectSchema, tag, "The effect is tagged, and you hold it. Label its bag.", **page)


@pages.route("/<case_id>/papers", methods=FORM)
@requires(*leads.PAPER_FINDERS)
def record_paper(case_id: str) -> ResponseReturnValue:
    case = the_case(case_id)
    return case_form(
        case,
        schemas.PaperSchema,
        partial(leads.record_paper, current_actor(), case),
        "The papers are recorded. Only reconciliation sees the name.",
        onward=_back_to(case),
        title="Record papers with a name",
        button="Record them",
        intro="Papers identify nobody: people carry each other's. Do not pass the name on to the other stations.",
    )


@pages.route("/papers/<paper_id>/withdraw", methods=FORM)
@requires(*leads.PAPER_FINDERS)
def withdraw_paper(paper_id: str) -> ResponseReturnValue:
    paper = fetch(current_actor(), IdentityPaper, paper_id)
    return case_form(
        the_case(paper.case_id),
        ReasonSchema,
        partial(leads.withdraw_paper, current_actor(), paper),
        "The record of those papers is withdrawn.",
        title="Withdraw a record of papers",
        button="Withdraw it",
        facts=[("Papers", paper.kind.label), ("Where they were", paper.where_found)],
    )


@pages.route("/<case_id>/print-searches", methods=FORM)
@requires(*leads.SEARCHERS)
def submit_prints(case_id: str) -> ResponseReturnValue:
    case, last = the_case(case_id), find_newest(current_actor(), PrintSearch)
    return case_form(
        case,
        schemas.SubmissionSchema,
        partial(leads.submit_prints, current_actor(), case),
        "The search is recorded. It is listed here until its result is in.",
        onward=url_for("stations.station", station="prints"),
        back=("Not now: back to Prints", url_for("stations.station", station="prints")),
        initial={"database": last.database if last else ""},
        title="Submit the prints for a search",
        button="Record the submission",
    )


@pages.route("/print-searches/<search_id>", methods=FORM)
@requires(*leads.SEARCHERS)
def search_result(search_id: str) -> ResponseReturnValue:
    actor = current_actor()
    search = fetch(actor, PrintSearch, search_id)
    is_first = search.outcome is SearchOutcome.PENDING and request.form.get("_version", "1") == "1"
    return case_form(
        the_case(search.case_id),
        schemas.SearchResultSchema(actor, exclude=("reason",) if is_first else ()),
        partial(leads.record_search_result, actor, search),
        "The result is recorded.",
        onward=url_for("stations.station", station="prints") if actor.can(Permission.STATION_PRINTS) else None,
        back=("Prints", url_for("stations.station", station="prints")),
        title="Result of the print search",
        button="Record the result",
        record=search,
        initial=search
        if leads.sees_names(actor, fetch(actor, Case, search.case_id))
        else {"outcome": search.outcome, "examiner": search.examiner},
        facts=[("Sent to", search.database), ("Reference", search.reference)],
    )


@pages.route("/<case_id>/specimens", methods=FORM)
@requires(*specimens.SAMPLERS)
def take_specimen(case_id: str) -> ResponseReturnValue:
    case = the_case(case_id)
    return case_form(
        case,
        schemas.SpecimenSchema,
        partial(specimens.take_specimen, current_actor(), case),
        "The specimen is recorded. Label it before you put it down.",
        onward=_back_to(case),
        title="Take a specimen",
        button="Record the specimen",
    )


@specimen_pages.get("", endpoint="index")
@requires(*specimens.REPORTERS)
def list_specimens() -> ResponseReturnValue:
    actor, show = current_actor(), request.args.get("show", "")
    show = show if show in _SPECIMEN_VIEWS else "to_send"
    page = page_of_query(select_records(actor, Specimen, _SPECIMEN_VIEWS[show][1]))
    loans = find_all(actor, LaboratoryLoan, LaboratoryLoan.item_id.in_([one.item_id for one in page.items]))
    return render_template(
        "examination/specimens.html",
        page=page,
        show=show,
        tabs=[(label, url_for(".index", show=key), key == show) for key, (label, _) in _SPECIMEN_VIEWS.items()],
        cases=cases_by_id(actor, (one.case_id for one in page.items)),
        loans={loan.item_id: loan for loan in loans},
        holder_words=holder_words,
    )


@specimen_pages.route("/<specimen_id>/result", methods=FORM)
@requires(*specimens.REPORTERS)
def result(specimen_id: str) -> ResponseReturnValue:
    actor = current_actor()
    specimen = fetch(actor, Specimen, specimen_id)
    return case_form(
        the_case(specimen.case_id),
        schemas.SpecimenResultSchema(actor, exclude=() if specimen.result_at else ("reason",)),
        partial(specimens.record_result, actor, specimen),
        "The result is recorded.",
        title="Result of a specimen",
        button="Record the result",
        record=specimen,
        facts=[("Specimen", specimen.number), ("What", specimen.item.description)],
    )
