from dataclasses import dataclass
from datetime import datetime

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column

from coroner.access.permissions import Permission
from coroner.codes import Labelled
from coroner.ledger.records import Record, Sealed, sealed


class ItemKind(Labelled):
    REMAINS = "remains", "Remains"
    EFFECT = "effect", "Personal effect"
    EVIDENCE = "evidence", "Evidence"
    SPECIMEN = "specimen", "Specimen"
    REFERENCE_SAMPLE = "reference_sample", "Reference sample"
    CONTAINER = "container", "Container"


FOUND_KINDS = (ItemKind.REMAINS, ItemKind.EFFECT, ItemKind.EVIDENCE)


class ItemState(Labelled):
    """What kind of holder an item has. It has exactly one."""

    HELD = "held", "With staff"
    STORED = "stored", "In storage"
    AT_LABORATORY = "at_laboratory", "At a laboratory"
    OUT = "out", "Left the coroner's care"


IN_CARE = (ItemState.HELD, ItemState.STORED)


class Hazard(Labelled):
    SHARP = "sharp", "Sharp edges or fibers"
    FUEL = "fuel", "Fuel"
    CHEMICAL = "chemical", "Chemical"
    BIOLOGICAL = "biological", "Infectious"
    RADIOLOGICAL = "radiological", "Radioactive"
    EXPLOSIVE = "explosive", "Explosive or weapon"


class Contamination(Labelled):
    CLEAN = "clean", "Checked, none found"
    CONTAMINATED = "contaminated", "Contaminated"
    DECONTAMINATED = "decontaminated", "Decontaminated"


class Nearness(Labelled):
    ON = "on", "On the remains"
    NEAR = "near", "Near the remains"


class PositionSource(Labelled):
    DEVICE = "device", "The device's position"
    PHOTOGRAPH = "photograph", "A photograph"
    TYPED = "typed", "Typed"
    CELL = "cell", "The middle of its cell"


@dataclass(frozen=True, slots=True)
class FoundAt:
    words: str = ""
    latitude: float | None = None
    longitude: float | None = None
    accuracy_m: float | None = None
    source: PositionSource | None = None
    cell_id: str | None = None
    cell_name: str = ""
    """The site and the cell, as they were called then."""

    @property
    def point(self) -> tuple[float, float] | None:
        return None if self.latitude is None or self.longitude is None else (self.latitude, self.longitude)

    def __str__(self) -> str:
        degrees = "" if self.latitude is None else f"{self.latitude:.6f}, {self.longitude:.6f}"
        return "; ".join(filter(None, (self.cell_name, self.words, degrees)))


@dataclass(frozen=True)
class Outsider:
    """Someone with no account, who gives or receives an item."""

    name: str
    organization: str = ""
    identity_shown: str = ""
    is_family: bool = False
    """Their name would tell whose the item is, so positions that work blind do not see it."""

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.name, self.organization)))


class Item(Record):
    """Nothing in an item names a missing person or a donor, since positions that work blind read it.

    The custody columns, from `state` to `is_missing`, are written by `evidence.custody.moves` alone.
    """

    __tablename__ = "item"
    __table_args__ = (
        sa.UniqueConstraint("incident_id", "serial"),
        sa.Index(None, "incident_id", "kind", "state", "place_id"),
        sa.Index(None, "incident_id", "kind", "created_seq", "parent_id"),
    )
    noun = "Item"
    readable_with = Permission.ITEMS_VIEW

    serial: Mapped[int]
    pre_printed: Mapped[bool] = mapped_column(default=False)
    """Its number came from a tag that already existed, and was not issued for it."""
    kind: Mapped[ItemKind]
    parent_id: Mapped[str | None] = mapped_column(sa.ForeignKey("item.id"), index=True)
    """What it was split or taken from. Remains with no parent are a recovered bag."""
    near_id: Mapped[str | None] = mapped_column(sa.ForeignKey("item.id"), index=True)
    """The remains it lay on or near."""
    awaited_serial: Mapped[int | None] = mapped_column(index=True)
    """The tag of those remains, until they have synced."""
    found_at: Mapped[datetime]
    awaits_sync: Mapped[bool] = mapped_column(default=False)
    """It arrived before the scene's record of it did."""

    state: Mapped[ItemState] = mapped_column(default=ItemState.HELD)
    holder_id: Mapped[str | None] = mapped_column(sa.ForeignKey("account.id"), index=True)
    """Set exactly when the state is HELD. What is packed has its container's holder and place."""
    place_id: Mapped[str | None] = mapped_column(sa.ForeignKey("place.id"), index=True)
    container_id: Mapped[str | None] = mapped_column(sa.ForeignKey("item.id"), index=True)
    manifest_id: Mapped[str | None] = mapped_column(sa.ForeignKey("transport_manifest.id"), index=True)
    """The load it is travelling in now."""
    moved_at: Mapped[datetime]
    is_missing: Mapped[bool] = mapped_column(default=False)
    """A check did not find it where the record says. Its next move clears this."""
    spot: Sealed[str] = sealed("")
    """Where in its place, such as a rack and shelf."""
    outsider: Sealed[Outsider | None] = sealed(None)
    seal_number: Sealed[str] = sealed("")

    number: Sealed[str] = sealed("")
    description: Sealed[str] = sealed("")
    aliases: Sealed[tuple[str, ...]] = sealed(())
    """Other agencies' numbers for it."""
    found: Sealed[FoundAt] = sealed(FoundAt())
    found_by_id: Sealed[str | None] = sealed(None)
    nearness: Sealed[Nearness | None] = sealed(None)
    near_number: Sealed[str] = sealed("")
    hazards: Sealed[tuple[Hazard, ...]] = sealed(())
    contamination: Sealed[Contamination | None] = sealed(None)
    decontamination: Sealed[str] = sealed("")
    pronounced_by: Sealed[str] = sealed("")
    pronounced_at: Sealed[datetime | None] = sealed(None)

    @property
    def in_care(self) -> bool:
        return self.state in IN_CARE

    @property
    def warnings(self) -> list[str]:
        """What anyone about to open it must be told."""
        contaminated = self.contamination is Contamination.CONTAMINATED
        return [hazard.label for hazard in self.hazards] + ["Contaminated"] * contaminated
