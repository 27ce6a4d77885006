from decimal import Decimal

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.finance.claims.models import Claim
from coroner.finance.claims.models import ClaimState as State
from coroner.finance.money import write_money
from coroner.ledger.actions import Action
from coroner.ledger.queries import find_all, find_newest, next_serial
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from coroner.logistics.medical.models import Injury
from coroner.registers.states import advance

OPENED = Action("claim.opened", "Opened a claim")
FOLLOWED = Action("claim.followed", "Brought a claim up to date")
SENT = Action("claim.sent", "Sent a claim on")
SETTLED = Action("claim.settled", "Settled a claim")
DENIED = Action("claim.denied", "Closed a claim unpaid")
REOPENED = Action("claim.reopened", "Reopened a claim")

DECIDED = (State.SETTLED, State.DENIED)
UNDECIDED = (State.OPEN, State.SENT)
_manages = command(Permission.CLAIMS_MANAGE)


def visible_claims(actor: Actor) -> list[Claim]:
    but_injuries = () if actor.can(Permission.RESPONDER_INJURIES) else (Claim.injury_id.is_(None),)
    return find_all(actor, Claim, *but_injuries)[::-1]


def check_claim(actor: Actor, claim: Claim) -> None:
    _require_sight(actor, claim)
    claim.serial = claim.serial or next_serial(actor, Claim, Claim.serial)
    if claim.day > actor.incident.today():
        raise Refused("That day has not come yet. Check the date.", field="day")


def follow_injury(actor: Actor, injury: Injury) -> None:
    """A step for the Medical Unit's commands: opens the injury's claim, or keeps its claimant and day the same."""
    facts = {"claimant": injury.person, "day": actor.incident.day_of(injury.happened_at)}
    claim = find_newest(actor, Claim, Claim.injury_id == injury.id)
    if claim is None:
        description = f"Compensation for {injury.name}. Employer: {injury.employer}."
        serial = next_serial(actor, Claim, Claim.serial)
        save(actor, Claim(serial=serial, injury_id=injury.id, description=description, **facts), OPENED)
    elif any(getattr(claim, name) != value for name, value in facts.items()):
        claim.update(**facts)
        save(actor, claim, FOLLOWED)


def _require_sight(actor: Actor, claim: Claim) -> None:
    if claim.injury_id:
        actor.require(Permission.RESPONDER_INJURIES)


@_manages
def send(actor: Actor, claim: Claim, *, sent_to: str) -> None:
    _require_sight(actor, claim)
    advance(actor, claim, (State.OPEN,), State.SENT, SENT, sent_to=sent_to)


@_manages
def settle(actor: Actor, claim: Claim, *, paid: Decimal, reason: str) -> None:
    _require_sight(actor, claim)
    if claim.claimed is not None and paid > claim.claimed:
        raise Refused(f"Only {write_money(claim.claimed)} was claimed. Check the amount.", field="paid")
    advance(actor, claim, UNDECIDED, State.SETTLED, SETTLED, reason, paid=paid, settled_at=clock.now())


@_manages
def deny(actor: Actor, claim: Claim, *, reason: str) -> None:
    _require_sight(actor, claim)
    advance(actor, claim, UNDECIDED, State.DENIED, DENIED, reason)


@_manages
def reopen(actor: Actor, claim: Claim, *, reason: str) -> None:
    _require_sight(actor, claim)
    advance(actor, claim, DECIDED, State.OPEN, REOPENED, reason, paid=None, settled_at=None)
