"""Relatives in memory, for lists and searches."""

from collections.abc import Collection
from dataclasses import dataclass
from operator import attrgetter

from coroner.access.actor import Actor
from coroner.access.restricted.veil import veil_option, withheld_now
from coroner.intake.values import fold
from coroner.ledger.indexes import Worded
from coroner.ledger.mirror import Mirror
from coroner.ledger.queries import find_all
from family_assistance.derived import Ordered
from family_assistance.kin.models import Relative, Tie
from family_assistance.kin.order import Relationship
from family_assistance.kin.persons import gather_many, records_by_person
from family_assistance.missing.roster import ListedPerson, Query, roster
from family_assistance.missing.service import merged_into


@dataclass(frozen=True, slots=True)
class ListedRelative:
    id: str
    name: str
    phone: str
    language: str
    words: str


def _relative(row: Relative) -> ListedRelative:
    return ListedRelative(row.id, row.name, row.phone, row.language, f" {fold(f'{row.name} {row.phone} {row.email}')}")


RELATIVES = Mirror(Relative, _relative)
_BY_NAME = Ordered(RELATIVES, attrgetter("words", "id"))
_BY_WORDS = Worded(RELATIVES, attrgetter("words"))


def search_relatives(actor: Actor, words: str) -> list[ListedRelative]:
    """By name. Everyone, for no words."""
    if not (needles := Query.of(words).everything):
        return _BY_NAME.of(actor)
    found = (one for one in _BY_WORDS.holding(actor, *needles) if one.id not in withheld_now())
    return sorted(found, key=_BY_NAME.key)


def with_name_and_phone(actor: Actor, name: str, phone: str) -> list[ListedRelative]:
    alike = search_relatives(actor, name) if phone and fold(name) else []
    return [one for one in alike if one.phone == phone and fold(one.name) == fold(name)]


def losses(actor: Actor, relative_ids: Collection[str]) -> dict[str, list[tuple[ListedPerson, Relationship]]]:
    """For each of these relatives, each person they are missing and what they are to them."""
    ties = find_all(actor, Tie, Tie.relative_id.in_(relative_ids), Tie.is_withdrawn.is_(False))
    everyone, merged = roster(actor), merged_into(actor)
    lost: dict[str, list[tuple[ListedPerson, Relationship]]] = {one: [] for one in relative_ids}
    for tie in ties:
        lost[tie.relative_id].append((everyone[merged.get(tie.person_id, tie.person_id)], tie.relation))
    return lost


def main_contacts(actor: Actor, person_ids: Collection[str]) -> dict[str, Relative]:
    ties = records_by_person(actor, Tie, gather_many(person_ids, merged_into(actor)))
    return {
        one: tie.relative for one, own in ties.items() for tie in own if tie.is_main_contact and not tie.is_withdrawn
    }


def write_losses(lost: list[tuple[ListedPerson, Relationship]]) -> str:
    return "; ".join(f"{relation.label} of {veil_option(person.id, person.name)}" for person, relation in lost)
