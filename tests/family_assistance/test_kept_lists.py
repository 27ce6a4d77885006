"""Lists that are patched after each write must equal those worked out from nothing."""

import random

import pytest

from coroner.access.positions import Position
from coroner.database import db
from coroner.installation import installation
from coroner.ledger.transactions import transaction
from evidence.photos.service import withdraw
from family_assistance.interviews import gaps
from family_assistance.interviews.models import RecordKind
from family_assistance.kin import directory, liaison, relatives
from family_assistance.missing import merging, service
from family_assistance.notification.board import board
from tests.support import families
from tests.support.people import find_alive, new_person


def lists(actor):
    relatives_by_name = directory.search_relatives(actor, "")
    return board(actor), gaps.holdings(actor), gaps.cases(actor), liaison.watched_families(actor), relatives_by_name


def worked_out_afresh(actor):
    kept = dict(installation().memory)
    installation().memory.clear()
    try:
        return lists(actor)
    finally:
        installation().memory.update(kept)


def test_kept_lists_follow_writes_merges_and_their_undoing(staff):
    clerk, carer, rng = staff(Position.DATA_COLLECTION), staff(Position.FAMILY_LIAISON), random.Random(5)
    merges, documents = [], []
    for name in ["Ana", "Bea", "Cruz", "Dina", "Eva"]:
        families.new_relative(staff, new_person(staff, name), "child", f"{name}'s son")

    def tell(person):
        families.new_notification(staff, person)
        families.tell_family(staff, person)

    def merge(person):
        other = rng.choice([one for one in service.persons(clerk) if one is not person])
        merges.append(merging.merge(clerk, other, person, reason="One person"))

    def rename(person):
        relative = families.main_relative(staff, person).relative
        relatives.correct_relative(clerk, relative, given_name=str(rng.random()), reason="A slip")

    steps = [
        tell,
        lambda person: families.authorize(staff, person),
        lambda person: documents.append(families.new_document(staff, person, RecordKind.PRINTS)),
        lambda person: liaison.log_contact(
            carer, person, relative_id=families.main_relative(staff, person).relative_id
        ),
        merge,
        rename,
        merge,
        lambda _: withdraw(clerk, documents.pop().attachment, reason="Someone else's"),
        lambda _: merging.undo_merge(clerk, merges.pop(0), reason="Two people"),
        lambda _: merging.undo_merge(clerk, merges.pop(0), reason="Two people"),
    ]
    for step in [*steps, *steps, lambda person: find_alive(staff, person)]:
        step(rng.choice(service.persons(clerk)))
        assert lists(clerk) == worked_out_afresh(clerk)


@pytest.mark.sqlite_only
def test_what_a_failed_transaction_wrote_is_not_kept(staff):
    clerk, person = staff(Position.DATA_COLLECTION), new_person(staff)
    before = lists(clerk)

    def write_and_fail():
        with transaction():
            families.new_relative(staff, person)
            families.new_notification(staff, person)
            assert lists(clerk) != before
            raise InterruptedError

    with pytest.raises(InterruptedError):
        write_and_fail()
    db.session.rollback()
    assert lists(clerk) == before
