"""The command staff's part of the demo."""

from datetime import timedelta

from coroner import clock
from coroner.access import accounts, staffing
from coroner.access.positions import Position
from coroner.command import logs, media, messages, shifts, transfer
from coroner.command.models import AgencyRole, QueryKind, SafetyKind, SecurityEventKind, Urgency
from coroner.demo.cast import HOURS_SO_FAR, SECOND_COMMANDER, made_up_name, made_up_phone
from coroner.demo.stage import Demo
from coroner.incidents.models import IncidentState, PlaceKind
from coroner.incidents.places import places
from coroner.incidents.service import set_incident_state
from coroner.ledger.transactions import transaction

_AGENCIES = (
    ("Tamarack County Coroner", AgencyRole.ASSISTING, "Search teams, investigators and a refrigerated van"),
    ("State mutual aid", AgencyRole.ASSISTING, "Forensic specialists"),
    ("Alder Valley Relief Society", AgencyRole.COOPERATING, "Meals, lodging and child care for families"),
)
_AT_THEIR_CHECKLISTS = (
    Position.COMMANDER,
    Position.PLANNING_OIC,
    Position.RECOVERY,
    Position.TRACKER,
    Position.RELEASE,
    Position.CALL_TAKER,
    Position.NOTIFICATION,
)


def settle_command(demo: Demo) -> None:
    """The wreck lies on a county line. So the incident is closed and reopened, and ends up in a unified command."""
    commander = demo.staff[Position.COMMANDER]
    with demo.at_hour(52 / 60):
        reason = "First reports put the wreck in Tamarack County, whose coroner takes it."
        set_incident_state(commander, IncidentState.CLOSED, reason=reason)
    with demo.at_hour(58 / 60):
        reason = "The first deputy on scene finds the wreck on our side of the county line."
        set_incident_state(commander, IncidentState.OPEN, reason=reason)
    _pass_command(demo)
    second = accounts.find_by_username(SECOND_COMMANDER)
    assert second is not None
    with demo.at_hour(4.5):
        staffing.assign_position(commander, second, Position.COMMANDER)


def _pass_command(demo: Demo) -> None:
    """The deputy commands while the commander walks the scene, and then gives it back."""
    commander, deputy = (
        accounts.fetch_account(demo.staff[one].id) for one in (Position.COMMANDER, Position.DEPUTY_COMMANDER)
    )
    scope = demo.staff[Position.COMMANDER].incident
    with transaction():
        for hour, outgoing, incoming, situation in (
            (1, commander, deputy, "An airliner is down on Kestrel Ridge. It is burning, and rescue goes on."),
            (4, deputy, commander, "The fire is out and rescue has ended. Hangar 3 is being cleared for a morgue."),
        ):
            with demo.at_hour(hour):
                leaving = staffing.actor_for(outgoing, scope, device="demo")
                offer = transfer.offer_command(leaving, incoming, situation=situation, stays_as_deputy=True)
            with demo.at_hour(hour + 0.25):
                transfer.accept_command(staffing.actor_for(incoming, scope, device="demo"), offer)


def keep_logs(demo: Demo) -> None:
    sites = {place.kind: place.id for place in reversed(places(demo.staff[Position.COMMANDER]))}
    with transaction():
        with demo.at_hour(5):
            _brief_and_list_agencies(demo)
        _safety_and_security(demo, sites)
        with demo.at_hour(HOURS_SO_FAR - 1):
            _messages(demo)
            _tick_checklists(demo)


def _brief_and_list_agencies(demo: Demo) -> None:
    transfer.write_briefing(
        demo.staff[Position.COMMANDER],
        situation="A regional airliner struck Kestrel Ridge on approach. Debris lies along the north slope and "
        "crosses into Tamarack County, whose coroner shares command. The fire is out and rescue has ended. The airline "
        "has given us its manifest.",
        safety="Jet fuel, burnt composite fiber, sharp metal and steep ground.",
        actions="The scene is gridded and being searched. The morgue is in Hangar 3. Families gather at the inn.",
    )
    for name, role, offers in _AGENCIES:
        contact = {"representative": " ".join(made_up_name(demo.rng)), "phone": made_up_phone(demo.rng)}
        logs.AGENCIES.add(
            demo.staff[Position.LIAISON_OFFICER], {"name": name, "role": role, "offers": offers, **contact}
        )


def _safety_and_security(demo: Demo, sites: dict[PlaceKind, str]) -> None:
    safety, security = demo.staff[Position.SAFETY_OFFICER], demo.staff[Position.SECURITY_OFFICER]
    for hour, kind, what, measures, outcome in (
        (6, SafetyKind.HAZARD, "Burnt composite fiber all over the debris field", "Wear a P100 respirator.", ""),
        (30, SafetyKind.STOP_WORK, "The tail section is shifting", "Leave the gully.", "Cabled to rock anchors."),
        (54, SafetyKind.ACCIDENT, "A searcher slipped on the east slope", "Use the rope line.", "Rope line extended."),
    ):
        with demo.at_hour(hour):
            where = {"place_id": sites[PlaceKind.SCENE], "happened_at": clock.now()}
            record = logs.SAFETY.add(safety, {"kind": kind, "what": what, "measures": measures, **where})
        if outcome:
            with demo.at_hour(hour + 2):
                logs.close_safety_record(safety, record, outcome=outcome)
    with demo.at_hour(HOURS_SO_FAR - 2):
        for organization, purpose, is_refused in (
            ("Airfield Electric", "Generator service", False),
            ("Freelance photographer", "Pictures of the hangar", True),
        ):
            visit = {"name": " ".join(made_up_name(demo.rng)), "organization": organization, "purpose": purpose}
            logs.VISITS.add(
                security,
                {"place_id": sites[PlaceKind.MORGUE], "arrived_at": clock.now(), "is_refused": is_refused, **visit},
            )
        drone = {"kind": SecurityEventKind.PHOTOGRAPHY, "what": "A drone hovered over the ridge for ten minutes."}
        logs.EVENTS.add(security, {"place_id": sites[PlaceKind.SCENE], "happened_at": clock.now(), **drone})


def _tick_checklists(demo: Demo) -> None:
    """Each has taken their first steps, and is one task into this shift."""
    for position in _AT_THEIR_CHECKLISTS:
        tasks = shifts.job_of(position).tasks
        first_steps = sum(task.phase is shifts.Phase.START for task in tasks)
        shifts.tick(demo.staff[position], position, [task.key for task in tasks[: first_steps + 1]])


def _messages(demo: Demo) -> None:
    staff = demo.staff
    asked = messages.send(
        staff[Position.SCENE_OIC],
        to_position=Position.LOGISTICS_OIC,
        subject="Lighting for the east gully",
        body="Can the second light tower come up before dark?",
    )
    messages.answer(staff[Position.LOGISTICS_OIC], asked, reply="Yes. It leaves the airfield within the hour.")
    messages.send(
        staff[Position.COMMUNICATIONS_UNIT],
        outside_sender="State operations center, by phone",
        to_position=Position.COMMANDER,
        urgency=Urgency.PRIORITY,
        subject="Mutual aid beyond this week",
        body="They need to know by tomorrow whether the forensic specialists should stay.",
    )
    messages.send(
        staff[Position.RECOVERY], subject="Locked gate", body="Who has the key to the upper gate on Forest Road 14?"
    )
    shifts.hand_over(
        staff[Position.MORGUE_OPERATIONS_OIC],
        Position.MORGUE_OPERATIONS_OIC,
        done="Every case that arrived has a tracker.",
        open_items="The scale at receiving drifts. Check it with the test weight before each case.",
        reach_me="Radio channel 2",
    )


def inform_the_media(demo: Demo) -> None:
    officer, contact = demo.staff[Position.INFORMATION_OFFICER], "Public information line, (530) 555-0142"
    counts = ("persons_reported", "found_alive", "persons_identified")
    with demo.at_hour(HOURS_SO_FAR), transaction():
        first = media.draft_release(
            officer,
            headline="Recovery and identification continue at Kestrel Ridge",
            body="Teams are still searching the ridge.\n\nNo name is released before the family is told.",
            contact=contact,
            figure_keys=counts,
        )
        media.submit_release(officer, first)
        media.approve_release(demo.staff[Position.COMMANDER], first)
        second = media.draft_release(
            officer,
            headline="Coroner gives an update on identifications",
            body="The coroner extends sympathy to the families, and asks that their privacy be respected.",
            contact=contact,
            figure_keys=counts,
            name_ids=list(media.cleared_names(officer))[:12],
        )
        media.submit_release(officer, second)
        heard = {"received_at": demo.now - timedelta(hours=1)}
        rumor = logs.QUERIES.add(
            officer,
            {"kind": QueryKind.RUMOR, "text": "The search has been called off.", "source": "Social media", **heard},
        )
        logs.answer_query(officer, rumor, answer="Not true. The search goes on until every cell has been walked.")
        question = {
            "kind": QueryKind.QUESTION,
            "text": "When will everyone be identified?",
            "source": "Eldergrove Courier",
        }
        logs.QUERIES.add(officer, {"due_at": demo.now + timedelta(hours=3), **question, **heard})
