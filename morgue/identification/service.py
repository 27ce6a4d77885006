"""From a proposal to an approved identification, and back again.

Release asks `identification_of(actor, case)` and then `doubts_about(actor, identification)`, inside its transaction.
"""

from collections.abc import Mapping

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Forbidden, Refused
from coroner.ledger.actions import Action
from coroner.ledger.queries import find_newest
from coroner.ledger.records import check_seals
from coroner.ledger.transactions import command
from coroner.ledger.writing import expect_version, save
from evidence.custody.holds import new_hold
from evidence.custody.models import HoldKind
from evidence.items.models import ItemState
from family_assistance.missing.models import MissingPerson
from family_assistance.missing.service import current_person
from family_assistance.notification.service import open_notification, revoke_notification
from morgue.identification import contradictions, policy
from morgue.identification.comparing import HOLD_REASON, record_comparison
from morgue.identification.dossier import Dossier, dossier_of
from morgue.identification.freezing import freeze
from morgue.identification.models import Explained, Identification, IdentificationState, Method, Policy, Rules
from morgue.identification.providers import dna
from morgue.identification.standing import all_approved, identification_of, identifications_of, identified_as
from morgue.matching import board
from morgue.stations.codes import RemainsKind
from morgue.stations.models import Case

__all__ = ["all_approved", "identification_of", "identifications_of", "identified_as", "record_comparison"]

PROPOSED = Action("identification.proposed", "Proposed an identification")
APPROVED = Action("identification.approved", "Approved an identification")
RETURNED = Action("identification.returned", "Declined to approve an identification")
WITHDRAWN = Action("identification.withdrawn", "Withdrew a proposed identification")
REAFFIRMED = Action("identification.reaffirmed", "Upheld an identification against new facts")
REVOKED = Action("identification.revoked", "Revoked an identification")
RECALLED = Action("identification.recalled", "Recorded what became of wrongly released remains")
POLICY_SET = Action("identification.policy_set", "Set the identification policy")

_FOR_THE_FAMILY = {
    Method.DENTAL: "their dental records",
    Method.PRINTS: "their fingerprints",
    Method.DNA: "DNA",
    Method.REASSOCIATION: "remains already identified as theirs",
    Method.MEDICAL: "their medical history",
    Method.MARKS: "distinctive marks",
    Method.EFFECTS: "their belongings",
    Method.CIRCUMSTANCES: "where they were last known to be",
}


def summary_of(methods: tuple[Method, ...]) -> str:
    *first, last = (_FOR_THE_FAMILY[method] for method in methods)
    listed = f"{', '.join(first)} and {last}" if first else last
    return f"Identity was established by comparison with {listed}. A second person reviewed and approved the finding."


def dossier_for(actor: Actor, identification: Identification) -> Dossier:
    return dossier_of(actor, identification.case, current_person(actor, identification.person_id))


def doubts_about(actor: Actor, identification: Identification) -> list[str]:
    """What now contradicts it, a sentence each: found alive, an exclusion, an undone merge, new DNA results.

    Nothing may be released while there are any. The sentences can name other people, so they are for reconciliation.
    """
    return contradictions.doubts(dossier_for(actor, identification))


@command(Permission.RECONCILE)
def propose(
    actor: Actor,
    /,
    case: Case,
    person: MissingPerson,
    *,
    reasoning: str = "",
    summary: str = "",
    explanations: Mapping[str, str] | None = None,
) -> Identification:
    """`explanations` answers each sentence of `contradictions.differences_in`."""
    dossier = dossier_of(actor, case, person)
    if claim := dossier.own_claim:
        raise Refused(f"{case.number} is already {'identified' if claim.approved_at else 'proposed'} as this person.")
    if blocking := [*contradictions.obstacles(dossier), *filter(None, [dossier.shortfall])]:
        raise Refused(" ".join(blocking))
    if not reasoning.strip() and not policy.rests_on_primary(dossier.rules, dossier.support):
        raise Refused("Say why this combination of findings could not be anyone else's.", field="reasoning")
    methods = policy.methods_of(dossier.support)
    proposal = Identification(case_id=case.id, person_id=person.id, proposed_by_id=actor.id, method=methods[0])
    proposal.update(methods=methods, reasoning=reasoning, summary=summary.strip() or summary_of(methods))
    proposal.comparison_ids = tuple(one.id for one in dossier.support)
    proposal.gathered_ids = tuple(sorted(dossier.person_ids))
    proposal.explained = _explained(contradictions.differences_in(dossier), explanations or {})
    return save(actor, proposal, PROPOSED)


def _explained(differences: list[str], explanations: Mapping[str, str]) -> tuple[Explained, ...]:
    if unresolved := [one for one in differences if not explanations.get(one, "").strip()]:
        raise Refused(f"Explain each contradiction first. {' '.join(unresolved)}")
    return tuple(Explained(one, explanations[one]) for one in differences)


def why_not_approve(actor: Actor, proposal: Identification, dossier: Dossier) -> str:
    """What keeps this person from being the second one."""
    if proposal.proposed_by_id == actor.account_id:
        return "You proposed this identification, so a second person must approve it."
    if dossier.rules.approver_is_independent and actor.account_id in {one.author_id for one in dossier.support}:
        return "You wrote a report that it rests on. This incident's policy needs an approver who did not."
    return ""


def approve(actor: Actor, /, proposal: Identification) -> None:
    """Freezes the evidence and opens the family's notification."""
    actor.require(Permission.IDENTIFICATION_APPROVE)
    # Whatever DNA and the ranking must work out anew is done first, so that the write lock is not held meanwhile.
    dna().ratio(actor, proposal.case_id, proposal.person_id)
    _approve(actor, proposal, board.current(actor))


@command(Permission.IDENTIFICATION_APPROVE)
def _approve(actor: Actor, /, proposal: Identification, ranked: board.Board | None) -> None:
    _require(proposal, IdentificationState.PROPOSED)
    dossier = dossier_for(actor, proposal)
    if refusal := why_not_approve(actor, proposal, dossier):
        raise Refused(refusal)
    if doubts := contradictions.doubts(dossier):
        raise Refused(f"This cannot be approved as it stands. {' '.join(doubts)}")
    if not {one.id for one in dossier.support}.issuperset(proposal.comparison_ids):
        raise Refused("A report that this proposal rests on no longer counts. It must be proposed again.")
    proposal.update(state=IdentificationState.APPROVED, approved_by_id=actor.id, approved_at=clock.now())
    save(actor, proposal, APPROVED)
    freeze(actor, proposal, dossier, ranked)
    open_notification(
        actor,
        proposal.person_id,
        proposal.id,
        [method.label for method in proposal.methods],
        proposal.summary,
        case_number=dossier.remains.number,
        is_partial=dossier.remains.kind is not RemainsKind.BODY,
    )


@command(Permission.IDENTIFICATION_APPROVE)
def send_back(actor: Actor, /, proposal: Identification, *, reason: str) -> None:
    _require(proposal, IdentificationState.PROPOSED)
    _end(actor, proposal, IdentificationState.RETURNED, RETURNED, reason)


@command(Permission.RECONCILE)
def withdraw_proposal(actor: Actor, /, proposal: Identification, *, reason: str) -> None:
    """Any reviewer may, since its proposer may have gone off shift and stopping is always the safe course."""
    _require(proposal, IdentificationState.PROPOSED)
    _end(actor, proposal, IdentificationState.WITHDRAWN, WITHDRAWN, reason)


@command(Permission.IDENTIFICATION_APPROVE)
def reaffirm(
    actor: Actor, /, identification: Identification, *, reason: str, explanations: Mapping[str, str] | None = None
) -> None:
    """Uphold it against differences that came up after approval. An obstacle cannot be explained away."""
    _require(identification, IdentificationState.APPROVED)
    if identification.proposed_by_id == actor.account_id:
        raise Forbidden("You proposed this identification, so a second person must uphold it.")
    dossier = dossier_for(actor, identification)
    if blocking := [*contradictions.obstacles(dossier), *filter(None, [policy.shortfall(Rules(), dossier.support)])]:
        raise Refused(" ".join([*blocking, "Put that right, or revoke the identification."]))
    if not contradictions.doubts(dossier):
        raise Refused("Nothing contradicts this identification.")
    if not reason.strip():
        raise Refused("Say why it still stands.", field="reason")
    identification.explained += _explained(new_differences(identification, dossier), explanations or {})
    identification.gathered_ids = tuple(sorted(dossier.person_ids))
    save(actor, identification, REAFFIRMED, reason=reason)


def new_differences(identification: Identification, dossier: Dossier) -> list[str]:
    known = {one.contradiction for one in identification.explained}
    return [one for one in contradictions.differences_in(dossier) if one not in known]


@command(Permission.IDENTIFICATION_APPROVE)
def revoke(actor: Actor, /, identification: Identification, *, reason: str) -> list[Identification]:
    """Stops the notification and holds the remains. Returns it, and any that fell with it for resting on it."""
    _require(identification, IdentificationState.APPROVED)
    _revoke(actor, identification, reason)
    fallen = [identification]
    for other in identifications_of(actor, current_person(actor, identification.person_id)):
        if Method.REASSOCIATION in other.methods and policy.shortfall(Rules(), dossier_for(actor, other).support):
            _revoke(actor, other, f"It rested on the identification of {identification.case.number}. {reason}")
            fallen.append(other)
    return fallen


def _revoke(actor: Actor, identification: Identification, reason: str) -> None:
    item = identification.case.item
    _end(actor, identification, IdentificationState.REVOKED, REVOKED, reason, recall_due=item.state is ItemState.OUT)
    revoke_notification(actor, identification.id, reason=reason)
    new_hold(actor, item.id, kind=HoldKind.IDENTITY, reason=HOLD_REASON)


@command(Permission.IDENTIFICATION_APPROVE)
def record_recall(actor: Actor, /, identification: Identification, *, reason: str) -> None:
    if not identification.recall_due:
        raise Refused("No released remains are outstanding under this identification.")
    if not reason.strip():
        raise Refused("Say who was reached, and where the remains are now.", field="reason")
    identification.update(recall_due=False, recall_outcome=reason)
    save(actor, identification, RECALLED, reason=reason)


@command(Permission.IDENTIFICATION_APPROVE)
def set_policy(actor: Actor, /, rules: Rules, *, reason: str, version: int | None = None) -> None:
    if rules.primary_needed not in (1, 2) or rules.secondary_needed not in (0, 2, 3, 4):
        raise Refused("A policy needs one or two primary identifiers, and never fewer than two secondary ones.")
    if 0 < rules.secondary_needed <= rules.primary_needed:
        raise Refused("Ask for more methods here than primary identifiers above.", field="secondary_needed")
    if stored := find_newest(actor, Policy):
        expect_version(stored, version)
    stored = stored or Policy()
    stored.rules = rules
    save(actor, stored, POLICY_SET, reason=reason)


def _require(identification: Identification, state: IdentificationState) -> None:
    check_seals(identification)
    if identification.state is not state:
        raise Refused(f"That cannot be done now: this identification is {identification.state.label.lower()}.")


def _end(
    actor: Actor, identification: Identification, state: IdentificationState, action: Action, reason: str, **more: bool
) -> None:
    if not reason.strip():
        raise Refused("Give the reason.", field="reason")
    identification.update(state=state, ended_at=clock.now(), ended_by_id=actor.id, ended_because=reason, **more)
    save(actor, identification, action, reason=reason)
