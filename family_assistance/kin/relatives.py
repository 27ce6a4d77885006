"""Relatives, their ties to missing persons, who must be kept apart, and attempts to find more."""

from collections.abc import Collection
from datetime import datetime
from typing import Any

import sqlalchemy as sa

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.intake.values import fold
from coroner.ledger.actions import Action
from coroner.ledger.queries import find_all
from coroner.ledger.transactions import command
from coroner.ledger.writing import expect_version, save
from family_assistance.kin.models import KinSearch, Relative, SearchWay, Separation, Tie
from family_assistance.kin.order import Relationship, Standing
from family_assistance.kin.persons import records_of
from family_assistance.missing.models import MissingPerson
from family_assistance.missing.service import require_on_list

ADDED = Action("relative.added", "Recorded a relative")
CORRECTED = Action("relative.corrected", "Corrected a relative's details")
TIED = Action("tie.added", "Tied a relative to a missing person")
TIE_CHANGED = Action("tie.changed", "Changed a family tie")
UNTIED = Action("tie.withdrawn", "Withdrew a family tie")
SEPARATED = Action("separation.added", "Noted relatives to keep apart")
REJOINED = Action("separation.ended", "Ended a request to keep relatives apart")
SEARCHED = Action("kin.searched", "Tried to find kin")

TIE_FIELDS = ("relation", "standing", "standing_note", "is_main_contact", "not_to_be_told")
_NEED_EVIDENCE = (Standing.NOT_COMPETENT, Standing.DECLINED, Standing.LAPSED, Standing.CHARGED)


def ties_of(actor: Actor, person: MissingPerson) -> list[Tie]:
    """The main contact first."""
    ties = records_of(actor, Tie, person, Tie.is_withdrawn.is_(False))
    return sorted(ties, key=lambda tie: not tie.is_main_contact)


def ties_of_relative(actor: Actor, relative_id: str) -> list[Tie]:
    return find_all(actor, Tie, Tie.relative_id == relative_id, Tie.is_withdrawn.is_(False))


def tie_between(actor: Actor, person: MissingPerson, relative_id: str, field: str = "relative_id") -> Tie:
    for tie in ties_of(actor, person):
        if tie.relative_id == relative_id:
            return tie
    raise Refused(f"Choose one of {person.name}'s relatives, or add them under Next of kin first.", field=field)


@command(Permission.KIN_MANAGE)
def add_relative(actor: Actor, /, person: MissingPerson, *, relation: Relationship, **details: Any) -> Tie:
    """`details` are the fields of the `Relative` and of the `Tie`."""
    of_tie = {name: details.pop(name) for name in TIE_FIELDS if name in details}
    relative = Relative(**details)
    _require_name(relative)
    for tie in ties_of(actor, person):
        if fold(tie.relative.name) == fold(relative.name) and tie.relation is relation:
            raise Refused(
                f"{tie.label} is already recorded, and twice would count as two voices. "
                "If this is someone else, add a middle name or “Jr.”.",
                field="given_name",
            )
    return tie_relative(actor, person, save(actor, relative, ADDED), relation=relation, **of_tie)


@command(Permission.KIN_MANAGE)
def tie_relative(actor: Actor, /, person: MissingPerson, relative: Relative, **details: Any) -> Tie:
    """For a relative who is already known, having lost someone else too. One relative may hold several roles."""
    require_on_list(person)
    tie = Tie(person_id=person.id, relative_id=relative.id, **details)
    _check_tie(actor, person, tie)
    return save(actor, tie, TIED)


@command(Permission.KIN_MANAGE)
def correct_relative(
    actor: Actor, /, relative: Relative, *, reason: str, version: int | None = None, **details: Any
) -> None:
    expect_version(relative, version)
    relative.update(**details)
    _require_name(relative)
    save(actor, relative, CORRECTED, reason=reason)


@command(Permission.KIN_MANAGE)
def change_tie(
    actor: Actor, /, person: MissingPerson, tie: Tie, *, reason: str, version: int | None = None, **details: Any
) -> None:
    expect_version(tie, version)
    tie.update(**details)
    _check_tie(actor, person, tie)
    save(actor, tie, TIE_CHANGED, reason=reason)


@command(Permission.KIN_MANAGE)
def withdraw_tie(actor: Actor, tie: Tie, *, reason: str) -> None:
    if tie.is_withdrawn:
        raise Refused("That relative was already taken off this family.")
    tie.is_withdrawn = True
    save(actor, tie, UNTIED, reason=reason)


def _require_name(relative: Relative) -> None:
    if not relative.name:
        raise Refused("Give the relative's name. One name is enough.", field="given_name")


def _check_tie(actor: Actor, person: MissingPerson, tie: Tie) -> None:
    others = [other for other in ties_of(actor, person) if other.id != tie.id]
    if any((other.relative_id, other.relation) == (tie.relative_id, tie.relation) for other in others):
        raise Refused(f"They are already recorded as that to {person.name}.", field="relation")
    if tie.standing is Standing.NOT_FOUND and not records_of(actor, KinSearch, person):
        raise Refused("Log the attempts to find them first: the law asks for reasonable efforts.", field="standing")
    if tie.standing in _NEED_EVIDENCE and not tie.standing_note:
        raise Refused("This takes away their right to decide. Say how it is known.", field="standing_note")
    if tie.is_main_contact and tie.not_to_be_told:
        raise Refused("Someone who must not be told cannot be the main contact.", field="is_main_contact")
    for other in others:
        if tie.is_main_contact and other.is_main_contact:
            other.is_main_contact = False
            save(actor, other, TIE_CHANGED, reason="Another relative became the main contact.")


def separations_of(actor: Actor, relative_ids: Collection[str]) -> list[Separation]:
    involved = sa.or_(Separation.relative_id.in_(relative_ids), Separation.other_id.in_(relative_ids))
    return find_all(actor, Separation, Separation.is_ended.is_(False), involved)


def kept_apart_from(actor: Actor, relative_id: str) -> list[Relative]:
    """Those whom this relative must not be seated with, whichever of them asked."""
    ids = {one for pair in separations_of(actor, [relative_id]) for one in (pair.relative_id, pair.other_id)}
    return find_all(actor, Relative, Relative.id.in_(ids - {relative_id}))


@command(Permission.KIN_MANAGE)
def keep_apart(actor: Actor, *, relative_id: str, other_id: str, why: str = "") -> Separation:
    if relative_id == other_id:
        raise Refused("Choose two different people.", field="other_id")
    if any(other.id == other_id for other in kept_apart_from(actor, relative_id)):
        raise Refused("Those two are already kept apart.", field="other_id")
    return save(actor, Separation(relative_id=relative_id, other_id=other_id, why=why), SEPARATED)


@command(Permission.KIN_MANAGE)
def end_separation(actor: Actor, separation: Separation, *, reason: str) -> None:
    if separation.is_ended:
        raise Refused("That has already ended.")
    separation.is_ended = True
    save(actor, separation, REJOINED, reason=reason)


@command(Permission.KIN_MANAGE)
def log_search(
    actor: Actor, person: MissingPerson, *, way: SearchWay, result: str, sought: str = "", at: datetime | None = None
) -> KinSearch:
    at = at or clock.now()
    search = KinSearch(person_id=person.id, by_id=actor.account_id, at=at, way=way, sought=sought, result=result)
    return save(actor, search, SEARCHED, happened_at=at)
