"""Tidying a reader's glyphs: usual spellings, spaces as flags, and what cannot be seen."""

import numpy as np

from ingest.characters import plain
from ingest.ink import INVISIBLE, SPACED, STRUCK, UNDERLINED, UNKNOWN, WHITE, Flags, Glyphs, Ink

_COMBINING_MARKS = {0x335: STRUCK, 0x336: STRUCK, 0x332: UNDERLINED}


def tidy(glyphs: Glyphs) -> Glyphs:
    """Without spaces: a glyph that follows one is flagged instead."""
    placed = np.isfinite(glyphs.left + glyphs.right + glyphs.baseline) & (glyphs.size > 0)
    glyphs = _respelt(glyphs if placed.all() else glyphs[placed])
    _mend_sizes(glyphs)
    space = glyphs.code == 32
    # Some producers kern with spaces that are squeezed to nothing.
    room = glyphs.left[1:] - glyphs.left[:-1]
    follows = space[:-1] & (room > 0.08 * glyphs.size[1:])
    follows &= np.abs(np.diff(glyphs.baseline)) < 0.6 * glyphs.size[1:]
    kept = glyphs[~space]
    kept.style |= np.append(False, follows)[: len(glyphs)][~space] * SPACED
    return kept


def _mend_sizes(glyphs: Glyphs) -> None:
    """A Type 3 font has units of its own, so its size may bear no relation to its glyphs."""
    width = glyphs.right - glyphs.left
    odd = (width > 2.5 * glyphs.size) | ((width < 0.04 * glyphs.size) & (width > 1))
    for size in set(glyphs.size[odd].tolist()):
        alike = glyphs.size == size
        if odd[alike].mean() > 0.5:
            glyphs.size[alike] = round(2 * float(np.median(width[alike])), 1)


def _respelt(glyphs: Glyphs) -> Glyphs:
    unusual = np.flatnonzero((glyphs.code > 126) | (glyphs.code < 32))
    changes = {}
    for index, code in zip(unusual.tolist(), glyphs.code[unusual].tolist(), strict=True):
        character = chr(code) if 0 <= code <= 0x10FFFF else UNKNOWN
        if code in _COMBINING_MARKS and index:
            glyphs.style[index - 1] |= _COMBINING_MARKS[code]
            changes[index] = ""
        elif (spelling := plain(character)) != character or spelling == UNKNOWN:
            changes[index] = spelling
    if not changes:
        return glyphs
    lengths = np.ones(len(glyphs), np.int64)
    lengths[list(changes)] = [len(spelling) for spelling in changes.values()]
    starts = np.cumsum(lengths) - lengths
    result = glyphs[np.repeat(np.arange(len(glyphs)), lengths)]
    for index, spelling in changes.items():
        left, width = glyphs.left[index], glyphs.right[index] - glyphs.left[index]
        for place, letter in enumerate(spelling):
            at = starts[index] + place
            result.code[at] = ord(letter)
            result.left[at] = left + width * place / len(spelling)
            result.right[at] = left + width * (place + 1) / len(spelling)
    return result


def unseen(glyphs: Glyphs, ink: Ink) -> Flags:
    """Text that a person looking at the page does not see: unpainted, white or minute."""
    white = glyphs.colour == WHITE
    if white.any():
        for box in [*ink.images, *(fill.box for fill in ink.fills if fill.colour != WHITE)]:
            white &= ~glyphs.inside(box)
    hidden: Flags = white | (glyphs.style & INVISIBLE != 0) | (glyphs.size < 1.5)
    return hidden


def watermark(glyphs: Glyphs) -> Flags:
    """Huge pale letters, such as DRAFT, that lie behind the text."""
    channels = [glyphs.colour >> shift & 255 for shift in (0, 8, 16)]
    pale: Flags = (glyphs.size > 30) & (np.minimum.reduce(channels) > 120)
    return pale


def cropped(glyphs: Glyphs, ink: Ink) -> Flags:
    outside: Flags = (glyphs.angle == 0) & ~glyphs.inside((0, 0, ink.width, ink.height))
    return outside
