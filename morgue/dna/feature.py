from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import Branch, MenuItem, Section
from evidence.items.views import RELATED
from family_assistance.missing.providers import PERSON_CARDS
from morgue.dna import demo, family_views, importing, queues, reconciliation, result_views, views
from morgue.identification.providers import DNA

_SPECIALISTS = (Position.DNA_SPECIALIST,)

FEATURE = Branch(
    blueprints=(views.pages, result_views.pages, family_views.pages),
    menu=(
        MenuItem(Section.IDENTIFICATION, "DNA", "dna.index", 70, _SPECIALISTS),
        MenuItem(
            Section.IDENTIFICATION,
            "DNA matches",
            "dna_results.index",
            71,
            shown_if=lambda actor: not actor.can(Permission.DNA_MANAGE),
        ),
    ),
    panels=queues.PANELS,
    search=(queues.SEARCH,),
    importers=(importing.IMPORTER,),
    demo=demo.STEPS,
    provides=(
        DNA.supplied_by(reconciliation.ANSWERS),
        RELATED.supplied_by(queues.profiles_of_item),
        PERSON_CARDS.supplied_by(queues.person_cards),
    ),
)
