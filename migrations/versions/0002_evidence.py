"""Items, custody, the scene and personal effects."""

import sqlalchemy as sa
from alembic import op

from coroner.ledger.tables import create_record_table

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    create_record_table(
        "effect_receipt",
        sa.Column("serial", sa.Integer(), nullable=False),
        sa.Column("given_by_id", sa.String(32), nullable=False),
        sa.Column("entitlement", sa.String(64), nullable=False),
        sa.ForeignKeyConstraint(["given_by_id"], ["account.id"], name="fk_effect_receipt_given_by_id"),
    )
    create_record_table(
        "hold",
        sa.Column("subject_id", sa.String(64), nullable=False),
        sa.Column("kind", sa.String(64), nullable=False),
        sa.Column("placed_by_id", sa.String(32), nullable=True),
        sa.Column("lifted_at", sa.String(27), nullable=True),
        sa.ForeignKeyConstraint(["placed_by_id"], ["account.id"], name="fk_hold_placed_by_id"),
    )
    op.create_index("ix_hold_subject_id", "hold", ["subject_id"])
    create_record_table(
        "number_block",
        sa.Column("first_serial", sa.Integer(), nullable=False),
        sa.Column("last_serial", sa.Integer(), nullable=False),
    )
    create_record_table(
        "photo_export",
        sa.Column("subject_id", sa.String(64), nullable=False),
        sa.Column("ground", sa.String(64), nullable=False),
        sa.Column("exported_by_id", sa.String(32), nullable=True),
        sa.ForeignKeyConstraint(["exported_by_id"], ["account.id"], name="fk_photo_export_exported_by_id"),
    )
    op.create_index("ix_photo_export_subject_id", "photo_export", ["subject_id"])
    create_record_table(
        "scene_device",
        sa.Column("account_id", sa.String(32), nullable=False),
        sa.Column("heard_at", sa.String(27), nullable=False),
        sa.Column("retired_at", sa.String(27), nullable=True),
        sa.ForeignKeyConstraint(["account_id"], ["account.id"], name="fk_scene_device_account_id"),
    )
    create_record_table("search_team")
    create_record_table(
        "attachment",
        sa.Column("subject_id", sa.String(64), nullable=False),
        sa.Column("audience", sa.String(64), nullable=False),
        sa.Column("file_id", sa.String(32), nullable=False),
        sa.Column("preview_id", sa.String(32), nullable=True),
        sa.Column("withdrawn_at", sa.String(27), nullable=True),
        sa.ForeignKeyConstraint(["file_id"], ["stored_file.id"], name="fk_attachment_file_id"),
        sa.ForeignKeyConstraint(["preview_id"], ["stored_file.id"], name="fk_attachment_preview_id"),
    )
    op.create_index("ix_attachment_subject_id", "attachment", ["subject_id"])
    create_record_table(
        "recovery_request",
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("team_id", sa.String(32), nullable=True),
        sa.ForeignKeyConstraint(["team_id"], ["search_team.id"], name="fk_recovery_request_team_id"),
    )
    create_record_table(
        "search_site",
        sa.Column("place_id", sa.String(32), nullable=False),
        sa.Column("cell_count", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["place_id"], ["place.id"], name="fk_search_site_place_id"),
    )
    create_record_table(
        "shelf_audit",
        sa.Column("place_id", sa.String(32), nullable=False),
        sa.Column("auditor_id", sa.String(32), nullable=False),
        sa.ForeignKeyConstraint(["auditor_id"], ["account.id"], name="fk_shelf_audit_auditor_id"),
        sa.ForeignKeyConstraint(["place_id"], ["place.id"], name="fk_shelf_audit_place_id"),
    )
    create_record_table(
        "transport_manifest",
        sa.Column("serial", sa.Integer(), nullable=False),
        sa.Column("driver_id", sa.String(32), nullable=False),
        sa.Column("destination_id", sa.String(32), nullable=False),
        sa.Column("left_at", sa.String(27), nullable=False),
        sa.Column("arrived_at", sa.String(27), nullable=True),
        sa.ForeignKeyConstraint(["destination_id"], ["place.id"], name="fk_transport_manifest_destination_id"),
        sa.ForeignKeyConstraint(["driver_id"], ["account.id"], name="fk_transport_manifest_driver_id"),
    )
    create_record_table(
        "item",
        sa.Column("serial", sa.Integer(), nullable=False),
        sa.Column("pre_printed", sa.Boolean(), nullable=False),
        sa.Column("kind", sa.String(64), nullable=False),
        sa.Column("parent_id", sa.String(32), nullable=True),
        sa.Column("near_id", sa.String(32), nullable=True),
        sa.Column("awaited_serial", sa.Integer(), nullable=True),
        sa.Column("found_at", sa.String(27), nullable=False),
        sa.Column("awaits_sync", sa.Boolean(), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("holder_id", sa.String(32), nullable=True),
        sa.Column("place_id", sa.String(32), nullable=True),
        sa.Column("container_id", sa.String(32), nullable=True),
        sa.Column("manifest_id", sa.String(32), nullable=True),
        sa.Column("moved_at", sa.String(27), nullable=False),
        sa.Column("is_missing", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["container_id"], ["item.id"], name="fk_item_container_id"),
        sa.ForeignKeyConstraint(["holder_id"], ["account.id"], name="fk_item_holder_id"),
        sa.ForeignKeyConstraint(["manifest_id"], ["transport_manifest.id"], name="fk_item_manifest_id"),
        sa.ForeignKeyConstraint(["near_id"], ["item.id"], name="fk_item_near_id"),
        sa.ForeignKeyConstraint(["parent_id"], ["item.id"], name="fk_item_parent_id"),
        sa.ForeignKeyConstraint(["place_id"], ["place.id"], name="fk_item_place_id"),
        sa.UniqueConstraint("incident_id", "serial", name="uq_item_incident_id_serial"),
    )
    op.create_index("ix_item_awaited_serial", "item", ["awaited_serial"])
    op.create_index("ix_item_container_id", "item", ["container_id"])
    op.create_index("ix_item_holder_id", "item", ["holder_id"])
    op.create_index(
        "ix_item_incident_id_kind_created_seq_parent_id", "item", ["incident_id", "kind", "created_seq", "parent_id"]
    )
    op.create_index("ix_item_incident_id_kind_state_place_id", "item", ["incident_id", "kind", "state", "place_id"])
    op.create_index("ix_item_manifest_id", "item", ["manifest_id"])
    op.create_index("ix_item_near_id", "item", ["near_id"])
    op.create_index("ix_item_parent_id", "item", ["parent_id"])
    op.create_index("ix_item_place_id", "item", ["place_id"])
    create_record_table(
        "search_cell",
        sa.Column("site_id", sa.String(32), nullable=False),
        sa.Column("cell_index", sa.Integer(), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("was_searched", sa.Boolean(), nullable=False),
        sa.Column("team_id", sa.String(32), nullable=True),
        sa.ForeignKeyConstraint(["site_id"], ["search_site.id"], name="fk_search_cell_site_id"),
        sa.ForeignKeyConstraint(["team_id"], ["search_team.id"], name="fk_search_cell_team_id"),
        sa.UniqueConstraint("site_id", "cell_index", name="uq_search_cell_site_id_cell_index"),
    )
    create_record_table(
        "clearance",
        sa.Column("item_id", sa.String(32), nullable=False),
        sa.Column("kind", sa.String(64), nullable=False),
        sa.Column("used_at", sa.String(27), nullable=True),
        sa.ForeignKeyConstraint(["item_id"], ["item.id"], name="fk_clearance_item_id"),
    )
    op.create_index("ix_clearance_item_id", "clearance", ["item_id"])
    create_record_table(
        "custody_discrepancy",
        sa.Column("item_id", sa.String(32), nullable=True),
        sa.Column("trouble", sa.String(64), nullable=False),
        sa.Column("settled_at", sa.String(27), nullable=True),
        sa.ForeignKeyConstraint(["item_id"], ["item.id"], name="fk_custody_discrepancy_item_id"),
    )
    op.create_index("ix_custody_discrepancy_item_id", "custody_discrepancy", ["item_id"])
    create_record_table(
        "custody_event",
        sa.Column("item_id", sa.String(32), nullable=False),
        sa.Column("move", sa.String(64), nullable=False),
        sa.Column("happened_at", sa.String(27), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("giver_id", sa.String(32), nullable=True),
        sa.Column("receiver_id", sa.String(32), nullable=True),
        sa.Column("place_id", sa.String(32), nullable=True),
        sa.ForeignKeyConstraint(["giver_id"], ["account.id"], name="fk_custody_event_giver_id"),
        sa.ForeignKeyConstraint(["item_id"], ["item.id"], name="fk_custody_event_item_id"),
        sa.ForeignKeyConstraint(["place_id"], ["place.id"], name="fk_custody_event_place_id"),
        sa.ForeignKeyConstraint(["receiver_id"], ["account.id"], name="fk_custody_event_receiver_id"),
    )
    op.create_index("ix_custody_event_item_id", "custody_event", ["item_id"])
    create_record_table(
        "effect",
        sa.Column("item_id", sa.String(32), nullable=False),
        sa.Column("remains_id", sa.String(32), nullable=True),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("in_catalogue", sa.Boolean(), nullable=False),
        sa.Column("keep_until", sa.String(10), nullable=True),
        sa.ForeignKeyConstraint(["item_id"], ["item.id"], name="fk_effect_item_id"),
        sa.ForeignKeyConstraint(["remains_id"], ["item.id"], name="fk_effect_remains_id"),
        sa.UniqueConstraint("item_id", name="uq_effect_item_id"),
    )
    op.create_index("ix_effect_remains_id", "effect", ["remains_id"])
    create_record_table(
        "laboratory_loan",
        sa.Column("item_id", sa.String(32), nullable=False),
        sa.Column("due_on", sa.String(10), nullable=False),
        sa.Column("ended_at", sa.String(27), nullable=True),
        sa.ForeignKeyConstraint(["item_id"], ["item.id"], name="fk_laboratory_loan_item_id"),
    )
    op.create_index("ix_laboratory_loan_item_id", "laboratory_loan", ["item_id"])
    create_record_table(
        "scene_entry",
        sa.Column("device_id", sa.String(32), nullable=False),
        sa.Column("entry_key", sa.String(64), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("happened_at", sa.String(27), nullable=False),
        sa.Column("item_id", sa.String(32), nullable=True),
        sa.ForeignKeyConstraint(["device_id"], ["scene_device.id"], name="fk_scene_entry_device_id"),
        sa.ForeignKeyConstraint(["item_id"], ["item.id"], name="fk_scene_entry_item_id"),
        sa.UniqueConstraint("device_id", "entry_key", name="uq_scene_entry_device_id_entry_key"),
    )
    op.create_index("ix_scene_entry_state", "scene_entry", ["state"])
    create_record_table(
        "effect_claim",
        sa.Column("effect_id", sa.String(32), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("person_id", sa.String(64), nullable=True),
        sa.ForeignKeyConstraint(["effect_id"], ["effect.id"], name="fk_effect_claim_effect_id"),
    )
    op.create_index("ix_effect_claim_effect_id", "effect_claim", ["effect_id"])
    op.create_index("ix_effect_claim_person_id", "effect_claim", ["person_id"])
