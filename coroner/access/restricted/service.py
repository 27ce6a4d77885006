"""Restricting a person's records, emergency access to them, and what is therefore withheld from whom."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.models import AccessEvent, CaseRestriction, EventKind, Ground
from coroner.access.permissions import Permission
from coroner.errors import Forbidden, Refused, Restricted
from coroner.installation import installation
from coroner.ledger import dossiers
from coroner.ledger.actions import Action
from coroner.ledger.changes import last_entry
from coroner.ledger.mirror import Mirror
from coroner.ledger.queries import find_all
from coroner.ledger.transactions import command, writing
from coroner.ledger.writing import expect_version, save

RESTRICTED = Action("restriction.placed", "Restricted a case")
CHANGED = Action("restriction.changed", "Changed who may open a restricted case")
LIFTED = Action("restriction.lifted", "Lifted a restriction")
EMERGENCY = Action("restriction.emergency", "Took emergency access to a restricted case")

LONGEST_EMERGENCY = timedelta(hours=4)
# Blind positions meet no restricted record, and have no use for emergency access.
SEE_NAMES = (
    Permission.MISSING_VIEW, Permission.REPORTS_TAKE, Permission.IDENTIFIED_FILE_VIEW, Permission.EFFECTS_RETURN,
)  # fmt: skip
_ID = re.compile("[0-9a-f]{32}")
_SERIES = re.compile(r"\b([A-Z]+)-[0-9]{5,}-[A-Z]\b")


@dataclass(frozen=True)
class Standing:
    """A restriction in force, as a plain value."""

    id: str
    subject: tuple[str, str]
    admitted_ids: tuple[str, ...]
    kept_out_ids: tuple[str, ...]


@dataclass(frozen=True)
class Withheld:
    """What one person may not see."""

    records: Mapping[str, str] = field(default_factory=dict)
    """The id of its restriction, by the id of each record."""
    numbers: Collection[str] = ()
    names: Collection[str] = ()

    def __bool__(self) -> bool:
        return bool(self.records)

    def __contains__(self, record_id: object) -> bool:
        return record_id in self.records

    def refuse(self, texts: Iterable[str]) -> None:
        """Stop if any of these holds the id of a withheld record."""
        for record_id in (found for text in texts for found in _ID.findall(text)):
            if record_id in self.records:
                raise Restricted(self.records[record_id])

    def is_pointed_to(self, text: str) -> bool:
        """Whether it holds the id or the number of a withheld record."""
        return any(one in self.records for one in _ID.findall(text)) or any(one in text for one in self.numbers)

    def without_names(self, text: str, instead: str, *, beside: str = "") -> str:
        """Left alone if the number of an open record stands `beside` it: that is a namesake, who must be findable."""
        if not self.records or not self._series.isdisjoint(_SERIES.findall(beside)):
            return text
        return self._any_name.sub(instead, text)

    @cached_property
    def _series(self) -> set[str]:
        return set(_SERIES.findall(" ".join(self.numbers)))

    @cached_property
    def _any_name(self) -> re.Pattern[str]:
        longest_first = sorted(filter(None, self.names), key=len, reverse=True)
        return re.compile(rf"\b(?:{'|'.join(map(re.escape, longest_first)) or '(?!)'})\b", re.IGNORECASE)


NOTHING = Withheld()


def _standing(row: CaseRestriction) -> Standing | None:
    subject = (row.subject_table, row.subject_id)
    return None if row.lifted_at else Standing(row.id, subject, row.admitted_ids, row.kept_out_ids)


def _emergency(row: AccessEvent) -> tuple[str, str, datetime, datetime] | None:
    if row.restriction_id and row.ends_at and row.is_as_sealed():
        return row.account_id, row.restriction_id, row.created_at, row.ends_at
    return None


STANDING = Mirror(CaseRestriction, _standing)
_EMERGENCIES = Mirror(AccessEvent, _emergency)


def withheld_from(actor: Actor) -> Withheld:
    """Nothing is withheld from the server's own work, so matching, counts and the family's page go on as before."""
    if not (actor.account_id and actor.scope and (standing := STANDING.of(actor))):
        return NOTHING
    commands, opened = actor.can(Permission.RESTRICTIONS_MANAGE), emergencies_of(actor)
    closed = [
        one
        for one in standing.values()
        if actor.id in one.kept_out_ids or not (commands or actor.id in one.admitted_ids or one.id in opened)
    ]
    if not closed:
        return NOTHING
    files = _dossiers(actor, standing)
    return Withheld(
        {record_id: one.id for one in closed for record_id in (one.id, *files[one.subject].record_ids)},
        [number for one in closed for number in files[one.subject].numbers],
        [name for one in closed for name in files[one.subject].names],
    )


def is_restricted(actor: Actor, record_id: str) -> bool:
    """Whether or not it is open to this person."""
    standing = STANDING.of(actor)
    return bool(standing) and any(record_id in one.record_ids for one in _dossiers(actor, standing).values())


def emergencies_of(actor: Actor) -> dict[str, datetime]:
    """When each of this person's running emergencies ends, by restriction."""
    now = clock.now()
    return {
        restriction_id: ends_at
        for account_id, restriction_id, began_at, ends_at in _EMERGENCIES.of(actor).values()
        if account_id == actor.account_id and began_at <= now < ends_at
    }


def _dossiers(actor: Actor, standing: Mapping[str, Standing]) -> Mapping[tuple[str, str], dossiers.Dossier]:
    """Gathered again only when one of their records, or something that points to one, has been written."""
    subjects = frozenset(one.subject for one in standing.values())
    kept: dict[str, tuple[int, frozenset[tuple[str, str]], Mapping[tuple[str, str], dossiers.Dossier]]]
    kept, seq = installation().remembered(_dossiers, dict), last_entry()
    known = kept.get(actor.incident.id)
    if known and known[1] == subjects and (known[0] == seq or not dossiers.may_have_changed(known[2], since=known[0])):
        files = known[2]
    else:
        files = dossiers.gather(actor, subjects, private_only=True)
    if not writing():  # what this transaction wrote may yet be rolled back
        kept[actor.incident.id] = (seq, subjects, files)
    return files


def restrictions(actor: Actor) -> list[CaseRestriction]:
    """Those in force first, and in each group the newest first."""
    return sorted(find_all(actor, CaseRestriction), key=lambda one: (one.lifted_at is not None, -one.created_seq))


@command(Permission.RESTRICTIONS_MANAGE)
def restrict(
    actor: Actor,
    *,
    number: str,
    ground: Ground,
    note: str = "",
    admitted_ids: tuple[str, ...] = (),
    kept_out_ids: tuple[str, ...] = (),
) -> CaseRestriction:
    subject = dossiers.find_subject(actor, number)
    if not subject.is_person:
        raise Refused(
            "Give the missing person's number. Remains name nobody, and marking them would tell the morgue who it is.",
            field="number",
        )
    if is_restricted(actor, subject.id):
        raise Refused(f"{subject.number} is already restricted. Change that restriction instead.", field="number")
    _check_people(actor, admitted_ids, kept_out_ids)
    restriction = CaseRestriction(subject_table=subject.table, subject_id=subject.id, number=subject.number)
    restriction.update(ground=ground, note=note, admitted_ids=admitted_ids, kept_out_ids=kept_out_ids)
    return save(actor, restriction, RESTRICTED)


@command(Permission.RESTRICTIONS_MANAGE)
def change(
    actor: Actor,
    restriction: CaseRestriction,
    *,
    ground: Ground,
    note: str,
    admitted_ids: tuple[str, ...],
    kept_out_ids: tuple[str, ...],
    version: int | None = None,
) -> None:
    expect_version(restriction, version)
    _check_in_force(actor, restriction)
    _check_people(actor, admitted_ids, kept_out_ids)
    restriction.update(ground=ground, note=note, admitted_ids=admitted_ids, kept_out_ids=kept_out_ids)
    save(actor, restriction, CHANGED)


@command(Permission.RESTRICTIONS_MANAGE)
def lift(actor: Actor, restriction: CaseRestriction, *, reason: str) -> None:
    _check_in_force(actor, restriction)
    restriction.lifted_at = clock.now()
    save(actor, restriction, LIFTED, reason=reason)


@command(*SEE_NAMES)
def take_emergency_access(
    actor: Actor, restriction: CaseRestriction, *, reason: str, lasting: timedelta
) -> AccessEvent:
    """It sets the restriction aside, and no more: their position still decides what they see."""
    _check_in_force(actor, restriction)
    if restriction.id not in withheld_from(actor):
        raise Refused("This case is already open to you.")
    if len(reason.split()) < 3:
        raise Refused("Say in a sentence what cannot wait.", field="reason")
    if not timedelta(0) < lasting <= LONGEST_EMERGENCY:
        raise Refused(f"Emergency access lasts up to {clock.write_duration(LONGEST_EMERGENCY)}.", field="minutes")
    event = AccessEvent(kind=EventKind.EMERGENCY, account_id=actor.id, by_id=actor.id, restriction_id=restriction.id)
    event.update(number=restriction.number, reason=reason, ends_at=clock.now() + lasting)
    return save(actor, event, EMERGENCY)


def _check_in_force(actor: Actor, restriction: CaseRestriction) -> None:
    if actor.account_id in restriction.kept_out_ids:
        raise Forbidden("This case is closed to you, in an emergency too. Hand the task to your OIC.")
    if restriction.lifted_at:
        raise Refused("That restriction has been lifted.")


def _check_people(actor: Actor, admitted_ids: tuple[str, ...], kept_out_ids: tuple[str, ...]) -> None:
    if set(admitted_ids) & set(kept_out_ids):
        raise Refused("Someone is both let in and kept out. Choose one.", field="kept_out_ids")
    if actor.account_id in kept_out_ids:
        raise Refused(
            "Ask another commander to keep you out, so that someone can still manage it.", field="kept_out_ids"
        )
