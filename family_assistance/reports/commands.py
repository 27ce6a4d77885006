"""`coroner import`."""

import csv
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from zoneinfo import ZoneInfo

import click
import phonenumbers

from coroner.access.actor import IncidentScope, console
from coroner.cli.options import console_in, data_option, incident_option, opened, say
from coroner.installation import DataFolder
from coroner.intake.answers import Answers, reading_options
from coroner.intake.columns import refuse_any
from coroner.intake.importers import ImportedRow, Importer
from coroner.intake.reading import read_file_as
from coroner.intake.service import import_file
from family_assistance.missing import survivors
from family_assistance.reports import importers
from family_assistance.reports.pfif import filing, reading, schemas

_KINDS = {one.key: one for one in (importers.REPORTS, importers.MANIFEST, survivors.IMPORTER)}
_FIRST = ("given_name", "family_name", "sex", "date_of_birth", "age", "phone")
_PROGRESS_EVERY = 5000


@click.command("import")
@click.argument("kind", type=click.Choice(list(_KINDS)))
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--dry-run", is_flag=True, help="Print the rows as understood, and save nothing. Needs no installation.")
@click.option("--skip-problems", is_flag=True, help="Import the other rows where some cannot be read.")
@click.option("--region", default="US", help="In a dry run, the country of phone numbers written without a +.")
@data_option
@incident_option
@reading_options("encoding", "sheet", "date_order", "date_system")
def import_list(
    kind: str,
    file: Path,
    dry_run: bool,
    skip_problems: bool,
    region: str,
    folder: DataFolder,
    code: str | None,
    answers: Answers,
) -> None:
    """Import a list of people: CSV, TSV, XLSX, XLS or ODS, and for reports PFIF too."""
    content = file.read_bytes()
    importer = filing.IMPORTER if kind == "reports" and reading.is_pfif(content) else _KINDS[kind]
    if dry_run:
        return _print_rows(importer, content, file.name, answers, region.upper(), skip_problems)

    told = 0

    def progress(saved: int, total: int) -> None:
        nonlocal told
        if told + _PROGRESS_EVERY <= saved < total:
            told = saved
            say(f"Saved {saved:,} of {total:,} rows.")

    with opened(folder):
        seen, job = import_file(
            console_in(code),
            importer.key,
            content,
            file.name,
            answers,
            leave_out_problems=skip_problems,
            report=progress,
        )
        for message in (*seen.reading.notes, *seen.reading.problems):
            say(str(message))
        left_out = f"{seen.repeated:,} imported before, {len(seen.reading.problems):,} left out"
        say(f"Rows imported: {job.rows_saved if job else 0:,} ({left_out}).")
    return None


def _print_rows(importer: Importer, content: bytes, name: str, answers: Answers, region: str, lenient: bool) -> None:
    if region not in phonenumbers.SUPPORTED_REGIONS:
        raise click.BadParameter("give a country's two letters, such as US or MX.", param_hint="--region")
    nowhere = console(IncidentScope("", "", "Dry run", ZoneInfo("UTC"), phone_region=region))
    read = read_file_as(nowhere, importer, content, name, answers)
    for note in read.notes:
        say(note)
    rows = list(_pfif_persons(read.rows)) if importer is filing.IMPORTER else [row.data for row in read.rows]
    headings = dict.fromkeys([*_FIRST, *(key for row in rows for key, value in row.items() if value)])
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(headings)
    writer.writerows([_written(row.get(key)) for key in headings] for row in rows)
    if not lenient:
        refuse_any(read.problems)
    for problem in read.problems:
        say(str(problem))


def _pfif_persons(rows: Sequence[ImportedRow]) -> Iterator[dict[str, object]]:
    """Each person once, with their newest claim. Notes and placeholders are no rows, so they go to standard error."""
    oldest_first = sorted((row.data for row in rows), key=lambda data: str(data["source_date"] or ""))
    notes: dict[str, list[schemas.Record]] = {}
    for data in filter(schemas.is_note, oldest_first):
        notes.setdefault(data["person_record_id"], []).append(data)
        dated = f"{data['source_date']:%Y-%m-%d %H:%M} UTC" if data["source_date"] else "undated"
        say(f"Note on {data['person_record_id']}, {dated}: {data['status'] or 'no status'} (a claim only).")
    newest = {data["person_record_id"]: data for data in oldest_first if schemas.is_person(data)}
    for record_id in dict.fromkeys(row.data["person_record_id"] for row in rows if schemas.is_person(row.data)):
        data, theirs = newest[record_id], notes.get(record_id, [])
        if schemas.has_expired(data):
            say(f"{record_id} has expired at its source, and is not a new missing person.")
            continue
        claim = next((note["status"] for note in reversed(theirs) if note["status"]), None)
        more = {"age": data["age"], "person_record_id": record_id, "pfif_notes": len(theirs), "newest_claim": claim}
        yield schemas.as_report(data)[0] | more


def _written(value: object) -> object:
    return value.isoformat() if hasattr(value, "isoformat") else "" if value is None else value
