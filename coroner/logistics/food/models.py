from dataclasses import dataclass
from decimal import Decimal

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column

from coroner.access.permissions import Permission
from coroner.codes import Labelled
from coroner.ledger.records import Record, Sealed, sealed


class Diners(Labelled):
    STAFF = "staff", "Staff"
    FAMILIES = "families", "Families"


class Portion(Labelled):
    STAFF_MEALS = "staff_meals", "Staff meals"
    STAFF_WATER = "staff_water", "Staff water"
    FAMILY_MEALS = "family_meals", "Family meals"
    FAMILY_WATER = "family_water", "Family water"


@dataclass(frozen=True)
class FoodRequest:
    portion: Portion
    request_id: str


class MealPlan(Record):
    """One site for one period. Its staff are not stored: they are counted from the check-ins."""

    __tablename__ = "meal_plan"
    noun = "Meal plan"
    readable_with = Permission.LOGISTICS_VIEW

    period_id: Mapped[str] = mapped_column(sa.ForeignKey("operational_period.id"))
    place_id: Mapped[str] = mapped_column(sa.ForeignKey("place.id"))
    extra_staff: Sealed[int | None] = sealed(None)
    families: Sealed[int | None] = sealed(None)
    meals_each: Sealed[int | None] = sealed(None)
    litres_each: Sealed[Decimal | None] = sealed(None)
    menu: Sealed[str] = sealed("")
    requests: Sealed[tuple[FoodRequest, ...]] = sealed(())


class DietaryNeed(Record):
    """A count and never a name, since a diet can tell of someone's health or faith."""

    __tablename__ = "dietary_need"
    noun = "Dietary need"
    readable_with = Permission.LOGISTICS_VIEW

    place_id: Mapped[str] = mapped_column(sa.ForeignKey("place.id"))
    diet: Sealed[str] = sealed("")
    diners: Sealed[Diners] = sealed(Diners.STAFF)
    people: Sealed[int] = sealed(0)
