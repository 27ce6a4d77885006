"""Recording, describing and clearing personal effects. `catalogue` and `returns` take them on to their owners."""

import re
from datetime import date, datetime, timedelta
from decimal import Decimal

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.ledger.actions import Action
from coroner.ledger.queries import find_all, find_newest
from coroner.ledger.transactions import command
from coroner.ledger.writing import expect_version, save
from evidence.effects.models import CashCount, Category, Effect, EffectState
from evidence.items.models import Item, ItemKind
from evidence.items.service import CORRECTED, split_item

DESCRIBED = Action("effect.described", "Described a personal effect")
ASSOCIATED = Action("effect.associated", "Changed whose an effect is taken to be")
CASH_COUNTED = Action("effect.cash_counted", "Counted cash")
CASH_WITNESSED = Action("effect.cash_witnessed", "Witnessed a count of cash")
KEPT_AS_EVIDENCE = Action("effect.held", "Held an effect as evidence")
CLEARED = Action("effect.cleared", "Cleared an effect for return")

# 49 USC 41113 has an airline keep unclaimed property for at least 18 months.
KEPT_FOR = timedelta(days=549)
_NEUTRAL = {
    "gold": "yellow metal", "golden": "yellow metal", "silver": "white metal", "platinum": "white metal",
    "diamond": "clear stone", "ruby": "red stone", "emerald": "green stone", "sapphire": "blue stone",
    "pearl": "white bead",
}  # fmt: skip
# “Gold-coloured” and “marked "925 silver"” claim nothing, so they pass.
_APPRAISAL = re.compile(rf"\b({'|'.join(_NEUTRAL)})s?\b(?![- ](colou?r|tone))", re.IGNORECASE)
_QUOTED = re.compile(r'["“][^"”]*["”]')


def effect_of(actor: Actor, item: Item) -> Effect | None:
    return find_newest(actor, Effect, Effect.item_id == item.id)


def effects_of(actor: Actor, *remains_ids: str) -> list[Effect]:
    """Those associated with these items of remains. Each has its `item`."""
    return find_all(actor, Effect, Effect.remains_id.in_(remains_ids))


def check_neutral(description: str) -> None:
    """A record that says “gold” makes the coroner answer for gold."""
    if found := _APPRAISAL.search(_QUOTED.sub("", description)):
        raise Refused(
            f"Say what you see, not what it may be made of: “{_NEUTRAL[found[1].lower()]}” or "
            f"“{found[1].lower()}-coloured”, not “{found[0]}”. Put the words of a stamp in quotation marks.",
            field="description",
        )


@command(Permission.EFFECTS_MANAGE)
def record_effect(
    actor: Actor,
    /,
    remains: Item,
    *,
    description: str,
    category: Category | None = None,
    number: str = "",
    name_on_it: str = "",
    holds_cash: bool = False,
    happened_at: datetime | None = None,
) -> Effect:
    """Something taken from these remains: it gets its own tag, is associated with them, and is held by the actor."""
    if remains.kind is not ItemKind.REMAINS:
        raise Refused(f"{remains.number} is not remains.")
    check_neutral(description)
    item = split_item(
        actor, remains, kind=ItemKind.EFFECT, number=number, description=description, happened_at=happened_at
    )
    effect = effect_of(actor, item)
    assert effect is not None
    effect.update(category=category, name_on_it=name_on_it, holds_cash=holds_cash or category is Category.CASH)
    return save(actor, effect, DESCRIBED, happened_at=happened_at)


@command(Permission.EFFECTS_MANAGE)
def describe_effect(
    actor: Actor,
    /,
    effect: Effect,
    *,
    description: str,
    category: Category | None,
    name_on_it: str = "",
    holds_cash: bool = False,
    version: int | None = None,
) -> None:
    """An empty `name_on_it` keeps the one recorded, which the describer is not shown."""
    expect_version(effect, version)
    refuse_unless_kept(effect)
    check_neutral(description)
    if description != effect.item.description:
        effect.item.description = description
        save(actor, effect.item, CORRECTED)
    effect.update(category=category, name_on_it=name_on_it or effect.name_on_it)
    effect.holds_cash = holds_cash or category is Category.CASH or bool(effect.cash_counts)
    effect.in_catalogue = effect.in_catalogue and not effect.name_on_it
    save(actor, effect, DESCRIBED)


@command(Permission.EFFECTS_MANAGE, Permission.RECONCILE)
def associate(actor: Actor, /, effect: Effect, remains: Item | None, *, reason: str) -> None:
    """Tie it to remains, or with None record that its owner is not known after all."""
    refuse_unless_kept(effect)
    if remains and remains.kind is not ItemKind.REMAINS:
        raise Refused(f"{remains.number} is not remains. Scan the tag on the bag.", field="number")
    effect.update(remains_id=remains.id if remains else None, in_catalogue=effect.in_catalogue and not remains)
    save(actor, effect, ASSOCIATED, reason=reason)


@command(Permission.EFFECTS_MANAGE)
def count_cash(
    actor: Actor, /, effect: Effect, *, witness: Actor, amount: Decimal, witness_amount: Decimal, currency: str = "USD"
) -> None:
    """`witness` comes from `sessions.second_person`. Each gives the sum they reached, and the two must agree."""
    refuse_unless_kept(effect)
    witness.require(Permission.CUSTODY_HANDLE)
    if witness.id == actor.id:
        raise Refused("Cash is counted by two people. You cannot witness your own count.")
    if amount != witness_amount:
        raise Refused("The two counts differ. Both count again, together.", field="witness_amount")
    if not re.fullmatch("[A-Za-z]{3}", currency):
        raise Refused("Give the currency's three letters, like USD or EUR.", field="currency")
    count = CashCount(currency.upper(), amount, actor.id, witness.id, clock.now())
    effect.update(holds_cash=True, cash_counts=(*effect.cash_counts, count))
    save(actor, effect, CASH_COUNTED)
    save(witness, effect, CASH_WITNESSED)


@command(Permission.EFFECTS_MANAGE)
def hold_as_evidence(actor: Actor, /, effect: Effect, *, reason: str) -> None:
    refuse_unless_kept(effect)
    effect.update(state=EffectState.EVIDENCE, in_catalogue=False)
    save(actor, effect, KEPT_AS_EVIDENCE, reason=reason)


@command(Permission.EFFECTS_MANAGE)
def clear_effect(actor: Actor, /, effect: Effect, *, keep_until: date | None = None, reason: str = "") -> None:
    """It may go to its owner. Unclaimed, it is kept until that day, by default for 18 months."""
    refuse_unless_kept(effect)
    if not effect.description:
        raise Refused("Describe it first: the description goes on the receipt.")
    check_neutral(effect.description)
    if effect.holds_cash and not effect.cash_counts:
        raise Refused("It holds cash, which two people must count first.")
    if effect.state is EffectState.EVIDENCE and not reason.strip():
        raise Refused("Say who agreed that it is no longer needed as evidence.", field="reason")
    if keep_until and keep_until < actor.incident.today():
        raise Refused("That day has passed. Give today or later.", field="keep_until")
    effect.update(state=EffectState.CLEARED, keep_until=keep_until or actor.incident.today() + KEPT_FOR)
    save(actor, effect, CLEARED, reason=reason)


def refuse_unless_kept(effect: Effect) -> None:
    if not effect.is_kept:
        raise Refused(f"{effect.item.number} can no longer change: {effect.state.label.lower()}.")
