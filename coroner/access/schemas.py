import re
from typing import Any

from marshmallow import ValidationError, validates, validates_schema

from coroner.access import accounts, staffing
from coroner.access.actor import Actor
from coroner.access.models import Verdict
from coroner.access.positions import Position
from coroner.forms.fields import Choice, Code, Flag, LongText, Options, Secret, Text
from coroner.forms.schema import FormSchema


def other_people(actor: Actor) -> Options:
    others = (account for account in accounts.all_accounts() if account.is_active and account.id != actor.account_id)
    return [(account.id, f"{account.name} ({account.username})") for account in others]


def _assignable(actor: Actor) -> Options:
    return [(position.value, position.label) for position in staffing.assignable_positions(actor)]


def staff_options(actor: Actor) -> Options:
    """Everyone who holds a position in this incident."""
    return sorted(
        {(held.account_id, held.account.name) for held in staffing.current_assignments(actor)}, key=lambda o: o[1]
    )


class PersonSchema(FormSchema):
    name = Text("Full name", required=True)
    agency = Text("Agency")


class NewPersonSchema(PersonSchema):
    username = Text("Username", hint="Leave it empty to have one made from the name, like mlopez")
    position = Choice("Position", _assignable, required=True, heading_of=lambda code: Position(code).part)


class PowersSchema(PersonSchema):
    opens_incidents = Flag("May open new incidents, as their first commander")
    is_administrator = Flag("Administrator: manages accounts and backups, and sees no case record")


class NewAccountSchema(PowersSchema):
    username = Text("Username", required=True, hint="Short, with no spaces, like mlopez")


class AccountSchema(PowersSchema):
    is_active = Flag("May sign in")


class AssignmentSchema(FormSchema):
    account_id = Choice("Person", other_people, required=True)
    position = Choice("Position", _assignable, required=True, heading_of=lambda code: Position(code).part)
    is_deputy = Flag("As a deputy or assistant in that position")


class FirstPasswordSchema(FormSchema):
    password = Secret("New password", required=True, hint="At least 10 characters. Three unrelated words work well.")
    again = Secret("New password, again", required=True)

    @validates_schema
    def _typed_alike(self, data: dict[str, Any], **_: Any) -> None:
        if data["password"] != data["again"]:
            raise ValidationError("The two new passwords differ. Type them again.", "again")


class _CurrentPasswordSchema(FormSchema):
    current = Secret("Current password", required=True)


class PasswordSchema(FirstPasswordSchema, _CurrentPasswordSchema):
    """The later base's field comes first."""


class PinSchema(FormSchema):
    current = Secret("Your password", required=True)
    pin = Secret("New PIN", required=True, hint="4 to 8 digits")

    @validates("pin")
    def _is_digits(self, pin: str, **_: Any) -> None:
        if not re.fullmatch("[0-9]{4,8}", pin) or len(set(pin)) == 1 or pin in "0123456789":
            raise ValidationError("Use 4 to 8 digits that are not all alike and not in a row.")


class BadgeSchema(FormSchema):
    badge = Code("Badge or username", required=True)
    pin = Secret("PIN", required=True)
    code = Text("Authenticator code", hint="Only if you have one, and have not given it on this tablet this shift")


class AuthenticatorSchema(FormSchema):
    code = Text("The six digits that the app shows", required=True, missing="Type the code from the app.")
    current = Secret("Your password", required=True)


class SignInRuleSchema(FormSchema):
    is_required = Flag("Everyone in this incident must use an authenticator")


class DeviceSchema(FormSchema):
    name = Text("Name", required=True, longest=60, hint="What is written on its case, like Morgue tablet 3")


class ReviewSchema(FormSchema):
    verdict = Choice("Your finding", Verdict, required=True)
    finding = LongText("What you checked, and what was done")
