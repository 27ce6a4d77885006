from coroner import providers
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import Branch, MenuItem, Panel, SearchSource, Section
from coroner.demo.stage import DemoStep
from coroner.planning import (
    archive_views,
    demo,
    demobilization_views,
    form_views,
    plan_views,
    resource_views,
    roster,
    status,
    summary_views,
    unit_log_views,
)

_PLANNERS = (Position.PLANNING_OIC, Position.OPERATIONS_OIC, Position.SAFETY_OFFICER, Position.RESOURCES_UNIT)
_DESK = (Position.RESOURCES_UNIT, Position.CHECK_IN_RECORDER)

FEATURE = Branch(
    blueprints=(
        plan_views.pages,
        resource_views.pages,
        demobilization_views.pages,
        unit_log_views.pages,
        summary_views.pages,
        archive_views.pages,
        form_views.pages,
    ),
    menu=(
        MenuItem(Section.INCIDENT, "Action plans", "plans.index", 6, (Position.COMMANDER, *_PLANNERS)),
        MenuItem(Section.INCIDENT, "Unit log", "unit_log.index", 7),
        MenuItem(Section.PLANNING, "Resources", "resources.index", 5, _DESK),
        MenuItem(Section.PLANNING, "Status summaries", "summaries.index", 20, (Position.SITUATION_UNIT,)),
        MenuItem(
            Section.PLANNING, "ICS forms", "ics_forms.index", 30, (Position.PLANNING_OIC, Position.DOCUMENTATION_UNIT)
        ),
        MenuItem(Section.PLANNING, "Demobilization", "demobilization.index", 40, (Position.DEMOBILIZATION_UNIT,)),
        MenuItem(Section.PLANNING, "Archive", "archive.index", 25, (Position.DOCUMENTATION_UNIT,)),
    ),
    panels=(
        Panel(
            "Planning cycle",
            (Position.COMMANDER, *_PLANNERS),
            Permission.COUNTS_VIEW,
            status.cycle_queue,
            "No operational period is planned. Start one under Action plans.",
            30,
        ),
        # A panel of no position shows for anyone, while something waits in it.
        Panel("Checking out", (), Permission.COUNTS_VIEW, status.leaving_queue, "Nobody is leaving."),
    ),
    importers=(roster.IMPORTER,),
    search=(SearchSource("Staff and resources", (Permission.COUNTS_VIEW,), status.find_resources, order=80),),
    demo=(
        DemoStep(10, "Checking staff in", demo.check_in_and_open_periods),
        DemoStep(96, "Planning the next period", demo.plan_and_report),
    ),
    provides=(providers.FIGURES.supplied_by(status.figures), providers.ALERTS.supplied_by(status.alerts)),
)
