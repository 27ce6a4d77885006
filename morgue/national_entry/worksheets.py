"""One worksheet serves both systems: each fact in words for NamUs, beside its NCIC field and value."""

from collections.abc import Iterable, Sequence

from coroner import clock
from coroner.access.actor import Actor
from coroner.errors import Refused
from coroner.forensics.dental import DentalChart, describe_code
from coroner.forensics.dental_text import ncic_code
from coroner.forensics.description import Description, Profile, write_height, write_range, write_weight
from coroner.printing.document import Document
from family_assistance.interviews import profiles
from family_assistance.interviews.models import RecordKind
from family_assistance.interviews.statements import statements_of
from family_assistance.missing.models import MissingPerson, PersonState
from morgue.examination import forms, leads, specimens
from morgue.examination.models import FormKind
from morgue.identification.standing import identification_of
from morgue.national_entry import ncic
from morgue.stations.anatomy import write_parts
from morgue.stations.groups import group_of
from morgue.stations.models import Case

Fact = tuple[str, object, str, str]
"""What it is, its words, its NCIC field and its NCIC value."""

_TITLE = "NamUs and NCIC worksheet"
_HOW = (
    "Type the words into NamUs and the codes into NCIC. An empty box is not on the record: leave it, or ask. "
    "The NCIC operator codes race, marks and jewelry, and checks each code against the current manual."
)


def missing_person_worksheet(actor: Actor, person: MissingPerson) -> bytes:
    if person.state is not PersonState.MISSING:
        raise Refused("Only someone who is on the missing list is entered in NamUs and NCIC.")
    profile, told = profiles.profile_of(actor, person), statements_of(actor, person)
    seen_on = person.last_seen_at and actor.incident.day_of(person.last_seen_at)
    document = _begin(actor, f"Missing person {person.number}")
    _facts(
        document,
        "The person",
        [
            ("Agency case number", f"{actor.incident.code} {person.number}", "OCA", ""),
            ("Last name", person.family_name, "NAM", ""),
            ("First and middle names", person.given_name, "NAM", ""),
            ("Other names", person.other_names, "AKA", ""),
            ("Date of birth", person.date_of_birth, "DOB", ncic.day(person.date_of_birth)),
            ("Age", write_range(*person.ages) if person.ages else "", "", ""),
            ("Place of birth", _each_once(one.birthplace for one in told), "POB", ""),
            ("Nationality", person.nationality, "CTZ", ""),
            *_description(profile.description, ncic.height(profile.description.height_cm)),
            ("Home", ", ".join(filter(None, (person.street, person.city))), "", ""),
            ("Date of last contact", seen_on and clock.write_day(seen_on), "DLC", ncic.day(seen_on)),
            ("Last seen", person.last_seen, "MIS", ""),
            ("Circumstances", f"Missing in a disaster: {actor.incident.name}", "MKE", "EMV"),
        ],
    )
    _features(document, profile)
    records, samples = profiles.accepted_documents(actor, person), profiles.reference_samples(actor, person)
    document.heading("Means of identification held")
    document.facts(
        [
            *((kind.label, len(records[kind]) or "") for kind in RecordKind if kind is not RecordKind.OTHER),
            ("DNA reference samples", len(samples) or ""),
            ("Dentist", _each_once(one.dentist for one in told)),
        ],
        "None",
    )
    return _finish(document, profile.teeth, missing_person=True)


def unidentified_worksheet(actor: Actor, case: Case) -> bytes:
    item, group, found = case.item, group_of(actor, case), case.profile.description
    found_on = actor.incident.day_of(item.found_at)
    document = _begin(actor, f"Unidentified remains {case.number}")
    if any(identification_of(actor, one) for one in group):
        document.heading("DO NOT ENTER: these remains, or others of the same person, are identified")
    _facts(
        document,
        "The remains",
        [
            ("Agency case number", case.number, "OCA", ""),
            ("Date found", clock.write_day(found_on), "DBF", ncic.day(found_on)),
            ("Where found", str(item.found), "MIS", ""),
            ("Circumstances", f"Recovered from a disaster: {actor.incident.name}", "MKE", "EUV"),
            ("Condition", case.summary, "", ""),
            ("Parts recovered", write_parts(case.parts), "BPS", ""),
            ("Re-associated with", ", ".join(one.number for one in group if one.id != case.id), "", ""),
            ("Estimated age", write_range(found.age_min, found.age_max), "EYB", ncic.birth_years(found, found_on)),
            *_description(found, ncic.height(found.height_min_cm, found.height_max_cm)),
            ("Manner and cause", ": ".join(filter(None, (case.manner and case.manner.label, case.cause))), "CDA", ""),
        ],
    )
    _features(document, case.profile)
    signed = forms.standing_forms(forms.forms_of(actor, case))
    dental = signed.get(FormKind.ODONTOLOGY)
    document.heading("Means of identification held")
    document.facts(
        [
            ("Usable prints", "Yes" * any(map(leads.has_usable_prints, signed.values()))),
            ("Dental images", ", ".join(one.label for one in dental.findings.dental_imaging) if dental else ""),
            ("Specimens retained", ", ".join(one.number for one in specimens.retained_specimens(actor, *group))),
        ],
        "None",
    )
    return _finish(document, case.profile.teeth, missing_person=False)


def _begin(actor: Actor, subject: str) -> Document:
    document = Document(actor, _TITLE, subject)
    document.paragraph(_HOW)
    return document


def _facts(document: Document, heading: str, facts: Sequence[Fact]) -> None:
    document.heading(heading)
    rows = ([label, str(words or ""), field, value] for label, words, field, value in facts)
    document.table(["", "In words", "NCIC field", "NCIC value"], rows, (3, 6, 1.6, 2))


def _description(told: Description, coded_height: str) -> list[Fact]:
    heights = dict.fromkeys(write_height(cm) for cm in (told.height_min_cm, told.height_max_cm) if cm)
    hair, eyes = told.hair_color, told.eye_color
    return [
        ("Sex", told.sex and told.sex.label, "SEX", told.sex.value if told.sex else ""),
        ("Race or ethnicity", "", "RAC", ""),
        ("Height", " to ".join(heights), "HGT", coded_height),
        ("Weight", told.weight_kg and write_weight(told.weight_kg), "WGT", ncic.weight(told.weight_kg)),
        ("Hair color", hair and hair.label, "HAI", ncic.HAIR.get(hair, "") if hair else ""),
        ("Eye color", eyes and eyes.label, "EYE", ncic.EYES.get(eyes, "") if eyes else ""),
    ]


def _features(document: Document, profile: Profile) -> None:
    document.heading("Marks, implants, clothing and jewelry")
    rows = ([one.kind.label, one.place, one.description, one.serial] for one in profile.features)
    document.table(["What", "Where", "Description", "Serial or inscription"], rows, (3, 2, 5, 3), "None is recorded.")


def _finish(document: Document, chart: DentalChart, *, missing_person: bool) -> bytes:
    document.heading("Teeth, by Universal number")
    document.facts([("NCIC dental characteristics (DCH)", ncic.teeth(chart, missing_person=missing_person))])
    if chart.charted:

        def tooth(number: int) -> list[str]:
            code = chart.code(number)
            words = describe_code(code) if code else "Not charted"
            return [f"{number:02}", ncic_code(code, missing_person=missing_person), words]

        rows = ([*tooth(upper), *tooth(33 - upper)] for upper in range(1, 17))
        document.table(["Upper", "NCIC", "As charted", "Lower", "NCIC", "As charted"], rows, (1, 1.5, 4, 1, 1.5, 4))
        caution = " A tooth that was not charted is coded V." * missing_person
        document.paragraph(f"NCIC's codes say less than the chart, so have a dentist check them.{caution}")
    document.signature_lines("Entered by, and when", "NamUs number", "NCIC number (NIC)")
    return document.render()


def _each_once(texts: Iterable[str]) -> str:
    return "; ".join(dict.fromkeys(filter(None, texts)))
