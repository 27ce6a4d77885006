import pytest

from coroner import clock, providers
from coroner.access.positions import Position
from coroner.command import logs, media, messages
from coroner.command.models import MessageState, SafetyKind, Urgency
from coroner.command.names import NameFinder
from coroner.errors import Forbidden, NotFound, Refused, Stale
from coroner.planning import archive
from coroner.planning.models import ApprovalState
from coroner.providers import ClearedName
from tests.support.pdfs import text_of
from tests.support.people import new_person

PIO, COMMANDER = Position.INFORMATION_OFFICER, Position.COMMANDER


@pytest.fixture
def cleared(monkeypatch):
    """Stands in for the Family Assistance Branch's list."""
    names = [ClearedName("1", "Marisol Quiñones", 48, "Port Ansel", clock.now())]
    monkeypatch.setattr(providers.CLEARED_NAMES, "all", lambda: [lambda _: names])
    return names


def submitted(staff, body="The search goes on.", **details):
    release = media.draft_release(staff(PIO), headline="Update", body=body, **details)
    media.submit_release(staff(PIO), release)
    return release


def messages_of(staff):
    return [alert.message for alert in providers.alerts(staff(COMMANDER))]


def test_a_release_keeps_the_counts_it_was_written_with(staff, cleared):
    new_person(staff)
    release = submitted(staff, figure_keys=["persons_reported"], name_ids=["1"])
    new_person(staff, "Tobias", "Haldane")
    assert "NOT APPROVED" in text_of(media.release_pdf(staff(PIO), release))
    with pytest.raises(Forbidden):
        media.approve_release(staff(PIO), release)
    media.approve_release(staff(COMMANDER), release)
    text = text_of(archive.open_document(staff(PIO), release.document_id)[1])
    assert f"{release.figures[0].label} 1 " in text
    assert "Marisol Quiñones 48 Port Ansel" in text
    with pytest.raises(Refused, match="cannot change"):
        media.draft_release(staff(PIO), release, headline="Other words")


def test_only_cleared_names_go_out(staff, cleared):
    with pytest.raises(Refused, match="not cleared"):
        submitted(staff, name_ids=["2"])
    release = submitted(staff, name_ids=["1"])
    cleared.clear()
    with pytest.raises(Refused, match="No longer cleared: Marisol"):
        media.approve_release(staff(COMMANDER), release)


def test_a_name_is_offered_until_it_is_given_and_all_can_be_given_at_once(staff, cleared):
    cleared.append(ClearedName("2", "Tobias Haldane", 61, "Marrow Creek", clock.now()))
    media.approve_release(staff(COMMANDER), submitted(staff, name_ids=["1"]))
    assert media.names_to_give(staff(PIO)) == cleared[1:]
    assert submitted(staff, has_every_name=True).names == tuple(cleared)
    assert media.names_to_give(staff(PIO)) == cleared  # or changing that draft would drop a name unseen


def test_a_long_list_of_names_is_offered_in_part_and_given_whole(staff, cleared, monkeypatch):
    monkeypatch.setattr(media, "MOST_TO_TICK", 1)
    cleared += [ClearedName(key, f"Tobias Haldane {key}", 61, "Marrow Creek", clock.now()) for key in "23"]
    media.approve_release(staff(COMMANDER), submitted(staff, name_ids=["1"]))
    assert media.names_to_give(staff(PIO)) == [cleared[1]]
    release = submitted(staff, has_new_names=True, figure_keys=["identified_by_dna"])
    assert release.names == tuple(cleared[1:])
    assert [one.label for one in release.figures] == ["Persons identified by DNA"]


def test_a_published_name_that_loses_its_clearance_alerts_until_corrected(staff, cleared):
    release = submitted(staff, name_ids=["1"])
    media.approve_release(staff(COMMANDER), release)
    cleared.clear()
    warning = "Media release 1 gave a name that is no longer cleared"
    assert warning in messages_of(staff)
    media.approve_release(staff(COMMANDER), submitted(staff, corrects_id=release.id))
    assert warning not in messages_of(staff)


def test_a_typed_name_stops_approval_and_only_the_commander_is_told(staff, cleared):
    new_person(staff)
    new_person(staff, "Tobias", "Haldane")
    release = submitted(staff, body="Marisol Quiñones and HALDANE, Tobias were on board.")
    url = staff.url("media.detail", release_id=release.id)
    assert "is not cleared: HALDANE, Tobias." in staff.client(COMMANDER).get(url).text
    assert "not cleared" not in staff.client(PIO).get(url).text
    with pytest.raises(Refused, match="not cleared: HALDANE, Tobias"):
        media.approve_release(staff(COMMANDER), release)
    media.approve_release(staff(COMMANDER), release, namesakes=True)
    assert release.state is ApprovalState.APPROVED


def test_the_commander_approves_only_the_words_they_read(staff):
    release = submitted(staff)
    read = release.version
    media.send_back(staff(PIO), release, reason="One more line")
    media.draft_release(staff(PIO), release, body="Something else")
    media.submit_release(staff(PIO), release)
    with pytest.raises(Stale):
        media.approve_release(staff(COMMANDER), release, version=read)


@pytest.mark.sqlite_only
@pytest.mark.parametrize(
    ("text", "left"),
    [
        ("Saw maria de la cruz today", "Saw [name withheld] today"),
        ("Cruz, María's sister came", "[name withheld]'s sister came"),
        ("Maria fetched the long hose from Santa Cruz", "Maria fetched the long hose from Santa Cruz"),
    ],
)
def test_names_are_found_however_they_are_ordered(staff, text, left):
    new_person(staff, "María", "de la Cruz")
    assert NameFinder(staff(COMMANDER)).without_names(text) == left


def test_a_message_is_numbered_routed_and_answered(staff):
    sender, center, supply = map(staff, (Position.RECOVERY, Position.COMMUNICATIONS_UNIT, Position.LOGISTICS_OIC))
    messages.send(supply, subject="Other", body="Other", to_position=COMMANDER)
    message = messages.send(sender, subject="Gate", body="Who has the key?", urgency=Urgency.IMMEDIATE)
    assert (message.control_number, message.state) == ("MSG 0002", MessageState.UNROUTED)
    assert "1 immediate message has no answer" in messages_of(staff)
    messages.route(center, message, to_position=Position.FACILITIES_UNIT)
    with pytest.raises(Forbidden):
        messages.answer(center, message, reply="Not mine to answer")
    messages.answer(supply, message, reply="The ranger")  # Facilities is unfilled, so it falls to its OIC
    assert "Answered" in staff.client(Position.RECOVERY).get(staff.url("home.index")).text
    text = text_of(messages.message_form(sender, message))
    assert all(words in text for words in ("MSG 0002", "Who has the key?", "The ranger", supply.name))
    with pytest.raises(Refused, match="dealt with"):
        messages.answer(supply, message, reply="Again")


def test_a_direct_message_is_read_by_its_two_ends_alone(staff):
    staff(Position.NOTIFICATION)
    message = messages.send(staff(Position.RECONCILIATION), subject="Case", body="…", to_position=Position.NOTIFICATION)
    assert messages.fetch_message(staff(Position.NOTIFICATION), message.id) is message
    for outsider in (Position.COMMUNICATIONS_UNIT, Position.TRACKER):
        with pytest.raises(NotFound):
            messages.fetch_message(staff(outsider), message.id)


def test_a_message_to_a_position_that_falls_to_nobody_is_refused(staff):
    with pytest.raises(Refused, match="Nobody holds or covers"):
        messages.send(staff(Position.RECOVERY), subject="Talk", body="Soon", to_position=Position.PEER_COUNSELLOR)


def test_a_stop_work_order_shows_on_every_page_until_it_is_lifted(staff):
    officer, client = staff(Position.SAFETY_OFFICER), staff.client(Position.TRACKER)
    order = logs.SAFETY.add(
        officer, {"kind": SafetyKind.STOP_WORK, "what": "Gas in the hangar", "happened_at": clock.now()}
    )
    assert "Gas in the hangar" in client.get(staff.url("messages.index")).text
    assert "1 stop-work order is in force" in messages_of(staff)
    with pytest.raises(Forbidden):
        logs.close_safety_record(staff(Position.MORGUE_OIC), order, outcome="We are behind")
    logs.close_safety_record(officer, order, outcome="Valve closed")
    assert "Gas in the hangar" not in client.get(staff.url("messages.index")).text


@pytest.mark.sqlite_only
@pytest.mark.parametrize(
    ("position", "register", "typed", "step", "answer", "closed"),
    [
        (PIO, "media_queries", {"kind": "rumor", "text": "Called off"}, "answer", {"answer": "Not so"}, "Answered"),
        (Position.SECURITY_OFFICER, "site_access", {"name": "A visitor", "place_id": "Morgue"}, "leave", {}, "Left"),
        (
            Position.SECURITY_OFFICER,
            "security_events",
            {"kind": "theft", "what": "A radio"},
            "close",
            {"outcome": "Found"},
            "Closed",
        ),
    ],
)
def test_each_log_takes_an_entry_and_closes_it_once(staff, position, register, typed, step, answer, closed):
    client, times = (
        staff.client(position),
        dict.fromkeys(("received_at", "arrived_at", "happened_at"), "2026-01-05T08:00"),
    )
    page = client.submit(staff.url(f"{register}.new"), typed | times).location
    assert f"{page}/{step}" in client.get(page).text
    assert f">{closed}</span>" in client.submit(f"{page}/{step}", answer, follow_redirects=True).text
    assert client.submit(f"{page}/{step}", answer).status_code >= 400
