"""A store on the fourth day: pouches are running short, and requests stand at every step."""

from datetime import timedelta
from decimal import Decimal

from coroner import clock
from coroner.access.positions import Position
from coroner.demo.cast import made_up_name, made_up_phone
from coroner.demo.stage import Demo, DemoStep
from coroner.incidents.models import PlaceKind
from coroner.incidents.places import places
from coroner.ledger.queries import find_all
from coroner.ledger.transactions import transaction
from coroner.logistics.supply import catalogue, forecast, offers, orders, requests, stock
from coroner.logistics.supply.models import MovementKind, OrderSource, Priority, ResourceKind, StockItem
from coroner.logistics.supply.stock_registers import DONATIONS, HOURS, VOLUNTEERS

_DAYS_LEFT = {"Body pouch, heavy duty": "1.4", "N95 respirator": "2.5", "Disinfectant": "2.2"}


def _fill(demo: Demo) -> None:
    with transaction():
        items = _stock_the_store(demo)
        _request_and_order(demo, items)
        _take_offers(demo, items)


def _stock_the_store(demo: Demo) -> dict[str, StockItem]:
    supply = demo.staff[Position.SUPPLY_UNIT]
    (morgue,) = places(supply, PlaceKind.MORGUE)[:1]
    with demo.at_hour(2):
        catalogue.load_catalogue(supply)
        forecast.set_outlook(supply, cases_a_day=max(12, len(demo.victims) // 3), people_on_shift=len(demo.staff))
    items, foreseen = {item.name: item for item in find_all(supply, StockItem)}, forecast.forecasts(supply)
    for name, item in items.items():
        use = foreseen[item.id].daily_use
        days = Decimal(_DAYS_LEFT.get(name) or demo.rng.randint(6, 12))
        left = 6 if item.is_accountable else int(use * days) + (0 if name in _DAYS_LEFT else (item.reserve or 0) + 5)
        used = int(use * 3) if item.per_shift or name in _DAYS_LEFT else 0
        with demo.at_hour(3):
            stock.record_movement(supply, item_id=item.id, kind=MovementKind.BROUGHT, quantity=left + used)
        with demo.at_hour(demo.rng.uniform(30, 76)):
            if used:
                stock.record_movement(
                    supply, item_id=item.id, kind=MovementKind.ISSUED, quantity=used, place_id=morgue.id
                )
    lent = (
        ("Camera", "CAM-01", Position.MORGUE_PHOTOGRAPHER),
        ("Camera", "CAM-02", Position.SCENE_PHOTOGRAPHER),
        ("GPS receiver", "GPS-01", Position.RECOVERY),
        ("Barcode scanner", "SCN-01", Position.RECEIVING),
        ("Tablet", "TAB-04", Position.TRACKER),
    )
    with demo.at_hour(5):
        loans = [
            stock.lend(supply, item_id=items[name].id, mark=mark, holder_id=demo.staff[who].id)
            for name, mark, who in lent
        ]
    with demo.at_hour(52):
        stock.take_back(supply, loans[-1])
    return items


def _request_and_order(demo: Demo, items: dict[str, StockItem]) -> None:
    staff, supply, oic = demo.staff, demo.staff[Position.SUPPLY_UNIT], demo.staff[Position.LOGISTICS_OIC]
    morgue_id = places(supply, PlaceKind.MORGUE)[0].id
    medical, vendor = "Tamarack Medical Supply (fictional)", OrderSource.VENDOR
    with demo.at_hour(8):
        gloves = forecast.request_more(supply, items["Nitrile gloves"], quantity=120, priority=Priority.ROUTINE)
        suits = requests.raise_request(
            staff[Position.MORGUE_OPERATIONS_OIC], item_id=items["Coverall"].id, quantity=200, place_id=morgue_id
        )
        dentists = requests.raise_request(
            staff[Position.EXAMINATION_OIC],
            description="Forensic odontologists, for five days",
            kind=ResourceKind.PERSONNEL,
            quantity=2,
            priority=Priority.URGENT,
            place_id=morgue_id,
        )
    with demo.at_hour(9):
        for request in (gloves, suits, dentists):
            requests.approve(oic, request)
        bought = [
            orders.place_order(
                supply,
                request_id=request.id,
                source=vendor,
                agency=medical,
                quantity=request.quantity,
                unit_price=Decimal(price),
                eta=clock.now() + timedelta(hours=20),
            )
            for request, price in ((gloves, "11.85"), (suits, "7.40"))
        ]
        aid = orders.place_order(
            supply,
            request_id=dentists.id,
            source=OrderSource.MUTUAL_AID,
            agency="Tamarack County Coroner",
            reference="MA-0417",
            quantity=2,
            eta=clock.now() + timedelta(hours=16),
        )
    with demo.at_hour(29):
        orders.receive(supply, order_id=aid.id, quantity=2)
        orders.receive(supply, order_id=bought[0].id, quantity=120, note="Packing slip 88213")
        orders.receive(supply, order_id=bought[1].id, quantity=125, note="The rest is on back order")
        orders.set_eta(supply, bought[1], eta=demo.now + timedelta(hours=9), reason="Back order")
        stock.issue(supply, suits, quantity=125, note="Morgue store")
    with demo.at_hour(74):
        masks = forecast.request_more(supply, items["N95 respirator"], quantity=800, priority=Priority.ROUTINE)
        requests.approve(oic, masks)
    for hour, who, words in (
        (77, Position.SCENE_OIC, "Light tower with generator"),
        (79, Position.RECOVERY, "Light tower"),
    ):
        with demo.at_hour(hour):
            requests.raise_request(
                staff[who], description=words, kind=ResourceKind.EQUIPMENT, quantity=2, purpose="To search after dark."
            )


def _take_offers(demo: Demo, items: dict[str, StockItem]) -> None:
    supply, commander = demo.staff[Position.SUPPLY_UNIT], demo.staff[Position.COMMANDER]
    with demo.at_hour(26):
        tissues = {"description": "Boxes of tissues", "quantity": 48, "item_id": items["Tissues"].id}
        gift = DONATIONS.add(supply, tissues | {"donor": "Eldergrove Market (fictional)", "value": Decimal("96.00")})
        offers.approve(commander, gift)
        offers.receive_donation(supply, gift)
        DONATIONS.add(supply, {"description": "Wool blankets", "quantity": 40, "donor": "Alder Grange (fictional)"})
        volunteers = [
            VOLUNTEERS.add(
                supply,
                {"name": " ".join(made_up_name(demo.rng)), "phone": made_up_phone(demo.rng), "skills": skills}
                | {"organization": "Alder County volunteers", "is_briefed": True, "hourly_value": Decimal("28.00")},
            )
            for skills in ("Spanish interpreter", "Driver", "Child care")
        ]
        for volunteer in volunteers[:2]:
            offers.approve(commander, volunteer)
    with demo.at_hour(56):
        for volunteer in volunteers[:2]:
            day = supply.incident.today()
            HOURS.add(
                supply, {"volunteer_id": volunteer.id, "day": day, "hours": Decimal("6.50"), "work": volunteer.skills}
            )


STEP = DemoStep(12, "Stocking the supply store", _fill)
