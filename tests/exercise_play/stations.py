"""Each specialist's form, filled in from their line of the victim card."""

from coroner import clock
from coroner.access.positions import Position as P
from morgue.exercise.scenario import cast
from tests.exercise_play import findings
from tests.exercise_play.player import PICTURE

_IN_FULL = {"How far was it examined?": "Examined in full"}


def _triage(receiver, bag):
    if bag.victim and bag.victim.lacks:
        receiver.press("Tick all")
        receiver.answer({bag.victim.lacks.label: False})
    receiver.tick(*bag.parts)
    return {}


def _photography(photographer, bag):
    photographer.follow("Add pictures")
    photographer.submit("Add them", {"Pictures": PICTURE})
    photographer.tick("The case number and a scale", "Clothing, property and foreign objects")
    return {"Shots taken": ["Closed bag", "Remains as received"]} | _IN_FULL


def _effects(specialist, bag):
    if bag.victim.papers:
        owner = cast()["survivor"]
        specialist.follow("Record papers")
        paper = {"What it is": "Driver's license", "Where it was": "In the jacket", "Document number": "F4410276"}
        specialist.submit("Record them", paper | name_and_birth(owner))
    findings.list_features(specialist, "Clothing and jewelry", findings.clothes_of(bag.victim))
    return _IN_FULL


def _prints(specialist, bag):
    if bag.victim.lacks == "right_hand":
        specialist.answer(
            {f"Right {finger}": "Part absent" for finger in ("thumb", "index", "middle", "ring", "little")}
        )
    specialist.press("Mark the other fingers good")
    return {"Method": "Inked"} | _IN_FULL


def _radiology(radiologist, bag):
    if bag.victim:
        findings.list_features(radiologist, "Implants, devices", findings.implants_of(bag.victim))
    return {"Images made": "Whole remains"} | _IN_FULL


def _pathology(pathologist, bag):
    if victim := bag.victim:
        pathologist.answer({"Sex": victim.sex.label, "Height": f"{victim.height + 1} cm", "Hair color": victim.hair})
        findings.list_features(pathologist, "Marks, scars", findings.marks_of(victim))
    opinion = {"Cause of death": "Blunt force injuries", "Manner of death": "Accident"}
    return {"Extent": "External examination"} | opinion | _IN_FULL


def _odontology(odontologist, bag):
    findings.chart_teeth(odontologist, bag.victim)
    return _IN_FULL


def _anthropology(anthropologist, bag):
    if victim := bag.victim:
        age = (clock.now().date() - victim.born).days // 365 // 5 * 5
        anthropologist.answer({"Sex": victim.sex.label, "Age, from": age - 3, "Age, to": age + 8})
    return {"Is it human?": "Human"} | _IN_FULL


def _laboratory(specialist, bag):
    specialist.follow("Take a specimen")
    specimen = {"Material": "Muscle", "What it is for": "DNA", "Put away in": "Trailer 1"}
    specialist.submit("Record the specimen", specimen)
    return {"I checked the number": True} | _IN_FULL


def name_and_birth(person):
    born = clock.write_day(person.born)
    return {"Given names": person.given_name, "Family name": person.family_name, "Date of birth": born}


_STATIONS = {
    "Triage": (P.RECEIVING, _triage),
    "Photography": (P.MORGUE_PHOTOGRAPHER, _photography),
    "Personal effects": (P.MORGUE_EFFECTS, _effects),
    "Prints": (P.PRINTS, _prints),
    "Radiology": (P.RADIOLOGY, _radiology),
    "Pathology": (P.PATHOLOGY, _pathology),
    "Odontology": (P.ODONTOLOGY, _odontology),
    "Anthropology": (P.ANTHROPOLOGY, _anthropology),
    "Laboratory": (P.LABORATORY, _laboratory),
}


def examine_at(table, station, bags):
    position, fill_in = _STATIONS[station]
    specialist = table[position]
    specialist.menu(f"{station} station")
    for bag in bags:
        specialist.follow("Open the form", specialist.row(bag.tag))
        specialist.submit("Sign the form", fill_in(specialist, bag))
        specialist.sees(f"The {station} form is signed")
        if station == "Prints":
            specialist.submit("Record the submission", {"Sent to": "State print bureau"})
            specialist.menu("Prints station")
