"""Who controls disposition, what they have authorized, and whether that still stands.

Nothing here is cached: release asks inside its transaction, and gets the answer of that moment. Nothing here depends
on an identification either, so no answer can hint at one.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, TypeVar

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.forms.capture import Strokes
from coroner.ledger.actions import Action
from coroner.ledger.queries import find_all
from coroner.ledger.records import Record, check_seals
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from evidence.photos.models import Audience, Shot
from evidence.photos.reading import CheckedFile
from evidence.photos.service import attach
from family_assistance.kin.models import Authorization, Dispute, Ruling, Signed, Tie, Wishes
from family_assistance.kin.order import Control, Member, Order, Relationship, Rule, Standing, work_out
from family_assistance.kin.persons import by_person, not_missing_because, records_of, require_missing
from family_assistance.kin.relatives import ties_of
from family_assistance.kin.settings import legal_order
from family_assistance.missing.models import Merge, MissingPerson
from family_assistance.missing.service import gathered_ids

R = TypeVar("R", bound=Record)

AUTHORIZED = Action("authorization.recorded", "Recorded an authorization to release")
COSIGNED = Action("authorization.signed", "Added a signature to an authorization")
WITHDRAWN = Action("authorization.withdrawn", "Withdrew an authorization to release")
WISHES_RECORDED = Action("wishes.recorded", "Recorded a family's choices")

OFFICIALS = (Relationship.CONSERVATOR_PERSON, Relationship.CONSERVATOR_ESTATE, Relationship.PUBLIC_ADMINISTRATOR)


@dataclass(frozen=True)
class AuthorizationStatus:
    authorization: Authorization | None
    """The newest one that was not withdrawn, whether or not it stands."""
    problem: str = ""
    """A sentence that says what is missing. Empty when it stands."""
    wants_signatures: bool = False

    @property
    def stands(self) -> bool:
        return self.authorization is not None and not self.problem


def who_controls(actor: Actor, person: MissingPerson) -> Control:
    """`members` may sign, `needed` of them must, and `reasoning` says why, rank by rank."""
    return _control(legal_order(actor), ties_of(actor, person), ruling_on(actor, person))


def _control(order: Order, ties: Sequence[Tie], ruling: Ruling | None) -> Control:
    by_law = work_out(order, [_member(tie) for tie in ties])
    if ruling is None or ruling.ground is None:
        return by_law
    named = [_member(tie) for tie in ties if tie.relative_id == ruling.relative_id and tie.standing is Standing.ABLE]
    why = f"Overridden. {ruling.ground.label}: {ruling.details}"
    if not named:
        return Control(reasoning=(*by_law.reasoning, why, "The person named can no longer act. Withdraw the override."))
    return Control(ruling.ground.label, Rule.ONE, (named[0],), reasoning=(*by_law.reasoning, why))


def ruling_on(actor: Actor, person: MissingPerson) -> Ruling | None:
    rulings = _intact(records_of(actor, Ruling, person))
    return next((ruling for ruling in reversed(rulings) if not ruling.is_withdrawn), None)


def no_kin_found(actor: Actor, person: MissingPerson) -> bool:
    """Declared by the branch's OIC after logged attempts. It lapses once a relative with the right appears."""
    ruling = ruling_on(actor, person)
    return bool(ruling and ruling.relative_id is None and not has_kin_in_control(actor, person))


def has_kin_in_control(actor: Actor, person: MissingPerson) -> bool:
    return any(member.relationship not in OFFICIALS for member in who_controls(actor, person).members)


def open_disputes(actor: Actor, person: MissingPerson) -> list[Dispute]:
    return [dispute for dispute in _intact(records_of(actor, Dispute, person)) if dispute.settled_at is None]


def authorization_status(actor: Actor, person: MissingPerson) -> AuthorizationStatus:
    """Found alive, a merge or its undoing, a dispute and a change of kin each stop an authorization."""
    signed = _intact(records_of(actor, Authorization, person))
    newest = signed[-1] if signed and not signed[-1].is_withdrawn else None
    if problem := not_missing_because(person):
        return AuthorizationStatus(newest, problem)
    if open_disputes(actor, person):
        return AuthorizationStatus(newest, "The next of kin are in dispute, so no authorization stands.")
    if newest is None:
        return AuthorizationStatus(None, "There is no signed authorization by the next of kin.")
    if newest.undone_merge_ids != _undone_merges(actor, person):
        return AuthorizationStatus(newest, "A merge was undone after the next of kin signed. Take a new authorization.")
    control = who_controls(actor, person)
    names = {member.id: member.name for member in control.members}
    if newest.basis != control.basis or any(names.get(one.relative_id) != one.name for one in newest.signatures):
        return AuthorizationStatus(
            newest, "The next of kin changed after the authorization was signed. Take a new one."
        )
    signers = [one.relative_id for one in newest.signatures]
    if lacking := control.lacking(signers, others_notified=bool(newest.efforts_to_notify)):
        problem = f"The authorization needs {lacking} more signature{'s' * (lacking > 1)} from the next of kin."
        return AuthorizationStatus(newest, problem, wants_signatures=True)
    return AuthorizationStatus(newest)


def require_authorization(actor: Actor, person: MissingPerson) -> Authorization:
    """The one that stands now, with its `funeral_home`. Otherwise `Refused`, saying what is missing."""
    status = authorization_status(actor, person)
    if status.authorization is None or status.problem:
        raise Refused(status.problem)
    return status.authorization


def wishes_of(actor: Actor, person: MissingPerson) -> Wishes | None:
    """The standing choices on further remains and effects, for as long as whoever signed them is in control."""
    return wishes_of_many(actor, [person.id], dict.fromkeys(gathered_ids(person), person.id)).get(person.id)


def wishes_of_many(actor: Actor, person_ids: Collection[str], merged: Mapping[str, str]) -> dict[str, Wishes]:
    """The same for a list, in a fixed number of queries. `merged` is what `missing.service.merged_into` gives."""
    ids = {*person_ids, *(one for one, kept in merged.items() if kept in person_ids)}
    recorded = by_person(find_all(actor, Wishes, Wishes.person_id.in_(ids)), merged)
    if not recorded:
        return {}
    ties = by_person(find_all(actor, Tie, Tie.person_id.in_(ids), Tie.is_withdrawn.is_(False)), merged)
    rulings = by_person(find_all(actor, Ruling, Ruling.person_id.in_(ids), Ruling.is_withdrawn.is_(False)), merged)
    order, standing = legal_order(actor), {}
    for person_id, (*_, newest) in recorded.items():
        ruling = rulings[person_id][-1] if person_id in rulings else None
        if newest.signed and _control(order, ties.get(person_id, ()), ruling).includes(newest.signed.relative_id):
            standing[person_id] = newest
    return standing


@command(Permission.KIN_MANAGE)
def record_authorization(
    actor: Actor,
    /,
    person: MissingPerson,
    *,
    relative_id: str,
    funeral_home: str,
    identity_check: str,
    signature: Strokes = (),
    paper: Sequence[CheckedFile] = (),
    at: datetime | None = None,
    **details: Any,
) -> Authorization:
    """It replaces any earlier one. Where more signatures are needed, `add_signature` gathers them."""
    control = _control_for_signing(actor, person)
    if not funeral_home.strip():
        raise Refused("Name the funeral home that may receive the remains.", field="funeral_home")
    if details.get("efforts_to_notify") and control.rule is not Rule.MAJORITY:
        raise Refused(
            "That exception is only for kin who decide by majority. Leave it empty.", field="efforts_to_notify"
        )
    signed = _sign(actor, control, relative_id, identity_check, signature, paper, at)
    authorization = Authorization(
        person_id=person.id,
        funeral_home=funeral_home,
        signatures=(signed,),
        basis=control.basis,
        undone_merge_ids=_undone_merges(actor, person),
        **details,
    )
    return save(actor, authorization, AUTHORIZED, happened_at=at)


@command(Permission.KIN_MANAGE)
def add_signature(
    actor: Actor,
    person: MissingPerson,
    authorization: Authorization,
    *,
    relative_id: str,
    identity_check: str,
    signature: Strokes = (),
    paper: Sequence[CheckedFile] = (),
    at: datetime | None = None,
) -> None:
    control, status = _control_for_signing(actor, person), authorization_status(actor, person)
    if status.authorization is not authorization:
        raise Refused("That authorization was replaced or withdrawn. Go back and read the present one with them.")
    if status.problem and not status.wants_signatures:
        raise Refused(status.problem)
    if any(one.relative_id == relative_id for one in authorization.signatures):
        raise Refused("They have already signed. It needs someone else's signature.", field="relative_id")
    authorization.signatures += (_sign(actor, control, relative_id, identity_check, signature, paper, at),)
    save(actor, authorization, COSIGNED, happened_at=at)


@command(Permission.KIN_MANAGE)
def withdraw_authorization(actor: Actor, authorization: Authorization, *, reason: str) -> None:
    if authorization.is_withdrawn:
        raise Refused("That authorization was already withdrawn.")
    authorization.is_withdrawn = True
    save(actor, authorization, WITHDRAWN, reason=reason)


@command(Permission.KIN_MANAGE)
def record_wishes(
    actor: Actor,
    /,
    person: MissingPerson,
    *,
    relative_id: str,
    identity_check: str,
    signature: Strokes = (),
    paper: Sequence[CheckedFile] = (),
    at: datetime | None = None,
    **choices: Any,
) -> Wishes:
    signed = _sign(actor, _control_for_signing(actor, person), relative_id, identity_check, signature, paper, at)
    return save(actor, Wishes(person_id=person.id, signed=signed, **choices), WISHES_RECORDED, happened_at=at)


def _control_for_signing(actor: Actor, person: MissingPerson) -> Control:
    require_missing(person)
    if open_disputes(actor, person):
        raise Refused("The next of kin are in dispute. Record how that was settled before anyone signs.")
    control = who_controls(actor, person)
    if not control.members:
        raise Refused("Nobody recorded has the right to decide. Add the next of kin first.")
    return control


def _sign(
    actor: Actor,
    control: Control,
    relative_id: str,
    identity_check: str,
    strokes: Strokes,
    paper: Sequence[CheckedFile],
    at: datetime | None,
) -> Signed:
    member = next((member for member in control.members if member.id == relative_id), None)
    if member is None:
        raise Refused(f"They do not control disposition. That right is with {control.names}.", field="relative_id")
    if not strokes and not paper:
        raise Refused("Have them sign in the box, or add a scan of the signed form.", field="signature")
    scans = attach(actor, member.id, paper, audience=Audience.KIN, shot=Shot.DOCUMENT, caption="Signed form")
    scan_ids = tuple(scan.id for scan in scans)
    at = at or clock.now()
    return Signed(member.id, member.name, member.relationship, at, actor.account_id, identity_check, strokes, scan_ids)


def _undone_merges(actor: Actor, person: MissingPerson) -> tuple[str, ...]:
    ids = gathered_ids(person)
    undone = find_all(actor, Merge, Merge.undone_at.is_not(None), Merge.kept_id.in_(ids) | Merge.merged_id.in_(ids))
    return tuple(merge.id for merge in undone)


def _member(tie: Tie) -> Member:
    return Member(tie.relative_id, tie.relative.name, tie.relation, tie.standing)


def _intact(records: list[R]) -> list[R]:
    check_seals(*records)
    return records
