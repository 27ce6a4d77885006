"""The printed pack: the controller's guide, and everything that the controller hands out."""

from collections.abc import Iterable

from reportlab.platypus import HRFlowable, KeepTogether

from coroner import clock
from coroner.access.actor import Actor
from coroner.printing.binding import bind
from coroner.printing.document import LABEL, MUTED, Document
from evidence.labels.printing import Label, Stock, print_labels
from morgue.exercise import scenario, scoring
from morgue.exercise.scenario import Character, cast, script, victims

_FICTIONAL = "Everyone here is fictional."


def print_pack(actor: Actor) -> bytes:
    scoring.require_exercise(actor)
    cards = (*range(1, scenario.COMMINGLED_BAG + 1), *scenario.PART_TAGS.values())
    parts = [
        ("Controller's guide", _guide(actor)),
        ("Victim cards", _victim_cards(actor)),
        ("Tags", print_labels(actor, [Label(_tag(actor, card)) for card in cards], Stock.AVERY_5163)),
        ("Caller and family scripts", _family_scripts(actor)),
        ("Records and messages", _handouts(actor)),
        ("Score sheet", _score_sheet(actor)),
    ]
    return bind("Training exercise", parts, page_word="Exercise pack: page")


def _tag(actor: Actor, card: int) -> str:
    return str(scenario.tag(actor.incident.code, card))


def _slip(document: Document, heading: str, lines: Iterable[tuple[str, object]]) -> None:
    """One piece to cut out, above a dashed line. A line with nothing in it is left out."""
    start = len(document.story)
    document.heading(f"{heading} · Fictional")
    document.facts(line for line in lines if line[1])
    document.add(HRFlowable(width="100%", thickness=0.6, color=MUTED, dash=(4, 3), spaceBefore=6))
    document.story[start:] = [KeepTogether(document.story[start + 1 :])]  # less the heading's own page break


def _guide(actor: Actor) -> bytes:
    document = Document(actor, "Controller's guide", f"The Larkspur Grade coach crash. {_FICTIONAL}")
    document.paragraph("For the controller alone: it holds the answers. Plan on half a day, with six or more players.")
    document.heading("The situation, to read out")
    document.paragraph(script().situation)
    document.heading("Before the start")
    document.table(["Step", "What to do"], enumerate(script().preparation, 1), (1, 13))
    document.heading("Whom you answer as")
    document.facts((name, facts) for name, facts in script().outsiders)
    document.heading("In this pack")
    document.paragraph(
        "This guide, 13 victim cards, 15 tags, 13 caller and family scripts, the manifest, records and messages, "
        "and the score sheet. Each tag ends in its card's number; those ending in 14 and 15 are for the split."
    )
    document.page_break()
    document.heading("Timetable")
    document.paragraph("The minutes are a guide. Keep the order, and let the players set the pace.")
    events = [(one.minute, f"{one.title}\n({one.to})", one.action, one.expected) for one in script().events]
    document.table(["Minute", "Event", "You", "The players"], events, (1.1, 3, 4.5, 4.5))
    document.page_break()
    document.heading("The answers")
    answers = [
        (one.bag or "None", _tag(actor, one.bag) if one.bag else "", one.name, one.method) for one in cast().values()
    ]
    parts = "; ".join(f"{one.lacks.label}: {one.name}" for one in victims() if one.lacks)
    answers.insert(-1, (scenario.COMMINGLED_BAG, _tag(actor, scenario.COMMINGLED_BAG), "Two people", f"{parts}."))
    document.table(["Card", "Tag", "Who", "How"], answers, (1, 2.4, 3, 7))
    return document.render()


def _chart(victim: Character) -> str:
    return f"{victim.teeth}. All other teeth unrestored. (WinID codes, Universal numbers.)"


def _findings(victim: Character) -> list[tuple[str, object]]:
    age = (clock.now().date() - victim.born).days // 365 // 5 * 5
    state = f"Body with parts missing: no {victim.lacks.label.lower()}" if victim.lacks else "Whole body"
    papers = " In the jacket is a driver's license: ask the controller for it." if victim.papers else ""
    return [
        ("Scene", f"{victim.where}. {script().pronounced}"),
        ("Receiving and triage", f"{state}. Intact. {victim.height - 100} kg. No seal."),
        ("Photography", "Photograph this card in place of the remains."),
        ("Personal effects", f"{victim.wore}.{papers}"),
        ("Prints", "Inked, each finger that is there prints well. Send them to the State print bureau."),
        ("Radiology", f"Whole remains imaged. {victim.implant or 'No implant'}. Many fresh fractures."),
        (
            "Pathology",
            f"{victim.sex.label}, {victim.height + 1} cm, {victim.hair.lower()} hair. {victim.marks or 'No marks'}. "
            "External examination. Cause: blunt force injuries. Manner: accident.",
        ),
        ("Odontology", _chart(victim)),
        ("Anthropology", f"Human, {victim.sex.label.lower()}, aged {age - 3} to {age + 8}."),
        ("Laboratory", "Take muscle for DNA, and put it in cold storage."),
    ]


def _commingled_findings(actor: Actor) -> list[tuple[str, object]]:
    hand, foot = (_tag(actor, card) for card in scenario.PART_TAGS.values())
    armless, footless = (_tag(actor, one.bag) for one in victims() if one.lacks)
    return [
        ("Scene", "A hand and a foot, together behind the rear wheel, gathered in one bag."),
        ("Receiving and triage", "Commingled. Fragments: a right hand and a left foot. 2 kg. No seal."),
        ("Photography", "Photograph this card in place of the remains."),
        ("Radiology", "A large right hand and a small left foot. They are unlikely to be of one person."),
        (f"Right hand, {hand}", f"0.6 kg. Human, adult. A vine tattoo continues that on the forearm of {armless}."),
        (f"Left foot, {foot}", f"1.4 kg with its white running shoe. Human, adult. Its fracture fits {footless}."),
        ("Pathology, laboratory", "Nothing more on either. Take muscle of each for DNA."),
    ]


def _victim_cards(actor: Actor) -> bytes:
    document = Document(actor, "Victim cards", "Each station reads only its own line.")
    cards = [(victim.bag, _findings(victim)) for victim in victims()]
    for card, findings in [*cards, (scenario.COMMINGLED_BAG, _commingled_findings(actor))]:
        _slip(document, f"Card {card} · {_tag(actor, card)}", findings)
    return document.render()


def _family_scripts(actor: Actor) -> bytes:
    document = Document(actor, "Caller and family scripts", _FICTIONAL)
    document.paragraph(
        "Start each call with “This is an exercise”. Say your opening words, then give only what you are asked for. "
        "What is not on your script, you do not know. Unless it says otherwise, you are the only next of kin, and "
        "you choose burial by Larkspur Funeral Home. You have no DNA sample to give. You show a driver's license "
        "when you sign."
    )
    phones: dict[str, str] = {}
    for one in cast().values():
        phone = phones.setdefault(one.caller, f"530-555-01{len(phones) + 10}")
        looks = f"{one.height} cm, {one.hair.lower()} hair. {one.marks or 'No marks that you know of'}."
        lines = [
            ("You say", f"“{one.says}”"),
            ("On the call", f"{one.sex.label}, born {clock.write_day(one.born)}. Your phone is {phone}."),
            ("At the interview", f"{looks} {one.implant.partition(',')[0]}".strip()),
            ("Was wearing", "" if one.papers else one.wore),
            ("Dentist", "Larkspur Dental" if one.has_dentist else ""),
            ("Doctor", "Larkspur Clinic" if one.implant else ""),
            ("Also", one.if_asked),
        ]
        _slip(document, f"{one.caller}, {one.relation.lower()} of {one.name}", lines)
    return document.render()


def _handouts(actor: Actor) -> bytes:
    document = Document(actor, "Records and messages", _FICTIONAL)
    document.heading("The company's manifest")
    document.paragraph("The same list is a file to import, on the Training exercise page.", LABEL)
    document.table(scenario.MANIFEST_HEADINGS, scenario.manifest_rows())
    tags = {"mistyped": scenario.mistyped_tag(actor.incident.code), "mistaken": _tag(actor, cast()["mistaken"].bag)}
    for event in script().events:
        if event.message:
            _slip(document, f"Message at minute {event.minute}", [(f"To: {event.to}", event.message.format(**tags))])
    document.heading("To hand over when asked for")
    document.paragraph("For any tag that has no slip here, no print record matches.")
    for victim in victims():
        if victim.papers:
            _slip(document, f"Papers on {_tag(actor, victim.bag)}", [("In the jacket", victim.papers)])
        if named := cast().get(victim.prints):
            answer = f"A record matched: {named.name}, born {clock.write_day(named.born)}."
            _slip(document, f"Print search for {_tag(actor, victim.bag)}", [("State print bureau", answer)])
    for victim in victims():
        if victim.has_dentist:
            records = [("Larkspur Dental", _chart(victim)), ("Larkspur Clinic", victim.implant)]
            _slip(document, f"Records of {victim.name}, born {clock.write_day(victim.born)}", records)
    return document.render()


def _score_sheet(actor: Actor) -> bytes:
    document = Document(actor, "Score sheet", "A pass meets every line. One critical line unmet is a fail.")
    document.heading("From the record: copy these from the Score page")
    checks = [(f"Critical: {one.title}" if one.is_critical else one.title, "", "") for one in scoring.CHECKS]
    document.table(["Check", "Met", "Notes"], checks, (8, 1, 4))
    document.heading("Seen by the controller")
    document.table(["Check", "Met", "Notes"], [(seen, "", "") for seen in script().observations], (8, 1, 4))
    document.signature_lines("Controller", "Incident Commander", "Date")
    return document.render()
