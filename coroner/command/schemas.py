from coroner import providers
from coroner.access.actor import Actor
from coroner.access.positions import Position
from coroner.access.schemas import other_people
from coroner.command import media
from coroner.command.models import MediaRelease, Urgency
from coroner.forms.fields import Choice, Choices, Flag, LongText, Options, Text
from coroner.forms.schema import FormSchema
from coroner.ledger.queries import find_all
from coroner.planning.schemas import Lines


def _figures(actor: Actor) -> Options:
    figures, _ = providers.FIGURES_AND_ALERTS.of(actor).value
    return [(one.key, f"{one.full_label}: {one.value:,}") for one in figures.values()]


def _cleared_names(actor: Actor) -> Options:
    return [
        (one.id, ", ".join(map(str, filter(None, (one.name, one.age, one.city))))) for one in media.names_to_give(actor)
    ]


def _approved_releases(actor: Actor) -> Options:
    approved = find_all(actor, MediaRelease, MediaRelease.document_id.is_not(None))
    return [(one.id, f"{one.number}: {one.headline}") for one in reversed(approved)]


class BriefingSchema(FormSchema):
    situation = LongText(
        "Situation", required=True, hint="Planning and the other sections read this, so name no victim."
    )
    safety = LongText("Hazards and precautions", hint="Leave empty to use the current plan's safety message.")
    objectives = Lines("Objectives", hint="One to a line. Leave empty to use the current plan's.")
    actions = LongText("What is being done, and what comes next")


class TransferSchema(BriefingSchema):
    incoming_id = Choice("Incoming commander", other_people, required=True, section="Who takes over")
    stays_as_deputy = Flag("I stay on as Deputy Incident Commander")


class HandoverSchema(FormSchema):
    done = LongText("Done this shift")
    open_items = LongText("Still open", required=True, hint="Write “Nothing” if that is so.")
    watch_for = LongText("Watch out for")
    reach_me = Text("How to reach me")


class ReleaseSchema(FormSchema):
    headline = Text("Headline", required=True)
    body = LongText("Text", required=True, hint="Do not type names or counts here. Tick them below.")
    contact = Text("Media contact")
    figure_keys = Choices("Counts", _figures, hint="They are counted again, and frozen, when you save.")
    name_ids = Choices(
        "Names", _cleared_names, hint=f"Cleared for release and not yet given, {media.MOST_TO_TICK} at a time."
    )
    has_new_names = Flag("Give every cleared name that has not been given yet")
    has_every_name = Flag("Give every cleared name, including those given before")
    corrects_id = Choice("Earlier release that this corrects", _approved_releases, unknown="None")


class NamesakesSchema(FormSchema):
    namesakes = Flag("I have checked: the text means other people who have the same names")


class MessageSchema(FormSchema):
    to_position = Choice("To", Position, unknown="Not sure: let the message center route it")
    urgency = Choice("Urgency", Urgency, required=True)
    subject = Text("Subject", required=True)
    body = LongText("Message", required=True, hint="Give tag and report numbers, never a victim's name.")
    outside_sender = Text("Taken for", hint="If you are passing on a call, a radio message or a note: from whom")


class RoutingSchema(FormSchema):
    to_position = Choice("Route to", Position, required=True)
    note = Text("Note")


class ReplySchema(FormSchema):
    reply = LongText("Reply", hint="Leave empty to mark it as dealt with.")
