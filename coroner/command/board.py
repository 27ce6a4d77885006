"""Everything on the status board, gathered from the branches. None of it names anyone."""

from dataclasses import dataclass
from datetime import datetime

from coroner import clock, providers
from coroner.access.actor import Actor, server
from coroner.command import maps
from coroner.command.charts import Chart, chart_of
from coroner.command.outlook import Outlook, outlook_from
from coroner.incidents.service import all_incidents
from coroner.ledger.lately import Lately, is_large
from coroner.ledger.mirror import catch_up_mirrors
from coroner.planning import periods, resources
from coroner.planning.models import OperationalPeriod
from coroner.providers import Alert, Figure, FigureGroup, StationLoad, StorageLoad, Timeline

_ALERTS_ON_A_WALL, _SECONDS_A_TURN = 6, 10
_CHARTS = {
    "Remains over time": ("bags_recovered", "remains_received", "remains_examined"),
    "People over time": ("persons_reported", "persons_identified", "families_notified", "persons_released"),
}


@dataclass(frozen=True)
class Board:
    as_of: datetime
    shown_at: datetime
    period: OperationalPeriod | None
    alerts: list[Alert]
    figures: dict[str, Figure]
    charts: list[Chart]
    search_map: maps.Sketch | None
    stations: list[StationLoad]
    storage: list[StorageLoad]
    outlook: Outlook
    on_duty_by_place: list[tuple[str | None, int]]

    @property
    def groups(self) -> list[tuple[FigureGroup, list[Figure]]]:
        grouped = ((group, [one for one in self.figures.values() if one.group is group]) for group in FigureGroup)
        return [(group, figures) for group, figures in grouped if figures]

    @property
    def alerts_in_turn(self) -> list[Alert]:
        """As many as a wall has room for. The first urgent ones stay, and the rest change with each refresh."""
        if len(self.alerts) <= _ALERTS_ON_A_WALL:
            return self.alerts
        staying = min(sum(alert.urgent for alert in self.alerts), _ALERTS_ON_A_WALL - 2)
        rest, room = self.alerts[staying:], _ALERTS_ON_A_WALL - staying
        first = int(self.shown_at.timestamp()) // _SECONDS_A_TURN * room
        return self.alerts[:staying] + [rest[(first + number) % len(rest)] for number in range(room)]

    @property
    def warmest_storage(self) -> list[StorageLoad]:
        """A unit with no reading comes first."""
        return sorted(self.storage, key=lambda unit: (unit.celsius is not None, -(unit.celsius or 0)))

    @property
    def bottleneck(self) -> StationLoad | None:
        """The longest queue, and among equals the longest wait."""
        queued = (station for station in self.stations if station.waiting)
        return max(queued, key=lambda station: (station.waiting, station.longest_wait_minutes), default=None)


@dataclass(frozen=True)
class _Drawn:
    charts: list[Chart]
    search_map: maps.Sketch | None
    stations: list[StationLoad]
    storage: list[StorageLoad]
    outlook: Outlook


def _draw(actor: Actor) -> _Drawn:
    now, timelines, stations, storage = clock.now(), _timelines(actor), _stations(actor), _storage(actor)
    charts = (
        chart_of(title, [timelines[key] for key in keys if key in timelines], now, actor.incident.zone)
        for title, keys in _CHARTS.items()
    )
    search_map, outlook = maps.sketch_of(maps.search_shapes(actor)), outlook_from(timelines, stations, storage)
    return _Drawn([chart for chart in charts if chart], search_map, stations, storage, outlook)


DRAWN = Lately(_draw)


def board_of(actor: Actor) -> Board:
    counts, drawn = providers.FIGURES_AND_ALERTS.of(actor), DRAWN.of(actor)
    figures, alerts = counts.value
    return Board(
        as_of=min(counts.as_of, drawn.as_of),
        shown_at=clock.now(),
        period=periods.current_period(actor),
        alerts=alerts,
        figures=figures,
        charts=drawn.value.charts,
        search_map=drawn.value.search_map,
        stations=drawn.value.stations,
        storage=drawn.value.storage,
        outlook=drawn.value.outlook,
        on_duty_by_place=resources.on_duty_by_place(actor).most_common(),
    )


def keep_ready() -> None:
    """In a large installation, does ahead of time what the board, home pages and searches would wait for."""
    for actor in _large_incidents():
        catch_up_mirrors(actor)
        providers.SHARED_FIGURES.refresh(actor)
        DRAWN.refresh(actor)


def keep_alerts_fresh() -> None:
    for actor in _large_incidents():
        providers.SHARED_ALERTS.refresh(actor)


def _large_incidents() -> list[Actor]:
    return [server(one.scope) for one in all_incidents() if not one.scope.is_closed] if is_large() else []


def outlook_of(actor: Actor) -> Outlook:
    return outlook_from(_timelines(actor), _stations(actor), _storage(actor))


def _timelines(actor: Actor) -> dict[str, Timeline]:
    return {timeline.key: timeline for supplier in providers.TIMELINES.all() for timeline in supplier(actor)}


def _stations(actor: Actor) -> list[StationLoad]:
    return [station for supplier in providers.STATION_LOADS.all() for station in supplier(actor)]


def _storage(actor: Actor) -> list[StorageLoad]:
    return [unit for supplier in providers.STORAGE_LOADS.all() for unit in supplier(actor)]
