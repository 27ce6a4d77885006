"""The incident's map in a PDF."""

from reportlab.platypus import Flowable

from coroner.access.actor import Actor
from coroner.command import maps
from coroner.printing import fonts, shaping
from coroner.printing.document import INK, LINE, MUTED, WASH

_MOST_LABELLED_CELLS = 120
_LABEL_WIDTH, _SCALE_BAR_HEIGHT = 110, 14


def printed_maps(actor: Actor, height: float) -> list[tuple[str, Flowable]]:
    """The facilities and the search grid, each with its caption. Finds are left off: every shift gets a copy."""
    cells = [shape for shape in maps.search_shapes(actor) if shape.kind != "find"]
    sketches = {
        "Facilities": maps.sketch_of([*cells, *maps.place_shapes(actor)]),
        "Search grid (shaded cells are searched)": maps.sketch_of(cells),
    }
    return [(caption, _Map(sketch, height)) for caption, sketch in sketches.items() if sketch]


class _Map(Flowable):
    def __init__(self, sketch: maps.Sketch, height: float) -> None:
        super().__init__()
        self.sketch, self.scale = sketch, height / maps.HEIGHT
        self.width, self.height = maps.WIDTH * self.scale, height + _SCALE_BAR_HEIGHT

    def at(self, point: tuple[float, float]) -> tuple[float, float]:
        return point[0] * self.scale, self.height - point[1] * self.scale

    def draw(self) -> None:
        canvas, cells = self.canv, self.sketch.of_kind("cell", "searched_cell")
        canvas.setLineWidth(0.5)
        canvas.setStrokeColor(MUTED)
        for cell in cells:
            corners = [self.at(point) for point in cell.points]
            outline = canvas.beginPath()
            outline.moveTo(*corners[0])
            for corner in corners[1:]:
                outline.lineTo(*corner)
            outline.close()
            xs, ys = zip(*corners, strict=True)
            canvas.setFillColor(LINE if cell.kind == "searched_cell" else WASH)
            canvas.drawPath(outline, fill=1, stroke=max(xs) - min(xs) > 5)  # tiny cells would print as a blot
            if len(cells) <= _MOST_LABELLED_CELLS and max(xs) - min(xs) > 16:
                canvas.setFillColor(INK)
                shaping.draw_line(canvas, min(xs) + 2, max(ys) - 9, cell.label, 7, widest=max(xs) - min(xs) - 4)
        canvas.setFillColor(INK)
        self._draw_places()
        canvas.setLineWidth(1.5)
        canvas.setStrokeColor(INK)
        canvas.line(2, 4, 2 + self.sketch.scale_length * self.scale, 4)
        canvas.setFont(fonts.REGULAR, 7.5)
        canvas.drawString(2, 8, f"{self.sketch.scale_label}, north is up")

    def _draw_places(self) -> None:
        """A label that would fall on another, or on a dot, moves towards the middle with a line back to its place."""
        places = sorted(self.sketch.of_kind("place"), key=lambda shape: shape.points[0][1])
        dots = [self.at(place.points[0]) for place in places]
        labels: list[tuple[float, float]] = []

        def is_taken(x: float, y: float) -> bool:
            on_label = any(abs(x - left) < _LABEL_WIDTH and abs(y - level) < 9 for left, level in labels)
            return on_label or any(3 < across - x < _LABEL_WIDTH and abs(y - level) < 7 for across, level in dots)

        for place, (x, y) in zip(places, dots, strict=True):
            self.canv.circle(x, y, 2.5, stroke=0, fill=1)
            level = y
            while is_taken(x, level):
                level += 3 if y < self.height / 2 else -3
            if level != y:
                self.canv.lines([(x, y, x, level), (x, level, x + 4, level)])
            labels.append((x, level))
            shaping.draw_line(self.canv, x + 5, level - 3, place.label, 7.5, widest=max(70, self.width - x))
