"""Moving items by scanning them. Each page takes `?item=` to start with those tags filled in."""

from collections.abc import Callable
from typing import Any

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.forms.form import form_page
from coroner.forms.schema import FormSchema
from coroner.ledger.queries import select_records
from coroner.ledger.transactions import transaction
from coroner.web.guard import current_actor, requires
from coroner.web.listing import page_of_query
from coroner.web.responses import done, file_response, pdf_response
from evidence.custody import clearance, late, report, schemas, service
from evidence.custody.models import SealState
from evidence.custody.moves import outermost_of
from evidence.items.models import Item, ItemKind, Outsider
from evidence.items.service import HANDLERS, VIEWERS, find_item, item_by_number, tag_item, visible_item
from evidence.items.views import list_context

pages = Blueprint("custody", __name__, url_prefix="/custody")
FORM = ["GET", "POST"]


def chosen_items() -> list[Item]:
    return [visible_item(current_actor(), item_id) for item_id in request.args.getlist("item")]


def scanned_items(numbers: tuple[str, ...]) -> list[Item]:
    actor = current_actor()
    return outermost_of(actor, [item_by_number(actor, number, field="numbers") for number in numbers])


def counted(items: list[Item]) -> str:
    return items[0].number if len(items) == 1 else f"{len(items)} items"


def _move_page(
    schema: type[FormSchema], move: Callable[..., object], outcome: str, initial: dict[str, Any], **page: Any
) -> ResponseReturnValue:
    """All the scanned items move, or none does."""
    actor = current_actor()

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        with transaction(actor):
            items = scanned_items(data.pop("numbers"))
            for item in items:
                move(actor, item, **data)
            warnings = [f" Take care with {one.number}: {', '.join(one.warnings)}." for one in items if one.warnings]
            message = "".join([f"{outcome}: {counted(items)}.", *warnings])
            onward = url_for("items.detail", item_id=items[0].id) if len(items) == 1 else url_for(".mine")
        return done(message, onward, "warning" if warnings else "good")

    chosen = chosen_items()
    initial = {"numbers": tuple(item.number for item in chosen), **initial}
    page["sealed"] = schema is schemas.MoveSchema or any(item.seal_number for item in chosen)
    return form_page(
        schema, save, initial=initial, template="custody/move.html", back=("What I hold", url_for(".mine")), **page
    )


@pages.get("")
@requires(*HANDLERS)
def mine() -> ResponseReturnValue:
    actor = current_actor()
    page = page_of_query(select_records(actor, Item, Item.holder_id == actor.id, Item.container_id.is_(None)))
    return render_template("custody/mine.html", page=page, **list_context(actor))


@pages.route("/hand-over", methods=FORM)
@requires(*HANDLERS)
def hand_over() -> ResponseReturnValue:
    page = {"title": "Hand over", "button": "Hand them over", "intro": "To another member of staff, who is with you."}
    return _move_page(schemas.HandoverSchema, service.hand_over, "Handed over", {}, **page)


@pages.route("/take", methods=FORM)
@requires(*HANDLERS)
def take() -> ResponseReturnValue:
    initial = {"giver_id": next((item.holder_id for item in chosen_items()), None)}
    page = {"title": "Take custody", "button": "Take them", "intro": "Scan only what is in front of you."}
    return _move_page(schemas.TakeSchema, service.take, "You now hold", initial, **page)


@pages.route("/store", methods=FORM)
@requires(*HANDLERS)
def store() -> ResponseReturnValue:
    intro = "The place then holds them, and whoever needs them next takes them from there."
    return _move_page(schemas.StoreSchema, service.store, "Stored", {}, title="Store", button="Store them", intro=intro)


@pages.route("/move", methods=FORM)
@requires(*HANDLERS)
def move() -> ResponseReturnValue:
    page = {"title": "Record a move or a seal", "button": "Record it", "intro": "For items that stay in your hands."}
    return _move_page(schemas.MoveSchema, service.move, "Recorded", {}, **page)


@pages.route("/outsider", methods=FORM)
@requires(Permission.CUSTODY_HANDLE)
def to_outsider() -> ResponseReturnValue:
    def hand(actor: Any, item: Item, *, name: str, organization: str, identity_shown: str, **details: Any) -> None:
        service.hand_to_outsider(actor, item, outsider=Outsider(name, organization, identity_shown), **details)

    intro = "For evidence that goes to another agency. Remains, specimens and effects each have their own way out."
    page = {"title": "Hand to someone with no account", "button": "Hand them over", "intro": intro}
    return _move_page(schemas.OutsiderSchema, hand, "Handed over", {}, **page)


@pages.route("/take-back", methods=FORM)
@requires(*HANDLERS)
def take_back() -> ResponseReturnValue:
    page = {"title": "Take back", "button": "Take them back", "intro": "From a laboratory, or anyone else outside."}
    return _move_page(schemas.TakeBackSchema, clearance.take_back, "You now hold", {}, **page)


@pages.route("/paper", methods=FORM)
@requires(Permission.CUSTODY_SUPERVISE)
def from_paper() -> ResponseReturnValue:
    intro = "Enter handovers oldest first. Each takes its place in the chain by its own time, marked as entered late."
    page = {"title": "Enter from paper", "button": "Add it to the chain", "intro": intro}
    return _move_page(schemas.PaperSchema, late.enter_from_paper, "Added to the chain", {}, **page)


@pages.route("/pack", methods=FORM)
@requires(Permission.CUSTODY_HANDLE)
def pack() -> ResponseReturnValue:
    actor, chosen = current_actor(), chosen_items()

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        with transaction(actor):
            items = scanned_items(data["numbers"])
            container = find_item(actor, data["number"])
            container = container or tag_item(
                actor, ItemKind.CONTAINER, number=data["number"], place_id=items[0].place_id
            )
            service.pack(actor, container, items)
            if data["seal_number"]:
                service.move(actor, container, seal_state=SealState.SEALED, seal_number=data["seal_number"])
        return done(f"Packed: {counted(items)}.", url_for("items.detail", item_id=container.id))

    into = visible_item(actor, request.args["into"]).number if "into" in request.args else ""
    return form_page(
        schemas.PackSchema,
        save,
        title="Pack a container",
        button="Pack them",
        intro="From then on they move with it, and each keeps its own chain.",
        initial={"number": into, "numbers": tuple(item.number for item in chosen)},
        back=("What I hold", url_for(".mine")),
    )


@pages.post("/items/<item_id>/unpack")
@requires(Permission.CUSTODY_HANDLE)
def unpack(item_id: str) -> ResponseReturnValue:
    item = visible_item(current_actor(), item_id)
    container_id = item.container_id
    service.unpack(current_actor(), item)
    return done(f"{item.number} is unpacked, and you hold it.", url_for("items.detail", item_id=container_id))


@pages.get("/items/<item_id>/report.pdf")
@requires(*VIEWERS)
def report_pdf(item_id: str) -> ResponseReturnValue:
    item = visible_item(current_actor(), item_id)
    return pdf_response(report.custody_report(current_actor(), item), f"custody-{item.number}")


@pages.get("/items/<item_id>/export.json")
@requires(*VIEWERS)
def export(item_id: str) -> ResponseReturnValue:
    item = visible_item(current_actor(), item_id)
    return file_response(
        report.custody_export(current_actor(), item), f"custody-{item.number}.json", "application/json"
    )
