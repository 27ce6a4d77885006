"""A register's importer. Each row is added as its form would add it."""

from collections.abc import Sequence

from coroner.access.actor import Actor
from coroner.errors import Refused
from coroner.intake.importers import ImportedRow, Importer, Source
from coroner.registers.register import Register

LONGEST_IMPORT = 1000
WHAT_STAYS = "A row stays if its record has been changed or used since. The next page names any such rows."


def importer_of(register: Register) -> Importer:
    def add(actor: Actor, _source: Source, rows: Sequence[ImportedRow]) -> None:
        for row in rows:
            try:
                register.add(actor, row.data)
            except Refused as refusal:
                raise Refused(f"Row {row.number}: {refusal}") from None

    return Importer(
        key=register.name,
        title=register.title,
        permission=register.edit,
        group=register.section.label,
        schema=register.schema,
        save=add,
        done_endpoint=f"{register.name}.index",
        prepare=_refuse_too_many,
        needs_the_list_alone=True,
        builds_on=register.builds_on,
        what_stays=WHAT_STAYS,
    )


def _refuse_too_many(_actor: Actor, _source: Source, rows: Sequence[ImportedRow]) -> None:
    """Some rules compare each row with every other."""
    if len(rows) > LONGEST_IMPORT:
        raise Refused(f"This list has {len(rows):,} new rows. Split it into files of {LONGEST_IMPORT:,} or fewer.")
