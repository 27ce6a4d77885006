"""What release records for itself: substitutes for a condition, and repatriation papers."""

from collections.abc import Sequence
from typing import NoReturn

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.ledger.actions import Action
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from morgue.certificates.subjects import subject_to_work_on
from morgue.release.checklist import checklist_for, repatriation_of
from morgue.release.models import Ground, Repatriation, Substitute, SubstituteState
from morgue.stations.models import Case

ASKED = Action("substitute.asked", "Asked that something stand in for a release condition")
APPROVED = Action("substitute.approved", "Approved a substitute for a release condition")
DECLINED = Action("substitute.declined", "Declined a substitute for a release condition")
REPATRIATION_RECORDED = Action("repatriation.recorded", "Recorded repatriation papers")


def refuse_substitute() -> NoReturn:
    raise Refused("Nothing can stand in for these conditions: the person is identified and has next of kin.")


@command(Permission.RELEASE_MANAGE)
def ask_substitute(
    actor: Actor, /, cases: Sequence[Case], *, ground: Ground, reference: str, recipient: str = ""
) -> Substitute:
    found = checklist_for(actor, cases)
    if found.gap is None:
        refuse_substitute()
    if found.substitute:
        raise Refused("One has already been asked for. Withdraw that first.")
    if ground not in found.gap.grounds:
        raise Refused(f"{found.gap.label}, and {ground.label.lower()} cannot stand in for that.", field="ground")
    if found.gap.names_recipient and not recipient.strip():
        raise Refused("Name the funeral home or cemetery that is to receive the remains.", field="recipient")
    substitute = Substitute(
        case_id=cases[0].id,
        person_id=found.subject.person.id if found.subject.person else None,
        gap=found.gap,
        case_ids=tuple(case.id for case in cases),
        ground=ground,
        reference=reference,
        recipient=recipient if found.gap.names_recipient else "",
        asked_by_id=actor.id,
    )
    return save(actor, substitute, ASKED)


@command(Permission.RELEASE_EXCEPTION_APPROVE)
def approve_substitute(actor: Actor, /, substitute: Substitute) -> None:
    if substitute.asked_by_id == actor.id:
        raise Refused("You asked for this, so a second person must approve it.")
    if substitute.state is not SubstituteState.ASKED:
        raise Refused("That has already been decided.")
    substitute.update(state=SubstituteState.APPROVED, decided_by_id=actor.id)
    save(actor, substitute, APPROVED)


@command(Permission.RELEASE_MANAGE)
def decline_substitute(actor: Actor, /, substitute: Substitute, *, reason: str) -> None:
    substitute.update(state=SubstituteState.DECLINED, decided_by_id=actor.id)
    save(actor, substitute, DECLINED, reason=reason)


@command(Permission.RELEASE_MANAGE)
def record_repatriation(actor: Actor, /, case: Case, **papers: str) -> None:
    subject = subject_to_work_on(actor, case)
    if subject.person is None:
        raise Refused("Only someone who is identified can be repatriated.")
    repatriation = repatriation_of(actor, subject) or Repatriation(person_id=subject.person.id)
    repatriation.update(**papers)
    save(actor, repatriation, REPATRIATION_RECORDED)
