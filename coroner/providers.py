"""What command, planning and logistics ask of the branches. Answers are counts and times, with no case details."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import TYPE_CHECKING

from coroner import clock
from coroner.access.actor import Actor
from coroner.branch import Provider
from coroner.codes import Labelled
from coroner.ledger.lately import OLDEST_SECONDS, Dated, Lately

if TYPE_CHECKING:
    from coroner.planning.models import OperationalPeriod


class FigureGroup(Labelled):
    MISSING = "missing", "The missing"
    RECOVERY = "recovery", "Recovery"
    MORGUE = "morgue", "Morgue"
    IDENTIFICATION = "identification", "Identification"
    FAMILIES = "families", "Families and release"
    STAFF = "staff", "Staff"


# Labels that lean on their group's heading or the line above, written out.
_FULL_LABELS = {
    "reports_taken": "Reports of missing persons",
    "identified_by_dental": "Persons identified by teeth",
    "identified_by_prints": "Persons identified by prints",
    "identified_by_dna": "Persons identified by DNA",
    "identified_by_other": "Persons identified by other methods",
    "ante_mortem_dental": "Persons with dental records",
    "ante_mortem_dna": "Persons with DNA references",
    "center_inside": "Visitors at the family center",
}


@dataclass(frozen=True)
class Figure:
    key: str
    """A stable name such as `remains_recovered`, listed in docs/figures.md."""
    group: FigureGroup
    label: str
    value: int
    definition: str
    endpoint: str | None = None
    """The list behind the number. It is linked for those who may open it."""
    query: tuple[tuple[str, str], ...] = ()
    out_of: int | None = None
    headline: bool = False
    order: int = 50

    @property
    def full_label(self) -> str:
        """For wherever it stands alone, as in a media release."""
        return _FULL_LABELS.get(self.key, self.label)


@dataclass(frozen=True)
class Alert:
    """Something that needs a decision now. It is shown on wall screens, so it names nobody."""

    message: str
    endpoint: str | None = None
    query: tuple[tuple[str, str], ...] = ()
    urgent: bool = False


@dataclass(frozen=True)
class Timeline:
    """When each unit of the figure with this key came about, for charts and rates."""

    key: str
    label: str
    moments: Sequence[datetime]


@dataclass(frozen=True)
class StationLoad:
    name: str
    waiting: int
    in_progress: int
    still_to_come: int
    """Open cases that have yet to finish this station, those above included."""
    longest_wait_minutes: int
    visits: Sequence[tuple[datetime, datetime]]
    """Start and end of each finished visit."""


@dataclass(frozen=True)
class StorageLoad:
    place_id: str
    name: str
    used: int
    capacity: int
    celsius: float | None


@dataclass(frozen=True)
class MapShape:
    kind: str
    """cell, searched_cell, find or place"""
    points: Sequence[tuple[float, float]]
    """Latitude and longitude: one for a point, more for an outline."""
    label: str = ""


@dataclass(frozen=True)
class ClearedName:
    id: str
    name: str
    age: int | None
    city: str
    cleared_at: datetime


@dataclass(frozen=True)
class PlanPart:
    """A form that another section adds to the Incident Action Plan."""

    form: str
    """Its ICS number, such as 205, which sets its place in the plan. One with no number comes last."""
    title: str
    render: Callable[[], bytes] | None
    """Makes the PDF. None while there is nothing to print."""
    warning: str = ""
    """What the commander should know before approving, such as that it has not been reviewed."""
    endpoint: str | None = None
    """Where it is prepared."""


@dataclass(frozen=True)
class FirstStep:
    """A line of the commander's "Getting started" checklist."""

    order: int
    title: str
    is_done: bool
    advice: str
    endpoint: str
    values: tuple[tuple[str, str], ...] = ()


FIRST_STEPS = Provider[Callable[[Actor], Iterable[FirstStep]]]()
FIGURES = Provider[Callable[[Actor], Iterable[Figure]]]()
# Figures, alerts and the board's other parts are shared between viewers, so none may depend on who asks.
ALERTS = Provider[Callable[[Actor], Iterable[Alert]]]()
TIMELINES = Provider[Callable[[Actor], Iterable[Timeline]]]()
STATION_LOADS = Provider[Callable[[Actor], Iterable[StationLoad]]]()
STORAGE_LOADS = Provider[Callable[[Actor], Iterable[StorageLoad]]]()
MAP_SHAPES = Provider[Callable[[Actor], Iterable[MapShape]]]()
CLEARED_NAMES = Provider[Callable[[Actor], Iterable[ClearedName]]]()
# Names ever reported missing whose `first_word` is among these. They are for keeping out of text, and never shown.
REPORTED_NAMES = Provider[Callable[[Actor, Iterable[str]], Iterable[str]]]()
# How many sets of remains are at each place, by its id.
OCCUPANCY = Provider[Callable[[Actor], Mapping[str, int]]]()
# How many visitors are inside the family assistance center now.
VISITORS = Provider[Callable[[Actor], int]]()
# Why the person with this account id may not check out yet, a sentence for each reason.
CHECK_OUT_BLOCKS = Provider[Callable[[Actor, str], Iterable[str]]]()
# The same by the id of their check-in, which people with no account have too.
CHECK_IN_BLOCKS = Provider[Callable[[Actor, str], Iterable[str]]]()
# The forms for this period's plan. It is asked for whoever prepares or approves the plan, so check no permission.
PLAN_PARTS = Provider[Callable[[Actor, "OperationalPeriod"], Iterable[PlanPart]]]()


def figures(actor: Actor) -> dict[str, Figure]:
    found = [figure for supplier in FIGURES.all() for figure in supplier(actor)]
    found.sort(key=lambda figure: (list(FigureGroup).index(figure.group), figure.order))
    return {figure.key: figure for figure in found}


_supplier_of_timeline: dict[str, Callable[[Actor], Iterable[Timeline]]] = {}


def timeline(actor: Actor, key: str) -> Timeline | None:
    """Timelines are long. So the first call notes who supplies each, and later ones build no more than they must."""
    for supplier in [_supplier_of_timeline[key]] if key in _supplier_of_timeline else TIMELINES.all():
        for one in supplier(actor):
            _supplier_of_timeline[one.key] = supplier
            if one.key == key:
                return one
    return None


def alerts(actor: Actor) -> list[Alert]:
    """Urgent ones first. Then the morgue's, the families' and custody's come before those of the support sections."""
    found = (alert for supplier in reversed(ALERTS.all()) for alert in supplier(actor))
    return sorted(found, key=lambda alert: not alert.urgent)


class _FiguresAndAlerts:
    """As pages show them. The two are counted apart, since alerts are counted more often."""

    def of(self, actor: Actor) -> Dated[tuple[dict[str, Figure], list[Alert]]]:
        counted, raised = SHARED_FIGURES.of(actor), SHARED_ALERTS.of(actor)
        older, found = counted if counted.as_of < raised.as_of else raised, raised.value
        if clock.now() - older.as_of > timedelta(seconds=2 * OLDEST_SECONDS):
            found = [Alert("The figures and alerts are out of date. The server is counting again."), *found]
        return Dated((counted.value, found), older.as_of, older.began)


SHARED_FIGURES, SHARED_ALERTS = Lately(figures), Lately(alerts)
FIGURES_AND_ALERTS = _FiguresAndAlerts()
