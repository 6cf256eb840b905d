"""Which glyphs are struck or underlined, by where rules and annotations lie."""

from collections.abc import Iterator

import numpy as np

from ingest.ink import STRUCK, UNDERLINED, Flags, Glyphs, Ints, Markup, is_coloured
from ingest.layout.rules import Rule

# Heights above the baseline, in font sizes.
LOWEST_UNDERLINE, LOWEST_STRIKE, HIGHEST_STRIKE = -0.3, 0.11, 0.56


def certain_marks(glyphs: Glyphs, level: list[Rule], upright: list[Rule]) -> set[Rule]:
    """Rules that are marks even where they run from one border of a narrow cell to the other.

    No border passes through the middle of its text, or has a colour that no upright rule has.
    """
    if not upright:
        return set()
    colours = {rule.colour for rule in upright}
    certain = {rule for rule in level if is_coloured(rule.colour) and rule.colour not in colours}
    for rule, near in _near(glyphs, [rule for rule in level if rule not in certain]):
        height = (glyphs.baseline[near] - rule.at) / glyphs.size[near]
        through = near[(height >= LOWEST_STRIKE) & (height <= HIGHEST_STRIKE)]
        if (glyphs.right[through] - glyphs.left[through]).sum() > 0.5 * (rule.end - rule.start):
            certain.add(rule)
    return certain


def apply_marks(glyphs: Glyphs, rules: list[Rule], markups: tuple[Markup, ...]) -> None:
    """Sets the glyphs' styles, and gives black glyphs the colour of their mark."""
    for markup in markups:
        _mark(glyphs, np.flatnonzero(glyphs.inside(markup.box)), markup.style, markup.colour)
    for rule, near in _near(glyphs, rules):
        _apply_rule(glyphs, near, rule)


def _near(glyphs: Glyphs, rules: list[Rule]) -> Iterator[tuple[Rule, Ints]]:
    """Each rule that passes close to any glyphs, with those glyphs."""
    if not rules or not len(glyphs):
        return
    order = np.argsort(glyphs.baseline, kind="stable")
    largest, centre = glyphs.size.max(), glyphs.centre
    heights = np.array([rule.at for rule in rules])
    reach = [heights - 0.8 * largest, heights + HIGHEST_STRIKE * largest]
    firsts, lasts = np.searchsorted(glyphs.baseline[order], reach).tolist()
    for rule, first, last in zip(rules, firsts, lasts, strict=True):
        near = order[first:last]
        near = near[(centre[near] >= rule.start) & (centre[near] <= rule.end)]
        if near.size:
            yield rule, near


def _apply_rule(glyphs: Glyphs, near: Ints, rule: Rule) -> None:
    size = glyphs.size[near]
    height = (glyphs.baseline[near] - rule.at) / size
    through = (height >= LOWEST_STRIKE) & (height <= HIGHEST_STRIKE)
    under = (height >= LOWEST_UNDERLINE) & (height < LOWEST_STRIKE)
    style, touched = (STRUCK, through) if through.sum() >= under.sum() else (UNDERLINED, under)
    if not touched.any():
        return
    if style == UNDERLINED and _is_divider(glyphs, near[touched], rule):
        return
    if not touched.all():
        touched = touched | _superscripts(glyphs, near, touched)
    # Text put back from a balloon has no width, and only borrows its place from an insertion.
    touched &= (glyphs.right > glyphs.left)[near] | (glyphs.style[near] & STRUCK == 0)
    _mark(glyphs, near[touched], style, rule.colour)


def _superscripts(glyphs: Glyphs, near: Ints, touched: Flags) -> Flags:
    """A line's mark runs on at the same height past its superscripts."""
    main = near[touched][glyphs.size[near[touched]].argmax()]
    rise = (glyphs.baseline[main] - glyphs.baseline[near]) / glyphs.size[main]
    small: Flags = (glyphs.size[near] < 0.9 * glyphs.size[main]) & (np.abs(rise) < 0.6)
    return small


def _is_divider(glyphs: Glyphs, above: Ints, rule: Rule) -> bool:
    """A black rule far longer than the text on it closes a header or a row."""
    inked = (glyphs.right[above] - glyphs.left[above]).sum()
    spare = rule.end - rule.start - 1.45 * inked
    return not is_coloured(rule.colour) and bool(spare > 2.5 * glyphs.size[above[0]])


def _mark(glyphs: Glyphs, which: Ints, style: int, colour: int) -> None:
    glyphs.style[which] |= style
    if colour:
        glyphs.colour[which[glyphs.colour[which] == 0]] = colour
