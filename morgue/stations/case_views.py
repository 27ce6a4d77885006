"""The list of cases, a case's page, and what is done to one case."""

from functools import partial
from typing import Any

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner import clock
from coroner.access import accounts
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.forensics.description import Profile
from coroner.forms.common import ReasonSchema
from coroner.intake.exports import table_response
from coroner.ledger.queries import fetch, find_all
from coroner.ledger.reads import log_export, log_read
from coroner.web.guard import current_actor, requires
from coroner.web.listing import page_of
from evidence.custody.holds import active_holds
from evidence.items.views import RELATED
from morgue.examination import forms
from morgue.examination.leads import has_usable_prints
from morgue.examination.merging import disagree_on_sex
from morgue.examination.panels import panels_of
from morgue.stations import floor, groups, receiving, schemas, service, splitting
from morgue.stations.anatomy import write_parts
from morgue.stations.codes import RemainsKind
from morgue.stations.lists import CaseList, OnFloor, in_full, listed
from morgue.stations.models import Case, Reassociation
from morgue.stations.pages import FORM, case_form, case_url, the_case, whereabouts

pages = Blueprint("cases", __name__, url_prefix="/cases")

_OPENED_AT_ONCE = 500


def _chosen(actor: Actor) -> tuple[CaseList, RemainsKind | None, list[OnFloor]]:
    show = next((one for one in CaseList if one == request.args.get("show")), CaseList.OPEN)
    kind = next((one for one in RemainsKind if one == request.args.get("kind")), None)
    cases = listed(actor, show)
    return show, kind, [case for case in cases if case.kind is kind] if kind else cases


@pages.get("")
@requires(Permission.CASES_VIEW)
def index() -> ResponseReturnValue:
    actor = current_actor()
    show, kind, cases = _chosen(actor)
    page = page_of(cases)
    return render_template(
        "stations/cases.html",
        page=page,
        cases=in_full(actor, page.items),
        show=show,
        tabs=[(one.label, url_for(".index", show=one), one is show) for one in CaseList],
        kind=kind,
        onward_of=floor.onward_of,
        whereabouts=whereabouts,
    )


@pages.get("/list.<any(csv, xlsx):suffix>")
@requires(Permission.CASES_VIEW)
def export(suffix: str) -> ResponseReturnValue:
    actor, names = current_actor(), accounts.names()
    *_, cases = _chosen(actor)
    headings = ["Case", "Kind", "Condition", "Weight (kg)", "Parts", "Received", "Tracker", "State", "Outstanding"]
    rows = (
        [
            case.number,
            case.kind.label,
            case.condition.label if case.condition else "",
            case.weight_kg,
            write_parts(case.parts),
            clock.write_moment(case.received_at, actor.incident.zone),
            names.get(case.tracker_id or "", ""),
            floor.onward_of(case).words,
            "; ".join(station.label for station in service.stations_unaccounted_for(case)),
        ]
        for start in range(0, len(cases), _OPENED_AT_ONCE)
        for case in in_full(actor, cases[start : start + _OPENED_AT_ONCE])
    )
    log_export(actor, Case)
    return table_response(actor, "cases", suffix, headings, rows)


@pages.get("/<case_id>")
@requires(Permission.CASES_VIEW)
def detail(case_id: str) -> ResponseReturnValue:
    actor, case = current_actor(), the_case(case_id)
    log_read(actor, case)
    standing, group = forms.standing_forms(forms.forms_of(actor, case)), groups.group_of(actor, case)
    links = groups.links_of(actor, group, with_undone=True)
    return render_template(
        "stations/case.html",
        case=case,
        onward=floor.onward_of(case),
        where=whereabouts(actor, case),
        parts=write_parts(case.parts),
        standing=standing,
        has_findings=case.profile != Profile() or bool(case.cause),
        has_prints=any(map(has_usable_prints, standing.values())),
        sexes_differ=disagree_on_sex({kind: form.findings for kind, form in standing.items()}),
        holds=active_holds(actor, case.item_id),
        bags=service.lineage_of(actor, case),
        children=find_all(actor, Case, Case.parent_id == case.id),
        onward_of=floor.onward_of,
        related=[one for supplier in RELATED.all() for one in supplier(actor, case.item) if one.url != case_url(case)],
        links=links,
        linked=service.cases_by_id(actor, (one for link in links for one in (link.case_id, link.other_id))),
        may_split=splitting.may_split(actor, case),
        is_photographed=service.is_photographed(case),
        panels=panels_of(actor, case),
    )


@pages.route("/<case_id>/tracker", methods=FORM)
@requires(Permission.CASES_RECEIVE, Permission.MORGUE_SUPERVISE)
def tracker(case_id: str) -> ResponseReturnValue:
    case = the_case(case_id)
    return case_form(
        case,
        schemas.TrackerSchema,
        partial(service.assign_tracker, current_actor(), case),
        "The tracker is assigned. They take custody with their next scan.",
        title="Assign a tracker",
        button="Assign",
        initial=case,
    )


@pages.route("/<case_id>/restrictions", methods=FORM)
@requires(*service.RESTRICTERS)
def restrictions(case_id: str) -> ResponseReturnValue:
    case = the_case(case_id)
    return case_form(
        case,
        schemas.RestrictionsSchema,
        partial(service.set_restrictions, current_actor(), case),
        "The restrictions are saved, and show at every station.",
        title="Restrictions",
        intro="Tick what staff have learned. A family's wishes are added by themselves after an identification.",
        button="Save",
        record=case,
    )


@pages.route("/<case_id>/weight", methods=FORM)
@requires(Permission.CASES_RECEIVE)
def weight(case_id: str) -> ResponseReturnValue:
    case = the_case(case_id)
    act = partial(receiving.correct_weight, current_actor(), case)
    page: dict[str, Any] = {"title": "Correct the weight", "button": "Save the correction", "record": case}
    return case_form(case, schemas.WeightSchema, act, "The weight is corrected.", **page)


@pages.route("/<case_id>/waive", methods=FORM)
@requires(Permission.MORGUE_SUPERVISE)
def waive(case_id: str) -> ResponseReturnValue:
    actor, case = current_actor(), the_case(case_id)
    return case_form(
        case,
        schemas.WaiverSchema(actor, service.stations_unaccounted_for(case)),
        partial(service.waive, actor, case),
        "Waived, with your name and reason.",
        title="Waive stations",
        button="Waive",
        intro="What a waived station would have found is not on the record. It can be added again later.",
    )


@pages.route("/<case_id>/add-station", methods=FORM)
@requires(Permission.CASES_MOVE, Permission.RECONCILE)
def add_station(case_id: str) -> ResponseReturnValue:
    case = the_case(case_id)
    return case_form(
        case,
        schemas.AddStationSchema,
        partial(service.add_station, current_actor(), case),
        "The station is on its route.",
        title="Repeat or add a station",
        button="Add it to the route",
        intro="The case stays open, and cannot be released, until that station is signed or waived.",
    )


@pages.route("/<case_id>/split", methods=FORM)
@requires(Permission.STATION_TRIAGE)
def split(case_id: str) -> ResponseReturnValue:
    actor, case = current_actor(), the_case(case_id)
    if request.method == "GET":
        splitting.check_splittable(actor, case)
    empties = case.kind is RemainsKind.COMMINGLED
    intro = "Parts that are not joined to each other may be different people, so each gets a tag and a case. "
    return case_form(
        case,
        schemas.SplitSchema,
        partial(splitting.split, actor, case),
        "Each now has its own case. See that each has its tag on it before you put it down.",
        title="Split the bag" if empties else "Separate other remains",
        button="Split the bag" if empties else "Separate them",
        intro=intro + ("List everything: this bag's case closes." if empties else "List only what you take out."),
        initial={"portions": [{}, {}] if empties else []},
    )


@pages.route("/<case_id>/reassociate", methods=FORM)
@requires(*groups.JOINERS)
def reassociate(case_id: str) -> ResponseReturnValue:
    actor, case = current_actor(), the_case(case_id)
    return case_form(
        case,
        schemas.ReassociationSchema,
        lambda number, **data: groups.reassociate(actor, case, service.case_by_number(actor, number), **data),
        "The remains are re-associated. Each keeps its own number and custody.",
        title="Re-associate remains",
        button="Re-associate",
        intro="Record that these remains and others are one person.",
        facts=[("Parts in this case", write_parts(case.parts) or "None recorded")],
    )


@pages.route("/reassociations/<link_id>/undo", methods=FORM)
@requires(*groups.JOINERS)
def undo_reassociation(link_id: str) -> ResponseReturnValue:
    actor = current_actor()
    link = fetch(actor, Reassociation, link_id)
    case, other = the_case(link.case_id), the_case(link.other_id)
    return case_form(
        case,
        ReasonSchema,
        partial(groups.undo_reassociation, actor, link),
        "The re-association is undone.",
        title="Undo a re-association",
        button="Undo it",
        facts=[("Remains", f"{case.number} and {other.number}"), ("Basis", link.basis.label), ("Found", link.grounds)],
    )
