"""A certificate from its worksheet to registration and the permit for disposition."""

import re
from collections.abc import Iterable
from datetime import date
from typing import Any

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.database import db
from coroner.errors import Refused
from coroner.incidents.service import incident_of
from coroner.ledger.actions import Action
from coroner.ledger.queries import fetch, find_all, select_records
from coroner.ledger.records import check_seals
from coroner.ledger.transactions import command
from coroner.ledger.writing import expect_version, save
from family_assistance.interviews.models import StatementState
from family_assistance.interviews.statements import statements_of
from family_assistance.kin.family import kin_of
from family_assistance.kin.order import Relationship, Standing
from family_assistance.kin.persons import not_missing_because
from family_assistance.kin.relatives import ties_of
from family_assistance.missing.models import MissingPerson
from family_assistance.missing.service import current_person
from morgue.certificates.models import (
    Cause,
    Certificate,
    CertificateState,
    Death,
    Decedent,
    Injury,
    Permit,
    Petition,
    PetitionState,
    Precision,
)
from morgue.certificates.subjects import Subject, subject_for, subject_of, subject_to_work_on
from morgue.examination.findings import Manner
from morgue.stations.models import Case

DRAFTED = Action("certificate.drafted", "Worked on a death certificate")
CERTIFIED = Action("certificate.certified", "Certified a death")
AMENDED = Action("certificate.amended", "Amended a death certificate")
FILED = Action("certificate.filed", "Sent a certificate to the registrar")
REGISTERED = Action("certificate.registered", "Recorded a death's registration")
PERMITTED = Action("certificate.permit_recorded", "Recorded a permit for disposition")
VOIDED = Action("certificate.voided", "Voided a death certificate")

_FROM_INJURY = (Manner.ACCIDENT, Manner.SUICIDE, Manner.HOMICIDE)
_COUNTY = re.compile(r".+? (County|Parish|Borough)\b")
_ABBREVIATION = re.compile(r"\b(?:MI|CHF|COPD|CVA|GSW|MVA|MVC|TBI|ASCVD|CAD|BFT|CO)\b|\b[sw]/[p ]")
_WITH_REGISTRAR = (CertificateState.FILED, CertificateState.REGISTERED)


def certificates_of(actor: Actor, subject: Subject) -> list[Certificate]:
    """One, or none. A merge of two persons who each had one leaves two, until one is voided."""
    case_ids = [case.id for case in subject.cases]
    own = Certificate.person_id.in_(subject.person_ids) if subject.person else Certificate.case_id.in_(case_ids)
    found = find_all(actor, Certificate, own)
    check_seals(*found)
    return [certificate for certificate in found if certificate.state is not CertificateState.VOID]


def subject_of_certificate(actor: Actor, certificate: Certificate) -> Subject:
    if certificate.person_id:
        return subject_for(actor, current_person(actor, certificate.person_id))
    return subject_of(actor, fetch(actor, Case, str(certificate.case_id)))


def doubt_about(actor: Actor, certificate: Certificate, subject: Subject) -> str:
    """Why it can no longer be relied on, or nothing."""
    if subject.person and certificate.case_id:
        return "These remains have since been identified. Void this certificate, and make one in the person's name."
    if subject.person and (problem := not_missing_because(subject.person)):
        return f"{problem} Void the certificate, and tell the registrar."
    if not subject.cases:
        return "No remains are identified as this person any more. Void the certificate, and tell the registrar."
    if not set(certificate.identification_ids) <= {one.id for one in subject.identifications.values()}:
        return "An identification that it was certified on has been revoked. The pathologist must amend it."
    if len(certificates_of(actor, subject)) > 1:
        return "There are two certificates for one person. Void one of them."
    return ""


def first_worksheet(actor: Actor, subject: Subject) -> dict[str, Any]:
    """What the record already knows. The time of death is left for the pathologist."""
    incident, person, first = incident_of(actor), subject.person, subject.cases[0]
    examined = next((case for case in subject.cases if case.cause), first)
    county = _COUNTY.match(incident.jurisdiction)
    return {
        "decedent": _decedent(actor, person) if person else Decedent(sex=first.profile.description.sex),
        "death": Death(
            at=incident.began_at,
            place=incident.location,
            county=county[0] if county else "",
            pronounced_at=first.item.pronounced_at,
            pronounced_by=first.item.pronounced_by,
        ),
        "causes": (Cause(examined.cause[:120]),) if examined.cause else (),
        "manner": examined.manner,
        "injury": Injury(at=incident.began_at, place=incident.location, description=_usual_injury(actor)),
    }


def _usual_injury(actor: Actor) -> str:
    """Only words that the last two certificates share, since those of one may be about that person alone."""
    newest_first = select_records(actor, Certificate).order_by(None).order_by(Certificate.created_seq.desc())
    last = [one.injury.description for one in db.session.scalars(newest_first.limit(2))]
    return last[0] if len(last) == 2 and last[0] == last[1] else ""


def _decedent(actor: Actor, person: MissingPerson) -> Decedent:
    """Where relatives' answers differ, the box is left for the pathologist."""

    def agreed(answers: Iterable[str]) -> str:
        given = set(filter(None, answers))
        return given.pop() if len(given) == 1 else ""

    told = [one for one in statements_of(actor, person) if one.state is not StatementState.WITHDRAWN]
    married = (Relationship.SPOUSE, Relationship.DOMESTIC_PARTNER)
    living = (tie for tie in ties_of(actor, person) if tie.standing is not Standing.DECEASED)
    spouse = agreed(tie.relative.name for tie in living if tie.relation in married)
    listed = ("given_name", "family_name", "sex", "date_of_birth", "street", "city")
    return Decedent(
        **{name: getattr(person, name) for name in listed},
        birthplace=agreed(one.birthplace for one in told),
        occupation=agreed(one.occupation for one in told),
        spouse=spouse,
        informant=_informant(actor, person),
    )


def _informant(actor: Actor, person: MissingPerson) -> str:
    """Of those who control disposition, whoever signed the authorization, or else the main contact."""
    kin = kin_of(actor, person)
    signed = kin.authorization_status().authorization
    signers = {one.relative_id for one in signed.signatures} if signed else set()
    in_control = [] if kin.is_disputed else [tie for tie in kin.ties if kin.control.includes(tie.relative_id)]
    ranked = sorted(in_control, key=lambda tie: (tie.relative_id not in signers, not tie.is_main_contact))
    return ranked[0].label if ranked else ""


@command(Permission.CERTIFY)
def write_certificate(
    actor: Actor, /, case: Case, *, sign: bool = False, reason: str = "", version: int | None = None, **worksheet: Any
) -> Certificate:
    """Save the draft, or with `sign` certify it. Any change after that is an amendment, and needs a reason."""
    subject = subject_to_work_on(actor, case)
    if not case.kind.is_one_person:
        raise Refused("Only the remains of one person get a death certificate.")
    certificate = next(iter(certificates_of(actor, subject)), None)
    if certificate is None:
        certificate = Certificate(person_id=subject.person.id) if subject.person else Certificate(case_id=case.id)
        _take_over_court_order(actor, certificate, subject)
    elif version is None:
        raise Refused("There is already a certificate for this person. Open it, and change that one.")
    else:
        expect_version(certificate, version)
    is_amendment = certificate.state is not CertificateState.DRAFT
    if is_amendment and not reason.strip():
        raise Refused("Give the reason for the amendment.", field="reason")
    certificate.update(**worksheet)
    if not sign and not is_amendment:
        return save(actor, certificate, DRAFTED)
    _check_complete(certificate, subject)
    certificate.update(
        identification_ids=tuple(one.id for one in subject.identifications.values()),
        certified_by_id=actor.account_id,
        certified_at=clock.now(),
        is_pending=certificate.manner is Manner.PENDING or "pending" in certificate.causes[0].condition.casefold(),
    )
    if is_amendment:
        certificate.update(amendments=certificate.amendments + 1, amendment_due=certificate.state in _WITH_REGISTRAR)
    else:
        certificate.state = CertificateState.CERTIFIED
    return save(actor, certificate, AMENDED if is_amendment else CERTIFIED, reason=reason)


@command(Permission.CERTIFICATES_REGISTER)
def file_certificate(actor: Actor, /, certificate: Certificate, *, filed_on: date) -> None:
    """The certificate itself, or the amendment that is due."""
    _require_sound(actor, certificate)
    if certificate.state is CertificateState.CERTIFIED:
        certificate.update(state=CertificateState.FILED, filed_on=filed_on)
    elif not certificate.amendment_due:
        raise Refused("The registrar already has this version.")
    certificate.amendment_due = False
    save(actor, certificate, FILED)


@command(Permission.CERTIFICATES_REGISTER)
def register_certificate(actor: Actor, /, certificate: Certificate, *, file_number: str, registered_on: date) -> None:
    _require_sound(actor, certificate)
    certificate.update(state=CertificateState.REGISTERED, file_number=file_number, registered_on=registered_on)
    certificate.filed_on = certificate.filed_on or registered_on
    save(actor, certificate, REGISTERED)


@command(Permission.CERTIFICATES_REGISTER)
def record_permit(actor: Actor, /, certificate: Certificate, *, number: str, issued_on: date, destination: str) -> None:
    _require_sound(actor, certificate)
    if certificate.state is not CertificateState.REGISTERED:
        raise Refused("A permit is issued only once the death is registered. Record the registration first.")
    certificate.permit = Permit(number, issued_on, destination)
    save(actor, certificate, PERMITTED)


@command(Permission.CERTIFY, Permission.CERTIFICATES_REGISTER)
def void_certificate(actor: Actor, /, certificate: Certificate, *, reason: str) -> None:
    if certificate.state is CertificateState.VOID:
        raise Refused("That certificate is already void.")
    certificate.update(state=CertificateState.VOID, is_pending=False, amendment_due=False)
    save(actor, certificate, VOIDED, reason=reason)


def _take_over_court_order(actor: Actor, certificate: Certificate, subject: Subject) -> None:
    """A death that a court established is registered already, so this certificate amends that record."""
    registered = (Petition.person_id.in_(subject.person_ids), Petition.state == PetitionState.REGISTERED)
    for petition in find_all(actor, Petition, *registered):
        certificate.file_number = petition.file_number


def _require_sound(actor: Actor, certificate: Certificate) -> None:
    if certificate.state in (CertificateState.DRAFT, CertificateState.VOID):
        raise Refused("The pathologist has not certified this death, or the certificate is void.")
    if doubt := doubt_about(actor, certificate, subject_of_certificate(actor, certificate)):
        raise Refused(doubt)


def _check_complete(certificate: Certificate, subject: Subject) -> None:
    death, person = certificate.death, subject.person
    if person and (problem := not_missing_because(person)):
        raise Refused(problem)
    if person and not certificate.decedent.name:
        raise Refused("Give the legal name.", field="decedent-family_name")
    if not person and certificate.decedent.name:
        raise Refused("These remains are not identified, so leave the name empty.", field="decedent-family_name")
    if death.precision is None:
        raise Refused("Say how well the time of death is known.", field="death-precision")
    if death.precision is Precision.DATE_ONLY and not death.day:
        raise Refused("Give the date of death, or as much of it as is known.", field="death-day")
    if death.precision in (Precision.EXACT, Precision.APPROXIMATE, Precision.BETWEEN) and not death.at:
        raise Refused("Give the time of death.", field="death-at")
    if death.precision is Precision.BETWEEN and not (death.at and death.latest and death.at < death.latest):
        raise Refused("Give the end of the range, later than its start.", field="death-latest")
    if death.precision is Precision.EXACT and death.at and death.pronounced_at and death.pronounced_at < death.at:
        raise Refused("Death was pronounced before it happened. Check both times.", field="death-pronounced_at")
    if not death.place:
        raise Refused("Give the place of death.", field="death-place")
    if not 1 <= len(certificate.causes) <= 4:
        raise Refused("Give one to four causes. If the cause is not known yet, write “Pending”.", field="causes")
    for line, cause in enumerate(certificate.causes):
        if short := _ABBREVIATION.search(cause.condition):
            raise Refused(f"Registrars refuse abbreviations. Write out “{short[0]}”.", field=f"causes-{line}-condition")
    if certificate.manner is None:
        raise Refused("Choose the manner of death. It may be pending.", field="manner")
    if certificate.manner in _FROM_INJURY and not certificate.injury.description:
        raise Refused("Describe how the injury happened.", field="injury-description")
