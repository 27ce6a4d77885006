"""The identification report, printed from the evidence that was frozen at approval."""

from coroner.access.actor import Actor
from coroner.access.restricted.veil import veil_text
from coroner.errors import NotFound
from coroner.forensics.dental import describe_code, fdi_number
from coroner.forensics.description import Description, write_height, write_range, write_weight
from coroner.forensics.features import Feature
from coroner.ledger.queries import find_newest, history
from coroner.printing.document import LABEL, Document
from morgue.identification.models import FrozenEvidence, Identification, IdentificationState
from morgue.matching.engine.differences import tooth_verdicts
from morgue.matching.leads import write_chance, write_ratio


def identification_report(actor: Actor, identification: Identification) -> bytes:
    """It checks no permission."""
    frozen = find_newest(actor, FrozenEvidence, FrozenEvidence.identification_id == identification.id)
    if frozen is None:
        raise NotFound("There is no report until the identification is approved.")
    is_revoked = identification.state is IdentificationState.REVOKED
    title = "REVOKED identification report" if is_revoked else "Identification report"
    document = Document(actor, title, f"{frozen.case_number} as {frozen.person_name}")
    if is_revoked:
        document.facts([("Revoked", identification.ended_at), ("Because", identification.ended_because)])
        document.heading("As it was approved")
    document.facts(
        [
            (
                "Remains",
                f"{frozen.case_number}. {frozen.remains}" + (f", {frozen.condition.value}" if frozen.condition else ""),
            ),
            ("Identified as", f"{frozen.person_name}, {frozen.person_number}. {frozen.person_summary}"),
            ("By", "; ".join(method.label for method in identification.methods)),
            ("Proposed by", frozen.proposed_by),
            ("Proposed", identification.created_at),
            ("Approved by", frozen.approved_by),
            ("Approved", identification.approved_at),
            ("Policy", frozen.policy),
            *([("Reasoning", identification.reasoning)] if identification.reasoning else []),
        ]
    )
    document.heading("Comparison reports")
    document.table(
        ("Method", "Conclusion", "Specialist", "Findings"),
        (
            (one.method, one.conclusion, f"{one.specialist} {one.reference}".strip(), veil_text(one.grounds))
            for one in frozen.opinions
        ),
        (2, 2, 2.4, 5),
    )
    document.heading("Contradictions, and how they were resolved")
    explained = ((one.contradiction, one.explanation) for one in frozen.explained)
    document.table(("Contradiction", "Explanation"), explained, empty="None was found.")
    _records(document, frozen)
    _ranking(document, frozen)
    if later := [past for past in history(identification)[2:] if past.revision.reason]:
        document.heading("Since approval")
        document.table(
            ("When", "What", "Reason"), ((p.entry.happened, p.entry.label, p.revision.reason) for p in later)
        )
    document.signature_lines(f"Proposed by {frozen.proposed_by}", f"Approved by {frozen.approved_by}")
    return document.render()


def _described(one: Description) -> list[object]:
    measures = (one.height_cm and write_height(one.height_cm), one.weight_kg and write_weight(one.weight_kg))
    return [
        value or "Not known"
        for value in (one.sex, write_range(one.age_min, one.age_max), *measures, one.hair_color, one.eye_color)
    ]


def _listed(features: tuple[Feature, ...]) -> str:
    lines = (", ".join(filter(None, (one.kind.label, one.place, one.description, one.serial))) for one in features)
    return "\n".join(lines) or "None recorded"


def _records(document: Document, frozen: FrozenEvidence) -> None:
    found, told = frozen.found, frozen.told
    document.heading("The two records at approval")
    labels = ("Sex", "Age", "Stature", "Weight", "Hair", "Eyes")
    rows = [*zip(labels, _described(found.description), _described(told.description), strict=True)]
    rows.append(("Marks and belongings", _listed(found.features), _listed(told.features)))
    document.table(("", "Post-mortem", "Ante-mortem"), rows, (1, 2.5, 2.5))
    verdicts, charted = tooth_verdicts(found.teeth, told.teeth), range(1, 33)
    plain = [n for n in charted if found.teeth.code(n) == told.teeth.code(n) == "V"]
    notable = [n for n in charted if n not in plain and (found.teeth.code(n) or told.teeth.code(n))]
    if plain or notable:
        document.heading("Teeth")
        document.table(
            ("Universal (FDI)", "Post-mortem", "Ante-mortem", "Comparison"),
            (
                (
                    f"{n} ({fdi_number(n)})",
                    *(describe_code(side.teeth.code(n)) for side in (found, told)),
                    verdicts.get(n, "Not comparable"),
                )
                for n in notable
            ),
            (1.2, 3, 3, 1.8),
        )
        if plain:
            document.paragraph(f"Unrestored on both charts: {', '.join(map(str, plain))}.", LABEL)


def _ranking(document: Document, frozen: FrozenEvidence) -> None:
    document.heading(f"The ranking, by engine version {frozen.engine_version}")
    if frozen.posterior is None:
        document.paragraph(
            "The ranking had not yet caught up with these records. It plays no part in the decision.", LABEL
        )
        return
    total = write_ratio(sum(one.log10_ratio for one in frozen.weights))
    summary = f"Together: {total}. Probability among all the missing: {write_chance(frozen.posterior)}."
    document.paragraph(f"{summary} The ranking finds leads; the identification rests on the reports above.", LABEL)
    rows = ((one.part, write_ratio(one.log10_ratio), one.sentence) for one in frozen.weights)
    document.table(("Part", "Weight", "Why"), rows, (2, 2, 6), empty="Nothing could be compared.")
