"""The interview, in the order of the blocks of INTERPOL's yellow form."""

from dataclasses import dataclass

from coroner.access.actor import Actor
from coroner.forensics.restrictions import Restriction
from coroner.forensics.schemas import DescriptionField, FeaturesField, InsideSchema, TeethField, WornSchema
from coroner.forms.fields import Choices, Flag, LongText, PastDate, Text
from coroner.forms.nesting import Group
from coroner.forms.schema import FormSchema
from family_assistance.interviews.models import Statement


class ContactSection(FormSchema):
    present = Text("Who else is present", hint="An interpreter, other relatives, a friend", longest=500)
    last_contact = LongText("When did they last see or hear from them, and why were they there?")


class PersonalSection(FormSchema):
    other_names = Text("Other names", hint="Nicknames, former names, other spellings")
    born = PastDate("Date of birth")
    birthplace = Text("Place of birth")
    nationality = Text("Nationalities")
    occupation = Text("Occupation and employer")
    religion = Text("Religion or customs we should respect", longest=500)
    restrictions = Choices(
        "Wishes that they have raised",
        Restriction,
        folded=True,  # a relative beside the screen may still hope, and these speak of a body
        hint="Tick only what they raise themselves. The morgue is shown it, with no name, after an identification.",
    )


class EffectsSection(FormSchema):
    belongings = FeaturesField("Clothing, jewelry and watches", schema=WornSchema, add="Add another item")
    carried = LongText("What they carried", hint="Documents, phone, keys, glasses, bags")


class BodySection(FormSchema):
    description = DescriptionField()
    marks = FeaturesField("Tattoos, scars, birthmarks and piercings", add="Add another mark")
    has_no_marks = Flag("I asked, and they know of no marks")
    prints_holder = Text("Who may hold their fingerprints", hint="Military, police, an employer, a licensing board")


class MedicalSection(FormSchema):
    medical = FeaturesField(
        "Implants, operations, old fractures and conditions", schema=InsideSchema, add="Add another"
    )
    medication = LongText("Medication")
    doctor = LongText("Doctors and hospitals, with their phone numbers")
    dna_sources = LongText("Blood relatives who could give a sample, and items that only they used")


class DentalSection(FormSchema):
    dentist = LongText("Dentists and orthodontists, with their phone numbers")
    dental_notes = LongText("What they remember", hint="Dentures, braces, crowns, gaps, chipped teeth")
    charted_on = PastDate("When the teeth were last seen as charted here")
    teeth = TeethField(hint="Chart only what they are sure of. A dentist's record takes its place.")


class NotesSection(FormSchema):
    notes = LongText("Anything else that may help")


@dataclass(frozen=True)
class InterviewSection:
    key: str
    block: int
    title: str
    schema: type[FormSchema]
    guidance: str

    def answers_in_words(self, actor: Actor, statement: Statement) -> list[tuple[str, str]]:
        """Without what a profile shows better, and without a box that was left unticked."""
        return [
            (field.label, field.words_for(value))
            for name, field in self.schema(actor).inputs.items()
            if not isinstance(field, Group | TeethField) and (value := getattr(statement, name)) is not False
        ]


SECTIONS = {
    section.key: section
    for section in (
        InterviewSection(
            "contact",
            100,
            "Last contact",
            ContactSection,
            "Say who you are, that every family is asked the same questions, and that they can stop at any time. "
            "Use the person's name, and the present tense.",
        ),
        InterviewSection(
            "personal",
            200,
            "Personal details",
            PersonalSection,
            "Write down what this relative says, even where the report says otherwise.",
        ),
        InterviewSection(
            "effects",
            300,
            "Clothing and effects",
            EffectsSection,
            "Go from head to foot. Ask for colors, brands, sizes and inscriptions, and what they never take off.",
        ),
        InterviewSection(
            "body",
            400,
            "Description and marks",
            BodySection,
            "Left and right are the missing person's own. Leave empty what they do not know: a guess does harm.",
        ),
        InterviewSection(
            "medical",
            500,
            "Medical",
            MedicalSection,
            "An implant's serial number can be decisive, so ask for implant cards and discharge papers.",
        ),
        InterviewSection(
            "dental",
            600,
            "Dental",
            DentalSection,
            "The dentist's name matters most. An insurer or a bank statement may show it.",
        ),
        InterviewSection(
            "notes",
            700,
            "Anything else",
            NotesSection,
            "Ask for recent photographs, smiling if possible. Tell them who will call, and when.",
        ),
    )
}
