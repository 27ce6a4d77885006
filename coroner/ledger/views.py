"""The ledger and the access log. Both show who did what and when, never a record's content."""

from pathlib import Path
from typing import Any

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.access.schemas import staff_options
from coroner.errors import Refused
from coroner.installation import installation
from coroner.intake.exports import table_response
from coroner.intake.list_downloads import wanted_kind
from coroner.ledger import access_log as log
from coroner.ledger.checkpoint import printed_checkpoint
from coroner.ledger.models import Entry
from coroner.ledger.queries import Condition
from coroner.ledger.reads import log_export
from coroner.ledger.records import Row
from coroner.web.guard import current_actor, requires
from coroner.web.listing import PAGE_SIZE, typed_filter

pages = Blueprint("ledger", __name__)


@pages.get("/ledger")
@requires(Permission.LEDGER_VIEW)
def changes() -> ResponseReturnValue:
    actor = current_actor()
    readable = [table for table, model in Row.by_table.items() if actor.can(model.readable_with)]
    return _entries(
        "ledger/changes.html",
        [Entry.digest.is_not(None), Entry.subject_table.in_(readable)],
        checkpoint=printed_checkpoint(),
        public_key=installation().keyring.signer.public_key.hex(),
    )


@pages.route("/access-log", methods=["GET", "POST"])
@requires(Permission.ACCESS_LOG_VIEW)
def access_log() -> ResponseReturnValue:
    actor, number, where = current_actor(), typed_filter() or request.args.get("number", ""), [log.is_reading()]
    readers, problem = None, ""
    if number:
        try:
            where.append(log.is_about(actor, number))
            readers = log.readers(actor, where[-1])
        except Refused as refusal:
            problem = str(refusal)
    return _entries("ledger/access_log.html", where, number=number, readers=readers, problem=problem)


def _entries(template: str, where: list[Condition], **context: Any) -> ResponseReturnValue:
    """Paged by sequence number, since counting half a million entries would be slow."""
    actor = current_actor()
    if before := request.args.get("before", type=int):
        where.append(Entry.seq < min(max(before, 0), 2**31 - 1))
    for argument, column in (("person", Entry.actor_id), ("record", Entry.subject_id)):
        if request.args.get(argument, "").isalnum():
            where.append(column == request.args[argument])
    if kind := wanted_kind():
        log_export(actor, Entry)
        return table_response(actor, Path(template).stem.replace("_", "-"), kind, *log.as_table(actor, *where))
    context["most_in_a_file"] = log.MOST_IN_A_FILE
    entries = log.newest(actor, *where, most=PAGE_SIZE + 1)
    page = {"entries": entries[:PAGE_SIZE], "has_more": len(entries) > PAGE_SIZE, "people": staff_options(actor)}
    return render_template(template, **page, **log.labels(), **context)
