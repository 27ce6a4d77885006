"""What the morgue's pages share."""

from collections.abc import Callable
from typing import Any

from flask import url_for
from flask.typing import ResponseReturnValue

from coroner import clock
from coroner.access.actor import Actor
from coroner.branch import Line
from coroner.forms.form import form_page
from coroner.forms.schema import FormSchema
from coroner.ledger.queries import fetch
from coroner.web.guard import current_actor
from coroner.web.responses import done
from evidence.items.models import ItemState
from evidence.items.service import holder_words
from morgue.stations.floor import onward_of
from morgue.stations.models import Case

FORM = ["GET", "POST"]


def the_case(case_id: str) -> Case:
    return fetch(current_actor(), Case, case_id)


def case_url(case: Case) -> str:
    return url_for("cases.detail", case_id=case.id)


def case_form(
    case: Case,
    schema: type[FormSchema] | FormSchema,
    act: Callable[..., object],
    outcome: str,
    *,
    onward: str | None = None,
    **page: Any,
) -> ResponseReturnValue:
    """A form about one case, under its banner. `act` gets the form's data; `onward` or the case's page follows."""
    back = onward or case_url(case)

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        act(**data)
        return done(outcome, back)

    page.setdefault("back", (case.number, back))
    return form_page(schema, save, template="stations/case_form.html", case=case, **page)


def where_next(case: Case) -> str:
    """A sentence to end a message with."""
    onward = onward_of(case)
    station = onward.station.label if onward.station else ""
    return {
        "station": f"Take {case.number} to {station} next.",
        "form": f"{case.number} is at {station} now.",
        "split": f"Split {case.number} next.",
        "store": f"{case.number} has finished every station. Take it to cold storage.",
    }.get(onward.action, "")


def whereabouts(actor: Actor, case: Case) -> str:
    item = case.item
    holder = holder_words(actor, item)
    return ", ".join(filter(None, (f"With {holder}" if item.state is ItemState.HELD else holder, item.spot)))


def line_for(case: Case) -> Line:
    onward = onward_of(case)
    waited = "" if onward.action == "nothing" else f"last moved {clock.write_duration(clock.now() - case.moved_at)} ago"
    notes = [case.kind.label, waited, *case.item.warnings, "has restrictions" if case.all_restrictions else ""]
    tone = "neutral" if onward.action == "nothing" else "info"
    return Line(case.number, " · ".join(filter(None, notes)), case_url(case), onward.words, tone)
