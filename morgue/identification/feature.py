from collections.abc import Sequence

from flask import url_for

from coroner import clock, providers
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import Branch, Line, MenuItem, Panel, Queue, Section
from coroner.ledger.queries import count, find_all, find_first
from family_assistance.missing.providers import IDENTIFIED_PERSONS
from family_assistance.missing.service import current_person
from morgue.identification import demo, figures, proposal_views, standing, views
from morgue.identification.models import Identification, IdentificationState
from morgue.matching import board
from morgue.stations.providers import IDENTIFIED_AS

_APPROVERS = (Position.COMMANDER, Position.DEPUTY_COMMANDER)
_SHOWN = 6


def _queue(actor: Actor, waiting: Sequence[Identification], view: str, unlisted: int = 0) -> Queue:
    def line(one: Identification) -> Line:
        status, tone = one.state.label, one.state.tone
        if one.state is IdentificationState.PROPOSED:
            status = f"Waiting {clock.write_duration(clock.now() - one.created_at)}"
        elif one.recall_due or one.state is IdentificationState.APPROVED:
            status, tone = "Recall the remains" if one.recall_due else "In doubt", "danger"
        title = f"{one.case.number} as {current_person(actor, one.person_id).name}"
        detail = one.ended_because or "; ".join(method.label for method in one.methods)
        return Line(title, detail, url_for("identification.detail", identification_id=one.id), status, tone)

    url = url_for("identification.index", view=view)
    return Queue([line(one) for one in waiting[:_SHOWN]], len(waiting) + unlisted, url)


def _in_doubt(actor: Actor) -> list[Identification]:
    doubted = ranked.doubted if (ranked := board.current(actor)) else []
    return find_all(actor, Identification, Identification.id.in_(doubted) | Identification.recall_due.is_(True))


def _to_decide(actor: Actor) -> Queue:
    is_proposed = Identification.state == IdentificationState.PROPOSED
    first = find_first(actor, Identification, _SHOWN, is_proposed)
    return _queue(actor, _in_doubt(actor) + first, "proposed", count(actor, Identification, is_proposed) - len(first))


def _to_look_at_again(actor: Actor) -> Queue:
    claimed = {claim.case_id for claim in standing.CLAIMS.of(actor).values()}
    ended = Identification.state.in_((IdentificationState.RETURNED, IdentificationState.REVOKED))
    returned = find_all(actor, Identification, ended, Identification.recall_due.is_(False))
    newest = {one.case_id: one for one in returned if one.case_id not in claimed}
    return _queue(actor, [*_in_doubt(actor), *newest.values()], "ended" if newest else "doubted")


FEATURE = Branch(
    blueprints=(views.pages, proposal_views.pages),
    menu=(MenuItem(Section.IDENTIFICATION, "Identifications", "identification.index", 20, (Position.RECONCILIATION,)),),
    panels=(
        Panel(
            "Identifications to decide",
            _APPROVERS,
            Permission.IDENTIFICATION_APPROVE,
            _to_decide,
            "Proposed identifications wait here for a second person.",
            order=10,
        ),
        Panel(
            "To look at again",
            (Position.RECONCILIATION,),
            Permission.RECONCILE,
            _to_look_at_again,
            "Nothing has been sent back or revoked, and nothing contradicts an approved identification.",
            order=25,
        ),
    ),
    demo=demo.STEPS,
    provides=(
        IDENTIFIED_AS.supplied_by(standing.identified_as),
        IDENTIFIED_PERSONS.supplied_by(lambda actor: set(standing.identified_as(actor).values())),
        providers.FIGURES.supplied_by(figures.figures),
        providers.TIMELINES.supplied_by(figures.timelines),
        providers.ALERTS.supplied_by(figures.alerts),
    ),
)
