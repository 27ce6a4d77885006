"""The search: its map, its sites and their cells."""

from collections import Counter
from typing import Any

import sqlalchemy as sa
from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.database import db
from coroner.errors import NotFound, Refused
from coroner.forms.form import form_page
from coroner.forms.schema import FormSchema
from coroner.ledger.queries import fetch, find_all
from coroner.ledger.reads import log_export
from coroner.web.guard import current_actor, requires
from coroner.web.listing import holds_words, page_of, typed_filter
from coroner.web.responses import done, file_response
from evidence.items.models import Item
from evidence.items.search import FINDS_BY_CELL, line_for
from evidence.items.service import items_by_id
from evidence.scene import mapping, schemas, search
from evidence.scene.grid import Grid
from evidence.scene.models import Cell, CellState, SearchTeam, Site
from evidence.scene.positions import write_usng

pages = Blueprint("search", __name__, url_prefix="/scene")
FORM = ["GET", "POST"]


@pages.get("")
@requires(Permission.SCENE_VIEW)
def index() -> ResponseReturnValue:
    actor = current_actor()
    sites = search.sites(actor)
    counted = sa.select(Cell.site_id, sa.func.count()).where(Cell.incident_id == actor.incident.id, Cell.was_searched)
    pictures = [
        {"url": url_for("photos.preview", attachment_id=site.picture_id), "corners": site.picture_corners}
        for site in sites
        if site.picture_id
    ]
    searched = dict(db.session.execute(counted.group_by(Cell.site_id)).all())
    return render_template("scene/map.html", sites=sites, searched=searched, pictures=pictures)


@pages.get("/map.<any(geojson, kml):kind>")
@requires(Permission.SCENE_VIEW)
def export(kind: str) -> ResponseReturnValue:
    actor = current_actor()
    log_export(actor, Item)
    name, shapes = f"{actor.incident.code}-scene.{kind}", mapping.shapes(actor)
    if kind == "kml":
        title = actor.incident.name + " (exercise)" * actor.incident.is_exercise
        return file_response(mapping.as_kml(title, shapes), name, "application/vnd.google-earth.kml+xml")
    return file_response(mapping.as_geojson(shapes), name, "application/geo+json")


@pages.route("/sites/new/<any(grid, addresses):layout>", methods=FORM)
@requires(Permission.SCENE_MANAGE)
def new_site(layout: str) -> ResponseReturnValue:
    def save(data: dict[str, Any]) -> ResponseReturnValue:
        if layout == "grid":
            grid = Grid(data["corner"].point, data["columns"], data["rows"], data["cell_m"], data["turned"] or 0)
            data = {"name": data["name"], "grid": grid}
        site = search.add_site(current_actor(), **data)
        return done(f"{site.name} is laid out. Now give its cells to teams.", url_for(".site", site_id=site.id))

    return form_page(
        schemas.GridSiteSchema if layout == "grid" else schemas.AddressSiteSchema,
        save,
        title="Lay a grid" if layout == "grid" else "List addresses to search",
        button="Add the site",
        intro="Finds are recorded by their cell, so a grid cannot be moved afterwards." if layout == "grid" else "",
        initial={"columns": 10, "rows": 10, "cell_m": 10},
        back=("Search map", url_for(".index")),
    )


@pages.route("/sites/<site_id>", methods=FORM)
@requires(Permission.SCENE_VIEW)
def site(site_id: str) -> ResponseReturnValue:
    actor, words = current_actor(), typed_filter()
    found = fetch(actor, Site, site_id)
    listed = [index for index, address in enumerate(found.addresses) if holds_words(words, address.words)]
    return render_template(
        "scene/site.html",
        site=found,
        cells=search.cells_of(actor, found),
        finds=Counter({cell_id: len(here) for cell_id, here in FINDS_BY_CELL.of(actor).items()}),
        teams={team.id: team.name for team in find_all(actor, SearchTeam)},
        page=page_of(listed),
        words=words,
        unsearched=CellState.UNSEARCHED,
    )


@pages.get("/cells/<cell_id>")
@requires(Permission.SCENE_VIEW)
def cell(cell_id: str) -> ResponseReturnValue:
    actor, (site_id, _, digits) = current_actor(), cell_id.partition("-")
    found = fetch(actor, Site, site_id)
    if not (digits.isascii() and digits.isdecimal() and len(digits) < 6 and int(digits) < found.cell_count):
        raise NotFound("That site has no such cell.")
    index = int(digits)
    row, middle = search.cells_of(actor, found).get(index), found.middle(index)
    page = page_of(list(FINDS_BY_CELL.of(actor).get(cell_id, ())))
    return render_template(
        "scene/cell.html",
        site=found,
        index=index,
        cell=row,
        team=fetch(actor, SearchTeam, row.team_id).name if row and row.team_id else "",
        middle=f"{middle[0]:.6f}, {middle[1]:.6f}\n{write_usng(middle)}" if middle else "",
        page=page,
        lines=[line_for(item) for item in items_by_id(actor, page.items).values()],
    )


def _site_form(site_id: str, schema: type[FormSchema], act: Any, outcome: str, **page: Any) -> ResponseReturnValue:
    found = fetch(current_actor(), Site, site_id)
    back = url_for(".site", site_id=found.id)
    if indexes := [index for index in request.args.getlist("cell", int) if 0 <= index < found.cell_count]:
        page["facts"] = [("Cells", "; ".join(found.label(index) for index in indexes))]

    def save(data: dict[str, Any]) -> ResponseReturnValue:
        act(found, indexes, **data)
        return done(outcome, back)

    return form_page(schema, save, back=(found.name, back), **page)


@pages.route("/sites/<site_id>/assign", methods=FORM)
@requires(Permission.SCENE_MANAGE)
def assign(site_id: str) -> ResponseReturnValue:
    def act(site: Site, indexes: list[int], **data: Any) -> None:
        search.assign_cells(current_actor(), site, indexes, **data)

    page = {"title": "Give cells to a team", "button": "Assign them", "intro": "Teams are made under “Search teams”."}
    return _site_form(site_id, schemas.AssignSchema, act, "The assignment is saved.", **page)


@pages.route("/sites/<site_id>/pass", methods=FORM)
@requires(Permission.ITEMS_TAG)
def record_pass(site_id: str) -> ResponseReturnValue:
    def act(site: Site, indexes: list[int], is_partial: bool, **data: Any) -> None:
        search.record_pass(current_actor(), site, indexes, is_complete=not is_partial, **data)

    page = {"title": "Mark as searched", "button": "Record the pass"}
    return _site_form(site_id, schemas.PassSchema, act, "The pass is recorded.", **page)


@pages.route("/sites/<site_id>/addresses", methods=FORM)
@requires(Permission.SCENE_MANAGE)
def more_addresses(site_id: str) -> ResponseReturnValue:
    def act(site: Site, _: list[int], addresses: Any) -> None:
        search.add_addresses(current_actor(), site, addresses)

    page = {"title": "Add addresses", "button": "Add them", "intro": "One that is listed already keeps its record."}
    return _site_form(site_id, schemas.AddressesSchema, act, "The addresses are added.", **page)


@pages.route("/sites/<site_id>/picture", methods=FORM)
@requires(Permission.SCENE_MANAGE)
def picture(site_id: str) -> ResponseReturnValue:
    def act(site: Site, _: list[int], files: Any, top_left: Any, bottom_right: Any) -> None:
        if bool(top_left) != bool(bottom_right):
            raise Refused("Give both corners, or neither.", field="bottom_right" if top_left else "top_left")
        search.set_picture(current_actor(), site, files[0], (top_left.point, bottom_right.point) if top_left else None)

    intro = "Everyone who sees the map sees it uncovered, so it must show no remains."
    page = {"title": "Put a picture under the map", "button": "Use this picture", "intro": intro}
    return _site_form(site_id, schemas.PictureSchema, act, "The picture is under the search map.", **page)
