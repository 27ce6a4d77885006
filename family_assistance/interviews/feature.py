from collections.abc import Iterator

from flask import url_for

from coroner import clock, providers
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import Branch, Line, MenuItem, Panel, Queue, Section
from coroner.ledger.queries import count, find_all
from coroner.providers import Figure, FigureGroup
from coroner.registers.views import branch_of
from family_assistance.interviews import (
    appointment_views,
    demo,
    gaps,
    importing,
    interview_views,
    record_views,
    sample_views,
    views,
)
from family_assistance.interviews.gaps import Need
from family_assistance.interviews.models import (
    AnteMortemDocument,
    Appointment,
    AppointmentState,
    RecordRequest,
    Statement,
    Task,
    Verdict,
)
from family_assistance.interviews.profiles import UNFINISHED
from family_assistance.interviews.records import IS_AWAITED
from family_assistance.interviews.rooms import ROOMS
from family_assistance.kin.queues import first_of, first_records
from family_assistance.missing.models import MissingPerson, PersonState
from family_assistance.missing.providers import PERSON_CARDS, PersonCard
from family_assistance.missing.roster import ListedPerson, roster


def _card(actor: Actor, person: MissingPerson) -> Iterator[PersonCard]:
    if actor.can(Permission.ANTE_MORTEM_VIEW) and person.state is PersonState.MISSING:
        yield PersonCard("interviews/card.html", {"needs": gaps.needs_of(actor, person)}, order=22)


def _interviews(actor: Actor) -> Queue:
    """Appointments, then unfinished interviews, then those likely there whose family has had none."""
    everyone, held = roster(actor), gaps.holdings(actor)
    own = (Appointment.staff_id == actor.account_id, Appointment.ends_at > clock.now())
    booked = find_all(actor, Appointment, Appointment.state == AppointmentState.BOOKED, *own)
    begun = held.have[Need.INTERVIEW] | held.coming[Need.INTERVIEW] | {one.person_id for one in booked}
    waiting: list[Appointment | Statement | ListedPerson] = [*sorted(booked, key=lambda one: one.starts_at)]
    waiting += find_all(actor, Statement, Statement.id.in_(list(UNFINISHED.of(actor).get(actor.id, ()))))
    waiting += [person for person in gaps.cases(actor) if person.id not in begun]

    def line(one: Appointment | Statement | ListedPerson) -> Line:
        if isinstance(one, ListedPerson):
            return Line(one.name, one.summary, url_for(views.FILE, person_id=one.id), "No interview yet")
        name = everyone[one.person_id].name
        if isinstance(one, Statement):
            return Line(name, f"With {one.source}", interview_views.resume_url(one), "Unfinished", "warning")
        when = f"{one.purpose.label}, {clock.write_moment(one.starts_at, actor.incident.zone)}"
        return Line(name, when, url_for(views.FILE, person_id=one.person_id), "Booked", "info")

    return first_of(waiting, line, url_for("ante_mortem.index", show="interview"))


def _documents(actor: Actor, verdict: Verdict = Verdict.RECEIVED) -> Queue:
    def line(document: AnteMortemDocument, person: ListedPerson) -> Line:
        detail = f"{document.title}, from {document.source}. {document.why}"
        return Line(person.name, detail, url_for("records.document", document_id=document.id))

    url = url_for("records.index", show=verdict.value)
    return first_records(actor, AnteMortemDocument, line, url, AnteMortemDocument.verdict == verdict)


def _requests_due(actor: Actor) -> Queue:
    def line(request: RecordRequest, person: ListedPerson) -> Line:
        url, due = url_for("records.detail", request_id=request.id), f"Due {clock.write_day(request.due_on)}"
        return Line(person.name, f"{request.kind.label} from {request.holder}", url, due, "warning")

    due = (*IS_AWAITED, RecordRequest.due_on <= actor.incident.today())
    return first_records(actor, RecordRequest, line, url_for("records.index"), *due)


def _tasks(actor: Actor) -> Queue:
    def line(task: Task, person: ListedPerson) -> Line:
        return Line(person.name, task.what, url_for(views.FILE, person_id=person.id))

    return first_records(actor, Task, line, url_for("ante_mortem.tasks"), Task.done_at.is_(None))


def _figures(actor: Actor) -> Iterator[Figure]:
    held, missing = gaps.holdings(actor), {person.id for person in gaps.cases(actor)}
    for order, (key, need, label, definition) in enumerate(
        (
            ("interviews_done", Need.INTERVIEW, "Families interviewed", "at least one finished interview"),
            ("ante_mortem_dental", Need.DENTAL, "With dental records", "a dental chart from a record or a list"),
            ("ante_mortem_dna", Need.DNA, "With DNA references", "at least one reference sample whose consent stands"),
        )
    ):
        definition = f"Persons reported missing and not found alive who have {definition}."
        value = len(held.have[need] & missing)
        yield Figure(
            key,
            FigureGroup.FAMILIES,
            label,
            value,
            definition,
            "ante_mortem.index",
            out_of=len(missing),
            order=10 + order,
        )


def _alerts(actor: Actor) -> Iterator[providers.Alert]:
    late = (*IS_AWAITED, RecordRequest.due_on < actor.incident.today())
    if overdue := count(actor, RecordRequest, *late):
        yield providers.Alert(f"Requests for ante-mortem records that are overdue: {overdue}", "records.index")


_INTERVIEWER, _RECORD = (Position.DATA_COLLECTION,), Permission.ANTE_MORTEM_RECORD
_OWN = Branch(
    blueprints=(views.pages, interview_views.pages, record_views.pages, sample_views.pages, appointment_views.pages),
    menu=(
        MenuItem(Section.FAMILIES, "Ante-mortem files", "ante_mortem.index", 20, _INTERVIEWER),
        MenuItem(Section.FAMILIES, "Appointments", "appointments.index", 22, _INTERVIEWER),
        MenuItem(Section.FAMILIES, "Requests and documents", "records.index", 24, _INTERVIEWER),
    ),
    panels=(
        Panel("Interviews", _INTERVIEWER, _RECORD, _interviews, "Every family has been interviewed.", 10),
        Panel("Documents to check", _INTERVIEWER, _RECORD, _documents, "No document is waiting.", 20),
        Panel("Requests to follow up", _INTERVIEWER, _RECORD, _requests_due, "No request is due.", 22),
        Panel("Things to get", _INTERVIEWER, _RECORD, _tasks, "No task is open.", 24),
        Panel(
            "Questioned documents",
            (Position.ANTE_MORTEM_OIC,),
            _RECORD,
            lambda actor: _documents(actor, Verdict.QUESTIONED),
            "No document is in question.",
            30,
        ),
    ),
    importers=importing.IMPORTERS,
    demo=demo.STEPS,
    provides=(
        PERSON_CARDS.supplied_by(_card),
        providers.FIGURES.supplied_by(_figures),
        providers.ALERTS.supplied_by(_alerts),
    ),
)
FEATURE = Branch.joining([_OWN, branch_of(ROOMS)])
