"""Checking in a list of people who arrived together, such as a mutual-aid team."""

from collections.abc import Sequence

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.intake.importers import ImportedRow, Importer, Source
from coroner.intake.values import fold
from coroner.ledger.queries import find_all
from coroner.planning import resources
from coroner.planning.models import WorkAssignment
from coroner.planning.schemas import RosterSchema

MOST_ROWS = 500


def _refuse_those_here(actor: Actor, _source: Source, rows: Sequence[ImportedRow]) -> None:
    if len(rows) > MOST_ROWS:
        raise Refused(f"A roster holds at most {MOST_ROWS} people. Split it.")
    here = {(fold(one.name), fold(one.agency)) for one in resources.present_resources(actor)}
    for row in rows:
        if (fold(name := row.data["name"]), fold(row.data["agency"])) in here:
            raise Refused(f"Row {row.number}: {name} is already checked in, and would be paid twice. Delete the row.")


def _check_in(actor: Actor, _source: Source, rows: Sequence[ImportedRow]) -> None:
    for row in rows:
        try:
            resources.check_in(actor, **row.data)
        except Refused as refusal:
            raise Refused(f"Row {row.number}: {refusal}") from None


def _given_work(actor: Actor) -> list[str]:
    return [resource_id for work in find_all(actor, WorkAssignment) for resource_id in work.resource_ids]


IMPORTER = Importer(
    key="roster",
    title="Roster of people who have arrived",
    intro="Each row checks one person in. It gives nobody an account or a position.",
    permission=Permission.RESOURCES_MANAGE,
    schema=RosterSchema,
    prepare=_refuse_those_here,
    save=_check_in,
    in_use=_given_work,
    what_stays="Anyone who has since been given work or a new status stays checked in.",
    done_endpoint="resources.index",
    aliases={
        "name": ("full name", "responder", "staff"),
        "agency": ("organization", "organisation", "employer"),
        "specialty": ("role", "title", "job"),
        "checked_in_at": ("arrived", "arrival"),
    },
)
