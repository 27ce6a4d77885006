"""How soon a real server answers after a start, and how much memory it then takes.

python -m benchmarks.starting FOLDER [REMAINS] [--with-matching]

It starts twice: with no snapshots, as after an upgrade or a restore, and then as on any other day.
"""

import argparse
import shutil
import sys
import threading
import time
from pathlib import Path

import psutil

from benchmarks.large_incident import build
from coroner.installation import DataFolder
from coroner.opening import close_installation
from tests.support.commands import serving
from tests.support.crawling import kind_of, links_in
from tests.support.installations import open_app
from tests.support.wire import Visitor

WITHOUT_MATCHING = "from benchmarks.large_incident import without_matching as off; off(); "
WITHOUT_MATCHING += "from coroner.cli.main import main; main()"
FIRST_NEEDS = (
    ("A handover form", "tracker", "/i/KES/custody/hand-over", None),
    ("A search", "calltaker", "/i/KES/search", {"words": "garcia"}),
    ("A tracker's home page", "tracker", "/i/KES/", None),
    ("The commander's home page", "commander", "/i/KES/", None),
    ("The status board", "commander", "/i/KES/board/", None),
)


def megabytes(server: psutil.Process) -> float:
    """Of all its processes, counting what they share once."""
    return sum(one.memory_full_info().pss for one in (server, *server.children(recursive=True))) / 2**20


def wait_until_quiet(server: psutil.Process) -> None:
    while sum(one.cpu_percent(1.5) for one in server.children()) > 20:
        pass


def first_answers(port: int, began: float) -> None:
    """Everyone comes back at once."""

    def ask(what: str, username: str, path: str, fields: dict[str, str] | None) -> None:
        visitor = Visitor(port)
        visitor.sign_in(username)
        path = visitor.submit(path, fields).headers["Location"] if fields else path
        answer, first = visitor.get(path), time.monotonic() - began
        while "Refresh" in answer.headers or "still reading the records" in answer.text:
            time.sleep(3)
            answer = visitor.get(path)
        whole = time.monotonic() - began
        print(f"  {what:<28}{first:5.1f} s, whole after {whole:5.1f} s  (status {answer.status})", flush=True)

    assert Visitor(port).get("/health").status == 200
    print(f"  {'/health':<28}{time.monotonic() - began:5.1f} s", flush=True)
    people = [threading.Thread(target=ask, args=need) for need in FIRST_NEEDS]
    for step in (threading.Thread.start, threading.Thread.join):
        for person in people:
            step(person)


def open_every_kind_of_page(port: int, routes: object) -> int:
    opened = set()
    for username in ("commander", "reviewer", "calltaker", "interviewer", "notifier", "release", "tracker"):
        visitor = Visitor(port)
        visitor.sign_in(username)
        waiting = links_in(visitor.get("/i/KES/"))
        while waiting:
            kind = kind_of(routes, url := waiting.pop())[1]
            if "." not in url and kind not in opened:
                opened.add(kind)
                waiting += links_in(visitor.get_when_ready(url))
    return len(opened)


def main(data: Path, with_matching: bool) -> None:
    app = open_app(data)
    close_installation(app)
    shutil.rmtree(DataFolder(data).snapshots, ignore_errors=True)
    program = (sys.executable, "-m", "coroner") if with_matching else (sys.executable, "-c", WITHOUT_MATCHING)
    for title in ("With no snapshots", "With snapshots"):
        print(title)
        began = time.monotonic()
        with serving(data, data.parent / "server.log", program=program) as (process, port):
            server = psutil.Process(process.pid)
            first_answers(port, began)
            wait_until_quiet(server)
            print(f"  Everything open after {time.monotonic() - began:.0f} s, in {megabytes(server):.0f} MB")
            kinds = open_every_kind_of_page(port, app.url_map.bind("localhost"))
            print(f"  {megabytes(server):.0f} MB after {kinds} kinds of page", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("folder", type=Path)
    parser.add_argument("remains", type=int, nargs="?", default=20_000)
    parser.add_argument("--with-matching", action="store_true")
    asked = parser.parse_args()
    main(build(asked.folder, asked.remains), asked.with_matching)
