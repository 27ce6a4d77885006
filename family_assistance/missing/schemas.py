from typing import Any

import marshmallow

from coroner.codes import Labelled
from coroner.forms.fields import Age, Choice, Flag, LongText, Moment, PastDate, Phone, SexChoice, Text
from coroner.forms.schema import FormSchema
from family_assistance.missing.models import Contact, Priority


class ShortText(Text):
    widget = "short_text"


class DescribedSchema(FormSchema):
    given_name = ShortText("Given names", longest=120)
    family_name = ShortText("Family name", longest=120)
    sex = SexChoice()
    date_of_birth = PastDate("Date of birth")
    age = Age("Age", hint="If the birth date is not known")
    street = ShortText("Home address")
    city = ShortText("Town", longest=80)
    phone = Phone("Their own phone")
    nationality = ShortText("Nationality", longest=80)
    other_names = Text("Other names", hint="Nicknames or former names, with commas between")

    @marshmallow.validates_schema(skip_on_field_errors=False, pass_original=True)
    def _has_a_name(self, _data: Any, typed: dict[str, Any], **_: Any) -> None:
        if not any(str(typed.get(part) or "").strip() for part in ("given_name", "family_name")):
            raise marshmallow.ValidationError("Give a name. One name is enough if that is all there is.", "given_name")


class PersonSchema(DescribedSchema):
    last_seen = Text("Last seen where", longest=500)
    last_seen_at = Moment("Last seen when")
    priority_set = Choice("How likely they were there", Priority, unknown="As their reports say")
    reason = Text("Reason for the change", required=True, section="For the record", longest=500)


class Wish(Labelled):
    TELL = "tell", "Those who reported them may be told"
    WITHHOLD = "withhold", "Nobody is to be told"


class WishSchema(FormSchema):
    wish = Choice("Their wish", Wish, required=True, missing="Say whether those who reported them may be told.")
    reason = Text("How you know", required=True, longest=500)


class ConfirmationSchema(FormSchema):
    contact = Choice("How it is known", Contact, required=True, missing="Choose how it is known that they are alive.")
    confirmed_by = Text("Who had the contact", required=True, hint="Their name, and a number to reach them on")
    checked = Text(
        "What showed that it is this person",
        required=True,
        longest=500,
        hint="An identity document, or a birth date and address that they gave. A name alone can be a namesake's.",
    )
    whereabouts = Text("Where they are now", hint="Never shown to callers")
    confirmed_at = Moment("When", hint="Only if it was not just now")
    wish = Choice(
        "Their wish",
        Wish,
        required=True,
        hint="Ask them. A caller may be someone they have left or are afraid of.",
        missing="Say whether those who reported them may be told.",
    )


class MergeSchema(FormSchema):
    reason = Text(
        "What shows that they are one person",
        required=True,
        longest=500,
        hint="Such as a caller's word, or the same birth date and names. A shared address or phone is not enough.",
    )


class ApartSchema(FormSchema):
    reason = Text("What tells them apart", longest=500)


class SurvivorRowSchema(DescribedSchema):
    facility = Text("Shelter or hospital")
    notes = LongText("Notes")
    undisclosed = Flag("Asks that nobody be told")


class SurvivorListSchema(FormSchema):
    facility = Text("Shelter or hospital", hint="For the rows that do not say")
    facility_phone = Phone("Its phone", hint="To call and confirm")


class SurvivorSchema(SurvivorRowSchema):
    facility = Text("Shelter or hospital", required=True)
    facility_phone = Phone("The shelter's or hospital's phone")
