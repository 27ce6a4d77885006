"""What the players have recorded, with each person and each set of remains traced to the scenario."""

from collections import defaultdict
from functools import cache, cached_property

from anyascii import anyascii

from coroner.access.actor import Actor
from coroner.ledger.queries import find_all
from family_assistance.missing.models import Described, MissingPerson, PersonState
from family_assistance.missing.service import merged_into
from family_assistance.reports.models import Report, ReportState
from morgue.exercise import scenario
from morgue.exercise.scenario import Character
from morgue.stations.models import Case


def _plain(name: str) -> str:
    return "".join(filter(str.isalpha, anyascii(name).lower()))


@cache
def _by_name() -> dict[str, Character]:
    cast = reversed(scenario.cast().values())
    return {_plain(given + one.family_name): one for one in cast for given in (one.given_name, one.other_name) if given}


def _named(record: Described) -> Character | None:
    return _by_name().get(_plain(record.name))


class Play:
    def __init__(self, actor: Actor) -> None:
        self.actor = actor
        self._merged = merged_into(actor)
        self.persons = {
            person.id: person
            for person in find_all(actor, MissingPerson)
            if person.state in (PersonState.MISSING, PersonState.FOUND_ALIVE)
        }
        self.reported: dict[str, set[Character]] = defaultdict(set)
        """Whom the reports on each listed person name."""
        for report in find_all(actor, Report, Report.state != ReportState.WITHDRAWN):
            if character := _named(report):
                self.reported[self._merged.get(report.person_id, report.person_id)].add(character)
        self.cases = {case.id: case for case in find_all(actor, Case)}
        self._by_number = {case.number: case for case in self.cases.values()}

    def who(self, person_id: str | None) -> Character | None:
        """By the name on the list or, where that is misspelt, by reports that all name one character."""
        person = self.persons.get(self._merged.get(person_id or "", person_id or ""))
        if person is None:
            return None
        reported = self.reported[person.id]
        return _named(person) or (next(iter(reported)) if len(reported) == 1 else None)

    @cached_property
    def _in_the_cast(self) -> list[tuple[MissingPerson, Character]]:
        return [(person, who) for person in self.persons.values() if (who := self.who(person.id))]

    def records_of(self, character: Character) -> list[MissingPerson]:
        return [person for person, who in self._in_the_cast if who == character]

    def case_on(self, card: int) -> Case | None:
        return self._by_number.get(str(scenario.tag(self.actor.incident.code, card)))

    def whose(self, case: Case) -> Character | None:
        """A part from the commingled bag is known by what it is, whichever tag it was given."""
        bag = self.case_on(scenario.COMMINGLED_BAG)
        is_part = bag is not None and case.parent_id == bag.id
        for victim in scenario.victims():
            if case is self.case_on(victim.bag) or (is_part and case.parts == {victim.lacks}):
                return victim
        return None

    def is_right(self, case_id: str, person_id: str | None) -> bool:
        truth = self.whose(self.cases[case_id])
        return truth is not None and truth == self.who(person_id)
