"""The demo has the families' pages switched on, with a code for a few relatives."""

from coroner.access.actor import server
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.demo.cast import made_up_name, made_up_phone
from coroner.demo.stage import Demo, DemoStep, placeholder_picture
from coroner.ledger.transactions import transaction
from evidence.photos.reading import check_file
from family_assistance.interviews.models import RecordKind
from family_assistance.interviews.records import receive_documents
from family_assistance.kin.demo import listed
from family_assistance.kin.relatives import ties_of
from family_assistance.portal import service


def _switch_on(demo: Demo) -> None:
    oic, carer = demo.staff[Position.FAMILY_ASSISTANCE_OIC], demo.staff[Position.FAMILY_LIAISON]
    with transaction():
        with demo.at_hour(12):
            service.configure(oic, takes_reports=True, has_private_pages=True, help_line="+15305550100")
            for one in demo.victims[:-1][:12]:
                service.issue_code(carer, ties_of(carer, listed(demo, one))[0].relative)
        with demo.at_hour(75):
            person = listed(demo, demo.victims[-1])
            tie, picture = ties_of(carer, person)[0], check_file("family.jpg", placeholder_picture("Family photograph"))
            service.issue_code(carer, tie.relative)
            receive_documents(
                server(oic.scope, Permission.ANTE_MORTEM_RECORD),
                person,
                files=[picture],
                kind=RecordKind.PHOTOGRAPH,
                source=f"{tie.label}, on their page",
                sender_id=tie.relative_id,
            )
        known, stranger = demo.victims[-1], made_up_name(demo.rng)
        for (given_name, family_name), language, circumstances in (
            ((known.given_name, known.family_name), "en", "We work together. They were flying home that day."),
            (stranger, "es", "Iba de excursión cerca de la sierra y no contesta el teléfono desde el viernes."),
        ):
            with demo.at_hour(demo.rng.uniform(77, 79.5)):
                service.submit(
                    server(oic.scope, Permission.REPORTS_TAKE),
                    given_name=given_name,
                    family_name=family_name,
                    circumstances=circumstances,
                    reporter_name=" ".join(made_up_name(demo.rng)),
                    reporter_phone=made_up_phone(demo.rng),
                    language=language,
                )


STEPS = (DemoStep(48, "Pages for families", _switch_on),)
