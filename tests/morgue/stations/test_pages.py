"""The smaller forms, each posted as the position that uses it."""

import pytest

from coroner.access.positions import Position
from coroner.forensics.restrictions import Restriction
from coroner.incidents.models import PlaceKind
from coroner.incidents.places import add_place
from coroner.ledger.queries import find_all
from evidence.effects.service import effects_of
from morgue.examination import forms, leads
from morgue.examination.models import FormKind
from morgue.examination.specimens import specimens_of
from morgue.stations import groups, service
from morgue.stations.anatomy import BodyPart
from morgue.stations.codes import Basis, Station
from morgue.storage.models import Interment, StorageUnit
from morgue.storage.service import put_in_slot
from tests.support.cases import examined_case, received_case, split_bag, through

pytestmark = pytest.mark.sqlite_only


@pytest.fixture
def post(staff):
    def post(position, endpoint, typed=None, **values):
        client = staff.client(position)
        answer = client.submit(staff.url(endpoint, **values), typed)
        assert answer.status_code == 303, answer.text.partition("error-summary")[2][:400]
        page = client.get(answer.location)
        assert page.status_code == 200
        return page.text

    return post


def test_a_case_is_corrected_restricted_and_given_another_tracker_and_station(staff, post):
    case, assistant = examined_case(staff), staff(Position.FORENSIC_ASSISTANT)
    weight = {"weight_kg": "61 kg", "reason": "The gurney was on the scale", "_version": case.version}
    post(Position.RECEIVING, "cases.weight", weight, case_id=case.id)
    restricted = {"restrictions": "watcher", "_version": case.version}
    post(Position.RECONCILIATION, "cases.restrictions", restricted, case_id=case.id)
    post(Position.RECEIVING, "cases.tracker", {"tracker_id": assistant.id}, case_id=case.id)
    page = post(Position.TRACKER, "cases.add_station", {"station": "prints", "reason": "Smudged"}, case_id=case.id)
    assert (case.weight_kg, case.restrictions, case.tracker_id) == (61, (Restriction.WATCHER,), assistant.id)
    assert "Next: Prints" in page and case.number in staff.client(Position.FORENSIC_ASSISTANT).get("/i/TST/").text


def test_a_repeat_visit_starts_from_the_last_and_both_stay_readable(staff, post):
    case = examined_case(staff)
    service.add_station(staff(Position.PATHOLOGY), case, Station.PATHOLOGY, reason="Second opinion")
    form = post(Position.PATHOLOGY, "stations.arrive", station="pathology", case_id=case.id)
    assert "repeat visit" in form and 'value="anchor, blue ink"' in form
    typed = {"extent": "full", "outcome": "full", "cause": "Smoke", "_edition": "1"}
    post(Position.PATHOLOGY, "examination.fill", typed, case_id=case.id, kind="pathology")
    page = staff.client(Position.TRACKER).get(staff.url("examination.read", case_id=case.id, kind="pathology")).text
    assert case.cause == "Smoke" and "Earlier visit" in page and "Multiple blunt force injuries" in page


def test_the_trackers_description_takes_feet_and_pounds_and_a_draft_can_be_discarded(staff, post):
    case, tracker = received_case(staff), staff(Position.TRACKER)
    forms.save_draft(tracker, case, FormKind.DESCRIPTION, {"notes": "Wrong case"}, began_from=0)
    post(Position.TRACKER, "examination.discard", case_id=case.id, kind="description")
    assert forms.open_drafts(tracker, case, FormKind.DESCRIPTION) == []
    typed = {"description-height_min_cm": "5'10\"", "description-weight_kg": "160 lbs"}
    page = post(Position.TRACKER, "examination.fill", typed, case_id=case.id, kind="description")
    assert "178 cm (5 ft 10 in)" in page and "72.6 kg (160 lb)" in page


def test_effects_papers_and_specimens_are_recorded_beside_the_forms(staff, post):
    case, actor = received_case(staff), staff(Position.MORGUE_EFFECTS)
    ring = {"description": "Yellow metal ring"}
    early = staff.client(Position.MORGUE_EFFECTS).submit(staff.url("leads.tag_effect", case_id=case.id), ring)
    assert "must be photographed" in early.text
    through(staff, case, Station.PHOTOGRAPHY)
    post(Position.MORGUE_EFFECTS, "leads.tag_effect", ring, case_id=case.id)
    assert [effect.description for effect in effects_of(actor, case.item_id)] == ["Yellow metal ring"]

    post(Position.MORGUE_EFFECTS, "leads.record_paper", {"kind": "passport", "number": "X1"}, case_id=case.id)
    (paper,) = leads.papers_of(actor, case)
    post(Position.MORGUE_EFFECTS, "leads.withdraw_paper", {"reason": "Wrong case"}, paper_id=paper.id)
    assert leads.papers_of(actor, case) == []

    post(Position.PATHOLOGY, "leads.take_specimen", {"kind": "blood", "use": "toxicology"}, case_id=case.id)
    (blood,) = specimens_of(actor, case)
    to_send = staff.client(Position.LABORATORY).get(staff.url("specimens.index")).text
    assert staff.url("loans.new", item=blood.item_id) in to_send
    result = {"result": "No alcohol", "_version": "1"}
    assert "Result: No alcohol" in post(Position.LABORATORY, "specimens.result", result, specimen_id=blood.id)


def test_a_reassociation_is_undone_on_its_page(staff, post):
    _, (hand, forearm) = split_bag(staff, [BodyPart.LEFT_HAND], [BodyPart.LEFT_FOREARM])
    link = groups.reassociate(staff(Position.PATHOLOGY), hand, forearm, basis=Basis.ARTICULATION, grounds="The wrist")
    page = post(Position.ANTHROPOLOGY, "cases.undo_reassociation", {"reason": "DNA differs"}, link_id=link.id)
    assert "Undone: DNA differs" in page and hand.group_id is None


def test_a_trailer_is_set_up_and_a_case_taken_from_it_to_a_grave_and_back(staff, post):
    oic, position, case = staff(Position.MORGUE_OPERATIONS_OIC), Position.MORGUE_OPERATIONS_OIC, examined_case(staff)
    layout = {"racks": "2", "slots_per_rack": "3", "coldest": "36 F", "warmest": "42 F", "hours_between_readings": "2"}
    trailer = add_place(oic, name="Reefer 7", kind=PlaceKind.COLD_STORAGE)
    post(position, "storage.new_unit", layout | {"place_id": trailer.id})
    (unit,) = find_all(oic, StorageUnit)
    post(position, "storage.change_unit", layout | {"racks": "3", "reason": "More", "_version": "1"}, unit_id=unit.id)
    assert (unit.name, unit.capacity, unit.warmest) == ("Reefer 7", 9, 5.6)
    put_in_slot(oic, case, unit, "C3")
    assert "its slot is free" in post(Position.TRACKER, "storage.take_out", case_id=case.id)

    site = add_place(oic, name="County plot", kind=PlaceKind.INTERMENT)
    grave = {"number": case.number, "authority": "Order 9", "place_id": site.id, "grave": "B-2", "marker": "Stake"}
    page = post(position, "interments.new", grave | {"latitude": "39.9", "longitude": "-121.05", "depth_cm": "5 ft"})
    assert "39.900000, -121.050000" in page and "152 cm" in page
    (buried,) = find_all(oic, Interment)
    post(position, "interments.exhume", {"number": case.number, "reason": "Identified"}, interment_id=buried.id)
    assert buried.exhumed_at and case.item.holder_id == oic.id
