"""Planning's part of the demo: everyone checked in, a plan in force, and the next one short of resources."""

import itertools
from datetime import datetime, timedelta
from typing import Any

from coroner import clock
from coroner.access import accounts, staffing
from coroner.access.positions import Position
from coroner.command.organization import Organization
from coroner.demo.cast import HOURS_SO_FAR, SECOND_COMMANDER, made_up_name, made_up_phone
from coroner.demo.stage import Demo
from coroner.forms.capture import Upload
from coroner.incidents.models import PlaceKind
from coroner.incidents.places import places
from coroner.ledger.transactions import transaction
from coroner.logistics.supply import requests
from coroner.planning import (
    amendments,
    archive,
    demobilization,
    meetings,
    periods,
    plans,
    resources,
    summaries,
    tactics,
    unit_log,
)
from coroner.planning.models import DocumentKind, Need, OperationalPeriod, Resource, ResourceKind, ResourceStatus

_SITES = {
    Position.MORGUE_OIC: PlaceKind.MORGUE,
    Position.SCENE_OIC: PlaceKind.SCENE,
    Position.FAMILY_ASSISTANCE_OIC: PlaceKind.FAMILY_CENTER,
}
_QUALIFICATIONS = ("Respirator fit-tested", "Spanish", "ICS 300", "Bloodborne pathogens", "First aid")
_SHIFT_STARTS = (2, 26, 50, 74)  # hours after the crash
_OBJECTIVES = (
    "Keep every responder safe on the slope and in the morgue.",
    "Finish searching the debris field, and tag every find where it lies.",
    "Take each case through all its stations within 12 hours of receiving it.",
    "Hold dental records or a DNA reference for everyone still missing.",
    "Tell each family in person within six hours of an approved identification.",
)
_WORK = (
    (
        Position.SCENE_OIC,
        "Search the remaining cells in line abreast. Photograph, tag and bag each find, and hand it to transport.",
        (Need("Search team", 2), Need("Refrigerated van", 1)),
        "Steep, loose ground. Jet fuel, burnt composite fiber and sharp metal.",
        "Rope lines on the east gully. P100 respirators, cut-proof gloves, and work in pairs.",
    ),
    (
        Position.MORGUE_OPERATIONS_OIC,
        "Receive and weigh remains, and keep a tracker with each case. Release only with every condition met.",
        (Need("Tracker", 1), Need("Photography Specialist", 1)),
        "Lifting. Wet floors.",
        "Four people to a lift. Mop between cases.",
    ),
    (
        Position.EXAMINATION_OIC,
        "Examine cases in the order they were received. Chart teeth and take a DNA sample from every case.",
        (Need("Pathologist", 1), Need("Odontologist", 1), Need("Portable X-ray", 1)),
        "Sharps, body fluids and radiation.",
        "Double gloves and face shields. Clear the bay before each exposure.",
    ),
    (
        Position.FAMILY_ASSISTANCE_OIC,
        "Finish the family interviews and chase dental records. Brief the families before the media.",
        (Need("Data Collection Specialist", 1), Need("Notification Specialist", 1)),
        "Strain from long interviews.",
        "No more than three interviews in a shift. Peer support is in the quiet room.",
    ),
)


def check_in_and_open_periods(demo: Demo) -> None:
    desk = demo.staff[Position.RESOURCES_UNIT]
    sites = {place.kind: place.id for place in reversed(places(desk))}
    with transaction():
        with demo.at_hour(_SHIFT_STARTS[0]):
            people = [_check_in(demo, position, sites) for position in demo.staff]
        for start, following in itertools.pairwise(_SHIFT_STARTS):
            for hour, status in ((start + 12, ResourceStatus.OUT_OF_SERVICE), (following, ResourceStatus.ASSIGNED)):
                with demo.at_hour(hour):
                    for person in people:
                        resources.move(desk, person, status, clock.now(), "Rest" if hour < following else "")
        with demo.at_hour(_SHIFT_STARTS[-1]):
            _check_in_mutual_aid(demo, sites)
        _open_periods(demo, sites)


def _check_in(demo: Demo, position: Position, sites: dict[PlaceKind, str]) -> Resource:
    site = next((_SITES[one] for one in (position, *position.above()) if one in _SITES), PlaceKind.COMMAND_POST)
    account = accounts.fetch_account(demo.staff[position].id)
    return resources.check_in(
        demo.staff[Position.RESOURCES_UNIT],
        account_id=account.id,
        place_id=sites[site],
        phone=made_up_phone(demo.rng),
        qualifications=", ".join(demo.rng.sample(_QUALIFICATIONS, 2)),
        is_mutual_aid=not position.subordinates and account.agency != demo.staff[position].incident.jurisdiction,
    )


def _check_in_mutual_aid(demo: Demo, sites: dict[PlaceKind, str]) -> None:
    desk = demo.staff[Position.RESOURCES_UNIT]

    def arrives(name: str, specialty: str, **details: object) -> Resource:
        origin = {"agency": "Tamarack County Coroner", "home_base": "Tamarack Flat", "travel_method": "County van"}
        known: dict[str, Any] = origin | {"is_mutual_aid": True, "order_number": "MA-0412"} | details
        return resources.check_in(desk, name=name, specialty=specialty, **known)

    second_commander = accounts.find_by_username(SECOND_COMMANDER)
    assert second_commander is not None
    resources.check_in(desk, account_id=second_commander.id, place_id=sites[PlaceKind.COMMAND_POST])
    at_scene = {"unit": Position.RECOVERY, "place_id": sites[PlaceKind.SCENE]}
    for team_name in ("Search team Alpha", "Search team Bravo"):
        members = [" ".join(made_up_name(demo.rng)) for _ in range(3)]
        team = arrives(team_name, "Search team", kind=ResourceKind.TEAM, leader=members[0], **at_scene)
        for name in members:
            arrives(name, "Searcher", team_id=team.id, qualifications="Rope rescue", **at_scene)
    resources.set_status(desk, team, status=ResourceStatus.OUT_OF_SERVICE, comment="Resting for the next shift")
    arrives("Van 12", "Refrigerated van", kind=ResourceKind.EQUIPMENT, **at_scene)
    arrives("X-ray 1", "Portable X-ray", kind=ResourceKind.EQUIPMENT, unit=Position.EXAMINATION_OIC)
    arrives("Light tower 2", "Light tower", kind=ResourceKind.EQUIPMENT)
    arrives(" ".join(made_up_name(demo.rng)), "Dog handler", qualifications="Human remains detection")
    arrives("Drone 1", "Mapping drone", kind=ResourceKind.EQUIPMENT)


def _open_periods(demo: Demo, sites: dict[PlaceKind, str]) -> None:
    """Shifts change at seven. The first days ran on the briefing alone, and written plans begin with this period."""
    planner = demo.staff[Position.PLANNING_OIC]
    start = (
        (demo.began_at + timedelta(hours=2))
        .astimezone(planner.incident.zone)
        .replace(minute=0, second=0, microsecond=0)
    )
    end = start + timedelta(hours=(7 - start.hour - 3) % 12 + 3)
    while start <= demo.now:
        with clock.pretend(_planned_at(demo, start)):
            period = periods.start_period(planner, starts_at=start, ends_at=end)
            if end > demo.now:
                _write_plan(demo, period, sites)
        start, end = end, end + periods.DEFAULT_LENGTH


def _planned_at(demo: Demo, start: datetime) -> datetime:
    return max(start - timedelta(hours=8), demo.began_at + timedelta(hours=1))


def _write_plan(demo: Demo, period: OperationalPeriod, sites: dict[PlaceKind, str]) -> None:
    periods.set_objectives(
        demo.staff[Position.COMMANDER],
        period,
        objectives=_OBJECTIVES,
        emphasis="Right before fast. Families hear everything from us first.",
        weather="Dry, 4 to 13 °C. Gusts to 40 km/h on the ridge.",
    )
    message = "Wear respirators inside the debris field. Take a break every two hours. Anyone may call a stop."
    periods.set_safety_message(demo.staff[Position.SAFETY_OFFICER], period, safety_message=message)
    for unit, work, needs, hazards, mitigations in _WORK:
        site = next(_SITES[one] for one in (unit, *unit.above()) if one in _SITES)
        details = {"work": work, "needs": needs, "hazards": hazards, "mitigations": mitigations}
        tactics.plan_work(demo.staff[Position.OPERATIONS_OIC], period, unit=unit, place_id=sites[site], **details)


def plan_and_report(demo: Demo) -> None:
    planner, commander = demo.staff[Position.PLANNING_OIC], demo.staff[Position.COMMANDER]
    current = periods.period_at(planner, demo.now)
    assert current is not None
    with clock.pretend(current.starts_at - timedelta(hours=1)):
        _approve(demo, current)
    with demo.at_hour(HOURS_SO_FAR), transaction():
        _amend(demo, current)
        _fall_short(demo, periods.start_period(planner))
        note = "Generator swapped at the hangar. No station lost power."
        unit_log.add_note(demo.staff[Position.MORGUE_OPERATIONS_OIC], Position.MORGUE_OPERATIONS_OIC, text=note)
        unit_log.add_note(commander, Position.COMMANDER, text="Briefed the Sheriff and the state operations center.")
        _keep_papers(demo, current)
        _demobilize(demo)
        situation = demo.staff[Position.SITUATION_UNIT]
        events = "The main debris field is nearly searched. The morgue runs day and night, and releases have begun."
        summary = summaries.draft_summary(situation, events=events, **summaries.suggested_words(situation))
        summaries.approve_summary(commander, summary)


def _approve(demo: Demo, period: OperationalPeriod) -> None:
    planner = demo.staff[Position.PLANNING_OIC]
    plans.submit_plan(planner, period)
    for held in Organization.of(planner).commanders:
        plans.approve_plan(staffing.actor_for(held.account, planner.incident, device="demo"), period)


def _fall_short(demo: Demo, period: OperationalPeriod) -> None:
    """One shortfall has become a request, and a second is left to try the button on."""
    operations = demo.staff[Position.OPERATIONS_OIC]
    work = next(one for one in periods.assignments_of(operations, period) if one.unit is Position.EXAMINATION_OIC)
    others = (Need("Odontologist", 3), Need("Portable X-ray", 1))
    tactics.change_work(operations, work, needs=(Need("Pathologist", 1), *others))
    for request in tactics.request_shortfall(demo.staff[Position.PLANNING_OIC], period):
        requests.approve(demo.staff[Position.LOGISTICS_OIC], request)
    tactics.change_work(operations, work, needs=(Need("Pathologist", 2), *others))


def _amend(demo: Demo, period: OperationalPeriod) -> None:
    planner = demo.staff[Position.PLANNING_OIC]
    amendments.begin_amendment(
        planner, period, reason="Stronger gusts are forecast. The safety message has a new rule."
    )
    message = f"{period.safety_message} Leave the ridge line when gusts pass 60 km/h."
    periods.set_safety_message(demo.staff[Position.SAFETY_OFFICER], period, safety_message=message)
    _approve(demo, period)


def _keep_papers(demo: Demo, period: OperationalPeriod) -> None:
    planner = demo.staff[Position.PLANNING_OIC]
    for meeting in meetings.meetings_of(planner, period)[:1]:
        meetings.change_meeting(planner, meeting, decisions="The search ends before any team goes home.")
    unit_log.file_log(demo.staff[Position.COMMANDER], Position.COMMANDER, period)
    order = Upload("order.txt", b"Fictional. Tamarack County sends two search teams and a van under order MA-0412.\n")
    archive.file_uploads(
        demo.staff[Position.DOCUMENTATION_UNIT], kind=DocumentKind.AGREEMENT, title="Mutual-aid order", files=[order]
    )


def _demobilize(demo: Demo) -> None:
    unit = demo.staff[Position.DEMOBILIZATION_UNIT]
    demobilization.write_plan(
        unit,
        general="Scene resources leave once the last cell is searched. Nobody drives home straight from a shift.",
        responsibilities="OICs name surplus resources a period ahead. The Demobilization Unit runs each check-out.",
    )
    demobilization.approve_plan(demo.staff[Position.COMMANDER])
    by_specialty = {one.specialty: one for one in resources.present_resources(unit)}
    gone, leaving = by_specialty["Mapping drone"], by_specialty["Dog handler"]
    for resource, hours, stops in ((gone, 0, 5), (leaving, 3, 2)):
        demobilization.set_release(unit, resource, release_at=demo.now + timedelta(hours=hours))
        demobilization.clear_stops(unit, resource, stops=demobilization.stops_of(resource)[:stops])
    demobilization.check_out(unit, gone)
