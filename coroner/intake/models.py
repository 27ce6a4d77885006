from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column

from coroner.access.permissions import Permission
from coroner.codes import Labelled
from coroner.intake.answers import Answers
from coroner.ledger.records import Record, Sealed, sealed


class ImportState(Labelled):
    UPLOADED = "uploaded", "Not imported yet"
    RUNNING = "running", "Importing"
    DONE = "done", "Imported"
    FAILED = "failed", "Refused"
    WITHDRAWING = "withdrawing", "Being withdrawn"
    WITHDRAWN = "withdrawn", "Withdrawn"

    @property
    def tone(self) -> str:
        tones = {"uploaded": "warning", "done": "good", "failed": "danger", "withdrawn": "neutral"}
        return tones.get(self.value, "info")


UNDER_WAY = (ImportState.RUNNING, ImportState.WITHDRAWING)


@dataclass(frozen=True)
class Stretch:
    """One table's records whose `created_seq` is from `first` to `last`, and not among `besides`."""

    first: int
    last: int
    besides: frozenset[int] = frozenset()

    def __contains__(self, seq: int) -> bool:
        return self.first <= seq <= self.last and seq not in self.besides


class Import(Record):
    __tablename__ = "list_import"
    noun = "Import"
    readable_with = Permission.INCIDENT_MANAGE

    importer: Mapped[str]
    state: Mapped[ImportState] = mapped_column(default=ImportState.UPLOADED, index=True)
    account_id: Mapped[str | None] = mapped_column(sa.ForeignKey("account.id"))
    """Who answers for it. None is the console."""
    file_id: Mapped[str] = mapped_column(sa.ForeignKey("stored_file.id"))
    prints_id: Mapped[str | None] = mapped_column(sa.ForeignKey("stored_file.id"))
    """A file with the number and fingerprint of each row taken, by which a repeat is known."""

    file_name: Sealed[str] = sealed("")
    answers: Sealed[Answers] = sealed(Answers())
    options: Sealed[dict[str, Any]] = sealed({})
    """The importer's `options` form, as typed."""
    rows_taken: Sealed[int] = sealed(0)
    rows_saved: Sealed[int] = sealed(0)
    rows_rejected: Sealed[int] = sealed(0)
    rows_repeated: Sealed[int] = sealed(0)
    outcome: Sealed[str] = sealed("")
    """Why it was refused or withdrawn."""
    was_refused: Sealed[bool] = sealed(False)
    withdrawn_by: Sealed[str | None] = sealed(None)
    unseen: Sealed[dict[str, Stretch]] = sealed({})
    """Its records that do not count, by table."""
    has_revised: Sealed[bool] = sealed(False)
    """Whether it changed any record while its own were unseen."""
    spans: Sealed[tuple[tuple[int, int], ...]] = sealed(())
    """Each row's first and last ledger entry, where it is withdrawn by `striking`. Afterwards, the struck rows'."""
    rows_kept: Sealed[tuple[int, ...]] = sealed(())
    """The numbers of the rows that a withdrawal left, because they had been worked on."""
