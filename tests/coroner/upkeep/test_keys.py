import shutil
import sqlite3
from contextlib import closing

import pytest

from coroner.access.positions import Position
from coroner.installation import installation, key_file_path
from coroner.ledger.snapshots import write_snapshot
from coroner.ledger.transactions import transaction
from coroner.ledger.verify import verify
from coroner.upkeep import rotation
from coroner.vault import keyfile
from coroner.vault.files import store_file
from coroner.vault.sealing import key_id_of
from tests.support.commands import coroner, printed

PASSPHRASE = "four unrelated words here"


@pytest.fixture
def copied(demo, tmp_path):
    """Arguments and environment for commands on a copy of the demo, whose key is in a named file."""
    shutil.copytree(installation().folder.path, tmp_path / "data")
    shutil.copy(key_file_path(installation().keyring.master.id), tmp_path / "master.key")
    return {"CORONER_DATA": tmp_path / "data", "CORONER_KEY_FILE": tmp_path / "master.key"}


def keys_in_use(data):
    with closing(sqlite3.connect(data / "coroner.db")) as database:
        tables = ("data_key", "account", "incident", "item", "past_revision")
        blobs = [blob for table in tables for (blob,) in database.execute(f"SELECT sealed FROM {table}")]
    return {key_id_of(blob) for blob in blobs + [path.read_bytes() for path in data.glob("files/*/*")]}


@pytest.mark.parametrize("step", ["make_key", "_reseal_files", "_drop_old_pages"])
def test_rotation_survives_being_interrupted(copied, monkeypatch, tmp_path, step):
    before, old_key = keys_in_use(tmp_path / "data"), (tmp_path / "master.key").read_bytes()

    def power_cut(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(rotation, step, power_cut)
        assert coroner("key", "rotate", **copied).exit_code == 1

    finished = coroner("key", "rotate", **copied)  # it verifies the half-rotated installation first

    assert finished.exit_code == 0 and "interrupted" in finished.stderr
    assert keys_in_use(tmp_path / "data").isdisjoint(before)
    assert (tmp_path / "master.key").read_bytes() != old_key
    assert [path.read_bytes() for path in tmp_path.glob("master.key.*")] == [old_key]
    assert coroner("verify", **copied).exit_code == 0


def test_rotation_keeps_everything_verifiable(staff):
    folder, old = installation().folder, installation().keyring.master
    with transaction():
        store_file(staff(Position.COMMANDER), b"a photograph", name="one.jpg", media_type="image/jpeg")
    write_snapshot("names", staff(Position.COMMANDER).incident.id, 1, {"id": "Under the old key"})
    new = keyfile.new_master_key()
    rotation.begin_rotation(new, keyfile.unprotected_key_file(new))
    rotation.finish_rotation()
    assert folder.unattended_key().id == new.id != old.id
    assert not folder.snapshots.exists()
    assert verify().problems == []


def test_custodians_lock_the_key_and_a_wrong_key_makes_no_new_one(tmp_path):
    home = {"CORONER_HOME": tmp_path}
    coroner("init", "--unattended", **home)
    assert coroner("key", "add-custodian", "Ana", typed=f"{PASSPHRASE}\n" * 2, **home).exit_code == 0
    assert printed(coroner("key", "show", **home), "Custodians") == "Ana"
    assert "locked" in coroner("verify", **home).stderr

    unlocked = home | {"CORONER_PASSPHRASE": PASSPHRASE}
    assert "last custodian" in coroner("key", "remove-custodian", "Ana", **unlocked).stderr
    assert printed(coroner("reset-password", "admin", **unlocked), "First password")
    secret = coroner("key", "show", "--secret", **unlocked).stdout.strip()
    assert coroner("verify", CORONER_MASTER_KEY=secret, **home).exit_code == 0

    keyfile.unprotected_key_file(keyfile.new_master_key()).write(tmp_path / "other.key")
    for path, message in ((tmp_path / "other.key", "another installation"), (tmp_path / "gone.key", "cannot be read")):
        result = coroner("serve", CORONER_KEY_FILE=path, **home)
        assert result.exit_code == 1 and message in result.stderr and "No new key was made" in result.stderr
    assert not (tmp_path / "gone.key").exists()
