"""The team's briefing sheet, what they leave with the family, and the notice to a consulate."""

from coroner import clock
from coroner.access.actor import Actor
from coroner.intake.values import write_phone
from coroner.printing.document import Document
from family_assistance.handouts import Handout
from family_assistance.kin import authority, liaison, relatives
from family_assistance.kin.models import Tie
from family_assistance.languages import _, mark
from family_assistance.missing.models import MissingPerson
from family_assistance.notification.models import Notification

ON_THE_VISIT = (
    "Go in person, two together. Check who you are speaking to before you say anything.",
    "Sit down somewhere private. Use the person's name, and say “died” or “dead”.",
    "Say how the identification was made. Do not guess at the cause, or at suffering.",
    "Do not leave anyone alone. Leave the handout, and say who will call and when.",
)
WHAT_HAPPENS_NEXT = (
    mark("Choose a funeral home. There is no need to decide today, and you may choose any that you wish."),
    mark("The next of kin signs an authorization. The coroner releases your relative only to that funeral home."),
    mark(
        "If nothing is decided within a set number of days, the law lets the right to decide pass to other relatives. "
        "We will speak with you first."
    ),
    mark("The funeral home registers the death and can order certified copies of the death certificate for you."),
    mark("Belongings are returned separately. You choose whether to have them, and whether they are cleaned first."),
    mark("The name is not given to the media before you have been told. Tell us if others in the family need time."),
)
FURTHER_REMAINS = mark(
    "Further remains may be identified later. You choose whether to be told each time, once at the end, or never."
)


def briefing_sheet(actor: Actor, person: MissingPerson, notification: Notification) -> bytes:
    sheet = Document(
        actor,
        "Notification briefing",
        f"{person.name}, {person.number}. For the team: do not leave it with the family.",
    )
    sheet.paragraph(
        "Open the notification again just before you go in, to be sure that the identification still stands."
    )
    sheet.heading("How identity was established")
    sheet.facts(identification_facts(actor, person, notification))
    ties, control = relatives.ties_of(actor, person), authority.who_controls(actor, person)
    sheet.heading("The family")
    rows = [(tie.label, _reach(actor, tie), _cautions(actor, tie)) for tie in ties]
    sheet.table(("Relative", "Where", "Take care"), rows, (3, 4, 4), "No relative is recorded.")
    disputed = " They are in dispute." if authority.open_disputes(actor, person) else ""
    days = f" Once told, they have {control.days_to_act} days to act." if control.days_to_act else ""
    sheet.paragraph(f"Who controls disposition. {control.reasoning[-1]}{disputed or days}")
    sheet.heading("On the visit")
    sheet.paragraph("\n".join(f"•  {line}" for line in ON_THE_VISIT))
    sheet.heading("What happens next")
    sheet.paragraph("\n".join(f"•  {line}" for line in next_steps(notification)))
    return sheet.render()


def identification_facts(actor: Actor, person: MissingPerson, notification: Notification) -> list[tuple[str, str]]:
    approved_at = clock.write_moment(notification.created_at, actor.incident.zone)
    return [
        ("Person", f"{person.name}. {person.summary}"),
        ("Nationality", person.nationality),
        ("Remains", notification.case_number + (". Incomplete: more may be identified." * notification.is_partial)),
        ("Identified by", ", ".join(notification.methods)),
        ("In plain words", notification.summary),
        ("Approved", f"{approved_at}, by {notification.approved_by}"),
    ]


def next_steps(notification: Notification) -> tuple[str, ...]:
    return (*WHAT_HAPPENS_NEXT, FURTHER_REMAINS) if notification.is_partial else WHAT_HAPPENS_NEXT


def _reach(actor: Actor, tie: Tie) -> str:
    return "\n".join(filter(None, (write_phone(tie.relative.phone, actor.incident.phone_region), tie.relative.address)))


def _cautions(actor: Actor, tie: Tie) -> str:
    relative, apart = tie.relative, relatives.kept_apart_from(actor, tie.relative_id)
    cautions = (
        tie.not_to_be_told and f"MUST NOT BE TOLD: {tie.not_to_be_told}",
        "Main contact." * tie.is_main_contact,
        f"{tie.standing.label}." * (tie.standing != "able"),
        relative.language and f"Speaks {relative.language}.",
        "Needs an interpreter." * relative.needs_interpreter,
        f"Keep apart from {', '.join(other.name for other in apart)}." * bool(apart),
        relative.contact_notes,
    )
    return " ".join(filter(None, cautions))


def family_handout(actor: Actor, person: MissingPerson, notification: Notification) -> bytes:
    handout = Handout(actor, _("What happens next"), _("For the family of %(name)s", name=person.name))
    handout.paragraph(
        _("We are deeply sorry for your loss. You do not have to remember everything that was said today.")
    )
    handout.section(_("The next steps"), *(f"{n}.  {_(step)}" for n, step in enumerate(next_steps(notification), 1)))
    handout.section(
        _("Help for you"),
        _("You can ask at any time how the identification was made, and we will explain it."),
        _("Your liaison can arrange an interpreter, a chaplain or a counselor, travel and lodging."),
    )
    contact = liaison.liaison_line(actor, person)
    handout.facts([(_("Who to call"), contact or actor.incident.jurisdiction), (_("Our reference"), person.number)])
    return handout.render()


def consular_letter(actor: Actor, person: MissingPerson, notification: Notification) -> bytes:
    country, incident = notification.foreign_country or person.nationality, actor.incident
    letter = Document(actor, "Notice of the death of a national", f"To the consular post of {country or '…'}")
    letter.paragraph(
        "Under Article 37 of the Vienna Convention on Consular Relations, we regret to inform you of the death of the "
        f"person below, whom we understand to be your national, in {incident.name}."
    )
    facts = [("Name", person.name), ("Date of birth", str(person.date_of_birth or "")), ("Nationality", country)]
    letter.facts(
        [*facts, ("Identified by", ", ".join(notification.methods)), ("Our reference", person.number)], "Not known"
    )
    if notification.told_at:
        letter.paragraph(f"The next of kin were told on {clock.write_moment(notification.told_at, incident.zone)}.")
    else:
        letter.heading("The family has not been told yet")
        letter.paragraph("Please do not contact them until you have spoken with our notification team.")
    letter.paragraph("Please do not make the name public. Tell us which documents you need to return the remains.")
    letter.signature_lines(f"{actor.name}, for {incident.jurisdiction}", "Date")
    return letter.render()
