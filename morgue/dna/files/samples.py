"""A sample as a laboratory reported it, and which of its calls can be matched."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from coroner.codes import Labelled
from coroner.forensics.description import Sex
from coroner.forensics.dna import (
    AMELOGENIN,
    Genotype,
    allele_label,
    genotype,
    is_autosomal,
    is_sex_linked,
    marker_name,
    repeats,
)

NO_CALL = {"", "0", "-", "--", "na", "n/a", "nr", "nd", "null", "none", "neg", "inc", "?"}
_LADDER = re.compile(r"ladder|^ldr\b")
_CONTROL = re.compile(
    r"(\b(pos|neg|positive|negative|ntc|ctrl|ctl|ktr|blank)|^(pc|nc|rb))\d*\b|\b(9947a|9948|2800m|k562)\b|[ck]ontrol"
)


class Quality(Labelled):
    SINGLE_SOURCE = "single_source", "Single source"
    THREE_ALLELES = "three_alleles", "Possible mixture"
    MIXTURE = "mixture", "Mixture"
    CONTROL = "control", "Control"
    LADDER = "ladder", "Allelic ladder"
    NO_RESULT = "no_result", "No result"


@dataclass(frozen=True)
class Sample:
    name: str
    quality: Quality
    calls: dict[str, tuple[str, ...]]
    """Everything that was called, by marker."""
    genotypes: dict[str, Genotype]
    """The markers with one or two alleles, all of them on the ladder."""
    sex: Sex | None = None
    flags: tuple[str, ...] = ()
    row: int = field(default=0, compare=False)
    """Where it begins, in a table."""


@dataclass(frozen=True)
class LaboratoryFile:
    format: str
    samples: Sequence[Sample]
    notes: list[str] = field(default_factory=list)


def make_sample(
    name: str, called: Iterable[tuple[str, Iterable[str]]], kind: str = "", sex: Sex | None = None, row: int = 0
) -> Sample:
    """`kind` is the laboratory's own word for the sample's type, where the file has one."""
    calls: dict[str, tuple[str, ...]] = {}
    for written, alleles in called:
        marker = marker_name(written)
        labels = [allele_label(allele) for allele in alleles if allele.strip().casefold() not in NO_CALL]
        if labels:
            calls[marker] = tuple(dict.fromkeys([*calls.get(marker, ()), *labels]))
    autosomal = {marker: labels for marker, labels in calls.items() if not is_sex_linked(marker)}
    on_ladder = {marker: [one for one in labels if repeats(one) is not None] for marker, labels in autosomal.items()}
    off_ladder = [marker for marker in autosomal if len(on_ladder[marker]) < len(autosomal[marker])]
    crowded = {marker: len(labels) for marker, labels in on_ladder.items() if len(labels) > 2}
    genotypes = {
        marker: genotype(labels[0], labels[-1])
        for marker, labels in on_ladder.items()
        if marker not in off_ladder and marker not in crowded
    }
    flags = [f"More than two alleles at {', '.join(crowded)}."] if crowded else []
    if off_ladder:
        flags.append(f"Off-ladder calls at {', '.join(off_ladder)}. Such a marker is not matched.")
    quality = _quality(f"{name} {kind}", crowded, bool(genotypes))
    return Sample(name, quality, calls, genotypes, sex or _sex(calls.get(AMELOGENIN, ())), tuple(flags), row)


def _quality(description: str, crowded: Mapping[str, int], has_genotypes: bool) -> Quality:
    words = re.sub(r"[\W_]+", " ", description.casefold()).strip()
    words = re.sub(r"\b[a-z]{1,4} ?\d{5,7} ?[a-z]\b", "", words).strip()  # an incident's code may be NC or POS
    if _LADDER.search(words):
        return Quality.LADDER
    if _CONTROL.search(words):
        return Quality.CONTROL
    if "mixture" in words:
        return Quality.MIXTURE
    if crowded:  # a few people do carry three alleles at one marker
        return Quality.THREE_ALLELES if list(crowded.values()) == [3] and has_genotypes else Quality.MIXTURE
    return Quality.SINGLE_SOURCE if has_genotypes else Quality.NO_RESULT


def _sex(amelogenin: Sequence[str]) -> Sex | None:
    called = {label.upper() for label in amelogenin}
    return Sex.MALE if called & {"Y", "XY"} else Sex.FEMALE if called in ({"X"}, {"XX"}) else None


def marker_notes(samples: Sequence[Sample]) -> list[str]:
    markers = list(dict.fromkeys(marker for sample in samples for marker in sample.calls if marker != AMELOGENIN))
    notes = []
    if sex_linked := [marker for marker in markers if is_sex_linked(marker)]:
        notes.append(f"X and Y markers are not matched: {', '.join(sex_linked)}.")
    if unknown := [marker for marker in markers if not is_sex_linked(marker) and not is_autosomal(marker)]:
        notes.append(f"Unknown markers: {', '.join(unknown)}. They count only if the frequency table has them too.")
    return notes
