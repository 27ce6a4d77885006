import re
from typing import Any, ClassVar

from coroner.access.actor import Actor
from coroner.database import db
from coroner.forms.fields import Choice, Choices, Code, Flag, LongText, Moment, Options, Scan, Text
from coroner.forms.schema import FormSchema
from coroner.intake.values import tidy
from coroner.ledger.queries import select_records
from evidence.items.models import Contamination, Hazard, Item, ItemKind
from evidence.photos.models import Audience, Shot
from evidence.photos.schemas import Pictures

NO_NAMES = "What you see, in plain words. No names."
_LATEST_FINDS = 50


def read_aliases(typed: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, map(tidy, re.split("[,;]", typed)))))


class Aliases(Text):
    empty: ClassVar[Any] = ()

    def __init__(self) -> None:
        super().__init__("Other numbers on it", hint="Another agency's tags, with commas between", longest=400)

    def read(self, raw: Any) -> Any:
        return read_aliases(super().read(raw))

    def show(self, value: Any) -> str:
        return ", ".join(value)


def _own_pronouncements(actor: Actor) -> list[str]:
    """Newest first. The finder is sealed, so only the incident's latest finds are looked through."""
    bags = select_records(actor, Item, Item.kind == ItemKind.REMAINS, Item.parent_id.is_(None))
    latest = db.session.scalars(bags.order_by(None).order_by(Item.created_seq.desc()).limit(_LATEST_FINDS))
    return list(dict.fromkeys(one.pronounced_by for one in latest if one.found_by_id == actor.id and one.pronounced_by))


class HazardFields(FormSchema):
    hazards = Choices("Hazards", Hazard)
    contamination = Choice("Contamination", Contamination, unknown="Not checked")
    decontamination = Text("How it was decontaminated, and by whom")
    pronounced_by = Text("Who pronounced death", hint="Name and agency", offers=_own_pronouncements)
    pronounced_at = Moment("When death was pronounced")


def _parts(_: Actor) -> Options:
    return [
        (kind.value, kind.label) for kind in ItemKind if kind not in (ItemKind.REFERENCE_SAMPLE, ItemKind.CONTAINER)
    ]


class SplitSchema(FormSchema):
    kind = Choice("What the part is", _parts, required=True)
    description = Text("Description", hint=NO_NAMES)
    number = Scan("Its new tag", hint="Leave empty to be given a number, then print its label")
    seal_number = Code("Seal number", longest=40)


class DecontaminationSchema(FormSchema):
    method = LongText("What was done", required=True, longest=500)
    happened_at = Moment("When, if not just now")


def _audiences(_: Actor) -> Options:
    return [(one.value, one.label) for one in (Audience.REMAINS, Audience.ITEM, Audience.IDENTITY_PAPERS)]


class ItemPhotosSchema(FormSchema):
    files = Pictures(required=True)
    audience = Choice("What they show", _audiences, required=True)
    shot = Choice("Kind of shot", Shot, unknown="Not stated")
    caption = Text("Caption")
    has_scale = Flag("A scale is in the picture")
