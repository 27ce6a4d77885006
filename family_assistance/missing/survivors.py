"""Lists of survivors from shelters and hospitals."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.intake.importers import ImportedRow, Importer, Source, Step
from coroner.ledger.actions import Action
from coroner.ledger.queries import fetch, find_all
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from family_assistance.missing import service
from family_assistance.missing.duplicates.files import OTHER_NAMES
from family_assistance.missing.models import MissingPerson, Survivor, SurvivorState
from family_assistance.missing.schemas import SurvivorListSchema, SurvivorRowSchema

LISTED = Action("survivor.listed", "Listed a survivor")
RULED_OUT = Action("survivor.ruled_out", "Decided that a survivor is not a missing person")
WITHDRAWN = Action("survivor.withdrawn", "Withdrew a listed survivor")


@command(Permission.MISSING_MANAGE)
def list_survivor(actor: Actor, /, **details: Any) -> Survivor:
    service.require_name(details)
    return save(actor, Survivor(**details), LISTED)


@command(Permission.MISSING_MANAGE)
def withdraw_survivor(actor: Actor, /, survivor: Survivor, *, reason: str) -> None:
    if survivor.state is not SurvivorState.LISTED:
        raise Refused("Only a name that is still listed, and not confirmed, can be taken off.")
    survivor.state = SurvivorState.WITHDRAWN
    save(actor, survivor, WITHDRAWN, reason=reason)


@command(Permission.MISSING_MANAGE)
def rule_out(actor: Actor, /, survivor: Survivor, person: MissingPerson, *, reason: str = "") -> None:
    survivor.ruled_out += (person.id,)
    save(actor, survivor, RULED_OUT, reason=reason)


@command(Permission.MISSING_MANAGE)
def _save_rows(actor: Actor, source: Source, rows: Sequence[ImportedRow]) -> None:
    for row in rows:
        facility = row.data["facility"] or source.options["facility"] or source.title[:200] or source.file_name
        notes = "\n".join(filter(None, [row.data["notes"], *(f"{key}: {cell}" for key, cell in row.extra.items())]))
        details = {"facility": facility, "facility_phone": source.options["facility_phone"], "notes": notes}
        list_survivor(actor, import_id=source.id, **row.data | details)


def _withdraw(actor: Actor, import_id: str, reason: str) -> list[Step]:
    """A confirmation rests on contact with the person and not on the list, so it stands."""

    def withdraw(survivor_id: str) -> None:
        survivor = fetch(actor, Survivor, survivor_id)
        survivor.state = SurvivorState.WITHDRAWN
        save(actor, survivor, WITHDRAWN, reason=reason)

    standing = find_all(actor, Survivor, Survivor.import_id == import_id, Survivor.state != SurvivorState.WITHDRAWN)
    return [partial(withdraw, survivor.id) for survivor in standing]


IMPORTER = Importer(
    key="survivors",
    title="Survivors from a shelter or hospital",
    intro="Each row is compared with the missing. Nobody is crossed off until a match is confirmed.",
    permission=Permission.MISSING_MANAGE,
    schema=SurvivorRowSchema,
    options=SurvivorListSchema,
    save=_save_rows,
    withdraw=_withdraw,
    what_stays="Anyone who was confirmed alive stays so.",
    done_endpoint="survivors.index",
    aliases={
        "other_names": OTHER_NAMES,
        "facility": ("shelter", "hospital", "site", "location"),
        "undisclosed": ("do not disclose", "confidential", "opt out", "no information"),
    },
)
