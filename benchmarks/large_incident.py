"""Builds an incident of any size on SQLite, from the demo and copies of its people, and keeps it for `at_size`.

python -m benchmarks.large_incident FOLDER [REMAINS]

Each copy has its own ids, numbers, names, birthdays and phones, and is sealed and signed like any record, so the
shares of examined, identified, notified and released cases are the demo's. Only current revisions are copied.
"""

import os
import random
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import msgspec

from benchmarks.simulated_calls import Habits, _Town
from coroner.access.actor import Actor, console
from coroner.database import db, utc_text
from coroner.demo.build import build_demo
from coroner.incidents.service import find_incident
from coroner.installation import installation
from coroner.ledger.actions import Action
from coroner.ledger.records import Row, new_id
from coroner.ledger.revisions import Revision, digest_of
from coroner.ledger.transactions import transaction
from coroner.ledger.writing import _next_entry
from coroner.numbers import Number
from coroner.opening import close_installation
from morgue.matching import board as matching
from morgue.release.service import _withdraw, cleared_releases
from tests.support.installations import PASSWORD, new_installation, open_app

COPIED = Action("benchmark.copied", "Copied a record for a benchmark")
REPORTS_TO_A_CASE = 2.5
_ALWAYS = """item transport_manifest effect hold clearance missing_person missing_report person_merge call_back
    kin_relative kin_tie kin_authorization kin_wishes family_liaison family_contact am_statement am_reference_sample
    notification morgue_case morgue_specimen print_search comparison_report identification identification_evidence
    death_certificate remains_release"""
# The rest go into every nth copy only, which holds the ledger to about 25 entries a case.
EVERY = dict.fromkeys(_ALWAYS.split(), 1) | {"am_request": 3, "am_document": 3, "custody_event": 10, "station_form": 10}
_ID, _TAG = re.compile(rb'"([0-9a-f]{32})"'), re.compile(rb"KES-([0-9]{5})-[A-Z]")


def use_keys_in(folder: Path) -> None:
    for name in [name for name in os.environ if name.startswith("CORONER_")]:
        del os.environ[name]  # so that it never touches a real installation
    os.environ["CORONER_HOME"] = str(folder / "home")


def without_matching() -> None:
    """As while its first run goes on. `matching_speed` times that, and `under_load` what it does to others."""
    matching._Keeper.catch_up = lambda *_, **__: None
    matching.reading.read = lambda _: None


class Copier:
    def __init__(self, actor: Actor) -> None:
        self.actor, self.town = actor, _Town(random.Random(1), 0, Habits())
        self.seed = {table: [row.opened().revision for row in db.session.query(Row.by_table[table])] for table in EVERY}
        self.cases = len(self.seed["morgue_case"])
        self.last_serial = {
            table: max((one.clear.get("serial", 0) for one in rows), default=0) for table, rows in self.seed.items()
        }
        self._thin_out_reports()

    def _thin_out_reports(self) -> None:
        reports = self.seed["missing_report"]
        needed = {one.clear["report_id"] for one in self.seed["call_back"]}
        needed |= set({one.clear["person_id"]: one.id for one in reports}.values())
        reports.sort(key=lambda one: one.id not in needed)
        del reports[int(REPORTS_TO_A_CASE * self.cases) :]

    def _revisions(self, number: int) -> Iterator[Revision]:
        chosen = [one for table, every in EVERY.items() if number % every == 0 for one in self.seed[table]]
        ids, shift = {one.id.encode(): new_id().encode() for one in chosen}, number * self.last_serial["item"]
        text = msgspec.json.encode(sorted(chosen, key=lambda one: one.clear["created_seq"]))
        text = _ID.sub(lambda found: b'"%b"' % ids.get(found[1], found[1]), text)
        text = _TAG.sub(lambda found: str(Number("KES", int(found[1]) + shift)).encode(), text)
        people: dict[str, dict[str, Any]] = {}
        for revision in msgspec.json.decode(text, type=list[Revision]):
            if "serial" in revision.clear:
                revision.clear["serial"] += number * self.last_serial[revision.table]
            if "family_name" in revision.fields:
                self._disguise(revision.fields, people, revision.clear.get("person_id") or revision.id)
            yield revision

    def _disguise(self, fields: dict[str, Any], people: dict[str, dict[str, Any]], person_id: str) -> None:
        town, rng = self.town, self.town.rng
        if person_id not in people:
            people[person_id] = {
                "given_name": town.name(rng.choice("FM")).title(),
                "family_name": town.name("family").title(),
                "phone": f"+1{town.phone()}",
                "street": f"{rng.randrange(1, 9999)} {town.name('family').title()} Street",
                "date_of_birth": {"month": rng.randint(1, 12), "day": rng.randint(1, 28)},
            }
        for name, value in people[person_id].items():
            if fields.get(name):
                fields[name] = fields[name] | value if isinstance(value, dict) else value

    def add_copy(self, number: int) -> None:
        key, now = installation().keyring.sealing_key(self.actor.incident.id), datetime.now(UTC)
        rows: dict[str, list[Mapping[str, Any]]] = {"ledger": []}
        with transaction() as state:
            for one in self._revisions(number):
                one.clear |= {"version": 1, "created_seq": state.head_seq + 1}
                packed = one.pack()
                rows.setdefault(one.table, []).append(one.clear | {"sealed": key.seal(packed, f"{one.table}/{one.id}")})
                entry = _next_entry(self.actor, COPIED, one.table, one.id, now, 1, digest_of(packed), None)
                rows["ledger"].append(entry | {"entered_at": utc_text(entry["entered_at"])})
            connection = db.session.connection()
            connection.exec_driver_sql("PRAGMA defer_foreign_keys=ON")
            connection.exec_driver_sql("PRAGMA cache_size=-400000")
            for table, values in rows.items():
                names, marks = ", ".join(f'"{name}"' for name in values[0]), ", ".join(f":{name}" for name in values[0])
                connection.exec_driver_sql(f'INSERT INTO "{table}" ({names}) VALUES ({marks})', values)


def withdraw_copied_clearances(actor: Actor) -> None:
    """A copy of a clearance does not stand, and a server would spend minutes finding that out."""
    with transaction():
        for release in cleared_releases(actor)[1:]:
            _withdraw(actor, release, "A copy")


def build(folder: Path, remains: int) -> Path:
    """The data folder of that size, built unless it is there already."""
    use_keys_in(folder)
    seed, unfinished, built = folder / "demo", folder / f"{remains}.unfinished", folder / str(remains)
    if built.exists():
        return built
    if not seed.exists():
        app = new_installation(seed)
        with app.app_context():
            build_demo(password=PASSWORD)
        close_installation(app)
    shutil.rmtree(unfinished, ignore_errors=True)
    app = open_app(shutil.copytree(seed, unfinished))
    with app.app_context():
        incident = find_incident("KES")
        assert incident is not None
        copier = Copier(console(incident.scope))
        numbers = range(1, round(remains / copier.cases))
        for first in range(0, len(numbers), 40):
            with transaction():
                for number in numbers[first : first + 40]:
                    copier.add_copy(number)
        withdraw_copied_clearances(copier.actor)
    close_installation(app)
    return unfinished.rename(built)


@contextmanager
def copy_of(built: Path) -> Iterator[Path]:
    """For a benchmark that writes."""
    with tempfile.TemporaryDirectory(dir=built.parent) as folder:
        yield shutil.copytree(built, Path(folder) / "data")


if __name__ == "__main__":
    print(build(Path(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 20_000))
