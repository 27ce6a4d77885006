"""What is known of the missing, for those who compare it. Reading checks no permission: callers have theirs."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

import sqlalchemy as sa

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.database import db
from coroner.errors import Refused
from coroner.fairness import giving_way
from coroner.forensics.description import Description, Profile
from coroner.incidents.service import incident_of
from coroner.installation import installation
from coroner.intake.values import fold
from coroner.ledger.actions import Action
from coroner.ledger.indexes import Grouped
from coroner.ledger.mirror import Mirror
from coroner.ledger.queries import find_all
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from evidence.photos.models import Attachment
from family_assistance.interviews.merging import Account, merge
from family_assistance.interviews.models import (
    AnteMortemDocument,
    Origin,
    RecordKind,
    ReferenceSample,
    Statement,
    StatementState,
    Task,
    Verdict,
)
from family_assistance.interviews.statements import statements_of
from family_assistance.kin.persons import by_person, records_of
from family_assistance.missing.models import MissingPerson, PersonState
from family_assistance.missing.roster import ListedPerson, merges_in, roster
from family_assistance.missing.service import merged_into

TASK_OPENED = Action("am_task.opened", "Asked for more ante-mortem data")
TASK_DONE = Action("am_task.done", "Closed an ante-mortem task")

IS_ACCEPTED = (
    AnteMortemDocument.verdict == Verdict.ACCEPTED,
    AnteMortemDocument.attachment.has(Attachment.withdrawn_at.is_(None)),
)


@dataclass(frozen=True, slots=True)
class Said:
    """A statement as a plain value."""

    person_id: str
    account: Account
    origin: Origin
    is_complete: bool
    names_dentist: bool
    names_doctor: bool
    left_open_by: str | None


def account_of(statement: Statement) -> Account:
    is_professional = statement.origin in (Origin.DENTIST, Origin.DOCTOR)
    return Account(statement.source, statement.profile, is_professional, statement.born, statement.charted_on)


def said_in(row: Statement) -> Said | None:
    if row.state is StatementState.WITHDRAWN:
        return None
    is_complete = row.state is StatementState.COMPLETE
    more = (bool(row.dentist), bool(row.doctor), row.interviewer_id if row.state is StatementState.OPEN else None)
    return Said(row.person_id, account_of(row), row.origin, is_complete, *more)


STATEMENTS = Mirror(Statement, said_in)
UNFINISHED = Grouped(STATEMENTS, lambda said: said.left_open_by)


@dataclass(frozen=True)
class _Merged:
    sources: tuple[object, object, date | None] = (None, None, None)
    made_from: Mapping[str, object] = field(default_factory=dict)
    profiles: Mapping[str, Profile] = field(default_factory=dict)


def profile_of(actor: Actor, person: MissingPerson) -> Profile:
    """Every statement merged, unfinished ones too. Sex and age come from the report where no statement gives them."""
    return _merge([account_of(one) for one in statements_of(actor, person)], person, _day_of_incident(actor))


def all_profiles(actor: Actor) -> Mapping[str, Profile]:
    """By person id, for everyone in the state MISSING, interviewed or not.

    The same mapping comes back until a person or a statement changes, and the same `Profile` until its own do.
    """
    kept: list[_Merged] = installation().remembered((_Merged, actor.incident.id), lambda: [_Merged()])
    before, everyone, said, day = kept[0], roster(actor), STATEMENTS.of(actor), _day_of_incident(actor)
    if before.sources[0] is everyone and before.sources[1] is said and before.sources[2] == day:
        return before.profiles
    grouped = by_person(said.values(), merges_in(everyone))
    made_from, profiles = {}, {}
    for person in giving_way(everyone.values()):
        if person.state is PersonState.MISSING:
            own = grouped.get(person.id, [])
            made_from[person.id] = (person, own, day)
            is_unchanged = before.made_from.get(person.id) == made_from[person.id]
            profiles[person.id] = (
                before.profiles[person.id] if is_unchanged else _merge([one.account for one in own], person, day)
            )
    kept[0] = _Merged((everyone, said, day), made_from, profiles)
    return profiles


def _merge(accounts: list[Account], person: MissingPerson | ListedPerson, day: date) -> Profile:
    youngest, oldest = person.date_of_birth.ages_on(day) if person.date_of_birth else (person.age, person.age)
    reported = Description(sex=person.sex, age_min=youngest, age_max=oldest)
    return merge(accounts, reported, day) if accounts else Profile(reported)


def _day_of_incident(actor: Actor) -> date:
    return actor.incident.day_of(incident_of(actor).began_at or clock.now())


def accepted_documents(actor: Actor, person: MissingPerson) -> dict[RecordKind, list[AnteMortemDocument]]:
    """Every kind is a key. Each document's `attachment` goes to the macros in photos/gallery.html."""
    accepted = records_of(actor, AnteMortemDocument, person, *IS_ACCEPTED)
    return {kind: [document for document in accepted if document.kind is kind] for kind in RecordKind}


def accepted_kinds(actor: Actor) -> dict[str, set[RecordKind]]:
    """By person id, the kinds of document accepted. Those with none are left out."""
    merged, kinds = merged_into(actor), defaultdict(set)
    accepted = sa.select(AnteMortemDocument.person_id, AnteMortemDocument.kind).where(*IS_ACCEPTED)
    for person_id, kind in db.session.execute(accepted.where(AnteMortemDocument.incident_id == actor.incident.id)):
        kinds[merged.get(person_id, person_id)].add(kind)
    return dict(kinds)


def photographs(actor: Actor, person: MissingPerson) -> list[Attachment]:
    return [document.attachment for document in accepted_documents(actor, person)[RecordKind.PHOTOGRAPH]]


def reference_samples(actor: Actor, person: MissingPerson) -> list[ReferenceSample]:
    """Those whose consent stands: each has `donor` (the tie by blood), `donor_name`, `donor_sex` and `item`."""
    return records_of(actor, ReferenceSample, person, ReferenceSample.is_withdrawn.is_(False))


def all_reference_samples(actor: Actor) -> dict[str, list[ReferenceSample]]:
    """By the id of the person they now count under."""
    return by_person(find_all(actor, ReferenceSample, ReferenceSample.is_withdrawn.is_(False)), merged_into(actor))


def open_tasks(actor: Actor, person: MissingPerson) -> list[Task]:
    return records_of(actor, Task, person, Task.done_at.is_(None))


@command(Permission.RECONCILE, Permission.ANTE_MORTEM_RECORD)
def open_task(actor: Actor, person: MissingPerson, what: str) -> Task:
    """Ask the interviewers to get something. Asking twice opens one task.

    They read `what` and then talk to the family, so it must name no remains, finding or candidate.
    """
    if not what.strip():
        raise Refused("Say what to get.", field="what")
    same = (task for task in open_tasks(actor, person) if fold(task.what) == fold(what))
    return next(same, None) or save(actor, Task(person_id=person.id, what=what), TASK_OPENED)


@command(Permission.ANTE_MORTEM_RECORD)
def close_task(actor: Actor, task: Task, *, outcome: str) -> None:
    if task.done_at:
        raise Refused("That task is already closed.")
    task.update(done_at=clock.now(), outcome=outcome)
    save(actor, task, TASK_DONE)
