import io
from dataclasses import replace
from datetime import date

import pytest

from coroner.access.positions import Position
from coroner.errors import Forbidden, Refused, Stale
from coroner.forensics.description import Condition, Description, Sex
from coroner.forensics.features import Feature, FeatureKind, Side
from coroner.forensics.restrictions import Restriction
from coroner.ledger.queries import history
from evidence.custody.laboratory import record_used_up, send_to_laboratory
from evidence.photos.models import Audience
from evidence.photos.reading import check_file
from evidence.photos.service import attach
from morgue.examination import forms, leads, specimens
from morgue.examination.case_file import case_file_pdf
from morgue.examination.findings import Extent, Findings, Outcome
from morgue.examination.merging import merged_profile
from morgue.examination.models import FormKind, PaperKind, SearchOutcome, SpecimenKind, SpecimenUse
from morgue.examination.profiles import all_post_mortem, post_mortem_of
from morgue.examination.schemas import SCHEMAS
from morgue.stations import service
from morgue.stations.codes import Station, StepState
from tests.support.cases import PROFILE, examined_case, received_case, through
from tests.support.items import SIGNATURE, jpeg, remains_in_transit
from tests.support.pdfs import text_of

PATHOLOGY = {"extent": "external", "outcome": "full", "_edition": "0"}


def at_station(staff, station, **details):
    case = received_case(staff, **details)
    through(staff, case, Station.PHOTOGRAPHY)
    service.scan_in(staff(Position.TRACKER), case, station)
    return case


def test_a_form_needs_its_own_specialist_and_a_scan(staff):
    case = at_station(staff, Station.PRINTS)
    with pytest.raises(Forbidden):
        forms.sign(staff(Position.PATHOLOGY), case, FormKind.PRINTS, Findings())
    with pytest.raises(Refused, match="in at Pathology first"):
        forms.sign(staff(Position.PATHOLOGY), case, FormKind.PATHOLOGY, Findings())


def test_signing_locks_a_form_and_an_amendment_is_a_new_revision(staff):
    case, pathologist = at_station(staff, Station.PATHOLOGY), staff(Position.PATHOLOGY)
    form = forms.sign(pathologist, case, FormKind.PATHOLOGY, Findings(cause="Drowning"))
    with pytest.raises(Refused, match="Give the reason"):
        forms.sign(pathologist, case, FormKind.PATHOLOGY, Findings(cause="Burns"))
    forms.sign(pathologist, case, FormKind.PATHOLOGY, Findings(cause="Burns"), began_from=1, reason="Histology")
    with pytest.raises(Stale):
        forms.sign(pathologist, case, FormKind.PATHOLOGY, Findings(cause="Smoke"), began_from=1, reason="Late")
    assert [(past.value("findings").cause, past.revision.reason) for past in history(form)] == [
        ("Drowning", ""),
        ("Burns", "Histology"),
    ]
    assert post_mortem_of(pathologist, case).cause == "Burns"
    assert "Amendments" in (text := text_of(case_file_pdf(pathologist, case))) and "Histology" in text


@pytest.mark.sqlite_only
def test_photography_needs_a_picture_taken_at_the_morgue_or_a_reason(staff):
    remains, photographer = remains_in_transit(staff), staff(Position.MORGUE_PHOTOGRAPHER)
    attach(photographer, remains.id, [check_file("scene.jpg", jpeg())], audience=Audience.REMAINS)
    case, client = received_case(staff, remains), staff.client(Position.MORGUE_PHOTOGRAPHER)
    service.scan_in(photographer, case, Station.PHOTOGRAPHY)
    url = staff.url("examination.fill", case_id=case.id, kind="photography")
    typed = {"shots": "bag", "has_scale": "on", "was_undisturbed": "on", "outcome": "full"}
    assert "Add the pictures, or say why not" in client.submit(url, typed).text
    assert client.submit(url, typed | {"no_picture_because": "On card 7"}).status_code == 303
    assert "On card 7" in text_of(case_file_pdf(photographer, case))

    service.add_station(photographer, case, Station.PHOTOGRAPHY, reason="The card was lost")
    service.scan_in(photographer, case, Station.PHOTOGRAPHY)
    attach(photographer, remains.id, [check_file("front.jpg", jpeg())], audience=Audience.REMAINS)
    assert "Why no picture" not in client.get(url).text
    assert client.submit(url, typed).status_code == 303


def test_pathology_starts_from_the_weight_at_receiving_only_for_an_intact_body(staff):
    conditions = (Condition.INTACT, Condition.BURNED)
    cases = [received_case(staff, weight_kg=80.0, condition=condition) for condition in conditions]
    assert [forms.starting_findings(case, FormKind.PATHOLOGY, []).description.weight_kg for case in cases] == [80, None]


def test_each_station_has_a_form():
    assert [kind.station for kind in FormKind if kind.station] == list(Station) and set(SCHEMAS) == set(FormKind)


def test_two_specialists_work_on_one_case_at_once(staff):
    case = at_station(staff, Station.PATHOLOGY)
    service.scan_in(staff(Position.ODONTOLOGY), case, Station.ODONTOLOGY)
    assert sum(step.state is StepState.IN_PROGRESS for step in case.steps) == 2
    forms.sign(staff(Position.ODONTOLOGY), case, FormKind.ODONTOLOGY, Findings(teeth=PROFILE.teeth), began_from=0)
    found = Findings(description=PROFILE.description, features=PROFILE.features)
    forms.sign(staff(Position.PATHOLOGY), case, FormKind.PATHOLOGY, found, began_from=0)
    assert case.profile == PROFILE


def test_restricted_incisions_need_the_coroners_order(staff):
    case, pathologist = (
        at_station(staff, Station.PATHOLOGY, restrictions=(Restriction.NO_AUTOPSY,)),
        staff(Position.PATHOLOGY),
    )
    with pytest.raises(Refused, match="Say who ordered them"):
        forms.sign(pathologist, case, FormKind.PATHOLOGY, Findings(extent=Extent.FULL))
    forms.sign(pathologist, case, FormKind.PATHOLOGY, Findings(extent=Extent.FULL, incision_order="The coroner, 14:00"))
    assert Station.PATHOLOGY not in service.stations_unaccounted_for(case)


@pytest.mark.sqlite_only
def test_two_people_on_one_form_keep_their_drafts_and_the_second_sees_both_versions(staff):
    case = at_station(staff, Station.PATHOLOGY)
    first, second = staff.client(Position.PATHOLOGY), staff.client(Position.PATHOLOGY, "second")
    fill, draft = (staff.url(f"examination.{name}", case_id=case.id, kind="pathology") for name in ("fill", "draft"))
    first.submit(draft, {"cause": "Drowning", "description-height_min_cm": "five foot", "_edition": "0"})
    second.submit(draft, {"cause": "Burns", "_edition": "0"})
    page = first.get(fill).text
    assert 'value="Drowning"' in page and 'value="five foot"' in page and "Second Tester also has a draft" in page

    assert first.submit(fill, PATHOLOGY | {"cause": "Drowning"}).status_code == 303
    assert first.submit(draft, {"cause": "A late autosave", "_edition": "0"}).status_code == 422
    assert 'value="Burns"' in second.get(fill).text
    clash = second.submit(fill, PATHOLOGY | {"cause": "Burns"})
    assert "<td>Drowning</td><td>Burns</td>" in clash.text and case.cause == "Drowning"
    assert 'name="_edition" value="1"' in clash.text
    amended = second.submit(
        fill, PATHOLOGY | {"cause": "Burns", "_edition": "1", "reason": "Soot"}, follow_redirects=True
    )
    assert "Revision 2" in amended.text and "Drowning" in amended.text and case.cause == "Burns"


@pytest.mark.sqlite_only
@pytest.mark.parametrize(
    ("station", "typed", "message"),
    [
        (Station.PRINTS, {"outcome": "full"}, "Give the quality of each print"),
        (Station.PRINTS, {"outcome": "not_possible"}, "what could not be examined"),
        (Station.PRINTS, {"outcome": "full", "prints-left_palm": "good"}, "how the prints were taken"),
        (Station.ODONTOLOGY, {"outcome": "full"}, "Chart the teeth"),
        (Station.ODONTOLOGY, {"outcome": "full", "teeth-3": "QQ"}, "not a WinID code"),
        (Station.RADIOLOGY, {"imaging": "ct"}, "Say how far it was examined"),
        (Station.ANTHROPOLOGY, {"outcome": "full", "species": "non_human", "parts": "cranium"}, "has no body parts"),
        (Station.TRIAGE, {"kind": "body", "condition": "intact", "parts": "cranium"}, "A whole body has every part"),
        (Station.LABORATORY, {"outcome": "full"}, "every jar and tube"),
    ],
)
def test_an_incomplete_form_says_what_it_needs(staff, station, typed, message):
    case = at_station(staff, station)
    url = staff.url("examination.fill", case_id=case.id, kind=station)
    page = staff.client(Position.MORGUE_OIC).submit(url, typed)
    assert page.status_code == 422 and message in page.text
    assert station in service.stations_unaccounted_for(case)


@pytest.mark.sqlite_only
def test_names_from_papers_and_print_hits_are_shown_to_reconciliation_alone(staff):
    case = examined_case(staff)
    leads.record_paper(staff(Position.MORGUE_EFFECTS), case, kind=PaperKind.PASSPORT, family_name="Zabrisky")
    search = leads.submit_prints(staff(Position.PRINTS), case, database="State AFIS")
    next_form = staff.client(Position.PRINTS).get(staff.url("leads.submit_prints", case_id=case.id))
    assert 'value="State AFIS"' in next_form.text
    result = staff.url("leads.search_result", search_id=search.id)
    hit = {"outcome": "hit", "examiner": "An examiner", "family_name": "Quillfeather", "_version": "1"}
    staff.client(Position.PRINTS).submit(result, hit)
    assert post_mortem_of(staff(Position.RECONCILIATION), case).print_results[0].outcome is SearchOutcome.HIT

    for position in (Position.PRINTS, Position.MORGUE_EFFECTS, Position.EXAMINATION_OIC, Position.RECONCILIATION):
        client = staff.client(position)
        urls = [staff.url("examination.read", case_id=case.id, kind=kind) for kind in ("prints", "effects")]
        shown = [client.get(url).text for url in (*urls, result, staff.url("cases.detail", case_id=case.id))]
        shown.append(client.submit(result, hit | {"family_name": "Other"}).text)  # a stale edit shows both versions
        for text in (" ".join(shown), text_of(case_file_pdf(staff(position), case))):
            assert {name in text for name in ("Zabrisky", "Quillfeather")} == {position is Position.RECONCILIATION}


def test_prints_are_searched_only_once_usable_ones_are_signed(staff):
    with pytest.raises(Refused, match="no signed prints form"):
        leads.submit_prints(staff(Position.PRINTS), received_case(staff), database="FBI")


def test_a_specimen_counts_as_retained_until_it_is_used_up(staff):
    case, laboratory = received_case(staff), staff(Position.LABORATORY)
    with pytest.raises(Refused, match="must be photographed"):
        specimens.take_specimen(laboratory, case, kind=SpecimenKind.BONE, use=SpecimenUse.DNA)
    through(staff, case, Station.PHOTOGRAPHY)
    specimens.take_specimen(laboratory, case, kind=SpecimenKind.URINE, use=SpecimenUse.TOXICOLOGY)
    bone = specimens.take_specimen(laboratory, case, kind=SpecimenKind.BONE, use=SpecimenUse.DNA)
    send_to_laboratory(laboratory, [bone.item], laboratory="State", courier="A", signature=SIGNATURE, due_on=date.max)
    assert specimens.retained_specimens(laboratory, case) == [bone] and bone.item.parent_id == case.item_id
    specimens.record_result(laboratory, bone, result="Full profile")
    with pytest.raises(Refused, match="reason for correcting"):
        specimens.record_result(laboratory, bone, result="Partial profile")
    record_used_up(laboratory, bone.item, reason="Consumed")
    assert specimens.retained_specimens(laboratory, case) == []


@pytest.mark.sqlite_only
def test_a_radiograph_is_added_from_the_form_and_an_implant_is_found_by_its_serial(staff):
    case, client = at_station(staff, Station.RADIOLOGY), staff.client(Position.RADIOLOGY)
    upload = {"files": (io.BytesIO(jpeg()), "hip.jpg"), "caption": "Left hip"}
    back = client.submit(staff.url("leads.add_pictures", case_id=case.id, form="radiology"), upload)
    assert "Left hip" in client.get(back.location).text
    implant = {"features-0-kind": "implant", "features-0-description": "Hip stem", "features-0-serial": "ZX-4471"}
    client.submit(back.location, {"imaging": "legs", "outcome": "full"} | implant)
    assert case.number in client.submit(staff.url("home.search"), {"words": "zx 4471"}, follow_redirects=True).text


@pytest.mark.sqlite_only
def test_a_searched_tag_opens_the_case_for_an_examiner_and_the_item_for_the_scene(staff):
    case = received_case(staff)
    opened = [
        staff.client(position).submit(staff.url("home.search"), {"words": case.number}, follow_redirects=True)
        for position in (Position.RADIOLOGY, Position.RECOVERY)
    ]
    pages = [staff.url("cases.detail", case_id=case.id), staff.url("items.detail", item_id=case.item_id)]
    assert [one.request.path for one in opened] == pages


def test_the_case_file_runs_in_interpol_order_and_tells_not_examined_from_none_found(staff):
    case = received_case(staff)
    through(staff, case, Station.PHOTOGRAPHY)
    through(staff, case, Station.RADIOLOGY, notes="<b>Wire</b> & foil")
    through(staff, case, Station.ODONTOLOGY, teeth=PROFILE.teeth)
    through(staff, case, Station.EFFECTS, outcome=Outcome.NOT_POSSIBLE, notes="Fused")
    service.waive(staff(Position.MORGUE_OIC), case, [Station.PRINTS], reason="No hands")
    text = text_of(case_file_pdf(staff(Position.TRACKER), case))
    blocks = ["100 Recovery", "300 Effects", "400 Body", "500 Pathology", "600 Dental", "700 Supporting"]
    assert [text.index(block) for block in blocks] == sorted(text.index(block) for block in blocks)
    for words in ("Prints: not examined (No hands)", "old fractures None found", "as worn None recorded", "3 16 MO-S"):
        assert words in text
    assert "<b>Wire</b> & foil" in text and "Examination not finished" in text


def test_all_records_stay_the_same_object_until_a_finding_changes(staff):
    case, other, reviewer = at_station(staff, Station.PATHOLOGY), received_case(staff), staff(Position.RECONCILIATION)
    before = all_post_mortem(reviewer)
    service.scan_in(staff(Position.TRACKER), other, Station.TRIAGE)
    assert all_post_mortem(reviewer) is before
    forms.sign(staff(Position.PATHOLOGY), case, FormKind.PATHOLOGY, Findings(features=PROFILE.features))
    paper = leads.record_paper(reviewer, case, family_name="Zabrisky")
    after = all_post_mortem(reviewer)
    assert after[case.id] == post_mortem_of(reviewer, case) != before[case.id] and after[other.id] is before[other.id]
    leads.withdraw_paper(reviewer, paper, reason="Wrong case")
    assert all_post_mortem(reviewer)[case.id].papers == ()


def test_merging_takes_each_finding_from_whoever_knows_it_best():
    plate = Feature(FeatureKind.IMPLANT, "plate and screws", "Thigh", Side.LEFT)
    star = Feature(FeatureKind.TATTOO, "star", "Thigh", Side.LEFT)
    signed = {
        FormKind.PATHOLOGY: Findings(description=Description(Sex.MALE, 20, 60, 170, 170), features=(plate, star, star)),
        FormKind.RADIOLOGY: Findings(features=(replace(plate, serial="P1"), replace(plate, side=Side.RIGHT))),
        FormKind.ANTHROPOLOGY: Findings(description=Description(None, 35, None, 160, 180)),
        FormKind.DESCRIPTION: Findings(description=Description(Sex.FEMALE, weight_kg=80), features=(star,)),
    }
    merged = merged_profile(signed)
    assert merged.description == Description(Sex.MALE, 35, None, 170, 170, 80)
    assert merged.features == (replace(plate, serial="P1"), star, star, replace(plate, side=Side.RIGHT))
    signed[FormKind.ANTHROPOLOGY] = Findings(description=Description(Sex.FEMALE))
    assert merged_profile(signed).description.sex is None
