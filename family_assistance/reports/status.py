"""What the call center adds to home pages, the search box and the commander's alerts."""

from collections.abc import Iterator, Sequence

from flask import url_for

from coroner import clock
from coroner.access.actor import Actor
from coroner.branch import Line, Queue
from coroner.database import db
from coroner.ledger.queries import count, find_all
from coroner.numbers import Number, try_number
from coroner.providers import Alert
from family_assistance.missing.models import PERSON_SERIES
from family_assistance.missing.roster import REPORT_WORDS, REPORTS, ListedReport, Query, search, search_persons
from family_assistance.missing.status import MOST_FOUND, SHOWN, due_badge
from family_assistance.reports import callbacks
from family_assistance.reports.models import REPORT_SERIES, CallBack, CallBackPurpose, Report


def search_reports(actor: Actor, words: str) -> list[ListedReport]:
    query, number = Query.of(words), try_number(words, REPORT_SERIES)
    if not (number or try_number(words, PERSON_SERIES)):
        return search(actor, REPORT_WORDS, query)
    theirs = {one.id for one in search_persons(actor, words)} if try_number(words, PERSON_SERIES) else set()
    return [
        report
        for report in REPORTS.of(actor).values()
        if (number and report.serial == number.serial) or report.person_id in theirs or query.fits(report)
    ]


def find_reports(actor: Actor, words: str) -> Sequence[Line]:
    return [
        Line(
            one.name,
            f"{Number(REPORT_SERIES, one.serial)}  {one.summary}",
            url_for("reports.detail", report_id=one.id),
        )
        for one in search_reports(actor, words)[::-1][:MOST_FOUND]
    ]


def call_back_lines(actor: Actor, calls: Sequence[CallBack]) -> list[Line]:
    reports = {one.id: one for one in find_all(actor, Report, Report.id.in_([call.report_id for call in calls]))}
    lines = []
    for call in calls:
        report = reports[call.report_id]
        about = "Found alive" if call.purpose is CallBackPurpose.FOUND_ALIVE else call.about
        tries = f"Tries so far: {call.attempts}" if call.attempts else ""
        detail = ". ".join(filter(None, (f"About {report.name}", about, tries)))
        url = url_for("call_backs.record", call_id=call.id)
        lines.append(Line(report.caller_name or "The caller", detail, url, *due_badge(call.due_at)))
    return lines


def call_backs_queue(actor: Actor) -> Queue:
    lines = call_back_lines(actor, db.session.scalars(callbacks.waiting(actor).limit(SHOWN)).all())
    return Queue(lines, count(actor, CallBack, callbacks.IS_DUE), url_for("call_backs.index"))


def alerts(actor: Actor) -> Iterator[Alert]:
    if late := count(actor, CallBack, callbacks.IS_DUE, CallBack.due_at < clock.now()):
        yield Alert(f"Call-backs to families that are late: {late:,}", "call_backs.index")
