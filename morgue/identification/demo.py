"""The demo's comparisons, proposals and approvals."""

from contextlib import suppress
from datetime import timedelta

from coroner import clock
from coroner.access.positions import Position
from coroner.demo.cast import Person, Stage
from coroner.demo.stage import Demo, DemoStep
from coroner.errors import Refused
from coroner.forensics.description import Condition
from coroner.forensics.features import FeatureKind
from coroner.ledger.queries import find_newest
from family_assistance.missing.models import MissingPerson
from family_assistance.missing.service import current_person
from morgue.examination.leads import searches_of
from morgue.examination.models import SearchOutcome
from morgue.identification import contradictions, service
from morgue.identification.dossier import dossier_of
from morgue.identification.models import Conclusion, Identification, Method
from morgue.identification.providers import dna
from morgue.identification.standing import comparisons_of
from morgue.matching import board
from morgue.matching.engine.differences import Verdict, tooth_verdicts
from morgue.stations.models import Case

_ODONTOLOGIST = "State dental identification team"
_METHODS = {
    FeatureKind.IMPLANT: Method.MEDICAL,
    FeatureKind.CLOTHING: Method.EFFECTS,
    FeatureKind.JEWELRY: Method.EFFECTS,
}
_COMBINATION = (
    "Everyone on board is on the manifest, and nobody else on it is described with these findings together. "
    "Sex, age and stature agree, and nothing speaks against it."
)


def _pair(demo: Demo, one: Person) -> tuple[Case, MissingPerson]:
    actor = demo.staff[Position.RECONCILIATION]
    case = find_newest(actor, Case, Case.item_id == demo.remains[one.index])
    assert case is not None
    return case, current_person(actor, demo.missing[one.index])


def has_print_hit(demo: Demo, case: Case) -> bool:
    return any(search.outcome is SearchOutcome.HIT for search in searches_of(demo.staff[Position.RECONCILIATION], case))


def _lacks_primary(demo: Demo, one: Person) -> bool:
    """So far: the teeth have yet to be compared."""
    case, person = _pair(demo, one)
    return not (has_print_hit(demo, case) or comparisons_of(demo.staff[Position.RECONCILIATION], case, person))


def _features_by_method(one: Person) -> dict[Method, list[str]]:
    found: dict[Method, list[str]] = {}
    for feature in one.found.features:
        where = " ".join(filter(None, (feature.side, feature.location))).lower()
        found.setdefault(_METHODS.get(feature.kind, Method.MARKS), []).append(f"{feature.description} ({where})")
    return found


def _best_described(demo: Demo) -> Person | None:
    """Whoever secondary identifiers can identify best."""
    described = [one for one in demo.reached(Stage.APPROVED) if len(_features_by_method(one)) > 1]
    described.sort(key=lambda one: (-len(_features_by_method(one)), -len(one.found.features)))
    return next((one for one in described if _lacks_primary(demo, one)), None)


def _compare(demo: Demo, one: Person, *, by_combination: bool) -> None:
    actor, (case, person) = demo.staff[Position.RECONCILIATION], _pair(demo, one)

    def report(method: Method, conclusion: Conclusion, grounds: str, specialist: str = "") -> None:
        service.record_comparison(
            actor, case, person, method=method, conclusion=conclusion, grounds=grounds, specialist=specialist
        )

    if by_combination or comparisons_of(actor, case, person):
        grounds = "The only ante-mortem radiographs are twenty years old, and too dark to compare."
        report(Method.DENTAL, Conclusion.INSUFFICIENT, grounds, _ODONTOLOGIST)
    elif has_print_hit(demo, case):
        grounds = "Both thumbs and the right index finger agree with the state record. Verified by a second examiner."
        report(Method.PRINTS, Conclusion.ESTABLISHED, grounds, "State print examiner")
    else:
        verdicts = tooth_verdicts(one.found.teeth, one.told.teeth)
        treated = [
            str(n) for n, verdict in verdicts.items() if verdict is Verdict.SAME and one.told.teeth.code(n) != "V"
        ]
        grounds = f"Teeth {', '.join(treated)} agree in treatment. " * bool(treated)
        grounds += "Root shapes and bone pattern agree on the bitewings. No unexplained differences."
        report(Method.DENTAL, Conclusion.ESTABLISHED, grounds, _ODONTOLOGIST)
    has_tattoo = one.condition is Condition.INTACT and any(f.kind is FeatureKind.TATTOO for f in one.found.features)
    for method, seen in _features_by_method(one).items():
        if by_combination or (has_tattoo and method is Method.MARKS):
            report(method, Conclusion.PROBABLE, f"Found as the family described: {'; '.join(seen)}.")


def _propose(demo: Demo, one: Person, reasoning: str = "") -> Identification:
    reviewer, (case, person) = demo.staff[Position.RECONCILIATION], _pair(demo, one)
    with suppress(Refused):  # few have anything to explain, and looking first would double the work
        return service.propose(reviewer, case, person, reasoning=reasoning)
    differences = contradictions.differences_in(dossier_of(reviewer, case, person))
    explanations = dict.fromkeys(differences, "The originals were read again with the specialist. The entry is wrong.")
    return service.propose(reviewer, case, person, reasoning=reasoning, explanations=explanations)


def _identify(demo: Demo) -> None:
    reviewer, described = demo.staff[Position.RECONCILIATION], _best_described(demo)
    proposals: dict[int, Identification] = {}

    def compare(one: Person) -> None:
        with clock.pretend(one.time_of(Stage.COMPARED)):
            _compare(demo, one, by_combination=one is described)

    def propose(one: Person) -> None:
        with clock.pretend(one.time_of(Stage.PROPOSED)):
            proposals[one.index] = _propose(demo, one, _COMBINATION * (one is described))

    def approve(one: Person) -> None:
        approver = demo.staff[Position.DEPUTY_COMMANDER if one.index % 3 else Position.COMMANDER]
        with clock.pretend(one.time_of(Stage.APPROVED)):
            service.approve(approver, proposals[one.index])

    def exclude_runner_up(one: Person) -> None:
        case, person = _pair(demo, one)
        for rival in ranked.ranking.for_remains(case.id, 2) if ranked else ():
            verdicts = tooth_verdicts(case.profile.teeth, ranked.inputs.told[rival.person_id].teeth) if ranked else {}
            against = [number for number, verdict in verdicts.items() if verdict is Verdict.IMPOSSIBLE]
            if rival.person_id != person.id and against:
                with clock.pretend(one.time_of(Stage.COMPARED) - timedelta(minutes=20)):
                    service.record_comparison(
                        reviewer,
                        case,
                        current_person(reviewer, rival.person_id),
                        method=Method.DENTAL,
                        conclusion=Conclusion.EXCLUDED,
                        grounds=f"Tooth {against[0]} shows less treatment than on the ante-mortem radiograph.",
                        specialist=_ODONTOLOGIST,
                    )

    def send_back(one: Person) -> None:
        with clock.pretend(one.time_of(Stage.COMPARED) + timedelta(minutes=20)):
            proposal = _propose(demo, one)
        with clock.pretend(one.time_of(Stage.COMPARED) + timedelta(minutes=50)):
            reason = "The specialist's signed report is not on file yet. Propose it again once it is."
            service.send_back(demo.staff[Position.COMMANDER], proposal, reason=reason)

    def revoke(one: Person) -> None:
        with clock.pretend(one.time_of(Stage.COMPARED) + timedelta(minutes=10)):
            identification = _propose(demo, one)
            service.approve(demo.staff[Position.DEPUTY_COMMANDER], identification)
        with clock.pretend(one.time_of(Stage.COMPARED) + timedelta(minutes=55)):
            reason = "The source of the ante-mortem records is in question. It must be confirmed first."
            service.revoke(demo.staff[Position.COMMANDER], identification, reason=reason)

    ranked = board.current(reviewer, wait=True)
    demo.for_each(demo.reached(Stage.COMPARED)[-4:], exclude_runner_up)
    demo.for_each(demo.reached(Stage.COMPARED), compare)
    for stage, act in ((Stage.PROPOSED, propose), (Stage.APPROVED, approve)):
        dna().ratios(reviewer)  # what is read outside a transaction is kept, and need not be read again for each case
        demo.for_each(demo.reached(stage), act)
    stalled = [one for one in demo.victims if one.stage is Stage.COMPARED]
    demo.for_each(stalled[:1], send_back)
    demo.for_each(stalled[1:2], revoke)


STEPS = (DemoStep(65, "Comparisons and identifications", _identify),)
