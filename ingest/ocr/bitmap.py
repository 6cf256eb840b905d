"""Black and white images as runs of ink and connected blots."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import ImageFilter
from PIL.Image import Image, Resampling

from ingest.ink import Flags, Ints

Greys = NDArray[np.uint8]
# Anything darker, on paper that has been made white, is ink.
INK = 160


class Runs(NamedTuple):
    """Unbroken stretches of ink along rows. `end` is one past the last pixel."""

    row: Ints
    start: Ints
    end: Ints


class Blots(NamedTuple):
    """Connected patches of ink. `right` and `bottom` are one past the last pixel."""

    left: Ints
    top: Ints
    right: Ints
    bottom: Ints
    area: Ints

    @property
    def width(self) -> Ints:
        return self.right - self.left

    @property
    def height(self) -> Ints:
        return self.bottom - self.top

    def take(self, which: Ints | Flags) -> "Blots":
        return Blots(*(column[which] for column in self))


def on_white(image: Image) -> Greys:
    """In greys, with tinted paper and shaded cells made white."""
    grey = image.convert("L")
    paper = (
        grey.reduce(4).filter(ImageFilter.MaxFilter(3)).reduce(2).filter(ImageFilter.MaxFilter(3))
    )
    shade = np.maximum(np.asarray(paper.resize(grey.size, Resampling.NEAREST)), 150)
    whitened: Greys = np.minimum(np.asarray(grey, np.uint16) * 255 // shade, 255).astype(np.uint8)
    return whitened


def runs_of(ink: Flags) -> Runs:
    stride = ink.shape[1] + 1
    edges = np.flatnonzero(np.diff(ink, axis=1, prepend=False, append=False))
    return Runs(edges[::2] // stride, edges[::2] % stride, edges[1::2] % stride)


def inked_columns(ink: Flags) -> Runs:
    """The stretches of columns that hold any ink."""
    return runs_of(np.atleast_2d(ink.any(axis=0)))


def pixels_of(runs: Runs) -> tuple[Ints, Ints]:
    """The row and column of every pixel in the runs."""
    return np.repeat(runs.row, runs.end - runs.start), _ranges(runs.start, runs.end)


def _ranges(starts: Ints, ends: Ints) -> Ints:
    lengths = ends - starts
    return np.arange(lengths.sum()) + np.repeat(ends - np.cumsum(lengths), lengths)


def blots_of(runs: Runs) -> tuple[Blots, Ints]:
    """The blots, and the blot of each run."""
    stride = runs.end.max(initial=0) + 2
    starts, ends = runs.row * stride + runs.start, runs.row * stride + runs.end
    first = np.searchsorted(ends, starts + stride)
    last = np.maximum(np.searchsorted(starts, ends + stride, "right"), first)
    above, below = np.repeat(np.arange(len(starts)), last - first), _ranges(first, last)
    root = np.arange(len(starts))
    while (apart := root[above] != root[below]).any():
        above, below = above[apart], below[apart]
        a, b = root[above], root[below]
        root[np.maximum(a, b)] = np.minimum(a, b)
        while (root != (higher := root[root])).any():
            root = higher
    roots, label = np.unique(root, return_inverse=True)
    left, right, bottom = runs.start[roots], runs.end[roots], runs.row[roots]
    np.minimum.at(left, label, runs.start)
    np.maximum.at(right, label, runs.end)
    np.maximum.at(bottom, label, runs.row)
    area = np.bincount(label, runs.end - runs.start).astype(np.int64)
    return Blots(left, runs.row[roots], right, bottom + 1, area), label


def letter_height(blots: Blots) -> float:
    """Of a capital in the main font, in pixels. 0 where nothing is the size of a letter."""
    heights = blots.height[(blots.height >= 10) & (blots.height < 150) & (blots.area > 25)]
    return float(np.percentile(heights, 80)) if heights.size else 0
