"""Reading who has been identified. Nothing here checks a permission, so callers must."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from coroner.access.actor import Actor
from coroner.ledger.mirror import Mirror
from coroner.ledger.queries import find_all, find_newest
from coroner.ledger.records import check_seals
from family_assistance.missing.models import MissingPerson
from family_assistance.missing.service import gathered_ids, merged_into
from morgue.identification.models import Comparison, Identification, IdentificationState, Method, Opinion, Policy, Rules
from morgue.stations.models import Case

LIVE = (IdentificationState.PROPOSED, IdentificationState.APPROVED)
IS_APPROVED = Identification.state == IdentificationState.APPROVED


@dataclass(frozen=True, slots=True)
class Claim:
    """A proposed or approved identification as a plain value."""

    id: str
    case_id: str
    person_id: str
    approved_at: datetime | None
    methods: tuple[Method, ...]
    gathered_ids: tuple[str, ...]
    explained: frozenset[str]


def claim_of(row: Identification) -> Claim | None:
    if row.state not in LIVE:
        return None
    explained = frozenset(one.contradiction for one in row.explained)
    return Claim(row.id, row.case_id, row.person_id, row.approved_at, row.methods, row.gathered_ids, explained)


def opinion_of(row: Comparison) -> Opinion | None:
    if row.withdrawn_at:
        return None
    pair, written = (row.case_id, row.person_id), (row.specialist, row.grounds, row.reference)
    return Opinion(
        row.id, *pair, row.method, row.conclusion, row.author_id, row.compared_at or row.created_at, *written
    )


CLAIMS = Mirror(Identification, claim_of)
REVOCATIONS = Mirror(
    Identification,
    lambda row: (row.case_id, row.person_id, row.ended_at) if row.ended_at and row.approved_at else None,
)
OPINIONS = Mirror(Comparison, opinion_of)


def identification_of(actor: Actor, case: Case) -> Identification | None:
    """The approved one. Before anything irreversible, also ask `service.doubts_about`."""
    if found := find_newest(actor, Identification, Identification.case_id == case.id, IS_APPROVED):
        check_seals(found)
    return found


def identifications_of(actor: Actor, person: MissingPerson) -> list[Identification]:
    """The approved ones, oldest first, with those of records merged into this person."""
    found = find_all(actor, Identification, Identification.person_id.in_(gathered_ids(person)), IS_APPROVED)
    check_seals(*found)
    return found


def all_approved(actor: Actor) -> list[Identification]:
    """For a page, use `select_records(actor, Identification, IS_APPROVED)` instead."""
    return find_all(actor, Identification, IS_APPROVED)


def identified_as(actor: Actor) -> Mapping[str, str]:
    """The id of the person that each identified case is, following merges."""
    merged = merged_into(actor)
    approved = (claim for claim in CLAIMS.of(actor).values() if claim.approved_at)
    return {claim.case_id: merged.get(claim.person_id, claim.person_id) for claim in approved}


def comparisons_of(actor: Actor, case: Case, person: MissingPerson) -> list[Comparison]:
    """Withdrawn ones too."""
    return find_all(actor, Comparison, Comparison.case_id == case.id, Comparison.person_id.in_(gathered_ids(person)))


def rules_of(actor: Actor) -> Rules:
    policy = find_newest(actor, Policy)
    return policy.rules if policy else Rules()
