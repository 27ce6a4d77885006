from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from typing import Any, cast

from coroner.access.actor import Actor
from coroner.access.positions import Position
from coroner.access.staffing import people_in
from coroner.forms.capture import Signature
from coroner.forms.common import ReasonSchema
from coroner.forms.fields import Choice, Choices, Flag, LongText, Moment, Options, Phone, Text, Whole
from coroner.forms.nesting import Rows
from coroner.forms.schema import FormSchema
from evidence.photos.schemas import Pictures
from family_assistance.kin import models
from family_assistance.kin.authority import who_controls
from family_assistance.kin.order import Rank, Relationship, Rule, Standing
from family_assistance.kin.relatives import ties_of
from family_assistance.missing.models import MissingPerson
from family_assistance.missing.schemas import ShortText

NOW_IF_EMPTY = "Only if it was not just now"
_NAMESAKE = {"same": "Yes: use that record, with its contact details", "other": "No, someone else"}


class FamilySchema(FormSchema):
    """A form about one missing person, whose choices are among that person's own records."""

    def __init__(self, actor: Actor, person: MissingPerson, **options: Any) -> None:
        self.person = person
        super().__init__(actor, **options)


def relatives_among(actor: Actor, person: MissingPerson) -> Options:
    return [(tie.relative_id, tie.label) for tie in ties_of(actor, person)]


def _those_in_control(actor: Actor, person: MissingPerson) -> Options:
    return [(one.id, f"{one.name} ({one.relationship.label.lower()})") for one in who_controls(actor, person).members]


def offer(schema: FormSchema, name: str, options: Mapping[str, str]) -> None:
    """Give a choice the options of this one form."""
    cast(Choice, schema.inputs[name]).options = dict(options)


class FamilyChoice(Choice):
    def __init__(
        self, label: str, among: Callable[[Actor, MissingPerson], Options] = relatives_among, **options: Any
    ) -> None:
        super().__init__(label, lambda _: (), **options)
        self.among_family = among

    @cached_property
    def options(self) -> dict[str, str]:
        return dict(self.among_family(self.actor, cast(FamilySchema, self.root).person))


class FamilyChoices(FamilyChoice, Choices):
    pass


class RelativeSchema(FormSchema):
    given_name = ShortText("Given names")
    family_name = ShortText("Family name")
    phone = Phone("Phone")
    email = ShortText("Email")
    address = Text("Address")
    language = Text("Language they prefer")
    needs_interpreter = Flag("They need an interpreter")
    contact_notes = LongText("How and when to reach them", longest=1000)


class TieSchema(FormSchema):
    relation = Choice("They are the missing person's", Relationship, required=True, section="In this family")
    standing = Choice("Can they decide?", Standing, required=True)
    standing_note = Text("If they cannot, how that is known", longest=500)
    is_main_contact = Flag("They are the family's main contact")
    not_to_be_told = Text("If they must not be told any news, why", longest=500)


class NewRelativeSchema(TieSchema, RelativeSchema):
    namesake = Choice("Is this the relative who is already recorded?", lambda _: _NAMESAKE.items())


class RelativeCorrectionSchema(ReasonSchema, RelativeSchema):
    pass


class TieChangeSchema(ReasonSchema, TieSchema):
    pass


class SeparationSchema(FamilySchema):
    relative_id = FamilyChoice("Keep", required=True)
    other_id = FamilyChoice("Apart from", required=True)
    why = Text("Why", longest=500)

    def __init__(self, actor: Actor, person: MissingPerson, of_other_families: Mapping[str, str]) -> None:
        super().__init__(actor, person)
        offer(self, "other_id", {**of_other_families, **dict(relatives_among(actor, person))})


class SearchSchema(FormSchema):
    sought = Text("Who was sought", hint="Leave it empty for any relative")
    way = Choice("How", models.SearchWay, required=True)
    result = LongText("What came of it", required=True, longest=2000)
    at = Moment("When", hint=NOW_IF_EMPTY)


class DisputeSchema(FamilySchema):
    relative_ids = FamilyChoices("Who disagrees", required=True)
    about = LongText("What they disagree about", required=True)


class OutcomeSchema(FormSchema):
    outcome = LongText("How it ended", required=True)


class OverrideSchema(FamilySchema):
    relative_id = FamilyChoice("Who controls disposition", required=True)
    ground = Choice("Ground", models.Ground, required=True)
    details = LongText("Details", required=True, hint="Such as the court, the order's number and its date")


class NoKinSchema(FormSchema):
    details = LongText("Why no further effort is reasonable", required=True)


class SigningSchema(FamilySchema):
    relative_id = FamilyChoice("Who signs", _those_in_control, required=True, section="Signature")
    identity_check = Text("How you checked who they are", required=True, hint="Such as the kind of photo ID")
    signature = Signature("Their signature")
    paper = Pictures("Or a scan of the form they signed on paper")
    at = Moment("When they signed", hint=NOW_IF_EMPTY)


class _Arrangements(FormSchema):
    funeral_home = Text("Funeral home", required=True, hint="Remains are released to this one and no other")
    funeral_home_phone = Phone("Its phone")
    funeral_home_address = Text("Its address")
    disposition = Choice("What the family plans", models.Disposition, unknown="Not asked")
    wishes = LongText("Religious, cultural or other wishes", longest=2000)


class AuthorizationSchema(SigningSchema, _Arrangements):
    pass


class MajorityAuthorizationSchema(AuthorizationSchema):
    efforts_to_notify = LongText(
        "If fewer than a majority sign: how they tried to notify all the others",
        hint="By filling this in, they also state that they know of no opposition by a majority",
        longest=2000,
    )


class _Choices(FormSchema):
    tell_again = Choice("If further remains are identified", models.TellAgain, required=True)
    receive = Choice("When to receive remains", models.Receive, unknown="Not decided")
    later_remains = Choice("Remains identified after a release", models.LaterRemains, unknown="Not decided")
    effects = Choice("Personal effects", models.EffectsWish, unknown="Not decided")


class WishesSchema(SigningSchema, _Choices):
    pass


class RankSchema(FormSchema):
    title = Text("Rank", required=True)
    rule = Choice("Who must sign", Rule, required=True)
    days_to_act = Whole("Days to act", least=1, most=365, required=True)
    needs_assets = Flag("Only if the estate has assets")
    relationships = Choices("Who is in it", Relationship, required=True)


class OrderSchema(FormSchema):
    source = Text("The law it follows", required=True)
    ranks = Rows("Ranks, highest first", RankSchema, Rank, add="Add a rank", required=True)
    reason = LongText("Reason for the change", required=True)


def _liaisons(actor: Actor) -> Iterable[tuple[str, str]]:
    able = (Position.FAMILY_LIAISON, Position.FAMILY_CARE_OIC, Position.FAMILY_ASSISTANCE_OIC)
    return [(account.id, account.name) for account in people_in(actor, *able)]


class LiaisonSchema(FormSchema):
    account_id = Choice("Liaison", _liaisons, required=True)
    phone = Phone("The number the family can call")


class ContactSchema(FamilySchema):
    relative_id = FamilyChoice("Who", required=True)
    unanswered = Flag("I could not reach them")
    note = LongText("What was said, and what they need")
    at = Moment("When", hint=NOW_IF_EMPTY)
    next_at = Moment("Next contact by", future=True, hint="Only if you agreed on a time")


class ContactLimitSchema(FormSchema):
    hours = Whole("Hours a family may go without contact", least=1, most=24 * 90, required=True)
