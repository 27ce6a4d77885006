"""The release log: lists that take a fixed number of queries however long they are."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

import sqlalchemy as sa

from coroner import clock
from coroner.access.actor import Actor
from coroner.database import db
from coroner.ledger.derived import kept_until_change
from coroner.ledger.mirror import Mirror
from coroner.ledger.queries import count, find_all
from coroner.ledger.records import Record
from coroner.providers import Alert, Figure, FigureGroup, Timeline
from evidence.custody.models import Hold
from evidence.items.models import ItemState
from family_assistance.kin.family import kin_of_many
from family_assistance.kin.models import Authorization, Disposition, Receive, Ruling
from family_assistance.kin.persons import gather_many
from family_assistance.missing.models import Merge
from family_assistance.missing.service import merged_into
from family_assistance.notification.models import Notification, NotificationState
from morgue.certificates.deadlines import PROGRESS, deadlines_of
from morgue.certificates.models import Certificate
from morgue.certificates.subjects import identified_persons
from morgue.release.models import Gap, Release, ReleaseState, Repatriation, Substitute, SubstituteState
from morgue.stations.lists import (
    BAGS_BY_STATE,
    CASES,
)


@dataclass(slots=True)
class Waiting:
    """An identified person with remains still here. `lacks` is a quick reading; the checklist has the last word."""

    person_id: str
    case_ids: tuple[str, ...]
    lacks: tuple[str, ...]
    held_ids: set[str]
    """Which of the person, their cases and their items have a hold."""
    is_further: bool
    unclaimed_because: str
    rests_on_authorization: bool
    """One is on file, and nothing stands in for it."""


@dataclass(frozen=True, slots=True)
class _Entry:
    id: str
    person_id: str | None
    state: ReleaseState
    case_ids: tuple[str, ...]
    released_at: datetime | None


_RELEASES = Mirror(Release, lambda one: _Entry(one.id, one.person_id, one.state, one.case_ids, one.released_at))
_AUTHORIZED = Mirror(
    Authorization, lambda one: None if one.is_withdrawn else (one.person_id, one.disposition is Disposition.ABROAD)
)


def _rows(actor: Actor, model: type[Record], columns: Sequence[Any], *where: Any) -> Sequence[Any]:
    return db.session.execute(sa.select(*columns).where(model.incident_id == actor.incident.id, *where)).all()


@dataclass(frozen=True)
class _Papers:
    """Sets of persons' ids, but for `held`, which has those of cases and items too."""

    held: set[str]
    untold: set[str]
    told_at: dict[str, datetime]
    authorized: set[str]
    no_kin: set[str]
    lacking_abroad: set[str]
    substitutes: dict[str, tuple[Gap, SubstituteState]]
    """By case."""


@kept_until_change(Hold, Notification, Authorization, Ruling, Substitute, Repatriation, Merge)
def _papers(actor: Actor) -> _Papers:
    merged = merged_into(actor)

    def persons(model: Any, *where: Any) -> set[str]:
        return {merged.get(one, one) for (one,) in _rows(actor, model, [model.person_id], *where)}

    notices = _rows(actor, Notification, [Notification.person_id, Notification.state, Notification.told_at])
    told = sorted(((at, merged.get(one, one)) for one, _, at in notices if at), reverse=True)
    untold = (NotificationState.WAITING, NotificationState.CONFIRMED)
    signed = {merged.get(one, one): goes_abroad for one, goes_abroad in _AUTHORIZED.of(actor).values()}
    complete = {merged.get(one.person_id, one.person_id) for one in find_all(actor, Repatriation) if not one.lacking}
    columns, live = [Substitute.case_id, Substitute.gap, Substitute.state], Substitute.state != SubstituteState.DECLINED
    return _Papers(
        held={merged.get(one, one) for (one,) in _rows(actor, Hold, [Hold.subject_id], Hold.lifted_at.is_(None))},
        untold={merged.get(one, one) for one, state, _ in notices if state in untold},
        told_at={one: at for at, one in told},
        authorized=set(signed),
        no_kin=persons(Ruling, Ruling.relative_id.is_(None), ~Ruling.is_withdrawn),
        lacking_abroad={one for one, goes_abroad in signed.items() if goes_abroad} - complete,
        substitutes={case_id: (gap, state) for case_id, gap, state in _rows(actor, Substitute, columns, live)},
    )


@kept_until_change(Certificate, Merge)
def _permitted(actor: Actor) -> set[str]:
    merged, certificates = merged_into(actor), PROGRESS.of(actor).values()
    return {merged.get(one.person_id, one.person_id) for one in certificates if one.has_permit and one.person_id}


def waiting(actor: Actor) -> list[Waiting]:
    """Those nearest to leaving first."""
    identified, papers, permitted = identified_persons(actor), _papers(actor), _permitted(actor)
    cases, out = CASES.of(actor), BAGS_BY_STATE.of(actor).get(ItemState.OUT, ())
    releases = _RELEASES.of(actor).values()
    cleared = {one for entry in releases if entry.state is ReleaseState.CLEARED for one in entry.case_ids}
    days, found = deadlines_of(actor).unclaimed_days, []
    long_ago = clock.now() - timedelta(days)
    for person_id, known in identified.items():
        in_care = [case_id for case_id in known.case_ids if cases[case_id].item_id not in out]
        if not (here := tuple(case_id for case_id in in_care if case_id not in cleared)):
            continue
        lacks = _lacks(papers, person_id, here) + ("certificate and permit",) * (person_id not in permitted)
        unclaimed = "No next of kin was found." if person_id in papers.no_kin else ""
        if "authorization" in lacks and papers.told_at.get(person_id, long_ago) < long_ago:
            unclaimed = f"The family was told over {days} days ago: ask their liaison who now decides."
        held = papers.held.intersection((person_id, *here, *(cases[case_id].item_id for case_id in here)))
        is_signed = person_id in papers.authorized and _needs_authorization(papers, person_id, here)
        found.append(Waiting(person_id, here, lacks, held, len(in_care) < len(known.case_ids), unclaimed, is_signed))
    return sorted(found, key=lambda one: (bool(one.held_ids), len(one.lacks)))


def family_obstacles(actor: Actor, people: Sequence[Waiting]) -> dict[str, tuple[str, str]]:
    """A label and a sentence, by person. It opens each family's records, so it is for one page of the log."""
    kin = kin_of_many(actor, gather_many((one.person_id for one in people), merged_into(actor)))
    found = {}
    for one in people:
        family = kin[one.person_id]
        status = family.authorization_status()
        if status.problem and (one.rests_on_authorization or family.is_disputed):
            label = "Signatures needed" if status.wants_signatures else "Authorization lapsed"
            found[one.person_id] = label, status.problem
        elif family.wishes and family.wishes.receive is Receive.WAIT:
            found[one.person_id] = "Family waits", "The family chose to wait until identification is over."
    return found


def _substitute(papers: _Papers, case_ids: Sequence[str]) -> tuple[Gap | None, SubstituteState | None]:
    return next(filter(None, map(papers.substitutes.get, case_ids)), (None, None))


def _needs_authorization(papers: _Papers, person_id: str, case_ids: Sequence[str]) -> bool:
    return person_id not in papers.no_kin and _substitute(papers, case_ids)[0] is not Gap.COMMON_BURIAL


def _lacks(papers: _Papers, person_id: str, case_ids: Sequence[str]) -> tuple[str, ...]:
    gap, state = _substitute(papers, case_ids)
    has_kin = person_id not in papers.no_kin
    needs = {
        "notification": has_kin and person_id in papers.untold and gap is not Gap.NOT_TOLD_AGAIN,
        "authorization": person_id not in papers.authorized and _needs_authorization(papers, person_id, case_ids),
        "a court order or the public administrator's authority": not has_kin and gap is not Gap.NO_KIN,
        "approval of what stands in": state is SubstituteState.ASKED,
        "repatriation papers": person_id in papers.lacking_abroad,
    }
    return tuple(words for words, is_lacking in needs.items() if is_lacking)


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
