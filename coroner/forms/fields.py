"""The fields that forms are made of. Each forgives how a thing is typed, and says how to fix what it cannot read."""

import re
from collections.abc import Callable, Iterable
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any, cast
from zoneinfo import ZoneInfo

from werkzeug.utils import cached_property

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.restricted.veil import veil_option
from coroner.codes import Labelled
from coroner.errors import Refused
from coroner.forensics.dates import PartialDate
from coroner.forensics.description import Sex, write_height, write_weight
from coroner.forms.schema import Input, Posted
from coroner.intake import values
from coroner.numbers import read_number

Options = Iterable[tuple[str, str]]


class Text(Input[str]):
    empty = ""

    def __init__(
        self, label: str, *, longest: int = 200, offers: Callable[[Actor], list[str]] | None = None, **options: Any
    ) -> None:
        """What `offers` gives can be picked instead of typed. It is never filled in."""
        super().__init__(label, **options)
        self.longest, self.offers = longest, offers

    def tidy(self, raw: str) -> str:
        return values.tidy(raw)

    def read(self, raw: Any) -> str:
        text = self.tidy(str(raw))
        if len(text) > self.longest:
            raise Refused(f"Shorten “{self.label}” to {self.longest} characters. It has {len(text)}.")
        return text


class LongText(Text):
    widget = "long_text"

    def __init__(self, label: str, *, longest: int = 10_000, **options: Any) -> None:
        super().__init__(label, longest=longest, **options)

    def tidy(self, raw: str) -> str:
        return "\n".join(values.tidy(line) for line in raw.splitlines()).strip()


class Secret(Input[str]):
    """A password or PIN: never trimmed, and never shown again."""

    widget = "secret"
    empty = ""

    def read(self, raw: Any) -> str:
        return str(raw)[:1000]

    def show(self, value: str) -> str:
        return ""


class Flag(Input[bool]):
    widget = "flag"
    empty = False
    verb = "Tick"

    def read(self, raw: Any) -> bool:
        word = str(raw).strip().casefold()
        if word in ("yes", "y", "true", "1", "1.0", "on", "x"):
            return True
        if word not in ("no", "n", "false", "0", "0.0", "off"):
            raise Refused(f"“{raw}” is neither yes nor no.")
        if self.required:
            raise self.make_error("required")
        return False

    def show(self, value: bool) -> str:
        return "yes" if value else ""

    def describe(self, value: bool) -> str:
        return "Yes" if value else "No"


class Choice(Input[Any]):
    """One of a `Labelled` enumeration, or of the (value, label) pairs that a function of the actor gives."""

    widget = "choice"
    verb = "Choose"

    def __init__(
        self,
        label: str,
        among: type[Labelled] | Callable[[Actor], Options],
        *,
        unknown: str = "Not known",
        heading_of: Callable[[str], str] = lambda _: "",
        asked_from: int = 0,
        **options: Any,
    ) -> None:
        """With fewer options than `asked_from`, the question is left off the page."""
        super().__init__(label, **options)
        self.among, self.unknown, self.heading_of, self.asked_from = among, unknown, heading_of, asked_from

    @cached_property  # unlike that of functools in Python 3.11, it makes no thread wait for another
    def options(self) -> dict[str, str]:
        if isinstance(self.among, type):
            return {member.value: member.label for member in cast(Iterable[Labelled], self.among)}
        return {value: veil_option(value, label) for value, label in self.among(self.actor)}

    @property
    def is_asked(self) -> bool:
        return len(self.options) >= self.asked_from

    @property
    def under_headings(self) -> dict[str, Options]:
        groups: dict[str, list[tuple[str, str]]] = {}
        for value, label in self.options.items():
            groups.setdefault(self.heading_of(value), []).append((value, label))
        return dict(groups)

    def read(self, raw: Any) -> Any:
        key = str(raw)
        if key not in self.options:  # imported lists give the words, not the code
            named = [
                code for code, label in self.options.items() if values.fold(key) in map(values.fold, (code, label))
            ]
            if len(named) != 1:
                some = ", ".join(list(self.options.values())[:8]) or "nothing yet"
                raise Refused(f"For “{self.label}”, choose one of those offered: {some}.")
            key = named[0]
        return self.among(key) if isinstance(self.among, type) else key

    def describe(self, value: Any) -> str:
        return self.options.get(str(value), "No longer listed")


class Choices(Choice):
    """Any number of them, as a tuple."""

    widget = "choices"
    empty = ()

    def __init__(self, *choice: Any, folded: bool = False, **options: Any) -> None:
        """`folded` keeps the choices out of sight until they are asked for, or one is ticked."""
        super().__init__(*choice, **options)
        self.folded = folded

    def take(self, posted: Posted, name: str) -> list[str]:
        return posted.getlist(name)

    def read(self, raw: Any) -> tuple[Any, ...]:
        chosen = raw if isinstance(raw, list | tuple) else str(raw).split(";")
        return tuple(dict.fromkeys(Choice.read(self, one) for one in chosen))

    def show(self, value: Iterable[Any]) -> list[str]:
        return [str(one) for one in value]

    def describe(self, value: Iterable[Any]) -> str:
        return "; ".join(Choice.describe(self, one) for one in value)


class SomeOf(Choice):
    """A choice among only some of an enumeration's members."""

    def __init__(self, label: str, *members: Any, **options: Any) -> None:
        super().__init__(label, type(members[0]), **options)
        self.options = {member.value: member.label for member in members}


class SexChoice(Choice):
    def __init__(self, label: str = "Sex", **options: Any) -> None:
        super().__init__(label, Sex, **options)

    def read(self, raw: Any) -> Sex | None:
        return values.read_sex(str(raw))


class Amount(Input[Decimal]):
    """An exact number, such as money, hours or litres."""

    widget = "number"

    def __init__(self, label: str, *, places: int = 2, least: int = 0, most: int = 10**9, **options: Any) -> None:
        super().__init__(label, **options)
        self.places, self.least, self.most = places, least, most

    def read(self, raw: Any) -> Decimal:
        text = values.tidy(str(raw)).replace("$", "").replace("−", "-").replace(" ", "")
        if not re.fullmatch(r"[+-]?(([0-9]{1,15}|[1-9][0-9]{0,2}(,[0-9]{3}){1,4})(\.[0-9]*)?|\.[0-9]+)", text):
            raise Refused(f"Give “{self.label}” as a number, like {'12.5' if self.places else '12'}.")
        number = Decimal(text.replace(",", ""))
        if not self.least <= number <= self.most:
            raise Refused(f"“{self.label}” must be from {self.least:,} to {self.most:,}.")
        if number != round(number, self.places):
            limit = f"at most {self.places} decimal places" if self.places else "a whole number"
            raise Refused(f"Give “{self.label}” as {limit}.")
        return round(number, self.places)

    def describe(self, value: Decimal) -> str:
        return f"{value:,}"


class Whole(Amount):
    def __init__(self, label: str, **options: Any) -> None:
        super().__init__(label, places=0, **options)

    def read(self, raw: Any) -> Any:
        return int(super().read(raw))


class Real(Amount):
    """A measurement, as a float."""

    def read(self, raw: Any) -> Any:
        return float(super().read(raw))

    def show(self, value: Any) -> str:
        return f"{value:.{self.places}f}".rstrip("0").rstrip(".") if self.places else f"{value:.0f}"

    def describe(self, value: Any) -> str:
        return self.show(value)


class Age(Input[int | None]):
    widget = "number"

    def read(self, raw: Any) -> int | None:
        return values.read_age(str(raw))


class PastDate(Input[PartialDate | None]):
    """A remembered date, such as a birth date. It may be only a month or a year."""

    widget = "short_text"

    def __init__(self, label: str, *, hint: str = "Like 12 Mar 1978, or just the year", **options: Any) -> None:
        super().__init__(label, hint=hint, **options)

    def read(self, raw: Any) -> PartialDate | None:
        found = values.read_date(str(raw), day_first=self.scope.day_first if self.scope else None)
        if found and found.earliest > clock.now().date() + timedelta(days=1):
            raise Refused(f"{found} is in the future. Check the year.")
        return found


class Day(Input[date | None]):
    widget = "day"

    def read(self, raw: Any) -> date | None:
        return values.read_day(str(raw), day_first=self.scope.day_first if self.scope else None)

    def describe(self, value: date | None) -> str:
        return clock.write_day(value) if value else ""


class Moment(Input[datetime]):
    """A time in the incident's zone, with its offset. Unless `future` is set it must have happened."""

    widget = "moment"

    def __init__(self, label: str, *, future: bool = False, **options: Any) -> None:
        super().__init__(label, **options)
        self.future = future

    @property
    def zone(self) -> ZoneInfo:
        return self.scope.zone if self.scope else ZoneInfo("UTC")

    def read(self, raw: Any) -> datetime:
        try:
            moment = datetime.fromisoformat(str(raw).strip())
            if ":" not in str(raw) or not 1900 < moment.year < 2200:
                raise ValueError
        except ValueError:
            raise Refused(f"Give “{self.label}” as a date and a time, like 2027-03-12 14:30.") from None
        if moment.tzinfo is None:
            moment = moment.replace(tzinfo=self.zone)
            if datetime.fromtimestamp(moment.timestamp(), self.zone).hour != moment.hour:
                raise Refused("The clocks went forward then, so that time never was. Give the time an hour later.")
        if not self.future and moment > clock.now() + timedelta(minutes=10):
            raise Refused(
                f"“{self.label}” is in the future. Check the date, and morning or afternoon. The server's clock says "
                f"{clock.write_moment(clock.now(), self.zone)}; if that is wrong, tell the administrator."
            )
        return datetime.fromisoformat(moment.isoformat())  # a fixed offset, so that subtraction is in real hours

    def show(self, value: datetime) -> str:
        return f"{value.astimezone(self.zone):%Y-%m-%dT%H:%M}"

    def describe(self, value: datetime) -> str:
        return clock.write_moment(value, self.zone)


class Phone(Input[str]):
    widget = "phone"
    empty = ""

    @property
    def region(self) -> str:
        return self.scope.phone_region if self.scope else "US"

    def read(self, raw: Any) -> str:
        return values.read_phone(str(raw), self.region)

    def show(self, value: str) -> str:
        return values.write_phone(value, self.region)


class Height(Input[float | None]):
    widget = "short_text"

    def __init__(self, label: str, *, hint: str = "Like 178 cm or 5 ft 10 in", **options: Any) -> None:
        super().__init__(label, hint=hint, **options)

    def read(self, raw: Any) -> float | None:
        cm = values.read_length(str(raw))
        if cm is not None and not 20 <= cm <= 260:
            raise Refused(f"{write_height(cm)} cannot be a person's height. Check the number and its unit.")
        return cm

    def show(self, value: float | None) -> str:
        return f"{value:g} cm"

    def describe(self, value: float | None) -> str:
        return write_height(value or 0)


class Weight(Input[float | None]):
    widget = "short_text"

    def __init__(self, label: str, *, hint: str = "Like 72 kg or 160 lb", **options: Any) -> None:
        super().__init__(label, hint=hint, **options)

    def read(self, raw: Any) -> float | None:
        kg = values.read_mass(str(raw))
        if kg is not None and not 0 < kg <= 500:
            raise Refused("That weight cannot be right. Check the number and its unit.")
        return kg

    def show(self, value: float | None) -> str:
        return f"{value:g} kg"

    def describe(self, value: float | None) -> str:
        return write_weight(value or 0)


class Scan(Input[str]):
    """A tag's number from a camera, a scanner or the keyboard, checked and in its printed form."""

    widget = "scan"
    empty = ""
    verb = "Scan or type"

    def read(self, raw: Any) -> str:
        return str(read_number(str(raw), self.actor.incident.code))


class Scans(Input[tuple[str, ...]]):
    """Several tags, one to a line, each counted once."""

    widget = "scans"
    empty = ()
    verb = "Scan or type"

    def read(self, raw: Any) -> tuple[str, ...]:
        numbers = []
        for line in raw if isinstance(raw, list) else re.split(r"[\r\n,;]+", str(raw)):
            try:
                numbers += [str(read_number(str(line), self.actor.incident.code))] if str(line).strip() else []
            except Refused as refusal:
                raise Refused(f"“{str(line).strip()}”: {refusal}") from None
        return tuple(dict.fromkeys(numbers))

    def show(self, value: tuple[str, ...]) -> str:
        return "\n".join(value)


class Code(Text):
    """Any other text that can be scanned, such as a badge or a seal number."""

    widget = "scan"
    verb = "Scan or type"
