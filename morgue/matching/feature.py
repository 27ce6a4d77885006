from collections.abc import Iterator

from flask import url_for

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import Branch, Line, MenuItem, Panel, Queue, Recurring, SearchSource, Section
from coroner.numbers import try_number
from evidence.items.models import Item
from evidence.items.views import RELATED
from family_assistance.missing.models import MissingPerson, PersonState
from family_assistance.missing.providers import PERSON_CARDS, PersonCard
from family_assistance.missing.roster import search_persons
from morgue.identification.standing import identification_of, identifications_of
from morgue.matching import board, demo, leads, pair_views, views
from morgue.stations.service import case_of, find_case

_REVIEWERS = (Position.RECONCILIATION,)


def _best_leads(actor: Actor) -> Queue:
    if (ranked := board.current(actor)) is None:
        return Queue([], 0)
    waiting = [one for one in leads.open_leads(ranked) if one.remains_id not in ranked.inputs.claim_on]
    lines = [
        Line(
            f"{lead.case.number} and {lead.person.name}",
            ". ".join(filter(None, (", ".join(lead.in_favor), lead.status))),
            url_for("pair.compare", case_id=lead.case.case_id, person_id=lead.person.id),
            leads.write_chance(lead.posterior),
            "info" if lead.posterior >= 0.5 else "neutral",
        )
        for lead in leads.leads_from(ranked, waiting[:6])
    ]
    return Queue(lines, len(waiting), url_for("matching.index"))


def _search(actor: Actor, words: str) -> list[Line]:
    if try_number(words, actor.incident.code) and (case := find_case(actor, words)) and case.kind.is_one_person:
        return [Line(f"Who may {case.number} be?", case.kind.label, url_for("matching.for_case", case_id=case.id))]
    return [
        Line(f"Remains that may be {one.name}", one.number, url_for("matching.for_person", person_id=one.id))
        for one in search_persons(actor, words, [PersonState.MISSING])[:5]
    ]


def _person_card(actor: Actor, person: MissingPerson) -> Iterator[PersonCard]:
    if actor.can(Permission.RECONCILE) and person.state is PersonState.MISSING:
        yield PersonCard("matching/person_card.html", {"identifications": identifications_of(actor, person)}, 15, True)


def _related(actor: Actor, item: Item) -> Iterator[Line]:
    case = case_of(actor, item) if actor.can(Permission.RECONCILE) else None
    if case and (approved := identification_of(actor, case)):
        url = url_for("identification.detail", identification_id=approved.id)
        yield Line("Identification", approved.method.label, url, approved.state.label, approved.state.tone)
    elif case and case.kind.is_one_person:
        yield Line("Candidates", "Who these remains may be", url_for("matching.for_case", case_id=case.id))


FEATURE = Branch(
    blueprints=(views.pages, pair_views.pages),
    menu=(
        MenuItem(Section.IDENTIFICATION, "Reconciliation board", "matching.index", 10, _REVIEWERS),
        MenuItem(Section.IDENTIFICATION, "What to get next", "matching.what_next", 15, _REVIEWERS),
    ),
    panels=(
        Panel(
            "Best leads",
            _REVIEWERS,
            Permission.RECONCILE,
            _best_leads,
            "Leads appear once remains have been received and people reported missing.",
            order=20,
        ),
    ),
    search=(SearchSource("Candidates", (Permission.RECONCILE,), _search),),
    demo=demo.STEPS,
    recurring=(Recurring(2, board.keep_current, rest=4),),
    provides=(PERSON_CARDS.supplied_by(_person_card), RELATED.supplied_by(_related)),
)
