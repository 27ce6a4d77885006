"""The specialist's decisions: correcting a pedigree, reviewing a finding, re-associating, and signing a result."""

import hashlib
from dataclasses import replace

import msgspec

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import NotFound, Refused
from coroner.ledger.actions import Action
from coroner.ledger.queries import find_all
from coroner.ledger.records import new_id
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from family_assistance.missing.models import MissingPerson
from family_assistance.missing.service import gathered_ids
from morgue.dna import results
from morgue.dna.analysis import Analysis, analysis_of
from morgue.dna.doubts import DoubtKind
from morgue.dna.engine.pedigree import Family, Member
from morgue.dna.inputs import Inputs
from morgue.dna.models import PedigreeCorrection, Review, SignedResult, Statement
from morgue.dna.trees import MOST_MEMBERS, Relative, Tree
from morgue.dna.wording import grounds_of, write_log_ratio
from morgue.identification.models import Comparison, Conclusion, Method
from morgue.identification.service import record_comparison
from morgue.stations.codes import Basis
from morgue.stations.groups import reassociate
from morgue.stations.models import Case, Reassociation

CORRECTED = Action("dna_pedigree.corrected", "Corrected a pedigree")
CORRECTION_UNDONE = Action("dna_pedigree.undone", "Undid a pedigree correction")
REVIEWED = Action("dna_review.made", "Reviewed a DNA finding")
REOPENED = Action("dna_review.reopened", "Reopened a DNA finding")
SIGNED = Action("dna_result.signed", "Signed a DNA result")

SPECIALIST = Permission.PARENTAGE_DOUBTS
"""Held by the DNA specialist, and inherited by nobody."""


def corrections_of(actor: Actor, person: MissingPerson) -> list[PedigreeCorrection]:
    standing = PedigreeCorrection.is_undone.is_(False)
    return find_all(actor, PedigreeCorrection, PedigreeCorrection.person_id == person.id, standing)


@command(SPECIALIST)
def correct_member(actor: Actor, person: MissingPerson, member: Relative, *, reason: str) -> PedigreeCorrection:
    """A member with no key is a new one."""
    inputs, member = Inputs.read(actor), replace(member, key=member.key or new_id())
    others = [one for one in inputs.tree_of(person.id).members if one.key != member.key]
    if len(others) >= MOST_MEMBERS:
        raise Refused(f"A pedigree holds at most {MOST_MEMBERS} people. Undo the corrections that add distant ones.")
    if member.relative_id and member.person_id:
        raise Refused("Someone is either a living relative or one of the missing, not both.", field="relative_id")
    if member.relative_id and any(one.relative_id == member.relative_id for one in others):
        raise Refused("That relative is in the pedigree already. Correct their place instead.", field="relative_id")
    if member.person_id and any(one.person_id == member.person_id for one in others):
        raise Refused("That missing person is in the pedigree already.", field="person_number")
    _check_tree(inputs.tree_of(person.id, member))
    correction = PedigreeCorrection(person_id=person.id, member=member, reason=reason)
    return save(actor, correction, CORRECTED, reason=reason)


def _check_tree(tree: Tree) -> None:
    """The engine's checks, on members named as the page names them."""
    names = {member.key: f"“{member.role}” ({number})" for number, member in enumerate(tree.members, 1)}
    if any(
        member.key == member.twin_of or (member.father and member.father == member.mother) for member in tree.members
    ):
        raise Refused("A father, a mother and a twin must each be someone else.")
    members = [
        Member(
            names[m.key],
            names.get(m.father or ""),
            names.get(m.mother or ""),
            m.sex,
            twin_of=names.get(m.twin_of or ""),
        )
        for m in tree.members
    ]
    try:
        Family("", members)
    except Refused as refusal:
        raise Refused(str(refusal).removeprefix("In family , ")) from None


@command(SPECIALIST)
def undo_correction(actor: Actor, correction: PedigreeCorrection, *, reason: str) -> None:
    if correction.is_undone:
        raise Refused("That correction has already been undone.")
    correction.is_undone = True
    save(actor, correction, CORRECTION_UNDONE, reason=reason)


def open_findings(analysis: Analysis) -> dict[str, str]:
    """What can be reviewed, by key."""
    cases = analysis.inputs.cases
    doubts = (doubt for own in analysis.doubts.values() for doubt in own if doubt.kind is not DoubtKind.BROKEN)
    return (
        {doubt.key: f"{doubt.kind.label}." for doubt in doubts}
        | {
            one.key: f"{one.profile.name} matches the staff profile {one.staff.name}."
            for one in analysis.genetics.staff_matches
        }
        | {
            one.key: f"{cases[one.case_id].number} and {cases[one.other_id].number} have the same profile."
            for one in results.proposals(analysis)
        }
    )


def handle_of(key: str) -> str:
    """Stands for a finding in an address, which must not tell what kind it is."""
    return hashlib.sha256(key.encode()).hexdigest()[:32]


def finding_by_handle(analysis: Analysis, handle: str) -> tuple[str, str]:
    for key, finding in open_findings(analysis).items():
        if handle_of(key) == handle:
            return key, finding
    raise NotFound("That finding is no longer open.")


@command(SPECIALIST)
def review(actor: Actor, key: str, *, reason: str) -> Review:
    """Go on as things are: use the references or the profile, or leave the remains apart."""
    if not (finding := open_findings(analysis_of(actor)).get(key)):
        raise Refused("That finding is no longer open.")
    if not reason.strip():
        raise Refused("Say what you checked.", field="reason")
    return save(actor, Review(key=key, finding=finding, reason=reason), REVIEWED)


def family_of_finding(key: str) -> str | None:
    """The person whose references are in doubt, or None for a direct match."""
    kind, subject, *_ = key.split(":")
    return None if kind in ("staff", "same") else subject


def reviews_of(actor: Actor, analysis: Analysis, person_id: str | None) -> list[Review]:
    """Those that stand, of one family's doubts or else of direct matches."""
    ids = [review_id for review_id, key in analysis.inputs.reviews.items() if family_of_finding(key) == person_id]
    return find_all(actor, Review, Review.id.in_(ids)) if ids and actor.can(SPECIALIST) else []


@command(SPECIALIST)
def reopen(actor: Actor, reviewed: Review, *, reason: str) -> None:
    if reviewed.is_reopened:
        raise Refused("That finding has already been reopened.")
    reviewed.is_reopened = True
    save(actor, reviewed, REOPENED, reason=reason)


@command(Permission.DNA_MANAGE)
def accept_proposal(actor: Actor, case: Case, other: Case) -> Reassociation:
    analysis = analysis_of(actor)
    has_both = case.id in analysis.remains and other.id in analysis.remains
    ratio = analysis.genetics.ratio_between(case.id, other.id) if has_both else 0
    if not has_both or ratio < analysis.log10_needed:
        raise Refused("These two profiles do not reach the incident's threshold for being one person.")
    assumed = analysis.assumptions
    grounds = (
        f"The DNA profiles agree: likelihood ratio {write_log_ratio(ratio)} (theta {assumed.theta:g}, "
        f"drop-out {assumed.drop_out:g}; {analysis.inputs.table})."
    )
    return reassociate(actor, case, other, basis=Basis.DNA, grounds=grounds)


def fingerprint(statement: Statement) -> str:
    return hashlib.sha256(msgspec.json.encode(statement)).hexdigest()[:32]


@command(SPECIALIST)
def sign_result(
    actor: Actor,
    case: Case,
    person: MissingPerson,
    *,
    conclusion: Conclusion,
    remarks: str = "",
    seen: str | None = None,
) -> SignedResult:
    """It becomes a comparison report. `seen` is the `fingerprint` of the figures that the specialist looked at."""
    analysis = analysis_of(actor)
    if not (statement := results.statement_of(analysis, case.id, person.id)):
        raise Refused("There is no result to sign: both the remains and the family need a profile in use.")
    if seen is not None and seen != fingerprint(statement):
        raise Refused("The figures changed while you were reading. Check them again, then sign.")
    if analysis.is_withheld(case.id, person.id):
        raise Refused("A reference of this family is in doubt. Correct the pedigree or review the doubt first.")
    if conclusion not in results.conclusions_for(statement):
        raise Refused(f"The figures do not bear “{conclusion.label}”. Choose another conclusion.", field="conclusion")
    if any(
        one.comparison.withdrawn_at is None and one.statement == statement
        for one in signed_results(actor, case, person)
    ):
        raise Refused("These very figures have been signed already. Withdraw that report to sign another.")
    grounds = f"{grounds_of(statement)} {remarks}".strip()
    report = record_comparison(actor, case, person, method=Method.DNA, conclusion=conclusion, grounds=grounds)
    return save(actor, SignedResult(comparison_id=report.id, statement=statement), SIGNED)


def signed_results(actor: Actor, case: Case, person: MissingPerson) -> list[SignedResult]:
    of_pair = (Comparison.case_id == case.id) & Comparison.person_id.in_(gathered_ids(person))
    return find_all(actor, SignedResult, SignedResult.comparison.has(of_pair))
