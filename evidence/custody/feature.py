from collections.abc import Iterator
from datetime import timedelta

from flask import url_for

from coroner import clock, providers
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import Branch, Line, MenuItem, Panel, Queue, Section
from coroner.ledger.queries import count, find_all, find_first
from coroner.providers import Alert
from evidence.custody import check_views, laboratory, review_views, service, views
from evidence.custody.discrepancies import open_discrepancies
from evidence.custody.models import Discrepancy, Hold, LaboratoryLoan, Manifest, Trouble
from evidence.items.models import Item
from evidence.items.search import line_for

_SHOWN = 6
_LONG_JOURNEY = timedelta(hours=6)
_SCENE_TEAMS = (Position.RECOVERY, Position.SCENE_PHOTOGRAPHER, Position.PROPERTY, Position.TRANSPORT)
_SUPERVISORS = (Position.SCENE_OIC, Position.MORGUE_OPERATIONS_OIC)


def _in_my_hands(actor: Actor) -> Queue:
    mine = (Item.holder_id == actor.id, Item.container_id.is_(None))
    first = find_first(actor, Item, _SHOWN, *mine)
    return Queue([line_for(item) for item in first], count(actor, Item, *mine), url_for("custody.mine"))


def _loads_on_the_road(actor: Actor) -> Queue:
    on_the_road = Manifest.arrived_at.is_(None)
    lines = [
        Line(
            f"{load.name}: {load.vehicle}",
            f"Left {clock.write_duration(clock.now() - load.left_at)} ago",
            url_for("transport.detail", manifest_id=load.id),
            f"{len(load.item_ids)} aboard",
            "info",
        )
        for load in find_first(actor, Manifest, _SHOWN, on_the_road)
    ]
    return Queue(lines, count(actor, Manifest, on_the_road), url_for("transport.index"))


def _discrepancies(actor: Actor) -> Queue:
    found = open_discrepancies(actor)
    lines = [
        Line(
            one.number, one.detail, url_for("discrepancies.settle", discrepancy_id=one.id), one.trouble.label, "danger"
        )
        for one in found[:_SHOWN]
    ]
    return Queue(lines, len(found), url_for("discrepancies.index"))


def _overdue(actor: Actor) -> Queue:
    loans = find_all(actor, LaboratoryLoan, laboratory.is_overdue(actor))
    lines = [
        Line(loan.item.number, loan.laboratory, url_for("loans.index"), f"Due {clock.write_day(loan.due_on)}", "danger")
        for loan in loans[:_SHOWN]
    ]
    return Queue(lines, len(loans), url_for("loans.index"))


def _alerts(actor: Actor) -> Iterator[Alert]:
    unsettled, is_missing = Discrepancy.settled_at.is_(None), Discrepancy.trouble == Trouble.MISSING
    if missing := count(actor, Discrepancy, unsettled, is_missing):
        yield Alert(f"Tagged items that cannot be found: {missing}", "discrepancies.index", urgent=True)
    if others := count(actor, Discrepancy, unsettled, ~is_missing):
        yield Alert(f"Custody discrepancies to settle: {others}", "discrepancies.index")
    if late := count(actor, Manifest, Manifest.arrived_at.is_(None), Manifest.left_at < clock.now() - _LONG_JOURNEY):
        yield Alert(
            f"Loads not fully received {clock.write_duration(_LONG_JOURNEY)} after leaving: {late}", "transport.index"
        )
    if overdue := count(actor, LaboratoryLoan, laboratory.is_overdue(actor)):
        yield Alert(f"Items overdue from a laboratory: {overdue}", "loans.index")
    if holds := count(actor, Hold, Hold.lifted_at.is_(None)):
        yield Alert(f"Holds in force: {holds}", "holds.index")


def _blocks_check_out(actor: Actor, account_id: str) -> Iterator[str]:
    if held := count(actor, Item, Item.holder_id == account_id):
        yield f"They still hold {held} tagged item{'s' * (held > 1)}, to be handed over or stored first."


FEATURE = Branch(
    blueprints=(
        views.pages,
        check_views.transport,
        check_views.loans,
        check_views.audits,
        review_views.hold_pages,
        review_views.discrepancy_pages,
    ),
    menu=(
        MenuItem(Section.CUSTODY, "What I hold", "custody.mine", 20),
        MenuItem(Section.CUSTODY, "Hand over", "custody.hand_over", 22, _SCENE_TEAMS),
        MenuItem(Section.CUSTODY, "Take custody", "custody.take", 24, (Position.TRANSPORT, Position.PROPERTY)),
        MenuItem(Section.CUSTODY, "Load a vehicle", "transport.new", 21, (Position.TRANSPORT,)),
        MenuItem(Section.CUSTODY, "Transport", "transport.index", 30, (Position.TRANSPORT,)),
        MenuItem(Section.CUSTODY, "At laboratories", "loans.index", 50),
        MenuItem(Section.CUSTODY, "Shelf audits", "audits.index", 55),
        MenuItem(Section.CUSTODY, "Holds", "holds.index", 60),
        MenuItem(Section.CUSTODY, "Discrepancies", "discrepancies.index", 65),
        MenuItem(Section.CUSTODY, "Enter from paper", "custody.from_paper", 75),
    ),
    panels=(
        Panel(
            "In your hands",
            _SCENE_TEAMS,
            Permission.CUSTODY_HANDLE,
            _in_my_hands,
            "You hold nothing. What you tag or take stays here until you hand it over.",
            20,
        ),
        Panel(
            "Loads on the road",
            (Position.TRANSPORT, Position.RECEIVING, Position.SCENE_OIC),
            Permission.ITEMS_VIEW,
            _loads_on_the_road,
            "No vehicle is on its way.",
        ),
        Panel(
            "Custody discrepancies",
            _SUPERVISORS,
            Permission.CUSTODY_SUPERVISE,
            _discrepancies,
            "Nothing is missing, and no chain has a gap.",
            10,
        ),
        Panel(
            "Overdue from a laboratory",
            (Position.LABORATORY, Position.DNA_SPECIALIST, Position.PROPERTY),
            Permission.LABORATORY_SHIP,
            _overdue,
            "Nothing is overdue.",
            70,
        ),
    ),
    provides=(
        providers.ALERTS.supplied_by(_alerts),
        providers.OCCUPANCY.supplied_by(service.remains_at_places),
        providers.CHECK_OUT_BLOCKS.supplied_by(_blocks_check_out),
    ),
)
