from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import Branch, MenuItem, Section
from coroner.finance.costs import service, views
from coroner.finance.costs.models import OtherCost
from coroner.finance.costs.schemas import CostSchema
from coroner.registers.register import Register
from coroner.registers.views import branch_of

OTHER_COSTS = Register(
    name="other_costs",
    title="Other costs",
    intro="Only what no other page counts, such as a purchase by card or stock brought from the county's own stores.",
    section=Section.FINANCE,
    path="/costs/other",
    tabs=views.TABS,
    in_menu=False,
    view=(Permission.FINANCE_VIEW,),
    edit=Permission.COSTS_MANAGE,
    model=OtherCost,
    schema=CostSchema,
    columns=("description", "day", "category", "paid_to", "amount"),
    rules=service.check_cost,
    initial=lambda actor: {"day": actor.incident.today()},
)

_MENU = MenuItem(Section.FINANCE, "Costs", "costs.summary", 10, (Position.FINANCE_OIC, Position.COST_UNIT))
FEATURE = Branch.joining([Branch(blueprints=(views.pages,), menu=(_MENU,)), branch_of(OTHER_COSTS)])
