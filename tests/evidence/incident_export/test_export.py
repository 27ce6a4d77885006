import hashlib
import io
import json
import zipfile

import pytest

from coroner.access.actor import console
from coroner.access.models import Ground
from coroner.access.positions import Position
from coroner.access.restricted.service import restrict
from coroner.incidents.models import IncidentState
from coroner.incidents.service import set_incident_state
from coroner.ledger import chain
from coroner.ledger.queries import find_all
from coroner.ledger.transactions import transaction
from coroner.ledger.writing import save
from coroner.vault.files import FILE_STORED, path_of, store_file
from evidence.incident_export import archive, contents
from evidence.photos.models import Audience, PhotoExport
from evidence.photos.service import attach
from family_assistance.center.models import CounsellingNote
from tests.support.api import new_token
from tests.support.items import checked_picture, remains_in_transit, tagged
from tests.support.people import new_person

GROUND = {"ground": "court_order", "reference": "CV-118", "recipient": "Superior Court"}


def export(staff, **typed):
    return staff.client(Position.COMMANDER).submit(staff.url("incident_export.download"), typed, buffered=True)


def opened(content):
    with zipfile.ZipFile(io.BytesIO(content)) as file:
        members = {name: file.read(name) for name in file.namelist()}
    return {name: one if name.startswith("files/") else json.loads(one) for name, one in members.items()}


def picture_of(staff, item, audience):
    return attach(staff(Position.RECOVERY), item.id, [checked_picture()], audience=audience)[0]


def test_it_holds_records_with_their_history_files_and_signed_entries(staff, monkeypatch):
    monkeypatch.setattr(contents, "BATCH", 2)
    items, person = [remains_in_transit(staff) for _ in range(3)], new_person(staff)
    picture, elsewhere = picture_of(staff, items[0], Audience.ITEM), tagged(staff.in_another_incident())
    members = opened(export(staff).data)
    manifest, records = members["manifest.json"], members["records/item.json"]
    assert [one["number"] for one in records] == [item.number for item in items]
    assert [one["holder_id"] for one in records[0]["_earlier"]][-1] == staff(Position.RECOVERY).id
    assert manifest["staff"][records[0]["holder_id"]] == staff(Position.TRANSPORT).name
    assert members["records/missing_person.json"][0]["family_name"] == person.family_name
    assert hashlib.sha256(members[manifest["files"][picture.file_id]]).hexdigest() == picture.sha256
    assert elsewhere.id not in str(members)
    assert members["ledger.json"][-1]["action"] == "incident.exported"
    for entry in members["ledger.json"]:
        signed = entry | {"signature": bytes.fromhex(entry["signature"])}
        assert chain.fault_in(signed, bytes.fromhex(manifest["public_key"])) is None


@pytest.mark.sqlite_only
def test_what_the_commander_may_not_see_stays_out(staff):
    counsellor = staff(Position.PEER_COUNSELLOR)
    token, _ = new_token(staff, Position.TRACKER)
    with transaction():
        note = save(counsellor, CounsellingNote(counsellor_id=counsellor.id, notes="Slept badly"), FILE_STORED)
        store_file(console(counsellor.incident), b"genotypes", name="plate.txt", media_type="text/plain")
    members = opened(export(staff).data)
    assert {"counselling_note", "dna_profile", "responder_injury"} < set(members["manifest.json"]["withheld_tables"])
    assert not [one for one in (note.id, token.secret_digest, "genotypes", "argon2") if one in str(members)]


@pytest.mark.sqlite_only
def test_pictures_of_remains_go_only_on_a_recorded_legal_ground(staff):
    picture = picture_of(staff, tagged(staff), Audience.REMAINS)
    assert not [name for name in opened(export(staff).data) if name.startswith("files/")]
    assert export(staff, ground="court_order").status_code == 422
    manifest = opened(export(staff, **GROUND).data)["manifest.json"]
    (ground,) = find_all(staff(Position.COMMANDER), PhotoExport)
    assert (list(manifest["files"]), manifest["photo_export_id"]) == ([picture.file_id], ground.id)
    assert ground.attachment_ids == (picture.id,)


@pytest.mark.sqlite_only
def test_a_closed_incident_exports_and_a_lost_file_is_named(staff):
    picture = picture_of(staff, tagged(staff), Audience.ITEM)
    path_of(picture.file_id).unlink()
    set_incident_state(staff(Position.COMMANDER), IncidentState.CLOSED, reason="Over")
    assert opened(export(staff).data)["manifest.json"]["damaged_files"] == [picture.file_id]


def test_the_demo_streams_in_pieces_and_every_table_is_as_its_schema_says(demo):
    pieces = list(archive.stream(demo.staff[Position.COMMANDER]))
    members = opened(b"".join(pieces))
    assert max(map(len, pieces)) < sum(map(len, pieces)) / 4
    for table in members["manifest.json"]["tables"]:
        described = members["schema.json"]["$defs"][table]["properties"].keys()
        for one in members[f"records/{table}.json"]:
            assert one.keys() - {"_reason", "_earlier", "_void", "_expired"} == described, table


@pytest.mark.sqlite_only
def test_someone_kept_out_of_a_restricted_case_gets_no_export(staff):
    deputy = staff(Position.DEPUTY_COMMANDER)
    restrict(
        staff(Position.COMMANDER), number=new_person(staff).number, ground=Ground.COLLEAGUE, kept_out_ids=(deputy.id,)
    )
    assert staff.client(Position.DEPUTY_COMMANDER).submit(staff.url("incident_export.download")).status_code == 403
    assert export(staff).mimetype == "application/zip"
