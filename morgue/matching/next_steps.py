"""What to get next for open cases, and asking the right branch for it."""

import secrets
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import sqlalchemy as sa

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.database import db
from coroner.errors import Refused
from coroner.forensics.features import FeatureKind
from coroner.ledger.queries import find_all
from coroner.ledger.transactions import command, transaction
from family_assistance.interviews import profiles
from family_assistance.interviews.models import Origin, RecordKind, ReferenceSample, Task
from family_assistance.missing.models import MissingPerson
from family_assistance.missing.service import current_person
from morgue.examination.findings import PrintQuality
from morgue.examination.models import FormKind, SearchOutcome, SignedForm, Specimen, SpecimenUse
from morgue.identification import policy
from morgue.identification.models import Method
from morgue.identification.standing import rules_of
from morgue.matching import inputs as reading
from morgue.matching.board import Board
from morgue.matching.engine.advice import Has, Need, Prospect, next_steps
from morgue.matching.inputs import Inputs
from morgue.stations.anatomy import BodyPart
from morgue.stations.codes import Station, StepState
from morgue.stations.models import Case
from morgue.stations.service import add_station, cases_by_id, open_step

# Family staff read these and then talk to a family, and examiners work blind. So each is one fixed phrase.
FOR_FAMILIES = {
    Need.DENTAL_RECORDS: (Has.TEETH, "Obtain dental records and radiographs"),
    Need.MEDICAL_RECORDS: (Has.MEDICAL, "Obtain medical records and radiographs"),
    Need.PRINT_RECORDS: (Has.PRINTS, "Ask whether fingerprints were ever taken, and obtain them"),
    Need.REFERENCE_SAMPLES: (Has.DNA_SAMPLE, "Collect DNA reference samples"),
    Need.INTERVIEW: (Has.INTERVIEW, "Hold the ante-mortem interview"),
}
FOR_THE_MORGUE = {
    Need.ODONTOLOGY: (Station.ODONTOLOGY, "Chart and radiograph the teeth."),
    Need.PRINTS: (Station.PRINTS, "Take prints."),
    Need.PRINT_SEARCH: (Station.PRINTS, "Submit the prints for a database search."),
    Need.DNA_SPECIMEN: (Station.LABORATORY, "Take a specimen for DNA."),
    Need.SERIAL_NUMBER: (Station.PATHOLOGY, "Expose the implant and record its serial number."),
}
OTHERS_ASKED = 3
_DOCUMENTS = {RecordKind.DENTAL: Has.TEETH, RecordKind.MEDICAL: Has.MEDICAL, RecordKind.PRINTS: Has.PRINTS}
_REPORTS = {Method.DENTAL: Has.TEETH, Method.PRINTS: Has.PRINTS, Method.DNA: Has.DNA_RESULT}
_INSIDE = (FeatureKind.IMPLANT, FeatureKind.MEDICAL)


@dataclass(frozen=True)
class Advice:
    need: Need
    chance: float
    person_id: str | None
    is_asked: bool

    @property
    def branch(self) -> str:
        if self.need in FOR_THE_MORGUE:
            return f"Morgue: {FOR_THE_MORGUE[self.need][0].label}"
        return "Ante-Mortem Group" if self.need in FOR_FAMILIES else "Reconciliation"

    @property
    def can_ask(self) -> bool:
        return not self.is_asked and (self.need in FOR_FAMILIES or self.need in FOR_THE_MORGUE)


def _held_for_the_missing(actor: Actor, known: Inputs) -> dict[str, set[Has]]:
    held: dict[str, set[Has]] = defaultdict(set)
    for person_id, kinds in profiles.accepted_kinds(actor).items():
        held[person_id] |= {_DOCUMENTS[kind] for kind in kinds if kind in _DOCUMENTS}
    sampled = ReferenceSample.incident_id == actor.incident.id, ReferenceSample.is_withdrawn.is_(False)
    for person_id in db.session.scalars(sa.select(ReferenceSample.person_id).where(*sampled).distinct()):
        held[known.current(person_id)].add(Has.DNA_SAMPLE)
    for said in profiles.STATEMENTS.of(actor).values():
        if said.origin not in (Origin.DENTIST, Origin.DOCTOR):
            held[known.current(said.person_id)].add(Has.INTERVIEW)
    return held


def _held_in_the_morgue(actor: Actor, known: Inputs, cases: Sequence[Case]) -> dict[str, set[Has]]:
    ids, typed = [case.id for case in cases], {case_id for case_id, _ in known.dna}
    held: dict[str, set[Has]] = defaultdict(set)
    for form in find_all(actor, SignedForm, SignedForm.case_id.in_(ids), SignedForm.kind == FormKind.PRINTS):
        if {PrintQuality.GOOD, PrintQuality.PARTIAL} & set(form.findings.prints.values()):
            held[form.case_id].add(Has.PRINTS)
    for specimen in find_all(actor, Specimen, Specimen.case_id.in_(ids), Specimen.use == SpecimenUse.DNA):
        held[specimen.case_id].add(Has.DNA_SAMPLE)
    for case in cases:
        done = {step.station for step in case.steps if step.state is StepState.DONE}
        features, searches = case.profile.features, known.cases[case.id].print_results
        facts = {
            Has.TEETH: case.profile.teeth.charted,
            Has.MEDICAL: any(one.kind in _INSIDE for one in features),
            Has.MARKS: features,
            Has.UNREAD_IMPLANT: any(one.kind is FeatureKind.IMPLANT and not one.serial for one in features),
            Has.UNCHARTED_JAW: Station.ODONTOLOGY not in done and case.parts & {BodyPart.CRANIUM, BodyPart.MANDIBLE},
            Has.UNPRINTED_HAND: Station.PRINTS not in done and case.parts & {BodyPart.LEFT_HAND, BodyPart.RIGHT_HAND},
            Has.PRINT_SEARCH: searches,
            Has.PRINT_HIT: any(one.outcome is SearchOutcome.HIT for one in searches),
            Has.DNA_RESULT: case.id in typed,
        }
        held[case.id] |= {has for has, holds in facts.items() if holds}
    return held


def advice_for(actor: Actor, board: Board, case_ids: Sequence[str]) -> dict[str, list[Advice]]:
    """For each of these cases, best first."""
    known, cases = board.inputs, cases_by_id(actor, (one for one in case_ids if one in board.inputs.cases))
    of_people, of_cases = _held_for_the_missing(actor, known), _held_in_the_morgue(actor, known, list(cases.values()))
    counts = Counter(has for person_id in known.told.keys() & of_people.keys() for has in of_people[person_id])
    coverage = {has: count / len(known.told) for has, count in counts.items()}
    leads = {case_id: board.ranking.for_remains(case_id) for case_id in cases}
    listed = {lead.person_id for some in leads.values() for lead in some}
    listed |= {old for old, kept in known.merged.items() if kept in listed}
    tasks = find_all(actor, Task, Task.person_id.in_(listed), Task.done_at.is_(None))
    asked = {(known.current(task.person_id), task.what) for task in tasks}

    rules = rules_of(actor)

    def prospect(case_id: str, person_id: str, posterior: float) -> Prospect:
        typed = {Has.DNA_RESULT} if (case_id, person_id) in known.dna else set()
        opinions = known.opinions_on.get((case_id, person_id), [])
        compared = frozenset(_REPORTS[one.method] for one in opinions if one.method in _REPORTS)
        if revoked_at := known.revoked_at.get((case_id, person_id)):  # what was revoked needs new evidence
            opinions = [one for one in opinions if one.compared_at > revoked_at]
        support = policy.supporting(opinions, has_identified_part=case_id in board.ranking.problem.confirmed)
        has = frozenset(of_people[person_id] | typed)
        return Prospect(person_id, posterior, has, compared, meets_policy=not policy.shortfall(rules, support))

    def is_asked(case: Case, need: Need, person_id: str | None) -> bool:
        if need in FOR_THE_MORGUE:
            return open_step(case, FOR_THE_MORGUE[need][0]) is not None
        return need in FOR_FAMILIES and (person_id, FOR_FAMILIES[need][1]) in asked

    advice = {}
    for case in cases.values():
        prospects = [prospect(case.id, lead.person_id, lead.posterior) for lead in leads[case.id]]
        steps = next_steps(frozenset(of_cases[case.id]), case.profile.teeth.charted, prospects, coverage)
        advice[case.id] = [Advice(s.need, s.chance, s.person_id, is_asked(case, s.need, s.person_id)) for s in steps]
    return advice


@command(Permission.RECONCILE)
def ask_the_morgue(actor: Actor, /, case: Case, need: Need) -> None:
    if need not in FOR_THE_MORGUE:
        raise Refused("That is not work for a morgue station.")
    station, words = FOR_THE_MORGUE[need]
    add_station(actor, case, station, reason=words)


def ask_the_families(actor: Actor, /, person: MissingPerson, need: Need) -> int:
    """Opens the same task for a few others who lack the record, so that it singles nobody out. Returns how many."""
    actor.require(Permission.RECONCILE)
    if need not in FOR_FAMILIES:
        raise Refused("That is not something to ask of a family.")
    (has, words), known, chance = FOR_FAMILIES[need], reading.read(actor), secrets.SystemRandom()
    held, settled = _held_for_the_missing(actor, known), {person.id, *known.identified.values()}
    lacking = [person_id for person_id in known.told if has not in held[person_id] and person_id not in settled]
    asked = [person.id, *chance.sample(lacking, min(OTHERS_ASKED, len(lacking)))]
    chance.shuffle(asked)
    with transaction(actor):
        for person_id in asked:
            profiles.open_task(actor, current_person(actor, person_id), words)
    return len(asked) - 1
