"""Reading and correcting the missing list.

The reading functions check no permission, since matching, release and the families' pages each have their own.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from typing import Any

import sqlalchemy as sa

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.database import db
from coroner.errors import Refused
from coroner.intake.values import fold
from coroner.ledger.actions import Action
from coroner.ledger.derived import kept_until_change
from coroner.ledger.queries import fetch, find_all, find_newest, next_serial
from coroner.ledger.transactions import command
from coroner.ledger.writing import expect_version, save
from coroner.numbers import read_number
from family_assistance.missing.models import PERSON_SERIES, Described, Merge, MissingPerson, PersonState, Priority
from family_assistance.reports.models import Report, ReportState

ADDED = Action("person.added", "Added a missing person")
CORRECTED = Action("person.corrected", "Corrected a missing person's details")
UPDATED = Action("person.updated", "Updated a missing person from their reports")
WITHDRAWN = Action("person.withdrawn", "Took a record off the missing list")
RESTORED = Action("person.restored", "Put a record back on the missing list")

ON_THE_LIST = (PersonState.MISSING, PersonState.FOUND_ALIVE)
DETAILS = (
    "given_name", "family_name", "other_names", "sex", "date_of_birth", "age", "nationality", "street", "city",
    "phone", "last_seen", "last_seen_at",
)  # fmt: skip
"""The fields that a person takes from a report."""


def persons(actor: Actor, *states: PersonState) -> list[MissingPerson]:
    """Oldest first; by default those in the state MISSING. For a long list, `roster.roster` is far cheaper."""
    return find_all(actor, MissingPerson, MissingPerson.state.in_(states or [PersonState.MISSING]))


def current_person(actor: Actor, person_id: str) -> MissingPerson:
    """The person with this id, or whoever they have been merged into."""
    person = fetch(actor, MissingPerson, person_id)
    while person.merged_into_id:
        person = fetch(actor, MissingPerson, person.merged_into_id)
    return person


def find_by_number(actor: Actor, text: str) -> MissingPerson:
    """By a typed number such as MP-00012-K, following any merge."""
    number = read_number(text, PERSON_SERIES)
    person = find_newest(actor, MissingPerson, MissingPerson.serial == number.serial)
    if person is None:
        raise Refused(f"Nobody has the number {number}. Search by name instead.")
    return current_person(actor, person.id)


def gathered_ids(person: MissingPerson) -> list[str]:
    """This person's id, then those of everyone merged into them. Query a person's records with `.in_()` of it."""
    gathered, newest = [person.id], [person.id]
    while newest:
        merged = sa.select(MissingPerson.id).where(MissingPerson.merged_into_id.in_(newest))
        newest = list(db.session.scalars(merged.order_by(MissingPerson.serial)))
        gathered += newest
    return gathered


@kept_until_change(Merge)  # a link is made or undone only together with its `Merge`
def merged_into(actor: Actor) -> dict[str, str]:
    """For every merged person's id, the id they now count under. Use it as `merged.get(id, id)`."""
    links = sa.select(MissingPerson.id, MissingPerson.merged_into_id).where(
        MissingPerson.incident_id == actor.incident.id, MissingPerson.state == PersonState.MERGED
    )
    return follow_merges({merged: str(kept) for merged, kept in db.session.execute(links)})


def follow_merges(links: Mapping[str, str]) -> dict[str, str]:
    ends = {}
    for merged, kept in links.items():
        while kept in links:
            kept = links[kept]
        ends[merged] = kept
    return ends


def reports_of(actor: Actor, person: MissingPerson) -> list[Report]:
    """Oldest first, with those of merged persons and without withdrawn ones. They name who called, and their phone."""
    return find_all(actor, Report, Report.person_id.in_(gathered_ids(person)), Report.state != ReportState.WITHDRAWN)


def count_reports(actor: Actor, person_ids: Collection[str]) -> Counter[str]:
    """The current reports of each of these few persons, with those of everyone merged into them."""
    merged = merged_into(actor)
    ids = [*person_ids, *(one for one, kept in merged.items() if kept in person_ids)]
    current = sa.select(Report.person_id).where(Report.person_id.in_(ids), Report.state == ReportState.CURRENT)
    return Counter(merged.get(one, one) for one in db.session.scalars(current))


def require_on_list(person: MissingPerson) -> None:
    if person.state is PersonState.MERGED:
        raise Refused(f"{person.number} has been merged into another record. Open it to see which.")
    if person.state is PersonState.WITHDRAWN:
        raise Refused(f"{person.number} was taken off the missing list. Put it back first.")


def require_name(details: Mapping[str, Any]) -> None:
    if not (details.get("given_name") or details.get("family_name")):
        raise Refused("Give a name. One name is enough if that is all there is.", field="given_name")


def add_person(actor: Actor, report: Report) -> MissingPerson:
    """A step of the commands that file a report."""
    person = MissingPerson(serial=next_serial(actor, MissingPerson, MissingPerson.serial), priority=report.priority)
    person.update(**{name: getattr(report, name) for name in DETAILS})
    return save(actor, person, ADDED, happened_at=report.received_at)


def fill_gaps(person: MissingPerson, source: Described) -> tuple[str, ...]:
    """Fill the person's empty fields, never overwriting, and say which they were. The caller saves."""
    # An empty name is left so: a single name may sit in either field, and would be doubled.
    gaps = tuple(name for name in DETAILS[2:] if _is_empty(person, name) and not _is_empty(source, name))
    person.update(**{name: getattr(source, name) for name in gaps})
    if person.name.isupper() and not source.name.isupper() and fold(person.name) == fold(source.name):
        person.given_name, person.family_name = source.given_name, source.family_name  # not a manifest's capitals
    return gaps


def empty_again(person: MissingPerson, source: Described, filled: Iterable[str]) -> None:
    """Undo `fill_gaps`, except where someone has corrected the field since."""
    for name in filled:
        if getattr(person, name) == getattr(source, name):
            setattr(person, name, MissingPerson.sealed_fields[name].default)


def follow_report(actor: Actor, person: MissingPerson, report: Report, changes: Mapping[str, Any]) -> None:
    """The report is about to change. The person follows in what they had from it alone. The caller saves."""
    others = [one for one in reports_of(actor, person) if one is not report and one.state is ReportState.CURRENT]
    for name in changes.keys() & DETAILS:
        was = getattr(report, name)
        is_backed = not _is_empty(report, name) and any(getattr(other, name) == was for other in others)
        if changes[name] != was == getattr(person, name) and not is_backed:
            setattr(person, name, changes[name])


def _is_empty(record: Described, name: str) -> bool:
    return getattr(record, name) in (None, "")


def settle(actor: Actor, person: MissingPerson, action: Action = UPDATED, reason: str = "") -> None:
    """Work out the priority from the current reports, and save if anything has changed."""
    reports = [report for report in reports_of(actor, person) if report.state is ReportState.CURRENT]
    # Someone dropped from a manifest may still have boarded, so they do not fall to the bottom.
    priority = person.priority_set or min((report.priority for report in reports), default=Priority.POSSIBLE)
    if priority is not person.priority or person.opened().edited or action is not UPDATED:
        person.priority = priority
        save(actor, person, action, reason=reason)


@command(Permission.MISSING_MANAGE)
def correct_person(
    actor: Actor, /, person: MissingPerson, *, reason: str, version: int | None = None, **details: Any
) -> None:
    """Any of `DETAILS`, and `priority_set`. The reports stay as they were given."""
    expect_version(person, version)
    require_on_list(person)
    if unknown := details.keys() - {*DETAILS, "priority_set"}:
        raise TypeError(f"A correction cannot change {', '.join(sorted(unknown))}.")
    require_name({"given_name": person.given_name, "family_name": person.family_name} | details)
    person.update(**details)
    settle(actor, person, CORRECTED, reason)


@command(Permission.MISSING_MANAGE)
def withdraw_person(actor: Actor, /, person: MissingPerson, *, reason: str) -> None:
    """For a hoax or a slip. Someone who exists leaves the list only by being found alive."""
    require_on_list(person)
    if person.state is PersonState.FOUND_ALIVE:
        raise Refused(f"{person.name} was found alive, so the record is no error and stays.")
    person.state = PersonState.WITHDRAWN
    save(actor, person, WITHDRAWN, reason=reason)


@command(Permission.MISSING_MANAGE)
def restore_person(actor: Actor, /, person: MissingPerson, *, reason: str) -> None:
    if person.state is not PersonState.WITHDRAWN:
        raise Refused(f"{person.number} has not been taken off the list.")
    person.state = PersonState.MISSING
    save(actor, person, RESTORED, reason=reason)
