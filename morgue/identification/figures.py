"""Identification as counts and alerts for command. They name nobody."""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime

from coroner.access.actor import Actor
from coroner.ledger.queries import count
from coroner.providers import Alert, Figure, FigureGroup, Timeline
from family_assistance.missing.service import merged_into
from morgue.identification.models import Identification, IdentificationState, Method
from morgue.identification.standing import CLAIMS
from morgue.matching import board

_LIST = "identification.index"
_BY_METHOD = {"dental": "By teeth", "prints": "By prints", "dna": "By DNA", "other": "By other methods"}


def _approved(actor: Actor) -> tuple[int, list[tuple[datetime, Method]]]:
    """How many remains are identified, and when and how each person first was."""
    merged = merged_into(actor)
    approved = [
        (one.approved_at, one.methods[0], one.person_id) for one in CLAIMS.of(actor).values() if one.approved_at
    ]
    firsts = {merged.get(person, person): (at, method) for at, method, person in sorted(approved, reverse=True)}
    return len(approved), sorted(firsts.values())


def figures(actor: Actor) -> Iterator[Figure]:
    (remains, persons), group, query = _approved(actor), FigureGroup.IDENTIFICATION, (("view", "approved"),)
    definition = "Missing persons with at least one approved identification that has not been revoked."
    yield Figure(
        "persons_identified", group, "Persons identified", len(persons), definition, _LIST, query, None, True, 10
    )
    definition = "Cases with an approved identification. Each fragment of a person counts."
    yield Figure("remains_identified", group, "Remains identified", remains, definition, _LIST, query, order=60)
    counts = Counter(method.value if method.is_primary else "other" for _, method in persons)
    for key, label in _BY_METHOD.items():
        definition = f"Persons first identified {label[0].lower()}{label[1:]}. Each counts under one method only."
        yield Figure(f"identified_by_{key}", group, label, counts[key], definition, _LIST, (*query, ("method", key)))


def timelines(actor: Actor) -> Iterator[Timeline]:
    yield Timeline("persons_identified", "Persons identified", [at for at, _ in _approved(actor)[1]])


def _counted(number: int, one: str, several: str) -> str:
    return f"1 {one}" if number == 1 else f"{number:,} {several}"


def alerts(actor: Actor) -> Iterator[Alert]:
    if recalls := count(actor, Identification, Identification.recall_due.is_(True)):
        message = _counted(recalls, "set of remains was", "sets of remains were")
        yield Alert(f"{message} released under an identification since revoked", _LIST, (("view", "revoked"),), True)
    if (ranked := board.current(actor)) and ranked.doubted:
        message = _counted(len(ranked.doubted), "approved identification is", "approved identifications are")
        yield Alert(f"{message} contradicted by new facts", _LIST, (("view", "doubted"),), True)
    if waiting := count(actor, Identification, Identification.state == IdentificationState.PROPOSED):
        yield Alert(f"{_counted(waiting, 'identification awaits', 'identifications await')} approval", _LIST)
