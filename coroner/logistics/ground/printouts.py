"""The vehicle inventory (218) and the traffic plan."""

from coroner.access.actor import Actor
from coroner.ledger.queries import find_all
from coroner.logistics.ground.models import Route, Vehicle
from coroner.printing.ics import IcsForm, Span
from coroner.registers.links import place_name


def inventory_form(actor: Actor) -> bytes:
    form = IcsForm(actor, "218", "Support Vehicle Inventory", landscape=True)
    headings = ["Vehicle", "Kind", "Make", "Capacity", "Owner", "Plate", "Based at", "Arrived", "Released", "Status"]
    rows = [
        (
            *(one.name, one.kind, one.make, one.capacity, f"{one.owner}\n{one.ownership.label}".strip(), one.plate),
            *(place_name(actor, one.base_id), form.briefly(one.arrived_at), form.briefly(one.released_at), one.state),
        )
        for one in find_all(actor, Vehicle)
    ]
    form.grid("Vehicles", headings, rows, (3, 3, 3, 3, 4, 3, 3, 3, 3, 3), least_rows=8)
    return form.render()


def traffic_plan(actor: Actor, period: Span | None) -> bytes:
    form = IcsForm(actor, "", "Traffic Plan", period=period, prepared_by="Ground Support Manager")
    routes = find_all(actor, Route)
    for label, closed in (("Routes", False), ("Closed routes: do not use", True)):
        rows = [
            (
                f"{one.name}\n{place_name(actor, one.start_id)} to {place_name(actor, one.end_id)}",
                *(one.used_by, one.directions, one.minutes, one.limits),
            )
            for one in routes
            if one.is_closed is closed
        ]
        form.grid(label, ["Route", "Used by", "Directions", "Minutes", "Limits and hazards"], rows, (5, 3, 7, 2, 4))
    return form.render()
