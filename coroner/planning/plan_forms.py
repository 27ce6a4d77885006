"""The forms of one period: ICS 202, 204, 208, 215, 215A and 230, and the map."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property

from coroner.access.actor import Actor
from coroner.access.positions import Position
from coroner.command.logs import open_safety_records
from coroner.command.models import SafetyKind
from coroner.command.organization import Organization
from coroner.command.printed_map import printed_maps
from coroner.incidents.places import place_names
from coroner.intake.values import fold, write_phone
from coroner.planning import meetings, tactics
from coroner.planning.models import Approval, ApprovalState, OperationalPeriod, Resource, WorkAssignment
from coroner.planning.periods import assignments_of
from coroner.printing.binding import bind
from coroner.printing.ics import IcsForm


def numbered(lines: Iterable[str]) -> str:
    return "\n".join(f"{number}. {line}" for number, line in enumerate(lines, 1))


def group_name(unit: Position) -> str:
    return "Command" if unit is Position.COMMANDER else unit.label.removesuffix(" OIC")


class PlanSheets:
    """Each method prints one form. What several of them need is read once."""

    def __init__(self, actor: Actor, period: OperationalPeriod, approvals: Sequence[Approval] = ()) -> None:
        self.actor, self.period = actor, period
        self.approvals = approvals or (period.approvals if period.state is ApprovalState.APPROVED else ())
        self.organization, self.places = Organization.of(actor), place_names(actor)
        self.assignments = assignments_of(actor, period)

    @cached_property
    def on_hand(self) -> list[Resource]:
        return tactics.on_hand_for(self.actor, self.period)

    def form(self, number: str, title: str, *, landscape: bool = False, of: str = "") -> IcsForm:
        stamp = " · ".join(filter(None, (self.period.plan_name, of, "" if self.approvals else "DRAFT")))
        prepared_by = self.period.prepared_by or None
        return IcsForm(
            self.actor, number, title, period=self.period, landscape=landscape, prepared_by=prepared_by, stamp=stamp
        )

    def leader_of(self, position: Position) -> str:
        carrier = self.organization.carried_by(position)
        names = ";\n".join(self.organization.names_in(carrier))
        return names if carrier is position else f"{names} (as {carrier.label})"

    def objectives(self, attachments: Sequence[str] = ()) -> bytes:
        form, period = self.form("202", "Incident Objectives"), self.period
        if period.revision > 1:
            form.block(f"This replaces revision {period.revision - 1}. What changed, and why", period.amended_because)
        form.block("Objectives", numbered(period.objectives), height=110)
        form.block("Command emphasis for this period", period.emphasis, height=35)
        form.block("Weather and situation", period.weather, height=25)
        form.block("General safety message", period.safety_message, height=35)
        if attachments:
            form.block("In this Incident Action Plan", [form.cell("\n".join(attachments))])
        approved = "\n".join(one.written(self.actor.incident.zone) for one in self.approvals)
        form.block("Approved by the Incident Commander", approved or "Not approved yet.")
        return form.render()

    def assignment_lists(self) -> bytes:
        """With no assignment yet, an empty one to fill in by hand."""
        assignments = self.assignments or [WorkAssignment(unit=Position.OPERATIONS_OIC)]
        return bind("Assignment Lists", [(group_name(one.unit), self.assignment_list(one)) for one in assignments])

    def assignment_list(self, assignment: WorkAssignment) -> bytes:
        unit = assignment.unit
        form = self.form("204", "Assignment List", of=group_name(unit))
        form.blocks(
            ("Branch, group or unit", group_name(unit)), ("Reporting location", self.places[assignment.place_id])
        )
        chain = [one for one in reversed([unit, *unit.above()]) if one is not Position.COMMANDER or one is unit]
        form.grid("Operations personnel", ["Position", "Name"], [(one, self.leader_of(one)) for one in chain])
        crew, region = tactics.crew_of(assignment, self.assignments, self.on_hand), self.actor.incident.phone_region
        teams = {one.id: one.name for one in self.on_hand}
        form.grid(
            "Resources assigned",
            ["Resource", "Kind", "Agency", "Leader or team", "Contact"],
            [
                (
                    one.name,
                    one.specialty,
                    one.agency,
                    one.leader or teams.get(one.team_id or ""),
                    write_phone(one.phone, region),
                )
                for one in crew
            ],
            (3, 2.8, 3.2, 2.7, 2.1),
            least_rows=3,
        )
        form.block("Work assignments", assignment.work, height=60)
        special = {
            "": assignment.instructions,
            "Hazards: ": assignment.hazards,
            "Precautions: ": assignment.mitigations,
        }
        form.block("Special instructions", [label + text for label, text in special.items() if text], height=40)
        form.block("Communications", assignment.contact or "See the communications plan (ICS 205).")
        return form.render()

    def safety_message(self) -> bytes:
        form = self.form("208", "Safety Message/Plan")
        form.block("Safety message", self.period.safety_message, height=120)
        standing = open_safety_records(self.actor, SafetyKind.HAZARD, SafetyKind.STOP_WORK)
        form.grid(
            "Standing hazards and stop-work orders",
            ["Kind", "Where", "What", "What people must do"],
            [(one.kind, self.places[one.place_id] or "Everywhere", one.what, one.measures) for one in standing],
            (1.3, 2, 3, 3),
            least_rows=2,
        )
        self._hazard_grid(form, "Hazards of this period's work")
        form.block("Safety Officer", self.leader_of(Position.SAFETY_OFFICER))
        return form.render()

    def planning_worksheet(self) -> bytes:
        """What is on hand is shared out in the order of the assignments."""
        form, rows = self.form("215", "Operational Planning Worksheet", landscape=True), []
        left = Counter(fold(one.specialty) for one in self.on_hand)
        for assignment in self.assignments:
            lead: tuple[object, ...] = (group_name(assignment.unit), assignment.work)
            where: tuple[object, ...] = (self.places[assignment.place_id], form.briefly(self.period.starts_at))
            if not assignment.needs:
                rows.append((*lead, "", "", "", "", *where))
            for need in assignment.needs:
                have = min(need.required, left[fold(need.specialty)])
                left[fold(need.specialty)] -= have
                rows.append((*lead, need.specialty, need.required, have, need.required - have, *where))
                lead = where = ("", "")
        headings = ["Branch or group", "Work assignment", "Resource", "Required", "Have", "Need", "Reporting location"]
        form.grid(
            "Work assignments and resources",
            [*headings, "Arrival time"],
            rows,
            (3, 7, 3.6, 1.4, 1, 1, 3, 2),
            least_rows=4,
        )
        form.grid(
            "Total resources",
            ["Resource", "Required", "On hand", "Short", "Requested", "Still to order"],
            [
                (b.specialty, b.required, b.on_hand, b.short, b.requested, b.to_request)
                for b in tactics.balances(self.actor, self.period)
            ],
            (4, 1, 1, 1, 1, 1),
        )
        return form.render()

    def safety_analysis(self) -> bytes:
        form = self.form("215A", "Incident Action Plan Safety Analysis")
        self._hazard_grid(form, "Hazards and mitigations", least_rows=8)
        officers = (Position.SAFETY_OFFICER, Position.OPERATIONS_OIC)
        form.blocks(*((position.label, self.leader_of(position)) for position in officers))
        return form.render()

    def meeting_schedule(self) -> bytes:
        """The meetings that fall in the period or lead up to it, and those added to it."""
        form = self.form("230", "Daily Meeting Schedule")
        form.grid(
            "Meeting schedule",
            ["Date and time", "Meeting", "Agenda", "Attendees", "Location"],
            [
                (
                    form.briefly(one.starts_at),
                    one.title,
                    numbered(one.agenda.splitlines()),
                    one.attendees,
                    self.places[one.place_id],
                )
                for one in meetings.schedule_for(self.actor, self.period)
            ],
            (1.5, 1.6, 4.6, 2.3, 1.6),
            least_rows=4,
        )
        return form.render()

    def incident_map(self) -> bytes | None:
        form, drawings = self.form("", "Incident Map"), printed_maps(self.actor, 235)
        for caption, drawing in drawings:
            form.block(caption, drawing)
        return form.render() if drawings else None

    def _hazard_grid(self, form: IcsForm, label: str, least_rows: int = 2) -> None:
        rows = [
            (f"{group_name(one.unit)}\n{self.places[one.place_id]}".strip(), one.hazards, one.mitigations)
            for one in self.assignments
        ]
        form.grid(label, ["Incident area", "Hazards and risks", "Mitigations"], rows, (2, 3, 3), least_rows=least_rows)
