"""The guided interview. Each section is a page, and static/js/interview.js saves it as it is typed."""

from functools import partial
from typing import Any

import marshmallow
from flask import Blueprint, flash, jsonify, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.errors import NotFound
from coroner.forms.form import Form
from coroner.forms.schema import flatten_errors
from coroner.ledger.queries import history
from coroner.ledger.reads import log_read
from coroner.web.guard import current_actor, requires
from coroner.web.responses import done
from family_assistance.interviews import schemas, statements
from family_assistance.interviews.models import Statement, StatementState
from family_assistance.interviews.sections import SECTIONS
from family_assistance.interviews.views import FILE
from family_assistance.kin.pages import BOTH, family_form, reason_form, shown_person, with_person
from family_assistance.kin.relatives import ties_of

pages = Blueprint("interview", __name__, url_prefix="/ante-mortem/interviews")


def resume_url(statement: Statement) -> str:
    """The first section that needs work, or else the check of all answers."""
    left = (key for key in SECTIONS if key in statement.unchecked or key not in statement.sections_done)
    if statement.state is StatementState.OPEN and (key := next(left, None)):
        return url_for("interview.section", statement_id=statement.id, key=key)
    return url_for("interview.answers", statement_id=statement.id)


@pages.route("/begin/<person_id>", methods=BOTH)
@requires(Permission.ANTE_MORTEM_RECORD)
def begin(person_id: str) -> ResponseReturnValue:
    person = shown_person(person_id)
    ties = ties_of(current_actor(), person)
    if not ties and request.method == "GET":
        flash("First record the relative you are speaking with. The interview follows.", "info")
        return redirect(url_for("kin.add", person_id=person.id, then="interview"))
    return family_form(
        person,
        schemas.BeginSchema,
        partial(statements.begin_interview, current_actor(), person),
        title="Begin an interview",
        intro="Each relative's answers are kept apart. If two disagree, give the second an interview of their own.",
        button="Begin the interview",
        saved="Answers are saved as you go. You can stop at any point, and go on another day.",
        tab=FILE,
        then=resume_url,
        initial={"relative_id": ties[0].relative_id if len(ties) == 1 else request.args.get("relative_id")},
        template="interviews/begin.html",
        person_id=person.id,
    )


@pages.get("/<statement_id>/resume")
@requires(Permission.ANTE_MORTEM_RECORD)
def resume(statement_id: str) -> ResponseReturnValue:
    return redirect(resume_url(with_person(Statement, statement_id)[0]))


@pages.route("/<statement_id>/section/<key>", methods=BOTH)
@requires(Permission.ANTE_MORTEM_RECORD)
def section(statement_id: str, key: str) -> ResponseReturnValue:
    actor, (statement, person) = current_actor(), with_person(Statement, statement_id)
    if key not in SECTIONS:
        raise NotFound("The interview has no such section.")
    if request.method == "GET" and statement.state is not StatementState.OPEN:
        return redirect(url_for(".answers", statement_id=statement.id))
    form = Form(SECTIONS[key].schema, record=statement)
    if form.is_posted and "X-Autosave" in request.headers:
        return _save_on_the_way(statement, key, form)
    if not form.is_posted and key in statement.unchecked:
        form.raw |= statement.unchecked[key]
        form.errors = flatten_errors(form.schema.validate(form.raw))

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        version = data.pop("version")
        statements.save_section(actor, statement, key, data, version=version)
        later = list(SECTIONS)[list(SECTIONS).index(key) + 1 :]
        onward = url_for(".section", statement_id=statement.id, key=later[0]) if later else None
        return done(f"Saved: {SECTIONS[key].title.lower()}.", onward or url_for(".answers", statement_id=statement.id))

    context = {"statement": statement, "person": person, "sections": SECTIONS, "section": SECTIONS[key]}
    return form.handle(save) or (
        render_template("interviews/section.html", form=form, **context),
        form.status if form.is_posted else 200,
    )


def _save_on_the_way(statement: Statement, key: str, form: Form) -> ResponseReturnValue:
    """What can be read is saved as an answer, and the rest as it was typed, so that nothing is lost."""
    unchecked: dict[str, Any] = {}
    try:
        answers = form.schema.load(form.raw)
    except marshmallow.ValidationError as error:
        unchecked = {name: form.raw[name] for name in error.messages_dict}
        answers = form.schema.load({name: raw for name, raw in form.raw.items() if name not in unchecked})
        answers = {name: value for name, value in answers.items() if name not in unchecked}
    statements.save_section(
        current_actor(), statement, key, answers, version=form.version, unchecked=unchecked, is_done=False
    )
    return jsonify(version=statement.version, unreadable=[form.schema.inputs[name].label for name in unchecked])


@pages.get("/<statement_id>")
@requires(Permission.ANTE_MORTEM_VIEW)
def answers(statement_id: str) -> ResponseReturnValue:
    statement, person = with_person(Statement, statement_id)
    log_read(current_actor(), statement)
    said = {key: one.answers_in_words(current_actor(), statement) for key, one in SECTIONS.items()}
    revisions = history(statement)
    # Typing saves often, so a run of saves by one person is shown as its last.
    keys = [(past.entry.action, past.entry.actor_id, past.entry.happened.date()) for past in revisions]
    shown = [past for past, this, after in zip(revisions, keys, [*keys[1:], None], strict=True) if this != after]
    context = {"statement": statement, "person": person, "sections": SECTIONS, "said": said, "revisions": shown}
    return render_template("interviews/answers.html", **context)


@pages.post("/<statement_id>/finish")
@requires(Permission.ANTE_MORTEM_RECORD)
def finish(statement_id: str) -> ResponseReturnValue:
    statement, person = with_person(Statement, statement_id)
    statements.finish(current_actor(), statement)
    message = "The interview is finished. Before they leave, see what is still lacking."
    return done(message, url_for(FILE, person_id=person.id))


@pages.route("/<statement_id>/reopen", methods=BOTH)
@requires(Permission.ANTE_MORTEM_RECORD)
def reopen(statement_id: str) -> ResponseReturnValue:
    statement, person = with_person(Statement, statement_id)
    return reason_form(
        person,
        partial(statements.reopen, current_actor(), statement),
        title="Reopen to add or correct",
        saved="It is open again. The earlier answers stay on the record.",
        danger=False,
        tab=FILE,
        then=lambda _: url_for(".answers", statement_id=statement.id),
    )


@pages.route("/<statement_id>/withdraw", methods=BOTH)
@requires(Permission.ANTE_MORTEM_RECORD)
def withdraw(statement_id: str) -> ResponseReturnValue:
    statement, person = with_person(Statement, statement_id)
    return reason_form(
        person,
        partial(statements.withdraw, current_actor(), statement),
        title="Withdraw the statement",
        intro=f"What {statement.source} said will no longer be used for comparison.",
        saved="The statement is withdrawn.",
        tab=FILE,
    )
