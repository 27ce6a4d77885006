from typing import Any

from marshmallow import ValidationError, validates_schema

from coroner.access.actor import Actor
from coroner.forms.fields import Choice, Flag, LongText, Moment, Options, Text
from coroner.forms.schema import FormSchema
from family_assistance.kin.order import Standing
from family_assistance.kin.persons import records_of
from family_assistance.kin.relatives import ties_of
from family_assistance.kin.schemas import NOW_IF_EMPTY, FamilyChoices, FamilySchema, offer
from family_assistance.missing.models import MissingPerson
from family_assistance.notification.models import Notification, NotificationState, Way
from family_assistance.notification.service import duties_after_revocation


def _waiting(actor: Actor, person: MissingPerson) -> Options:
    waiting = records_of(actor, Notification, person, Notification.state == NotificationState.WAITING)
    return [(one.id, f"{one.case_number}: {', '.join(one.methods)}") for one in waiting]


class ConfirmSchema(FamilySchema):
    person_checked = Flag("The name and birth date are those that this family gave", required=True)
    method_checked = Flag("I have read how the identification was made, and can explain it", required=True)
    kin_checked = Flag("I have checked who is to be told, and who must not be", required=True)
    foreign_country = Text("If a foreign national, of which country", hint="Their consulate must be told without delay")


class ConfirmSeveralSchema(ConfirmSchema):
    also_ids = FamilyChoices("Remains to tell of in the same visit", _waiting)


def _may_be_told(actor: Actor, person: MissingPerson) -> Options:
    ties = ties_of(actor, person)
    barred = {tie.relative_id for tie in ties if tie.not_to_be_told or tie.standing is Standing.DECEASED}
    return [(tie.relative_id, tie.label) for tie in ties if tie.relative_id not in barred]


class AttemptSchema(FamilySchema):
    team = Text("Who was on the team", required=True, hint="Two people, such as a deputy and a chaplain", longest=500)
    way = Choice("How", Way, required=True)
    told_ids = FamilyChoices("Who was told", _may_be_told)
    nobody = Flag("Nobody was reached")
    note = LongText("Notes", hint="Who else was there, what they asked, and what was agreed")
    at = Moment("When", hint=NOW_IF_EMPTY)

    @validates_schema
    def _one_outcome(self, data: dict[str, Any], **_: Any) -> None:
        if bool(data["told_ids"]) == data["nobody"]:
            raise ValidationError("Tick either who was told, or “Nobody was reached”.", "told_ids")


class ConsulateSchema(FormSchema):
    post = Text("Consulate", required=True, hint="The post for the district where the death occurred")
    officer = Text("Who took the notice", required=True)
    how = Text("How it was given", required=True, hint="Such as by fax, with the number")
    at = Moment("When", hint=NOW_IF_EMPTY)


class LapseSchema(FormSchema):
    reminders = LongText("How they were reminded, and what they said", required=True, hint="A court may read it")


class PutRightSchema(FamilySchema):
    duties = FamilyChoices("Done", required=True, missing="Tick each thing once it is done.")
    correction = LongText("Who went, when, and what was said", required=True)

    def __init__(self, actor: Actor, person: MissingPerson, notification: Notification) -> None:
        super().__init__(actor, person)
        offer(self, "duties", duties_after_revocation(notification))
