"""The demo's laboratory results, with one of each thing that a DNA specialist must be ready for."""

import random
from dataclasses import replace
from datetime import timedelta
from functools import partial

from coroner import clock
from coroner.access.positions import Position
from coroner.demo.cast import Person, Stage
from coroner.demo.stage import Demo, DemoStep
from coroner.forensics.description import Condition, Sex
from coroner.forms.capture import Upload
from coroner.ledger.queries import find_all
from family_assistance.interviews import samples
from family_assistance.interviews.models import Donor, Material, ReferenceSample
from family_assistance.interviews.profiles import all_reference_samples
from family_assistance.kin import relatives
from family_assistance.kin.demo import listed
from morgue.dna import laboratory, results, service
from morgue.dna.analysis import analysis_of
from morgue.dna.inputs import Inputs
from morgue.dna.invention import Calls, Population, Run, codis_file, familias_file, genemapper_file
from morgue.examination.models import Specimen, SpecimenUse
from morgue.identification.demo import has_print_hit
from morgue.stations.models import Case

_LABORATORY = "Eldergrove Regional DNA Laboratory (fictional)"
_VOLUNTEER = "Staff elimination 07"


class _Laboratory:
    def __init__(self, demo: Demo) -> None:
        self.demo, self.actor = demo, demo.staff[Position.DNA_SPECIALIST]
        self.population = Population(random.Random(" ".join(one.name for one in demo.victims)))  # one for both steps
        self.parents = {one.index: (self.population.stranger(), self.population.stranger()) for one in demo.victims}
        self.own: dict[int, Calls] = {index: self.population.child(*pair) for index, pair in self.parents.items()}
        self.staff = {f"Staff elimination {n:02d}": self.population.stranger() for n in range(1, 7)}
        self.cases = {case.item_id: case for case in find_all(self.actor, Case)}
        self.specimens = {one.case_id: one for one in find_all(self.actor, Specimen, Specimen.use == SpecimenUse.DNA)}
        self.typed = [one for one in demo.reached(Stage.EXAMINED) if self.case_of(one).id in self.specimens]

    def case_of(self, one: Person) -> Case:
        return self.cases[self.demo.remains[one.index]]

    def reference(self, one: Person, sample: ReferenceSample) -> Calls:
        (father, mother), own, population = self.parents[one.index], self.own[one.index], self.population
        if sample.donor is Donor.CHILD:
            return population.child(own, population.stranger())
        known = {Donor.SELF: own, Donor.FATHER: father, Donor.MOTHER: mother}
        return known.get(sample.donor) or population.child(father, mother)

    def close_reference(self, one: Person, sample: ReferenceSample) -> Calls:
        """One that is enough to point to the remains alone, which a brother's or sister's often is not."""
        own, draws = self.own[one.index], [self.reference(one, sample) for _ in range(30)]
        return max(draws, key=lambda calls: sum(calls[marker] == own[marker] for marker in own))

    def remains(self, one: Person) -> Calls:
        own = self.own[one.index]
        return self.population.degraded(own, 15) if one.condition is Condition.BURNED else own

    def send(self, name: str, runs: list[Run], is_staff: bool = False) -> None:
        writers = {"txt": genemapper_file, "xml": codis_file}
        write = writers.get(name[-3:], partial(familias_file, frequencies=self.population.frequencies))
        file = Upload(name, write(runs))
        laboratory.import_file(self.actor, file, laboratory=_LABORATORY, is_staff=is_staff)

    def sign(self, one: Person) -> None:
        case, person = self.case_of(one), listed(self.demo, one)
        if statement := results.statement_of(analysis_of(self.actor), case.id, person.id):
            service.sign_result(self.actor, case, person, conclusion=results.conclusions_for(statement)[0])


def _set_up(demo: Demo) -> None:
    lab = _Laboratory(demo)
    with demo.at_hour(10):
        table = Upload("frequencies.csv", lab.population.table())
        laboratory.load_table(lab.actor, table, name="Made-up frequencies for the demo", people=1000)
        staff = lab.staff | _parent_on_the_staff(lab)
        lab.send("staff.txt", [(name, calls, None) for name, calls in staff.items()], is_staff=True)
    if one := _first_by_dna(lab):
        _type_early(lab, one)


def _parent_on_the_staff(lab: _Laboratory) -> dict[str, Calls]:
    """A match with staff that has an innocent explanation."""
    given, first = all_reference_samples(lab.actor), _first_by_dna(lab)
    for one in (one for one in lab.typed if one.stage >= Stage.APPROVED and one is not first):
        for sample in given.get(lab.demo.missing[one.index], ()):
            if sample.donor in (Donor.MOTHER, Donor.FATHER):
                return {_VOLUNTEER: lab.reference(one, sample)}
    return {}


def _type_samples(demo: Demo) -> None:
    lab = _Laboratory(demo)
    first = _first_by_dna(lab)
    # What goes wrong happens to those whom nobody has compared yet, so that no identification rests on it.
    given = all_reference_samples(lab.actor)
    donors = {one.index: [sample.donor for sample in given.get(demo.missing[one.index], ())] for one in demo.victims}
    undecided = [one for one in lab.typed if one.stage is Stage.EXAMINED]
    with clock.pretend(demo.now - timedelta(hours=3)):
        brother = _add_missing_sibling(demo, [one for one in undecided if Donor.CHILD not in donors[one.index]], given)
        others = [one for one in undecided if one is not brother]
        doubted = next((one for one in others if len(donors[one.index]) > 1), None)
        contaminated = next((one for one in reversed(others) if one is not doubted), None)
        compared = [one for one in lab.typed if one.stage is Stage.COMPARED]
        sound = (one for one in lab.typed if one not in (brother, doubted, contaminated, first))
        halved = next((one for one in sound if Donor.FULL_SIBLING in donors[one.index]), None)
        for one in [*compared[:1], *(one for one in lab.typed if not donors[one.index] and one is not first)][:3]:
            _bring_toothbrush(demo, one)

    given, runs, abroad = all_reference_samples(lab.actor), list[Run](), list[Run]()
    for one in demo.reached(Stage.EXAMINED) + [one for one in demo.victims if one.stage is Stage.IN_EXAMINATION][:2]:
        for place, sample in enumerate(given.get(demo.missing[one.index], ())):
            calls = lab.reference(one, sample)
            if one is doubted:
                calls = lab.close_reference(one, sample) if place else lab.population.stranger()
            if one is halved and sample.donor is Donor.FULL_SIBLING:
                calls = lab.population.child(lab.population.stranger(), lab.parents[one.index][1])
            if one is not first:
                is_abroad = one.nationality != "United States" and sample.donor_sex
                (abroad if is_abroad else runs).append((sample.item.number, calls, sample.donor_sex))
    with clock.pretend(demo.now - timedelta(minutes=70)):
        lab.send("references-plate-1.txt", [*_controls(lab), *runs])
        if abroad:
            lab.send("relatives-abroad.fam", abroad)
    with clock.pretend(demo.now - timedelta(minutes=50)):
        lab.send("remains-plate-2.txt", [*_controls(lab), *_runs_of_remains(lab, contaminated, first)])
    if halved:
        with clock.pretend(demo.now - timedelta(minutes=35)):
            _correct_to_half_sibling(lab, halved, given[demo.missing[halved.index]])
    with clock.pretend(demo.now - timedelta(minutes=20)):
        for match in (one for one in analysis_of(lab.actor).genetics.staff_matches if one.staff.name == _VOLUNTEER):
            service.review(lab.actor, match.key, reason="The donor drove for the search on the first day. Same person.")
        for one in compared[:4]:
            lab.sign(one)


def _first_by_dna(lab: _Laboratory) -> Person | None:
    """One case goes through the morgue's own instrument, days before the laboratory's plates."""
    demo, given = lab.demo, all_reference_samples(lab.actor)
    approved = [one for one in lab.typed if one.stage >= Stage.APPROVED and demo.missing[one.index] in given]
    unnamed = [one for one in approved if not has_print_hit(demo, lab.case_of(one))]
    return max(unnamed, key=lambda one: (one.condition is Condition.BURNED, one.found_at), default=None)


def _type_early(lab: _Laboratory, one: Person) -> None:
    demo = lab.demo
    with clock.pretend(one.time_of(Stage.EXAMINED)):
        _bring_toothbrush(demo, one)
    theirs = all_reference_samples(lab.actor)[demo.missing[one.index]]
    runs: list[Run] = [(sample.item.number, lab.reference(one, sample), sample.donor_sex) for sample in theirs]
    with clock.pretend(one.time_of(Stage.COMPARED) - timedelta(hours=1)):
        lab.send("rapid-run.xml", [*runs, (lab.specimens[lab.case_of(one).id].number, lab.remains(one), one.sex)])
    with clock.pretend(one.time_of(Stage.COMPARED)):
        lab.sign(one)


def _correct_to_half_sibling(lab: _Laboratory, one: Person, given: list[ReferenceSample]) -> None:
    person, sample = listed(lab.demo, one), next(sample for sample in given if sample.donor is Donor.FULL_SIBLING)
    member = Inputs.read(lab.actor).tree_of(person.id).member(sample.relative_id)
    assert member is not None
    member = replace(member, role=f"Half-{member.role.lower()}", father=None)
    reason = "The donor wrote on the consent form that the two have different fathers."
    service.correct_member(lab.actor, person, member, reason=reason)


def _controls(lab: _Laboratory) -> list[Run]:
    ladder = {marker: list(shares)[:4] for marker, shares in lab.population.frequencies.items()}
    return [("Allelic ladder", ladder, None), ("Positive control", lab.population.stranger(), Sex.MALE)]


def _runs_of_remains(lab: _Laboratory, contaminated: Person | None, done: Person | None) -> list[Run]:
    runs: list[Run] = []
    for one in (one for one in lab.typed if one is not done):
        number = lab.specimens[lab.case_of(one).id].number
        calls = lab.staff["Staff elimination 03"] if one is contaminated else lab.remains(one)
        runs.append((number, {**calls, "FGA": ("OL", "22")} if one.index % 12 == 1 else calls, one.sex))
    runs += _runs_of_fragments(lab, contaminated)
    if runs:
        other = lab.population.stranger()
        mixed = {marker: (*pair, *other[marker]) for marker, pair in runs[0][1].items() if "OL" not in pair}
        runs.append((f"{runs[0][0]} surface swab", mixed, Sex.MALE))
    return [*runs, ("Tube 47, label unreadable", lab.population.degraded(lab.population.stranger(), 12), None)]


def _runs_of_fragments(lab: _Laboratory, contaminated: Person | None) -> list[Run]:
    """The parts from the commingled bag. Those joined by a fracture agree, and another belongs to a torso."""
    torsos = (one for one in lab.demo.reached(Stage.RECEIVED) if one.condition is Condition.FRAGMENT)
    torso, unknown = next((one for one in torsos if one is not contaminated), None), lab.population.stranger()
    runs: list[Run] = (
        [(lab.case_of(torso).number, lab.own[torso.index], torso.sex)] if torso and torso not in lab.typed else []
    )
    for case in (case for case in lab.cases.values() if case.parent_id and case.kind.is_one_person):
        number = lab.specimens[case.id].number if case.id in lab.specimens else case.number
        if case.group_id or torso:
            calls = lab.population.degraded(lab.own[torso.index] if torso and not case.group_id else unknown, 16)
            runs.append((number, {**calls, "SE33": calls.get("SE33", ())[:1]}, None))
    return runs


def _bring_toothbrush(demo: Demo, one: Person) -> None:
    actor, person = demo.staff[Position.DATA_COLLECTION], listed(demo, one)
    samples.take_sample(
        actor,
        person,
        relative_id=relatives.ties_of(actor, person)[0].relative_id,
        donor=Donor.SELF,
        material=Material.PERSONAL_ITEM,
        note="Toothbrush",
        signature=demo.signature(),
    )


def _add_missing_sibling(demo: Demo, among: list[Person], given: dict[str, list[ReferenceSample]]) -> Person | None:
    """One of these turns out to have a brother or sister who has not been found. Returns that one."""
    actor = demo.staff[Position.DATA_COLLECTION]
    unfound = {one.sex: one for one in demo.victims if one.stage is Stage.NOT_FOUND}
    one = next((one for one in among if one.sex in unfound and demo.missing[one.index] in given), None)
    for sample in given[demo.missing[one.index]] if one else ():
        assert one is not None
        tie = relatives.tie_between(actor, listed(demo, one), sample.relative_id)
        relatives.tie_relative(actor, listed(demo, unfound[one.sex]), tie.relative, relation=tie.relation)
    return one


# The plates come after the identifications, whose frozen evidence must not hold results of a later day.
STEPS = (DemoStep(60, "The first DNA result", _set_up), DemoStep(66, "DNA results", _type_samples))
