"""A certified death as an HL7 FHIR R4 document, after the Vital Records Death Reporting guide (VRDR) 3.0."""

import re
import uuid
from collections import defaultdict
from datetime import datetime
from typing import Any

from coroner import clock
from coroner.access import accounts
from coroner.access.actor import Actor
from coroner.errors import Refused
from coroner.forensics.dates import PartialDate
from coroner.forensics.description import Sex
from family_assistance.kin import authority
from family_assistance.kin.models import Authorization, Disposition
from morgue.certificates import service
from morgue.certificates.models import (
    Answer,
    Certificate,
    CertificateState,
    Death,
    Decedent,
    MaritalStatus,
    Precision,
    Pregnancy,
)
from morgue.examination.findings import Manner

Json = dict[str, Any]
VRDR = "http://hl7.org/fhir/us/vrdr"
_CORE = "http://hl7.org/fhir/StructureDefinition"
_HL7 = "http://terminology.hl7.org/CodeSystem"
_LOINC, _SNOMED = "http://loinc.org", "http://snomed.info/sct"
_PARTIAL = "http://hl7.org/fhir/us/vr-common-library/StructureDefinition/Extension-partial-date-time-vr"
_NOT_KNOWN = {"extension": [{"url": f"{_CORE}/data-absent-reason", "valueCode": "unknown"}]}

_MANNERS = {
    Manner.NATURAL: "38605008",
    Manner.ACCIDENT: "7878000",
    Manner.SUICIDE: "44301001",
    Manner.HOMICIDE: "27935005",
    Manner.PENDING: "185973002",
    Manner.UNDETERMINED: "65037004",
}
_MARITAL = {
    MaritalStatus.MARRIED: "M",
    MaritalStatus.SEPARATED: "L",
    MaritalStatus.WIDOWED: "W",
    MaritalStatus.DIVORCED: "D",
    MaritalStatus.NEVER_MARRIED: "S",
}
_PREGNANCY = {
    Pregnancy.NOT_PREGNANT: "1",
    Pregnancy.AT_DEATH: "2",
    Pregnancy.WITHIN_42_DAYS: "3",
    Pregnancy.WITHIN_A_YEAR: "4",
}
_DISPOSITIONS = {
    Disposition.BURIAL: "449971000124106",
    Disposition.CREMATION: "449961000124104",
    Disposition.ABROAD: "449941000124103",  # removal from the state
}
_DISPOSITION = "DecedentDisposition"
_PERSON, _INVESTIGATION, _CERTIFICATION = "DecedentDemographics", "DeathInvestigation", "DeathCertification"


class _Entries:
    """The bundle's resources. Their addresses follow from the certificate, so two downloads agree."""

    def __init__(self, certificate: Certificate) -> None:
        self.namespace = uuid.UUID(certificate.id)
        self.entries: list[Json] = []
        self.sections: dict[str, list[Json]] = defaultdict(list)
        self.subject = self.add(_PERSON, "Patient", "decedent", **_patient(certificate.decedent, certificate.id))

    def add(self, section: str, kind: str, profile: str, /, **content: Any) -> Json:
        """Returns a reference to it."""
        own_id = uuid.uuid5(self.namespace, f"{profile} {len(self.entries)}")
        resource = {"resourceType": kind, "id": str(own_id), "meta": _meta(profile), **content}
        self.entries.append({"fullUrl": own_id.urn, "resource": resource})
        self.sections[section].append({"reference": own_id.urn})
        return {"reference": own_id.urn}

    def observe(self, section: str, profile: str, loinc: str, **content: Any) -> None:
        usual = {"status": "final", "code": _coded(_LOINC, loinc), "subject": self.subject}
        self.add(section, "Observation", profile, **usual, **content)


def death_record(actor: Actor, certificate: Certificate) -> Json:
    if certificate.state in (CertificateState.DRAFT, CertificateState.VOID) or not certificate.certified_at:
        raise Refused("Only a certified death can be sent. This certificate is a draft, or void.")
    subject = service.subject_of_certificate(actor, certificate)
    if doubt := service.doubt_about(actor, certificate, subject):
        raise Refused(doubt)
    incident, bundle = actor.incident, _Entries(certificate)
    signed_at = _time(certificate.certified_at.astimezone(incident.zone))
    name = [{"use": "official", "text": accounts.name_of(certificate.certified_by_id)}]
    certifier = bundle.add(_CERTIFICATION, "Practitioner", "certifier", name=name)
    certification = bundle.add(
        _CERTIFICATION,
        "Procedure",
        "death-certification",
        identifier=[{"value": certificate.file_number}],
        status="completed",
        code=_coded(_SNOMED, "308646001"),
        subject=bundle.subject,
        performedDateTime=signed_at,
        performer=[{"actor": certifier}],
    )
    _add_causes(bundle, certificate, certifier)
    _add_circumstances(bundle, certificate)
    _add_family_and_work(bundle, certificate.decedent)
    signed = authority.authorization_status(actor, subject.person) if subject.person else None
    _add_disposition(bundle, certificate, signed.authorization if signed and signed.stands else None)
    bundle.add(
        "",
        "Composition",
        "death-certificate",
        status="amended" if certificate.amendments else "final",
        type=_coded(_LOINC, "64297-5"),
        subject=bundle.subject,
        date=signed_at,
        author=[certifier],
        title=f"{'EXERCISE: ' * incident.is_exercise}Death Certificate",
        attester=[{"mode": "legal", "time": signed_at, "party": certifier}],
        event=[{"code": [_coded(_SNOMED, "307930005")], "detail": [certification]}],
        section=[
            {"code": _coded(f"{VRDR}/CodeSystem/vrdr-document-section-cs", code), "entry": references}
            for code, references in bundle.sections.items()
        ],
    )
    test_data = [{"system": f"{_HL7}/v3-ActReason", "code": "HTEST"}] * incident.is_exercise
    document: Json = _without_blanks(
        {
            "resourceType": "Bundle",
            "meta": _meta("death-certificate-document") | {"security": test_data},
            # The national number is the registrar's to give, so this is the incident's own.
            "identifier": {"system": uuid.UUID(incident.id, version=4).urn, "value": certificate.id[:12]},
            "type": "document",
            "timestamp": _time(clock.now().astimezone(incident.zone)),
            "entry": [bundle.entries[-1], *bundle.entries[:-1]],
        }
    )
    return document


def _patient(decedent: Decedent, record_id: str) -> Json:
    gender = {Sex.FEMALE: "female", Sex.MALE: "male", None: "unknown"}[decedent.sex]
    identifiers: list[Json] = [{"system": "urn:ietf:rfc:3986", "value": uuid.UUID(record_id).urn}]
    if len(digits := re.sub("[^0-9]", "", decedent.social_security_number)) == 9:
        social = {"type": _coded(f"{_HL7}/v2-0203", "SS"), "system": "http://hl7.org/fhir/sid/us-ssn", "value": digits}
        identifiers.append(social)
    sex = _coded("http://hl7.org/fhir/administrative-gender", gender)
    extensions = [{"url": f"{VRDR}/StructureDefinition/NVSS-SexAtDeath", "valueCodeableConcept": sex}]
    if decedent.birthplace:
        extensions.append({"url": f"{_CORE}/patient-birthPlace", "valueAddress": {"text": decedent.birthplace}})
    name = {"use": "official", "family": decedent.family_name, "given": [decedent.given_name, decedent.middle_name]}
    marital = decedent.marital_status
    return {
        "extension": extensions,
        "identifier": identifiers,
        "name": [name | ({} if decedent.name else _NOT_KNOWN)],
        "gender": gender,
        "birthDate": decedent.date_of_birth and decedent.date_of_birth.isoformat(),
        "deceasedBoolean": True,
        "address": [{"line": [decedent.street], "city": decedent.city, "state": decedent.state}],
        "maritalStatus": marital and _coded(f"{_HL7}/v3-MaritalStatus", _MARITAL[marital]),
        "contact": [{"name": {"text": decedent.informant}}],
    }


def _add_family_and_work(bundle: _Entries, decedent: Decedent) -> None:
    for relation, code in (("father", "FTH"), ("mother", "MTH"), ("spouse", "SPS")):
        if name := getattr(decedent, relation):  # as one text, since the worksheet does not divide it
            tie = {"active": True, "patient": bundle.subject, "relationship": [_coded(f"{_HL7}/v3-RoleCode", code)]}
            bundle.add(_PERSON, "RelatedPerson", f"decedent-{relation}", **tie, name=[{"text": name}])
    if served := _yes_or_no(decedent.armed_forces):
        bundle.observe(_PERSON, "decedent-military-service", "55280-2", valueCodeableConcept=served)
    if decedent.occupation:
        bundle.observe(_PERSON, "decedent-usual-work", "21843-8", valueCodeableConcept={"text": decedent.occupation})


def _add_disposition(bundle: _Entries, certificate: Certificate, signed: Authorization | None) -> None:
    """The place is the permit's. The method and the funeral home are those of the family's standing authorization."""
    if certificate.permit:
        kind = [_coded(f"{VRDR}/CodeSystem/vrdr-location-type-cs", "disposition")]
        bundle.add(_DISPOSITION, "Location", "disposition-location", name=certificate.permit.destination, type=kind)
    if signed:
        kind = [_coded(f"{VRDR}/CodeSystem/vrdr-organization-type-cs", "funeralhome")]
        home = {"name": signed.funeral_home, "address": [{"text": signed.funeral_home_address}]}
        bundle.add(_DISPOSITION, "Organization", "funeral-home", active=True, type=kind, **home)
    if signed and signed.disposition in _DISPOSITIONS:
        method = _coded(_SNOMED, _DISPOSITIONS[signed.disposition])
        bundle.observe(_DISPOSITION, "decedent-disposition-method", "80905-3", valueCodeableConcept=method)


def _add_causes(bundle: _Entries, certificate: Certificate, certifier: Json) -> None:
    def opinion(profile: str, loinc: str, value: Json, **content: Any) -> None:
        bundle.observe(_CERTIFICATION, profile, loinc, performer=[certifier], valueCodeableConcept=value, **content)

    for line, cause in enumerate(certificate.causes, 1):
        unknown = {"valueCodeableConcept": _coded(f"{_HL7}/v3-NullFlavor", "UNK")}
        parts = [
            {"code": _coded(f"{VRDR}/CodeSystem/vrdr-component-cs", "lineNumber"), "valueInteger": line},
            {"code": _coded(_LOINC, "69440-6"), **({"valueString": cause.interval} if cause.interval else unknown)},
        ]
        opinion("cause-of-death-part1", "69453-9", {"text": cause.condition}, component=parts)
    if certificate.contributing:
        opinion("cause-of-death-part2", "69441-4", {"text": certificate.contributing})
    if certificate.manner:
        opinion("manner-of-death", "69449-7", _coded(_SNOMED, _MANNERS[certificate.manner]))


def _add_circumstances(bundle: _Entries, certificate: Certificate) -> None:
    death, injury = certificate.death, certificate.injury
    pronounced = _components({"80616-6": {"valueDateTime": _time(death.pronounced_at)}})
    bundle.observe(_INVESTIGATION, "death-date", "81956-5", **_time_of_death(death), component=pronounced)
    if death.place or death.county:
        kind = [_coded(f"{VRDR}/CodeSystem/vrdr-location-type-cs", "death")]
        place = {"name": death.place or death.county, "type": kind, "address": {"district": death.county}}
        bundle.add(_INVESTIGATION, "Location", "death-location", **place)
    details = {
        "69444-8": _yes_or_no(injury.at_work),
        "69450-5": {"text": injury.place},
        "69451-3": {"text": injury.transport_role and injury.transport_role.label},
    }
    parts = _components({code: {"valueCodeableConcept": value} for code, value in details.items()})
    if injury.description or injury.at or parts:
        how = {"effectiveDateTime": _time(injury.at), "valueCodeableConcept": {"text": injury.description}}
        bundle.observe(_INVESTIGATION, "injury-incident", "11374-6", **how, component=parts)
    tobacco, pregnancy = certificate.tobacco, certificate.pregnancy
    answers = {
        ("autopsy-performed-indicator", "85699-7"): _yes_or_no(certificate.autopsy),
        ("tobacco-use-contributed-to-death", "69443-0"): tobacco
        and _coded(_SNOMED, "373066001" if tobacco is Answer.YES else "373067005"),
        ("decedent-pregnancy-status", "69442-2"): pregnancy
        and _coded(f"{VRDR}/CodeSystem/CodeSystem-death-pregnancy-status", _PREGNANCY[pregnancy]),
    }
    for (profile, loinc), answer in answers.items():
        if answer:
            bundle.observe(_INVESTIGATION, profile, loinc, valueCodeableConcept=answer)


def _time_of_death(death: Death) -> Json:
    """Never more exact than the certificate: of a range, only what its two ends share."""
    if death.precision in (Precision.EXACT, Precision.APPROXIMATE):
        return {"valueDateTime": _time(death.at), "method": {"text": death.precision.label}}
    day, note = death.day if death.precision is Precision.DATE_ONLY else None, ""
    if death.precision is Precision.BETWEEN and death.at and death.latest:
        first, last = death.at.timetuple()[:3], death.latest.timetuple()[:3]
        shared = [first[size - 1] for size in (1, 2, 3) if first[:size] == last[:size]]
        day, note = PartialDate(*shared) if shared else None, f"Between {_time(death.at)} and {_time(death.latest)}"
    parts = [
        {"url": part, **({"valueUnsignedInt": value} if value else {"_valueUnsignedInt": _NOT_KNOWN})}
        for part in ("year", "month", "day")
        for value in [getattr(day, part, None)]
    ]
    partial = {"url": _PARTIAL, "extension": [*parts, {"url": "time", "_valueTime": _NOT_KNOWN}]}
    return {
        "valueDateTime": day and day.isoformat(),
        "_valueDateTime": {"extension": [partial]},
        "note": [{"text": note}],
    }


def _components(values: dict[str, Json]) -> list[Json]:
    return [{"code": _coded(_LOINC, code), **value} for code, value in values.items() if _without_blanks(value)]


def _yes_or_no(answer: Answer | None) -> Json | None:
    return _coded(f"{_HL7}/v2-0136", "Y" if answer is Answer.YES else "N") if answer else None


def _coded(system: str, code: str) -> Json:
    return {"coding": [{"system": system, "code": code}]}


def _meta(profile: str) -> Json:
    return {"profile": [f"{VRDR}/StructureDefinition/vrdr-{profile}"]}


def _time(moment: datetime | None) -> str:
    return moment.isoformat(timespec="seconds") if moment else ""


def _without_blanks(value: Any) -> Any:
    """FHIR allows no null, and no empty string, list or object."""
    blanks: tuple[Any, ...] = (None, "", [], {})
    if isinstance(value, dict):
        return {name: kept for name, one in value.items() if (kept := _without_blanks(one)) not in blanks}
    if isinstance(value, list):
        return [kept for one in value if (kept := _without_blanks(one)) not in blanks]
    return value
