"""The one checklist, computed from the record each time. Nothing on it can be ticked by hand."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from coroner import clock
from coroner.access import accounts
from coroner.access.actor import Actor
from coroner.errors import Refused
from coroner.ledger.queries import find_all, find_newest
from coroner.ledger.records import check_seals
from evidence.custody.discrepancies import open_discrepancies
from evidence.custody.holds import active_holds
from evidence.custody.models import Discrepancy, Hold
from evidence.effects.models import EffectState
from evidence.effects.service import effects_of
from evidence.items.models import Contamination, ItemState
from family_assistance.kin import authority
from family_assistance.kin.models import Authorization, Disposition, LaterRemains, Receive
from family_assistance.kin.persons import not_missing_because
from family_assistance.missing.models import MissingPerson
from family_assistance.notification import service as notifications
from family_assistance.notification.models import NotificationState
from morgue.certificates import service as certificates
from morgue.certificates.models import Certificate, CertificateState
from morgue.certificates.subjects import Subject, doubt_about_identity, subject_of
from morgue.examination.specimens import retained_specimens
from morgue.release.models import Condition, Gap, Repatriation, Substitute, SubstituteState
from morgue.stations.codes import CaseState
from morgue.stations.models import Case
from morgue.stations.service import stations_unaccounted_for
from morgue.storage.interment import lies_in_grave


@dataclass
class Checklist:
    subject: Subject
    cases: list[Case]
    """Those of the subject's remains that would leave."""
    conditions: list[Condition] = field(default_factory=list)
    gap: Gap | None = None
    substitute: Substitute | None = None
    """The one for that gap, approved or only asked for."""
    authorization: Authorization | None = None
    certificate: Certificate | None = None
    holds: list[Hold] = field(default_factory=list)
    recipient: str = ""

    @property
    def unmet(self) -> list[Condition]:
        return [condition for condition in self.conditions if not condition.is_met]

    @property
    def is_further(self) -> bool:
        return any(case.item.state is ItemState.OUT for case in self.subject.cases)

    @property
    def hold_subject_ids(self) -> list[str]:
        return [*self.subject.person_ids, *(one for case in self.cases for one in (case.id, case.item_id))]

    @property
    def basis(self) -> tuple[str, ...]:
        identifications = (self.subject.identifications.get(case.id) for case in self.cases)
        records = (self.subject.person, self.authorization, self.substitute, self.certificate, *identifications)
        return tuple(record.id for record in records if record)

    def refuse_unmet(self) -> None:
        if self.unmet:
            missing = "\n".join(f"{condition.label}: {condition.detail}" for condition in self.unmet)
            raise Refused(f"These remains cannot be released yet.\n{missing}")


def checklist_for(actor: Actor, cases: Sequence[Case]) -> Checklist:
    subject = subject_of(actor, cases[0])
    check_seals(*cases, *(case.item for case in cases))
    found = Checklist(subject, list(cases))
    found.conditions = list(_Checking(actor, found).conditions())
    return found


def repatriation_of(actor: Actor, subject: Subject) -> Repatriation | None:
    return find_newest(actor, Repatriation, Repatriation.person_id.in_(subject.person_ids))


def _condition(key: str, label: str, problem: str, how_met: str) -> Condition:
    return Condition(key, label, not problem, problem or how_met)


class _Checking:
    def __init__(self, actor: Actor, found: Checklist) -> None:
        self.actor, self.found, self.subject, self.cases = actor, found, found.subject, found.cases
        person = self.subject.person
        self.wishes = authority.wishes_of(actor, person) if person else None
        identifications = [self.subject.identifications.get(case.id) for case in self.cases]
        self.notices = [one and notifications.notification_of(actor, one.id) for one in identifications]
        self.is_told = all(one and notifications.family_was_told(actor, one.id) for one in identifications)
        found.gap = self._gap()
        found.substitute = self._substitute()
        is_approved = found.substitute and found.substitute.state is SubstituteState.APPROVED
        self.covered = found.gap if is_approved else None

    def conditions(self) -> Iterator[Condition]:
        is_one_person = all(case.kind.is_one_person for case in self.cases)
        yield self.identification()
        yield self.stations()
        if is_one_person:
            yield self.samples()
        if self.subject.person:
            yield self.notification()
        yield self.authorization()
        if self.wishes:
            yield self.family_wishes()
        if is_one_person:
            yield from self.certificate_and_permit()
        if self.found.authorization and self.found.authorization.disposition is Disposition.ABROAD:
            yield self.repatriation()
        yield self.effects()
        yield self.holds()
        yield self.custody()

    def _gap(self) -> Gap | None:
        person = self.subject.person
        if person is None:
            return Gap.NO_IDENTITY
        if authority.no_kin_found(self.actor, person):
            return Gap.NO_KIN
        if self.found.is_further and self.wishes and self.wishes.later_remains is LaterRemains.COMMON:
            return Gap.COMMON_BURIAL
        in_person = all(notice and notice.state is NotificationState.TOLD for notice in self.notices)
        return Gap.NOT_TOLD_AGAIN if self.is_told and not in_person else None

    def _substitute(self) -> Substitute | None:
        wanted, person = {case.id for case in self.cases}, self.subject.person
        about = Substitute.case_id.in_([case.id for case in self.subject.cases])
        for one in reversed(find_all(self.actor, Substitute, about)):
            check_seals(one)
            fits = one.gap is self.found.gap and one.person_id == (person.id if person else None)
            if fits and wanted <= set(one.case_ids) and one.state is not SubstituteState.DECLINED:
                return one
        return None

    def _by_substitute(self, key: str, label: str) -> Condition:
        gap, substitute = self.found.gap, self.found.substitute
        assert gap is not None
        if substitute is None:
            grounds = " or ".join(ground.label.lower() for ground in gap.grounds)
            return Condition(
                key, label, False, f"{gap.label}. Only {grounds}, approved by a second person, can stand in."
            )
        what = f"{substitute.ground.label} ({substitute.reference})"
        if not self.covered:
            return Condition(key, label, False, f"{what} awaits approval by the Morgue Branch OIC or the commander.")
        return Condition(
            key, label, True, f"{gap.label}. {what}, approved by {accounts.name_of(substitute.decided_by_id)}."
        )

    def identification(self) -> Condition:
        key, label, person = "identification", "Approved identification", self.subject.person
        own = {case.id for case in self.subject.cases}
        if strays := [case.number for case in self.cases if case.id not in own]:
            return Condition(
                key, label, False, f"{', '.join(strays)} is not the same person as {self.cases[0].number}."
            )
        if problem := (not_missing_because(person) if person else "") or doubt_about_identity(
            self.actor, self.subject, self.cases
        ):
            return Condition(key, label, False, problem)
        if person is None:
            return self._by_substitute(key, label)
        approved = (self.subject.identifications[case.id] for case in self.cases)
        when = max(one.approved_at or one.updated_at for one in approved)
        return Condition(
            key, label, True, f"{person.name}, approved {clock.write_moment(when, self.actor.incident.zone)}."
        )

    def stations(self) -> Condition:
        problems = [
            f"{case.number} still needs {', '.join(station.label.lower() for station in left) or 'to be split'}."
            for case in self.cases
            if (left := stations_unaccounted_for(case)) or case.state is not CaseState.EXAMINED
        ]
        return _condition("stations", "Every station", " ".join(problems), "Each is signed or waived.")

    def samples(self) -> Condition:
        kept = ", ".join(specimen.number for specimen in retained_specimens(self.actor, *self.subject.cases))
        problem = "" if kept else "None is kept. The laboratory must take a DNA or retention sample."
        return _condition("samples", "Samples retained", problem, f"{kept}.")

    def notification(self) -> Condition:
        key, label = "notification", "Family notified"
        if self.found.gap in (Gap.NO_KIN, Gap.NOT_TOLD_AGAIN):
            return self._by_substitute(key, label)
        names = ", ".join(dict.fromkeys(name for notice in self.notices if notice for name in notice.told_names))
        problem = "" if self.is_told else "The notification team has not told the family of these remains."
        return _condition(key, label, problem, f"Told: {names}." if names else "They chose not to be told again.")

    def authorization(self) -> Condition:
        key, label, person, gap = "authorization", "Authorization by next of kin", self.subject.person, self.found.gap
        if person and authority.open_disputes(self.actor, person):
            return Condition(key, label, False, "The next of kin are in dispute, so no authorization stands.")
        if person is None or (gap and gap.names_recipient):
            self.found.recipient = self.found.substitute.recipient if self.found.substitute else ""
            return self._by_substitute(key, label if person else "Authority to release")
        return self._signed_by_kin(key, label, person)

    def _signed_by_kin(self, key: str, label: str, person: MissingPerson) -> Condition:
        status = authority.authorization_status(self.actor, person)
        if status.authorization is None or status.problem:
            return Condition(key, label, False, f"{status.problem} Ask the family assistance center.")
        self.found.authorization, self.found.recipient = status.authorization, status.authorization.funeral_home
        return Condition(key, label, True, f"Signed by {status.authorization.signed_by}, for {self.found.recipient}.")

    def family_wishes(self) -> Condition:
        assert self.wishes is not None
        waits = self.wishes.receive is Receive.WAIT
        problem = "They chose to wait until identification is over. Their liaison can record a new choice." * waits
        choices = (self.wishes.receive, self.wishes.tell_again, self.wishes.later_remains)
        return _condition(
            "wishes", "The family's choices", problem, "; ".join(one.label for one in choices if one) + "."
        )

    def certificate_and_permit(self) -> Iterator[Condition]:
        one = self.found.certificate = next(iter(certificates.certificates_of(self.actor, self.subject)), None)
        if one is None or one.state is CertificateState.DRAFT:
            problem = "The certifying pathologist has not signed one."
        else:
            problem = certificates.doubt_about(self.actor, one, self.subject)
            problem = problem or "It is certified, and not yet registered." * (
                one.state is not CertificateState.REGISTERED
            )
        yield _condition("certificate", "Death certificate", problem, f"Registered as {one and one.file_number}.")
        permit = one.permit if one else None
        how = f"{permit.number}, for {permit.destination}." if permit else ""
        yield _condition("permit", "Permit for disposition", "" if permit else "None is recorded.", how)

    def repatriation(self) -> Condition:
        papers = repatriation_of(self.actor, self.subject)
        lacking = (papers or Repatriation()).lacking
        lacking += ["the notice to the consulate"] * any(notice and notice.consulate_due for notice in self.notices)
        problem = f"Still needed: {', '.join(lacking)}." if lacking else ""
        return _condition("repatriation", "Repatriation", problem, papers.summary if papers else "")

    def effects(self) -> Condition:
        effects = effects_of(self.actor, *(case.item_id for case in self.cases))
        undecided = ", ".join(effect.item.number for effect in effects if effect.state is EffectState.RECORDED)
        problem = undecided and f"Personal effects staff must clear these, or hold them as evidence: {undecided}."
        how = "; ".join(f"{effect.item.number} {effect.state.label.lower()}" for effect in effects) or "None"
        return _condition("effects", "Personal effects", problem, f"{how}.")

    def holds(self) -> Condition:
        self.found.holds = active_holds(self.actor, *self.found.hold_subject_ids)
        kinds = ", ".join(dict.fromkeys(hold.kind.label.lower() for hold in self.found.holds))
        return _condition(
            "holds", "No hold", kinds and f"There is a hold ({kinds}). It must be lifted.", "None stands."
        )

    def custody(self) -> Condition:
        troubled = open_discrepancies(self.actor, Discrepancy.item_id.in_([case.item_id for case in self.cases]))
        problems = [f"{one.number} has an unsettled custody discrepancy." for one in troubled]
        for case in self.cases:
            item = case.item
            faults = {
                "is in a temporary grave; record its exhumation": lies_in_grave(self.actor, case),
                "has already left the coroner's care": not item.in_care,
                "is packed in a container; unpack it": item.container_id is not None,
                "is contaminated; record its decontamination": item.contamination is Contamination.CONTAMINATED,
            }
            problems += [f"{item.number} {fault}." for fault, applies in faults.items() if applies]
        return _condition("custody", "Custody", " ".join(problems), "In the coroner's care, with no discrepancy.")
