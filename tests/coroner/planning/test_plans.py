import io
from datetime import datetime, timedelta

import pytest
from pypdf import PdfReader

from coroner import clock, providers
from coroner.access.positions import Position
from coroner.errors import Forbidden, Refused, Stale
from coroner.incidents import places
from coroner.logistics.supply.models import RequestState
from coroner.planning import archive, meetings, periods, plans, resources, summaries, tactics
from coroner.planning.models import ApprovalState, Need, ResourceKind, ResourceStatus
from coroner.printing.ics import IcsForm
from coroner.providers import PlanPart
from tests.support.pdfs import text_of
from tests.support.people import new_person
from tests.support.plans import checked_in, drafted_period, submitted_period

PLANNER, COMMANDER = Position.PLANNING_OIC, Position.COMMANDER


def test_periods_last_twelve_hours_and_follow_on(staff):
    first, second = (periods.start_period(staff(PLANNER)) for _ in range(2))
    assert (first.ends_at - first.starts_at, second.starts_at, second.number) == (timedelta(hours=12), first.ends_at, 2)
    assert periods.current_period(staff(PLANNER)) is first
    titles = [meeting.title for meeting in meetings.meetings_of(staff(PLANNER), second)]
    assert titles == ["Objectives meeting", "Tactics meeting", "Planning meeting", "Operations briefing"]
    with pytest.raises(Refused, match="Period 2 runs until"):
        periods.start_period(staff(PLANNER), starts_at=second.starts_at)
    with pytest.raises(Refused, match="Period 2 starts at"):
        periods.retime_period(staff(PLANNER), first, starts_at=first.starts_at, ends_at=second.ends_at)


def test_a_period_is_retimed_with_its_meetings_until_its_plan_is_frozen(staff):
    planner, client, hours = staff(PLANNER), staff.client(PLANNER), timedelta(hours=2)
    periods.start_period(planner)
    period = drafted_period(staff)
    began, before = period.starts_at, [one.starts_at for one in meetings.meetings_of(planner, period)]

    def retime(by):
        times = {"starts_at": began + by, "ends_at": began + 7 * hours}
        typed = {name: f"{at.astimezone(planner.incident.zone):%Y-%m-%dT%H:%M}" for name, at in times.items()}
        return client.submit(staff.url("plans.times", period_id=period.id), typed | {"_version": period.version})

    assert "Period 1 runs until" in retime(-hours).text
    assert retime(hours).status_code == 303
    assert period.starts_at == began + hours
    assert [one.starts_at - hours for one in meetings.meetings_of(planner, period)] == before
    plans.submit_plan(planner, period)
    plans.approve_plan(staff(COMMANDER), period)
    assert "times are frozen" in retime(2 * hours).text


def test_shifts_keep_their_hours_when_the_clocks_change(staff):
    planner = staff(PLANNER)
    morning = datetime(2027, 3, 13, 7, tzinfo=planner.incident.zone)
    with clock.pretend(morning):
        made = [periods.start_period(planner) for _ in range(3)]
    assert [one.ends_at.astimezone(planner.incident.zone).hour for one in made] == [19, 7, 19]


def test_a_plan_with_gaps_cannot_go_to_the_commander(staff):
    period = periods.start_period(staff(PLANNER))
    with pytest.raises(Refused, match="its objectives and a work assignment and a safety message"):
        plans.submit_plan(staff(PLANNER), period)
    with pytest.raises(Refused, match="is a draft"):
        plans.approve_plan(staff(COMMANDER), period)


def test_approval_freezes_one_pdf_with_every_part_in_order(staff, monkeypatch):
    def radio_plan(actor, period):
        return [
            PlanPart("205", "Radio", IcsForm(actor, "205", "Radio", period=period).render),
            PlanPart("206", "Medical", None),
        ]

    monkeypatch.setattr(providers.PLAN_PARTS, "all", lambda: [radio_plan])
    commander, period = staff(COMMANDER), submitted_period(staff)
    places.change_place(commander, places.places(commander)[0], latitude=39.9, longitude=-121.0)
    assert "There is no Medical (ICS 206) yet." in plans.warnings_on(commander, period)
    with pytest.raises(Forbidden):
        plans.approve_plan(staff(PLANNER), period)
    plans.approve_plan(commander, period)
    frozen = archive.open_document(commander, period.document_id)[1]
    parts = [mark.title[:7] for mark in PdfReader(io.BytesIO(frozen)).outline]
    assert parts == ["ICS 202", "ICS 203", "ICS 204", "ICS 205", "ICS 208", "ICS 230", "Inciden"]
    assert f"{commander.name}, Incident Commander" in text_of(frozen)
    assert "DRAFT" not in text_of(frozen)

    (assignment,) = periods.assignments_of(commander, period)
    for change in (
        lambda: periods.set_objectives(commander, period, objectives=("Something else",)),
        lambda: tactics.change_work(commander, assignment, work="Something else"),
        lambda: plans.send_back(commander, period, reason="Second thoughts"),
    ):
        with pytest.raises(Refused, match="frozen"):
            change()
    client, late = staff.client(Position.TRACKER), staff(Position.TRACKER).name
    assert client.get(staff.url("plans.whole", period_id=period.id)).data == frozen
    organization = text_of(client.get(staff.url("plans.form", period_id=period.id, number="203")).data)
    assert "(ICS 203)" in organization
    assert late not in organization
    assert "(ICS 204)" not in organization


def test_a_plan_that_changed_since_it_was_read_is_not_approved(staff):
    period = submitted_period(staff)
    read = period.version
    plans.send_back(staff(PLANNER), period, reason="One more objective")
    plans.submit_plan(staff(PLANNER), period)
    with pytest.raises(Stale):
        plans.approve_plan(staff(COMMANDER), period, version=read)


def test_a_unified_command_approves_together(staff):
    first, second, period = staff(COMMANDER), staff(COMMANDER, "fire_chief"), submitted_period(staff)
    page, form = (staff.url(f"plans.{name}", period_id=period.id) for name in ("detail", "approve"))
    assert "Give my approval" in staff.client(COMMANDER).get(form).text
    plans.approve_plan(first, period)
    assert period.state is ApprovalState.SUBMITTED
    assert form not in staff.client(COMMANDER).get(page).text
    assert "Approve and freeze the plan" in staff.client(COMMANDER, "fire_chief").get(form).text
    for stand_in in (first, staff(Position.DEPUTY_COMMANDER)):
        with pytest.raises(Refused, match=f"waits for {second.name}"):
            plans.approve_plan(stand_in, period)
    plans.approve_plan(second, period)
    assert (period.state, [one.name for one in period.approvals]) == (ApprovalState.APPROVED, [first.name, second.name])


def test_the_next_plan_starts_as_a_copy_without_the_weather_or_approval(staff):
    first = submitted_period(staff, needs=(Need("Searcher", 4),))
    plans.approve_plan(staff(Position.DEPUTY_COMMANDER), first)
    second = periods.start_period(staff(PLANNER))
    assert (second.objectives, second.safety_message) == (first.objectives, first.safety_message)
    assert (second.state, second.weather, second.approvals) == (ApprovalState.DRAFT, "", ())
    (carried,) = periods.assignments_of(staff(PLANNER), second)
    tactics.change_work(staff(PLANNER), carried, work="Walk cells B1 to B9")
    assert carried.needs == (Need("Searcher", 4),)
    assert periods.assignments_of(staff(PLANNER), first)[0].work == "Walk cells A1 to A9"


def test_a_shortfall_becomes_one_request_and_is_not_asked_for_twice(staff):
    planner, resting = staff(PLANNER), checked_in(staff, name="Resting", specialty="searcher")
    broken = checked_in(staff, name="Van 1", specialty="Van", kind=ResourceKind.EQUIPMENT)
    for resource in (resting, broken):
        resources.set_status(planner, resource, status=ResourceStatus.OUT_OF_SERVICE)
    period = drafted_period(staff, needs=(Need("Searcher", 3), Need("Van", 1)))
    tactics.plan_work(planner, period, unit=Position.PROPERTY, work="Sift", needs=(Need("Searcher", 2),))
    made = tactics.request_shortfall(planner, period)
    assert [(one.description, one.quantity, one.kind) for one in made] == [
        ("Searcher", 4, "personnel"),
        ("Van", 1, "equipment"),
    ]
    assert (made[0].state, made[0].needed_by) == (RequestState.REQUESTED, period.starts_at)
    for asking_again in (period, periods.start_period(planner)):
        with pytest.raises(Refused, match="Nothing is short"):
            tactics.request_shortfall(planner, asking_again)


def test_nobody_is_put_on_two_assignments(staff):
    period, person = drafted_period(staff), checked_in(staff, name="Only One")
    tactics.plan_work(staff(PLANNER), period, unit=Position.PROPERTY, work="Sift", resource_ids=(person.id,))
    with pytest.raises(Refused, match="Only One is on another assignment"):
        tactics.plan_work(staff(PLANNER), period, unit=Position.TRANSPORT, work="Drive", resource_ids=(person.id,))


def test_a_status_summary_freezes_its_figures_and_shows_the_change(staff):
    unit = staff(Position.SITUATION_UNIT)
    new_person(staff)
    first = summaries.draft_summary(unit, events="First day")
    with pytest.raises(Refused, match="Summary 1 is not approved"):
        summaries.draft_summary(unit, events="Too soon")
    for given_name in ("Tobias", "Imogen"):
        new_person(staff, given_name, "Haldane")
    summaries.approve_summary(staff(COMMANDER), first)
    second = summaries.draft_summary(unit, events="Second day")
    label = providers.figures(unit)["persons_reported"].label
    assert f"{label} +1 1 " in text_of(archive.open_document(unit, first.document_id)[1])
    assert f"{label} +2 3 " in text_of(summaries.summary_form(unit, second))
