"""What is waiting for the DNA specialist, for the overview and the home page, and what each viewer may see of it."""

from collections.abc import Iterable
from itertools import islice

from flask import url_for

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import Line, Panel, Queue, SearchSource
from coroner.ledger.mirror import Mirror
from coroner.ledger.queries import Condition, find_all
from coroner.web.listing import holds_words
from evidence.items.models import Item
from family_assistance.missing.models import MissingPerson
from family_assistance.missing.providers import PersonCard
from morgue.dna import laboratory, results
from morgue.dna.analysis import Analysis, analysis_of
from morgue.dna.models import DnaProfile, ProfileState
from morgue.dna.results import Match, Ratio
from morgue.dna.service import SPECIALIST
from morgue.dna.wording import with_raised_power, write_log_ratio

SHOWN = 5


def visible_profiles(actor: Actor) -> list[Condition]:
    return [] if actor.can(SPECIALIST) else [DnaProfile.case_id.is_not(None)]


def visible(actor: Actor, analysis: Analysis, ratios: Iterable[Ratio]) -> list[Ratio]:
    is_specialist = actor.can(SPECIALIST)
    return [one for one in ratios if is_specialist or not analysis.is_withheld(*one[:2])]


def visible_matches(actor: Actor, analysis: Analysis, ratios: Iterable[Ratio]) -> list[Match]:
    return [results.match_of(analysis, *ratio) for ratio in visible(actor, analysis, ratios)]


def why_not_matched(analysis: Analysis, profile: DnaProfile) -> str:
    """For a profile that is in use and still takes no part."""
    inputs = analysis.inputs
    if profile.state is not ProfileState.IN_USE or profile.is_staff:
        return ""
    if not inputs.table:
        return "No frequency table is loaded."
    if inputs.table.frequencies.keys().isdisjoint(profile.genotypes):
        return "The frequency table has none of its markers."
    if any(match.profile.id == profile.id for match in analysis.genetics.staff_matches):
        return "It matches a staff elimination profile, and waits for the DNA specialist's review."
    if profile.sample_id and profile.sample_id not in inputs.samples:
        return "The donor has withdrawn consent."
    if profile.case_id and profile.case_id not in inputs.cases:
        return "Its case is not one person's remains."
    if profile.case_id and profile.case_id not in analysis.remains:
        return "The profiles of this case disagree with each other. Set the wrong one aside."
    return ""


def _queue(lines: list[Line], endpoint: str, **values: str) -> Queue:
    return Queue(lines[:SHOWN], len(lines), url_for(endpoint, **values))  # type: ignore[arg-type]


def to_sign(actor: Actor) -> Queue:
    analysis = analysis_of(actor)
    cases, people, identified = analysis.inputs.cases, analysis.inputs.everyone, analysis.inputs.identified
    strong = (one for one in results.leading_pairs(analysis) if one[2] >= analysis.log10_needed)
    waiting = [one for one in strong if one[:2] not in analysis.signed and not analysis.is_withheld(*one[:2])]
    waiting.sort(key=lambda one: one[0] in identified.get(one[1], ()))
    lines = [
        Line(
            f"{cases[match.case_id].number} and {people[match.person_id].name}",
            f"Likelihood ratio {with_raised_power(write_log_ratio(match.log10_ratio))}",
            url_for("dna_results.result", case_id=match.case_id, person_id=match.person_id),
            *(("Reaches the threshold", "good") if match.reaches_threshold else ("Not by DNA alone", "warning")),
        )
        for match in visible_matches(actor, analysis, waiting[:SHOWN])
    ]
    return Queue(lines, len(waiting), url_for("dna_results.index"))


def doubts(actor: Actor) -> Queue:
    analysis = analysis_of(actor)
    lines = [
        Line(analysis.inputs.everyone[key].name, own[0].kind.label, url_for("dna_families.family", person_id=key))
        for key, own in analysis.doubts.items()
    ]
    return _queue(lines, "dna_families.index", show="doubts")


def disagreeing_cases(analysis: Analysis) -> list[str]:
    return [case_id for case_id, consensus in analysis.genetics.of_cases.items() if not consensus.is_usable]


def direct_findings(actor: Actor) -> Queue:
    analysis, url = analysis_of(actor), url_for("dna_results.direct")
    number = {key: analysis.inputs.cases[key].number for key in analysis.genetics.of_cases}
    lines = [
        Line(f"{number[pair.case_id]} and {number[pair.other_id]}", "Re-associated", url, "Different people", "danger")
        for pair in results.wrongly_joined(analysis)
    ]
    lines += [Line(number[key], "Its profiles disagree", url, "Check", "danger") for key in disagreeing_cases(analysis)]
    lines += [
        Line(match.profile.name, f"Matches {match.staff.name}", url, "Staff match", "warning")
        for match in analysis.genetics.staff_matches
        if match.profile.case_id or actor.can(SPECIALIST)
    ]
    lines += [
        Line(f"{number[pair.case_id]} and {number[pair.other_id]}", "The same profile", url, "One person?", "info")
        for pair in results.proposals(analysis)
    ]
    return _queue(lines, "dna_results.direct")


def loose_profiles(actor: Actor) -> Queue:
    waiting = DnaProfile.state.in_((ProfileState.UNLINKED, ProfileState.FLAGGED))
    lines = [
        Line(one.name, one.quality.label, url_for("dna.profile", profile_id=one.id), one.state.label, one.state.tone)
        for one in find_all(actor, DnaProfile, waiting, *visible_profiles(actor))
        if one.quality not in laboratory.NOT_SAMPLES
    ]
    return _queue(lines, "dna.profiles")


_SPECIALISTS = (Position.DNA_SPECIALIST,)
PANELS = (
    Panel("DNA results to sign", _SPECIALISTS, Permission.DNA_MANAGE, to_sign, "No match is waiting to be signed.", 40),
    Panel("Doubts about references", _SPECIALISTS, SPECIALIST, doubts, "No reference is in doubt.", 41),
    Panel("Direct matches to look at", _SPECIALISTS, Permission.DNA_MANAGE, direct_findings, "None is waiting.", 42),
    Panel("Profiles not in use", _SPECIALISTS, Permission.DNA_MANAGE, loose_profiles, "No profile is waiting.", 43),
)


def overview(actor: Actor) -> list[tuple[Panel, Queue]]:
    return [(panel, panel.load(actor)) for panel in PANELS if actor.can(panel.permission)]


def profiles_of_item(actor: Actor, item: Item) -> list[Line]:
    if not actor.can(Permission.DNA_MANAGE):
        return []
    return [
        Line("DNA profile", one.name, url_for("dna.profile", profile_id=one.id), one.state.label, one.state.tone)
        for one in find_all(actor, DnaProfile, DnaProfile.item_id == item.id, *visible_profiles(actor))
    ]


def person_cards(actor: Actor, person: MissingPerson) -> list[PersonCard]:
    return [PersonCard("dna/person_card.html", order=58, aside=True)] if actor.can(SPECIALIST) else []


_NAMES = Mirror(DnaProfile, lambda row: (row.name, bool(row.case_id), row.state))


def _search(actor: Actor, words: str) -> list[Line]:
    found = (
        Line(name, "", url_for("dna.profile", profile_id=key), state.label, state.tone)
        for key, (name, is_of_remains, state) in _NAMES.of(actor).items()
        if (is_of_remains or actor.can(SPECIALIST)) and holds_words(words, name)
    )
    return list(islice(found, 20))


SEARCH = SearchSource("DNA profiles", (Permission.DNA_MANAGE,), _search)
