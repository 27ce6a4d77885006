"""Matches, one pair's result, signing, and direct matches."""

from typing import Any

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.access.restricted.veil import veil_text, withheld_now
from coroner.errors import Refused
from coroner.forms.common import NothingSchema, ReasonSchema
from coroner.forms.form import Form, form_page
from coroner.ledger.queries import fetch
from coroner.ledger.reads import EXPORTED, log_read
from coroner.web.guard import current_actor, requires
from coroner.web.listing import holds_words, page_of, typed_filter
from coroner.web.responses import done, pdf_response
from family_assistance.missing.service import current_person
from morgue.dna import queues, results, schemas, service
from morgue.dna.analysis import analysis_of
from morgue.dna.competition import competition_for
from morgue.dna.engine.direct import direct_by_marker
from morgue.dna.models import Review, SignedResult
from morgue.dna.report import signed_report
from morgue.dna.service import SPECIALIST
from morgue.dna.wording import VALIDATION, method_facts
from morgue.identification.models import Conclusion
from morgue.stations.groups import part_conflicts
from morgue.stations.models import Case

pages = Blueprint("dna_results", __name__, url_prefix="/dna")
_REVIEW_WORDS = {
    "staff": (
        "Use this profile all the same",
        "Do so only if the match is explained, as when a donor is on the staff.",
    ),
    "same": ("Leave these remains apart", "Do so if they are identical twins, or if the match rests on a mix-up."),
}


@pages.route("/matches", methods=["GET", "POST"])
@requires(Permission.RECONCILE)
def index() -> ResponseReturnValue:
    actor, words = current_actor(), typed_filter()
    analysis = analysis_of(actor)
    cases, people = analysis.inputs.cases, analysis.inputs.everyone
    page = page_of(
        [
            (case_id, person_id, ratio)
            for case_id, person_id, ratio in queues.visible(actor, analysis, results.leading_pairs(analysis))
            if not words or holds_words(words, cases[case_id].number, people[person_id].name, people[person_id].number)
        ]
    )
    matches = queues.visible_matches(actor, analysis, page.items)
    return render_template("dna/matches.html", analysis=analysis, page=page, matches=matches, words=words)


@pages.route("/matches/<case_id>/<person_id>", methods=["GET", "POST"])
@requires(Permission.RECONCILE)
def result(case_id: str, person_id: str) -> ResponseReturnValue:
    actor = current_actor()
    case, person, analysis = fetch(actor, Case, case_id), current_person(actor, person_id), analysis_of(actor)
    log_read(actor, person)
    is_withheld, is_specialist = analysis.is_withheld(case.id, person.id), actor.can(SPECIALIST)
    statement = results.statement_of(analysis, case.id, person.id) if is_specialist or not is_withheld else None
    together = competition_for(analysis, person.id, case.id) if statement and statement.log10_ratio > 0 else None
    signed = service.signed_results(actor, case, person)
    is_signed = any(one.statement == statement and not one.comparison.withdrawn_at for one in signed)
    form = Form(schemas.signing_schema(actor, results.conclusions_for(statement) if statement else list(Conclusion)))

    def sign(data: dict[str, Any]) -> ResponseReturnValue:
        conclusion, seen = Conclusion(data["conclusion"]), request.form.get("seen", "")
        service.sign_result(actor, case, person, conclusion=conclusion, remarks=data["remarks"], seen=seen)
        return done("Signed. It is now a comparison report on the reconciliation board.", request.path)

    return form.handle(sign) or (
        render_template(
            "dna/result.html",
            case=case,
            person=person,
            statement=statement,
            cautions=[veil_text(caution) for caution in statement.cautions] if statement else [],
            together=together if together and together.is_contested else None,
            analysis=analysis if is_specialist else None,
            method=method_facts(statement) if statement else [],
            references=analysis.people.get(person.id) if is_specialist else None,
            in_doubt=is_specialist and person.id in analysis.doubts,
            form=form if form.errors or (is_specialist and statement and not is_withheld and not is_signed) else None,
            seen=service.fingerprint(statement) if statement else "",
            signed=signed,
            validation=VALIDATION,
        ),
        form.status,
    )


@pages.get("/signed/<result_id>.pdf")
@requires(Permission.RECONCILE)
def signed_pdf(result_id: str) -> ResponseReturnValue:
    actor = current_actor()
    signed = fetch(actor, SignedResult, result_id)
    log_read(actor, signed, EXPORTED)
    return pdf_response(signed_report(actor, signed), f"dna-result-{signed.created_seq}")


@pages.get("/direct-matches")
@requires(Permission.DNA_MANAGE)
def direct() -> ResponseReturnValue:
    actor = current_actor()
    analysis = analysis_of(actor)
    disagreeing = set(queues.disagreeing_cases(analysis))
    return render_template(
        "dna/direct.html",
        analysis=analysis,
        page=page_of(results.proposals(analysis)),
        wrongly_joined=results.wrongly_joined(analysis),
        disagreeing=[one for one in analysis.inputs.profiles.values() if one.case_id in disagreeing],
        staff_matches=[one for one in analysis.genetics.staff_matches if one.profile.case_id or actor.can(SPECIALIST)],
        staff=sum(one.is_staff for one in analysis.inputs.profiles.values()),
        handle_of=service.handle_of,
        reviews=service.reviews_of(actor, analysis, None),
    )


@pages.route("/direct-matches/<case_id>/<other_id>", methods=["GET", "POST"])
@requires(Permission.DNA_MANAGE)
def two_remains(case_id: str, other_id: str) -> ResponseReturnValue:
    actor = current_actor()
    case, other, analysis = fetch(actor, Case, case_id), fetch(actor, Case, other_id), analysis_of(actor)
    if case.id not in analysis.remains or other.id not in analysis.remains:
        raise Refused("One of these cases no longer has a DNA profile in use.")

    def join(_: dict[str, Any]) -> ResponseReturnValue:
        service.accept_proposal(actor, case, other)
        return done(f"{case.number} and {other.number} are re-associated as one person.", url_for(".direct"))

    profiles = analysis.remains[case.id], analysis.remains[other.id]
    proposal = results.Proposal(case.id, other.id, analysis.genetics.ratio_between(case.id, other.id))
    return form_page(
        NothingSchema,
        join,
        title=f"{case.number} and {other.number}",
        button="Re-associate as one person",
        template="dna/two_remains.html",
        cases=(case, other),
        profiles=profiles,
        ratios=direct_by_marker(analysis.loci, *profiles, analysis.assumptions.direct),
        proposal=proposal,
        is_open=proposal.key in service.open_findings(analysis),
        handle=service.handle_of(proposal.key),
        conflicts=part_conflicts([case, other]),
        analysis=analysis,
    )


@pages.route("/findings/<handle>", methods=["GET", "POST"])
@requires(SPECIALIST)
def review(handle: str) -> ResponseReturnValue:
    actor = current_actor()
    key, finding = service.finding_by_handle(analysis_of(actor), handle)
    kind, subject, *_ = key.split(":")
    url = _page_of_finding(key)
    usual = ("Use the references as they stand", "The family's results then go to the reconciliation board.")
    title, intro = _REVIEW_WORDS.get(kind, usual)

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        service.review(actor, key, **data)
        return done("Your review is on record.", url)

    family = [] if kind in _REVIEW_WORDS else [("Family of", current_person(actor, subject).name)]
    facts = [*family, ("Finding", finding)]
    return form_page(
        schemas.ReviewSchema, save, title=title, button=title, intro=intro, facts=facts, back=("Back", url)
    )


@pages.route("/reviews/<review_id>/reopen", methods=["GET", "POST"])
@requires(SPECIALIST)
def reopen(review_id: str) -> ResponseReturnValue:
    actor = current_actor()
    reviewed = fetch(actor, Review, review_id)
    withheld_now().refuse([reviewed.key])
    url = _page_of_finding(reviewed.key)

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        service.reopen(actor, reviewed, **data)
        return done("The finding is open again.", url)

    facts = [("Finding", reviewed.finding), ("Accepted because", reviewed.reason)]
    return form_page(
        ReasonSchema, save, title="Reopen this finding", button="Reopen it", facts=facts, back=("Back", url)
    )


def _page_of_finding(key: str) -> str:
    person_id = service.family_of_finding(key)
    return url_for("dna_families.family", person_id=person_id) if person_id else url_for(".direct")
