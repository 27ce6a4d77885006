"""The incident briefing, and transfer of command: one commander briefs and offers, the other reads and accepts."""

from typing import Any

from coroner.access import accounts, staffing
from coroner.access.actor import Actor
from coroner.access.models import Account, Assignment
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.command import briefing_form
from coroner.command.models import Briefing, CommandTransfer, TransferState
from coroner.errors import Refused
from coroner.ledger.actions import Action
from coroner.ledger.queries import fetch, find_newest
from coroner.ledger.singles import revise_single
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from coroner.planning import archive
from coroner.planning.models import DocumentKind

BRIEFED = Action("briefing.written", "Brought the incident briefing up to date")
OFFERED = Action("command.offered", "Briefed the incoming commander")
ACCEPTED = Action("command.accepted", "Accepted command")
TOOK_COMMAND = Action("position.transferred", "Took over the commander's position")
CALLED_OFF = Action("command.called_off", "Called off a transfer of command")


def briefing_of(actor: Actor) -> Briefing | None:
    return find_newest(actor, Briefing)


def pending_transfer(actor: Actor) -> CommandTransfer | None:
    return find_newest(actor, CommandTransfer, CommandTransfer.state == TransferState.OFFERED)


@command(Permission.INCIDENT_MANAGE, Permission.SITUATION_REPORT)
def write_briefing(actor: Actor, /, **words: Any) -> Briefing:
    return revise_single(actor, Briefing, BRIEFED, **words)


@command(Permission.INCIDENT_MANAGE)
def offer_command(
    actor: Actor, /, incoming: Account, *, stays_as_deputy: bool = False, **words: Any
) -> CommandTransfer:
    """The briefing is filed as it stands. The incoming commander becomes a deputy meanwhile, to be able to read in."""
    if not _held(actor, actor.id, Position.COMMANDER):
        raise Refused("Only a commander can hand over command. If they cannot, give someone the position under Staff.")
    if incoming.id == actor.id:
        raise Refused("Choose the person who takes over from you.", field="incoming_id")
    if pending_transfer(actor):
        raise Refused("A transfer of command is already waiting. Call it off first.")
    access = None
    if not _held(actor, incoming.id, Position.COMMANDER, Position.DEPUTY_COMMANDER):
        access = staffing.assign_position(actor, incoming, Position.DEPUTY_COMMANDER)
    briefing = write_briefing(actor, **words)
    if not briefing.situation:
        raise Refused("Command passes only with a briefing. Describe the situation.", field="situation")
    pdf = briefing_form.incident_briefing(actor, briefing, incoming=incoming.name)
    document = archive.file_pdf(actor, DocumentKind.BRIEFING, f"Briefing for {incoming.name}", "ICS-201", pdf)
    transfer = CommandTransfer(outgoing_id=actor.id, incoming_id=incoming.id, document_id=document.id)
    transfer.update(briefing_access_id=access.id if access else None, stays_as_deputy=stays_as_deputy)
    return save(actor, transfer, OFFERED)


@command(Permission.INCIDENT_MANAGE)
def accept_command(actor: Actor, transfer: CommandTransfer) -> None:
    _refuse_unless_waiting(transfer)
    if actor.id != transfer.incoming_id:
        raise Refused(f"Command was offered to {accounts.name_of(transfer.incoming_id)}. Only they can accept it.")
    outgoing = _held(actor, transfer.outgoing_id, Position.COMMANDER)
    if not outgoing:
        raise Refused("The person who offered command no longer holds it. Call this transfer off.")
    if not _held(actor, actor.id, Position.COMMANDER):
        save(actor, Assignment(account_id=actor.id, position=Position.COMMANDER), TOOK_COMMAND)
    for ending in (*_held(actor, actor.id, Position.DEPUTY_COMMANDER), *outgoing):
        staffing.end_assignment(actor, ending, reason="Transfer of command")
    if transfer.stays_as_deputy and not _held(actor, transfer.outgoing_id, Position.DEPUTY_COMMANDER):
        staffing.assign_position(actor, accounts.fetch_account(transfer.outgoing_id), Position.DEPUTY_COMMANDER)
    transfer.state = TransferState.ACCEPTED
    save(actor, transfer, ACCEPTED)


@command(Permission.INCIDENT_MANAGE)
def call_off(actor: Actor, transfer: CommandTransfer, *, reason: str) -> None:
    _refuse_unless_waiting(transfer)
    access = fetch(actor, Assignment, transfer.briefing_access_id) if transfer.briefing_access_id else None
    if access and not access.ended_at:
        staffing.end_assignment(actor, access, reason="The transfer of command was called off")
    transfer.state = TransferState.CALLED_OFF
    save(actor, transfer, CALLED_OFF, reason=reason)


def _held(actor: Actor, account_id: str, *positions: Position) -> list[Assignment]:
    return staffing.current_assignments(actor, Assignment.account_id == account_id, Assignment.position.in_(positions))


def _refuse_unless_waiting(transfer: CommandTransfer) -> None:
    if transfer.state is not TransferState.OFFERED:
        raise Refused(f"This transfer is already {transfer.state.label.lower()}.")
