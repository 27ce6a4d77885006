import msgspec
import sqlalchemy as sa

from coroner.access import sessions
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.api.calls import Call
from coroner.api.operations import Api
from coroner.api.shapes import Shape
from coroner.forms.common import NothingSchema, ReasonSchema
from coroner.forms.fields import Text
from coroner.ledger.queries import fetch, select_records
from coroner.ledger.reads import log_read
from morgue.certificates.subjects import subject_to_work_on
from morgue.release import papers, schemas, service
from morgue.release.checklist import checklist_for, repatriation_of
from morgue.release.models import Condition, Release, Repatriation, Substitute
from morgue.stations.models import Case

api = Api("release", "Release")
RELEASE = Shape(
    Release,
    "name state person_id title case_ids numbers funeral_home_id funeral_home conditions appointment_at "
    "cleared_by_id withdrawn_because released_at released_by_id witness_id recipient vehicle",
)
SUBSTITUTE = Shape(Substitute, "state gap person_id case_ids ground reference recipient asked_by_id decided_by_id")
REPATRIATION = Shape(
    Repatriation, "person_id country consular_certificate health_letter transit_permit receiver_abroad carrier"
)
_MANAGE = Permission.RELEASE_MANAGE


class Checklist(msgspec.Struct):
    title: str
    numbers: list[str]
    recipient: str
    conditions: list[Condition]
    basis: str


class ClearanceSchema(schemas.ClearSchema):
    basis = Text("The basis of the checklist that was read", longest=100_000)


def _leaving(actor: Actor, case_id: str) -> list[Case]:
    case = fetch(actor, Case, case_id)
    return subject_to_work_on(actor, case).in_care or [case]


@api.get("/cases/<case_id>/checklist", _MANAGE)
def read_checklist(call: Call, case_id: str) -> Checklist:
    """The conditions of release, for all of this person's remains that are here"""
    found = checklist_for(call.actor, _leaving(call.actor, case_id))
    log_read(call.actor, found.subject.person or found.cases[0])
    numbers = [case.number for case in found.cases]
    return Checklist(found.subject.title, numbers, found.recipient, found.conditions, " ".join(found.basis))


@api.post("/cases/<case_id>/clearance", _MANAGE, body=ClearanceSchema, gives=RELEASE)
def clear_for_release(call: Call, case_id: str) -> Release:
    """Clear those remains for the funeral home that the family authorized

    It is refused unless `basis` is that of the checklist as it stands.
    """
    cases, data = _leaving(call.actor, case_id), call.read()
    return call.create(service.clear, cases, appointment_at=data["appointment_at"], seen=data["basis"].split())


@api.listing("/releases", _MANAGE, gives=RELEASE)
def list_releases(call: Call) -> sa.Select[Release]:
    """Every clearance and release

    One that says `cleared` may have lapsed since. The door checks every condition again.
    """
    return select_records(call.actor, Release)


@api.get("/releases/<release_id>", _MANAGE, gives=RELEASE)
def read_release(call: Call, release_id: str) -> Release:
    """One clearance or release"""
    return fetch(call.actor, Release, release_id)


@api.post("/releases/<release_id>/withdraw", _MANAGE, body=ReasonSchema, gives=RELEASE)
def withdraw_clearance(call: Call, release_id: str) -> Release:
    """Withdraw a clearance that has not been used"""
    return call.change(service.withdraw, fetch(call.actor, Release, release_id), **call.read())


@api.post("/releases/<release_id>/door", _MANAGE, body=schemas.DoorSchema, gives=RELEASE)
def release_at_the_door(call: Call, release_id: str) -> Release:
    """Hand the remains to the funeral home's driver

    Both lists of tags must be scanned from the bags, one by a second person who gives their own PIN or password.
    """
    release, data = fetch(call.actor, Release, release_id), call.read()
    badge, secret = data.pop("second_badge"), data.pop("second_secret")
    witness = sessions.second_person(call.actor, badge, secret, Permission.RELEASE_WITNESS)
    return call.change(service.hand_over, release, witness=witness, **data)


@api.post("/cases/<case_id>/substitutes", _MANAGE, body=schemas.SubstituteSchema, gives=SUBSTITUTE)
def ask_substitute(call: Call, case_id: str) -> Substitute:
    """Ask that something, such as a court order, stand in for a condition that cannot be met"""
    found = checklist_for(call.actor, _leaving(call.actor, case_id))
    schema = schemas.SubstituteSchema(call.actor, found.gap or papers.refuse_substitute())
    return call.create(papers.ask_substitute, found.cases, **call.read(schema))


@api.listing("/substitutes", _MANAGE, gives=SUBSTITUTE)
def list_substitutes(call: Call) -> sa.Select[Substitute]:
    """Every substitute that has been asked for"""
    return select_records(call.actor, Substitute)


@api.post(
    "/substitutes/<substitute_id>/approve", Permission.RELEASE_EXCEPTION_APPROVE, body=NothingSchema, gives=SUBSTITUTE
)
def approve_substitute(call: Call, substitute_id: str) -> Substitute:
    """Approve a substitute that another person asked for"""
    return call.change(papers.approve_substitute, fetch(call.actor, Substitute, substitute_id), **call.read())


@api.post("/substitutes/<substitute_id>/decline", _MANAGE, body=ReasonSchema, gives=SUBSTITUTE)
def decline_substitute(call: Call, substitute_id: str) -> Substitute:
    """Decline or withdraw a substitute"""
    return call.change(papers.decline_substitute, fetch(call.actor, Substitute, substitute_id), **call.read())


@api.post("/cases/<case_id>/repatriation", _MANAGE, body=schemas.RepatriationSchema, gives=REPATRIATION)
def record_repatriation(call: Call, case_id: str) -> Repatriation:
    """Record the papers for a return to another country. It replaces those recorded before."""

    def record(actor: Actor, case: Case, **given: str) -> Repatriation:
        papers.record_repatriation(actor, case, **given)
        recorded = repatriation_of(actor, subject_to_work_on(actor, case))
        assert recorded is not None
        return recorded

    return call.create(record, fetch(call.actor, Case, case_id), **call.read())
