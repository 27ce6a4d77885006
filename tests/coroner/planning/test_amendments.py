import pytest

from coroner import clock
from coroner.access.positions import Position
from coroner.errors import Forbidden, Refused
from coroner.incidents import places
from coroner.planning import amendments, archive, periods, plans, status, tactics
from coroner.planning.models import ApprovalState, Need
from tests.support.pdfs import text_of
from tests.support.plans import submitted_period

pytestmark = pytest.mark.sqlite_only
PLANNER, COMMANDER = Position.PLANNING_OIC, Position.COMMANDER


@pytest.fixture
def period(staff):
    approved = submitted_period(staff, needs=(Need("Searcher", 4),))
    plans.approve_plan(staff(COMMANDER), approved)
    return approved


def test_an_amendment_takes_force_only_when_approved_and_the_old_plan_is_kept(staff, period):
    planner, tracker = staff(PLANNER), staff.client(Position.TRACKER)

    def read(endpoint, **values):
        return tracker.get(staff.url(endpoint, period_id=period.id, **values))

    first = read("plans.whole").data
    amendments.begin_amendment(planner, period, reason="The north slope is closed")
    periods.set_objectives(planner, period, objectives=("Search the east gully",))
    assert list(status.alerts(planner)) == []
    plans.submit_plan(planner, period)
    assert [one.message for one in status.alerts(planner)] == [
        "An amendment to the plan for period 1 waits for approval"
    ]
    assert read("plans.whole").data == first
    assert "Work to revision 1" in read("plans.detail").text
    assert "revision 2 · DRAFT" in text_of(read("plans.revision", number=2).data)

    plans.approve_plan(staff(COMMANDER), period)
    second = text_of(read("plans.whole").data)
    for words in ("Period 1, revision 2", "The north slope is closed", "Search the east gully"):
        assert words in second
    assert "DRAFT" not in second
    assert read("plans.revision", number=1).data == first
    assert read("plans.revision", number=3).status_code == 404
    assert [one.title for one in archive.documents(planner)] == [
        "Incident Action Plan, Period 1",
        "Incident Action Plan, Period 1, revision 2",
    ]


def test_a_dropped_amendment_leaves_the_plan_as_it_was_approved(staff, period):
    planner = staff(PLANNER)

    def words():
        work = [(one.unit, one.place_id, one.work, one.needs) for one in periods.assignments_of(planner, period)]
        return period.state, period.revision, period.objectives, period.weather, period.approvals, work

    approved, (assignment,) = words(), periods.assignments_of(planner, period)
    for _ in range(2):
        amendments.begin_amendment(planner, period, reason="A second thought")
        periods.set_objectives(planner, period, objectives=("Something else",))
        elsewhere = {"unit": Position.TRANSPORT, "place_id": places.places(planner)[0].id}
        tactics.change_work(planner, assignment, work="Drive", needs=(), **elsewhere)
        tactics.withdraw_work(planner, assignment)
        tactics.plan_work(planner, period, unit=Position.PROPERTY, work="Sift")
        amendments.drop_amendment(planner, period, reason="Not needed")
        assert words() == approved


def test_only_an_approved_plan_whose_period_runs_is_amended_and_never_its_times(staff, period):
    planner = staff(PLANNER)
    with pytest.raises(Forbidden):
        amendments.begin_amendment(staff(Position.TRACKER), period, reason="Mine")
    with pytest.raises(Refused, match="No amendment"):
        amendments.drop_amendment(planner, period, reason="None is open")
    with clock.pretend(period.ends_at), pytest.raises(Refused, match="is over"):
        amendments.begin_amendment(planner, period, reason="Too late")
    amendments.begin_amendment(planner, period, reason="Rain")
    assert period.state is ApprovalState.DRAFT
    with pytest.raises(Refused, match="already open"):
        amendments.begin_amendment(planner, period, reason="Again")
    with pytest.raises(Refused, match="times are frozen"):
        periods.retime_period(planner, period, starts_at=period.starts_at, ends_at=period.ends_at)
