"""The incident's forecasts, and their wording."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from coroner import clock
from coroner.command import forecasting
from coroner.command.forecasting import BacklogForecast, Range, StationHistory
from coroner.fairness import giving_way
from coroner.providers import StationLoad, StorageLoad, Timeline


@dataclass(frozen=True)
class Outlook:
    storage: Range | None
    storage_words: str
    backlog: BacklogForecast | None
    backlog_words: str


def outlook_from(
    timelines: Mapping[str, Timeline], stations: Sequence[StationLoad], storage: Sequence[StorageLoad]
) -> Outlook:
    now = clock.now()

    def hours(moments: Iterable[datetime]) -> list[float]:
        return [(moment - now) / timedelta(hours=1) for moment in moments]

    def events(key: str) -> list[float]:
        return hours(giving_way(timelines[key].moments)) if key in timelines else []

    free = sum(max(0, unit.capacity - unit.used) for unit in storage)
    fills = forecasting.storage_fills(free, events("remains_received"), events("persons_released")) if storage else None
    backlog = forecasting.backlog_clears(
        [
            StationHistory(
                one.name, one.waiting, one.still_to_come, [(a, b) for a, b in map(hours, giving_way(one.visits))]
            )
            for one in stations
        ]
    )
    return Outlook(fills, _storage_words(storage, free, fills), backlog, _backlog_words(stations, backlog))


def write_range(span: Range) -> str:
    """As "5 to 9 hours" or "2.5 to 4 days", rounded outwards."""
    if span.late <= 48:
        return f"{math.floor(span.early)} to {math.floor(span.late) + 1} hours"
    if span.early < 24:
        return f"{write_hours(span.early)} to {math.ceil(span.late / 12) / 2:g} days"
    return f"{math.floor(span.early / 12) / 2:g} to {math.ceil(span.late / 12) / 2:g} days"


def write_hours(hours: float) -> str:
    if hours < 48:
        return "1 hour" if round(hours) == 1 else f"{round(hours)} hours"
    return f"{round(hours / 12) / 2:g} days"


def _storage_words(storage: Sequence[StorageLoad], free: int, fills: Range | None) -> str:
    if not storage:
        return "No cold storage is set up yet."
    if not free:
        return "Cold storage is full."
    if fills is None:
        least = f"{forecasting.LEAST_ARRIVALS} recent arrivals over {forecasting.LEAST_STORAGE_HOURS} hours"
        return f"No forecast for cold storage: it needs {least}."
    if math.isinf(fills.early):
        return f"At the recent rate, cold storage lasts more than {forecasting.STORAGE_HORIZON_DAYS} days."
    if math.isinf(fills.late):
        likely = "and probably will not" if math.isinf(fills.likely) else f"most likely in {write_hours(fills.likely)}"
        return f"Cold storage could fill in as little as {write_hours(fills.early)}, {likely}."
    return f"If remains keep arriving at the recent rate, cold storage fills in {write_range(fills)}."


def _backlog_words(stations: Sequence[StationLoad], backlog: BacklogForecast | None) -> str:
    if not any(station.still_to_come for station in stations):
        return "The morgue has no backlog."
    if backlog is None:
        return (
            f"No forecast for the backlog: it needs a day of morgue work, and {forecasting.LEAST_VISITS} recent "
            "visits at the station with the longest queue."
        )
    return f"The cases now in the morgue clear in {write_range(backlog.clears)}, last at {backlog.slowest.name}."
