import json
from collections.abc import Callable
from typing import Any

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.branch import Line
from coroner.clock import write_day
from coroner.forms.common import ReasonSchema
from coroner.forms.form import form_page
from coroner.forms.schema import FormSchema
from coroner.ledger.queries import fetch, history
from coroner.ledger.reads import EXPORTED, log_read
from coroner.web.guard import current_actor, requires
from coroner.web.listing import page_of
from coroner.web.responses import done, file_response, pdf_response
from morgue.certificates import deadlines, schemas, service, worksheet
from morgue.certificates.fhir import death_record
from morgue.certificates.models import Certificate, CertificateState
from morgue.certificates.subjects import persons_by_id, subject_of
from morgue.stations.models import Case
from morgue.stations.service import cases_by_id

pages = Blueprint("certificates", __name__, url_prefix="/certificates")
READERS = (Permission.CERTIFY, Permission.CERTIFICATES_REGISTER)


def task_lines(actor: Actor, tasks: list[deadlines.Task]) -> list[Line]:
    persons = persons_by_id(actor, (task.person_id for task in tasks))
    cases, now, lines = cases_by_id(actor, (task.case_id for task in tasks)), actor.incident.today(), []
    for task in tasks:
        number = cases[task.case_id].number if task.case_id else ""
        url = url_for("certificates.show", certificate_id=task.certificate.id) if task.certificate else None
        if not url and actor.can(Permission.CERTIFY):
            url = url_for("certificates.write", case_id=task.case_id)
        due = f"due {write_day(task.due_on)}" if task.due_on and not task.is_in_doubt else ""
        state = task.certificate.state.label if task.certificate else "Not begun"
        is_late = task.is_in_doubt or bool(task.due_on and task.due_on < now)
        tone = "danger" if is_late else "warning" if task.due_on == now else "info" if task.next_step else "good"
        title = persons[task.person_id].name if task.person_id else "Unidentified"
        lines.append(
            Line(title, ", ".join(filter(None, (number, state, due))), url, task.next_step or "Complete", tone)
        )
    return lines


@pages.get("/")
@requires(*READERS)
def index() -> ResponseReturnValue:
    actor = current_actor()
    page = page_of(deadlines.tasks(actor))
    return render_template("certificates/index.html", page=page, lines=task_lines(actor, list(page.items)))


@pages.route("/of/<case_id>", methods=["GET", "POST"])
@requires(Permission.CERTIFY)
def write(case_id: str) -> ResponseReturnValue:
    actor = current_actor()
    case = fetch(actor, Case, case_id)
    subject = subject_of(actor, case)
    existing = next(iter(service.certificates_of(actor, subject)), None)
    log_read(actor, existing or subject.person or case)

    def keep(data: dict[str, Any]) -> ResponseReturnValue:
        certificate = service.write_certificate(actor, case, **data)
        message = "The draft is saved." if certificate.state is CertificateState.DRAFT else "The death is certified."
        return done(message, url_for(".show", certificate_id=certificate.id))

    amending = existing is not None and existing.state is not CertificateState.DRAFT
    return form_page(
        schemas.AmendmentSchema if amending else schemas.DraftSchema,
        keep,
        title=subject.title,
        caption="Amend the death certificate" if amending else "Death certificate worksheet",
        intro=f"One certificate covers all of these remains: {', '.join(one.number for one in subject.cases)}.",
        button="Sign the amendment" if amending else "Save",
        record=existing,
        initial=None if existing else service.first_worksheet(actor, subject),
        back=("Death certificates", url_for(".index")),
    )


@pages.get("/<certificate_id>")
@requires(*READERS)
def show(certificate_id: str) -> ResponseReturnValue:
    actor = current_actor()
    certificate = fetch(actor, Certificate, certificate_id)
    subject = service.subject_of_certificate(actor, certificate)
    log_read(actor, certificate)
    return render_template(
        "certificates/certificate.html",
        certificate=certificate,
        subject=subject,
        title=worksheet.title_of(certificate, subject),
        doubt=certificate.state is not CertificateState.VOID and service.doubt_about(actor, certificate, subject),
        sections=worksheet.sections(actor, certificate),
        progress=worksheet.progress(actor, certificate),
        revisions=history(certificate),
    )


@pages.get("/<certificate_id>/worksheet.pdf")
@requires(*READERS)
def pdf(certificate_id: str) -> ResponseReturnValue:
    actor = current_actor()
    certificate = fetch(actor, Certificate, certificate_id)
    log_read(actor, certificate, EXPORTED)
    content = worksheet.worksheet_pdf(actor, certificate, service.subject_of_certificate(actor, certificate))
    return pdf_response(content, f"certificate-{certificate.created_seq}")


@pages.get("/<certificate_id>/vrdr.json")
@requires(*READERS)
def fhir_document(certificate_id: str) -> ResponseReturnValue:
    actor = current_actor()
    certificate = fetch(actor, Certificate, certificate_id)
    content = json.dumps(death_record(actor, certificate), ensure_ascii=False, indent=1).encode()
    log_read(actor, certificate, EXPORTED)
    return file_response(content, f"death-record-{certificate.created_seq}.json", "application/fhir+json")


_STEPS: dict[str, tuple[str, type[FormSchema], Callable[..., None]]] = {
    "filing": ("Sent to the registrar", schemas.FilingSchema, service.file_certificate),
    "registration": ("Record the registration", schemas.RegistrationSchema, service.register_certificate),
    "permit": ("Record the permit for disposition", schemas.PermitSchema, service.record_permit),
}


@pages.route("/<certificate_id>/<any(filing, registration, permit):step>", methods=["GET", "POST"])
@requires(Permission.CERTIFICATES_REGISTER)
def advance(certificate_id: str, step: str) -> ResponseReturnValue:
    actor, (title, schema, run) = current_actor(), _STEPS[step]
    certificate, here = fetch(actor, Certificate, certificate_id), url_for(".show", certificate_id=certificate_id)

    def record(data: dict[str, Any]) -> ResponseReturnValue:
        run(actor, certificate, **data)
        if step == "registration" and not certificate.permit:
            return done("The death is registered.", url_for(".advance", certificate_id=certificate_id, step="permit"))
        return done("That is recorded.", here)

    initial = dict.fromkeys(("filed_on", "registered_on", "issued_on"), actor.incident.today())
    return form_page(
        schema,
        record,
        title=title,
        caption=certificate.decedent.name or "Unidentified",
        button="Record it",
        initial=initial | {"file_number": certificate.file_number},
        back=("Certificate", here),
    )


@pages.route("/<certificate_id>/void", methods=["GET", "POST"])
@requires(*READERS)
def void(certificate_id: str) -> ResponseReturnValue:
    actor, here = current_actor(), url_for(".show", certificate_id=certificate_id)
    certificate = fetch(actor, Certificate, certificate_id)

    def record(data: dict[str, Any]) -> ResponseReturnValue:
        service.void_certificate(actor, certificate, **data)
        return done("The certificate is void. If the registrar has it, tell them now.", here, "warning")

    intro = "It stays on the record, marked void. To correct a certificate, the pathologist amends it instead."
    return form_page(
        ReasonSchema, record, title="Void this certificate", button="Void it", intro=intro, danger=True,
        caption=certificate.decedent.name, back=("Certificate", here),
    )  # fmt: skip


@pages.route("/deadlines", methods=["GET", "POST"])
@requires(Permission.RELEASE_EXCEPTION_APPROVE)
def settings() -> ResponseReturnValue:
    actor = current_actor()

    def keep(data: dict[str, Any]) -> ResponseReturnValue:
        deadlines.set_deadlines(actor, **data)
        return done("The deadlines are saved.", url_for(".index"))

    return form_page(
        schemas.DeadlinesSchema,
        keep,
        title="Statutory deadlines",
        intro="In calendar days. Have your counsel confirm them for your state.",
        button="Save",
        initial=deadlines.deadlines_of(actor),
        back=("Death certificates", url_for(".index")),
    )
