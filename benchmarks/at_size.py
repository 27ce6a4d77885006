"""The time and queries of every kind of page, in an incident built by `large_incident` and in one a tenth its size.

python -m benchmarks.at_size FOLDER [REMAINS] [--cpu] [--only WORD]

"Again" is a page asked for a second time. "Changed" is the middle one of three, each just after a bag, its case, a
missing person and their report were all changed, as happens all the time while people work. Neither incident grows.
"""

import argparse
import random
import statistics
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import Any

from flask import Flask

from benchmarks.large_incident import build, copy_of, without_matching
from benchmarks.simulated_calls import Habits, _Town
from coroner.access.actor import Actor
from coroner.access.positions import Position
from coroner.command.board import keep_alerts_fresh, keep_ready
from coroner.ledger import lately
from coroner.ledger.actions import Action
from coroner.ledger.queries import fetch
from coroner.ledger.transactions import transaction
from coroner.ledger.writing import save
from coroner.opening import close_installation
from coroner.server.memory import manage_memory
from family_assistance.missing.models import MissingPerson
from family_assistance.reports.models import Report
from morgue.stations.models import Case
from tests.support.cases import received_case
from tests.support.crawling import counting_queries, every_kind_of_page
from tests.support.installations import Staff, open_app
from tests.support.people import new_report

CHANGED = Action("benchmark.changed", "Changed a record for a benchmark")
TARGET = 150
SEARCHERS = ("recovery", "tracker", "calltaker", "interviewer", "notifier", "release", "reviewer", "commander")
SEARCHES = {"a name": "garcia", "a phone number": "555 0142"}


@dataclass
class Timing:
    again: float
    changed: float
    queries: int


def percentile(times: Any, share: int = 95) -> float:
    ordered = sorted(times)
    return ordered[len(ordered) * share // 100]


def pages(app: Flask) -> Iterator[tuple[str, Callable[[], Any]]]:
    yield from ((page.name, page.open) for page in every_kind_of_page(app))
    for username in SEARCHERS:
        client: Any = app.test_client()
        client.sign_in(username)
        for what, words in SEARCHES.items():
            url = client.submit("/i/KES/search", {"words": words}).location
            client.get(url)
            yield f"search for {what} {username}", partial(client.get, url)


def change_some(actor: Actor, case_id: str, report_id: str, town: _Town) -> None:
    with transaction():
        case, report = fetch(actor, Case, case_id), fetch(actor, Report, report_id)
        for moved in (case.item, case):
            moved.update(moved_at=datetime.now(UTC))
            save(actor, moved, CHANGED)
        name = {"given_name": town.name("F").title(), "family_name": town.name("family").title()}
        for renamed in (fetch(actor, MissingPerson, report.person_id), report):
            renamed.update(**name)
            save(actor, renamed, CHANGED)


def timings(data: Path, clock: Callable[[], float], only: str) -> dict[str, Timing]:
    app, found = open_app(data), {}
    manage_memory()
    staff, town = Staff(app, "KES"), _Town(random.Random(), 0, Habits())

    def milliseconds(run: Callable[[], Any], *, after_a_write: bool) -> float:
        if after_a_write:
            with app.app_context():
                change_some(staff(Position.COMMANDER), case_id, report_id, town)
        began = clock()
        assert run().status_code == 200
        return (clock() - began) * 1000

    with app.app_context():
        case_id, report_id = received_case(staff).id, new_report(staff).id
        keep_ready()
        keep_alerts_fresh()
    for name, run in pages(app):
        if only in name:
            with counting_queries(app) as queries:
                again = milliseconds(run, after_a_write=False)
            changed = statistics.median(milliseconds(run, after_a_write=True) for _ in range(3))
            found[name] = Timing(again, changed, len(queries))
    close_installation(app)
    return found


def report(full: dict[str, Timing], tenth: dict[str, Timing]) -> None:
    both = {name: one.changed / tenth[name].changed for name, one in full.items() if name in tenth}
    print(f"{'':<56}   again changed a tenth queries")
    for name, one in sorted(full.items(), key=lambda pair: -pair[1].changed):
        smaller = f"{tenth[name].changed:8.0f}" if name in tenth else " " * 8
        print(f"{name:<56}{one.again:8.0f}{one.changed:8.0f}{smaller}{one.queries:8}")
    for column in ("again", "changed"):
        spent, less = ([getattr(one, column) for one in size.values()] for size in (full, tenth))
        print(
            f"{column}: median {statistics.median(spent):.0f} ms, 95th percentile {percentile(spent):.0f} ms "
            f"({percentile(less):.0f} ms at a tenth), {sum(one > TARGET for one in spent)} of {len(spent)} slow"
        )
    print(
        f"changed, against a tenth: median {statistics.median(both.values()):.2f} times, 95th percentile "
        f"{percentile(both.values()):.2f}, {sum(ratio > 2 for ratio in both.values())} of {len(both)} over twice"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("folder", type=Path)
    parser.add_argument("remains", type=int, nargs="?", default=20_000)
    parser.add_argument("--cpu", action="store_true", help="count CPU time, for a machine that is busy")
    parser.add_argument("--only", default="", help="time only the pages with this in their name")
    asked = parser.parse_args()
    without_matching()
    lately.OLDEST_SECONDS = 10**6  # a server would go on summing up in the background
    timer = time.thread_time if asked.cpu else time.perf_counter
    sizes = []
    for size in (asked.remains, asked.remains // 10):
        with copy_of(build(asked.folder, size)) as data:
            sizes.append(timings(data, timer, asked.only))
    report(*sizes)
