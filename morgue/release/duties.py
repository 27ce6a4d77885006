"""Remains that nobody has identified, and the reports that the law asks for about them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta

import sqlalchemy as sa

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.database import db
from coroner.errors import Refused
from coroner.ledger.actions import Action
from coroner.ledger.queries import find_all, find_newest
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from coroner.providers import Alert
from morgue.certificates.deadlines import day_after, deadlines_of
from morgue.certificates.models import Deadlines
from morgue.identification.standing import CLAIMS
from morgue.release.models import Duty, DutyKind
from morgue.stations.codes import CaseState
from morgue.stations.lists import (
    CASES,
    OnFloor,
)
from morgue.stations.models import Case

DONE = Action("duty.done", "Recorded a duty to unidentified remains")


def unidentified(actor: Actor) -> list[OnFloor]:
    """Examined, with no approved identification. Their duties outlast a burial, so released ones stay on the list."""
    identified = {claim.case_id for claim in CLAIMS.of(actor).values() if claim.approved_at}
    return [one for one in CASES.of(actor).values() if one.state is CaseState.EXAMINED and one.id not in identified]


def duties_of(actor: Actor, cases: Sequence[Case]) -> dict[str, list[tuple[DutyKind, date, Duty | None]]]:
    """Each duty of each case, with its due day and the record of its being done."""
    deadlines, done = deadlines_of(actor), defaultdict[str, dict[DutyKind, Duty]](dict)
    for duty in find_all(actor, Duty, Duty.case_id.in_([case.id for case in cases])):
        done[duty.case_id][duty.kind] = duty
    return {
        case.id: [
            (kind, day_after(actor, case.received_at, days), done[case.id].get(kind))
            for kind, days in _days_for(deadlines).items()
            if case.kind.is_one_person
        ]
        for case in cases
    }


def _days_for(deadlines: Deadlines) -> dict[DutyKind, int]:
    return {
        DutyKind.DENTAL_REPORT: deadlines.dental_report_days,
        DutyKind.NATIONAL_ENTRY: deadlines.final_report_days,
        DutyKind.FINAL_REPORT: deadlines.final_report_days,
    }


@command(Permission.RELEASE_MANAGE)
def record_duty(actor: Actor, /, case: Case, *, kind: DutyKind, done_on: date, reference: str = "") -> None:
    """Recording one again corrects it."""
    if not case.kind.is_one_person:
        raise Refused(f"{case.number} is not one person's remains, so no report is due.")
    duty = find_newest(actor, Duty, Duty.case_id == case.id, Duty.kind == kind) or Duty(case_id=case.id, kind=kind)
    duty.update(done_on=done_on, reference=reference)
    save(actor, duty, DONE)


def alerts(actor: Actor) -> Iterator[Alert]:
    recorded = sa.select(Duty.case_id, Duty.kind).where(Duty.incident_id == actor.incident.id)
    done = {(case_id, kind) for case_id, kind in db.session.execute(recorded)}
    late = {kind: clock.now() - timedelta(days + 1) for kind, days in _days_for(deadlines_of(actor)).items()}
    newest = max(late.values())
    if overdue := sum(
        any(case.received_at < before and (case.id, kind) not in done for kind, before in late.items())
        for case in unidentified(actor)
        if case.received_at < newest and case.kind.is_one_person
    ):
        yield Alert(f"Unidentified remains with a report overdue: {overdue}", "release.unidentified")
