"""What each case still lacks. It is worked out from ante-mortem records alone, so an identification changes nothing."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from operator import attrgetter

from coroner.access.actor import Actor
from coroner.codes import Labelled
from evidence.photos.models import Attachment
from family_assistance.derived import Ordered, derived_from
from family_assistance.interviews.models import (
    AnteMortemDocument,
    Origin,
    RecordKind,
    RecordRequest,
    ReferenceSample,
    RequestState,
    Statement,
    Verdict,
)
from family_assistance.interviews.profiles import IS_ACCEPTED, STATEMENTS
from family_assistance.kin.models import Tie
from family_assistance.kin.per_person import Link, PerPerson
from family_assistance.kin.persons import Gathered, columns_of, gather
from family_assistance.missing.models import MissingPerson, PersonState
from family_assistance.missing.roster import PERSONS, ListedPerson


class Need(Labelled):
    KIN = "kin", "Next of kin"
    INTERVIEW = "interview", "Interview"
    PHOTOGRAPH = "photograph", "Photograph"
    DENTAL = "dental", "Dental"
    PRINTS = "prints", "Prints"
    DNA = "dna", "DNA"
    MEDICAL = "medical", "Medical"


PRIMARY = (Need.DENTAL, Need.PRINTS, Need.DNA)
_NEEDS_OF = {kind: [need for need in Need if need.value == kind.value] for kind in RecordKind}


@dataclass(frozen=True)
class Holdings:
    have: dict[Need, set[str]]
    """The ids of the persons for whom each need is met."""
    coming: dict[Need, set[str]]
    """Begun, asked for, or waiting to be checked."""

    def status(self, person_id: str, need: Need) -> tuple[str, str]:
        """Words and a tone."""
        if person_id in self.have[need]:
            return "Have", "good"
        return ("Under way", "info") if person_id in self.coming[need] else ("Lacking", "warning")


@dataclass(frozen=True, slots=True)
class _Held:
    have: frozenset[Need]
    coming: frozenset[Need]


def _held(actor: Actor, gathered: Gathered) -> dict[str, _Held]:
    have, coming = defaultdict[str, set[Need]](set), defaultdict[str, set[Need]](set)
    for (person_id,) in columns_of(Tie, gathered, where=[Tie.is_withdrawn.is_(False)]):
        have[person_id].add(Need.KIN)
    for (person_id,) in columns_of(ReferenceSample, gathered, where=[ReferenceSample.is_withdrawn.is_(False)]):
        have[person_id].add(Need.DNA)
    document, is_open = AnteMortemDocument, RecordRequest.state == RequestState.OPEN
    unsettled = document.verdict.in_((Verdict.RECEIVED, Verdict.QUESTIONED))
    for person_id, kind in (
        *columns_of(document, gathered, document.kind, where=[unsettled]),
        *columns_of(RecordRequest, gathered, RecordRequest.kind, where=[is_open]),
    ):
        coming[person_id].update(_NEEDS_OF[kind])
    for person_id, kind in columns_of(document, gathered, document.kind, where=IS_ACCEPTED):
        # Matching reads the chart, so dental records count once they are charted.
        (coming if kind is RecordKind.DENTAL else have)[person_id].update(_NEEDS_OF[kind])
    own, statements = columns_of(Statement, gathered, Statement.id), STATEMENTS.of(actor)
    for person_id, said in ((person_id, statements[one]) for person_id, one in own if one in statements):
        if said.origin is Origin.FAMILY:
            (have if said.is_complete else coming)[person_id].add(Need.INTERVIEW)
        elif said.origin is Origin.DOCTOR:
            have[person_id].add(Need.MEDICAL)
        elif any(said.account.profile.teeth.teeth):
            have[person_id].add(Need.DENTAL)
    return {one: _shared(frozenset(have[one]), frozenset(coming[one])) for one in {*have, *coming}}


_shared = cache(_Held)  # few combinations, and many persons
_HELD = PerPerson(
    _held,
    *(Tie, Statement, ReferenceSample, RecordRequest, AnteMortemDocument),
    Link(Attachment, AnteMortemDocument.attachment_id, AnteMortemDocument.person_id),
)


def _by_need(held: Mapping[str, _Held]) -> Holdings:
    found = Holdings({need: set() for need in Need}, {need: set() for need in Need})
    for person_id, own in held.items():
        for need in own.have:
            found.have[need].add(person_id)
        for need in own.coming:
            found.coming[need].add(person_id)
    return found


holdings = derived_from(_HELD.of)(_by_need)


def needs_of(actor: Actor, person: MissingPerson) -> list[tuple[Need, str, str]]:
    """Each need, with words and a tone for how far it is met."""
    held = _by_need(_held(actor, gather(person)))
    return [(need, *held.status(person.id, need)) for need in Need]


_CASES = Ordered(PERSONS, attrgetter("priority", "serial"), lambda person: person.state is PersonState.MISSING)


def cases(actor: Actor) -> list[ListedPerson]:
    """Everyone reported missing, those most likely there first."""
    return _CASES.of(actor)
