"""Everything that bears on whether one case is one person, gathered as plain values for `contradictions`."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from coroner.access.actor import Actor
from coroner.forensics.description import Profile
from coroner.ledger.queries import find_all
from coroner.ledger.records import check_seals
from family_assistance.interviews.profiles import profile_of
from family_assistance.missing.models import MissingPerson
from family_assistance.missing.roster import ListedPerson
from family_assistance.missing.service import gathered_ids
from morgue.examination.profiles import PostMortem, post_mortem_of
from morgue.identification import policy
from morgue.identification.models import Comparison, Identification, Opinion, Rules
from morgue.identification.providers import dna
from morgue.identification.standing import Claim, claim_of, opinion_of, rules_of
from morgue.stations.groups import group_of
from morgue.stations.models import Case
from morgue.stations.service import cases_by_id


@dataclass(frozen=True)
class Dossier:
    remains: PostMortem
    person: MissingPerson | ListedPerson
    person_ids: frozenset[str]
    told: Profile
    cases: Mapping[str, PostMortem]
    """At least every case named below."""
    group_ids: frozenset[str]
    """The case, and those re-associated with it."""
    opinions: Sequence[Opinion]
    """Those that stand, on any case of the group or on the person. So are `claims`."""
    claims: Sequence[Claim]
    dna: float | None
    lapsed: frozenset[str]
    """The ids of signed DNA results that the figures no longer bear."""
    rules: Rules

    def is_this_pair(self, one: Opinion | Claim) -> bool:
        return one.case_id == self.remains.case_id and one.person_id in self.person_ids

    @property
    def own_opinions(self) -> list[Opinion]:
        return [one for one in self.opinions if self.is_this_pair(one)]

    @property
    def own_claim(self) -> Claim | None:
        return next(filter(self.is_this_pair, self.claims), None)

    @property
    def has_lapsed_result(self) -> bool:
        return any(one.id in self.lapsed for one in self.own_opinions)

    @property
    def is_approved(self) -> bool:
        return bool(self.own_claim and self.own_claim.approved_at)

    @property
    def has_identified_part(self) -> bool:
        """Other remains of its group are this person on their own evidence: two cannot vouch for each other."""
        others = self.group_ids - {self.remains.case_id}
        return any(
            claim.approved_at
            and claim.case_id in others
            and claim.person_id in self.person_ids
            and not policy.shortfall(Rules(), self._support_of(claim.case_id, has_identified_part=False))
            for claim in self.claims
        )

    def _support_of(self, case_id: str, *, has_identified_part: bool) -> list[Opinion]:
        theirs = [one for one in self.opinions if one.case_id == case_id and one.person_id in self.person_ids]
        return policy.supporting(theirs, has_identified_part=has_identified_part)

    @property
    def support(self) -> list[Opinion]:
        return self._support_of(self.remains.case_id, has_identified_part=self.has_identified_part)

    @property
    def shortfall(self) -> str:
        return policy.shortfall(self.rules, self.support)


def dossier_of(actor: Actor, case: Case, person: MissingPerson) -> Dossier:
    """From the rows themselves, for a decision."""
    group, person_ids = [one.id for one in group_of(actor, case)], gathered_ids(person)
    reports = find_all(actor, Comparison, Comparison.case_id.in_(group) | Comparison.person_id.in_(person_ids))
    decisions = find_all(
        actor, Identification, Identification.case_id.in_(group) | Identification.person_id.in_(person_ids)
    )
    for row in (*reports, *decisions):
        check_seals(row)
    opinions, claims = list(filter(None, map(opinion_of, reports))), list(filter(None, map(claim_of, decisions)))
    named = cases_by_id(actor, [*group, *(one.case_id for one in opinions), *(one.case_id for one in claims)])
    group_ids = {one.group_id for one in named.values()} - {None}
    named |= {one.id: one for one in find_all(actor, Case, Case.group_id.in_(group_ids))} if group_ids else {}
    cases = {one.id: post_mortem_of(actor, one) for one in named.values()}
    told = profile_of(actor, person)
    return Dossier(
        cases[case.id],
        person,
        frozenset(person_ids),
        told,
        cases,
        frozenset(group),
        opinions,
        claims,
        dna().ratio(actor, case.id, person.id),
        dna().lapsed(actor, opinions),
        rules_of(actor),
    )


class Dossiers:
    """The same from what is kept in memory, for checking every identification of an incident."""

    def __init__(
        self,
        cases: Mapping[str, PostMortem],
        merged: Mapping[str, str],
        opinions: Iterable[Opinion],
        claims: Iterable[Claim],
        lapsed: frozenset[str],
    ) -> None:
        self._cases, self._lapsed = cases, lapsed
        self._gathered: dict[str, set[str]] = defaultdict(set)
        self._groups: dict[str | None, set[str]] = defaultdict(set)
        self._opinions: dict[str, list[Opinion]] = defaultdict(list)
        self._claims: dict[str, list[Claim]] = defaultdict(list)
        for old, kept in merged.items():
            self._gathered[kept].add(old)
        for case in cases.values():
            self._groups[case.group_id or case.case_id].add(case.case_id)
        for opinion in opinions:
            for key in (opinion.case_id, opinion.person_id):
                self._opinions[key].append(opinion)
        for claim in claims:
            for key in (claim.case_id, claim.person_id):
                self._claims[key].append(claim)

    def of(self, remains: PostMortem, person: ListedPerson, told: Profile, ratio: float | None) -> Dossier:
        group, person_ids = self._groups[remains.group_id or remains.case_id], {person.id} | self._gathered[person.id]
        keys = sorted(group | person_ids)
        opinions = list({one.id: one for key in keys for one in self._opinions[key]}.values())
        claims = list({one.id: one for key in keys for one in self._claims[key]}.values())
        mentioned = {one.case_id for one in opinions} | {one.case_id for one in claims}
        named = {key for case_id in mentioned if case_id in self._cases for key in self._group(self._cases[case_id])}
        cases = {key: self._cases[key] for key in named | group}
        return Dossier(
            remains,
            person,
            frozenset(person_ids),
            told,
            cases,
            frozenset(group),
            opinions,
            claims,
            ratio,
            self._lapsed,
            Rules(),
        )

    def _group(self, case: PostMortem) -> set[str]:
        return self._groups[case.group_id or case.case_id]
