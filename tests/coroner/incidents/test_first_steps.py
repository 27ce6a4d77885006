import pytest

from coroner import clock
from coroner.access import accounts, staffing
from coroner.access.actor import console
from coroner.access.positions import Position
from coroner.incidents.first_steps import checklist
from coroner.incidents.models import PlaceKind
from coroner.incidents.places import places
from coroner.incidents.service import change_incident, find_incident
from coroner.ledger.reads import flush_reads
from coroner.upkeep import service as upkeep
from evidence.labels.service import reserve_block
from morgue.storage.service import add_unit
from tests.support.installations import Staff, new_account


def to_do(actor):
    return [step.title for step in checklist(actor) if not step.is_done]


def test_each_step_is_done_by_doing_it_and_then_the_list_goes(app, tmp_path):
    account = new_account("first", is_administrator=True, opens_incidents=True)
    client, staff = app.test_client(), Staff(app, "NEW")
    client.sign_in("first")
    typed = {"name": "New", "kind": "fire", "jurisdiction": "Test", "time_zone": "Europe/Oslo", "phone_region": "NO"}
    home = client.submit("/incidents/new", typed | {"code": "NEW"}, follow_redirects=True)
    assert "0 of 7 done" in home.text
    commander = staffing.actor_for(account, find_incident("NEW").scope)

    def finishes(title, work):
        before = to_do(commander)
        work()
        assert set(before) - set(to_do(commander)) == {title}

    finishes("Say when it happened", lambda: change_incident(commander, began_at=clock.now()))
    scene = places(commander, PlaceKind.SCENE)[0]
    newcomer = accounts.create_account(commander, username="newcomer", name="New Comer", password_hash="first")
    staffing.assign_position(commander, newcomer, Position.SCENE_OIC)
    finishes("Say where your places are", lambda: client.submit(staff.url("incident.addresses"), {scene.id: "Route 9"}))
    assert [place.address for place in places(commander)] == ["Route 9", "", "", ""]
    block = reserve_block(commander, team="Team 1", how_many=2)
    finishes("Print tags", lambda: (client.get(staff.url("labels.block", block_id=block.id)), flush_reads()))
    finishes("Connect a tablet", lambda: app.test_client().sign_in("first"))
    finishes("Set up cold storage", lambda: add_unit(commander, name="Trailer 1", racks=1, slots_per_rack=2))
    upkeep.set_schedule(console(), folder=str(tmp_path), every_hours=1, keep=1)
    finishes("Set up backups", upkeep.back_up_if_due)
    finishes("Add your staff", lambda: accounts.change_own_password(staffing.actor_for(newcomer), "their own"))
    assert "Getting started" not in client.get(staff.url("home.index")).text


@pytest.mark.sqlite_only
def test_only_command_sees_it_and_backups_are_left_to_the_administrator(staff):
    page = staff.client(Position.COMMANDER).get(staff.url("home.index")).text
    assert "Ask the administrator" in page
    assert "/upkeep" not in page
    assert checklist(staff(Position.MORGUE_OIC)) == []


@pytest.mark.sqlite_only
def test_a_commander_with_no_name_is_asked_for_one(staff):
    scope = staff(Position.COMMANDER).incident
    account = accounts.create_account(console(), username="nameless", name=accounts.STAND_IN_NAME, password_hash="x")
    staffing.assign_position(console(scope), account, Position.COMMANDER)
    assert to_do(staffing.actor_for(account, scope))[0] == "Give your own name"
    assert "Give your own name" not in to_do(staff(Position.COMMANDER))


@pytest.mark.sqlite_only
def test_the_time_is_given_on_opening_and_read_in_the_zone_chosen_beside_it(app):
    new_account("first", opens_incidents=True)
    client = app.test_client()
    client.sign_in("first")
    assert "Norway (+47)" in client.get("/incidents/new").text
    typed = {"name": "New", "kind": "fire", "jurisdiction": "Test", "time_zone": "Europe/Oslo", "phone_region": "NO"}
    home = client.submit(
        "/incidents/new", typed | {"code": "NEW", "began_at": "2020-01-05T06:40"}, follow_redirects=True
    )
    assert "1 of 7 done" in home.text
    assert find_incident("NEW").began_at.isoformat() == "2020-01-05T06:40:00+01:00"
