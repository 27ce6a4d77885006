"""Reading an import's file, and telling its new rows from those that were imported before."""

import hashlib
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

import msgspec

from coroner import meanwhile
from coroner.access.actor import Actor
from coroner.branch import whole_product
from coroner.errors import NotFound
from coroner.fairness import giving_way
from coroner.installation import installation
from coroner.intake.answers import Answers
from coroner.intake.importers import ImportedRow, Importer
from coroner.intake.models import Import, ImportState
from coroner.intake.reading import Reading, read_file_as
from coroner.ledger.queries import fetch, find_all
from coroner.vault.files import read_file
from coroner.vault.models import StoredFile

SHORT = 200
"""The rows of a list that is read, saved or withdrawn while the page waits."""
_LONG_FROM_BYTES = 100_000


@dataclass(frozen=True)
class Preview:
    reading: Reading
    new: Mapping[int, str]
    """The fingerprint of each row that was not imported before, by its number."""

    @property
    def new_rows(self) -> list[ImportedRow]:
        return [row for row in self.reading.rows if row.number in self.new]

    @property
    def repeated(self) -> int:
        return len(self.reading.rows) - len(self.new)


def importer_named(key: str) -> Importer:
    for importer in whole_product().importers:
        if importer.key == key:
            return importer
    raise NotFound("There is no such kind of list.")


def source_file(actor: Actor, job: Import) -> bytes:
    return read_file(fetch(actor, StoredFile, job.file_id))


def preview(actor: Actor, job: Import) -> Preview:
    if (job.id, job.answers) not in _readings() and fetch(actor, StoredFile, job.file_id).size > _LONG_FROM_BYTES:
        job_id = job.id
        meanwhile.prepare((job_id, job.answers), lambda: read(actor, fetch(actor, Import, job_id)))
    reading, prints = read(actor, job)
    before = _earlier_prints(actor, job)
    return Preview(reading, {number: mark for number, mark in prints.items() if mark not in before})


def read(actor: Actor, job: Import) -> tuple[Reading, dict[int, str]]:
    """Only a long list is kept between requests: a short one is read afresh, against today's records."""
    kept, key = _readings(), (job.id, job.answers)
    if found := kept.get(key):
        return found
    importer = importer_named(job.importer)
    reading = read_file_as(actor, importer, source_file(actor, job), job.file_name, job.answers)
    found = reading, _fingerprints(importer, reading)
    if len(reading.rows) > SHORT:
        kept.clear()
        kept[key] = found
    return found


def drop_reading(job: Import) -> None:
    _readings().pop((job.id, job.answers), None)


def prints_of(actor: Actor, job: Import) -> dict[int, str]:
    """Of the rows that it took, in their order."""
    return msgspec.json.decode(read_file(fetch(actor, StoredFile, str(job.prints_id))), type=dict[int, str])


def _readings() -> dict[tuple[str, Answers], tuple[Reading, dict[int, str]]]:
    return installation().remembered(Preview, dict)


def _fingerprints(importer: Importer, reading: Reading) -> dict[int, str]:
    """Of rows as understood, so that the same list saved another way is still a repeat. Twin rows are numbered."""
    texts = {
        row.number: msgspec.json.encode(
            row.same_as or [{name: value for name, value in row.data.items() if value}, row.extra],
            order="sorted",
            enc_hook=str,
        )
        for row in giving_way(reading.rows)
    }
    whole = hashlib.sha256(b"\n".join([reading.found.title.encode(), *sorted(texts.values())])).digest()
    prints, seen = {}, Counter[bytes]()
    for number, text in giving_way(texts.items()):
        seen[text] += 1
        prints[number] = hashlib.sha256((whole * importer.stands_whole) + text + b"#%d" % seen[text]).hexdigest()[:24]
    return prints


def _earlier_prints(actor: Actor, job: Import) -> set[str]:
    marks: set[str] = set()
    for other in find_all(actor, Import, Import.importer == job.importer, Import.id != job.id):
        if other.state in (ImportState.RUNNING, ImportState.DONE):
            marks.update(prints_of(actor, other).values())
        elif other.rows_kept:
            marks.update(map(prints_of(actor, other).__getitem__, other.rows_kept))
    return marks
