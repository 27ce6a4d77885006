"""Upload, check, confirm. Each list needs its own importer's permission, which the service checks."""

from typing import Any

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.errors import Refused
from coroner.forms.capture import Files
from coroner.forms.common import NothingSchema, ReasonSchema
from coroner.forms.fields import Choice, Flag
from coroner.forms.form import Form, form_page
from coroner.forms.schema import FormSchema
from coroner.intake import limits, previews, reading, service
from coroner.intake.answers import CHOICES, Answers, Unsettled
from coroner.intake.columns import Listing
from coroner.intake.exports import table_response
from coroner.intake.headings import WHOLE_NAME
from coroner.intake.importers import Importer
from coroner.intake.models import Import, ImportState
from coroner.ledger.queries import select_records
from coroner.ledger.reads import EXPORTED, log_read
from coroner.web.guard import current_actor, may_open, requires
from coroner.web.listing import page_of_query
from coroner.web.responses import done, file_response

pages = Blueprint("imports", __name__, url_prefix="/imports")
_SHOWN = 15


@pages.get("/")
@requires(Permission.INCIDENT_VIEW)
def index() -> ResponseReturnValue:
    actor = current_actor()
    importers = {importer.key: importer for importer in service.importers_of(actor)}
    newest_first = select_records(actor, Import, Import.importer.in_(importers)).order_by(None)
    page = page_of_query(newest_first.order_by(Import.created_seq.desc()))
    return render_template("intake/index.html", importers=importers, page=page)


@pages.route("/new/<key>", methods=["GET", "POST"])
@requires(Permission.INCIDENT_VIEW)
def upload(key: str) -> ResponseReturnValue:
    actor = current_actor()
    importer = service.importer_for(actor, key)

    def keep(data: dict[str, Any]) -> ResponseReturnValue:
        file = data["file"][0]
        try:
            reading.find_list(actor, importer, file.content, file.name, Answers())
        except Unsettled:
            pass  # the next page asks
        except Refused as refusal:
            raise Refused(str(refusal), field="file") from None
        job = service.upload(actor, key, file.content, file.name)
        return done("Nothing is imported yet. Check how the list reads.", url_for(".show", import_id=job.id), "info")

    file = Files("The list", required=True, several=False, largest_mb=limits.FILE_MB, hint=importer.file_kinds)
    return form_page(
        _schema_of({"file": file}),
        keep,
        title=f"Import: {importer.title}",
        intro=importer.intro or "You will see how it reads before anything is saved.",
        button="Read the list",
        template="intake/upload.html",
        back=("Imports", url_for(".index")),
        importer=importer,
    )


@pages.get("/blank/<key>.<any(csv, xlsx):kind>")
@requires(Permission.INCIDENT_VIEW)
def blank(key: str, kind: str) -> ResponseReturnValue:
    actor = current_actor()
    importer = service.importer_for(actor, key)
    headings = [column.title for column in reading.columns_of(actor, importer) if column.name != WHOLE_NAME]
    teeth = [f"Universal {number}" for number in range(1, 33)] if reading.has_teeth(actor, importer) else []
    return table_response(actor, f"{key}-blank", kind, headings + teeth, [])


@pages.route("/<import_id>", methods=["GET", "POST"])
@requires(Permission.INCIDENT_VIEW)
def show(import_id: str) -> ResponseReturnValue:
    actor = current_actor()
    job, importer = service.open_import(actor, import_id)
    log_read(actor, job)
    context: dict[str, Any] = {"job": job, "importer": importer}
    context["may_see_source"] = service.may_see_source(actor, job)
    if job.state is not ImportState.UPLOADED or not context["may_see_source"]:
        return render_template("intake/outcome.html", **context)

    def settle(data: dict[str, Any]) -> ResponseReturnValue:
        service.answer(actor, import_id, **data)
        return done("The list has been read that way.", request.path, "info")

    def confirm(data: dict[str, Any]) -> ResponseReturnValue:
        service.confirm(actor, import_id, form.raw, leave_out_problems=data.get("leave_out", False))
        if job.state is ImportState.DONE and may_open(importer.done_endpoint):
            return done(f"Rows imported: {job.rows_saved:,}.", url_for(importer.done_endpoint))
        if job.state is ImportState.FAILED:
            return done("The import was refused.", request.path, "warning")
        return done("The import is confirmed.", request.path)

    try:
        seen = previews.preview(actor, job)
    except Unsettled as open_question:
        question = Choice(open_question.question, lambda _, among=open_question.choices: among.items(), required=True)  # type: ignore[misc]
        form = Form(_schema_of({open_question.name: question}), name="answer")
        return form.handle(settle) or (render_template("intake/preview.html", form=form, **context), form.status)
    except Refused as refusal:
        return render_template("intake/preview.html", refusal=refusal, **context)
    leave_out = Flag("Import the other rows, and leave out those with problems", required=True)
    form = Form(_schema_of({"leave_out": leave_out} if seen.reading.problems else {}, importer.options))
    context |= {"seen": seen, "form": form, "assumed": _assumed(job.answers), **_sample(actor, importer, seen)}
    return form.handle(confirm) or (render_template("intake/preview.html", **context), form.status)


@pages.route("/<import_id>/columns", methods=["GET", "POST"])
@requires(Permission.INCIDENT_VIEW)
def columns(import_id: str) -> ResponseReturnValue:
    actor = current_actor()
    job, importer = service.open_source(actor, import_id)
    found = reading.find_list(actor, importer, previews.source_file(actor, job), job.file_name, job.answers).found
    if not found.headings:
        raise Refused("This kind of file has no columns to adjust.")
    titles = {column.name: column.title for column in reading.columns_of(actor, importer)}
    choices = {
        f"column{place}": Choice(heading, lambda _: titles.items(), unknown="No field", hint=_example(found, place))
        for place, heading in enumerate(found.headings)
    }

    def remap(data: dict[str, Any]) -> ResponseReturnValue:
        chosen = [data[name] or "" for name in choices]
        for place, name in enumerate(chosen):
            if name and name in chosen[:place]:
                raise Refused(f"Two columns fill “{titles[name]}”. Choose one.", field=f"column{place}")
        service.answer(actor, import_id, columns=tuple(chosen))
        return done("The list has been read with those columns.", url_for(".show", import_id=import_id), "info")

    return form_page(
        _schema_of(choices),
        remap,
        title="What does each column hold?",
        caption=job.file_name,
        button="Read it this way",
        initial={name: filled or None for name, filled in zip(choices, found.filled, strict=True)},
        back=("Preview", url_for(".show", import_id=import_id)),
    )


@pages.post("/<import_id>/again")
@requires(Permission.INCIDENT_VIEW)
def ask_again(import_id: str) -> ResponseReturnValue:
    service.answer(current_actor(), import_id, **vars(Answers()))
    return done("Your answers are cleared.", url_for(".show", import_id=import_id), "info")


@pages.get("/<import_id>/rejected.<any(csv, xlsx):kind>")
@requires(Permission.INCIDENT_VIEW)
def rejected(import_id: str, kind: str) -> ResponseReturnValue:
    actor = current_actor()
    job, _ = service.open_source(actor, import_id)
    read = previews.preview(actor, job).reading
    log_read(actor, job, EXPORTED)
    rows = ([problem.number, problem.message, *read.table.rows[problem.number - 1]] for problem in read.problems)
    return table_response(actor, "rejected-rows", kind, ["Source row", "Problem", *read.found.headings], rows)


@pages.get("/<import_id>/source")
@requires(Permission.INCIDENT_VIEW)
def source(import_id: str) -> ResponseReturnValue:
    actor = current_actor()
    job, _ = service.open_source(actor, import_id)
    log_read(actor, job, EXPORTED)
    name = f"import-{job.created_seq}.{job.file_name.rpartition('.')[2][:4]}"
    return file_response(previews.source_file(actor, job), name, "application/octet-stream")


@pages.route("/<import_id>/withdraw", methods=["GET", "POST"])
@requires(Permission.INCIDENT_VIEW)
def withdraw(import_id: str) -> ResponseReturnValue:
    actor, here = current_actor(), url_for(".show", import_id=import_id)
    job, importer = service.open_import(actor, import_id)

    def take_back(data: dict[str, Any]) -> ResponseReturnValue:
        service.withdraw(actor, import_id, data["reason"])
        return done("The import is withdrawn." if job.state is ImportState.WITHDRAWN else "Withdrawing it now.", here)

    intro = f"Its {job.rows_saved:,} rows will no longer count, but stay in the record. {importer.what_stays}"
    return form_page(
        ReasonSchema, take_back, title="Withdraw this import", button="Withdraw it", intro=intro, danger=True,
        caption=job.file_name, back=("Import", here),
    )  # fmt: skip


def _schema_of(inputs: dict[str, Any], base: type[FormSchema] | None = None) -> type[FormSchema]:
    return type("ImportSchema", (base or NothingSchema,), inputs | {"Meta": _Unregistered})


class _Unregistered(FormSchema.Meta):
    register = False


def _example(found: Listing, place: int) -> str:
    name, heading = found.filled[place], found.headings[place]
    cells = (row.cells[name] if name else row.extra.get(heading, "") for row in found.records[:50])
    return next((f"Such as “{cell[:40]}”" for cell in cells if cell), "Empty")


def _assumed(answers: Answers) -> list[str]:
    given = {name: value for name, value in vars(answers).items() if isinstance(value, str)}
    return [CHOICES.get(name, {}).get(value, f"Sheet “{value}”") for name, value in given.items()]


def _sample(actor: Actor, importer: Importer, seen: previews.Preview) -> dict[str, Any]:
    """The first rows in words, without the fields that are empty in all of them."""
    schema, rows = importer.schema(actor), seen.new_rows[:_SHOWN]
    described = [schema.describe(row.data) for row in rows]
    used = [place for place in range(len(schema.inputs)) if any(row[place][1] for row in described)]
    return {
        "headings": ["Row", *(described[0][place][0] for place in used)],
        "sample": [[row.number, *(words[at][1] for at in used)] for row, words in zip(rows, described, strict=True)],
    }
