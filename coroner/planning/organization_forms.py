"""ICS 203 and 207."""

from collections.abc import Iterator

from reportlab.lib import colors
from reportlab.platypus import Flowable

from coroner.access.actor import Actor
from coroner.access.positions import Position
from coroner.command.models import Agency
from coroner.command.organization import COMMAND_STAFF, Organization
from coroner.ledger.queries import find_all
from coroner.planning.periods import current_period
from coroner.planning.plan_forms import PlanSheets, group_name
from coroner.printing import shaping
from coroner.printing.document import INK, WASH
from coroner.printing.ics import IcsForm

_SECTIONS = (Position.OPERATIONS_OIC, Position.PLANNING_OIC, Position.LOGISTICS_OIC, Position.FINANCE_OIC)
_BOX_HEIGHT, _GAP, _MOST_IN_A_COLUMN, _MOST_COLUMNS = 25, 6, 9, 5
_TALLEST_COLUMN = 250


def assignment_list(sheets: PlanSheets) -> bytes:
    form, organization = sheets.form("203", "Organization Assignment List"), sheets.organization

    def grid(label: str, pairs: list[tuple[object, object]]) -> None:
        form.grid(label, ["Position", "Name"] * 2, form.side_by_side(pairs), (5, 4.4, 5, 4.4))

    def filled(*positions: Position) -> list[tuple[object, object]]:
        return [(one, ";\n".join(organization.names_in(one))) for one in positions if one in organization.holders]

    commanders: list[tuple[object, object]] = [
        (Position.COMMANDER, ", ".join(filter(None, (one.account.name, one.account.agency))))
        for one in organization.commanders
    ]
    unified = len(commanders) > 1
    grid(
        f"{'Unified command' if unified else 'Incident Commander'} and command staff",
        [*commanders, *filled(*COMMAND_STAFF)],
    )
    agencies = find_all(sheets.actor, Agency, Agency.is_active.is_(True))
    representatives = {one.representative: one.name for one in agencies if one.representative}
    representatives |= {
        one.account.name: representatives.get(one.account.name, one.account.agency)
        for one in organization.holders.get(Position.AGENCY_REPRESENTATIVE, ())
    }
    pairs: list[tuple[object, object]] = [(agency, name) for name, agency in representatives.items()]
    form.grid("Agency representatives", ["Agency", "Name"] * 2, form.side_by_side(pairs), (5, 4.4, 5, 4.4))
    for section in _SECTIONS:
        grid(group_name(section), [(section, sheets.leader_of(section)), *filled(*section.below())])
    return form.render()


def organization_chart(actor: Actor) -> bytes:
    """The top of the organization, then a page for each part that is too large to show whole."""
    form = IcsForm(actor, "207", "Incident Organization Chart", period=current_period(actor), landscape=True)
    organization = Organization.of(actor)
    waiting = [Position.COMMANDER]
    while waiting:
        head = waiting.pop(0)
        columns = _columns(organization, head)
        shown = {position for column in columns for position, _ in column}
        continued = [
            one for one in organization.holders if one in shown and not shown.issuperset(organization.reports_to(one))
        ]
        caption = group_name(head) + (" (* continued on a later chart)" if continued else "")
        form.block(caption, _Chart(organization, head, columns, continued, form.width - 8))
        waiting = continued + waiting
    return form.render()


Column = list[tuple[Position, int]]


def _columns(organization: Organization, head: Position) -> list[Column]:
    """One for each junior who leads others, while there is room. The rest stand in line together."""

    def tree(position: Position, depth: int, deepest: int) -> Iterator[tuple[Position, int]]:
        yield position, depth
        for junior in organization.reports_to(position) if depth < deepest else ():
            yield from tree(junior, depth + 1, deepest)

    juniors = organization.reports_to(head)
    leading = [
        one for one in juniors if one not in COMMAND_STAFF and (one in _SECTIONS or organization.reports_to(one))
    ]
    leading = leading[: _MOST_COLUMNS - 1]
    others = [one for one in juniors if one not in leading]
    line = [entry for one in others for entry in tree(one, 0, 9 if one in COMMAND_STAFF else 0)]
    rows = max(_MOST_IN_A_COLUMN, -(-len(line) // (_MOST_COLUMNS - len(leading))))
    columns = [line[start : start + rows] for start in range(0, len(line), rows)]
    for leader in leading:
        columns.append(
            next(c for c in (list(tree(leader, 0, deepest)) for deepest in (9, 1, 0)) if len(c) <= _MOST_IN_A_COLUMN)
        )
    return columns


class _Chart(Flowable):
    def __init__(
        self, organization: Organization, head: Position, columns: list[Column], continued: list[Position], width: float
    ) -> None:
        super().__init__()
        self.organization, self.head, self.columns, self.continued = organization, head, columns, continued
        rows = max(map(len, columns), default=0)
        self.step = min(_BOX_HEIGHT + _GAP, _TALLEST_COLUMN / max(rows, 1))
        self.width, self.height = width, _BOX_HEIGHT + 20 + rows * self.step

    def draw(self) -> None:
        canvas, top = self.canv, self.height - 2
        canvas.setStrokeColor(INK)
        canvas.setLineWidth(0.6)
        self._box(self.head, self.width / 2 - 130, top, 260, _BOX_HEIGHT)
        if not self.columns:
            return
        wide, bar = min(self.width / len(self.columns), 190), top - _BOX_HEIGHT - 8
        lefts = [(self.width - wide * len(self.columns)) / 2 + wide * number for number in range(len(self.columns))]
        canvas.line(self.width / 2, top - _BOX_HEIGHT, self.width / 2, bar)
        canvas.line(lefts[0] + 2, bar, max(lefts[-1] + 2, self.width / 2), bar)
        tall = self.step * _BOX_HEIGHT / (_BOX_HEIGHT + _GAP)
        for left, column in zip(lefts, self.columns, strict=True):
            stems = {0: bar}  # where the line to each depth starts
            for row, (position, depth) in enumerate(column):
                x, y = left + 7 + 10 * depth, bar - 8 - row * self.step
                canvas.lines([(x - 5, stems[depth], x - 5, y - tall / 2), (x - 5, y - tall / 2, x, y - tall / 2)])
                self._box(position, x, y, left + wide - 4 - x, tall)
                stems[depth + 1] = y - tall

    def _box(self, position: Position, x: float, top: float, width: float, height: float) -> None:
        canvas, names, size = self.canv, self.organization.names_in(position), 7.5 * height / _BOX_HEIGHT
        canvas.setFillColor(WASH if self.organization.reports_to(position) else colors.white)
        canvas.rect(x, top - height, width, height, fill=1)
        canvas.setFillColor(INK)
        title = position.label + (" *" if position in self.continued else "")
        shaping.draw_line(canvas, x + 3, top - 0.4 * height, title, size - 0.5, widest=width - 6, bold=True)
        who = "; ".join(names) if len(names) <= 2 or position is self.head else f"{len(names)} people: see the 203"
        shaping.draw_line(canvas, x + 3, top - 0.82 * height, who, size, widest=width - 6)
