"""Who controls disposition, what they have authorized, and whether that still stands.

Nothing here is cached: release asks inside its transaction, and gets the answer of that moment. Nothing here depends
on an identification either, so no answer can hint at one.
"""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.forms.capture import Strokes
from coroner.ledger.actions import Action
from coroner.ledger.records import check_seals
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from evidence.photos.models import Audience, Shot
from evidence.photos.reading import CheckedFile
from evidence.photos.service import attach
from family_assistance.kin.family import AuthorizationStatus, control_among, kin_of, standing_ruling, undone_merges
from family_assistance.kin.models import Authorization, Dispute, Ruling, Signed, Wishes
from family_assistance.kin.order import Control, Relationship, Rule
from family_assistance.kin.persons import gather, not_missing_because, records_of, require_missing
from family_assistance.kin.relatives import ties_of
from family_assistance.kin.settings import legal_order
from family_assistance.missing.models import MissingPerson

AUTHORIZED = Action("authorization.recorded", "Recorded an authorization to release")
COSIGNED = Action("authorization.signed", "Added a signature to an authorization")
WITHDRAWN = Action("authorization.withdrawn", "Withdrew an authorization to release")
WISHES_RECORDED = Action("wishes.recorded", "Recorded a family's choices")

OFFICIALS = (Relationship.CONSERVATOR_PERSON, Relationship.CONSERVATOR_ESTATE, Relationship.PUBLIC_ADMINISTRATOR)


def who_controls(actor: Actor, person: MissingPerson) -> Control:
    """`members` may sign, `needed` of them must, and `reasoning` says why, rank by rank."""
    return control_among(legal_order(actor), ties_of(actor, person), ruling_on(actor, person))


def ruling_on(actor: Actor, person: MissingPerson) -> Ruling | None:
    rulings = records_of(actor, Ruling, person)
    check_seals(*rulings)
    return standing_ruling(rulings)


def no_kin_found(actor: Actor, person: MissingPerson) -> bool:
    """Declared by the branch's OIC after logged attempts. It lapses once a relative with the right appears."""
    ruling = ruling_on(actor, person)
    return bool(ruling and ruling.relative_id is None and not has_kin_in_control(actor, person))


def has_kin_in_control(actor: Actor, person: MissingPerson) -> bool:
    return any(member.relationship not in OFFICIALS for member in who_controls(actor, person).members)


def open_disputes(actor: Actor, person: MissingPerson) -> list[Dispute]:
    disputes = records_of(actor, Dispute, person)
    check_seals(*disputes)
    return [dispute for dispute in disputes if dispute.settled_at is None]


def authorization_status(actor: Actor, person: MissingPerson) -> AuthorizationStatus:
    """Found alive, a merge or its undoing, a dispute and a change of kin each stop an authorization."""
    status, problem = kin_of(actor, person).authorization_status(), not_missing_because(person)
    return AuthorizationStatus(status.authorization, problem) if problem else status


def wishes_of(actor: Actor, person: MissingPerson) -> Wishes | None:
    """The standing choices on further remains and effects, for as long as whoever signed them is in control."""
    return kin_of(actor, person).wishes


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
        undone_merge_ids=undone_merges(gather(person)).get(person.id, ()),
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
