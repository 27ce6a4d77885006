import math
from dataclasses import replace

import pytest

from benchmarks.forecasts import share_inside, trials
from coroner.command.forecasting import Range, StationHistory, backlog_clears, storage_fills
from coroner.command.outlook import write_range


def steady(name="Pathology", hours=1.0, left=24, open_hours=24, tables=1):
    """One case after another, for three days."""
    starts = [number * hours - 72 for number in range(int(72 / hours))]
    visits = [(start, start + hours) for start in starts if start % 24 < open_hours for _ in range(tables)]
    return StationHistory(name, waiting=left, still_to_come=left, visits=visits)


def test_a_steady_station_clears_when_arithmetic_says():
    forecast = backlog_clears([steady(left=24)])
    assert forecast.clears.early < 24 < forecast.clears.late
    assert forecast.clears.likely == pytest.approx(24, rel=0.05)
    assert forecast.slowest.with_another_table.likely == pytest.approx(12, rel=0.05)
    assert forecast.slowest.with_another_shift is None


def test_tables_and_working_hours_are_read_from_the_visits():
    forecast = backlog_clears([steady(left=60, open_hours=12, tables=2)])
    assert (forecast.slowest.tables, forecast.hours_open, round(forecast.slowest.cases_a_day)) == (2, 12, 24)
    assert forecast.clears.likely == pytest.approx(54, abs=1.5)  # 30 working hours, with two nights between
    assert forecast.slowest.with_another_shift.likely == pytest.approx(30, abs=1.5)


def test_what_a_night_shift_finishes_waits_for_the_stations_after_it():
    first, second = steady("Pathology", hours=1, left=20, open_hours=12), steady("Dental", 0.5, 20, open_hours=12)
    # Pathology is done at hour 20. Its last 8 cases reach Dental at hour 24, and take 4 hours there.
    assert backlog_clears([first, second]).slowest.with_another_shift.likely == pytest.approx(28, abs=1)


def test_a_station_with_no_queue_may_have_a_table_that_was_never_needed():
    def soonest(waiting):
        fed = replace(steady("Dental", hours=0.875, left=60), waiting=waiting)
        return backlog_clears([steady("Pathology", left=60), fed]).stations[0].with_another_table.early

    assert soonest(waiting=0) < 35 < 45 < soonest(waiting=10)


def test_a_table_away_from_the_bottleneck_gains_nothing():
    forecast = backlog_clears([steady("Photo", hours=0.25), steady("Pathology", hours=2)])
    assert forecast.slowest.name == "Pathology"
    assert forecast.stations[0].with_another_table == forecast.clears


@pytest.mark.parametrize(
    "stations",
    [
        [],
        [StationHistory("Photo", 9, 9, [(-hour - 1, -hour) for hour in range(12)])],
        [StationHistory("Photo", 9, 9, [(-30, -29), (-5, -4)])],
        [steady(left=2), StationHistory("Dental", 9, 9, [(-5, -4)])],
    ],
    ids=["nothing", "under a day", "few visits", "few visits at the longest queue"],
)
def test_too_little_data_gets_no_backlog_forecast(stations):
    assert backlog_clears(stations) is None


def test_storage_fills_at_the_rate_of_arrivals_less_departures():
    arrivals = [-n / 2 for n in range(1, 145)]
    filling = storage_fills(20, arrivals, [])
    assert filling.early < 10 < filling.late < 24
    assert math.isinf(storage_fills(200, arrivals, arrivals).late)


@pytest.mark.parametrize(
    "arrivals", [[], [-30, -20, -10], [-n / 10 for n in range(1, 40)], [-200 - n for n in range(50)]]
)
def test_too_little_data_gets_no_storage_forecast(arrivals):
    assert storage_fills(20, arrivals, []) is None


def test_most_simulated_outcomes_fall_inside_their_range():
    shares = {name: share_inside(results) for name, results in trials(range(2000, 2060)).items()}
    assert {name: share for name, share in shares.items() if not 0.6 <= share <= 0.95} == {}


@pytest.mark.parametrize(
    ("early", "late", "words"),
    [
        (5.4, 8.2, "5 to 9 hours"),
        (61, 90, "2.5 to 4 days"),
        (20, 55, "20 hours to 2.5 days"),
    ],
)
def test_a_range_is_rounded_outwards(early, late, words):
    assert write_range(Range(early, early, late)) == words
