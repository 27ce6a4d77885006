"""Morgue cases for any test. `staff` is the fixture of that name."""

from dataclasses import replace

from coroner.access.positions import Position
from coroner.forensics.dental import DentalChart
from coroner.forensics.description import Condition, Description, Profile, Sex
from coroner.forensics.features import Feature, FeatureKind, Side
from evidence.custody import service as custody
from evidence.custody.clearance import issue_clearance, pass_out
from evidence.custody.models import ClearanceKind, SealState
from evidence.items.models import Outsider
from morgue.examination import forms
from morgue.examination.demo import SPECIALISTS
from morgue.examination.findings import Extent, Findings, Manner, Outcome, PrintQuality, PrintSite
from morgue.examination.models import FormKind, SpecimenKind, SpecimenUse
from morgue.examination.specimens import take_specimen
from morgue.stations import service
from morgue.stations.codes import RemainsKind, Station
from morgue.stations.receiving import receive
from morgue.stations.splitting import Portion, split
from tests.support.items import SIGNATURE, remains_in_transit

PROFILE = Profile(
    Description(sex=Sex.FEMALE, age_min=35, age_max=50, height_min_cm=168, height_max_cm=168),
    DentalChart.of(dict.fromkeys(range(1, 33), "V") | {3: "MO-S", 14: "MODFL-C", 19: "X", 30: "O-E"}),
    (Feature(FeatureKind.TATTOO, "anchor, blue ink", "Forearm", Side.LEFT),),
)


def received_case(staff, remains=None, *, kind=RemainsKind.BODY, **details):
    """Received and given to the tracker, with every station still to do."""
    remains = remains or remains_in_transit(staff)
    usual = {"weight_kg": 70.0, "condition": Condition.INTACT, "seal_state": SealState.NONE}
    usual["tracker_id"] = staff(Position.TRACKER).id
    return receive(staff(Position.RECEIVING), remains.number, kind=kind, **usual | details)


def through(staff, case, station, **findings):
    """Scan it in at a station and sign that form, with these fields of `Findings`."""
    service.scan_in(staff(Position.TRACKER), case, station)
    kind, usual = FormKind(station.value), Findings(outcome=Outcome.FULL)
    if station is Station.PHOTOGRAPHY:
        usual = replace(usual, no_picture_because="On the camera's card")
    if station is Station.TRIAGE:
        usual = forms.starting_findings(case, kind, [])
    return forms.sign(staff(SPECIALISTS[station]), case, kind, replace(usual, **findings))


def examine(staff, case, profile=PROFILE, *, parts=(), retain_specimen=True):
    """Through every station that is left. Its profile becomes `profile`, less the teeth where none are charted."""
    findings = {
        Station.TRIAGE: {"parts": tuple(parts)} if parts else {},
        Station.PRINTS: {"prints": {PrintSite.RIGHT_THUMB: PrintQuality.GOOD}},
        Station.ODONTOLOGY: {"teeth": profile.teeth},
        Station.PATHOLOGY: {
            "description": profile.description,
            "features": profile.features,
            "extent": Extent.EXTERNAL,
            "cause": "Multiple blunt force injuries",
            "manner": Manner.ACCIDENT,
        },
    }
    while step := service.current_step(case.steps):
        through(staff, case, step.station, **findings.get(step.station, {}))
    if retain_specimen and case.kind.is_one_person:
        take_specimen(staff(Position.LABORATORY), case, kind=SpecimenKind.MUSCLE, use=SpecimenUse.RETENTION)
    return case


def examined_case(staff, profile=PROFILE, *, remains=None, kind=RemainsKind.BODY, parts=(), retain_specimen=True):
    """Closed, with a specimen retained, and held by the tracker. For a fragment give `kind` and `parts`."""
    case = received_case(staff, remains, kind=kind)
    return examine(staff, case, profile, parts=parts, retain_specimen=retain_specimen)


def split_bag(staff, *parts_of_each):
    """A commingled bag, split into one fragment for each tuple of parts. Returns the bag and the new cases."""
    bag = examine(staff, received_case(staff, kind=RemainsKind.COMMINGLED))
    portions = [Portion(RemainsKind.FRAGMENT, 1.0, parts=tuple(parts)) for parts in parts_of_each]
    return bag, split(staff(Position.ANTHROPOLOGY), bag, portions)


def pass_out_of_care(staff, case):
    """Custody's part of a release, with none of its conditions."""
    officer, recipient = staff(Position.RELEASE), Outsider("A. Driver", "Test Funeral Home")
    if case.item.holder_id:
        custody.receive(officer, case.number)
    clearance = issue_clearance(officer, case.item, ClearanceKind.RELEASE, recipient=recipient)
    pass_out(officer, case.item, [clearance], recipient=recipient, signature=SIGNATURE)
