"""The commander's first run and decisions, and the controller's pack and score."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from coroner.access.positions import Position as P
from morgue.exercise.scenario import cast
from tests.exercise_play.table import CODE, NAMES, position_of, tag
from tests.support.pdfs import text_of


def this_morning(hour, minute):
    """Or yesterday's, while the crash and the medic's visit are still to come."""
    day = datetime.now(ZoneInfo("America/Los_Angeles")) - timedelta(hours=8)
    return f"{day:%Y-%m-%d}T{hour:02}:{minute:02}"


def open_the_incident(commander):
    commander.follow("Open an incident")
    commander.tick("There is a list of who was there", "This is an exercise")
    answers = {
        "Incident name": "Larkspur Grade coach crash",
        "Kind": "Rail, road or water",
        "Coroner's office": "Larkspur County Coroner",
        "Where it happened": "Larkspur Grade",
        "When it happened": this_morning(6, 40),
        "Code": CODE,
    }
    commander.submit("Open the incident", answers)
    commander.follow("Say where your places are")
    commander.submit("Save the addresses", {"Scene": "Larkspur Grade, at the creek", "Morgue": "County fairground"})


def add_the_staff(table):
    commander = table[P.COMMANDER]
    commander.take_up("Getting started", "Add your staff")
    for who, name in NAMES.items():
        if who is not P.COMMANDER:
            commander.submit("Add them", {"Full name": name, "Position": position_of(who).label})
            commander.sees(f"Hand this to {name}")
            table.sign_in_for_the_first_time(who, commander.fact("First password"))
            commander.follow("Add another")


def finish_getting_started(commander, backups):
    commander.take_up("Getting started", "Print tags")
    commander.submit("Reserve the numbers", {"For which team": "Team 1"})
    assert f"{CODE}-00001" in text_of(commander.download("Make the PDF"))
    commander.take_up("Getting started", "Connect a tablet")
    commander.take_up("Getting started", "Set up cold storage")
    commander.submit("Set it up", {"Name of a new unit": "Trailer 1", "Racks": 3, "Slots in each rack": 8})
    backups.mkdir(exist_ok=True)
    commander.take_up("Getting started", "Set up backups")
    commander.submit("Save the schedule", {"Folder on the server": backups})


def print_the_pack(controller):
    controller.menu("Training exercise")
    pack = text_of(controller.download("Open the pack"))
    assert all(one.name in pack for one in cast().values()) and tag(1) in pack


def manifest_file(controller):
    controller.menu("Training exercise")
    return {"name": "manifest.csv", "mimeType": "text/csv", "buffer": controller.download("Download the manifest")}


def expect_score(controller, result):
    controller.menu("Training exercise")
    controller.follow("See the score")
    controller.sees(f"Score: {result}")
