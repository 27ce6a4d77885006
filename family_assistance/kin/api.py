import msgspec
import sqlalchemy as sa

from coroner.access.permissions import Permission
from coroner.api.calls import Call
from coroner.api.operations import Api
from coroner.api.shapes import Shape
from coroner.forms.common import ReasonSchema
from coroner.ledger.queries import fetch, select_records
from family_assistance.kin import authority, schemas
from family_assistance.kin.models import Authorization, Tie
from family_assistance.kin.namesakes import add_once
from family_assistance.kin.order import Member, Rule
from family_assistance.kin.pages import shown_person, with_person
from family_assistance.missing.service import gathered_ids

api = Api("kin", "Next of kin")


class Relative(msgspec.Struct):
    given_name: str
    family_name: str
    phone: str
    email: str
    address: str
    language: str
    needs_interpreter: bool
    contact_notes: str


class WhoControls(msgspec.Struct):
    may_sign: tuple[Member, ...]
    signatures_needed: int
    reasoning: tuple[str, ...]
    authorization_id: str | None
    authorization_stands: bool
    problem: str


def _relative(tie: Tie) -> Relative:
    return msgspec.convert(tie.relative, Relative, from_attributes=True)


TIE = Shape(
    Tie, "person_id relative_id relation standing standing_note is_main_contact not_to_be_told", relative=_relative
)
AUTHORIZATION = Shape(Authorization, "person_id funeral_home disposition wishes signed_by")


@api.listing("/persons/<person_id>/relatives", Permission.KIN_VIEW, gives=TIE)
def list_relatives(call: Call, person_id: str) -> sa.Select[Tie]:
    """A missing person's relatives"""
    theirs = Tie.person_id.in_(gathered_ids(shown_person(person_id)))
    return select_records(call.actor, Tie, theirs, Tie.is_withdrawn.is_(False))


@api.post("/persons/<person_id>/relatives", Permission.KIN_MANAGE, body=schemas.NewRelativeSchema, gives=TIE)
def add_relative(call: Call, person_id: str) -> Tie:
    """Record a relative

    Other requests name them by the `relative_id` of the answer.
    """
    return call.create(add_once, shown_person(person_id), **call.read())


@api.get("/persons/<person_id>/disposition", Permission.KIN_VIEW)
def read_disposition(call: Call, person_id: str) -> WhoControls:
    """Who controls disposition and why, and whether an authorization stands"""
    person = shown_person(person_id)
    control, status = authority.who_controls(call.actor, person), authority.authorization_status(call.actor, person)
    signed_id = status.authorization.id if status.authorization else None
    return WhoControls(control.members, control.needed, control.reasoning, signed_id, status.stands, status.problem)


@api.post(
    "/persons/<person_id>/authorizations",
    Permission.KIN_MANAGE,
    body=schemas.MajorityAuthorizationSchema,
    gives=AUTHORIZATION,
)
def authorize_release(call: Call, person_id: str) -> Authorization:
    """Record the family's authorization to release

    `efforts_to_notify` is taken only where a majority of several must sign.
    """
    person = shown_person(person_id)
    control = authority.who_controls(call.actor, person)
    by_majority = control.rule is Rule.MAJORITY and control.needed > 1
    schema = schemas.MajorityAuthorizationSchema if by_majority else schemas.AuthorizationSchema
    return call.create(authority.record_authorization, person, **call.read(schema(call.actor, person)))


@api.post(
    "/authorizations/<authorization_id>/signatures",
    Permission.KIN_MANAGE,
    body=schemas.SigningSchema,
    gives=AUTHORIZATION,
)
def add_signature(call: Call, authorization_id: str) -> Authorization:
    """Add a further relative's signature"""
    signed, person = with_person(Authorization, authorization_id)
    data = call.read(schemas.SigningSchema(call.actor, person))
    return call.change(lambda actor, one: authority.add_signature(actor, person, one, **data), signed)


@api.post("/authorizations/<authorization_id>/withdraw", Permission.KIN_MANAGE, body=ReasonSchema, gives=AUTHORIZATION)
def withdraw_authorization(call: Call, authorization_id: str) -> Authorization:
    """Withdraw an authorization"""
    signed = fetch(call.actor, Authorization, authorization_id)
    return call.change(authority.withdraw_authorization, signed, **call.read())
