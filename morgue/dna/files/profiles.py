"""Any file of profiles. The format is told from the content."""

from dataclasses import replace

from coroner.errors import Refused
from coroner.intake.answers import Answers
from coroner.intake.decoding import decode
from coroner.intake.tables import Table, read_table
from morgue.dna.files.codis import read_codis
from morgue.dna.files.familias import Project, is_familias, read_familias
from morgue.dna.files.genemapper import read_genemapper
from morgue.dna.files.markup import is_xml, parse_xml
from morgue.dna.files.samples import LaboratoryFile, make_sample, marker_notes


def read_profiles(content: bytes, file_name: str = "", answers: Answers | None = None) -> LaboratoryFile:
    encoding, notes = answers.encoding if answers else None, list[str]()
    if is_xml(content):
        found = read_codis(parse_xml(content, encoding))
    elif is_familias(content):
        text, notes = decode(content, encoding)
        found = _typed_persons(read_familias(text))
    else:
        found = read_genemapper(table_in(content, file_name, answers))
    if not found.samples:
        raise Refused(f"The file ({found.format}) holds no samples. Ask the laboratory to export it again.")
    return replace(found, notes=[*notes, *found.notes, *marker_notes(found.samples)])


def is_table(content: bytes) -> bool:
    return not (is_xml(content) or is_familias(content))


def table_in(content: bytes, file_name: str, answers: Answers | None) -> Table:
    """Lists of alleles hold so many commas that a table with semicolons is taken for one with commas."""
    table = read_table(content, file_name, answers)
    if not any(row[0].count(";") > 1 and not any(row[1:]) for row in table.rows[:40] if row):
        return table
    text, notes = decode(content, answers.encoding if answers else None)
    return Table(read_table(f"sep=;\n{text}".encode(), file_name).rows[1:], notes)


def _typed_persons(project: Project) -> LaboratoryFile:
    named = [(person.name, person) for person in (*project.persons, *project.unidentified)]
    named += [(f"{name}:{person.name}", person) for name, trees in project.families for person in trees[0].persons]
    samples = [make_sample(name, one.genotypes.items(), sex=one.sex) for name, one in named if one.genotypes]
    return LaboratoryFile("Familias", samples, ["Only the profiles were read, not the pedigrees or the frequencies."])
