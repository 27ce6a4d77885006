"""Every notification of an incident, sorted into the lists that staff work from."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from datetime import datetime

import sqlalchemy as sa

from coroner.access.actor import Actor
from coroner.database import db
from coroner.fairness import giving_way
from coroner.numbers import try_number
from evidence.items.models import Item, ItemKind, ItemState
from family_assistance.derived import derived_from
from family_assistance.kin.family import Kin, kin_of_many
from family_assistance.kin.models import Authorization, Dispute, KinSettings, Relative, Ruling, TellAgain, Tie, Wishes
from family_assistance.kin.per_person import Link, PerPerson
from family_assistance.kin.persons import Gathered, records_by_person
from family_assistance.missing.models import PersonState
from family_assistance.missing.roster import ListedPerson, roster
from family_assistance.notification.lapse import Deadline, deadline_for, first_told
from family_assistance.notification.models import Notification, NotificationState
from family_assistance.notification.service import REVOKED_STATES, UNTOLD


@dataclass(frozen=True, slots=True)
class Summary:
    id: str
    person_id: str
    created_seq: int
    opened_at: datetime
    told_at: datetime | None
    cleared_at: datetime | None
    case_number: str
    attempts: int


@dataclass(frozen=True, slots=True)
class Entry:
    notification: Summary
    person: ListedPerson
    status: str
    tone: str
    deadline: Deadline | None = None
    remains: tuple[int, ...] = ()
    """The serials of the remains that wait for an authorization."""


@dataclass
class Board:
    """`told`, `to_clear`, `cleared` and `unauthorized` have one entry for a person; the rest, for a notification."""

    revoked: list[Entry] = field(default_factory=list)
    to_tell: list[Entry] = field(default_factory=list)
    held_back: list[Entry] = field(default_factory=list)
    consulate: list[Entry] = field(default_factory=list)
    told: list[Entry] = field(default_factory=list)
    unauthorized: list[Entry] = field(default_factory=list)
    """Even where the remains have gone. Staff work from `authorizations_to_take`."""
    to_clear: list[Entry] = field(default_factory=list)
    cleared: list[Entry] = field(default_factory=list)
    corrected: list[Entry] = field(default_factory=list)


Placed = tuple[str, Entry]
"""The name of one of the board's lists, and what goes in it."""


def _summary(row: Notification) -> Summary:
    # Clearance decides what reaches the media, so a row altered outside the program counts as not cleared.
    cleared_at = row.cleared_at if row.cleared_at and row.is_as_sealed() else None
    times = (row.created_at, row.told_at, cleared_at)
    return Summary(row.id, row.person_id, row.created_seq, *times, row.case_number, len(row.attempts))


def _work_out(actor: Actor, gathered: Gathered) -> dict[str, tuple[Placed, ...]]:
    notifications = records_by_person(actor, Notification, gathered)
    if not notifications:
        return {}
    kin = kin_of_many(actor, {one: kept for one, kept in gathered.items() if kept in notifications})
    everyone = roster(actor)
    return {one: tuple(_place(actor, everyone[one], own, kin[one])) for one, own in notifications.items()}


def _place(actor: Actor, person: ListedPerson, own: Sequence[Notification], kin: Kin) -> Iterator[Placed]:
    def entry(one: Notification, status: str, tone: str) -> Entry:
        return Entry(_summary(one), person, status, tone)

    family = {tie.relative_id for tie in kin.ties}
    told = [one for one in own if one.state is NotificationState.TOLD and family & one.told_ids]
    choice = wishes.tell_again if told and (wishes := kin.wishes) else TellAgain.EVERY_TIME
    for one in own:
        if one.state is NotificationState.CORRECTED:
            yield "corrected", entry(one, one.state.label, "neutral")
        elif one.state is NotificationState.REVOKED:
            yield "revoked", entry(one, one.state.label, "danger")
        elif person.state is not PersonState.MISSING:
            yield "revoked", entry(one, f"Stop: {person.state.label.lower()}", "danger")
        elif one.state not in UNTOLD:
            if one not in told:
                yield "to_tell", entry(one, "Nobody of this family was told", "danger")
        elif choice is not TellAgain.EVERY_TIME:
            yield "held_back", entry(one, choice.label, "neutral")
        elif not family:
            yield "to_tell", entry(one, "No kin recorded", "warning")
        else:
            yield "to_tell", entry(one, "Further remains" if told else one.state.label, "info")
    if person.state is not PersonState.MISSING:
        return
    standing = [one for one in own if one.state not in REVOKED_STATES]
    yield from (("consulate", entry(one, "Consulate to tell", "warning")) for one in standing if one.consulate_due)
    if not told:
        return
    cleared = next((one for one in told if _summary(one).cleared_at), None)
    first = entry(cleared or told[0], "Name cleared" if cleared else "Family told", "good")
    yield "told", first
    yield "cleared" if cleared else "to_clear", first
    if not (status := kin.authorization_status()).stands:
        told_at = first_told(told)
        numbers = [try_number(one.case_number, actor.incident.code) for one in standing]
        is_untold = kin.control.members and not any(one.id in told_at for one in kin.control.members)
        words = "Tell who decides" if is_untold and not (status.authorization or kin.is_disputed) else status.in_short
        tone = "warning" if status.authorization or kin.is_disputed else "info"
        remains = tuple(number.serial if number else 0 for number in numbers)
        deadline = deadline_for(kin, told_at)
        yield "unauthorized", replace(first, status=words, tone=tone, deadline=deadline, remains=remains)


_PLACED = PerPerson(
    _work_out,
    *(Notification, Tie, Ruling, Dispute, Authorization, Wishes),
    Link(Relative, Tie.relative_id, Tie.person_id),
    redone_after=KinSettings,
)


@derived_from(_PLACED.of)
def board(placed: Mapping[str, tuple[Placed, ...]]) -> Board:
    """Each list oldest first."""
    lists: dict[str, list[Entry]] = {one.name: [] for one in fields(Board)}
    for own in placed.values():
        for name, entry in own:
            lists[name].append(entry)
    return Board(**{name: sorted(own, key=lambda one: one.notification.created_seq) for name, own in lists.items()})


def authorizations_to_take(actor: Actor) -> list[Entry]:
    """Those whose time to act has run out first, then those whose authorization stopped standing."""
    waiting = board(actor).unauthorized
    if not waiting:
        return []
    left = (Item.incident_id == actor.incident.id, Item.kind == ItemKind.REMAINS, Item.state == ItemState.OUT)
    gone = set(db.session.scalars(sa.select(Item.serial).where(*left)))
    entries = [
        replace(one, status="Time to act is up", tone="danger") if one.deadline and one.deadline.has_passed else one
        for one in giving_way(waiting)
        if not gone.issuperset(one.remains)
    ]
    return sorted(entries, key=lambda one: ("danger", "warning", "info").index(one.tone))
