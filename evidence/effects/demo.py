"""The demo's unassociated effects: a catalogue, competing claims, cash, evidence, and one returned."""

from decimal import Decimal

from coroner.access.positions import Position
from coroner.demo.cast import made_up_name, made_up_phone
from coroner.demo.stage import Demo, placeholder_picture
from coroner.incidents.models import PlaceKind
from coroner.incidents.places import add_place
from coroner.ledger.transactions import transaction
from evidence.custody import checks
from evidence.custody import service as custody
from evidence.effects import catalogue, returns, service
from evidence.effects.models import Category, Effect, EffectClaim, Entitlement
from evidence.items.models import ItemKind
from evidence.photos.models import Audience, Shot
from evidence.photos.reading import check_file
from evidence.photos.service import attach
from evidence.scene import finds

_FOUND = (
    ("Yellow metal ring with one clear stone", Category.JEWELLERY, "C3"),
    ("White metal wristwatch, black strap, cracked face", Category.JEWELLERY, "D4"),
    ("Blue canvas backpack with a red ribbon on the handle", Category.LUGGAGE, "B2"),
    ("Reading glasses, tortoiseshell pattern, in a green case", Category.GLASSES, "E3"),
    ("Five keys on a ring, with a small wooden fish", Category.KEYS, "C5"),
    ("Brown envelope holding banknotes", Category.CASH, "D2"),
    ("Black phone, screen broken", Category.ELECTRONICS, "E4"),
)


def sort_effects(demo: Demo) -> None:
    keeper, oic = demo.staff[Position.PROPERTY], demo.staff[Position.SCENE_OIC]
    effects: list[Effect] = []
    with transaction():
        with demo.at_hour(20):
            room = add_place(oic, name="Property cage", kind=PlaceKind.PROPERTY_ROOM, in_use=True)
        for number, (description, category, cell) in enumerate(_FOUND):
            with demo.at_hour(27 + number):
                found = finds.locate(keeper, cell=cell)
                item = finds.record_find(keeper, kind=ItemKind.EFFECT, description=description, found=found)
            with demo.at_hour(35):
                effect = service.effect_of(keeper, item)
                assert effect is not None
                service.describe_effect(keeper, effect, description=description, category=category)
                custody.store(keeper, item, place_id=room.id, spot=f"Shelf {number // 3 + 1}")
                effects.append(effect)
        with demo.at_hour(50):
            _review(demo, effects)
        with demo.at_hour(70):
            _claim_and_return(demo, effects)
        with demo.at_hour(76):
            checks.audit_place(keeper, room, [item.number for item in checks.stored_at(keeper, room)])


def _review(demo: Demo, effects: list[Effect]) -> None:
    keeper, (*shown, cash, phone) = demo.staff[Position.PROPERTY], effects
    total = Decimal("340.00")
    service.count_cash(keeper, cash, witness=demo.staff[Position.SCENE_OIC], amount=total, witness_amount=total)
    service.clear_effect(keeper, cash)
    service.hold_as_evidence(keeper, phone, reason="The crash investigators want any video on it.")
    for effect in shown:
        picture = check_file("effect.jpg", placeholder_picture("Personal effect"))
        (photo,) = attach(keeper, effect.item_id, [picture], audience=Audience.ITEM, shot=Shot.CLOSE_UP, has_scale=True)
        service.clear_effect(keeper, effect)
        catalogue.add_to_catalogue(keeper, effect, photo_id=photo.id)


def _claim_and_return(demo: Demo, effects: list[Effect]) -> None:
    release, (_, watch, backpack, *_) = demo.staff[Position.RELEASE], effects

    def claim(effect: Effect, owner: str, grounds: str) -> EffectClaim:
        claimant, contact = " ".join(made_up_name(demo.rng)), made_up_phone(demo.rng)
        liaison = demo.staff[Position.FAMILY_LIAISON]
        return catalogue.claim_effect(liaison, effect, claimant=claimant, contact=contact, owner=owner, grounds=grounds)

    claim(watch, "Their father's", "The strap was replaced last spring, and has an extra hole punched in it.")
    claim(watch, "Their husband's", "It looks like the one in their wedding photograph.")
    own = claim(backpack, "Their own: they survived", "There is a paperback about beekeeping in the front pocket.")
    catalogue.decide_claim(release, own, upheld=True, reason="The book was where they said.")
    returns.give_out(
        release,
        [backpack],
        entitlement=Entitlement.OWNER,
        name=own.claimant,
        identity_shown="Driver's license",
        signature=demo.signature(),
    )
