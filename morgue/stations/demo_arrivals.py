"""The demo's less usual cases: a commingled bag, a death in hospital, and work left half done."""

from datetime import timedelta

from coroner import clock
from coroner.access.positions import Position
from coroner.demo.cast import Stage
from coroner.demo.stage import Demo
from coroner.forensics.description import Condition
from coroner.forensics.restrictions import Restriction
from coroner.ledger.queries import find_all
from coroner.ledger.transactions import transaction
from evidence.custody.laboratory import send_to_laboratory
from evidence.custody.models import SealState
from evidence.items.models import FoundAt, Hazard, ItemKind
from evidence.items.service import tag_item
from morgue.examination import forms
from morgue.examination.demo import SPECIALISTS
from morgue.examination.findings import Findings
from morgue.examination.models import FormKind
from morgue.examination.specimens import specimens_of
from morgue.stations import documents, groups, receiving, service
from morgue.stations.anatomy import BodyPart
from morgue.stations.codes import Basis, CaseState, Origin, RemainsKind, Station, StepState
from morgue.stations.demo import examine
from morgue.stations.models import Case
from morgue.stations.splitting import Portion, split

_IN_THE_BAG = (
    Portion(RemainsKind.FRAGMENT, 3.1, "Left lower leg", parts=(BodyPart.LEFT_LOWER_LEG,)),
    Portion(RemainsKind.FRAGMENT, 1.0, "Left foot", parts=(BodyPart.LEFT_FOOT,)),
    Portion(RemainsKind.FRAGMENT, 0.9, "A second left foot", parts=(BodyPart.LEFT_FOOT,)),
    Portion(RemainsKind.COMMON_TISSUE, 0.6, "Tissue too small to test"),
    Portion(RemainsKind.NON_HUMAN, 0.3, "Weathered long bone"),
)


def other_arrivals(demo: Demo) -> None:
    with transaction():
        _commingled(demo)
        _from_hospital(demo)
        _paperwork(demo)
        _unfinished_work(demo)


def _commingled(demo: Demo) -> None:
    anthropologist, began = demo.staff[Position.ANTHROPOLOGY], demo.began_at
    stand_in = (demo.reached(Stage.AT_SCENE) or demo.victims)[0]  # small parts take nothing from their description
    bag = receive_bag(demo, 50)
    examine(demo, bag, stand_in, began + timedelta(hours=52))
    with demo.at_hour(53.5):
        cases = split(anthropologist, bag, _IN_THE_BAG)
    for number, case in enumerate(cases):
        examine(demo, case, stand_in, began + timedelta(hours=54 + number / 2))
    with demo.at_hour(59):
        grounds = "The ankle's surfaces seem to match."
        link = groups.reassociate(anthropologist, cases[0], cases[2], basis=Basis.ARTICULATION, grounds=grounds)
    with demo.at_hour(60):
        groups.undo_reassociation(anthropologist, link, reason="On the radiograph the joint is too wide for this foot.")
        grounds = "The broken ends of the tibia fit along their whole edge."
        groups.reassociate(anthropologist, cases[0], cases[1], basis=Basis.FRACTURE, grounds=grounds)
    with demo.at_hour(62):
        send_to_laboratory(
            demo.staff[Position.LABORATORY],
            [one.item for one in specimens_of(anthropologist, cases[2])],
            laboratory="State DNA laboratory",
            courier="The county courier",
            signature=demo.signature(),
            due_on=demo.now.date() + timedelta(days=5),
            tests="STR profile",
        )
    examine(demo, receive_bag(demo, 77), stand_in, began + timedelta(hours=78.3))


def receive_bag(demo: Demo, hour: float, kind: RemainsKind = RemainsKind.COMMINGLED, weight_kg: float = 6.2) -> Case:
    with demo.at_hour(hour):
        found = FoundAt("Under the rear fuselage")
        item = tag_item(demo.staff[Position.RECOVERY], ItemKind.REMAINS, found=found, hazards=(Hazard.SHARP,))
    with demo.at_hour(hour + 1):
        return receiving.receive(
            demo.staff[Position.RECEIVING],
            item.number,
            kind=kind,
            weight_kg=weight_kg,
            condition=Condition.FRAGMENT,
            seal_state=SealState.NONE,
            tracker_id=demo.staff[Position.TRACKER].id,
        )


def _from_hospital(demo: Demo) -> None:
    with clock.pretend(demo.now - timedelta(minutes=20)):
        receiving.receive_without_scene_record(
            demo.staff[Position.RECEIVING],
            origin=Origin.HOSPITAL,
            came_from="Alder Valley Hospital",
            delivered_by="the hospital's transport service",
            signature=demo.signature(),
            outside_number="AVH-20418",
            pronounced_by="The attending physician",
            pronounced_at=demo.now - timedelta(hours=5),
            kind=RemainsKind.BODY,
            weight_kg=68.0,
            condition=Condition.BURNED,
            seal_state=SealState.NONE,
            restrictions=(Restriction.PROMPT_BURIAL, Restriction.SAME_SEX),
        )


def _paperwork(demo: Demo) -> None:
    oic = demo.staff[Position.EXAMINATION_OIC]
    in_hand = find_all(oic, Case, Case.state == CaseState.OPEN, Case.kind == RemainsKind.BODY)
    burned = [one for one in in_hand if one.condition is Condition.BURNED and service.is_photographed(one)]
    for case in (one for one in burned[:1] if service.open_step(one, Station.PRINTS)):
        with clock.pretend(case.moved_at):
            service.waive(oic, case, [Station.PRINTS], reason="No ridge skin remains on hands or feet.")
    with demo.at_hour(77):
        documents.route_document(
            oic,
            title="Toxicology protocol for flight crew",
            sender="Air accident investigators",
            request="Take the listed specimens from any remains found in the cockpit area.",
            specialist_id=demo.staff[Position.PATHOLOGY].id,
            names_someone=False,
        )


def _unfinished_work(demo: Demo) -> None:
    """A draft, a tracker's description with its amendment, and a station to repeat."""
    tracker = demo.staff[Position.TRACKER]
    in_hand = find_all(tracker, Case, Case.state == CaseState.OPEN, Case.kind == RemainsKind.BODY)
    for case in in_hand[:8]:
        step = service.current_step(case.steps)
        if step and step.state is StepState.IN_PROGRESS:
            specialist, typed = (
                demo.staff[SPECIALISTS[step.station]],
                {"notes": "Begun; to be finished after the break."},
            )
            with clock.pretend(case.moved_at):
                forms.save_draft(specialist, case, FormKind(step.station.value), typed, began_from=0)
    for case in [one for one in in_hand if service.is_photographed(one)][-1:]:
        with clock.pretend(case.moved_at):
            noted = Findings(notes="A seat belt came with the remains.")
            forms.sign(tracker, case, FormKind.DESCRIPTION, noted)
            noted = Findings(notes="A seat belt came with the remains, still fastened.")
            forms.sign(tracker, case, FormKind.DESCRIPTION, noted, reason="The investigators asked about the buckle.")
            service.add_station(tracker, case, Station.PHOTOGRAPHY, reason="The buckle needs a close-up.")
