from coroner.finance.money import Money, Quantity
from coroner.forms.fields import Moment, Text, Whole
from coroner.forms.schema import FormSchema
from coroner.planning.models import Resource, ResourceKind
from coroner.registers.links import RecordChoice


def _person(*, required: bool, hint: str) -> RecordChoice:
    return RecordChoice(
        "Person", Resource, offered=lambda one: one.kind is ResourceKind.PERSON, required=required, hint=hint
    )


class SheetSchema(FormSchema):
    resource_id = _person(required=True, hint="Anyone who has checked in")
    began_at = Moment("Began at", required=True)
    ended_at = Moment("Ended at", required=True)
    break_minutes = Whole("Unpaid break, in minutes", most=1440)
    work = Text("Work done", hint="Name no victim and no family")


class RateSchema(FormSchema):
    resource_id = _person(required=False, hint="With no person and no agency, it applies to everyone else")
    agency = Text("Agency", hint="For everyone from it, as their check-ins spell it")
    hourly_rate = Money("Rate an hour", required=True, most=10**4)
    benefits_percent = Quantity("Benefits, percent of pay", most=200)
    daily_hours = Quantity(
        "Daily overtime after, hours", most=24, section="Overtime", hint="Leave a limit empty if it does not apply"
    )
    weekly_hours = Quantity("Weekly overtime after, hours", most=168)
    overtime_factor = Quantity("Overtime pays, times the rate", required=True, least=1, most=3)
    double_hours = Quantity("Double time after, hours a day", most=24)
