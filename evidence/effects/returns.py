"""Giving effects to whoever is entitled to them, against a signed receipt."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from coroner import clock
from coroner.access import accounts
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.branch import Provider
from coroner.errors import Refused
from coroner.forms.capture import Strokes
from coroner.intake.values import fold
from coroner.ledger.actions import Action
from coroner.ledger.queries import fetch, next_serial
from coroner.ledger.reads import EXPORTED, log_read
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from coroner.printing.document import Document, drawn_signature
from evidence.custody.clearance import issue_clearance, pass_out
from evidence.custody.models import ClearanceKind
from evidence.effects.catalogue import claims_to
from evidence.effects.models import ClaimState, Effect, EffectReceipt, EffectState, Entitlement
from evidence.effects.service import refuse_unless_kept
from evidence.items.models import Item, Outsider

GIVEN = Action("effect.given", "Gave out a personal effect")
RECEIPTED = Action("effect_receipt.signed", "Took a receipt for personal effects")
_FAMILY = (Entitlement.HEIR, Entitlement.CLAIM, Entitlement.CARRIER)


@dataclass(frozen=True)
class Owner:
    """Whose an item of remains is, once that is approved."""

    person_id: str
    name: str
    family_was_told: bool
    claimants: Sequence[str]
    """Their known relatives, each as a name and a relationship."""
    wish: str = ""
    """How the family asked to have the effects, if they have chosen."""


# The owner of the remains with this item id, or None while they are not identified.
OWNERS = Provider[Callable[[Actor, str], Owner | None]]()


def owner_of(actor: Actor, effect: Effect) -> Owner | None:
    found = (supplier(actor, effect.remains_id) for supplier in OWNERS.all() if effect.remains_id)
    return next(filter(None, found), None)


@command(Permission.EFFECTS_RETURN)
def give_out(
    actor: Actor,
    /,
    effects: Sequence[Effect],
    *,
    entitlement: Entitlement,
    name: str,
    signature: Strokes,
    organization: str = "",
    identity_shown: str = "",
    note: str = "",
) -> EffectReceipt:
    """Each must be held by the actor or be in storage."""
    if not effects:
        raise Refused("Scan at least one tag.", field="numbers")
    for effect in effects:
        _check_entitled(actor, effect, entitlement, name)
    if entitlement in _FAMILY and len({owner.person_id for one in effects if (owner := owner_of(actor, one))}) > 1:
        raise Refused("These belonged to more than one person. Make a receipt for each.", field="numbers")
    is_family = entitlement not in (Entitlement.INVESTIGATOR, Entitlement.DISPOSAL)
    recipient = Outsider(name, organization, identity_shown, is_family)
    receipt = EffectReceipt(serial=next_serial(actor, EffectReceipt, EffectReceipt.serial), given_by_id=actor.id)
    receipt.update(entitlement=entitlement, recipient=recipient, signature=signature, note=note)
    receipt.effect_ids = tuple(effect.id for effect in effects)
    for effect in effects:
        cleared = issue_clearance(actor, effect.item, ClearanceKind.EFFECTS, recipient=recipient)
        purpose = f"Effects receipt {receipt.serial}"
        pass_out(actor, effect.item, [cleared], recipient=recipient, signature=signature, purpose=purpose)
        effect.state = EffectState.DISPOSED if entitlement is Entitlement.DISPOSAL else EffectState.RETURNED
        effect.in_catalogue = False
        save(actor, effect, GIVEN)
    return save(actor, receipt, RECEIPTED)


def _check_entitled(actor: Actor, effect: Effect, entitlement: Entitlement, name: str) -> None:
    number = effect.item.number
    refuse_unless_kept(effect)
    if effect.holds_cash and not effect.cash_counts:
        raise Refused(f"{number} holds cash, which two people must count first.")
    if entitlement is Entitlement.INVESTIGATOR:
        if effect.state is not EffectState.EVIDENCE:
            raise Refused(f"{number} is not held as evidence, so it does not go to an investigator.")
        return
    if effect.state is not EffectState.CLEARED:
        raise Refused(f"{number} is not cleared for return: it is {effect.state.label.lower()}.")
    claims = claims_to(actor, effect.id)
    if any(claim.state is ClaimState.OPEN for claim in claims):
        raise Refused(f"A claim to {number} has not been decided. Decide every claim first.")
    upheld = next((claim for claim in claims if claim.state is ClaimState.UPHELD), None)
    if upheld and not (entitlement is Entitlement.CARRIER or fold(name) == fold(upheld.claimant)):
        raise Refused(f"The claim of {upheld.claimant} to {number} was upheld. It goes to them, or to their carrier.")
    if entitlement is Entitlement.DISPOSAL:
        if upheld or (effect.keep_until and actor.incident.today() <= effect.keep_until):
            until = clock.write_day(effect.keep_until) if effect.keep_until and not upheld else "it is collected"
            raise Refused(f"{number} must be kept until {until}.")
    elif effect.remains_id:
        _check_family_knows(actor, effect, entitlement)
    elif not upheld and entitlement is not Entitlement.ADMINISTRATOR:
        raise Refused(f"Nobody is known to own {number}. Record this person's claim and decide it first.")


def _check_family_knows(actor: Actor, effect: Effect, entitlement: Entitlement) -> None:
    """Being handed a wallet must never be how a family learns of a death."""
    remains, owner = fetch(actor, Item, str(effect.remains_id)), owner_of(actor, effect)
    found_with = f"{effect.item.number} was found with {remains.number}"
    if entitlement is Entitlement.OWNER:
        raise Refused(f"{found_with}. If it is a living person's, have that association removed first.")
    if owner is None:
        raise Refused(f"{found_with}, which has no approved identification yet.")
    if not owner.family_was_told and entitlement is not Entitlement.ADMINISTRATOR:
        raise Refused(f"{found_with}, whose family has not been notified yet.")


def receipt_pdf(actor: Actor, receipt: EffectReceipt) -> bytes:
    log_read(actor, receipt, EXPORTED)
    effects = [fetch(actor, Effect, effect_id) for effect_id in receipt.effect_ids]
    document = Document(actor, "Receipt for personal effects", f"Receipt {receipt.serial}")
    document.facts(
        [
            ("Received by", receipt.recipient),
            ("As", receipt.entitlement),
            ("Identity shown", receipt.recipient.identity_shown),
            ("Given by", accounts.names()[receipt.given_by_id]),
            ("When", receipt.created_at),
            ("Note", receipt.note),
        ]
    )
    document.heading("What was received")
    rows = (
        (one.item.number, one.description, ", ".join(f"{amount:,} {code}" for code, amount in one.cash.items()))
        for one in effects
    )
    document.table(("Tag", "Description", "Cash, counted by two people"), rows, (2, 5, 3))
    document.paragraph("Descriptions say how things look. They are not an appraisal.")
    document.heading(f"Signature of {receipt.recipient.name}")
    document.add(drawn_signature(receipt.signature, 200))
    return document.render()
