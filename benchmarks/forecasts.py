"""Check the board's forecasts against simulated incidents: python -m benchmarks.forecasts [--incidents N] [--seed S]

The simulation shares no code with the forecasts. It moves each case through queues, one visit at a time, and has what
they do not model: skipped stations, good and bad days, and arrivals that speed up or tail off.
"""

import argparse
import heapq
import math
import random
import statistics
from dataclasses import dataclass

from coroner.command import forecasting
from coroner.command.forecasting import Range, StationHistory

Visits = dict[int, tuple[float, float, float]]
"""When each case joined a station's queue, went in and came out."""


@dataclass(frozen=True)
class Station:
    tables: int
    hours: float
    variation: float
    share: float
    """Of the cases, those that need it."""


@dataclass(frozen=True)
class Incident:
    seed: int
    stations: tuple[Station, ...]
    shift_hours: int
    arrivals: tuple[float, ...]
    now: float


def made_up_incident(seed: int) -> Incident:
    rng = random.Random(seed)
    stations = tuple(
        Station(rng.randint(1, 3), rng.uniform(0.15, 1.3), rng.uniform(0.2, 0.7), rng.choice((1, 1, 1, 0.6)))
        for _ in range(rng.randint(4, 7))
    )
    shift_hours = rng.choice((10, 12, 12, 16, 24))
    can_do = min(one.tables * shift_hours / one.hours / one.share for one in stations)
    a_day, trend, arrivals = can_do * rng.uniform(1.1, 2.5), rng.uniform(0.85, 1.08), []
    for day in range(21):
        rate, hour = a_day * trend**day * rng.lognormvariate(0, 0.2) / 12, 0.0
        while (hour := hour + rng.expovariate(rate)) < 12:  # recovery works by daylight
            arrivals.append(24 * day + hour)
    return Incident(seed, stations, shift_hours, tuple(arrivals), rng.uniform(30, 120))


def run_morgue(incident: Incident, *, extra_table: int | None = None, extra_shift: int | None = None) -> list[Visits]:
    """For the cases that have arrived by now. A table or shift is added, from now, at the station of that number."""
    ready, history = dict(enumerate(hour for hour in incident.arrivals if hour < incident.now)), []
    form_of_day = [random.Random(f"{incident.seed} {day}").lognormvariate(0, 0.1) for day in range(400)]
    for number, station in enumerate(incident.stations):
        rng, visits = random.Random(f"{incident.seed} station {number}"), {}
        shape = station.variation**-2
        needs = {case: rng.gammavariate(shape, station.hours / shape) for case in ready if rng.random() < station.share}
        free = [0.0] * station.tables + [incident.now] * (number == extra_table)
        for case in sorted(needs, key=ready.__getitem__):
            start = max(ready[case], heapq.heappop(free))
            if start % 24 >= incident.shift_hours:
                morning, night = 24 * math.ceil(start / 24), max(start, incident.now)
                is_staffed = number == extra_shift and night < morning and night % 24 < incident.shift_hours + 12
                start = night if is_staffed else morning
            end = start + needs[case] * form_of_day[int(start // 24)]
            heapq.heappush(free, end + 0.05)
            visits[case], ready[case] = (ready[case], start, end), end
        history.append(visits)
    return history


def as_seen(incident: Incident, history: list[Visits]) -> list[StationHistory]:
    now = incident.now
    return [
        StationHistory(
            name=str(number),
            waiting=sum(queued <= now < start for queued, start, _ in visits.values()),
            still_to_come=sum(end > now for *_, end in visits.values()),
            visits=[(start - now, end - now) for _, start, end in visits.values() if end <= now],
        )
        for number, visits in enumerate(history)
    ]


def hours_to_clear(incident: Incident, history: list[Visits]) -> float:
    return max(end for visits in history for *_, end in visits.values()) - incident.now


def storage_case(incident: Incident) -> tuple[Range | None, float]:
    """Half the cases are released two to five days after they came, by day."""
    rng, now = random.Random(f"{incident.seed} storage"), incident.now
    leaving = [hour + 24 * rng.randint(2, 5) for hour in incident.arrivals if rng.random() < 0.5]
    free = max(5, round(sum(now - 24 <= hour < now for hour in incident.arrivals) * rng.uniform(0.3, 3)))
    past = ([hour - now for hour in hours if hour < now] for hours in (incident.arrivals, leaving))
    forecast, held = forecasting.storage_fills(free, *past), 0
    for hour, change in sorted([(hour, 1) for hour in incident.arrivals] + [(hour, -1) for hour in leaving]):
        held += change * (hour >= now)
        if held >= free and hour - now < 24 * forecasting.STORAGE_HORIZON_DAYS:
            return forecast, hour - now
    return forecast, math.inf


def trials(seeds: range) -> dict[str, list[tuple[Range | None, float]]]:
    """Each forecast with what then happened. The table and the shift go to the station that was forecast slowest."""
    found: dict[str, list[tuple[Range | None, float]]] = {"storage": [], "backlog": [], "table": [], "shift": []}
    for incident in map(made_up_incident, seeds):
        history = run_morgue(incident)
        forecast = forecasting.backlog_clears(as_seen(incident, history))
        found["storage"].append(storage_case(incident))
        found["backlog"].append((forecast and forecast.clears, hours_to_clear(incident, history)))
        if forecast:
            slowest, number = forecast.slowest, int(forecast.slowest.name)
            with_table = hours_to_clear(incident, run_morgue(incident, extra_table=number))
            found["table"].append((slowest.with_another_table, with_table))
            if incident.shift_hours < 24:
                with_shift = hours_to_clear(incident, run_morgue(incident, extra_shift=number))
                found["shift"].append((slowest.with_another_shift, with_shift))
    return found


def share_inside(results: list[tuple[Range | None, float]]) -> float:
    return statistics.mean(span.early <= actual <= span.late for span, actual in results if span)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--incidents", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=30_000, help="The method was worked out on seeds below 1,000.")
    options = parser.parse_args()
    print("forecast  made   inside  sooner  later   median error  median width")
    for name, results in trials(range(options.seed, options.seed + options.incidents)).items():
        made = [(span, actual) for span, actual in results if span]
        finite = [(span, actual) for span, actual in made if math.isfinite(actual + span.likely)]
        sooner = statistics.mean(actual < span.early for span, actual in made)
        later = statistics.mean(actual > span.late for span, actual in made)
        error = statistics.median(abs(span.likely - actual) / actual for span, actual in finite)
        width = statistics.median((span.late - span.early) / actual for span, actual in finite)
        shares = "".join(f"{share:<8.1%}" for share in (share_inside(results), sooner, later))
        print(f"{name:9} {len(made):<6} {shares}{error:<14.1%}{width:.1%}")


if __name__ == "__main__":
    main()
