"""Carrying what a family asked for in their interview to the stations, without saying whose remains they are."""

from collections import defaultdict
from collections.abc import Mapping

from coroner.access.actor import Actor, server
from coroner.access.permissions import Permission
from coroner.forensics.restrictions import Restriction
from coroner.incidents.service import all_incidents
from coroner.installation import installation
from coroner.ledger.actions import Action
from coroner.ledger.changes import last_change
from coroner.ledger.mirror import Mirror
from coroner.ledger.queries import find_all
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from family_assistance.interviews.models import Statement, StatementState
from family_assistance.missing.models import Merge
from family_assistance.missing.service import merged_into
from morgue.identification.models import Identification
from morgue.stations.lists import CASES
from morgue.stations.models import Case, Reassociation
from morgue.stations.providers import identified_as

PASSED_ON = Action("case.wishes_passed_on", "Brought a case's restrictions up to date with the family's wishes")


def _asked_in(statement: Statement) -> tuple[str, tuple[Restriction, ...]] | None:
    stands = statement.restrictions and statement.state is not StatementState.WITHDRAWN
    return (statement.person_id, statement.restrictions) if stands else None


_ASKED = Mirror(Statement, _asked_in)


def pass_on_wishes() -> None:
    """They are copied onto the case, so that the ledger shows from when the stations were told."""
    checked_at = installation().remembered(pass_on_wishes, lambda: [0])
    if (newest := last_change(Statement, Identification, Merge, Reassociation)) == checked_at[0]:
        return
    for incident in all_incidents():
        actor = server(incident.scope, Permission.RECONCILE)
        if not incident.scope.is_closed and (due := _out_of_date(actor)):
            _bring_up_to_date(actor, due)
    checked_at[0] = newest


def _out_of_date(actor: Actor) -> dict[str, tuple[Restriction, ...]]:
    """What each such case should show. Any relative's wish counts, and holds for re-associated remains too."""
    merged, cases = merged_into(actor), CASES.of(actor)
    by_person, by_group = defaultdict[str, set[Restriction]](set), defaultdict[str, set[Restriction]](set)
    for person_id, asked in _ASKED.of(actor).values():
        by_person[merged.get(person_id, person_id)].update(asked)
    for case_id, person_id in identified_as(actor).items():
        if person_id in by_person and case_id in cases:
            by_group[cases[case_id].group_id or case_id] |= by_person[person_id]
    wanted = {key: tuple(one for one in Restriction if one in asked) for key, asked in by_group.items()}
    return {
        case.id: due
        for case in cases.values()
        if (due := wanted.get(case.group_id or case.id, ())) != case.asked_by_family
    }


@command(Permission.RECONCILE)
def _bring_up_to_date(actor: Actor, due: Mapping[str, tuple[Restriction, ...]]) -> None:
    for case in find_all(actor, Case, Case.id.in_(due)):
        if case.asked_by_family != due[case.id]:
            case.asked_by_family = due[case.id]
            save(actor, case, PASSED_ON)
