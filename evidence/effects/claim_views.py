"""The families' catalogue, their claims, and giving effects out."""

from typing import Any

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.errors import NotFound, Refused
from coroner.forms.common import ReasonSchema
from coroner.forms.form import form_page
from coroner.intake.exports import table_response
from coroner.intake.list_downloads import wanted_kind
from coroner.ledger.queries import fetch, select_records
from coroner.ledger.reads import log_export, log_read
from coroner.web.guard import current_actor, requires
from coroner.web.listing import page_of, page_of_query
from coroner.web.responses import done, file_response, pdf_response
from evidence.custody.schemas import TagsSchema
from evidence.custody.service import refuse_unless_holding
from evidence.custody.views import FORM, chosen_items
from evidence.effects import catalogue, returns, schemas
from evidence.effects.models import Category, Effect, EffectClaim, EffectReceipt
from evidence.effects.service import effect_of
from evidence.items.models import ItemKind, ItemState
from evidence.items.service import item_by_number

catalogue_pages = Blueprint("catalogue", __name__, url_prefix="/effects-catalogue")
pages = Blueprint("returns", __name__, url_prefix="/effects-returns")


@catalogue_pages.get("", endpoint="index")
@requires(Permission.EFFECTS_CATALOGUE_VIEW)
def browse() -> ResponseReturnValue:
    """No picture is shown until the family has chosen a kind of thing to look at."""
    entries, category = catalogue.catalogue(current_actor()), request.args.get("kind", type=Category)
    if kind := wanted_kind():
        log_export(current_actor(), Effect)
        rows = [
            (one.number, one.category.label, one.description) for one in entries if category in (None, one.category)
        ]
        return table_response(current_actor(), "catalogue", kind, ["Number", "Kind", "Description"], rows)
    return render_template(
        "effects/catalogue.html",
        categories=[one for one in Category if any(entry.category is one for entry in entries)],
        category=category,
        page=page_of([entry for entry in entries if entry.category is category], 24),
    )


@catalogue_pages.get("/<effect_id>/picture")
@requires(Permission.EFFECTS_CATALOGUE_VIEW)
def picture(effect_id: str) -> ResponseReturnValue:
    content = catalogue.catalogue_picture(current_actor(), effect_id)
    return file_response(content, "effect.jpg", "image/jpeg", download=False)


@catalogue_pages.route("/<effect_id>/claim", methods=FORM)
@requires(Permission.EFFECTS_CATALOGUE_VIEW)
def claim(effect_id: str) -> ResponseReturnValue:
    actor = current_actor()
    effect = fetch(actor, Effect, effect_id) if actor.can(Permission.ITEMS_VIEW) else None
    claimed = effect or catalogue.listed_effect(actor, effect_id)

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        catalogue.claim_effect(actor, claimed, **data)
        return done("The claim is recorded. The coroner's office will be in touch about it.", url_for(".index"))

    return form_page(
        schemas.ClaimSchema,
        save,
        title="Record a claim",
        button="Record the claim",
        facts=[("Number", claimed.item.number), ("Description", claimed.description)],
        back=("Catalog", url_for(".index")),
    )


@pages.get("")
@requires(Permission.EFFECTS_RETURN)
def index() -> ResponseReturnValue:
    actor = current_actor()
    claimed = catalogue.claimed_effects(actor)
    for one in (one for _, claims in claimed for one in claims):
        log_read(actor, one)
    receipts = select_records(actor, EffectReceipt).order_by(None).order_by(EffectReceipt.serial.desc())
    return render_template(
        "effects/returns.html",
        claimed=claimed,
        page=page_of_query(receipts, 20),
    )


@pages.route("/claims/<claim_id>/<any(uphold, decline):decision>", methods=FORM)
@requires(Permission.EFFECTS_RETURN)
def decide(claim_id: str, decision: str) -> ResponseReturnValue:
    actor, upheld = current_actor(), decision == "uphold"
    found = fetch(actor, EffectClaim, claim_id)
    log_read(actor, found)

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        catalogue.decide_claim(actor, found, upheld=upheld, **data)
        return done("The decision is saved. Tell everyone who claimed it.", url_for(".index"))

    return form_page(
        ReasonSchema,
        save,
        title="Uphold the claim" if upheld else "Decline the claim",
        button="Uphold it" if upheld else "Decline it",
        intro="Any other claim to it is declined, for the same reason." if upheld else "",
        facts=[
            ("Effect", fetch(actor, Effect, found.effect_id).description),
            ("Claimed by", found.claimant),
            ("Whose it was", found.owner),
            ("How they know it", found.grounds),
        ],
        back=("Claims and returns", url_for(".index")),
    )


@pages.route("/new", methods=FORM)
@requires(Permission.EFFECTS_RETURN)
def new() -> ResponseReturnValue:
    def check(data: dict[str, Any]) -> ResponseReturnValue:
        items = [item_by_number(current_actor(), number, field="numbers") for number in data["numbers"]]
        if other := next((item for item in items if item.kind is not ItemKind.EFFECT), None):
            raise Refused(f"{other.number} is not a personal effect. Scan each effect's own tag.", field="numbers")
        for item in items:
            if item.state is not ItemState.STORED:  # found out now, and not once the family has signed
                refuse_unless_holding(current_actor(), item)
        return redirect(url_for(".sign", item=[item.id for item in items]), 303)

    intro = "Scan each thing on the table, which you must hold or have in storage. The next page shows whose it is."
    page: dict[str, Any] = {"intro": intro, "back": ("Claims and returns", url_for(".index"))}
    return form_page(TagsSchema, check, title="Give out effects", button="Continue", **page)


@pages.route("/sign", methods=FORM)
@requires(Permission.EFFECTS_RETURN)
def sign() -> ResponseReturnValue:
    actor = current_actor()
    effects = [effect for item in dict.fromkeys(chosen_items()) if (effect := effect_of(actor, item))]
    if not effects:
        raise NotFound("Start from “Give out effects”, and scan their tags.")

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        receipt = returns.give_out(actor, effects, **data)
        return done(f"Receipt {receipt.serial} is signed. Print a copy for them.", url_for(".index"))

    for effect in effects:
        log_read(actor, effect)
    return form_page(
        schemas.GiveOutSchema,
        save,
        title="Check and sign",
        button="Give them out",
        template="effects/sign.html",
        effects=[(effect, returns.owner_of(actor, effect)) for effect in effects],
        back=("Scan again", url_for(".new")),
    )


@pages.get("/receipts/<receipt_id>.pdf")
@requires(Permission.EFFECTS_RETURN)
def receipt(receipt_id: str) -> ResponseReturnValue:
    found = fetch(current_actor(), EffectReceipt, receipt_id)
    return pdf_response(returns.receipt_pdf(current_actor(), found), f"effects-receipt-{found.serial}")
