"""The small forms beside a station's own: pictures, effects, papers, print searches and specimens."""

from coroner.access.actor import Actor
from coroner.forms.fields import Choice, Code, Flag, LongText, Options, PastDate, Scan, SomeOf, Text
from coroner.forms.schema import FormSchema
from coroner.incidents.models import PlaceKind
from coroner.incidents.places import places
from evidence.effects.models import Category
from evidence.photos.models import Shot
from evidence.photos.schemas import Pictures
from morgue.examination.models import PaperKind, SearchOutcome, SpecimenKind, SpecimenUse

_FRESH_TAG = "Leave it empty to be given a number and print its label"
_BLIND = "Only reconciliation will see it."


def _stores(actor: Actor) -> Options:
    return [(place.id, place.name) for place in places(actor, PlaceKind.LABORATORY, PlaceKind.COLD_STORAGE)]


class PicturesSchema(FormSchema):
    files = Pictures("Pictures", required=True, hint="JPEG, PNG, TIFF, HEIC, DICOM or PDF")
    shot = Choice("Kind of shot", Shot, unknown="Not stated")
    caption = Text("Caption")
    has_scale = Flag("A scale is in the picture")
    shows_name = Flag("A name can be read in it, so only reconciliation may see it")


class EffectSchema(FormSchema):
    description = Text("Description", required=True, hint="Say what you see: “yellow metal ring”, not “gold ring”.")
    category = Choice("Kind", Category)
    name_on_it = Text("Name or inscription on it", hint=_BLIND)
    holds_cash = Flag("It holds cash, which two people must count")
    number = Scan("Fresh tag", hint=_FRESH_TAG)


class PaperSchema(FormSchema):
    kind = Choice("What it is", PaperKind, required=True)
    where_found = Text("Where it was", hint="Such as “inside jacket pocket”")
    given_name = Text("Given names", section="As written on it")
    family_name = Text("Family name")
    born = PastDate("Date of birth")
    number = Text("Document number")


class SubmissionSchema(FormSchema):
    database = Text("Sent to", required=True, hint="The database or bureau, such as the state AFIS or the FBI")
    reference = Text("Their reference or transaction number")


class SearchResultSchema(FormSchema):
    outcome = SomeOf("Result", SearchOutcome.HIT, SearchOutcome.NO_HIT, SearchOutcome.UNSUITABLE, required=True)
    examiner = Text("Print examiner who reported it", required=True)
    given_name = Text("Given names", section="The record that matched")
    family_name = Text("Family name", hint=_BLIND)
    born = PastDate("Date of birth")
    record_number = Text("Record number")
    reason = LongText("Reason for the correction", section="Correction")


class SpecimenSchema(FormSchema):
    kind = Choice("Material", SpecimenKind, required=True)
    taken_from = Text("Taken from", longest=80, hint="Such as “left femur”")
    use = Choice("What it is for", SpecimenUse, required=True)
    number = Scan("Fresh tag", hint=_FRESH_TAG)
    seal_number = Code("Seal number", longest=40)
    place_id = Choice("Put away in", _stores, unknown="I keep hold of it")


class SpecimenResultSchema(FormSchema):
    laboratory_reference = Text("Laboratory's reference")
    result = LongText("Result", required=True, hint="Examiners read it, so name nobody. DNA profiles go under DNA.")
    reason = LongText("Reason for the correction")
