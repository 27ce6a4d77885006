from coroner.access.actor import Actor
from coroner.forms.capture import Signature
from coroner.forms.fields import Choice, Code, Flag, Moment, Phone, Scans, Secret, Text
from coroner.forms.schema import FormSchema
from coroner.ledger.queries import find_all
from morgue.certificates.schemas import DayDone
from morgue.release.models import DutyKind, FuneralHome, Gap, Ground
from morgue.stations.schemas import offer_only


def _funeral_homes(actor: Actor) -> list[tuple[str, str]]:
    """The last is always refused. Without it, a short list would leave only the right answer to give."""
    known = sorted(((home.id, home.name) for home in find_all(actor, FuneralHome)), key=lambda option: option[1])
    return [*known, ("unlisted", "One that is not listed")]


class FuneralHomeSchema(FormSchema):
    name = Text("Name", required=True)
    licence = Text("License number")
    contact = Text("Contact")
    phone = Phone("Phone")
    address = Text("Address")


class ClearSchema(FormSchema):
    appointment_at = Moment("When the funeral home comes", future=True, hint="It can be set later")
    reviewed = Flag("I have read each line above", required=True, missing="Read each line, then tick the box.")


class AppointmentSchema(FormSchema):
    appointment_at = Moment("When the funeral home comes", future=True, required=True)


class DoorSchema(FormSchema):
    scans = Scans(
        "Tags that you scan", required=True, section="1. You scan every bag", hint="From the bag, never from paper"
    )
    witness_scans = Scans("Tags that they scan", required=True, section="2. A second person scans every bag")
    second_badge = Code("Their badge or username", required=True)
    second_secret = Secret("Their PIN or password", required=True)
    funeral_home_id = Choice(
        "Funeral home that the driver names", _funeral_homes, required=True, section="3. The driver signs"
    )
    driver = Text("Driver's name", required=True)
    identity_shown = Text("Identification shown", required=True, hint="Its kind and number")
    vehicle = Text("Vehicle plate")
    signature = Signature("Driver's signature", required=True)


class SubstituteSchema(FormSchema):
    ground = Choice("What stands in", Ground, required=True)
    reference = Text(
        "Its reference and date", required=True, hint="Such as the order's number, or when the family signed"
    )
    recipient = Text("Funeral home or cemetery to receive the remains", required=True)

    def __init__(self, actor: Actor, gap: Gap) -> None:
        super().__init__(actor, exclude=() if gap.names_recipient else ("recipient",))
        offer_only(self, "ground", gap.grounds)


class RepatriationSchema(FormSchema):
    country = Text("Country", required=True)
    consular_certificate = Text(
        "Consular mortuary certificate", hint="Its number, or the consulate's word that none is needed"
    )
    health_letter = Text("Letter of non-contagion", hint="Who issued it, and when")
    transit_permit = Text("Transit permit number")
    receiver_abroad = Text("Funeral home that receives them abroad")
    carrier = Text("Carrier and flight")


class DutySchema(FormSchema):
    kind = Choice("What was done", DutyKind, required=True)
    done_on = DayDone("On", required=True)
    reference = Text("Their reference number")
