"""The demo's clearances and releases."""

from datetime import timedelta

from coroner import clock
from coroner.access.positions import Position
from coroner.demo.cast import Person, Stage, made_up_name
from coroner.demo.stage import Demo, DemoStep
from evidence.custody.clearance import take_back
from evidence.custody.holds import place_hold
from evidence.custody.models import HoldKind
from evidence.effects.models import EffectState
from evidence.effects.service import clear_effect, effects_of
from family_assistance.kin.demo import listed
from morgue.certificates.subjects import subject_for
from morgue.release import service
from morgue.release.demo_papers import less_usual_ways_out
from morgue.release.models import Release

_CLEARED_TWICE = 16


def _release(demo: Demo) -> None:
    specialist = demo.staff[Position.RELEASE]

    def release(one: Person) -> None:
        cases = subject_for(specialist, listed(demo, one)).cases
        with clock.pretend(one.time_of(Stage.CLEARED)):
            for effect in effects_of(specialist, *(case.item_id for case in cases)):
                if effect.state is EffectState.RECORDED:
                    clear_effect(demo.staff[Position.MORGUE_EFFECTS], effect)
            comes_at = one.time_of(Stage.RELEASED) if one.stage is Stage.RELEASED else demo.now + timedelta(hours=3)
            booked = comes_at.replace(minute=0, second=0, microsecond=0)
            if one.index == _CLEARED_TWICE:
                reason = "The family asked for a day's delay, and then withdrew the request."
                service.withdraw(specialist, service.clear(specialist, cases), reason=reason)
            cleared = service.clear(specialist, cases, appointment_at=booked)
        if one.stage is Stage.RELEASED:
            with clock.pretend(comes_at):
                _hand_over(demo, cleared)

    demo.for_each(demo.reached(Stage.CLEARED), release)
    demo.for_each(demo.reached(Stage.RELEASED)[1:][-1:], lambda one: _recall(demo, one))
    for one in [one for one in demo.victims if one.stage is Stage.NOTIFIED][:1]:
        reason, asked_by = "The crash investigators want a second toxicology screen.", "Safety board investigator"
        place_hold(specialist, demo.remains[one.index], kind=HoldKind.EVIDENCE, reason=reason, asked_by=asked_by)


def _hand_over(demo: Demo, cleared: Release) -> None:
    service.hand_over(
        demo.staff[Position.RELEASE],
        cleared,
        scans=cleared.numbers,
        witness=demo.staff[Position.FORENSIC_ASSISTANT],
        witness_scans=cleared.numbers,
        funeral_home_id=cleared.funeral_home_id,
        driver=f"{made_up_name(demo.rng)[0]} Driverson",
        identity_shown="Driver's license and company card",
        signature=demo.signature(),
    )


def _recall(demo: Demo, one: Person) -> None:
    """Taken back, and released again under a new clearance."""
    specialist = demo.staff[Position.RELEASE]
    cases = subject_for(specialist, listed(demo, one)).cases
    with clock.pretend(demo.now - timedelta(minutes=60)):
        for case in cases:
            take_back(specialist, case.item, note="Recalled, so that the crash investigators can see an injury.")
    with clock.pretend(demo.now - timedelta(minutes=10)):
        _hand_over(demo, service.clear(specialist, cases))


STEPS = (
    DemoStep(84, "Releases", _release),
    DemoStep(85, "Repatriation, further and unclaimed remains", less_usual_ways_out),
)
