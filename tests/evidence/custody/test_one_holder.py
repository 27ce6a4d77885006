"""Whatever people try, in whatever order, every item has exactly one holder and an unbroken chain."""

import random
from collections import Counter

import pytest

from coroner.access.positions import Position
from coroner.errors import Refused
from coroner.ledger import verify
from coroner.ledger.queries import find_all
from evidence.custody import checks, clearance, laboratory, report
from evidence.custody import service as custody
from evidence.custody.moves import Holder
from evidence.items.models import Item, ItemKind, ItemState
from evidence.items.service import split_item
from tests.support.items import SIGNATURE, held_by, place_of, tagged

STEPS = 150


def assert_one_holder_each(actor, people):
    items = {item.id: item for item in find_all(actor, Item)}
    in_hands = Counter(item.id for person in people for item in held_by(actor, person.id))
    for item in items.values():
        holders = in_hands[item.id] + (item.state is ItemState.STORED and bool(item.place_id)) + bool(item.outsider)
        assert holders == 1, item.number
        outer, seen = item, set()
        while outer.container_id:
            assert outer.id not in seen, "a container is inside itself"
            seen.add(outer.id)
            outer = items[outer.container_id]
            assert (Holder.of(outer), outer.place_id) == (Holder.of(item), item.place_id)


@pytest.mark.parametrize("seed", range(4))
def test_random_handovers_packings_and_splits(staff, seed):
    rng, done = random.Random(seed), Counter()
    people = [staff(Position.PROPERTY, f"person{number}") for number in range(3)]
    place = place_of(staff).id
    items = [tagged(staff, kind, by=people[0]) for kind in [ItemKind.CONTAINER] * 3 + [ItemKind.REMAINS] * 3]
    loan = {"laboratory": "State", "courier": "Courier", "signature": SIGNATURE, "due_on": people[0].incident.today()}
    steps = {
        "hand over": lambda who, item: custody.hand_over(who, item, receiver_id=rng.choice(people).id),
        "take": lambda who, item: custody.take(rng.choice(people), item, giver_id=rng.choice([None, who.id])),
        "pack": lambda who, item: custody.pack(who, rng.choice(items[:3]), [item]),
        "unpack": custody.unpack,
        "split": lambda who, item: items.append(split_item(who, item)),
        "store": lambda who, item: custody.store(who, item, place_id=place),
        "load": lambda who, item: checks.load_vehicle(
            who, [item], driver_id=rng.choice(people).id, destination_id=place, vehicle="Van"
        ),
        "lend": lambda who, item: laboratory.send_to_laboratory(who, [item], **loan),
        "take back": clearance.take_back,
    }

    for name in rng.choices(list(steps), (4, 5, 12, 3, 1, 1, 1, 0.5, 3), k=STEPS):
        item = rng.choice(items)
        holder = next((person for person in people if person.id == item.holder_id), None)
        try:
            steps[name](holder if holder and rng.random() < 0.85 else rng.choice(people), item)
            done[name] += 1
        except Refused:
            done["refused"] += 1
        assert_one_holder_each(people[0], people)

    assert all(done[name] for name in ("hand over", "take", "pack", "split", "refused")), done
    for item in items:
        links = report.chain_of(people[0], item)
        assert not any(link.breaks_chain for link in links)
        assert links[-1].event.receiver == Holder.of(item).name
    assert verify.verify([], lambda _: None).problems == []
