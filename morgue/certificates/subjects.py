"""Whom a certificate or a release is about: an identified person, or remains that nobody has identified."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from coroner.access.actor import Actor
from coroner.access.restricted.veil import withheld_now
from coroner.ledger.derived import kept_until_change
from coroner.ledger.queries import count, find_all
from family_assistance.missing.models import Merge, MissingPerson
from family_assistance.missing.service import current_person, gathered_ids, merged_into
from morgue.identification.models import Identification, IdentificationState
from morgue.identification.service import doubts_about
from morgue.identification.standing import CLAIMS, identification_of, identifications_of
from morgue.stations.groups import group_of
from morgue.stations.models import Case
from morgue.stations.service import cases_by_id


@dataclass(frozen=True)
class Subject:
    person: MissingPerson | None
    cases: list[Case]
    """All of the person's identified remains, released or not; or the unidentified ones that belong together."""
    identifications: dict[str, Identification]
    """The approved one of each case, by the case's id."""

    @property
    def title(self) -> str:
        return self.person.name if self.person else f"Unidentified remains {self.cases[0].number}"

    @property
    def person_ids(self) -> list[str]:
        return gathered_ids(self.person) if self.person else []

    @property
    def in_care(self) -> list[Case]:
        return [case for case in self.cases if case.item.in_care]


def subject_of(actor: Actor, case: Case) -> Subject:
    if identification := identification_of(actor, case):
        return subject_for(actor, current_person(actor, identification.person_id))
    return Subject(None, [one for one in group_of(actor, case) if not identification_of(actor, one)], {})


def subject_to_work_on(actor: Actor, case: Case) -> Subject:
    """For a route that is given a case, and goes on to its person: a restriction stops it here."""
    subject = subject_of(actor, case)
    withheld_now().refuse([subject.person.id] if subject.person else [])
    return subject


def subject_for(actor: Actor, person: MissingPerson) -> Subject:
    approved = {one.case_id: one for one in identifications_of(actor, person)}
    cases = sorted(cases_by_id(actor, approved).values(), key=lambda case: case.created_seq)
    return Subject(person, cases, approved)


def doubt_about_identity(actor: Actor, subject: Subject, cases: Sequence[Case]) -> str:
    """It says that there is a doubt and never what it is, since the reasons can name other people."""
    if subject.person:
        doubtful = any(doubts_about(actor, subject.identifications[case.id]) for case in cases)
        return "Something has come up against it since approval. Reconciliation must settle that first." * doubtful
    proposed = Identification.state == IdentificationState.PROPOSED
    if count(actor, Identification, proposed, Identification.case_id.in_([case.id for case in cases])):
        return "An identification is proposed, and awaits approval."
    if len(group_of(actor, cases[0])) > len(subject.cases):
        return "These remains are re-associated with identified ones. Reconciliation must identify them too."
    return ""


@dataclass(slots=True)
class Identified:
    """What a list needs of an identified person."""

    case_ids: list[str] = field(default_factory=list)
    identification_ids: set[str] = field(default_factory=set)


@kept_until_change(Identification, Merge)
def identified_persons(actor: Actor) -> Mapping[str, Identified]:
    merged, found = merged_into(actor), dict[str, Identified]()
    for claim in CLAIMS.of(actor).values():
        if claim.approved_at:
            known = found.setdefault(merged.get(claim.person_id, claim.person_id), Identified())
            known.case_ids.append(claim.case_id)
            known.identification_ids.add(claim.id)
    return found


def persons_by_id(actor: Actor, ids: Iterable[str | None]) -> dict[str, MissingPerson]:
    return {person.id: person for person in find_all(actor, MissingPerson, MissingPerson.id.in_(set(ids) - {None}))}
