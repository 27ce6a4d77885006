from coroner.access.positions import Position
from coroner.branch import Branch, MenuItem, Recurring, Section
from coroner.database import fold_in_log
from coroner.ledger import views
from coroner.ledger.checkpoint import advance_checkpoint
from coroner.ledger.reads import flush_reads

FEATURE = Branch(
    blueprints=(views.pages,),
    menu=(
        MenuItem(Section.INCIDENT, "Ledger", "ledger.changes", 80),
        MenuItem(Section.INCIDENT, "Access log", "ledger.access_log", 81, shortcut_for=(Position.SECURITY_OFFICER,)),
    ),
    recurring=(Recurring(2, flush_reads), Recurring(2, advance_checkpoint), Recurring(1, fold_in_log)),
)
