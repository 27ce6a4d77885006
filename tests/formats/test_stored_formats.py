"""What each format's release stored opens, whole, in this version. If this fails, add a migration."""

import json
import tarfile
from pathlib import Path

import pytest
import sqlalchemy as sa

from coroner.access import sessions, staffing
from coroner.cli.options import opened
from coroner.database import db
from coroner.incidents.service import find_incident
from coroner.installation import FORMAT, DataFolder
from coroner.ledger.records import Row
from coroner.ledger.verify import verify
from coroner.vault.files import read_file
from coroner.vault.models import StoredFile
from evidence.items.service import find_item
from family_assistance.missing.models import MissingPerson
from tests.support.commands import coroner


@pytest.fixture(params=range(1, FORMAT + 1))
def stored(request, tmp_path):
    with tarfile.open(Path(__file__).with_name(f"format-{request.param}.tar.xz")) as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)  # Python 3.11.2 has none
        archive.extractall(tmp_path)
    return tmp_path, json.loads((tmp_path / "facts.json").read_text())


def test_a_stored_installation_opens_whole(stored, monkeypatch):
    root, facts = stored
    monkeypatch.setenv("CORONER_KEY_FILE", str(root / "master.key"))
    monkeypatch.setenv("CORONER_PASSPHRASE", facts["passphrase"])
    with opened(DataFolder(root / "data")):
        seq, start = facts["printed_checkpoint"].split(":")
        assert verify([(int(seq), start)]).problems == []
        for table, count in facts["rows"].items():
            model = Row.by_table[table]
            rows = db.session.scalars(sa.select(model)).all()
            assert len([[getattr(row, name) for name in model.sealed_fields] for row in rows]) == count

        account = sessions.check_password("commander", facts["password"], "127.0.0.1")
        commander = staffing.actor_for(account, find_incident("TST").scope)
        tagged = find_item(commander, facts["tag"])
        assert (tagged.number, tagged.description) == (facts["tag"], facts["description"])
        assert db.session.get(MissingPerson, facts["person"]["id"]).name == facts["person"]["name"]
        assert (root / "picture.jpg").read_bytes() in map(read_file, db.session.scalars(sa.select(StoredFile)))


def test_a_stored_backup_restores_with_its_recovery_code(stored):
    root, facts = stored
    arguments = (root / "installation.backup", "--data", root / "new", "--recovery-code", facts["recovery_code"])
    result = coroner("restore", *arguments, CORONER_HOME=root / "a clean machine")
    assert result.exit_code == 0, result.stderr
    assert f"verified {facts['entries_backed_up']} ledger entries" in result.stdout
