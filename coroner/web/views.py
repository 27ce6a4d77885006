"""An incident's home page, and the one search box."""

from collections.abc import Iterator
from contextlib import contextmanager

from flask import Blueprint, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from coroner import providers
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.access.restricted.veil import is_veiled
from coroner.access.staffing import everyone_assigned
from coroner.branch import whole_product
from coroner.errors import NotReady, Refused
from coroner.incidents.first_steps import checklist
from coroner.numbers import read_number
from coroner.registers.lookups import one_reading
from coroner.web.guard import current_actor, may_open, requires
from coroner.web.listing import typed_filter
from coroner.web.templating import menu_items, menu_url

pages = Blueprint("home", __name__)
_MOST_PANELS = 8


@pages.get("/")
@requires(Permission.INCIDENT_VIEW)
@one_reading()
def index() -> ResponseReturnValue:
    actor, product = current_actor(), whole_product()
    own, covered = set(actor.positions), _covered_positions(actor)
    if Position.DEPUTY_COMMANDER in own:
        own.add(Position.COMMANDER)
    panels = [
        panel
        for panel in sorted(product.panels, key=lambda panel: (own.isdisjoint(panel.positions), panel.order))
        if actor.can(panel.permission) and (own.intersection(panel.positions) or covered.issuperset(panel.positions))
    ]
    queues, counts, late = [], None, list[str]()
    for panel in panels:
        with _unless_late(panel.title, late):
            queues.append((panel, panel.load(actor)))
    if actor.can(Permission.COUNTS_VIEW):
        with _unless_late("Figures and alerts", late):
            counts = providers.FIGURES_AND_ALERTS.of(actor)
    # Someone else's queue is worth showing only while something waits in it.
    queues = [(panel, queue) for panel, queue in queues if queue.total or own.intersection(panel.positions)]
    figures, alerts = counts.value if counts else ({}, [])
    return render_template(
        "web/home.html",
        shortcuts=[(item.label, menu_url(item)) for item in menu_items(actor) if own.intersection(item.shortcut_for)],
        figures=[figure for figure in figures.values() if figure.headline],
        alerts=[alert for alert in alerts if may_open(alert.endpoint or "")],
        counted_at=counts and counts.as_of,
        first_steps=checklist(actor),
        queues=queues[:_MOST_PANELS],
        late=late,
    )


@contextmanager
def _unless_late(title: str, late: list[str]) -> Iterator[None]:
    try:
        yield
    except NotReady:
        late.append(title)


def _covered_positions(actor: Actor) -> set[Position]:
    """Unfilled positions whose duties fall to this person, as the nearest one above."""
    filled = {assignment.position for assignment in everyone_assigned(actor)}
    return {
        position
        for position in set(Position) - filled
        if next((senior for senior in position.above() if senior in filled), None) in actor.positions
    }


@pages.route("/search", methods=["GET", "POST"])
@requires(Permission.INCIDENT_VIEW)
@one_reading()
def search() -> ResponseReturnValue:
    actor, words = current_actor(), typed_filter()
    sources = sorted((one for one in whole_product().search if actor.can(*one.any_of)), key=lambda one: one.order)
    found = [(source.title, lines) for source in sources if words and (lines := source.find(actor, words))]
    if not any(map(str.isdigit, words)):  # even a blanked line would say that the name is here
        found = [(title, kept) for title, lines in found if (kept := [one for one in lines if not is_veiled(one)])]
    urls = {line.url for _, lines in found for line in lines}
    mistyped = ""
    if words.upper().startswith(actor.incident.code) and any(map(str.isdigit, words)):
        try:
            read_number(words, actor.incident.code)
            if len(urls) == 1 and None not in urls:  # a scanned tag goes straight to its record
                return redirect(urls.pop() or url_for(".index"))
        except Refused as refusal:
            mistyped = str(refusal)
    return render_template("web/search.html", words=words, found=found, sources=sources, mistyped=mistyped)
