"""How a feature plugs in. Each feature folder has a `feature.py` whose `FEATURE` is one plain `Branch` value."""

import importlib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from flask import Blueprint

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.codes import Labelled

if TYPE_CHECKING:
    from coroner.demo.stage import DemoStep
    from coroner.intake.importers import Importer

PACKAGES = ("coroner", "evidence", "family_assistance", "morgue")
T = TypeVar("T")


class Section(Labelled):
    """The menu's groups, in order."""

    COMMAND = "command", "Command"
    SCENE = "scene", "Scene"
    CUSTODY = "custody", "Custody"
    MORGUE = "morgue", "Morgue"
    IDENTIFICATION = "identification", "Identification"
    RELEASE = "release", "Release"
    MISSING = "missing", "Missing persons"
    FAMILIES = "families", "Families"
    PLANNING = "planning", "Planning"
    LOGISTICS = "logistics", "Logistics"
    FINANCE = "finance", "Finance"
    INCIDENT = "incident", "Incident"


@dataclass(frozen=True)
class MenuItem:
    """Shown to whoever may open `endpoint`. For the positions in `shortcut_for` it is a large button on their home."""

    section: Section
    label: str
    endpoint: str
    order: int = 50
    shortcut_for: tuple[Position, ...] = ()
    values: tuple[tuple[str, str], ...] = ()
    """Arguments of the endpoint, if it takes any."""
    shown_if: Callable[[Actor], bool] = lambda _: True
    """For a page that anyone may open and only some have a use for."""


@dataclass(frozen=True)
class Line:
    """One row of a queue or of search results. Give a `url` only where the viewer may open it."""

    title: str
    detail: str = ""
    url: str | None = None
    status: str = ""
    tone: str = "neutral"
    """neutral, info, good, warning or danger"""


@dataclass(frozen=True)
class Queue:
    lines: Sequence[Line]
    """The first few, most urgent first."""
    total: int
    url: str | None = None


@dataclass(frozen=True)
class Panel:
    """A queue on the home page of the positions that work it. Their OIC sees it while they are all unfilled."""

    title: str
    positions: tuple[Position, ...]
    permission: Permission
    load: Callable[[Actor], Queue]
    empty: str
    """What to do, or what will appear, when nothing is waiting."""
    order: int = 50


@dataclass(frozen=True)
class SearchSource:
    title: str
    any_of: tuple[Permission, ...]
    find: Callable[[Actor, str], Sequence[Line]]
    order: int = 50


@dataclass(frozen=True)
class Recurring:
    """Work that the server repeats in the background. It finds what is due in the records, so a crash loses none."""

    every_seconds: float
    run: Callable[[], None]
    rest: float = 0
    """It waits at least this many times the CPU time of its last round, which leaves the processor to the pages."""
    on_one_server: bool = False
    """Skipped while another server is at it. Leave it off for work on this process's own memory."""


class Provider(Generic[T]):
    """A question that a lower package asks and a higher one answers."""

    def supplied_by(self, supplier: T) -> "tuple[Provider[Any], Any]":
        return self, supplier

    def all(self) -> list[T]:
        return [supplier for provider, supplier in whole_product().provides if provider is self]


@dataclass(frozen=True)
class Branch:
    blueprints: tuple[Blueprint, ...] = ()
    """Served under /i/<incident code>/."""
    root_blueprints: tuple[Blueprint, ...] = ()
    """Served as they are, outside any incident."""
    menu: tuple[MenuItem, ...] = ()
    panels: tuple[Panel, ...] = ()
    search: tuple[SearchSource, ...] = ()
    importers: tuple["Importer", ...] = ()
    demo: tuple["DemoStep", ...] = ()
    recurring: tuple[Recurring, ...] = ()
    provides: tuple[tuple[Provider[Any], Any], ...] = ()

    @classmethod
    def joining(cls, branches: Iterable["Branch"]) -> "Branch":
        branches = list(branches)
        return cls(**{part.name: sum((getattr(one, part.name) for one in branches), ()) for part in fields(cls)})


def modules_named(filename: str) -> list[Any]:
    modules = []
    for package in PACKAGES:
        folder = Path(importlib.import_module(package).__path__[0])
        for path in sorted(folder.rglob(filename)):
            modules.append(importlib.import_module(".".join(path.relative_to(folder.parent).with_suffix("").parts)))
    return modules


@cache
def whole_product() -> Branch:
    """Every feature of every package. They are loaded by name, so that `coroner` imports no branch."""
    modules_named("models.py")
    return Branch.joining(module.FEATURE for module in modules_named("feature.py"))
