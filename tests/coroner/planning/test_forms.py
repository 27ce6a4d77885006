"""Every form, with names that are long or not Latin and with enough in it to run to a second page."""

import io
import itertools
from datetime import timedelta

import pypdfium2
import pytest

from coroner import clock
from coroner.access import accounts, staffing
from coroner.access.positions import Position
from coroner.command import briefing_form, logs, media, messages, transfer
from coroner.command.models import AgencyRole, SafetyKind
from coroner.incidents import places
from coroner.incidents.service import change_incident, incident_of
from coroner.ledger.transactions import transaction
from coroner.logistics.communications import printouts as radio_forms
from coroner.logistics.communications import service as communications
from coroner.logistics.communications.models import Net
from coroner.logistics.communications.registers import CHANNELS, CONTACTS, NEEDS
from coroner.logistics.ground import printouts as ground_forms
from coroner.logistics.ground import service as ground
from coroner.logistics.ground.models import VehicleKind
from coroner.logistics.ground.registers import ROUTES
from coroner.logistics.medical import service as medical
from coroner.logistics.medical.models import CareKind
from coroner.logistics.medical.printouts import medical_plan
from coroner.logistics.medical.registers import PROVIDERS
from coroner.logistics.supply import orders, requests
from coroner.logistics.supply import printouts as supply_forms
from coroner.logistics.supply.models import OrderSource
from coroner.planning import (
    badges,
    demobilization,
    meetings,
    organization_forms,
    periods,
    resource_forms,
    resources,
    summaries,
    tactics,
    unit_log,
)
from coroner.planning.models import Need, ResourceKind, Stop
from coroner.planning.plan_forms import PlanSheets

pytestmark = pytest.mark.sqlite_only

NAMES = (
    "María de los Ángeles Fernández-Villaverde y Montenegro de la Santísima Trinidad",
    "عبد الرحمن الخطيب",
    "Александра Ковальчук",
    "प्रिया रामकृष्णन",
    "王小明",
    "Nguyễn Thị Ánh",
)
AGENCY = "Tamarack County Sheriff-Coroner and Public Administrator, Special Operations"
LONG = "Walk the slope in line abreast and flag each find. " * 95 + "LASTWORD"
TITLES = {
    "201": "INCIDENT BRIEFING",
    "202": "INCIDENT OBJECTIVES",
    "203": "ORGANIZATION ASSIGNMENT LIST",
    "204": "ASSIGNMENT LIST",
    "205": "INCIDENT RADIO COMMUNICATIONS PLAN",
    "205A": "COMMUNICATIONS LIST",
    "206": "MEDICAL PLAN",
    "207": "INCIDENT ORGANIZATION CHART",
    "208": "SAFETY MESSAGE/PLAN",
    "209": "INCIDENT STATUS SUMMARY",
    "210": "RESOURCE STATUS CHANGE",
    "211": "INCIDENT CHECK-IN LIST",
    "213": "GENERAL MESSAGE",
    "213RR": "RESOURCE REQUEST MESSAGE",
    "214": "ACTIVITY LOG",
    "215": "OPERATIONAL PLANNING WORKSHEET",
    "215A": "INCIDENT ACTION PLAN SAFETY ANALYSIS",
    "216": "RADIO REQUIREMENTS WORKSHEET",
    "217": "RADIO FREQUENCY ASSIGNMENT WORKSHEET",
    "218": "SUPPORT VEHICLE INVENTORY",
    "219": "RESOURCE STATUS CARDS",
    "221": "DEMOBILIZATION CHECK-OUT",
    "230": "DAILY MEETING SCHEDULE",
    "308": "RESOURCE ORDER",
}
LISTS = ("203", "205A", "207", "210", "211", "216", "217", "218", "219")


def crowded_logistics_forms(actor, approver, period):
    here, there = (place.id for place in places.places(actor)[:2])
    with transaction():
        for number, name in enumerate(NAMES * 3):
            label = f"{name} {number}"
            channel = CHANNELS.add(actor, {"name": label, "net": Net.TACTICAL, "assignment": AGENCY})
            NEEDS.add(actor, {"group": name, "agency": AGENCY, "channel_id": channel.id, "radios": 2})
            CONTACTS.add(actor, {"name": name, "role": AGENCY, "channel_id": channel.id})
            ground.add_vehicle(actor, name=label, kind=VehicleKind.REFRIGERATED_TRUCK, owner=AGENCY)
        for name, kind in zip(NAMES, itertools.cycle(CareKind)):
            PROVIDERS.add(actor, {"name": name, "kind": kind, "location": AGENCY, "ground_minutes": 18})
        communications.set_instructions(actor, instructions=LONG)
        medical.set_procedures(actor, procedures=LONG)
        ROUTES.add(actor, {"name": NAMES[1], "start_id": here, "end_id": there, "directions": LONG})
        request = requests.raise_request(actor, description=NAMES[1], quantity=2, purpose=LONG)
        requests.approve(approver, request)
        order = orders.place_order(
            actor, request_id=request.id, source=OrderSource.MUTUAL_AID, agency=NAMES[3], quantity=2
        )
        orders.receive(actor, order_id=order.id, quantity=1, note=LONG)
    return {
        "205": radio_forms.radio_plan(actor, period),
        "205A": radio_forms.contact_list(actor, period),
        "206": medical_plan(actor, period),
        "213RR": supply_forms.request_form(actor, request),
        "216": radio_forms.radio_needs(actor, period),
        "217": radio_forms.frequency_assignments(actor, period),
        "218": ground_forms.inventory_form(actor),
        "308": supply_forms.order_form(actor, order),
        "traffic": ground_forms.traffic_plan(actor, period),
    }


def crowded_forms(staff):
    commander, names = staff(Position.COMMANDER), itertools.cycle(NAMES)
    with transaction():
        change_incident(
            commander, name="Kestrel Ridge and Tamarack Flat mid-air collision حادث الطائرة", location=NAMES[2]
        )
        period = periods.start_period(commander)
        for number, position in enumerate(list(Position)[:44]):
            account = accounts.create_account(
                commander, username=f"u{number}", name=next(names), agency=AGENCY, password_hash=""
            )
            staffing.assign_position(commander, account, position)
            if number < 22:
                resources.check_in(commander, account_id=account.id, qualifications=AGENCY, phone="+15305550100")
        actor = staffing.actor_for(accounts.find_by_username("u0"), incident_of(commander).scope)
        for number, place in enumerate(places.places(actor)):
            places.change_place(
                actor, place, name=next(names), latitude=39.9 + number % 2 / 100, longitude=-121.0 + number / 900
            )
        leaving = resources.check_in(
            actor, name=NAMES[1], kind=ResourceKind.TEAM, leader=NAMES[0], unit=Position.RECOVERY
        )
        demobilization.set_release(actor, leaving, release_at=clock.now() + timedelta(hours=1), destination=AGENCY)
        demobilization.clear_stops(actor, leaving, stops=[Stop.SUPERVISOR], remarks=AGENCY)
        logs.AGENCIES.add(actor, {"name": AGENCY, "role": AgencyRole.ASSISTING, "representative": NAMES[1]})
        logs.SAFETY.add(actor, {"kind": SafetyKind.HAZARD, "what": NAMES[1], "happened_at": clock.now()})
        periods.set_objectives(actor, period, objectives=(NAMES[1], LONG))
        periods.set_safety_message(actor, period, safety_message=LONG)
        needs = tuple(Need(name, 2) for name in NAMES)
        work = tactics.plan_work(
            actor, period, unit=Position.SCENE_OIC, work=LONG, needs=needs, hazards=LONG, mitigations=NAMES[1]
        )
        meetings.schedule_meeting(
            actor, period, title=NAMES[1], starts_at=period.starts_at, attendees=AGENCY, agenda=LONG
        )
        unit_log.add_note(actor, Position.COMMANDER, text=LONG)
        briefing = transfer.write_briefing(actor, situation=LONG)
        message = messages.send(actor, subject=NAMES[1], body=LONG, outside_sender=NAMES[3])
        summary = summaries.draft_summary(actor, events=LONG, concerns=NAMES[1])
        release = media.draft_release(actor, headline=NAMES[1], body=LONG, figure_keys=["staff_on_duty"])
    sheets, present = PlanSheets(actor, period), resources.present_resources(actor)
    return {
        "201": briefing_form.incident_briefing(actor, briefing, incoming=NAMES[1]),
        "202": sheets.objectives(),
        "203": organization_forms.assignment_list(sheets),
        "204": sheets.assignment_list(work),
        "207": organization_forms.organization_chart(actor),
        "208": sheets.safety_message(),
        "209": summaries.summary_form(actor, summary),
        "210": resource_forms.status_changes(actor, period),
        "211": resource_forms.check_in_list(actor),
        "213": messages.message_form(actor, message),
        "214": unit_log.activity_log(actor, Position.COMMANDER, period),
        "215": sheets.planning_worksheet(),
        "215A": sheets.safety_analysis(),
        "219": resource_forms.status_cards(actor, present),
        "221": resource_forms.check_out_form(actor, leaving, list(Stop), [LONG]),
        "230": sheets.meeting_schedule(),
        "badges": badges.badges(actor, resources.present_resources(actor, resources.IS_PERSON)),
        "release": media.release_pdf(actor, release),
        **crowded_logistics_forms(actor, staff(Position.LOGISTICS_OIC), period),
    }


def test_each_form_runs_on_under_its_own_heading_and_loses_nothing(staff):
    printed = crowded_forms(staff)
    for number, title in TITLES.items():
        pages = [
            " ".join(page.get_textpage().get_text_range().split())
            for page in pypdfium2.PdfDocument(io.BytesIO(printed[number]))
        ]
        assert len(pages) > 1, number
        for page in pages:
            assert f"{title} (ICS {number})" in page
            assert "Prepared by" in page
        if number not in LISTS:
            assert "LASTWORD" in " ".join(pages), number
