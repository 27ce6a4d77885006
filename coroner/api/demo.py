"""A token whose secret nobody kept."""

from datetime import timedelta

from coroner.access.models import Assignment
from coroner.access.positions import Position
from coroner.access.staffing import current_assignments
from coroner.api.tokens import issue_token
from coroner.demo.stage import Demo, DemoStep


def _connect_a_program(demo: Demo) -> None:
    taker = demo.staff[Position.CALL_TAKER]
    held = current_assignments(taker, Assignment.account_id == taker.id)[0]
    issue_token(taker, held, purpose="The county's call center (fictional)", lifetime=timedelta(days=3))


STEP = DemoStep(99, "An API token", _connect_a_program)
