"""Gathering glyphs into printed rows, with superscripts kept and overprints pulled apart."""

import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ingest.ink import BOLD, RAISED, STRUCK, UNDERLINED, Flags, Glyphs, Ints

# Typewriters and their imitators mark text by printing these over it.
_OVERSTRIKES = {ord("_"): UNDERLINED, **dict.fromkeys(map(ord, "-–—"), STRUCK)}
# However small and high it is set, this is no footnote's number.
_AMOUNT = re.compile(r"[$¢]|\.\d")
_ACCENTS = [ord(accent) for accent in "´`¨^~ˆ˜¸¯"]


@dataclass(slots=True)
class _Row:
    baseline: float
    size: float
    runs: list[tuple[float, float]]


def into_rows(glyphs: Glyphs, zone: Ints) -> tuple[Glyphs, Ints, Ints]:
    """The glyphs in reading order within each zone, with the row and the zone of each."""
    row = _assign_rows(glyphs, zone)
    drawn = np.lexsort((glyphs.left, row))
    glyphs, row, zone = glyphs[drawn], row[drawn], zone[drawn]
    if _collisions(glyphs, row).any():
        keep = ~_absorb_doubles(glyphs, row)
        glyphs, row, zone, drawn = glyphs[keep], row[keep], zone[keep], drawn[keep]
        layer = np.zeros(len(glyphs), np.int64)
        clashes = np.bincount(row[1:][_collisions(glyphs, row)], minlength=1)
        for crowded in np.flatnonzero(clashes):
            members = np.flatnonzero(row == crowded)
            layer[members] = _layers(glyphs[members], drawn[members])
        order = np.lexsort((layer, row))
        row = np.unique(row * (layer.max() + 1) + layer, return_inverse=True)[1]
        glyphs, row, zone = glyphs[order], row[order], zone[order]
    return glyphs, row, zone


def _assign_rows(glyphs: Glyphs, zone: Ints) -> Ints:
    """Runs of one size on one baseline join rows, largest text first. Sets `RAISED`."""
    baseline, size, text = glyphs.baseline, glyphs.size, glyphs.text
    fresh = (np.abs(np.diff(baseline)) > 0.05) | (np.diff(size) != 0) | (np.diff(zone) != 0)
    starts = np.flatnonzero(np.append(True, fresh))
    lengths = np.diff(starts, append=len(glyphs))
    runs = list(
        zip(
            zone[starts].tolist(),
            baseline[starts].tolist(),
            size[starts].tolist(),
            np.minimum.reduceat(glyphs.left, starts).tolist(),
            np.maximum.reduceat(glyphs.right, starts).tolist(),
            strict=True,
        )
    )
    shelves: dict[tuple[int, int], list[_Row]] = {}
    keys: list[tuple[int, float]] = [(0, 0)] * len(runs)
    raised = np.zeros(len(runs), np.int64)
    for index in np.lexsort((baseline[starts], -lengths, -size[starts].round())).tolist():
        area, y, em, left, right = runs[index]
        shelf = int(y // 16)
        nearby = [row for step in (-1, 0, 1) for row in shelves.get((area, shelf + step), ())]
        home = _home(nearby, y, em, left, right)
        if home is None:
            home = _Row(y, em, [])
            shelves.setdefault((area, shelf), []).append(home)
        elif _is_superscript(home, y, em, left, right):
            start = starts[index]
            is_amount = _AMOUNT.search(text, start, start + lengths[index])
            raised[index] = 0 if is_amount else RAISED
        if not raised[index]:
            home.runs.append((left, right))
        keys[index] = (area, home.baseline)
    glyphs.style |= np.repeat(raised, lengths)
    ranks = {key: rank for rank, key in enumerate(sorted(set(keys)))}
    return np.repeat([ranks[key] for key in keys], lengths)


def _home(rows: list[_Row], y: float, size: float, left: float, right: float) -> _Row | None:
    for row in sorted(rows, key=lambda row: abs(row.baseline - y + 0.1 * size)):
        rise = row.baseline - y
        if abs(rise) <= 0.35 * min(size, row.size):
            return row
        if -0.35 <= rise / row.size <= 0.6 and _hangs_on(row, size, left, right):
            return row
    return None


def _hangs_on(row: _Row, size: float, left: float, right: float) -> bool:
    """Whether a run could be a superscript or subscript: small and near, or short and touching."""
    if 0.4 * row.size < size < 0.9 * row.size:
        after, before = row.size, 4 * row.size
    elif size >= 0.9 * row.size and right - left < 1.2 * size:
        after = before = 0.3 * row.size
    else:
        return False
    return any(left < end + after and right > start - before for start, end in row.runs)


def _is_superscript(row: _Row, y: float, size: float, left: float, right: float) -> bool:
    rise = (row.baseline - y) / row.size
    lifted = rise > (0.15 if size < 0.9 * row.size else 0.3)
    return lifted and right - left < 6 * size and _hangs_on(row, size, left, right)


def _collisions(glyphs: Glyphs, row: Ints) -> Flags:
    """Whether each glyph but the first is printed on the one before it."""
    width = glyphs.right - glyphs.left
    step = np.diff(glyphs.left)
    found: Flags = (np.diff(row) == 0) & (step < 0.4 * np.minimum(width[1:], width[:-1]))
    return found


def _absorb_doubles(glyphs: Glyphs, row: Ints) -> Flags:
    """Which glyphs only embolden or mark their neighbour, which takes on that style."""
    code, style = glyphs.code, glyphs.style
    spare = np.zeros(len(glyphs), bool)
    close = (np.diff(row) == 0) & (np.diff(glyphs.left) < 0.12 * glyphs.size[1:])
    close &= (glyphs.right > glyphs.left)[1:]
    twins = np.flatnonzero(close & (np.diff(code) == 0) & (np.abs(np.diff(glyphs.size)) < 0.5))
    for index in twins[::-1].tolist():
        style[index] |= BOLD | style[index + 1]
        spare[index + 1] = True
    for crowded in np.unique(row[1:][_collisions(glyphs, row)]):
        members = np.flatnonzero((row == crowded) & ~spare)
        strokes = np.isin(code[members], list(_OVERSTRIKES))
        letters = members[~strokes]
        centre = glyphs.centre[letters]
        for stroke in members[strokes].tolist():
            covered = letters[(centre > glyphs.left[stroke]) & (centre < glyphs.right[stroke])]
            style[covered] |= _OVERSTRIKES[code[stroke]]
            spare[stroke] = covered.size > 0
    return spare


def _layers(glyphs: Glyphs, drawn: Ints) -> Ints:
    """For one row's glyphs, layers such that no text overlaps within a layer."""
    order = np.argsort(drawn)
    g = glyphs[order]
    gap = g.left[1:] - g.right[:-1]
    broken = (gap < -0.3 * g.size[1:]) & ~np.isin(g.code[:-1], _ACCENTS)
    broken &= ~np.isin(g.code[1:], _ACCENTS)
    broken |= (
        (gap > 1.5 * g.size[1:]) | (np.diff(g.size) != 0) | (np.abs(np.diff(g.baseline)) > 0.05)
    )
    cuts = [0, *(np.flatnonzero(broken) + 1).tolist(), len(g)]
    # Text in one size on one baseline stays together if it can, and the leftmost comes first.
    families: dict[tuple[float, float], list[tuple[int, int]]] = {}
    for start, end in pairwise(cuts):
        families.setdefault((g.size[start], round(g.baseline[start], 1)), []).append((start, end))
    taken: list[list[tuple[float, float]]] = []
    layer = np.zeros(len(g), np.int64)
    for family in sorted(families.values(), key=lambda runs: g.left[runs[0][0]]):
        extents = [(g.centre[start], g.centre[end - 1]) for start, end in family]
        lowest = _free_layer(taken, extents, 0)
        for (start, end), extent in zip(family, extents, strict=True):
            chosen = _free_layer(taken, [extent], lowest)
            taken[chosen].append((g.left[start], g.right[end - 1]))
            layer[order[start:end]] = chosen
    return layer


def _free_layer(
    taken: list[list[tuple[float, float]]], extents: list[tuple[float, float]], lowest: int
) -> int:
    for index in range(lowest, len(taken)):
        if not any(a < end and b > start for a, b in extents for start, end in taken[index]):
            return index
    taken.append([])
    return len(taken) - 1
