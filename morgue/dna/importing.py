"""Laboratory files on the import pages. A row of the import is one sample, however many rows of a table it takes."""

from collections.abc import Iterator, Sequence
from functools import partial

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.forms.fields import Flag, Text
from coroner.forms.schema import FormSchema
from coroner.intake.answers import Answers
from coroner.intake.columns import Listing, Problem
from coroner.intake.importers import ImportedRow, Importer, OwnReader, Source, Step
from coroner.intake.reading import Reading
from coroner.intake.tables import Table
from coroner.ledger.queries import fetch, find_all, find_newest
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from morgue.dna import laboratory
from morgue.dna.files import columns, profiles
from morgue.dna.files.samples import Sample, marker_notes
from morgue.dna.models import DnaProfile, LaboratoryImport, ProfileState


class SampleSchema(FormSchema):
    """What the preview shows. It has no alleles, since a relative's would show who is whose parent."""

    name = Text("Sample")
    tag = Text("Linked to")
    quality = Text("Reads as")
    markers = Text("Markers")
    flags = Text("Flags")


class SenderSchema(FormSchema):
    laboratory = Text("Laboratory", required=True)
    is_staff = Flag("These are staff elimination profiles", hint="Samples with no tag in their name count as staff.")


def _find(content: bytes, file_name: str, answers: Answers) -> Reading:
    if profiles.is_table(content):
        table = profiles.table_in(content, file_name, answers)
        return Reading(table, columns.find_columns(table, answers))
    read = profiles.read_profiles(content, file_name, answers)
    rows = [ImportedRow(number, {"sample": one}, {}) for number, one in enumerate(read.samples, 1)]
    return Reading(Table([]), Listing(read.format, [], [], notes=read.notes), rows)


def _load(actor: Actor, reading: Reading) -> Reading:
    found = reading.found
    problems: list[Problem] = []
    samples = {row.number: row.data["sample"] for row in reading.rows}
    if found.headings:
        read, problems = columns.read_samples(reading.table, found)
        samples = {one.row: one for one in read.samples}
        found.title, found.notes = read.format, [*read.notes, *marker_notes(read.samples)]
    if not samples and not problems:
        raise Refused("The file holds no samples. Ask the laboratory to export it again.")
    return Reading(reading.table, found, [_row(actor, *one) for one in samples.items()], problems)


def _row(actor: Actor, number: int, sample: Sample) -> ImportedRow:
    is_sample = sample.quality not in laboratory.NOT_SAMPLES
    item = laboratory.item_named(actor, sample.name) if is_sample else None
    shown = {"name": sample.name, "quality": sample.quality.label, "markers": str(len(sample.genotypes))}
    shown |= {"tag": item.number if item else "No tag in its name" * is_sample, "flags": " ".join(sample.flags)}
    return ImportedRow(number, shown | {"sample": sample}, {}, same_as=(sample.name, sample.calls))


@command(Permission.DNA_MANAGE)
def _save(actor: Actor, source: Source, rows: Sequence[ImportedRow]) -> None:
    made = find_newest(actor, LaboratoryImport)
    if made is None or made.list_id != source.id:
        made = LaboratoryImport(list_id=source.id, file_id=source.file_id, file_name=source.file_name)
        made.update(format=source.title, laboratory=source.options["laboratory"], notes=source.notes)
        made.samples = source.plan
        save(actor, made, laboratory.FILE_IMPORTED)
    for row in rows:
        laboratory.add_profile(actor, made, row.data["sample"], source.options["is_staff"])


def _withdraw(actor: Actor, import_id: str, reason: str) -> Iterator[Step]:
    def mark(made: LaboratoryImport) -> None:
        if not made.is_withdrawn:
            made.is_withdrawn = True
            save(actor, made, laboratory.FILE_WITHDRAWN, reason=reason)

    def set_aside(profile_id: str) -> None:
        if (profile := fetch(actor, DnaProfile, profile_id)).state is not ProfileState.SET_ASIDE:
            profile.state = ProfileState.SET_ASIDE
            save(actor, profile, laboratory.PROFILE_SET_ASIDE, reason=reason)

    for made in find_all(actor, LaboratoryImport):
        if made.list_id == import_id:
            yield partial(mark, made)
            yield from [
                partial(set_aside, one.id) for one in find_all(actor, DnaProfile, DnaProfile.import_id == made.id)
            ]


IMPORTER = Importer(
    key=laboratory.IMPORTER_KEY,
    title="DNA profiles",
    intro="A sample is linked to its custody record when its name holds its tag number. You can link the others after.",
    permission=Permission.DNA_MANAGE,
    source_permission=Permission.PARENTAGE_DOUBTS,
    schema=SampleSchema,
    options=SenderSchema,
    reader=OwnReader(columns.COLUMNS, _find, _load),
    file_kinds="A GeneMapper table, a CODIS CMF file or a Familias project",
    prepare=lambda _actor, _source, rows: len(rows),
    save=_save,
    withdraw=_withdraw,
    what_stays="Its profiles are set aside. A signed result that rests on them no longer counts.",
    done_endpoint="dna.newest_file",
)
