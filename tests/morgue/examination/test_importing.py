import pytest
from hypothesis import given
from hypothesis import strategies as st

from coroner.access.positions import Position
from coroner.errors import Refused
from coroner.forensics.description import Condition, Profile, Sex
from coroner.forensics.features import Feature, FeatureKind, Side
from coroner.intake import running
from coroner.intake import service as imports
from coroner.intake.answers import Answers
from coroner.ledger.queries import find_all
from morgue.examination.importing import read_features
from morgue.stations import service
from morgue.stations.codes import RemainsKind, Station
from morgue.stations.models import Case
from tests.support.cases import PROFILE, examined_case, received_case
from tests.support.items import remains_in_transit


def run_import(staff, text, **options):
    actor = staff(Position.MORGUE_OIC)
    job = imports.upload(actor, "post-mortem", text.encode(), "list.csv", Answers(teeth="universal"))
    imports.confirm(actor, job.id, options={"sender": "State team"} | options)
    running.finish(actor, job)
    return job


def test_a_list_fills_cases_by_tag_or_outside_number_and_can_be_withdrawn(staff):
    by_tag, by_alias = received_case(staff), received_case(staff, remains_in_transit(staff, aliases=("ST-17",)))
    job = run_import(
        staff,
        "Case no,Sex,Min age,Max age,Height,t3,t14,Implants\n"
        f'{by_tag.number},F,30,40,5\'6",MO-S,X,"left hip: stem, serial ZX-4471"\n'
        "st 17,U,,,,,,\n",
    )
    assert (by_tag.profile.description.sex, by_tag.profile.description.height_cm) == (Sex.FEMALE, 167.6)
    assert (by_tag.profile.teeth.code(3), by_tag.profile.teeth.code(14)) == ("MO-S", "X")
    assert by_tag.profile.features == (Feature(FeatureKind.IMPLANT, "stem", "Hip", Side.LEFT, "ZX-4471"),)
    assert service.stations_unaccounted_for(by_tag) == list(Station)
    page = staff.client(Position.TRACKER).get(staff.url("examination.read", case_id=by_alias.id, kind="imported"))
    assert "State team" in page.text
    imports.withdraw(staff(Position.EXAMINATION_OIC), job.id, "Wrong incident")
    assert by_tag.profile == Profile()


def test_a_list_never_overrides_this_morgues_examiners(staff):
    case = examined_case(staff)
    run_import(staff, f"id,sex,weight_kg,t3\n{case.number},M,61,V\n")
    assert (case.profile.description.sex, case.profile.teeth) == (Sex.FEMALE, PROFILE.teeth)
    assert case.profile.description.weight_kg == 61


def test_a_second_list_adds_to_the_first(staff):
    case = received_case(staff)
    run_import(staff, f"id,sex,weight_kg,scars\n{case.number},M,61,chin: 2 cm\n")
    run_import(staff, f"id,weight_kg,t3\n{case.number},64,X\n")
    found = case.profile
    assert (found.description.sex, found.description.weight_kg, found.teeth.code(3)) == (Sex.MALE, 64, "X")
    assert [feature.location for feature in found.features] == ["Chin"]


@pytest.mark.parametrize(
    ("second_row", "message"),
    [("PM-9", "no remains have the number"), ("{own}", "an earlier row"), ("TWICE", "several remains")],
)
def test_a_row_that_fits_no_one_case_stops_the_whole_list(staff, second_row, message):
    case = received_case(staff)
    for _ in range(2):
        received_case(staff, remains_in_transit(staff, aliases=("twice",)))
    with pytest.raises(Refused, match=f"Row 3: {message}"):
        run_import(staff, f"id,sex\n{case.number},F\n{second_row.format(own=case.number)},M\n")
    assert case.profile == Profile()


def test_unknown_numbers_open_cases_when_asked_but_a_mistyped_tag_never_does(staff):
    run_import(staff, "id,condition,sex\nPM00001,burned,M\nPM00002,fragment,U\n", opens_cases=True)
    body, fragment = find_all(staff(Position.TRACKER), Case)
    assert (body.item.aliases, body.condition, fragment.kind) == (("PM00001",), Condition.BURNED, RemainsKind.FRAGMENT)
    with pytest.raises(Refused, match="no remains have the number"):
        run_import(staff, "id,sex\nTST-00099-A,M\n", opens_cases=True)


_words = st.lists(st.sampled_from(["blue", "anchor", "3 cm", "rosé", "star,", "(faded)"]), min_size=1, max_size=4)


@given(
    st.lists(
        st.builds(
            Feature,
            kind=st.just(FeatureKind.TATTOO),
            description=_words.map(lambda words: " ".join([*words, "ink"])),
            location=st.sampled_from(["Forearm", "Upper back", "Leftmost rib"]),
            side=st.sampled_from([None, Side.LEFT, Side.RIGHT]),
            serial=st.sampled_from(["", "4471", "AB-12/3"]),
        )
    )
)
def test_written_features_read_back(features):
    cells = [f"{one.place}: {one.description}{f', serial {one.serial}' if one.serial else ''}" for one in features]
    assert read_features(FeatureKind.TATTOO, "; ".join([*cells, "none"])) == features
