from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.intake.values import fold
from coroner.ledger.actions import Action
from coroner.ledger.queries import count, fetch, find_all
from coroner.ledger.singles import revise_single, single
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from coroner.logistics.communications.models import Channel, Contact, Net, Radio, RadioLoan, RadioNeed, RadioPlan
from coroner.logistics.communications.models import RadioState as State
from coroner.planning.resources import IS_PERSON, present_resources
from coroner.registers.links import is_on_staff
from coroner.registers.lookups import lookup
from coroner.registers.states import advance, refuse_same

INSTRUCTED = Action("radio_plan.written", "Wrote the radio plan's instructions")
LISTED = Action("contact.listed", "Listed a contact from the check-ins")
ISSUED = Action("radio.issued", "Issued a radio")
RETURNED = Action("radio.returned", "Took a radio into store")
WITHDRAWN = Action("radio.withdrawn", "Recorded a radio as lost or broken")

_manages = command(Permission.COMMUNICATIONS_MANAGE)


def channels_in_use(actor: Actor) -> list[Channel]:
    return sorted((one for one in find_all(actor, Channel) if one.assignment), key=lambda one: list(Net).index(one.net))


def check_channel(actor: Actor, channel: Channel) -> None:
    refuse_same(actor, channel)
    if channel.receive and not channel.transmit:
        channel.update(transmit=channel.receive, transmit_tone=channel.transmit_tone or channel.receive_tone)
    if not channel.assignment and radios_by_channel(actor)[channel.id]:
        raise Refused("Groups need radios on it. Move them to another channel first.", field="assignment")
    for other in channels_in_use(actor) if channel.assignment and channel.receive else ():
        if other is not channel and (other.receive, other.receive_tone) == (channel.receive, channel.receive_tone):
            raise Refused(
                f"{other.name} is in use with that frequency and tone. The two would collide.", field="receive"
            )


def plan_of(actor: Actor) -> RadioPlan:
    return single(actor, RadioPlan)


@_manages
def set_instructions(actor: Actor, /, *, instructions: str) -> None:
    revise_single(actor, RadioPlan, INSTRUCTED, instructions=instructions, prepared_by=actor.name)


def plan_warning(actor: Actor) -> str:
    nets = {channel.net for channel in channels_in_use(actor)}
    return "" if Net.COMMAND in nets else "No command channel is assigned." if nets else "No channel is assigned yet."


def check_contact(_: Actor, contact: Contact) -> None:
    if not (contact.phone or contact.channel_id or contact.other):
        raise Refused("Give a phone number, a channel or another way to reach them.", field="phone")


@_manages
def list_those_checked_in(actor: Actor) -> int:
    """Adds everyone present who gave a phone number and is not listed yet, and says how many."""
    listed = {(contact.name, contact.phone) for contact in find_all(actor, Contact)}
    new = [one for one in present_resources(actor, IS_PERSON) if one.phone and (one.name, one.phone) not in listed]
    for person in new:
        save(actor, Contact(name=person.name, role=person.specialty, phone=person.phone), LISTED)
    return len(new)


def check_need(actor: Actor, need: RadioNeed) -> None:
    if need.radios and not fetch(actor, Channel, need.channel_id).assignment:
        raise Refused("That channel is not in the radio plan. Give it an assignment first.", field="channel_id")
    others = find_all(actor, RadioNeed, RadioNeed.channel_id == need.channel_id, RadioNeed.id != need.id)
    if any((fold(other.group), fold(other.agency)) == (fold(need.group), fold(need.agency)) for other in others):
        raise Refused("That group is already listed on this channel. Change its number instead.", field="group")


@lookup
def radios_by_channel(actor: Actor) -> Counter[str]:
    radios = Counter[str]()
    for need in find_all(actor, RadioNeed):
        radios[need.channel_id] += need.radios
    return radios


def working_radios(actor: Actor) -> int:
    return count(actor, Radio, Radio.state != State.OUT_OF_SERVICE)


@_manages
def issue_radio(actor: Actor, radio: Radio, *, holder_id: str) -> None:
    if not is_on_staff(actor, holder_id):
        raise Refused("Choose someone who holds a position in this incident.", field="holder_id")
    loans = (*radio.loans, RadioLoan(holder_id, clock.now()))
    advance(actor, radio, (State.IN_STORE,), State.ISSUED, ISSUED, holder_id=holder_id, loans=loans)


def _ended_loans(radio: Radio) -> tuple[RadioLoan, ...]:
    return tuple(replace(loan, ended_at=loan.ended_at or clock.now()) for loan in radio.loans)


@_manages
def return_radio(actor: Actor, radio: Radio) -> None:
    start = (State.ISSUED, State.OUT_OF_SERVICE)
    advance(actor, radio, start, State.IN_STORE, RETURNED, holder_id=None, loans=_ended_loans(radio))


@_manages
def withdraw_radio(actor: Actor, radio: Radio, *, reason: str) -> None:
    start = (State.IN_STORE, State.ISSUED)
    advance(actor, radio, start, State.OUT_OF_SERVICE, WITHDRAWN, reason, holder_id=None, loans=_ended_loans(radio))


def radios_held(actor: Actor, account_id: str) -> Iterator[str]:
    for radio in find_all(actor, Radio, Radio.holder_id == account_id):
        yield f"Radio {radio.name} has not been returned to the Communications Unit."
