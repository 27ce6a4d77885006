"""The demo's fictional people: who they were, what their families tell, and what the examiners find."""

import random
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from enum import IntEnum

from coroner.demo import words
from coroner.forensics.dates import PartialDate
from coroner.forensics.dental import DentalChart
from coroner.forensics.description import Condition, Description, EyeColor, HairColor, Profile, Sex
from coroner.forensics.features import Feature, Side

SECOND_COMMANDER = "commander2"  # the username of Tamarack County's, in the unified command
HOURS_SO_FAR = 80
_WITHOUT_KIN = 19
_OTHER_FAMILIES = words.FAMILY_NAMES[::3]
_CAST_FAMILIES = tuple(name for name in words.FAMILY_NAMES if name not in _OTHER_FAMILIES)


class Stage(IntEnum):
    """How far a victim's case has come. Each step of the demo does its part for those who have reached it."""

    NOT_FOUND = 0
    AT_SCENE = 1
    IN_TRANSIT = 2
    RECEIVED = 3
    IN_EXAMINATION = 4
    EXAMINED = 5
    COMPARED = 6
    PROPOSED = 7
    APPROVED = 8
    NOTIFIED = 9
    CLEARED = 10
    RELEASED = 11


# Every stage comes once in the first twelve, so that a small demo has cases in every state too.
_STAGES = [Stage(number) for number in (11, 8, 5, 4, 7, 9, 3, 1, 2, 10, 6, 0, 11, 5, 4, 9, 11, 5, 4, 8, 5, 3, 11, 0)]
_HOURS_AFTER_FINDING = (0, 0, 1, 2, 3, 8, 14, 16, 19, 23, 30, 34)


@dataclass(frozen=True)
class Relative:
    given_name: str
    family_name: str
    sex: Sex
    relationship: str
    """spouse, child, parent or sibling; or friend, for the one person who has no kin"""
    phone: str

    @property
    def name(self) -> str:
        return f"{self.given_name} {self.family_name}"


@dataclass(frozen=True)
class Person:
    index: int
    given_name: str
    family_name: str
    sex: Sex
    born: PartialDate
    street: str
    city: str
    nationality: str
    seat: str
    relatives: tuple[Relative, ...]
    """The first is the one who calls, is told, and authorizes."""
    told: Profile
    found: Profile
    condition: Condition
    stage: Stage
    found_at: datetime

    @property
    def name(self) -> str:
        return f"{self.given_name} {self.family_name}"

    def time_of(self, stage: Stage) -> datetime:
        """Up to an hour after it is still in the past, and before the next stage."""
        return self.found_at + timedelta(hours=_HOURS_AFTER_FINDING[stage])


def make_people(rng: random.Random, count: int, began_at: datetime, first_index: int = 0) -> list[Person]:
    return [_person(rng, index, began_at) for index in range(first_index, first_index + count)]


def made_up_name(rng: random.Random, sex: Sex | None = None) -> tuple[str, str]:
    """For staff and bystanders, who never share a family name with the cast."""
    return rng.choice(words.GIVEN_NAMES[sex or rng.choice(list(Sex))]), rng.choice(_OTHER_FAMILIES)


def made_up_phone(rng: random.Random) -> str:
    return f"+1{rng.choice((530, 916, 707, 209, 415, 510))}55501{rng.randrange(100):02d}"  # reserved for fiction


def _person(rng: random.Random, index: int, began_at: datetime) -> Person:
    sex, stage = rng.choice(list(Sex)), _STAGES[index % len(_STAGES)]
    given_name, family_name = rng.choice(words.GIVEN_NAMES[sex]), rng.choice(_CAST_FAMILIES)
    born = PartialDate.of(date.fromordinal(began_at.toordinal() - rng.randint(19 * 366, 82 * 365)))
    age = born.ages_on(began_at.date())[0]
    condition = rng.choices(list(Condition), (70, 0, 18, 12 if stage < Stage.COMPARED else 0))[0]
    told = _profile(rng, sex, age)
    latest = HOURS_SO_FAR - _HOURS_AFTER_FINDING[stage] - 1.2
    earliest = max(6, latest - (4 if stage <= Stage.IN_EXAMINATION else 40 if stage >= Stage.NOTIFIED else 20))
    street, city = f"{rng.randint(10, 4999)} {rng.choice(words.STREETS)}", rng.choice(words.TOWNS)
    nationality = rng.choice(("Canada", "Mexico", "Norway")) if index % 10 == 5 else "United States"
    kin = _relatives(rng, given_name, family_name, sex, age)
    return Person(
        index=index,
        given_name=given_name,
        family_name=family_name,
        sex=sex,
        born=born,
        street=street,
        city=city,
        nationality=nationality,
        seat=f"{index // 4 + 1}{'ABCD'[index % 4]}",
        relatives=_as_friends(kin) if index == _WITHOUT_KIN else kin,
        told=told,
        found=_as_examined(rng, told, condition),
        condition=condition,
        stage=stage,
        found_at=began_at + timedelta(hours=rng.uniform(earliest, latest)),
    )


def _relatives(rng: random.Random, given_name: str, family_name: str, sex: Sex, age: int) -> tuple[Relative, ...]:
    kinds = ["spouse", "child", "sibling"] if age >= 45 else rng.choice((["spouse", "parent"], ["parent", "sibling"]))
    relatives: list[Relative] = []
    for kind in kinds:
        their_sex = next(other for other in Sex if other is not sex) if kind == "spouse" else rng.choice(list(Sex))
        names, name = words.GIVEN_NAMES[their_sex], made_up_name(rng, their_sex)[0]
        while name in (given_name, *(relative.given_name for relative in relatives)):
            name = names[names.index(name) - 1]
        relatives.append(Relative(name, family_name, their_sex, kind, made_up_phone(rng)))
    return tuple(relatives)


def _as_friends(kin: tuple[Relative, ...]) -> tuple[Relative, ...]:
    names = zip(kin[:2], _OTHER_FAMILIES, strict=False)
    return tuple(replace(one, family_name=name, relationship="friend") for one, name in names)


def _profile(rng: random.Random, sex: Sex, age: int) -> Profile:
    height = round(rng.gauss(176 if sex is Sex.MALE else 163, 7))
    young_hair = rng.choices([HairColor.BLACK, HairColor.BROWN, HairColor.BLOND, HairColor.RED], (35, 45, 16, 4))[0]
    description = Description(
        sex=sex,
        age_min=age,
        age_max=age,
        height_min_cm=height,
        height_max_cm=height,
        weight_kg=round(max(18.5, rng.gauss(27, 4)) * (height / 100) ** 2),
        hair_color=HairColor.GRAY if age > rng.gauss(60, 8) else young_hair,
        eye_color=rng.choices([EyeColor.BROWN, EyeColor.BLUE, EyeColor.HAZEL, EyeColor.GREEN], (55, 25, 11, 9))[0],
    )
    codes = dict.fromkeys(range(1, 33), "V") | dict.fromkeys((1, 16, 17, 32), rng.choice("XXV"))
    back_teeth = [2, 3, 4, 5, 12, 13, 14, 15, 18, 19, 20, 21, 28, 29, 30, 31]
    for number in rng.sample(back_teeth, min(14, rng.randint(2, 3 + age // 7))):
        codes[number] = rng.choice(("O-S", "O-E", "MO-S", "OD-S", "MO-E", "MOD-S", "MODFL-C", "MODFL-CR", "X"))
    features = tuple(
        Feature(kind, told, location, rng.choice([Side.LEFT, Side.RIGHT]) if sided else None)
        for kind, location, sided, told, _ in rng.sample(words.FEATURES, rng.randint(2, 4))
    )
    return Profile(description, DentalChart.of(codes), features)


def _as_examined(rng: random.Random, told: Profile, condition: Condition) -> Profile:
    known, intact = told.description, condition is Condition.INTACT
    age, height = (known.age_min or 0) + rng.randint(-4, 4), round((known.height_cm or 0) + rng.gauss(-1, 2))
    description = Description(sex=known.sex, age_min=max(16, age - 8), age_max=age + 8)
    if intact:
        weight = round((known.weight_kg or 0) + rng.gauss(1, 3))
        description = replace(known, age_min=description.age_min, age_max=description.age_max, weight_kg=weight)
        description = replace(description, height_min_cm=height, height_max_cm=height)
    lost = {Condition.INTACT: 0.02, Condition.BURNED: 0.2}.get(condition, 0.6)
    teeth = DentalChart(tuple("/" if rng.random() < lost else code for code in told.teeth.teeth))
    examiners_words = {family: examiner for *_, family, examiner in words.FEATURES}
    features = tuple(
        replace(feature, description=examiners_words[feature.description])
        for feature in told.features
        if rng.random() < (0.9 if intact else 0.35)
    )
    return Profile(description, teeth, features)
