from coroner.access import staffing
from coroner.access.actor import Actor
from coroner.access.grants import permissions_of
from coroner.access.models import Account, Assignment
from coroner.forms.capture import Signature
from coroner.forms.fields import Choice, Code, Day, Flag, LongText, Moment, Options, Scan, Scans, Text
from coroner.forms.schema import FormSchema
from coroner.incidents.places import place_options
from coroner.ledger.derived import kept_until_change
from coroner.ledger.queries import find_all
from coroner.logistics.ground.service import vehicle_options
from evidence.custody.models import HoldKind, SealState
from evidence.items.service import HANDLERS

ONE_A_LINE = "Scan each tag, or type one to a line"


def _staff_options(assignments: list[Assignment]) -> Options:
    named: dict[str, str] = {}
    for held in assignments:
        if not permissions_of(held.position).isdisjoint(HANDLERS):
            named.setdefault(held.account_id, f"{held.account.name} ({held.position.label})")
    return sorted(named.items(), key=lambda option: option[1].casefold())


@kept_until_change(Assignment, Account)
def handlers(actor: Actor) -> Options:
    """Every handover lists them. The service checks the one chosen afresh."""
    return _staff_options([held for held in staffing.current_assignments(actor) if held.account.is_active])


def other_handlers(actor: Actor) -> Options:
    return [option for option in handlers(actor) if option[0] != actor.account_id]


def handlers_ever(actor: Actor) -> Options:
    """Someone who has gone home may still hold an item on the record."""
    return _staff_options(find_all(actor, Assignment))


class _SealFields(FormSchema):
    seal_state = Choice("State of the seal", SealState, unknown="Not checked")
    seal_number = Code("Seal number", longest=40)


class TagsSchema(FormSchema):
    numbers = Scans("Tags", required=True, hint=ONE_A_LINE)


class _Handover(TagsSchema):
    receiver_id = Choice("Who receives them", other_handlers, required=True)
    place_id = Choice("Where", place_options, unknown="Where they are now")
    purpose = Text("Purpose")


class _Taking(TagsSchema):
    giver_id = Choice("Who gives them to you", handlers_ever, unknown="Nobody: they are in storage")
    place_id = Choice("Where", place_options, unknown="Not stated")
    purpose = Text("Purpose")


class _Storing(TagsSchema):
    place_id = Choice("Place", place_options, required=True)
    spot = Text("Shelf or position", longest=40)


class _Moving(TagsSchema):
    place_id = Choice("Where they are now", place_options, unknown="The same place")
    note = Text("Note")


class _Outsider(TagsSchema):
    name = Text("Their name", required=True)
    organization = Text("Their agency", required=True)
    identity_shown = Text("Identity they showed", hint="Such as a badge and its number")
    purpose = Text("Purpose", required=True)
    signature = Signature("Their signature", required=True)


class _TakingBack(TagsSchema):
    place_id = Choice("Where", place_options, required=True)
    note = Text("Who brought them, and why")
    signature = Signature("Their signature, if they are here")


class _Paper(TagsSchema):
    happened_at = Moment("When, by the paper", required=True)
    giver_id = Choice("Given by", handlers_ever, unknown="Nobody: taken from storage")
    receiver_id = Choice("Received by", handlers_ever, unknown="Nobody: left in the place below")
    place_id = Choice("Where", place_options, unknown="Not stated")
    purpose = Text("Purpose")
    paper = Text("Which paper", required=True, hint="Its sheet number, and where it is filed")


# marshmallow puts the fields of the last base first, so the seal comes at the end of each form.
class HandoverSchema(_SealFields, _Handover):
    pass


class TakeSchema(_SealFields, _Taking):
    pass


class StoreSchema(_SealFields, _Storing):
    pass


class MoveSchema(_SealFields, _Moving):
    pass


class OutsiderSchema(_SealFields, _Outsider):
    pass


class TakeBackSchema(_SealFields, _TakingBack):
    pass


class PaperSchema(_SealFields, _Paper):
    pass


class PackSchema(FormSchema):
    number = Scan("The container's tag", required=True, hint="A fresh tag makes a new container")
    numbers = Scans("What goes in it", required=True, hint=ONE_A_LINE)
    seal_number = Code("Seal number, if you seal it now", longest=40)


class LoadSchema(TagsSchema):
    giver_id = Choice("Who gives them to you", handlers_ever, unknown="Nobody: I hold them")
    driver_id = Choice("Driver", handlers, required=True)
    vehicle_id = Choice("Vehicle", vehicle_options, unknown="Not listed")
    vehicle = Text("Vehicle's name or plate", longest=80, hint="If Ground Support does not list it")
    destination_id = Choice("Going to", place_options, required=True)
    seal_number = Code("Seal on the doors", longest=40)


class ArrivalSchema(FormSchema):
    numbers = Scans("Every tag that came off the vehicle", hint=ONE_A_LINE)
    is_empty = Flag("There is no tag to scan: the vehicle is empty")
    seal_number = Code("Seal on the doors", longest=40)


class AuditSchema(FormSchema):
    place_id = Choice("Place", place_options, required=True)
    numbers = Scans("Every tag that is there", hint=ONE_A_LINE)
    is_empty = Flag("There is no tag to scan: the place is empty")


class LoanSchema(TagsSchema):
    laboratory = Text("Laboratory", required=True)
    tests = Text("Tests asked for", required=True)
    due_on = Day("Due back", required=True)
    tracking_number = Code("Tracking number", longest=60)
    courier = Text("Who takes them away", required=True)
    signature = Signature("Their signature", required=True)


class ExtendSchema(FormSchema):
    due_on = Day("Now due back", required=True)
    reason = Text("Reason", required=True)


class HoldSchema(FormSchema):
    kind = Choice("Why it must stay", HoldKind, required=True)
    reason = LongText("Reason", required=True, hint="Staff who work blind read this, so name no missing person.")
    asked_by = Text("Agency that asked for it")


class SettleSchema(FormSchema):
    outcome = LongText("What you found out, and what was done", required=True, hint="It is printed with the chain.")
