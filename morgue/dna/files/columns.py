"""A table of genotypes under the import pages' column mapping, with its bad rows reported by number."""

import re

from coroner.errors import Refused
from coroner.intake.answers import Answers
from coroner.intake.columns import Column, Listing, Problem, list_in, refuse_missing
from coroner.intake.headings import key_of
from coroner.intake.tables import Table
from coroner.intake.values import tidy
from morgue.dna.files.genemapper import MARKER_HEADINGS, NAME_HEADINGS, read_genemapper
from morgue.dna.files.samples import LaboratoryFile

NAME = Column("sample_name", NAME_HEADINGS, label="Sample Name", required=True)
COLUMNS = (
    NAME,
    Column("marker", MARKER_HEADINGS, label="Marker"),
    *(Column(f"allele_{number}", ("allele",) * (number == 1), label=f"Allele {number}") for number in range(1, 5)),
    Column("sample_type", label="Sample Type"),
    Column("sample_file", label="Sample File"),
)
"""In a table with a row for each sample, a column that is headed by a marker needs no field."""


def find_columns(table: Table, answers: Answers) -> Listing:
    found = list_in(table, COLUMNS, answers.columns)
    if answers.columns is None and NAME.name not in found.filled and "sample_file" in found.filled:
        return list_in(table, COLUMNS, [NAME.name if name == "sample_file" else name for name in found.filled])
    return found


def read_samples(table: Table, found: Listing) -> tuple[LaboratoryFile, list[Problem]]:
    """A sample with a bad row is left out whole, since a lost allele would make it look like another person's."""
    refuse_missing(found, [NAME])
    name_at, titles = found.filled.index(NAME.name), {column.name: column.title for column in COLUMNS}
    taken = {key_of(title) for title in titles.values()}
    headings = [
        titles.get(name) or ("" if key_of(heading) in taken else re.sub(r" \(\d+\)$", "", heading))
        for heading, name in zip(found.headings, found.filled, strict=True)
    ]
    problems = {problem.number: problem.message for problem in found.problems}
    for record in found.records:
        if not record.cells[NAME.name]:
            if "marker" in found.filled and "allele_2" not in found.filled:
                raise Refused(f"Row {record.number} has no sample name, so some sample lacks an allele. Name it.")
            problems[record.number] = "It has no sample name. Add one, or delete the row."
        elif "marker" in found.filled and record.cells["allele_1"] and not record.cells["marker"]:
            problems[record.number] = "It has alleles but no marker. Name the marker, or delete the row."
    spoilt = {tidy("".join(table.rows[number - 1][name_at : name_at + 1])): number for number in problems}
    rows: list[list[str]] = [headings, *([] for _ in table.rows[1:])]
    for record in found.records:
        if record.number in problems:
            continue
        if bad := spoilt.get(tidy(record.cells[NAME.name])):
            problems[record.number] = f"Row {bad}, of the same sample, has a problem. Mend that row."
        else:
            rows[record.number - 1] = list(table.rows[record.number - 1][: len(headings)])
            rows[record.number - 1][name_at] = tidy(record.cells[NAME.name])
    return read_genemapper(Table(rows, found.notes)), [Problem(*one) for one in sorted(problems.items())]
