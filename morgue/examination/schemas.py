"""Each station's form. Its fields are named after those of `Findings`."""

from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError, validates_schema

from coroner.errors import Refused
from coroner.forensics.description import Condition
from coroner.forensics.features import Side
from coroner.forensics.schemas import DescriptionField, FeaturesField, InsideSchema, TeethField, WornSchema
from coroner.forms.fields import Choice, Choices, Flag, LongText, Moment, Text
from coroner.forms.schema import FormSchema, Input, Posted
from morgue.examination import findings as codes
from morgue.examination.findings import Outcome, PrintQuality, PrintSite
from morgue.examination.models import FormKind
from morgue.stations.anatomy import BodyPart, write_parts
from morgue.stations.codes import RemainsKind

_NO_NAMES = "Write no name here: examination is blind."


class PartsField(Choices):
    widget = "examination/parts_field.html"

    def __init__(self, label: str = "Parts present", **options: Any) -> None:
        options.setdefault("hint", "Tick a part if more than half of it is here. Left and right are the person's own.")
        super().__init__(label, BodyPart, **options)

    def describe(self, value: Any) -> str:
        return write_parts(value)


class PrintsField(Input[dict[PrintSite, PrintQuality]]):
    """The quality of each finger, palm and foot. One left empty was not taken."""

    widget = "examination/prints_field.html"
    empty = {}
    sites, qualities = PrintSite, PrintQuality

    def take(self, posted: Posted, name: str) -> dict[str, str]:
        return {site.value: posted.get(f"{name}-{site.value}", "") for site in PrintSite}

    def read(self, raw: Any) -> dict[PrintSite, PrintQuality]:
        try:
            return {PrintSite(site): PrintQuality(quality) for site, quality in raw.items() if quality}
        except (AttributeError, ValueError):
            raise Refused("For each finger, palm and foot, choose one of the qualities offered.") from None

    def raw_of(self, value: Mapping[PrintSite, PrintQuality] | None) -> dict[str, str]:
        return {site.value: str((value or {}).get(site, "")) for site in PrintSite}

    def describe(self, value: Mapping[PrintSite, PrintQuality]) -> str:
        by_quality = {one: [site.label.lower() for site in PrintSite if value.get(site) is one] for one in PrintQuality}
        return "\n".join(f"{quality.label}: {', '.join(sites)}" for quality, sites in by_quality.items() if sites)


class InjurySchema(FormSchema):
    kind = Choice("Injury", codes.InjuryKind, required=True)
    location = Text("Where on the body")
    side = Choice("Side", Side)
    timing = Choice("When", codes.Timing)
    description = Text("Description", longest=500)


def _outcome() -> Choice:
    return Choice(
        "How far was it examined?",
        Outcome,
        required=True,
        hint="After a full examination, an empty list means that none was found.",
        section="Conclusion",
        missing="Say how far it was examined.",
    )


def _notes(**options: Any) -> LongText:
    return LongText("Notes", hint=_NO_NAMES, **options)


class StationSchema(FormSchema):
    @validates_schema
    def _limits_are_explained(self, data: dict[str, Any], **_: Any) -> None:
        if data.get("outcome") in (Outcome.PARTIAL, Outcome.NOT_POSSIBLE) and not data["notes"]:
            raise ValidationError("Say in the notes what could not be examined, and why.", "notes")
        if data.get("outcome") is not Outcome.NOT_POSSIBLE:
            self.check_complete(data)

    def check_complete(self, data: dict[str, Any]) -> None:
        """What a form needs before it can be signed, unless nothing could be examined."""


def _need(data: dict[str, Any], name: str, message: str) -> None:
    if not data[name]:
        raise ValidationError(message, name)


class TriageSchema(StationSchema):
    kind = Choice("What is in the bag", RemainsKind, required=True, hint="This sets the rest of the route.")
    condition = Choice("Condition", Condition, required=True)
    parts = PartsField(hint="Not needed for a whole body. Tick a part if more than half of it is here.")
    identifiers = Choices("What could identify it", codes.Identifier)
    notes = _notes()

    def check_complete(self, data: dict[str, Any]) -> None:
        if data["kind"] is RemainsKind.PARTIAL:
            _need(data, "parts", "Tick the parts that are here, so that the missing ones can be re-associated.")


class PhotographySchema(StationSchema):
    shots = Choices("Shots taken", codes.Shot, section="Shot list")
    has_scale = Flag("The case number and a scale are in every picture")
    was_undisturbed = Flag("Clothing, property and foreign objects were photographed before being disturbed")
    no_picture_because = Text(
        "Why no picture is on the record",
        hint="Add the pictures above, or say where they are, such as the number of the camera's card.",
    )
    outcome = _outcome()
    notes = _notes()

    def check_complete(self, data: dict[str, Any]) -> None:
        _need(data, "shots", "Tick the shots that you took.")
        if not (data["has_scale"] and data["was_undisturbed"]):
            _need(data, "notes", "Tick both confirmations under the shot list, or say in the notes why you cannot.")


class EffectsSchema(StationSchema):
    features = FeaturesField(
        "Clothing and jewelry, as worn",
        schema=WornSchema,
        hint="Say what you see: “yellow metal ring”, not “gold ring”. Put any name under “Record papers”, not here.",
    )
    outcome = _outcome()
    notes = _notes()


class PrintsSchema(StationSchema):
    prints = PrintsField("Prints taken")
    print_methods = Choices("Method", codes.PrintMethod, hint="Tick at least one, unless no print could be taken.")
    outcome = _outcome()
    notes = _notes()

    def check_complete(self, data: dict[str, Any]) -> None:
        _need(data, "prints", "Give the quality of each print taken, or choose “Could not be examined”.")
        if set(data["prints"].values()) != {PrintQuality.ABSENT}:
            _need(data, "print_methods", "Tick how the prints were taken.")


class RadiologySchema(StationSchema):
    imaging = Choices("Images made", codes.Imaging)
    features = FeaturesField(
        "Implants, devices and old fractures", schema=InsideSchema, hint="Copy every serial number that can be read."
    )
    foreign_objects = LongText("Foreign objects, and anything that could hurt an examiner")
    outcome = _outcome()
    notes = _notes()

    def check_complete(self, data: dict[str, Any]) -> None:
        _need(data, "imaging", "Tick the images that were made.")


class PathologySchema(StationSchema):
    extent = Choice("Extent", codes.Extent, unknown="Not examined")
    incision_order = Text("Coroner's order for incisions", hint="Who gave it, and when. An autopsy needs it here.")
    description = DescriptionField()
    features = FeaturesField("Marks, scars, tattoos and implants")
    injuries = FeaturesField("Injuries", schema=InjurySchema, make=codes.Injury)
    internal = LongText("Internal findings and disease", section="Opinion")
    time_of_death_signs = LongText("Observations on the time of death", hint="Rigor, lividity, decomposition")
    cause = Text("Cause of death", longest=120, hint="Without abbreviations. The certificate starts from this.")
    manner = Choice("Manner of death", codes.Manner, unknown="No opinion")
    outcome = _outcome()
    notes = _notes()

    def check_complete(self, data: dict[str, Any]) -> None:
        _need(data, "extent", "Choose the extent of the examination.")


class OdontologySchema(StationSchema):
    teeth = TeethField()
    dental_imaging = Choices("Images made", codes.DentalImaging, section="Other findings")
    appliances = LongText("Dentures, appliances, bite and wear")
    description = DescriptionField("Age from the teeth", only=("age_min", "age_max"))
    outcome = _outcome()
    notes = _notes()

    def check_complete(self, data: dict[str, Any]) -> None:
        if not any(data["teeth"].teeth):
            raise ValidationError("Chart the teeth, or choose “Could not be examined”.", "teeth")


class AnthropologySchema(StationSchema):
    species = Choice("Is it human?", codes.Species, required=True, missing="Say whether it is human.")
    parts = PartsField(hint="Leave them all empty to keep what triage found. Tick a part if over half of it is here.")
    description = DescriptionField("Estimates", only=("sex", "age_min", "age_max", "height_min_cm", "height_max_cm"))
    ancestry = Text("Population affinity", hint="It is recorded, and never used in matching.")
    methods = LongText("Methods behind the estimates")
    features = FeaturesField("Healed fractures and other features of the bones", schema=InsideSchema)
    outcome = _outcome()
    notes = _notes()

    def check_complete(self, data: dict[str, Any]) -> None:
        if data["species"] is codes.Species.NON_HUMAN and data["parts"]:
            raise ValidationError("Material that is not human has no body parts. Untick them.", "parts")


class LaboratorySchema(StationSchema):
    numbers_checked = Flag("I checked the number on every jar and tube against the case")
    outcome = _outcome()
    notes = _notes()

    def check_complete(self, data: dict[str, Any]) -> None:
        _need(data, "numbers_checked", "Check the number on every jar and tube, then tick the box.")


class TrackerSchema(StationSchema):
    description = DescriptionField()
    features = FeaturesField("Marks, clothing and belongings")
    notes = _notes(section="Anything else")


class ImportedSchema(TrackerSchema):
    """For showing what an import brought in."""

    condition = Choice("Condition", Condition)
    teeth = TeethField()


class FromPaperSchema(FormSchema):
    examiner = Text("Examined by", hint="If it was not you")
    examined_at = Moment("Examined at", hint="If it was not just now")


SCHEMAS: dict[FormKind, type[StationSchema]] = {
    FormKind.TRIAGE: TriageSchema,
    FormKind.PHOTOGRAPHY: PhotographySchema,
    FormKind.EFFECTS: EffectsSchema,
    FormKind.PRINTS: PrintsSchema,
    FormKind.RADIOLOGY: RadiologySchema,
    FormKind.PATHOLOGY: PathologySchema,
    FormKind.ODONTOLOGY: OdontologySchema,
    FormKind.ANTHROPOLOGY: AnthropologySchema,
    FormKind.LABORATORY: LaboratorySchema,
    FormKind.DESCRIPTION: TrackerSchema,
    FormKind.IMPORTED: ImportedSchema,
}
