import sqlalchemy as sa

from coroner.access import sessions
from coroner.access.permissions import Permission
from coroner.api.calls import Call
from coroner.api.operations import Api
from coroner.api.shapes import Shape
from coroner.forms.common import ReasonSchema
from coroner.ledger.queries import fetch, select_records
from evidence.effects import schemas, service
from evidence.effects.models import Effect
from evidence.items.service import visible_item

api = Api("effects", "Personal effects")
_MANAGE = Permission.EFFECTS_MANAGE
_VIEWERS = (_MANAGE, Permission.EFFECTS_RETURN, Permission.RECONCILE)


def _number(effect: Effect) -> str:
    return effect.item.number


# Not `name_on_it`, which those who work blind must not read.
EFFECT = Shape(Effect, "item_id remains_id state category description holds_cash keep_until", number=_number)


@api.listing("/items/<item_id>/effects", *_VIEWERS, gives=EFFECT)
def list_effects(call: Call, item_id: str) -> sa.Select[Effect]:
    """The effects that are associated with these remains

    One in the state `recorded` stops their release until it is cleared or held as evidence.
    """
    return select_records(call.actor, Effect, Effect.remains_id == visible_item(call.actor, item_id).id)


@api.post("/effects/<effect_id>/cash", _MANAGE, body=schemas.CashSchema, gives=EFFECT)
def count_cash(call: Call, effect_id: str) -> Effect:
    """Record a count of its cash by two people, the second of whom gives their own PIN or password"""
    effect, data = fetch(call.actor, Effect, effect_id), call.read()
    witness = sessions.second_person(
        call.actor, data.pop("second_badge"), data.pop("second_secret"), Permission.CUSTODY_HANDLE
    )
    return call.change(service.count_cash, effect, witness=witness, **data)


@api.post("/effects/<effect_id>/clear", _MANAGE, body=schemas.ClearSchema, gives=EFFECT)
def clear_effect(call: Call, effect_id: str) -> Effect:
    """Clear an effect to go to its owner"""
    return call.change(service.clear_effect, fetch(call.actor, Effect, effect_id), **call.read())


@api.post("/effects/<effect_id>/evidence", _MANAGE, body=ReasonSchema, gives=EFFECT)
def hold_as_evidence(call: Call, effect_id: str) -> Effect:
    """Keep an effect as evidence"""
    return call.change(service.hold_as_evidence, fetch(call.actor, Effect, effect_id), **call.read())
