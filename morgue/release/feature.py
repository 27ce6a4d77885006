from datetime import UTC, datetime

from flask import url_for

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import Branch, Line, MenuItem, Panel, Queue, Recurring, SearchSource, Section
from coroner.providers import ALERTS, FIGURES, TIMELINES
from coroner.registers.register import Register
from coroner.registers.views import branch_of
from family_assistance.missing.roster import search_persons
from morgue.certificates.subjects import identified_persons
from morgue.release import demo, duties, lapses, log, log_views, service, views
from morgue.release.models import FuneralHome
from morgue.release.schemas import FuneralHomeSchema

_MANAGE = Permission.RELEASE_MANAGE
_SPECIALIST = (Position.RELEASE,)

FUNERAL_HOMES = Register(
    name="funeral_homes",
    title="Funeral homes",
    intro="One is added here when remains are first cleared for it.",
    section=Section.RELEASE,
    order=30,
    model=FuneralHome,
    schema=FuneralHomeSchema,
    columns=("name", "licence", "contact", "phone", "address"),
    view=(_MANAGE,),
    edit=_MANAGE,
)


def _cleared(actor: Actor) -> Queue:
    cleared = sorted(
        service.cleared_releases(actor), key=lambda one: one.appointment_at or datetime.max.replace(tzinfo=UTC)
    )
    return Queue(log_views.release_lines(actor, cleared[:6]), len(cleared), url_for("release.log", show="cleared"))


def _waiting(actor: Actor) -> Queue:
    everyone = log.waiting(actor)
    return Queue(log_views.waiting_lines(actor, everyone[:6]), len(everyone), url_for("release.log"))


def _substitutes(actor: Actor) -> Queue:
    lines = log_views.substitute_lines(actor)
    return Queue(lines[:6], len(lines), url_for("release.substitutes"))


def _search(actor: Actor, words: str) -> list[Line]:
    identified = identified_persons(actor)
    named = [(person.id, person.name) for person in search_persons(actor, words) if person.id in identified]
    return [
        Line(name, "Identified", url_for("release.checklist", case_id=identified[person_id].case_ids[0]))
        for person_id, name in named[:20]
    ]


FEATURE = Branch.joining(
    [
        Branch(
            blueprints=(views.pages,),
            menu=(
                MenuItem(Section.RELEASE, "Release log", "release.log", 10, _SPECIALIST),
                MenuItem(Section.RELEASE, "Unidentified remains", "release.unidentified", 50),
            ),
            panels=(
                Panel("Cleared for a funeral home", _SPECIALIST, _MANAGE, _cleared, "Nothing is cleared yet.", 10),
                Panel(
                    "Identified, and waiting",
                    _SPECIALIST,
                    _MANAGE,
                    _waiting,
                    "A person appears here once their identification is approved.",
                    20,
                ),
                Panel(
                    "Release substitutes to approve",
                    (Position.MORGUE_OIC,),
                    Permission.RELEASE_EXCEPTION_APPROVE,
                    _substitutes,
                    "No court order or other substitute is waiting.",
                    60,
                ),
            ),
            search=(SearchSource("Release", (_MANAGE,), _search),),
            demo=demo.STEPS,
            recurring=(Recurring(3, lapses.record_lapses, rest=4),),
            provides=(
                FIGURES.supplied_by(log.figures),
                TIMELINES.supplied_by(log.timelines),
                ALERTS.supplied_by(log.alerts),
                ALERTS.supplied_by(duties.alerts),
            ),
        ),
        branch_of(FUNERAL_HOMES),
    ]
)
