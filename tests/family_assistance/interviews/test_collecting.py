import io
import json
from datetime import timedelta

import pytest

from coroner import clock
from coroner.access.positions import Position
from coroner.errors import Refused
from coroner.forensics.dental import DentalChart
from coroner.forensics.description import Description, EyeColor, Profile, Sex
from coroner.ledger.verify import verify
from coroner.providers import figures
from family_assistance.interviews import appointments, gaps, profiles, records, samples, statements
from family_assistance.interviews.models import AppointmentState, Donor, Origin, RecordKind, RequestState, Verdict
from family_assistance.interviews.rooms import ROOMS
from family_assistance.kin import relatives
from family_assistance.kin.order import Standing
from tests.support.families import SIGNATURE, interview, main_relative, new_document, new_relative, new_sample
from tests.support.items import jpeg
from tests.support.pdfs import text_of
from tests.support.people import find_alive, merge_persons, new_person, undo_merge

BLUE_EYES = Profile(Description(eye_color=EyeColor.BLUE))
AUTOSAVE = {"headers": {"X-Autosave": "1", "Accept": "application/json"}}


@pytest.fixture
def person(staff):
    return new_person(staff)


@pytest.fixture
def actor(staff):
    return staff(Position.DATA_COLLECTION)


@pytest.fixture
def client(staff):
    return staff.client(Position.DATA_COLLECTION)


@pytest.fixture
def statement(staff, actor, person):
    return statements.begin_interview(actor, person, relative_id=main_relative(staff, person).relative_id)


def status(actor, person, need):
    return next(words for one, words, _ in gaps.needs_of(actor, person) if one == need)


@pytest.mark.sqlite_only
def test_typing_is_saved_on_the_way_even_where_it_cannot_be_read(staff, actor, client, statement):
    url = staff.url("interview.section", statement_id=statement.id, key="body")
    typed = {"_version": statement.version, "prints_holder": "US Navy", "description-height_min_cm": "tallish"}

    saved = client.submit(url, typed, **AUTOSAVE).json
    assert (saved["unreadable"], statement.prints_holder, statement.sections_done) == (["Description"], "US Navy", ())
    assert 'value="tallish"' in client.get(url).text
    with pytest.raises(Refused, match="could not be read"):
        statements.finish(actor, statement)

    client.submit(url, typed | {"_version": saved["version"], "description-height_min_cm": "5'10\""})
    assert (statement.description.height_cm, statement.unchecked, statement.sections_done) == (177.8, {}, ("body",))


@pytest.mark.sqlite_only
def test_a_save_from_an_older_page_overwrites_nothing(staff, actor, client, statement):
    began_at = statement.version
    statements.save_section(actor, statement, "notes", {"notes": "From the other tablet"})

    url = staff.url("interview.section", statement_id=statement.id, key="notes")
    assert client.submit(url, {"_version": began_at, "notes": "Mine"}, **AUTOSAVE).status_code == 422
    assert statement.notes == "From the other tablet"


@pytest.mark.sqlite_only
def test_an_interview_resumes_days_later_where_it_stopped(staff, actor, client, person, statement):
    with clock.pretend(clock.now() - timedelta(days=2)):
        statements.save_section(actor, statement, "contact", {"present": "An interpreter"})

    begun = client.submit(staff.url("interview.begin", person_id=person.id), {"relative_id": statement.relative_id})
    assert begun.location == staff.url("interview.section", statement_id=statement.id, key="personal")


def test_a_finished_interview_changes_only_after_reopening(staff, actor, person):
    finished = interview(staff, person)
    with pytest.raises(Refused, match="Reopen it"):
        statements.save_section(actor, finished, "notes", {"notes": "More"})

    statements.reopen(actor, finished, reason="She called back")
    statements.save_section(actor, finished, "notes", {"notes": "More"})
    assert verify().problems == []


def test_profiles_stay_current_through_interviews_merges_and_found_alive(staff, actor, person):
    double, bystander = new_person(staff, "Mari"), new_person(staff, "Other")
    first = profiles.all_profiles(actor)
    assert profiles.all_profiles(actor) is first
    assert first[person.id].description.sex is Sex.FEMALE

    interview(staff, double, BLUE_EYES)
    merge = merge_persons(staff, person, double)
    merged = profiles.all_profiles(actor)
    assert merged.keys() == {person.id, bystander.id}
    assert merged[person.id] == profiles.profile_of(actor, person)
    assert merged[person.id].description.eye_color is EyeColor.BLUE
    assert merged[bystander.id] is first[bystander.id]

    undo_merge(staff, merge)
    find_alive(staff, bystander)
    eyes = {one: profile.description.eye_color for one, profile in profiles.all_profiles(actor).items()}
    assert eyes == {person.id: None, double.id: EyeColor.BLUE}


def test_a_dental_record_from_request_to_chart_and_back_when_rejected(staff, actor, person):
    request = records.request_records(
        actor, person, kind=RecordKind.DENTAL, holder="Elm", due_on=actor.incident.today()
    )
    document = new_document(staff, person, verdict=Verdict.QUESTIONED, request_id=request.id)
    chart = {"origin": Origin.DENTIST, "source": "Elm", "document": document, "teeth": DentalChart.of({3: "O-S"})}
    with pytest.raises(Refused, match="Accept the document first"):
        statements.record_statement(actor, person, **chart)
    with pytest.raises(Refused, match="Give the reason"):
        records.judge_document(actor, document, verdict=Verdict.ACCEPTED, why=" ")

    records.judge_document(actor, document, verdict=Verdict.ACCEPTED, why="The dentist confirmed it")
    assert (request.state, status(actor, person, "dental")) == (RequestState.ANSWERED, "Under way")
    with pytest.raises(Refused, match="another person"):
        statements.record_statement(actor, new_person(staff, "Other"), **chart)
    statements.record_statement(actor, person, **chart)
    assert (status(actor, person, "dental"), figures(actor)["ante_mortem_dental"].value) == ("Have", 1)
    assert profiles.accepted_kinds(actor) == {person.id: {RecordKind.DENTAL}}

    records.judge_document(actor, document, verdict=Verdict.REJECTED, why="It is her sister's")
    assert (request.state, profiles.profile_of(actor, person).teeth.charted) == (RequestState.OPEN, 0)
    assert figures(actor)["ante_mortem_dental"].value == 0


@pytest.mark.sqlite_only
def test_a_request_has_a_letter_and_is_followed_up_when_due(staff, actor, client, person):
    asked = {
        "kind": "dental",
        "holder": "Elm <Dental>",
        "reply_to": "The center",
        "due_on": str(actor.incident.today()),
    }
    detail = client.submit(staff.url("records.ask", person_id=person.id), asked).location
    letter = text_of(client.get(f"{detail}/letter.pdf").data)
    assert all(
        part in letter for part in ("Elm <Dental>", "Marisol Quiñones", "does not mean that the person has died")
    )
    assert "Dental records from Elm" in client.get(staff.url("home.index")).text

    client.submit(detail, {"note": "Promised for Friday", "due_on": str(actor.incident.today() + timedelta(days=3))})
    assert "Dental records from Elm" not in client.get(staff.url("home.index")).text


@pytest.mark.sqlite_only
def test_the_dentist_a_family_named_is_asked_without_retyping_and_not_chased_once_answered(
    staff, actor, client, person
):
    statement = interview(staff, person, dentist="Elm Dental\n555 0160")
    ask = staff.url("records.ask", person_id=person.id, named=f"{statement.id}.dental")
    assert 'value="Elm Dental"' in client.get(ask).text
    adding = staff.url("records.add", person_id=person.id)
    assert "In answer to" not in client.get(adding).text

    asked = records.request_records(actor, person, kind=RecordKind.DENTAL, holder="Elm", due_on=actor.incident.today())
    assert "In answer to" in client.get(adding).text
    document = new_document(staff, person, verdict=Verdict.RECEIVED, request_id=asked.id)
    assert "Dental records from Elm" not in client.get(staff.url("home.index")).text
    records.judge_document(actor, document, verdict=Verdict.REJECTED, why="Another patient's")
    assert "Dental records from Elm" in client.get(staff.url("home.index")).text


@pytest.mark.sqlite_only
def test_photographs_count_once_each_is_accepted(staff, actor, client, person):
    files = [(io.BytesIO(jpeg(color)), f"{color}.jpg") for color in ("red", "blue")]
    sent = {"files": files, "kind": "photograph", "source": "Her husband"}
    first = client.submit(staff.url("records.add", person_id=person.id), sent).location
    assert profiles.photographs(actor, person) == []

    second = client.submit(first, {"_version": 1, "kind": "photograph", "verdict": "accepted", "why": "He took it"})
    assert "/documents/" in second.location
    assert len(profiles.photographs(actor, person)) == 1


@pytest.mark.sqlite_only
def test_a_sample_is_taken_with_consent_and_its_item_names_nobody(staff, actor, client, person):
    mother = new_relative(staff, person, "parent", "Amparo")
    typed = {"relative_id": mother.relative_id, "donor": "mother", "material": "swab", "language": "es"}
    url = staff.url("samples.take", person_id=person.id)
    assert "without signed consent" in client.submit(url, typed).text

    detail = client.submit(url, typed | {"signature": json.dumps(SIGNATURE)}).location
    (sample,) = profiles.reference_samples(actor, person)
    assert (sample.donor_sex, sample.item.holder_id, sample.item.description) == (Sex.FEMALE, actor.id, "Cheek swab")
    assert "Doy esta muestra libremente" in text_of(client.get(f"{detail}/consent.pdf").data)
    assert "Amparo" not in text_of(client.get(staff.url("labels.item", item_id=sample.item_id)).data)
    assert (
        "Biological"
        not in staff.client(Position.FAMILY_LIAISON).get(staff.url("ante_mortem.file", person_id=person.id)).text
    )


def test_a_sample_needs_a_guardian_for_a_minor_and_stops_counting_when_withdrawn(staff, actor, person):
    child = new_relative(staff, person, "child", standing=Standing.MINOR)
    with pytest.raises(Refused, match="parent or guardian"):
        new_sample(staff, person, Donor.CHILD, child)
    with pytest.raises(Refused, match="cannot be male"):
        new_sample(staff, person, Donor.MOTHER, donor_sex=Sex.MALE)

    sample = new_sample(staff, person, Donor.CHILD, child, guardian="Amparo Ybarra")
    assert profiles.all_reference_samples(actor) == {person.id: [sample]}
    samples.withdraw_consent(actor, sample, reason="The guardian asked")
    assert (profiles.all_reference_samples(actor), status(actor, person, "dna")) == ({}, "Lacking")


@pytest.mark.sqlite_only
def test_a_task_is_opened_once_and_does_not_say_who_asked(staff, client, person):
    reviewer = staff(Position.RECONCILIATION)
    task = profiles.open_task(reviewer, person, "Obtain dental records")
    assert profiles.open_task(reviewer, person, "obtain dental records.") is task

    page = client.get(staff.url("ante_mortem.file", person_id=person.id)).text
    assert "Obtain dental records" in page
    assert reviewer.name not in page

    client.submit(staff.url("ante_mortem.close_task", task_id=task.id), {"outcome": "She had no dentist"})
    assert profiles.open_tasks(reviewer, person) == []


def test_rooms_staff_and_relatives_are_not_booked_twice_or_together_against_their_wish(staff, actor, person):
    room, colleague = ROOMS.add(actor, {"name": "Cedar", "seats": 3}), staff(Position.DATA_COLLECTION, "second")
    wife, former, son = (
        new_relative(staff, person, kind, kind).relative_id for kind in ("spouse", "former_spouse", "child")
    )
    relatives.keep_apart(actor, relative_id=former, other_id=wife)
    noon = clock.now() + timedelta(days=1)

    def book(*who, staff_id=colleague.id, room_id=None, hours=0):
        starts_at = noon + timedelta(hours=hours)
        return appointments.book(
            actor, person, relative_ids=who, starts_at=starts_at, staff_id=staff_id, room_id=room_id
        )

    first = book(wife, staff_id=actor.id, room_id=room.id)
    for problem, who, details in (
        ("kept apart", (wife, former), {"hours": 9}),
        ("room is taken", (son,), {"room_id": room.id, "hours": 2}),
        ("with another family", (son,), {"staff_id": actor.id}),
        ("another appointment", (wife,), {}),
        ("has passed", (son,), {"hours": -48}),
    ):
        with pytest.raises(Refused, match=problem):
            book(*who, **details)

    appointments.end_appointment(actor, first, state=AppointmentState.CANCELLED)
    assert book(wife, son, room_id=room.id).room_id == room.id


@pytest.mark.sqlite_only
def test_the_list_shows_what_each_case_lacks_and_the_file_who_said_what(staff, client, person):
    new_sample(staff, new_person(staff, "Sampled"))
    interview(staff, person, BLUE_EYES)
    interview(
        staff, person, Profile(Description(eye_color=EyeColor.GREEN)), new_relative(staff, person, "parent", "Ana")
    )

    lacking = client.get(staff.url("ante_mortem.index", show="primary")).text
    assert ("Marisol" in lacking, "Sampled" in lacking) == (True, False)
    assert "says Ana Ybarra (parent)" in client.get(staff.url("ante_mortem.file", person_id=person.id)).text
    printed = text_of(client.get(staff.url("ante_mortem.printed", person_id=person.id)).data)
    assert "Teodoro Ybarra (spouse): Blue Ana Ybarra (parent): Green" in printed
