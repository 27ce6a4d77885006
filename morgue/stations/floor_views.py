"""The floor board, each station's page, and moving a case with one scan and one tap."""

from typing import Any

from flask import Blueprint, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.forms.common import NothingSchema, ScanSchema
from coroner.forms.form import Form, form_page
from coroner.web.guard import current_actor, may_open, requires
from coroner.web.listing import page_of
from coroner.web.responses import done
from morgue.examination import leads
from morgue.stations import floor, routes, service
from morgue.stations.census import take_census
from morgue.stations.codes import RemainsKind, Station
from morgue.stations.lists import (
    STALLED_AFTER,
    CaseList,
    in_full,
    listed,
)
from morgue.stations.pages import FORM, case_url, line_for, the_case, whereabouts
from morgue.stations.schemas import ReliefSchema, RouteSchema

pages = Blueprint("stations", __name__, url_prefix="/stations")
route_pages = Blueprint("routes", __name__, url_prefix="/routes")
census_pages = Blueprint("census", __name__, url_prefix="/remains-count")
_STATION = f"<any({', '.join(Station)}):station>"
_STALLED_SHOWN, _OWN_SHOWN = 20, 30


@pages.get("")
@requires(Permission.CASES_VIEW, locks_when_idle=False)
def board() -> ResponseReturnValue:
    actor = current_actor()
    stalled = sorted(listed(actor, CaseList.STALLED), key=lambda case: case.moved_at)
    return render_template(
        "stations/board.html",
        queues=floor.queues(actor).values(),
        stalled=in_full(actor, stalled[:_STALLED_SHOWN]),
        stalled_total=len(stalled),
        stalled_after=STALLED_AFTER,
        to_store=len(listed(actor, CaseList.UNSTORED)),
        to_split=len(listed(actor, CaseList.UNSPLIT)),
        onward_of=floor.onward_of,
    )


@pages.route("/move", methods=FORM)
@requires(Permission.CASES_MOVE)
def move() -> ResponseReturnValue:
    """The tracker's page: the tag says where the case goes."""
    actor, form = current_actor(), Form(ScanSchema)

    def go_on(data: dict[str, Any]) -> ResponseReturnValue:
        case = service.case_by_number(actor, data["number"])
        service.refuse_unless_here(actor, case)
        onward = floor.onward_of(case)
        if onward.action == "station":
            return redirect(url_for(".arrive", station=onward.station, case_id=case.id), 303)
        if onward.action == "store" and may_open("storage.place"):
            return redirect(url_for("storage.place", case_id=case.id), 303)
        return redirect(case_url(case), 303)

    own = in_full(actor, listed(actor, CaseList.MINE)[:_OWN_SHOWN])
    return form.handle(go_on) or (
        render_template("stations/move.html", form=form, own=[line_for(case) for case in own]),
        form.status,
    )


@pages.route("/relief", methods=FORM)
@requires(Permission.CASES_MOVE)
def relief() -> ResponseReturnValue:
    actor = current_actor()
    own = listed(actor, CaseList.MINE)

    def pass_on(data: dict[str, Any]) -> ResponseReturnValue:
        service.pass_cases_on(actor, in_full(actor, own), data["tracker_id"])
        return done("Your cases are passed on. Stay until your relief has scanned each bag you hold.", url_for(".move"))

    return form_page(
        ReliefSchema,
        pass_on,
        title="Pass my cases on",
        button="Pass them all on",
        facts=[("Cases", ", ".join(case.number for case in own) or "None")],
        back=("Move a case", url_for(".move")),
    )


@pages.route(f"/{_STATION}", methods=FORM)
@requires(Permission.CASES_VIEW)
def station(station: str) -> ResponseReturnValue:
    actor, here, form = current_actor(), Station(station), Form(ScanSchema)

    def go_on(data: dict[str, Any]) -> ResponseReturnValue:
        actor.require(Permission.CASES_MOVE)
        case = service.case_by_number(actor, data["number"])
        service.check_scan_in(actor, case, here)
        return redirect(url_for(".arrive", station=here, case_id=case.id), 303)

    if scanned := form.handle(go_on):
        return scanned
    queue = floor.queues(actor)[here]
    page, begun = page_of(queue.waiting, 25), queue.in_progress[:50]
    searches = leads.pending_searches(actor) if here is Station.PRINTS else []
    cases = service.cases_by_id(actor, [*(one.id for one in (*page.items, *begun)), *(one.case_id for one in searches)])
    context = {"queue": queue, "page": page, "begun": begun, "cases": cases, "searches": searches}
    return render_template(
        "stations/station.html", station=here, form=form, whereabouts=whereabouts, **context
    ), form.status


@pages.route(f"/{_STATION}/cases/<case_id>", methods=FORM)
@requires(Permission.CASES_MOVE)
def arrive(station: str, case_id: str) -> ResponseReturnValue:
    """Follows a scan. It shows the warnings before the tap that moves the case."""
    actor, here, case = current_actor(), Station(station), the_case(case_id)

    def scan_in(_: dict[str, Any]) -> ResponseReturnValue:
        service.scan_in(actor, case, here)
        if actor.can(here.permission):
            return done(f"{case.number} is at {here.label}.", url_for("examination.fill", case_id=case.id, kind=here))
        after = next((one.label for one in service.stations_unaccounted_for(case) if one is not here), None)
        then = f" When its form is signed it goes to {after}." if after else " This is its last station."
        return done(f"{case.number} is at {here.label}.{then}", url_for(".move"))

    return form_page(
        NothingSchema,
        scan_in,
        template="stations/arrive.html",
        title=f"Scan in at {here.label}",
        button=f"Scan in at {here.label}",
        case=case,
        station=here,
        step=service.open_step(case, here),
        due=service.current_step(case.steps),
    )


@route_pages.get("", endpoint="index")
@requires(Permission.MORGUE_SUPERVISE)
def list_routes() -> ResponseReturnValue:
    actor = current_actor()
    return render_template("stations/routes.html", routes={kind: routes.route_for(actor, kind) for kind in RemainsKind})


@route_pages.route(f"/<any({', '.join(RemainsKind)}):kind>", methods=FORM)
@requires(Permission.MORGUE_SUPERVISE)
def change(kind: str) -> ResponseReturnValue:
    actor, chosen = current_actor(), RemainsKind(kind)

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        routes.set_route(actor, chosen, **data)
        return done("The route is saved. It holds for cases received from now on.", url_for(".index"))

    return form_page(
        RouteSchema,
        save,
        title=f"Route: {chosen.label.lower()}",
        button="Save the route",
        intro="Receiving always comes first, and cold storage and release last. Only triage and radiology may come "
        "before photography.",
        initial={"stations": [{"station": one} for one in routes.route_for(actor, chosen)]},
        back=("Routes", url_for(".index")),
    )


@census_pages.get("", endpoint="index")
@requires(Permission.CASES_VIEW, Permission.COUNTS_VIEW)
def census() -> ResponseReturnValue:
    return render_template("stations/census.html", census=take_census(current_actor()), kinds=list(RemainsKind))
