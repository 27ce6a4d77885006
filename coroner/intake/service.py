"""An import's life: uploaded, previewed, confirmed, saved, and perhaps withdrawn."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import msgspec

from coroner.access.actor import Actor
from coroner.branch import whole_product
from coroner.errors import Refused
from coroner.intake import running
from coroner.intake.answers import Answers
from coroner.intake.columns import refuse_any
from coroner.intake.importers import Importer
from coroner.intake.models import UNDER_WAY, Import, ImportState
from coroner.intake.previews import SHORT, Preview, importer_named, preview
from coroner.ledger.actions import Action
from coroner.ledger.queries import count, fetch, find_newest
from coroner.ledger.transactions import transaction
from coroner.ledger.writing import save
from coroner.vault.files import store_file

UPLOADED = Action("import.uploaded", "Uploaded a list")
ANSWERED = Action("import.answered", "Said how to read a list")
CONFIRMED = Action("import.confirmed", "Confirmed an import")
WITHDRAWING = Action("import.withdrawing", "Began to withdraw an import")

WITH_THE_CONFIRMATION = 5
"""So many rows at least are saved in its transaction, so that their refusal leaves the preview open."""


def importer_for(actor: Actor, key: str) -> Importer:
    importer = importer_named(key)
    actor.require(importer.permission)
    return importer


def importers_of(actor: Actor) -> list[Importer]:
    return sorted((one for one in whole_product().importers if actor.can(one.permission)), key=lambda one: one.title)


def open_import(actor: Actor, import_id: str) -> tuple[Import, Importer]:
    job = fetch(actor, Import, import_id)
    return job, importer_for(actor, job.importer)


def may_see_source(actor: Actor, job: Import) -> bool:
    needed = importer_named(job.importer).source_permission
    return needed is None or actor.can(needed) or job.account_id == actor.account_id


def open_source(actor: Actor, import_id: str) -> tuple[Import, Importer]:
    """For whatever shows the file's own cells."""
    job, importer = open_import(actor, import_id)
    if importer.source_permission and not may_see_source(actor, job):
        actor.require(importer.source_permission)
    return job, importer


def upload(actor: Actor, key: str, content: bytes, file_name: str, answers: Answers | None = None) -> Import:
    importer_for(actor, key)
    with transaction(actor):
        stored = store_file(actor, content, name=file_name, media_type="application/octet-stream")
        job = Import(importer=key, account_id=actor.account_id, file_id=stored.id, file_name=file_name)
        job.answers = answers or Answers()
        return save(actor, job, UPLOADED)


def answer(actor: Actor, import_id: str, **changes: Any) -> None:
    with transaction(actor):
        job, _ = open_source(actor, import_id)
        _require_waiting(job)
        job.answers = replace(job.answers, **changes)
        save(actor, job, ANSWERED)


def confirm(
    actor: Actor, import_id: str, options: Mapping[str, Any] | None = None, *, leave_out_problems: bool = False
) -> Import:
    """A short list is saved here and now. A long one is left running, for `running.finish`."""
    job, _ = open_source(actor, import_id)
    previewed, done_before = job.answers, _done_before(actor, job)
    seen = preview(actor, job)  # before the transaction, since a long list takes seconds to read
    if not leave_out_problems:
        refuse_any(seen.reading.problems)
    if not seen.new:
        raise Refused("Every row was imported before or has a problem, so there is nothing to add.")
    rows, typed = seen.new_rows, dict(options or {})
    source, prints = running.source_of(actor, job, seen.reading, rows, typed), msgspec.json.encode(seen.new)
    with transaction(actor):
        _require_waiting(job)
        _require_none_under_way(actor, job)
        if (job.answers, _done_before(actor, job)) != (previewed, done_before):
            raise Refused("Someone changed how this list is read, or imported another. Check the preview again.")
        job.prints_id = store_file(actor, prints, name="rows.json", media_type="application/json").id
        job.update(state=ImportState.RUNNING, account_id=actor.account_id, options=typed)
        job.update(rows_taken=len(rows), rows_rejected=len(seen.reading.problems), rows_repeated=seen.repeated)
        save(actor, job, CONFIRMED)
        if len(rows) <= SHORT:
            running.save_rows(actor, job, source, rows, WITH_THE_CONFIRMATION)
    if len(rows) <= SHORT:
        running.finish(actor, job)
    return job


def import_file(
    actor: Actor,
    key: str,
    content: bytes,
    file_name: str,
    answers: Answers | None = None,
    options: Mapping[str, Any] | None = None,
    *,
    leave_out_problems: bool = False,
    report: running.Report | None = None,
) -> tuple[Preview, Import | None]:
    """Every step at once, for a command or the demo. There is no import where the file adds nothing."""
    job = upload(actor, key, content, file_name, answers)
    seen = preview(actor, job)
    if not seen.new and (leave_out_problems or not seen.reading.problems):
        return seen, None
    running.finish(actor, confirm(actor, job.id, options, leave_out_problems=leave_out_problems), report)
    if job.state is ImportState.FAILED:
        raise Refused(job.outcome)
    return seen, job


def withdraw(actor: Actor, import_id: str, reason: str) -> Import:
    """A short list is withdrawn here and now. A long one is left for `running.finish`."""
    job, importer = open_import(actor, import_id)
    with transaction(actor):
        if job.state is not ImportState.DONE:
            raise Refused(f"This list stands at “{job.state.label}”, so there is nothing to withdraw.")
        _require_none_under_way(actor, job)
        importer.before_withdrawal(actor, job.id)
        job.update(state=ImportState.WITHDRAWING, outcome=reason, withdrawn_by=actor.account_id)
        running.save_job(actor, job, WITHDRAWING, reason)
    if job.rows_saved <= SHORT:
        running.finish(actor, job)
    return job


def _require_waiting(job: Import) -> None:
    if job.state is not ImportState.UPLOADED:
        raise Refused("This list has already been confirmed.")


def _require_none_under_way(actor: Actor, job: Import) -> None:
    if find_newest(actor, Import, Import.importer == job.importer, Import.state.in_(UNDER_WAY)):
        raise Refused("Another list of this kind is being saved or withdrawn. Try again when Imports shows it done.")


def _done_before(actor: Actor, job: Import) -> tuple[int, ...]:
    ends = (ImportState.DONE, ImportState.WITHDRAWN)
    return tuple(count(actor, Import, Import.importer == job.importer, Import.state == state) for state in ends)
