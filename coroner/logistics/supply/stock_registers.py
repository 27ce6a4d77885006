"""The pages of stock, equipment on loan, donations and volunteers."""

from typing import Any

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import Line
from coroner.database import db
from coroner.forms.common import ReasonSchema
from coroner.ledger.queries import count, find_all, select_records
from coroner.logistics.supply import forecast, offers, requests, schemas, stock
from coroner.logistics.supply.models import (
    Donation,
    Loan,
    LoanState,
    Movement,
    MovementKind,
    OfferState,
    StockItem,
    Volunteer,
    VolunteerHours,
)
from coroner.logistics.supply.order_registers import REQUESTS
from coroner.logistics.supply.unit import SUPPLY
from coroner.registers.register import Button, Column, Notice, Register, Step
from coroner.registers.states import in_state, state_column
from coroner.registers.summaries import lines_of

_MANAGE, _APPROVE = Permission.SUPPLY_MANAGE, Permission.VOLUNTEERS_APPROVE
_TONES = {"urgent": "danger", "low": "warning", "coming": "info", "enough": "good"}
_OFFER_STATE = state_column(offered="warning", approved="good", received="good")


def _foreseen(actor: Actor, item: StockItem, part: str) -> Any:
    return getattr(forecast.forecasts(actor).get(item.id), part, None)


def _standing(actor: Actor, item: StockItem) -> object:
    is_foreseen = item.per_case or item.per_shift or item.reserve
    return "No longer used" if item.is_retired else _foreseen(actor, item, "standing") if is_foreseen else None


def _stock_notices(actor: Actor) -> list[Notice]:
    if not count(actor, StockItem):
        return []
    pace = forecast.pace_of(actor)
    basis = (
        f"{pace.cases_a_day:,} cases a day, and {pace.people_on_shift:,} people on each of {pace.shifts_a_day} shifts"
    )
    return [Notice(f"Days of supply assume {basis}.", "info")]


def _item_lists(actor: Actor, item: StockItem) -> dict[str, list[Line]]:
    newest = select_records(actor, Movement, Movement.item_id == item.id).order_by(None)
    movements = db.session.scalars(newest.order_by(Movement.created_seq.desc()).limit(10)).all()
    asked = [one for one in requests.open_requests(actor) if one.item_id == item.id]
    out = find_all(actor, Loan, Loan.item_id == item.id, Loan.state == LoanState.OUT)
    return {
        "Open requests": lines_of(REQUESTS, actor, asked),
        "On loan": lines_of(LOANS, actor, out, "item_id"),
        "Latest movements": lines_of(MOVEMENTS, actor, movements, "item_id"),
    }


def _issue(actor: Actor, item: StockItem, **details: Any) -> None:
    stock.record_movement(actor, item_id=item.id, kind=MovementKind.ISSUED, **details)


STOCK: Register = SUPPLY.register(
    "stock",
    shortcut_for=(
        Position.LOGISTICS_OIC,
        Position.SUPPLY_UNIT,
        Position.DISTRIBUTION_MANAGER,
        Position.TOOL_SPECIALIST,
    ),
    model=StockItem,
    schema=schemas.ItemSchema,
    columns=(
        "name",
        Column("On hand", lambda actor, one: stock.on_hand(actor)[one.id]),
        Column("Days of supply", lambda actor, one: _foreseen(actor, one, "days")),
        Column("Asked for", lambda actor, one: _foreseen(actor, one, "coming") or None),
        Column("Suggested order", lambda actor, one: _foreseen(actor, one, "suggested") or None),
        "unit",
        Column("Outlook", _standing, lambda actor, one: _TONES.get(_foreseen(actor, one, "standing"), "neutral")),
    ),
    details=(Column("Use a day", lambda actor, one: _foreseen(actor, one, "daily_use") or None),),
    records=forecast.by_need,
    rules=stock.check_item,
    initial=lambda _: {"unit": "each", "lead_days": 2, "pack": 1},
    list_notices=_stock_notices,
    list_extra="logistics/stock_start.html",
    context=lambda actor, _: {"is_empty": not count(actor, StockItem)},
    buttons=(
        Button("Request all suggested", "supply.request_all", posts=True),
        Button("Assumptions", "supply.outlook"),
    ),
    related=_item_lists,
    steps=(
        Step(
            "restock",
            "Request more",
            _MANAGE,
            forecast.request_more,
            schemas.RestockSchema,
            lambda one: not one.is_retired,
            lambda actor, one: forecast.suggestion(forecast.forecasts(actor).get(one.id)),
            done="The request is sent for approval.",
            then="supply_requests.detail",
        ),
        Step(
            "issue",
            "Issue",
            _MANAGE,
            _issue,
            schemas.IssueSchema,
            lambda one: not one.is_accountable,
            done="Issued, and taken off the stock.",
        ),
        Step("count", "Count the shelf", _MANAGE, stock.count_shelf, schemas.CountSchema, done="The count is saved."),
    ),
)

MOVEMENTS = SUPPLY.register(
    "stock_movements",
    title="Stock movements",
    intro="Everything that went into or out of the store. To correct one, record another or count the shelf.",
    model=Movement,
    schema=schemas.MovementSchema,
    columns=(
        Column("When", lambda _, one: one.created_at),
        "item_id",
        "kind",
        Column("Change", lambda _, one: one.change, write=lambda change: f"{change:+,}"),
        "place_id",
        "note",
    ),
    create=stock.record_movement,
    changeable=lambda _: False,
    builds_on=(Movement.item_id,),
)

LOANS = SUPPLY.register(
    "equipment_loans",
    title="Equipment on loan",
    intro="Who holds each piece of accountable equipment. Nobody checks out while holding any.",
    model=Loan,
    schema=schemas.LoanSchema,
    columns=(
        "mark",
        "item_id",
        "holder_id",
        Column("Since", lambda _, one: one.created_at),
        state_column(out="info", returned="good", written_off="danger"),
    ),
    details=(Column("Ended", lambda _, one: one.ended_at),),
    create=stock.lend,
    changeable=lambda _: False,
    steps=(
        Step("take_back", "Take it back", _MANAGE, stock.take_back, applies=in_state(LoanState.OUT)),
        Step("write_off", "Lost or broken", _MANAGE, stock.write_off, ReasonSchema, in_state(LoanState.OUT)),
    ),
    builds_on=(Movement.item_id,),
)

_DECISIONS = (
    Step("approve", "Approve", _APPROVE, offers.approve, applies=in_state(OfferState.OFFERED, OfferState.DECLINED)),
    Step(
        "decline", "Decline", _APPROVE, offers.decline, ReasonSchema, in_state(OfferState.OFFERED, OfferState.APPROVED)
    ),
)

DONATIONS = SUPPLY.register(
    "donations",
    intro="Record each offer. Once the commander approves it, it can be received.",
    model=Donation,
    schema=schemas.DonationSchema,
    columns=("description", "quantity", "donor", "value", _OFFER_STATE),
    details=(Column("Received", lambda _, one: one.received_at),),
    changeable=in_state(OfferState.OFFERED),
    steps=(
        Step("receive", "Receive it", _MANAGE, offers.receive_donation, applies=in_state(OfferState.APPROVED)),
        *_DECISIONS,
    ),
)

VOLUNTEERS: Register = SUPPLY.register(
    "volunteers",
    intro="A volunteer works only after the commander's approval and the safety briefing.",
    model=Volunteer,
    schema=schemas.VolunteerSchema,
    columns=(
        "name",
        "organization",
        "skills",
        Column("Hours", lambda a, one: offers.hours_given(a)[one.id]),
        _OFFER_STATE,
    ),
    related=lambda actor, one: {
        "Hours": lines_of(
            HOURS, actor, find_all(actor, VolunteerHours, VolunteerHours.volunteer_id == one.id), "volunteer_id"
        )
    },
    steps=_DECISIONS,
)

HOURS: Register = SUPPLY.register(
    "volunteer_hours",
    intro="Donated hours go into the reimbursement workbook, apart from the costs.",
    model=VolunteerHours,
    schema=schemas.HoursSchema,
    columns=("day", "volunteer_id", "hours", "work"),
    rules=offers.check_hours,
    initial=lambda actor: {"day": actor.incident.today()},
)
