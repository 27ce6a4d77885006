import itertools
import math

import pytest

from coroner.access.models import Ground
from coroner.access.positions import Position
from coroner.access.restricted.service import restrict
from coroner.errors import Refused
from family_assistance.interviews.models import Donor
from morgue.dna import competition, results, service
from morgue.dna.competition import competition_for
from morgue.identification.models import Conclusion
from tests.support.cases import examined_case
from tests.support.dna import Lab
from tests.support.identifications import identify
from tests.support.people import new_person

pytestmark = pytest.mark.sqlite_only


def test_families_that_compete_agree_with_enumeration_and_a_cut_is_marked(staff, monkeypatch):
    """Three siblings, whose families reported one each and do not know of each other."""
    lab = Lab(staff)
    people = [new_person(staff, name, "Other") for name in ("Ines", "Rosa", "Vera")]
    for person, donor, profile in zip(
        people, (Donor.MOTHER, Donor.FATHER, Donor.FULL_SIBLING), (lab.mother, lab.father, lab.child()), strict=True
    ):
        lab.reference(person, donor, profile)
    own = lab.child()
    cases = [lab.remains(own), lab.remains(lab.child())]
    part, _ = lab.remains(lab.population.degraded(own, 12)), lab.remains(lab.population.stranger())
    analysis = lab.analysis

    weights = {
        chosen: math.prod(
            10 ** analysis.scores.of(case.id, one.id) / 100 for case, one in zip(cases, chosen, strict=True) if one
        )
        for chosen in itertools.product([None, *people], repeat=2)
        if chosen[0] is None or chosen[0] is not chosen[1]
    }
    found = competition_for(analysis, people[0].id, cases[0].id)
    assert not found.approximations and part.id not in found.by_case
    for (row, case), person in itertools.product(enumerate(cases), people):
        expected = sum(weight for chosen, weight in weights.items() if chosen[row] is person) / sum(weights.values())
        assert found.posterior(case.id, person.id) == pytest.approx(expected, abs=1e-8)

    monkeypatch.setattr(competition, "GROUP_SIZE", 2)
    page = staff.client(Position.DNA_SPECIALIST).get(staff.url("dna_families.family", person_id=people[0].id)).text
    assert "Approximate" in page and competition.CUT_SHORT in page


def test_a_second_body_that_fits_the_parents_stops_the_signature_until_it_is_identified(staff):
    lab, person = Lab(staff), new_person(staff)
    lab.reference(person, Donor.MOTHER, lab.mother)
    lab.reference(person, Donor.FATHER, lab.father)
    own, sisters = lab.child(), examined_case(staff)
    case = lab.remains(own)
    lab.remains(lab.population.degraded(own, 15))

    def statement():
        return results.statement_of(lab.analysis, case.id, person.id)

    assert statement().reaches_threshold and not competition_for(lab.analysis, person.id).is_contested
    assert competition_for(lab.analysis, person.id, case.id).posterior(case.id, person.id) == pytest.approx(
        statement().posterior, abs=1e-12
    )
    lab.report(sisters.number, lab.child())
    assert statement().posterior > 0.999 and f"{sisters.number} has another profile" in statement().cautions[0]
    with pytest.raises(Refused, match="do not bear"):
        service.sign_result(lab.actor, case, person, conclusion=Conclusion.ESTABLISHED)
    url = staff.url("dna_results.result", case_id=case.id, person_id=person.id)
    specialists, reviewers = (
        staff.client(who).get(url).text for who in (Position.DNA_SPECIALIST, Position.RECONCILIATION)
    )
    assert "Those who compete" in specialists and "Exact" in specialists
    assert "Joint posterior" in reviewers and "Those who compete" not in reviewers

    identify(staff, sisters, new_person(staff, "Ines", "Other"))
    assert statement().reaches_threshold


def test_a_result_does_not_name_a_restricted_rival(staff):
    lab, person, rival = Lab(staff), new_person(staff), new_person(staff, "Ines", "Other")
    own = lab.child()
    for one in (person, rival):
        lab.reference(one, Donor.SELF, own)
    case = lab.remains(own)
    service.sign_result(staff(Position.DNA_SPECIALIST), case, person, conclusion=Conclusion.INSUFFICIENT)
    url = staff.url("dna_results.result", case_id=case.id, person_id=person.id)
    restrict(staff(Position.COMMANDER), number=rival.number, ground=Ground.COLLEAGUE)
    page = staff.client(Position.DNA_SPECIALIST).get(url).text
    assert "DNA cannot tell this person from Restricted" in page and "Ines" not in page
    signed = staff.client(Position.RECONCILIATION).get(staff.url("pair.compare", case_id=case.id, person_id=person.id))
    assert "DNA cannot tell this person from Restricted" in signed.text and "Ines" not in signed.text
