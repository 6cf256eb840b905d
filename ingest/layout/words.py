"""Rows of glyphs to rows of spans."""

import re
import sys
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ingest.document import Box, Span
from ingest.ink import (
    ASCENT,
    BOLD,
    DESCENT,
    RAISED,
    SPACED,
    STRUCK,
    UNDERLINED,
    UNKNOWN,
    Flags,
    Floats,
    Glyphs,
    Ints,
    enclosing,
)
from ingest.layout.rows import into_rows
from ingest.layout.rules import Rule

# The narrowest gap between words, in font sizes, where no space was drawn.
WORD_GAP = 0.17
UNMAPPED = "the file does not say which character one of these is"
_LEADER = re.compile(r"[.·…]{4,}|…[.…]+|[_-]{4,}(?=\$\d|\$?\d*\.\d)")
# Boxes share these floats, a tenth of a point apart, which halves the memory of a long filing.
_TENTHS = (np.arange(15_000) / 10).astype(object)
_new_span = partial(tuple.__new__, Span)


class Row(NamedTuple):
    """A printed line, not yet cut into cells."""

    spans: list[Span]
    gaps: list[float]
    """Before each span, in font sizes. Infinite where a dot leader or a border stood."""
    box: Box
    baseline: float
    size: float
    zone: int

    def part(self, start: int, end: int | None) -> "Row":
        spans = self.spans[start:end]
        box = enclosing([span.box for span in spans if span.box])
        return self._replace(spans=spans, gaps=[0, *self.gaps[start:end][1:]], box=box)


def read_rows(
    glyphs: Glyphs,
    zone: Ints | None = None,
    doubts: tuple[str, ...] = (),
    walls: Sequence[Rule] = (),
) -> list[Row]:
    """Ordered by zone, then down the page. No row crosses from one zone to another."""
    if not len(glyphs):
        return []
    glyphs, row, zone = into_rows(glyphs, np.zeros_like(glyphs.code) if zone is None else zone)
    leader = _leaders(glyphs, row)
    after_leader = np.append(False, leader[:-1])[~leader]
    if leader.any():
        glyphs, row, zone = glyphs[~leader], row[~leader], zone[~leader]
        if not len(glyphs):
            return []

    opens_row = np.append(True, row[1:] != row[:-1])
    gap = np.zeros(len(glyphs))
    gap[1:] = (glyphs.left[1:] - glyphs.right[:-1]) / np.maximum(glyphs.size[1:], glyphs.size[:-1])
    gap[after_leader] = np.inf
    if walls:
        gap[_walled(glyphs, np.flatnonzero(gap > 0.05), walls)] = np.inf
    gap[opens_row] = 0
    spaced = opens_row | (glyphs.style & SPACED != 0) | _parts_words(gap, opens_row, glyphs)
    look = glyphs.style & (BOLD | STRUCK | UNDERLINED | RAISED) | glyphs.colour << 8
    starts = np.flatnonzero(spaced | np.append(True, look[1:] != look[:-1]))
    spans = _spans(glyphs, starts, spaced[starts], doubts)
    gaps = gap[starts].tolist()

    firsts = np.flatnonzero(opens_row)
    ends = np.append(firsts[1:], len(glyphs))
    main = np.lexsort((glyphs.size, glyphs.style & RAISED == 0, row))[(firsts + 2 * ends - 1) // 3]
    return [
        Row(spans[start:end], gaps[start:end], box, baseline, size, area)
        for start, end, box, baseline, size, area in zip(
            np.searchsorted(starts, firsts).tolist(),
            np.searchsorted(starts, ends).tolist(),
            _boxes(glyphs, firsts),
            glyphs.baseline[main].tolist(),
            glyphs.size[main].round(1).tolist(),
            zone[firsts].tolist(),
            strict=True,
        )
    ]


def _walled(glyphs: Glyphs, candidates: Ints, walls: Sequence[Rule]) -> Ints:
    """Those that have an upright rule between them and the glyph before."""
    x, top, bottom, _ = np.array(walls).T[:, :, None]
    y, centre = glyphs.baseline[candidates], glyphs.centre
    between = (x > centre[candidates - 1]) & (x < centre[candidates]) & (y > top) & (y < bottom + 1)
    walled: Ints = candidates[between.any(axis=0)]
    return walled


def _parts_words(gap: Floats, opens_row: Flags, glyphs: Glyphs) -> Flags:
    """Which gaps are spaces, though none was drawn. In letter-spaced text most gaps are not."""
    wide = gap > WORD_GAP
    loose = wide & (gap < 0.45) & (glyphs.style & SPACED == 0) & ~opens_row
    even = loose[1:] & loose[:-1] & (np.abs(np.diff(np.minimum(gap, 1))) < 0.03)
    if even.any():
        wide[1:] &= ~even
        wide[:-1] &= ~even
    return wide


def _leaders(glyphs: Glyphs, row: Ints) -> Flags:
    leader = np.zeros(len(glyphs), bool)
    for found in _LEADER.finditer(glyphs.text):
        start, end = found.span()
        if row[start] != row[end - 1]:  # the full stop of the line above, or the point of the next
            middle = row[(start + end) // 2]
            start, end = start + np.flatnonzero(row[start:end] == middle)[[0, -1]] + [0, 1]
        if end - start >= 2:
            leader[start : end - _ends_in_decimal_point(glyphs, row, end)] = True
    return leader


def _ends_in_decimal_point(glyphs: Glyphs, row: Ints, end: int) -> bool:
    """Whether a leader's last dot belongs to a figure with no leading zero, as in `.... .0412`."""
    if end == len(glyphs) or row[end] != row[end - 1] or not chr(glyphs.code[end]).isdigit():
        return False
    if glyphs.code[end - 1] != ord("."):
        return False
    before, after = (glyphs.left[i] - glyphs.right[i - 1] for i in (end - 1, end))
    size = glyphs.size[end]
    figure = re.match(r"0\d+(?![\d.,])", glyphs[np.arange(end, min(end + 9, len(glyphs)))].text)
    return bool(after < 0.08 * size and (before > after + 0.08 * size or figure))


def _spans(glyphs: Glyphs, starts: Ints, spaced: Flags, doubts: tuple[str, ...]) -> list[Span]:
    parted = np.insert(glyphs.code, starts[1:], 10).astype("<u4")
    texts = parted.tobytes().decode("utf-32-le", "replace").split("\n")
    style = glyphs.style[starts]
    doubt = np.where(glyphs.code == ord(UNKNOWN), len(doubts), glyphs.doubt)
    reasons = np.array([*doubts, UNMAPPED, None], object)[np.maximum.reduceat(doubt, starts)]
    fields = zip(
        map(sys.intern, texts),
        _boxes(glyphs, starts),
        spaced.tolist(),
        (style & STRUCK != 0).tolist(),
        (style & UNDERLINED != 0).tolist(),
        glyphs.colour[starts].tolist(),
        (style & BOLD != 0).tolist(),
        (style & RAISED != 0).tolist(),
        reasons.tolist(),
        strict=True,
    )
    return list(map(_new_span, fields))


def _boxes(glyphs: Glyphs, starts: Ints) -> list[Box]:
    edges = np.array(
        [
            glyphs.left[starts],
            np.minimum.reduceat(glyphs.baseline - ASCENT * glyphs.size, starts),
            np.maximum.reduceat(glyphs.right, starts),
            np.maximum.reduceat(glyphs.baseline + DESCENT * glyphs.size, starts),
        ]
    )
    tenths = np.rint(edges * 10)
    usual = tenths.min() >= 0 and tenths.max() < len(_TENTHS)
    columns = _TENTHS[tenths.astype(np.int64)] if usual else tenths / 10
    return list(zip(*columns.tolist(), strict=True))
