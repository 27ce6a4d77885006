"""The register of court petitions, and the two steps that apply to the whole list."""

from datetime import timedelta
from typing import Any

from flask import Blueprint, url_for
from flask.typing import ResponseReturnValue

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.branch import Section
from coroner.errors import Refused
from coroner.forms.common import ReasonSchema
from coroner.forms.fields import Day, LongText, Text
from coroner.forms.form import form_page
from coroner.forms.schema import FormSchema
from coroner.registers.register import Button, Column, Notice, Register, Step
from coroner.web.guard import current_actor, requires
from coroner.web.responses import done
from family_assistance.missing.service import current_person, find_by_number
from morgue.certificates import petitions
from morgue.certificates.deadlines import deadlines_of
from morgue.certificates.models import Petition, PetitionState
from morgue.certificates.schemas import DayDone

pages = Blueprint("petitioning", __name__, url_prefix="/petitioning")
_REGISTRAR = Permission.CERTIFICATES_REGISTER


class GroundsSchema(FormSchema):
    grounds = LongText(
        "Why they are believed to have died", required=True, hint="Such as the manifest and boarding scan"
    )


class _WhoSchema(FormSchema):
    person_number = Text("Missing person's number", required=True, hint="Like MP-00012-K")


class PetitionSchema(GroundsSchema, _WhoSchema):
    pass


class FilingSchema(FormSchema):
    court = Text("Court", required=True)
    court_number = Text("The court's case number", required=True)
    filed_on = DayDone("Filed on", required=True)
    hearing_on = Day("Hearing on")


class OrderSchema(FormSchema):
    ordered_on = DayDone("Order made on", required=True)
    heirs_notified = LongText("How the heirs were told of the hearing", required=True)


class RegisteredSchema(FormSchema):
    file_number = Text("State file number", required=True)


def _list(actor: Actor, /, *, person_number: str, grounds: str) -> Petition:
    try:
        person = find_by_number(actor, person_number)
    except Refused as refusal:
        raise Refused(str(refusal), field="person_number") from None
    return petitions.list_person(actor, person, grounds=grounds)


def _is(state: PetitionState) -> Any:
    return lambda petition: petition.state is state


PETITIONS = Register(
    name="petitions",
    title="Court-ordered certificates",
    intro="For those of whom nothing is identified. An order makes someone legally dead; it identifies no remains.",
    section=Section.RELEASE,
    order=40,
    model=Petition,
    schema=PetitionSchema,
    columns=(
        Column("Person", lambda actor, one: current_person(actor, one.person_id).name),
        Column("Step", lambda _, one: one.state.label, lambda _, one: "good" if one.file_number else "info"),
        Column("Court number", lambda _, one: one.court_number),
        Column("Hearing", lambda _, one: one.hearing_on),
        Column("State file number", lambda _, one: one.file_number),
    ),
    details=(
        Column("Court", lambda _, one: one.court),
        Column("Filed", lambda _, one: one.filed_on),
        Column("Order made", lambda _, one: one.ordered_on),
        Column("Heirs told", lambda _, one: one.heirs_notified),
    ),
    view=(_REGISTRAR,),
    edit=petitions.LISTERS,
    create=_list,
    changeable=lambda _: False,
    importable=False,
    logs_reading=True,
    steps=(
        Step("order", "Record the order", _REGISTRAR, petitions.record_order, OrderSchema, _is(PetitionState.FILED)),
        Step(
            "register",
            "Record its registration",
            _REGISTRAR,
            petitions.record_registration,
            RegisteredSchema,
            _is(PetitionState.ORDERED),
        ),
        Step(
            "withdraw", "Withdraw", _REGISTRAR, petitions.withdraw, ReasonSchema, lambda one: one.state != "withdrawn"
        ),
    ),
    buttons=(
        Button("List everyone unrecovered", "petitioning.list_all"),
        Button("File the petition", "petitioning.file"),
    ),
    notices=lambda actor, one: [Notice(doubt, "danger")] if (doubt := petitions.doubt_about(actor, one)) else [],
)


@pages.route("/everyone", methods=["GET", "POST"])
@requires(petitions.LISTERS)
def list_all() -> ResponseReturnValue:
    def add(data: dict[str, Any]) -> ResponseReturnValue:
        added = petitions.list_all_known_present(current_actor(), **data)
        return done(f"People added to the list: {added}.", url_for("petitions.index"))

    intro = "Adds each person who is known to have been there, is not found alive, and has no identified remains."
    back = (PETITIONS.title, url_for("petitions.index"))
    return form_page(GroundsSchema, add, title="List everyone unrecovered", button="List them", intro=intro, back=back)


@pages.route("/file", methods=["GET", "POST"])
@requires(_REGISTRAR)
def file() -> ResponseReturnValue:
    actor = current_actor()

    def record(data: dict[str, Any]) -> ResponseReturnValue:
        return done(f"People on the petition: {petitions.file_petition(actor, **data)}.", url_for("petitions.index"))

    return form_page(
        FilingSchema,
        record,
        title="File the petition",
        button="Record the filing",
        intro="One petition covers everyone on the list who is not on an earlier one.",
        initial={
            "filed_on": actor.incident.today(),
            "hearing_on": actor.incident.today() + timedelta(deadlines_of(actor).hearing_days),
        },
        back=(PETITIONS.title, url_for("petitions.index")),
    )
