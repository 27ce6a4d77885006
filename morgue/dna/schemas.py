from collections.abc import Callable, Mapping, Sequence

from coroner.access.actor import Actor
from coroner.forensics.description import Sex
from coroner.forms.capture import Files
from coroner.forms.common import ReasonSchema
from coroner.forms.fields import Choice, Flag, LongText, Real, Scan, SexChoice, Text, Whole
from coroner.forms.schema import FormSchema
from morgue.dna.engine.loci import MutationModel
from morgue.dna.laboratory import FEWEST_PEOPLE
from morgue.dna.trees import Relative
from morgue.identification.models import Conclusion

Options = Sequence[tuple[str, str]]


class TableSchema(FormSchema):
    files = Files(
        "Frequency table",
        several=False,
        required=True,
        hint="CSV or XLSX with a row for each allele or a column for each marker, a Familias file, or STRidER XML.",
    )
    name = Text("Name", required=True, hint="It is printed on every result, so name the source and the population.")
    people = Whole(
        "People in the table",
        least=FEWEST_PEOPLE,
        most=10**7,
        hint="With N people, no allele counts as rarer than 5/(2N). Familias and STRidER files give it themselves.",
    )
    population = Text("Population to take", hint="Only for a STRidER file, which holds several.")
    reason = LongText("Reason", hint="Needed when it replaces a table.")


class AssumptionsSchema(FormSchema):
    threshold = Real("Threshold, in percent", places=6, least=50, most=100, required=True, section="Decision")
    victims = Whole(
        "Number of victims",
        least=1,
        most=10**6,
        hint="With N victims the prior is 1 in N + 1. Left empty, it follows the number of missing persons.",
    )
    model = Choice("Mutation model", MutationModel, required=True, section="Kinship")
    rate = Real("Mutation rate", places=10, most=1, required=True, hint="For each marker and meiosis, like 0.001.")
    rate2 = Real("Rate between microvariants", places=10, most=1, required=True, hint="Stepwise only.")
    range = Real("Range", places=4, most=1, required=True, hint="Stepwise only: the weight of each further step.")
    theta = Real("Theta", places=4, most=1, required=True, hint="Usually 0.01, or 0.03.", section="Direct matches")
    drop_out = Real("Drop-out", places=4, most=1, required=True, hint="The chance that an allele goes unseen.")
    error = Real("Typing error", places=8, most=1, required=True, hint="The ratio at a marker that does not fit.")
    reason = LongText("Reason", required=True, section="Record", missing="Give the reason.")


class LinkSchema(FormSchema):
    number = Scan("The sample's tag")
    is_staff = Flag("It is a staff elimination profile")
    reason = LongText("How you know", required=True, missing="Say how you know which sample it is.")


class ReviewSchema(ReasonSchema):
    reason = LongText("What you checked", required=True, missing="Say what you checked.")


class PairSchema(FormSchema):
    number = Scan("Tag of the remains", required=True)


def member_schema(actor: Actor, members: Mapping[Relative, str], relatives: Options | None) -> FormSchema:
    """`members` are the others, with their labels. Without `relatives`, who the member is cannot be changed."""

    def among(*sexes: Sex | None) -> Callable[[object], Options]:
        return lambda _: [(member.key, label) for member, label in members.items() if member.sex in sexes]

    class MemberSchema(FormSchema):
        role = Text("Label", required=True, longest=40, hint="Such as “Half-sister” or “Biological father”.")
        sex = SexChoice("Sex at birth")
        father = Choice("Biological father", among(Sex.MALE, None), unknown="Someone not in this pedigree")
        mother = Choice("Biological mother", among(Sex.FEMALE, None), unknown="Someone not in this pedigree")
        twin_of = Choice("Identical twin of", among(*Sex, None), unknown="Nobody")
        relative_id = Choice("This is the relative", lambda _: relatives or (), unknown="Nobody on record")
        person_number = Text("Or this is the missing person", hint="Their number, like MP-00012-K.")
        is_left_out = Flag("Do not use this person's sample")
        reason = LongText("Reason", required=True, hint="Only DNA specialists see it.", missing="Give the reason.")

    return MemberSchema(actor, exclude=() if relatives is not None else ("relative_id", "person_number"))


def signing_schema(actor: Actor, conclusions: Sequence[Conclusion]) -> FormSchema:
    class SigningSchema(FormSchema):
        conclusion = Choice("Conclusion", lambda _: [(one.value, one.label) for one in conclusions], required=True)
        remarks = LongText("Remarks", hint="Others will read them. Say nothing of who is related to whom.")

    return SigningSchema(actor)
