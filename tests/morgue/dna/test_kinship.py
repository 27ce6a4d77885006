import itertools
import math
import random

import numpy as np
import pytest

from coroner.errors import Refused
from coroner.forensics.description import Sex
from morgue.dna.engine import joint as joint_module
from morgue.dna.engine import likelihood, network
from morgue.dna.engine.joint import joint
from morgue.dna.engine.kinship import by_marker, family_log_likelihood, log_ratio_needed, pairwise, posterior
from morgue.dna.engine.loci import Locus, Mutation, MutationModel
from morgue.dna.engine.packing import Group, exact_shares
from morgue.dna.engine.pedigree import Family, Member, Victim
from morgue.dna.engine.power import sampling_power
from morgue.dna.engine.propagation import approximate_shares
from tests.support.pedigrees import (
    enumerated_likelihood,
    random_family,
    random_genotypes,
    random_locus,
    unrelated_chance,
)

LOCUS = Locus.of("M", {"10": 0.1, "11": 0.2, "12": 0.3, "13": 0.4})
PARENTS = [Member("father", sex=Sex.MALE), Member("mother", sex=Sex.FEMALE)]


def child(name, **more):
    return Member(name, "father", "mother", **more)


def typed(**calls):
    return {name: {"M": tuple(pair.split())} for name, pair in calls.items()}


def ratio(family, pair, locus=LOCUS):
    return by_marker([locus], family, family.missing[0], {"M": tuple(pair.split())})["M"]


@pytest.fixture(params=["table", "one genotype at a time", "split meioses"])
def method(request, monkeypatch):
    """Small pedigrees take the ways meant for tangled ones only when the limits are lowered."""
    if request.param == "one genotype at a time":
        monkeypatch.setattr(likelihood, "CHEAP", 0)
        monkeypatch.setattr(likelihood, "cost_of", lambda question: 1 if question.target is None else 10**9)
    if request.param == "split meioses":
        monkeypatch.setattr(network, "LARGEST_TABLE", 130)
    network._plan.cache_clear()
    yield
    network._plan.cache_clear()


def test_ratios_agree_with_enumeration_on_random_pedigrees(method):
    chance, compared = random.Random(7), 0
    for _ in range(40):
        size = chance.randint(3, 7)
        loci = [random_locus(chance, alleles=3 if size > 4 else 5)]
        family = random_family(chance, loci, size=size)
        victims = [Victim(str(number), random_genotypes(chance, loci)) for number in range(2)]
        found = pairwise(loci, [family], victims)
        alone = enumerated_likelihood(loci, family.members, family.genotypes)
        assert math.exp(family_log_likelihood(loci, family)) == pytest.approx(alone, rel=1e-9, abs=0)
        assert bool(found.impossible) == (alone == 0)
        for victim, log_ratio in zip(victims, found.log_ratios[:, 0], strict=True) if alone else ():
            placed = {**family.genotypes, family.missing[0].id: victim.genotypes}
            expected = enumerated_likelihood(loci, family.members, placed) / unrelated_chance(loci, victim.genotypes)
            assert math.exp(log_ratio) == pytest.approx(expected / alone, rel=1e-9, abs=0)
            compared += 1
    assert compared > 60


def enumerated_posteriors(loci, families, victims):
    missing = [member for family in families for member in family.missing]
    sums, total = np.zeros((len(victims), len(missing))), 0
    for places in itertools.product([None, *range(len(missing))], repeat=len(victims)):
        pairs = [(row, place) for row, place in enumerate(places) if place is not None]
        if len({place for _, place in pairs}) < len(pairs):
            continue
        if any(victims[row].sex not in (None, missing[place].sex) for row, place in pairs):
            continue
        placed = {missing[place].id: victims[row].genotypes for row, place in pairs}
        weight = math.prod(enumerated_likelihood(loci, one.members, {**one.genotypes, **placed}) for one in families)
        weight *= math.prod(
            unrelated_chance(loci, v.genotypes) for v, at in zip(victims, places, strict=True) if at is None
        )
        total += weight
        for pair in pairs:
            sums[pair] += weight
    return sums / total if total else None


@pytest.mark.parametrize("victims_choose", [False, True])
def test_joint_posteriors_agree_with_enumeration(victims_choose, monkeypatch):
    if victims_choose:
        monkeypatch.setattr(joint_module, "_clusters", lambda groups: [list(range(len(groups)))])
        calls = itertools.cycle([lambda *_: None, exact_shares])
        monkeypatch.setattr(joint_module, "exact_shares", lambda *given: next(calls)(*given))
    chance, compared = random.Random(11), 0
    for _ in range(8):
        loci = [random_locus(chance, name, alleles=2) for name in "AB"]
        families = [random_family(chance, loci, "F", 4, missing=3), random_family(chance, loci, "G", 3)]
        victims = [Victim(name, random_genotypes(chance, loci, 0.8), chance.choice([None, *Sex])) for name in "uvw"]
        if (expected := enumerated_posteriors(loci, families, victims)) is not None:
            found = joint(loci, victims, pairwise(loci, families, victims))
            assert found.exact.all()
            assert found.posteriors == pytest.approx(expected, abs=1e-8)
            compared += 1
    assert compared > 4


def test_a_family_with_too_many_assignments_is_marked_approximate(monkeypatch):
    monkeypatch.setattr(joint_module, "MOST_PARTIAL_ASSIGNMENTS", 2)
    family = Family("F", [*PARENTS, child("a", missing=True), child("b", missing=True)], typed(father="10 11"))
    victims = [Victim(str(number), {"M": ("10", "12")}) for number in range(4)]
    assert not joint([LOCUS], victims, pairwise([LOCUS], [family], victims)).exact.any()


def test_the_approximation_is_close_and_does_not_break_a_near_tie():
    chance = np.random.default_rng(3)
    log_ratios = chance.normal(-3, 2.5, (12, 12))
    log_ratios[:2, :2] = [[30, 30], [30, 30.7]]
    groups = [Group([(), *((victim,) for victim in range(12))], np.array([0, *row])) for row in log_ratios]
    exact, approximate = np.array(exact_shares(groups)), np.array(approximate_shares(groups))
    assert approximate[0, 1] == pytest.approx(2 / 3, abs=0.01)
    assert np.abs(exact - approximate).max() < 0.03


def test_textbook_ratios():
    trio = Family("F", [Member("father", missing=True), PARENTS[1], child("c")], typed(mother="12 12", c="10 12"))
    assert ratio(trio, "10 13") == pytest.approx(1 / (2 * 0.1))
    assert ratio(trio, "11 13") == 0
    siblings = Family("F", [*PARENTS, child("a", missing=True), child("b")], typed(b="10 11"))
    assert ratio(siblings, "10 11") == pytest.approx((1 + 0.1 + 0.2 + 2 * 0.1 * 0.2) / (8 * 0.1 * 0.2))
    assert ratio(siblings, "12 13") == pytest.approx(1 / 4)


def test_an_identical_twin_is_a_direct_reference():
    twins = Family("F", [*PARENTS, child("a", missing=True), child("b", twin_of="a")], typed(b="10 11"))
    assert ratio(twins, "10 11") == pytest.approx(1 / (2 * 0.1 * 0.2))
    assert ratio(twins, "10 12") == 0


def test_two_missing_twins_take_two_victims_with_one_profile():
    family = Family("F", [*PARENTS, child("a", missing=True), child("b", missing=True, twin_of="a")])
    victims = [Victim("u", {"M": ("10", "10")}), Victim("v", {"M": ("10", "10")})]
    found = joint([LOCUS], victims, pairwise([LOCUS], [family], victims))
    assert found.posteriors == pytest.approx(np.full((2, 2), (1 + 100) / (1 + 4 + 200)))


def test_sex_excludes_only_when_both_are_known():
    family = Family("F", [*PARENTS, child("a", missing=True, sex=Sex.MALE), child("b", missing=True)])
    victims = [Victim(str(sex), {"M": ("10", "11")}, sex) for sex in (Sex.MALE, Sex.FEMALE, None)]
    assert np.exp(pairwise([LOCUS], [family], victims).log_ratios) == pytest.approx(np.array([[1, 1], [0, 1], [1, 1]]))


def test_a_very_large_family_does_not_underflow():
    locus = Locus.of("M", {"10": 1e-4, "11": 1e-4, "12": 1}, Mutation(MutationModel.EQUAL, 1e-6))
    children = [child(str(number)) for number in range(200)]
    calls = {one.id: {"M": ("12", "12")} for one in children}
    family = Family("F", [*PARENTS, *children, child("m", missing=True)], {**calls, **typed(father="10 10")})
    assert family_log_likelihood([locus], family) < -2000
    assert ratio(family, "10 12", locus) == pytest.approx(1 / 2e-4, rel=1e-3)


@pytest.mark.parametrize(
    ("members", "message"),
    [
        ([Member("a", father="b"), Member("b", father="a")], "own ancestor"),
        ([Member("a", father="nobody")], "father nobody is not listed"),
        ([*PARENTS, Member("a", father="mother")], "listed as female"),
        ([Member("a"), Member("a")], "lists a twice"),
    ],
)
def test_an_impossible_pedigree_is_refused(members, message):
    with pytest.raises(Refused, match=message):
        Family("F", members)


def test_the_ratio_needed_gives_the_threshold():
    assert posterior(log_ratio_needed(1 / 301, 0.999), 1 / 301) == pytest.approx(0.999)
    assert math.exp(log_ratio_needed(1 / 301, 0.999)) == pytest.approx(300 * 999)


def test_simulation_finds_the_exact_chance_and_prefers_a_parent_to_a_cousin():
    members = [*PARENTS, child("m", missing=True), child("sister"), Member("niece", mother="sister")]
    family = Family("F", members, typed(father="10 11"))
    present, best, worst = sampling_power([LOCUS], family, "m", ["niece", "mother"], math.log(2.4), runs=4000)
    reaching = [
        pair
        for pair in itertools.combinations_with_replacement(LOCUS.alleles, 2)
        if ratio(family, " ".join(pair)) >= 2.4
    ]
    exact = sum(ratio(family, " ".join(pair)) * unrelated_chance([LOCUS], {"M": pair}) for pair in reaching)
    assert present.chance == pytest.approx(exact, abs=0.03)
    assert (best.added, worst.added) == ("mother", "niece")
    assert best.chance > present.chance + 0.1
