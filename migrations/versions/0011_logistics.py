"""Logistics and finance."""

import sqlalchemy as sa
from alembic import op

from coroner.ledger.tables import create_record_table

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    create_record_table("care_provider")
    create_record_table("cost_outlook")
    create_record_table(
        "medical_plan",
        sa.Column("preparer_id", sa.String(32), nullable=True),
        sa.Column("reviewer_id", sa.String(32), nullable=True),
        sa.Column("reviewed_at", sa.String(27), nullable=True),
        sa.ForeignKeyConstraint(["preparer_id"], ["account.id"], name="fk_medical_plan_preparer_id"),
        sa.ForeignKeyConstraint(["reviewer_id"], ["account.id"], name="fk_medical_plan_reviewer_id"),
    )
    create_record_table(
        "other_cost",
        sa.Column("day", sa.String(10), nullable=False),
    )
    create_record_table(
        "radio",
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("holder_id", sa.String(32), nullable=True),
        sa.ForeignKeyConstraint(["holder_id"], ["account.id"], name="fk_radio_holder_id"),
    )
    op.create_index("ix_radio_holder_id", "radio", ["holder_id"])
    create_record_table("radio_channel")
    create_record_table("radio_plan")
    create_record_table(
        "responder_injury",
        sa.Column("serial", sa.Integer(), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("happened_at", sa.String(27), nullable=False),
    )
    create_record_table("stock_item")
    create_record_table("supply_outlook")
    create_record_table("vendor")
    create_record_table(
        "volunteer",
        sa.Column("state", sa.String(64), nullable=False),
    )
    create_record_table(
        "contract",
        sa.Column("vendor_id", sa.String(32), nullable=False),
        sa.ForeignKeyConstraint(["vendor_id"], ["vendor.id"], name="fk_contract_vendor_id"),
    )
    create_record_table(
        "dietary_need",
        sa.Column("place_id", sa.String(32), nullable=False),
        sa.ForeignKeyConstraint(["place_id"], ["place.id"], name="fk_dietary_need_place_id"),
    )
    create_record_table(
        "donation",
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("item_id", sa.String(32), nullable=True),
        sa.Column("received_at", sa.String(27), nullable=True),
        sa.ForeignKeyConstraint(["item_id"], ["stock_item.id"], name="fk_donation_item_id"),
    )
    create_record_table(
        "facility",
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("place_id", sa.String(32), nullable=False),
        sa.Column("manager_id", sa.String(32), nullable=True),
        sa.ForeignKeyConstraint(["manager_id"], ["account.id"], name="fk_facility_manager_id"),
        sa.ForeignKeyConstraint(["place_id"], ["place.id"], name="fk_facility_place_id"),
    )
    op.create_index("ix_facility_place_id", "facility", ["place_id"])
    create_record_table(
        "finance_claim",
        sa.Column("serial", sa.Integer(), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("injury_id", sa.String(32), nullable=True),
        sa.Column("settled_at", sa.String(27), nullable=True),
        sa.ForeignKeyConstraint(["injury_id"], ["responder_injury.id"], name="fk_finance_claim_injury_id"),
        sa.UniqueConstraint("injury_id", name="uq_finance_claim_injury_id"),
    )
    create_record_table(
        "incident_contact",
        sa.Column("channel_id", sa.String(32), nullable=True),
        sa.ForeignKeyConstraint(["channel_id"], ["radio_channel.id"], name="fk_incident_contact_channel_id"),
    )
    create_record_table(
        "radio_need",
        sa.Column("channel_id", sa.String(32), nullable=False),
        sa.ForeignKeyConstraint(["channel_id"], ["radio_channel.id"], name="fk_radio_need_channel_id"),
    )
    create_record_table(
        "supply_request",
        sa.Column("serial", sa.Integer(), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("item_id", sa.String(32), nullable=True),
        sa.Column("place_id", sa.String(32), nullable=True),
        sa.Column("requester_id", sa.String(32), nullable=True),
        sa.Column("decider_id", sa.String(32), nullable=True),
        sa.Column("decided_at", sa.String(27), nullable=True),
        sa.Column("needed_by", sa.String(27), nullable=True),
        sa.ForeignKeyConstraint(["decider_id"], ["account.id"], name="fk_supply_request_decider_id"),
        sa.ForeignKeyConstraint(["item_id"], ["stock_item.id"], name="fk_supply_request_item_id"),
        sa.ForeignKeyConstraint(["place_id"], ["place.id"], name="fk_supply_request_place_id"),
        sa.ForeignKeyConstraint(["requester_id"], ["account.id"], name="fk_supply_request_requester_id"),
    )
    create_record_table(
        "traffic_route",
        sa.Column("start_id", sa.String(32), nullable=False),
        sa.Column("end_id", sa.String(32), nullable=False),
        sa.ForeignKeyConstraint(["end_id"], ["place.id"], name="fk_traffic_route_end_id"),
        sa.ForeignKeyConstraint(["start_id"], ["place.id"], name="fk_traffic_route_start_id"),
    )
    create_record_table(
        "vehicle",
        sa.Column("kind", sa.String(64), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("place_id", sa.String(32), nullable=False),
        sa.Column("base_id", sa.String(32), nullable=True),
        sa.Column("arrived_at", sa.String(27), nullable=False),
        sa.Column("released_at", sa.String(27), nullable=True),
        sa.ForeignKeyConstraint(["base_id"], ["place.id"], name="fk_vehicle_base_id"),
        sa.ForeignKeyConstraint(["place_id"], ["place.id"], name="fk_vehicle_place_id"),
    )
    create_record_table(
        "volunteer_hours",
        sa.Column("volunteer_id", sa.String(32), nullable=False),
        sa.Column("day", sa.String(10), nullable=False),
        sa.ForeignKeyConstraint(["volunteer_id"], ["volunteer.id"], name="fk_volunteer_hours_volunteer_id"),
    )
    op.create_index("ix_volunteer_hours_volunteer_id", "volunteer_hours", ["volunteer_id"])
    create_record_table(
        "equipment_loan",
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("item_id", sa.String(32), nullable=False),
        sa.Column("holder_id", sa.String(32), nullable=False),
        sa.Column("request_id", sa.String(32), nullable=True),
        sa.Column("ended_at", sa.String(27), nullable=True),
        sa.ForeignKeyConstraint(["holder_id"], ["account.id"], name="fk_equipment_loan_holder_id"),
        sa.ForeignKeyConstraint(["item_id"], ["stock_item.id"], name="fk_equipment_loan_item_id"),
        sa.ForeignKeyConstraint(["request_id"], ["supply_request.id"], name="fk_equipment_loan_request_id"),
    )
    op.create_index("ix_equipment_loan_holder_id", "equipment_loan", ["holder_id"])
    create_record_table(
        "equipment_time",
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("vehicle_id", sa.String(32), nullable=True),
        sa.Column("began_at", sa.String(27), nullable=False),
        sa.Column("ended_at", sa.String(27), nullable=True),
        sa.ForeignKeyConstraint(["vehicle_id"], ["vehicle.id"], name="fk_equipment_time_vehicle_id"),
    )
    op.create_index("ix_equipment_time_vehicle_id", "equipment_time", ["vehicle_id"])
    create_record_table(
        "facility_repair",
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("facility_id", sa.String(32), nullable=False),
        sa.Column("done_at", sa.String(27), nullable=True),
        sa.ForeignKeyConstraint(["facility_id"], ["facility.id"], name="fk_facility_repair_facility_id"),
    )
    op.create_index("ix_facility_repair_facility_id", "facility_repair", ["facility_id"])
    create_record_table(
        "facility_stay",
        sa.Column("facility_id", sa.String(32), nullable=False),
        sa.Column("first_night", sa.String(10), nullable=False),
        sa.Column("last_night", sa.String(10), nullable=True),
        sa.ForeignKeyConstraint(["facility_id"], ["facility.id"], name="fk_facility_stay_facility_id"),
    )
    op.create_index("ix_facility_stay_facility_id", "facility_stay", ["facility_id"])
    create_record_table(
        "pay_rate",
        sa.Column("resource_id", sa.String(32), nullable=True),
        sa.ForeignKeyConstraint(["resource_id"], ["checked_in_resource.id"], name="fk_pay_rate_resource_id"),
    )
    create_record_table(
        "stock_movement",
        sa.Column("item_id", sa.String(32), nullable=False),
        sa.Column("kind", sa.String(64), nullable=False),
        sa.Column("change", sa.Integer(), nullable=False),
        sa.Column("request_id", sa.String(32), nullable=True),
        sa.Column("place_id", sa.String(32), nullable=True),
        sa.ForeignKeyConstraint(["item_id"], ["stock_item.id"], name="fk_stock_movement_item_id"),
        sa.ForeignKeyConstraint(["place_id"], ["place.id"], name="fk_stock_movement_place_id"),
        sa.ForeignKeyConstraint(["request_id"], ["supply_request.id"], name="fk_stock_movement_request_id"),
    )
    op.create_index("ix_stock_movement_item_id", "stock_movement", ["item_id"])
    create_record_table(
        "supply_order",
        sa.Column("serial", sa.Integer(), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("request_id", sa.String(32), nullable=False),
        sa.Column("source", sa.String(64), nullable=False),
        sa.Column("vendor_id", sa.String(32), nullable=True),
        sa.Column("placed_by", sa.String(32), nullable=True),
        sa.Column("eta", sa.String(27), nullable=True),
        sa.ForeignKeyConstraint(["placed_by"], ["account.id"], name="fk_supply_order_placed_by"),
        sa.ForeignKeyConstraint(["request_id"], ["supply_request.id"], name="fk_supply_order_request_id"),
        sa.ForeignKeyConstraint(["vendor_id"], ["vendor.id"], name="fk_supply_order_vendor_id"),
    )
    op.create_index("ix_supply_order_request_id", "supply_order", ["request_id"])
    create_record_table(
        "time_sheet",
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("resource_id", sa.String(32), nullable=False),
        sa.Column("duty_began_at", sa.String(27), nullable=True),
        sa.Column("began_at", sa.String(27), nullable=False),
        sa.Column("ended_at", sa.String(27), nullable=False),
        sa.Column("approver_id", sa.String(32), nullable=True),
        sa.ForeignKeyConstraint(["approver_id"], ["account.id"], name="fk_time_sheet_approver_id"),
        sa.ForeignKeyConstraint(["resource_id"], ["checked_in_resource.id"], name="fk_time_sheet_resource_id"),
        sa.UniqueConstraint("resource_id", "duty_began_at", name="uq_time_sheet_resource_id_duty_began_at"),
    )
    create_record_table(
        "vehicle_fuelling",
        sa.Column("vehicle_id", sa.String(32), nullable=False),
        sa.Column("at", sa.String(27), nullable=False),
        sa.ForeignKeyConstraint(["vehicle_id"], ["vehicle.id"], name="fk_vehicle_fuelling_vehicle_id"),
    )
    op.create_index("ix_vehicle_fuelling_vehicle_id", "vehicle_fuelling", ["vehicle_id"])
    create_record_table(
        "vehicle_service_job",
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("vehicle_id", sa.String(32), nullable=False),
        sa.Column("done_at", sa.String(27), nullable=True),
        sa.ForeignKeyConstraint(["vehicle_id"], ["vehicle.id"], name="fk_vehicle_service_job_vehicle_id"),
    )
    op.create_index("ix_vehicle_service_job_vehicle_id", "vehicle_service_job", ["vehicle_id"])
    create_record_table(
        "vehicle_trip",
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("vehicle_id", sa.String(32), nullable=False),
        sa.Column("left_at", sa.String(27), nullable=False),
        sa.Column("ended_at", sa.String(27), nullable=True),
        sa.ForeignKeyConstraint(["vehicle_id"], ["vehicle.id"], name="fk_vehicle_trip_vehicle_id"),
    )
    op.create_index("ix_vehicle_trip_vehicle_id", "vehicle_trip", ["vehicle_id"])
    create_record_table(
        "meal_plan",
        sa.Column("period_id", sa.String(32), nullable=False),
        sa.Column("place_id", sa.String(32), nullable=False),
        sa.ForeignKeyConstraint(["period_id"], ["operational_period.id"], name="fk_meal_plan_period_id"),
        sa.ForeignKeyConstraint(["place_id"], ["place.id"], name="fk_meal_plan_place_id"),
    )
    create_record_table(
        "purchase_order",
        sa.Column("serial", sa.Integer(), nullable=False),
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("vendor_id", sa.String(32), nullable=False),
        sa.Column("contract_id", sa.String(32), nullable=True),
        sa.Column("order_id", sa.String(32), nullable=True),
        sa.Column("vehicle_id", sa.String(32), nullable=True),
        sa.ForeignKeyConstraint(["contract_id"], ["contract.id"], name="fk_purchase_order_contract_id"),
        sa.ForeignKeyConstraint(["order_id"], ["supply_order.id"], name="fk_purchase_order_order_id"),
        sa.ForeignKeyConstraint(["vehicle_id"], ["vehicle.id"], name="fk_purchase_order_vehicle_id"),
        sa.ForeignKeyConstraint(["vendor_id"], ["vendor.id"], name="fk_purchase_order_vendor_id"),
    )
    create_record_table(
        "supply_receipt",
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("order_id", sa.String(32), nullable=False),
        sa.Column("quantity", sa.Integer(), nullable=False),
        sa.Column("at", sa.String(27), nullable=False),
        sa.ForeignKeyConstraint(["order_id"], ["supply_order.id"], name="fk_supply_receipt_order_id"),
    )
    op.create_index("ix_supply_receipt_order_id", "supply_receipt", ["order_id"])
    create_record_table(
        "invoice",
        sa.Column("state", sa.String(64), nullable=False),
        sa.Column("purchase_order_id", sa.String(32), nullable=False),
        sa.ForeignKeyConstraint(["purchase_order_id"], ["purchase_order.id"], name="fk_invoice_purchase_order_id"),
    )
    op.create_index("ix_invoice_purchase_order_id", "invoice", ["purchase_order_id"])
