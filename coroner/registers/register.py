"""A simple record, declared once. `views.branch_of` gives it a list, a page, forms, exports and an importer."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import Line, Section
from coroner.errors import Refused
from coroner.forms.common import NothingSchema, ReasonSchema
from coroner.forms.schema import FormSchema
from coroner.ledger.actions import Action
from coroner.ledger.queries import find_all
from coroner.ledger.records import Record
from coroner.ledger.transactions import command
from coroner.ledger.writing import expect_version, save


@dataclass(frozen=True)
class Column:
    """A column that is worked out, not typed. With `tone` it is shown as a status badge."""

    label: str
    value: Callable[[Actor, Any], object]
    tone: Callable[[Actor, Any], str] | None = None
    write: Callable[[Any], str] | None = None
    """Words for a value that is not None, such as a sum of money. Sorting and exports use the value."""


@dataclass(frozen=True)
class Button:
    """A way to another page, for those who may open it. On a record's page the endpoint gets `record_id`."""

    label: str
    endpoint: str
    posts: bool = False


@dataclass(frozen=True)
class Notice:
    message: str
    tone: str = "warning"


@dataclass(frozen=True)
class Step:
    """Something done to one record, such as approving it. `run(actor, record, **data)` is a command."""

    name: str
    label: str
    permission: Permission
    run: Callable[..., object]
    schema: type[FormSchema] = NothingSchema
    applies: Callable[[Any], bool] = lambda _: True
    initial: Callable[[Actor, Any], Mapping[str, Any]] = lambda _actor, _record: {}
    schema_for: Callable[[Any], type[FormSchema]] | None = None
    """In place of `schema`, where the questions depend on the record."""
    open_to: Callable[[Actor, Any], bool] = lambda _actor, _record: True
    """For a step that only some holders of the permission are offered, such as the record's author."""
    done: str = ""
    """What the page says afterwards."""
    then: str = ""
    """The endpoint of the record that `run` makes and returns, to go on to."""

    @property
    def is_correction(self) -> bool:
        """One that must give a reason is never the page's main button."""
        return issubclass(self.schema, ReasonSchema)

    def is_offered(self, actor: Actor, record: Record) -> bool:
        return actor.can(self.permission) and self.applies(record) and self.open_to(actor, record)


@dataclass(frozen=True)
class Register:
    name: str
    """Its blueprint's name and its path. The list is the endpoint `NAME.index`, a record `NAME.detail`."""
    title: str
    section: Section
    model: type[Record]
    schema: type[FormSchema]
    columns: Sequence[str | Column]
    """Names of the schema's fields, or worked-out columns. The first one names the record."""
    view: tuple[Permission, ...]
    edit: Permission
    intro: str = ""
    order: int = 50
    shortcut_for: tuple[Position, ...] = ()
    create: Callable[..., Record] | None = None
    """A command `(actor, **data)`, where adding has rules of its own."""
    change: Callable[..., object] | None = None
    """A command `(actor, record, *, version, reason, **data)`, likewise."""
    changeable: Callable[[Any], bool] = lambda _: True
    steps: Sequence[Step] = ()
    initial: Callable[[Actor], Mapping[str, Any]] = lambda _: {}
    records: Callable[[Actor], Sequence[Record]] | None = None
    """Those this actor may see, in order. By default all, newest first."""
    list_extra: str | None = None
    """A template shown above the list; `detail_extra` is shown below a record's facts. Both get `context`."""
    detail_extra: str | None = None
    context: Callable[[Actor, Any], Mapping[str, Any]] = lambda _actor, _record: {}
    logs_reading: bool = False
    importable: bool = True
    builds_on: tuple[Any, ...] = ()
    """Columns that name what adding a record changes the total of, such as the item of a stock movement."""
    rules: Callable[[Actor, Any], None] = lambda _actor, _record: None
    """Refuses or completes a record before it is saved, where there is no `create` or `change` to do so."""
    editable_by: Callable[[Actor, Any], bool] = lambda _actor, _record: True
    path: str = ""
    """Its address within the incident, such as /supply/orders, if not its name."""
    tabs: Sequence[tuple[str, str]] = ()
    """The label and endpoint of each page of the unit it belongs to."""
    in_menu: bool = True
    buttons: Sequence[Button] = ()
    record_buttons: Sequence[Button] = ()
    details: Sequence[Column] = ()
    """Worked-out columns for the record's page and exports alone."""
    notices: Callable[[Actor, Any], Sequence[Notice]] = lambda _actor, _record: ()
    list_notices: Callable[[Actor], Sequence[Notice]] = lambda _: ()
    related: Callable[[Actor, Any], Mapping[str, Sequence[Line]]] = lambda _actor, _record: {}
    """Lists for the record's page, by heading."""

    def __post_init__(self) -> None:
        self._action("added", "Added to")
        self._action("corrected", "Corrected")

    def _action(self, verb: str, words: str) -> Action:
        return Action(f"{self.name}.{verb}", f"{words} “{self.title}”")

    @property
    def noun(self) -> str:
        """As it stands inside a sentence: "vehicle", but "DNA kit"."""
        noun = self.model.noun
        return noun if noun[:2].isupper() else noun[0].lower() + noun[1:]

    @property
    def reason_field(self) -> str:
        """Where a correction's reason is typed. A record may have a `reason` of its own."""
        return "change_reason" if "reason" in self.schema._declared_fields else "reason"

    def visible_to(self, actor: Actor) -> Sequence[Record]:
        return self.records(actor) if self.records else find_all(actor, self.model)[::-1]

    def may_change(self, actor: Actor, record: Record) -> bool:
        return actor.can(self.edit) and self.changeable(record) and self.editable_by(actor, record)

    def add(self, actor: Actor, data: Mapping[str, Any]) -> Any:
        def plainly(actor: Actor, /, **data: Any) -> Record:
            record = self.model(**data)
            self.rules(actor, record)
            return save(actor, record, self._action("added", "Added to"))

        return command(self.edit)(self.create or plainly)(actor, **data)

    def correct(self, actor: Actor, record: Record, data: Mapping[str, Any]) -> None:
        def change(actor: Actor, /, **data: Any) -> None:
            if not self.may_change(actor, record):
                raise Refused(f"This {self.noun} can no longer be changed.")
            if self.change:
                self.change(actor, record, **data)
                return
            expect_version(record, data.pop("version", None))
            reason = data.pop(self.reason_field, "")
            record.update(**data)
            self.rules(actor, record)
            save(actor, record, self._action("corrected", "Corrected"), reason=reason)

        command(self.edit)(change)(actor, **data)
