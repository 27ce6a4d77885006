"""Drafting, signing and amending a station's form."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import reduce
from typing import Any

import msgspec

from coroner import clock
from coroner.access.actor import Actor
from coroner.errors import Refused, Stale
from coroner.forensics.description import Condition, Description
from coroner.forensics.restrictions import Restriction
from coroner.ledger.actions import Action
from coroner.ledger.queries import find_all
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from evidence.photos.models import Shot
from evidence.photos.service import all_attachments
from morgue.examination.findings import Extent, Findings, Outcome, Species
from morgue.examination.merging import merged_profile, overlaid
from morgue.examination.models import Draft, FormKind, SignedForm
from morgue.stations import service as stations
from morgue.stations.anatomy import WHOLE_BODY
from morgue.stations.codes import CaseState, RemainsKind, StepState
from morgue.stations.groups import part_conflicts, same_person_as
from morgue.stations.models import Case
from morgue.stations.providers import identified_as

DRAFTED = Action("station_draft.saved", "Saved a draft of a station's form")
DRAFT_CLOSED = Action("station_draft.closed", "Finished with a draft")
SIGNED = Action("station_form.signed", "Signed a station's form")
AMENDED = Action("station_form.amended", "Amended a station's form")
FINDINGS_MERGED = Action("case.findings_merged", "Added findings to a case")

_LARGEST_DRAFT = 200_000
SIGNERS = tuple(kind.permission for kind in FormKind if kind is not FormKind.IMPORTED)


def forms_of(actor: Actor, case: Case) -> list[SignedForm]:
    """Oldest first. Of a station that was repeated, the last one stands."""
    return find_all(actor, SignedForm, SignedForm.case_id == case.id, SignedForm.is_withdrawn.is_(False))


def standing_forms(forms: Sequence[SignedForm]) -> dict[FormKind, SignedForm]:
    return {form.kind: form for form in forms}


def edition(forms: Sequence[SignedForm], kind: FormKind) -> int:
    """It grows with each signing and amendment of that kind of form, so that an edit can tell if it is stale."""
    return sum(form.version for form in forms if form.kind is kind)


def is_amendment(case: Case, kind: FormKind, forms: Sequence[SignedForm]) -> bool:
    """Whether signing now would change a signed form, and not finish a visit to the station."""
    step = stations.open_step(case, kind.station) if kind.station else None
    return kind in standing_forms(forms) and not (step and step.state is StepState.IN_PROGRESS)


def check_writable(actor: Actor, case: Case, kind: FormKind, forms: Sequence[SignedForm]) -> None:
    actor.require(kind.permission)
    if kind is FormKind.IMPORTED:
        raise Refused("An imported record cannot be changed. Withdraw the import, or sign the station's own form.")
    if is_amendment(case, kind, forms):
        return
    if kind.station is None:
        stations.refuse_unless_here(actor, case)
    elif stations.check_scan_in(actor, case, kind.station).state is not StepState.IN_PROGRESS:
        raise Refused(f"Scan {case.number} in at {kind.label} first, so that the form goes on the right remains.")


def open_drafts(actor: Actor, case: Case, kind: FormKind) -> list[Draft]:
    """The actor's own first, then the newest."""
    drafts = find_all(actor, Draft, Draft.case_id == case.id, Draft.kind == kind, Draft.is_open.is_(True))
    return sorted(drafts, key=lambda draft: (draft.author_id == actor.account_id, draft.updated_at), reverse=True)


@command(*SIGNERS)
def save_draft(actor: Actor, /, case: Case, kind: FormKind, typed: Mapping[str, Any], *, began_from: int) -> None:
    """Keep what is typed so far, valid or not."""
    forms = forms_of(actor, case)
    check_writable(actor, case, kind, forms)
    signed = standing_forms(forms).get(kind)
    if signed and signed.signed_by == actor.id and began_from != edition(forms, kind):
        raise Refused("You have signed this form since. Load the page again.")  # an autosave that came late
    if len(msgspec.json.encode(typed)) > _LARGEST_DRAFT:
        raise Refused("This is too long to keep as a draft. Shorten the notes, and attach the rest as a document.")
    own = [draft for draft in open_drafts(actor, case, kind) if draft.author_id == actor.id]
    draft = own[0] if own else Draft(case_id=case.id, kind=kind, author_id=actor.id)
    if draft.typed != typed or draft.began_from != began_from:
        draft.update(typed=dict(typed), began_from=began_from)
        save(actor, draft, DRAFTED)


@command(*SIGNERS)
def discard_draft(actor: Actor, /, case: Case, kind: FormKind) -> None:
    for draft in open_drafts(actor, case, kind):
        if draft.author_id == actor.id:
            draft.is_open = False
            save(actor, draft, DRAFT_CLOSED)


@command(*SIGNERS)
def sign(
    actor: Actor, /, case: Case, kind: FormKind, findings: Findings, *, began_from: int | None = None, reason: str = ""
) -> SignedForm:
    """Lock the form and finish the station. On a form that is signed already it is an amendment, with a `reason`."""
    forms = forms_of(actor, case)
    check_writable(actor, case, kind, forms)
    if began_from is not None and began_from != edition(forms, kind):
        raise Stale
    _require_grounds(actor, case, kind, findings)
    amended = None
    if is_amendment(case, kind, forms):
        form = standing_forms(forms)[kind]
        if not reason.strip():
            raise Refused("This form is signed. Give the reason for amending it.", field="reason")
        if form.findings == findings:
            raise Refused("Nothing differs from the signed form, so there is nothing to amend.")
        amended = form.findings
        form.update(findings=findings, signed_by=actor.account_id)
        save(actor, form, AMENDED, reason=reason)
    else:
        form = SignedForm(case_id=case.id, kind=kind, signed_by=actor.account_id, findings=findings)
        forms.append(save(actor, form, SIGNED, happened_at=findings.examined_at))
        if step := kind.station and stations.open_step(case, kind.station):
            stations.finish_step(actor, case, step, clock.now())
    case.condition = findings.condition or case.condition
    # An amendment to something else must not undo what the other of the two has found since.
    if kind in (FormKind.TRIAGE, FormKind.ANTHROPOLOGY) and (not amended or _class_of(amended) != _class_of(findings)):
        _classify(actor, case, findings)
    merge_into_case(actor, case, forms)
    discard_draft(actor, case, kind)
    return form


def merge_into_case(actor: Actor, case: Case, forms: Sequence[SignedForm]) -> None:
    """A step for commands that change a case's forms."""
    standing = {kind: form.findings for kind, form in standing_forms(forms).items()}
    if imported := [form.findings for form in forms if form.kind is FormKind.IMPORTED]:
        standing[FormKind.IMPORTED] = reduce(overlaid, imported)
    pathology = standing.get(FormKind.PATHOLOGY, Findings())
    case.update(profile=merged_profile(standing), cause=pathology.cause, manner=pathology.manner)
    save(actor, case, FINDINGS_MERGED)


def starting_findings(case: Case, kind: FormKind, forms: Sequence[SignedForm]) -> Findings:
    """What a form opens with. A repeat starts from the last visit, as its form takes that one's place."""
    signed = standing_forms(forms).get(kind)
    findings = signed.findings if signed else Findings()
    if is_amendment(case, kind, forms):
        return findings
    findings = replace(findings, outcome=None, examined_at=None, examiner="", no_picture_because="")
    if kind is FormKind.TRIAGE:
        return replace(findings, kind=case.kind, condition=case.condition, parts=case.listed_parts)
    is_intact = case.kind is RemainsKind.BODY and case.condition is Condition.INTACT
    if kind is FormKind.PATHOLOGY and is_intact and not signed:
        return replace(findings, description=Description(weight_kg=case.weight_kg))  # as weighed at receiving
    return findings


def lacks_pictures(actor: Actor, case: Case) -> bool:
    """Those from before it was received do not count, and nor do radiographs, prints or documents."""
    others = (Shot.IN_PLACE, Shot.RADIOGRAPH, Shot.PRINTS, Shot.DOCUMENT)
    pictures = all_attachments(actor, [case.item_id])
    return not any(one.created_seq > case.created_seq and one.shot not in others for one in pictures)


def _require_grounds(actor: Actor, case: Case, kind: FormKind, findings: Findings) -> None:
    cuts = findings.extent in (Extent.PARTIAL, Extent.FULL)
    if cuts and Restriction.NO_AUTOPSY in case.all_restrictions and not findings.incision_order:
        raise Refused("Incisions are restricted for this case. Say who ordered them.", field="incision_order")
    is_explained = findings.no_picture_because.strip() or (findings.outcome is Outcome.NOT_POSSIBLE and findings.notes)
    if kind is FormKind.PHOTOGRAPHY and not is_explained and lacks_pictures(actor, case):
        raise Refused("No picture is on the record. Add the pictures, or say why not.", field="no_picture_because")


def _class_of(findings: Findings) -> tuple[object, ...]:
    return findings.kind, findings.species, set(findings.parts)


def _classify(actor: Actor, case: Case, findings: Findings) -> None:
    """The newest word of triage or anthropology says what the remains are, and so which route they follow."""
    kind, parts = findings.kind or case.kind, findings.parts if findings.kind else findings.parts or case.listed_parts
    if findings.species is Species.NON_HUMAN:
        kind = RemainsKind.NON_HUMAN
    elif findings.species is Species.HUMAN and kind is RemainsKind.NON_HUMAN:
        kind = RemainsKind.FRAGMENT
    if kind is RemainsKind.BODY and findings.parts and set(findings.parts) != WHOLE_BODY:
        if findings.kind:
            raise Refused(
                "A whole body has every part. Untick them, or choose “Body with parts missing”.", field="parts"
            )
        kind = RemainsKind.PARTIAL
    if kind is not case.kind and case.state is CaseState.SPLIT:
        raise Refused(f"{case.number} has been split. Change the forms of the remains that came out of it.")
    if not kind.is_one_person and (case.group_id or case.id in identified_as(actor)):
        raise Refused(f"{case.number} is re-associated or identified as one person. That must be undone first.")
    same_person, changes_route = same_person_as(actor, [case]), kind is not case.kind
    case.update(kind=kind, listed_parts=parts)
    if len(same_person) > 1 and (conflicts := part_conflicts(same_person)):
        advice = "If the parts are right, have the re-association or identification undone first."
        raise Refused(" ".join([*conflicts, advice]), field="parts")
    if changes_route:
        stations.follow_route(actor, case)


def may_fill(actor: Actor, kind: FormKind) -> bool:
    return kind is not FormKind.IMPORTED and actor.can(kind.permission)
