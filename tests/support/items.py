"""Tagged items for any test. `staff` is the fixture of that name."""

import io

from PIL import Image

from coroner.access.positions import Position
from coroner.incidents.models import PlaceKind
from coroner.incidents.places import places
from coroner.ledger.queries import find_all
from coroner.numbers import Number
from evidence.custody import service as custody
from evidence.items.models import Item, ItemKind, Nearness
from evidence.items.service import tag_item
from evidence.photos.reading import check_file

SIGNATURE = (((10, 10), (60, 90), (120, 20), (200, 110)),)


def tag_number(serial, code="TST"):
    """A valid number, as on a pre-printed tag."""
    return str(Number(code, serial))


def place_of(staff, kind=PlaceKind.MORGUE):
    return places(staff(Position.COMMANDER), kind)[0]


def held_by(actor, account_id):
    return find_all(actor, Item, Item.holder_id == account_id)


def tagged(staff, kind=ItemKind.REMAINS, *, by=None, **details):
    """Held by `by`, or by the recovery team at the scene."""
    details.setdefault("place_id", place_of(staff, PlaceKind.SCENE).id)
    return tag_item(by or staff(Position.RECOVERY), kind, **details)


def remains_in_transit(staff, **details):
    """Held by transport, ready for the morgue to receive."""
    remains = tagged(staff, **details)
    custody.hand_over(staff(Position.RECOVERY), remains, receiver_id=staff(Position.TRANSPORT).id)
    return remains


def wallet_on(staff, remains, description="Brown leather wallet"):
    """The item; `effects.service.effect_of` gives its effect."""
    return tagged(staff, ItemKind.EFFECT, description=description, near_number=remains.number, nearness=Nearness.ON)


def jpeg(color="gray", size=(64, 48)):
    content = io.BytesIO()
    Image.new("RGB", size, color).save(content, "JPEG")
    return content.getvalue()


def checked_picture(color="gray"):
    """Ready for `photos.service.attach`."""
    return check_file("picture.jpg", jpeg(color))
