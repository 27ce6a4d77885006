"""Forecasts from observed rates. Pure: times are hours from now, so the past is negative.

docs/figures.md has the method and its measured accuracy.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

Hours = NDArray[np.float64]

LEAST_ARRIVALS, LEAST_STORAGE_HOURS = 10, 6
LEAST_VISITS, LEAST_MORGUE_HOURS = 5, 24
STORAGE_HORIZON_DAYS = 14
_LOOK_BACK_HOURS = 72
_TRIALS = 400
_SHIFT_HOURS = 12
# No rate holds still. These allow for change that the past does not show, as a share of the rate.
_ARRIVAL_DRIFT, _DAILY_TREND, _PACE_DRIFT = 0.25, 0.10, 0.10
_DAYS_TO_RELEASE, _MOST_CAUGHT_UP = 5, 0.7
_LONGEST_CHANGEOVER = 0.5
_CHANCE_OF_IDLE_TABLE = 0.4


@dataclass(frozen=True)
class Range:
    """The 10th, 50th and 90th percentile, in hours from now. Infinity is "beyond the horizon"."""

    early: float
    likely: float
    late: float

    @classmethod
    def of(cls, trials: Hours) -> "Range":
        return cls(*map(float, np.quantile(trials, (0.1, 0.5, 0.9), method="nearest")))


@dataclass(frozen=True)
class StationHistory:
    name: str
    waiting: int
    still_to_come: int
    visits: Sequence[tuple[float, float]]


@dataclass(frozen=True)
class StationForecast:
    name: str
    tables: int
    cases_a_day: float
    clears: Range
    with_another_table: Range
    """When the whole backlog would clear, as is `with_another_shift`."""
    with_another_shift: Range | None
    """None where the morgue already works round the clock."""


@dataclass(frozen=True)
class BacklogForecast:
    clears: Range
    hours_open: int
    stations: tuple[StationForecast, ...]
    left_out: tuple[str, ...]
    """Stations with too few visits to judge."""

    @property
    def slowest(self) -> StationForecast:
        return max(self.stations, key=lambda station: station.clears.likely)


def storage_fills(free: int, arrivals: Sequence[float], departures: Sequence[float]) -> Range | None:
    """When arrivals, less departures, will have taken the free places. None for too little data."""
    watched = int(min(-min(arrivals, default=0), _LOOK_BACK_HOURS))
    watched -= watched % 24 if watched >= 24 else 0  # whole days, so that nights count as much as days
    if watched < LEAST_STORAGE_HOURS or sum(hour >= -watched for hour in arrivals) < LEAST_ARRIVALS:
        return None
    if free <= 0:
        return Range(0, 0, 0)
    rng = np.random.default_rng(0)
    days = np.arange(24 * STORAGE_HORIZON_DAYS) / 24
    trend = np.exp(rng.normal(0, _DAILY_TREND, (_TRIALS, 1)) * (days + watched / 48))
    arriving, leaving = _recent_rates(rng, arrivals, watched), _recent_rates(rng, departures, watched)
    # Releases lag behind arrivals by days, so the past understates them. In each trial they catch up by some share.
    since_first, share = days - min(arrivals) / 24, rng.uniform(0, _MOST_CAUGHT_UP, (_TRIALS, 1))
    catching_up = np.clip(since_first / _DAYS_TO_RELEASE, 0, 1) * np.clip(days, 0, 1) * share
    leaving = np.maximum(leaving, arriving * catching_up)
    held = np.cumsum(rng.poisson(arriving * trend) - rng.poisson(leaving), axis=1)
    is_full = held >= free
    return Range.of(np.where(is_full.any(axis=1), is_full.argmax(axis=1) + 0.5, np.inf))


def _recent_rates(rng: np.random.Generator, past: Sequence[float], watched: int) -> Hours:
    """For each trial and hour to come. Each hour of the day keeps the share that it has had."""
    recent = np.array([hour for hour in past if -watched <= hour < 0], dtype=float)
    by_hour = np.bincount(np.floor(recent).astype(int) % 24, minlength=24) / max(1, watched // 24)
    rates = np.tile(by_hour, (_TRIALS, 1))
    if watched < 24:  # the hours not seen yet may be anything from idle to as busy as these
        rates[:, : 24 - watched] = len(recent) / watched * rng.random((_TRIALS, 1))
    level = rng.gamma(len(recent) + 0.5, 1 / (len(recent) + 0.5), _TRIALS) * rng.lognormal(0, _ARRIVAL_DRIFT, _TRIALS)
    return np.tile(rates * level[:, None], STORAGE_HORIZON_DAYS)


@dataclass(frozen=True)
class _Pace:
    """A station's work. Each array has a value for each trial."""

    usual_tables: int
    hours_a_case: float
    tables: Hours
    work_left: Hours
    """In table-hours."""
    one_visit: Hours
    tail: Hours | float = 0
    """What the last case still needs at the stations after this one."""

    @property
    def working_hours(self) -> Hours:
        """Tables do not finish together: the last case is still on one while the others stand empty."""
        return self.work_left / self.tables + self.one_visit * (1 - 1 / self.tables) / 2

    def finishes(self, is_open: NDArray[np.bool_]) -> Hours:
        return _when_worked(self.working_hours + self.tail, is_open)


def backlog_clears(stations: Sequence[StationHistory]) -> BacklogForecast | None:
    """For the cases in the morgue now, with `stations` in the order of the route. None for too little data."""
    if min((start for one in stations for start, _ in one.visits), default=0) > -LEAST_MORGUE_HOURS:
        return None
    recent = [replace(one, visits=[v for v in one.visits if v[1] >= -_LOOK_BACK_HOURS]) for one in stations]
    busy = [one for one in recent if one.still_to_come]
    known = [one for one in busy if len(one.visits) >= LEAST_VISITS]
    if not known or max(one.waiting for one in busy) > max(one.waiting for one in known):
        return None
    rng, is_open = np.random.default_rng(0), _working_hours(recent)
    drift = rng.lognormal(0, _PACE_DRIFT, _TRIALS)  # a tired morgue is slow at every station
    paces = [_pace(rng, one, is_open, drift) for one in known]
    paces = [replace(one, tail=sum(later.one_visit for later in paces[n + 1 :])) for n, one in enumerate(paces)]
    finishes = [pace.finishes(is_open) for pace in paces]

    def overall(number: int, changed: Hours) -> Range:
        return Range.of(np.max([changed, *finishes[:number], *finishes[number + 1 :]], axis=0))

    forecasts = tuple(
        StationForecast(
            name=station.name,
            tables=pace.usual_tables,
            cases_a_day=pace.usual_tables * int(is_open.sum()) / pace.hours_a_case,
            clears=Range.of(finishes[number]),
            with_another_table=overall(number, replace(pace, tables=pace.tables + 1).finishes(is_open)),
            with_another_shift=None if is_open.all() else overall(number, _with_shift(paces[number:], is_open)),
        )
        for number, (station, pace) in enumerate(zip(known, paces, strict=True))
    )
    left_out = tuple(one.name for one in busy if len(one.visits) < LEAST_VISITS)
    return BacklogForecast(overall(0, finishes[0]), int(is_open.sum()), forecasts, left_out)


def _with_shift(paces: Sequence[_Pace], is_open: NDArray[np.bool_]) -> Hours:
    """The first station works longer. What it finishes by night waits for the later ones, which keep their hours."""
    station, longer = paces[0], _longer(is_open)
    done = _when_worked(station.working_hours, longer)
    if len(paces) == 1:
        return done
    closings = np.flatnonzero(np.roll(is_open, 1) & ~is_open)
    last_closing = np.maximum(0, done - np.min((done[:, None] - closings) % 24, axis=1))
    cases_since = (_worked_by(done, longer) - _worked_by(last_closing, longer)) * station.tables / station.hours_a_case
    piles = (cases_since * one.hours_a_case / one.tables + one.tail for one in paces[1:])
    through = [_worked_by(done, is_open) + station.tail, *(_worked_by(last_closing, is_open) + pile for pile in piles)]
    return _when_worked(np.max(through, axis=0), is_open)


def _working_hours(stations: Sequence[StationHistory]) -> NDArray[np.bool_]:
    """Which of the next 24 hours the morgue works: those in which visits began, and pauses of up to two hours."""
    began = np.array([start for one in stations for start, _ in one.visits])
    seen = np.bincount(np.floor(began).astype(int) % 24, minlength=24) > 0
    before, after = (np.roll(seen, step) | np.roll(seen, 2 * step) for step in (1, -1))
    return np.asarray(seen | (np.roll(seen, 1) & after) | (np.roll(seen, -1) & before))


def _longer(is_open: NDArray[np.bool_]) -> NDArray[np.bool_]:
    longer = is_open.copy()
    for _ in range(_SHIFT_HOURS):
        closing = np.flatnonzero(np.roll(longer, 1) & ~longer)
        longer[closing[:1]] = True
    return longer


def _pace(rng: np.random.Generator, station: StationHistory, is_open: NDArray[np.bool_], drift: Hours) -> _Pace:
    starts, ends = np.array(station.visits, dtype=float).T
    worked = _worked_by(ends, is_open) - _worked_by(starts, is_open)
    # A case left on the table overnight was not worked on overnight.
    lengths = np.maximum(np.where(ends - starts - worked > 4, worked, ends - starts), 1 / 60)
    starts, ends = np.sort(starts), np.sort(ends)
    at_once = np.arange(1, len(starts) + 1) - np.searchsorted(ends, starts, side="right")
    tables = max(1, int(np.quantile(at_once, 0.9, method="lower")))
    gaps = starts[tables:] - ends[:-tables]
    gaps = gaps[(gaps >= 0) & (gaps <= _LONGEST_CHANGEOVER)]
    hours_a_case = float(lengths.mean() + (np.median(gaps) if len(gaps) else 0))
    variation = max(float(lengths.std(ddof=1)) / hours_a_case, 0.2)
    spread = variation * np.sqrt(1 / len(lengths) + 1 / station.still_to_come)
    work_left = station.still_to_come * hours_a_case * drift * rng.lognormal(0, spread, _TRIALS)
    # Only a queue shows how many tables a station has. Without one, some may have stood idle.
    unseen = rng.random(_TRIALS) < (_CHANCE_OF_IDLE_TABLE if station.waiting <= tables else 0)
    return _Pace(
        tables, hours_a_case, np.asarray(tables + unseen, dtype=float), work_left, rng.choice(lengths, _TRIALS)
    )


def _when_worked(working_hours: Hours, is_open: NDArray[np.bool_]) -> Hours:
    days, rest = np.divmod(working_hours, is_open.sum())
    return np.asarray(24 * days + np.flatnonzero(is_open)[rest.astype(int)] + rest % 1)


def _worked_by(hours: Hours, is_open: NDArray[np.bool_]) -> Hours:
    days, rest = np.divmod(hours, 24)
    return np.asarray(days * is_open.sum() + np.interp(rest, np.arange(25), np.r_[0, np.cumsum(is_open)]))
