"""Saving and withdrawing an import in short transactions, from wherever it stopped. Others write in between."""

import time
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import marshmallow
import sqlalchemy as sa

from coroner.access import staffing
from coroner.access.actor import Actor, console, server
from coroner.access.models import Account
from coroner.database import db
from coroner.errors import Busy, CoronerError, Refused
from coroner.fairness import is_anyone_waiting
from coroner.forms.schema import flatten_errors
from coroner.incidents.models import Incident
from coroner.intake import previews, striking, unseen
from coroner.intake.importers import ImportedRow, Importer, Source, Step
from coroner.intake.models import UNDER_WAY, Import, ImportState
from coroner.intake.reading import Reading
from coroner.ledger.actions import Action
from coroner.ledger.models import Entry
from coroner.ledger.transactions import command, transaction, writing
from coroner.ledger.writing import save
from coroner.server.background import seems_served
from coroner.turns import turn, turn_if_free

ADVANCED = Action("import.advanced", "Imported rows of a list")
FINISHED = Action("import.finished", "Finished an import")
FAILED = Action("import.failed", "Had an import refused")
WITHDRAWN = Action("import.withdrawn", "Withdrew an import")

HOLD_SECONDS = 0.05
"""A transaction takes on no more work after this long, or once someone is waiting for a page."""
_ROWS_AT_ONCE_BESIDE_PAGES = 15
_PAUSE_SECONDS = 0.026
"""A writer in another process asks SQLite again every 25 ms at first, so a shorter pause could miss it."""
Report = Callable[[int, int], None]


def source_of(actor: Actor, job: Import, reading: Reading, rows: Sequence[ImportedRow], typed: Any) -> Source:
    """Refuses what can be seen to be wrong before anything is saved."""
    importer = previews.importer_named(job.importer)
    try:
        options: Any = importer.options(actor).load(typed) if importer.options else {}
    except marshmallow.ValidationError as error:
        raise Refused(" ".join(flatten_errors(error.messages).values())) from None
    source = Source(job.id, job.file_id, job.file_name, reading.found.title, options, tuple(reading.notes))
    return replace(source, plan=importer.prepare(actor, source, rows))


def finish(actor: Actor, job: Import, report: Report | None = None) -> None:
    """Whatever is left of saving or of withdrawing it."""
    if job.state in UNDER_WAY:
        with turn(_work(job)):
            _finish(actor, job, report)
    previews.drop_reading(job)


def resume_imports() -> None:
    for job in db.session.scalars(sa.select(Import).where(Import.state.in_(UNDER_WAY))).all():
        scope = db.session.get_one(Incident, job.incident_id).scope
        account_id = job.account_id if job.state is ImportState.RUNNING else job.withdrawn_by
        account = db.session.get(Account, account_id) if account_id else None
        with turn_if_free(_work(job)) as is_mine:
            if is_mine and not scope.is_closed:
                _finish(staffing.actor_for(account, scope, device="server") if account else console(scope), job, None)
                previews.drop_reading(job)


def save_rows(actor: Actor, job: Import, source: Source, rows: Sequence[ImportedRow], at_least: int = 1) -> None:
    """As many more of `rows` as one transaction has time for. With the last of them, all come into sight."""
    importer = previews.importer_named(job.importer)
    with transaction() as state, unseen.seeing(job):
        _refuse_if_overtaken(job, importer)
        first, done, spans, until = state.head_seq + 1, 0, [], _end_of_hold()
        at_once = min(importer.batch_size, _ROWS_AT_ONCE_BESIDE_PAGES) if seems_served() else importer.batch_size
        while done < len(rows) and (done < at_least or _may_hold_on(until)):
            some, start = rows[done : done + at_once], state.head_seq + 1
            importer.save(actor, source, [replace(row, data=dict(row.data)) for row in some])
            spans.append((start, state.head_seq))
            done += len(some)
        job.rows_saved += done
        job.spans += () if importer.withdraw else tuple(spans)
        if job.rows_saved == job.rows_taken:
            unseen.announce(actor, job, job.unseen, unseen.SHOWN)
            job.update(unseen={}, state=ImportState.RUNNING if importer.follow_up else ImportState.DONE)
        elif importer.is_staged:
            _hide_from(job, first)
        save_job(actor, job, ADVANCED)


def save_job(actor: Actor, job: Import, action: Action, reason: str = "") -> None:
    save(actor, job, action, reason=reason)
    unseen.forget()


def withdrawal_of(actor: Actor, job: Import, reason: str) -> list[Step]:
    importer = previews.importer_named(job.importer)
    if not importer.withdraw:
        return striking.withdrawal_of(actor, job, importer, reason)
    if job.was_refused and importer.is_staged and not job.has_revised:
        return []  # it made nothing but its own records, and those stay unseen
    with unseen.seeing(job):
        return list(importer.withdraw(actor, job.id, reason))


def _work(job: Import) -> str:
    return f"import-{job.importer}"


def _finish(actor: Actor, job: Import, report: Report | None) -> None:
    importer = previews.importer_named(job.importer)
    if not writing():
        db.session.rollback()  # another server may have got here first
    # Once the rows count, or their withdrawal has begun, the work must end even if its author has left.
    finisher = actor if actor.can(importer.permission) else server(actor.scope, importer.permission)
    if job.state is ImportState.RUNNING and job.rows_saved < job.rows_taken:
        try:
            actor.require(importer.permission)
            _save_the_rest(actor, job, report)
        except Busy:
            raise
        except CoronerError as refusal:
            finisher = server(actor.scope, importer.permission)
            with transaction():
                job.update(state=ImportState.WITHDRAWING, was_refused=True, outcome=str(refusal))
                save_job(finisher, job, FAILED, job.outcome)
    if job.state is ImportState.RUNNING and importer.follow_up:
        _take_steps(finisher, job, importer, importer.follow_up(finisher, job.id), ImportState.DONE)
    elif job.state is ImportState.WITHDRAWING:
        end = ImportState.FAILED if job.was_refused else ImportState.WITHDRAWN
        _take_steps(finisher, job, importer, withdrawal_of(finisher, job, job.outcome), end)


def _save_the_rest(actor: Actor, job: Import, report: Report | None) -> None:
    reading, taken = previews.read(actor, job)[0], [*previews.prints_of(actor, job)]
    rows = {row.number: row for row in reading.rows}
    # Read again after a restart, the rows already saved may well be refused, as repeats of themselves.
    if not rows.keys() >= set(taken[job.rows_saved :]):
        raise Refused("The list no longer reads as it did when it was confirmed. Upload it again.")
    source = source_of(actor, job, reading, [rows[number] for number in taken if number in rows], job.options)
    while (saved := job.rows_saved) < job.rows_taken:
        let_others_write()
        save_rows(actor, job, source, [rows[number] for number in taken[saved : saved + 2000]])
        if report:
            report(job.rows_saved, job.rows_taken)


def _take_steps(actor: Actor, job: Import, importer: Importer, steps: Iterable[Step], end: ImportState) -> None:
    waiting, ending = deque(steps), WITHDRAWN if end is ImportState.WITHDRAWN else FINISHED

    @command(importer.permission)
    def take_some(actor: Actor) -> None:
        until = _end_of_hold()
        with unseen.seeing(job):
            while waiting:
                waiting.popleft()()
                if not _may_hold_on(until):
                    break
        if not waiting:
            job.state = end
            save_job(actor, job, ending, job.outcome)

    take_some(actor)
    while waiting:
        let_others_write()
        take_some(actor)


def _end_of_hold() -> float:
    """With no server running nobody waits, and fewer commits are quicker."""
    return time.monotonic() + HOLD_SECONDS * (1 if seems_served() else 20)


def _may_hold_on(until: float) -> bool:
    return time.monotonic() < until and not is_anyone_waiting()


def let_others_write() -> None:
    if not writing():
        db.session.rollback()
        time.sleep(_PAUSE_SECONDS if seems_served() else 0.002)


def _hide_from(job: Import, first: int) -> None:
    is_new = Entry.subject_version == 1
    written = sa.select(Entry.subject_table, is_new, Entry.seq).where(Entry.seq >= first).order_by(Entry.seq)
    made: dict[str, list[int]] = {}
    for table, was_made, seq in db.session.execute(written):
        if was_made:
            made.setdefault(table, []).append(seq)
        else:
            job.has_revised = True
    job.unseen = unseen.extended(job, ((table, seqs[0], seqs[-1]) for table, seqs in made.items()))


def _refuse_if_overtaken(job: Import, importer: Importer) -> None:
    """Whoever wrote to the same list meanwhile could not see these rows, so no rule has compared the two."""
    if importer.needs_the_list_alone and job.unseen:
        since = (Entry.seq > job.spans[-1][1], Entry.subject_table.in_(job.unseen), Entry.digest.is_not(None))
        if db.session.scalar(sa.select(Entry.seq).where(*since).limit(1)):
            raise Refused("Someone changed the same list while this one was being saved. Import the file again.")
