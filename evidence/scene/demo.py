"""The demo's search and its finds. Remains end in the hands of recovery or of transport, for the morgue to receive."""

import io
from datetime import timedelta
from itertools import groupby
from typing import Any

from PIL import Image, ImageDraw, ImageFont

from coroner import clock
from coroner.access.positions import Position
from coroner.demo.cast import Person, Stage
from coroner.demo.stage import Demo, placeholder_picture
from coroner.incidents.models import PlaceKind
from coroner.incidents.places import places
from coroner.ledger.queries import find_all
from coroner.ledger.transactions import transaction
from coroner.logistics.ground.models import Vehicle, VehicleKind
from coroner.numbers import Number
from evidence.custody import checks, laboratory
from evidence.custody import service as custody
from evidence.custody.holds import place_hold
from evidence.custody.models import HoldKind
from evidence.items.models import Hazard, Item, ItemKind, Nearness, Outsider
from evidence.items.service import tag_item
from evidence.labels.service import reserve_block
from evidence.photos.reading import check_file
from evidence.scene import finds, search
from evidence.scene.grid import Grid
from evidence.scene.models import Address, Method, RequestOutcome, Site
from evidence.scene.offline import devices
from evidence.scene.offline.envelopes import Header
from evidence.scene.offline.models import EntryKind, Logged
from evidence.scene.offline.sync import take_in_opened
from evidence.scene.positions import Position as Fix
from evidence.scene.registers import REQUESTS, TEAMS

_GRID = Grid((39.91275, -121.04915), 8, 6, 25, 12)
_HOUSES = [Address(f"{2 * n + 1} Ridge Lane", (39.9107 - n * 0.00006, -121.0494 + n * 0.0004)) for n in range(5)]
_PHOTOGRAPHED = 12  # each stored file waits for the disk, so a large demo photographs only the first few
_POCKETS = ("Brown leather wallet", "Black nylon wallet", "Red fabric purse", "White metal card holder")


def search_and_recover(demo: Demo) -> None:
    with demo.at_hour(4), transaction():
        site, tags = _lay_out(demo)
    _recover(demo, tags)
    with transaction():
        _mark_searched(demo, site)
        _collect_evidence(demo)
        _take_requests(demo)
    _use_a_tag_twice(demo, str(Number(demo.staff[Position.RECOVERY].incident.code, tags[-1])))


def _lay_out(demo: Demo) -> tuple[Site, range]:
    oic, team = demo.staff[Position.SCENE_OIC], demo.staff[Position.RECOVERY]
    site = search.add_site(oic, name=places(oic, PlaceKind.SCENE)[0].name, grid=_GRID)
    search.set_picture(oic, site, check_file("sketch.png", _sketch()), ((39.9134, -121.0504), (39.9098, -121.0457)))
    search.add_site(oic, name="Ridge Lane houses", addresses=_HOUSES)
    members = (team.id, demo.staff[Position.SCENE_PHOTOGRAPHER].id, demo.staff[Position.PROPERTY].id)
    first = TEAMS.add(oic, {"name": "Team Alpha", "member_ids": members})
    second = TEAMS.add(oic, {"name": "Team Bravo", "others": "Six county search and rescue volunteers"})
    search.assign_cells(oic, site, range(32, 40), team_id=first.id)
    search.assign_cells(oic, site, range(40, 44), team_id=second.id)
    late = clock.now() - timedelta(minutes=47)
    devices.enrol(demo.staff[Position.TRANSPORT], name="Truck tablet", keeps_storage=True, device_time=late)
    wanted = 2 * len(demo.victims) + 20
    blocks = [reserve_block(oic, team=first.name, how_many=min(wanted - n, 1000)) for n in range(0, wanted, 1000)]
    reserve_block(oic, team=second.name, how_many=30)
    return site, range(blocks[0].first_serial, blocks[-1].last_serial + 1)


def _recover(demo: Demo, tags: range) -> None:
    team, driver, keeper = (demo.staff[one] for one in (Position.RECOVERY, Position.TRANSPORT, Position.PROPERTY))
    numbers = (str(Number(team.incident.code, serial)) for serial in tags)
    picture = check_file("scene.jpg", placeholder_picture("As found"))
    morgue = places(team, PlaceKind.MORGUE)[0].id
    vans = find_all(team, Vehicle, Vehicle.kind == VehicleKind.REMOVAL_VAN)
    van = next((one.id for one in vans if one.can_travel), None)
    bags: dict[int, Item] = {}

    def find(person: Person) -> None:
        point = _GRID.point(min(max(demo.rng.gauss(4, 1.6), 0.1), 7.9), min(max(demo.rng.gauss(2.2, 0.9), 0.1), 3.9))
        found = finds.locate(team, position=Fix(*point, demo.rng.choice((3, 4, 6))))
        with clock.pretend(person.found_at):
            bags[person.index] = remains = finds.record_find(
                team,
                kind=ItemKind.REMAINS,
                number=next(numbers),
                found=found,
                files=[picture] if person.index < _PHOTOGRAPHED else [],
                has_scale=True,
                hazards=(Hazard.FUEL, Hazard.SHARP)[: max(0, person.index % 9 - 6)],
                pronounced_by="County fire paramedic",
                pronounced_at=person.found_at,
            )
            demo.remains[person.index] = remains.id
            if person.index % 4 == 3 and person.index < 100:
                on_it: dict[str, Any] = {"near_number": remains.number, "nearness": Nearness.ON, "found": found}
                pocket = _POCKETS[person.index // 4 % len(_POCKETS)]
                wallet = finds.record_find(
                    team, kind=ItemKind.EFFECT, number=next(numbers), description=pocket, **on_it
                )
                if person.stage >= Stage.IN_TRANSIT:
                    custody.hand_over(team, wallet, receiver_id=keeper.id, purpose="Safe keeping")

    demo.for_each(demo.reached(Stage.AT_SCENE), find)
    # Those found within the same hour go together; none is due at the morgue until two hours after it was found.
    travelling = sorted(demo.reached(Stage.IN_TRANSIT), key=lambda one: (one.stage is Stage.IN_TRANSIT, one.found_at))
    for _, together in groupby(
        travelling, lambda one: (one.stage > Stage.IN_TRANSIT, one.found_at.timestamp() // 3600)
    ):
        load = list(together)
        with clock.pretend(load[-1].found_at + timedelta(minutes=40)):
            checks.load_vehicle(
                team,
                [bags[person.index] for person in load],
                driver_id=driver.id,
                destination_id=morgue,
                vehicle_id=van,
                vehicle="Removal van 1",
            )


def _mark_searched(demo: Demo, site: Site) -> None:
    team = demo.staff[Position.RECOVERY]
    for hour, cells, method, whole in (
        (30, range(16), Method.LINE, True),
        (54, range(16, 29), Method.LINE, True),
        (72, (11, 12, 19, 20), Method.SIFTING, True),
        (78, (29, 30, 31), Method.HANDS, False),
    ):
        with demo.at_hour(hour):
            search.record_pass(team, site, cells, method=method, is_complete=whole)


def _collect_evidence(demo: Demo) -> None:
    keeper = demo.staff[Position.PROPERTY]

    def collect(description: str, cell: str) -> Item:
        return finds.record_find(
            keeper, kind=ItemKind.EVIDENCE, description=description, found=finds.locate(keeper, cell=cell)
        )

    with demo.at_hour(9):
        recorder, soil = collect("Orange metal recorder case", "F2"), collect("Soil smelling of fuel, in a tin", "D3")
        parts = [collect("Seat frame fragment", "C2"), collect("Lap belt with buckle", "C2")]
    with demo.at_hour(10):
        investigator = Outsider("Duty investigator (fictional)", "Air safety board", "Agency badge")
        custody.hand_to_outsider(keeper, recorder, outsider=investigator, signature=demo.signature(), purpose="Readout")
        tote = tag_item(keeper, ItemKind.CONTAINER, description="Gray evidence tote", place_id=parts[0].place_id)
        custody.pack(keeper, tote, parts)
        place_hold(keeper, parts[1].id, kind=HoldKind.EVIDENCE, reason="For the survival factors study.")
        laboratory.send_to_laboratory(
            keeper,
            [soil],
            laboratory="State materials laboratory",
            courier="Duty courier (fictional)",
            signature=demo.signature(),
            due_on=keeper.incident.today() + timedelta(days=1),
            tests="Fuel type",
        )


def _use_a_tag_twice(demo: Demo, number: str) -> None:
    """The two copies of one tag ended up on two things, which the OIC has yet to settle."""
    for position, hour, description, cell in (
        (Position.RECOVERY, 77, "Overhead bin door", "B4"),
        (Position.SCENE_PHOTOGRAPHER, 77.6, "Oxygen bottle, dented", "F4"),
    ):
        actor = demo.staff[position]
        with demo.at_hour(hour):
            name = "Scene phone 1" if position is Position.RECOVERY else "Scene phone 2"
            device = devices.enrol(actor, name=name, keeps_storage=True, device_time=clock.now())
            logged = Logged(
                EntryKind.FIND, clock.now(), number, kind=ItemKind.EVIDENCE, description=description, cell=cell
            )
        with demo.at_hour(79):
            header = Header(position.value, actor.incident.id, device.id, actor.id, b"", b"")
            take_in_opened(actor, header, logged, [check_file("scene.jpg", placeholder_picture("As found"))])


def _sketch() -> bytes:
    sheet = Image.new("RGB", (800, 800), "#f4f1e8")
    pen = ImageDraw.Draw(sheet)
    for step in range(1, 7):
        pen.ellipse((430 - 95 * step, 250 - 55 * step, 430 + 95 * step, 250 + 55 * step), outline="#d5c9ab", width=2)
    pen.line(((0, 595), (800, 750)), "#c3bdb0", 14)
    pen.line(((60, 0), (110, 220), (70, 430), (120, 800)), "#a9cdea", 6, "curve")
    pen.text((785, 15), "Drawn placeholder", "#526070", ImageFont.load_default(18), "ra")
    content = io.BytesIO()
    sheet.save(content, "PNG", compress_level=1)
    return content.getvalue()


def _take_requests(demo: Demo) -> None:
    oic = demo.staff[Position.SCENE_OIC]
    with demo.at_hour(44):
        bones = {"where": "Creek below Forest Road 14", "seen": "Bones on the bank", "caller": "County fire, Engine 12"}
        request = REQUESTS.add(oic, bones)
        search.close_request(oic, request, outcome=RequestOutcome.NOT_HUMAN, note="Deer, says the anthropologist.")
    with demo.at_hour(78.5):
        seat = {"where": "Orchard behind 9 Ridge Lane", "seen": "An aircraft seat, with clothing beside it"}
        REQUESTS.add(oic, seat | {"caller": "The landowner", "position": Fix(39.9101, -121.0476)})
