"""What matching and identification ask of DNA."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from coroner.access.actor import Actor
from coroner.branch import Provider
from morgue.identification.models import Opinion


@dataclass(frozen=True)
class Dna:
    """No answer checks a permission, and each is of the records as they stand, inside a transaction too."""

    ratios: Callable[[Actor], Mapping[tuple[str, str], float]]
    """Base-10 logarithms of likelihood ratios, by case id and person id. A pair left out is neutral.

    The very same mapping comes back until one of them changes."""
    ratio: Callable[[Actor, str, str], float | None]
    """The same for any one pair."""
    lapsed: Callable[[Actor, Iterable[Opinion]], frozenset[str]]
    """The ids of those among these reports that are signed results, and say more than the figures now bear."""
    same_profile: Callable[[Actor], Mapping[str, Mapping[str, float]]]
    """By case, the others that DNA proposes to re-associate with it, each with its ratio."""


DNA = Provider[Dna]()


def dna() -> Dna:
    (answers,) = DNA.all()
    return answers
