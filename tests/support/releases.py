"""Certificates, clearances and releases for any test, made through the real services."""

from dataclasses import replace

from coroner.access.positions import Position
from morgue.certificates import service as certificates
from morgue.certificates.models import Cause, Injury, Precision
from morgue.certificates.subjects import subject_of
from morgue.examination.findings import Manner
from morgue.release import service
from tests.support.cases import examined_case
from tests.support.families import authorize, tell_family
from tests.support.identifications import identify
from tests.support.people import new_person

SIGNATURE = (((10, 10), (60, 80), (120, 20), (200, 90)),)


def certify(staff, case, **changes):
    pathologist = staff(Position.CERTIFYING_PATHOLOGIST)
    subject = subject_of(pathologist, case)
    sheet = certificates.first_worksheet(pathologist, subject)
    sheet |= {
        "death": replace(sheet["death"], precision=Precision.APPROXIMATE, place="Alder Ridge"),
        "causes": (Cause("Blunt force injuries", "Seconds"),),
        "manner": Manner.ACCIDENT,
        "injury": Injury(description="Aircraft crash"),
    }
    for existing in certificates.certificates_of(pathologist, subject)[:1]:
        sheet |= {"version": existing.version, "reason": "New findings"}
    return certificates.write_certificate(pathologist, case, **{"sign": True} | sheet | changes)


def register(staff, certificate):
    registrar = staff(Position.RELEASE)
    certificates.register_certificate(
        registrar, certificate, file_number="3-100", registered_on=registrar.incident.today()
    )
    certificates.record_permit(
        registrar, certificate, number="P-1", issued_on=registrar.incident.today(), destination="Oak Hill"
    )
    return certificate


def ready_case(staff, person=None, **details):
    """A case that meets every condition, and its person."""
    case, person = examined_case(staff, **details), person or new_person(staff)
    identify(staff, case, person)
    tell_family(staff, person)
    authorize(staff, person)
    register(staff, certify(staff, case))
    return case, person


def at_the_door(staff, release, **changes):
    door = {
        "scans": release.numbers,
        "witness": staff(Position.FORENSIC_ASSISTANT),
        "witness_scans": release.numbers,
        "funeral_home_id": release.funeral_home_id,
        "driver": "Dana Driver",
        "identity_shown": "License D123",
        "signature": SIGNATURE,
    }
    service.hand_over(staff(Position.RELEASE), release, **door | changes)


def release_case(staff, *cases):
    release = service.clear(staff(Position.RELEASE), cases)
    at_the_door(staff, release)
    return release
