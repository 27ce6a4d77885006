"""The incident's current ranking, kept in memory and brought up to date beside the pages, never in their way.

In a large incident a change is first patched into the last ranking, and a full run follows in a thread of its own.
"""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from flask import Flask, current_app

from coroner.access.actor import Actor, server
from coroner.fairness import give_way_at_every_call
from coroner.forensics.description import Profile
from coroner.incidents.models import IncidentState
from coroner.incidents.service import all_incidents
from coroner.installation import installation
from coroner.ledger.transactions import writing
from coroner.web.faults import log_fault
from morgue.examination.profiles import PostMortem
from morgue.identification import contradictions
from morgue.identification.dossier import Dossiers
from morgue.matching import inputs as reading
from morgue.matching.alike import Alike
from morgue.matching.engine import reasons
from morgue.matching.engine.ranking import Ranking, rank
from morgue.matching.engine.reassociation import Suggestion
from morgue.matching.engine.updating import update
from morgue.matching.inputs import Inputs

INSTANT_PAIRS = 5_000
"""Up to this many pairs take a fraction of a second, so they are ranked on the spot."""
PATCH_FROM_PAIRS = 200_000
_SECONDS_BETWEEN_FULL_RUNS = 600


@dataclass(frozen=True)
class Board:
    inputs: Inputs
    ranking: Ranking

    def has_ranked(self, remains: PostMortem, person_id: str, told: Profile) -> bool:
        ranked = self.inputs.cases.get(remains.case_id)
        return ranked is not None and ranked.profile == remains.profile and self.inputs.told.get(person_id) == told

    def reasons(self, case_id: str, person_id: str) -> list[reasons.Reason]:
        model = self.ranking.model
        if model is None or case_id not in model.row_of or person_id not in model.column_of:
            return []
        return reasons.reasons(model, case_id, person_id)

    def alike(self, case_id: str, most: int = 5) -> list[Suggestion]:
        return self._alike.to(case_id, most)

    @cached_property
    def _alike(self) -> Alike:
        return Alike(self.inputs, self.ranking)

    @property
    def stamp(self) -> str:
        """Tells an open page that there is a newer ranking."""
        return f"{self.inputs.read_at.timestamp():.3f}"

    @cached_property
    def doubted(self) -> list[str]:
        """The ids of approved identifications that something now contradicts."""
        known = self.inputs
        dossiers = Dossiers(known.cases, known.merged, known.opinions.values(), known.claims.values(), known.lapsed)
        found = []
        for claim in (one for one in known.claims.values() if one.approved_at):
            person_id, remains = known.current(claim.person_id), known.cases.get(claim.case_id)
            told, dna = known.told.get(person_id), known.dna.get((claim.case_id, person_id))
            if (
                not remains
                or not told
                or contradictions.doubts(dossiers.of(remains, known.people[person_id], told, dna))
            ):
                found.append(claim.id)
        return found


@dataclass(frozen=True)
class Status:
    is_behind: bool
    progress: float | None
    """The share done of a full run, while there is one."""
    has_failed: bool


@dataclass
class _Keeper:
    board: Board | None = None
    wanted: Inputs | None = None
    failed_on: Inputs | None = None
    progress: float | None = None
    full_run_at: float = 0.0
    is_patched: bool = False
    is_watched: bool = False
    fresh: Ranking | None = None
    """A full run that ended after the board had moved on. The next patch starts from it."""
    threads: dict[str, threading.Thread] = field(default_factory=dict)
    lock: threading.RLock = field(default_factory=threading.RLock)

    @property
    def is_behind(self) -> bool:
        return self.board is None or self.board.inputs is not self.wanted

    @property
    def pairs(self) -> int:
        return len(self.wanted.cases) * len(self.wanted.told) if self.wanted else 0

    def catch_up(self, inputs: Inputs, *, wait: bool, in_full: bool) -> None:
        with self.lock:
            if self.wanted is None or not inputs.same_as(self.wanted):
                self.wanted = inputs
            inputs, pairs = self.wanted, self.pairs
            if wait or pairs <= INSTANT_PAIRS:
                if self.is_behind or in_full:
                    self._run_in_full(inputs)
            elif in_full or self.failed_on is not inputs:
                can_patch = (
                    self.board is not None and self.board.ranking.model is not None and pairs >= PATCH_FROM_PAIRS
                )
                overdue = self.is_patched and time.monotonic() - self.full_run_at > _SECONDS_BETWEEN_FULL_RUNS
                if can_patch and (self.is_behind or self.fresh):
                    self._start(self._patch, inputs)
                if in_full or overdue or (self.is_behind and not can_patch):
                    self._start(self._run_in_full, inputs)

    def _start(self, work: Callable[[Inputs], None], inputs: Inputs) -> None:
        def guarded(app: Flask) -> None:
            give_way_at_every_call()
            try:
                work(inputs)
            except Exception as fault:  # the last ranking stays up, and the page says that it is out of date
                self.failed_on = inputs
                with app.app_context():
                    log_fault(fault)

        running = self.threads.get(work.__name__)
        if not (running and running.is_alive()):
            app = current_app._get_current_object()  # type: ignore[attr-defined]
            self.threads[work.__name__] = threading.Thread(target=guarded, args=(app,), daemon=True)
            self.threads[work.__name__].start()

    def _run_in_full(self, inputs: Inputs) -> None:
        before, self.progress = self.board, 0.0
        try:
            board = _ready(inputs, rank(inputs.problem(), lambda share: setattr(self, "progress", share)))
        finally:
            self.progress, self.full_run_at = None, time.monotonic()
        with self.lock:
            if self.board is before or inputs is self.wanted:
                self.board, self.is_patched = board, False
            else:
                self.fresh = board.ranking

    def _patch(self, inputs: Inputs) -> None:
        with self.lock:
            assert self.board is not None
            earlier, self.fresh = self.fresh or self.board.ranking, None
        board = _ready(inputs, update(earlier, inputs.problem()))
        with self.lock:
            if self.is_behind or inputs is self.wanted:
                self.board, self.is_patched = board, True


def _ready(inputs: Inputs, ranking: Ranking) -> Board:
    board = Board(inputs, ranking)
    _ = board.doubted, ranking.leads, ranking.best_for_people  # worked out here, so that no page waits for them
    return board


def _keeper(actor: Actor) -> _Keeper:
    return installation().remembered((_Keeper, actor.incident.id), _Keeper)


def current(actor: Actor, *, wait: bool = False, in_full: bool = False) -> Board | None:
    """The newest ranking, which may be seconds behind; None until the first is done. It checks no permission."""
    keeper = _keeper(actor)
    # Reading a large incident's changes can itself take seconds, so pages leave that to `keep_current`.
    is_left = keeper.is_watched and keeper.pairs > INSTANT_PAIRS and not (wait or in_full)
    if not is_left and not writing():  # what a transaction has written may yet be rolled back
        keeper.catch_up(reading.read(actor), wait=wait, in_full=in_full)
    return keeper.board


def status(actor: Actor) -> Status:
    keeper = _keeper(actor)
    return Status(keeper.is_behind, keeper.progress, keeper.is_behind and keeper.failed_on is keeper.wanted)


def keep_current() -> None:
    for incident in all_incidents():
        if incident.state is IncidentState.OPEN:
            actor = server(incident.scope)
            _keeper(actor).is_watched = True
            _keeper(actor).catch_up(reading.read(actor), wait=False, in_full=False)
