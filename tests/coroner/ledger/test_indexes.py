import random
from contextlib import suppress

import pytest

from coroner.access.positions import Position
from coroner.errors import Refused
from coroner.incidents import places
from coroner.incidents.models import Place, PlaceKind
from coroner.ledger import indexes, mirror
from coroner.ledger.indexes import Grouped, Worded
from coroner.ledger.mirror import Mirror
from coroner.ledger.queries import find_all
from coroner.ledger.transactions import transaction

ADDRESSES = Mirror(Place, lambda row: (row.id, row.address) if row.in_use else None)
BY_INITIAL = Grouped(ADDRESSES, lambda one: one[1][:1] or None)
BY_WORDS = Worded(ADDRESSES, lambda one: one[1])


def check_against_the_rows(actor):
    rows = [(one.id, one.address) for one in find_all(actor, Place) if one.in_use]
    initials = {address[0] for _, address in rows if address}
    assert BY_INITIAL.of(actor) == {key: {one[0]: one for one in rows if one[1][:1] == key} for key in initials}
    for needles in (["a"], ["ñb"], ["ab", "ñ"]):
        expected = [one for one in rows if all(needle in one[1] for needle in needles)]
        assert sorted(BY_WORDS.holding(actor, *needles)) == sorted(expected)


@pytest.mark.sqlite_only
def test_indexes_agree_with_the_rows_through_changes_and_rollbacks(staff, monkeypatch):
    monkeypatch.setattr(mirror, "_STEPS_REMEMBERED", 1)
    monkeypatch.setattr(indexes, "_MOST_UNJOINED", 3)
    actor, chance = staff(Position.COMMANDER), random.Random(1)
    for step in range(120):
        address = "".join(chance.choices("abñ", k=chance.randrange(4)))
        with suppress(Refused), transaction():
            if step % 8 == 0:
                places.add_place(actor, name=f"Place {step}", kind=PlaceKind.MORGUE, address=address)
            else:
                place = chance.choice(find_all(actor, Place))
                places.change_place(actor, place, address=address, in_use=chance.random() < 0.8)
            if chance.random() < 0.2:
                check_against_the_rows(actor)
                raise Refused("Rolled back")
        ADDRESSES.of(actor)
        if chance.random() < 0.4:
            check_against_the_rows(actor)


def test_a_write_that_changes_no_value_leaves_the_same_object(staff):
    actor = staff(Position.COMMANDER)
    place = places.add_place(actor, name="Hangar", kind=PlaceKind.MORGUE, address="Airfield")
    before = ADDRESSES.of(actor), BY_INITIAL.of(actor)
    places.change_place(actor, place, name="Shed")
    assert ADDRESSES.of(actor) is before[0]
    assert BY_INITIAL.of(actor) is before[1]
