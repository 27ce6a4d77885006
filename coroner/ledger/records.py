"""The base of every stored row: a few clear columns, and one sealed blob that holds the rest.

    class Claim(Record):
        __tablename__ = "claim"
        noun = "Claim"
        readable_with = Permission.CLAIMS_MANAGE

        state: Mapped[ClaimState] = mapped_column(default=ClaimState.OPEN)  # clear: ids, codes and times only
        claimant: Sealed[str] = sealed("")
        amount: Sealed[Decimal | None] = sealed(None)

A sealed field holds anything msgspec can convert: numbers, text, times, enumerations, tuples, frozen dataclasses.
Adding one needs no migration, since older revisions read as its default. Any other change needs `upgrade`.
"""

import copy
import uuid
from collections.abc import Mapping
from datetime import date, datetime
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Self, TypeVar, cast, get_args, overload

import msgspec
import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column
from sqlalchemy.orm.attributes import flag_dirty

from coroner.database import Base, utc_text
from coroner.errors import Damaged
from coroner.installation import installation
from coroner.ledger.revisions import Revision
from coroner.vault.sealing import SealingKey

if TYPE_CHECKING:
    from coroner.access.permissions import Permission

T = TypeVar("T")
WITH_UNSEEN = {"with_unseen": True}
"""Execution options for a query that must also find what `intake.unseen` keeps out of sight."""


def new_id() -> str:
    return uuid.uuid4().hex


class Sealed(Generic[T]):
    def __init__(self, default: T) -> None:
        self.default = default

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name
        (self.type,) = get_args(owner.__annotations__[name])
        self.is_optional = isinstance(self.type, UnionType) and NoneType in get_args(self.type)

    def read(self, revision: Revision | None) -> T:
        if revision is None or self.name not in revision.fields:
            return copy.copy(self.default)
        stored = revision.fields[self.name]
        if type(stored) is self.type or (stored is None and self.is_optional):  # most fields, and nothing to convert
            return stored  # type: ignore[no-any-return]
        return cast(T, msgspec.convert(stored, self.type))

    @overload
    def __get__(self, record: None, owner: type) -> Self: ...
    @overload
    def __get__(self, record: object, owner: type) -> T: ...
    def __get__(self, record: Any, owner: type) -> Any:
        if record is None:
            return self
        opened = record.__dict__.get("_opened") or record.opened()
        if self.name not in opened.values:
            opened.values[self.name] = self.read(opened.revision)
        return opened.values[self.name]

    def __set__(self, record: Any, value: T) -> None:
        opened = record.opened()
        opened.values[self.name] = value
        opened.edited = True
        flag_dirty(record)


def sealed(default: Any) -> Sealed[Any]:
    return Sealed(default)


class Opened:
    """A row's blob in the clear, for as long as the row is loaded."""

    __slots__ = ("edited", "packed", "revision", "values")

    def __init__(self, packed: bytes = b"", revision: Revision | None = None) -> None:
        self.packed = packed
        self.revision = revision
        self.values: dict[str, Any] = {}
        self.edited = False


class Row(Base):
    """Use `Record`, unless the row belongs to the installation and to no incident."""

    __abstract__ = True
    __allow_unmapped__ = True

    noun: ClassVar[str]
    """What people call one, as in the ledger view."""
    readable_with: ClassVar["Permission"]
    """Who may see in the ledger that such a record was written."""
    schema_version: ClassVar[int] = 1
    sealed_fields: ClassVar[dict[str, Sealed[Any]]] = {}
    by_table: ClassVar[dict[str, type["Row"]]] = {}

    id: Mapped[str] = mapped_column(sa.String(32), primary_key=True, sort_order=-9)
    version: Mapped[int] = mapped_column(sort_order=9)
    created_seq: Mapped[int] = mapped_column(sort_order=9)
    """The row's first ledger entry. Order by this: unlike a clock, it never steps back."""
    created_at: Mapped[datetime] = mapped_column(sort_order=9)
    updated_at: Mapped[datetime] = mapped_column(sort_order=9)
    sealed: Mapped[bytes] = mapped_column(sort_order=9)

    def __init_subclass__(cls, **options: Any) -> None:
        cls.sealed_fields = {
            name: value for base in reversed(cls.__mro__) for name, value in vars(base).items() if type(value) is Sealed
        }
        super().__init_subclass__(**options)
        if "__tablename__" in vars(cls):
            Row.by_table[cls.__tablename__] = cls

    def __init__(self, **values: Any) -> None:
        self.id = new_id()
        for column in self.__table__.columns:
            if isinstance(column.default, sa.ColumnDefault):
                setattr(self, column.name, column.default.arg)
        self.update(**values)

    def update(self, **values: Any) -> None:
        for name, value in values.items():
            if not hasattr(type(self), name):
                raise TypeError(f"{type(self).__name__} has no field {name}")
            setattr(self, name, value)

    @property
    def owning_incident_id(self) -> str | None:
        return cast(str | None, getattr(self, "incident_id", None))

    def sealing_key(self) -> SealingKey:
        return installation().keyring.sealing_key(self.owning_incident_id)

    @classmethod
    def upgrade(cls, revision: Revision) -> None:
        """Bring a revision of an older `schema_version` up to date, in memory. Its stored bytes stay as they are."""

    @classmethod
    def open_blob(cls, row_id: str, blob: bytes) -> Opened:
        packed = installation().keyring.open(blob, f"{cls.__tablename__}/{row_id}")
        revision = Revision.unpack(packed)
        if revision.schema > cls.schema_version:
            raise Damaged("it was written by a newer version of this program")
        if revision.schema < cls.schema_version:
            cls.upgrade(revision)
        return Opened(packed, revision)

    def opened(self) -> Opened:
        if "_opened" not in self.__dict__:
            blob: bytes | None = self.sealed
            self.__dict__["_opened"] = Opened() if blob is None else self.open_blob(self.id, blob)
        return cast(Opened, self.__dict__["_opened"])

    def is_as_sealed(self) -> bool:
        """For a decision that rests on a clear column, such as who has access or what may be released."""
        revision = self.opened().revision
        stored = {name: stored_form(getattr(self, name)) for name in clear_defaults(type(self))}
        return revision is not None and not self.differing_columns(stored, revision)

    @classmethod
    def differing_columns(cls, stored: Mapping[str, Any], revision: Revision) -> list[str]:
        """Clear columns that are not what was sealed. One added by a later migration must hold its default."""
        return [name for name, usual in clear_defaults(cls).items() if stored[name] != revision.clear.get(name, usual)]


def check_seals(*rows: Row) -> None:
    """Call before a decision that rests on these rows' clear columns."""
    for row in rows:
        if not row.is_as_sealed():
            raise Damaged(f"{row.__tablename__} {row.id} is not what was sealed")


@cache
def clear_defaults(model: type[Row]) -> Mapping[str, object]:
    """The name of each clear column, with its default as the database holds it."""
    columns = (column for column in model.__table__.columns if column.name != "sealed")
    return {str(column.name): stored_form(getattr(column.default, "arg", None)) for column in columns}


@sa.event.listens_for(Row, "mapper_configured", propagate=True)
def _load_before_overwriting(mapper: Any, model: type[Row]) -> None:
    """`save` checks a column's old value against the seal, so it must be read even if it is set first."""
    for column in mapper.column_attrs:
        sa.event.listen(getattr(model, column.key), "set", lambda *_: None, active_history=True)


@sa.event.listens_for(Row, "expire", propagate=True, raw=True)
def _close_on_expiry(state: Any, _attributes: object) -> None:
    state.dict.pop("_opened", None)


@sa.event.listens_for(Row, "refresh", propagate=True, raw=True)
def _close_on_refresh(state: Any, _context: object, attributes: object) -> None:
    if attributes is None:
        state.dict.pop("_opened", None)


class Record(Row):
    """A row of one incident, sealed under that incident's key."""

    __abstract__ = True

    incident_id: Mapped[str] = mapped_column(sa.ForeignKey("incident.id"), sort_order=-8)

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if "__tablename__" in vars(cls):  # a list reads its page in this order, and sorts nothing
            sa.Index(f"ix_{cls.__tablename__}_incident_id", cls.__table__.c.incident_id, cls.__table__.c.created_seq)


def stored_form(value: object) -> object:
    """A clear column's value as the database holds it."""
    if value is None or type(value) is str:
        return value
    if isinstance(value, Enum):
        return value.value
    if isinstance(value, datetime):
        return utc_text(value)
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, str | int):
        return value
    raise TypeError(f"A clear column holds ids, codes, whole numbers and times, not {type(value).__name__}.")
