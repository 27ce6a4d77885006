"""Describing and clearing effects. The forms return to the item's page, which shows the effect's card."""

from typing import Any

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner.access import sessions
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.forms.common import ReasonSchema
from coroner.forms.fields import Choice
from coroner.forms.schema import FormSchema
from coroner.ledger.queries import Condition, fetch, select_records
from coroner.web.guard import current_actor, requires
from coroner.web.listing import page_of_query
from coroner.web.responses import done
from evidence.effects import catalogue, schemas, service
from evidence.effects.models import Effect, EffectState
from evidence.items.service import item_by_number, items_by_id
from evidence.items.views import item_form, list_context
from evidence.photos.models import Audience
from evidence.photos.service import attachments_of

pages = Blueprint("effects", __name__, url_prefix="/effects")
FORM = ["GET", "POST"]


def lists(actor: Actor) -> dict[str, tuple[str, Condition]]:
    cleared = Effect.state == EffectState.CLEARED
    return {
        "review": ("To review", Effect.state == EffectState.RECORDED),
        "evidence": ("Evidence", Effect.state == EffectState.EVIDENCE),
        "associated": ("Associated", cleared & Effect.remains_id.is_not(None)),
        "unassociated": ("Unassociated", cleared & Effect.remains_id.is_(None)),
        "expired": ("Past their date", cleared & (Effect.keep_until < actor.incident.today())),
        "gone": ("Given out", Effect.state.in_((EffectState.RETURNED, EffectState.DISPOSED))),
    }


@pages.get("")
@requires(Permission.EFFECTS_MANAGE, Permission.EFFECTS_RETURN, Permission.RECONCILE)
def index() -> ResponseReturnValue:
    actor = current_actor()
    among = lists(actor)
    shown = request.args.get("list", "")
    shown = shown if shown in among else "review" if actor.can(Permission.EFFECTS_MANAGE) else "associated"
    page = page_of_query(select_records(actor, Effect, among[shown][1]))
    return render_template(
        "effects/index.html",
        page=page,
        tabs=[(label, url_for(".index", list=key), key == shown) for key, (label, _) in among.items()],
        remains=items_by_id(actor, (effect.remains_id for effect in page.items)),
        **list_context(actor),
    )


def _effect(effect_id: str) -> Effect:
    return fetch(current_actor(), Effect, effect_id)


@pages.route("/<effect_id>/describe", methods=FORM)
@requires(Permission.EFFECTS_MANAGE)
def describe(effect_id: str) -> ResponseReturnValue:
    effect = _effect(effect_id)
    return item_form(
        effect.item,
        schemas.DescribeSchema,
        lambda **data: service.describe_effect(current_actor(), effect, **data),
        "The description is saved.",
        title="Describe the effect",
        button="Save",
        record=effect,
        initial={"description": effect.description, "category": effect.category, "holds_cash": effect.holds_cash},
    )


@pages.route("/<effect_id>/cash", methods=FORM)
@requires(Permission.EFFECTS_MANAGE)
def cash(effect_id: str) -> ResponseReturnValue:
    actor, effect = current_actor(), _effect(effect_id)

    def count(second_badge: str, second_secret: str, **data: Any) -> None:
        witness = sessions.second_person(actor, second_badge, second_secret, Permission.CUSTODY_HANDLE)
        service.count_cash(actor, effect, witness=witness, **data)

    intro = "Each of you counts it alone, then gives your own sum."
    page = {"title": "Count the cash", "button": "Record the count", "intro": intro, "initial": {"currency": "USD"}}
    return item_form(effect.item, schemas.CashSchema, count, "The count is recorded in both your names.", **page)


@pages.route("/<effect_id>/associate", methods=FORM)
@requires(Permission.EFFECTS_MANAGE, Permission.RECONCILE)
def associate(effect_id: str) -> ResponseReturnValue:
    actor, effect = current_actor(), _effect(effect_id)

    def save(number: str, reason: str) -> None:
        service.associate(actor, effect, item_by_number(actor, number) if number else None, reason=reason)

    intro = "An associated effect goes to that person's family. Lying nearby is not enough to show whose it is."
    page = {"title": "Whose it is", "button": "Save", "intro": intro}
    return item_form(effect.item, schemas.AssociateSchema, save, "The association is saved.", **page)


@pages.route("/<effect_id>/evidence", methods=FORM)
@requires(Permission.EFFECTS_MANAGE)
def hold(effect_id: str) -> ResponseReturnValue:
    effect = _effect(effect_id)
    return item_form(
        effect.item,
        ReasonSchema,
        lambda **data: service.hold_as_evidence(current_actor(), effect, **data),
        "It is held as evidence, and cannot go to a family.",
        title="Hold as evidence",
        button="Hold it",
    )


@pages.route("/<effect_id>/clear", methods=FORM)
@requires(Permission.EFFECTS_MANAGE)
def clear(effect_id: str) -> ResponseReturnValue:
    actor, effect = current_actor(), _effect(effect_id)
    return item_form(
        effect.item,
        schemas.ClearSchema,
        lambda **data: service.clear_effect(actor, effect, **data),
        "It is cleared for return.",
        title="Clear for return",
        button="Clear it",
        initial={"keep_until": effect.keep_until or actor.incident.today() + service.KEPT_FOR},
    )


@pages.route("/<effect_id>/list", methods=FORM)
@requires(Permission.EFFECTS_MANAGE)
def add_to_catalogue(effect_id: str) -> ResponseReturnValue:
    actor, effect = current_actor(), _effect(effect_id)
    files = [one for one in attachments_of(actor, effect.item_id) if one.audience is Audience.ITEM and one.preview_id]
    options = [(one.id, f"{number}. {one.title}") for number, one in enumerate(files, 1)]

    class ListingSchema(FormSchema):
        photo_id = Choice("Picture that families will see", lambda _: options, unknown="No picture")

    return item_form(
        effect.item,
        ListingSchema,
        lambda **data: catalogue.add_to_catalogue(actor, effect, **data),
        "It is in the families' catalog.",
        title="Show it to families",
        button="Put it in the catalog",
        intro="Choose a picture of it alone, cleaned, on a plain ground.",
        template="effects/listing.html",
        files=files,
    )


@pages.post("/<effect_id>/unlist")
@requires(Permission.EFFECTS_MANAGE)
def remove_from_catalogue(effect_id: str) -> ResponseReturnValue:
    effect = _effect(effect_id)
    catalogue.remove_from_catalogue(current_actor(), effect)
    return done("It is out of the catalog.", url_for("items.detail", item_id=effect.item_id))
