from collections.abc import Iterable

from coroner import providers
from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import Branch, MenuItem, Panel, Recurring, SearchSource, Section
from coroner.command.names import first_word
from coroner.ledger.indexes import Grouped
from family_assistance.missing import demo, duplicate_views, likeness, status, survivor_views, survivors, views
from family_assistance.missing.roster import PERSONS

_KEEPERS = (Position.DATA_COLLECTION, Position.ANTE_MORTEM_OIC)

_BY_FIRST_WORD = Grouped(PERSONS, lambda person: first_word(person.name))


def _names_beginning(actor: Actor, words: Iterable[str]) -> list[str]:
    persons = _BY_FIRST_WORD.of(actor)
    return [person.name for word in words for person in persons.get(word, {}).values()]


FEATURE = Branch(
    blueprints=(views.pages, duplicate_views.pages, survivor_views.pages),
    menu=(
        MenuItem(Section.MISSING, "Missing list", "missing.index", 20, (*_KEEPERS, Position.FAMILY_ASSISTANCE_OIC)),
        MenuItem(Section.MISSING, "Duplicates", "duplicates.index", 22),
        MenuItem(Section.MISSING, "Survivors", "survivors.index", 24),
    ),
    panels=(
        Panel(
            "May be alive",
            _KEEPERS,
            Permission.MISSING_MANAGE,
            status.survivors_queue,
            "Nobody on a shelter's or a hospital's list resembles a missing person.",
            40,
        ),
        Panel(
            "Possible duplicates",
            _KEEPERS,
            Permission.MISSING_MANAGE,
            status.duplicates_queue,
            "No two records seem to be one person.",
            55,
        ),
    ),
    search=(
        SearchSource("Missing persons", (Permission.MISSING_VIEW,), status.find_persons, order=10),
        SearchSource("Listed survivors", (Permission.MISSING_MANAGE,), status.find_survivors),
    ),
    importers=(survivors.IMPORTER,),
    demo=demo.STEPS,
    recurring=(Recurring(20, likeness.keep_warm),),
    provides=(
        providers.FIGURES.supplied_by(status.figures),
        providers.TIMELINES.supplied_by(status.timelines),
        providers.ALERTS.supplied_by(status.alerts),
        providers.REPORTED_NAMES.supplied_by(_names_beginning),
    ),
)
