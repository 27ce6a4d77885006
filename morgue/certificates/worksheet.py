"""A certificate in words, for its page and its PDF."""

from coroner import clock
from coroner.access import accounts
from coroner.access.actor import Actor
from coroner.printing.document import Document
from morgue.certificates import schemas
from morgue.certificates.models import Certificate, CertificateState, Death, Precision
from morgue.certificates.subjects import Subject

Facts = list[tuple[str, str]]


def time_of_death(actor: Actor, death: Death) -> str:
    at, latest = (clock.write_moment(one, actor.incident.zone) if one else "" for one in (death.at, death.latest))
    words = {
        Precision.EXACT: at,
        Precision.APPROXIMATE: f"About {at}",
        Precision.BETWEEN: f"Between {at} and {latest}",
        Precision.DATE_ONLY: f"{death.day}, time not known",
        Precision.UNKNOWN: "Not known",
    }
    return words[death.precision] if death.precision else ""


def sections(actor: Actor, certificate: Certificate) -> dict[str, Facts]:
    death, whole = certificate.death, schemas.WorksheetSchema(actor)
    rest = ("county", "place", "pronounced_at", "pronounced_by")
    chain = [
        (f"{letter}. {'Immediate cause' if letter == 'a' else 'Due to'}", f"{cause.condition}{interval}")
        for letter, cause in zip("abcdefgh", certificate.causes, strict=False)
        for interval in [f" ({cause.interval})" if cause.interval else ""]
    ]
    for name in ("contributing", "manner", "pregnancy", "autopsy", "tobacco"):
        chain.append((whole.inputs[name].label, whole.inputs[name].words_for(getattr(certificate, name))))
    return {
        "Cause and manner": chain,
        "Time and place": [
            ("Died", time_of_death(actor, death)),
            *schemas.DeathSchema(actor, only=rest).describe(death),
        ],
        "Injury": schemas.InjurySchema(actor).describe(certificate.injury),
        "The decedent": schemas.DecedentSchema(actor).describe(certificate.decedent),
    }


def progress(actor: Actor, certificate: Certificate) -> Facts:
    signed, permit = certificate.certified_at, certificate.permit
    by = (
        signed and f"{accounts.name_of(certificate.certified_by_id)}, {clock.write_moment(signed, actor.incident.zone)}"
    )
    filed, registered = (
        clock.write_day(day) if day else "" for day in (certificate.filed_on, certificate.registered_on)
    )
    return [
        ("Amended" if certificate.amendments else "Certified", by or ""),
        ("Sent to the registrar", filed),
        ("Registered", registered and f"{registered}, file number {certificate.file_number}"),
        (
            "Permit",
            f"{permit.number} of {clock.write_day(permit.issued_on)}, for {permit.destination}" if permit else "",
        ),
    ]


def worksheet_pdf(actor: Actor, certificate: Certificate, subject: Subject) -> bytes:
    unsigned = certificate.state in (CertificateState.DRAFT, CertificateState.VOID)
    mark = f"{certificate.state.label.upper()}: " if unsigned else ""
    document = Document(actor, f"{mark}Death certificate worksheet", title_of(certificate, subject))
    document.paragraph("For entry in the state's registration system. It is not a certified copy.")
    for heading, facts in sections(actor, certificate).items():
        document.heading(heading)
        document.facts(facts)
    document.heading("Certification and registration")
    document.facts(
        [("Remains", ", ".join(case.number for case in subject.cases)), *progress(actor, certificate)], "Not yet"
    )
    document.signature_lines("Certifier", "License number and date")
    return document.render()


def title_of(certificate: Certificate, subject: Subject) -> str:
    return certificate.decedent.name or subject.title
