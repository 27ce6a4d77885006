"""Donations and volunteers. Command approves each before the incident takes it on."""

from collections import defaultdict
from decimal import Decimal

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.ledger.actions import Action
from coroner.ledger.queries import fetch, find_all
from coroner.ledger.transactions import command
from coroner.logistics.supply import stock
from coroner.logistics.supply.models import Donation, MovementKind, OfferState, StockItem, Volunteer, VolunteerHours
from coroner.registers.lookups import lookup
from coroner.registers.states import advance

APPROVED = Action("offer.approved", "Approved a donation or a volunteer")
DECLINED = Action("offer.declined", "Declined a donation or a volunteer")
RECEIVED = Action("donation.received", "Received a donation")


@command(Permission.VOLUNTEERS_APPROVE)
def approve(actor: Actor, offer: Donation | Volunteer) -> None:
    advance(actor, offer, (OfferState.OFFERED, OfferState.DECLINED), OfferState.APPROVED, APPROVED)


@command(Permission.VOLUNTEERS_APPROVE)
def decline(actor: Actor, offer: Donation | Volunteer, *, reason: str) -> None:
    advance(actor, offer, (OfferState.OFFERED, OfferState.APPROVED), OfferState.DECLINED, DECLINED, reason)


@command(Permission.SUPPLY_MANAGE)
def receive_donation(actor: Actor, donation: Donation) -> None:
    advance(actor, donation, (OfferState.APPROVED,), OfferState.RECEIVED, RECEIVED, received_at=clock.now())
    if donation.item_id:
        stock.move(actor, fetch(actor, StockItem, donation.item_id), MovementKind.DONATED, donation.quantity)


def check_hours(actor: Actor, work: VolunteerHours) -> None:
    volunteer = fetch(actor, Volunteer, work.volunteer_id)
    if work.hours and not (volunteer.state is OfferState.APPROVED and volunteer.is_briefed):
        message = f"{volunteer.name} must be approved and have had the safety briefing before working."
        raise Refused(message, field="volunteer_id")
    if work.day > actor.incident.today():
        raise Refused("That day has not come yet. Record hours after they are worked.", field="day")
    same = find_all(actor, VolunteerHours, VolunteerHours.volunteer_id == volunteer.id, VolunteerHours.day == work.day)
    if (others := sum(one.hours for one in same if one is not work)) + work.hours > 24:
        raise Refused(f"{volunteer.name} already has {others} hours that day, and a day has 24.", field="hours")


@lookup
def hours_given(actor: Actor) -> dict[str, Decimal]:
    given: dict[str, Decimal] = defaultdict(Decimal)
    for work in find_all(actor, VolunteerHours):
        given[work.volunteer_id] += work.hours
    return given
