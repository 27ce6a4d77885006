"""What DNA tells matching and identification. None of it says who gave samples, or what is in doubt."""

import math
from collections.abc import Iterable, Mapping
from functools import partial

from coroner.access.actor import Actor
from morgue.dna import results
from morgue.dna.analysis import Analysis, Pair, analysis_of
from morgue.dna.inputs import settings_of
from morgue.dna.scoring import Scores
from morgue.identification.models import Method, Opinion
from morgue.identification.providers import Dna

EVERY_PAIR_UP_TO = 250_000
BEST_OF_EACH = 20
_NO_RATIOS: Mapping[Pair, float] = {}


def _is_told(analysis: Analysis, pair: Pair, ratio: float) -> bool:
    return not (analysis.is_withheld(*pair) or (ratio > 0 and analysis.sex_differs(*pair)))


def _ratio(actor: Actor, case_id: str, person_id: str) -> float | None:
    if not settings_of(actor)[0]:
        return None
    analysis = analysis_of(actor)
    ratio = analysis.scores.of(case_id, person_id)
    return ratio if ratio is not None and _is_told(analysis, (case_id, person_id), ratio) else None


def _ratios(actor: Actor) -> Mapping[Pair, float]:
    if not settings_of(actor)[0]:
        return _NO_RATIOS
    analysis = analysis_of(actor)
    inputs, scores = analysis.inputs, analysis.scores

    def gather() -> Mapping[Pair, float]:
        judged = {(one.case_id, inputs.current(one.person_id)) for one in inputs.opinions.values()}
        judged |= {(claim.case_id, inputs.current(claim.person_id)) for claim in inputs.claims.values()}
        ratios = inputs.step(_listed_pairs, scores) | {p: r for p in judged if (r := scores.of(*p)) is not None}
        return inputs.step(_unchanged, {p: ratio for p, ratio in ratios.items() if _is_told(analysis, p, ratio)})

    return analysis.once(_ratios, gather)


def _listed_pairs(scores: Scores) -> dict[Pair, float]:
    """Every pair, or in a large incident the best few of each case."""
    is_small = scores.log10.size <= EVERY_PAIR_UP_TO
    least, most = (-math.inf, None) if is_small else (0, BEST_OF_EACH)
    return {
        (case_id, person_id): ratio
        for case_id in scores.rows
        for person_id, ratio in list(scores.of_case(case_id, least).items())[:most]
    }


def _unchanged(ratios: Mapping[Pair, float]) -> Mapping[Pair, float]:
    """As a step, it gives back the earlier mapping for an equal one, which tells the board that nothing changed."""
    return ratios


def _lapsed(actor: Actor, reports: Iterable[Opinion]) -> frozenset[str]:
    supporting = [one for one in reports if one.method is Method.DNA and one.conclusion.supports]
    if not supporting:
        return frozenset()
    analysis = analysis_of(actor)
    signed = analysis.once(_lapsed, lambda: set(analysis.inputs.signed.values()))

    def has_lapsed(report: Opinion) -> bool:
        pair = report.case_id, analysis.inputs.current(report.person_id)
        ratio = analysis.scores.of(*pair)
        return ratio is None or report.conclusion not in results.conclusions_for(
            results.match_of(analysis, *pair, ratio)
        )

    return frozenset(one.id for one in supporting if one.id in signed and analysis.once(one, partial(has_lapsed, one)))


def _same_profile(actor: Actor) -> Mapping[str, Mapping[str, float]]:
    found: dict[str, dict[str, float]] = {}
    for one in results.proposals(analysis_of(actor)) if settings_of(actor)[0] else ():
        found.setdefault(one.case_id, {})[one.other_id] = one.log10_ratio
        found.setdefault(one.other_id, {})[one.case_id] = one.log10_ratio
    return found


ANSWERS = Dna(_ratios, _ratio, _lapsed, _same_profile)
