from pathlib import Path

import pytest

from coroner.access.actor import console
from coroner.access.positions import Position
from coroner.incidents import places
from coroner.incidents.models import Place, PlaceKind
from coroner.installation import installation
from coroner.ledger import mirror, snapshots
from coroner.ledger.mirror import Mirror
from coroner.ledger.transactions import head

pytestmark = pytest.mark.sqlite_only


@pytest.fixture
def opened():
    return []


@pytest.fixture
def commander(staff):
    return staff(Position.COMMANDER)


@pytest.fixture
def names(commander, opened, monkeypatch):
    """With a snapshot on the disk, and nothing in memory."""
    monkeypatch.setattr(mirror, "SNAPSHOT_AFTER_ROWS", 0)
    places.add_place(commander, name="Old hangar", kind=PlaceKind.MORGUE)
    names = Mirror(Place, lambda row: opened.append(row.name) or row.name)
    names.keep_ready(commander)
    installation().memory.clear()
    opened.clear()
    yield names
    snapshots.delete_snapshots()


def test_a_start_opens_only_the_rows_written_since_the_snapshot(commander, names, opened):
    places.add_place(commander, name="New hangar", kind=PlaceKind.MORGUE)
    assert list(names.of(commander).values())[-2:] == ["Old hangar", "New hangar"]
    assert opened == ["New hangar"]
    (path,) = installation().folder.snapshots.iterdir()
    assert b"hangar" not in path.read_bytes()


@pytest.mark.parametrize("fault", ["damaged", "another version", "another history", "not a plain value"])
def test_a_snapshot_that_does_not_fit_is_passed_over(commander, names, opened, monkeypatch, fault):
    (path,), seq = installation().folder.snapshots.iterdir(), head()[0]
    if fault == "damaged":
        path.write_bytes(path.read_bytes()[:-1])
    elif fault == "another version":
        monkeypatch.setattr(snapshots, "_program", lambda: "another")
    elif fault == "another history":
        monkeypatch.setattr(snapshots, "head", lambda: (seq, "0" * 64))
        snapshots.write_snapshot(names.name, commander.incident.id, seq, {"x": "Lost hangar"})
    else:
        snapshots.write_snapshot(names.name, commander.incident.id, seq, {"x": Path("hangar")})
    assert list(names.of(commander).values()) == opened
    assert "Old hangar" in opened


def test_every_mirror_of_the_demo_comes_back_the_same(demo):
    actor, mirrors = (
        console(demo.staff[Position.COMMANDER].scope),
        [one for one in mirror._MIRRORS if "test" not in one.name],
    )
    try:
        for one in mirrors:
            snapshots.write_snapshot(one.name, actor.incident.id, 1, one.of(actor))
            assert snapshots.read_snapshot(one.name, actor.incident.id) == (1, one.of(actor)), one.name
    finally:
        snapshots.delete_snapshots()
    assert len({one.name for one in mirrors}) == len(mirrors) > 30
