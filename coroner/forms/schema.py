"""The base of every schema and of every field."""

from collections.abc import Mapping
from typing import Any, ClassVar, TypeVar, cast

import marshmallow
from werkzeug.datastructures import MultiDict

from coroner.access.actor import Actor, IncidentScope
from coroner.errors import Refused

T = TypeVar("T")
Posted = MultiDict[str, Any]


class Input(marshmallow.fields.Field[T]):
    """A field moves between three shapes: what was typed (raw), the value, and words for a reader."""

    widget: ClassVar[str] = "text"
    """Its macro in templates/forms/widgets.html, or the path of a template with a `widget(field)` macro."""
    empty: ClassVar[Any] = None
    verb: ClassVar[str] = "Fill in"

    def __init__(
        self, label: str, *, required: bool = False, hint: str = "", section: str = "", missing: str = ""
    ) -> None:
        """`section` starts a new group of fields under that heading; `missing` rewords the "required" error."""
        options: dict[str, Any] = {"required": True} if required else {"load_default": lambda: self.empty}
        super().__init__(error_messages={"required": missing or f"{self.verb} “{label}”."}, **options)
        self.label, self.hint, self.section = label, hint, section

    @property
    def actor(self) -> Actor:
        return cast(FormSchema, self.root).actor

    @property
    def scope(self) -> IncidentScope | None:
        return self.actor.scope

    @property
    def is_asked(self) -> bool:
        """Otherwise it is left off the page."""
        return True

    def take(self, posted: Posted, name: str) -> Any:
        return posted.get(name, "")

    def read(self, raw: Any) -> T:
        """Raise `Refused`, saying how to fix it."""
        raise NotImplementedError

    def show(self, value: T) -> Any:
        return str(value)

    def describe(self, value: T) -> str:
        return str(self.show(value))

    def raw_of(self, value: Any) -> Any:
        return "" if value is None else self.show(value)

    def words_for(self, value: Any) -> str:
        return "" if value is None else self.describe(value)

    def _deserialize(self, value: Any, attr: str | None, data: Mapping[str, Any] | None, **kwargs: Any) -> T:
        try:
            result = self.read(value)
        except Refused as refusal:
            raise marshmallow.ValidationError(str(refusal)) from None
        if self.required and (result is None or result in ("", ())):
            raise self.make_error("required")
        return result


class FormSchema(marshmallow.Schema):
    """Loads a dict of keyword arguments for a service. A field left empty gets its own kind of nothing."""

    class Meta:
        unknown = marshmallow.EXCLUDE

    def __init__(self, actor: Actor, **options: Any) -> None:
        self.actor = actor
        super().__init__(**options)

    @property
    def inputs(self) -> dict[str, Input[Any]]:
        return cast(dict[str, Input[Any]], self.fields)

    def take(self, posted: Posted, prefix: str = "") -> dict[str, Any]:
        return {name: field.take(posted, prefix + name) for name, field in self.inputs.items()}

    def show(self, source: object) -> dict[str, Any]:
        """Raw values for a form, from a mapping or from an object's attributes."""
        return {name: field.raw_of(value_in(source, name)) for name, field in self.inputs.items()}

    def describe(self, source: object) -> list[tuple[str, str]]:
        return [(field.label, field.words_for(value_in(source, name))) for name, field in self.inputs.items()]

    @marshmallow.pre_load
    def _drop_empty(self, data: Any, **_: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        return {
            name: raw
            for name, raw in data.items()
            if not (raw in (None, []) or (isinstance(raw, str) and not raw.strip()))
        }


def value_in(source: object, name: str) -> Any:
    return source.get(name) if isinstance(source, Mapping) else getattr(source, name, None)


def flatten_errors(messages: Any, name: str = "") -> dict[str, str]:
    """marshmallow's nested messages, by the name of the input that each belongs to ("" for the whole form)."""
    if not isinstance(messages, Mapping):
        return {name: messages if isinstance(messages, str) else str(messages[0])}
    flat: dict[str, str] = {}
    for key, inner in messages.items():
        flat |= flatten_errors(inner, name if key == "_schema" else f"{name}-{key}".lstrip("-"))
    return flat
