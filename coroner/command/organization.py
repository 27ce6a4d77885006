"""The organization as it stands: who holds each position, and who carries the duties of the unfilled ones."""

from collections.abc import Iterator
from dataclasses import dataclass

from coroner.access import staffing
from coroner.access.actor import Actor
from coroner.access.grants import permissions_of
from coroner.access.models import Assignment
from coroner.access.positions import Position

WIDEST_SPAN = 7
# ICS counts neither deputies nor the command staff in a commander's span.
COMMAND_STAFF = (
    Position.DEPUTY_COMMANDER,
    Position.INFORMATION_OFFICER,
    Position.LIAISON_OFFICER,
    Position.SAFETY_OFFICER,
    Position.SECURITY_OFFICER,
)


@dataclass(frozen=True)
class Organization:
    holders: dict[Position, list[Assignment]]
    """Filled positions only, in the order of the chart, with deputies last."""

    @classmethod
    def of(cls, actor: Actor) -> "Organization":
        held = sorted(staffing.everyone_assigned(actor), key=lambda one: one.is_deputy)
        by_position: dict[Position, list[Assignment]] = {position: [] for position in Position}
        for one in held:
            by_position[one.position].append(one)
        return cls({position: people for position, people in by_position.items() if people})

    @property
    def commanders(self) -> list[Assignment]:
        """More than one is a unified command."""
        return [one for one in self.holders.get(Position.COMMANDER, ()) if not one.is_deputy]

    def carried_by(self, position: Position) -> Position:
        """Itself if it is filled, or else the nearest filled position above."""
        return next((one for one in (position, *position.above()) if one in self.holders), Position.COMMANDER)

    def is_covered(self, position: Position) -> bool:
        """A confidential position falls to nobody while it is unfilled."""
        return permissions_of(position) <= permissions_of(self.carried_by(position))

    def duties_of(self, actor: Actor) -> list[Position]:
        """Their own positions, and the unfilled ones that fall to them. Confidential duties fall to nobody."""
        own = set(actor.positions) | ({Position.COMMANDER} if Position.DEPUTY_COMMANDER in actor.positions else set())
        return [one for one in Position if one in own or (self.carried_by(one) in own and may_oversee(actor, one))]

    def reports_to(self, position: Position) -> list[Position]:
        """The filled positions that answer straight to this one."""
        return [one for one in self.holders if one.supervisor and self.carried_by(one.supervisor) is position]

    def span_of(self, position: Position) -> int:
        juniors = (one for one in self.reports_to(position) if one not in COMMAND_STAFF)
        people = {held.account_id for one in juniors for held in self.holders[one] if not held.is_deputy}
        return len(people - {held.account_id for held in self.holders.get(position, ())})

    def overstretched(self) -> Iterator[tuple[Position, int]]:
        """Several leaders in one position share its span, as on two shifts. Commanders do not: they act as one."""
        for position, people in self.holders.items():
            leaders = 1 if position is Position.COMMANDER else max(1, sum(not one.is_deputy for one in people))
            if (span := self.span_of(position)) > WIDEST_SPAN * leaders:
                yield position, span

    def names_in(self, position: Position) -> list[str]:
        return [one.account.name + (" (deputy)" if one.is_deputy else "") for one in self.holders.get(position, ())]


def may_oversee(actor: Actor, position: Position) -> bool:
    """Whether they may read what that position writes in free text: they hold it, or see all that it sees."""
    own = {*actor.positions, *([Position.COMMANDER] if Position.DEPUTY_COMMANDER in actor.positions else [])}
    return position in own or (not own.isdisjoint(position.above()) and permissions_of(position) <= actor.permissions)
