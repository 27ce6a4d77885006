"""The index of ICS forms, and the organization chart."""

from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.planning import organization_forms, periods
from coroner.web.guard import current_actor, requires
from coroner.web.responses import pdf_response

pages = Blueprint("ics_forms", __name__, url_prefix="/ics-forms")


@pages.get("/")
@requires(Permission.COUNTS_VIEW)
def index() -> ResponseReturnValue:
    actor = current_actor()
    period = periods.current_period(actor) or periods.newest_period(actor)
    return render_template("planning/forms.html", period=period)


@pages.get("/ics-207.pdf")
@requires(Permission.INCIDENT_VIEW)
def chart() -> ResponseReturnValue:
    return pdf_response(organization_forms.organization_chart(current_actor()), "ICS-207")
