from datetime import timedelta

from coroner.access.actor import Actor
from coroner.codes import Labelled
from coroner.forms.fields import Choice, LongText, Moment, Options, Phone, Text
from coroner.forms.schema import FormSchema
from family_assistance.missing.models import Priority
from family_assistance.missing.schemas import DescribedSchema, ShortText
from family_assistance.reports import manifests


class ReportSchema(DescribedSchema):
    """Loads the arguments of `service.take_report`."""

    priority = Choice(
        "How likely they were there",
        Priority,
        unknown="Cannot say",
        hint="Known: seen there, or on board. Likely: lives or works there, or planned to go.",
    )
    last_seen = ShortText("Last seen where", longest=500)
    last_seen_at = Moment("Last seen when")
    caller_name = ShortText("Caller's name", longest=120)
    caller_phone = Phone("Caller's phone")
    relationship = ShortText("The caller is their", longest=80, hint="Such as mother, husband or neighbor")
    language = ShortText("Caller's language", longest=80, hint="If they need an interpreter")
    caller_email = Text("Caller's e-mail", longest=120)
    notes = LongText("Notes")


class CallBackIn(Labelled):
    TWO_HOURS = "2", "In 2 hours"
    SIX_HOURS = "6", "In 6 hours"
    A_DAY = "24", "This time tomorrow"

    @property
    def span(self) -> timedelta:
        return timedelta(hours=int(self))


class CallSchema(ReportSchema):
    person_id = Text("Already on the list", longest=32)
    call_back_in = Choice("Promise a call back", CallBackIn, unknown="No")
    received_at = Moment("When it was taken", hint="Only for a report that was taken on paper")


class CorrectionSchema(ReportSchema):
    reason = Text("Reason for the change", required=True, section="For the record", longest=500)


class RowSchema(ReportSchema):
    seat = Text("Seat", longest=40)


class ManifestRowSchema(DescribedSchema):
    seat = Text("Seat", longest=40)
    notes = LongText("Notes")


def _earlier_manifests(actor: Actor) -> Options:
    current = [(one.id, f"Yes, of {one.title}") for one in manifests.current_manifests(actor)]
    return [*current, (manifests.SEPARATE, "No, it is a list of its own")]


class ManifestSchema(FormSchema):
    sent_by = Text("Who sent it")
    replaces = Choice("Is it a revision?", _earlier_manifests, unknown="Work it out from the names", asked_from=2)


class PromiseSchema(FormSchema):
    due_at = Moment("Call by", required=True, future=True)
    about = Text("What about")


class Outcome(Labelled):
    REACHED = "reached", "I spoke with them"
    NOT_REACHED = "not_reached", "No answer, or a wrong number"


class CallMadeSchema(FormSchema):
    outcome = Choice("What happened", Outcome, required=True)
    note = LongText("Note", longest=2000)
    next_at = Moment("Call again by", future=True, hint="Leave it empty if no further call is owed")
