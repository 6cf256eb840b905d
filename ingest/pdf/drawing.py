"""The geometry that both readers share: page coordinates, and paths as rules or fills."""

import math
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from ingest.document import Box
from ingest.ink import STRUCK, UNDERLINED, WHITE, Glyphs, Ink, Markup, Shape

Point = tuple[float, float]
THICKEST_RULE = 3.2
MARKUP_STYLES = {"StrikeOut": STRUCK, "Underline": UNDERLINED, "Squiggly": UNDERLINED}
CROSSED_OUT = "a long slanting line runs across it, which may cross its text out"
NOTE_KINDS = ("Text", "Caret")


class Matrix(NamedTuple):
    a: float = 1
    b: float = 0
    c: float = 0
    d: float = 1
    e: float = 0
    f: float = 0

    def point(self, x: float, y: float) -> Point:
        a, b, c, d, e, f = self
        return (a * x + c * y + e, b * x + d * y + f)

    def box(self, x0: float, y0: float, x1: float, y1: float) -> Box:
        return bounds([self.point(x, y) for x in (x0, x1) for y in (y0, y1)])

    def then(self, outer: "Matrix") -> "Matrix":
        a, b, c, d, e, f = self
        p, q, r, s, _, _ = outer
        return Matrix(
            a * p + b * r, a * q + b * s, c * p + d * r, c * q + d * s, *outer.point(e, f)
        )

    @property
    def scale(self) -> float:
        return math.sqrt(abs(self.a * self.d - self.b * self.c))


def display(visible: Box, rotation: int) -> tuple[Matrix, float, float]:
    """From a page's own space to points from its top left as shown, and its size as shown."""
    left, bottom, right, top = visible
    width, height = right - left, top - bottom
    return {
        90: (Matrix(0, 1, 1, 0, -bottom, -left), height, width),
        180: (Matrix(-1, 0, 0, 1, right, -bottom), width, height),
        270: (Matrix(0, -1, -1, 0, top, right), height, width),
    }.get(rotation, (Matrix(1, 0, 0, -1, -left, top), width, height))


def bounds(points: list[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return (min(xs), min(ys), max(xs), max(ys))


def pose(matrix: Matrix, font_size: float) -> tuple[float, int]:
    """The size and angle of text drawn through this matrix onto the shown page."""
    a, b, c, d, _, _ = matrix
    length = math.hypot(a, b)
    size = abs(font_size * (a * d - b * c)) / length if length else 0
    if not math.isfinite(size):
        return 0, 0
    angle = math.degrees(math.atan2(b, a)) + (180 if font_size < 0 else 0)
    square = round(angle / 90) * 90
    return round(size, 2), (square if abs(angle - square) < 3 else round(angle)) % 360


def is_bold(font_name: str) -> bool:
    return any(weight in font_name.lower() for weight in ("bold", "black", "heavy", "demi"))


@dataclass
class Drawing:
    """Everything on a page but its glyphs, gathered as a reader comes upon it."""

    rules: list[Shape] = field(default_factory=list)
    fills: list[Shape] = field(default_factory=list)
    images: list[Box] = field(default_factory=list)
    markups: list[Markup] = field(default_factory=list)
    notes: list[tuple[Box, str]] = field(default_factory=list)
    curves: int = 0
    crossed_out: bool = False

    def with_glyphs(self, glyphs: Glyphs, width: float, height: float) -> Ink:
        return Ink(
            width,
            height,
            glyphs,
            tuple(self.rules),
            tuple(self.fills),
            tuple(self.images),
            tuple(self.markups),
            tuple(self.notes),
            self.curves,
            problems=(CROSSED_OUT,) if self.crossed_out and len(glyphs) > 400 else (),
        )

    def path(
        self, points: list[Point], curved: bool, fill: int | None, stroke: int | None, width: float
    ) -> None:
        """One unbroken part of a path, with the colours in which it is painted."""
        if len(points) < 2 or not math.isfinite(sum(map(sum, points))):
            return
        if fill is not None:
            self._fill(points, fill)
        if stroke is not None and not curved:
            self._stroke(points, stroke, width)

    def _fill(self, points: list[Point], colour: int) -> None:
        box = bounds(points)
        thickness, length = sorted((box[2] - box[0], box[3] - box[1]))
        if len(points) > 8:
            self.curves += 1
        if thickness > THICKEST_RULE:
            self.fills.append(Shape(box, colour))
        elif length > 0 and colour != WHITE and len(points) <= 16:
            self.rules.append(Shape(box, colour))

    def _stroke(self, points: list[Point], colour: int, width: float) -> None:
        if colour == WHITE:
            return
        half = min(width, THICKEST_RULE) / 2
        for (x0, y0), (x1, y1) in pairwise(points):
            run, rise = abs(x1 - x0), abs(y1 - y0)
            if run > 0 and rise <= min(0.1 * run, 2):
                y = (y0 + y1) / 2
                self.rules.append(Shape((min(x0, x1), y - half, max(x0, x1), y + half), colour))
            elif rise > 0 and run <= min(0.1 * rise, 2):
                x = (x0 + x1) / 2
                self.rules.append(Shape((x - half, min(y0, y1), x + half, max(y0, y1)), colour))
            elif len(points) == 2 and min(run, rise) > 60 and max(run, rise) > 250:
                self.crossed_out = True

    def picture(self, box: Box) -> None:
        """Some printer drivers draw every rule as a stretched pixel."""
        if min(box[2] - box[0], box[3] - box[1]) <= THICKEST_RULE / 2:
            self.rules.append(Shape(box))
        else:
            self.images.append(box)
