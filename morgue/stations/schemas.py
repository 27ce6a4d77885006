from collections.abc import Iterable

from coroner.access.actor import Actor
from coroner.access.positions import Position
from coroner.access.staffing import people_in
from coroner.codes import Labelled
from coroner.forensics.description import Condition
from coroner.forensics.restrictions import Restriction
from coroner.forms.capture import Signature
from coroner.forms.common import ReasonSchema
from coroner.forms.fields import Choice, Choices, Code, LongText, Moment, Options, Scan, SomeOf, Text, Weight
from coroner.forms.nesting import Rows
from coroner.forms.schema import FormSchema
from coroner.incidents.models import PlaceKind
from coroner.incidents.places import places
from evidence.custody.models import SealState
from evidence.items.models import Hazard
from morgue.stations.codes import Basis, Origin, RemainsKind, Station
from morgue.stations.service import trackers
from morgue.stations.splitting import Portion


def offer_only(schema: FormSchema, name: str, members: Iterable[Labelled]) -> None:
    """Narrow a choice to what fits the record in hand."""
    field = schema.fields[name]
    assert isinstance(field, Choice)
    field.options = {member.value: member.label for member in members}


def _trackers(actor: Actor) -> Options:
    """Those whose job it is come first."""
    usual = {one.id for one in people_in(actor, Position.TRACKER, Position.FORENSIC_ASSISTANT)}
    everyone = trackers(actor)
    return [one for one in everyone if one[0] in usual] + [
        (account_id, f"{name} (has another position)") for account_id, name in everyone if account_id not in usual
    ]


def _morgues(actor: Actor) -> Options:
    return [(place.id, place.name) for place in places(actor, PlaceKind.MORGUE)]


class TrackerSchema(FormSchema):
    tracker_id = Choice("Tracker", _trackers, unknown="None yet")


class ReliefSchema(FormSchema):
    tracker_id = Choice("Who relieves you", _trackers, required=True)


class RestrictionsSchema(FormSchema):
    restrictions = Choices("Religious or family restrictions", Restriction, hint="Every station is shown them.")


class ReceivingSchema(FormSchema):
    weight_kg = Weight("Weight", required=True, section="The remains")
    kind = Choice("What is in the bag", RemainsKind, required=True, hint="As far as you can tell. Triage confirms it.")
    condition = Choice("Condition", Condition, required=True)
    seal_state = SomeOf("Seal", SealState.INTACT, SealState.BROKEN, SealState.NONE, required=True)
    seal_number = Code("Seal number", longest=40, hint="Read it from the seal itself")
    tracker_id = Choice("Tracker", _trackers, unknown="None yet")
    morgue_id = Choice("Morgue", _morgues, required=True)
    hazards = Choices("Hazards that you see", Hazard)
    restrictions = Choices("Religious or family restrictions", Restriction)
    happened_at = Moment("Received at", hint="Only if it was not just now")

    def __init__(self, actor: Actor) -> None:
        super().__init__(actor, exclude=("morgue_id",) if len(places(actor, PlaceKind.MORGUE)) < 2 else ())


class _ArrivalSchema(FormSchema):
    origin = SomeOf("Where from", Origin.HOSPITAL, Origin.ELSEWHERE, required=True)
    came_from = Text("Name of the hospital or place", required=True)
    outside_number = Text("Their number for the remains", longest=60, hint="It can be searched for")
    number = Scan("Fresh tag put on the bag", hint="Leave it empty to be given a number and print its label")
    given_name = Text("Given names", section="Name on a wristband or papers, if any")
    family_name = Text("Family name", hint="Only reconciliation will see it. It does not identify anyone.")
    pronounced_by = Text("Pronounced by", section="Death and delivery")
    pronounced_at = Moment("Pronounced at")
    delivered_by = Text("Delivered by", required=True, hint="Their name and employer")
    signature = Signature("Their signature", required=True)


class NoSceneRecordSchema(ReceivingSchema, _ArrivalSchema):
    pass


class _NewWeightSchema(FormSchema):
    weight_kg = Weight("Correct weight", required=True)


class WeightSchema(ReasonSchema, _NewWeightSchema):
    pass


class WaiverSchema(FormSchema):
    stations = Choices("Stations to waive", Station, required=True)
    reason = LongText("Reason", required=True, hint="It is printed in the case file.", missing="Give the reason.")

    def __init__(self, actor: Actor, outstanding: list[Station]) -> None:
        super().__init__(actor)
        offer_only(self, "stations", outstanding)


class _StationSchema(FormSchema):
    station = Choice("Station", Station, required=True)


class AddStationSchema(_StationSchema):
    reason = LongText("Reason", required=True, hint="Examiners read it, so name nobody.", missing="Give the reason.")


class RouteSchema(FormSchema):
    stations = Rows("Stations, in order", _StationSchema, lambda station: station, add="Add a station", required=True)
    reason = LongText("Reason", hint="It stays on the record.")


class _PortionSchema(FormSchema):
    kind = Choice("What it is", RemainsKind, required=True)
    description = Text("Description", required=True)
    weight_kg = Weight("Weight", hint="")
    number = Scan("Fresh tag, if you have one")


class SplitSchema(FormSchema):
    portions = Rows("Separate remains", _PortionSchema, Portion, add="Add other remains", required=True)


class ReassociationSchema(FormSchema):
    number = Scan("Tag of the other remains", required=True)
    basis = Choice("Basis", Basis, required=True, hint="Having been found together is not a basis.")
    grounds = LongText("What you found", required=True, hint="Give the report's number, if any. Name nobody.")
