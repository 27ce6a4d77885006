from collections import Counter
from typing import Any

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner import clock
from coroner.access import staffing
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.forms.form import form_page
from coroner.forms.schema import FormSchema
from coroner.incidents.places import place_names
from coroner.intake.exports import table_response
from coroner.intake.list_downloads import wanted_kind
from coroner.ledger.queries import fetch, find_all
from coroner.ledger.reads import log_export
from coroner.planning import badges, periods, resource_forms, resources, schemas
from coroner.planning.models import ON_DUTY, OperationalPeriod, Resource, ResourceKind, ResourceStatus, StatusChange
from coroner.planning.plan_forms import group_name
from coroner.web.guard import current_actor, requires
from coroner.web.listing import holds_words, page_of, typed_filter
from coroner.web.responses import done, pdf_response

pages = Blueprint("resources", __name__, url_prefix="/resources")
FORM = ["GET", "POST"]
_VIEWS = {
    "": ("All", resources.IS_PRESENT),
    "on-duty": ("On duty", resources.IS_PERSON & Resource.status.in_(ON_DUTY)),
    "people": ("People", resources.IS_PRESENT & resources.IS_PERSON),
    "teams": ("Teams", resources.IS_PRESENT & (Resource.kind == ResourceKind.TEAM)),
    "equipment": ("Equipment", resources.IS_PRESENT & (Resource.kind == ResourceKind.EQUIPMENT)),
    "mutual-aid": ("Mutual aid", resources.IS_PRESENT & Resource.is_mutual_aid.is_(True)),
    "gone": ("Checked out", ~resources.IS_PRESENT),
}
_NOT_ASKED = {
    ResourceKind.PERSON: ("leader",),
    ResourceKind.TEAM: ("account_id", "team_id"),
    ResourceKind.EQUIPMENT: ("account_id",),
}


def _asking(schema: type[FormSchema], kind: ResourceKind, *but_not: str) -> FormSchema:
    return schema(current_actor(), exclude={*_NOT_ASKED[kind], *but_not})


@pages.route("/", methods=FORM)
@requires(Permission.COUNTS_VIEW)
def index() -> ResponseReturnValue:
    actor, words = current_actor(), typed_filter()
    shown = request.args["show"] if request.args.get("show") in _VIEWS else ""
    found = find_all(actor, Resource, _VIEWS[shown][1])
    found = [
        one for one in found if not words or holds_words(words, one.name, one.agency, one.specialty, one.qualifications)
    ]
    if kind := wanted_kind():
        return _as_file(found, kind)
    order = [None, *Position]
    page = page_of(sorted(found, key=lambda one: (order.index(one.unit), one.name.casefold())), 150)
    here = {one.account_id for one in resources.present_resources(actor)}
    return render_template(
        "planning/resources.html",
        page=page,
        words=words,
        statuses=[ResourceStatus.CHECKED_OUT] if shown == "gone" else list(ResourceStatus)[:3],
        totals=Counter(one.status for one in found),
        tabs=[(label, url_for(".index", show=key or None), key == shown) for key, (label, _) in _VIEWS.items()],
        not_checked_in={held.account for held in staffing.current_assignments(actor) if held.account_id not in here},
        group_name=group_name,
    )


def _as_file(found: list[Resource], kind: str) -> ResponseReturnValue:
    actor = current_actor()
    log_export(actor, Resource)
    rows = (
        [one.name, one.kind.label, one.agency, one.specialty, one.qualifications, "Yes" if one.is_mutual_aid else "No"]
        + [one.status.label, group_name(one.unit) if one.unit else ""]
        + [clock.write_moment(at, actor.incident.zone) for at in (one.status_since, one.checked_in_at)]
        for one in found
    )
    headings = ["Name", "Kind", "Agency", "Specialty", "Qualifications", "Mutual aid", "Status", "Assigned to"]
    return table_response(actor, "resources", kind, [*headings, "Status since", "Checked in"], rows)


@pages.route("/check-in", methods=FORM)
@requires(Permission.RESOURCES_MANAGE)
def check_in() -> ResponseReturnValue:
    kind = next((one for one in ResourceKind if one == request.args.get("kind")), ResourceKind.PERSON)

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        resource = resources.check_in(current_actor(), kind=kind, **data)
        return done(f"{resource.name} is checked in.", url_for(".detail", resource_id=resource.id))

    return form_page(
        _asking(schemas.CheckInSchema, kind),
        save,
        title=f"Check in {'' if kind is ResourceKind.EQUIPMENT else 'a '}{kind.label.lower()}",
        button="Check in",
        initial={"account_id": request.args.get("account_id")},
        back=("Resources", url_for(".index")),
    )


@pages.get("/<resource_id>")
@requires(Permission.COUNTS_VIEW)
def detail(resource_id: str) -> ResponseReturnValue:
    actor = current_actor()
    resource = fetch(actor, Resource, resource_id)
    return render_template(
        "planning/resource.html",
        resource=resource,
        team=fetch(actor, Resource, resource.team_id) if resource.team_id else None,
        members=resources.present_resources(actor, Resource.team_id == resource.id),
        changes=find_all(actor, StatusChange, StatusChange.resource_id == resource.id)[:-31:-1],
        places=place_names(actor),
        group_name=group_name,
    )


@pages.route("/<resource_id>/edit", methods=FORM)
@requires(Permission.RESOURCES_MANAGE)
def edit(resource_id: str) -> ResponseReturnValue:
    resource, here = fetch(current_actor(), Resource, resource_id), url_for(".detail", resource_id=resource_id)

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        resources.correct_check_in(current_actor(), resource, **data)
        return done("The change is saved.", here)

    schema = _asking(schemas.CorrectionSchema, resource.kind, *(["account_id"] if resource.account_id else []))
    return form_page(
        schema, save, title="Change the check-in", button="Save", record=resource, back=(resource.name, here)
    )


@pages.route("/<resource_id>/status", methods=FORM)
@requires(Permission.RESOURCES_MANAGE, Permission.TACTICS_EDIT)
def status(resource_id: str) -> ResponseReturnValue:
    resource, here = fetch(current_actor(), Resource, resource_id), url_for(".detail", resource_id=resource_id)

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        resources.set_status(current_actor(), resource, **data)
        return done(f"{resource.name} is now {resource.status.label.lower()}.", url_for(".index"))

    intro = "The team's members change with it." if resource.kind is ResourceKind.TEAM else ""
    return form_page(
        schemas.StatusSchema, save, title="Change status", button="Save", intro=intro, back=(resource.name, here)
    )


@pages.get("/<resource_id>/badge.pdf")
@requires(Permission.BADGES_ISSUE)
def badge(resource_id: str) -> ResponseReturnValue:
    return pdf_response(badges.badges(current_actor(), [fetch(current_actor(), Resource, resource_id)]), "badge")


@pages.get("/badges.pdf")
@requires(Permission.BADGES_ISSUE)
def all_badges() -> ResponseReturnValue:
    actor = current_actor()
    return pdf_response(badges.badges(actor, resources.present_resources(actor, resources.IS_PERSON)), "badges")


@pages.get("/ics-<any('210', '211', '219'):number>.pdf")
@requires(Permission.COUNTS_VIEW)
def form(number: str) -> ResponseReturnValue:
    actor, period_id = current_actor(), request.args.get("period_id")
    log_export(actor, Resource)
    if number == "210":
        period = fetch(actor, OperationalPeriod, period_id) if period_id else periods.current_period(actor)
        return pdf_response(resource_forms.status_changes(actor, period), "ICS-210")
    if number == "211":
        return pdf_response(resource_forms.check_in_list(actor), "ICS-211")
    return pdf_response(resource_forms.status_cards(actor, resources.present_resources(actor)), "ICS-219")
