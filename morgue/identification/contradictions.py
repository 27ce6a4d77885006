"""What speaks against an identification. An obstacle must be removed; a difference may be explained in writing."""

from collections.abc import Iterator

from coroner.forensics.features import FeatureKind
from family_assistance.missing.models import PersonState
from morgue.examination.models import SearchOutcome
from morgue.examination.profiles import PostMortem
from morgue.identification import policy
from morgue.identification.dossier import Dossier
from morgue.identification.models import Conclusion, Rules
from morgue.matching.engine import differences, names
from morgue.stations.anatomy import repeated_parts
from morgue.stations.codes import RemainsKind

_DNA_AGAINST = -2
_LAPSED = "The DNA profiles now in use no longer bear out the signed result."


def obstacles(dossier: Dossier) -> list[str]:
    return list(dict.fromkeys(_obstacles(dossier)))


def _obstacles(dossier: Dossier) -> Iterator[str]:
    remains, person = dossier.remains, dossier.person
    if not remains.kind.is_one_person:
        yield f"{remains.number} is not one person's remains: {remains.kind.label.lower()}."
    if person.state is not PersonState.MISSING:
        yield f"{person.number} is not among the missing: {person.state.label.lower()}."
    if dossier.has_lapsed_result and not dossier.is_approved:
        yield f"{_LAPSED} That report must be withdrawn. The DNA specialist can sign a new one."

    def named(case_id: str) -> str:
        other = "" if case_id == remains.case_id else ", which is re-associated with these remains,"
        return dossier.cases[case_id].number + other

    rivals: dict[str, str] = {}
    for opinion in dossier.opinions:
        same_remains, same_person = opinion.case_id in dossier.group_ids, opinion.person_id in dossier.person_ids
        settles = opinion.conclusion is Conclusion.ESTABLISHED and opinion.method.is_primary
        if same_remains and same_person and opinion.conclusion is Conclusion.EXCLUDED:
            yield f"{named(opinion.case_id)} is excluded as this person by a report ({opinion.method.label})."
        elif same_remains and not same_person and settles:
            yield f"A report ({opinion.method.label}) establishes {named(opinion.case_id)} as someone else."
        elif same_person and not same_remains and settles:
            rivals[opinion.case_id] = "established by a report"
    for claim in dossier.claims:
        state = "identified" if claim.approved_at else "proposed"
        if claim.case_id not in dossier.group_ids:
            rivals[claim.case_id] = state
        elif claim.person_id not in dossier.person_ids:
            yield f"{named(claim.case_id)} is already {state} as someone else."
    ours = [dossier.cases[case_id] for case_id in sorted(dossier.group_ids)]
    for case_id, state in rivals.items():
        if (rival := dossier.cases.get(case_id)) and (shared := _shared(ours, _with_group(dossier, rival))):
            yield f"{rival.number} is {state} as this person, and both have {shared}. One person has only one."


def _with_group(dossier: Dossier, case: PostMortem) -> list[PostMortem]:
    return [one for one in dossier.cases.values() if one.group_id == case.group_id] if case.group_id else [case]


def _shared(ours: list[PostMortem], theirs: list[PostMortem]) -> str:
    if parts := repeated_parts({part for one in side for part in one.parts} for side in (ours, theirs)):
        return f"the {parts[0].label.lower()}"
    teeth = [{n for one in side for n in differences.teeth_present(one.profile.teeth)} for side in (ours, theirs)]
    return f"tooth {min(teeth[0] & teeth[1])}" if teeth[0] & teeth[1] else ""


def differences_in(dossier: Dossier) -> list[str]:
    """An explanation is kept under its sentence, so it lapses when the facts in that sentence change."""
    remains, person = dossier.remains, dossier.person
    found = differences.contradictions(remains.profile, dossier.told)
    inside = any(one.kind in (FeatureKind.IMPLANT, FeatureKind.MEDICAL) for one in remains.profile.features)
    if remains.kind is RemainsKind.BODY and remains.is_examined and not inside:
        reported = (one.description for one in dossier.told.features if one.kind is FeatureKind.IMPLANT)
        found += (f"An implant was reported ({one}), and none was found in the whole body." for one in reported)
    if dossier.dna is not None and dossier.dna <= _DNA_AGAINST:
        found.append("The DNA results speak against this person.")
    if dossier.has_lapsed_result and dossier.is_approved:  # by now the report cannot be withdrawn
        found.append(_LAPSED)
    known = names.Named(person.given_name, person.family_name, person.date_of_birth, person.other_names)
    hits = [one for one in remains.print_results if one.outcome is SearchOutcome.HIT]
    for source, leads in (("The prints matched a record of", hits), ("Papers on the remains name", remains.papers)):
        for lead in leads:
            read = names.Named(lead.given_name, lead.family_name, lead.born)
            if read.name and names.likeness(read, known) < names.Likeness.NAME:
                found.append(f"{source} {read}.")
    return list(dict.fromkeys(found))


def doubts(dossier: Dossier) -> list[str]:
    """What has come up against this pair's identification since it was proposed."""
    claim = dossier.own_claim
    if claim is None:
        return []
    found = obstacles(dossier) + [one for one in differences_in(dossier) if one not in claim.explained]
    if not dossier.person_ids.issuperset(claim.gathered_ids):
        found.append("A merge of this person's records has been undone, so some of the evidence may be someone else's.")
    # A stricter policy applies to later approvals only.
    if missing := policy.shortfall(Rules() if claim.approved_at else dossier.rules, dossier.support):
        found.append(missing)
    return found
