"""The pages of a register."""

from collections import Counter
from collections.abc import Callable
from datetime import datetime
from typing import Any

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner.access.actor import Actor
from coroner.branch import Branch, MenuItem
from coroner.errors import NotFound, Refused
from coroner.forms.fields import Text
from coroner.forms.form import form_page
from coroner.intake.exports import table_response
from coroner.ledger.queries import fetch, history
from coroner.ledger.reads import log_export, log_read
from coroner.ledger.records import Record
from coroner.ledger.transactions import transaction
from coroner.registers.importing import importer_of
from coroner.registers.lookups import one_reading
from coroner.registers.register import Register, Step
from coroner.registers.table import Table
from coroner.web.guard import current_actor, requires
from coroner.web.listing import page_of, typed_filter
from coroner.web.responses import done

_FORM = ["GET", "POST"]


def branch_of(register: Register) -> Branch:
    index = f"{register.name}.index"
    item = MenuItem(register.section, register.title, index, register.order, register.shortcut_for)
    return Branch(
        blueprints=(_Pages(register).blueprint(),),
        menu=(item,) if register.in_menu else (),
        importers=(importer_of(register),) if register.importable else (),
    )


def _own_view(method: Callable[..., ResponseReturnValue], *first: object) -> Callable[..., ResponseReturnValue]:
    """A function for each route, since its access rule is kept on the function."""

    def view(**values: str) -> ResponseReturnValue:
        with one_reading():
            return method(*first, **values)

    return view


class _Pages:
    def __init__(self, register: Register) -> None:
        self.register = register

    def blueprint(self) -> Blueprint:
        register = self.register
        pages = Blueprint(register.name, __name__, url_prefix=register.path or f"/{register.name.replace('_', '-')}")
        viewing, editing = requires(*register.view, register.edit), requires(register.edit)
        pages.add_url_rule("/", "index", viewing(_own_view(self.index)), methods=_FORM)
        pages.add_url_rule("/export.<any(csv, xlsx):kind>", "export", viewing(_own_view(self.export)))
        pages.add_url_rule("/new", "new", editing(_own_view(self.new)), methods=_FORM)
        pages.add_url_rule("/<record_id>", "detail", viewing(_own_view(self.detail)))
        pages.add_url_rule("/<record_id>/edit", "edit", editing(_own_view(self.edit)), methods=_FORM)
        for step in register.steps:
            view = requires(step.permission)(_own_view(self.take_step, step))
            pages.add_url_rule(f"/<record_id>/{step.name.replace('_', '-')}", step.name, view, methods=_FORM)
        return pages

    def record(self, record_id: str) -> Record:
        actor = current_actor()
        record = fetch(actor, self.register.model, record_id)
        if self.register.records and record not in self.register.records(actor):
            raise NotFound(f"There is no such {self.register.noun} that you may see.")
        if self.register.logs_reading:
            log_read(actor, record)
        return record

    def narrowed(self, table: Table, records: list[Record]) -> list[Record]:
        """To the state and in the order that the address asks for."""
        if (state := request.args.get("state")) in table.states:
            records = [record for record in records if getattr(record, "state") == state]  # noqa: B009
        return table.sorted(records, request.args.get("sort", 0, type=int))

    def index(self) -> ResponseReturnValue:
        register, actor, words = self.register, current_actor(), typed_filter()
        table = Table(register, actor)
        found = table.holding(words)
        counts = Counter(getattr(record, "state", None) for record in found) if table.states else Counter()
        page = page_of(self.narrowed(table, found))
        for record in page.items if register.logs_reading else ():
            log_read(actor, record)
        rows = [(record, table.cells(record, register.columns)) for record in page.items]
        return render_template(
            "registers/list.html",
            **(register.context(actor, None) if register.list_extra else {}),
            register=register,
            headings=table.headings(register.columns),
            numeric={number for _, cells in rows for number, cell in enumerate(cells) if cell.is_number},
            page=page,
            rows=rows,
            words=words,
            state_counts=[(state, counts[state]) for state in table.states if counts[state]],
            notices=register.list_notices(actor),
        )

    def export(self, kind: str) -> ResponseReturnValue:
        actor = current_actor()
        table = Table(self.register, actor)
        records = self.narrowed(table, table.holding(typed_filter()))
        log_export(actor, self.register.model)
        headings = table.headings(table.every_column)
        return table_response(actor, self.register.name, kind, headings, map(table.for_file, records))

    def new(self) -> ResponseReturnValue:
        register, actor = self.register, current_actor()

        def add(data: dict[str, Any]) -> ResponseReturnValue:
            record = register.add(actor, data)
            return done(f"The {register.noun} is saved.", url_for(".detail", record_id=record.id))

        linked = {name: value for name, value in request.args.items() if name.endswith("_id")}
        fields = register.schema(actor).inputs
        initial = {**register.initial(actor), **{name: linked[name] for name in linked if name in fields}}
        back = (register.title, url_for(".index"))
        return form_page(register.schema, add, title=f"New {register.noun}", button="Save", initial=initial, back=back)

    def detail(self, record_id: str) -> ResponseReturnValue:
        register, actor, record = self.register, current_actor(), self.record(record_id)
        table = Table(register, actor)
        return render_template(
            "registers/detail.html",
            **(register.context(actor, record) if register.detail_extra else {}),
            register=register,
            record=record,
            cells=table.cells(record, table.every_column),
            steps=[step for step in register.steps if step.is_offered(actor, record)],
            revisions=history(record),
            notices=register.notices(actor, record),
            related=register.related(actor, record),
        )

    def edit(self, record_id: str) -> ResponseReturnValue:
        register, actor, record = self.register, current_actor(), self.record(record_id)
        here = url_for(".detail", record_id=record_id)
        if request.method != "POST" and not register.may_change(actor, record):  # a POST keeps what was typed
            raise Refused(f"This {register.noun} can no longer be changed.")

        def correct(data: dict[str, Any]) -> ResponseReturnValue:
            register.correct(actor, record, data | _untouched_times(actor, record, data))
            return done("The change is saved.", here)

        reason = Text("Reason for the change", required=True, section="For the record")
        schema = type("Correction", (register.schema,), {register.reason_field: reason, "Meta": _unlisted(register)})
        back = (Table(register, actor).name_of(record), here)
        return form_page(schema, correct, title=f"Change {register.noun}", button="Save", record=record, back=back)

    def take_step(self, step: Step, record_id: str) -> ResponseReturnValue:
        actor, record, here = current_actor(), self.record(record_id), url_for(".detail", record_id=record_id)
        table = Table(self.register, actor)

        def refuse_unless_offered() -> None:
            if not step.is_offered(actor, record):
                raise Refused(f"“{step.label}” is not open to you for this {self.register.noun} as it now stands.")

        def run(data: dict[str, Any]) -> ResponseReturnValue:
            with transaction(actor):  # so that a double tap is told it was saved, and not that it came too late
                refuse_unless_offered()
                made: Any = step.run(actor, record, **data)
            return done(step.done or "Saved.", url_for(step.then, record_id=made.id) if step.then else here)

        if request.method != "POST":
            refuse_unless_offered()
        return form_page(
            step.schema_for(record) if step.schema_for else step.schema,
            run,
            title=step.label,
            button=step.label,
            initial=step.initial(actor, record),
            template="registers/step.html",
            facts=[(cell.label, cell.words) for cell in table.cells(record, self.register.columns) if cell.words],
            notices=self.register.notices(actor, record),
            back=(table.name_of(record), here),
        )


def _untouched_times(actor: Actor, record: Record, data: dict[str, Any]) -> dict[str, datetime]:
    """A form shows the wall clock's minute, which comes twice on the night the clocks go back."""

    def as_shown(moment: object) -> str | None:
        return f"{moment.astimezone(actor.incident.zone):%Y%m%d%H%M}" if isinstance(moment, datetime) else None

    shown = {name: as_shown(typed) for name, typed in data.items() if isinstance(typed, datetime)}
    return {name: getattr(record, name) for name in shown if as_shown(getattr(record, name, None)) == shown[name]}


def _unlisted(register: Register) -> type:
    """marshmallow would otherwise keep every schema made for a request."""
    return type("Meta", (register.schema.Meta,), {"register": False})
