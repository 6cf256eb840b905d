"""Word's margin balloons: set aside, and what they say was deleted put back as struck text."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ingest.ink import SPACED, STRUCK, Flags, Glyphs, Shape, is_coloured

UNPLACED = (
    "it is a redline whose deletions stand in margin balloons, "
    "and they could not all be put back in the text"
)
_LABEL = re.compile(
    r"Deleted:|Inserted:|Formatted(?::|Table|\.\.\.)|FieldCodeChanged|Comment(?:ed)?\[\w+\]:"
    r"|Moved(?:up|down|\(insertion\))\[\d+\]|(?:Deleted|Inserted|Merged|Split)Cells"
)
_CUT_SHORT = re.compile(r"(\.\.\.|…)(\[\d+\])?$")
# A connector runs level from its anchor to within this many points of the balloons.
_ELBOW = 40


class Margin(NamedTuple):
    body: Glyphs
    balloons: Glyphs
    rules: tuple[Shape, ...]
    """Without the connectors, which would pass for underlines."""
    problems: tuple[str, ...] = ()


def lift_balloons(glyphs: Glyphs, rules: tuple[Shape, ...], width: float) -> Margin | None:
    """None for a page without them."""
    labels = [
        found.start()
        for found in _LABEL.finditer(glyphs.text)
        if _opens_balloon(glyphs, found, width)
    ]
    if not labels:
        return None
    edge = glyphs.left[labels].min() - 2
    within = (glyphs.left >= edge) & (glyphs.baseline > glyphs.baseline[labels].min() - 2)
    body, balloons = glyphs[~within], glyphs[within]
    reaching = [rule.box[2] > edge - _ELBOW and is_coloured(rule.colour) for rule in rules]
    kept = tuple(rule for rule, connects in zip(rules, reaching, strict=True) if not connects)
    anchors = sorted(
        (round((box[1] + box[3]) / 2), box[0], colour)
        for (box, colour), connects in zip(rules, reaching, strict=True)
        if connects and box[0] < edge - _ELBOW and box[2] - box[0] > box[3] - box[1]
    )
    notes = _each_balloon(balloons)
    if not any(label.startswith(("Deleted", "Moved")) for label, _ in notes):
        return Margin(body, balloons, kept)
    whole = all(
        label == "Deleted:" and not _CUT_SHORT.search(words.text)
        for label, words in notes
        if label.startswith(("Deleted", "Moved"))
    )
    restored = _restored(body, notes, anchors) if whole and len(anchors) == len(notes) else None
    if restored is None:
        return Margin(body, balloons, kept, (UNPLACED,))
    return Margin(restored, balloons, kept)


def _opens_balloon(glyphs: Glyphs, label: re.Match[str], width: float) -> bool:
    """It stands in the right margin, which no text runs into from the left."""
    left, y = glyphs.left[label.start()], glyphs.baseline[label.start()]
    level: Flags = np.abs(glyphs.baseline - y) < 40
    crossing = level & (glyphs.left < left - 2) & (glyphs.right > left - 6)
    return bool(left > 0.6 * width and not crossing.any())


def _each_balloon(glyphs: Glyphs) -> list[tuple[str, Glyphs]]:
    """Labels with their words, down the page."""
    labels = list(_LABEL.finditer(glyphs.text))
    ends = [*(label.start() for label in labels[1:]), len(glyphs)]
    found = sorted(
        zip(labels, ends, strict=True), key=lambda each: glyphs.baseline[each[0].start()]
    )
    return [(label[0], glyphs[np.arange(label.end(), end)]) for label, end in found]


def _restored(
    body: Glyphs, notes: list[tuple[str, Glyphs]], anchors: list[tuple[int, float, int]]
) -> Glyphs | None:
    """Deleted glyphs go in with no width, so that the page's own text keeps its places."""
    result = body
    for (label, words), (y, x, colour) in zip(notes, anchors, strict=True):
        if label != "Deleted:" or not len(words):
            continue
        row = np.flatnonzero(np.abs(y - body.baseline - 0.15 * body.size) < 0.4 * body.size)
        if not row.size:
            return None
        nearest = row[np.minimum(abs(body.left[row] - x), abs(body.right[row] - x)).argmin()]
        follows = x > body.centre[nearest]
        place = body.right[nearest] - 0.02 if follows else body.left[nearest] - 0.02
        wraps = np.append(False, np.diff(words.baseline) > 2)
        style = np.where(wraps | (words.style & SPACED != 0), STRUCK | SPACED, STRUCK)
        apart = abs(place - x) > 0.3 * body.size[nearest]
        style[0] = STRUCK | (SPACED * apart if follows else body.style[nearest] & SPACED)
        if not follows and not apart and not (words.style & SPACED)[1:].any():
            result.style[nearest] &= ~SPACED
        elif not follows:
            result.style[nearest] |= SPACED
        at = np.full(len(words), place)
        like = body[np.full(len(words), nearest)]
        struck = replace(like, code=words.code, left=at, right=at, style=style)
        struck.colour[:] = colour
        result += struck[struck.code != ord("¶")]
    return result
