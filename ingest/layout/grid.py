"""Ruled tables, found from their rules alone."""

from typing import NamedTuple

import numpy as np

from ingest.document import Box
from ingest.ink import Flags, Glyphs, Ints
from ingest.layout.rules import MOST_RULES, REACH, Rule, crossings

# Double borders are closer than this, and rows and columns are wider.
_SAME_BORDER = 4.0


class Compartment(NamedTuple):
    """A cell of a grid, which may be several merged."""

    box: Box
    row: int
    columns: tuple[int, int]


class Grid(NamedTuple):
    xs: list[float]
    ys: list[float]
    owners: Ints
    """For each row and column, the index of its compartment."""
    compartments: list[Compartment]
    borders: list[Rule]
    """Its level rules."""
    walls: list[Rule]
    """Its upright rules."""

    def locate(self, glyphs: Glyphs) -> Ints:
        """Each glyph's compartment, or -1."""
        column = np.searchsorted(self.xs, glyphs.centre)
        row = np.searchsorted(self.ys, glyphs.baseline - 0.3 * glyphs.size)
        found: Ints = np.pad(self.owners, 1, constant_values=-1)[row, column]
        return found


def find_grids(level: list[Rule], upright: list[Rule]) -> list[Grid]:
    """Smallest first, so that a table inside a frame can claim its text before the frame does."""
    if len(level) < 2 or not upright or max(len(level), len(upright)) > MOST_RULES:
        return []
    meets = crossings(level, upright)
    grids = []
    waiting = meets.any(axis=1)
    while waiting.any():
        across, down = _connected(meets, int(waiting.argmax()))
        waiting &= ~across
        grid = _grid(
            [level[i] for i in np.flatnonzero(across)], [upright[i] for i in np.flatnonzero(down)]
        )
        if grid:
            grids.append(grid)
    return sorted(grids, key=lambda grid: (grid.xs[-1] - grid.xs[0]) * (grid.ys[-1] - grid.ys[0]))


def _connected(meets: Flags, seed: int) -> tuple[Flags, Flags]:
    across = np.arange(len(meets)) == seed
    while True:
        down = np.asarray(meets[across].any(axis=0))
        wider = np.asarray(meets[:, down].any(axis=1))
        if (wider == across).all():
            return across, down
        across = wider


def _grid(level: list[Rule], upright: list[Rule]) -> Grid | None:
    # A strike or underline that touches one border of its cell divides nothing.
    left, right = min(rule.start for rule in level), max(rule.end for rule in level)
    xs = _distinct([left, right, *(rule.at for rule in upright)])
    level = [r for r in level if _is_at(r.start, xs) and _is_at(r.end, xs) and r.end - r.start > 6]
    top, bottom = min(rule.start for rule in upright), max(rule.end for rule in upright)
    ys = _distinct([top, bottom, *(rule.at for rule in level)])
    if len(xs) < 3 or len(ys) < 2 or len(level) < 2:
        return None
    walls, floors = _drawn(upright, xs, ys), _drawn(level, ys, xs)
    owners = np.full((len(ys) - 1, len(xs) - 1), -1)
    compartments: list[Compartment] = []
    for row, column in np.ndindex(owners.shape):
        if owners[row, column] >= 0:
            continue
        end, foot = column + 1, row + 1
        while end < len(xs) - 1 and not walls[end, row] and owners[row, end] < 0:
            end += 1
        while (
            foot < len(ys) - 1
            and not floors[foot, column:end].any()
            and not walls[column + 1 : end, foot].any()
        ):
            foot += 1
        owners[row:foot, column:end] = len(compartments)
        box = (xs[column], ys[row], xs[end], ys[foot])
        compartments.append(Compartment(box, row, (column, end - 1)))
    return Grid(xs, ys, owners, compartments, level, upright)


def _is_at(place: float, places: list[float]) -> bool:
    return any(abs(place - other) <= _SAME_BORDER for other in places)


def _distinct(places: list[float]) -> list[float]:
    groups: list[list[float]] = []
    for place in sorted(places):
        if not groups or place - groups[-1][-1] > _SAME_BORDER:
            groups.append([])
        groups[-1].append(place)
    return [round((group[0] + group[-1]) / 2, 1) for group in groups]


def _drawn(rules: list[Rule], places: list[float], stops: list[float]) -> Flags:
    """For each place, whether a rule there covers each stretch between two stops."""
    drawn = np.zeros((len(places), len(stops) - 1), bool)
    middles = (np.array(stops[:-1]) + stops[1:]) / 2
    for rule in rules:
        nearest = np.abs(np.array(places) - rule.at).argmin()
        drawn[nearest] |= (middles >= rule.start - REACH) & (middles <= rule.end + REACH)
    return drawn
