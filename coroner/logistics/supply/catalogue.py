"""A starting catalogue for a disaster morgue. Its rates are planning guesses, for the Supply Unit to correct."""

from decimal import Decimal

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.intake.values import fold
from coroner.ledger.actions import Action
from coroner.ledger.queries import find_all
from coroner.ledger.transactions import command
from coroner.ledger.writing import save
from coroner.logistics.supply.models import Shelf, StockItem

LISTED = Action("stock.listed", "Added an item from the starting catalog")

# Name, unit, use for each case, use for each person on a shift, reserve, units in a pack.
_CATALOGUE: dict[Shelf, tuple[tuple[str, str, str, str, int, int], ...]] = {
    Shelf.REMAINS: (
        ("Body pouch, heavy duty", "each", "1.5", "", 20, 10),
        ("Body pouch, child", "each", "0.05", "", 5, 5),
        ("Remains bag, small", "each", "2", "", 50, 50),
        ("Waterproof tag", "each", "3", "", 100, 100),
        ("Numbered seal", "each", "3", "", 100, 100),
        ("Property bag", "each", "2", "", 50, 100),
        ("Marker flag", "each", "2", "", 50, 100),
    ),
    Shelf.PROTECTIVE: (
        ("Nitrile gloves", "box of 100", "0.2", "0.1", 10, 10),
        ("Coverall", "each", "", "1", 25, 25),
        ("N95 respirator", "each", "", "1.5", 40, 20),
        ("Face shield", "each", "", "0.25", 10, 10),
        ("Boot covers", "pair", "", "1", 25, 50),
        ("Cut-resistant gloves", "pair", "0.1", "", 6, 6),
    ),
    Shelf.EXAMINATION: (
        ("DNA sample tube", "each", "3", "", 50, 50),
        ("Cheek swab kit", "each", "3", "", 25, 25),
        ("Fingerprint card", "each", "2", "", 25, 100),
        ("Toxicology kit", "each", "1", "", 10, 10),
        ("Scalpel blade", "each", "4", "", 50, 100),
        ("Photographic scale", "each", "1", "", 20, 50),
    ),
    Shelf.CLEANING: (
        ("Biohazard waste bag", "each", "3", "", 50, 100),
        ("Sharps container", "each", "0.1", "", 4, 1),
        ("Disinfectant", "gallon", "0.25", "", 4, 4),
        ("Absorbent pad", "each", "4", "", 50, 50),
    ),
    Shelf.OFFICE: (
        ("Label sheet, waterproof", "each", "1", "", 25, 100),
        ("Case folder", "each", "2", "", 25, 50),
        ("Tissues", "box", "0.5", "", 12, 12),
    ),
}
_EQUIPMENT = ("Camera", "Tablet", "Barcode scanner", "GPS receiver", "Label printer", "Stretcher", "Generator")


@command(Permission.SUPPLY_MANAGE)
def load_catalogue(actor: Actor) -> int:
    """Adds the items that are not listed yet, and says how many."""
    items = [
        StockItem(
            name=name,
            shelf=shelf,
            unit=unit,
            per_case=Decimal(per_case) if per_case else None,
            per_shift=Decimal(per_shift) if per_shift else None,
            reserve=reserve,
            pack=pack,
        )
        for shelf, rows in _CATALOGUE.items()
        for name, unit, per_case, per_shift, reserve, pack in rows
    ]
    items += [StockItem(name=name, shelf=Shelf.EQUIPMENT, is_accountable=True) for name in _EQUIPMENT]
    listed = {fold(item.name) for item in find_all(actor, StockItem)}
    return len([save(actor, item, LISTED) for item in items if fold(item.name) not in listed])
