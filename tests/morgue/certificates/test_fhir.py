import json
import re
from datetime import datetime

import pytest

from coroner.access.positions import Position
from coroner.forensics.dates import PartialDate
from coroner.forensics.description import Sex
from family_assistance.kin.models import Disposition
from morgue.certificates import fhir
from morgue.certificates.models import (
    Answer,
    Cause,
    Death,
    Decedent,
    Injury,
    MaritalStatus,
    Precision,
    Pregnancy,
    TransportRole,
)
from tests.support.cases import examined_case
from tests.support.families import authorize, tell_family
from tests.support.fhir import Profile, fits
from tests.support.identifications import identify, revoke
from tests.support.needs import shared_data
from tests.support.people import new_person
from tests.support.releases import certify

pytestmark = pytest.mark.sqlite_only
at = datetime.fromisoformat


def sample(name):
    return json.loads((shared_data("formats/fhir/vrdr") / name).read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def profiles():
    names = [path.name for path in shared_data("formats/fhir/vrdr").glob("StructureDefinition-*.json")]
    return {definition["url"]: Profile(definition) for definition in map(sample, names)}


def faults(profiles, bundle):
    resources = [bundle, *(entry["resource"] for entry in bundle["entry"])]
    checked = [(profiles[url], one) for one in resources if (url := one["meta"]["profile"][0]) in profiles]
    return [fault for profile, one in checked for fault in profile.faults(one)]


def of(bundle, profile):
    return [one["resource"] for one in bundle["entry"] if one["resource"]["meta"]["profile"][0].endswith(profile)]


def download(staff, certificate):
    return staff.client(Position.RELEASE).get(staff.url("certificates.fhir_document", certificate_id=certificate.id))


def test_the_check_passes_the_guides_own_example_and_catches_changes_to_it(profiles):
    example = sample("Bundle-DeathCertificateDocument-Example1.json")
    assert faults(profiles, example) == []
    cause, manner = of(example, "part1")[0], of(example, "manner-of-death")[0]
    cause["valueCodeableConcept"]["text"], manner["status"], manner["colour"] = "x" * 121, "amended", "red"
    cause["component"][0]["code"]["coding"][0]["code"] = "line"
    del of(example, "vrdr-decedent")[0]["gender"]
    assert len(faults(profiles, example)) == 5


def test_a_full_certificate_meets_every_profile_with_its_offsets_and_partial_birth_date(staff, profiles):
    case = examined_case(staff)
    identification = identify(staff, case, person := new_person(staff))
    tell_family(staff, person)
    authorize(staff, person, "Larkspur", disposition=Disposition.CREMATION)
    died = at("2025-11-02T01:30:00-07:00")
    certificate = certify(
        staff,
        case,
        decedent=Decedent(
            "Marisol", "", "Quiñones", Sex.FEMALE, PartialDate(1978, 3), "Tepic", "900-12-3456", "1 Elm St",
            marital_status=MaritalStatus.MARRIED, spouse="Teo Ybarra", father="Raúl Quiñones", mother="Inés Soto",
            occupation="Nurse", armed_forces=Answer.NO,
        ),
        death=Death(Precision.EXACT, died, place="Alder Ridge", pronounced_at=at("2025-11-02T01:10:00-08:00")),
        causes=(Cause("Blunt force injuries", "Seconds"), Cause("Aircraft crash")),
        contributing="Heart disease",
        autopsy=Answer.YES,
        tobacco=Answer.NO,
        pregnancy=Pregnancy.NOT_PREGNANT,
        injury=Injury(died, "Ridge", "Aircraft crash", Answer.NO, TransportRole.PASSENGER),
    )  # fmt: skip
    response = download(staff, certificate)
    bundle = response.json
    assert response.mimetype == "application/fhir+json"
    assert faults(profiles, bundle) == []
    assert all(url in response.text for url in profiles)
    assert bundle["entry"][0]["resource"]["resourceType"] == "Composition"
    references = set(re.findall(r'"reference": "([^"]+)"', response.text))
    assert references == {entry["fullUrl"] for entry in bundle["entry"][1:]}
    assert not re.search(r'null|""|\[\]|\{\}', response.text)
    (patient,), (death,) = of(bundle, "vrdr-decedent"), of(bundle, "death-date")
    assert (patient["name"][0]["family"], patient["birthDate"]) == ("Quiñones", "1978-03")
    assert death["valueDateTime"] == "2025-11-02T01:30:00-07:00"
    assert death["component"][0]["valueDateTime"] == "2025-11-02T01:10:00-08:00"
    example = sample("Bundle-DeathCertificateDocument-Example1.json")
    for profile, (coded, words) in {
        "father": ("relationship", "Raúl Quiñones"),
        "mother": ("relationship", "Inés Soto"),
        "spouse": ("relationship", "Teo Ybarra"),
        "usual-work": ("code", "Nurse"),
        "military-service": ("code", "'N'"),
        "disposition-method": ("code", "449961000124104"),
        "funeral-home": ("type", "Larkspur"),
    }.items():
        (ours,), (theirs,) = of(bundle, profile), of(example, profile)
        assert ours["meta"] == theirs["meta"] and fits(theirs[coded], ours[coded]) and words in str(ours), profile
    lines = [(one["component"][0]["valueInteger"], one["valueCodeableConcept"]["text"]) for one in of(bundle, "part1")]
    assert lines == [(1, "Blunt force injuries"), (2, "Aircraft crash")]
    revoke(staff, identification)
    assert download(staff, certificate).status_code == 422


def test_unidentified_remains_have_no_made_up_name_or_date_and_a_draft_is_not_sent(staff, profiles):
    case, unknown = examined_case(staff), Death(Precision.UNKNOWN, place="Alder Ridge")
    assert download(staff, certify(staff, case, death=unknown, sign=False)).status_code == 422
    bundle = download(staff, certify(staff, case, death=unknown)).json
    assert faults(profiles, bundle) == []
    assert of(bundle, "vrdr-decedent")[0]["name"][0].keys() == {"use", "extension"}
    assert "valueDateTime" not in of(bundle, "death-date")[0]


@pytest.mark.parametrize(
    ("death", "value", "parts"),
    [
        (Death(Precision.DATE_ONLY, day=PartialDate(2020, 11, 12)), "2020-11-12", [2020, 11, 12]),
        (Death(Precision.DATE_ONLY, day=PartialDate(2020, 11)), "2020-11", [2020, 11, None]),
        (
            Death(Precision.BETWEEN, at("2020-11-12T23:00-08:00"), at("2020-11-13T02:00-08:00")),
            "2020-11",
            [2020, 11, None],
        ),
        (Death(Precision.BETWEEN, at("2020-12-31T23:00-08:00"), at("2021-12-31T02:00-08:00")), None, [None] * 3),
    ],
)
def test_a_date_is_never_more_exact_than_the_certificate(death, value, parts):
    written = fhir._time_of_death(death)
    assert written["valueDateTime"] == value
    assert [one.get("valueUnsignedInt") for one in written["_valueDateTime"]["extension"][0]["extension"]][:3] == parts


def test_each_manner_has_the_code_of_the_guides_value_set():
    (included,) = sample("ValueSet-vrdr-manner-of-death-vs.json")["compose"]["include"]
    words = {one["code"]: one["display"].casefold() for one in included["concept"]}
    assert set(fhir._MANNERS.values()) == set(words)
    assert all(manner.value.replace("pending", "awaiting") in words[code] for manner, code in fhir._MANNERS.items())
