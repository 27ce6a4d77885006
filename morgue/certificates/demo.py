"""The demo's certificates: drafts for the notified, registered ones for the cleared, and court petitions."""

from dataclasses import replace
from datetime import timedelta
from typing import Any

from coroner import clock
from coroner.access.positions import Position
from coroner.demo.cast import Person, Stage
from coroner.demo.stage import Demo, DemoStep
from family_assistance.kin.demo import listed
from morgue.certificates import petitions, service
from morgue.certificates.models import Answer, Cause, Precision, TransportRole
from morgue.certificates.subjects import subject_for
from morgue.examination.findings import Manner

_BLUNT_FORCE = Cause("Multiple blunt force injuries", "Seconds")


def _certify(demo: Demo) -> None:
    pathologist, registrar = demo.staff[Position.CERTIFYING_PATHOLOGIST], demo.staff[Position.RELEASE]

    def certify(one: Person) -> None:
        subject = subject_for(pathologist, listed(demo, one))
        sheet, is_pending = service.first_worksheet(pathologist, subject), one.index % 24 == 12
        how = "Aboard an aircraft that struck the ground"
        sheet |= {
            "death": replace(sheet["death"], precision=Precision.APPROXIMATE),
            "causes": (Cause("Pending toxicology") if is_pending else _BLUNT_FORCE,),
            "manner": Manner.ACCIDENT,
            "autopsy": Answer.YES,
            "injury": replace(sheet["injury"], description=how, transport_role=TransportRole.PASSENGER),
        }
        with clock.pretend(one.time_of(Stage.NOTIFIED) + timedelta(minutes=40)):
            signs = one.stage >= Stage.CLEARED or one.index % 48 != 29
            certificate = service.write_certificate(pathologist, subject.cases[0], sign=signs, **sheet)
        if one.stage >= Stage.CLEARED:
            with clock.pretend(one.time_of(Stage.CLEARED) - timedelta(hours=1)):
                day, number = registrar.incident.today(), 4100 + one.index
                service.register_certificate(
                    registrar, certificate, file_number=f"3{day.year}-{number}", registered_on=day
                )
                place = "Eldergrove Memorial Park"
                service.record_permit(registrar, certificate, number=f"P-{number}", issued_on=day, destination=place)
        if one.index % 48 == 12:
            with clock.pretend(one.time_of(Stage.RELEASED) + timedelta(minutes=30)):
                amended: dict[str, Any] = {
                    "causes": (_BLUNT_FORCE,),
                    "reason": "Toxicology found nothing that contributed.",
                }
                service.write_certificate(pathologist, subject.cases[0], version=certificate.version, **amended)

    demo.for_each(demo.reached(Stage.NOTIFIED), certify)
    _petition(demo)


def _petition(demo: Demo) -> None:
    """One is ordered, one awaits its hearing, and one is only listed."""
    oic, registrar = demo.staff[Position.MORGUE_OIC], demo.staff[Position.RELEASE]
    today, court = registrar.incident.today(), "Superior Court, Eldergrove"
    for number, one in enumerate([one for one in demo.victims if one.stage is Stage.NOT_FOUND][:3]):
        grounds = f"On the manifest in seat {one.seat}, and scanned at the gate. Nothing recovered so far."
        with demo.at_hour(55 + 11 * number):
            petition, day = petitions.list_person(oic, listed(demo, one), grounds=grounds), registrar.incident.today()
            if number < 2:
                hearing = day + timedelta(12) if number else today
                petitions.file_petition(
                    registrar, court=court, court_number=f"PR-26-021{8 + number}", filed_on=day, hearing_on=hearing
                )
        if number == 0:
            told = "By hand, through their liaison. They asked the court to hear it early."
            petitions.record_order(registrar, petition, ordered_on=today, heirs_notified=told)


STEPS = (DemoStep(80, "Death certificates", _certify),)
