from coroner import providers
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import Branch, MenuItem, Panel, Recurring, SearchSource, Section
from coroner.command import (
    board,
    board_views,
    card_views,
    closing_views,
    demo,
    job_views,
    logs,
    media_views,
    message_views,
    status,
    transfer_views,
)
from coroner.demo.stage import DemoStep
from coroner.registers.views import branch_of

_WATCHERS = (
    Position.COMMANDER,
    Position.OPERATIONS_OIC,
    Position.PLANNING_OIC,
    Position.SITUATION_UNIT,
    Position.DISPLAY_PROCESSOR,
    Position.INFORMATION_OFFICER,
    Position.LIAISON_OFFICER,
    Position.AGENCY_REPRESENTATIVE,
)
_GUARDS = (Position.SECURITY_OFFICER, Position.SECURITY_MANAGER)

board_views.pages.add_app_template_global(status.stop_work_orders)

_OWN = Branch(
    blueprints=(
        board_views.pages,
        transfer_views.pages,
        closing_views.pages,
        job_views.pages,
        card_views.pages,
        media_views.pages,
        message_views.pages,
    ),
    menu=(
        MenuItem(Section.COMMAND, "Status board", "board.index", 1, _WATCHERS),
        MenuItem(Section.COMMAND, "Briefing and command", "command.index", 20, (Position.COMMANDER,)),
        MenuItem(Section.COMMAND, "Media releases", "media.index", 40, (Position.INFORMATION_OFFICER,)),
        MenuItem(Section.INCIDENT, "Messages", "messages.index", 5, (Position.COMMUNICATIONS_UNIT,)),
    ),
    panels=(
        Panel("For you", (), Permission.INCIDENT_VIEW, status.for_you, "Nothing is waiting.", 0),
        Panel(
            "Media",
            (Position.INFORMATION_OFFICER,),
            Permission.MEDIA_PREPARE,
            status.media_queue,
            "No release or question is open.",
        ),
        Panel(
            "Open safety records",
            (Position.SAFETY_OFFICER,),
            Permission.SAFETY_MANAGE,
            status.safety_queue,
            "Record hazards under Safety.",
        ),
        Panel(
            "Security",
            _GUARDS,
            Permission.SECURITY_MANAGE,
            status.security_queue,
            "No event is open, and no visitor is on site.",
        ),
    ),
    search=(SearchSource("Messages", (Permission.INCIDENT_VIEW,), status.find_messages, order=80),),
    demo=(
        DemoStep(5, "Settling who commands", demo.settle_command),
        DemoStep(94, "Keeping the command staff's logs", demo.keep_logs),
        DemoStep(97, "Informing the media", demo.inform_the_media),
    ),
    recurring=(Recurring(10, board.keep_ready, rest=8), Recurring(2, board.keep_alerts_fresh, rest=6)),
    provides=(providers.ALERTS.supplied_by(status.alerts),),
)

FEATURE = Branch.joining([_OWN, *map(branch_of, logs.REGISTERS)])
