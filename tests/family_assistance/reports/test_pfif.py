import csv
import io
import zipfile
from contextlib import suppress
from datetime import timedelta
from xml.sax.saxutils import escape

import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from coroner import clock
from coroner.access.positions import Position
from coroner.cli.main import cli
from coroner.errors import Forbidden, Refused
from coroner.intake import service as imports
from coroner.intake.models import Import
from coroner.intake.values import tidy
from coroner.ledger.queries import find_newest
from evidence.incident_export import archive
from family_assistance.missing import service as missing
from family_assistance.missing.models import PersonState
from family_assistance.notification.service import clear_name
from family_assistance.reports.pfif import expiry, filing, reading, writing
from tests.support.cases import examined_case
from tests.support.families import new_relative, tell_family
from tests.support.identifications import identify
from tests.support.needs import shared_data
from tests.support.people import find_alive, new_person


def document(*records, version="1.4"):
    return f'<pfif xmlns="http://zesty.ca/pfif/{version}">{"".join(records)}</pfif>'.encode()


def record(kind, inside="", **fields):
    return f"<{kind}>{inside}{''.join(f'<{key}>{escape(text)}</{key}>' for key, text in fields.items())}</{kind}>"


def person(day=1, inside="", **fields):
    usual = {"person_record_id": "a.example/1", "source_date": f"2020-01-{day:02d}T00:00:00Z", "full_name": "Ana Vang"}
    return record("person", inside, **usual | fields)


def note(day, status, **fields):
    dated = {"note_record_id": f"a.example/n{day}", "source_date": f"2020-01-{day:02d}T00:00:00Z"}
    return record("note", status=status, text=f"Note {day}", **dated | fields)


@pytest.fixture
def clerk(staff):
    return staff(Position.DATA_COLLECTION)


def load(clerk, *records, **options):
    return imports.import_file(clerk, "pfif", document(*records, **options), "finder.xml")[1]


def dry_run(path):
    result = CliRunner().invoke(cli, ["import", "reports", str(path), "--dry-run"])
    return list(csv.DictReader(io.StringIO(result.stdout))), result


@pytest.mark.parametrize(("name", "given"), [("1.4", "_test_given_name"), ("1.2", "_test_first_name")])
def test_the_sample_persons_read_as_their_readme_says(name, given):
    (row,), _ = dry_run(shared_data(f"formats/pfif/test.pfif-{name}.xml"))
    keys = ("given_name", "sex", "date_of_birth", "age", "city", "pfif_notes", "newest_claim")
    assert [row[key] for key in keys] == [given, "F", "1970-01", "35-45", "_test_home_city", "4", "is_note_author"]


@pytest.mark.parametrize(
    ("name", "exit_code", "said"),
    [
        ("test.pfif-1.2-believed-dead.xml", 0, "believed_dead (a claim only)"),
        ("expired-1.4.xml", 0, "not a new missing person"),
        ("sample-import.csv", 1, "Row 2: It has too many cells for the 29 headings"),
        ("persons.xlsx", 0, "Note on 12345, 2013-11-12 07:26 UTC: believed_alive"),
    ],
)
def test_the_other_samples_hold_no_new_person(name, exit_code, said):
    rows, result = dry_run(shared_data(f"formats/pfif/{name}"))
    assert (rows, result.exit_code) == ([], exit_code)
    assert said in result.stderr


@pytest.mark.sqlite_only
def test_the_samples_import_as_one_person_with_five_notes(staff, clerk):
    for name in ("test.pfif-1.2-believed-dead.xml", "test.pfif-1.4.xml", "test.pfif-1.2.xml", "persons.xlsx"):
        imports.import_file(clerk, "pfif", shared_data(f"formats/pfif/{name}").read_bytes(), name)
    (only,) = missing.persons(clerk)
    assert "_test_full_name2; _test_alternate_name1" in only.other_names
    assert len(filing.notes_on(clerk, filing.records_of(clerk, only))) == 5
    page = staff.client(Position.DATA_COLLECTION).get(staff.url("missing.person", person_id=only.id)).text
    assert "test.google.com/person.999, a record that is not here" in page


def test_a_sheet_keeps_its_own_time_zone(tmp_path):
    lines = ",time_zone_offset\n,-5\nperson_record_id,source_date,text\n7.0,2020-01-01 22:00,Seen"
    (path := tmp_path / "notes.csv").write_text(lines)
    assert "2020-01-02 03:00 UTC" in dry_run(path)[1].stderr


@pytest.mark.sqlite_only
def test_version_1_1_is_read_by_its_older_names(clerk):
    fields = {"person_record_id": "a/1", "first_name": "Ana", "last_name": "Vang", "home_zip": "95971", "other": "Tall"}
    load(clerk, record("person", **fields), version="1.1")
    (report,) = missing.reports_of(clerk, missing.persons(clerk)[0])
    assert (report.name, report.notes, report.extra["Home postal code"]) == ("Ana Vang", "Tall", "95971")


def test_the_newest_version_wins_and_a_withdrawal_brings_back_the_last(clerk):
    load(clerk, person(2, home_city="Port Ansel"))
    load(clerk, person(1, home_city="Stale"))
    job = load(clerk, person(3, home_city="Eldergrove"))
    (only,) = missing.persons(clerk)
    assert only.city == "Eldergrove"
    imports.withdraw(clerk, job.id, "Wrong feed")
    assert (missing.persons(clerk), only.city) == ([only], "Port Ansel")


def test_a_note_is_a_claim_that_no_call_taker_sees(staff, clerk):
    load(clerk, note(5, "believed_dead", person_record_id="a.example/1"))
    job = load(clerk, person(1, note(3, "believed_alive")))
    (only,) = missing.persons(clerk)
    assert (only.state, filing.said_to_be_alive(clerk)) == (PersonState.MISSING, [])
    page = staff.client(Position.DATA_COLLECTION).get(staff.url("missing.person", person_id=only.id)).text
    assert page.index("Claim: believes they are dead") < page.index("Claim: believes they are alive")

    taker = staff.client(Position.CALL_TAKER)
    assert "dead" not in taker.get(staff.url("reports.detail", report_id=missing.reports_of(clerk, only)[0].id)).text
    assert taker.get(staff.url("imports.source", import_id=job.id)).status_code == 403

    load(clerk, note(9, "is_note_author", person_record_id="a.example/1"))
    assert ([one.id for one in filing.said_to_be_alive(clerk)], only.state) == ([only.id], PersonState.MISSING)


def test_an_expired_record_is_in_no_page_or_export_until_its_expiry_is_withdrawn(staff, clerk):
    load(clerk, person(1, note(3, "believed_alive")))
    (only,) = missing.persons(clerk)
    (report,) = missing.reports_of(clerk, only)
    load(clerk, person(1, full_name="", expiry_date="2020-02-01T00:00:00Z"))
    assert (missing.persons(clerk), filing.said_to_be_alive(clerk)) == ([], [])
    commander = staff.client(Position.COMMANDER)
    for url in (staff.url("missing.person", person_id=only.id), staff.url("reports.detail", report_id=report.id)):
        assert "Expired record" in (page := commander.get(url).text) and "Vang" not in page
    exported = zipfile.ZipFile(io.BytesIO(b"".join(archive.stream(staff(Position.COMMANDER)))))
    records = b"".join(exported.read(name) for name in exported.namelist() if name.startswith("records/"))
    assert b"_expired" in records and b"Vang" not in records and b"believed_alive" not in records
    imports.withdraw(clerk, find_newest(clerk, Import).id, "Another registry's feed")
    assert [one.name for one in filing.said_to_be_alive(clerk)] == [report.name] == ["Ana Vang"]


def test_an_expiry_gives_notice_and_leaves_a_person_of_whom_more_is_known(staff, clerk, monkeypatch):
    ends = clock.now() + timedelta(days=2)
    load(clerk, person(1, note(3, "believed_alive"), expiry_date=f"{ends:%Y-%m-%dT%H:%M:%SZ}"))
    (only,) = missing.persons(clerk)
    assert "Leaving the missing list" in staff.client(Position.ANTE_MORTEM_OIC).get(staff.url("pfif.index")).text
    new_relative(staff, only)
    assert expiry.about_to_go(clerk) == []
    monkeypatch.setattr(clock, "now", lambda: ends + timedelta(minutes=1))
    expiry.expire_everywhere()
    assert (missing.persons(clerk), only.name, missing.reports_of(clerk, only)) == ([only], "Ana Vang", [])
    assert filing.said_to_be_alive(clerk) == []


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (document(person())[:-20], "broken or cut short"),
        (b'<!DOCTYPE pfif [<!ENTITY a "b">]>' + document(person()), "DOCTYPE"),
        (document("<a>" * 50), "nested more than"),
        (document(person(), version="2.0"), "Versions 1.1 to 1.4"),
        (document(), "no persons and no notes"),
        (b"<html></html>", "not PFIF"),
    ],
)
def test_what_is_not_pfif_is_refused_with_its_cause(content, message):
    with pytest.raises(Refused, match=message):
        reading.read_pfif(content)


@given(st.text(st.characters(categories=["L", "N", "P", "S", "Zs"])), st.sampled_from(["utf-8-sig", "utf-16"]))
def test_any_name_survives_reading(name, encoding):
    content = document(person(full_name=name)).decode().encode(encoding)
    assert reading.is_pfif(content)
    assert reading.read_pfif(content).rows[1][reading.COLUMNS.index("full_name")] == tidy(name)


def test_a_declared_code_page_is_followed():
    text = '<?xml version="1.0" encoding="Shift_JIS"?>' + document(person(full_name="山田 太郎")).decode()
    assert "山田 太郎" in reading.read_pfif(text.encode("shift_jis")).rows[1]


@given(st.data())
def test_a_damaged_file_is_read_or_refused(data):
    whole = document(person(1, note(2, "believed_alive")))
    at = data.draw(st.integers(0, len(whole)))
    with suppress(Refused):
        table = reading.read_pfif(whole[:at] + data.draw(st.binary(max_size=4)) + whole[at + 2 :])
        assert {len(row) for row in table.rows} == {len(reading.COLUMNS)}


@pytest.fixture
def exported(staff):
    oic = staff(Position.ANTE_MORTEM_OIC)
    names = ("Sought <&>", "Safe", "Hidden", "Ended", "Uncleared")
    sought, safe, hidden, ended, _ = (new_person(staff, name, street="14 Heron Way") for name in names)
    for one in (sought, safe, hidden, ended):
        writing.publish(oic, one, agreed_by="Her husband")
    find_alive(staff, safe, whereabouts="Harbour refuge")
    find_alive(staff, hidden, undisclosed=True)
    writing.end_publication(oic, ended, reason="The family changed their mind")
    before = writing.export_pfif(oic)
    identify(staff, examined_case(staff), sought)
    assert writing.export_pfif(oic) == before
    return before


def test_the_export_holds_only_what_is_cleared(staff, exported):
    rows = [dict(zip(reading.COLUMNS, row, strict=True)) for row in reading.read_pfif(exported).rows[1:]]
    assert [row["first_name"] or row["status"] for row in rows] == ["Sought <&>", "Safe", "believed_alive", "", ""]
    assert not any(secret in exported for secret in (b"Heron", b"Ybarra", b"555", b"1978", b"refuge", b"Hidden"))
    with pytest.raises(Forbidden):
        writing.export_pfif(staff(Position.DATA_COLLECTION))


@pytest.mark.sqlite_only
def test_the_export_is_valid_against_the_schema(exported):
    etree.RelaxNG(etree.parse(shared_data("formats/pfif/pfif-1.4.rng"))).assertValid(etree.fromstring(exported))


@pytest.mark.sqlite_only
def test_a_death_is_exported_only_once_the_name_is_cleared(staff):
    oic, dead = staff(Position.ANTE_MORTEM_OIC), new_person(staff)
    identify(staff, examined_case(staff), dead)
    (notification,) = tell_family(staff, dead)
    assert b"Marisol" not in writing.export_pfif(oic)
    clear_name(oic, notification)
    content = writing.export_pfif(oic)
    assert b"Marisol" in content
    assert b"believed_dead" in content
    etree.RelaxNG(etree.parse(shared_data("formats/pfif/pfif-1.4.rng"))).assertValid(etree.fromstring(content))
