"""Puts on the ledger each withdrawal that `lapse_of` already enforces at the door, so that people are told of it."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import sqlalchemy as sa

from coroner.access.actor import Actor, server
from coroner.access.permissions import Permission
from coroner.database import db
from coroner.fairness import giving_way
from coroner.incidents.service import all_incidents
from coroner.installation import installation
from coroner.ledger.changes import last_change, last_entry
from coroner.ledger.models import Entry
from evidence.custody.models import Discrepancy, Hold
from evidence.items.models import Item
from family_assistance.kin.models import Authorization, Dispute, KinSettings, Ruling, Tie, Wishes
from family_assistance.missing.models import Merge, MissingPerson
from family_assistance.missing.service import merged_into
from morgue.certificates.models import Certificate
from morgue.identification.models import Comparison, Identification
from morgue.release import service
from morgue.release.models import Release, Repatriation, Substitute
from morgue.stations.lists import CASES
from morgue.stations.models import Case

SWEPT_EACH_ROUND = 2
_REACHING_ALL = (Hold, Identification, Substitute, Merge, KinSettings)
_REACHING_THEIR_OWN: tuple[Any, ...] = (
    *(model.person_id for model in (Authorization, Dispute, Ruling, Tie, Wishes, Repatriation)),
    *(MissingPerson.id, Case.id, Item.id, Discrepancy.item_id),
    *(Certificate.person_id, Certificate.case_id, Comparison.person_id, Comparison.case_id),
)
"""The columns that say which person, case or bag a row is about."""


@dataclass
class _Progress:
    """Sequence numbers of the ledger."""

    read_to: int = 0
    checked_at: dict[str, int] = field(default_factory=dict)
    """By release."""


def record_lapses() -> None:
    kept: dict[str, _Progress] = installation().remembered(record_lapses, lambda: defaultdict(_Progress))
    for incident in all_incidents():
        if not incident.scope.is_closed:
            actor = server(incident.scope, Permission.RELEASE_MANAGE)
            kept[incident.id] = _recheck(actor, kept[incident.id])


def _recheck(actor: Actor, before: _Progress) -> _Progress:
    """Those that a write is about, and a few of the rest in turn: a DNA result, say, can lapse from afar."""
    writes = sa.select(Entry.seq).where(Entry.incident_id == actor.incident.id, Entry.digest.is_not(None))
    newest = db.session.scalar(writes.where(Entry.seq <= last_entry()).order_by(Entry.seq.desc()).limit(1)) or 0
    if newest == before.read_to and all(seq == newest for seq in before.checked_at.values()):
        return before
    cleared = service.cleared_releases(actor)
    checked_at = {one.id: before.checked_at.get(one.id, 0) for one in cleared}
    due = {one.id: one for one in _reached(actor, cleared, before.read_to)}
    behind = [one for one in cleared if one.id not in due and checked_at[one.id] < newest]
    swept = sorted(behind, key=lambda one: checked_at[one.id])[:SWEPT_EACH_ROUND]
    for release in giving_way([*due.values(), *swept]):
        checked_at[release.id] = newest
        if service.lapse_of(actor, release):
            service.withdraw_if_lapsed(actor, release)
    return _Progress(newest, checked_at)


def _reached(actor: Actor, cleared: list[Release], after: int) -> list[Release]:
    if not cleared or not after or last_change(*_REACHING_ALL) > after:
        return cleared
    merged, cases = merged_into(actor), CASES.of(actor)
    written = sa.union(*(_written_about(column, after) for column in _REACHING_THEIR_OWN))
    touched = {merged.get(one, one) for one in db.session.scalars(written) if one}

    def is_reached(release: Release) -> bool:
        person_id = release.person_id and merged.get(release.person_id, release.person_id)
        bags = (cases[case_id].item_id for case_id in release.case_ids)
        return not touched.isdisjoint((person_id, *release.case_ids, *bags))

    return [release for release in cleared if is_reached(release)]


def _written_about(column: Any, after: int) -> sa.Select[Any]:
    model = column.class_
    written = (Entry.subject_table == model.__tablename__, Entry.seq > after, Entry.digest.is_not(None))
    return sa.select(column).where(model.id.in_(sa.select(Entry.subject_id).where(*written)))
