"""Logistics and finance."""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    op.create_table(
        "care_provider",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_care_provider"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_care_provider_incident_id"),
    )
    op.create_index("ix_care_provider_incident_id", "care_provider", ["incident_id", "created_seq"])
    op.create_table(
        "cost_outlook",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_cost_outlook"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_cost_outlook_incident_id"),
    )
    op.create_index("ix_cost_outlook_incident_id", "cost_outlook", ["incident_id", "created_seq"])
    op.create_table(
        "medical_plan",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("preparer_id", sa.String(32), nullable=True),
        sa.Column("reviewer_id", sa.String(32), nullable=True),
        sa.Column("reviewed_at", sa.String(27), nullable=True),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_medical_plan"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_medical_plan_incident_id"),
        sa.ForeignKeyConstraint(["preparer_id"], ["account.id"], name="fk_medical_plan_preparer_id"),
        sa.ForeignKeyConstraint(["reviewer_id"], ["account.id"], name="fk_medical_plan_reviewer_id"),
    )
    op.create_index("ix_medical_plan_incident_id", "medical_plan", ["incident_id", "created_seq"])
    op.create_table(
        "other_cost",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("day", sa.String(10), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_other_cost"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_other_cost_incident_id"),
    )
    op.create_index("ix_other_cost_incident_id", "other_cost", ["incident_id", "created_seq"])
    op.create_table(
        "radio",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("holder_id", sa.String(32), nullable=True),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_radio"),
        sa.ForeignKeyConstraint(["holder_id"], ["account.id"], name="fk_radio_holder_id"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_radio_incident_id"),
    )
    op.create_index("ix_radio_holder_id", "radio", ["holder_id"])
    op.create_index("ix_radio_incident_id", "radio", ["incident_id", "created_seq"])
    op.create_table(
        "radio_channel",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_radio_channel"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_radio_channel_incident_id"),
    )
    op.create_index("ix_radio_channel_incident_id", "radio_channel", ["incident_id", "created_seq"])
    op.create_table(
        "radio_plan",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_radio_plan"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_radio_plan_incident_id"),
    )
    op.create_index("ix_radio_plan_incident_id", "radio_plan", ["incident_id", "created_seq"])
    op.create_table(
        "responder_injury",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("serial", sa.Integer(), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("happened_at", sa.String(27), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_responder_injury"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_responder_injury_incident_id"),
    )
    op.create_index("ix_responder_injury_incident_id", "responder_injury", ["incident_id", "created_seq"])
    op.create_table(
        "stock_item",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_stock_item"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_stock_item_incident_id"),
    )
    op.create_index("ix_stock_item_incident_id", "stock_item", ["incident_id", "created_seq"])
    op.create_table(
        "supply_outlook",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_supply_outlook"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_supply_outlook_incident_id"),
    )
    op.create_index("ix_supply_outlook_incident_id", "supply_outlook", ["incident_id", "created_seq"])
    op.create_table(
        "vendor",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_vendor"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_vendor_incident_id"),
    )
    op.create_index("ix_vendor_incident_id", "vendor", ["incident_id", "created_seq"])
    op.create_table(
        "volunteer",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_volunteer"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_volunteer_incident_id"),
    )
    op.create_index("ix_volunteer_incident_id", "volunteer", ["incident_id", "created_seq"])
    op.create_table(
        "contract",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("vendor_id", sa.String(32), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_contract"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_contract_incident_id"),
        sa.ForeignKeyConstraint(["vendor_id"], ["vendor.id"], name="fk_contract_vendor_id"),
    )
    op.create_index("ix_contract_incident_id", "contract", ["incident_id", "created_seq"])
    op.create_table(
        "dietary_need",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("place_id", sa.String(32), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_dietary_need"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_dietary_need_incident_id"),
        sa.ForeignKeyConstraint(["place_id"], ["place.id"], name="fk_dietary_need_place_id"),
    )
    op.create_index("ix_dietary_need_incident_id", "dietary_need", ["incident_id", "created_seq"])
    op.create_table(
        "donation",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("item_id", sa.String(32), nullable=True),
        sa.Column("received_at", sa.String(27), nullable=True),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_donation"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_donation_incident_id"),
        sa.ForeignKeyConstraint(["item_id"], ["stock_item.id"], name="fk_donation_item_id"),
    )
    op.create_index("ix_donation_incident_id", "donation", ["incident_id", "created_seq"])
    op.create_table(
        "facility",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("place_id", sa.String(32), nullable=False),
        sa.Column("manager_id", sa.String(32), nullable=True),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_facility"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_facility_incident_id"),
        sa.ForeignKeyConstraint(["manager_id"], ["account.id"], name="fk_facility_manager_id"),
        sa.ForeignKeyConstraint(["place_id"], ["place.id"], name="fk_facility_place_id"),
    )
    op.create_index("ix_facility_incident_id", "facility", ["incident_id", "created_seq"])
    op.create_index("ix_facility_place_id", "facility", ["place_id"])
    op.create_table(
        "finance_claim",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("serial", sa.Integer(), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("injury_id", sa.String(32), nullable=True),
        sa.Column("settled_at", sa.String(27), nullable=True),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_finance_claim"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_finance_claim_incident_id"),
        sa.ForeignKeyConstraint(["injury_id"], ["responder_injury.id"], name="fk_finance_claim_injury_id"),
        sa.UniqueConstraint("injury_id", name="uq_finance_claim_injury_id"),
    )
    op.create_index("ix_finance_claim_incident_id", "finance_claim", ["incident_id", "created_seq"])
    op.create_table(
        "incident_contact",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("channel_id", sa.String(32), nullable=True),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_incident_contact"),
        sa.ForeignKeyConstraint(["channel_id"], ["radio_channel.id"], name="fk_incident_contact_channel_id"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_incident_contact_incident_id"),
    )
    op.create_index("ix_incident_contact_incident_id", "incident_contact", ["incident_id", "created_seq"])
    op.create_table(
        "radio_need",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("channel_id", sa.String(32), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_radio_need"),
        sa.ForeignKeyConstraint(["channel_id"], ["radio_channel.id"], name="fk_radio_need_channel_id"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_radio_need_incident_id"),
    )
    op.create_index("ix_radio_need_incident_id", "radio_need", ["incident_id", "created_seq"])
    op.create_table(
        "supply_request",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("serial", sa.Integer(), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("item_id", sa.String(32), nullable=True),
        sa.Column("place_id", sa.String(32), nullable=True),
        sa.Column("requester_id", sa.String(32), nullable=True),
        sa.Column("decider_id", sa.String(32), nullable=True),
        sa.Column("decided_at", sa.String(27), nullable=True),
        sa.Column("needed_by", sa.String(27), nullable=True),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_supply_request"),
        sa.ForeignKeyConstraint(["decider_id"], ["account.id"], name="fk_supply_request_decider_id"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_supply_request_incident_id"),
        sa.ForeignKeyConstraint(["item_id"], ["stock_item.id"], name="fk_supply_request_item_id"),
        sa.ForeignKeyConstraint(["place_id"], ["place.id"], name="fk_supply_request_place_id"),
        sa.ForeignKeyConstraint(["requester_id"], ["account.id"], name="fk_supply_request_requester_id"),
    )
    op.create_index("ix_supply_request_incident_id", "supply_request", ["incident_id", "created_seq"])
    op.create_table(
        "traffic_route",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("start_id", sa.String(32), nullable=False),
        sa.Column("end_id", sa.String(32), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_traffic_route"),
        sa.ForeignKeyConstraint(["end_id"], ["place.id"], name="fk_traffic_route_end_id"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_traffic_route_incident_id"),
        sa.ForeignKeyConstraint(["start_id"], ["place.id"], name="fk_traffic_route_start_id"),
    )
    op.create_index("ix_traffic_route_incident_id", "traffic_route", ["incident_id", "created_seq"])
    op.create_table(
        "vehicle",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("kind", sa.String(64), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("place_id", sa.String(32), nullable=False),
        sa.Column("base_id", sa.String(32), nullable=True),
        sa.Column("arrived_at", sa.String(27), nullable=False),
        sa.Column("released_at", sa.String(27), nullable=True),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_vehicle"),
        sa.ForeignKeyConstraint(["base_id"], ["place.id"], name="fk_vehicle_base_id"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_vehicle_incident_id"),
        sa.ForeignKeyConstraint(["place_id"], ["place.id"], name="fk_vehicle_place_id"),
    )
    op.create_index("ix_vehicle_incident_id", "vehicle", ["incident_id", "created_seq"])
    op.create_table(
        "volunteer_hours",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("volunteer_id", sa.String(32), nullable=False),
        sa.Column("day", sa.String(10), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_volunteer_hours"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_volunteer_hours_incident_id"),
        sa.ForeignKeyConstraint(["volunteer_id"], ["volunteer.id"], name="fk_volunteer_hours_volunteer_id"),
    )
    op.create_index("ix_volunteer_hours_incident_id", "volunteer_hours", ["incident_id", "created_seq"])
    op.create_index("ix_volunteer_hours_volunteer_id", "volunteer_hours", ["volunteer_id"])
    op.create_table(
        "equipment_loan",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("item_id", sa.String(32), nullable=False),
        sa.Column("holder_id", sa.String(32), nullable=False),
        sa.Column("request_id", sa.String(32), nullable=True),
        sa.Column("ended_at", sa.String(27), nullable=True),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_equipment_loan"),
        sa.ForeignKeyConstraint(["holder_id"], ["account.id"], name="fk_equipment_loan_holder_id"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_equipment_loan_incident_id"),
        sa.ForeignKeyConstraint(["item_id"], ["stock_item.id"], name="fk_equipment_loan_item_id"),
        sa.ForeignKeyConstraint(["request_id"], ["supply_request.id"], name="fk_equipment_loan_request_id"),
    )
    op.create_index("ix_equipment_loan_holder_id", "equipment_loan", ["holder_id"])
    op.create_index("ix_equipment_loan_incident_id", "equipment_loan", ["incident_id", "created_seq"])
    op.create_table(
        "equipment_time",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("vehicle_id", sa.String(32), nullable=True),
        sa.Column("began_at", sa.String(27), nullable=False),
        sa.Column("ended_at", sa.String(27), nullable=True),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_equipment_time"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_equipment_time_incident_id"),
        sa.ForeignKeyConstraint(["vehicle_id"], ["vehicle.id"], name="fk_equipment_time_vehicle_id"),
    )
    op.create_index("ix_equipment_time_incident_id", "equipment_time", ["incident_id", "created_seq"])
    op.create_index("ix_equipment_time_vehicle_id", "equipment_time", ["vehicle_id"])
    op.create_table(
        "facility_repair",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("facility_id", sa.String(32), nullable=False),
        sa.Column("done_at", sa.String(27), nullable=True),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_facility_repair"),
        sa.ForeignKeyConstraint(["facility_id"], ["facility.id"], name="fk_facility_repair_facility_id"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_facility_repair_incident_id"),
    )
    op.create_index("ix_facility_repair_facility_id", "facility_repair", ["facility_id"])
    op.create_index("ix_facility_repair_incident_id", "facility_repair", ["incident_id", "created_seq"])
    op.create_table(
        "facility_stay",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("facility_id", sa.String(32), nullable=False),
        sa.Column("first_night", sa.String(10), nullable=False),
        sa.Column("last_night", sa.String(10), nullable=True),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_facility_stay"),
        sa.ForeignKeyConstraint(["facility_id"], ["facility.id"], name="fk_facility_stay_facility_id"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_facility_stay_incident_id"),
    )
    op.create_index("ix_facility_stay_facility_id", "facility_stay", ["facility_id"])
    op.create_index("ix_facility_stay_incident_id", "facility_stay", ["incident_id", "created_seq"])
    op.create_table(
        "pay_rate",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("resource_id", sa.String(32), nullable=True),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_pay_rate"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_pay_rate_incident_id"),
        sa.ForeignKeyConstraint(["resource_id"], ["checked_in_resource.id"], name="fk_pay_rate_resource_id"),
    )
    op.create_index("ix_pay_rate_incident_id", "pay_rate", ["incident_id", "created_seq"])
    op.create_table(
        "stock_movement",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("item_id", sa.String(32), nullable=False),
        sa.Column("kind", sa.String(64), nullable=False),
        sa.Column("change", sa.Integer(), nullable=False),
        sa.Column("request_id", sa.String(32), nullable=True),
        sa.Column("place_id", sa.String(32), nullable=True),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_stock_movement"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_stock_movement_incident_id"),
        sa.ForeignKeyConstraint(["item_id"], ["stock_item.id"], name="fk_stock_movement_item_id"),
        sa.ForeignKeyConstraint(["place_id"], ["place.id"], name="fk_stock_movement_place_id"),
        sa.ForeignKeyConstraint(["request_id"], ["supply_request.id"], name="fk_stock_movement_request_id"),
    )
    op.create_index("ix_stock_movement_incident_id", "stock_movement", ["incident_id", "created_seq"])
    op.create_index("ix_stock_movement_item_id", "stock_movement", ["item_id"])
    op.create_table(
        "supply_order",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("serial", sa.Integer(), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("request_id", sa.String(32), nullable=False),
        sa.Column("source", sa.String(64), nullable=False),
        sa.Column("vendor_id", sa.String(32), nullable=True),
        sa.Column("placed_by", sa.String(32), nullable=True),
        sa.Column("eta", sa.String(27), nullable=True),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_supply_order"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_supply_order_incident_id"),
        sa.ForeignKeyConstraint(["placed_by"], ["account.id"], name="fk_supply_order_placed_by"),
        sa.ForeignKeyConstraint(["request_id"], ["supply_request.id"], name="fk_supply_order_request_id"),
        sa.ForeignKeyConstraint(["vendor_id"], ["vendor.id"], name="fk_supply_order_vendor_id"),
    )
    op.create_index("ix_supply_order_incident_id", "supply_order", ["incident_id", "created_seq"])
    op.create_index("ix_supply_order_request_id", "supply_order", ["request_id"])
    op.create_table(
        "time_sheet",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("resource_id", sa.String(32), nullable=False),
        sa.Column("duty_began_at", sa.String(27), nullable=True),
        sa.Column("began_at", sa.String(27), nullable=False),
        sa.Column("ended_at", sa.String(27), nullable=False),
        sa.Column("approver_id", sa.String(32), nullable=True),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_time_sheet"),
        sa.ForeignKeyConstraint(["approver_id"], ["account.id"], name="fk_time_sheet_approver_id"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_time_sheet_incident_id"),
        sa.ForeignKeyConstraint(["resource_id"], ["checked_in_resource.id"], name="fk_time_sheet_resource_id"),
        sa.UniqueConstraint("resource_id", "duty_began_at", name="uq_time_sheet_resource_id_duty_began_at"),
    )
    op.create_index("ix_time_sheet_incident_id", "time_sheet", ["incident_id", "created_seq"])
    op.create_table(
        "vehicle_fuelling",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("vehicle_id", sa.String(32), nullable=False),
        sa.Column("at", sa.String(27), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_vehicle_fuelling"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_vehicle_fuelling_incident_id"),
        sa.ForeignKeyConstraint(["vehicle_id"], ["vehicle.id"], name="fk_vehicle_fuelling_vehicle_id"),
    )
    op.create_index("ix_vehicle_fuelling_incident_id", "vehicle_fuelling", ["incident_id", "created_seq"])
    op.create_index("ix_vehicle_fuelling_vehicle_id", "vehicle_fuelling", ["vehicle_id"])
    op.create_table(
        "vehicle_service_job",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("vehicle_id", sa.String(32), nullable=False),
        sa.Column("done_at", sa.String(27), nullable=True),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_vehicle_service_job"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_vehicle_service_job_incident_id"),
        sa.ForeignKeyConstraint(["vehicle_id"], ["vehicle.id"], name="fk_vehicle_service_job_vehicle_id"),
    )
    op.create_index("ix_vehicle_service_job_incident_id", "vehicle_service_job", ["incident_id", "created_seq"])
    op.create_index("ix_vehicle_service_job_vehicle_id", "vehicle_service_job", ["vehicle_id"])
    op.create_table(
        "vehicle_trip",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("vehicle_id", sa.String(32), nullable=False),
        sa.Column("left_at", sa.String(27), nullable=False),
        sa.Column("ended_at", sa.String(27), nullable=True),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_vehicle_trip"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_vehicle_trip_incident_id"),
        sa.ForeignKeyConstraint(["vehicle_id"], ["vehicle.id"], name="fk_vehicle_trip_vehicle_id"),
    )
    op.create_index("ix_vehicle_trip_incident_id", "vehicle_trip", ["incident_id", "created_seq"])
    op.create_index("ix_vehicle_trip_vehicle_id", "vehicle_trip", ["vehicle_id"])
    op.create_table(
        "meal_plan",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("period_id", sa.String(32), nullable=False),
        sa.Column("place_id", sa.String(32), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_meal_plan"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_meal_plan_incident_id"),
        sa.ForeignKeyConstraint(["period_id"], ["operational_period.id"], name="fk_meal_plan_period_id"),
        sa.ForeignKeyConstraint(["place_id"], ["place.id"], name="fk_meal_plan_place_id"),
    )
    op.create_index("ix_meal_plan_incident_id", "meal_plan", ["incident_id", "created_seq"])
    op.create_table(
        "purchase_order",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("serial", sa.Integer(), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("vendor_id", sa.String(32), nullable=False),
        sa.Column("contract_id", sa.String(32), nullable=True),
        sa.Column("order_id", sa.String(32), nullable=True),
        sa.Column("vehicle_id", sa.String(32), nullable=True),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_purchase_order"),
        sa.ForeignKeyConstraint(["contract_id"], ["contract.id"], name="fk_purchase_order_contract_id"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_purchase_order_incident_id"),
        sa.ForeignKeyConstraint(["order_id"], ["supply_order.id"], name="fk_purchase_order_order_id"),
        sa.ForeignKeyConstraint(["vehicle_id"], ["vehicle.id"], name="fk_purchase_order_vehicle_id"),
        sa.ForeignKeyConstraint(["vendor_id"], ["vendor.id"], name="fk_purchase_order_vendor_id"),
    )
    op.create_index("ix_purchase_order_incident_id", "purchase_order", ["incident_id", "created_seq"])
    op.create_table(
        "supply_receipt",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("order_id", sa.String(32), nullable=False),
        sa.Column("quantity", sa.Integer(), nullable=False),
        sa.Column("at", sa.String(27), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_supply_receipt"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_supply_receipt_incident_id"),
        sa.ForeignKeyConstraint(["order_id"], ["supply_order.id"], name="fk_supply_receipt_order_id"),
    )
    op.create_index("ix_supply_receipt_incident_id", "supply_receipt", ["incident_id", "created_seq"])
    op.create_index("ix_supply_receipt_order_id", "supply_receipt", ["order_id"])
    op.create_table(
        "invoice",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("incident_id", sa.String(32), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("purchase_order_id", sa.String(32), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_seq", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.String(27), nullable=False),
        sa.Column("updated_at", sa.String(27), nullable=False),
        sa.Column("sealed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_invoice"),
        sa.ForeignKeyConstraint(["incident_id"], ["incident.id"], name="fk_invoice_incident_id"),
        sa.ForeignKeyConstraint(["purchase_order_id"], ["purchase_order.id"], name="fk_invoice_purchase_order_id"),
    )
    op.create_index("ix_invoice_incident_id", "invoice", ["incident_id", "created_seq"])
    op.create_index("ix_invoice_purchase_order_id", "invoice", ["purchase_order_id"])
