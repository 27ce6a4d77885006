from collections.abc import Iterator

from coroner import providers
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import Branch, Line, MenuItem, Recurring, Section
from coroner.demo.stage import DemoStep
from evidence.items.models import Item
from evidence.items.search import WORK_PAGE
from evidence.items.views import RELATED
from morgue.stations import case_views, census, demo, document_views, floor, floor_views, home, receiving_views, wishes
from morgue.stations.codes import Station
from morgue.stations.demo_arrivals import other_arrivals
from morgue.stations.lists import (
    CaseList,
    listed,
)
from morgue.stations.pages import case_url
from morgue.stations.service import case_of


def _case_of_item(actor: Actor, item: Item) -> Iterator[Line]:
    if actor.can(Permission.CASES_VIEW) and (case := case_of(actor, item)):
        yield Line("Morgue case", case.kind.label, case_url(case), floor.onward_of(case).words, "info")


def _case_page(actor: Actor, item: Item) -> str | None:
    return case_url(case) if actor.can(Permission.CASES_VIEW) and (case := case_of(actor, item)) else None


def _blocks_check_out(actor: Actor, account_id: str) -> Iterator[str]:
    if tracked := len(listed(actor, CaseList.MINE, account_id)):
        yield f"They still track {tracked} morgue case{'s' * (tracked > 1)}. They can pass them on under Move a case."


def _station_item(station: Station) -> MenuItem:
    """Its own staff have it in their menu. Everyone else reaches it from the floor board."""
    staff = home.STAFFED_BY[station]
    return MenuItem(
        Section.MORGUE,
        f"{station.label} station",
        "stations.station",
        12 if station is not Station.TRIAGE else 13,
        staff,
        (("station", station.value),),
        lambda actor: not set(staff).isdisjoint(actor.positions),
    )


FEATURE = Branch(
    blueprints=(
        receiving_views.pages,
        floor_views.pages,
        floor_views.route_pages,
        floor_views.census_pages,
        case_views.pages,
        document_views.pages,
    ),
    menu=(
        MenuItem(Section.MORGUE, "Receiving", "receiving.index", 5, (Position.RECEIVING,)),
        *map(_station_item, Station),
        MenuItem(Section.MORGUE, "Move a case", "stations.move", 14, home.TRACKERS),
        MenuItem(Section.MORGUE, "Floor board", "stations.board", 20, home.OICS),
        MenuItem(Section.MORGUE, "Cases", "cases.index", 25),
        MenuItem(Section.MORGUE, "Incoming documents", "routed.index", 60, (Position.EXAMINATION_OIC,)),
        MenuItem(
            Section.MORGUE, "Count of remains", "census.index", 70, shown_if=lambda one: one.can(Permission.CASES_VIEW)
        ),
        MenuItem(Section.MORGUE, "Routes", "routes.index", 80),
    ),
    panels=home.PANELS,
    demo=(
        DemoStep(50, "Receiving and examining remains", demo.receive_and_examine),
        DemoStep(52, "Commingled remains and a death in hospital", other_arrivals),
        DemoStep(69, "Families' wishes reach the stations", lambda _: wishes.pass_on_wishes()),
    ),
    recurring=(Recurring(3, wishes.pass_on_wishes, rest=20, on_one_server=True),),
    provides=(
        providers.FIGURES.supplied_by(census.figures),
        providers.TIMELINES.supplied_by(census.timelines),
        providers.ALERTS.supplied_by(census.alerts),
        providers.STATION_LOADS.supplied_by(floor.station_loads),
        providers.CHECK_OUT_BLOCKS.supplied_by(_blocks_check_out),
        RELATED.supplied_by(_case_of_item),
        WORK_PAGE.supplied_by(_case_page),
    ),
)
