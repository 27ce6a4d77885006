"""Each family's liaison, and how long it is since anyone spoke with them."""

from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from operator import attrgetter

from coroner import clock
from coroner.access import accounts
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.staffing import people_who_can
from coroner.errors import Refused
from coroner.intake.values import write_phone
from coroner.ledger.actions import Action
from coroner.ledger.queries import find_all
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from family_assistance.derived import derived_from
from family_assistance.kin.models import Contact, KinSettings, Liaison, Tie
from family_assistance.kin.per_person import PerPerson
from family_assistance.kin.persons import Gathered, columns_of, records_of
from family_assistance.kin.relatives import tie_between
from family_assistance.kin.settings import contact_limit
from family_assistance.missing.models import MissingPerson, PersonState
from family_assistance.missing.roster import ListedPerson, roster
from family_assistance.missing.service import require_on_list

ASSIGNED = Action("liaison.assigned", "Gave a family its liaison")
CONTACTED = Action("family.contacted", "Spoke with a family")
NOT_REACHED = Action("family.not_reached", "Could not reach a family")


@dataclass(frozen=True, slots=True)
class Watched:
    person: ListedPerson
    liaison_id: str | None
    """None also where the liaison has left the incident."""
    last_contact: datetime | None
    due_at: datetime

    @property
    def is_overdue(self) -> bool:
        return self.due_at <= clock.now()


def liaison_of(actor: Actor, person: MissingPerson) -> Liaison | None:
    assigned = records_of(actor, Liaison, person)
    return assigned[-1] if assigned and assigned[-1].account_id in _serving(actor) else None


def liaison_line(actor: Actor, person: MissingPerson) -> str:
    """Their name and, on the next line, their number, for the family. Empty while there is none."""
    assigned = liaison_of(actor, person)
    if assigned is None:
        return ""
    phone = write_phone(assigned.phone, actor.incident.phone_region)
    return "\n".join(filter(None, (accounts.names()[assigned.account_id], phone)))


def _serving(actor: Actor) -> set[str]:
    return {account.id for account in people_who_can(actor, Permission.FAMILY_CARE)}


def _watch(actor: Actor, gathered: Gathered) -> dict[str, Watched]:
    # Of several rows for one person, the last one read is kept.
    known_since = dict(columns_of(Tie, gathered, Tie.created_at, where=[Tie.is_withdrawn.is_(False)])[::-1])
    reached = sorted(columns_of(Contact, gathered, Contact.at, Contact.id, where=[Contact.reached.is_(True)]))
    newest = {person_id: contact_id for person_id, _, contact_id in reached}
    last = {gathered[one.person_id]: one for one in find_all(actor, Contact, Contact.id.in_(newest.values()))}
    liaisons = dict(columns_of(Liaison, gathered, Liaison.account_id))
    everyone, limit = roster(actor), contact_limit(actor)

    def watch(person: ListedPerson) -> Watched:
        if contact := last.get(person.id):
            return Watched(person, liaisons.get(person.id), contact.at, contact.next_at or contact.at + limit)
        return Watched(person, liaisons.get(person.id), None, known_since[person.id] + limit)

    return {one: watch(everyone[one]) for one in known_since if everyone[one].state is PersonState.MISSING}


_WATCHED = PerPerson(_watch, Tie, Contact, Liaison, redone_after=KinSettings)
_DUE_AT = attrgetter("due_at")


@derived_from(_WATCHED.of, _serving)
def watched_families(watched: Mapping[str, Watched], serving: set[str]) -> list[Watched]:
    """The most overdue first. Nothing about an identification moves a family in this list."""
    known = {None, *serving}
    families = (one if one.liaison_id in known else replace(one, liaison_id=None) for one in watched.values())
    return sorted(families, key=_DUE_AT)


def count_overdue(actor: Actor) -> int:
    return bisect_right(watched_families(actor), clock.now(), key=_DUE_AT)


@command(Permission.FAMILY_CARE)
def assign_liaison(actor: Actor, person: MissingPerson, *, account_id: str, phone: str = "") -> Liaison:
    """The group's OIC assigns anyone; a liaison may take on a family themselves."""
    require_on_list(person)
    if account_id != actor.account_id and not actor.can(Permission.CENTER_MANAGE):
        raise Refused("Choose yourself. Only the Family Care Group OIC assigns someone else.", field="account_id")
    if account_id not in _serving(actor):
        raise Refused("Choose someone who works in family care in this incident.", field="account_id")
    return save(actor, Liaison(person_id=person.id, account_id=account_id, phone=phone), ASSIGNED)


@command(Permission.FAMILY_CARE)
def log_contact(
    actor: Actor,
    person: MissingPerson,
    *,
    relative_id: str,
    unanswered: bool = False,
    note: str = "",
    at: datetime | None = None,
    next_at: datetime | None = None,
) -> Contact:
    tie_between(actor, person, relative_id)
    if next_at and unanswered:
        raise Refused("A time can only be agreed with someone you reached. Leave it empty.", field="next_at")
    if next_at and next_at <= (at or clock.now()):
        raise Refused("The next contact must come after this one. Check the date.", field="next_at")
    contact = Contact(person_id=person.id, relative_id=relative_id, at=at or clock.now(), reached=not unanswered)
    contact.update(by_id=actor.account_id, note=note, next_at=next_at)
    return save(actor, contact, NOT_REACHED if unanswered else CONTACTED, happened_at=at)
