"""One person's checklist, their clearance, and the door."""

from functools import partial
from typing import Any

from flask import render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner.access import sessions
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.staffing import people_who_can
from coroner.forms.common import ReasonSchema
from coroner.forms.form import Form, form_page
from coroner.ledger.queries import fetch, find_all
from coroner.ledger.reads import EXPORTED, log_read
from coroner.web.guard import current_actor, requires
from coroner.web.responses import done, pdf_response
from evidence.custody.holds import may_lift
from morgue.certificates.deadlines import day_after, deadlines_of
from morgue.certificates.subjects import subject_to_work_on
from morgue.release import duties, log, papers, schemas, service
from morgue.release.checklist import Checklist, checklist_for, repatriation_of
from morgue.release.log_views import pages as pages
from morgue.release.log_views import release_lines
from morgue.release.models import FuneralHome, Release, ReleaseState, Substitute, SubstituteState
from morgue.release.packet import release_packet
from morgue.stations.models import Case
from morgue.stations.pages import whereabouts

_MANAGE = Permission.RELEASE_MANAGE


@pages.context_processor
def _for_templates() -> dict[str, Any]:
    return {"whereabouts": partial(whereabouts, current_actor())}


def _checklist(actor: Actor, case_id: str) -> Checklist:
    """For all of the person's remains that are here, or with ?only=yes for this one bag."""
    case = fetch(actor, Case, case_id)
    in_care = subject_to_work_on(actor, case).in_care
    return checklist_for(actor, [case] if request.args.get("only") else in_care or [case])


def _checklist_url(case_id: str) -> str:
    return url_for(".checklist", case_id=case_id, only=request.args.get("only"))


@pages.route("/case/<case_id>", methods=["GET", "POST"])
@requires(_MANAGE)
def checklist(case_id: str) -> ResponseReturnValue:
    actor = current_actor()
    found, form = _checklist(actor, case_id), Form(schemas.ClearSchema)
    subject = found.subject
    log_read(actor, subject.person or found.cases[0])

    def clear(data: dict[str, Any]) -> ResponseReturnValue:
        seen = request.form.get("basis", "").split()
        release = service.clear(actor, found.cases, appointment_at=data["appointment_at"], seen=seen)
        return done(f"Cleared for {release.funeral_home}.", url_for(".show", release_id=release.id))

    if answer := form.handle(clear):
        return answer
    covering = service.clearances_covering(actor, found.cases)
    earlier = find_all(actor, Release, Release.person_id.in_(subject.person_ids))
    identified_at = max((one.approved_at or one.updated_at for one in subject.identifications.values()), default=None)
    page = render_template(
        "release/checklist.html",
        found=found,
        form=form,
        case_id=case_id,
        only=request.args.get("only"),
        may_lift=may_lift,
        standing=next((one for one in covering if not service.lapse_of(actor, one)), None),
        earlier=release_lines(actor, earlier),
        keep_samples_until=identified_at and day_after(actor, identified_at, deadlines_of(actor).keep_samples_days),
    )
    return page, form.status


@pages.route("/case/<case_id>/substitute", methods=["GET", "POST"])
@requires(_MANAGE)
def ask_substitute(case_id: str) -> ResponseReturnValue:
    actor = current_actor()
    found = _checklist(actor, case_id)

    def ask(data: dict[str, Any]) -> ResponseReturnValue:
        papers.ask_substitute(actor, found.cases, **data)
        return done("The Morgue Branch OIC or the commander must now approve it.", _checklist_url(case_id))

    gap = found.gap or papers.refuse_substitute()
    return form_page(
        schemas.SubstituteSchema(actor, gap),
        ask,
        title="What takes the place of the missing condition?",
        caption=found.subject.title,
        intro=f"{gap.label}. A second person must approve what stands in.",
        button="Ask for approval",
        facts=[("Remains", ", ".join(case.number for case in found.cases))],
        initial={"ground": gap.grounds[0]} if len(gap.grounds) == 1 else None,
        back=("Checklist", _checklist_url(case_id)),
    )


@pages.post("/substitutes/<substitute_id>/approve")
@requires(Permission.RELEASE_EXCEPTION_APPROVE)
def approve_substitute(substitute_id: str) -> ResponseReturnValue:
    substitute = fetch(current_actor(), Substitute, substitute_id)
    papers.approve_substitute(current_actor(), substitute)
    return done("It is approved.", _checklist_url(substitute.case_id))


@pages.route("/substitutes/<substitute_id>/decline", methods=["GET", "POST"])
@requires(_MANAGE)
def decline_substitute(substitute_id: str) -> ResponseReturnValue:
    substitute = fetch(current_actor(), Substitute, substitute_id)
    back = _checklist_url(substitute.case_id)

    def decline(data: dict[str, Any]) -> ResponseReturnValue:
        papers.decline_substitute(current_actor(), substitute, **data)
        return done("It no longer counts.", back)

    return form_page(
        ReasonSchema,
        decline,
        title="Decline or withdraw what stands in",
        intro="The condition is then missing again, and any clearance that rests on it lapses.",
        facts=[("Situation", substitute.gap.label), (substitute.ground.label, substitute.reference)],
        button="Decline it" if substitute.state is SubstituteState.ASKED else "Withdraw it",
        back=("Checklist", back),
    )


@pages.route("/case/<case_id>/repatriation", methods=["GET", "POST"])
@requires(_MANAGE)
def repatriation(case_id: str) -> ResponseReturnValue:
    actor = current_actor()
    case = fetch(actor, Case, case_id)
    subject = subject_to_work_on(actor, case)

    def keep(data: dict[str, Any]) -> ResponseReturnValue:
        papers.record_repatriation(actor, case, **data)
        return done("The papers are recorded.", _checklist_url(case_id))

    return form_page(
        schemas.RepatriationSchema,
        keep,
        title="Repatriation papers",
        caption=subject.title,
        intro="Save what you have so far. The notification team records the notice to the consulate. Each country has "
        "its own rules, so ask its consulate what else it needs.",
        button="Save",
        initial=repatriation_of(actor, subject) or {"country": subject.person and subject.person.nationality},
        back=("Checklist", _checklist_url(case_id)),
    )


@pages.route("/case/<case_id>/duty", methods=["GET", "POST"])
@requires(_MANAGE)
def duty(case_id: str) -> ResponseReturnValue:
    actor, back = current_actor(), url_for(".unidentified")
    case = fetch(actor, Case, case_id)

    def keep(data: dict[str, Any]) -> ResponseReturnValue:
        duties.record_duty(actor, case, **data)
        return done("That is recorded.", back)

    return form_page(
        schemas.DutySchema, keep, title="Record a duty done", caption=case.number, button="Record it",
        initial={"done_on": actor.incident.today()}, back=("Unidentified", back),
    )  # fmt: skip


@pages.get("/<release_id>")
@requires(_MANAGE)
def show(release_id: str) -> ResponseReturnValue:
    actor = current_actor()
    release = fetch(actor, Release, release_id)
    log_read(actor, release)
    return render_template(
        "release/release.html",
        release=release,
        lapse=release.state is not ReleaseState.RELEASED and service.lapse_of(actor, release),
        came_back=log.taken_back(actor, [release]).get(release.id),
        home=fetch(actor, FuneralHome, release.funeral_home_id),
        cases=service.cases_of(actor, release),
    )


@pages.route("/<release_id>/appointment", methods=["GET", "POST"])
@requires(_MANAGE)
def appointment(release_id: str) -> ResponseReturnValue:
    release, here = fetch(current_actor(), Release, release_id), url_for(".show", release_id=release_id)

    def book(data: dict[str, Any]) -> ResponseReturnValue:
        service.book(current_actor(), release, **data)
        return done("The time is set.", here)

    return form_page(
        schemas.AppointmentSchema, book, title="Set the time", caption=release.title, button="Save",
        initial=release, back=(release.name, here),
    )  # fmt: skip


@pages.route("/<release_id>/withdraw", methods=["GET", "POST"])
@requires(_MANAGE)
def withdraw(release_id: str) -> ResponseReturnValue:
    release, here = fetch(current_actor(), Release, release_id), url_for(".show", release_id=release_id)

    def take_back(data: dict[str, Any]) -> ResponseReturnValue:
        service.withdraw(current_actor(), release, **data)
        return done(f"The clearance is withdrawn. Tell {release.funeral_home}.", here, "warning")

    return form_page(
        ReasonSchema, take_back, title="Withdraw the clearance", caption=release.title, button="Withdraw it",
        danger=True, back=(release.name, here),
    )  # fmt: skip


@pages.route("/<release_id>/door", methods=["GET", "POST"])
@requires(_MANAGE)
def door(release_id: str) -> ResponseReturnValue:
    """It shows no tag number, so that each must be read off a bag."""
    actor, here = current_actor(), url_for(".show", release_id=release_id)
    release, form = fetch(actor, Release, release_id), Form(schemas.DoorSchema)

    def hand_over(data: dict[str, Any]) -> ResponseReturnValue:
        badge, secret = data.pop("second_badge"), data.pop("second_secret")
        witness = sessions.second_person(actor, badge, secret, Permission.RELEASE_WITNESS)
        service.hand_over(actor, release, witness=witness, **data)
        return done(f"Released to {release.funeral_home}. Print the packet for the driver.", here)

    if released := form.handle(hand_over):
        return released
    witnesses = [one.name for one in people_who_can(actor, Permission.RELEASE_WITNESS) if one.id != actor.id]
    lapse = service.lapse_of(actor, release)
    return render_template(
        "release/door.html", release=release, form=form, lapse=lapse, witnesses=witnesses
    ), form.status


@pages.get("/<release_id>/packet.pdf")
@requires(_MANAGE)
def packet(release_id: str) -> ResponseReturnValue:
    actor = current_actor()
    release = fetch(actor, Release, release_id)
    log_read(actor, release, EXPORTED)
    return pdf_response(release_packet(actor, release), f"{actor.incident.code}-release-{release.serial}")
