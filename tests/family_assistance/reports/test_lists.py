import csv
import io

import pytest
from click.testing import CliRunner

from coroner.access.positions import Position
from coroner.cli.main import cli
from coroner.errors import Refused
from coroner.intake import running
from coroner.intake import service as imports
from coroner.ledger import verify
from coroner.ledger.queries import find_all
from coroner.opening import close_installation
from family_assistance.missing import likeness
from family_assistance.missing import service as missing
from family_assistance.missing.models import Priority
from family_assistance.reports import manifests
from family_assistance.reports.models import Manifest, Report
from family_assistance.reports.schemas import ManifestSchema
from tests.support.families import new_relative
from tests.support.installations import new_account, new_incident, new_installation
from tests.support.needs import shared_data
from tests.support.people import new_report

FIRST = """MANIFEST FLT 9 REV 1
SEAT,PASSENGER NAME,GENDER,DOB
1A,LINDQVIST/SOLVEIG MRS,F,02FEB61
1B,LINDQVIST/STELLAN MR,M,30JUL59
2A,OYELARAN/FARIDA MS,F,14APR90
2B,PETRAKIS/TOBIAS MR,M,05MAY85
3A,YAMASHIRO/YUMIKO MS,F,11NOV71
"""
SECOND = (
    FIRST.replace("REV 1", "REV 2")
    .replace("1B,", "7C,")
    .replace("OYELARAN", "OYELERAN")
    .replace("PETRAKIS/TOBIAS MR,M,05MAY85", "DRUMMOND/IMOGEN MISS,F,09SEP01")
)


@pytest.fixture
def taker(staff):
    return staff(Position.CALL_TAKER)


def coroner(*arguments):
    return CliRunner().invoke(cli, [str(argument) for argument in arguments])


@pytest.mark.parametrize("name", ["calls.csv", "manifest.csv", "shelter_desk.txt"])
def test_the_sample_lists_read_as_expected(name):
    path = shared_data(f"intake/{name}")
    result = coroner("import", "reports", path, "--dry-run")
    expected = list(csv.reader(io.StringIO(path.with_suffix(".expected.csv").read_text(encoding="utf-8"))))
    assert result.exit_code == 0
    assert [row[:6] for row in csv.reader(io.StringIO(result.stdout))] == expected


def test_a_dry_run_prints_the_good_rows_and_names_the_others(tmp_path):
    (path := tmp_path / "list.csv").write_text("Name;Born;Cell\nVang, Pa Houa;1990;530.555.0126\n;1980;\n")
    result = coroner("import", "reports", path, "--dry-run")
    assert result.stdout == "given_name,family_name,sex,date_of_birth,age,phone\nPa Houa,Vang,,1990,,+15305550126\n"
    assert result.exit_code == 1
    assert "Row 3: It has no name" in result.stderr


def test_the_commands_import_once_and_export_text_as_text(tmp_path):
    app = new_installation(tmp_path / "data")
    with app.app_context():
        new_incident("TST", new_account("commander", opens_incidents=True))
    close_installation(app)
    (path := tmp_path / "list.csv").write_text("First,Last\nRenée,Null\n=cmd(),Abara\n", encoding="utf-8")
    data = ("--data", tmp_path / "data")
    assert "Rows imported: 2" in coroner("import", "reports", path, *data).stderr
    assert "Rows imported: 0 (2 imported before" in coroner("import", "reports", path, *data).stderr
    rows = csv.DictReader(io.StringIO(coroner("export", "missing", *data).stdout))
    assert [(row["given_name"], row["family_name"]) for row in rows] == [("Renée", "Null"), ("'=cmd()", "Abara")]


def test_a_long_list_is_saved_in_batches_that_verify(staff, taker):
    rows = "".join(f"Ana,Family{number},Row {number}\n" for number in range(imports.SHORT + 30))
    imports.import_file(taker, "reports", f"First name,Last name,Badge\n{rows}".encode(), "long.csv")
    persons = missing.persons(taker)
    assert [person.serial for person in persons] == list(range(1, imports.SHORT + 31))
    assert missing.reports_of(taker, persons[-1])[0].extra == {"Badge": f"Row {imports.SHORT + 29}"}
    assert verify.verify().problems == []


def test_withdrawing_a_list_leaves_those_about_whom_more_is_known(staff, taker):
    _, job = imports.import_file(taker, "reports", FIRST.encode(), "list.csv")
    called_about, with_kin, *_ = missing.persons(taker)
    new_report(staff, person_id=called_about.id)
    new_relative(staff, with_kin)
    imports.withdraw(taker, job.id, "Yesterday's flight")
    assert missing.persons(taker) == [called_about, with_kin]


def test_a_revision_is_compared_and_drops_nobody_from_the_missing_list(staff, taker):
    _, first = imports.import_file(taker, "manifest", FIRST.encode(), "rev1.csv")
    _, second = imports.import_file(taker, "manifest", SECOND.encode(), "rev2.csv")
    before, after = find_all(taker, Manifest)
    names = {row.id: row.name for row in find_all(taker, Report)}
    assert [(names.get(one.before_id), names.get(one.after_id)) for one in after.changes] == [
        ("TOBIAS PETRAKIS", None),
        (None, "IMOGEN DRUMMOND"),
        ("STELLAN LINDQVIST", "STELLAN LINDQVIST"),
        ("FARIDA OYELARAN", "FARIDA OYELERAN"),
    ]
    assert "Seat: was 1B, now <b>7C</b>" in staff.client(Position.CALL_TAKER).get(staff.url("manifests.latest")).text

    priorities = {person.name: person.priority for person in missing.persons(taker)}
    assert len(priorities) == 7
    assert (priorities["TOBIAS PETRAKIS"], priorities["STELLAN LINDQVIST"]) == (Priority.POSSIBLE, Priority.KNOWN)
    assert [pair.second.name for pair in likeness.possible_duplicates(taker)] == ["FARIDA OYELERAN"]

    with pytest.raises(Refused, match="later revision"):
        imports.withdraw(taker, first.id, "Old")
    imports.withdraw(taker, second.id, "Sent by mistake")
    assert [person.priority for person in missing.persons(taker)] == [Priority.KNOWN] * 5
    assert manifests.current_manifests(taker) == [before]


@pytest.mark.sqlite_only
def test_a_revision_that_is_saved_in_parts_knows_its_changed_rows(taker, monkeypatch):
    monkeypatch.setattr(running, "HOLD_SECONDS", 0)
    for row in (1, 2):
        people = "".join(f"{row}-{n},Passenger{chr(65 + n)} Smith,{1950 + n}-01-02\n" for n in range(26))
        imports.import_file(taker, "manifest", f"Seat,Name,DOB\n{people}".encode(), f"rev{row}.csv")
    (revision,) = manifests.current_manifests(taker)
    assert {one.after_id for one in revision.changes} == {row.id for row in manifests.rows_of(taker, revision)}


@pytest.mark.sqlite_only
def test_only_a_later_manifest_is_asked_whether_it_is_a_revision(taker):
    assert not ManifestSchema(taker).inputs["replaces"].is_asked
    imports.import_file(taker, "manifest", FIRST.encode(), "passengers.csv")
    assert ManifestSchema(taker).inputs["replaces"].is_asked


@pytest.mark.sqlite_only
def test_a_crew_list_is_no_revision_of_the_passengers(taker):
    imports.import_file(taker, "manifest", FIRST.encode(), "passengers.csv")
    imports.import_file(taker, "manifest", b"Name,DOB\nHALDANE/WENDELL CAPT,01JAN70\n", "crew.csv")
    assert len(manifests.current_manifests(taker)) == 2
