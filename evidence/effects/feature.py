from flask import url_for

from coroner.access.actor import Actor
from coroner.access.permissions import Permission
from coroner.access.positions import Position
from coroner.branch import Branch, Line, MenuItem, Panel, Queue, Section
from coroner.demo.stage import DemoStep
from coroner.ledger.queries import count, find_first
from evidence.effects import catalogue, claim_views, demo, views
from evidence.effects.models import ClaimState, Effect, EffectState
from evidence.items.search import line_for

_SHOWN = 6
_KEEPERS = (Position.PROPERTY, Position.MORGUE_EFFECTS)


def _to_review(actor: Actor) -> Queue:
    waiting = Effect.state == EffectState.RECORDED
    first = find_first(actor, Effect, _SHOWN, waiting)
    return Queue([line_for(effect.item) for effect in first], count(actor, Effect, waiting), url_for("effects.index"))


def _claims(actor: Actor) -> Queue:
    url, lines = url_for("returns.index"), []
    for effect, claims in catalogue.claimed_effects(actor):
        if waiting := sum(claim.state is ClaimState.OPEN for claim in claims):
            status = (f"{waiting} competing claims", "warning") if waiting > 1 else ("1 claim", "info")
            lines.append(Line(effect.item.number, effect.description, url, *status))
    return Queue(lines[:_SHOWN], len(lines), url)


FEATURE = Branch(
    blueprints=(views.pages, claim_views.catalogue_pages, claim_views.pages),
    menu=(
        MenuItem(Section.CUSTODY, "Personal effects", "effects.index", 40, _KEEPERS),
        MenuItem(Section.FAMILIES, "Catalog of effects", "catalogue.index", 70),
        MenuItem(Section.RELEASE, "Effects: claims and returns", "returns.index", 70),
    ),
    panels=(
        Panel(
            "Effects to review", _KEEPERS, Permission.EFFECTS_MANAGE, _to_review, "Every effect has been reviewed.", 60
        ),
        Panel("Claims to effects", (Position.RELEASE,), Permission.EFFECTS_RETURN, _claims, "No claim is waiting.", 80),
    ),
    demo=(DemoStep(34, "Sorting personal effects", demo.sort_effects),),
)
