"""For migrations. Old ones call this, so what it makes must never change: write another function instead."""

import sqlalchemy as sa
from alembic import op


def create_record_table(name: str, *own: sa.schema.SchemaItem) -> None:
    """The columns of every `Record`, around the table's own columns and constraints."""
    op.create_table(
        name,
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        *own,
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=f"pk_{name}"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name=f"fk_{name}_incident_id"),
    )
    op.create_index(f"ix_{name}_incident_id", name, ["incident_id", "created_seq"])
