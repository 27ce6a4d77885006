"""The worksheet, in the order of the US standard certificate, and the registrar's forms."""

from datetime import date
from typing import Any

from coroner.errors import Refused
from coroner.forms.fields import Choice, Day, Flag, LongText, Moment, PastDate, SexChoice, Text, Whole
from coroner.forms.nesting import Group, Rows
from coroner.forms.schema import FormSchema
from morgue.certificates.models import (
    Answer,
    Cause,
    Death,
    Decedent,
    Injury,
    MaritalStatus,
    Precision,
    Pregnancy,
    TransportRole,
)
from morgue.examination.findings import Manner


class DayDone(Day):
    """The day on which something has been done."""

    def read(self, raw: Any) -> date | None:
        day = super().read(raw)
        if day and self.scope and day > self.scope.today():
            raise Refused(f"“{self.label}” is in the future. Record it once it is done.")
        return day


class _Short(Text):
    widget = "short_text"


class DecedentSchema(FormSchema):
    given_name = _Short("First name")
    middle_name = _Short("Middle name")
    family_name = _Short("Last name")
    date_of_birth = PastDate("Date of birth")
    sex = SexChoice()
    birthplace = _Short("Birthplace")
    social_security_number = _Short("Social Security number", longest=11)
    street = Text("Residence: street")
    city = _Short("City")
    state = _Short("State or country")
    marital_status = Choice("Marital status", MaritalStatus)
    spouse = _Short("Surviving spouse")
    occupation = _Short("Usual occupation")
    father = _Short("Father's name")
    mother = _Short("Mother's name before marriage")
    armed_forces = Choice("Ever in the armed forces", Answer)
    informant = Text("Informant, and their relationship")


class DeathSchema(FormSchema):
    precision = Choice("How well the time is known", Precision, unknown="Not decided yet")
    at = Moment("Time of death", hint="For a range, the earliest")
    latest = Moment("Latest it can have been", hint="Only for a range")
    day = PastDate("Date of death", hint="Only where the time is not known, like 12 Mar 2027 or Mar 2027")
    county = _Short("County of death")
    place = Text("Place of death")
    pronounced_at = Moment("Pronounced dead at")
    pronounced_by = _Short("Pronounced by")


class CauseSchema(FormSchema):
    condition = Text("Cause", required=True, longest=120)
    interval = Text("From onset to death", longest=20)


class InjurySchema(FormSchema):
    at = Moment("Time of injury")
    place = _Short("Place of injury")
    description = LongText("How the injury happened", longest=250)
    at_work = Choice("Injury at work", Answer)
    transport_role = Choice("Role in a transport injury", TransportRole, unknown="None")


class WorksheetSchema(FormSchema):
    decedent = Group("The decedent", DecedentSchema, Decedent)
    death = Group("Time and place of death", DeathSchema, Death)
    causes = Rows(
        "Cause of death, Part I",
        CauseSchema,
        Cause,
        add="Add what that was due to",
        hint="The immediate cause first, the underlying one last. No abbreviations. “Pending” will do for now.",
    )
    contributing = LongText("Part II: other conditions that contributed", longest=240)
    manner = Choice("Manner of death", Manner, unknown="Not decided yet")
    pregnancy = Choice("Pregnant", Pregnancy, unknown="Not known, or not female")
    autopsy = Choice("Autopsy performed", Answer)
    tobacco = Choice("Tobacco use contributed", Answer)
    injury = Group("Injury", InjurySchema, Injury)


class DraftSchema(WorksheetSchema):
    sign = Flag(
        "I certify that death occurred at this time and place, from these causes and in this manner",
        section="Certify",
        hint="Leave it unticked to save a draft.",
    )


class AmendmentSchema(WorksheetSchema):
    reason = LongText("Reason for the amendment", required=True, section="Amend")


class FilingSchema(FormSchema):
    filed_on = DayDone("Sent to the registrar on", required=True)


class RegistrationSchema(FormSchema):
    file_number = Text("State or local file number", required=True)
    registered_on = DayDone("Registered on", required=True)


class PermitSchema(FormSchema):
    number = Text("Permit number", required=True)
    issued_on = DayDone("Issued on", required=True)
    destination = Text("Place of disposition", required=True, hint="The cemetery, crematory or country on the permit")


def _days(label: str, hint: str = "") -> Whole:
    return Whole(label, required=True, least=1, most=36_500, hint=hint)


class DeadlinesSchema(FormSchema):
    certify_days = _days("Certify, after examination", "California: 3 (HSC 102860)")
    register_days = _days("Register, after death", "California: 8 (HSC 102775)")
    hearing_days = _days("Hearing, after a petition", "California: 15 (HSC 103450)")
    unclaimed_days = _days("Unclaimed, after notification", "Your office's practice")
    dental_report_days = _days("Unidentified: dental records to the state", "Check GC 27521")
    final_report_days = _days("Unidentified: final report", "Check GC 27521")
    keep_samples_days = _days("Keep samples, after identification", "California: a year (GC 27521)")
