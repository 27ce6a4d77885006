"""Statutory deadlines, and where each person's certificate stands against them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.fairness import giving_way
from coroner.incidents.service import incident_of
from coroner.ledger.actions import Action
from coroner.ledger.mirror import Mirror
from coroner.ledger.queries import find_all, find_newest
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from coroner.providers import Alert
from family_assistance.missing.service import merged_into
from morgue.certificates.models import Certificate, CertificateState, Deadlines, Petition, PetitionState
from morgue.certificates.subjects import Identified, identified_persons
from morgue.stations.lists import (
    CASES,
)

SET = Action("deadlines.set", "Set the statutory deadlines")


@dataclass(frozen=True, slots=True)
class Progress:
    """What a list needs of a certificate."""

    id: str
    person_id: str | None
    case_id: str | None
    state: CertificateState
    is_pending: bool
    amendment_due: bool
    has_permit: bool
    died_at: datetime | None
    identification_ids: frozenset[str]


@dataclass(slots=True)
class Task:
    """One person's certificate, made or not, and what it needs next."""

    person_id: str | None
    case_id: str | None
    certificate: Progress | None
    next_step: str
    for_pathologist: bool = False
    due_on: date | None = None
    is_in_doubt: bool = False


def _progress(one: Certificate) -> Progress | None:
    if one.state is CertificateState.VOID:
        return None
    flags = (one.is_pending, one.amendment_due, one.permit is not None)
    return Progress(
        one.id, one.person_id, one.case_id, one.state, *flags, one.death.at, frozenset(one.identification_ids)
    )


PROGRESS = Mirror(Certificate, _progress)


def day_after(actor: Actor, moment: datetime, days: int) -> date:
    return actor.incident.day_of(moment) + timedelta(days)


def deadlines_of(actor: Actor) -> Deadlines:
    return find_newest(actor, Deadlines) or Deadlines()


@command(Permission.RELEASE_EXCEPTION_APPROVE)
def set_deadlines(actor: Actor, /, **days: int) -> None:
    deadlines = deadlines_of(actor)
    deadlines.update(**days)
    save(actor, deadlines, SET)


def tasks(actor: Actor) -> list[Task]:
    """The most pressing first, and those that are complete last."""
    deadlines, began_at, merged = deadlines_of(actor), incident_of(actor).began_at, merged_into(actor)
    identified, cases = identified_persons(actor), CASES.of(actor)

    def task(person_id: str | None, one: Progress | None, known: Identified | None) -> Task:
        where = (person_id, known.case_ids[0] if known else one.case_id if one else None, one)
        if one and person_id and not (known and one.identification_ids <= known.identification_ids):
            return Task(*where, "Its identification was revoked", True, actor.incident.today(), is_in_doubt=True)
        if one is None or one.state is CertificateState.DRAFT:
            examined_at = cases[known.case_ids[0]].examined_at if known else None
            due = day_after(actor, examined_at, deadlines.certify_days) if examined_at else None
            return Task(*where, "Certify", True, due)
        if one.state is not CertificateState.REGISTERED:
            died_at = one.died_at or began_at
            return Task(*where, "Register", False, died_at and day_after(actor, died_at, deadlines.register_days))
        if one.amendment_due or not one.has_permit:
            return Task(*where, "File the amendment" if one.amendment_due else "Record the permit")
        return Task(*where, "Amend the pending cause" if one.is_pending else "", True)

    found, covered = [], set()
    for one in giving_way(PROGRESS.of(actor).values()):
        person_id = merged.get(one.person_id, one.person_id) if one.person_id else None
        covered.add(person_id)
        found.append(task(person_id, one, identified.get(person_id or "")))
    found += [task(person_id, None, known) for person_id, known in identified.items() if person_id not in covered]
    return sorted(found, key=lambda one: (not one.next_step, not one.is_in_doubt, one.due_on or date.max))


def alerts(actor: Actor) -> Iterator[Alert]:
    now, everything = actor.incident.today(), tasks(actor)
    if doubtful := sum(task.is_in_doubt for task in everything):
        yield Alert(
            f"Death certificates resting on a revoked identification: {doubtful}", "certificates.index", urgent=True
        )
    if late := sum(not task.is_in_doubt and (task.due_on or date.max) < now for task in everything):
        yield Alert(f"Death certificates past their deadline: {late}", "certificates.index")
    filed = find_all(actor, Petition, Petition.state == PetitionState.FILED)
    limit = timedelta(deadlines_of(actor).hearing_days) if filed else timedelta()
    if unheard := sum((one.hearing_on or (one.filed_on or now) + limit) < now for one in filed):
        yield Alert(f"Court petitions past their hearing date with no order: {unheard}", "petitions.index")
