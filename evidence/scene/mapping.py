"""Everything that has a position, as shapes: for the map, the commander's display, GeoJSON and KML."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any
from xml.etree import ElementTree

from coroner.access.actor import Actor
from coroner.fairness import giving_way
from coroner.incidents.places import places
from coroner.ledger.queries import find_all
from evidence.items.search import BRIEFS
from evidence.scene import search
from evidence.scene.models import CellState, RecoveryRequest, RequestState, SearchTeam
from evidence.scene.positions import Point

# KML writes a colour as alpha, blue, green, red.
_KML_COLOURS = {
    CellState.UNSEARCHED: "22938375",
    CellState.ASSIGNED: "558f5c1a",
    CellState.PARTLY: "5500a9f2",
    CellState.SEARCHED: "5540631b",
}
_FOLDERS = {"cell": "Search cells", "find": "Finds", "request": "Recovery requests", "place": "Facilities"}


@dataclass(frozen=True)
class Shape:
    layer: str
    """cell, find, request or place"""
    id: str
    name: str
    kind: str
    """A cell's state, or the kind of item or place."""
    detail: str
    points: list[Point]


def shapes(actor: Actor) -> Iterator[Shape]:
    teams = {team.id: team.name for team in find_all(actor, SearchTeam)}
    for site in search.sites(actor):
        cells = search.cells_of(actor, site)
        for index in range(site.cell_count):
            cell, middle = cells.get(index), site.middle(index)
            state = cell.state if cell else CellState.UNSEARCHED
            team = teams[cell.team_id] if cell and cell.team_id else ""
            detail = ", ".join(filter(None, (site.name, state.label.lower(), team)))
            if middle:
                points = site.grid.outline(index) if site.grid else [middle]
                yield Shape("cell", site.cell_id(index), site.label(index), state, detail, points)
    for brief in giving_way(BRIEFS.of(actor).values()):
        if brief.is_find and brief.point:
            detail = ", ".join(filter(None, (brief.kind.label, brief.cell_name)))
            yield Shape("find", brief.id, brief.number, brief.kind, detail, [brief.point])
    for request in find_all(actor, RecoveryRequest, RecoveryRequest.state != RequestState.CLOSED):
        if request.position:
            yield Shape("request", request.id, "Recovery request", "request", request.where, [request.position.point])
    for place in places(actor):
        if place.latitude is not None and place.longitude is not None:
            yield Shape(
                "place", place.id, place.name, place.kind, place.kind.label, [(place.latitude, place.longitude)]
            )


def as_geojson(found: Iterable[Shape]) -> bytes:
    def geometry(points: list[Point]) -> dict[str, Any]:
        ring = [[longitude, latitude] for latitude, longitude in (*points, points[0])]
        return {"type": "Polygon", "coordinates": [ring]} if points[1:] else {"type": "Point", "coordinates": ring[0]}

    features = [
        {
            "type": "Feature",
            "id": shape.id,
            "geometry": geometry(shape.points),
            "properties": {"layer": shape.layer, "name": shape.name, "kind": shape.kind, "detail": shape.detail},
        }
        for shape in found
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False).encode()


def as_kml(title: str, found: Iterable[Shape]) -> bytes:
    def add(parent: ElementTree.Element, path: str, text: str | None = None) -> ElementTree.Element:
        for tag in path.split("/"):
            parent = ElementTree.SubElement(parent, tag)
        parent.text = text and "".join(filter(str.isprintable, text))
        return parent

    root = ElementTree.Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = add(root, "Document")
    add(document, "name", title)
    for state, colour in _KML_COLOURS.items():
        add(ElementTree.SubElement(document, "Style", id=state.value), "PolyStyle/color", colour)
    folders = {layer: add(document, "Folder") for layer in _FOLDERS}
    for layer, folder in folders.items():
        add(folder, "name", _FOLDERS[layer])
    for shape in found:
        mark = add(folders[shape.layer], "Placemark")
        add(mark, "name", shape.name)
        add(mark, "description", shape.detail)
        ring = [f"{longitude},{latitude}" for latitude, longitude in (*shape.points, shape.points[0])]
        if shape.points[1:]:
            add(mark, "styleUrl", f"#{shape.kind}")
            add(mark, "Polygon/outerBoundaryIs/LinearRing/coordinates", " ".join(ring))
        else:
            add(mark, "Point/coordinates", ring[0])
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True))
