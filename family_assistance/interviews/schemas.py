from coroner.access.actor import Actor
from coroner.access.staffing import people_who_can
from coroner.forensics.schemas import DescriptionField, FeaturesField, TeethField
from coroner.forms.capture import Signature
from coroner.forms.common import ReasonSchema
from coroner.forms.fields import (
    Choice,
    Code,
    Day,
    LongText,
    Moment,
    Options,
    PastDate,
    Phone,
    Scan,
    SexChoice,
    Text,
    Whole,
)
from coroner.forms.schema import FormSchema
from coroner.ledger.queries import find_all
from evidence.photos.schemas import Pictures
from family_assistance.interviews.appointments import BOOKERS
from family_assistance.interviews.models import (
    Donor,
    Material,
    Purpose,
    RecordKind,
    RecordRequest,
    RequestState,
    Room,
    Verdict,
)
from family_assistance.kin.persons import records_of
from family_assistance.kin.schemas import NOW_IF_EMPTY, FamilyChoice, FamilyChoices, FamilySchema
from family_assistance.languages import languages
from family_assistance.missing.models import MissingPerson

REQUESTABLE = (RecordKind.DENTAL, RecordKind.MEDICAL, RecordKind.PRINTS)


class BeginSchema(FamilySchema):
    relative_id = FamilyChoice("Who is answering", required=True, missing="Choose a relative, or add one first.")


class DentalRecordSchema(FormSchema):
    source = Text("Dentist", required=True)
    charted_on = PastDate("Date of the last visit", hint="Where charts differ, the newest one counts")
    teeth = TeethField()
    dental_notes = LongText("Notes")


class MedicalRecordSchema(FormSchema):
    source = Text("Doctor or hospital", required=True)
    description = DescriptionField()
    medical = FeaturesField("Implants, operations, old fractures and conditions")
    medication = LongText("Medication")


class RequestSchema(FormSchema):
    kind = Choice("What to ask for", lambda _: [(kind, kind.label) for kind in REQUESTABLE], required=True)
    holder = Text("Who holds it", required=True, hint="The dentist, doctor, hospital or agency")
    address = LongText("Their address", longest=500)
    phone = Phone("Their phone")
    due_on = Day("Needed by", required=True)
    reply_to = LongText("Where to send it, and the number to call", required=True, longest=500)


class FollowUpSchema(FormSchema):
    note = LongText("What you asked, and what they said", required=True, longest=2000)
    due_on = Day("Now needed by", required=True)


def _open_requests(actor: Actor, person: MissingPerson) -> Options:
    waiting = records_of(actor, RecordRequest, person, RecordRequest.state == RequestState.OPEN)
    return [(request.id, f"{request.kind.label} from {request.holder}") for request in waiting]


class DocumentsSchema(FamilySchema):
    files = Pictures("Files", required=True, hint="Photographs, scans, PDFs or radiographs")
    kind = Choice("What they are", RecordKind, required=True)
    source = Text("Who they came from", required=True)
    title = Text("Description", hint="Such as “Bitewings, March 2024”")
    request_id = FamilyChoice("In answer to", _open_requests, unknown="No request", asked_from=1)


class VerdictSchema(FormSchema):
    kind = Choice("What it is", RecordKind, required=True)
    verdict = Choice("Decision", lambda _: [(one, one.label) for one in list(Verdict)[1:]], required=True)
    why = LongText("Reason", required=True, hint="To accept it, say how you know that it is this person's")


class _DonorSchema(FormSchema):
    donor = Choice(
        "By blood, the donor is the missing person's",
        Donor,
        required=True,
        hint="Ask in private. Adoption and step-relations matter here, and this answer is not shown to the family.",
    )
    donor_sex = SexChoice("Donor's sex at birth")


class SampleSchema(_DonorSchema, FamilySchema):
    relative_id = FamilyChoice("Who gives it", required=True)
    material = Choice("What is taken", Material, required=True, section="The sample")
    number = Scan("Pre-printed tag", hint="Leave it empty to issue a number and print its label")
    seal_number = Code("Seal number")
    note = Text("Note", hint="A transfusion or transplant; who else used the item", longest=500)
    at = Moment("When it was taken", hint=NOW_IF_EMPTY)
    language = Choice("They read the consent in", lambda _: languages().items(), required=True, section="Consent")
    guardian = Text("Parent or guardian who signs for them", hint="Only if the donor cannot consent alone")
    signature = Signature("Their signature", required=True, missing="No sample is taken without signed consent.")

    class Meta(FormSchema.Meta):
        fields = (
            "relative_id",
            "donor",
            "donor_sex",
            "material",
            "number",
            "seal_number",
            "note",
            "at",
            "language",
            "guardian",
            "signature",
        )


class DonorCorrectionSchema(ReasonSchema, _DonorSchema):
    pass


class TaskSchema(FormSchema):
    what = Text("What to get", required=True, hint="Interviewers read this. Name no remains or finding.", longest=500)


def _rooms(actor: Actor) -> Options:
    return [(room.id, room.name) for room in find_all(actor, Room) if room.in_use]


def _bookable_staff(actor: Actor) -> Options:
    return [(account.id, account.name) for account in people_who_can(actor, *BOOKERS)]


class AppointmentSchema(FamilySchema):
    relative_ids = FamilyChoices("Who is coming", required=True)
    purpose = Choice("For", Purpose, required=True)
    starts_at = Moment("Starts", future=True, required=True)
    minutes = Whole("Minutes", least=10, most=480, required=True)
    room_id = Choice("Room", _rooms, unknown="By phone")
    staff_id = Choice("With", _bookable_staff, required=True)
