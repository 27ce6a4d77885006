"""Pedigrees, doubts, and whom to sample next. These pages are the DNA specialist's alone."""

from dataclasses import replace
from typing import Any

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner.access.actor import Actor
from coroner.errors import NotFound, Refused
from coroner.forms.common import ReasonSchema
from coroner.forms.form import Form, form_page
from coroner.ledger.queries import fetch, find_all
from coroner.ledger.reads import log_read
from coroner.web.guard import current_actor, requires
from coroner.web.listing import holds_words, page_of, typed_filter
from coroner.web.responses import done
from family_assistance.interviews.profiles import open_task, reference_samples
from family_assistance.kin.models import Relative as Contact
from family_assistance.kin.relatives import tie_between, ties_of
from family_assistance.missing.models import MissingPerson
from family_assistance.missing.service import current_person, find_by_number
from morgue.dna import advice, drawing, queues, schemas, service
from morgue.dna.analysis import Analysis, analysis_of
from morgue.dna.competition import competition_for
from morgue.dna.doubts import DoubtKind
from morgue.dna.models import DnaProfile, PedigreeCorrection
from morgue.dna.service import SPECIALIST
from morgue.dna.trees import SELF, Relative, Tree
from morgue.stations.service import case_by_number

pages = Blueprint("dna_families", __name__, url_prefix="/dna/families")
_SHOWN = {
    "": "Everyone missing",
    "doubts": "In doubt",
    "corrected": "Corrected",
    "unmatched": "No match yet",
    "bare": "No profiles",
}


@pages.route("", methods=["GET", "POST"])
@requires(SPECIALIST)
def index() -> ResponseReturnValue:
    analysis, words, show = analysis_of(current_actor()), typed_filter(), request.args.get("show", "")

    def is_shown(person_id: str) -> bool:
        if show == "corrected":
            return person_id in analysis.inputs.pedigrees.corrections_of
        if show == "unmatched":
            return person_id in analysis.people and analysis.scores.best_of[person_id] < analysis.log10_needed
        return {"doubts": person_id in analysis.doubts, "bare": person_id not in analysis.people}.get(show, True)

    people = (one for one in analysis.inputs.missing.values() if is_shown(one.id))
    listed = [one for one in people if not words or holds_words(words, one.name, one.number)]
    listed.sort(
        key=lambda one: (one.id not in analysis.doubts, one.id not in analysis.people, one.family_name.casefold())
    )
    return render_template(
        "dna/families.html", analysis=analysis, page=page_of(listed), words=words, show=show, views=_SHOWN
    )


def _names(actor: Actor, analysis: Analysis, tree: Tree) -> dict[str, str]:
    """By member key, for those who are someone on record."""
    ids = [member.relative_id for member in tree.members if member.relative_id]
    known = {one.id: one.name for one in find_all(actor, Contact, Contact.id.in_(ids))}
    known |= {m.person_id: analysis.inputs.everyone[m.person_id].name for m in tree.members if m.person_id}
    return {m.key: known[who] for m in tree.members if (who := m.relative_id or m.person_id)}


@pages.route("/<person_id>", methods=["GET", "POST"])
@requires(SPECIALIST)
def family(person_id: str) -> ResponseReturnValue:
    actor = current_actor()
    person, analysis = current_person(actor, person_id), analysis_of(actor)
    log_read(actor, person)
    tree, doubts, form = (
        analysis.inputs.tree_of(person.id),
        analysis.doubts.get(person.id, []),
        Form(schemas.PairSchema),
    )

    def compare(data: dict[str, Any]) -> ResponseReturnValue:
        case = case_by_number(actor, data["number"])
        return redirect(url_for("dna_results.result", case_id=case.id, person_id=person.id), 303)

    donors = {member.relative_id for member in tree.members}
    sample_ids = [one.id for one in analysis.inputs.samples.values() if one.relative_id in donors]
    samples = reference_samples(actor, person)
    profiles = find_all(actor, DnaProfile, DnaProfile.sample_id.in_([*sample_ids, *(one.id for one in samples)]))
    best = list(analysis.scores.of_person(person.id, 0).items())[:8]
    is_broken = any(doubt.kind is DoubtKind.BROKEN for doubt in doubts)
    return form.handle(compare) or (
        render_template(
            "dna/family.html",
            person=person,
            analysis=analysis,
            tree=tree,
            names=_names(actor, analysis, tree),
            drawing=None if is_broken or len(tree.members) < 2 else drawing.draw(tree.members),
            references=analysis.people.get(person.id),
            doubts=doubts,
            handle_of=service.handle_of,
            assumed=analysis.inputs.pedigrees.assumed_from_ties(person.id),
            samples=samples,
            profiles=profiles,
            matches=queues.visible_matches(actor, analysis, [(case, person.id, ratio) for case, ratio in best]),
            together=competition_for(analysis, person.id),
            corrections=service.corrections_of(actor, person),
            reviews=service.reviews_of(actor, analysis, person.id),
            form=form,
        ),
        form.status,
    )


@pages.route("/<person_id>/members/new", methods=["GET", "POST"])
@requires(SPECIALIST)
def add_member(person_id: str) -> ResponseReturnValue:
    return _member_form(current_person(current_actor(), person_id), None)


@pages.route("/<person_id>/members/<key>", methods=["GET", "POST"])
@requires(SPECIALIST)
def correct_member(person_id: str, key: str) -> ResponseReturnValue:
    return _member_form(current_person(current_actor(), person_id), key)


def _member_form(person: MissingPerson, key: str | None) -> ResponseReturnValue:
    actor, url = current_actor(), url_for(".family", person_id=person.id)
    analysis = analysis_of(actor)
    tree = analysis.inputs.tree_of(person.id)
    if (member := tree.member(key) if key else Relative("")) is None:
        raise NotFound("That person is no longer in the pedigree.")
    names = _names(actor, analysis, tree)
    others = {m: f"{m.role}: {names[m.key]}" if m.key in names else m.role for m in tree.members if m.key != key}
    placed = {one.relative_id for one in tree.members}
    free = [(tie.relative_id, tie.label) for tie in ties_of(actor, person) if tie.relative_id not in placed]

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        reason = data.pop("reason")
        if number := data.pop("person_number", ""):
            try:
                data["person_id"] = find_by_number(actor, number).id
            except Refused as refusal:
                raise Refused(str(refusal), field="person_number") from None
        service.correct_member(actor, person, replace(member, **data), reason=reason)
        return done("The pedigree is corrected. The interviewers' record is unchanged.", url)

    return form_page(
        schemas.member_schema(actor, others, None if key in names else free),
        save,
        title=f"Correct {names.get(member.key, member.role)}" if key else "Add someone to the pedigree",
        button="Save",
        intro="To part someone from a parent, choose “Someone not in this pedigree”. To add a parent, add them first."
        + " Leaving out this sample leaves out the personal items." * (key == SELF),
        initial=member,
        back=(person.name, url),
    )


@pages.route("/corrections/<correction_id>/undo", methods=["GET", "POST"])
@requires(SPECIALIST)
def undo_correction(correction_id: str) -> ResponseReturnValue:
    correction = fetch(current_actor(), PedigreeCorrection, correction_id)
    url = url_for(".family", person_id=correction.person_id)

    def undo(data: dict[str, Any]) -> ResponseReturnValue:
        service.undo_correction(current_actor(), correction, **data)
        return done("The correction is undone.", url)

    facts = [("Member", correction.member.role), ("Corrected because", correction.reason)]
    return form_page(
        ReasonSchema, undo, title="Undo this correction", button="Undo it", facts=facts, back=("Family", url)
    )


@pages.get("/<person_id>/whom-to-sample")
@requires(SPECIALIST)
def whom_to_sample(person_id: str) -> ResponseReturnValue:
    actor = current_actor()
    person, analysis = current_person(actor, person_id), analysis_of(actor)
    log_read(actor, person)
    is_broken = any(doubt.kind is DoubtKind.BROKEN for doubt in analysis.doubts.get(person.id, ()))
    found = []
    if analysis.loci and not is_broken:
        found = analysis.once(("prospects", person.id), lambda: advice.prospects(analysis, person.id))
    return render_template(
        "dna/whom_to_sample.html",
        person=person,
        analysis=analysis,
        prospects=found,
        ties={tie.relative_id: tie for tie in ties_of(actor, person)},
        runs=advice.RUNS,
    )


@pages.post("/<person_id>/whom-to-sample/<relative_id>")
@requires(SPECIALIST)
def ask_for_sample(person_id: str, relative_id: str) -> ResponseReturnValue:
    """The words are fixed, so that nothing the DNA showed can reach the interviewers or the family."""
    actor = current_actor()
    person = current_person(actor, person_id)
    open_task(actor, person, f"Ask {tie_between(actor, person, relative_id).label} for a DNA reference sample")
    return done("The interviewers have been asked.", url_for(".whom_to_sample", person_id=person.id))
