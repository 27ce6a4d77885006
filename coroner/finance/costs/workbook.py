"""The reimbursement workbook: a summary, the days, a sheet of lines for each category, and what was donated."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from coroner import clock
from coroner.access.actor import Actor
from coroner.finance.costs import service
from coroner.finance.costs.lines import CostLine, cost_lines
from coroner.finance.money import Category, cents, hours, total
from coroner.intake.exports import Table, as_xlsx
from coroner.ledger.checkpoint import printed_checkpoint
from coroner.ledger.queries import find_all
from coroner.logistics.supply.models import Donation, Volunteer, VolunteerHours

_LINE_HEADINGS = ("Day", "Description", "Supplier or owner", "Reference", "Quantity", "Rate", "Amount")
_LABOUR_HEADINGS = (
    *("Day", "Name", "Agency", "Work", "Regular hours", "Overtime hours", "Double-time hours", "Rate"),
    *("Regular pay", "Overtime pay", "Benefits", "Approved", "Amount"),
)


def daily_table(lines: Sequence[CostLine]) -> Table:
    rows = [(one.day, *one.by_category.values(), one.total, one.cumulative) for one in service.by_day(lines)]
    return ("Day", *(category.label for category in Category), "Total", "Cumulative"), rows


def reimbursement_workbook(actor: Actor) -> bytes:
    lines, incident = cost_lines(actor), actor.incident
    totals = service.by_category(lines)
    summary: list[Sequence[object]] = [(category.label, amount) for category, amount in totals.items()]
    summary += [
        ("Total", total(totals.values())),
        (),
        ("Of which labour not yet approved", total(line.amount for line in lines if not line.is_approved)),
        ("Incident", f"{'EXERCISE: ' if incident.is_exercise else ''}{incident.name} ({incident.code})"),
        ("Applicant", incident.jurisdiction),
        ("Prepared", f"{clock.write_moment(clock.now(), incident.zone)} by {actor.name}"),
        ("Ledger checkpoint", printed_checkpoint()),
    ]
    sheets: dict[str, Table] = {"Summary": (("Category", "Amount"), summary), "By day": daily_table(lines)}
    for category in Category:
        own = [line for line in lines if line.category is category]
        headings, row = (_LABOUR_HEADINGS, _labour_row) if category is Category.LABOUR else (_LINE_HEADINGS, _row)
        sheets[category.label] = headings, [*map(row, own), ("Total", *[None] * (len(headings) - 2), totals[category])]
    sheets["Donated"] = ("Day", "Given by", "What", "Quantity or hours", "Value"), list(_donated(actor))
    return as_xlsx(sheets)


def _row(line: CostLine) -> Sequence[object]:
    return line.day, line.description, line.party, line.reference, line.quantity, line.rate, line.amount


def _labour_row(line: CostLine) -> Sequence[object]:
    parts: Sequence[Decimal | None] = [None] * 7
    if pay := line.pay:
        worked = map(hours, (pay.regular, pay.overtime, pay.double))
        parts = [*worked, line.rate, pay.regular_pay, pay.overtime_pay, pay.benefits]
    return *_row(line)[:4], *parts, "Yes" if line.is_approved else "No", line.amount


def _donated(actor: Actor) -> Iterator[Sequence[object]]:
    for gift in find_all(actor, Donation):
        if gift.received_at:
            yield actor.incident.day_of(gift.received_at), gift.donor, gift.description, gift.quantity, gift.value
    volunteers = {volunteer.id: volunteer for volunteer in find_all(actor, Volunteer)}
    for work in find_all(actor, VolunteerHours):
        volunteer = volunteers[work.volunteer_id]
        yield (
            work.day,
            volunteer.name,
            work.work,
            work.hours,
            volunteer.hourly_value and cents(volunteer.hourly_value * work.hours),
        )
