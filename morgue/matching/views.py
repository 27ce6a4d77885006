"""The reconciliation board: the whole incident's leads, and candidates from either side."""

from typing import Any

from flask import Blueprint, make_response, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.access.restricted.veil import withheld_now
from coroner.errors import Refused
from coroner.forms.fields import Text
from coroner.forms.form import Form
from coroner.forms.schema import FormSchema
from coroner.ledger.queries import fetch
from coroner.ledger.reads import log_read
from coroner.web.guard import current_actor, requires
from coroner.web.listing import holds_words, page_of, typed_filter
from coroner.web.responses import done
from family_assistance.interviews.profiles import profile_of
from family_assistance.missing.roster import search_persons
from family_assistance.missing.service import current_person
from morgue.examination.leads import sees_names
from morgue.examination.profiles import post_mortem_of
from morgue.matching import board, leads, next_steps
from morgue.matching.engine.advice import Need
from morgue.matching.engine.reassociation import Suggestion
from morgue.stations.anatomy import write_parts
from morgue.stations.models import Case
from morgue.stations.service import case_by_number

pages = Blueprint("matching", __name__, url_prefix="/reconciliation")
pages.add_app_template_filter(leads.write_chance, "match_chance")
pages.add_app_template_filter(leads.write_ratio, "match_ratio")
pages.add_app_template_filter(write_parts, "match_parts")

_ROWS = 25


class OtherPersonSchema(FormSchema):
    who = Text("Name or number", required=True, hint="Anyone on the missing list, whatever their rank")


class OtherRemainsSchema(FormSchema):
    number = Text("Tag number", required=True, hint="Any remains, whatever their rank")


def _page(template: str, ranked: board.Board | None, **context: Any) -> str:
    return render_template(f"matching/{template}.html", board=ranked, ranking=board.status(current_actor()), **context)


@pages.route("", methods=["GET", "POST"])
@requires(Permission.RECONCILE)
def index() -> ResponseReturnValue:
    words, ranked = typed_filter(), board.current(current_actor())
    if ranked is None:
        return _page("waiting", None)
    known, firsts = ranked.inputs, {one.remains_id: one for one in leads.open_leads(ranked)}

    def text_of(case_id: str) -> str:
        person = known.people[firsts[case_id].person_id] if case_id in firsts else None
        return f"{known.cases[case_id].number} {f'{person.name} {person.number}' if person else ''}"

    page = page_of([one for one in leads.open_case_ids(ranked) if not words or holds_words(words, text_of(one))], _ROWS)
    found = {one.case.case_id: one for one in leads.leads_from(ranked, [firsts[c] for c in page.items if c in firsts])}
    return _page("index", ranked, page=page, words=words, leads=found)


@pages.route("/missing", methods=["GET", "POST"])
@requires(Permission.RECONCILE)
def missing() -> ResponseReturnValue:
    words, ranked = typed_filter(), board.current(current_actor())
    if ranked is None:
        return _page("waiting", None)
    identified = set(ranked.inputs.identified.values())
    best = {person_id: one for person_id, one in ranked.ranking.best_for_people.items() if leads.is_lead(ranked, one)}
    people = (ranked.inputs.people[one] for one in dict.fromkeys([*best, *ranked.inputs.told]) if one not in identified)
    page = page_of([one for one in people if not words or holds_words(words, one.words, one.number)], _ROWS)
    found = {one.person.id: one for one in leads.leads_from(ranked, [best[p.id] for p in page.items if p.id in best])}
    return _page("missing", ranked, page=page, words=words, leads=found)


@pages.get("/next")
@requires(Permission.RECONCILE)
def what_next() -> ResponseReturnValue:
    if (ranked := board.current(current_actor())) is None:
        return _page("waiting", None)
    page = page_of([one for one in leads.open_case_ids(ranked) if one not in ranked.inputs.claim_on], _ROWS)
    return _page("next", ranked, page=page, advice=next_steps.advice_for(current_actor(), ranked, page.items))


@pages.get("/fragments")
@requires(Permission.RECONCILE)
def fragments() -> ResponseReturnValue:
    if (ranked := board.current(current_actor())) is None:
        return _page("waiting", None)
    partial = {one.id for one in ranked.ranking.problem.remains if one.may_have_more}
    waiting = [one for one in leads.open_case_ids(ranked) if one in partial]
    page = page_of(sorted(waiting, key=lambda one: one not in ranked.inputs.same_profile), _ROWS)
    found = {one: ranked.alike(one, 3) for one in page.items}
    suggestions: dict[str, list[Suggestion]] = {}
    for case_id, others in found.items():
        said = {earlier for earlier, theirs in suggestions.items() if any(one.remains_id == case_id for one in theirs)}
        if new := [one for one in others if one.remains_id not in said]:
            suggestions[case_id] = new
    return _page("fragments", ranked, page=page, suggestions=suggestions, alone=[c for c in found if not found[c]])


@pages.route("/cases/<case_id>", methods=["GET", "POST"])
@requires(Permission.RECONCILE)
def for_case(case_id: str) -> ResponseReturnValue:
    actor = current_actor()
    case, form, ranked = fetch(actor, Case, case_id), Form(OtherPersonSchema), board.current(actor)

    def compare(data: dict[str, Any]) -> ResponseReturnValue:
        found = search_persons(actor, data["who"])
        if len(found) != 1:
            some = "; ".join(f"{one.name} {one.number}" for one in found[:5])
            advice = (
                f"Several people fit. Type the number of one: {some}." if found else "Nobody on the list fits that."
            )
            raise Refused(advice, field="who")
        return redirect(url_for("pair.compare", case_id=case.id, person_id=found[0].id), 303)

    if response := form.handle(compare):
        return response
    log_read(actor, case)
    if ranked is None:
        return _page("waiting", None)
    candidates, is_open = (
        leads.leads_from(ranked, ranked.ranking.for_remains(case.id)),
        case.id not in ranked.inputs.claim_on,
    )
    context = {
        "case": post_mortem_of(actor, case),
        "leads": candidates,
        "reasons": {
            one.person.id: ranked.reasons(case.id, one.person.id)[:4]
            for one in candidates[:3]
            if one.person.id not in withheld_now()
        },
        "shows_names": sees_names(actor, case),
        "excluded": [
            ranked.inputs.people[person] for other, person in sorted(ranked.inputs.excluded) if other == case.id
        ],
        "advice": next_steps.advice_for(actor, ranked, [case.id]).get(case.id, [])[:4] if is_open else [],
        "suggestions": ranked.alike(case.id),
    }
    return _page("case", ranked, form=form, **context), form.status


@pages.route("/missing/<person_id>", methods=["GET", "POST"])
@requires(Permission.RECONCILE)
def for_person(person_id: str) -> ResponseReturnValue:
    actor = current_actor()
    person, form, ranked = current_person(actor, person_id), Form(OtherRemainsSchema), board.current(actor)

    def compare(data: dict[str, Any]) -> ResponseReturnValue:
        return redirect(
            url_for("pair.compare", case_id=case_by_number(actor, data["number"]).id, person_id=person.id), 303
        )

    if response := form.handle(compare):
        return response
    log_read(actor, person)
    if ranked is None:
        return _page("waiting", None)
    candidates = leads.leads_from(ranked, ranked.ranking.for_person(person.id))
    context = {
        "person": person,
        "told": profile_of(actor, person),
        "leads": candidates,
        "reasons": {one.case.case_id: ranked.reasons(one.case.case_id, person.id)[:4] for one in candidates[:3]},
        "excluded": [ranked.inputs.cases[case] for case, other in sorted(ranked.inputs.excluded) if other == person.id],
    }
    return _page("person", ranked, form=form, **context), form.status


@pages.post("/cases/<case_id>/ask")
@requires(Permission.RECONCILE)
def ask(case_id: str) -> ResponseReturnValue:
    actor, need = current_actor(), next((one for one in Need if one == request.form.get("need")), None)
    case = fetch(actor, Case, case_id)
    back = url_for(".what_next") if request.form.get("from") == "list" else url_for(".for_case", case_id=case.id)
    if need is None:
        raise Refused("Choose what to ask for.")
    if need in next_steps.FOR_THE_MORGUE:
        next_steps.ask_the_morgue(actor, case, need)
        return done(f"{case.number} is now in the queue for {next_steps.FOR_THE_MORGUE[need][0].label}.", back)
    others = next_steps.ask_the_families(actor, current_person(actor, request.form.get("person_id", "")), need)
    cover = f" So that it singles nobody out, they were asked the same for {others} more who lack it." if others else ""
    return done(f"The Ante-Mortem Group has the task.{cover}", back)


@pages.post("/run")
@requires(Permission.RECONCILE)
def run() -> ResponseReturnValue:
    board.current(current_actor(), in_full=True)
    return done("Every pair is being weighed afresh.", url_for(".index"), "info")


@pages.get("/status")
@requires(Permission.RECONCILE)
def status() -> ResponseReturnValue:
    """A part of each page, asked for every few seconds. `shown` is the ranking that the page was made from."""
    ranked, shown = board.current(current_actor()), request.args.get("shown", "")
    response = make_response(_page("status", ranked, shown=shown))
    if ranked and not shown:
        response.headers["HX-Refresh"] = "true"
    return response
