"""A signed result on paper, printed from its stored figures alone."""

from coroner.access.actor import Actor
from coroner.access.restricted.veil import veil_text
from coroner.clock import write_moment
from coroner.forensics.dna import write_genotype
from coroner.printing.document import LABEL, Document
from morgue.dna.models import SignedResult
from morgue.dna.wording import VALIDATION, grounds_of, method_facts, write_chance, write_log_ratio, write_ratio


def signed_report(actor: Actor, signed: SignedResult) -> bytes:
    statement, report = signed.statement, signed.comparison
    assert statement is not None
    subtitle = f"{statement.case_number} and {statement.person_name} ({statement.person_number})"
    document = Document(actor, "DNA comparison" + " (withdrawn)" * bool(report.withdrawn_at), subtitle)
    ratio = write_log_ratio(statement.log10_ratio)
    facts: list[tuple[str, object]] = [
        ("Withdrawn because", report.withdrawn_because),
        ("Conclusion", report.conclusion),
        ("Likelihood ratio", f"{ratio} against someone unrelated; posterior {write_chance(statement.posterior)}"),
        ("Cautions", veil_text(" ".join(statement.cautions))),
        ("Remarks", report.grounds.removeprefix(grounds_of(statement)).strip()),
        *method_facts(statement),
        (
            "Signed by",
            f"{report.specialist}, {write_moment(report.compared_at or report.created_at, actor.incident.zone)}",
        ),
    ]
    document.facts((label, value) for label, value in facts if value)
    document.heading("Ratio at each marker")
    rows = [
        (one.marker, write_genotype(one.remains), write_ratio(one.kinship), write_ratio(one.direct))
        for one in statement.markers
    ]
    rows.append(("All markers", "", write_log_ratio(statement.log10_kinship), write_log_ratio(statement.log10_direct)))
    shown = [0, 1, *(column for column in (2, 3) if rows[-1][column])]
    headings = ("Marker", "Remains", "Against relatives", "Against a personal item")
    document.table([headings[column] for column in shown], ([row[column] for column in shown] for row in rows))
    document.paragraph(VALIDATION, LABEL)
    return document.render()
