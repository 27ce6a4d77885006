"""Holds and discrepancies."""

from typing import Any

import sqlalchemy as sa
from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.database import db
from coroner.forms.common import ReasonSchema
from coroner.forms.form import Form, form_page
from coroner.ledger.derived import kept_until_change
from coroner.ledger.queries import count, fetch, find_all, select_records
from coroner.web.guard import current_actor, requires
from coroner.web.listing import Page, page_of, page_of_query
from coroner.web.responses import done
from evidence.custody import discrepancies, holds, schemas
from evidence.custody.models import Discrepancy, Hold
from evidence.custody.views import FORM
from evidence.items.models import Item
from evidence.items.service import items_by_id, visible_item

hold_pages = Blueprint("holds", __name__, url_prefix="/holds")
discrepancy_pages = Blueprint("discrepancies", __name__, url_prefix="/discrepancies")


@kept_until_change(Hold)
def _holds_on_items(actor: Actor) -> list[str]:
    in_force = select_records(actor, Hold, Hold.lifted_at.is_(None), Hold.subject_id.in_(sa.select(Item.id)))
    return list(db.session.scalars(in_force.with_only_columns(Hold.id)))


@hold_pages.get("", endpoint="index")
@requires(Permission.ITEMS_VIEW)
def list_holds() -> ResponseReturnValue:
    """Holds on items. One on a missing person is shown on that person's page."""
    actor = current_actor()
    ids = page_of(_holds_on_items(actor))
    page = Page(find_all(actor, Hold, Hold.id.in_(ids.items)), ids.number, ids.total, ids.size)
    items = items_by_id(actor, (hold.subject_id for hold in page.items))
    on_persons = count(actor, Hold, Hold.lifted_at.is_(None)) - page.total
    return render_template("custody/holds.html", page=page, items=items, on_persons=on_persons, may_lift=holds.may_lift)


@hold_pages.route("/items/<item_id>", methods=FORM)
@requires(Permission.HOLDS_PLACE)
def place(item_id: str) -> ResponseReturnValue:
    item = visible_item(current_actor(), item_id)
    back = url_for("items.detail", item_id=item.id)

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        holds.place_hold(current_actor(), item.id, **data)
        return done(f"{item.number} cannot leave until this hold is lifted.", back)

    return form_page(schemas.HoldSchema, save, title="Place a hold", button="Place the hold", back=(item.number, back))


@hold_pages.route("/<hold_id>/lift", methods=FORM)
@requires(Permission.HOLDS_PLACE, Permission.HOLDS_LIFT)
def lift(hold_id: str) -> ResponseReturnValue:
    hold = fetch(current_actor(), Hold, hold_id)
    item = visible_item(current_actor(), hold.subject_id)
    back = url_for("items.detail", item_id=item.id)

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        holds.lift_hold(current_actor(), hold, **data)
        return done("The hold is lifted.", back)

    facts = [("Why it must stay", hold.kind.label), ("Reason", hold.reason), ("Asked for by", hold.asked_by)]
    return form_page(ReasonSchema, save, title="Lift the hold", button="Lift it", facts=facts, back=(item.number, back))


@discrepancy_pages.get("", endpoint="index")
@requires(Permission.CUSTODY_SUPERVISE)
def list_discrepancies() -> ResponseReturnValue:
    settled = "settled" in request.args
    found = select_records(current_actor(), Discrepancy, Discrepancy.settled_at.is_not(None) == settled)
    page = page_of_query(found.order_by(None).order_by(Discrepancy.created_seq.desc()))
    return render_template("custody/discrepancies.html", page=page, settled=settled)


@discrepancy_pages.route("/<discrepancy_id>", methods=FORM)
@requires(Permission.CUSTODY_SUPERVISE)
def settle(discrepancy_id: str) -> ResponseReturnValue:
    discrepancy = fetch(current_actor(), Discrepancy, discrepancy_id)
    if discrepancy.entry_id:
        return redirect(url_for("devices.entry", entry_id=discrepancy.entry_id))

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        discrepancies.settle(current_actor(), discrepancy, **data)
        return done("It is settled.", url_for(".index"))

    form = Form(schemas.SettleSchema)
    return form.handle(save) or (
        render_template("custody/discrepancy.html", discrepancy=discrepancy, form=form),
        form.status,
    )
