import re
from collections import Counter
from collections.abc import Mapping
from typing import Any, cast

from marshmallow import ValidationError, validates_schema

from coroner.access import accounts
from coroner.access.actor import Actor
from coroner.access.positions import Position
from coroner.codes import Labelled
from coroner.forms.capture import Files
from coroner.forms.fields import Choice, Choices, Flag, LongText, Moment, Options, Phone, Text, Whole
from coroner.forms.nesting import Rows
from coroner.forms.schema import FormSchema, Input
from coroner.incidents.places import place_options
from coroner.planning import resources
from coroner.planning.models import DocumentKind, Need, ReleaseGroup, Resource, ResourceKind, ResourceStatus
from coroner.planning.plan_forms import group_name


class Lines(Input[tuple[str, ...]]):
    """A list typed one to a line. Numbers and bullets in front are dropped, since the forms add their own."""

    widget = "long_text"
    empty = ()

    def read(self, raw: Any) -> tuple[str, ...]:
        text = LongText(self.label).read("\n".join(map(str, raw)) if isinstance(raw, list) else raw)
        return tuple(
            line for line in (re.sub(r"^(\d{1,2}[.)]|[-•*])(\s+|$)", "", one) for one in text.splitlines()) if line
        )

    def show(self, value: tuple[str, ...]) -> str:
        return "\n".join(value)


class Some(Choice):
    """One of some of an enumeration's members, read as the member."""

    def __init__(self, label: str, members: Mapping[Any, str], **options: Any) -> None:
        super().__init__(label, lambda _: [(member.value, words) for member, words in members.items()], **options)
        self.members = {member.value: member for member in members}

    def read(self, raw: Any) -> Labelled:
        member: Labelled = self.members[super().read(raw)]
        return member


_UNITS = {one: group_name(one) for one in Position if one.subordinates or one.supervisor is Position.SCENE_OIC}


def _accounts_to_check_in(actor: Actor) -> Options:
    here = {one.account_id for one in resources.present_resources(actor)}
    others = (one for one in accounts.all_accounts() if one.is_active and one.id not in here)
    return [(one.id, f"{one.name} ({one.username})") for one in others]


def _teams(actor: Actor) -> Options:
    return [(one.id, one.name) for one in resources.present_resources(actor, Resource.kind == ResourceKind.TEAM)]


def _specialties(actor: Actor) -> Options:
    counts = Counter(one.specialty for one in resources.present_resources(actor) if one.specialty)
    return [(name, f"{name} ({counts[name]} checked in)") for name in sorted(counts)]


def _assignable(actor: Actor) -> Options:
    free = resources.present_resources(actor, Resource.team_id.is_(None))
    return [(one.id, f"{one.name}, {one.specialty or one.kind.label}") for one in free]


class PeriodSchema(FormSchema):
    starts_at = Moment("Starts", required=True, future=True)
    ends_at = Moment("Ends", required=True, future=True)


class ObjectivesSchema(FormSchema):
    objectives = Lines(
        "Objectives", required=True, hint="One to a line, the most important first. Say what and by when."
    )
    emphasis = LongText("Command emphasis", hint="What the commander wants everyone to keep in mind")
    weather = LongText("Weather and situation")


class SafetyMessageSchema(FormSchema):
    safety_message = LongText("Safety message", required=True, hint="It prints on the 202 and the 208.")


class NeedSchema(FormSchema):
    specialty = Choice("Resource", _specialties, unknown="Something else")
    other = Text("Or something else")
    required = Whole("How many", required=True, least=1, most=10_000)

    def show(self, source: object) -> dict[str, Any]:
        raw = super().show(source)
        is_offered = raw["specialty"] in cast(Choice, self.inputs["specialty"]).options
        return raw if is_offered else raw | {"specialty": "", "other": raw["specialty"]}

    @validates_schema
    def _names_one(self, data: dict[str, Any], **_: Any) -> None:
        if bool(data["specialty"]) == bool(data["other"]):
            raise ValidationError("Choose a resource or type another, but not both.", "specialty")


class HazardsSchema(FormSchema):
    hazards = LongText("Hazards of this work")
    mitigations = LongText("Precautions")


class WorkSchema(FormSchema):
    unit = Some("Branch, group or unit", _UNITS, required=True)
    place_id = Choice("Reporting location", place_options)
    work = LongText("The work", required=True, hint="All staff read the plan, so name no victim and no family.")
    instructions = LongText("Special instructions")
    contact = Text("Radio channel or phone")
    needs = Rows(
        "Resources needed",
        NeedSchema,
        lambda specialty, other, required: Need(specialty or other, required),
        add="Add a resource",
    )
    hazards = LongText("Hazards of this work", section="Safety")
    mitigations = LongText("Precautions")
    resource_ids = Choices("Who is assigned", _assignable, hint="Tick none to list everyone who reports to that group.")


class MeetingSchema(FormSchema):
    title = Text("Meeting", required=True)
    starts_at = Moment("Starts", required=True, future=True)
    place_id = Choice("Place", place_options)
    attendees = Text("Who attends")
    agenda = LongText("Agenda", hint="One item to a line")


class HeldMeetingSchema(MeetingSchema):
    decisions = LongText("What was decided")
    is_cancelled = Flag("Canceled")


class OwnCheckInSchema(FormSchema):
    place_id = Choice("Where you work", place_options)
    phone = Phone("Mobile phone")
    qualifications = Text("Qualifications", hint="Licenses, languages, respirator fit")
    is_mutual_aid = Flag("I came under mutual aid")


class ResourceDetailsSchema(FormSchema):
    account_id = Choice(
        "Account", _accounts_to_check_in, unknown="None", hint="With one, the name and agency fill themselves."
    )
    name = Text("Name or identifier")
    agency = Text("Agency")
    specialty = Text("Kind of resource", hint="What tactics will ask for, like Odontologist or Refrigerated truck")
    qualifications = Text("Qualifications", hint="Licenses, languages, respirator fit; for equipment, its capacity")
    phone = Phone("Phone")
    team_id = Choice("Team", _teams, unknown="None")
    leader = Text("Leader or operator")
    is_mutual_aid = Flag("Mutual aid", section="Where from")
    order_number = Text("Order or mission number")
    home_base = Text("Home base")
    travel_method = Text("Method of travel")


class CheckInSchema(ResourceDetailsSchema):
    unit = Some("Assigned to", _UNITS, unknown="By their position, or nobody yet", section="Here")
    place_id = Choice("Place", place_options)
    checked_in_at = Moment("Checked in", hint="Leave empty for now")


class RosterSchema(CheckInSchema):
    """A row of a list of people who have arrived."""

    class Meta(FormSchema.Meta):
        exclude = ("account_id", "team_id", "leader")

    name = Text("Name", required=True)


class CorrectionSchema(ResourceDetailsSchema):
    name = Text("Name or identifier", required=True)
    reason = Text("Reason for the change", required=True, section="For the record")


class StatusSchema(FormSchema):
    status = Some(
        "Status",
        {one: one.label for one in ResourceStatus if one is not ResourceStatus.CHECKED_OUT},
        required=True,
        hint="Out of service covers rest.",
    )
    unit = Some("Assigned to", _UNITS, unknown="No change")
    place_id = Choice("Place", place_options, unknown="No change")
    happened_at = Moment("Since", hint="Leave empty for now")
    comment = Text("Comment", hint="No medical details")


class DemobilizationSchema(FormSchema):
    general = LongText("How demobilization will run", required=True)
    responsibilities = LongText("Who does what")
    first = Choice("Released first", ReleaseGroup, required=True)
    second = Choice("Released next", ReleaseGroup, required=True)

    @validates_schema
    def _differ(self, data: dict[str, Any], **_: Any) -> None:
        if data["first"] is data["second"]:
            raise ValidationError("Choose another group to be released next.", "second")


class ReleaseSchema(FormSchema):
    release_at = Moment("Planned release", future=True, hint="Empty it to cancel the release.")
    destination = Text("Destination")
    travel_method = Text("Method of travel")


class NoteSchema(FormSchema):
    text = LongText("Note", required=True, hint="The Documentation Unit reads this. Give tag numbers, never names.")
    happened_at = Moment("When", hint="Leave empty for now")


class SummarySchema(FormSchema):
    events = LongText(
        "Significant events since the last summary", required=True, hint="It goes to other agencies, so name no victim."
    )
    concerns = LongText("Concerns")
    critical_needs = LongText("Critical resource needs")
    planned_actions = LongText("Planned actions for the next period")
    is_final = Flag("This is the final summary")


class FilingSchema(FormSchema):
    title = Text("Title", required=True)
    kind = Choice("Kind", DocumentKind, required=True)
    files = Files("Files", required=True, hint="Nothing about a victim or a family: that belongs on their record.")


class AmendmentSchema(FormSchema):
    reason = LongText(
        "What changes, and why",
        required=True,
        hint="It prints at the top of the new revision, so that staff see what is different.",
        missing="Say what changes.",
    )
