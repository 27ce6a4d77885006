"""Where restrictions are enforced, for every route at once.

The door refuses a request that names a withheld record. The veil blanks such a record wherever another page, a list,
an export or a JSON answer mentions it. Both work on what goes in and out, and never on what services compute, so a
restriction cannot change a match, a count or anything that is saved.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextvars import ContextVar
from typing import Any

from flask import Flask, Response, g, request

from coroner.access.restricted.service import NOTHING, Withheld, is_restricted, withheld_from
from coroner.branch import Line
from coroner.providers import ClearedName

WORD = "Restricted"
_AT_THE_DOOR = ("restricted.notice", "restricted.emergency")
_TITLES = frozenset({"name", "family_name", "person_name"})
_HARMLESS = frozenset({"id", "number", "noun", "state", "priority", "tone", "importer", "file_name"})
_ABOUT_OTHERS_TOO = "grounds"
"""The findings about one person may name a rival."""
_PERSONAL = frozenset({"date_of_birth", "age", "ages", "sex", "last_seen_at"})

_current: ContextVar[Withheld] = ContextVar("withheld", default=NOTHING)


def withheld_now() -> Withheld:
    """From whoever made this request."""
    return _current.get()


def install_veil(app: Flask) -> None:
    """After the gate, which says who is asking."""
    app.before_request(_keep_the_door)
    app.after_request(_veil_json_response)
    app.teardown_request(_lift)
    jinja: Any = app.jinja_env
    attribute, item = jinja.getattr, jinja.getitem
    jinja.getattr = lambda owner, name: _veiled(owner, name, attribute(owner, name))
    jinja.getitem = lambda owner, name: _veiled(owner, name, item(owner, name))
    jinja.globals.update(withheld_now=withheld_now, is_restricted=lambda record_id: is_restricted(g.actor, record_id))


def _keep_the_door() -> None:
    withheld = withheld_from(g.actor) if g.get("actor") else NOTHING
    _current.set(withheld)
    if withheld and request.endpoint not in _AT_THE_DOOR:
        sent = (value for part in (request.args, request.form) for _, value in part.items(multi=True))
        withheld.refuse([request.path, *sent])
        if request.is_json:
            withheld.refuse([request.get_data(as_text=True)])


def _lift(_fault: BaseException | None) -> None:
    _current.set(NOTHING)


def _veiled(owner: Any, name: object, value: Any) -> Any:
    """What a template gets for `owner.name`. Numbers, states and times stay, so that queues still add up."""
    withheld = _current.get()
    if withheld is NOTHING or not isinstance(name, str) or not (name in _PERSONAL or _is_text(value)):
        return value
    if isinstance(owner, Line):
        return {"title": f"{WORD} case", "detail": ""}.get(name, value) if is_veiled(owner) else value
    if name == _ABOUT_OTHERS_TOO and type(value) is str:
        value = veil_text(value)
    if (
        name in _HARMLESS
        or name.endswith(("_id", "_ids"))
        or isinstance(owner, ClearedName)
        or not _is_withheld(owner, withheld)
    ):
        return value
    return None if name in _PERSONAL else WORD if name in _TITLES else value[:0]


def _is_text(value: object) -> bool:
    """Or a tuple of texts. A code of an enumeration is neither."""
    return type(value) is str or (type(value) is tuple and bool(value) and type(value[0]) is str)


def _is_withheld(owner: object, withheld: Withheld) -> bool:
    own_id, person_id = getattr(owner, "id", None), getattr(owner, "person_id", None)
    return (type(own_id) is str and own_id in withheld) or (type(person_id) is str and person_id in withheld)


def is_veiled(line: Line) -> bool:
    withheld, words = _current.get(), f"{line.title} {line.detail}"
    return bool(withheld) and (withheld.is_pointed_to(f"{line.url} {words}") or veil_text(words, words) != words)


def veil_text(text: str, beside: str = "") -> str:
    """For a sentence that was put together from several records."""
    return _current.get().without_names(text, WORD, beside=beside)


def veil_option(value: str, label: str) -> str:
    return WORD if value in _current.get() else label


def veil_rows(rows: Iterable[Sequence[Any]]) -> Iterator[Sequence[Any]]:
    """For an export. A withheld record keeps its row and its number, so that the file still adds up."""
    withheld = _current.get()
    for row in rows:
        if not withheld:
            yield row
        elif withheld.is_pointed_to(whole := " ".join(map(str, row))):
            kept = [cell if cell in withheld.numbers else "" for cell in row]
            if "" in kept:
                kept[kept.index("")] = WORD
            yield kept
        else:
            yield [veil_text(cell, whole) if type(cell) is str else cell for cell in row]


def _veil_json_response(response: Response) -> Response:
    if (withheld := _current.get()) and response.is_json and not response.direct_passthrough:
        response.set_data(response.json_module.dumps(_veil_json(response.get_json(), withheld)))
    return response


def _veil_json(value: Any, withheld: Withheld) -> Any:
    if isinstance(value, list):
        return [_veil_json(one, withheld) for one in value]
    if not isinstance(value, dict):
        return value
    links = (one for name, one in value.items() if name != "import_id")  # one list brings in many people
    if any(type(one) is str and (one in withheld or one in withheld.numbers) for one in links):
        return {name: one for name, one in value.items() if name in _HARMLESS} | {"restricted": True}
    return {
        name: veil_text(one) if name == _ABOUT_OTHERS_TOO and type(one) is str else _veil_json(one, withheld)
        for name, one in value.items()
    }
