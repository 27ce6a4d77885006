from decimal import Decimal

from coroner.access.positions import Position
from coroner.demo.stage import Demo, DemoStep
from coroner.incidents.models import PlaceKind
from coroner.incidents.places import add_place, places
from coroner.ledger.transactions import transaction
from coroner.logistics.facilities import service
from coroner.logistics.facilities.checklists import checklist_for
from coroner.logistics.facilities.registers import FACILITIES, REPAIRS, STAYS

_SITES = (
    (PlaceKind.COMMAND_POST, "", Position.PLANNING_OIC, 45, None),
    (PlaceKind.MORGUE, "", Position.MORGUE_OPERATIONS_OIC, 60, None),
    (PlaceKind.FAMILY_CENTER, "", Position.FAMILY_CARE_OIC, 250, None),
    (PlaceKind.BASE, "Fairground base", Position.FACILITIES_UNIT, 120, 40),
    (PlaceKind.STAGING, "Quarry Road staging", Position.GROUND_SUPPORT, 30, None),
)


def _set_up(demo: Demo) -> None:
    leader, made = demo.staff[Position.FACILITIES_UNIT], {}
    with transaction():
        for hour, (kind, name, manager, capacity, beds) in enumerate(_SITES, 2):
            with demo.at_hour(hour):
                place = next(iter(places(leader, kind)), None) or add_place(leader, name=name, kind=kind)
                site = {"place_id": place.id, "manager_id": demo.staff[manager].id, "capacity": capacity, "beds": beds}
                made[kind] = FACILITIES.add(leader, site)
                tasks = list(checklist_for(kind))
                service.tick(leader, made[kind], tasks=tasks[:5] if kind is PlaceKind.STAGING else tasks)
                if kind is not PlaceKind.STAGING:
                    service.open_facility(leader, made[kind])
        with demo.at_hour(14):
            for cot, position in enumerate((Position.ODONTOLOGY, Position.ANTHROPOLOGY, Position.PRINTS), 1):
                stay = {
                    "sleeper": demo.staff[position].name,
                    "bed": f"Cot {cot}",
                    "first_night": leader.incident.today(),
                }
                STAYS.add(leader, stay | {"facility_id": made[PlaceKind.BASE].id})
            drain = REPAIRS.add(leader, {"facility_id": made[PlaceKind.MORGUE].id, "problem": "Floor drain is blocked"})
        with demo.at_hour(20):
            service.finish_repair(leader, drain, work_done="Cleared by the airfield's plumber", cost=Decimal("340.00"))
        with demo.at_hour(77):
            REPAIRS.add(leader, {"facility_id": made[PlaceKind.BASE].id, "problem": "No hot water", "is_urgent": True})


STEP = DemoStep(10, "Setting up facilities", _set_up)
