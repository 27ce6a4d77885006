from datetime import timedelta

from coroner import clock
from coroner.access.positions import Position
from coroner.demo.stage import Demo, DemoStep
from coroner.ledger.transactions import transaction
from coroner.logistics.medical import service
from coroner.logistics.medical.models import Capability, Care, CareKind, InjuryKind
from coroner.logistics.medical.registers import PROVIDERS

_PARAMEDICS = (Capability.PARAMEDICS,)
_PROVIDERS = (
    ("Scene aid station", CareKind.AID_STATION, "Forest Road 14 turnout", "TAC 1", _PARAMEDICS, None),
    ("Morgue aid station", CareKind.AID_STATION, "Hangar 3, west door", "TAC 2", (), None),
    ("Medic 21", CareKind.AMBULANCE, "Airfield fire station", "ALDER CMD", _PARAMEDICS, None),
    (
        "Alder General (fictional)",
        CareKind.HOSPITAL,
        "1 Hospital Way",
        "(530) 555-0110",
        (Capability.TRAUMA, Capability.HELIPAD),
        18,
    ),
)
_PROCEDURES = (
    "Call “medical emergency” on ALDER CMD with your location. All other traffic stops.\n"
    "After a needlestick or a splash, wash at once and go to the nearest aid station."
)
_INJURIES = (
    (31, Position.RECOVERY, InjuryKind.INJURY, "Scene", "Turned an ankle on loose rock.", Care.FIRST_AID),
    (58, Position.FORENSIC_ASSISTANT, InjuryKind.EXPOSURE, "Morgue", "Scalpel cut through both gloves.", Care.DOCTOR),
)


def _set_up(demo: Demo) -> None:
    medic = demo.staff[Position.MEDICAL_UNIT]
    with transaction():
        with demo.at_hour(2):
            for provider in _PROVIDERS:
                fields = ("name", "kind", "location", "contact", "capabilities", "ground_minutes")
                PROVIDERS.add(medic, dict(zip(fields, provider, strict=True)))
            service.set_procedures(medic, procedures=_PROCEDURES)
            service.review(demo.staff[Position.SAFETY_OFFICER], passes=True)
        for hour, position, kind, location, description, care in _INJURIES:
            with demo.at_hour(hour):
                service.report_injury(
                    medic,
                    person=demo.staff[position].name,
                    employer=medic.incident.jurisdiction,
                    kind=kind,
                    happened_at=clock.now(),
                    location=location,
                    description=description,
                    care=care,
                    follow_up_on=medic.incident.today() + timedelta(days=3),
                )


STEP = DemoStep(14, "The medical plan", _set_up)
