"""The Incident Action Plan: assembling it, approving it and freezing it."""

from collections.abc import Sequence
from functools import partial

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.models import Assignment
from coroner.access.permissions import Permission
from coroner.command.organization import Organization
from coroner.errors import Refused
from coroner.ledger.actions import Action
from coroner.ledger.transactions import command
from coroner.ledger.writing import expect_version, save
from coroner.planning import archive, organization_forms, plan_forms, tactics
from coroner.planning.models import Approval, ApprovalState, DocumentKind, OperationalPeriod, ReplacedPlan
from coroner.planning.periods import assignments_of, refuse_unless_draft
from coroner.printing.binding import bind
from coroner.providers import PLAN_PARTS, PlanPart

SUBMITTED = Action("plan.submitted", "Sent the Incident Action Plan for approval")
SENT_BACK = Action("plan.sent_back", "Returned the Incident Action Plan to draft")
APPROVED = Action("plan.approved", "Approved the Incident Action Plan")


def gaps_in(actor: Actor, period: OperationalPeriod) -> list[str]:
    """What stops it going to the commander."""
    needed = {
        "its objectives": period.objectives,
        "a work assignment": assignments_of(actor, period),
        "a safety message": period.safety_message,
    }
    return [what for what, there in needed.items() if not there]


def warnings_on(actor: Actor, period: OperationalPeriod) -> list[str]:
    """What the commander should know, and may approve in spite of."""
    short = (one for one in tactics.balances(actor, period) if one.short)
    unsafe = (one for one in assignments_of(actor, period) if not (one.hazards and one.mitigations))
    return [
        *(f"{one.specialty}: {one.short} short, {one.requested or 'none'} requested." for one in short),
        *(f"{plan_forms.group_name(one.unit)} has no hazards and precautions written." for one in unsafe),
        *(
            part.warning or f"There is no {part.title} (ICS {part.form}) yet."
            for part in other_sections_parts(actor, period)
            if part.warning or not part.render
        ),
    ]


def other_sections_parts(actor: Actor, period: OperationalPeriod) -> list[PlanPart]:
    return sorted((part for supplier in PLAN_PARTS.all() for part in supplier(actor, period)), key=_place_in_plan)


def _place_in_plan(part: PlanPart) -> tuple[bool, str]:
    return not part.form, part.form


def plan_pdf(actor: Actor, period: OperationalPeriod, approvals: Sequence[Approval] = ()) -> bytes:
    """The whole plan from today's records. Without approvals it is marked as a draft."""
    sheet = plan_forms.PlanSheets(actor, period, approvals)
    groups = [(f"Assignment List: {plan_forms.group_name(one.unit)}", one) for one in assignments_of(actor, period)]
    parts = [
        PlanPart("203", "Organization Assignment List", partial(organization_forms.assignment_list, sheet)),
        *(PlanPart("204", title, partial(sheet.assignment_list, one)) for title, one in groups),
        *other_sections_parts(actor, period),
        PlanPart("208", "Safety Message", sheet.safety_message),
        PlanPart("230", "Meeting Schedule", sheet.meeting_schedule),
    ]
    parts.sort(key=_place_in_plan)
    printed = [
        (f"ICS {part.form} {part.title}" if part.form else part.title, part.render()) for part in parts if part.render
    ]
    if incident_map := sheet.incident_map():
        printed.append(("Incident map", incident_map))
    objectives = ("ICS 202 Incident Objectives", sheet.objectives([title for title, _ in printed]))
    return bind(f"Incident Action Plan, {period.plan_name}", [objectives, *printed], page_word="IAP page")


def file_name(period: OperationalPeriod, revision: int) -> str:
    return f"IAP-{period.number}" + (f"-revision-{revision}" if revision > 1 else "")


@command(Permission.PLAN_EDIT)
def submit_plan(actor: Actor, period: OperationalPeriod) -> None:
    refuse_unless_draft(period)
    if gaps := gaps_in(actor, period):
        raise Refused(f"The plan still needs {' and '.join(gaps)}.")
    prepared_by = ", ".join([actor.name, *(position.label for position in actor.positions[:1])])
    period.update(state=ApprovalState.SUBMITTED, prepared_by=prepared_by, sent_back_because="")
    save(actor, period, SUBMITTED)


@command(Permission.PLAN_EDIT, Permission.PLAN_APPROVE)
def send_back(actor: Actor, period: OperationalPeriod, *, reason: str) -> None:
    """Approvals given so far lapse, since the plan will change."""
    _refuse_unless_submitted(period)
    period.update(state=ApprovalState.DRAFT, approvals=(), sent_back_because=reason)
    save(actor, period, SENT_BACK, reason=reason)


def still_to_approve(actor: Actor, approvals: Sequence[Approval]) -> list[Assignment]:
    """In a unified command every commander approves. Otherwise the commander or a deputy is enough."""
    commanders = Organization.of(actor).commanders
    if len(commanders) <= 1:
        return [] if approvals else commanders
    return [one for one in commanders if one.account_id not in {approval.account_id for approval in approvals}]


def is_theirs_to_approve(actor: Actor, period: OperationalPeriod) -> bool:
    """In a unified command a deputy's approval does not count, nor does a commander's second."""
    waiting_for = [one.account_id for one in still_to_approve(actor, period.approvals)]
    return not waiting_for or actor.id in waiting_for or len(Organization.of(actor).commanders) <= 1


def others_to_approve(actor: Actor, period: OperationalPeriod) -> list[Assignment]:
    """Those it would still wait for after this person's approval."""
    return still_to_approve(actor, (*period.approvals, Approval.by(actor)))


def approve_plan(actor: Actor, /, period: OperationalPeriod, *, version: int | None = None) -> None:
    """The last approval freezes it as a PDF. That is printed before the write lock is taken, as it takes a while."""
    actor.require(Permission.PLAN_APPROVE)
    expect_version(period, version)
    _refuse_unless_submitted(period)
    if not is_theirs_to_approve(actor, period):
        names = " and ".join(one.account.name for one in still_to_approve(actor, period.approvals))
        raise Refused(f"In a unified command each commander approves the plan. It waits for {names}.")
    approvals = (*(one for one in period.approvals if one.account_id != actor.id), Approval.by(actor))
    pdf = None if still_to_approve(actor, approvals) else plan_pdf(actor, period, approvals)
    _record_approval(actor, period, period.version, approvals, pdf)


@command(Permission.PLAN_APPROVE)
def _record_approval(
    actor: Actor, period: OperationalPeriod, version: int, approvals: tuple[Approval, ...], pdf: bytes | None
) -> None:
    expect_version(period, version)
    if pdf:
        title = f"Incident Action Plan, {period.plan_name}"
        document = archive.file_pdf(actor, DocumentKind.PLAN, title, file_name(period, period.revision), pdf)
        if period.document_id:
            period.replaced = (*period.replaced, ReplacedPlan(period.document_id, clock.now(), period.amended_because))
        period.update(state=ApprovalState.APPROVED, document_id=document.id)
    period.approvals = approvals
    save(actor, period, APPROVED)


def _refuse_unless_submitted(period: OperationalPeriod) -> None:
    if period.state is ApprovalState.DRAFT:
        raise Refused("This plan is a draft. Planning sends it for approval when it is ready.")
    if period.state is ApprovalState.APPROVED:
        raise Refused("This plan is already approved and frozen.")
