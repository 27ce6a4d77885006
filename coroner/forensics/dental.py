"""A dental chart: 32 positions in Universal order, with WinID codes. A primary tooth takes its successor's place."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from coroner.codes import Labelled
from coroner.errors import Refused

SURFACES = {"M": "mesial", "O": "occlusal", "I": "incisal", "D": "distal", "F": "facial", "L": "lingual"}
STATES = {"V": "unrestored", "X": "extracted", "U": "unerupted", "J": "lost after death", "/": "no information"}
DETAILS = {
    "A": "anomaly",
    "B": "primary tooth",
    "C": "crown",
    "E": "resin",
    "G": "gold",
    "H": "porcelain",
    "N": "non-precious metal",
    "P": "pontic",
    "R": "root canal",
    "S": "amalgam",
    "T": "denture tooth",
    "Z": "temporary filling",
}
_PRIMARY_POSITIONS = (*range(4, 14), *range(20, 30))
_TOOTH_NAMES = (
    "central incisor", "lateral incisor", "canine", "first premolar",
    "second premolar", "first molar", "second molar", "third molar",
)  # fmt: skip
_QUADRANTS = ("upper right", "upper left", "lower left", "lower right")


class Notation(Labelled):
    """ "18" is a different tooth in each, so it is always stated and never guessed."""

    UNIVERSAL = "universal", "Universal (1 to 32)"
    FDI = "fdi", "FDI (11 to 48)"


@dataclass(frozen=True, slots=True)
class DentalChart:
    teeth: tuple[str, ...] = ("",) * 32
    """Index 0 is Universal tooth 1. An empty code is a tooth that was not charted."""

    def __post_init__(self) -> None:
        if len(self.teeth) != 32:
            raise ValueError("A chart has 32 positions.")

    @classmethod
    def of(cls, codes: Mapping[int, str]) -> "DentalChart":
        """From WinID codes by Universal number."""
        return cls(tuple(tidy_code(codes.get(number, "")) for number in range(1, 33)))

    def code(self, number: int) -> str:
        return self.teeth[number - 1]

    @property
    def charted(self) -> int:
        return sum(code[:1] not in ("", "/") for code in self.teeth)


def tidy_code(text: str) -> str:
    """Check one tooth's WinID code and put its letters in the usual order."""
    main, _, details = re.sub(r"\s", "", text).upper().partition("-")
    if not main and not details:
        return ""
    if not main or not (main in STATES or set(main) <= SURFACES.keys()):
        raise Refused(f"“{text}” is not a WinID code. Give restored surfaces (M O I D F L), or one of V X U J /.")
    if not set(details) <= DETAILS.keys():
        raise Refused(f"“{text}” is not a WinID code. After the dash use only {' '.join(DETAILS)}.")
    if set(details) & {"P", "T"} and main != "X":
        raise Refused(f"“{text}” cannot be right: a pontic or denture tooth replaces a missing tooth, as in X-P.")
    ordered = main if main in STATES else "".join(surface for surface in SURFACES if surface in main)
    return f"{ordered}-{''.join(sorted(set(details)))}" if details else ordered


def describe_code(code: str) -> str:
    if not code:
        return "not charted"
    main, _, details = code.partition("-")
    state = STATES.get(main) or "restored " + ", ".join(SURFACES[surface] for surface in main)
    return "; ".join([state, *(DETAILS[detail] for detail in details)])


def fdi_number(universal: int) -> int:
    quadrant, offset = divmod(universal - 1, 8)
    return (quadrant + 1) * 10 + (offset + 1 if quadrant % 2 else 8 - offset)


def tooth_name(universal: int) -> str:
    quadrant, place = divmod(fdi_number(universal), 10)
    return f"{_QUADRANTS[quadrant - 1]} {_TOOTH_NAMES[place - 1]}"


def tooth_label(universal: int, notation: Notation, primary: bool = False) -> str:
    primary = primary and universal in _PRIMARY_POSITIONS
    if notation is Notation.FDI:
        return str(fdi_number(universal) + (40 if primary else 0))
    return chr(ord("A") + _PRIMARY_POSITIONS.index(universal)) if primary else str(universal)


def read_tooth(label: str, notation: Notation) -> tuple[int, bool]:
    """The Universal position that a label names, and whether it names a primary tooth."""
    for primary in (False, True):
        for universal in range(1, 33):
            if tooth_label(universal, notation, primary) == label.strip().upper().lstrip("#0"):
                return universal, primary
    raise Refused(f"“{label}” is not a tooth in {notation.label} notation. Check the notation chosen.")
