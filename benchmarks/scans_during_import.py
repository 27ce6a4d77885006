"""How long a scan takes while a list of reports is imported and withdrawn by the same process, on SQLite.

python -m benchmarks.scans_during_import [ROWS]
"""

import os
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median, quantiles

import sqlalchemy as sa

from benchmarks.duplicates import write_calls
from benchmarks.simulated_calls import simulated_calls
from coroner.access.positions import Position
from coroner.database import db
from coroner.intake import running, service
from coroner.intake.models import Import
from coroner.ledger.queries import find_newest
from coroner.server.background import Background
from tests.support.cases import received_case
from tests.support.installations import Staff, new_account, new_incident, new_installation

BETWEEN_SCANS = 0.25


def note_holds(holds: list[float]) -> None:
    """The CPU time of each write transaction of the working thread."""
    began = threading.local()

    @sa.event.listens_for(db.engine, "begin")
    def begin(connection: sa.Connection) -> None:
        began.at = time.thread_time() if connection.get_execution_options().get("writing") else None

    @sa.event.listens_for(db.engine, "commit")
    def commit(_connection: sa.Connection) -> None:
        if getattr(began, "at", None) and threading.current_thread().name == "work":
            holds.append(time.thread_time() - began.at)


def measure(staff: Staff, content: bytes) -> None:
    taker, client, case = staff(Position.CALL_TAKER), staff.client(Position.MORGUE_OIC), received_case(staff)
    scans = [staff.url("stations.arrive", station=one, case_id=case.id) for one in ("triage", "photography")]
    holds: list[float] = []
    note_holds(holds)
    db.session.rollback()

    def while_doing(label: str, work: Callable[[], object]) -> None:
        def in_app() -> None:
            with staff.app.app_context():
                work()

        took: list[float] = []
        holds.clear()
        worker, began = threading.Thread(target=in_app, name="work"), time.perf_counter()
        worker.start()
        while worker.is_alive():
            before = time.perf_counter()
            assert client.submit(scans[len(took) % 2]).status_code == 303
            took.append(1000 * (time.perf_counter() - before))
            with client.session_transaction() as session:
                session.pop("_flashes", None)  # as the next page would
            time.sleep(BETWEEN_SCANS)
        print(
            f"{label:12}{time.perf_counter() - began:6.1f} s  {len(took):4} scans: median {median(took):4.0f} ms, "
            f"95th percentile {quantiles(took, n=20, method='inclusive')[-1]:4.0f} ms, longest {max(took):4.0f} ms;  "
            f"longest transaction {1000 * max(holds, default=0):3.0f} ms of CPU;  load {os.getloadavg()[0]:.1f}",
            flush=True,
        )

    def withdraw() -> None:
        job = find_newest(taker, Import)
        assert job is not None
        running.finish(taker, service.withdraw(taker, job.id, "A benchmark"))

    while_doing("Nothing", lambda: time.sleep(8))
    while_doing("Import", lambda: service.import_file(taker, "reports", content, "calls.csv"))
    while_doing("Withdrawal", withdraw)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["CORONER_HOME"] = folder
        write_calls(
            calls := Path(folder) / "calls.csv", simulated_calls(int(sys.argv[1]) if sys.argv[1:] else 10_000)[0]
        )
        app = new_installation(Path(folder) / "data")
        with app.app_context():
            new_incident("TST", new_account("commander", opens_incidents=True))
            background = Background(app)
            measure(Staff(app), calls.read_bytes())
            background.stop()
