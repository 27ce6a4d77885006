"""The meetings of the planning cycle."""

from datetime import timedelta
from typing import Any

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.incidents.models import PlaceKind
from coroner.incidents.places import places
from coroner.ledger.actions import Action
from coroner.ledger.queries import find_all
from coroner.ledger.transactions import command
from coroner.ledger.writing import expect_version, save
from coroner.planning.models import Meeting, OperationalPeriod

SCHEDULED = Action("meeting.scheduled", "Scheduled a meeting")
CHANGED = Action("meeting.changed", "Changed a meeting or recorded its decisions")

# Hours before the period starts, title, who attends, agenda.
_CYCLE = (
    (
        7,
        "Objectives meeting",
        "Commanders; command and general staff as needed",
        "How far the current objectives have come\nObjectives for the next period, in order\nWhat is still open",
    ),
    (
        5,
        "Tactics meeting",
        "Operations, Planning and Logistics OICs, Safety Officer, Resources Unit",
        "Work for each group\nResources needed against those on hand (215)\nHazards of each assignment (215A)",
    ),
    (
        3,
        "Planning meeting",
        "Commanders, command staff, section OICs, Resources and Situation Units",
        "Situation and resources (Planning)\nObjectives and strategy (Commander)\nPerimeters and boundaries "
        "(Operations)\nTactics and their safety (Operations, Safety)\nResources for each group (Operations, Planning)\n"
        "Facilities to set up (Operations, Logistics)\nOrders to place (Logistics)\nCommunications, medical and "
        "traffic plans (Logistics)\nAgreement on the plan (Commander)",
    ),
    (
        0.5,
        "Operations briefing",
        "Commanders, command staff, and every OIC of the oncoming shift",
        "Objectives, and what changed\nWhat the last shift did\nWeather\nAssignments\nTransport, radios and supplies\n"
        "Safety message\nFamilies, media and agencies\nThe commander's closing word",
    ),
)


def meetings_of(actor: Actor, period: OperationalPeriod) -> list[Meeting]:
    """Those that prepare this period, and any added to it, in order of time."""
    return sorted(find_all(actor, Meeting, Meeting.period_id == period.id), key=lambda meeting: meeting.starts_at)


def schedule_for(actor: Actor, period: OperationalPeriod) -> list[Meeting]:
    """Its own meetings, and those held during it to prepare the next one."""
    during = Meeting.starts_at.between(period.starts_at, period.ends_at)
    found = find_all(actor, Meeting, (Meeting.period_id == period.id) | during, Meeting.is_cancelled.is_(False))
    return sorted(found, key=lambda meeting: meeting.starts_at)


def schedule_cycle(actor: Actor, period: OperationalPeriod) -> None:
    """A step of starting a period. With less notice than the cycle needs, its meetings move closer together."""
    notice = (period.starts_at - clock.now()) / timedelta(hours=_CYCLE[0][0] + 0.5)
    post = next(iter(places(actor, PlaceKind.COMMAND_POST)), None)
    for hours, title, attendees, agenda in _CYCLE if notice > 0.1 else ():
        starts_at = period.starts_at - timedelta(minutes=5 * round(12 * hours * min(1, notice)))
        meeting = Meeting(period_id=period.id, starts_at=starts_at, title=title, attendees=attendees, agenda=agenda)
        meeting.place_id = post.id if post else None
        save(actor, meeting, SCHEDULED)


def move_cycle(actor: Actor, period: OperationalPeriod, by: timedelta) -> None:
    """A step of changing a period's start. No meeting moves out of the past, or into it."""
    for meeting in meetings_of(actor, period) if by else ():
        if not meeting.is_cancelled and min(meeting.starts_at, meeting.starts_at + by) > clock.now():
            meeting.starts_at += by
            save(actor, meeting, CHANGED)


@command(Permission.PLAN_EDIT, Permission.SITUATION_REPORT)
def schedule_meeting(actor: Actor, /, period: OperationalPeriod, **details: Any) -> Meeting:
    return save(actor, Meeting(period_id=period.id, **details), SCHEDULED)


@command(Permission.PLAN_EDIT, Permission.SITUATION_REPORT)
def change_meeting(actor: Actor, /, meeting: Meeting, *, version: int | None = None, **details: Any) -> None:
    expect_version(meeting, version)
    meeting.update(**details)
    save(actor, meeting, CHANGED)
