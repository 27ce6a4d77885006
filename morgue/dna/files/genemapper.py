"""GeneMapper genotype tables: long, with a row for each marker, or wide, with a row for each sample."""

import re
from collections.abc import Sequence

from coroner.errors import Refused
from coroner.forensics.dna import is_autosomal, is_sex_linked, marker_name
from coroner.intake.headings import key_of
from coroner.intake.tables import Table
from morgue.dna.files.samples import LaboratoryFile, Sample, make_sample

NAME_HEADINGS = ("samplename", "sample", "sampleid", "specimenid", "specimen", "name", "id", "samplefile")
MARKER_HEADINGS = ("marker", "markername", "locus", "system")
_NOT_MARKERS = re.compile(
    r"(height|size|peak|area|data|dye|panel|run|sample|specimen|well|plate|lane|ud|comment|case|date|age|year).*"
    r"|gq|sq|ado|ae|cgq|\d*"
)
_ALLELE_SUFFIX = re.compile(r"(?i)(?<=.)[ ._:-]+\(?(allele[ ._]*)?(\d{1,2}|[ab])\)?$")
Rows = Sequence[tuple[int, Sequence[str]]]


def read_genemapper(table: Table) -> LaboratoryFile:
    rows = [(number, row) for number, row in enumerate(table.rows, 1) if any(row)]
    for place, (_, header) in enumerate(rows[:40]):
        keys = [key_of(heading) for heading in header]
        name_at, marker_at = _find(keys, NAME_HEADINGS), _find(keys, MARKER_HEADINGS)
        is_long = marker_at is not None and any(key.startswith("allele") for key in keys)
        if name_at is None or not (is_long or any(_is_marker(_marker_of(heading)) for heading in header)):
            continue
        body = [(n, [*row, *[""] * (len(keys) - len(row))]) for n, row in rows[place + 1 :] if row != header]
        notes = list(table.notes)
        if nameless := [str(number) for number, row in body if not row[name_at] or sum(map(bool, row)) < 2]:
            notes.append(f"Rows with no sample name or nothing but one were left out: {', '.join(nameless[:20])}.")
        body = [(number, row) for number, row in body if row[name_at] and (not is_long or sum(map(bool, row)) > 1)]
        if shifted := next((number for number, row in body if any(row[len(keys) :])), None):
            raise Refused(f"Row {shifted} has more cells than there are headings. Export the table again, with tabs.")
        if is_long and marker_at is not None:
            return LaboratoryFile("GeneMapper, a row for each marker", _long(keys, body, name_at, marker_at), notes)
        return LaboratoryFile("GeneMapper, a row for each sample", _wide(header, body, name_at, notes), notes)
    raise Refused(
        "No genotypes were found. A table needs a “Sample Name” column, with either “Marker”, “Allele 1” and "
        "“Allele 2” or a column for each marker. CODIS CMF and Familias files can be read too."
    )


def _find(keys: Sequence[str], wanted: Sequence[str]) -> int | None:
    return next((keys.index(key) for key in wanted if key in keys), None)


def _cell(keys: Sequence[str], row: Sequence[str], key: str) -> str:
    return row[keys.index(key)] if key in keys else ""


def _is_marker(name: str) -> bool:
    return is_autosomal(name) or is_sex_linked(name)


def _marker_of(heading: str) -> str:
    """The same for "Penta D", "Penta D 1" and "Penta.D.Allele.2"."""
    bare = marker_name(_ALLELE_SUFFIX.sub("", heading))
    return bare if _is_marker(bare) or not _is_marker(marker_name(heading)) else marker_name(heading)


def _long(keys: Sequence[str], body: Rows, name_at: int, marker_at: int) -> list[Sample]:
    allele_columns = [place for place, key in enumerate(keys) if re.fullmatch(r"alleles?\d*", key)]
    runs: list[tuple[int, str, str, dict[str, list[str]]]] = []
    latest: dict[tuple[str, str], dict[str, list[str]]] = {}
    for number, row in body:
        marker, run = marker_name(row[marker_at]), (row[name_at], _cell(keys, row, "samplefile"))
        alleles = [allele for place in allele_columns for allele in _split(row[place])]
        if not marker:
            if alleles:
                raise Refused(f"Row {number} has alleles but no marker. Name the marker or delete the row.")
            continue
        # With one allele column a marker takes a row for each allele. Otherwise a repeat begins another injection.
        if run not in latest or (marker in latest[run] and len(allele_columns) > 1):
            latest[run] = {}
            runs.append((number, row[name_at], _cell(keys, row, "sampletype"), latest[run]))
        latest[run].setdefault(marker, []).extend(alleles)
    return [make_sample(name, calls.items(), kind, row=number) for number, name, kind, calls in runs]


def _wide(header: Sequence[str], body: Rows, name_at: int, notes: list[str]) -> list[Sample]:
    keys, markers, unused = [key_of(heading) for heading in header], {}, []
    for place, heading in enumerate(header):
        if place == name_at or _NOT_MARKERS.fullmatch(keys[place]) or re.search("height|size|area", keys[place]):
            continue
        cells = (allele for _, row in body for allele in _split(row[place]))
        if _is_marker(_marker_of(heading)) or all(re.fullmatch(r"[<>]?\d{1,2}([.,]\d)?|OL", cell) for cell in cells):
            markers[place] = _marker_of(heading)
        else:
            unused.append(heading)
    if unused:
        notes.append(f"Columns that hold no alleles were not used: {', '.join(unused)}.")
    return [
        make_sample(
            row[name_at],
            [(marker, _split(row[place])) for place, marker in markers.items()],
            _cell(keys, row, "sampletype"),
            row=number,
        )
        for number, row in body
    ]


def _split(cell: str) -> list[str]:
    """Commas separate alleles, but in "9,3" one is a decimal sign: no marker has a whole allele 1, 2 or 3."""
    return [part for part in re.split(r"[\s,;/|]+", re.sub(r"(?<=\d),(?=[0-3](?![\d.]))", ".", cell)) if part]
