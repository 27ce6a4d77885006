"""Building the demo through the same services that the pages use."""

import random
from collections.abc import Callable
from dataclasses import replace
from datetime import timedelta

from coroner import clock
from coroner.access import accounts, staffing
from coroner.access.actor import Actor, console
from coroner.access.models import Account
from coroner.access.passwords import hash_secret
from coroner.access.positions import Position
from coroner.branch import whole_product
from coroner.demo.cast import HOURS_SO_FAR, SECOND_COMMANDER, made_up_name, make_people
from coroner.demo.stage import Demo
from coroner.incidents import places
from coroner.incidents.models import IncidentKind, PlaceKind
from coroner.incidents.service import open_incident
from coroner.ledger.transactions import transaction

DEFAULT_VICTIMS = 48
USERNAMES = {
    Position.COMMANDER: "commander",
    Position.DEPUTY_COMMANDER: "deputy",
    Position.INFORMATION_OFFICER: "pio",
    Position.RECONCILIATION: "reviewer",
    Position.CALL_TAKER: "calltaker",
    Position.DATA_COLLECTION: "interviewer",
    Position.NOTIFICATION: "notifier",
    Position.LOGISTICS_OIC: "logistics",
    Position.PLANNING_OIC: "planning",
    Position.FINANCE_OIC: "finance",
}
# As on a real fourth day, some positions are not activated, and their duties fall to the one above.
UNFILLED = {
    Position.DISPLAY_PROCESSOR, Position.FIELD_OBSERVER, Position.WEATHER_OBSERVER, Position.TECHNICAL_SPECIALIST,
    Position.SERVICE_OIC, Position.SUPPORT_OIC, Position.ORDERING_MANAGER, Position.DISTRIBUTION_MANAGER,
    Position.TOOL_SPECIALIST, Position.SECURITY_MANAGER, Position.BASE_MANAGER, Position.EQUIPMENT_MANAGER,
    Position.TIME_RECORDER, Position.EQUIPMENT_TIME_RECORDER, Position.INJURY_COMPENSATION, Position.CLAIMS_SPECIALIST,
    Position.CHECK_IN_RECORDER,
}  # fmt: skip
_AGENCIES = (
    "Alder County Sheriff-Coroner",
    "Alder County Sheriff-Coroner",
    "Tamarack County Coroner",
    "State mutual aid",
)
_PLACES = {
    PlaceKind.SCENE: ("Kestrel Ridge crash site", "Forest Road 14, mile 6", 39.9120, -121.0480),
    PlaceKind.MORGUE: ("Hangar 3 morgue", "Alder County Airfield", 39.9032, -121.0335),
    PlaceKind.FAMILY_CENTER: ("Eldergrove Inn family center", "200 Orchard Street, Eldergrove", 39.8985, -121.0560),
    PlaceKind.COMMAND_POST: ("Command post", "Airfield fire station", 39.9046, -121.0372),
}


def build_demo(
    *, victims: int = DEFAULT_VICTIMS, seed: int = 1, password: str, progress: Callable[[str], None] = lambda _: None
) -> Demo:
    rng, now = random.Random(seed), clock.now()
    began_at = now - timedelta(hours=HOURS_SO_FAR)
    cast = make_people(rng, victims, began_at), make_people(rng, max(3, victims // 8), began_at, first_index=victims)
    password_hash = hash_secret(password)
    with clock.pretend(began_at + timedelta(minutes=50)), transaction():
        staff = _open_and_staff(rng, password_hash)
    demo = Demo(rng, began_at, now, staff, *cast)
    for step in sorted(whole_product().demo, key=lambda step: step.order):
        progress(step.title)
        demo.rng = random.Random(f"{seed} {step.title}")  # so that one step's draws never shift another's
        step.run(demo)
    return demo


def _open_and_staff(rng: random.Random, password_hash: str) -> dict[Position, Actor]:
    def account(username: str, agency: str = "", **powers: bool) -> Account:
        name, drawn = " ".join(made_up_name(rng)), rng.choice(_AGENCIES)
        return accounts.create_account(
            console(),
            username=username,
            name=name,
            agency=agency or drawn,
            password_hash=password_hash,
            must_change_password=False,
            is_demo=True,
            **powers,
        )

    first = account("commander", "Alder County Sheriff-Coroner", opens_incidents=True)
    incident = open_incident(
        staffing.actor_for(first),
        code="KES",
        name="Kestrel Ridge air crash (fictional)",
        kind=IncidentKind.AIR,
        jurisdiction="Alder County Sheriff-Coroner",
        location="Kestrel Ridge, 2 km north of the airfield",
        began_at=clock.now() - timedelta(minutes=50),
        is_exercise=True,
        has_victim_list=True,
    )
    commander = replace(staffing.actor_for(first, incident.scope), device="demo")
    staff = {Position.COMMANDER: commander}
    for position in Position:
        if position not in UNFILLED and position is not Position.COMMANDER:
            person = account(USERNAMES.get(position, position.value))
            staffing.assign_position(commander, person, position)
            staff[position] = staffing.actor_for(person, incident.scope, device="demo")
    account("admin", is_administrator=True)
    account(SECOND_COMMANDER, "Tamarack County Coroner")
    for place in places.places(commander):
        name, address, latitude, longitude = _PLACES[place.kind]
        places.change_place(commander, place, name=name, address=address, latitude=latitude, longitude=longitude)
    return staff
