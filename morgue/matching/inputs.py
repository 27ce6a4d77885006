"""An incident's records as the engine's values. `read` touches the database; nothing after it does."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields
from datetime import datetime
from functools import cached_property

from coroner import clock
from coroner.access.actor import Actor
from coroner.forensics.description import Condition, Profile
from coroner.incidents.models import Place
from coroner.intake.values import fold
from coroner.ledger.mirror import Mirror
from evidence.effects.models import Effect
from evidence.items.models import FoundAt, Item, ItemKind
from family_assistance.interviews.profiles import all_profiles
from family_assistance.missing.models import MissingPerson
from family_assistance.missing.roster import ListedPerson, merges_in, roster
from family_assistance.reports.models import Report, ReportState
from morgue.examination.models import SearchOutcome
from morgue.examination.profiles import PostMortem, all_post_mortem
from morgue.identification.models import Conclusion, Opinion
from morgue.identification.providers import dna
from morgue.identification.standing import CLAIMS, OPINIONS, REVOCATIONS, Claim
from morgue.matching.engine import names
from morgue.matching.engine.values import Missing, Pair, Part, Position, Problem, Remains
from morgue.stations.codes import RemainsKind

_DEGREES = re.compile(r"(-?\d{1,2}\.\d{3,})[ ,]+(-?\d{1,3}\.\d{3,})")


def _last_seen(person: MissingPerson) -> str | None:
    at_home = {"home", "house", "casa"} & set(fold(person.last_seen).split())
    return f"{person.last_seen} {person.street if at_home else ''}".strip() or None


def _position(place: Place) -> tuple[str, Position] | None:
    return (
        None
        if place.latitude is None or place.longitude is None
        else (fold(place.name), (place.latitude, place.longitude))
    )


_FOUND_AT = Mirror(Item, lambda item: item.found if item.kind is ItemKind.REMAINS else None)
_LAST_SEEN = Mirror(MissingPerson, _last_seen)
_SEATS = Mirror(
    Report, lambda one: (one.person_id, one.seat) if one.seat and one.state is ReportState.CURRENT else None
)
_NAMED_EFFECTS = Mirror(
    Effect, lambda one: (one.remains_id, one.name_on_it) if one.remains_id and one.name_on_it else None
)
_PLACES = Mirror(Place, _position)


@dataclass(frozen=True)
class Inputs:
    cases: Mapping[str, PostMortem]
    people: Mapping[str, ListedPerson]
    told: Mapping[str, Profile]
    opinions: Mapping[str, Opinion]
    claims: Mapping[str, Claim]
    revocations: Mapping[str, tuple[str, str, datetime]]
    dna: Mapping[Pair, float]
    lapsed: frozenset[str]
    same_profile: Mapping[str, Mapping[str, float]]
    found_at: Mapping[str, FoundAt]
    named_effects: Mapping[str, tuple[str, str]]
    last_seen: Mapping[str, str]
    seats: Mapping[str, tuple[str, str]]
    places: Mapping[str, tuple[str, Position]]
    read_at: datetime = field(compare=False)

    def same_as(self, other: "Inputs") -> bool:
        """Quick, since what has not changed is the very same object."""
        both = ((getattr(self, part.name), getattr(other, part.name)) for part in fields(self) if part.compare)
        return all(mine is theirs or mine == theirs for mine, theirs in both)

    @cached_property
    def merged(self) -> dict[str, str]:
        return merges_in(self.people)

    def current(self, person_id: str) -> str:
        return self.merged.get(person_id, person_id)

    @cached_property
    def identified(self) -> dict[str, str]:
        return {one.case_id: self.current(one.person_id) for one in self.claims.values() if one.approved_at}

    @cached_property
    def claim_on(self) -> dict[str, Claim]:
        return {one.case_id: one for one in self.claims.values()}

    @cached_property
    def revoked_at(self) -> dict[Pair, datetime]:
        return {(case_id, self.current(person_id)): at for case_id, person_id, at in self.revocations.values()}

    @cached_property
    def opinions_on(self) -> Mapping[Pair, list[Opinion]]:
        found: dict[Pair, list[Opinion]] = {}
        for one in self.opinions.values():
            found.setdefault((one.case_id, self.current(one.person_id)), []).append(one)
        return found

    @cached_property
    def groups(self) -> dict[str, list[str]]:
        """For each case, itself and those re-associated with it."""
        members: dict[str, list[str]] = defaultdict(list)
        for case in self.cases.values():
            members[case.group_id or case.case_id].append(case.case_id)
        return {case_id: group for group in members.values() for case_id in group}

    @cached_property
    def excluded(self) -> frozenset[Pair]:
        return frozenset(
            (case_id, self.current(one.person_id))
            for one in self.opinions.values()
            if one.conclusion is Conclusion.EXCLUDED
            for case_id in self.groups.get(one.case_id, ())
        )

    def problem(self) -> Problem:
        index = names.NameIndex({person_id: self._named(self.people[person_id]) for person_id in self.told})
        outside = {
            Part.DNA: {pair: ratio * math.log(10) for pair, ratio in self.dna.items()},
            Part.PAPERS: index.weights(self._papers(), names.PAPERS),
            Part.PRINTS: index.weights(self._print_hits(), names.PRINT_HITS),
        }
        seats = {self.current(person_id): seat for person_id, seat in self.seats.values()}
        return Problem(
            remains=[self._remains(case) for case in self.cases.values()],
            missing=[self._missing(person_id, seats.get(person_id, "")) for person_id in self.told],
            outside=outside,
            # What is re-associated with identified remains can be nobody else, though it awaits its own approval.
            confirmed={
                other: person for case_id, person in self.identified.items() for other in self.groups.get(case_id, ())
            }
            | self.identified,
            excluded=self.excluded,
        )

    def _papers(self) -> Iterator[tuple[str, names.Named]]:
        for case in self.cases.values():
            yield from ((case.case_id, names.Named(one.given_name, one.family_name, one.born)) for one in case.papers)
        case_of_item = {case.item_id: case.case_id for case in self.cases.values()}
        for item_id, name in self.named_effects.values():
            if item_id in case_of_item and " " in name:  # one word is more often an inscription
                yield case_of_item[item_id], names.Named("", name)

    def _print_hits(self) -> Iterator[tuple[str, names.Named]]:
        for case in self.cases.values():
            for one in case.print_results:
                if one.outcome is SearchOutcome.HIT:
                    yield case.case_id, names.Named(one.given_name, one.family_name, one.born)

    @staticmethod
    def _named(person: ListedPerson) -> names.Named:
        return names.Named(person.given_name, person.family_name, person.date_of_birth, person.other_names)

    def _remains(self, case: PostMortem) -> Remains:
        found = self.found_at.get(case.item_id, FoundAt())
        return Remains(
            id=case.case_id,
            profile=case.profile,
            condition=Condition.FRAGMENT
            if case.kind is RemainsKind.FRAGMENT
            else case.condition or Condition.DECOMPOSED,
            body_parts=frozenset(case.parts),
            is_examined=case.is_examined,
            is_partial=case.kind is not RemainsKind.BODY,
            position=None if found.latitude is None or found.longitude is None else (found.latitude, found.longitude),
            place=f"{found.cell_name} {found.words}".strip(),
        )

    def _missing(self, person_id: str, seat: str) -> Missing:
        words = self.last_seen.get(person_id, "")
        position = None
        if degrees := _DEGREES.search(words):
            position = float(degrees[1]), float(degrees[2])
        elif words and self.places:
            folded = fold(words)  # a name of one word, such as "Scene", is too general to place anyone
            position = next((at for name, at in self.places.values() if " " in name and name in folded), None)
        return Missing(person_id, self.told[person_id], position, f"{words} {seat}".strip())


def read(actor: Actor) -> Inputs:
    told = all_profiles(actor)  # before the roster, so that the roster has everyone in it
    opinions = OPINIONS.of(actor)
    return Inputs(
        cases=all_post_mortem(actor),
        people=roster(actor),
        told=told,
        opinions=opinions,
        claims=CLAIMS.of(actor),
        revocations=REVOCATIONS.of(actor),
        dna=dna().ratios(actor),
        lapsed=dna().lapsed(actor, opinions.values()),
        same_profile=dna().same_profile(actor),
        found_at=_FOUND_AT.of(actor),
        named_effects=_NAMED_EFFECTS.of(actor),
        last_seen=_LAST_SEEN.of(actor),
        seats=_SEATS.of(actor),
        places=_PLACES.of(actor),
        read_at=clock.now(),
    )
