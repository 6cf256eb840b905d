"""What a reader finds on a page, before any layout: glyphs, rules and pictures."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from ingest.document import Box

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

# The bits of `Glyphs.style`.
BOLD, STRUCK, UNDERLINED, RAISED, INVISIBLE, SPACED, STAMPED = (1 << bit for bit in range(7))
WHITE = 0xFFFFFF
UNKNOWN = "\ufffd"
# A glyph's box, in font sizes about its baseline. Fonts' own metrics are too often wrong.
ASCENT, DESCENT = 0.8, 0.2


@dataclass(slots=True)
class Glyphs:
    """Characters in the order they were drawn, as one array for each property.

    `left`, `right` and `baseline` are measured as if the page had been turned about its top left
    corner until the glyph stood upright, so that one layout serves text in any direction.
    """

    code: Ints
    left: Floats
    right: Floats
    baseline: Floats
    size: Floats
    angle: Ints
    """Degrees clockwise from upright."""
    colour: Ints
    style: Ints
    doubt: Ints
    """An index into `Ink.doubts`, or -1."""

    @classmethod
    def from_rows(cls, rows: list[tuple[float, ...]] | Floats) -> Self:
        """From one tuple a glyph, in the order of the fields."""
        code, left, right, baseline, size, *rest = np.array(rows, dtype=float).reshape(-1, 9).T
        whole = (column.astype(np.int64) for column in rest)
        return cls(code.astype(np.int64), left, right, baseline, size, *whole)

    def to_bytes(self) -> bytes:
        """The same rows, as 64-bit floats."""
        return np.array(self._columns(), float).T.tobytes()

    def __len__(self) -> int:
        return len(self.code)

    def __getitem__(self, which: Ints | Flags) -> Self:
        return type(self)(*(column[which] for column in self._columns()))

    def __add__(self, other: Self) -> Self:
        pairs = zip(self._columns(), other._columns(), strict=True)
        return type(self)(*(np.concatenate(pair) for pair in pairs))

    def _columns(self) -> list[NDArray[Any]]:
        return [getattr(self, name) for name in self.__slots__]

    @property
    def text(self) -> str:
        return self.code.astype("<u4").tobytes().decode("utf-32-le", "replace")

    @property
    def centre(self) -> Floats:
        return (self.left + self.right) / 2

    def inside(self, box: Box) -> Flags:
        """Which upright glyphs have their middle in the box."""
        x, y = self.centre, self.baseline - 0.3 * self.size
        return (x >= box[0]) & (x <= box[2]) & (y >= box[1]) & (y <= box[3])


class Shape(NamedTuple):
    """A drawn rule or a filled area."""

    box: Box
    colour: int = 0


class Markup(NamedTuple):
    """An annotation that strikes or underlines the text in its box."""

    box: Box
    colour: int
    style: int


@dataclass(slots=True)
class Ink:
    width: float
    height: float
    glyphs: Glyphs
    rules: tuple[Shape, ...] = ()
    fills: tuple[Shape, ...] = ()
    images: tuple[Box, ...] = ()
    markups: tuple[Markup, ...] = ()
    notes: tuple[tuple[Box, str], ...] = ()
    """What the comments attached to the page say."""
    curves: int = 0
    """How many shapes are neither rules nor boxes. Text drawn as outlines makes hundreds."""
    doubts: tuple[str, ...] = ()
    problems: tuple[str, ...] = ()
    scanned: bool = False

    @property
    def direction(self) -> int:
        """The quarter turn, in degrees, at which most of the visible text runs."""
        angles = self.glyphs.angle[self.glyphs.style & INVISIBLE == 0]
        counts = np.bincount(angles, minlength=360)[::90]
        # A stamp can outweigh the few words of a divider page.
        sideways = counts.max() > max(2 * counts[0], 60) or not counts[0]
        return int(counts.argmax()) * 90 if sideways else 0

    def upright(self) -> Self:
        """The page turned so that its text reads from left to right."""
        return self.turned(self.direction)

    def turned(self, degrees_anticlockwise: int) -> Self:
        ink = self
        for _ in range(degrees_anticlockwise // 90):
            ink = ink._turned_anticlockwise()
        return ink

    def _turned_anticlockwise(self) -> Self:
        def turn(box: Box) -> Box:
            return (box[1], self.width - box[2], box[3], self.width - box[0])

        angle = (self.glyphs.angle - 90) % 360
        along, across = own_frame(0.0, self.width, angle)
        glyphs = replace(
            self.glyphs,
            angle=angle,
            left=self.glyphs.left + along,
            right=self.glyphs.right + along,
            baseline=self.glyphs.baseline + across,
        )
        return replace(
            self,
            width=self.height,
            height=self.width,
            glyphs=glyphs,
            rules=tuple(Shape(turn(box), colour) for box, colour in self.rules),
            fills=tuple(Shape(turn(box), colour) for box, colour in self.fills),
            images=tuple(map(turn, self.images)),
            markups=tuple(markup._replace(box=turn(markup.box)) for markup in self.markups),
            notes=tuple((turn(box), text) for box, text in self.notes),
        )


def own_frame(x: Floats | float, y: Floats | float, angle: Ints | int) -> tuple[Floats, Floats]:
    """A point of the page, measured along and across text that runs at this angle."""
    cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    return x * cos + y * sin, y * cos - x * sin


def enclosing(boxes: list[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return (min(lefts), min(tops), max(rights), max(bottoms))


def is_coloured(colour: int) -> bool:
    """Whether it is something other than black, white or a grey."""
    channels = colour.to_bytes(3)
    return max(channels) - min(channels) > 48
