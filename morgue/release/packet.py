"""The release packet: the receipt, the conditions as they stood, and each bag's chain of custody."""

from coroner.access import accounts
from coroner.access.actor import Actor
from coroner.ledger.queries import fetch, find_all
from coroner.printing.document import Document, drawn_signature
from evidence.custody.report import write_custody
from family_assistance.kin.models import Authorization
from morgue.release.models import FuneralHome, Release, ReleaseState
from morgue.release.service import cases_of


def release_packet(actor: Actor, release: Release) -> bytes:
    is_released, to = release.state is ReleaseState.RELEASED, release.recipient
    title = "Release of remains" if is_released else f"{release.state.label}: not a receipt"
    document = Document(actor, title, f"{release.title}, {release.name}")
    home, cases = fetch(actor, FuneralHome, release.funeral_home_id), cases_of(actor, release)
    document.facts(
        [
            ("Funeral home", ", ".join(filter(None, (release.funeral_home, home.address)))),
            ("Its license", home.licence),
            ("Cleared by", accounts.name_of(release.cleared_by_id)),
            ("Cleared at", release.created_at),
            *([("Further remains", "Other remains of this person were released before.")] * release.is_further),
        ]
    )
    document.heading("Remains")
    document.table(
        ["Tag", "What", "For the funeral director"],
        [
            [case.number, case.kind, "; ".join([*case.item.warnings, *(one.label for one in case.all_restrictions)])]
            for case in cases
        ],
        (2, 2, 5),
    )
    if is_released and to:
        document.heading("At the door")
        checkers = " and ".join(map(accounts.name_of, (release.released_by_id, release.witness_id)))
        document.facts(
            [
                ("Released at", release.released_at),
                ("Every tag scanned by", checkers),
                ("Received by", f"{to.name}, who showed: {to.identity_shown}"),
                ("Vehicle", release.vehicle),
                ("Signature", drawn_signature(release.signature)),
            ]
        )
    document.heading("Conditions, as they stood at clearance")
    document.facts((condition.label, condition.detail) for condition in release.conditions)
    for authorization in find_all(actor, Authorization, Authorization.id.in_(release.basis)):
        document.heading("Authorization by next of kin")
        document.facts(
            [("Disposition", authorization.disposition), ("Their wishes", authorization.wishes)], "Not stated"
        )
        document.facts(
            (
                f"{one.name} ({one.relationship.label})",
                drawn_signature(one.strokes) if one.strokes else "Signed on paper",
            )
            for one in authorization.signatures
        )
    for case in cases:
        document.page_break()
        document.heading(f"Chain of custody of {case.number}")
        write_custody(document, case.item)
    return document.render()
