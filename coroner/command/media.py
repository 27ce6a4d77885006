"""Media releases. The counts are frozen when one is saved, and it may name only those cleared for release."""

from collections.abc import Collection
from typing import Any

from coroner import clock, providers
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.command.models import MediaRelease
from coroner.command.names import NameFinder
from coroner.errors import Refused
from coroner.ledger.actions import Action
from coroner.ledger.queries import fetch, find_all, next_serial
from coroner.ledger.transactions import command
from coroner.ledger.writing import expect_version, save
from coroner.planning import archive
from coroner.planning.models import Approval, ApprovalState, DocumentKind, FrozenFigure
from coroner.printing.document import HEADING, LABEL, Document
from coroner.providers import ClearedName

DRAFTED = Action("media.drafted", "Drafted a media release")
SUBMITTED = Action("media.submitted", "Sent a media release for approval")
SENT_BACK = Action("media.sent_back", "Returned a media release to draft")
APPROVED = Action("media.approved", "Approved a media release")

MOST_TO_TICK = 100


def cleared_names(actor: Actor) -> dict[str, ClearedName]:
    actor.require(Permission.CLEARED_NAMES_VIEW)
    return {name.id: name for supplier in providers.CLEARED_NAMES.all() for name in supplier(actor)}


def new_names(actor: Actor) -> list[ClearedName]:
    """Those that no approved release has given as they now stand, longest cleared first."""
    approved = find_all(actor, MediaRelease, MediaRelease.state == ApprovalState.APPROVED)
    given = {(name.id, name.name) for one in approved for name in one.names}
    waiting = (one for one in cleared_names(actor).values() if (one.id, one.name) not in given)
    return sorted(waiting, key=lambda one: one.cleared_at)


def names_to_give(actor: Actor) -> list[ClearedName]:
    """To tick one by one: the first new ones, and those in a release still being written."""
    unfinished = find_all(actor, MediaRelease, MediaRelease.state != ApprovalState.APPROVED)
    offered = {name.id for one in unfinished for name in one.names}
    offered |= {one.id for one in new_names(actor)[:MOST_TO_TICK]}
    return [one for one in cleared_names(actor).values() if one.id in offered]


def no_longer_cleared(actor: Actor, release: MediaRelease) -> list[ClearedName]:
    cleared = cleared_names(actor) if release.names else {}
    return [name for name in release.names if name.id not in cleared or cleared[name.id].name != name.name]


def uncleared_in_text(actor: Actor, release: MediaRelease) -> list[str]:
    """For the approver alone: to the Information Officer it would tell who has been reported missing."""
    actor.require(Permission.MEDIA_APPROVE)
    finder = NameFinder(actor, but_not=[name.name for name in cleared_names(actor).values()])
    return finder.names_in(f"{release.headline}\n{release.body}")


def draft_release(
    actor: Actor, /, release: MediaRelease | None = None, *, figure_keys: Collection[str] = (), **words: Any
) -> MediaRelease:
    """The figures are counted afresh, before the write lock is taken."""
    actor.require(Permission.MEDIA_PREPARE)
    counted_at, figures = clock.now(), providers.figures(actor) if figure_keys else {}
    ticked = (one for one in figures.values() if one.key in figure_keys)
    frozen = tuple(FrozenFigure(one.key, one.full_label, one.value) for one in ticked)
    return _save_draft(actor, release, figures=frozen, counted_at=counted_at, **words)


@command(Permission.MEDIA_PREPARE)
def _save_draft(
    actor: Actor,
    /,
    release: MediaRelease | None,
    *,
    name_ids: Collection[str] = (),
    has_new_names: bool = False,
    has_every_name: bool = False,
    version: int | None = None,
    **values: Any,
) -> MediaRelease:
    if release:
        expect_version(release, version)
        _expect(release, ApprovalState.DRAFT)
    if has_new_names:
        name_ids = dict.fromkeys([*name_ids, *(one.id for one in new_names(actor))])
    cleared = cleared_names(actor) if name_ids or has_every_name else {}
    if not cleared.keys() >= set(name_ids):
        raise Refused("One of those names is not cleared for release. Choose again.", field="name_ids")
    release = release or MediaRelease(number=next_serial(actor, MediaRelease, MediaRelease.number))
    release.update(names=tuple(cleared[one] for one in (cleared if has_every_name else name_ids)), **values)
    return save(actor, release, DRAFTED)


@command(Permission.MEDIA_PREPARE)
def submit_release(actor: Actor, release: MediaRelease) -> None:
    _expect(release, ApprovalState.DRAFT)
    release.update(state=ApprovalState.SUBMITTED, sent_back_because="")
    save(actor, release, SUBMITTED)


@command(Permission.MEDIA_PREPARE, Permission.MEDIA_APPROVE)
def send_back(actor: Actor, release: MediaRelease, *, reason: str) -> None:
    _expect(release, ApprovalState.SUBMITTED)
    release.update(state=ApprovalState.DRAFT, sent_back_because=reason)
    save(actor, release, SENT_BACK, reason=reason)


@command(Permission.MEDIA_APPROVE)
def approve_release(
    actor: Actor, /, release: MediaRelease, *, version: int | None = None, namesakes: bool = False
) -> None:
    """`namesakes` vouches that names in the text which match uncleared persons belong to other people."""
    expect_version(release, version)
    _expect(release, ApprovalState.SUBMITTED)
    if withdrawn := no_longer_cleared(actor, release):
        raise Refused(f"No longer cleared: {', '.join(one.name for one in withdrawn)}. Send the release back.")
    if (slips := uncleared_in_text(actor, release)) and not namesakes:
        raise Refused(f"The text names someone who is not cleared: {', '.join(slips)}. Send the release back.")
    release.update(state=ApprovalState.APPROVED, approval=Approval.by(actor))
    title, pdf = f"Media release {release.number}", release_pdf(actor, release)
    release.document_id = archive.file_pdf(actor, DocumentKind.MEDIA_RELEASE, title, title, pdf).id
    save(actor, release, APPROVED, reason="Names in the text are of other people" if slips else "")


def release_pdf(actor: Actor, release: MediaRelease) -> bytes:
    status = "For release" if release.approval else "DRAFT: NOT APPROVED FOR RELEASE"
    document = Document(actor, f"Media release {release.number}", status)
    document.paragraph(release.headline, HEADING)
    if release.corrects_id:
        document.paragraph(f"This corrects media release {fetch(actor, MediaRelease, release.corrects_id).number}.")
    for paragraph in release.body.split("\n\n"):
        document.paragraph(paragraph)
    if release.figures:
        document.heading(f"Counts at {clock.write_moment(release.counted_at, actor.incident.zone)}")
        document.table(["Figure", "Count"], [(one.label, f"{one.value:,}") for one in release.figures], (3, 1))
    if release.names:
        document.heading("Identified, and their families told")
        document.table(["Name", "Age", "Of"], [(one.name, one.age, one.city) for one in release.names], (4, 1, 3))
    if release.contact:
        document.paragraph(f"Media contact: {release.contact}")
    if release.approval:
        document.paragraph(f"Approved by {release.approval.written(actor.incident.zone)}", LABEL)
    return document.render()


def _expect(release: MediaRelease, state: ApprovalState) -> None:
    if release.state is ApprovalState.APPROVED:
        raise Refused("This release is approved and cannot change. Write a new one to correct it.")
    if release.state is not state:
        raise Refused(f"This release is not ready for that. It stands as “{release.state.label}”.")
