"""The Medical Unit's pages."""

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import Section
from coroner.finance.claims.models import Claim
from coroner.forms.common import ReasonSchema
from coroner.ledger.queries import find_all
from coroner.logistics.medical import schemas, service
from coroner.logistics.medical.models import CareProvider, Injury, InjuryState
from coroner.registers.links import staff_name
from coroner.registers.lookups import lookup
from coroner.registers.register import Button, Column, Notice, Step
from coroner.registers.states import in_state, state_column
from coroner.registers.units import Unit

_UNIT = Unit(
    Section.LOGISTICS,
    "/medical",
    view=(Permission.LOGISTICS_VIEW, Permission.SAFETY_MANAGE),
    edit=Permission.MEDICAL_PLAN_EDIT,
    order=50,
    tabs=(("Medical plan", "care_providers"), ("Injuries", "injuries")),
)


def _review_notices(actor: Actor) -> list[Notice]:
    plan = service.plan_of(actor)
    if plan.reviewed_at:
        when = clock.write_moment(plan.reviewed_at, actor.incident.zone)
        return [Notice(f"Reviewed and passed by {staff_name(actor, plan.reviewer_id)}, {when}.", "good")]
    comments = [Notice(f"The last review said: {plan.comments}", "info")] if plan.comments else []
    return [Notice(service.plan_warning(actor)), *comments]


PROVIDERS = _UNIT.register(
    "care_providers",
    intro="Care for responders. Once the Safety Officer passes it, the ICS 206 is ready for the Incident Action Plan.",
    shortcut_for=(Position.MEDICAL_UNIT,),
    model=CareProvider,
    schema=schemas.ProviderSchema,
    columns=(
        "name",
        "kind",
        "location",
        "contact",
        "capabilities",
        Column("In the plan", lambda _, one: "No" if one.is_withdrawn else "Yes"),
    ),
    rules=service.check_provider,
    list_notices=_review_notices,
    list_extra="logistics/procedures.html",
    context=lambda actor, _: {"procedures": service.plan_of(actor).procedures},
    buttons=(Button("Review the plan", "medical.review"), Button("Print 206", "medical.plan_form")),
)


@lookup
def _claims(actor: Actor) -> dict[str | None, str]:
    claims = find_all(actor, Claim, Claim.injury_id.is_not(None))
    return {claim.injury_id: f"{claim.name} ({claim.state.label.lower()})" for claim in claims}


INJURIES = _UNIT.register(
    "injuries",
    title="Injuries and exposures",
    intro="Confidential: only the Medical Unit and those who handle compensation see these. Each opens a claim.",
    in_menu=True,
    order=55,
    view=(),
    edit=Permission.RESPONDER_INJURIES,
    model=Injury,
    schema=schemas.InjurySchema,
    columns=(
        Column("Number", lambda _, one: one.name),
        "person",
        "kind",
        "happened_at",
        "follow_up_on",
        state_column(open="warning"),
    ),
    details=(Column("Compensation claim", lambda actor, one: _claims(actor).get(one.id)),),
    logs_reading=True,
    create=service.report_injury,
    change=service.update_injury,
    steps=(
        Step(
            "close",
            "End the follow-up",
            Permission.RESPONDER_INJURIES,
            service.close_injury,
            ReasonSchema,
            in_state(InjuryState.OPEN),
        ),
    ),
)
