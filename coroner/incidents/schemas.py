import zoneinfo
from collections.abc import Iterable, Mapping
from datetime import datetime
from functools import cache
from typing import Any

import phonenumbers
from babel import Locale

from coroner.access.actor import Actor
from coroner.forms.fields import Choice, Flag, Moment, Options, Real, Text
from coroner.forms.schema import FormSchema
from coroner.incidents.models import IncidentKind, Place, PlaceKind


@cache
def _zone_names() -> list[str]:
    return sorted(
        name for name in zoneinfo.available_timezones() if "/" in name and not name.startswith(("Etc/", "US/"))
    )


def _zones(_: Actor) -> Options:
    return [(name, name.replace("_", " ")) for name in _zone_names()]


def _phone_regions(_: Actor) -> Options:
    countries = Locale("en").territories
    named = sorted((countries.get(code, code), code) for code in phonenumbers.SUPPORTED_REGIONS)
    return [(code, f"{country} (+{phonenumbers.country_code_for_region(code)})") for country, code in named]


class _MomentInChosenZone(Moment):
    """Read in the zone chosen on the same form, since no incident has it yet."""

    _zone_name = "UTC"

    @property
    def zone(self) -> zoneinfo.ZoneInfo:
        return zoneinfo.ZoneInfo(self._zone_name)

    def _deserialize(self, value: Any, attr: str | None, data: Mapping[str, Any] | None, **kwargs: Any) -> datetime:
        if data and data.get("time_zone") in _zone_names():
            self._zone_name = data["time_zone"]
        return super()._deserialize(value, attr, data, **kwargs)


class IncidentSchema(FormSchema):
    name = Text("Incident name", required=True, longest=80)
    kind = Choice("Kind", IncidentKind, required=True)
    jurisdiction = Text("Coroner's office", required=True, hint="As it should stand on printouts")
    location = Text("Where it happened")
    began_at = Moment("When it happened")
    has_victim_list = Flag("There is a list of who was there, such as a passenger manifest")
    time_zone = Choice("Time zone", _zones, required=True, section="Local habits")
    phone_region = Choice("Country of phone numbers written without a +", _phone_regions, required=True)
    day_first = Flag("Staff write the day before the month, so 3/12 is 3 December")


class NewIncidentSchema(IncidentSchema):
    began_at = _MomentInChosenZone("When it happened", hint="In the time zone below. It can be given later.")
    code = Text(
        "Code",
        required=True,
        hint="Three or four letters, like CRK. Every tag's number starts with it.",
        section="These two cannot be changed later",
    )
    is_exercise = Flag(
        "This is an exercise, and every page and printout will say so",
        hint="Its home page then offers a training exercise to print and play.",
    )


class PlaceSchema(FormSchema):
    name = Text("Name", required=True, longest=80)
    kind = Choice("Kind", PlaceKind, required=True)
    address = Text("Address or directions")
    latitude = Real("Latitude", places=6, least=-90, most=90, hint="In degrees, to show it on the map")
    longitude = Real("Longitude", places=6, least=-180, most=180, hint="Negative in the Americas")
    in_use = Flag("In use")


def addresses_schema(places: Iterable[Place]) -> type[FormSchema]:
    """A box for each place, named by its id."""
    return type("AddressesSchema", (FormSchema,), {place.id: Text(place.name) for place in places})
