"""ICS 201."""

from coroner import providers
from coroner.access.actor import Actor
from coroner.access.positions import Position
from coroner.command.models import Briefing
from coroner.command.organization import Organization
from coroner.command.printed_map import printed_maps
from coroner.incidents.service import incident_of
from coroner.ledger.queries import find_all
from coroner.logistics.supply.models import OPEN_REQUESTS, ResourceKind, ResourceRequest
from coroner.planning import periods, resources
from coroner.planning.plan_forms import numbered
from coroner.printing.ics import IcsForm


def incident_briefing(actor: Actor, briefing: Briefing | None, *, incoming: str = "") -> bytes:
    briefing, incident, period = briefing or Briefing(), incident_of(actor), periods.current_period(actor)
    form = IcsForm(actor, "201", "Incident Briefing", second=("Incident began", incident.began_at))
    form.blocks(("Kind", incident.kind), ("Location", incident.location), shares=(1, 2))
    if incoming:
        form.blocks(("Command passes from", actor.name), ("To", incoming))
    form.block("Map or sketch", [drawing for _, drawing in printed_maps(actor, 190)[:1]], height=150)
    form.block("Situation summary", briefing.situation, height=50)
    form.block("Health and safety briefing", briefing.safety or (period.safety_message if period else ""), height=30)
    form.block("Objectives", numbered(briefing.objectives or (period.objectives if period else ())), height=40)
    form.block("Current and planned actions", briefing.actions, height=40)
    figures = [(one.full_label, f"{one.value:,}") for one in providers.figures(actor).values()]
    form.grid("Counts", ["Figure", "Count"] * 2, form.side_by_side(figures), (4, 1, 4, 1))
    form.block("Needs a decision", "\n".join(alert.message for alert in providers.alerts(actor)) or "Nothing.")
    organization = Organization.of(actor)
    leaders = [one for one in organization.holders if one.subordinates or one.supervisor is Position.COMMANDER]
    form.grid(
        "Current organization", ["Position", "Name"], [(one, "\n".join(organization.names_in(one))) for one in leaders]
    )
    form.grid(
        "Resource summary",
        ["Resource", "Agency", "Assigned", "Available", "Out of service"],
        resources.tally(resources.present_resources(actor)),
        (4, 4, 1.3, 1.3, 1.6),
        least_rows=3,
    )
    form.grid(
        "Resources ordered",
        ["Resource", "Quantity", "Status", "Needed by"],
        [(one.description, one.quantity, one.state, form.briefly(one.needed_by)) for one in _on_order(actor)],
        (5, 1.2, 2.5, 2),
    )
    return form.render()


def _on_order(actor: Actor) -> list[ResourceRequest]:
    requests = find_all(actor, ResourceRequest, ResourceRequest.state.in_(OPEN_REQUESTS))
    return [request for request in requests if request.kind is not ResourceKind.SUPPLIES]
