"""Scans and handovers by 50 people against a real server on loopback: with a full match, then with an import.

python -m benchmarks.under_load FOLDER [REMAINS] [--seconds N] [--only match|import]

It works on a copy of `large_incident`'s. Each person hands a bag to the next every 5 to 15 s: they open the form, scan
the tag, and are shown the bag's page. What is timed is from sending the scan to having that page. Beside them five
call takers each search and take a report every 30 s or so, a wall screen shows the board, and the commander
places holds and waits for each to show among its alerts.
"""

import argparse
import random
import re
import statistics
import threading
import time
from collections import defaultdict, deque
from collections.abc import Callable
from functools import partial
from pathlib import Path

import psutil

from benchmarks.at_size import percentile
from benchmarks.duplicates import write_calls
from benchmarks.large_incident import build, copy_of
from benchmarks.simulated_calls import simulated_calls
from benchmarks.starting import megabytes
from coroner.access.positions import Position
from coroner.opening import close_installation
from tests.support.commands import serving
from tests.support.installations import Staff, open_app
from tests.support.items import tagged
from tests.support.wire import NO_ANSWER, Answer, Visitor

PEOPLE, CALL_TAKERS, BAGS_EACH, ROWS_IMPORTED = 50, 5, 12, 50_000
SETTLING_SECONDS = 20
"""For the rest of the work that follows a start, which `starting` times."""
HANDOVER = "Scan and handover"


class Shift:
    def __init__(self, data: Path) -> None:
        app = open_app(data)
        self.staff = Staff(app, "KES")
        with app.app_context():
            self.people = [self.staff(Position.TRACKER, f"tracker{number}") for number in range(PEOPLE)]
            self.bags = [deque(tagged(self.staff, by=one).number for _ in range(BAGS_EACH)) for one in self.people]
            self.held_id = tagged(self.staff).id
        close_installation(app)
        self.times: dict[str, list[float]] = defaultdict(list)
        self.errors: list[str] = []

    def sign_in(self, port: int) -> None:
        def visitor(username: str) -> Visitor:
            one = Visitor(port)
            assert one.sign_in(username).status == 302
            return one

        self.handlers = [visitor(f"tracker{number}") for number in range(PEOPLE)]
        self.call_takers = [visitor("calltaker") for _ in range(CALL_TAKERS)]
        self.commander, self.reviewer, self.importer = visitor("commander"), visitor("reviewer"), visitor("calltaker")

    def timed(self, what: str, visitor: Visitor, path: str, fields: dict[str, str] | None = None) -> bool:
        """A form must be accepted, and the page that follows it must open."""
        began = time.perf_counter()
        try:
            answer = visitor.submit(path, fields) if fields else visitor.get(path)
            is_taken = not fields or answer.status == 303
            answer = visitor.get_when_ready(answer.headers["Location"]) if fields and is_taken else answer
            fault = "" if is_taken and answer.status == 200 else f"status {answer.status}"
        except NO_ANSWER as error:
            fault = repr(error)
        self.times[what].append((time.perf_counter() - began) * 1000)
        self.errors += [f"{what}: {fault}"] if fault else []
        return not fault

    def hand_over(self, giver: int, _chance: random.Random) -> None:
        receiver, path = (giver + 1) % PEOPLE, self.staff.url("custody.hand_over")
        bag = self.bags[giver].popleft()
        self.timed("Opening the form", self.handlers[giver], path)
        if self.timed(HANDOVER, self.handlers[giver], path, {"numbers": bag, "receiver_id": self.people[receiver].id}):
            self.bags[receiver].append(bag)

    def take_call(self, visitor: Visitor, chance: random.Random) -> None:
        name = "".join(chance.choices("bdklmnrst", k=1) + chance.choices("aeioulnr", k=6)).title()
        self.timed("A search", visitor, self.staff.url("home.search"), {"words": name})
        self.timed(
            "Taking a report", visitor, self.staff.url("reports.new"), {"given_name": "Ana", "family_name": name}
        )

    def show_board(self, _chance: random.Random) -> None:
        self.timed("The board", self.commander, "/i/KES/board/")

    def raise_alert(self, _chance: random.Random) -> None:
        """A hold, since the board counts those among its alerts."""

        def holds() -> list[str]:
            return re.findall(r"Holds in force: \d+", self.commander.get("/i/KES/board/").text)

        before, path = holds(), self.staff.url("holds.place", item_id=self.held_id)
        accepted(self.commander.submit(path, {"kind": "other", "reason": "A benchmark"}))
        began = time.perf_counter()
        while holds() == before:
            time.sleep(1)
        self.times["Until an alert shows"].append((time.perf_counter() - began) * 1000)

    def work(self, seconds: float, meanwhile: Callable[[float], str]) -> None:
        self.times, self.errors, over = defaultdict(list), [], threading.Event()

        def repeat(task: Callable[[random.Random], None], every: float, chance: random.Random) -> None:
            pause = chance.uniform(0, every)
            while not over.wait(pause):
                task(chance)
                pause = chance.uniform(every / 2, every * 3 / 2)

        tasks = [(partial(self.hand_over, giver), 10) for giver in range(PEOPLE)] + [
            (self.show_board, 10),
            (self.raise_alert, 10),
        ]
        tasks += [(partial(self.take_call, visitor), 30) for visitor in self.call_takers]
        threads = [threading.Thread(target=repeat, args=(*one, random.Random(n))) for n, one in enumerate(tasks)]
        for thread in threads:
            thread.start()
        try:
            print(f"  {meanwhile(time.monotonic() + seconds)}")
        finally:
            over.set()
            for thread in threads:
                thread.join()
        for what, spent in sorted(self.times.items(), key=lambda pair: pair[0] != HANDOVER):
            middle, high = statistics.median(spent), percentile(spent)
            print(f"  {what:<20}{len(spent):5}: median {middle:.0f} ms, 95th {high:.0f} ms, worst {max(spent):.0f} ms")
        print(f"  Errors: {len(self.errors)}", *sorted(set(self.errors)), flush=True)

    def is_matching(self) -> bool:
        return "<progress" in self.reviewer.get(self.staff.url("matching.status", shown="0")).text

    def wait_for_a_match(self) -> None:
        """The server begins one by itself once it has opened the records."""
        while (
            not self.is_matching() and "HX-Refresh" not in self.reviewer.get(self.staff.url("matching.status")).headers
        ):
            time.sleep(1)
        time.sleep(SETTLING_SECONDS)

    def match(self, until: float) -> str:
        looks, runs = [], 0
        while time.monotonic() < until:
            looks.append(self.is_matching())
            if not looks[-1]:
                runs += self.reviewer.submit(self.staff.url("matching.run"), {}).status == 303
            time.sleep(1)
        return f"A full match was running, with {runs} more asked for, at {sum(looks)} of {len(looks)} looks."

    def import_list(self, content: bytes, until: float) -> str:
        began, path = time.monotonic(), self.staff.url("imports.upload", key="reports")
        page = accepted(self.importer.submit(path, {}, {"file": ("calls.csv", content)}))
        assert self.importer.get_when_ready(page).status == 200
        accepted(self.importer.submit(page, {"leave_out": "1"}))
        confirmed = time.monotonic()
        until += confirmed - began
        while (is_running := "<progress" in self.importer.get(page).text) and time.monotonic() < until:
            time.sleep(1)
        return (
            f"The list was uploaded, previewed and confirmed in {confirmed - began:.0f} s, and "
            f"{'still being' if is_running else 'all'} saved {time.monotonic() - confirmed:.0f} s later."
        )


def accepted(answer: Answer) -> str:
    assert answer.status == 303, answer.text
    return answer.headers["Location"]


def main(built: Path, seconds: float, only: str | None) -> None:
    with copy_of(built) as data:
        calls = data.parent / "calls.csv"
        write_calls(calls, simulated_calls(ROWS_IMPORTED)[0])
        shift, log = Shift(data), data.parent / "log"
        with serving(data, log) as (process, port):
            began = time.monotonic()
            shift.sign_in(port)
            shift.wait_for_a_match()
            print(f"Work began {time.monotonic() - began:.0f} s after the start.")
            besides = {"match": shift.match, "import": partial(shift.import_list, calls.read_bytes())}
            for title, meanwhile in besides.items():
                if only in (None, title):
                    print(f"With {title} running")
                    shift.work(seconds, meanwhile)
                    print(f"  {megabytes(psutil.Process(process.pid)):.0f} MB, matching included")
        faults = [line for line in log.read_text().splitlines() if "ERROR" in line]
        print(f"Faults in the server's log: {len(faults)}", *faults[:5], sep="\n  ")


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("folder", type=Path)
    parser.add_argument("remains", type=int, nargs="?", default=20_000)
    parser.add_argument("--seconds", type=float, default=60, help="of each of the two")
    parser.add_argument("--only", choices=("match", "import"))
    asked = parser.parse_args()
    main(build(asked.folder, asked.remains), asked.seconds, asked.only)
