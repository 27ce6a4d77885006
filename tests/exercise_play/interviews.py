"""The data collection specialist, with each family and their dentist's records."""

from datetime import date

from morgue.exercise.scenario import cast
from tests.exercise_play import findings
from tests.exercise_play.player import PICTURE


def open_the_file(player, person, tab):
    player.search(person.name)
    player.follow(person.name, player.part("Missing persons"))
    player.follow(tab)


def interview(specialist, person):
    open_the_file(specialist, person, "Ante-mortem")
    specialist.follow("Begin an interview")
    if person.key == "second_twin":
        _add_the_mother_again(specialist)
    else:
        specialist.submit("Add the relative")
    specialist.submit("Begin the interview")
    if not person.papers:
        specialist.follow("Clothing and effects")
        findings.list_features(specialist, "Clothing, jewelry", findings.clothes_of(person))
    specialist.follow("Description and marks")
    specialist.answer({"Height": f"{person.height} cm", "Hair color": person.hair})
    findings.list_features(specialist, "Tattoos, scars", findings.marks_of(person))
    specialist.submit("Save and go on")
    findings.list_features(specialist, "Implants, operations", findings.implants_of(person))
    specialist.submit("Save and go on")
    specialist.answer({"Dentists": "Larkspur Dental" if person.has_dentist else ""})
    specialist.follow("Check and finish")
    specialist.submit("Finish the interview")
    if person.has_dentist:
        _chart_the_dentists_record(specialist, person)


def _add_the_mother_again(specialist):
    specialist.submit("Add the relative", is_refused=True)
    specialist.submit("Add the relative", {"Is this the relative who is already recorded?": "Yes"})


def _chart_the_dentists_record(specialist, person):
    specialist.follow("Add files")
    files = {"Files": PICTURE, "What they are": "Dental records", "Who they came from": "Larkspur Dental"}
    specialist.submit("Add and check them", files)
    specialist.submit("Save the decision", {"Decision": "Accepted", "Reason": "The name and birth date agree."})
    specialist.follow("Enter it")
    findings.chart_teeth(specialist, person)
    specialist.submit("Save", {"Date of the last visit": date.today().year - 1})


def merge_the_nickname(specialist):
    specialist.take_up("Possible duplicates", "Trixie")
    specialist.submit("Merge into", {"What shows that they are one person": "Her husband calls her Trixie."})


def keep_the_twins_apart(specialist):
    specialist.take_up("Possible duplicates", "Iris")
    specialist.sees("They could be twins")
    specialist.submit("Keep both", {"What tells them apart": "Their mother says that they are twins."})


def confirm_the_survivor(specialist):
    open_the_file(specialist, cast()["survivor"], "Found alive")
    confirmation = {
        "How it is known": "A hospital",
        "Who had the contact": "Charge nurse, Larkspur General, 530-555-0190",
        "What showed that it is this person": "His passport",
        "Their wish": "Those who reported them may be told",
    }
    specialist.submit("Confirm that they are alive", confirmation)
