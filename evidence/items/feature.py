from collections.abc import Iterator

import sqlalchemy as sa

from coroner import providers
from coroner.access.actor import Actor
from coroner.branch import Branch, MenuItem, SearchSource, Section
from coroner.database import db
from coroner.fairness import giving_way
from coroner.ledger.queries import count
from coroner.providers import Figure, FigureGroup, Timeline
from evidence.items import search, views
from evidence.items.models import Item, ItemKind
from evidence.items.service import VIEWERS

_IS_BAG = (Item.kind == ItemKind.REMAINS) & Item.parent_id.is_(None)


def _figures(actor: Actor) -> Iterator[Figure]:
    yield Figure(
        "bags_recovered",
        FigureGroup.RECOVERY,
        "Bags recovered",
        count(actor, Item, _IS_BAG),
        "Tags put on remains where they were found. One bag may hold several people, and one person may be in several.",
        "items.index",
        (("kind", "remains"), ("recovered", "1")),
        headline=True,
        order=10,
    )
    yield Figure(
        "effects_recovered",
        FigureGroup.RECOVERY,
        "Personal effects recovered",
        count(actor, Item, Item.kind == ItemKind.EFFECT),
        "Personal effects with a tag of their own, from the scene or from the morgue.",
        "items.index",
        (("kind", "effect"),),
        order=20,
    )


def _timelines(actor: Actor) -> Iterator[Timeline]:
    moments = sa.select(Item.found_at).where(Item.incident_id == actor.incident.id, _IS_BAG).order_by(Item.found_at)
    yield Timeline(
        "bags_recovered",
        "Bags recovered",
        list(giving_way(db.session.scalars(moments.execution_options(yield_per=500)))),
    )


FEATURE = Branch(
    blueprints=(views.pages,),
    menu=(MenuItem(Section.CUSTODY, "Tagged items", "items.index", 10),),
    search=(SearchSource("Tagged items", VIEWERS, search.search),),
    provides=(providers.FIGURES.supplied_by(_figures), providers.TIMELINES.supplied_by(_timelines)),
)
