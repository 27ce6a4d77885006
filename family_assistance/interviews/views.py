"""A missing person's ante-mortem file, and the list of what each case lacks."""

from functools import partial

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.ledger.queries import find_all, select_records
from coroner.ledger.reads import EXPORTED, log_read
from coroner.web.guard import current_actor, requires
from coroner.web.listing import page_of, page_of_query, typed_filter
from coroner.web.responses import pdf_response
from family_assistance.interviews import gaps, merging, printouts, profiles, schemas, statements
from family_assistance.interviews.gaps import Need
from family_assistance.interviews.models import (
    AnteMortemDocument,
    Appointment,
    RecordRequest,
    ReferenceSample,
    Room,
    Task,
)
from family_assistance.kin.pages import BOTH, family_form, family_page, shown_person, with_person
from family_assistance.kin.persons import records_of
from family_assistance.kin.schemas import OutcomeSchema
from family_assistance.languages import speaking
from family_assistance.missing.roster import roster, search_persons

pages = Blueprint("ante_mortem", __name__, url_prefix="/ante-mortem")
FILE = "ante_mortem.file"


@pages.route("/", methods=BOTH)
@requires(Permission.ANTE_MORTEM_VIEW)
def index() -> ResponseReturnValue:
    actor, words = current_actor(), typed_filter()
    held, cases = gaps.holdings(actor), gaps.cases(actor)
    if words:
        fitting = {person.id for person in search_persons(actor, words)}
        cases = [person for person in cases if person.id in fitting]
    lacking = {
        "primary": ("No dental, prints or DNA", gaps.PRIMARY),
        "interview": ("No interview", (Need.INTERVIEW,)),
        "kin": ("No next of kin", (Need.KIN,)),
        "dental": ("No dental", (Need.DENTAL,)),
        "dna": ("No DNA", (Need.DNA,)),
    }
    lists = {"all": ("All", cases)}
    for key, (label, needs) in lacking.items():
        have = set().union(*(held.have[need] for need in needs))
        lists[key] = (label, [person for person in cases if person.id not in have])
    show = show if (show := request.args.get("show", "")) in lists else "all"
    page = page_of(lists[show][1])
    return render_template(
        "interviews/index.html", page=page, lists=lists, show=show, words=words, held=held, needs=Need
    )


@pages.get("/<person_id>")
@requires(Permission.ANTE_MORTEM_VIEW)
def file(person_id: str) -> ResponseReturnValue:
    actor, person = current_actor(), shown_person(person_id)
    said = statements.statements_of(actor, person)
    return family_page(
        "interviews/file.html",
        person,
        needs=gaps.needs_of(actor, person),
        statements=said,
        merged=profiles.profile_of(actor, person),
        disagreements=merging.disagreements([profiles.account_of(one) for one in said]),
        photographs=profiles.photographs(actor, person),
        documents=records_of(actor, AnteMortemDocument, person),
        requests=records_of(actor, RecordRequest, person),
        samples=records_of(actor, ReferenceSample, person),
        tasks=records_of(actor, Task, person),
        appointments=records_of(actor, Appointment, person),
        rooms={room.id: room.name for room in find_all(actor, Room)},
        today=actor.incident.today(),
    )


@pages.get("/<person_id>/file.pdf")
@requires(Permission.ANTE_MORTEM_VIEW)
def printed(person_id: str) -> ResponseReturnValue:
    person = shown_person(person_id)
    log_read(current_actor(), person, EXPORTED)
    return pdf_response(printouts.ante_mortem_file(current_actor(), person), f"ante-mortem-{person.number}")


@pages.get("/handout.<language>.pdf")
@requires(Permission.ANTE_MORTEM_VIEW)
def handout(language: str) -> ResponseReturnValue:
    with speaking(language):
        return pdf_response(printouts.before_the_interview(current_actor()), "before-the-interview")


@pages.get("/tasks")
@requires(Permission.ANTE_MORTEM_VIEW)
def tasks() -> ResponseReturnValue:
    page = page_of_query(select_records(current_actor(), Task, Task.done_at.is_(None)))
    return render_template("interviews/tasks.html", page=page, everyone=roster(current_actor()))


@pages.route("/<person_id>/task", methods=BOTH)
@requires(Permission.ANTE_MORTEM_RECORD, Permission.RECONCILE)
def add_task(person_id: str) -> ResponseReturnValue:
    person = shown_person(person_id)
    add = partial(profiles.open_task, current_actor(), person)
    return family_form(
        person, schemas.TaskSchema, add, title="Add a task", button="Add", saved="It is added.", tab=FILE
    )


@pages.route("/tasks/<task_id>", methods=BOTH)
@requires(Permission.ANTE_MORTEM_RECORD)
def close_task(task_id: str) -> ResponseReturnValue:
    task, person = with_person(Task, task_id)
    return family_form(
        person,
        OutcomeSchema,
        partial(profiles.close_task, current_actor(), task),
        title="Close the task",
        intro=task.what,
        button="Close it",
        saved="The task is closed.",
        tab=FILE,
    )
