"""What a feature declares so that its records can be imported from a list."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.forms.schema import FormSchema
from coroner.intake.answers import Answers
from coroner.intake.columns import Column
from coroner.intake.tables import Table

if TYPE_CHECKING:
    from coroner.intake.reading import Reading

Step = Callable[[], object]
"""A little work, done inside a transaction. It refuses nothing, and does no harm if it was done before."""


@dataclass(frozen=True)
class ImportedRow:
    number: int
    """As the spreadsheet numbers it."""
    data: dict[str, Any]
    """As the importer's schema loaded it."""
    extra: Mapping[str, str]
    """Cells of the columns that fill no field, by heading."""
    same_as: object = None
    """What makes it a repeat of an earlier row, if not all of the above."""


@dataclass(frozen=True)
class Source:
    id: str
    """The import's own id. Keep it on each record made, so that the import can be withdrawn."""
    file_id: str
    file_name: str
    title: str
    """Any lines above the headings, such as "PASSENGER MANIFEST FLT 482 REV 3"."""
    options: Mapping[str, Any]
    """What the importer's `options` form loaded."""
    notes: tuple[str, ...] = ()
    """Whatever was assumed in reading it."""
    plan: Any = None
    """What the importer's `prepare` gave."""


@dataclass(frozen=True)
class OwnReader:
    """For a format in which a record is not one row. The importer's schema then only describes the preview."""

    columns: Sequence[Column]
    find: Callable[[bytes, str, Answers], "Reading"]
    """As `reading.find_list`. A file that has no columns to adjust gives no headings."""
    load: Callable[[Actor, "Reading"], "Reading"]


@dataclass(frozen=True)
class Importer:
    """Columns are matched to the schema's fields by their names, labels and `aliases`.

    Where the schema has `given_name` and `family_name`, one column of whole names fills both. The fields of a `Group`
    are columns of their own, and a `TeethField` takes a column for each tooth.
    """

    key: str
    title: str
    permission: Permission
    schema: type[FormSchema]
    save: Callable[[Actor, Source, Sequence[ImportedRow]], None]
    """Gets up to `batch_size` rows at a time, inside a transaction. Raising `Refused` stops the whole import."""
    done_endpoint: str
    """The list that the records appear in."""
    withdraw: Callable[[Actor, str, str], Iterable[Step]] | None = None
    """From the import's id and the reason, the steps that are left. Without it, `striking` withdraws the rows."""
    before_withdrawal: Callable[[Actor, str], None] = lambda _actor, _import_id: None
    """It may refuse."""
    options: type[FormSchema] | None = None
    """Questions about the list as a whole, such as who sent it."""
    aliases: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Other headings for a field, by its name."""
    formats: tuple[Callable[[bytes], Table | None], ...] = ()
    """Readers of other formats, such as PFIF. Each gives headings and then the rows, or None if not its own."""
    reader: OwnReader | None = None
    file_kinds: str = "CSV, TSV, XLSX, XLS or ODS"
    source_permission: Permission | None = None
    """For a file that holds more than `permission` may see. Whoever uploaded it has seen it anyway."""
    prepare: Callable[[Actor, Source, Sequence[ImportedRow]], object] = lambda _actor, _source, _rows: None
    """Looks at the whole list before anything is saved, with no transaction open. It may refuse."""
    follow_up: Callable[[Actor, str], Iterable[Step]] | None = None
    """From the import's id, what is left to do once all its rows count."""
    batch_size: int = 1
    """More needs a `withdraw`. A batch should take well under 50 ms."""
    is_staged: bool = True
    """Its records stay unseen until the last row is saved."""
    needs_the_list_alone: bool = False
    """Its rules compare records with each other, so it is refused if someone else writes to its tables meanwhile."""
    builds_on: tuple[Any, ...] = ()
    """For `striking`: columns that name a running total, so that a row stays once a later record has added to it."""
    in_use: Callable[[Actor], Iterable[str]] = lambda _: ()
    """For `striking`: the ids that other records name in sealed fields."""
    stands_whole: bool = False
    """The list counts as a whole, as a manifest's revision does. Otherwise a row imported before is left out."""
    intro: str = ""
    group: str = ""
    """The heading it is offered under, after those that have none."""
    what_stays: str = ""
    """Said before a withdrawal."""
