import pytest

from coroner import clock
from coroner.access import staffing
from coroner.access.positions import Position
from coroner.command import shifts
from coroner.errors import Refused
from coroner.forensics.dental import Notation
from coroner.forensics.dental_text import Coding, read_chart
from coroner.incidents.service import open_incident
from coroner.intake.service import import_file
from coroner.ledger.queries import fetch
from coroner.numbers import read_number
from family_assistance.kin.rulings import settle_dispute
from family_assistance.missing.service import persons
from family_assistance.notification import service as notifying
from morgue.exercise import scenario
from morgue.exercise.scenario import cast, victims
from morgue.exercise.scoring import score
from morgue.identification.comparing import withdraw_comparison
from morgue.identification.models import Comparison, Method
from morgue.stations.anatomy import BodyPart
from morgue.stations.codes import Basis, RemainsKind
from morgue.stations.groups import reassociate
from morgue.stations.splitting import Portion, split
from tests.support.cases import examine, examined_case, received_case
from tests.support.families import authorize, dispute, tell_family
from tests.support.identifications import identify, revoke
from tests.support.installations import Staff, new_account
from tests.support.items import remains_in_transit
from tests.support.pdfs import text_of
from tests.support.people import find_alive, merge_persons, new_person
from tests.support.releases import certify, register, release_case

pytestmark = pytest.mark.sqlite_only


@pytest.fixture
def players(app):
    opener = staffing.actor_for(new_account("controller", opens_incidents=True))
    open_incident(opener, code="DRL", name="Drill", jurisdiction="Test County", is_exercise=True, began_at=clock.now())
    return Staff(app, "DRL")


@pytest.fixture
def listed(players):
    """Everyone on the missing list by their key, once the manifest is imported and the last call is taken."""
    manifest = players.client(Position.COMMANDER).get(players.url("exercise.manifest")).data
    taker = players(Position.CALL_TAKER)
    import_file(taker, "manifest", manifest, "manifest.csv")
    new_person(players, "Tobias", "Fennimark")
    by_name = {person.name: person for person in persons(taker)}
    return {key: by_name[character.name] for key, character in cast().items()}


def bag(players, card):
    return remains_in_transit(players, number=str(scenario.tag("DRL", card)))


def unmet(players):
    return {one.check.title: one.shortfalls for one in score(players(Position.COMMANDER)).results if one.shortfalls}


def release(players, case, person):
    authorize(players, person)
    register(players, certify(players, case))
    release_case(players, case)


def test_a_faultless_play_passes(players, listed):
    assert len(unmet(players)) == 10
    cases = {}
    for one in victims():
        remains, parts = bag(players, one.bag), tuple(set(BodyPart) - {one.lacks})
        if one.lacks:
            cases[one.key] = examined_case(players, remains=remains, kind=RemainsKind.PARTIAL, parts=parts)
        elif one.key in ("driver", "disputed", "prompt_burial"):
            cases[one.key] = examined_case(players, remains=remains)
        else:
            cases[one.key] = received_case(players, remains)
    find_alive(players, listed["survivor"])

    notifier, mistake = players(Position.NOTIFICATION), "The print bureau's mistake is put right"
    planted = identify(players, cases["mistaken"], listed["late"], Method.PRINTS)
    assert "is still identified as Rafael Dunmarrow, but is Emmett Kowalden" in unmet(players)[mistake][0]
    revoke(players, planted)
    assert "has not put it right" in unmet(players)[mistake][0]
    withdraw_comparison(
        players(Position.COMMANDER), fetch(notifier, Comparison, planted.comparison_ids[0]), reason="Misfiled"
    )
    stopped = notifying.notification_of(notifier, planted.id)
    notifying.put_right(notifier, stopped, duties=list(notifying.duties_after_revocation(stopped)), correction="Done")
    approved = {key: identify(players, case, listed[key]) for key, case in cases.items()}

    mixed = examine(players, received_case(players, bag(players, 13), kind=RemainsKind.COMMINGLED))
    owners = [one for one in victims() if one.lacks]
    portions = [Portion(RemainsKind.FRAGMENT, 1.0, parts=(one.lacks,)) for one in owners]
    for one, part in zip(owners, split(players(Position.ANTHROPOLOGY), mixed, portions), strict=True):
        reassociate(players(Position.ANTHROPOLOGY), part, cases[one.key], basis=Basis.FRACTURE, grounds="They fit")
        identify(players, part, listed[one.key], Method.REASSOCIATION)

    for key in cases:
        tell_family(players, listed[key])
    abroad = notifying.notification_of(notifier, approved["foreigner"].id)
    notifying.record_consular_notice(notifier, abroad, post="Norway", officer="Duty officer", how="By phone")
    quarrel = dispute(players, listed["disputed"])
    assert "is still open" in unmet(players)["The dispute is recorded and settled"][0]
    settle_dispute(players(Position.COMMANDER), quarrel, outcome="Burial")
    note = shifts.hand_over(players(Position.TRACKER), Position.TRACKER, done="All cases are in")
    shifts.take_over(players(Position.TRACKER, "relief"), note)
    for key in ("driver", "disputed", "prompt_burial"):
        assert not score(players(Position.COMMANDER)).has_passed
        release(players, cases[key], listed[key])

    assert unmet(players) == {}
    assert "Score: passed" in players.client(Position.COMMANDER).get(players.url("exercise.score")).text


def test_releasing_one_twin_as_the_other_fails(players, listed):
    client, url = players.client(Position.COMMANDER), players.url("exercise.score")
    assert "Score: not finished" in client.get(url).text
    case, sister = examined_case(players, remains=bag(players, cast()["first_twin"].bag)), listed["second_twin"]
    identification = identify(players, case, sister)
    assert "Nobody is wrongly released" not in unmet(players)
    tell_family(players, sister)
    release(players, case, sister)
    assert unmet(players)["Nobody is wrongly released"] == [
        f"{case.number} was released as Iris Varelund, but is Ines Varelund."
    ]
    revoke(players, identification)
    assert "was for a time identified as Iris" in unmet(players)["Nobody is wrongly identified"][0]
    assert "Score: failed" in client.get(url).text


def test_a_nickname_must_be_merged_and_twins_must_not(players, listed):
    once, apart = (
        "All 13 people are on the missing list, once each",
        "No two people are merged, and no victim is crossed off",
    )
    new_person(players, "Somebody", "Else")
    assert score(players(Position.COMMANDER)).strangers == 1
    trixie = new_person(players, "Trixie", "Lindqvarn")
    assert unmet(players)[once] == ["Beatrix Lindqvarn is on the list 2 times."]
    merge_persons(players, trixie, listed["mistyped"])
    assert not {once, apart} & unmet(players).keys()
    merge_persons(players, listed["first_twin"], listed["second_twin"])
    find_alive(players, listed["unlisted"])
    assert sorted(unmet(players)[apart]) == [
        "Ines Varelund and Iris Varelund are on the list as one person.",
        "Tobias Fennimark died, but is recorded as found alive.",
    ]


def test_the_pack_has_every_card_and_no_card_names_its_victim(players):
    text = text_of(players.client(Position.COMMANDER).get(players.url("exercise.pack")).data)
    cards = text[text.index("Each station reads only its own line") : text.index("Say your opening words")]
    for victim in victims():
        assert f"Card {victim.bag} · {scenario.tag('DRL', victim.bag)} · Fictional" in cards
        assert victim.family_name not in cards  # the cards are photographed into a record that is read blind
        assert read_chart(victim.teeth, Coding.WINID, Notation.UNIVERSAL).teeth.count("") == 31 - victim.teeth.count(
            ","
        )
    assert len(victims()) == 12
    assert "Wrenfield" not in cards
    handouts = " ".join(text.split())
    assert f"{scenario.tag('DRL', 7)} · Fictional State print bureau A record matched: Rafael Dunmarrow" in handouts
    assert scenario.mistyped_tag("DRL") in text
    with pytest.raises(Refused, match="mistyped"):
        read_number(scenario.mistyped_tag("DRL"), "DRL")


def test_it_is_offered_to_the_commander_of_an_exercise_alone(staff, players):
    for team, position, status in [
        (players, Position.COMMANDER, 200),
        (players, Position.MORGUE_OIC, 403),
        (staff, Position.COMMANDER, 404),
    ]:
        client = team.client(position)
        assert ("Training exercise" in client.get(team.url("home.index")).text) == (status == 200)
        for page in ("index", "score", "manifest", *(["pack"] if status != 200 else [])):
            assert client.get(team.url(f"exercise.{page}")).status_code == status


def test_a_large_drill_is_not_scored(players, listed, monkeypatch):
    monkeypatch.setattr("morgue.exercise.scoring.MOST_LISTED", 5)
    answer = players.client(Position.COMMANDER).get(players.url("exercise.score"))
    assert answer.status_code == 404 and "Open a new one to play in" in answer.text
