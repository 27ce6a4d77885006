"""Fields that name another record or a member of staff."""

from collections import Counter
from collections.abc import Callable
from functools import cached_property
from typing import Any

from coroner.access import accounts, staffing
from coroner.access.actor import Actor
from coroner.access.models import Assignment
from coroner.forms.fields import Choice
from coroner.forms.schema import Posted
from coroner.incidents.models import Place, PlaceKind
from coroner.incidents.places import place_names
from coroner.intake.values import fold
from coroner.ledger.queries import find_all
from coroner.ledger.records import Record
from coroner.registers.lookups import lookup

Listed = tuple[str, str, bool]
"""An id, its words, and whether it is still offered."""


class _Link(Choice):
    """Only what is current is offered, but a record that names something since retired still shows and saves.

    So the service decides whether a new record may name it.
    """

    endpoint: str | None = None

    def __init__(self, label: str, *, unknown: str = "None", **options: Any) -> None:
        super().__init__(label, lambda _: (), unknown=unknown, **options)

    def _list(self) -> list[Listed]:
        raise NotImplementedError

    @cached_property
    def _listed(self) -> list[Listed]:
        return self._list()

    @cached_property
    def _names(self) -> dict[str, str]:
        return {key: words for key, words, _ in self._listed}

    @cached_property
    def options(self) -> dict[str, str]:
        return {key: words for key, words, offered in self._listed if offered}

    def _keep(self, key: str) -> str:
        if key in self._names:
            self.options.setdefault(key, self._names[key])
        return key

    def take(self, posted: Posted, name: str) -> str:
        return self._keep(posted.get(name, ""))

    def show(self, value: Any) -> str:
        return self._keep(str(value))

    def read(self, raw: Any) -> Any:
        if str(raw) in self._names:
            return str(raw)
        for among in (self.options, self._names):
            # A numbered record is written "number: what", and a list may give the number alone.
            named = [key for key, words in among.items() if fold(str(raw)) in (fold(words), fold(words.split(":")[0]))]
            if len(named) == 1:
                return named[0]
        return super().read(raw)

    def describe(self, value: Any) -> str:
        return self._names.get(str(value), "No longer listed")


class RecordChoice(_Link):
    """A record of this incident, by its `name`. With `endpoint`, a register's record page links to it."""

    def __init__(
        self,
        label: str,
        model: type[Record],
        *,
        offered: Callable[[Any], bool] = lambda _: True,
        endpoint: str | None = None,
        **options: Any,
    ) -> None:
        super().__init__(label, **options)
        self.model, self.offered, self.endpoint = model, offered, endpoint

    def _list(self) -> list[Listed]:
        records: list[Any] = find_all(self.actor, self.model)
        return sorted(((one.id, one.name, self.offered(one)) for one in records), key=lambda one: one[1].casefold())


class PlaceChoice(RecordChoice):
    def __init__(self, label: str, *kinds: PlaceKind, **options: Any) -> None:
        super().__init__(label, Place, offered=lambda one: one.in_use and one.kind in (kinds or PlaceKind), **options)


class StaffChoice(_Link):
    """The account of someone who holds a position in this incident."""

    def _list(self) -> list[Listed]:
        held = find_all(self.actor, Assignment)
        current = {one.account_id for one in held if one.ended_at is None}
        people = {one.account_id: one.account for one in held}.values()
        names = Counter(person.name for person in people)
        listed = [
            (one.id, one.name if names[one.name] == 1 else f"{one.name} ({one.username})", one.id in current)
            for one in people
        ]
        return sorted(listed, key=lambda one: one[1].casefold())


def is_on_staff(actor: Actor, account_id: str) -> bool:
    return bool(staffing.current_assignments(actor, Assignment.account_id == account_id))


@lookup
def _staff_names(_: Actor) -> dict[str, str]:
    return dict(accounts.names())


def staff_name(actor: Actor, account_id: str | None) -> str:
    return _staff_names(actor).get(account_id or "", "")


_place_names = lookup(place_names)


def place_name(actor: Actor, place_id: str | None) -> str:
    return _place_names(actor).get(place_id, "")
