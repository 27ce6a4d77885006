"""Clearing remains and handing them over. Each step works the checklist out again inside its own transaction."""

from collections.abc import Sequence
from datetime import datetime

from coroner import clock
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.forms.capture import Strokes
from coroner.intake.values import fold
from coroner.ledger.actions import Action
from coroner.ledger.queries import count, fetch, find_all, next_serial
from coroner.ledger.records import check_seals
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from evidence.custody import clearance
from evidence.custody import service as custody
from evidence.custody.models import ClearanceKind, Hold
from evidence.items.models import ItemState, Outsider
from morgue.release.checklist import Checklist, checklist_for
from morgue.release.models import FuneralHome, Release, ReleaseState
from morgue.stations.models import Case

HOME_ADDED = Action("funeral_home.added", "Added a funeral home")
CLEARED = Action("release.cleared", "Cleared remains for release")
BOOKED = Action("release.booked", "Set a release time")
WITHDRAWN = Action("release.withdrawn", "Withdrew a clearance for release")
RELEASED = Action("release.completed", "Released remains")


def cases_of(actor: Actor, release: Release) -> list[Case]:
    return [fetch(actor, Case, case_id) for case_id in release.case_ids]


def cleared_releases(actor: Actor) -> list[Release]:
    return find_all(actor, Release, Release.state == ReleaseState.CLEARED)


def clearances_covering(actor: Actor, cases: Sequence[Case]) -> list[Release]:
    return [one for one in cleared_releases(actor) if set(one.case_ids) & {case.id for case in cases}]


def lapse_of(actor: Actor, release: Release) -> str:
    """Why a clearance no longer stands, or nothing. It lapses the moment its grounds change."""
    check_seals(release)
    if release.state is not ReleaseState.CLEARED:
        return release.withdrawn_because or "These remains have already been released."
    found = checklist_for(actor, cases_of(actor, release))
    if release.person_id and not found.subject.person:
        return "The identification was revoked."
    if found.unmet:
        return " ".join(f"{condition.label}: {condition.detail}" for condition in found.unmet)
    if count(actor, Hold, Hold.subject_id.in_(found.hold_subject_ids), Hold.created_seq > release.created_seq):
        return "A hold was placed after the clearance."
    return "" if found.basis == release.basis else "The identification, authorization or certificate was replaced."


@command(Permission.RELEASE_MANAGE)
def clear(
    actor: Actor, /, cases: Sequence[Case], *, appointment_at: datetime | None = None, seen: Sequence[str] | None = None
) -> Release:
    """The recipient is never chosen here: it is whoever the authorization names. `seen` is the basis that was read."""
    if not cases:
        raise Refused("Choose the remains to release.")
    found = checklist_for(actor, list({case.id: case for case in cases}.values()))
    found.refuse_unmet()
    if seen is not None and tuple(seen) != found.basis:
        raise Refused("The record changed while you were reading it. Go through the checklist again.")
    for earlier in clearances_covering(actor, cases):
        if not (lapse := lapse_of(actor, earlier)):
            raise Refused(f"These remains are already cleared, under {earlier.name}.")
        _withdraw(actor, earlier, lapse)
    release = Release(
        person_id=found.subject.person.id if found.subject.person else None,
        funeral_home_id=_funeral_home(actor, found).id,
        serial=next_serial(actor, Release, Release.serial),
        appointment_at=appointment_at,
        title=found.subject.title,
        case_ids=tuple(case.id for case in found.cases),
        numbers=tuple(case.number for case in found.cases),
        funeral_home=found.recipient,
        basis=found.basis,
        conditions=tuple(found.conditions),
        is_further=found.is_further,
        cleared_by_id=actor.account_id,
    )
    return save(actor, release, CLEARED)


@command(Permission.RELEASE_MANAGE)
def book(actor: Actor, /, release: Release, *, appointment_at: datetime) -> None:
    _require_standing(actor, release)
    release.appointment_at = appointment_at
    save(actor, release, BOOKED)


@command(Permission.RELEASE_MANAGE)
def withdraw(actor: Actor, /, release: Release, *, reason: str) -> None:
    if release.state is not ReleaseState.CLEARED:
        raise Refused("Only a clearance that has not been used can be withdrawn.")
    _withdraw(actor, release, reason)


def hand_over(
    actor: Actor,
    release: Release,
    *,
    scans: Sequence[str],
    witness: Actor,
    witness_scans: Sequence[str],
    funeral_home_id: str,
    driver: str,
    identity_shown: str,
    signature: Strokes,
    vehicle: str = "",
) -> None:
    """At the door. A wrong tag withdraws the clearance, and that is saved although the release is refused."""
    actor.require(Permission.RELEASE_MANAGE)
    witness.require(Permission.RELEASE_WITNESS)
    if witness.id == actor.id or witness.incident.id != actor.incident.id:
        raise Refused("A second person must scan every bag.", field="second_badge")
    if wrong := ", ".join(sorted({*scans, *witness_scans} - set(release.numbers))):
        if release.state is ReleaseState.CLEARED:
            withdraw(actor, release, reason=f"A wrong tag was scanned at the door: {wrong}.")
        raise Refused(
            f"STOP. {wrong} is not on this release. Nothing may leave. Return the bag to storage and tell your OIC. "
            "The clearance is withdrawn, and must be given again."
        )
    for name, scanned in (("scans", scans), ("witness_scans", witness_scans)):
        if lacking := len(set(release.numbers) - set(scanned)):
            raise Refused(f"Bags not scanned yet: {lacking} of {len(release.numbers)}. Scan every one.", field=name)
    if funeral_home_id != release.funeral_home_id:
        raise Refused("That is not the funeral home on the authorization. Hand nothing over.", field="funeral_home_id")
    _pass_out(actor, release, witness, Outsider(driver, release.funeral_home, identity_shown), signature, vehicle)


@command(Permission.RELEASE_MANAGE)
def _pass_out(actor: Actor, release: Release, witness: Actor, to: Outsider, signature: Strokes, vehicle: str) -> None:
    _require_standing(actor, release)
    for item in (case.item for case in cases_of(actor, release)):
        if item.state is ItemState.HELD and item.holder_id != actor.id:
            custody.receive(actor, item.number, purpose="Release")
        leave = clearance.issue_clearance(actor, item, ClearanceKind.RELEASE, recipient=to)
        note = f"Both {actor.name} and {witness.name} scanned the tag."
        clearance.pass_out(actor, item, [leave], recipient=to, signature=signature, purpose=release.name, note=note)
    release.update(
        state=ReleaseState.RELEASED,
        released_at=clock.now(),
        released_by_id=actor.id,
        witness_id=witness.id,
        recipient=to,
        vehicle=vehicle,
        signature=signature,
    )
    save(actor, release, RELEASED)


@command(Permission.RELEASE_MANAGE)
def withdraw_if_lapsed(actor: Actor, /, release: Release) -> None:
    if release.state is ReleaseState.CLEARED and (lapse := lapse_of(actor, release)):
        _withdraw(actor, release, lapse)


def _require_standing(actor: Actor, release: Release) -> None:
    if lapse := lapse_of(actor, release):
        raise Refused(f"The clearance no longer stands, so nothing may leave. {lapse}")


def _withdraw(actor: Actor, release: Release, reason: str) -> None:
    release.update(state=ReleaseState.WITHDRAWN, withdrawn_because=reason)
    save(actor, release, WITHDRAWN, reason=reason)


def _funeral_home(actor: Actor, found: Checklist) -> FuneralHome:
    """The directory grows from the authorizations, so that no name is typed twice."""
    for home in find_all(actor, FuneralHome):
        if fold(home.name) == fold(found.recipient):
            return home
    home, signed = FuneralHome(name=found.recipient), found.authorization
    if signed:
        home.update(phone=signed.funeral_home_phone, address=signed.funeral_home_address)
    return save(actor, home, HOME_ADDED)
