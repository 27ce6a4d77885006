import re
from dataclasses import replace

import pytest

from coroner.access.grants import permissions_of
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.errors import Forbidden, Refused
from coroner.forensics.dates import PartialDate
from coroner.forensics.description import Sex
from coroner.forms.capture import Upload
from coroner.intake import service as imports
from coroner.ledger.queries import fetch, find_all, find_newest
from coroner.ledger.transactions import transaction
from family_assistance.interviews import samples
from family_assistance.interviews.models import Donor
from family_assistance.kin.order import Relationship
from family_assistance.kin.relatives import tie_relative
from morgue.dna import advice, laboratory, results, service
from morgue.dna.analysis import Analysis
from morgue.dna.competition import competition_for
from morgue.dna.doubts import DoubtKind
from morgue.dna.genetics import Consensus, Typed
from morgue.dna.inputs import Inputs
from morgue.dna.invention import genemapper_file
from morgue.dna.models import Assumptions, DnaProfile, LaboratoryImport, ProfileState
from morgue.dna.steps import Steps
from morgue.dna.trees import SELF, Relative
from morgue.identification import service as identifying
from morgue.identification.models import Conclusion, Method
from morgue.identification.providers import dna
from morgue.matching import board
from morgue.stations.codes import Basis
from morgue.stations.groups import reassociate
from tests.support.cases import examined_case, received_case
from tests.support.dna import Lab
from tests.support.families import new_relative, new_sample
from tests.support.identifications import identify
from tests.support.people import find_alive, merge_persons, new_person, undo_merge


@pytest.fixture
def lab(staff):
    return Lab(staff)


def with_parents(lab, father=None):
    person = new_person(lab.staff)
    lab.reference(person, Donor.MOTHER, lab.mother)
    lab.reference(person, Donor.FATHER, father or lab.father)
    return person


def statement(lab, case, person):
    return results.statement_of(lab.analysis, case.id, person.id)


def doubts(lab, person):
    return [(doubt.kind, doubt.member) for doubt in lab.analysis.doubts.get(person.id, [])]


def test_a_match_enters_the_board_and_is_signed_as_a_comparison(lab):
    person = with_parents(lab)
    case, stranger = lab.remains(lab.child()), lab.remains(lab.population.stranger())
    found, ratios = statement(lab, case, person), dna().ratios(lab.actor)
    assert found.reaches_threshold
    assert ratios[case.id, person.id] == pytest.approx(found.log10_ratio, abs=1e-4)
    assert ratios[stranger.id, person.id] < -6
    new_person(lab.staff, "Ines", "Other")
    assert dna().ratios(lab.actor) is ratios

    with pytest.raises(Refused, match="do not bear"):
        service.sign_result(lab.actor, stranger, person, conclusion=Conclusion.ESTABLISHED)
    with pytest.raises(Forbidden):
        service.sign_result(lab.staff(Position.COMMANDER), case, person, conclusion=Conclusion.ESTABLISHED)
    signed = service.sign_result(lab.actor, case, person, conclusion=Conclusion.ESTABLISHED)
    assert (signed.comparison.method, signed.comparison.conclusion) == (Method.DNA, Conclusion.ESTABLISHED)
    assert "Prior: 1 in 101" in signed.comparison.grounds
    assert not re.search("(?i)father|mother|donor", signed.comparison.grounds)
    with pytest.raises(Refused, match="signed already"):
        service.sign_result(lab.actor, case, person, conclusion=Conclusion.PROBABLE)

    laboratory.set_assumptions(lab.actor, Assumptions(victims=5), reason="Fewer on board")
    assert signed.statement.victims == 100
    with pytest.raises(Refused, match="figures changed"):
        service.sign_result(lab.actor, case, person, conclusion=Conclusion.PROBABLE, seen=service.fingerprint(found))


def test_only_a_change_to_dna_has_it_worked_out_again(lab):
    person, case = with_parents(lab), examined_case(lab.staff)
    lab.report(case.number, lab.child())
    before = lab.analysis.genetics
    received_case(lab.staff)
    new_relative(lab.staff, person, Relationship.SIBLING, "Rosa")
    merge_persons(lab.staff, new_person(lab.staff, "Ines", "Other"), new_person(lab.staff, "Inez", "Other"))
    identify(lab.staff, case, person)
    assert lab.analysis.genetics is before
    assert lab.analysis.inputs.identified == {person.id: [case.id]}
    with pytest.raises(Refused, match="Rolled back"), transaction():
        laboratory.set_aside(lab.actor, find_newest(lab.actor, DnaProfile, DnaProfile.case_id == case.id), reason="No")
        assert dna().ratio(lab.actor, case.id, person.id) is None
        raise Refused("Rolled back")
    assert dna().ratio(lab.actor, case.id, person.id) > 6


@pytest.mark.sqlite_only
def test_families_worked_out_one_change_at_a_time_agree_with_a_fresh_start(lab):
    def agree():
        kept, fresh = lab.analysis, Analysis(replace(Inputs.read(lab.actor), step=Steps()))
        assert kept.doubts == fresh.doubts
        for case in cases:
            assert kept.scores.of_case(case.id, -99) == pytest.approx(fresh.scores.of_case(case.id, -99))
        return {doubt.kind for own in kept.doubts.values() for doubt in own}

    stranger = lab.population.stranger()
    cases = lab.remains(lab.child()), lab.remains(stranger)
    first, second = new_person(lab.staff, "Ines", "Other"), with_parents(lab, father=lab.population.stranger())
    assert agree() == {DoubtKind.BLOCKS_MATCH}
    brush = lab.reference(first, Donor.SELF, stranger)
    assert agree() == {DoubtKind.BLOCKS_MATCH}
    lab.reference(second, Donor.FULL_SIBLING, lab.population.stranger())
    assert agree() == {DoubtKind.MISFIT}
    samples.withdraw_consent(lab.staff(Position.DATA_COLLECTION), brush, reason="Asked to")
    assert agree() == {DoubtKind.MISFIT}
    assert list(lab.analysis.scores.columns) == [second.id]


@pytest.mark.parametrize("event", ["plate withdrawn", "sister reported"])
def test_an_approval_never_rests_on_a_result_that_no_longer_holds(lab, event):
    staff, person, case = lab.staff, new_person(lab.staff), examined_case(lab.staff)
    commander, mother = staff(Position.COMMANDER), new_relative(staff, person, Relationship.PARENT, "Ana")
    lab.reference(person, Donor.MOTHER, lab.mother, tie=mother)
    lab.reference(person, Donor.FATHER, lab.father)
    plate = lab.report(case.number, lab.child())
    service.sign_result(lab.actor, case, person, conclusion=Conclusion.ESTABLISHED)
    proposal = identifying.propose(staff(Position.RECONCILIATION), case, person)
    if event == "plate withdrawn":
        imports.withdraw(lab.actor, plate.list_id, "The plate was turned round")
    else:
        sister = new_person(staff, "Lucia")
        tie_relative(staff(Position.DATA_COLLECTION), sister, mother.relative, relation=Relationship.PARENT)
    with pytest.raises(Refused, match="no longer bear out the signed result"):
        identifying.approve(commander, proposal)


def test_a_result_that_lapses_after_approval_puts_the_identification_in_doubt(lab):
    person, case, commander = with_parents(lab), examined_case(lab.staff), lab.staff(Position.COMMANDER)
    plate = lab.report(case.number, lab.child())
    service.sign_result(lab.actor, case, person, conclusion=Conclusion.ESTABLISHED)
    identification = identifying.propose(lab.staff(Position.RECONCILIATION), case, person)
    identifying.approve(commander, identification)
    assert board.current(commander).doubted == []
    imports.withdraw(lab.actor, plate.list_id, "The plate was turned round")
    (doubt,) = identifying.doubts_about(commander, identification)
    assert board.current(commander).doubted == [identification.id]
    identifying.reaffirm(commander, identification, reason="Confirmed", explanations={doubt: "A second laboratory."})
    assert board.current(commander).doubted == []


def two_missing_children(lab, second_sex, born=1980):
    first = new_person(lab.staff)
    second = new_person(lab.staff, "Lucia", sex=second_sex, date_of_birth=PartialDate(born, 3, 12))
    for donor, profile, name in ((Donor.MOTHER, lab.mother, "Ana"), (Donor.FATHER, lab.father, "Luis")):
        tie = new_relative(lab.staff, first, Relationship.PARENT, name)
        tie_relative(lab.staff(Position.DATA_COLLECTION), second, tie.relative, relation=Relationship.PARENT)
        lab.reference(first, donor, profile, tie=tie)
    return first, second


def test_sisters_are_not_told_apart_though_the_parents_gave_samples_for_one(lab):
    first, second = two_missing_children(lab, Sex.FEMALE)
    own = lab.child()
    case = lab.remains(own, Sex.FEMALE)
    found = statement(lab, case, first)
    assert found.posterior == pytest.approx(0.5, abs=0.001)
    assert "DNA cannot tell this person from Lucia" in found.cautions[0]
    assert Conclusion.ESTABLISHED not in results.conclusions_for(found)
    assert competition_for(lab.analysis, first.id).by_case[case.id] == pytest.approx([0.5, 0.5], abs=0.001)

    lab.reference(first, Donor.SELF, own)
    assert statement(lab, case, first).reaches_threshold
    assert not statement(lab, case, second).reaches_threshold
    other = lab.remains(lab.child(), Sex.FEMALE)
    assert statement(lab, other, first).log10_ratio < -6
    assert statement(lab, other, second).reaches_threshold
    assert not lab.analysis.doubts


def test_a_brother_is_told_from_his_sister_by_the_sex_marker(lab):
    sister, brother = two_missing_children(lab, Sex.MALE)
    case = lab.remains(lab.child(), Sex.MALE)
    assert statement(lab, case, brother).reaches_threshold
    assert "sex marker" in statement(lab, case, sister).cautions[0]
    assert (case.id, sister.id) not in dna().ratios(lab.actor)


def test_a_toothbrush_does_not_tell_possible_twins_apart(lab):
    (first, _), own = two_missing_children(lab, Sex.FEMALE, born=1978), lab.child()
    lab.reference(first, Donor.SELF, own)
    assert "identical twin" in statement(lab, lab.remains(own), first).cautions[0]


def test_a_father_who_is_not_the_father_is_withheld_until_the_pedigree_is_corrected(lab):
    person = with_parents(lab, father=lab.population.stranger())
    case = lab.remains(lab.child())
    assert doubts(lab, person) == [(DoubtKind.BLOCKS_MATCH, "father")]
    assert (case.id, person.id) not in dna().ratios(lab.actor)
    with pytest.raises(Refused, match="in doubt"):
        service.sign_result(lab.actor, case, person, conclusion=Conclusion.EXCLUDED)

    member = replace(lab.analysis.inputs.tree_of(person.id).member(SELF), father=None)
    correction = service.correct_member(lab.actor, person, member, reason="Retyped")
    assert not doubts(lab, person)
    assert dna().ratios(lab.actor)[case.id, person.id] > 4
    assert {one.donor for one in lab.analysis.inputs.samples.values()} == {Donor.MOTHER, Donor.FATHER}
    service.undo_correction(lab.actor, correction, reason="Wrong family")
    assert doubts(lab, person)


def test_references_that_contradict_each_other_or_their_sex_are_doubted(lab):
    person = with_parents(lab)
    sample = lab.reference(person, Donor.FULL_SIBLING, lab.population.stranger(), Sex.MALE, donor_sex=Sex.FEMALE)
    assert set(doubts(lab, person)) == {(DoubtKind.MISFIT, sample.relative_id), (DoubtKind.SEX, sample.relative_id)}
    for doubt in lab.analysis.doubts[person.id]:
        service.review(lab.actor, doubt.key, reason="Retyped twice")
    assert not doubts(lab, person) and len(service.reviews_of(lab.actor, lab.analysis, person.id)) == 2


def test_one_sample_under_two_donors_is_doubted(lab):
    assert DoubtKind.SAME_PROFILE in dict(doubts(lab, with_parents(lab, father=lab.mother)))


def test_someone_elses_toothbrush_identifies_nobody(lab):
    person, stranger = with_parents(lab), lab.population.stranger()
    lab.reference(person, Donor.SELF, stranger)
    case = lab.remains(stranger)
    assert doubts(lab, person) == [(DoubtKind.MISFIT, SELF)]
    assert statement(lab, case, person).log10_ratio == 0


def test_an_identification_that_dna_excludes_reaches_the_board(lab):
    person, case = with_parents(lab), examined_case(lab.staff)
    identify(lab.staff, case, person)
    lab.report(case.number, lab.population.stranger())
    assert doubts(lab, person) == [(DoubtKind.IDENTIFIED, SELF)]
    assert dna().ratios(lab.actor)[case.id, person.id] < -6


@pytest.mark.parametrize(
    ("member", "message"),
    [
        (Relative("mother", "Mother", Sex.FEMALE, mother=SELF), "own ancestor"),
        (Relative("", "Brother", father="mother"), "listed as female"),
    ],
)
def test_an_impossible_correction_is_refused(lab, member, message):
    with pytest.raises(Refused, match=message):
        service.correct_member(lab.actor, with_parents(lab), member, reason="Trying")


def test_references_follow_consent_merges_and_being_found(lab):
    kept, merged, case = new_person(lab.staff), new_person(lab.staff, "Mari"), lab.remains(lab.child())
    sample = lab.reference(merged, Donor.MOTHER, lab.mother)
    merge = merge_persons(lab.staff, kept, merged)
    assert set(dna().ratios(lab.actor)) == {(case.id, kept.id)}
    undo_merge(lab.staff, merge)
    assert set(dna().ratios(lab.actor)) == {(case.id, merged.id)}
    samples.withdraw_consent(lab.staff(Position.DATA_COLLECTION), sample, reason="Asked to")
    assert not dna().ratios(lab.actor)
    lab.reference(kept, Donor.FATHER, lab.father)
    find_alive(lab.staff, kept)
    assert not dna().ratios(lab.actor)


def test_remains_with_one_profile_are_proposed_despite_drop_out(lab):
    own = lab.child()
    faded = {marker: pair[:1] if place < 3 else pair for place, (marker, pair) in enumerate(own.items())}
    cases = [lab.remains(profile) for profile in (own, faded, lab.population.degraded(own, 10), lab.child())]
    first, second = results.proposals(lab.analysis)
    assert {first.case_id, first.other_id, second.case_id, second.other_id} == {case.id for case in cases[:3]}
    assert service.accept_proposal(lab.actor, cases[0], cases[1]).basis is Basis.DNA
    (left,) = results.proposals(lab.analysis)
    service.review(lab.actor, left.key, reason="A twin")
    assert left not in results.proposals(lab.analysis)

    with pytest.raises(Refused, match="do not reach"):
        service.accept_proposal(lab.actor, cases[0], cases[3])
    reassociate(lab.actor, cases[0], cases[3], basis=Basis.FRACTURE, grounds="The edges fit")
    assert [pair.other_id for pair in results.wrongly_joined(lab.analysis)] == [cases[3].id]


def test_a_profile_that_matches_staff_is_held_until_reviewed(lab):
    person, own = with_parents(lab), lab.child()
    case = lab.remains(own)
    lab.report("Analyst 4", own, is_staff=True)
    assert statement(lab, case, person) is None
    (match,) = lab.analysis.genetics.staff_matches
    review = service.review(lab.actor, match.key, reason="The analyst is her twin")
    assert statement(lab, case, person).reaches_threshold

    client, direct = lab.staff.client(Position.DNA_SPECIALIST), lab.staff.url("dna_results.direct")
    assert "is her twin" in client.get(direct).text
    assert service.reviews_of(lab.staff(Position.COMMANDER), lab.analysis, None) == []
    client.submit(lab.staff.url("dna_results.reopen", review_id=review.id), {"reason": "She has no twin"})
    assert statement(lab, case, person) is None and "is her twin" not in client.get(direct).text


def test_runs_of_one_source_are_merged_unless_they_disagree():
    def run(**calls):
        return Typed("", "", None, None, False, {marker: tuple(pair.split()) for marker, pair in calls.items()}, None)

    merged = Consensus.of([run(A="9 9", B="1 2"), run(A="10 10", C="5 6")])
    assert merged.genotypes == {"A": ("9", "10"), "B": ("1", "2"), "C": ("5", "6")}
    assert not Consensus.of([run(A="1 2", B="1 2"), run(A="3 4", B="1 3")]).is_usable


def test_an_import_links_by_tag_and_flags_the_rest(lab):
    case, sample, own = received_case(lab.staff), new_sample(lab.staff, new_person(lab.staff)), lab.child()
    runs = [
        (f"A01_{case.number.lower()}_2.fsa", own, None),
        (sample.item.number.replace("-", ""), lab.mother, None),
        ("Tube 9", own, None),
        (case.number, {**own, "FGA": ("20", "21", "22")}, None),
        (case.number, {marker: (*pair, "40") for marker, pair in own.items()}, None),
    ]
    file = Upload("plate.txt", genemapper_file(runs))
    made = laboratory.import_file(lab.actor, file)
    of_case, of_donor, unknown, three, mixture = find_all(lab.actor, DnaProfile)
    assert (of_case.case_id, of_case.item_id, of_donor.sample_id) == (case.id, case.item_id, sample.id)
    assert [one.state for one in (unknown, three, mixture)] == [ProfileState.UNLINKED, *[ProfileState.FLAGGED] * 2]
    with pytest.raises(Refused, match="imported already"):
        laboratory.import_file(lab.actor, file)
    with pytest.raises(Refused, match="cannot be matched"):
        laboratory.put_into_use(lab.actor, mixture, reason="Trying")
    laboratory.put_into_use(lab.actor, three, reason="Tri-allelic on retyping")
    laboratory.link_profile(lab.actor, unknown, number=case.number, reason="The plate map")
    assert (three.state, unknown.state) == (ProfileState.IN_USE, ProfileState.IN_USE)
    imports.withdraw(lab.actor, made.list_id, "The plate was turned round")
    assert not lab.analysis.remains
    with pytest.raises(Refused, match="file was withdrawn"):
        laboratory.put_into_use(lab.actor, of_case, reason="Trying")


def test_an_unseen_allele_gets_the_minimum_frequency(lab):
    lab.remains({**lab.child(), "FGA": ("50.2", "50.2")})
    (locus,) = (locus for locus in lab.analysis.loci if locus.name == "FGA")
    assert locus.frequencies[locus.index["50.2"]] == pytest.approx(5 / 2000)


def test_whom_to_sample_prefers_a_parent_to_an_uncle_and_skips_the_dead(lab):
    person = new_person(lab.staff)
    lab.reference(person, Donor.MATERNAL_HALF_SIBLING, lab.population.child(lab.population.stranger(), lab.mother))
    uncle = new_relative(lab.staff, person, Relationship.AUNT_UNCLE, "Tio")
    parent = new_relative(lab.staff, person, Relationship.PARENT, "Ana")
    new_relative(lab.staff, person, Relationship.CHILD, "Late", standing="deceased", standing_note="Obituary")
    present, *others = advice.prospects(lab.analysis, person.id)
    assert [one.relative_id for one in others] == [parent.relative_id, uncle.relative_id]
    assert present.chance < 0.3 < 0.7 < others[0].chance


@pytest.mark.sqlite_only
def test_nobody_but_the_specialist_sees_a_doubt_a_pedigree_or_a_relatives_alleles(lab):
    staff, person = lab.staff, with_parents(lab, father=lab.population.stranger())
    case = lab.remains(lab.child())
    reference = find_newest(lab.actor, DnaProfile, DnaProfile.sample_id.is_not(None))
    assert [position for position in Position if Permission.PARENTAGE_DOUBTS in permissions_of(position)] == [
        Position.DNA_SPECIALIST
    ]
    family, result = (
        staff.url("dna_families.family", person_id=person.id),
        staff.url("dna_results.result", case_id=case.id, person_id=person.id),
    )
    assert "except for one reference" in staff.client(Position.DNA_SPECIALIST).get(family).text
    commander = staff.client(Position.COMMANDER)
    for url in (
        family,
        staff.url("dna.profile", profile_id=reference.id),
        staff.url("imports.source", import_id=fetch(lab.actor, LaboratoryImport, reference.import_id).list_id),
    ):
        assert commander.get(url).status_code == 403
    assert "no DNA result for this pair yet" in commander.get(result).text
    for url in (result, *map(staff.url, ("home.index", "dna.index", "dna.profiles", "dna_results.index"))):
        page = commander.get(url)
        assert page.status_code == 200
        assert not re.search(f"(?i)in doubt|doubts about ref|father|{reference.name}", page.text), url
    assert staff.client(Position.DATA_COLLECTION).get(result).status_code == 403
