"""Interviews, next of kin, notification and the families' pages."""

import sqlalchemy as sa
from alembic import op

from coroner.ledger.tables import create_record_table

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    create_record_table("interview_room")
    create_record_table("kin_relative")
    create_record_table("kin_settings")
    create_record_table("portal_settings")
    create_record_table(
        "portal_submission",
        sa.Column("state", sa.String(64), nullable=False),
    )
    create_record_table(
        "am_request",
        sa.Column("kind", sa.String(64), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("due_on", sa.String(10), nullable=False),
        sa.Column("person_id", sa.String(32), nullable=False),
        sa.ForeignKeyConstraint(["person_id"], ["missing_person.id"], name="fk_am_request_person_id"),
    )
    op.create_index("ix_am_request_person_id", "am_request", ["person_id"])
    create_record_table(
        "am_task",
        sa.Column("done_at", sa.String(27), nullable=True),
        sa.Column("person_id", sa.String(32), nullable=False),
        sa.ForeignKeyConstraint(["person_id"], ["missing_person.id"], name="fk_am_task_person_id"),
    )
    op.create_index("ix_am_task_person_id", "am_task", ["person_id"])
    create_record_table(
        "family_contact",
        sa.Column("relative_id", sa.String(32), nullable=False),
        sa.Column("at", sa.String(27), nullable=False),
        sa.Column("reached", sa.Boolean(), nullable=False),
        sa.Column("person_id", sa.String(32), nullable=False),
        sa.ForeignKeyConstraint(["person_id"], ["missing_person.id"], name="fk_family_contact_person_id"),
        sa.ForeignKeyConstraint(["relative_id"], ["kin_relative.id"], name="fk_family_contact_relative_id"),
    )
    op.create_index("ix_family_contact_person_id", "family_contact", ["person_id"])
    op.create_index("ix_family_contact_relative_id", "family_contact", ["relative_id"])
    create_record_table(
        "family_liaison",
        sa.Column("account_id", sa.String(32), nullable=False),
        sa.Column("person_id", sa.String(32), nullable=False),
        sa.ForeignKeyConstraint(["account_id"], ["account.id"], name="fk_family_liaison_account_id"),
        sa.ForeignKeyConstraint(["person_id"], ["missing_person.id"], name="fk_family_liaison_person_id"),
    )
    op.create_index("ix_family_liaison_account_id", "family_liaison", ["account_id"])
    op.create_index("ix_family_liaison_person_id", "family_liaison", ["person_id"])
    create_record_table(
        "interview_appointment",
        sa.Column("purpose", sa.String(64), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("room_id", sa.String(32), nullable=True),
        sa.Column("staff_id", sa.String(32), nullable=False),
        sa.Column("starts_at", sa.String(27), nullable=False),
        sa.Column("ends_at", sa.String(27), nullable=False),
        sa.Column("person_id", sa.String(32), nullable=False),
        sa.ForeignKeyConstraint(["person_id"], ["missing_person.id"], name="fk_interview_appointment_person_id"),
        sa.ForeignKeyConstraint(["room_id"], ["interview_room.id"], name="fk_interview_appointment_room_id"),
        sa.ForeignKeyConstraint(["staff_id"], ["account.id"], name="fk_interview_appointment_staff_id"),
    )
    op.create_index("ix_interview_appointment_person_id", "interview_appointment", ["person_id"])
    op.create_index("ix_interview_appointment_starts_at", "interview_appointment", ["starts_at"])
    create_record_table(
        "kin_authorization",
        sa.Column("is_withdrawn", sa.Boolean(), nullable=False),
        sa.Column("person_id", sa.String(32), nullable=False),
        sa.ForeignKeyConstraint(["person_id"], ["missing_person.id"], name="fk_kin_authorization_person_id"),
    )
    op.create_index("ix_kin_authorization_person_id", "kin_authorization", ["person_id"])
    create_record_table(
        "kin_dispute",
        sa.Column("settled_at", sa.String(27), nullable=True),
        sa.Column("person_id", sa.String(32), nullable=False),
        sa.ForeignKeyConstraint(["person_id"], ["missing_person.id"], name="fk_kin_dispute_person_id"),
    )
    op.create_index("ix_kin_dispute_person_id", "kin_dispute", ["person_id"])
    create_record_table(
        "kin_ruling",
        sa.Column("relative_id", sa.String(32), nullable=True),
        sa.Column("is_withdrawn", sa.Boolean(), nullable=False),
        sa.Column("person_id", sa.String(32), nullable=False),
        sa.ForeignKeyConstraint(["person_id"], ["missing_person.id"], name="fk_kin_ruling_person_id"),
        sa.ForeignKeyConstraint(["relative_id"], ["kin_relative.id"], name="fk_kin_ruling_relative_id"),
    )
    op.create_index("ix_kin_ruling_person_id", "kin_ruling", ["person_id"])
    create_record_table(
        "kin_search",
        sa.Column("person_id", sa.String(32), nullable=False),
        sa.ForeignKeyConstraint(["person_id"], ["missing_person.id"], name="fk_kin_search_person_id"),
    )
    op.create_index("ix_kin_search_person_id", "kin_search", ["person_id"])
    create_record_table(
        "kin_separation",
        sa.Column("relative_id", sa.String(32), nullable=False),
        sa.Column("other_id", sa.String(32), nullable=False),
        sa.Column("is_ended", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["other_id"], ["kin_relative.id"], name="fk_kin_separation_other_id"),
        sa.ForeignKeyConstraint(["relative_id"], ["kin_relative.id"], name="fk_kin_separation_relative_id"),
    )
    op.create_index("ix_kin_separation_other_id", "kin_separation", ["other_id"])
    op.create_index("ix_kin_separation_relative_id", "kin_separation", ["relative_id"])
    create_record_table(
        "kin_tie",
        sa.Column("relative_id", sa.String(32), nullable=False),
        sa.Column("is_withdrawn", sa.Boolean(), nullable=False),
        sa.Column("person_id", sa.String(32), nullable=False),
        sa.ForeignKeyConstraint(["person_id"], ["missing_person.id"], name="fk_kin_tie_person_id"),
        sa.ForeignKeyConstraint(["relative_id"], ["kin_relative.id"], name="fk_kin_tie_relative_id"),
    )
    op.create_index("ix_kin_tie_person_id", "kin_tie", ["person_id"])
    op.create_index("ix_kin_tie_relative_id", "kin_tie", ["relative_id"])
    create_record_table(
        "kin_wishes",
        sa.Column("person_id", sa.String(32), nullable=False),
        sa.ForeignKeyConstraint(["person_id"], ["missing_person.id"], name="fk_kin_wishes_person_id"),
    )
    op.create_index("ix_kin_wishes_person_id", "kin_wishes", ["person_id"])
    create_record_table(
        "notification",
        sa.Column("identification_id", sa.String(64), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("told_at", sa.String(27), nullable=True),
        sa.Column("consulate_due", sa.Boolean(), nullable=False),
        sa.Column("cleared_at", sa.String(27), nullable=True),
        sa.Column("person_id", sa.String(32), nullable=False),
        sa.ForeignKeyConstraint(["person_id"], ["missing_person.id"], name="fk_notification_person_id"),
        sa.UniqueConstraint("identification_id", name="uq_notification_identification_id"),
    )
    op.create_index("ix_notification_person_id", "notification", ["person_id"])
    op.create_index("ix_notification_state", "notification", ["state"])
    create_record_table(
        "portal_code",
        sa.Column("relative_id", sa.String(32), nullable=False),
        sa.Column("code_index", sa.String(64), nullable=False),
        sa.Column("revoked_at", sa.String(27), nullable=True),
        sa.ForeignKeyConstraint(["relative_id"], ["kin_relative.id"], name="fk_portal_code_relative_id"),
        sa.UniqueConstraint("code_index", name="uq_portal_code_code_index"),
    )
    op.create_index("ix_portal_code_relative_id", "portal_code", ["relative_id"])
    create_record_table(
        "am_document",
        sa.Column("kind", sa.String(64), nullable=False),
        sa.Column("verdict", sa.String(64), nullable=False),
        sa.Column("request_id", sa.String(32), nullable=True),
        sa.Column("sender_id", sa.String(32), nullable=True),
        sa.Column("attachment_id", sa.String(32), nullable=False),
        sa.Column("person_id", sa.String(32), nullable=False),
        sa.ForeignKeyConstraint(["attachment_id"], ["attachment.id"], name="fk_am_document_attachment_id"),
        sa.ForeignKeyConstraint(["person_id"], ["missing_person.id"], name="fk_am_document_person_id"),
        sa.ForeignKeyConstraint(["request_id"], ["am_request.id"], name="fk_am_document_request_id"),
        sa.ForeignKeyConstraint(["sender_id"], ["kin_relative.id"], name="fk_am_document_sender_id"),
    )
    op.create_index("ix_am_document_attachment_id", "am_document", ["attachment_id"])
    op.create_index("ix_am_document_person_id", "am_document", ["person_id"])
    op.create_index("ix_am_document_request_id", "am_document", ["request_id"])
    op.create_index("ix_am_document_sender_id", "am_document", ["sender_id"])
    create_record_table(
        "am_reference_sample",
        sa.Column("item_id", sa.String(32), nullable=False),
        sa.Column("relative_id", sa.String(32), nullable=False),
        sa.Column("is_withdrawn", sa.Boolean(), nullable=False),
        sa.Column("person_id", sa.String(32), nullable=False),
        sa.ForeignKeyConstraint(["item_id"], ["item.id"], name="fk_am_reference_sample_item_id"),
        sa.ForeignKeyConstraint(["person_id"], ["missing_person.id"], name="fk_am_reference_sample_person_id"),
        sa.ForeignKeyConstraint(["relative_id"], ["kin_relative.id"], name="fk_am_reference_sample_relative_id"),
    )
    op.create_index("ix_am_reference_sample_item_id", "am_reference_sample", ["item_id"])
    op.create_index("ix_am_reference_sample_person_id", "am_reference_sample", ["person_id"])
    op.create_index("ix_am_reference_sample_relative_id", "am_reference_sample", ["relative_id"])
    create_record_table(
        "am_statement",
        sa.Column("origin", sa.String(64), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("relative_id", sa.String(32), nullable=True),
        sa.Column("document_id", sa.String(32), nullable=True),
        sa.Column("import_id", sa.String(64), nullable=True),
        sa.Column("person_id", sa.String(32), nullable=False),
        sa.ForeignKeyConstraint(["document_id"], ["am_document.id"], name="fk_am_statement_document_id"),
        sa.ForeignKeyConstraint(["person_id"], ["missing_person.id"], name="fk_am_statement_person_id"),
        sa.ForeignKeyConstraint(["relative_id"], ["kin_relative.id"], name="fk_am_statement_relative_id"),
    )
    op.create_index("ix_am_statement_document_id", "am_statement", ["document_id"])
    op.create_index("ix_am_statement_import_id", "am_statement", ["import_id"])
    op.create_index("ix_am_statement_person_id", "am_statement", ["person_id"])
    op.create_index("ix_am_statement_relative_id", "am_statement", ["relative_id"])
