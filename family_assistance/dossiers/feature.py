from collections import defaultdict
from collections.abc import Collection, Iterator

import sqlalchemy as sa

from coroner.access.actor import Actor
from coroner.access.restricted.service import STANDING
from coroner.branch import Branch
from coroner.database import db
from coroner.intake.models import Import
from coroner.ledger.dossiers import LINKS, LOOSE_COLUMNS, NAMING, SUBJECTS, Links, Part, Subject
from coroner.ledger.mirror import Mirror
from coroner.ledger.queries import find_newest
from coroner.numbers import try_number
from family_assistance.center.door import visitors
from family_assistance.center.models import Visitor
from family_assistance.dossiers import demo
from family_assistance.kin.models import Relative, Tie
from family_assistance.missing.models import PERSON_SERIES, Confirmation, MissingPerson, Survivor
from family_assistance.missing.service import current_person, merged_into
from family_assistance.notification.models import Notification
from family_assistance.portal.models import Submission
from family_assistance.reports.models import Report

_SUBMITTED = Mirror(Submission, lambda row: row.report_id)


def _person(actor: Actor, typed: str) -> Subject | None:
    number = try_number(typed, PERSON_SERIES)
    if not (found := number and find_newest(actor, MissingPerson, MissingPerson.serial == number.serial)):
        return None
    person = current_person(actor, found.id)
    return Subject(person.__tablename__, person.id, person.number, person.name, is_person=True)


def _same_person(_: Actor, ids: Collection[str]) -> Iterator[Part]:
    """The record that one was merged into, and their name on a shelter's list."""
    for owner, model, column in (
        (MissingPerson.id, MissingPerson, MissingPerson.merged_into_id),
        (Confirmation.person_id, Survivor, Confirmation.survivor_id),
    ):
        for person_id, other_id in db.session.execute(sa.select(owner, column).where(owner.in_(ids))):
            if other_id:
                yield Part(person_id, model.__tablename__, other_id, leads_on=True)


def _family(actor: Actor, ids: Collection[str]) -> Iterator[Part]:
    """Someone who has also lost a person who is not restricted stays visible, or that family could not be served."""
    merged, lost = merged_into(actor), defaultdict[tuple[str, str], set[str]](set)
    theirs = sa.select(Tie.relative_id).where(Tie.person_id.in_(ids)).correlate(None)
    ties = sa.select(Tie.relative_id, Tie.person_id).where(Tie.relative_id.in_(theirs), Tie.is_withdrawn.is_(False))
    for relative_id, person_id in db.session.execute(ties):
        lost[Relative.__tablename__, relative_id].add(person_id)
    for visitor in visitors(actor).values():
        lost[Visitor.__tablename__, visitor.id].update(visitor.person_ids)
    wanted = set(ids)
    restricted = {merged.get(one.subject[1], one.subject[1]) for one in STANDING.of(actor).values()}
    for (table, their_id), person_ids in lost.items():
        for person_id in person_ids & wanted:
            counted = {merged.get(one, one) for one in person_ids}
            is_private = len(counted) == 1 or counted <= restricted
            yield Part(person_id, table, their_id, is_private, leads_on=len(counted) == 1)


def _sources(actor: Actor, ids: Collection[str]) -> Iterator[Part]:
    """The web form or the imported file that a report came from shows the name too."""
    imported = sa.select(Report.id, Report.import_id).where(Report.id.in_(ids), Report.import_id.is_not(None))
    for report_id, import_id in db.session.execute(imported):
        yield Part(report_id, Import.__tablename__, str(import_id))
    for submission_id, report_id in _SUBMITTED.of(actor).items():
        if report_id in ids:
            yield Part(report_id, Submission.__tablename__, submission_id)


FEATURE = Branch(
    demo=demo.STEPS,
    provides=(
        SUBJECTS.supplied_by(_person),
        LINKS.supplied_by(Links(MissingPerson, _same_person)),
        LINKS.supplied_by(Links(MissingPerson, _family, (Tie, Relative, Visitor), (Visitor,))),
        LINKS.supplied_by(Links(Report, _sources, (Submission,), (Submission,))),
        LOOSE_COLUMNS.supplied_by((Notification.identification_id, ("identification",))),
        *(NAMING.supplied_by(model) for model in (MissingPerson, Report, Relative, Visitor)),
    ),
)
