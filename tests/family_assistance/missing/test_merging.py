import pytest

from coroner.access.positions import Position
from coroner.errors import Forbidden, NotFound, Refused
from family_assistance.missing import alive, merging, service
from family_assistance.missing.models import PersonState, Priority
from family_assistance.missing.roster import search_persons
from tests.support.people import find_alive, merge_persons, new_person, undo_merge


def test_a_merge_gathers_reports_and_an_undo_gives_everything_back(staff):
    clerk = staff(Position.DATA_COLLECTION)
    kept = new_person(staff, priority=Priority.POSSIBLE)
    other = new_person(staff, "Mari", city="Eldergrove", priority=Priority.KNOWN)

    merge = merge_persons(staff, kept, other)
    assert service.gathered_ids(kept) == [kept.id, other.id]
    assert (len(service.reports_of(clerk, kept)), kept.city, kept.priority) == (2, "Eldergrove", Priority.KNOWN)
    assert service.persons(clerk) == [kept]
    assert [found.id for found in search_persons(clerk, other.number)] == [kept.id]

    undo_merge(staff, merge)
    assert (len(service.reports_of(clerk, kept)), kept.city, kept.priority) == (1, "", Priority.POSSIBLE)
    assert service.persons(clerk) == [kept, other]
    assert [found.id for found in search_persons(clerk, other.number)] == [other.id]
    with pytest.raises(Refused, match="already been undone"):
        undo_merge(staff, merge)


def test_an_early_merge_can_be_undone_after_a_later_one(staff):
    clerk = staff(Position.DATA_COLLECTION)
    first, second, third = new_person(staff, city="Port Ansel"), new_person(staff), new_person(staff)
    early = merge_persons(staff, second, first)
    merge_persons(staff, third, second)
    assert service.merged_into(clerk) == {first.id: third.id, second.id: third.id}
    assert third.city == "Port Ansel"

    undo_merge(staff, early)
    assert service.gathered_ids(third) == [third.id, second.id]
    assert (first.state, first.city, second.city, third.city) == (PersonState.MISSING, "Port Ansel", "", "")


def test_a_merge_cannot_cross_someone_off_as_alive(staff):
    safe, sought = new_person(staff), new_person(staff)
    find_alive(staff, safe)
    with pytest.raises(Refused, match="without a confirmation"):
        merge_persons(staff, safe, sought)


def test_a_confirmation_made_after_a_merge_does_not_follow_the_undo(staff):
    kept, other = new_person(staff), new_person(staff)
    merge = merge_persons(staff, kept, other)
    find_alive(staff, kept)
    undo_merge(staff, merge)
    assert (kept.state, other.state) == (PersonState.FOUND_ALIVE, PersonState.MISSING)
    assert alive.confirmations_of(staff(Position.DATA_COLLECTION), other) == []


def test_merges_are_refused_for_the_wrong_person_or_records(staff):
    kept, other = new_person(staff), new_person(staff)
    with pytest.raises(Forbidden):
        merging.merge(staff(Position.CALL_TAKER), kept, other, reason="Same")
    with pytest.raises(Refused, match="same record"):
        merge_persons(staff, kept, kept)
    with pytest.raises(NotFound):
        merge_persons(staff, kept, new_person(staff.in_another_incident()))
    merge_persons(staff, kept, other)
    with pytest.raises(Refused, match="has been merged"):
        merge_persons(staff, other, kept)
