"""The post-mortem record as one printed file, in the order of INTERPOL's blocks. It holds no picture of remains."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime

from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import CondPageBreak

from coroner import clock
from coroner.access import accounts
from coroner.access.actor import Actor
from coroner.forensics import dental
from coroner.forensics.dental import DentalChart, Notation
from coroner.forensics.description import write_weight
from coroner.ledger.queries import history
from coroner.ledger.reads import EXPORTED, log_read
from coroner.printing import fonts
from coroner.printing.document import COLUMN, LABEL, MARGIN, Document
from evidence.effects.service import effects_of
from evidence.items.service import holder_words
from evidence.photos.service import all_attachments
from morgue.examination import leads
from morgue.examination.forms import forms_of
from morgue.examination.models import FormKind, SignedForm
from morgue.examination.reading import answers_of, description_facts, write_mark
from morgue.examination.sketch import body_sketch
from morgue.examination.specimens import specimens_of
from morgue.stations.anatomy import write_parts
from morgue.stations.codes import CaseState
from morgue.stations.groups import group_of, links_of
from morgue.stations.models import Case
from morgue.stations.service import cases_by_id, lineage_of


def case_file_pdf(actor: Actor, case: Case) -> bytes:
    state = "Examination not finished" if case.state is CaseState.OPEN else case.state.label
    document = _TitledOnEveryPage(actor, f"Post-mortem record {case.number}", f"{case.summary}. {state}.")
    add_case_file(document, case, with_names=leads.sees_names(actor, case))
    return document.render()


def add_case_file(document: Document, case: Case, *, with_names: bool = False) -> None:
    """Add the whole record to a document. A name found on remains may be another's, so it is left out by default."""
    log_read(document.actor, case, EXPORTED)
    _CaseFile(document, case, with_names).write()


class _TitledOnEveryPage(Document):
    """A loose sheet must show whose it is."""

    def reserved_heights(self) -> tuple[float, float]:
        return 0, 8

    def draw_on_every_page(self, canvas: Canvas) -> None:
        canvas.setFont(fonts.BOLD, 8)
        canvas.drawRightString(self.page_size[0] - MARGIN - 6, 42, self.title)


class _CaseFile:
    def __init__(self, document: Document, case: Case, with_names: bool) -> None:
        self.document, self.actor, self.case, self.with_names = document, document.actor, case, with_names
        self.forms = forms_of(self.actor, case)

    def write(self) -> None:
        blocks = {
            "100  Recovery and administration": self._administration,
            "300  Effects": self._effects,
            "400  Body description and prints": self._body,
            "500  Pathology and laboratory": self._pathology,
            "600  Dental": lambda: self._forms(FormKind.ODONTOLOGY),
            "700  Supporting information": self._supporting,
        }
        for title, write in blocks.items():
            self.document.heading(title)
            write()
        self._amendments()

    def _administration(self) -> None:
        case, item = self.case, self.case.item
        seal = ", ".join(filter(None, (case.seal_state and case.seal_state.label, case.seal_number)))
        pronounced = (item.pronounced_by, self._when(item.pronounced_at) if item.pronounced_at else "")
        facts = [
            ("Case number", case.number),
            ("Other numbers", ", ".join(item.aliases)),
            ("Origin", case.origin.label),
            ("Split from", ", from ".join(bag.number for bag in lineage_of(self.actor, case))),
            ("Found", "; ".join(filter(None, (self._when(item.found_at), str(item.found))))),
            ("Pronounced", ", ".join(filter(None, pronounced))),
            ("Received", f"{self._when(case.received_at)} by {accounts.name_of(case.received_by_id)}"),
            ("Weight as received", write_weight(case.weight_kg) if case.weight_kg else ""),
            ("Seal as received", seal),
            ("Tracker", accounts.name_of(case.tracker_id) if case.tracker_id else ""),
            ("Condition", case.condition.label if case.condition else ""),
            ("Parts present", write_parts(case.parts)),
            ("Hazards", ", ".join(item.warnings)),
            ("Restrictions", "\n".join(one.label for one in case.all_restrictions)),
        ]
        self.document.facts((label, words) for label, words in facts if words)
        self.document.table(
            ["Station", "State", "By", "When", "Reason"],
            [
                [
                    step.station,
                    step.state,
                    accounts.name_of(step.ended_by_id) if step.ended_at else "",
                    step.ended_at or "",
                    "; ".join(filter(None, (step.added_because, step.waived_because))),
                ]
                for step in case.steps
            ],
            [3, 2, 4, 4.2, 5],
        )
        if links := links_of(self.actor, group_of(self.actor, case)):
            cases = cases_by_id(self.actor, (one for link in links for one in (link.case_id, link.other_id)))
            rows = [[cases[one.case_id].number, cases[one.other_id].number, one.basis, one.grounds] for one in links]
            self.document.table(["Remains", "Re-associated with", "Basis", "Grounds"], rows, [3, 3.5, 4, 6])
        self._forms(FormKind.TRIAGE)

    def _effects(self) -> None:
        self._forms(FormKind.EFFECTS)
        effects = [[one.item.number, one.description, one.state] for one in effects_of(self.actor, self.case.item_id)]
        self.document.table(["Tag", "Effect", "State"], effects, [2, 6, 3], "No effect is tagged as theirs.")
        if papers := leads.papers_of(self.actor, self.case):
            rows = [
                [one.kind, one.where_found, self._named(one.given_name, one.family_name, one.born, one.number)]
                for one in papers
            ]
            self.document.table(["Papers", "Where found", "Name on them"], rows)

    def _body(self) -> None:
        self.document.paragraph("From all signed forms together", COLUMN)
        self.document.facts(description_facts(self.case.profile.description), "Not known")
        if marks := self.case.profile.features:
            listed = [self.document.cell(f"{number}. {write_mark(one)}") for number, one in enumerate(marks, 1)]
            self.document.add(body_sketch(marks), *listed)
        self._forms(FormKind.DESCRIPTION, FormKind.ANTHROPOLOGY, FormKind.PRINTS)
        if searches := leads.searches_of(self.actor, self.case):
            rows = [
                [
                    f"{one.database} {one.reference}",
                    one.created_at,
                    one.outcome,
                    self._named(one.given_name, one.family_name, one.born, one.record_number),
                ]
                for one in searches
            ]
            self.document.table(["Print search", "Submitted", "Result", "Record"], rows)

    def _pathology(self) -> None:
        self._forms(FormKind.PATHOLOGY, FormKind.RADIOLOGY, FormKind.LABORATORY)
        rows = [
            [one.number, one.item.description, holder_words(self.actor, one.item), one.result]
            for one in specimens_of(self.actor, self.case)
        ]
        self.document.table(["Specimen", "What", "Now with", "Result"], rows, [3, 5, 4, 5], "No specimen was taken.")

    def _supporting(self) -> None:
        self._forms(FormKind.PHOTOGRAPHY, FormKind.IMPORTED)
        shots = Counter(
            one.shot.label if one.shot else "Other" for one in all_attachments(self.actor, [self.case.item_id])
        )
        on_file = "; ".join(f"{shot} ({number})" for shot, number in shots.items())
        self.document.facts(
            [("Images on file", on_file and f"{on_file}. They are copied only on a legal ground.")], "None"
        )

    def _amendments(self) -> None:
        rows = [
            [form.kind, number, accounts.name_of(past.entry.actor_id), past.entry.happened, past.revision.reason]
            for form in self.forms
            if form.version > 1
            for number, past in enumerate(history(form)[1:], 2)
        ]
        if rows:
            self.document.heading("Amendments")
            self.document.table(["Form", "Revision", "By", "When", "Reason"], rows, [3, 2, 4, 4.2, 5])

    def _forms(self, *kinds: FormKind) -> None:
        for kind in kinds:
            signed = [form for form in self.forms if form.kind is kind]
            for form in reversed(signed):
                self._form(form, is_standing=form is signed[-1] or kind is FormKind.IMPORTED)
            if not signed and kind.station:
                steps = [step for step in self.case.steps if step.station is kind.station]
                why = "not on this case's route" if not steps else steps[-1].waived_because or "not done yet"
                self.document.paragraph(f"{kind.label}: not examined ({why.rstrip('.')}).", LABEL)

    def _form(self, form: SignedForm, *, is_standing: bool) -> None:
        signed = f"signed by {accounts.name_of(form.signed_by)}, {self._when(form.updated_at)}"
        revision = f", revision {form.version}" if form.version > 1 else ""
        self.document.add(
            CondPageBreak(70),
            self.document.cell(
                f"{form.kind.label}{'' if is_standing else ' (earlier visit)'}: {signed}{revision}", COLUMN
            ),
        )
        answers = answers_of(self.actor, form.kind, form.findings)
        self.document.facts(
            (answer.label, answer.words) for answer in answers if answer.words and answer.name != "teeth"
        )
        if any(form.findings.teeth.teeth):
            self._teeth(form.findings.teeth)

    def _teeth(self, chart: DentalChart) -> None:
        def cells(number: int) -> Sequence[str]:
            code = chart.code(number)
            labels = (dental.tooth_label(number, one, "B" in code.partition("-")[2]) for one in Notation)
            return [*labels, code, dental.describe_code(code)]

        headings = ["Univ.", "FDI", "WinID"]
        rows = [[*cells(number), *cells(33 - number)] for number in range(1, 17)]
        self.document.table([*headings, "Upper jaw", *headings, "Lower jaw"], rows, [1.1, 0.9, 2, 4.5] * 2)

    def _named(self, given_name: str, family_name: str, born: object, number: str) -> str:
        words = ", ".join(filter(None, (f"{given_name} {family_name}".strip(), f"born {born}" if born else "", number)))
        return words if self.with_names or not words else "Shown to reconciliation"

    def _when(self, moment: datetime) -> str:
        return clock.write_moment(moment, self.actor.incident.zone)
