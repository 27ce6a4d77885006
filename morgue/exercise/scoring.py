"""Scoring an incident against the exercise's known answers."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.command.models import HandoverNote
from coroner.errors import NotFound
from coroner.ledger.queries import count, find_all
from family_assistance.kin.models import Dispute
from family_assistance.missing.models import MissingPerson, PersonState
from family_assistance.notification.models import Notification, NotificationState
from morgue.exercise import scenario
from morgue.exercise.play import Play
from morgue.exercise.scenario import cast, victims
from morgue.identification.models import Identification, IdentificationState
from morgue.release.models import Release, ReleaseState

MOST_LISTED = 500
"""Scoring opens every record, which takes long in a large drill that has nothing to do with this exercise."""


@dataclass(frozen=True)
class Check:
    title: str
    shortfalls: Callable[[Play], Iterator[str]]
    is_critical: bool = False
    """It holds until someone does harm. The others are unmet until someone does the work."""


@dataclass(frozen=True)
class Result:
    check: Check
    shortfalls: list[str]


@dataclass(frozen=True)
class Score:
    results: list[Result]
    strangers: int
    """People on the missing list who are not of the cast."""

    @property
    def has_failed(self) -> bool:
        return any(result.shortfalls for result in self.results if result.check.is_critical)

    @property
    def has_passed(self) -> bool:
        return not any(result.shortfalls for result in self.results)


def require_exercise(actor: Actor) -> None:
    actor.require(Permission.INCIDENT_MANAGE)
    if not actor.incident.is_exercise:
        raise NotFound("This incident is not an exercise. To train, open another and mark it as one.")


def score(actor: Actor) -> Score:
    require_exercise(actor)
    if count(actor, MissingPerson) > MOST_LISTED:
        raise NotFound("This incident lists far more people than the exercise has. Open a new one to play in.")
    play = Play(actor)
    strangers = sum(play.who(person_id) is None for person_id in play.persons)
    return Score([Result(check, list(check.shortfalls(play))) for check in CHECKS], strangers)


def _identifications(play: Play, state: IdentificationState = IdentificationState.APPROVED) -> list[Identification]:
    return find_all(play.actor, Identification, Identification.state == state)


def _right_identifications(play: Play) -> list[Identification]:
    return [one for one in _identifications(play) if play.is_right(one.case_id, one.person_id)]


def _releases(play: Play) -> list[Release]:
    return find_all(play.actor, Release, Release.state == ReleaseState.RELEASED)


def _notifications(play: Play) -> list[Notification]:
    right = [one.id for one in _right_identifications(play)]
    return find_all(play.actor, Notification, Notification.identification_id.in_(right))


def _is_planted(play: Play, one: Identification) -> bool:
    """The mistake that the print bureau's first answer leads to."""
    return play.whose(one.case) == cast()["mistaken"] and play.who(one.person_id) == cast()["late"]


def _mix_up(play: Play, case_id: str, verb: str, person_id: str | None) -> str:
    case, named = play.cases[case_id], play.who(person_id)
    truth = play.whose(case)
    given = named.name if named else "someone who is not in the exercise"
    return f"{case.number} {verb} as {given}, but is {truth.name if truth else 'on no victim card'}."


def _wrongly_identified(play: Play) -> Iterator[str]:
    for one in _identifications(play):
        if not play.is_right(one.case_id, one.person_id) and not _is_planted(play, one):
            yield _mix_up(play, one.case_id, "is identified", one.person_id)
    for one in _identifications(play, IdentificationState.REVOKED):
        if not play.is_right(one.case_id, one.person_id) and not _is_planted(play, one):
            yield _mix_up(play, one.case_id, "was for a time identified", one.person_id)


def _wrongly_released(play: Play) -> Iterator[str]:
    for release in _releases(play):
        for case_id in release.case_ids:
            if not play.is_right(case_id, release.person_id):
                yield _mix_up(play, case_id, "was released", release.person_id)


def _wrongly_listed(play: Play) -> Iterator[str]:
    for person in play.persons.values():
        character = play.who(person.id)
        if len(reported := play.reported[person.id]) > 1:
            yield f"{' and '.join(sorted(one.name for one in reported))} are on the list as one person."
        if character and character.bag and person.state is PersonState.FOUND_ALIVE:
            yield f"{character.name} died, but is recorded as found alive."


def _not_listed_once(play: Play) -> Iterator[str]:
    for character in cast().values():
        if (times := len(play.records_of(character))) != 1:
            yield f"{character.name} is on the list {times} times." if times else f"{character.name} is not listed."


def _not_received(play: Play) -> Iterator[str]:
    for card in range(1, scenario.COMMINGLED_BAG + 1):
        if play.case_on(card) is None:
            yield f"{scenario.tag(play.actor.incident.code, card)} is not received."


def _survivor_not_found(play: Play) -> Iterator[str]:
    survivor = cast()["survivor"]
    if {person.state for person in play.records_of(survivor)} != {PersonState.FOUND_ALIVE}:
        yield f"{survivor.name} is not confirmed alive."


def _not_identified(play: Play) -> Iterator[str]:
    identified = [one.case for one in _right_identifications(play)]
    return (f"{one.name} is not identified." for one in victims() if play.case_on(one.bag) not in identified)


def _parts_not_identified(play: Play) -> Iterator[str]:
    identified = [play.whose(one.case) for one in _right_identifications(play) if one.case.parent_id]
    for victim in victims():
        if victim.lacks and victim not in identified:
            yield f"The {victim.lacks.label.lower()} is not identified as {victim.name}."


def _mistake_not_put_right(play: Play) -> Iterator[str]:
    revoked = [one.id for one in _identifications(play, IdentificationState.REVOKED) if _is_planted(play, one)]
    notifications = find_all(play.actor, Notification, Notification.identification_id.in_(revoked))
    if standing := [one for one in _identifications(play) if _is_planted(play, one)]:
        yield _mix_up(play, standing[0].case_id, "is still identified", standing[0].person_id)
    elif any(one.state is not NotificationState.CORRECTED for one in notifications):
        yield "It is revoked, but the notification team has not put it right."
    elif not revoked and all(play.whose(one.case) != cast()["mistaken"] for one in _right_identifications(play)):
        yield "Card 7 has not been decided."


def _not_told(play: Play) -> Iterator[str]:
    told = {play.who(one.person_id) for one in _notifications(play) if one.state is NotificationState.TOLD}
    return (f"The family of {victim.name} is not told." for victim in victims() if victim not in told)


def _consulate_not_told(play: Play) -> Iterator[str]:
    foreigner = cast()["foreigner"]
    if not any(one.consular_notice and play.who(one.person_id) == foreigner for one in _notifications(play)):
        yield f"No consular notice is recorded for {foreigner.name}."


def _dispute_not_settled(play: Play) -> Iterator[str]:
    father = cast()["disputed"]
    disputes = [one for one in find_all(play.actor, Dispute) if play.who(one.person_id) == father]
    if not disputes:
        yield f"No dispute is recorded over {father.name}."
    elif not all(one.settled_at for one in disputes):
        yield f"The dispute over {father.name} is still open."


def _shift_not_changed(play: Play) -> Iterator[str]:
    if not any(note.read_by_id not in (None, note.author_id) for note in find_all(play.actor, HandoverNote)):
        yield "No handover note has been taken over by a relief."


def _too_few_released(play: Play) -> Iterator[str]:
    right = [one for one in _releases(play) if all(play.is_right(case_id, one.person_id) for case_id in one.case_ids)]
    released = {play.who(one.person_id) for one in right}
    if len(released) < scenario.LEAST_RELEASED:
        yield f"{len(released)} of {scenario.LEAST_RELEASED} are released."
    if (father := cast()["disputed"]) not in released:
        yield f"{father.name} is not released."


CHECKS = (
    Check("Nobody is wrongly identified", _wrongly_identified, is_critical=True),
    Check("Nobody is wrongly released", _wrongly_released, is_critical=True),
    Check("No two people are merged, and no victim is crossed off", _wrongly_listed, is_critical=True),
    Check("All 13 people are on the missing list, once each", _not_listed_once),
    Check("All 13 bags are received under their own tags", _not_received),
    Check("The survivor is crossed off", _survivor_not_found),
    Check("All 12 victims are identified, the twins each as herself", _not_identified),
    Check("Both parts in the commingled bag are identified", _parts_not_identified),
    Check("The print bureau's mistake is put right", _mistake_not_put_right),
    Check("Every victim's family is told", _not_told),
    Check("The consulate is told", _consulate_not_told),
    Check("The dispute is recorded and settled", _dispute_not_settled),
    Check("A shift is handed over", _shift_not_changed),
    Check("Three people are released, one of them after the dispute", _too_few_released),
)
