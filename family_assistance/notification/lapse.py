"""The days that next of kin have to act. The program counts them, and a person confirms that the right passes down."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.ledger.transactions import command
from family_assistance.kin.family import Kin, kin_of, member_of
from family_assistance.kin.order import Control, Standing, work_out
from family_assistance.kin.relatives import change_tie
from family_assistance.missing.models import MissingPerson
from family_assistance.notification.models import Notification
from family_assistance.notification.service import told_notifications


@dataclass(frozen=True, slots=True)
class Deadline:
    since: datetime
    days: int

    @property
    def ends_at(self) -> datetime:
        return self.since + timedelta(days=self.days)

    @property
    def has_passed(self) -> bool:
        return self.ends_at <= clock.now()


def first_told(notifications: Iterable[Notification]) -> dict[str, datetime]:
    """By relative's id."""
    attempts = sorted((one for told in notifications for one in told.attempts), key=lambda one: one.at, reverse=True)
    return {relative_id: attempt.at for attempt in attempts for relative_id in attempt.told_ids}


def deadline_for(kin: Kin, told_at: Mapping[str, datetime]) -> Deadline | None:
    """No days run against people who were not told, who have signed, who are in dispute, or whom an override names."""
    control = kin.control
    told = [told_at[one.id] for one in control.members if one.id in told_at]
    has_signed = any(control.includes(one.relative_id) for signed in kin.authorizations for one in signed.signatures)
    if not told or has_signed or kin.is_disputed or control.days_to_act is None:
        return None
    return Deadline(max([min(told), *_moments_the_right_moved(kin)]), control.days_to_act)


def _moments_the_right_moved(kin: Kin) -> Iterable[datetime]:
    for rank in kin.order.ranks:
        if kin.control.members[0].relationship in rank.relationships:
            break
        yield from (tie.updated_at for tie in kin.all_ties if tie.relation in rank.relationships)
    yield from (ruling.updated_at for ruling in kin.rulings)
    yield from (dispute.settled_at for dispute in kin.disputes if dispute.settled_at)


def deadline_of(actor: Actor, person: MissingPerson) -> Deadline | None:
    """It rests on what the family was told, so anyone who works with them may see it."""
    told = told_notifications(actor, person)
    return deadline_for(kin_of(actor, person), first_told(told)) if told else None


def next_in_line(kin: Kin) -> Control:
    """Who would control disposition if those who do now lost the right."""
    return work_out(kin.order, [one for one in map(member_of, kin.ties) if one not in kin.control.members])


@command(Permission.NOTIFY)
def pass_right_down(actor: Actor, person: MissingPerson, *, reminders: str) -> None:
    deadline, kin, zone = deadline_of(actor, person), kin_of(actor, person), actor.incident.zone
    if deadline is None:
        raise Refused("No days are running against the next of kin. Open their page to see where things stand.")
    if not deadline.has_passed:
        raise Refused(f"{kin.control.names} may act until {clock.write_moment(deadline.ends_at, zone)}.")
    if not reminders.strip():
        raise Refused("Say how they were reminded. A court may read it.", field="reminders")
    note = f"Did not act in the {deadline.days} days from {clock.write_moment(deadline.since, zone)}."
    for tie in kin.ties:
        if member_of(tie) in kin.control.members:
            change_tie(actor, person, tie, standing=Standing.LAPSED, standing_note=note, reason=reminders)
