"""The medical plan and its review, and injuries, each of which opens a compensation claim."""

from typing import Any

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.finance.claims import service as claims
from coroner.ledger.actions import Action
from coroner.ledger.queries import find_all, next_serial
from coroner.ledger.singles import revise_single, single
from coroner.ledger.transactions import command
from coroner.ledger.writing import expect_version, save
from coroner.logistics.medical.models import CareKind, CareProvider, Injury, InjuryKind, InjuryState, MedicalPlan
from coroner.registers.states import advance, refuse_same

WRITTEN = Action("medical_plan.written", "Worked on the medical plan")
REVIEWED = Action("medical_plan.reviewed", "Passed the medical plan")
SENT_BACK = Action("medical_plan.sent_back", "Sent the medical plan back")
REPORTED = Action("injury.reported", "Recorded an injury or exposure")
CORRECTED = Action("injury.corrected", "Updated an injury or exposure")
CLOSED = Action("injury.closed", "Closed an injury or exposure")


def plan_of(actor: Actor) -> MedicalPlan:
    return single(actor, MedicalPlan)


def providers_in_plan(actor: Actor, kind: CareKind | None = None) -> list[CareProvider]:
    return [one for one in find_all(actor, CareProvider) if not one.is_withdrawn and kind in (None, one.kind)]


def _rewrite(actor: Actor, **changes: Any) -> None:
    revise_single(
        actor, MedicalPlan, WRITTEN, preparer_id=actor.account_id, reviewer_id=None, reviewed_at=None, **changes
    )


def check_provider(actor: Actor, provider: CareProvider) -> None:
    refuse_same(actor, provider)
    if provider.kind is CareKind.HOSPITAL and provider.ground_minutes is None:
        raise Refused("Give the time to this hospital by road.", field="ground_minutes")
    _rewrite(actor)


@command(Permission.MEDICAL_PLAN_EDIT)
def set_procedures(actor: Actor, /, *, procedures: str) -> None:
    _rewrite(actor, procedures=procedures)


def missing_from_plan(actor: Actor) -> list[str]:
    kinds = {provider.kind for provider in providers_in_plan(actor)}
    needed = {"an ambulance": CareKind.AMBULANCE in kinds, "a hospital": CareKind.HOSPITAL in kinds}
    return [part for part, there in (needed | {"emergency procedures": plan_of(actor).procedures}).items() if not there]


def plan_warning(actor: Actor) -> str:
    plan = plan_of(actor)
    if missing := missing_from_plan(actor):
        return f"The medical plan still needs: {', '.join(missing)}."
    return "" if plan.reviewed_at else "The Safety Officer has not passed the medical plan as it now stands."


@command(Permission.SAFETY_MANAGE)
def review(actor: Actor, /, *, passes: bool, comments: str = "", version: int | None = None) -> None:
    plan = plan_of(actor)
    expect_version(plan, version)
    if passes and missing_from_plan(actor):
        raise Refused(plan_warning(actor))
    if passes and plan.preparer_id == actor.account_id:
        raise Refused("You made the last change to this plan, so someone else must review it.")
    if not passes and not comments:
        raise Refused("Say what should change.", field="comments")
    plan.update(reviewer_id=actor.account_id, reviewed_at=clock.now() if passes else None, comments=comments)
    save(actor, plan, REVIEWED if passes else SENT_BACK, reason=comments)


def _check_injury(injury: Injury) -> None:
    if injury.kind is InjuryKind.EXPOSURE and not injury.follow_up_on:
        raise Refused("An exposure needs a date for its follow-up.", field="follow_up_on")


@command(Permission.RESPONDER_INJURIES)
def report_injury(actor: Actor, /, **details: Any) -> Injury:
    injury = Injury(serial=next_serial(actor, Injury, Injury.serial), **details)
    _check_injury(injury)
    save(actor, injury, REPORTED, happened_at=injury.happened_at)
    claims.follow_injury(actor, injury)
    return injury


@command(Permission.RESPONDER_INJURIES)
def update_injury(actor: Actor, /, injury: Injury, *, version: int | None, reason: str, **details: Any) -> None:
    expect_version(injury, version)
    injury.update(**details)
    _check_injury(injury)
    save(actor, injury, CORRECTED, reason=reason)
    claims.follow_injury(actor, injury)


@command(Permission.RESPONDER_INJURIES)
def close_injury(actor: Actor, injury: Injury, *, reason: str) -> None:
    advance(actor, injury, (InjuryState.OPEN,), InjuryState.CLOSED, CLOSED, reason)
