"""Logging and correcting a find where there is a network. Where there is none, see `evidence.scene.offline`."""

from typing import Any

from flask import Blueprint, url_for
from flask.typing import ResponseReturnValue

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.forms.form import form_page
from coroner.ledger.queries import fetch
from coroner.web.guard import current_actor, requires
from coroner.web.responses import done, pdf_response
from evidence.items.correcting import change_kind, correct_find
from evidence.items.models import Item, ItemKind, Outsider, PositionSource
from evidence.items.service import visible_item
from evidence.items.views import item_form
from evidence.scene import finds, schemas
from evidence.scene.blank_forms import blank_forms
from evidence.scene.models import Site
from evidence.scene.offline.sync import retry_waiting
from evidence.scene.positions import Position

pages = Blueprint("finds", __name__)
_WHERE = ("site_id", "cell", "position", "where")


def find_arguments(actor: Actor, data: dict[str, Any]) -> dict[str, Any]:
    """From what a `FindSchema` loads to what `finds.record_find` takes."""
    if data["nearness"] and not data["near_number"]:
        raise Refused("Scan the tag of the remains it lay on or near.", field="near_number")
    giver = Outsider(data.pop("giver_name"), data.pop("giver_organization"))
    if not giver.name and (giver.organization or data["signature"]):
        raise Refused("Give the name of the person who handed it in.", field="giver_name")
    data["handed_in_by"] = giver if giver.name else None
    found = finds.locate(actor, files=data["files"], **{name: data.pop(name) for name in _WHERE})
    return data | {"kind": ItemKind(data["kind"]), "found": found}


def _log(data: dict[str, Any]) -> ResponseReturnValue:
    actor = current_actor()
    item = finds.record_find(actor, **find_arguments(actor, data))
    retry_waiting(actor, item.number)
    label = "" if item.pre_printed else " Print its label now."
    return done(f"{item.number} is logged.{label}", url_for("items.detail", item_id=item.id))


@pages.route("/finds/new", methods=["GET", "POST"])
@requires(Permission.ITEMS_TAG)
def new() -> ResponseReturnValue:
    return form_page(schemas.FindSchema, _log, title="Log a find", button="Log the find", template="scene/find.html")


@pages.route("/finds/paper", methods=["GET", "POST"])
@requires(Permission.CUSTODY_SUPERVISE)
def from_paper() -> ResponseReturnValue:
    def log(data: dict[str, Any]) -> ResponseReturnValue:
        return _log(data | {"late_source": f"paper ({data.pop('paper')}), by {current_actor().name}"})

    page: dict[str, Any] = {"title": "Enter a find from paper", "button": "Log the find"}
    return form_page(schemas.PaperFindSchema, log, template="scene/find.html", **page)


@pages.route("/items/<item_id>/correct", methods=["GET", "POST"])
@requires(Permission.CUSTODY_HANDLE)
def correct(item_id: str) -> ResponseReturnValue:
    actor = current_actor()
    item = visible_item(actor, item_id)
    shown = _as_typed(item)

    def save(**data: Any) -> None:
        where = {name: data.pop(name) for name in _WHERE}
        untouched = all(str(where[name] or "") == str(shown[name] or "") for name in _WHERE)
        correct_find(actor, item, found=item.found if untouched else finds.locate(actor, **where), **data)

    stored = {name: getattr(item, name) for name in item.sealed_fields} | shown
    page: dict[str, Any] = {"title": "Correct the details", "button": "Save the correction"}
    return item_form(item, schemas.CorrectionSchema, save, "It is corrected.", record=item, initial=stored, **page)


@pages.route("/items/<item_id>/kind", methods=["GET", "POST"])
@requires(Permission.CUSTODY_SUPERVISE)
def correct_kind(item_id: str) -> ResponseReturnValue:
    item = visible_item(current_actor(), item_id)
    return item_form(
        item,
        schemas.KindSchema,
        lambda kind, reason: change_kind(current_actor(), item, kind=ItemKind(kind), reason=reason),
        "It is corrected.",
        title=f"It is not {item.kind.label.lower()}",
        button="Save the correction",
        intro="For a wrong tap at the scene. If there is any chance that it is human, leave it as remains.",
    )


def _as_typed(item: Item) -> dict[str, Any]:
    found = item.found
    is_own = found.point and found.source is not PositionSource.CELL
    site_id, _, index = (found.cell_id or "").partition("-")
    return {
        "site_id": site_id or None,
        "cell": fetch(current_actor(), Site, site_id).label(int(index)) if site_id else "",
        "position": Position(*found.point, found.accuracy_m) if found.point and is_own else None,
        "where": found.words,
    }


@pages.get("/blank-forms.pdf")
@requires(Permission.CUSTODY_HANDLE)
def paper() -> ResponseReturnValue:
    return pdf_response(blank_forms(current_actor()), "blank-forms")
