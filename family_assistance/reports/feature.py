from coroner import providers
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import Branch, MenuItem, Panel, Recurring, SearchSource, Section
from evidence.incident_export.contents import EXPIRED
from family_assistance.missing.providers import PERSON_CARDS
from family_assistance.reports import callback_views, demo, importers, manifest_views, status, views
from family_assistance.reports.pfif import expiry, filing
from family_assistance.reports.pfif import views as pfif_views

_TAKER = (Position.CALL_TAKER,)

FEATURE = Branch(
    blueprints=(views.pages, callback_views.pages, manifest_views.pages, pfif_views.pages),
    menu=(
        MenuItem(Section.MISSING, "Take a report", "reports.new", 10, _TAKER),
        MenuItem(Section.MISSING, "Call-backs", "call_backs.index", 12, _TAKER),
        MenuItem(Section.MISSING, "Reports", "reports.index", 14, _TAKER),
        MenuItem(Section.MISSING, "Manifests", "manifests.latest", 16, _TAKER),
        MenuItem(Section.MISSING, "Person finders", "pfif.index", 80),
    ),
    panels=(
        Panel("Call-backs", _TAKER, Permission.REPORTS_TAKE, status.call_backs_queue, "Nobody is owed a call.", 20),
        Panel(
            "Said to be alive on a person finder",
            (Position.ANTE_MORTEM_OIC,),
            Permission.MISSING_MANAGE,
            pfif_views.leads_queue,
            "No imported note says that a missing person is alive.",
            70,
        ),
        Panel(
            "Known only from an expiring record",
            (Position.ANTE_MORTEM_OIC,),
            Permission.MISSING_MANAGE,
            pfif_views.expiring_queue,
            "No person finder record that anyone rests on expires within a week.",
            71,
        ),
    ),
    search=(SearchSource("Reports", (Permission.REPORTS_TAKE,), status.find_reports),),
    importers=(importers.REPORTS, importers.MANIFEST, filing.IMPORTER),
    recurring=(Recurring(60, expiry.expire_everywhere, on_one_server=True),),
    demo=demo.STEPS,
    provides=(
        EXPIRED.supplied_by(expiry.expired_ids),
        providers.ALERTS.supplied_by(status.alerts),
        PERSON_CARDS.supplied_by(pfif_views.cards),
    ),
)
