"""The recovery team and the driver, on phones."""

from coroner.access.positions import Position as P
from morgue.exercise.scenario import victims
from tests.exercise_play.command import this_morning
from tests.exercise_play.player import PICTURE
from tests.exercise_play.table import NAMES, tag


def recover(table, cards):
    places = {victim.bag: victim.where for victim in victims()}
    for card in cards:
        _log_the_find(table[P.RECOVERY], card, places.get(card, "Behind the rear wheel"))
    _load_the_van(table[P.TRANSPORT], cards)


def _log_the_find(team, card, where):
    team.menu("Log a find")
    team.unfold("Where and when")
    team.unfold("Hazards and pronouncement")
    answers = {
        "Tag number": tag(card),
        "What it is": "Remains",
        "Photographs": PICTURE,
        "Where, in words": where,
        "Who pronounced death": "Medic Jo Arden",
        "When death was pronounced": this_morning(7, 15),
    }
    team.submit("Log the find", answers)
    team.sees(f"{tag(card)} is logged")


def _load_the_van(driver, cards):
    driver.menu("Load a vehicle")
    answers = {
        "Tags": "\n".join(map(tag, cards)),
        "Who gives them to you": NAMES[P.RECOVERY],
        "Vehicle's name": "Van 1",
    }
    driver.submit("Record the load", answers)
