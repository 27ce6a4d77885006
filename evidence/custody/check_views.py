"""Transport manifests, laboratory loans and shelf audits."""

from datetime import timedelta
from typing import Any

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue

from coroner.access import accounts
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.errors import Refused
from coroner.forms.common import ReasonSchema
from coroner.forms.form import Form, form_page
from coroner.incidents.models import Place, PlaceKind
from coroner.incidents.places import places
from coroner.ledger.queries import fetch, select_records
from coroner.ledger.reads import EXPORTED, log_read
from coroner.ledger.transactions import transaction
from coroner.logistics.ground.service import vehicle_options
from coroner.printing.document import Document
from coroner.web.guard import current_actor, requires
from coroner.web.listing import page_of, page_of_query
from coroner.web.responses import done, pdf_response
from evidence.custody import checks, laboratory, schemas, service
from evidence.custody.models import LaboratoryLoan, Manifest, ShelfAudit
from evidence.custody.views import FORM, chosen_items, counted, scanned_items
from evidence.items.service import items_by_id
from evidence.items.views import list_context

transport = Blueprint("transport", __name__, url_prefix="/transport")
loans = Blueprint("loans", __name__, url_prefix="/laboratory-loans")
audits = Blueprint("audits", __name__, url_prefix="/shelf-audits")


def _refuse_unscanned(data: dict[str, Any]) -> None:
    """One stray tap must not raise everything as missing."""
    if not (data["numbers"] or data["is_empty"]):
        raise Refused("Scan the tags, or tick that there are none.", field="numbers")


@transport.get("", endpoint="index")
@requires(Permission.ITEMS_VIEW)
def list_loads() -> ResponseReturnValue:
    actor = current_actor()
    order = (Manifest.arrived_at.is_not(None), Manifest.serial.desc())
    page = page_of_query(select_records(actor, Manifest).order_by(None).order_by(*order))
    return render_template("custody/loads.html", page=page, **list_context(actor))


@transport.route("/new", methods=FORM, endpoint="new")
@requires(Permission.CUSTODY_HANDLE)
def new_load() -> ResponseReturnValue:
    actor = current_actor()

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        with transaction(actor):
            items = scanned_items(data.pop("numbers"))
            if giver_id := data.pop("giver_id"):
                for item in items:
                    if item.holder_id != actor.id:
                        service.take(actor, item, giver_id=giver_id)
            manifest = checks.load_vehicle(actor, items, **data)
        return done(f"{manifest.name} is with its driver.", url_for(".detail", manifest_id=manifest.id))

    is_driver = Position.TRANSPORT in actor.positions
    initial = {
        "numbers": tuple(item.number for item in chosen_items()),
        "destination_id": next((place.id for place in places(actor, PlaceKind.MORGUE)), None),
        "driver_id": actor.id if is_driver else None,
    }
    return form_page(
        schemas.LoadSchema(actor, exclude=() if vehicle_options(actor) else ("vehicle_id",)),
        save,
        title="Load a vehicle",
        button="Record the load" if is_driver else "Hand the load to the driver",
        intro="Scan each tag as it goes in. Whoever receives the load checks it off against this list.",
        initial=initial,
        back=("Transport", url_for(".index")),
    )


@transport.route("/<manifest_id>", methods=FORM, endpoint="detail")
@requires(Permission.ITEMS_VIEW)
def load(manifest_id: str) -> ResponseReturnValue:
    actor = current_actor()
    manifest = fetch(actor, Manifest, manifest_id)

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        _refuse_unscanned(data)
        if manifest.seal_number and not data["seal_number"]:
            raise Refused("Give the number on the doors' seal, or type NONE if it is gone.", field="seal_number")
        checks.check_off(actor, manifest, data["numbers"], seal_number=data["seal_number"])
        here, missing, extra = url_for(".detail", manifest_id=manifest.id), manifest.missing_ids, manifest.extra_numbers
        if missing or extra:
            return done(f"{len(missing)} missing and {len(extra)} extra. Tell your OIC now.", here, "danger")
        return done("Everything on the manifest has arrived.", here)

    form = Form(schemas.ArrivalSchema)
    return form.handle(save) or (
        render_template(
            "custody/load.html",
            manifest=manifest,
            items=items_by_id(actor, manifest.item_ids).values(),
            form=form,
            **list_context(actor),
        ),
        form.status,
    )


@transport.get("/<manifest_id>/manifest.pdf", endpoint="printout")
@requires(Permission.ITEMS_VIEW)
def print_load(manifest_id: str) -> ResponseReturnValue:
    actor = current_actor()
    manifest = fetch(actor, Manifest, manifest_id)
    log_read(actor, manifest, EXPORTED)
    document = Document(actor, "Transport manifest", manifest.name)
    document.facts(
        [
            ("Driver", accounts.names()[manifest.driver_id]),
            ("Vehicle", manifest.vehicle),
            ("Left", manifest.left_at),
            ("Going to", fetch(actor, Place, manifest.destination_id).name),
            ("Seal on the doors", manifest.seal_number),
            ("Items", len(manifest.item_ids)),
        ]
    )
    items = items_by_id(actor, manifest.item_ids).values()
    rows = ((item.number, item.kind, item.seal_number, ", ".join(item.warnings), "") for item in items)
    document.table(("Tag", "Kind", "Seal", "Hazards", "Arrived (initials)"), rows)
    document.signature_lines("Driver", "Received by", "Date and time")
    return pdf_response(document.render(), f"load-{manifest.serial}")


@loans.get("", endpoint="index")
@requires(Permission.LABORATORY_SHIP)
def list_loans() -> ResponseReturnValue:
    actor = current_actor()
    return render_template(
        "custody/loans.html", page=page_of(laboratory.open_loans(actor)), today=actor.incident.today()
    )


@loans.route("/new", methods=FORM, endpoint="new")
@requires(Permission.LABORATORY_SHIP)
def new_loan() -> ResponseReturnValue:
    actor = current_actor()

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        items = scanned_items(data.pop("numbers"))
        laboratory.send_to_laboratory(actor, items, **data)
        return done(f"Sent to the laboratory: {counted(items)}.", url_for(".index"))

    numbers, due_on = tuple(item.number for item in chosen_items()), actor.incident.today() + timedelta(days=14)
    return form_page(
        schemas.LoanSchema,
        save,
        title="Send to a laboratory",
        button="Hand them to the courier",
        initial={"numbers": numbers, "due_on": due_on},
        back=("At laboratories", url_for(".index")),
    )


@loans.route("/<loan_id>/extend", methods=FORM)
@requires(Permission.LABORATORY_SHIP)
def extend(loan_id: str) -> ResponseReturnValue:
    loan = fetch(current_actor(), LaboratoryLoan, loan_id)

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        laboratory.extend_loan(current_actor(), loan, **data)
        return done("The new day is saved.", url_for(".index"))

    page: dict[str, Any] = {"caption": loan.item.number, "back": ("At laboratories", url_for(".index"))}
    return form_page(schemas.ExtendSchema, save, title="Change when it is due", button="Save", initial=loan, **page)


@loans.route("/<loan_id>/used-up", methods=FORM)
@requires(Permission.LABORATORY_SHIP)
def used_up(loan_id: str) -> ResponseReturnValue:
    item = fetch(current_actor(), LaboratoryLoan, loan_id).item

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        laboratory.record_used_up(current_actor(), item, **data)
        return done(f"{item.number} is recorded as used up.", url_for(".index"))

    page: dict[str, Any] = {"caption": item.number, "back": ("At laboratories", url_for(".index"))}
    intro = "Nothing of it will come back. Say which report of the laboratory states that."
    return form_page(ReasonSchema, save, title="Used up in testing", button="End its chain", intro=intro, **page)


@audits.route("", methods=FORM, endpoint="index")
@requires(Permission.CUSTODY_HANDLE)
def list_audits() -> ResponseReturnValue:
    actor = current_actor()

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        _refuse_unscanned(data)
        audit = checks.audit_place(actor, fetch(actor, Place, data["place_id"]), data["numbers"])
        if audit.missing or audit.extra:
            outcome = f"{len(audit.missing)} missing and {len(audit.extra)} not expected. Tell your OIC now."
            return done(outcome, url_for(".index"), "danger")
        return done(f"All {len(audit.found)} are there, and nothing else.", url_for(".index"))

    form = Form(schemas.AuditSchema)
    return form.handle(save) or (
        render_template(
            "custody/audits.html",
            form=form,
            page=page_of_query(
                select_records(actor, ShelfAudit).order_by(None).order_by(ShelfAudit.created_seq.desc())
            ),
            **list_context(actor),
        ),
        form.status,
    )
