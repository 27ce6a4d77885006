"""From an approved identification to a family that has been told.

`morgue.identification` calls `open_notification` and `revoke_notification`; release asks `family_was_told`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.ledger.actions import Action
from coroner.ledger.queries import fetch, find_newest
from coroner.ledger.records import check_seals
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from family_assistance.kin.authority import wishes_of
from family_assistance.kin.models import TellAgain
from family_assistance.kin.order import Standing
from family_assistance.kin.persons import records_of, require_missing
from family_assistance.kin.relatives import tie_between, ties_of
from family_assistance.missing.models import MissingPerson
from family_assistance.missing.service import current_person
from family_assistance.notification.models import Attempt, ConsularNotice, Notification, NotificationState, Way

OPENED = Action("notification.opened", "Opened a notification")
CONFIRMED = Action("notification.confirmed", "Confirmed the facts for a notification")
ATTEMPTED = Action("notification.attempted", "Tried to reach a family")
TOLD = Action("notification.told", "Told a family")
CONSULATE_TOLD = Action("notification.consulate", "Gave consular notice")
CONSULATE_OWED = Action("notification.consulate_due", "Carried over a consular notice that is still due")
CLEARED = Action("name.cleared", "Cleared a name for release")
UNCLEARED = Action("name.withheld", "Took back a name's clearance")
REVOKED = Action("notification.revoked", "Stopped a notification: its identification was revoked")
CORRECTED = Action("notification.corrected", "Put a revoked identification right")

UNTOLD = (NotificationState.WAITING, NotificationState.CONFIRMED)
REVOKED_STATES = (NotificationState.REVOKED, NotificationState.CORRECTED)
_CLOCK_SLACK = timedelta(minutes=2)  # a typed time has no seconds


@dataclass(frozen=True)
class Known:
    names: tuple[str, ...]
    """Who was told."""
    since: datetime | None
    is_in_doubt: bool
    """They were told of an identification that has been revoked, and that is not put right yet."""


@command(Permission.IDENTIFICATION_APPROVE)
def open_notification(
    actor: Actor,
    person_id: str,
    identification_id: str,
    methods: Sequence[str],
    summary: str = "",
    *,
    case_number: str = "",
    is_partial: bool = False,
) -> Notification:
    """`methods` are labels such as "Dental comparison". `summary` is read to the family, so it holds no scores.

    `is_partial` says that the remains are incomplete, so that more may be identified later.
    """
    if notification_of(actor, identification_id):
        raise Refused("That identification already has its notification.")
    notification = Notification(
        person_id=person_id,
        identification_id=identification_id,
        methods=tuple(getattr(method, "label", method) for method in methods),
        summary=summary,
        case_number=case_number,
        is_partial=is_partial,
        approved_by=actor.name,
    )
    return save(actor, notification, OPENED)


@command(Permission.IDENTIFICATION_APPROVE)
def revoke_notification(actor: Actor, identification_id: str, *, reason: str) -> None:
    """Takes the name back from the Information Officer, and opens an urgent task even if nobody was told yet."""
    notification = notification_of(actor, identification_id)
    if notification is None or notification.state in REVOKED_STATES:
        return
    consulate_was_due = notification.consulate_due
    notification.update(state=NotificationState.REVOKED, cleared_at=None, consulate_due=False, revoked_because=reason)
    save(actor, notification, REVOKED, reason=reason)
    others = [one for one in _standing(actor, current_person(actor, notification.person_id)) if one.foreign_country]
    if consulate_was_due and others:  # other remains of the person still stand, so the notice is still owed
        others[0].consulate_due = True
        save(actor, others[0], CONSULATE_OWED)


def notification_of(actor: Actor, identification_id: str) -> Notification | None:
    return find_newest(actor, Notification, Notification.identification_id == identification_id)


def family_was_told(actor: Actor, identification_id: str) -> bool:
    """Also true of further remains, where the family was told of the first and chose never to be told again."""
    notification = notification_of(actor, identification_id)
    if notification is None:
        return False
    check_seals(notification)
    if notification.state is NotificationState.TOLD:
        return notification in told_notifications(actor, current_person(actor, notification.person_id))
    return held_back_by(actor, notification) is TellAgain.NEVER


def told_notifications(actor: Actor, person: MissingPerson) -> list[Notification]:
    """What the family already knows. Staff outside the notification team may learn this much, and no more.

    One counts only while someone who was told is still of this family, which an undone merge can change.
    """
    told = records_of(actor, Notification, person, Notification.state == NotificationState.TOLD)
    family = {tie.relative_id for tie in ties_of(actor, person)} if told else set()
    return [one for one in told if family & one.told_ids]


def known_to_family(actor: Actor, person: MissingPerson) -> Known:
    """The same for a person with an untold identification as for one with none."""
    told = told_notifications(actor, person)
    revoked = records_of(actor, Notification, person, Notification.state == NotificationState.REVOKED)
    return Known(
        names=tuple(dict.fromkeys(name for one in told for name in one.told_names)),
        since=min((one.told_at for one in told if one.told_at), default=None),
        is_in_doubt=any(one.told_at for one in revoked),
    )


def held_back_by(actor: Actor, notification: Notification) -> TellAgain | None:
    """The family's choice, if it keeps these further remains from being announced now."""
    if notification.state not in UNTOLD:
        return None
    person = current_person(actor, notification.person_id)
    wishes = wishes_of(actor, person) if told_notifications(actor, person) else None
    return wishes.tell_again if wishes and wishes.tell_again is not TellAgain.EVERY_TIME else None


@command(Permission.NOTIFY)
def confirm_facts(
    actor: Actor, notification: Notification, *, foreign_country: str = "", also_ids: Sequence[str] = ()
) -> None:
    """`also_ids` are the same person's other waiting notifications, to be told in the same visit."""
    person = current_person(actor, notification.person_id)
    require_missing(person)
    notified = any(one.consular_notice or one.consulate_due for one in _standing(actor, person))
    for one in (notification, *(fetch(actor, Notification, other) for other in also_ids)):
        _refuse_revoked(one)
        if one.state is not NotificationState.WAITING or current_person(actor, one.person_id) is not person:
            raise Refused("The facts were already confirmed. Open the notification again to go on.")
        one.update(state=NotificationState.CONFIRMED, confirmed_by_id=actor.account_id, foreign_country=foreign_country)
        one.consulate_due = bool(foreign_country) and not notified and one is notification
        save(actor, one, CONFIRMED)


@command(Permission.NOTIFY)
def log_attempt(
    actor: Actor,
    notification: Notification,
    *,
    way: Way,
    team: str,
    told_ids: Sequence[str] = (),
    note: str = "",
    at: datetime | None = None,
) -> None:
    """With `told_ids`, relatives were told, and that settles every confirmed notification of the person."""
    person, at = current_person(actor, notification.person_id), at or clock.now()
    require_ready(notification, person)
    if held_back_by(actor, notification) is TellAgain.NEVER:
        raise Refused("This family chose never to be told of further remains. Only they can change that choice.")
    if at < notification.created_at - _CLOCK_SLACK:
        raise Refused("That is before the identification was approved. Check the date and time.", field="at")
    names = tuple(_may_be_told(actor, person, relative_id) for relative_id in told_ids)
    attempt = Attempt(at, way, team, actor.account_id, tuple(told_ids), names, note)
    confirmed = records_of(actor, Notification, person, Notification.state == NotificationState.CONFIRMED)
    others = [one for one in confirmed if one is not notification and one.created_at - _CLOCK_SLACK <= at]
    for one in (notification, *(others if told_ids else ())):
        one.attempts += (attempt,)
        if told_ids:
            one.update(state=NotificationState.TOLD, told_at=one.told_at or at)
        save(actor, one, TOLD if told_ids else ATTEMPTED, happened_at=at)


@command(Permission.NOTIFY)
def record_consular_notice(
    actor: Actor, notification: Notification, *, post: str, officer: str, how: str, at: datetime | None = None
) -> None:
    require_ready(notification, current_person(actor, notification.person_id))
    notice = ConsularNotice(at or clock.now(), actor.account_id, post, officer, how)
    notification.update(consular_notice=notice, consulate_due=False)
    save(actor, notification, CONSULATE_TOLD, happened_at=at)


@command(Permission.NAMES_CLEAR)
def clear_name(actor: Actor, notification: Notification) -> None:
    person = current_person(actor, notification.person_id)
    _refuse_revoked(notification)
    require_missing(person)
    if notification not in told_notifications(actor, person):
        raise Refused("The family has not been told yet. A name is cleared only after notification.")
    if any(one.cleared_at for one in _standing(actor, person)):
        raise Refused("That name is already cleared.")
    notification.update(cleared_at=clock.now(), was_cleared=True)
    save(actor, notification, CLEARED)


@command(Permission.NAMES_CLEAR)
def withhold_name(actor: Actor, notification: Notification, *, reason: str) -> None:
    if not notification.cleared_at:
        raise Refused("That name is not cleared.")
    notification.cleared_at = None
    save(actor, notification, UNCLEARED, reason=reason)


def duties_after_revocation(notification: Notification) -> dict[str, str]:
    """Everyone who was given the wrong news must be given the right one."""
    duties = {"team": "Stop any team that is on its way, and take back the briefing sheet"}
    if notification.told_names:
        duties = {"family": f"Tell {', '.join(notification.told_names)} that the identification no longer stands"}
    if notification.consular_notice:
        duties["consulate"] = f"Correct the notice given to {notification.consular_notice.post}"
    if notification.was_cleared:
        duties["media"] = "Have the Information Officer withdraw the name"
    return duties


@command(Permission.NOTIFY)
def put_right(actor: Actor, notification: Notification, *, duties: Sequence[str], correction: str) -> None:
    if notification.state is not NotificationState.REVOKED:
        raise Refused("There is nothing to put right here.")
    if left := [words for duty, words in duties_after_revocation(notification).items() if duty not in duties]:
        raise Refused(f"Still to do: {left[0]}.", field="duties")
    notification.update(state=NotificationState.CORRECTED, correction=correction)
    save(actor, notification, CORRECTED)


def require_ready(notification: Notification, person: MissingPerson) -> None:
    """Before anything is said or printed."""
    _refuse_revoked(notification)
    require_missing(person)
    if notification.state is NotificationState.WAITING:
        raise Refused("Confirm the facts before anyone is told.")


def _standing(actor: Actor, person: MissingPerson) -> list[Notification]:
    return records_of(actor, Notification, person, Notification.state.not_in(REVOKED_STATES))


def _refuse_revoked(notification: Notification) -> None:
    if notification.state in REVOKED_STATES:
        raise Refused("Stop: this identification was revoked. Tell nobody of it.")


def _may_be_told(actor: Actor, person: MissingPerson, relative_id: str) -> str:
    tie = tie_between(actor, person, relative_id, "told_ids")
    for role in ties_of(actor, person):
        if role.relative_id == relative_id and role.not_to_be_told:
            raise Refused(f"{tie.label} must not be told: {role.not_to_be_told}", field="told_ids")
    if tie.standing is Standing.DECEASED:
        raise Refused(f"{tie.label} is recorded as no longer living. Check who was told.", field="told_ids")
    return tie.label
