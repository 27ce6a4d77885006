"""The post-mortem record of a case as one plain value, for matching, certificates and release.

Nothing here checks a permission. `papers` and `print_results` hold names: show them to reconciliation alone.
For the printed record see `case_file`, and for samples kept see `specimens.retained_specimens`.
"""

from collections import defaultdict
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from coroner.access.actor import Actor
from coroner.forensics.dates import PartialDate
from coroner.forensics.description import Condition, Profile
from coroner.installation import installation
from coroner.ledger.mirror import Mirror, Values
from morgue.examination.findings import Manner
from morgue.examination.leads import papers_of, searches_of
from morgue.examination.models import IdentityPaper, PaperKind, PrintSearch, SearchOutcome
from morgue.stations.anatomy import BodyPart
from morgue.stations.codes import CaseState, RemainsKind
from morgue.stations.models import Case


@dataclass(frozen=True)
class Paper:
    case_id: str
    kind: PaperKind
    given_name: str
    family_name: str
    born: PartialDate | None
    number: str


@dataclass(frozen=True, slots=True)
class PrintResult:
    case_id: str
    database: str
    outcome: SearchOutcome
    given_name: str
    family_name: str
    born: PartialDate | None
    record_number: str


@dataclass(frozen=True, slots=True)
class PostMortem:
    case_id: str
    item_id: str
    number: str
    kind: RemainsKind
    is_examined: bool
    """Every station is accounted for. Until then the profile holds what has been signed so far."""
    group_id: str | None
    condition: Condition | None
    parts: frozenset[BodyPart]
    profile: Profile
    cause: str
    manner: Manner | None
    papers: tuple[Paper, ...] = ()
    print_results: tuple[PrintResult, ...] = ()


Lead = TypeVar("Lead", Paper, PrintResult)


def post_mortem_of(actor: Actor, case: Case) -> PostMortem:
    papers = tuple(filter(None, map(_paper, papers_of(actor, case))))
    return replace(_of_case(case), papers=papers, print_results=tuple(map(_print_result, searches_of(actor, case))))


def all_post_mortem(actor: Actor) -> Mapping[str, PostMortem]:
    """Of every case that is one person's remains, released or not, by its id.

    The same mapping comes back until a finding changes, and the same value for each case whose findings have not.
    """
    cases, papers, results = _cases.of(actor), _papers.of(actor), _print_results.of(actor)
    kept = installation().remembered((_Kept, actor.incident.id), _Kept)
    (old_cases, *old_leads), earlier = kept.state
    changed = dict.fromkeys(cases.changed_since(old_cases))
    new_leads: tuple[Values[Any], ...] = papers, results
    for now, then in zip(new_leads, old_leads, strict=True):
        leads = (side.get(key) for key in now.changed_since(then) for side in (then, now))
        changed |= {lead.case_id: None for lead in leads if lead}
    if not changed:
        return earlier
    papers_on, results_on = _by_case(papers.values(), changed), _by_case(results.values(), changed)

    def record(case_id: str) -> PostMortem | None:
        found = cases.get(case_id)
        if found and (case_id in papers_on or case_id in results_on):
            return replace(found, papers=tuple(papers_on[case_id]), print_results=tuple(results_on[case_id]))
        return found

    current = earlier.after((case_id, record(case_id)) for case_id in changed)
    kept.state = ((cases, papers, results), current)
    return current


@dataclass
class _Kept:
    state: tuple[tuple[Values[Any], ...], Values[PostMortem]] = field(
        default_factory=lambda: ((Values(),) * 3, Values())
    )


def _of_case(case: Case) -> PostMortem:
    return PostMortem(
        case_id=case.id,
        item_id=case.item_id,
        number=case.number,
        kind=case.kind,
        is_examined=case.state is CaseState.EXAMINED,
        group_id=case.group_id,
        condition=case.condition,
        parts=case.parts,
        profile=case.profile,
        cause=case.cause,
        manner=case.manner,
    )


def _paper(paper: IdentityPaper) -> Paper | None:
    if paper.is_withdrawn:
        return None
    return Paper(paper.case_id, paper.kind, paper.given_name, paper.family_name, paper.born, paper.number)


def _print_result(one: PrintSearch) -> PrintResult:
    return PrintResult(
        one.case_id, one.database, one.outcome, one.given_name, one.family_name, one.born, one.record_number
    )


def _by_case(leads: Iterable[Lead], case_ids: Container[str]) -> dict[str, list[Lead]]:
    found = defaultdict(list)
    for lead in leads:
        if lead.case_id in case_ids:
            found[lead.case_id].append(lead)
    return found


_cases = Mirror(Case, lambda case: _of_case(case) if case.kind.is_one_person else None)
_papers = Mirror(IdentityPaper, _paper)
_print_results = Mirror(PrintSearch, _print_result)
