import re
from typing import Any

from coroner.access import staffing
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.forms.capture import Signature
from coroner.forms.fields import (
    Choice,
    Choices,
    Code,
    Flag,
    LongText,
    Moment,
    Options,
    Phone,
    Real,
    Scan,
    Scans,
    Text,
    Whole,
)
from coroner.forms.schema import FormSchema, Input
from coroner.ledger.queries import find_all
from evidence.custody.schemas import handlers_ever
from evidence.items.models import FOUND_KINDS, Nearness
from evidence.items.schemas import NO_NAMES, Aliases, HazardFields
from evidence.photos.schemas import Pictures
from evidence.scene import search
from evidence.scene.grid import MOST_COLUMNS, MOST_ROWS
from evidence.scene.models import Address, Method, RequestOutcome, SearchTeam
from evidence.scene.positions import Position, read_position


class PositionField(Input[Position]):
    widget = "scene/position.html"

    def __init__(self, label: str, *, hint: str = "Degrees in any spelling, or USNG", **options: Any) -> None:
        super().__init__(label, hint=hint, **options)

    def read(self, raw: Any) -> Position:
        return read_position(str(raw)[:120])


class Addresses(Input[tuple[Address, ...]]):
    widget = "long_text"
    empty = ()

    def read(self, raw: Any) -> tuple[Address, ...]:
        addresses = []
        for number, line in enumerate(str(raw).splitlines(), 1):
            words, *rest = re.split(r"[|\t]", line.strip(), maxsplit=1)
            try:
                point = read_position(rest[0]).point if rest and rest[0].strip() else None
            except Refused as refusal:
                raise Refused(f"Line {number}: {refusal}") from None
            addresses += [Address(" ".join(words.split())[:200], point)] if words.strip() else []
        return tuple(addresses)


def site_options(actor: Actor) -> Options:
    return [(site.id, site.name) for site in search.sites(actor)]


def team_options(actor: Actor) -> Options:
    return [(team.id, team.name) for team in find_all(actor, SearchTeam)]


def _found_kinds(_: Actor) -> Options:
    return [(kind.value, kind.label) for kind in FOUND_KINDS]


def _scene_staff(actor: Actor) -> Options:
    return [(account.id, account.name) for account in staffing.people_who_can(actor, Permission.SCENE_VIEW)]


class _Whereabouts(FormSchema):
    description = Text("Description", hint=NO_NAMES)
    site_id = Choice("Site", site_options, unknown="Not stated")
    cell = Text("Grid cell or address", hint="Like C4. With a position, it is worked out for you.")
    position = PositionField("Position")
    where = Text("Where, in words")
    near_number = Scan("Tag of the remains it lay on or near")
    nearness = Choice("It lay", Nearness, unknown="Not by remains")
    aliases = Aliases()


class _Find(FormSchema):
    number = Scan("Tag number", hint="With no printed tag, leave this empty to be given a number")
    kind = Choice("What it is", _found_kinds, required=True)
    files = Pictures("Photographs")
    has_scale = Flag("A scale is in the photographs")
    bears_name = Flag("The photographs show a name")
    seal_number = Code("Seal number", longest=40)
    happened_at = Moment("When it was found, if not just now")
    giver_name = Text("Their name")
    giver_organization = Text("Their agency")
    signature = Signature("Their signature")


class FindSchema(HazardFields, _Whereabouts, _Find):
    pass


class PaperFindSchema(FindSchema):
    number = Scan("Tag number", required=True, missing="Give the tag number that the paper shows.")
    happened_at = Moment("When it was found", required=True, missing="Give the time that the paper shows.")
    finder_id = Choice("Who found it", handlers_ever, required=True, section="From the paper")
    paper = Text("Which paper", required=True, hint="Its sheet number, and where it is filed")


class _Reason(FormSchema):
    reason = Text("Reason for the correction", required=True)


class CorrectionSchema(_Reason, HazardFields, _Whereabouts):
    pass


class KindSchema(_Reason):
    kind = Choice("What it really is", _found_kinds, required=True)


class GridSiteSchema(FormSchema):
    name = Text("Name of the site", required=True, longest=60)
    corner = PositionField("Outer corner of cell A1", required=True, hint="The north-west corner, in degrees or USNG")
    columns = Whole("Columns (A, B, C…)", required=True, least=1, most=MOST_COLUMNS)
    rows = Whole("Rows (1, 2, 3…)", required=True, least=1, most=MOST_ROWS)
    cell_m = Real("Side of a cell, in meters", required=True, places=1, least=1, most=1000)
    turned = Real("Turned clockwise, in degrees", places=1, most=360)


class AddressesSchema(FormSchema):
    addresses = Addresses(
        "Addresses",
        required=True,
        hint="One to a line. To show one on the map, add its position: 12 Oak Lane | 39.9120, -121.0480",
    )


class _Named(FormSchema):
    name = Text("Name of the site", required=True, longest=60)


class AddressSiteSchema(AddressesSchema, _Named):
    pass


class PictureSchema(FormSchema):
    files = Pictures("Aerial picture or sketch", required=True, several=False, hint="With north at the top")
    top_left = PositionField("Its top left corner", hint="Leave both empty to stretch it over the grid")
    bottom_right = PositionField("Its bottom right corner", hint="")


class AssignSchema(FormSchema):
    team_id = Choice("Team", team_options, unknown="No team")


class PassSchema(FormSchema):
    method = Choice("How it was searched", Method, required=True)
    is_partial = Flag("Only part could be searched")
    team_id = Choice("Team", team_options, unknown="My own")
    happened_at = Moment("When, if not just now")
    note = Text("Note")


class TeamSchema(FormSchema):
    name = Text("Name", required=True, longest=60)
    member_ids = Choices("Members", _scene_staff)
    others = Text("Members with no account")


class RequestSchema(FormSchema):
    where = Text("Where", required=True, hint="An address or directions")
    position = PositionField("Position")
    seen = LongText("What was seen", required=True, longest=2000, hint="Write no name of anyone missing.")
    access = Text("Hazards, and how to get there")
    caller = Text("Who reported it", required=True, hint="Name and agency")
    phone = Phone("Their phone")


class RequestTeamSchema(FormSchema):
    team_id = Choice("Team", team_options, required=True)


class CloseRequestSchema(FormSchema):
    outcome = Choice("Outcome", RequestOutcome, required=True)
    numbers = Scans("Tags of what was recovered")
    note = Text("Note")
