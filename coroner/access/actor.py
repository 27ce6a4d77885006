"""Who is acting, in which incident, and what they may do. Every service takes one as its first argument."""

from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from zoneinfo import ZoneInfo

from coroner import clock
from coroner.access.grants import permissions_of
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.errors import Forbidden


@dataclass(frozen=True)
class IncidentScope:
    """What nearly everything needs to know about the incident, as a plain value."""

    id: str
    code: str
    name: str
    zone: ZoneInfo
    is_exercise: bool = False
    is_closed: bool = False
    jurisdiction: str = ""
    phone_region: str = "US"
    day_first: bool = False
    requires_authenticator: bool = False

    def day_of(self, moment: datetime) -> date:
        """The calendar day in the incident's time zone."""
        return moment.astimezone(self.zone).date()

    def today(self) -> date:
        return self.day_of(clock.now())


@dataclass(frozen=True)
class Actor:
    account_id: str | None
    name: str
    scope: IncidentScope | None = None
    positions: tuple[Position, ...] = ()
    standing: frozenset[Permission] = frozenset()
    """Permissions that come with the account, not with a position."""
    device: str = "console"
    request_key: str | None = None

    @property
    def incident(self) -> IncidentScope:
        if self.scope is None:
            raise Forbidden("Choose an incident first.")
        return self.scope

    @property
    def id(self) -> str:
        """The account's id, for whatever a person must answer for."""
        if self.account_id is None:
            raise Forbidden("This needs a signed-in person.")
        return self.account_id

    @cached_property
    def permissions(self) -> frozenset[Permission]:
        return self.standing.union(*map(permissions_of, self.positions))

    def can(self, *any_of: Permission) -> bool:
        return not self.permissions.isdisjoint(any_of)

    def require(self, *any_of: Permission) -> Position | None:
        """Returns the position they act in: the most junior of theirs that allows it."""
        if not self.can(*any_of):
            raise Forbidden(f"Your position does not let you {any_of[0].label}. Ask your OIC who can.")
        allowing = (position for position in self.positions if not permissions_of(position).isdisjoint(any_of))
        return min(allowing, key=lambda position: len(permissions_of(position)), default=None)


def console(scope: IncidentScope | None = None) -> Actor:
    """Whoever holds the master key at the command line. They could read everything anyway."""
    return Actor(None, "Console", scope, standing=frozenset(Permission))


def server(scope: IncidentScope | None, *permissions: Permission) -> Actor:
    """The server's own work, such as a background job or a public form, with only the permissions it names."""
    return Actor(None, "Server", scope, standing=frozenset(permissions), device="server")
