"""The demo's two fragments that nobody has joined yet, for the board to suggest."""

from dataclasses import replace
from datetime import timedelta

from coroner.access.positions import Position
from coroner.demo.cast import Stage
from coroner.demo.stage import Demo, DemoStep
from coroner.forensics.description import Condition, Description, Profile
from coroner.ledger.queries import fetch
from coroner.ledger.transactions import transaction
from evidence.custody.models import SealState
from evidence.items.models import FoundAt, Item, ItemKind
from evidence.items.service import tag_item
from morgue.stations.anatomy import BodyPart
from morgue.stations.codes import RemainsKind
from morgue.stations.demo import examine
from morgue.stations.receiving import receive

_FRAGMENTS = ((14.0, (BodyPart.CHEST, BodyPart.LEFT_UPPER_ARM)), (11.5, (BodyPart.PELVIS, BodyPart.RIGHT_THIGH)))
_THREE_METERS_IN_DEGREES = 0.000027
_FOUND_AT_HOUR = 66


def _find_fragments(demo: Demo) -> None:
    recovery, unfound = demo.staff[Position.RECOVERY], [one for one in demo.victims if one.stage is Stage.NOT_FOUND]
    points = (fetch(recovery, Item, item_id).found.point for item_id in demo.remains.values())
    if not unfound or not (point := next(filter(None, points), None)):
        return
    known = unfound[-1].found.description
    estimate = Profile(Description(sex=known.sex, age_min=known.age_min, age_max=known.age_max))
    person = replace(unfound[-1], found=estimate, condition=Condition.FRAGMENT)
    with transaction():
        for number, (weight_kg, parts) in enumerate(_FRAGMENTS):
            with demo.at_hour(_FOUND_AT_HOUR + number / 4):
                found = FoundAt("In the gully", point[0] + (20 + number) * _THREE_METERS_IN_DEGREES, point[1])
                item = tag_item(recovery, ItemKind.REMAINS, found=found)
            with demo.at_hour(_FOUND_AT_HOUR + 2):
                case = receive(
                    demo.staff[Position.RECEIVING],
                    item.number,
                    kind=RemainsKind.FRAGMENT,
                    weight_kg=weight_kg,
                    condition=Condition.FRAGMENT,
                    seal_state=SealState.NONE,
                    tracker_id=demo.staff[Position.TRACKER].id,
                )
            examine(demo, case, person, demo.began_at + timedelta(hours=_FOUND_AT_HOUR + 3 + number), parts=parts)


STEPS = (DemoStep(53, "Fragments of one person", _find_fragments),)
