"""ICS 210, 211, 219 and 221."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from reportlab.lib import colors
from reportlab.platypus import Spacer, Table

from coroner.access.actor import Actor
from coroner.incidents.places import place_names
from coroner.incidents.service import incident_of
from coroner.intake.values import write_phone
from coroner.ledger.queries import find_all
from coroner.planning.models import (
    ON_DUTY,
    OperationalPeriod,
    Resource,
    ResourceKind,
    ResourceStatus,
    StatusChange,
    Stop,
)
from coroner.planning.plan_forms import group_name
from coroner.printing.document import COLUMN, INK, LABEL, MUTED
from coroner.printing.ics import IcsForm

# The numbers and colours of the paper cards.
_CARDS = {
    ResourceKind.PERSON: ("219-5 Personnel", "#ffffff"),
    ResourceKind.TEAM: ("219-2 Crew/Team", "#cdeccf"),
    ResourceKind.EQUIPMENT: ("219-7 Equipment", "#fbf0b0"),
}
_CHANGES_ON_A_CARD = 3


def status_changes(actor: Actor, period: OperationalPeriod | None) -> bytes:
    form, places = IcsForm(actor, "210", "Resource Status Change", period=period), place_names(actor)
    names, rows = {one.id: one.name for one in find_all(actor, Resource)}, []
    was: dict[str, str] = {}
    until = [StatusChange.happened_at < period.ends_at] if period else []
    for change in sorted(find_all(actor, StatusChange, *until), key=lambda change: change.happened_at):
        before, was[change.resource_id] = was.get(change.resource_id, ""), _standing(change, places)
        if not period or change.happened_at >= period.starts_at:
            when = form.briefly(change.happened_at)
            rows.append(
                (names[change.resource_id], change.status, before, was[change.resource_id], when, change.comment)
            )
    headings = ["Resource", "New status", "From", "To", "Date and time", "Comments"]
    form.grid("Status changes", headings, rows, (2.6, 1.7, 3, 3, 1.8, 2), least_rows=12)
    return form.render()


def _standing(change: StatusChange, places: dict[str | None, str]) -> str:
    if change.status not in ON_DUTY:
        return change.status.label
    what = group_name(change.unit) if change.status is ResourceStatus.ASSIGNED and change.unit else change.status.label
    return f"{what}, {places[change.place_id]}" if change.place_id else what


def check_in_list(actor: Actor) -> bytes:
    began = ("Incident began", incident_of(actor).began_at)
    form = IcsForm(actor, "211", "Incident Check-In List", second=began, landscape=True)
    rows = [
        (
            one.agency + (" (mutual aid)" if one.is_mutual_aid else ""),
            one.specialty or one.kind,
            one.name + (f"\nLeader: {one.leader}" if one.leader else ""),
            one.order_number,
            form.briefly(one.checked_in_at),
            write_phone(one.phone, actor.incident.phone_region),
            ", ".join(filter(None, (one.home_base, one.travel_method))),
            f"Left {form.briefly(one.status_since)}"
            if one.status is ResourceStatus.CHECKED_OUT
            else group_name(one.unit)
            if one.unit
            else "",
            one.qualifications,
        )
        for one in sorted(find_all(actor, Resource), key=lambda one: one.checked_in_at)
    ]
    headings = ["Agency", "Kind", "Name", "Order number", "Checked in", "Contact", "Home base and travel", "Assignment"]
    form.grid(
        "Check-in information",
        [*headings, "Qualifications"],
        rows,
        (3, 2.8, 3, 1.4, 1.9, 2.3, 2.3, 2.8, 2.8),
        least_rows=10,
    )
    return form.render()


def status_cards(actor: Actor, resources: Sequence[Resource]) -> bytes:
    """Three to a row, to cut out for a T-card rack."""
    form, places = IcsForm(actor, "219", "Resource Status Cards"), place_names(actor)
    changes = defaultdict(list)
    for change in find_all(actor, StatusChange):
        changes[change.resource_id].append(change)

    def card(one: Resource) -> Table:
        facts = {
            "Agency": one.agency,
            "Kind": one.specialty,
            "Leader": one.leader,
            "Contact": write_phone(one.phone, actor.incident.phone_region),
            "Checked in": form.briefly(one.checked_in_at),
            "Order": one.order_number,
            "Home base": one.home_base,
        }
        rows: list[list[Any]] = [[[form.cell(f"ICS {_CARDS[one.kind][0]}", LABEL), form.cell(one.name, COLUMN)], ""]]
        rows += [[form.cell(label, LABEL), form.cell(value)] for label, value in facts.items() if value]
        for change in changes[one.id][-_CHANGES_ON_A_CARD:]:
            standing = ("Assigned: " if change.status is ResourceStatus.ASSIGNED else "") + _standing(change, places)
            rows.append([form.cell(form.briefly(change.happened_at), LABEL), form.cell(standing)])
        style: list[Any] = [
            ("SPAN", (0, 0), (1, 0)),
            ("BACKGROUND", (0, 0), (1, 0), colors.HexColor(_CARDS[one.kind][1])),
        ]
        style += [("BOX", (0, 0), (-1, -1), 1, INK), ("LINEBELOW", (0, 0), (-1, -1), 0.3, MUTED)]
        style += [
            ("VALIGN", (0, 0), (-1, -1), "TOP"),
            *((f"{side}PADDING", (0, 0), (-1, -1), 2) for side in ("LEFT", "RIGHT", "TOP", "BOTTOM")),
        ]
        return Table([*rows, ["", ""]], [58, form.width / 3 - 66], style=style)

    for start in range(0, len(resources), 3):
        row: list[Any] = [*map(card, resources[start : start + 3]), "", ""][:3]
        style: list[Any] = [("VALIGN", (0, 0), (-1, -1), "TOP"), ("LEFTPADDING", (0, 0), (-1, -1), 4)]
        form.story += [Spacer(0, 4), Table([row], [form.width / 3] * 3, style=style)]
    return form.render()


def check_out_form(actor: Actor, resource: Resource, stops: Sequence[Stop], blocks: Sequence[str] = ()) -> bytes:
    form = IcsForm(actor, "221", "Demobilization Check-Out", second=("Planned release", resource.release_at))
    form.blocks(
        ("Resource or person released", resource.name),
        ("Agency", resource.agency),
        ("Order number", resource.order_number),
        shares=(5, 4, 2.6),
    )
    cleared = {one.stop: one for one in resource.cleared_stops}
    form.grid(
        "Not released until each stop is signed off",
        ["Stop", "Remarks", "Signed off by", "Date and time"],
        [
            (stop, cleared[stop].remarks, cleared[stop].by, form.briefly(cleared[stop].at))
            if stop in cleared
            else (stop, "", "", "")
            for stop in stops
        ],
        (3, 4, 3, 1.8),
    )
    form.block("Evidence, equipment and time sheets", "\n".join(blocks) or "Nothing is outstanding.", height=40)
    form.blocks(
        ("Destination", resource.destination or resource.home_base), ("Method of travel", resource.travel_method)
    )
    left = resource.status_since if resource.status is ResourceStatus.CHECKED_OUT else "Not checked out yet"
    form.blocks(
        ("Contact while traveling", write_phone(resource.phone, actor.incident.phone_region)), ("Actual release", left)
    )
    form.block("Remarks", "", height=80)
    return form.render()
