"""The ranking as the rows of the board's lists."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from family_assistance.missing.roster import ListedPerson
from morgue.examination.profiles import PostMortem
from morgue.identification.models import Conclusion
from morgue.matching.board import Board
from morgue.matching.engine.ranking import Candidate
from morgue.stations.codes import RemainsKind

_TELLING = math.log(2)


@dataclass(frozen=True)
class Lead:
    case: PostMortem
    person: ListedPerson
    posterior: float
    in_favor: list[str]
    against: list[str]
    status: str
    tone: str


def write_chance(chance: float) -> str:
    """Never 0% or 100%: a ranking is not that sure of anything."""
    return "over 99%" if chance > 0.99 else "under 1%" if chance < 0.01 else f"{chance:.0%}"


def write_ratio(log10_ratio: float) -> str:
    size = abs(log10_ratio)
    if size < 0.04:
        return "no weight"
    times = float(f"{10 ** min(size, 9):.2g}")
    number = "billions" if size >= 9 else f"{times / 1e6:g} million" if times >= 1e6 else f"{times:,g}"
    return f"{number} to 1 {'for' if log10_ratio > 0 else 'against'}"


def status_of(board: Board, case_id: str, person_id: str) -> tuple[str, str]:
    known = board.inputs
    if (claim := known.claim_on.get(case_id)) and known.current(claim.person_id) == person_id:
        return ("Identified", "good") if claim.approved_at else ("Awaiting approval", "warning")
    if (case_id, person_id) in known.revoked_at:
        return "Identified before, and revoked", "danger"
    if opinions := known.opinions_on.get((case_id, person_id)):
        best = min((one.conclusion for one in opinions), key=list(Conclusion).index)
        return f"Compared: {best.value}", "info"
    return ("Re-associated", "info") if case_id in board.ranking.problem.confirmed else ("", "neutral")


def leads_from(board: Board, candidates: Sequence[Candidate]) -> list[Lead]:
    model = board.ranking.model
    if model is None or not candidates:
        return []
    rows = np.array([model.row_of[one.remains_id] for one in candidates])
    parts = model.parts(rows, np.array([model.column_of[one.person_id] for one in candidates]))
    leads = []
    for place, one in enumerate(candidates):
        falling = sorted(((float(weights[place]), part.label) for part, weights in parts.items()), reverse=True)
        leads.append(
            Lead(
                board.inputs.cases[one.remains_id],
                board.inputs.people[one.person_id],
                one.posterior,
                [label for weight, label in falling[:3] if weight > _TELLING],
                [label for weight, label in falling[:-3:-1] if weight < -_TELLING],
                *status_of(board, one.remains_id, one.person_id),
            )
        )
    return leads


def is_lead(board: Board, first: Candidate) -> bool:
    """Someone must come first even for remains of which nothing is known. Naming them would only mislead.

    Elimination alone can name a whole body. A fragment may be part of anyone who lacks it, unless it is re-associated
    with remains that are identified.
    """
    if board.ranking.problem.confirmed.get(first.remains_id) == first.person_id:
        return True
    is_whole = board.inputs.cases[first.remains_id].kind is RemainsKind.BODY
    return first.weight > _TELLING or (is_whole and first.posterior >= 0.5)


def open_leads(board: Board) -> list[Candidate]:
    """The first candidate of each case that is not yet identified, likeliest first."""
    return [one for one in board.ranking.leads if one.remains_id not in board.inputs.identified and is_lead(board, one)]


def open_case_ids(board: Board) -> list[str]:
    """In the order of their leads, then those with none."""
    led = dict.fromkeys(one.remains_id for one in open_leads(board))
    return [*led, *(one for one in board.inputs.cases if one not in led and one not in board.inputs.identified)]
