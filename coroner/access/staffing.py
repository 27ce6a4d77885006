"""Who holds which position in an incident. An assignment is the only way to case records."""

from dataclasses import replace

import sqlalchemy as sa

from coroner import clock
from coroner.access import reviews
from coroner.access.actor import Actor, IncidentScope
from coroner.access.grants import assignable_by
from coroner.access.models import Account, Assignment, EventKind
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.database import db
from coroner.errors import Forbidden, Refused
from coroner.ledger.actions import Action
from coroner.ledger.queries import find_all
from coroner.ledger.records import check_seals
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from coroner.registers.lookups import lookup

ASSIGNED = Action("position.assigned", "Gave someone a position")
RELIEVED = Action("position.relieved", "Ended someone's position")

# An incident has one of each, even under unified command. Anyone more is their assistant.
_ONE_VOICE = (Position.INFORMATION_OFFICER, Position.SAFETY_OFFICER)


def actor_for(
    account: Account, scope: IncidentScope | None = None, *, device: str = "console", request_key: str | None = None
) -> Actor:
    standing = {
        Permission.INSTALLATION_MANAGE: account.is_administrator,
        Permission.INCIDENTS_OPEN: account.opens_incidents,
    }
    granted = frozenset(permission for permission, held in standing.items() if held)
    actor = Actor(account.id, account.name, scope, (), granted, device, request_key)
    if scope is None or not account.is_active:
        return actor
    held = current_assignments(actor, Assignment.account_id == account.id)
    check_seals(*held)
    return replace(actor, positions=tuple(assignment.position for assignment in held))


def current_assignments(actor: Actor, *where: sa.ColumnElement[bool]) -> list[Assignment]:
    return find_all(actor, Assignment, Assignment.ended_at.is_(None), *where)


@lookup
def everyone_assigned(actor: Actor) -> list[Assignment]:
    return current_assignments(actor)


def incident_ids_of(account: Account) -> set[str]:
    held = sa.select(Assignment.incident_id).where(Assignment.account_id == account.id, Assignment.ended_at.is_(None))
    return set(db.session.scalars(held))


def people_who_can(actor: Actor, *any_of: Permission) -> list[Account]:
    """Active staff of this incident with one of these permissions, by name."""
    positions = [position for position in Position if Actor(None, "", positions=(position,)).can(*any_of)]
    return people_in(actor, *positions)


def people_in(actor: Actor, *positions: Position) -> list[Account]:
    accounts = {held.account for held in current_assignments(actor, Assignment.position.in_(positions))}
    return sorted((account for account in accounts if account.is_active), key=lambda account: account.name.casefold())


def assignable_positions(actor: Actor) -> list[Position]:
    if actor.account_id is None and actor.can(Permission.POSITIONS_ASSIGN):
        return list(Position)
    return [position for position in Position if any(position in assignable_by(own) for own in actor.positions)]


@command(Permission.POSITIONS_ASSIGN)
def assign_position(actor: Actor, account: Account, position: Position, *, is_deputy: bool = False) -> Assignment:
    if position not in assignable_positions(actor):
        raise Forbidden(f"{position.label} is not under you. Ask the commander, or the OIC of that branch.")
    if account.id == actor.account_id:
        raise Refused("Nobody gives themselves a position. Ask another commander, or the OIC of that branch.")
    if not account.is_active:
        raise Refused(f"{account.name}'s account is switched off. Ask the administrator to switch it on.")
    if current_assignments(actor, Assignment.account_id == account.id, Assignment.position == position):
        raise Refused(f"{account.name} already holds that position.")
    if position is Position.COMMANDER and is_deputy:
        raise Refused("For the commander's deputy, choose Deputy Incident Commander.", field="position")
    if position in _ONE_VOICE and any(
        not one.is_deputy for one in current_assignments(actor, Assignment.position == position)
    ):
        is_deputy = True
    if account.is_administrator:
        reviews.flag(actor, account, EventKind.ADMINISTRATOR, position.label)
    return save(actor, Assignment(account_id=account.id, position=position, is_deputy=is_deputy), ASSIGNED)


@command(Permission.POSITIONS_ASSIGN)
def relieve(actor: Actor, assignment: Assignment, *, reason: str = "") -> None:
    if assignment.position not in assignable_positions(actor):
        raise Forbidden(f"{assignment.position.label} is not under you. Ask the commander, or the OIC of that branch.")
    end_assignment(actor, assignment, reason=reason)


def end_assignment(actor: Actor, assignment: Assignment, *, reason: str = "") -> None:
    """A step for commands that have checked their own permission, such as check-out."""
    if assignment.ended_at:
        raise Refused("That position has already ended.")
    commanders = current_assignments(actor, Assignment.position == Position.COMMANDER)
    if commanders == [assignment]:
        raise Refused("An incident needs a commander. Give someone else that position first.")
    assignment.ended_at = clock.now()
    save(actor, assignment, RELIEVED, reason=reason)
