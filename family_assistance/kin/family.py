"""What is recorded of one person's next of kin, and what follows from it. Release and the queues share these rules."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import sqlalchemy as sa

from coroner.access.actor import Actor
from coroner.database import db
from coroner.ledger.records import check_seals
from family_assistance.kin.models import Authorization, Dispute, Ruling, Tie, Wishes
from family_assistance.kin.order import Control, Member, Order, Rule, Standing, work_out
from family_assistance.kin.persons import Gathered, gather, records_by_person
from family_assistance.kin.settings import legal_order
from family_assistance.missing.models import Merge, MissingPerson


@dataclass(frozen=True)
class AuthorizationStatus:
    authorization: Authorization | None
    """The newest one, unless it was withdrawn, whether or not it stands."""
    problem: str = ""
    """A sentence that says what is missing. Empty when it stands."""
    in_short: str = ""
    wants_signatures: bool = False

    @property
    def stands(self) -> bool:
        return self.authorization is not None and not self.problem


@dataclass(frozen=True)
class Kin:
    """Each list is oldest first, with what was withdrawn or settled."""

    order: Order
    all_ties: Sequence[Tie]
    rulings: Sequence[Ruling]
    disputes: Sequence[Dispute]
    authorizations: Sequence[Authorization]
    all_wishes: Sequence[Wishes]
    undone_merge_ids: tuple[str, ...]

    @cached_property
    def ties(self) -> list[Tie]:
        return [tie for tie in self.all_ties if not tie.is_withdrawn]

    @cached_property
    def control(self) -> Control:
        return control_among(self.order, self.ties, standing_ruling(self.rulings))

    @property
    def is_disputed(self) -> bool:
        return any(dispute.settled_at is None for dispute in self.disputes)

    @property
    def wishes(self) -> Wishes | None:
        newest = self.all_wishes[-1] if self.all_wishes else None
        return newest if newest and newest.signed and self.control.includes(newest.signed.relative_id) else None

    def authorization_status(self) -> AuthorizationStatus:
        """For a person who is on the list as missing."""
        signed, control = self.authorizations, self.control
        newest = signed[-1] if signed and not signed[-1].is_withdrawn else None
        if self.is_disputed:
            problem = "The next of kin are in dispute, so no authorization stands."
            return AuthorizationStatus(newest, problem, "In dispute")
        if newest is None:
            problem = "There is no signed authorization by the next of kin."
            return AuthorizationStatus(None, problem, "Withdrawn" if signed else "Not signed yet")
        if newest.undone_merge_ids != self.undone_merge_ids:
            problem = "A merge was undone after the next of kin signed. Take a new authorization."
            return AuthorizationStatus(newest, problem, "Take it again")
        names = {member.id: member.name for member in control.members}
        if newest.basis != control.basis or any(names.get(one.relative_id) != one.name for one in newest.signatures):
            problem = "The next of kin changed after the authorization was signed. Take a new one."
            return AuthorizationStatus(newest, problem, "Take it again")
        signers = [one.relative_id for one in newest.signatures]
        if lacking := control.lacking(signers, others_notified=bool(newest.efforts_to_notify)):
            more = f"{lacking} more signature{'s' * (lacking > 1)}"
            problem = f"The authorization needs {more} from the next of kin."
            return AuthorizationStatus(newest, problem, f"Needs {more}", wants_signatures=True)
        return AuthorizationStatus(newest)


def kin_of(actor: Actor, person: MissingPerson) -> Kin:
    """For a decision: it fails if a record that decides was altered outside the program."""
    kin = kin_of_many(actor, gather(person))[person.id]
    check_seals(*kin.rulings, *kin.disputes, *kin.authorizations)
    return kin


def kin_of_many(actor: Actor, gathered: Gathered) -> dict[str, Kin]:
    """For lists, in a fixed number of queries."""
    order, undone = legal_order(actor), undone_merges(gathered)
    ties = records_by_person(actor, Tie, gathered)
    rulings = records_by_person(actor, Ruling, gathered)
    disputes = records_by_person(actor, Dispute, gathered)
    signed = records_by_person(actor, Authorization, gathered)
    wishes = records_by_person(actor, Wishes, gathered)
    return {
        one: Kin(
            order,
            ties.get(one, ()),
            rulings.get(one, ()),
            disputes.get(one, ()),
            signed.get(one, ()),
            wishes.get(one, ()),
            undone.get(one, ()),
        )
        for one in set(gathered.values())
    }


def undone_merges(gathered: Gathered) -> dict[str, tuple[str, ...]]:
    """The ids of those that involved each person, oldest first."""
    involved = Merge.kept_id.in_(gathered) | Merge.merged_id.in_(gathered)
    rows = sa.select(Merge.id, Merge.kept_id, Merge.merged_id).where(Merge.undone_at.is_not(None), involved)
    undone = defaultdict[str, tuple[str, ...]](tuple)
    for merge_id, *both in db.session.execute(rows.order_by(Merge.created_seq)):
        for person_id in {gathered[one] for one in both if one in gathered}:
            undone[person_id] += (merge_id,)
    return dict(undone)


def standing_ruling(rulings: Sequence[Ruling]) -> Ruling | None:
    return next((ruling for ruling in reversed(rulings) if not ruling.is_withdrawn), None)


def control_among(order: Order, ties: Sequence[Tie], ruling: Ruling | None) -> Control:
    by_law = work_out(order, [member_of(tie) for tie in ties])
    if ruling is None or ruling.ground is None:
        return by_law
    named = [member_of(tie) for tie in ties if tie.relative_id == ruling.relative_id and tie.standing is Standing.ABLE]
    why = f"Overridden. {ruling.ground.label}: {ruling.details}"
    if not named:
        return Control(reasoning=(*by_law.reasoning, why, "The person named can no longer act. Withdraw the override."))
    return Control(ruling.ground.label, Rule.ONE, (named[0],), reasoning=(*by_law.reasoning, why))


def member_of(tie: Tie) -> Member:
    return Member(tie.relative_id, tie.relative.name, tie.relation, tie.standing)
