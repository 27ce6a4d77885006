"""Made-up allele frequencies, and profiles that are inherited by them, for the demo, tests and benchmarks."""

import math
import random
from collections.abc import Iterable, Mapping, Sequence
from xml.etree.ElementTree import Element, SubElement, tostring

from coroner.forensics.description import Sex
from coroner.forensics.dna import AMELOGENIN, CODIS_MARKERS, Genotype, genotype

Calls = Mapping[str, Sequence[str]]
Run = tuple[str, Calls, Sex | None]


class Population:
    def __init__(self, chance: random.Random, markers: Sequence[str] = (*CODIS_MARKERS, "SE33")) -> None:
        self.chance = chance
        self.frequencies = {
            marker: self._shares(39 if marker == "SE33" else chance.randint(8, 16)) for marker in markers
        }

    def _shares(self, count: int) -> dict[str, float]:
        """A hump around the middle lengths. Every fourth allele is a microvariant."""
        shortest = self.chance.randint(6, 14)
        labels = [f"{shortest + n - (n + 1) // 4}{'.2' if n % 4 == 3 else ''}" for n in range(count)]
        humped = (math.exp(-((5 * (n / count - 0.5)) ** 2) / 2) for n in range(count))
        weights = [0.01 + height * self.chance.uniform(0.4, 1) for height in humped]
        return {label: round(weight / sum(weights), 6) for label, weight in zip(labels, weights, strict=True)}

    def stranger(self) -> dict[str, Genotype]:
        drawn = ((m, self.chance.choices(list(p), list(p.values()), k=2)) for m, p in self.frequencies.items())
        return {marker: genotype(*pair) for marker, pair in drawn}

    def child(self, father: Calls, mother: Calls) -> dict[str, Genotype]:
        pick = self.chance.choice
        return {marker: genotype(pick(father[marker]), pick(mother[marker])) for marker in self.frequencies}

    def degraded(self, profile: Calls, markers: int) -> Calls:
        kept = self.chance.sample(list(profile), markers)
        return {marker: alleles for marker, alleles in profile.items() if marker in kept}

    def table(self) -> bytes:
        rows = (
            f"{marker},{label},{share}\n" for marker, own in self.frequencies.items() for label, share in own.items()
        )
        return ("marker,allele,frequency\n" + "".join(rows)).encode()


def genemapper_file(samples: Iterable[Run]) -> bytes:
    lines = ["Sample Name\tMarker\tAllele 1\tAllele 2\tAllele 3\tAllele 4"]
    for name, calls, sex in samples:
        lines += ["\t".join([name, marker, *alleles]) for marker, alleles in _peaks(calls, sex).items()]
    return "\r\n".join(lines).encode()


def codis_file(samples: Iterable[Run]) -> bytes:
    """The parts of a CMF 3.2 message that hold profiles."""
    root = Element("CODISImportFile", xmlns="urn:CODISImportFile-schema")
    SubElement(root, "HEADERVERSION").text = "3.2"
    SubElement(root, "MESSAGETYPE").text = "Import"
    for name, calls, sex in samples:
        specimen = SubElement(root, "SPECIMEN")
        SubElement(specimen, "SPECIMENID").text = name
        for marker, alleles in _peaks(calls, sex).items():
            locus = SubElement(specimen, "LOCUS")
            SubElement(locus, "LOCUSNAME").text = marker
            for allele in alleles:
                SubElement(SubElement(locus, "ALLELE"), "ALLELEVALUE").text = allele
    return bytes(tostring(root, "utf-8", xml_declaration=True))


def familias_file(samples: Sequence[Run], frequencies: Mapping[str, Mapping[str, float]]) -> bytes:
    """A project of typed persons, with no pedigree and no mutation. A call is three places in its database."""
    lines: list[object] = ['"Output from Familias"', '"(Made up)"', '"3.2.8"', '""', len(samples)]
    for name, calls, sex in samples:
        lines += [f'"{name}"', "#FALSE#", -1, "#FALSE#", "#TRUE#" if sex is Sex.MALE else "#FALSE#", len(calls)]
        for marker, pair in calls.items():
            lines += [*(list(frequencies[marker]).index(allele) for allele in pair), list(frequencies).index(marker)]
    lines += ['"Known relations"', 0, 0, 0, 0, "#FALSE#", len(frequencies), "#FALSE#"]
    for marker, shares in frequencies.items():
        lines += [f'"{marker}"', 0, 0, 0, 0, len(shares), 0.1, 0.1, 0, 0, "#FALSE#", 0, len(shares)]
        lines += [value for allele, share in shares.items() for value in (f'"{allele}"', share)]
    return "\r\n".join(map(str, lines)).encode()


def _peaks(calls: Calls, sex: Sex | None) -> dict[str, list[str]]:
    sex_marker = {AMELOGENIN: "XY" if sex is Sex.MALE else "X"} if sex else {}
    return {marker: list(dict.fromkeys(alleles)) for marker, alleles in {**sex_marker, **calls}.items()}
