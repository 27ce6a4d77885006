import io
import random
import re

import pytest

from coroner.access.positions import Position
from coroner.forensics.description import Sex
from coroner.ledger.queries import find_all, find_newest
from family_assistance.interviews.models import Donor
from family_assistance.interviews.profiles import open_tasks
from family_assistance.kin.order import Relationship
from morgue.dna import drawing, results
from morgue.dna.analysis import analysis_of
from morgue.dna.invention import Population, genemapper_file
from morgue.dna.models import DnaProfile, LaboratoryImport, SignedResult
from morgue.dna.trees import SELF, Stated, build_tree
from tests.support.cases import received_case
from tests.support.dna import Lab
from tests.support.families import new_relative, new_sample
from tests.support.pdfs import text_of
from tests.support.people import new_person

pytestmark = pytest.mark.sqlite_only


def test_from_an_empty_incident_to_a_signed_report(staff):
    client, actor, population = (
        staff.client(Position.DNA_SPECIALIST),
        staff(Position.DNA_SPECIALIST),
        Population(random.Random(1)),
    )

    def post(endpoint, data, **values):
        return client.submit(staff.url(endpoint, **values), data, follow_redirects=True)

    for endpoint in (
        "dna_results.index",
        "dna_results.direct",
        "dna_families.index",
        "dna.profiles",
        "dna.files",
        "dna.settings",
    ):
        assert client.get(staff.url(endpoint)).status_code == 200
    assert "Nothing is matched until" in client.get(staff.url("dna.index")).text
    refused = post("dna.load_table", {"files": (io.BytesIO(population.table()), "t.csv"), "name": "County table"})
    assert (refused.status_code, "County table" in refused.text, "how many people" in refused.text) == (422, True, True)
    post(
        "dna.load_table", {"files": (io.BytesIO(population.table()), "t.csv"), "name": "County table", "people": "500"}
    )
    model = {
        "threshold": "99.95",
        "victims": "40",
        "model": "stepwise",
        "rate": "0.002",
        "rate2": "0.000001",
        "range": "0.1",
    }
    model |= {"theta": "0.03", "drop_out": "0.1", "error": "0", "reason": "Agreed with the laboratory", "_version": "1"}
    assert "1 in 41" in post("dna.change_assumptions", model).text

    person, case, own = new_person(staff), received_case(staff), population.stranger()
    child, brush = new_sample(staff, person, Donor.CHILD), new_sample(staff, person, Donor.SELF)
    runs = [(child.item.number, population.child(own, population.stranger()), None), (brush.item.number, own, None)]
    plate = genemapper_file([*runs, ("Tube 9", own, Sex.FEMALE)])
    client, upload = staff.client(Position.DNA_SPECIALIST), staff.url("imports.upload", key="genotypes")
    preview = client.submit(upload, {"file": (io.BytesIO(plate), "p.txt")}).location
    assert "Unknown sample" in client.submit(preview, {"laboratory": "L"}, follow_redirects=True).text
    link = {"number": case.number, "reason": "The plate map", "_version": "1"}
    assert "Reaches the threshold" in post("dna.link", link, profile_id=find_newest(actor, DnaProfile).id).text

    pair = {"case_id": case.id, "person_id": person.id}
    page = client.get(staff.url("dna_results.result", **pair)).text
    for shown in ("D21S11", "extended stepwise", "County table", "1 in 41", "99.95%", "Theta 0.03"):
        assert shown in page
    seen = re.search(r'name="seen" value="(\w+)"', page)[1]
    assert (
        staff.client(Position.RECONCILIATION)
        .submit(staff.url("dna_results.result", **pair), {"conclusion": "established", "seen": seen})
        .status_code
        == 403
    )
    assert (
        "now a comparison report"
        in post("dna_results.result", {"conclusion": "established", "seen": seen}, **pair).text
    )
    printed = text_of(
        client.get(staff.url("dna_results.signed_pdf", result_id=find_newest(actor, SignedResult).id)).data
    )
    for shown in ("Identity established", case.number, "County table", "D21S11", "must validate"):
        assert shown in printed


def test_correcting_a_pedigree_and_asking_for_a_sample(staff):
    lab, person, client = Lab(staff), new_person(staff), staff.client(Position.DNA_SPECIALIST)
    lab.reference(person, Donor.MOTHER, lab.mother)
    tie = new_relative(staff, person, Relationship.SIBLING, "Rosa")
    url = staff.url("dna_families.add_member", person_id=person.id)
    assert client.submit(url, {"role": "Half-sister", "father": "mother", "reason": "Told"}).status_code == 422
    added = {"role": "Half-sister", "sex": "F", "mother": "mother", "relative_id": tie.relative_id, "reason": "Told"}
    assert "Half-sister" in client.submit(url, added, follow_redirects=True).text
    url = staff.url("dna_families.correct_member", person_id=person.id, key="mother")
    left_out = {"role": "Mother", "sex": "F", "is_left_out": "yes", "reason": "Adopted"}
    assert "Left out" in client.submit(url, left_out, follow_redirects=True).text
    assert person.id not in lab.analysis.people
    assert "Pedigree corrected" in client.get(staff.url("dna_families.index", show="corrected")).text

    assert "Rosa Ybarra" in client.get(staff.url("dna_families.whom_to_sample", person_id=person.id)).text
    client.submit(staff.url("dna_families.ask_for_sample", person_id=person.id, relative_id=tie.relative_id))
    assert [task.what for task in open_tasks(lab.actor, person)] == [f"Ask {tie.label} for a DNA reference sample"]


def test_re_associating_from_the_page(staff):
    lab, client = Lab(staff), staff.client(Position.DNA_SPECIALIST)
    own = lab.child()
    case, other = lab.remains(own), lab.remains(own)
    url = staff.url("dna_results.two_remains", case_id=case.id, other_id=other.id)
    assert url in client.get(staff.url("dna_results.direct")).text
    assert "Re-associate as one person" in client.get(url).text
    assert staff.client(Position.RECONCILIATION).get(staff.url("matching.fragments")).text.count("profiles agree") == 1
    client.submit(url)
    assert case.group_id and case.group_id == other.group_id


@pytest.mark.parametrize("sex", [Sex.FEMALE, Sex.MALE, None])
def test_every_recorded_tie_has_a_place_and_is_drawn_below_its_parents(sex):
    ties = [tie for tie in Donor if tie is not Donor.SELF] + [Donor.MATERNAL_GRANDPARENT]
    tree = build_tree("p", sex, [Stated(tie, None, f"r{number}") for number, tie in enumerate(ties)])
    assert not tree.notes
    assert len(tree.family("F", {f"r{number}": {"M": ("1", "2")} for number in range(len(ties))}).genotypes) == len(
        ties
    )
    places = {symbol.member.key: (symbol.x, symbol.y) for symbol in drawing.draw(tree.members).symbols}
    assert len(set(places.values())) == len(places)
    for member in tree.members:
        assert all(places[parent][1] < places[member.key][1] for parent in (member.father, member.mother) if parent)
    assert tree.member(SELF).father == "father"


def test_the_demo_has_a_match_a_doubt_a_staff_match_and_a_correction(demo):
    analysis = analysis_of(demo.staff[Position.DNA_SPECIALIST])
    assert any(results.match_of(analysis, *one).reaches_threshold for one in results.leading_pairs(analysis))
    assert analysis.doubts and analysis.genetics.staff_matches and analysis.signed and analysis.inputs.corrections
    assert analysis.inputs.reviews
    formats = {one.format for one in find_all(demo.staff[Position.DNA_SPECIALIST], LaboratoryImport)}
    assert {"CODIS CMF", "Familias"} < formats
