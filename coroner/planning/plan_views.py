from collections.abc import Callable
from functools import partial
from typing import Any

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue

from coroner import clock
from coroner.access.permissions import Permission
from coroner.errors import NotFound
from coroner.forms.common import NothingSchema, ReasonSchema
from coroner.forms.form import form_page
from coroner.forms.schema import FormSchema
from coroner.incidents.places import place_names
from coroner.ledger.queries import fetch
from coroner.planning import (
    amendments,
    archive,
    meetings,
    organization_forms,
    periods,
    plan_forms,
    plans,
    schemas,
    tactics,
)
from coroner.planning.models import ApprovalState, Meeting, OperationalPeriod, WorkAssignment
from coroner.printing.binding import excerpt
from coroner.web.guard import current_actor, requires
from coroner.web.listing import page_of
from coroner.web.responses import done, pdf_response

pages = Blueprint("plans", __name__, url_prefix="/plans")
FORM = ["GET", "POST"]


def _period(period_id: str) -> OperationalPeriod:
    return fetch(current_actor(), OperationalPeriod, period_id)


def _step(
    period: OperationalPeriod, schema: type[FormSchema], act: Callable[..., object], said: str, **page: Any
) -> ResponseReturnValue:
    """A form that belongs to a period's page and goes back to it. `act` gets what was typed as keywords."""
    here = url_for(".detail", period_id=period.id)

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        act(**data)
        return done(said, here)

    return form_page(
        schema, save, back=(period.name, here), caption=periods.write_span(current_actor(), period), **page
    )


@pages.get("/")
@requires(Permission.INCIDENT_VIEW)
def index() -> ResponseReturnValue:
    actor = current_actor()
    return render_template(
        "planning/plans.html", page=page_of(periods.all_periods(actor)[::-1]), now=clock.now(), span=periods.write_span
    )


@pages.route("/new", methods=FORM)
@requires(Permission.PLAN_EDIT)
def new() -> ResponseReturnValue:
    def start(data: dict[str, Any]) -> ResponseReturnValue:
        period = periods.start_period(current_actor(), **data)
        carried = " It starts as a copy of the one before: check each part." if period.number > 1 else ""
        return done(f"{period.name} is ready to plan.{carried}", url_for(".detail", period_id=period.id))

    return form_page(
        schemas.PeriodSchema,
        start,
        title="Plan the next period",
        button="Start planning",
        initial=dict(zip(("starts_at", "ends_at"), periods.next_span(current_actor()), strict=True)),
        back=("Action plans", url_for(".index")),
    )


@pages.get("/<period_id>")
@requires(Permission.INCIDENT_VIEW)
def detail(period_id: str) -> ResponseReturnValue:
    actor, period = current_actor(), _period(period_id)
    is_open = period.state is not ApprovalState.APPROVED
    return render_template(
        "planning/plan.html",
        period=period,
        span=periods.write_span(actor, period),
        is_over=period.ends_at <= clock.now(),
        assignments=periods.assignments_of(actor, period),
        meetings=meetings.meetings_of(actor, period),
        balances=tactics.balances(actor, period) if is_open else [],
        gaps=plans.gaps_in(actor, period),
        parts=plans.other_sections_parts(actor, period) if is_open else [],
        waiting_for=plans.still_to_approve(actor, period.approvals) if is_open else [],
        is_theirs_to_approve=is_open and plans.is_theirs_to_approve(actor, period),
        requests=tactics.requests_to_follow(actor, period) if is_open else [],
        places=place_names(actor),
        group_name=plan_forms.group_name,
    )


@pages.route("/<period_id>/times", methods=FORM)
@requires(Permission.PLAN_EDIT)
def times(period_id: str) -> ResponseReturnValue:
    period = _period(period_id)
    act = partial(periods.retime_period, current_actor(), period)
    said = "The times are changed. Its coming meetings move with its start: check them."
    return _step(period, schemas.PeriodSchema, act, said, title="Change the times", button="Save", record=period)


@pages.route("/<period_id>/objectives", methods=FORM)
@requires(Permission.PLAN_EDIT, Permission.PLAN_APPROVE)
def objectives(period_id: str) -> ResponseReturnValue:
    period = _period(period_id)
    act = partial(periods.set_objectives, current_actor(), period)
    return _step(
        period,
        schemas.ObjectivesSchema,
        act,
        "The objectives are saved.",
        title="Objectives",
        button="Save",
        record=period,
    )


@pages.route("/<period_id>/safety", methods=FORM)
@requires(Permission.PLAN_EDIT, Permission.SAFETY_MANAGE)
def safety(period_id: str) -> ResponseReturnValue:
    period = _period(period_id)
    act = partial(periods.set_safety_message, current_actor(), period)
    return _step(
        period,
        schemas.SafetyMessageSchema,
        act,
        "The safety message is saved.",
        title="Safety message",
        button="Save",
        record=period,
    )


@pages.route("/<period_id>/work", methods=FORM)
@requires(Permission.TACTICS_EDIT, Permission.PLAN_EDIT)
def new_work(period_id: str) -> ResponseReturnValue:
    period = _period(period_id)
    act = partial(tactics.plan_work, current_actor(), period)
    return _step(
        period,
        schemas.WorkSchema,
        act,
        "The assignment is in the plan.",
        title="New work assignment",
        button="Save",
        template="planning/work.html",
    )


@pages.route("/work/<work_id>", methods=FORM)
@requires(Permission.TACTICS_EDIT, Permission.PLAN_EDIT)
def work(work_id: str) -> ResponseReturnValue:
    assignment = fetch(current_actor(), WorkAssignment, work_id)
    act = partial(tactics.change_work, current_actor(), assignment)
    return _step(
        _period(assignment.period_id),
        schemas.WorkSchema,
        act,
        "The assignment is saved.",
        title="Change the assignment",
        template="planning/work.html",
        button="Save",
        record=assignment,
    )


@pages.route("/work/<work_id>/hazards", methods=FORM)
@requires(Permission.SAFETY_MANAGE)
def hazards(work_id: str) -> ResponseReturnValue:
    assignment = fetch(current_actor(), WorkAssignment, work_id)
    act, facts = (
        partial(tactics.set_hazards, current_actor(), assignment),
        [(plan_forms.group_name(assignment.unit), assignment.work)],
    )
    return _step(
        _period(assignment.period_id),
        schemas.HazardsSchema,
        act,
        "The hazards are saved.",
        title="Hazards and precautions",
        button="Save",
        record=assignment,
        facts=facts,
    )


@pages.route("/work/<work_id>/withdraw", methods=FORM)
@requires(Permission.TACTICS_EDIT, Permission.PLAN_EDIT)
def withdraw_work(work_id: str) -> ResponseReturnValue:
    assignment = fetch(current_actor(), WorkAssignment, work_id)
    act, facts = (
        partial(tactics.withdraw_work, current_actor(), assignment),
        [(plan_forms.group_name(assignment.unit), assignment.work)],
    )
    return _step(
        _period(assignment.period_id),
        NothingSchema,
        act,
        "The assignment is out of the plan.",
        title="Remove this assignment",
        button="Take it out of the plan",
        facts=facts,
    )


@pages.route("/<period_id>/shortfall", methods=FORM)
@requires(Permission.TACTICS_EDIT, Permission.PLAN_EDIT)
def shortfall(period_id: str) -> ResponseReturnValue:
    actor, period = current_actor(), _period(period_id)
    facts = [(one.specialty, one.to_request) for one in tactics.balances(actor, period) if one.to_request]
    intro = "Each becomes a resource request to Logistics, needed by the start of the period."
    return _step(
        period,
        NothingSchema,
        partial(tactics.request_shortfall, actor, period),
        "Logistics has the requests.",
        title="Request the shortfall",
        button="Send the requests",
        intro=intro,
        facts=facts,
    )


@pages.route("/<period_id>/meetings", methods=FORM)
@requires(Permission.PLAN_EDIT, Permission.SITUATION_REPORT)
def new_meeting(period_id: str) -> ResponseReturnValue:
    period = _period(period_id)
    act = partial(meetings.schedule_meeting, current_actor(), period)
    return _step(
        period, schemas.MeetingSchema, act, "The meeting is on the schedule.", title="New meeting", button="Save"
    )


@pages.route("/meetings/<meeting_id>", methods=FORM)
@requires(Permission.PLAN_EDIT, Permission.SITUATION_REPORT)
def meeting(meeting_id: str) -> ResponseReturnValue:
    held = fetch(current_actor(), Meeting, meeting_id)
    act = partial(meetings.change_meeting, current_actor(), held)
    return _step(
        _period(held.period_id),
        schemas.HeldMeetingSchema,
        act,
        "The meeting is saved.",
        title=held.title,
        button="Save",
        record=held,
    )


@pages.route("/<period_id>/submit", methods=FORM)
@requires(Permission.PLAN_EDIT)
def submit(period_id: str) -> ResponseReturnValue:
    actor, period = current_actor(), _period(period_id)
    return _step(
        period,
        NothingSchema,
        partial(plans.submit_plan, actor, period),
        "The plan is with the commander.",
        title="Send the plan for approval",
        button="Send to the commander",
        intro="It cannot be changed while it waits.",
        template="planning/decide.html",
        period_shown=period,
        warnings=plans.warnings_on(actor, period),
    )


@pages.route("/<period_id>/send-back", methods=FORM)
@requires(Permission.PLAN_EDIT, Permission.PLAN_APPROVE)
def send_back(period_id: str) -> ResponseReturnValue:
    period = _period(period_id)
    act = partial(plans.send_back, current_actor(), period)
    return _step(
        period,
        ReasonSchema,
        act,
        "The plan is a draft again.",
        title="Return the plan to draft",
        button="Return to draft",
    )


@pages.route("/<period_id>/approve", methods=FORM)
@requires(Permission.PLAN_APPROVE)
def approve(period_id: str) -> ResponseReturnValue:
    actor, period = current_actor(), _period(period_id)
    others = " and ".join(one.account.name for one in plans.others_to_approve(actor, period))
    kept = f"It is frozen once it also has the approval of {others}." if others else "It is kept as one PDF."
    return _step(
        period,
        NothingSchema,
        partial(plans.approve_plan, actor, period),
        "Your approval is recorded.",
        title=f"Approve the plan for {period.plan_name.lower()}",
        button="Give my approval" if others else "Approve and freeze the plan",
        intro=f"{kept} Any later change is an amendment, which comes back to you.",
        template="planning/decide.html",
        record=period,
        period_shown=period,
        warnings=plans.warnings_on(actor, period),
    )


@pages.route("/<period_id>/amend", methods=FORM)
@requires(Permission.PLAN_EDIT, Permission.PLAN_APPROVE)
def amend(period_id: str) -> ResponseReturnValue:
    period = _period(period_id)
    return _step(
        period,
        schemas.AmendmentSchema,
        partial(amendments.begin_amendment, current_actor(), period),
        "Make the changes, then send the plan for approval.",
        title="Amend the plan",
        button="Begin the amendment",
        intro="The approved plan stays in force until the commander approves the new revision. Both are kept.",
    )


@pages.route("/<period_id>/drop-amendment", methods=FORM)
@requires(Permission.PLAN_EDIT, Permission.PLAN_APPROVE)
def drop_amendment(period_id: str) -> ResponseReturnValue:
    period = _period(period_id)
    return _step(
        period,
        ReasonSchema,
        partial(amendments.drop_amendment, current_actor(), period),
        "The plan is back as it was approved.",
        title="Drop the amendment",
        button="Drop it",
        intro="The objectives, safety message and assignments go back to how they were approved.",
        record=period,
    )


@pages.get("/<period_id>/plan.pdf")
@requires(Permission.INCIDENT_VIEW)
def whole(period_id: str) -> ResponseReturnValue:
    """The plan in force, or the draft where none is approved yet."""
    period = _period(period_id)
    return revision(period_id, len(period.replaced) + 1)


@pages.get("/<period_id>/revision-<int:number>.pdf")
@requires(Permission.INCIDENT_VIEW)
def revision(period_id: str, number: int) -> ResponseReturnValue:
    actor, period = current_actor(), _period(period_id)
    if not 1 <= number <= period.revision:
        raise NotFound("This plan has no such revision.")
    frozen = [*(one.document_id for one in period.replaced), period.document_id, None][number - 1]
    pdf = archive.open_document(actor, frozen)[1] if frozen else plans.plan_pdf(actor, period)
    return pdf_response(pdf, plans.file_name(period, number))


@pages.get("/<period_id>/ics-<any('202', '203', '204', '208', '215', '215A', '230'):number>.pdf")
@requires(Permission.INCIDENT_VIEW)
def form(period_id: str, number: str) -> ResponseReturnValue:
    """A form that is part of an approved plan is cut from the frozen PDF, so the two cannot differ."""
    actor, period = current_actor(), _period(period_id)
    if period.document_id and number in ("202", "203", "204", "208"):
        frozen = archive.open_document(actor, period.document_id)[1]
        return pdf_response(excerpt(frozen, f"ICS {number} "), f"ICS-{number}-period-{period.number}")
    sheets = plan_forms.PlanSheets(actor, period)
    printers: dict[str, Callable[[], bytes]] = {
        "202": sheets.objectives,
        "203": partial(organization_forms.assignment_list, sheets),
        "204": sheets.assignment_lists,
        "208": sheets.safety_message,
        "215": sheets.planning_worksheet,
        "215A": sheets.safety_analysis,
        "230": sheets.meeting_schedule,
    }
    return pdf_response(printers[number](), f"ICS-{number}-period-{period.number}")
