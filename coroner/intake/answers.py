"""What a file may leave open, and the answers that settle it. A page asks; a command names the option to give."""

import functools
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import click

from coroner.errors import Refused

CHOICES: Mapping[str, Mapping[str, str]] = {
    "encoding": {
        "cp1252": "Western European (Windows)",
        "mac-roman": "Western European (old Mac)",
        "cp850": "Western European (DOS)",
        "cp1250": "Central European",
        "cp1251": "Cyrillic",
        "cp1253": "Greek",
        "cp1254": "Turkish",
        "cp1255": "Hebrew",
        "cp1256": "Arabic",
        "cp1258": "Vietnamese",
        "cp932": "Japanese",
        "gb18030": "Chinese, simplified",
        "big5": "Chinese, traditional",
        "cp949": "Korean",
    },
    "date_order": {"month-first": "Month first: 3/12 is March 12", "day-first": "Day first: 3/12 is 3 December"},
    "date_system": {"1900": "Counted from 1900, as is usual", "1904": "Counted from 1904, as on an old Mac"},
    "height_unit": {"cm": "Centimeters", "m": "Meters", "in": "Inches"},
    "weight_unit": {"kg": "Kilograms", "lb": "Pounds"},
    "teeth": {"universal": "Universal (1 to 32)", "fdi": "FDI (11 to 48)"},
}
_HELP = {
    "encoding": "The code page of a text file that is not Unicode.",
    "sheet": "The sheet to read, where a workbook has several.",
    "date_order": "How to read 3/12/1978, where the column does not show it.",
    "date_system": "The year that a spreadsheet's day numbers count from.",
    "height_unit": "The unit of heights that have none.",
    "weight_unit": "The unit of weights that have none.",
    "teeth": "How teeth are numbered, where the headings do not show it.",
}


@dataclass(frozen=True)
class Answers:
    encoding: str | None = None
    sheet: str | None = None
    date_order: str | None = None
    date_system: str | None = None
    height_unit: str | None = None
    weight_unit: str | None = None
    teeth: str | None = None
    columns: tuple[str, ...] | None = None
    """The field that each column fills, or "". None leaves that to the headings."""


class Unsettled(Refused):
    """The file can be read in more than one way. `name` is the field of `Answers` that settles it."""

    def __init__(self, question: str, name: str, choices: Mapping[str, str] | None = None) -> None:
        self.question, self.name, self.choices = question, name, choices or CHOICES[name]
        super().__init__(f"{question} Give {_flag(name)} with one of: {', '.join(self.choices)}.")


def reading_options(*names: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Gives a command an `answers` argument, from an option for each of these names, or for all with none given."""
    names = names or tuple(_HELP)

    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        @functools.wraps(command)
        def answered(*args: Any, **options: Any) -> Any:
            answers = Answers(**{name: options.pop(name) for name in names})
            return command(*args, answers=answers, **options)

        for name in reversed(names):
            kind = click.Choice(list(CHOICES[name])) if name not in ("encoding", "sheet") else None
            click.option(_flag(name), name, type=kind, help=_HELP[name])(answered)
        return answered

    return decorate


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")
