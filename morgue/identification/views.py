"""The register of identifications, and the approver's decisions."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.database import db
from coroner.errors import Forbidden
from coroner.forms.common import ReasonSchema
from coroner.forms.fields import LongText
from coroner.forms.form import Form, form_page
from coroner.forms.schema import FormSchema
from coroner.ledger.queries import Condition, count, fetch, find_all, find_newest, history, select_records
from coroner.ledger.reads import EXPORTED, log_read
from coroner.web.guard import current_actor, requires
from coroner.web.listing import page_of_query
from coroner.web.responses import done, pdf_response
from evidence.custody.holds import active_holds
from evidence.custody.models import HoldKind
from family_assistance.missing.roster import merges_in, roster
from family_assistance.missing.service import current_person
from family_assistance.notification.service import notification_of
from morgue.identification import contradictions, policy, report, schemas, service
from morgue.identification.models import Identification, IdentificationState, Method, Policy, Rules
from morgue.identification.proposal_views import pair_facts
from morgue.identification.standing import IS_APPROVED, rules_of
from morgue.matching import board
from morgue.stations.service import cases_by_id

pages = Blueprint("identification", __name__, url_prefix="/identifications")

_VIEWS = {
    "proposed": "Awaiting approval",
    "approved": "Approved",
    "doubted": "In doubt",
    "revoked": "Revoked",
    "ended": "Not approved or withdrawn",
}
_PRIMARY = [method for method in Method if method.is_primary]


def _url(identification: Identification) -> str:
    return url_for("identification.detail", identification_id=identification.id)


@pages.get("")
@requires(Permission.RECONCILE)
def index() -> ResponseReturnValue:
    actor, ranked = current_actor(), board.current(current_actor())
    view = request.args["view"] if request.args.get("view") in _VIEWS else "proposed"
    doubted, state = ranked.doubted if ranked else [], Identification.state
    where: list[Condition]
    if view == "doubted":
        where = [IS_APPROVED, Identification.id.in_(doubted)]
    elif view == "ended":
        where = [state.in_((IdentificationState.RETURNED, IdentificationState.WITHDRAWN))]
    else:
        where = [state == IdentificationState(view)]
    if (method := request.args.get("method")) in (*_PRIMARY, "other"):
        where.append(Identification.method.not_in(_PRIMARY) if method == "other" else Identification.method == method)
    query = select_records(actor, Identification, *where)
    page = page_of_query(
        query if view == "proposed" else query.order_by(None).order_by(Identification.created_seq.desc())
    )
    everyone = roster(actor)
    merged = merges_in(everyone)
    return render_template(
        "identification/index.html",
        page=page,
        views=_VIEWS,
        view=view,
        doubted=doubted,
        cases=cases_by_id(actor, (one.case_id for one in page.items)),
        people={one.id: everyone[merged.get(one.person_id, one.person_id)] for one in page.items},
        policy=policy.describe(rules_of(actor)),
    )


def _ended_before(identification: Identification) -> tuple[Condition, ...]:
    ended = Identification.state.in_((IdentificationState.RETURNED, IdentificationState.REVOKED))
    return (
        Identification.case_id == identification.case_id,
        Identification.created_seq < identification.created_seq,
        ended,
    )


def _show(identification: Identification, form: Form) -> ResponseReturnValue:
    actor, person = current_actor(), current_person(current_actor(), identification.person_id)
    dossier, ranked = service.dossier_for(actor, identification), board.current(actor)
    is_live = identification.state in (IdentificationState.PROPOSED, IdentificationState.APPROVED)
    leading = ranked.ranking.for_remains(identification.case_id, 1) if ranked else []
    log_read(actor, identification)
    page = render_template(
        "identification/detail.html",
        identification=identification,
        case=identification.case,
        person=person,
        facts=pair_facts(identification.case, person),
        reports=dossier.own_opinions,
        lapsed=dossier.lapsed,
        has_dna=dossier.dna is not None or dossier.has_lapsed_result,
        doubts=contradictions.doubts(dossier) if is_live else [],
        has_obstacles=bool(contradictions.obstacles(dossier)),
        why_not=service.why_not_approve(actor, identification, dossier),
        leading=next(iter(leading), None),
        notification=notification_of(actor, identification.id),
        earlier=find_all(actor, Identification, *_ended_before(identification)),
        is_held=any(hold.kind is HoldKind.IDENTITY for hold in active_holds(actor, identification.case.item_id)),
        waiting=count(actor, Identification, Identification.state == IdentificationState.PROPOSED),
        revisions=history(identification),
        form=form,
    )
    return page, form.status


@pages.get("/next")
@requires(Permission.IDENTIFICATION_APPROVE)
def next_to_decide() -> ResponseReturnValue:
    proposed = select_records(current_actor(), Identification, Identification.state == IdentificationState.PROPOSED)
    oldest = db.session.scalar(proposed.limit(1))
    return redirect(_url(oldest) if oldest else url_for(".index"))


@pages.get("/<identification_id>")
@requires(Permission.RECONCILE)
def detail(identification_id: str) -> ResponseReturnValue:
    return _show(fetch(current_actor(), Identification, identification_id), Form(schemas.ApprovalSchema))


@pages.post("/<identification_id>/approve")
@requires(Permission.IDENTIFICATION_APPROVE)
def approve(identification_id: str) -> ResponseReturnValue:
    proposal, form = fetch(current_actor(), Identification, identification_id), Form(schemas.ApprovalSchema)

    def decide(_: dict[str, Any]) -> ResponseReturnValue:
        service.approve(current_actor(), proposal)
        return done("The identification is approved. The notification team now has it.", _url(proposal))

    return form.handle(decide) or _show(proposal, form)


def _decision(
    identification_id: str,
    decide: Callable[..., object],
    message: str,
    schema: type[FormSchema] = ReasonSchema,
    **page: Any,
) -> ResponseReturnValue:
    actor = current_actor()
    identification = fetch(actor, Identification, identification_id)

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        decide(actor, identification, **data)
        return done(message, _url(identification))

    facts = pair_facts(identification.case, current_person(actor, identification.person_id))
    return form_page(schema, save, facts=facts, back=("The identification", _url(identification)), **page)


@pages.route("/<identification_id>/send-back", methods=["GET", "POST"])
@requires(Permission.IDENTIFICATION_APPROVE)
def send_back(identification_id: str) -> ResponseReturnValue:
    message, intro = "The proposal has gone back to reconciliation.", "Say what is missing. It can be proposed again."
    return _decision(
        identification_id, service.send_back, message, title="Do not approve", button="Send it back", intro=intro
    )


@pages.route("/<identification_id>/withdraw", methods=["GET", "POST"])
@requires(Permission.RECONCILE)
def withdraw(identification_id: str) -> ResponseReturnValue:
    message, title = "The proposal is withdrawn.", "Withdraw the proposal"
    return _decision(identification_id, service.withdraw_proposal, message, title=title, button="Withdraw it")


@pages.route("/<identification_id>/revoke", methods=["GET", "POST"])
@requires(Permission.IDENTIFICATION_APPROVE)
def revoke(identification_id: str) -> ResponseReturnValue:
    return _decision(
        identification_id,
        service.revoke,
        "The identification is revoked. The remains are on hold, and the notification team has an urgent task.",
        title="Revoke the identification",
        button="Revoke this identification",
        danger=True,
        intro="This stops the notification, takes back a cleared name and holds the remains. Remains that were "
        "identified only by re-association with these lose their identification too. It cannot be undone. "
        "The notification team will read your reason, so name no other person in it.",
    )


@pages.route("/<identification_id>/uphold", methods=["GET", "POST"])
@requires(Permission.IDENTIFICATION_APPROVE)
def reaffirm(identification_id: str) -> ResponseReturnValue:
    identification = fetch(current_actor(), Identification, identification_id)
    differences = service.new_differences(identification, service.dossier_for(current_actor(), identification))
    reason = LongText("Why it still stands", required=True, section="Decision" * bool(differences))
    schema, explanations_in = schemas.explaining(differences, reason=reason)
    return _decision(
        identification_id,
        lambda actor, one, **data: service.reaffirm(
            actor, one, explanations=explanations_in(data), reason=data["reason"]
        ),
        "The identification is upheld.",
        schema,
        title="Uphold the identification",
        button="Uphold it",
    )


@pages.route("/<identification_id>/recall", methods=["GET", "POST"])
@requires(Permission.IDENTIFICATION_APPROVE)
def recall(identification_id: str) -> ResponseReturnValue:
    message, title = "What became of the remains is recorded.", "Account for the released remains"
    return _decision(
        identification_id, service.record_recall, message, schemas.RecallSchema, title=title, button="Record it"
    )


@pages.get("/<identification_id>/report.pdf")
@requires(Permission.RECONCILE, Permission.IDENTIFIED_FILE_VIEW)
def printed(identification_id: str) -> ResponseReturnValue:
    actor = current_actor()
    identification = fetch(actor, Identification, identification_id)
    if identification.state is not IdentificationState.APPROVED and not actor.can(Permission.RECONCILE):
        raise Forbidden("A case's file opens to your position only while its identification is approved.")
    content = report.identification_report(actor, identification)
    log_read(actor, identification, EXPORTED)
    return pdf_response(content, f"identification-{identification.case.number}")


@pages.route("/policy", methods=["GET", "POST"])
@requires(Permission.IDENTIFICATION_APPROVE)
def set_policy() -> ResponseReturnValue:
    actor = current_actor()

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        rules = Rules(int(data["primary_needed"]), int(data["secondary_needed"]), data["approver_is_independent"])
        service.set_policy(actor, rules, reason=data["reason"], version=data.get("version"))
        return done("The policy is saved. It applies to everything not yet approved.", url_for(".index"))

    return form_page(
        schemas.PolicySchema,
        save,
        title="Identification policy",
        button="Save the policy",
        intro="Whatever the policy, a second person approves, and neither a score nor recognition by sight counts.",
        initial=asdict(rules_of(actor)),
        record=find_newest(actor, Policy),
        back=("Identifications", url_for(".index")),
    )
