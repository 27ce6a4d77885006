"""The catalogue of unassociated effects that families look through, and their claims."""

from dataclasses import dataclass

import sqlalchemy as sa

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import NotFound, Refused
from coroner.ledger.actions import Action
from coroner.ledger.mirror import Mirror
from coroner.ledger.queries import fetch, find_all
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from coroner.vault.files import read_file
from coroner.vault.models import StoredFile
from evidence.effects.models import KEPT, Category, ClaimState, Effect, EffectClaim, EffectState
from evidence.effects.service import refuse_unless_kept
from evidence.items.search import BRIEFS
from evidence.photos.models import Attachment, Audience

LISTED = Action("catalogue.listed", "Put an effect in the families' catalog")
UNLISTED = Action("catalogue.unlisted", "Took an effect out of the families' catalog")
CLAIMED = Action("effect_claim.made", "Recorded a claim to an effect")
DECIDED = Action("effect_claim.decided", "Decided a claim to an effect")


@dataclass(frozen=True)
class CatalogueEntry:
    """All that a family is shown: nothing of where it lay, or of cash."""

    effect_id: str
    number: str
    category: Category
    description: str
    has_picture: bool


def _listed(effect: Effect) -> tuple[str, Category, bool] | None:
    shown = (effect.item_id, effect.category or Category.OTHER, bool(effect.catalogue_photo_id))
    return shown if effect.in_catalogue else None


_LISTED = Mirror(Effect, _listed)


def catalogue(actor: Actor) -> list[CatalogueEntry]:
    actor.require(Permission.EFFECTS_CATALOGUE_VIEW)
    listed, items = _LISTED.of(actor), BRIEFS.of(actor)
    return [
        CatalogueEntry(effect_id, items[item_id].number, category, items[item_id].effect_description, has_picture)
        for effect_id, (item_id, category, has_picture) in listed.items()
    ]


def entry_for(effect: Effect) -> CatalogueEntry:
    category = effect.category or Category.OTHER
    return CatalogueEntry(effect.id, effect.item.number, category, effect.description, bool(effect.catalogue_photo_id))


def listed_effect(actor: Actor, effect_id: str) -> Effect:
    effect = fetch(actor, Effect, effect_id)
    if not effect.in_catalogue:
        raise NotFound("That is no longer in the catalog.")
    return effect


def catalogue_picture(actor: Actor, effect_id: str) -> bytes:
    """The JPEG that was chosen for families to see."""
    actor.require(Permission.EFFECTS_CATALOGUE_VIEW)
    photo_id = listed_effect(actor, effect_id).catalogue_photo_id
    photo = fetch(actor, Attachment, photo_id) if photo_id else None
    if photo is None or photo.preview_id is None or photo.withdrawn_at:
        raise NotFound("That entry has no picture.")
    return read_file(fetch(actor, StoredFile, photo.preview_id))


@command(Permission.EFFECTS_MANAGE)
def add_to_catalogue(actor: Actor, /, effect: Effect, *, photo_id: str | None = None) -> None:
    if effect.state is not EffectState.CLEARED:
        raise Refused("Only an effect that is cleared for return can be shown to families. Clear it first.")
    if effect.remains_id:
        raise Refused("It is associated with remains, so it goes to that family and not into the catalog.")
    if effect.name_on_it:
        raise Refused("It bears a name, which other families must not see. Reconciliation can trace its owner.")
    if photo_id:
        photo = fetch(actor, Attachment, photo_id)
        if photo.subject_id != effect.item_id or photo.audience is not Audience.ITEM or not photo.preview_id:
            raise Refused("Choose a picture of this effect alone, with no remains in view.", field="photo_id")
    effect.update(in_catalogue=True, catalogue_photo_id=photo_id)
    save(actor, effect, LISTED)


@command(Permission.EFFECTS_MANAGE)
def remove_from_catalogue(actor: Actor, /, effect: Effect) -> None:
    effect.in_catalogue = False
    save(actor, effect, UNLISTED)


def claims_to(actor: Actor, *effect_ids: str) -> list[EffectClaim]:
    return find_all(actor, EffectClaim, EffectClaim.effect_id.in_(effect_ids))


def claimed_effects(actor: Actor) -> list[tuple[Effect, list[EffectClaim]]]:
    """Effects that are still here, each with the claims to it that wait or were upheld."""
    standing = (
        EffectClaim.state != ClaimState.DECLINED,
        EffectClaim.effect_id.in_(sa.select(Effect.id).where(Effect.state.in_(KEPT))),
    )
    claims: dict[str, list[EffectClaim]] = {}
    for claim in find_all(actor, EffectClaim, *standing):
        claims.setdefault(claim.effect_id, []).append(claim)
    return [(effect, claims[effect.id]) for effect in find_all(actor, Effect, Effect.id.in_(claims))]


@command(Permission.EFFECTS_CATALOGUE_VIEW)
def claim_effect(
    actor: Actor,
    /,
    effect: Effect,
    *,
    claimant: str,
    grounds: str,
    contact: str = "",
    owner: str = "",
    person_id: str | None = None,
) -> EffectClaim:
    """Any number of families may claim one effect. None of them is told of the others."""
    refuse_unless_kept(effect)
    claim = EffectClaim(effect_id=effect.id, person_id=person_id, claimant=claimant, contact=contact, owner=owner)
    claim.grounds = grounds
    return save(actor, claim, CLAIMED)


@command(Permission.EFFECTS_RETURN)
def decide_claim(actor: Actor, /, claim: EffectClaim, *, upheld: bool, reason: str) -> None:
    """Upholding one claim declines the others to the same effect, for the same reason."""
    refuse_unless_kept(fetch(actor, Effect, claim.effect_id))
    if not reason.strip():
        raise Refused("Give the reason for the decision.", field="reason")
    rivals = [one for one in claims_to(actor, claim.effect_id) if one is not claim and upheld]
    for rival in rivals:
        if rival.state is not ClaimState.DECLINED:
            rival.update(state=ClaimState.DECLINED, decision=f"Another claim was upheld: {reason}")
            save(actor, rival, DECIDED)
    claim.update(state=ClaimState.UPHELD if upheld else ClaimState.DECLINED, decision=reason)
    save(actor, claim, DECIDED)
