from collections.abc import Callable, Iterable
from typing import Any

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.branch import Line, Provider
from coroner.errors import Refused
from coroner.forms.form import form_page
from coroner.incidents.places import place_names
from coroner.ledger.queries import Past, find_all, history, select_records
from coroner.ledger.reads import log_read
from coroner.web.guard import current_actor, requires
from coroner.web.listing import Page, page_of, page_of_query, typed_filter
from coroner.web.responses import done
from evidence.custody import holds, report
from evidence.custody.discrepancies import open_discrepancies
from evidence.custody.models import Discrepancy
from evidence.effects.service import check_neutral, effect_of
from evidence.items import schemas, service
from evidence.items.correcting import why_kind_is_fixed
from evidence.items.models import Item, ItemKind
from evidence.items.search import line_for, matching_ids
from evidence.photos import service as photos
from evidence.photos.models import Audience, PhotoExport
from evidence.photos.schemas import ExportSchema

pages = Blueprint("items", __name__, url_prefix="/items")
# Other records about an item that this actor may open, such as its morgue case.
RELATED = Provider[Callable[[Actor, Item], Iterable[Line]]]()
_EDITS = ("item.corrected", "item.decontaminated", "item.synced")


def list_context(actor: Actor) -> dict[str, Any]:
    """What templates/items/parts.html needs."""
    return {"place_names": place_names(actor)}


@pages.route("", methods=["GET", "POST"])
@requires(*service.VIEWERS)
def index() -> ResponseReturnValue:
    actor, words = current_actor(), typed_filter()
    sees_all = actor.can(Permission.ITEMS_VIEW)
    kind = request.args.get("kind", type=ItemKind) if sees_all else ItemKind.REFERENCE_SAMPLE
    if words:
        ids = page_of(matching_ids(actor, words, kind))
        found = service.items_by_id(actor, ids.items)
        page = Page([found[item_id] for item_id in ids.items], ids.number, ids.total, ids.size)
    else:
        where = [Item.kind == kind] if kind else []
        where += [Item.parent_id.is_(None)] if "recovered" in request.args else []
        page = page_of_query(select_records(actor, Item, *where).order_by(None).order_by(Item.created_seq.desc()))
    kinds = list(ItemKind) if sees_all else []
    return render_template("items/index.html", page=page, kind=kind, kinds=kinds, words=words, **list_context(actor))


@pages.get("/<item_id>")
@requires(*service.VIEWERS)
def detail(item_id: str) -> ResponseReturnValue:
    actor = current_actor()
    item = service.visible_item(actor, item_id)
    log_read(actor, item)
    links, files = report.chain_of(actor, item), photos.all_attachments(actor, [item.id])
    shown = [file for file in files if photos.may_view(actor, file)]
    effect = effect_of(actor, item) if item.kind is ItemKind.EFFECT else None
    linked = service.items_by_id(
        actor, (item.parent_id, item.near_id, item.container_id, effect.remains_id if effect else None)
    )
    changes: list[Past[Any]] = [past for past in history(item) if past.entry.action in _EDITS]
    changes += history(effect)[1:] if effect else []
    groups = {
        "Separated from it": service.children_of(actor, item),
        "Found on or near it": find_all(actor, Item, Item.near_id == item.id, Item.parent_id.is_(None)),
    }
    return render_template(
        "items/detail.html",
        item=item,
        linked=linked,
        links=links,
        may_export=report.may_export(actor, links),
        files=shown,
        hidden_files=len(files) - len(shown),
        exports=find_all(actor, PhotoExport, PhotoExport.subject_id == item.id),
        kind_can_change=actor.can(Permission.CUSTODY_SUPERVISE) and not why_kind_is_fixed(actor, item),
        holds=holds.active_holds(actor, item.id),
        may_lift=holds.may_lift,
        troubles=open_discrepancies(actor, Discrepancy.item_id == item.id),
        contents=find_all(actor, Item, Item.container_id == item.id),
        groups={title: [line_for(one) for one in items] for title, items in groups.items() if items},
        related=[line for supplier in RELATED.all() for line in supplier(actor, item)],
        effect=effect,
        corrections=sorted(changes, key=lambda past: past.entry.seq),
        **list_context(actor),
    )


def item_form(item: Item, schema: Any, act: Callable[..., object], outcome: str, **page: Any) -> ResponseReturnValue:
    """A form about one item. `act` gets its data, and the item's page follows."""
    back = url_for("items.detail", item_id=item.id)

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        act(**data)
        return done(outcome, back)

    return form_page(schema, save, back=(item.number, back), **page)


@pages.route("/<item_id>/split", methods=["GET", "POST"])
@requires(Permission.ITEMS_TAG, Permission.STATION_TRIAGE, Permission.LABORATORY_SHIP, Permission.EFFECTS_MANAGE)
def split(item_id: str) -> ResponseReturnValue:
    actor = current_actor()
    parent = service.visible_item(actor, item_id)

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        kind = ItemKind(data.pop("kind"))
        if kind is ItemKind.REMAINS and not actor.can(Permission.ITEMS_TAG):
            raise Refused(
                "In the morgue, separate remains from the case's page, so that each gets a case.", field="kind"
            )
        if kind is ItemKind.EFFECT:
            check_neutral(data["description"])
        part = service.split_item(actor, parent, kind=kind, **data)
        return done(f"The part is {part.number}, and you hold it.", url_for(".detail", item_id=part.id))

    return form_page(
        schemas.SplitSchema,
        save,
        title="Give a part its own tag",
        button="Tag the part",
        intro="Parts that are not joined to each other may be different people, so each gets a tag.",
        back=(parent.number, url_for(".detail", item_id=parent.id)),
    )


@pages.route("/<item_id>/decontaminate", methods=["GET", "POST"])
@requires(Permission.CUSTODY_HANDLE)
def decontaminate(item_id: str) -> ResponseReturnValue:
    item = service.visible_item(current_actor(), item_id)
    return item_form(
        item,
        schemas.DecontaminationSchema,
        lambda **data: service.record_decontamination(current_actor(), item, **data),
        "The decontamination is recorded.",
        title="Record a decontamination",
        button="Record it",
    )


@pages.route("/<item_id>/photographs", methods=["GET", "POST"])
@requires(Permission.PHOTOS_ADD)
def add_photos(item_id: str) -> ResponseReturnValue:
    item = service.visible_item(current_actor(), item_id)
    is_remains = item.kind in (ItemKind.REMAINS, ItemKind.SPECIMEN)

    def attach(files: Any, audience: str, **details: Any) -> None:
        if is_remains and audience == Audience.ITEM and any(file.media_type != "application/pdf" for file in files):
            raise Refused("A picture on the record of remains is treated as showing them.", field="audience")
        photos.attach(current_actor(), item.id, files, audience=Audience(audience), **details)

    return item_form(
        item,
        schemas.ItemPhotosSchema,
        attach,
        "Added. The originals are kept exactly as they came.",
        title="Add photographs or documents",
        button="Add them",
        initial={"audience": Audience.REMAINS if is_remains else None},
    )


@pages.route("/<item_id>/photographs/export", methods=["GET", "POST"])
@requires(Permission.PHOTOS_EXPORT)
def export_photos(item_id: str) -> ResponseReturnValue:
    item = service.visible_item(current_actor(), item_id)
    return item_form(
        item,
        ExportSchema,
        lambda **data: photos.allow_export(current_actor(), [item.id], **data),
        "The ground is recorded. The copy is ready to download, under the photographs.",
        title="Export the photographs",
        button="Record the ground",
        intro="The law forbids copying a coroner's pictures of remains, except on one of these grounds.",
    )
