"""The forms, posted as the positions that use them."""

import io
import json
import re
from datetime import timedelta

import pytest

from coroner import clock
from coroner.access.positions import Position
from coroner.ledger.queries import find_all
from evidence.custody import service as custody
from evidence.custody.discrepancies import open_discrepancies
from evidence.custody.holds import active_holds
from evidence.custody.models import LaboratoryLoan, Manifest
from evidence.effects.catalogue import claims_to
from evidence.effects.models import EffectState
from evidence.effects.service import effect_of
from evidence.items.models import Contamination, FoundAt, Item, ItemKind, ItemState, PositionSource
from evidence.items.service import children_of, find_item
from tests.support.items import SIGNATURE, held_by, jpeg, place_of, remains_in_transit, tag_number, tagged

pytestmark = pytest.mark.sqlite_only
SIGNED = {"signature": json.dumps(SIGNATURE)}


@pytest.fixture
def submit(staff):
    """Opens the form, posts it, and returns the page that follows."""

    def submit(position, endpoint, typed, **values):
        client, url = staff.client(position), staff.url(endpoint, **values)
        form = client.get(url)
        assert form.status_code == 200
        version = re.search(r'name="_version" value="(\d+)"', form.text)
        answer = client.submit(url, typed | ({"_version": version[1]} if version else {}), follow_redirects=True)
        assert answer.status_code == 200, re.findall(r"error-summary.*?</ul>", answer.text, re.DOTALL)
        return answer.text

    return submit


def test_a_finder_is_offered_their_own_pronouncement_and_it_is_not_filled_in(staff, submit):
    submit(Position.RECOVERY, "finds.new", {"number": tag_number(1), "kind": "remains", "pronounced_by": "Medic 7"})

    own = staff.client(Position.RECOVERY).get(staff.url("finds.new")).text
    assert re.search(r'name="pronounced_by"[^>]* value=""[^>]* list="pronounced_by-offered"', own)
    assert '<datalist id="pronounced_by-offered"><option value="Medic 7">' in own
    anothers = staff.client(Position.SCENE_OIC).get(staff.url("finds.new")).text
    assert "Who pronounced death" in anothers and "Medic 7" not in anothers


def test_a_team_tags_remains_and_a_wallet_and_hands_them_to_transport(staff, submit):
    bag, wallet, driver = tag_number(1), tag_number(2), staff(Position.TRANSPORT)
    find = {"number": bag, "kind": "remains", "files": (io.BytesIO(jpeg()), "a.jpg"), "hazards": "fuel"}
    assert f"{bag} is logged." in submit(Position.RECOVERY, "finds.new", find)
    submit(Position.RECOVERY, "finds.new", {"number": wallet, "kind": "effect", "near_number": bag, "nearness": "on"})

    page = submit(Position.RECOVERY, "custody.hand_over", {"numbers": f"{bag}\n{wallet}", "receiver_id": driver.id})

    assert f"Take care with {bag}: Fuel." in page
    assert [item.number for item in held_by(driver, driver.id)] == [bag, wallet]
    assert wallet in staff.client(Position.TRANSPORT).get(staff.url("home.index")).text
    assert bag in staff.client(Position.TRANSPORT).get(staff.url("custody.mine")).text


def test_a_mistyped_tag_is_caught_and_the_typing_is_kept(staff):
    typed = {"number": tag_number(12).replace("12", "21"), "kind": "remains", "description": "Under row 9"}
    page = staff.client(Position.RECOVERY).submit(staff.url("finds.new"), typed)
    assert (page.status_code, "is mistyped" in page.text, 'value="Under row 9"' in page.text) == (422, True, True)


def test_a_double_tap_logs_one_find(staff):
    for _ in range(2):
        staff.client(Position.RECOVERY).submit(staff.url("finds.new"), {"kind": "remains", "_request": "same"})
    assert len(find_all(staff(Position.RECOVERY), Item)) == 1


def test_if_one_scanned_item_is_refused_none_moves(staff):
    mine, theirs = tagged(staff), remains_in_transit(staff)
    typed = {"numbers": f"{mine.number}\n{theirs.number}", "receiver_id": staff(Position.RECEIVING).id}
    page = staff.client(Position.RECOVERY).submit(staff.url("custody.hand_over"), typed)
    assert f"Transport Tester holds {theirs.number}, not you" in page.text
    assert mine.holder_id == staff(Position.RECOVERY).id


def test_packing_loading_checking_off_storing_and_auditing(staff, submit):
    item, tote, morgue, oic = tagged(staff), tag_number(50), place_of(staff).id, staff(Position.SCENE_OIC)
    submit(Position.RECOVERY, "custody.pack", {"number": tote, "numbers": item.number, "seal_number": "T-1"})
    load = {"numbers": tote, "driver_id": staff(Position.TRANSPORT).id, "vehicle": "Van", "destination_id": morgue}
    submit(Position.RECOVERY, "transport.new", load)
    manifest_id = find_all(oic, Manifest)[0].id
    assert "has arrived" in submit(Position.RECEIVING, "transport.detail", {"numbers": tote}, manifest_id=manifest_id)
    submit(Position.RECEIVING, "custody.store", {"numbers": tote, "place_id": morgue})

    assert "1 missing" in submit(Position.TRACKER, "audits.index", {"place_id": morgue, "is_empty": "yes"})
    first, second = open_discrepancies(oic)
    assert (first.number, second.number) == (tote, item.number)
    submit(Position.SCENE_OIC, "discrepancies.settle", {"outcome": "Behind the door"}, discrepancy_id=first.id)
    submit(Position.TRACKER, "custody.take", {"numbers": tote})
    staff.client(Position.TRACKER).submit(staff.url("custody.unpack", item_id=item.id))
    assert (item.container_id, item.holder_id, open_discrepancies(oic)) == (None, staff(Position.TRACKER).id, [])


def test_a_driver_takes_and_loads_with_one_scan_of_each_tag(staff, submit):
    item, team, driver = tagged(staff), staff(Position.RECOVERY), staff(Position.TRANSPORT)
    load = {"numbers": item.number, "driver_id": driver.id, "destination_id": place_of(staff).id, "giver_id": team.id}
    unnamed = staff.client(Position.TRANSPORT).submit(staff.url("transport.new"), load)
    assert ("give its name or plate" in unnamed.text, 'name="vehicle_id"' in unnamed.text) == (True, False)
    assert item.holder_id == team.id

    submit(Position.TRANSPORT, "transport.new", load | {"vehicle": "Van"})
    assert [event.move for event in custody.history_of(driver, item)] == ["tagged", "taken", "loaded"]


def test_paper_closes_the_gap_of_a_find_whose_device_is_lost(staff, submit):
    team, driver = staff(Position.RECOVERY), staff(Position.TRANSPORT)
    item = custody.receive(staff(Position.RECEIVING), tag_number(3))
    found, handed = ((clock.now() - timedelta(hours=n)).isoformat(timespec="minutes") for n in (3, 2))
    find = {"number": item.number, "kind": "remains", "finder_id": team.id, "happened_at": found}
    untimed = staff.client(Position.SCENE_OIC).submit(staff.url("finds.from_paper"), find | {"happened_at": ""})
    assert ("Give the time that the paper shows" in untimed.text, "leave this empty" in untimed.text) == (True, False)
    submit(Position.SCENE_OIC, "finds.from_paper", find | {"paper": "Sheet 1"})
    handover = {"numbers": item.number, "giver_id": team.id, "receiver_id": driver.id, "happened_at": handed}
    page = submit(Position.SCENE_OIC, "custody.from_paper", handover | {"paper": "Sheet 2"})
    assert "From Transport Tester to Receiving Tester" in page
    assert (item.found_by_id, open_discrepancies(team)) == (team.id, [])


def test_correcting_decontaminating_splitting_and_holding(staff, submit):
    found, keeper = FoundAt("Wing", 39.9, -121.0, source=PositionSource.PHOTOGRAPH), staff(Position.PROPERTY)
    item = tagged(staff, found=found, contamination=Contamination.CONTAMINATED)
    as_shown = {"position": "39.900000, -121.000000", "where": "Wing", "contamination": "contaminated"}
    submit(Position.RECOVERY, "finds.correct", as_shown | {"aliases": "FD 1; FD 2", "reason": "Read"}, item_id=item.id)
    assert (item.found, item.aliases, item.warnings) == (found, ("FD 1", "FD 2"), ["Contaminated"])
    submit(Position.RECOVERY, "items.decontaminate", {"method": "Rinsed"}, item_id=item.id)
    submit(Position.RECOVERY, "items.split", {"kind": "evidence"}, item_id=item.id)
    assert (item.warnings, [part.kind for part in children_of(keeper, item)]) == ([], [ItemKind.EVIDENCE])
    submit(Position.PROPERTY, "holds.place", {"kind": "court", "reason": "Order 5"}, item_id=item.id)
    submit(Position.SCENE_OIC, "holds.lift", {"reason": "Vacated"}, hold_id=active_holds(keeper, item.id)[0].id)
    assert active_holds(keeper, item.id) == []


def test_lending_taking_back_and_handing_to_another_agency(staff, submit):
    keeper = staff(Position.PROPERTY)
    item = tagged(staff, ItemKind.EVIDENCE, by=keeper)
    tags, loan = (
        {"numbers": item.number},
        {"laboratory": "State", "tests": "Fuel", "courier": "C", "due_on": "2099-01-01"},
    )
    submit(Position.PROPERTY, "loans.new", tags | loan | SIGNED)
    later = {"due_on": "2099-02-01", "reason": "Backlog"}
    assert "1 Feb 2099" in submit(
        Position.PROPERTY, "loans.extend", later, loan_id=find_all(keeper, LaboratoryLoan)[0].id
    )
    submit(Position.PROPERTY, "custody.take_back", tags | {"place_id": place_of(staff).id})
    submit(
        Position.PROPERTY, "custody.to_outsider", tags | SIGNED | {"name": "Sam", "organization": "PD", "purpose": "X"}
    )
    assert find_item(keeper, item.number).state is ItemState.OUT


def test_an_effect_goes_from_the_scene_through_the_catalogue_to_its_claimant(staff, submit):
    item, release = tagged(staff, ItemKind.EFFECT), staff(Position.RELEASE)
    effect = effect_of(release, item)
    its = {"effect_id": effect.id}
    submit(Position.PROPERTY, "effects.describe", {"description": "Yellow metal ring", "category": "jewellery"}, **its)
    submit(Position.PROPERTY, "effects.clear", {"keep_until": "2099-01-01"}, **its)
    submit(Position.PROPERTY, "effects.add_to_catalogue", {}, **its)
    liaison = staff.client(Position.FAMILY_LIAISON)
    assert "Yellow metal ring" not in liaison.get(staff.url("catalogue.index")).text
    assert "Yellow metal ring" in liaison.get(staff.url("catalogue.index", kind="jewellery")).text
    claim = {"claimant": "Robin", "contact": "At the hotel", "owner": "Mother's", "grounds": "A notch"}
    submit(Position.FAMILY_LIAISON, "catalogue.claim", claim, **its)
    decision = {"claim_id": claims_to(release, effect.id)[0].id, "decision": "uphold"}
    submit(Position.RELEASE, "returns.decide", {"reason": "The notch is there"}, **decision)
    too_soon = staff.client(Position.RELEASE).submit(staff.url("returns.new"), {"numbers": item.number})
    assert "Take it from them first" in too_soon.text
    submit(Position.RELEASE, "custody.take", {"numbers": item.number, "giver_id": item.holder_id})
    assert "Check and sign" in submit(Position.RELEASE, "returns.new", {"numbers": item.number})
    signed = SIGNED | {"entitlement": "claim", "name": "Robin", "identity_shown": "Passport"}
    assert "Receipt 1 is signed" in submit(Position.RELEASE, "returns.sign", signed, item=item.id)
    assert effect.state is EffectState.RETURNED


def test_someone_with_no_account_signs_for_what_they_hand_in(staff, submit):
    typed = {"kind": "effect", "giver_name": "Sam Fictional", "giver_organization": "Engine 3"}
    assert "must sign" in staff.client(Position.RECOVERY).submit(staff.url("finds.new"), typed).text
    page = submit(Position.RECOVERY, "finds.new", typed | SIGNED)
    assert "From Sam Fictional, Engine 3 to Recovery Tester" in page
    assert 'class="signature"' in page
