"""The demo's interviews, records and reference samples."""

from datetime import datetime, time, timedelta

from coroner import clock
from coroner.access.positions import Position
from coroner.demo.cast import Person, Stage
from coroner.demo.stage import Demo, DemoStep, placeholder_picture
from coroner.forensics.description import Description, EyeColor
from coroner.forensics.features import FeatureKind
from coroner.forensics.restrictions import Restriction
from coroner.ledger.transactions import transaction
from evidence.photos.reading import CheckedFile, check_file
from family_assistance.interviews import appointments, profiles, records, samples, statements
from family_assistance.interviews.models import Donor, Material, Origin, Purpose, RecordKind, Verdict
from family_assistance.interviews.rooms import ROOMS
from family_assistance.kin.demo import listed
from family_assistance.kin.order import Relationship
from family_assistance.kin.relatives import ties_of

_DENTISTS = ("Eldergrove Family Dental", "Port Ansel Dental Group", "Tamarack Smile Clinic")
_WORN = (FeatureKind.CLOTHING, FeatureKind.JEWELRY)


def _is_waiting(one: Person) -> bool:
    return one.stage in (Stage.NOT_FOUND, Stage.AT_SCENE)


def _interview_families(demo: Demo) -> None:
    portrait = check_file("portrait.jpg", placeholder_picture("Family photograph"))
    chart = check_file("chart.jpg", placeholder_picture("Dental radiograph"))
    card = check_file("prints.jpg", placeholder_picture("Fingerprint card"))

    def collect(one: Person) -> None:
        # Everything that an identification rests on is in before the remains are examined.
        began = min(demo.began_at + timedelta(hours=demo.rng.uniform(7.5, 60)), one.found_at + timedelta(hours=2))
        with clock.pretend(began):
            _interview(demo, one)
            _take_samples(demo, one)
            if one.index % 2 == 0:
                _receive(demo, one, portrait, RecordKind.PHOTOGRAPH, one.relatives[0].name)
            if one.index % 8 == 1:
                _receive(demo, one, card, RecordKind.PRINTS, "State licensing board")
        with clock.pretend(min(began + timedelta(hours=3), demo.now)):
            _dental_records(demo, one, chart)

    demo.for_each([one for one in demo.victims if not _is_waiting(one)], collect)
    with transaction():
        _book_the_rest(demo)


def _interview(demo: Demo, one: Person) -> None:
    actor, person, told = demo.staff[Position.DATA_COLLECTION], listed(demo, one), one.told
    first, second = ties_of(actor, person)[:2]
    statement = statements.begin_interview(actor, person, relative_id=first.relative_id)
    answers = {
        "born": one.born,
        "nationality": one.nationality,
        "restrictions": (Restriction.KEEP_COVERED, Restriction.NO_WASHING) if one.index % 8 == 1 else (),
        "last_contact": "Sent a message from the gate, just before boarding.",
        "description": told.description,
        "belongings": tuple(feature for feature in told.features if feature.kind in _WORN),
        "medical": tuple(feature for feature in told.features if feature.kind is FeatureKind.IMPLANT),
        "marks": tuple(feature for feature in told.features if feature.kind not in (*_WORN, FeatureKind.IMPLANT)),
        "dentist": _DENTISTS[one.index % len(_DENTISTS)],
        "sections_done": ("contact", "personal", "effects", "body", "medical"),
    }
    statements.save_section(actor, statement, "body", answers)
    if one.stage is not Stage.IN_TRANSIT:
        statements.finish(actor, statement)
    if one.index % 12 == 2:
        other_eyes = EyeColor.GREEN if told.description.eye_color is not EyeColor.GREEN else EyeColor.HAZEL
        statement = statements.begin_interview(actor, person, relative_id=second.relative_id)
        statements.save_section(actor, statement, "body", {"description": Description(eye_color=other_eyes)})
        statements.finish(actor, statement)


def _take_samples(demo: Demo, one: Person) -> None:
    actor, person = demo.staff[Position.DATA_COLLECTION], listed(demo, one)
    if one.stage < Stage.IN_EXAMINATION or one.index % 4 == 3:
        return
    for tie, relative in zip(ties_of(actor, person), one.relatives, strict=False):
        parent = Donor.MOTHER if relative.sex == "F" else Donor.FATHER
        by_blood = {
            Relationship.PARENT: parent,
            Relationship.CHILD: Donor.CHILD,
            Relationship.SIBLING: Donor.FULL_SIBLING,
        }
        if donor := by_blood.get(tie.relation):
            samples.take_sample(
                actor,
                person,
                relative_id=tie.relative_id,
                donor=donor,
                donor_sex=relative.sex,
                material=Material.SWAB,
                signature=demo.signature(),
            )


def _dental_records(demo: Demo, one: Person, chart: CheckedFile) -> None:
    actor, person = demo.staff[Position.DATA_COLLECTION], listed(demo, one)
    dentist = _DENTISTS[one.index % len(_DENTISTS)]
    request = records.request_records(
        actor,
        person,
        kind=RecordKind.DENTAL,
        holder=dentist,
        address=f"{100 + one.index} Orchard Street, Eldergrove",
        phone="+15305550160",
        reply_to="Ante-Mortem Group, Eldergrove Inn, (530) 555-0100",
        due_on=actor.incident.today() + timedelta(days=1),
    )
    if one.stage is Stage.IN_TRANSIT:
        note = "The office is closed today. Left a message with the answering service."
        records.follow_up(actor, request, note=note, due_on=request.due_on)
        return
    (document,) = records.receive_documents(
        actor, person, files=[chart], kind=RecordKind.DENTAL, source=dentist, request_id=request.id
    )
    if one.stage is Stage.RECEIVED:
        if one.index % 2 == 0:
            records.judge_document(actor, document, verdict=Verdict.QUESTIONED, why="The films carry no name or date.")
        elif one.index % 24 == 21:
            records.judge_document(actor, document, verdict=Verdict.REJECTED, why="It is another patient's chart.")
        return
    records.judge_document(actor, document, verdict=Verdict.ACCEPTED, why="Name and birth date are on each page.")
    statements.record_statement(
        actor, person, origin=Origin.DENTIST, source=dentist, document=document, teeth=one.told.teeth
    )


def _receive(demo: Demo, one: Person, file: CheckedFile, kind: RecordKind, source: str) -> None:
    actor = demo.staff[Position.DATA_COLLECTION]
    (document,) = records.receive_documents(actor, listed(demo, one), files=[file], kind=kind, source=source)
    records.judge_document(actor, document, verdict=Verdict.ACCEPTED, why="The sender confirmed whose it is.")


def _book_the_rest(demo: Demo) -> None:
    actor = demo.staff[Position.DATA_COLLECTION]
    with demo.at_hour(5):
        rooms = [
            ROOMS.add(actor, {"name": name, "seats": seats, "directions": directions})
            for name, seats, directions in (("Cedar Room", 6, "First floor"), ("Willow Room", 4, "Ground floor"))
        ]
    midnight = datetime.combine(actor.incident.today(), time(), actor.incident.zone)
    slots = (midnight + timedelta(days=day, hours=hour) for day in range(3) for hour in (9, 13, 16))
    free = [slot for slot in slots if slot > demo.now]
    for number, one in enumerate([one for one in demo.victims if _is_waiting(one)][:4]):
        person = listed(demo, one)
        appointments.book(
            actor,
            person,
            relative_ids=(ties_of(actor, person)[0].relative_id,),
            starts_at=free[number],
            staff_id=actor.id,
            room_id=rooms[number % 2].id,
            purpose=Purpose.INTERVIEW,
        )
    for one in [one for one in demo.victims if one.stage is Stage.RECEIVED][:2]:
        profiles.open_task(actor, listed(demo, one), "Ask whether an employer or the military took fingerprints")


STEPS = (DemoStep(42, "Interviews and ante-mortem records", _interview_families),)
