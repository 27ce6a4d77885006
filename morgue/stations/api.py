import sqlalchemy as sa

from coroner.access.permissions import Permission
from coroner.api.calls import Call
from coroner.api.operations import Api
from coroner.api.shapes import Shape
from coroner.forms.fields import Choice, Scan
from coroner.forms.schema import FormSchema
from coroner.ledger.queries import fetch, select_records
from morgue.stations import groups, receiving, schemas, service, splitting
from morgue.stations.codes import Station
from morgue.stations.models import Case, Reassociation

api = Api("stations", "Morgue")


class BagSchema(schemas.ReceivingSchema):
    number = Scan("Tag on the bag", required=True)


class ScanInSchema(FormSchema):
    station = Choice("Station", Station, required=True)


def _stations_left(case: Case) -> list[Station]:
    return service.stations_unaccounted_for(case)


CASE = Shape(
    Case,
    "number item_id morgue_id parent_id group_id tracker_id kind state condition weight_kg restrictions received_at "
    "examined_at steps profile cause manner",
    stations_left=_stations_left,
)
REASSOCIATION = Shape(Reassociation, "case_id other_id basis grounds made_by_id")


@api.post("/cases", Permission.CASES_RECEIVE, body=BagSchema, gives=CASE)
def receive_remains(call: Call) -> Case:
    """Receive a bag at the morgue, which opens its case

    Give `morgue_id` only where the incident has several morgues.
    """
    data = call.read()
    return call.create(receiving.receive, data.pop("number"), **data)


@api.listing("/cases", Permission.CASES_VIEW, gives=CASE)
def list_cases(call: Call) -> sa.Select[Case]:
    """Every case. None names anybody."""
    return select_records(call.actor, Case)


@api.get("/cases/<case_id>", Permission.CASES_VIEW, gives=CASE)
def read_case(call: Call, case_id: str) -> Case:
    """One case"""
    return fetch(call.actor, Case, case_id)


@api.post("/cases/<case_id>/scan-in", Permission.CASES_MOVE, body=ScanInSchema, gives=CASE)
def scan_in(call: Call, case_id: str) -> Case:
    """Bring a case to a station, whose form can then be signed"""
    return call.change(service.scan_in, fetch(call.actor, Case, case_id), **call.read())


@api.post("/cases/<case_id>/waive", Permission.MORGUE_SUPERVISE, body=schemas.WaiverSchema, gives=CASE)
def waive_stations(call: Call, case_id: str) -> Case:
    """Waive stations that are still to do"""
    case = fetch(call.actor, Case, case_id)
    return call.change(service.waive, case, **call.read(schemas.WaiverSchema(call.actor, _stations_left(case))))


@api.post("/cases/<case_id>/split", Permission.STATION_TRIAGE, body=schemas.SplitSchema, gives=CASE)
def split_bag(call: Call, case_id: str) -> Case:
    """Give each separate remains in a bag its own tag and case

    A commingled bag is emptied and closed. The new cases are its `portions`.
    """
    return call.change(splitting.split, fetch(call.actor, Case, case_id), **call.read())


@api.listing("/cases/<case_id>/portions", Permission.CASES_VIEW, gives=CASE)
def list_portions(call: Call, case_id: str) -> sa.Select[Case]:
    """The cases that were split from this one"""
    return select_records(call.actor, Case, Case.parent_id == fetch(call.actor, Case, case_id).id)


@api.post("/cases/<case_id>/reassociations", *groups.JOINERS, body=schemas.ReassociationSchema, gives=REASSOCIATION)
def reassociate(call: Call, case_id: str) -> Reassociation:
    """Record that these remains and others are one person. It identifies neither."""
    case, data = fetch(call.actor, Case, case_id), call.read()
    return call.create(groups.reassociate, case, service.case_by_number(call.actor, data.pop("number")), **data)
