from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column, relationship

from coroner.access.permissions import Permission
from coroner.codes import Labelled
from coroner.forms.capture import Strokes
from coroner.ledger.records import Record, Sealed, sealed
from evidence.items.models import Item, Outsider


class EffectState(Labelled):
    RECORDED = "recorded", "To be reviewed"
    EVIDENCE = "evidence", "Held as evidence"
    CLEARED = "cleared", "Cleared for return"
    RETURNED = "returned", "Returned"
    DISPOSED = "disposed", "Disposed of"
    VOID = "void", "Not an effect after all"


KEPT = (EffectState.RECORDED, EffectState.EVIDENCE, EffectState.CLEARED)


class Category(Labelled):
    JEWELLERY = "jewellery", "Jewelry or watch"
    WALLET = "wallet", "Wallet, purse or papers"
    CASH = "cash", "Cash"
    CLOTHING = "clothing", "Clothing or shoes"
    ELECTRONICS = "electronics", "Phone or other electronics"
    LUGGAGE = "luggage", "Bag or luggage"
    GLASSES = "glasses", "Glasses or medical aid"
    KEYS = "keys", "Keys"
    OTHER = "other", "Other"


@dataclass(frozen=True)
class CashCount:
    currency: str
    amount: Decimal
    counted_by_id: str
    witness_id: str
    counted_at: datetime


class Effect(Record):
    """What is known of an item of the kind EFFECT. Each such item has exactly one."""

    __tablename__ = "effect"
    noun = "Personal effect"
    readable_with = Permission.ITEMS_VIEW

    item_id: Mapped[str] = mapped_column(sa.ForeignKey("item.id"), unique=True)
    remains_id: Mapped[str | None] = mapped_column(sa.ForeignKey("item.id"), index=True)
    """The remains it is associated with. None means that its owner is not known."""
    state: Mapped[EffectState] = mapped_column(default=EffectState.RECORDED)
    in_catalogue: Mapped[bool] = mapped_column(default=False)
    keep_until: Mapped[date | None]
    category: Sealed[Category | None] = sealed(None)
    name_on_it: Sealed[str] = sealed("")
    """A name or inscription read off it. Only reconciliation is shown this."""
    holds_cash: Sealed[bool] = sealed(False)
    cash_counts: Sealed[tuple[CashCount, ...]] = sealed(())
    catalogue_photo_id: Sealed[str | None] = sealed(None)

    item: Mapped[Item] = relationship(viewonly=True, foreign_keys=[item_id], lazy="joined", innerjoin=True)

    @property
    def description(self) -> str:
        return self.item.description

    @property
    def cash(self) -> dict[str, Decimal]:
        """The newest count of each currency."""
        return {count.currency: count.amount for count in self.cash_counts}

    @property
    def is_kept(self) -> bool:
        return self.state in KEPT


class ClaimState(Labelled):
    OPEN = "open", "Waiting"
    UPHELD = "upheld", "Upheld"
    DECLINED = "declined", "Declined"


class EffectClaim(Record):
    __tablename__ = "effect_claim"
    noun = "Claim to an effect"
    readable_with = Permission.EFFECTS_RETURN

    effect_id: Mapped[str] = mapped_column(sa.ForeignKey("effect.id"), index=True)
    state: Mapped[ClaimState] = mapped_column(default=ClaimState.OPEN)
    person_id: Mapped[str | None] = mapped_column(index=True)
    """The missing person it is said to belong to, where the claim came through their record."""
    claimant: Sealed[str] = sealed("")
    contact: Sealed[str] = sealed("")
    owner: Sealed[str] = sealed("")
    """Whose they say it was, and how they are related."""
    grounds: Sealed[str] = sealed("")
    decision: Sealed[str] = sealed("")


class Entitlement(Labelled):
    HEIR = "heir", "Heir, or the estate's representative"
    CLAIM = "claim", "Their claim was upheld"
    OWNER = "owner", "The living owner"
    CARRIER = "carrier", "For the family, by their written authority"
    ADMINISTRATOR = "administrator", "Public administrator"
    INVESTIGATOR = "investigator", "Investigating agency"
    DISPOSAL = "disposal", "For disposal, unclaimed"


class EffectReceipt(Record):
    __tablename__ = "effect_receipt"
    noun = "Receipt for effects"
    readable_with = Permission.EFFECTS_RETURN

    serial: Mapped[int]
    given_by_id: Mapped[str] = mapped_column(sa.ForeignKey("account.id"))
    entitlement: Mapped[Entitlement]
    effect_ids: Sealed[tuple[str, ...]] = sealed(())
    recipient: Sealed[Outsider] = sealed(Outsider(""))
    note: Sealed[str] = sealed("")
    signature: Sealed[Strokes] = sealed(())
