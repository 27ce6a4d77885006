"""One profile from several sources. Pure. Where equal sources disagree, the profile claims no more than all allow."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from statistics import fmean
from typing import Any

from coroner.forensics.dates import PartialDate
from coroner.forensics.dental import DentalChart, describe_code
from coroner.forensics.description import Description, Profile, write_height, write_range, write_weight
from coroner.forensics.features import Feature
from coroner.intake.values import fold

_CHOICES = {"sex": "Sex", "build": "Build", "hair_color": "Hair color", "eye_color": "Eye color"}
# People round, so estimates this close are no disagreement.
_CLOSE_CM, _CLOSE_KG = 3, 5


@dataclass(frozen=True, slots=True)
class Account:
    """What one source says."""

    source: str
    profile: Profile
    is_professional: bool = False
    """A dentist's or doctor's record, which outranks memory."""
    born: PartialDate | None = None
    charted_on: PartialDate | None = None


@dataclass(frozen=True)
class Disagreement:
    subject: str
    said: tuple[tuple[str, str], ...]
    """Who, and what."""


def merge(accounts: Sequence[Account], reported: Description, on: date) -> Profile:
    """`reported` fills in the sex and age where no account gives them. Ages are as of the day `on`."""
    ages = _best(accounts, lambda one: _ages(one, on)) or [(reported.age_min, reported.age_max)]
    heights = _best(accounts, _heights) or [(None, None)]
    weights = _best(accounts, lambda one: one.profile.description.weight_kg)
    chosen: dict[str, Any] = {}
    for name in _CHOICES:
        said = set(_best(accounts, _described(name))) or {getattr(reported, name)}
        chosen[name] = said.pop() if len(said) == 1 else None
    description = Description(
        age_min=_bound(min, [low for low, _ in ages]),
        age_max=_bound(max, [high for _, high in ages]),
        height_min_cm=_bound(min, [low for low, _ in heights]),
        height_max_cm=_bound(max, [high for _, high in heights]),
        weight_kg=round(fmean(weights), 1) if weights else None,
        **chosen,
    )
    return Profile(description, _teeth(accounts), _features(accounts))


def disagreements(accounts: Sequence[Account]) -> list[Disagreement]:
    found = []

    def compare(subject: str, read: Callable[[Account], Any], write: Callable[[Any], str], clash: Any = None) -> None:
        said = [(one.source, value) for one in accounts if (value := read(one))]
        values = [value for _, value in said]
        if len(said) > 1 and (clash(values) if clash else len(set(values)) > 1):
            found.append(Disagreement(subject, tuple((source, write(value)) for source, value in said)))

    compare("Date of birth", lambda one: one.born, str, lambda days: _apart([(d.earliest, d.latest) for d in days]))
    for name, label in _CHOICES.items():
        compare(label, _described(name), lambda code: code.label)
    compare("Age", _stated_ages, lambda ages: write_range(*ages), _apart)
    compare("Height", _heights, _write_heights, lambda cms: _apart([(low, high + _CLOSE_CM) for low, high in cms]))
    compare("Weight", _described("weight_kg"), write_weight, lambda kgs: max(kgs) - min(kgs) > _CLOSE_KG)
    for number in range(1, 33):
        compare(f"Tooth {number} (Universal)", _tooth(number), describe_code)
    for key in dict.fromkeys(_sideless(feature) for one in accounts for feature in one.profile.features):
        compare(f"Side of “{key[2]}”", _sides(key), lambda sides: " and ".join(side.label for side in sides))
    return found


def _described(name: str) -> Callable[[Account], Any]:
    return lambda one: getattr(one.profile.description, name)


def _tooth(number: int) -> Callable[[Account], str | None]:
    return lambda one: code if (code := one.profile.teeth.code(number))[:1] not in ("", "/") else None


def _sides(key: tuple[str, str, str]) -> Callable[[Account], Any]:
    return lambda one: tuple(sorted({f.side for f in one.profile.features if f.side and _sideless(f) == key}))


def _sideless(feature: Feature) -> tuple[str, str, str]:
    return feature.kind, fold(feature.location), fold(feature.description)


def _best(accounts: Sequence[Account], read: Callable[[Account], Any]) -> list[Any]:
    known = [(one.is_professional, value) for one in accounts if (value := read(one)) is not None]
    return [value for professional, value in known if professional] or [value for _, value in known]


def _bound(pick: Callable[[list[Any]], Any], bounds: list[Any]) -> Any:
    return None if None in bounds else pick(bounds)


def _apart(ranges: Sequence[tuple[Any, Any]]) -> bool:
    return bool(max(low for low, _ in ranges) > min(high for _, high in ranges))


def _pair(low: Any, high: Any) -> tuple[Any, Any] | None:
    known = [bound for bound in (low, high) if bound is not None]
    return (known[0], known[-1]) if known else None


def _stated_ages(account: Account) -> tuple[int, int] | None:
    return _pair(account.profile.description.age_min, account.profile.description.age_max)


def _ages(account: Account, on: date) -> tuple[int, int] | None:
    return account.born.ages_on(on) if account.born else _stated_ages(account)


def _heights(account: Account) -> tuple[float, float] | None:
    return _pair(account.profile.description.height_min_cm, account.profile.description.height_max_cm)


def _write_heights(cms: tuple[float, float]) -> str:
    return write_height(cms[0]) if cms[0] == cms[1] else f"{write_range(*cms)} cm"


def _teeth(accounts: Sequence[Account]) -> DentalChart:
    """Treatment runs one way, so for each tooth the dentist who saw it last is right."""
    charts = [one for one in accounts if any(one.profile.teeth.teeth)]
    if len(charts) < 2:
        return charts[0].profile.teeth if charts else DentalChart()
    charts.sort(key=lambda one: one.charted_on.earliest if one.charted_on else date.min)
    codes = []
    for number in range(1, 33):
        read = _tooth(number)
        seen = [code for one in charts if one.is_professional and (code := read(one))]
        remembered = {code for one in charts if (code := read(one))}
        codes.append(seen[-1] if seen else remembered.pop() if len(remembered) == 1 else "")
    return DentalChart(tuple(codes))


def _features(accounts: Sequence[Account]) -> tuple[Feature, ...]:
    every = (feature for one in accounts for feature in one.profile.features)
    return tuple({(*_sideless(feature), feature.side, fold(feature.serial)): feature for feature in every}.values())
