"""Receiving, the trackers, the commingled bag and the print searches, on tablets."""

from collections import defaultdict
from dataclasses import dataclass

from coroner.access.positions import Position as P
from morgue.exercise.scenario import COMMINGLED_BAG, PART_TAGS, Character, cast, mistyped_tag, victims
from tests.exercise_play.stations import examine_at, name_and_birth
from tests.exercise_play.table import CODE, NAMES, RELIEF, tag

_BASES = {"Right hand": "A tattoo", "Left foot": "Broken edges that fit"}
_PART_WEIGHTS = {"Right hand": "0.6 kg", "Left foot": "1.4 kg"}


@dataclass(frozen=True)
class Bag:
    tag: str
    victim: Character | None = None
    parts: tuple[str, ...] = ()


def bag_on(card):
    parts = tuple(part.label for part, own_card in PART_TAGS.items() if card in (own_card, COMMINGLED_BAG))
    return Bag(tag(card), next((one for one in victims() if one.bag == card), None), parts)


def receive(receiver, card, tracker):
    bag = bag_on(card)
    receiver.menu("Receiving")
    if bag.victim == cast()["mistyped"]:
        receiver.scan(mistyped_tag(CODE))
        receiver.sees("Read the label again")
    receiver.scan(bag.tag)
    if victim := bag.victim:
        kind = "Body with parts missing" if victim.lacks else "Whole body"
        contents = {"Weight": f"{victim.height - 100} kg", "What is in the bag": kind, "Condition": "Intact"}
    else:
        contents = {"Weight": "2 kg", "What is in the bag": "Commingled", "Condition": "Fragment"}
    receiver.submit("Receive", contents | {"Seal": "No seal", "Tracker": NAMES[tracker]})
    receiver.sees(f"{bag.tag} is received")


def take_round(table, cards, tracker):
    """The tracker takes each bag wherever its scan says, until none has a station left."""
    table[tracker].menu("Move a case")
    bags = [bag_on(card) for card in cards]
    while bags:
        queues = defaultdict(list)
        for bag in bags:
            if station := _move_on(table[tracker], bag):
                queues[station].append(bag)
        for station, queue in queues.items():
            examine_at(table, station, queue)
        bags = [bag for queue in queues.values() for bag in queue]


def _move_on(tracker, bag):
    tracker.scan(bag.tag)
    station = tracker.heading.partition("Scan in at ")[2]
    if station:
        tracker.submit(f"Scan in at {station}")
    else:
        tracker.menu("Move a case")
    return station


def store(tracker, card):
    tracker.menu("Cold storage")
    tracker.scan(tag(card))
    tracker.submit("Put it in")
    tracker.sees(f"{tag(card)} is in")


def split_the_bag(anthropologist):
    anthropologist.take_up("Bags to split", tag(COMMINGLED_BAG))
    for row, (part, card) in enumerate(PART_TAGS.items()):
        portion = {"What it is": "Body part", "Description": part.label, "Weight": _PART_WEIGHTS[part.label]}
        anthropologist.answer(portion | {"Fresh tag": tag(card)}, anthropologist.main.locator("[data-row]").nth(row))
    anthropologist.submit("Split the bag")
    anthropologist.sees("Each now has its own case")


def reassociate(anthropologist, victim):
    anthropologist.search(tag(PART_TAGS[victim.lacks]))
    anthropologist.follow("Re-associate")
    finding = {"Basis": _BASES[victim.lacks.label], "What you found": "One continues the other exactly."}
    anthropologist.submit("Re-associate", {"Tag of the other remains": tag(victim.bag)} | finding)


def record_the_bureaus_answer(specialist, victim):
    specialist.menu("Prints station")
    specialist.follow("Record the result", specialist.row(tag(victim.bag)))
    named = cast().get(victim.prints)
    answer = {"Result": "A record matched"} | name_and_birth(named) if named else {"Result": "No record matched"}
    specialist.submit("Record the result", answer | {"Print examiner": "Lee Whorl"})


def correct_the_search(specialist, victim):
    specialist.search(tag(victim.bag))
    specialist.follow("Correct", specialist.part("Print searches"))
    reason = {"Reason for the correction": "The bureau had filed two cards under each other's names."}
    specialist.submit("Record the result", name_and_birth(victim) | reason)


def change_shift(table):
    tracker, relief = table[P.TRACKER], table[RELIEF]
    tracker.menu("Move a case")
    tracker.follow("Pass them to my relief")
    tracker.submit("Pass them all on", {"Who relieves you": NAMES[RELIEF]})
    tracker.menu("My job and help")
    tracker.follow("Write a handover note")
    tracker.submit("Leave the note", {"Still open": "The hand and the foot have all their stations to do."})
    relief.menu("My job and help")
    relief.sees("The hand and the foot")
    relief.submit("I have read it")
