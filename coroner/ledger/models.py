from datetime import datetime

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column

from coroner.database import Base
from coroner.ledger.actions import label_of

_IS_READING = sa.text("digest IS NULL")


class Entry(Base):
    """One change, or one reading. It holds ids and codes, never personal data."""

    __tablename__ = "ledger"
    __table_args__ = (
        sa.UniqueConstraint("subject_id", "subject_version"),
        sa.Index(None, "subject_table", "seq"),
        sa.Index(None, "actor_id", "seq"),
        sa.Index(None, "incident_id", "seq"),
        sa.Index(None, "position", "happened_at"),
        sa.Index("ix_ledger_readings", "incident_id", "seq", sqlite_where=_IS_READING, postgresql_where=_IS_READING),
    )

    seq: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    format: Mapped[int]
    incident_id: Mapped[str | None]
    actor_id: Mapped[str | None]
    """None for the console and for the server's own work."""
    position: Mapped[str | None]
    device: Mapped[str]
    request_key: Mapped[str | None] = mapped_column(index=True)
    action: Mapped[str]
    subject_table: Mapped[str]
    subject_id: Mapped[str]
    subject_version: Mapped[int | None]
    """None for a reading, which makes no revision."""
    happened_at: Mapped[str]
    """ISO 8601, with the offset where it happened."""
    entered_at: Mapped[datetime]
    digest: Mapped[str | None]
    previous_hash: Mapped[str]
    subject_previous_hash: Mapped[str | None]
    signer_id: Mapped[str]
    hash: Mapped[str]
    signature: Mapped[bytes]

    @property
    def label(self) -> str:
        return label_of(self.action)

    @property
    def happened(self) -> datetime:
        return datetime.fromisoformat(self.happened_at)


class PastRevision(Base):
    """A row's blob as it stood before a later revision took its place."""

    __tablename__ = "past_revision"

    subject_id: Mapped[str] = mapped_column(primary_key=True)
    version: Mapped[int] = mapped_column(primary_key=True)
    subject_table: Mapped[str]
    sealed: Mapped[bytes]
