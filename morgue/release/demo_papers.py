"""The demo's less usual ways out: abroad, further remains, no kin, and no identity."""

from datetime import timedelta
from typing import Any

from coroner import clock
from coroner.access.positions import Position
from coroner.demo.cast import Person, Stage
from coroner.demo.stage import Demo
from coroner.ledger.queries import find_all
from family_assistance.kin import authority
from family_assistance.kin.demo import FUNERAL_HOMES, listed
from family_assistance.kin.models import Disposition, EffectsWish, LaterRemains, Receive, TellAgain
from morgue.certificates.subjects import subject_for
from morgue.identification import service as identifications
from morgue.identification.models import Conclusion, Method
from morgue.release import duties, papers
from morgue.release.models import DutyKind, Ground
from morgue.stations.codes import RemainsKind
from morgue.stations.demo import examine
from morgue.stations.demo_arrivals import receive_bag
from morgue.stations.lists import in_full
from morgue.stations.models import Case
from morgue.storage.demo import put_away


def less_usual_ways_out(demo: Demo) -> None:
    abroad = [one for one in demo.victims if one.stage is Stage.NOTIFIED and one.nationality != "United States"]
    demo.for_each(abroad[:2][-1:], lambda one: _repatriate(demo, one))
    demo.for_each(demo.reached(Stage.RELEASED)[:1], lambda one: _find_more_of(demo, one))
    demo.for_each([one for one in demo.victims if one.stage is Stage.APPROVED], lambda one: _if_unclaimed(demo, one))
    _report_unidentified(demo)
    _order_common_burial(demo)


def _signing(demo: Demo, one: Person) -> dict[str, Any]:
    signer = authority.who_controls(demo.staff[Position.NOTIFICATION], listed(demo, one)).members[0]
    return {"relative_id": signer.id, "identity_check": "Passport", "signature": demo.signature()}


def _repatriate(demo: Demo, one: Person) -> None:
    """The transit permit and the notice to the consulate are still to come."""
    specialist, person = demo.staff[Position.RELEASE], listed(demo, one)
    name, phone, address = FUNERAL_HOMES[0]
    home: dict[str, Any] = {"funeral_home": name, "funeral_home_phone": phone, "funeral_home_address": address}
    with clock.pretend(one.time_of(Stage.NOTIFIED) + timedelta(minutes=50)):
        signed = home | _signing(demo, one)
        authority.record_authorization(
            demo.staff[Position.NOTIFICATION], person, disposition=Disposition.ABROAD, **signed
        )
        papers.record_repatriation(
            specialist,
            subject_for(specialist, person).cases[0],
            country=one.nationality,
            consular_certificate="CM-0412",
            health_letter="County health officer, letter 26-88",
            receiver_abroad="Harbor Light Funeral Services",
        )


def _find_more_of(demo: Demo, one: Person) -> None:
    """Their family chose not to be told again, and that choice awaits a second person's approval."""
    reviewer, person = demo.staff[Position.RECONCILIATION], listed(demo, one)
    with clock.pretend(one.time_of(Stage.CLEARED) - timedelta(hours=2)):
        authority.record_wishes(
            demo.staff[Position.NOTIFICATION],
            person,
            tell_again=TellAgain.NEVER,
            receive=Receive.NOW,
            later_remains=LaterRemains.RETURN,
            effects=EffectsWish.CLEANED,
            **_signing(demo, one),
        )
    case = receive_bag(demo, 56, RemainsKind.FRAGMENT, 0.1)
    examine(demo, case, one, demo.began_at + timedelta(hours=58))
    put_away(demo, case)
    with clock.pretend(demo.now - timedelta(minutes=10)):
        grounds = "The profile of this bone fragment is that of the remains already identified, at every locus."
        report: dict[str, Any] = {
            "grounds": grounds,
            "specialist": "State DNA laboratory",
            "reference": "Report 26-0877",
        }
        identifications.record_comparison(
            reviewer, case, person, method=Method.DNA, conclusion=Conclusion.ESTABLISHED, **report
        )
        identifications.approve(demo.staff[Position.COMMANDER], identifications.propose(reviewer, case, person))
        reference = "Signed before the first release"
        papers.ask_substitute(demo.staff[Position.RELEASE], [case], ground=Ground.STANDING_CHOICE, reference=reference)


def _if_unclaimed(demo: Demo, one: Person) -> None:
    specialist, person = demo.staff[Position.RELEASE], listed(demo, one)
    if authority.no_kin_found(specialist, person):
        asked = papers.ask_substitute(
            specialist,
            subject_for(specialist, person).cases,
            ground=Ground.PUBLIC_ADMINISTRATOR,
            reference="Letter PA-26-031",
            recipient="Eldergrove County Cemetery",
        )
        papers.approve_substitute(demo.staff[Position.MORGUE_OIC], asked)


def _report_unidentified(demo: Demo) -> None:
    specialist = demo.staff[Position.RELEASE]
    for case in in_full(
        specialist, [one for one in duties.unidentified(specialist) if one.kind is RemainsKind.BODY][:1]
    ):
        today = specialist.incident.today()
        duties.record_duty(specialist, case, kind=DutyKind.DENTAL_REPORT, done_on=today, reference="DOJ-26-5531")


def _order_common_burial(demo: Demo) -> None:
    specialist = demo.staff[Position.RELEASE]
    for case in find_all(specialist, Case, Case.kind == RemainsKind.COMMON_TISSUE)[:1]:
        order, cemetery = "Superior Court, Eldergrove, PR-26-0224", "Eldergrove County Cemetery"
        asked = papers.ask_substitute(
            specialist, [case], ground=Ground.COURT_ORDER, reference=order, recipient=cemetery
        )
        papers.approve_substitute(demo.staff[Position.MORGUE_OIC], asked)
