"""The missing list, and each person's page."""

from collections.abc import Callable, Iterator
from typing import Any

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.restricted.veil import withheld_now
from coroner.forms.common import ReasonSchema
from coroner.forms.form import form_page
from coroner.forms.schema import FormSchema
from coroner.intake.exports import table_response
from coroner.ledger.queries import fetch, history
from coroner.ledger.reads import log_export, log_read
from coroner.web.guard import current_actor, requires
from coroner.web.listing import page_of, typed_filter
from coroner.web.responses import done
from family_assistance.derived import Ordered
from family_assistance.missing import alive, exports, likeness, merging, schemas, service
from family_assistance.missing.models import MissingPerson, PersonState, Priority, Survivor
from family_assistance.missing.providers import PERSON_CARDS, PersonCard
from family_assistance.missing.roster import PERSONS, ListedPerson, roster, search_persons
from family_assistance.missing.status import state_badge

pages = Blueprint("missing", __name__, url_prefix="/missing")
FORM = ["GET", "POST"]
_VIEWS: dict[str, tuple[str, tuple[PersonState, ...]]] = {
    "missing": ("Reported missing", (PersonState.MISSING,)),
    "found_alive": ("Found alive", (PersonState.FOUND_ALIVE,)),
    "all": ("Both", service.ON_THE_LIST),
    "withdrawn": ("Withdrawn", (PersonState.WITHDRAWN,)),
}


def page_url(person_id: str) -> str:
    return url_for("missing.person", person_id=person_id)


def _place_in_list(one: ListedPerson) -> tuple[Priority, str, str, int]:
    return one.priority, (one.family_name or one.given_name).casefold(), one.given_name, one.serial


def _list_of(states: tuple[PersonState, ...]) -> Ordered[ListedPerson]:
    return Ordered(PERSONS, _place_in_list, lambda one: one.state in states)


_LISTS = {view: _list_of(states) for view, (_, states) in _VIEWS.items()}


def _chosen(actor: Actor, words: str) -> tuple[str, list[ListedPerson]]:
    view = request.args["state"] if request.args.get("state") in _VIEWS else "missing"
    priority = request.args.get("priority")
    persons = (
        sorted(search_persons(actor, words, _VIEWS[view][1]), key=_place_in_list) if words else _LISTS[view].of(actor)
    )
    return view, [one for one in persons if one.priority == priority] if priority else persons


@pages.route("/", methods=FORM)
@requires(Permission.MISSING_VIEW)
def index() -> ResponseReturnValue:
    actor, words = current_actor(), typed_filter()
    view, chosen = _chosen(actor, words)
    page = page_of(chosen)
    return render_template(
        "missing/index.html",
        page=page,
        words=words,
        view=view,
        views=[(key, label, len(_LISTS[key].of(actor))) for key, (label, _) in _VIEWS.items()],
        priorities=list(Priority),
        report_counts=service.count_reports(actor, [one.id for one in page.items]),
        state_badge=state_badge,
    )


@pages.get("/export.<any(csv, xlsx):kind>")
@requires(Permission.MISSING_MANAGE)
def export(kind: str) -> ResponseReturnValue:
    actor = current_actor()
    log_export(actor, MissingPerson)
    rows = exports.rows_of(actor, _chosen(actor, typed_filter())[1])
    return table_response(actor, "missing", kind, exports.HEADINGS, rows)


@pages.get("/<person_id>")
@requires(Permission.MISSING_VIEW)
def person(person_id: str) -> ResponseReturnValue:
    actor = current_actor()
    shown = fetch(actor, MissingPerson, person_id)
    log_read(actor, shown)
    cards = list(_own_cards(actor, shown))
    if shown.state is not PersonState.MERGED:
        cards += [card for supplier in PERSON_CARDS.all() for card in supplier(actor, shown)]
    drawn = [
        (card.aside, render_template("missing/card.html", **{**card.context, "person_card": card, "person": shown}))
        for card in sorted(cards, key=lambda card: card.order)
    ]
    kept = service.current_person(actor, shown.id)
    return render_template("missing/person.html", person=shown, kept=kept, cards=drawn, badge=state_badge(shown))


def _own_cards(actor: Actor, shown: MissingPerson) -> Iterator[PersonCard]:
    if confirmations := alive.confirmations_of(actor, shown):
        yield PersonCard("missing/cards/alive.html", {"confirmations": confirmations}, 5)
    yield PersonCard("missing/cards/details.html", order=10)
    yield PersonCard("missing/cards/reports.html", {"reports": service.reports_of(actor, shown)}, 60)
    if actor.can(Permission.MISSING_MANAGE) and shown.state in service.ON_THE_LIST:
        everyone = roster(actor)
        context = {
            "others": [one for one in likeness.duplicates_of(actor, shown.id) if one.id not in withheld_now()],
            "leads": [lead for lead in likeness.survivor_leads(actor) if lead.person.id == shown.id],
            "merges": [(merge, everyone[merge.merged_id]) for merge in merging.merges_of(actor, shown)],
        }
        yield PersonCard("missing/cards/same.html", context, 70, aside=True)
    yield PersonCard("missing/cards/history.html", {"revisions": history(shown)[-10:]}, 90, aside=True)


def step_page(
    person_id: str, schema: type[FormSchema], act: Callable[..., object], saved: str, **page: Any
) -> ResponseReturnValue:
    """A page that does one thing to a person: `act(actor, person, **data)`."""
    actor = current_actor()
    shown = fetch(actor, MissingPerson, person_id)
    log_read(actor, shown)

    def run(data: dict[str, Any]) -> ResponseReturnValue:
        if "wish" in data:
            data["undisclosed"] = data.pop("wish") is schemas.Wish.WITHHOLD
        act(actor, shown, **data)
        return done(saved, page_url(person_id))

    facts = [] if "record" in page else [("Name", shown.name), ("Details", shown.summary), ("Address", shown.street)]
    return form_page(schema, run, caption=shown.number, facts=facts, back=(shown.name, page_url(person_id)), **page)


@pages.route("/<person_id>/edit", methods=FORM)
@requires(Permission.MISSING_MANAGE)
def edit(person_id: str) -> ResponseReturnValue:
    return step_page(
        person_id,
        schemas.PersonSchema,
        service.correct_person,
        "The change is saved.",
        title="Correct their details",
        intro="Their reports stay as they were given.",
        button="Save",
        record=fetch(current_actor(), MissingPerson, person_id),
    )


@pages.route("/<person_id>/found-alive", methods=FORM)
@requires(Permission.MISSING_MANAGE)
def found_alive(person_id: str) -> ResponseReturnValue:
    survivor_id = request.args.get("survivor_id")
    survivor = fetch(current_actor(), Survivor, survivor_id) if survivor_id else None
    withheld = [other for other in likeness.duplicates_of(current_actor(), person_id) if other.undisclosed]
    wish = schemas.Wish.WITHHOLD if withheld or (survivor and survivor.undisclosed) else None
    return step_page(
        person_id,
        schemas.ConfirmationSchema,
        lambda actor, shown, **data: alive.confirm_alive(actor, shown, survivor=survivor, **data),
        "They are recorded as found alive.",
        title="Confirm found alive",
        intro="Nobody will look for them after this. A name on a list, or hearsay, is not a confirmation.",
        button="Confirm that they are alive",
        initial={"whereabouts": survivor and survivor.facility, "wish": wish},
        template="missing/found_alive.html",
        withheld=withheld,
    )


@pages.route("/<person_id>/wish", methods=FORM)
@requires(Permission.MISSING_MANAGE)
def wish(person_id: str) -> ResponseReturnValue:
    saved = "Their wish is recorded."
    return step_page(person_id, schemas.WishSchema, alive.change_wish, saved, title="Who may be told", button="Save")


@pages.route("/<person_id>/missing-again", methods=FORM)
@requires(Permission.MISSING_MANAGE)
def missing_again(person_id: str) -> ResponseReturnValue:
    return step_page(
        person_id,
        ReasonSchema,
        alive.retract_alive,
        "They are on the missing list again. Anyone who was told that they are alive must now hear otherwise.",
        title="The confirmation was wrong",
        button="Put them back on the missing list",
        danger=True,
    )


@pages.route("/<person_id>/withdraw", methods=FORM)
@requires(Permission.MISSING_MANAGE)
def withdraw(person_id: str) -> ResponseReturnValue:
    return step_page(
        person_id,
        ReasonSchema,
        service.withdraw_person,
        "The record is off the list.",
        title="Take this record off the list",
        intro="Only for a hoax or an entry made by mistake. Merge a duplicate, and confirm someone who is alive.",
        button="Take it off the list",
        danger=True,
    )


@pages.route("/<person_id>/restore", methods=FORM)
@requires(Permission.MISSING_MANAGE)
def restore(person_id: str) -> ResponseReturnValue:
    title, saved = "Put this record back on the list", "The record is back on the list."
    return step_page(person_id, ReasonSchema, service.restore_person, saved, title=title, button="Put it back")
