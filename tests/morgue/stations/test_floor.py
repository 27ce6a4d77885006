import io
from datetime import timedelta

import pytest

from coroner import clock, providers
from coroner.access.positions import Position
from coroner.errors import Refused
from coroner.forensics.restrictions import Restriction
from coroner.ledger.queries import find_all
from evidence.items.models import Hazard
from family_assistance.kin.order import Relationship
from morgue.identification.service import approve
from morgue.stations import documents, floor, service
from morgue.stations.anatomy import BodyPart
from morgue.stations.codes import Basis, RemainsKind, Station
from morgue.stations.groups import reassociate
from morgue.stations.lists import (
    CaseList,
    expected,
    in_full,
    listed,
)
from morgue.stations.models import RoutedDocument
from morgue.stations.routes import route_for
from morgue.stations.wishes import pass_on_wishes
from tests.support.cases import SPECIALISTS, examine, examined_case, pass_out_of_care, received_case, split_bag, through
from tests.support.families import interview, new_relative
from tests.support.identifications import propose, revoke
from tests.support.items import jpeg, remains_in_transit, tag_number
from tests.support.people import new_person


def waiting_at(staff, station):
    return [one.number for one in floor.queues(staff(Position.TRACKER))[station].waiting]


def test_a_queue_puts_prompt_burials_first_and_drops_what_has_left(staff):
    first, second = received_case(staff), received_case(staff)
    urgent = received_case(staff, restrictions=(Restriction.PROMPT_BURIAL,))
    assert waiting_at(staff, Station.TRIAGE) == [urgent.number, first.number, second.number]
    through(staff, first, Station.TRIAGE)
    pass_out_of_care(staff, second)
    assert (waiting_at(staff, Station.TRIAGE), waiting_at(staff, Station.PHOTOGRAPHY)) == (
        [urgent.number],
        [first.number],
    )
    assert [one.id for one in listed(staff(Position.TRACKER), CaseList.MINE)] == [first.id, urgent.id]
    with pytest.raises(Refused, match="is recorded as being with"):
        service.scan_in(staff(Position.TRACKER), second, Station.TRIAGE)


@pytest.mark.sqlite_only
def test_each_list_holds_its_own_cases(staff):
    tracker, awaited, untracked = (
        staff(Position.TRACKER),
        remains_in_transit(staff),
        received_case(staff, tracker_id=None),
    )
    unsplit, unstored, gone = (
        examined_case(staff, kind=kind) for kind in (RemainsKind.COMMINGLED, *[RemainsKind.NON_HUMAN] * 2)
    )
    pass_out_of_care(staff, gone)
    for which, cases in {
        CaseList.OPEN: [untracked, unsplit],
        CaseList.MINE: [unsplit, unstored],
        CaseList.UNTRACKED: [untracked],
        CaseList.UNSPLIT: [unsplit],
        CaseList.UNSTORED: [unstored],
        CaseList.GONE: [gone],
        CaseList.EXAMINED: [],
    }.items():
        assert in_full(tracker, listed(tracker, which)) == cases, which
    assert [bag.id for bag in expected(tracker)] == [awaited.id]
    home = staff.client(Position.ANTHROPOLOGY).get("/", follow_redirects=True).text
    assert staff.url("cases.split", case_id=unsplit.id) in home


def test_a_tracker_cannot_check_out_until_their_cases_have_another(staff):
    case, tracker, receiver = received_case(staff), staff(Position.TRACKER), staff(Position.RECEIVING)

    def blocks():
        return [reason for supplier in providers.CHECK_OUT_BLOCKS.all() for reason in supplier(receiver, tracker.id)]

    assert "still track 1 morgue case." in blocks()[0]
    service.assign_tracker(receiver, case, staff(Position.FORENSIC_ASSISTANT).id)
    assert blocks() == []

    own, client = received_case(staff), staff.client(Position.TRACKER)
    assert client.submit(staff.url("stations.relief"), {"tracker_id": tracker.id}).status_code == 422
    client.submit(staff.url("stations.relief"), {"tracker_id": receiver.id})
    assert (blocks(), own.tracker_id, case.tracker_id) == ([], receiver.id, staff(Position.FORENSIC_ASSISTANT).id)


def test_station_loads_and_stalled_cases_reach_command(staff):
    done, _ = received_case(staff), received_case(staff)
    commander = staff(Position.COMMANDER)
    with clock.pretend(clock.now() + timedelta(minutes=90)):
        through(staff, done, Station.TRIAGE)
    with clock.pretend(clock.now() + timedelta(minutes=121)):
        triage, photography, *_ = (load for supplier in providers.STATION_LOADS.all() for load in supplier(commander))
        alerts = [alert.message for alert in providers.alerts(commander)]
    assert (triage.waiting, triage.still_to_come, triage.longest_wait_minutes, len(triage.visits)) == (1, 1, 121, 1)
    assert (photography.waiting, photography.still_to_come, photography.longest_wait_minutes) == (1, 2, 31)
    assert "1 case has stood out of cold storage for over 2 h" in alerts


@pytest.mark.sqlite_only
def test_hazards_and_restrictions_show_at_every_station(staff):
    remains = remains_in_transit(staff, hazards=(Hazard.CHEMICAL,))
    case = received_case(staff, remains, restrictions=(Restriction.NO_WASHING,))
    for station, position in SPECIALISTS.items():
        client = staff.client(position)
        scanned = client.submit(staff.url("stations.station", station=station), {"number": case.number})
        before_tap, form = client.get(scanned.location), client.submit(scanned.location, follow_redirects=True)
        for page in (before_tap, form):
            assert "Chemical" in page.text and "Do not wash or embalm" in page.text
        assert "Sign the form" in form.text
        through(staff, case, station)
        assert client.get(staff.url("examination.read", case_id=case.id, kind=station)).status_code == 200


def test_a_familys_wishes_reach_the_stations_with_no_name_while_the_identification_stands(staff):
    (_, (hand, arm)), person = split_bag(staff, [BodyPart.LEFT_HAND], [BodyPart.LEFT_FOREARM]), new_person(staff)
    reassociate(staff(Position.ANTHROPOLOGY), hand, arm, basis=Basis.FRACTURE, grounds="They fit.")
    examine(staff, hand)
    interview(staff, person, restrictions=(Restriction.NO_WASHING,), religion="Tell nobody this")

    def shown_on(case):
        pass_on_wishes()
        page = staff.client(Position.TRACKER).get(staff.url("stations.arrive", station="triage", case_id=case.id)).text
        assert person.family_name not in page and "Tell nobody" not in page
        return [one for one in Restriction if one.label in page]

    proposal = propose(staff, hand, person)
    assert shown_on(hand) == []
    approve(staff(Position.COMMANDER), proposal)
    assert shown_on(hand) == shown_on(arm) == [Restriction.NO_WASHING]

    later = new_relative(staff, person, Relationship.SIBLING, "Ana")
    interview(staff, person, tie=later, restrictions=(Restriction.KEEP_COVERED,))
    service.set_restrictions(staff(Position.RECEIVING), arm, [Restriction.WATCHER])
    assert shown_on(arm) == [Restriction.KEEP_COVERED, Restriction.NO_WASHING, Restriction.WATCHER]
    revoke(staff, proposal)
    assert shown_on(arm) == [Restriction.WATCHER]


@pytest.mark.sqlite_only
def test_a_scan_that_cannot_be_right_says_where_to_go_and_keeps_the_number(staff):
    case, client = received_case(staff), staff.client(Position.PRINTS)
    for number, message in {
        case.number: "Take it to Photography",
        remains_in_transit(staff).number: "Take it to Receiving first",
        case.number[:-1] + ("A" if case.number[-1] != "A" else "B"): "mistyped",
    }.items():
        page = client.submit(staff.url("stations.station", station="prints"), {"number": number})
        assert page.status_code == 422 and message in page.text and f'value="{number}"' in page.text


@pytest.mark.sqlite_only
def test_receiving_reads_pounds_flags_a_changed_seal_and_saves_a_double_tap_once(staff):
    remains, client = remains_in_transit(staff, seal_number="S-100"), staff.client(Position.RECEIVING)
    url = staff.url("receiving.bag", number=remains.number)
    assert "S-100" not in client.get(url).text  # so that it is read from the seal
    typed = {"weight_kg": "160 lb", "kind": "body", "condition": "intact", "seal_state": "intact", "_request": "once"}
    assert "Read the seal" in client.submit(url, typed).text
    page = client.submit(url, typed | {"seal_number": "S-101"}, follow_redirects=True)
    assert "seal is not as recorded" in page.text and "72.6 kg" in page.text
    assert "already saved" in client.submit(url, typed | {"seal_number": "S-101"}, follow_redirects=True).text
    assert "record of this tag has not arrived" in client.get(staff.url("receiving.bag", number=tag_number(77))).text


@pytest.mark.sqlite_only
def test_a_death_in_hospital_is_received_and_its_name_kept_from_the_floor(staff):
    typed = {"origin": "hospital", "came_from": "County General", "delivered_by": "A porter", "family_name": "Zabrisky"}
    typed |= {"weight_kg": "70 kg", "kind": "body", "condition": "burned", "seal_state": "none"}
    typed["signature"] = "[[[1,1],[20,20],[40,1],[60,20]]]"
    page = staff.client(Position.RECEIVING).submit(staff.url("receiving.no_scene_record"), typed, follow_redirects=True)
    assert "Print its label" in page.text and "Died in hospital" in page.text and "Zabrisky" not in page.text
    assert "Zabrisky" in staff.client(Position.RECONCILIATION).get(page.request.path).text


@pytest.mark.sqlite_only
def test_the_route_is_changed_on_its_page(staff):
    client, url = staff.client(Position.EXAMINATION_OIC), staff.url("routes.change", kind="fragment")
    assert client.submit(url, {"stations-0-station": "prints", "stations-1-station": "photography"}).status_code == 422
    client.submit(url, {"stations-0-station": "photography", "stations-4-station": "prints"})
    assert route_for(staff(Position.TRACKER), RemainsKind.FRAGMENT) == (Station.PHOTOGRAPHY, Station.PRINTS)


@pytest.mark.sqlite_only
def test_a_routed_document_reaches_its_specialist_alone(staff):
    case, dentist, oic = received_case(staff), staff(Position.ODONTOLOGY), staff.client(Position.EXAMINATION_OIC)
    typed = {
        "title": "Implant maker's reply",
        "number": case.number,
        "specialist_id": dentist.id,
        "names_someone": "no",
    }
    oic.submit(staff.url("routed.new"), typed | {"files": (io.BytesIO(jpeg()), "reply.jpg")})
    (document,) = find_all(dentist, RoutedDocument)
    page, file = staff.url("routed.detail", document_id=document.id), {"file_id": document.file_ids[0]}
    file_url = staff.url("routed.file", document_id=document.id, **file)
    own, other = staff.client(Position.ODONTOLOGY), staff.client(Position.PATHOLOGY)

    assert "Implant maker" in own.get(staff.url("home.index")).text and own.get(file_url).data == jpeg()
    assert (other.get(page).status_code, other.get(file_url).status_code) == (403, 403)
    assert "Implant maker" not in other.get(staff.url("routed.index")).text
    own.submit(page, {"answer": "Added the serial number."})
    assert document.done_at and "Added the serial number." in oic.get(page).text


def test_a_document_that_names_someone_goes_only_to_reconciliation(staff):
    oic, details = staff(Position.EXAMINATION_OIC), {"title": "Hospital notes", "names_someone": True}
    with pytest.raises(Refused, match="Examiners work blind"):
        documents.route_document(oic, specialist_id=staff(Position.PATHOLOGY).id, **details)
    document = documents.route_document(oic, specialist_id=staff(Position.RECONCILIATION).id, **details)
    with pytest.raises(Refused, match="Examiners work blind"):
        documents.reroute(oic, document, specialist_id=staff(Position.PATHOLOGY).id, reason="Medical")
    assert not documents.may_read_files(oic, document)


@pytest.mark.sqlite_only
def test_a_case_is_out_of_reach_from_another_incident(staff):
    case, elsewhere = received_case(staff), staff.in_another_incident()
    client = elsewhere.client(Position.MORGUE_OIC)
    for endpoint in ("cases.detail", "examination.case_file", "cases.split", "storage.place"):
        assert client.get(elsewhere.url(endpoint, case_id=case.id)).status_code == 404
    assert case.number not in client.get(elsewhere.url("cases.export", suffix="csv", show="all")).text
    assert case.number in staff.client(Position.TRACKER).get(staff.url("cases.export", suffix="csv")).text
