from collections.abc import Iterator
from typing import Any

from flask import Blueprint, Response, stream_with_context
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.branch import Branch, MenuItem, Section
from coroner.forms.fields import Choice, Text
from coroner.forms.form import form_page
from coroner.forms.schema import FormSchema
from coroner.ledger.queries import fetch
from coroner.web.guard import current_actor, requires
from evidence.incident_export import archive, service
from evidence.photos.models import LegalGround, PhotoExport

pages = Blueprint("incident_export", __name__)


class ExportSchema(FormSchema):
    ground = Choice("Legal ground", LegalGround, unknown="None: leave them out", section="Pictures of remains")
    reference = Text("Case, order or subpoena number")
    recipient = Text("Who receives the copies")


@pages.route("/export", methods=["GET", "POST"])
@requires(Permission.INCIDENT_EXPORT)
def download() -> ResponseReturnValue:
    actor = current_actor()

    def send(data: dict[str, Any]) -> ResponseReturnValue:
        ground = service.record_export(actor, **data)
        ground_id = ground.id if ground else None

        def pieces() -> Iterator[bytes]:
            # This runs after the view has returned, in a database session of its own.
            yield from archive.stream(actor, fetch(actor, PhotoExport, ground_id) if ground_id else None)

        name = f"{'EXERCISE-' * actor.incident.is_exercise}{actor.incident.code}-incident.zip"
        headers = {"Content-Disposition": f"attachment; filename={name}"}
        return Response(stream_with_context(pieces()), mimetype="application/zip", headers=headers)

    return form_page(
        ExportSchema,
        send,
        title="Export the whole incident",
        intro="Every record that you may see, with its history and files, as JSON in one ZIP. It is not encrypted, so "
        "save it only to an encrypted drive. It is not a backup, and cannot be restored.",
        facts=[("Left out", "What command may not see: counseling notes, responders' injuries and DNA profiles")],
        button="Download the export",
    )


FEATURE = Branch(
    blueprints=(pages,), menu=(MenuItem(Section.INCIDENT, "Export the incident", "incident_export.download", 80),)
)
