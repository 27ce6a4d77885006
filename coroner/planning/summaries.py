"""The Incident Status Summary (ICS 209)."""

from typing import Any

from coroner import clock, providers
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.command.board import outlook_of
from coroner.command.organization import Organization
from coroner.errors import Refused
from coroner.incidents.service import incident_of
from coroner.ledger.actions import Action
from coroner.ledger.queries import find_newest, next_serial
from coroner.ledger.transactions import command
from coroner.ledger.writing import expect_version, save
from coroner.planning import archive, periods, resources, tactics
from coroner.planning.models import Approval, DocumentKind, FrozenFigure, StatusSummary
from coroner.planning.plan_forms import numbered
from coroner.printing.ics import IcsForm

DRAFTED = Action("summary.drafted", "Drafted a status summary")
APPROVED = Action("summary.approved", "Approved a status summary")


def suggested_words(actor: Actor) -> dict[str, Any]:
    """A start from what is already known: the urgent alerts, and the newest plan with its shortfalls."""
    newest, (_, alerts) = periods.newest_period(actor), providers.FIGURES_AND_ALERTS.of(actor).value
    short = [one for one in tactics.balances(actor, newest) if one.short] if newest else []
    return {
        "concerns": "\n".join(alert.message for alert in alerts if alert.urgent),
        "planned_actions": numbered(newest.objectives) if newest else "",
        "critical_needs": "\n".join(f"{one.specialty}: {one.short}" for one in short),
    }


def draft_summary(
    actor: Actor, /, summary: StatusSummary | None = None, *, version: int | None = None, **words: Any
) -> StatusSummary:
    """Saving takes the figures afresh. They are counted before the write lock is taken."""
    actor.require(Permission.SITUATION_REPORT)
    outlook = outlook_of(actor)
    known = {
        "as_of": clock.now(),
        "figures": tuple(FrozenFigure(one.key, one.full_label, one.value) for one in providers.figures(actor).values()),
        "commitment": tuple(resources.commitment(actor)),
        "outlook": f"{outlook.backlog_words}\n{outlook.storage_words}",
        "prepared_by": actor.name,
    }
    return _save_draft(actor, summary, version, known | words)


@command(Permission.SITUATION_REPORT)
def _save_draft(
    actor: Actor, summary: StatusSummary | None, version: int | None, values: dict[str, Any]
) -> StatusSummary:
    if summary:
        _refuse_if_approved(summary)
        expect_version(summary, version)
    elif waiting := find_newest(actor, StatusSummary, StatusSummary.document_id.is_(None)):
        raise Refused(f"Summary {waiting.number} is not approved yet. Bring that one up to date instead.")
    summary = summary or StatusSummary(number=next_serial(actor, StatusSummary, StatusSummary.number))
    summary.update(**values)
    return save(actor, summary, DRAFTED)


@command(Permission.PLAN_APPROVE)
def approve_summary(actor: Actor, /, summary: StatusSummary, *, version: int | None = None) -> None:
    expect_version(summary, version)
    _refuse_if_approved(summary)
    summary.approval = Approval.by(actor)
    title, pdf = f"Status summary {summary.number}", summary_form(actor, summary)
    summary.document_id = archive.file_pdf(actor, DocumentKind.SUMMARY, title, f"ICS-209-{summary.number}", pdf).id
    save(actor, summary, APPROVED)


def with_changes(actor: Actor, summary: StatusSummary) -> list[tuple[FrozenFigure, int]]:
    """Each figure, and how far it has moved since the summary before."""
    before = find_newest(actor, StatusSummary, StatusSummary.number < summary.number)
    earlier = {one.key: one.value for one in before.figures} if before else {}
    return [(one, one.value - earlier.get(one.key, 0)) for one in summary.figures]


def summary_form(actor: Actor, summary: StatusSummary) -> bytes:
    incident, stamp = incident_of(actor), "" if summary.approval else "DRAFT"
    second = ("Figures as of", summary.as_of)
    form = IcsForm(
        actor,
        "209",
        "Incident Status Summary",
        second=second,
        prepared_by=summary.prepared_by,
        prepared_at=summary.as_of,
        stamp=stamp,
    )
    version = "Final" if summary.is_final else "Initial" if summary.number == 1 else "Update"
    commanders = "\n".join(
        ", ".join(filter(None, (one.account.name, one.account.agency))) for one in Organization.of(actor).commanders
    )
    form.blocks(
        ("Report version", f"{version}, number {summary.number}"),
        ("Incident commander and agency", commanders),
        shares=(1, 2),
    )
    form.blocks(
        ("Incident began", incident.began_at),
        ("Kind", incident.kind),
        ("Location", incident.location),
        shares=(3, 2, 4),
    )
    form.block("Significant events for the time reported", summary.events, height=40)
    figures = [
        (one.label, f"{change:+,}" if change else "0", f"{one.value:,}") for one, change in with_changes(actor, summary)
    ]
    rows = form.side_by_side(figures)
    form.grid(
        "Fatality management and public status", ["Figure", "This report", "Total to date"] * 2, rows, (4, 1.2, 1.2) * 2
    )
    form.block("Concerns", summary.concerns, height=25)
    form.block("Projected incident activity", summary.outlook)
    form.block("Critical resource needs", summary.critical_needs, height=25)
    form.block("Planned actions for the next operational period", summary.planned_actions, height=25)
    totals = ("Total", *(sum(int(row[column]) for row in summary.commitment) for column in (1, 2, 3)))
    form.grid(
        "Incident resource commitment",
        ["Agency", "People", "Teams", "Equipment"],
        [*summary.commitment, totals],
        (5, 1, 1, 1),
    )
    form.block(
        "Approved by", summary.approval.written(actor.incident.zone) if summary.approval else "Not approved yet."
    )
    return form.render()


def _refuse_if_approved(summary: StatusSummary) -> None:
    if summary.document_id:
        raise Refused("This summary is approved and cannot change. Write the next one.")
