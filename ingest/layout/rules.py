"""Drawn rules joined end to end, and told apart as borders or possible marks."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ingest.ink import Flags, Shape

# How far apart, in points, two rules may be and still meet.
REACH = 2.0
# Past this the rules are a map or a chart.
MOST_RULES = 2000


class Rule(NamedTuple):
    at: float
    """Its y if it is level, its x if it is upright."""
    start: float
    end: float
    colour: int


def joined(shapes: tuple[Shape, ...]) -> tuple[list[Rule], list[Rule]]:
    """The level rules and the upright ones. Word draws a border a cell at a time."""
    level, upright = [], []
    for (x0, y0, x1, y1), colour in shapes:
        if x1 - x0 >= y1 - y0:
            level.append(Rule((y0 + y1) / 2, x0, x1, colour))
        if y1 - y0 >= x1 - x0:
            upright.append(Rule((x0 + x1) / 2, y0, y1, colour))
    return _end_to_end(level, 1.2, 1.2), _end_to_end(upright, REACH, 4)


def _end_to_end(pieces: list[Rule], gap: float, shortest: float) -> list[Rule]:
    tracks: list[list[Rule]] = []
    for piece in sorted(pieces):
        if not tracks or piece.at - tracks[-1][0].at > 0.4:
            tracks.append([])
        tracks[-1].append(piece)
    rules = []
    for track in tracks:
        track.sort(key=lambda piece: (piece.colour, piece.start))
        rules.append(track[0])
        for before, piece in pairwise(track):
            at, start, end, colour = rules[-1]
            if piece.colour == colour and (piece.start <= end + gap or _are_dashes(before, piece)):
                rules[-1] = Rule(at, start, max(end, piece.end), colour)
            else:
                rules.append(piece)
    return [rule for rule in rules if rule.end - rule.start >= shortest]


def _are_dashes(first: Rule, second: Rule) -> bool:
    """Each is shorter than a digit, so they do not mark two digits and spare the one between."""
    longest = max(first.end - first.start, second.end - second.start)
    return longest < 3.4 and second.start - first.end < 3.4


def crossings(level: list[Rule], upright: list[Rule]) -> Flags:
    """For each level rule, which upright rules it meets."""
    y, left, right, _ = np.array(level).reshape(-1, 4).T[:, :, None]
    x, top, bottom, _ = np.array(upright).reshape(-1, 4).T
    meets: Flags = (x >= left - REACH) & (x <= right + REACH)
    meets &= (y >= top - REACH) & (y <= bottom + REACH)
    return meets


def without_borders(level: list[Rule], upright: list[Rule]) -> list[Rule]:
    """A border runs from one upright rule to another. A mark can touch them, but not end on two."""
    if not level or not upright or max(len(level), len(upright)) > MOST_RULES:
        return level
    meets = crossings(level, upright)
    x, top, bottom, _ = np.array(upright).T
    _, left, right, _ = np.array(level).T[:, :, None]
    meets &= bottom - top > 6
    on_left = (meets & (np.abs(x - left) <= REACH)).any(axis=1)
    on_right = (meets & (np.abs(x - right) <= REACH)).any(axis=1)
    border = on_left & on_right & (right - left > 2 * REACH)[:, 0]
    return [rule for rule, is_border in zip(level, border, strict=True) if not is_border]
