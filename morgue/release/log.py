"""The release log, and the remains that stay: lists that take a fixed number of queries however long they are."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any

import sqlalchemy as sa

from coroner import clock
from coroner.access.actor import Actor
from coroner.database import db
from coroner.ledger.mirror import Mirror
from coroner.ledger.queries import count, find_all
from coroner.ledger.records import Record
from coroner.providers import Alert, Figure, FigureGroup, Timeline
from evidence.custody.models import Hold
from evidence.items.models import ItemState
from family_assistance.kin.models import Authorization, Ruling
from family_assistance.missing.service import merged_into
from family_assistance.notification.models import Notification, NotificationState
from morgue.certificates.deadlines import PROGRESS, day_after, deadlines_of
from morgue.certificates.models import Deadlines
from morgue.certificates.subjects import identified_persons
from morgue.identification.standing import CLAIMS
from morgue.release.models import Duty, DutyKind, Gap, Release, ReleaseState, Substitute, SubstituteState
from morgue.stations.codes import CaseState
from morgue.stations.lists import (
    BAGS_BY_STATE,
    CASES,
    OnFloor,
)
from morgue.stations.models import Case


@dataclass(slots=True)
class Waiting:
    """An identified person with remains still here. `lacks` is a quick reading; the checklist has the last word."""

    person_id: str
    case_ids: tuple[str, ...]
    lacks: tuple[str, ...]
    is_held: bool
    is_further: bool
    unclaimed_because: str


@dataclass(frozen=True, slots=True)
class _Entry:
    id: str
    person_id: str | None
    state: ReleaseState
    case_ids: tuple[str, ...]
    released_at: datetime | None


_RELEASES = Mirror(Release, lambda one: _Entry(one.id, one.person_id, one.state, one.case_ids, one.released_at))


def _rows(actor: Actor, model: type[Record], columns: Sequence[Any], *where: Any) -> Sequence[Any]:
    return db.session.execute(sa.select(*columns).where(model.incident_id == actor.incident.id, *where)).all()


def waiting(actor: Actor) -> list[Waiting]:
    """Those nearest to leaving first."""
    merged = merged_into(actor)

    def persons(model: Any, *where: Any) -> set[str]:
        return {merged.get(one, one) for (one,) in _rows(actor, model, [model.person_id], *where)}

    held = {merged.get(one, one) for (one,) in _rows(actor, Hold, [Hold.subject_id], Hold.lifted_at.is_(None))}
    cleared = {one for entry in _RELEASES.of(actor).values() if entry.state == "cleared" for one in entry.case_ids}
    untold = persons(Notification, Notification.state.in_((NotificationState.WAITING, NotificationState.CONFIRMED)))
    days = deadlines_of(actor).unclaimed_days
    told_long_ago = persons(Notification, Notification.told_at < clock.now() - timedelta(days))
    live = Substitute.state != SubstituteState.DECLINED
    substitutes = {
        row[0]: row[1:]
        for row in _rows(actor, Substitute, [Substitute.case_id, Substitute.gap, Substitute.state], live)
    }
    authorized = persons(Authorization, ~Authorization.is_withdrawn)
    no_kin = persons(Ruling, Ruling.relative_id.is_(None), ~Ruling.is_withdrawn)
    permitted = {
        merged.get(one.person_id, one.person_id)
        for one in PROGRESS.of(actor).values()
        if one.has_permit and one.person_id
    }
    found = []
    for person_id, known in identified_persons(actor).items():
        if here := tuple(case_id for case_id in known.in_care if case_id not in cleared):
            gap, state = next((substitutes[case_id] for case_id in here if case_id in substitutes), (None, None))
            has_kin = person_id not in no_kin
            needs = {
                "notification": has_kin and person_id in untold and gap is not Gap.NOT_TOLD_AGAIN,
                "authorization": has_kin and person_id not in authorized and gap is not Gap.COMMON_BURIAL,
                "a court order or the public administrator's authority": not has_kin and gap is not Gap.NO_KIN,
                "approval of what stands in": state is SubstituteState.ASKED,
                "certificate and permit": person_id not in permitted,
            }
            is_held = not held.isdisjoint([person_id, *here, *(known.in_care[case_id] for case_id in here)])
            unclaimed = "" if has_kin else "No next of kin was found."
            if person_id in told_long_ago and needs["authorization"]:
                unclaimed = (
                    f"The family was told over {days} days ago: ask their liaison who now has the right to decide."
                )
            lacks = tuple(words for words, lacking in needs.items() if lacking)
            found.append(Waiting(person_id, here, lacks, is_held, len(known.in_care) < len(known.case_ids), unclaimed))
    return sorted(found, key=lambda one: (one.is_held, len(one.lacks)))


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


def _gone_under(actor: Actor) -> dict[str, _Entry]:
    """The release that each case left under, without the cases that have been taken back since."""
    entries, cases, out = _RELEASES.of(actor), CASES.of(actor), BAGS_BY_STATE.of(actor).get(ItemState.OUT, ())
    last = {case_id: entry for entry in entries.values() if entry.released_at for case_id in entry.case_ids}
    return {case_id: entry for case_id, entry in last.items() if cases[case_id].item_id in out}


def taken_back(actor: Actor, releases: Sequence[Release]) -> dict[str, list[str]]:
    """The tags that left under each of these releases and came back into the coroner's care, by the release's id."""
    released = [one for one in releases if one.released_at]
    gone = _gone_under(actor) if released else {}
    return {
        release.id: [
            number
            for case_id, number in zip(release.case_ids, release.numbers, strict=True)
            if case_id not in gone or gone[case_id].id != release.id
        ]
        for release in released
    }


def _first_releases(actor: Actor) -> dict[str, datetime]:
    merged, first = merged_into(actor), dict[str, datetime]()
    for entry in _gone_under(actor).values():
        if entry.person_id and entry.released_at:
            person_id = merged.get(entry.person_id, entry.person_id)
            first[person_id] = min(first.get(person_id, entry.released_at), entry.released_at)
    return first


def figures(actor: Actor) -> Iterator[Figure]:
    yield Figure(
        "persons_released",
        FigureGroup.FAMILIES,
        "Persons released",
        len(_first_releases(actor)),
        "Identified persons with any remains handed to a funeral home and not taken back. Each counts once.",
        "release.log",
        (("show", "released"),),
        headline=True,
        order=80,
    )


def timelines(actor: Actor) -> Iterator[Timeline]:
    yield Timeline("persons_released", "Released", sorted(_first_releases(actor).values()))


def alerts(actor: Actor) -> Iterator[Alert]:
    if asked := count(actor, Substitute, Substitute.state == SubstituteState.ASKED):
        yield Alert(f"Substitutes for a release condition awaiting approval: {asked}", "release.substitutes")
    stopped = (Release.state == ReleaseState.WITHDRAWN, Release.appointment_at > clock.now())
    if withdrawn := count(actor, Release, *stopped):
        message = f"Funeral home appointments whose clearance was withdrawn: {withdrawn}"
        yield Alert(message, "release.log", (("show", "withdrawn"),), urgent=True)
    done = {(case_id, kind) for case_id, kind in _rows(actor, Duty, [Duty.case_id, Duty.kind])}
    late = {kind: clock.now() - timedelta(days + 1) for kind, days in _days_for(deadlines_of(actor)).items()}
    newest = max(late.values())
    if overdue := sum(
        any(case.received_at < before and (case.id, kind) not in done for kind, before in late.items())
        for case in unidentified(actor)
        if case.received_at < newest and case.kind.is_one_person
    ):
        yield Alert(f"Unidentified remains with a report overdue: {overdue}", "release.unidentified")
