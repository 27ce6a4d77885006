"""The exercise's people and timetable, which are its known answers. Everyone in it is fictional."""

import tomllib
from dataclasses import dataclass
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any

from coroner.forensics.description import Sex
from coroner.numbers import Number
from morgue.stations.anatomy import BodyPart

COMMINGLED_BAG = 13
PART_TAGS = {BodyPart.RIGHT_HAND: 14, BodyPart.LEFT_FOOT: 15}
LEAST_RELEASED = 3
MANIFEST_HEADINGS = ("Seat", "Given names", "Family name", "Sex", "Date of birth", "Nationality", "Notes")
# Far above any block that an exercise reserves, so that the pack can be printed without changing the record.
_TAGS_FROM = 90_100


@dataclass(frozen=True)
class Character:
    key: str
    given_name: str
    family_name: str
    sex: Sex
    born: date
    height: int
    hair: str
    wore: str
    method: str
    caller: str
    relation: str
    says: str
    if_asked: str = ""
    other_name: str = ""
    nationality: str = "United States"
    seat: str = ""
    bag: int = 0
    """The number of their victim card. The survivor has none."""
    where: str = ""
    lacks: BodyPart | None = None
    """What of them is in the commingled bag."""
    papers: str = ""
    marks: str = ""
    implant: str = ""
    teeth: str = ""
    has_dentist: bool = False
    prints: str = ""
    """The key of whoever the print bureau first names."""

    @property
    def name(self) -> str:
        return f"{self.given_name} {self.family_name}"


@dataclass(frozen=True)
class Event:
    minute: int
    to: str
    title: str
    action: str
    expected: str
    message: str = ""


@dataclass(frozen=True)
class Script:
    situation: str
    preparation: list[str]
    observations: list[str]
    pronounced: str
    outsiders: list[list[str]]
    events: list[Event]


def _read(name: str) -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name(name).read_text(encoding="utf-8"))


@cache
def cast() -> dict[str, Character]:
    return {
        one["key"]: Character(
            **one | {"sex": Sex[one["sex"].upper()], "lacks": one.get("lacks") and BodyPart(one["lacks"])}
        )
        for one in _read("people.toml")["person"]
    }


@cache
def script() -> Script:
    parts = _read("script.toml")
    events = [Event(**event) for event in parts.pop("event")]
    return Script(events=events, **parts)


def victims() -> list[Character]:
    return [character for character in cast().values() if character.bag]


def tag(code: str, card: int) -> Number:
    return Number(code, _TAGS_FROM + card)


def mistyped_tag(code: str) -> str:
    """With its last two digits swapped, and the check letter of the true number."""
    true = tag(code, cast()["mistyped"].bag)
    digits = str(true.serial)
    return f"{code}-{digits[:-2]}{digits[-1]}{digits[-2]}-{true.check_letter}"


def manifest_rows() -> list[tuple[str, ...]]:
    return [
        (one.seat, one.given_name, one.family_name, one.sex.label, one.born.isoformat(), one.nationality, "Fictional")
        for one in cast().values()
        if one.seat
    ]
