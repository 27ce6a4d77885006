"""The lists: waiting, held, cleared, released, unclaimed and unidentified."""

from collections.abc import Sequence

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner import clock
from coroner.access import accounts
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.branch import Line
from coroner.intake.exports import table_response
from coroner.ledger.queries import find_all, select_records
from coroner.ledger.reads import log_export
from coroner.web.guard import current_actor, may_open, requires
from coroner.web.listing import page_of, page_of_query
from evidence.custody.holds import active_holds
from evidence.custody.models import Hold
from morgue.certificates.subjects import persons_by_id
from morgue.release import duties
from morgue.release import log as listing
from morgue.release.models import Release, ReleaseState, Substitute, SubstituteState
from morgue.stations.lists import (
    in_full,
)
from morgue.stations.service import cases_by_id

pages = Blueprint("release", __name__, url_prefix="/release")
_TABS = {
    "waiting": ("Waiting", "A person appears here once their identification is approved."),
    "held": ("On hold", "No identified remains are on hold."),
    "cleared": ("Cleared", "Nothing is cleared. Open someone who is waiting, and go through their checklist."),
    "released": ("Released", "Nobody has been released yet."),
    "withdrawn": ("Withdrawn", "No clearance has been withdrawn."),
    "unclaimed": ("Unclaimed", "Nobody is unclaimed. This lists those with no kin found, or whose kin have not acted."),
}


def waiting_lines(actor: Actor, people: Sequence[listing.Waiting]) -> list[Line]:
    persons = persons_by_id(actor, (one.person_id for one in people))
    cases = cases_by_id(actor, (case_id for one in people for case_id in one.case_ids))
    holds, lines = active_holds(actor, *(held for one in people for held in one.held_ids)), []
    obstacles = listing.family_obstacles(actor, people)
    for one in people:
        label, obstacle = obstacles.get(one.person_id, ("", ""))
        numbers = ("Further remains: " * one.is_further) + ", ".join(cases[case_id].number for case_id in one.case_ids)
        needs = f"Needs {', '.join(one.lacks)}." if one.lacks else ""
        held = [_hold_words(hold, one) for hold in holds if hold.subject_id in one.held_ids]
        detail = " ".join(filter(None, (f"{numbers}.", *held, obstacle, one.unclaimed_because, needs)))
        status = ("Waiting", "neutral") if one.lacks else ("Review", "info")
        status = ("On hold", "danger") if one.held_ids else (label, "warning") if label else status
        url = url_for("release.checklist", case_id=one.case_ids[0])
        lines.append(Line(persons[one.person_id].name, detail, url, *status))
    return lines


def _hold_words(hold: Hold, one: listing.Waiting) -> str:
    """The reason for a hold on a person is the family's own business."""
    owner = accounts.name_of(hold.placed_by_id) + (f" for {hold.asked_by}" if hold.asked_by else "")
    return f"{hold.kind.label}, held by {owner}. {'' if hold.subject_id == one.person_id else hold.reason}".strip()


def release_lines(actor: Actor, releases: Sequence[Release]) -> list[Line]:
    came_back, lines = listing.taken_back(actor, releases), []
    for release in releases:
        moment = release.released_at or release.appointment_at
        when = clock.write_moment(moment, actor.incident.zone) if moment else "No time set"
        detail = f"{', '.join(release.numbers)} to {release.funeral_home}. {release.withdrawn_because or when}"
        status = release.state.label, {"cleared": "info", "released": "good"}.get(release.state, "danger")
        if back := came_back.get(release.id):
            status = "Taken back" if len(back) == len(release.numbers) else "Partly taken back", "warning"
        lines.append(Line(release.title, detail, url_for("release.show", release_id=release.id), *status))
    return lines


def substitute_lines(actor: Actor) -> list[Line]:
    asked = find_all(actor, Substitute, Substitute.state == SubstituteState.ASKED)
    cases = cases_by_id(actor, (one.case_id for one in asked))
    return [
        Line(
            cases[one.case_id].number,
            f"{one.gap.label}. {one.ground.label}: {one.reference}",
            url_for("release.checklist", case_id=one.case_id),
            one.state.label,
            "warning",
        )
        for one in asked
    ]


def _tabs(current: str) -> list[tuple[str, str, bool]]:
    tabs = [(label, url_for("release.log", show=key), key == current) for key, (label, _) in _TABS.items()]
    others = {"unidentified": "Unidentified", "substitutes": "To approve"}
    return tabs + [
        (label, url_for(f"release.{key}"), key == current)
        for key, label in others.items()
        if may_open(f"release.{key}")
    ]


@pages.get("/")
@requires(Permission.RELEASE_MANAGE)
def log() -> ResponseReturnValue:
    actor = current_actor()
    show = request.args["show"] if request.args.get("show") in _TABS else "waiting"
    if show in list(ReleaseState):
        order = Release.appointment_at.asc().nulls_last() if show == "cleared" else Release.updated_at.desc()
        releases = page_of_query(select_records(actor, Release, Release.state == show).order_by(None).order_by(order))
        listed = {"page": releases, "lines": release_lines(actor, releases.items)}
    else:
        everyone = listing.waiting(actor)
        people = page_of(
            [one for one in everyone if {"held": one.held_ids, "unclaimed": one.unclaimed_because}.get(show, True)]
        )
        listed = {"page": people, "lines": waiting_lines(actor, people.items)}
    return render_template("release/log.html", tabs=_tabs(show), empty=_TABS[show][1], **listed)


@pages.get("/log.<any(csv, xlsx):kind>")
@requires(Permission.RELEASE_MANAGE)
def export(kind: str) -> ResponseReturnValue:
    actor = current_actor()
    log_export(actor, Release)
    headings = [
        "Release",
        "Name",
        "Tags",
        "State",
        "Funeral home",
        "Appointment",
        "Released",
        "Received by",
        "Withdrawn because",
        "Taken back",
    ]
    releases = find_all(actor, Release)
    came_back = listing.taken_back(actor, releases)
    rows = (
        [
            *(one.serial, one.title, ", ".join(one.numbers), one.state.label, one.funeral_home),
            *(
                at and at.astimezone(actor.incident.zone).isoformat("T", "minutes")
                for at in (one.appointment_at, one.released_at)
            ),
            *(one.recipient and one.recipient.name, one.withdrawn_because, ", ".join(came_back.get(one.id, ()))),
        ]
        for one in releases
    )
    return table_response(actor, "releases", kind, headings, rows)


@pages.get("/unidentified")
@requires(Permission.RELEASE_MANAGE, Permission.CERTIFY)
def unidentified() -> ResponseReturnValue:
    actor = current_actor()
    page = page_of(duties.unidentified(actor))
    cases = in_full(actor, page.items)
    tabs = _tabs("unidentified") if actor.can(Permission.RELEASE_MANAGE) else []
    due = duties.duties_of(actor, cases)
    return render_template(
        "release/unidentified.html", tabs=tabs, page=page, cases=cases, duties=due, today=actor.incident.today()
    )


@pages.get("/substitutes")
@requires(Permission.RELEASE_EXCEPTION_APPROVE)
def substitutes() -> ResponseReturnValue:
    page = page_of(substitute_lines(current_actor()))
    empty = "No court order or other substitute is awaiting approval."
    return render_template("release/log.html", tabs=_tabs("substitutes"), empty=empty, page=page, lines=page.items)
