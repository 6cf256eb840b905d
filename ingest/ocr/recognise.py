"""An upright picture of a page as ink: glyphs, rules, and what is doubtful about them."""

import re
from typing import NamedTuple

import numpy as np
from PIL import Image

from ingest.document import Box
from ingest.ink import SPACED, STRUCK, UNDERLINED, Glyphs, Ink, Shape, is_coloured
from ingest.layout.page import marked_glyphs
from ingest.ocr.bitmap import INK, blots_of, letter_height, on_white, runs_of
from ingest.ocr.engine import Word, read_line
from ingest.ocr.figures import CROSSED, checked
from ingest.ocr.lines import lift_rules
from ingest.ocr.phrases import Phrase, find_phrases
from ingest.ocr.spelling import mended

REDLINE = (
    "it is a scanned redline, and OCR cannot be trusted to tell its deleted text from its new text"
)
ILLEGIBLE = "the scan is too poor, or too unlike print, for OCR to read it reliably"
# A capital's height in font sizes, and the side bearings that a glyph's box has and its ink lacks.
_CAPITAL, _BEARING = 0.68, 0.03
# More patches of ink than this are a photograph or a map.
_MOST_PHRASES = 3000


class _Read(NamedTuple):
    phrase: Phrase
    words: list[Word]

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    @property
    def confidence(self) -> float:
        return sum(word.confidence for word in self.words) / len(self.words)


def recognise(image: Image.Image, scale: float) -> Ink:
    """`scale` is the image's pixels to a point."""
    ink = Ink(image.width / scale, image.height / scale, Glyphs.from_rows([]), scanned=True)
    greys = on_white(image)
    letter = letter_height(blots_of(runs_of(greys < INK))[0])
    if not letter:
        return ink
    ink.rules = tuple(Shape(_in_points(box, scale)) for box in lift_rules(greys, letter))
    phrases = find_phrases(greys, runs_of(greys < INK), letter)
    if len(phrases) > _MOST_PHRASES:
        ink.problems = (ILLEGIBLE,)
        return ink
    rows: list[tuple[float, ...]] = []
    doubts: list[str] = []
    confidences: list[float] = []
    for phrase in phrases:
        read = _Read(phrase, mended(read_line(Image.fromarray(phrase.greys)), phrase))
        if not read.words or _is_stray(read, image.width):
            continue
        confidences += [word.confidence for word in read.words]
        rows += _glyph_rows(read, image, scale, letter, doubts)
    ink.glyphs, ink.doubts = Glyphs.from_rows(rows), tuple(doubts)
    if len(confidences) > 10 and np.percentile(confidences, 35) < 75:
        ink.problems += (ILLEGIBLE,)
    _report_redline(ink)
    return ink


def _extent(phrase: Phrase) -> Box:
    height, width = phrase.greys.shape
    return (phrase.left, phrase.top, phrase.left + width, phrase.top + height)


def _in_points(box: Box, scale: float) -> Box:
    left, top, right, bottom = (round(edge / scale, 1) for edge in box)
    return (left, top, right, bottom)


def _is_stray(read: _Read, width: int) -> bool:
    """A letter of a stamp that runs down the margin, a punched hole or a smudge."""
    if re.search(r"\d[.,]\d|[$¢]", read.text):
        return False
    left, _, right, _ = _extent(read.phrase)
    if left > 0.91 * width or right < 0.06 * width:
        return len(read.text) <= 3 or read.confidence < 60
    return read.confidence < 50 and not re.search(r"[^\W_]|[@(]", read.text)


def _glyph_rows(
    read: _Read, image: Image.Image, scale: float, letter: float, doubts: list[str]
) -> list[tuple[float, ...]]:
    phrase = read.phrase
    # Heights vary with the letters that a phrase happens to have, far more than fonts do.
    usual = abs(phrase.letter / letter - 1) < 0.14 or not re.search(r"[A-Z\dbdfhkl]", read.text)
    size = round((letter if usual else phrase.letter) / _CAPITAL / scale * 2) / 2
    baseline = (phrase.top + phrase.baseline) / scale
    rows: list[tuple[float, ...]] = []
    for found in read.words:
        word, doubt = checked(found, phrase)
        text = word.text
        if doubt:
            doubts.append(doubt)
        left = (phrase.left + word.left) / scale - _BEARING * size
        right = (phrase.left + word.right) / scale + _BEARING * size
        edges = np.linspace(left, right, len(text) + 1).tolist()
        look = (size, 0, _colour(image, phrase, word))
        for place, character in enumerate(text):
            style, reason = 0 if place else SPACED, len(doubts) - 1 if doubt else -1
            rows.append((ord(character), *edges[place : place + 2], baseline, *look, style, reason))
    return rows


def _colour(image: Image.Image, phrase: Phrase, word: Word) -> int:
    """Black, unless a good part of the word's ink has a hue."""
    left, top, _, bottom = _extent(phrase)
    start = max(word.left, 0)
    inked = phrase.greys[:, start : max(word.right, start)] < INK
    window = image.crop((left + start, top, left + start + inked.shape[1], bottom))
    pixels = np.asarray(window)[inked] if inked.size else np.zeros((0, 3), np.uint8)
    tinted = pixels[np.ptp(pixels, axis=1) > 80]
    if len(tinted) <= 0.15 * len(pixels):
        return 0
    return int.from_bytes(bytes(np.median(tinted, axis=0).astype(np.uint8)))


def _report_redline(ink: Ink) -> None:
    glyphs = marked_glyphs(ink).body
    coloured = np.isin(glyphs.colour, [c for c in set(glyphs.colour.tolist()) if is_coloured(c)])
    revised = (glyphs.style & STRUCK != 0) | (coloured & (glyphs.style & UNDERLINED != 0))
    coloured_price = re.search(r"\d\.\d\d", glyphs[coloured].text)
    if revised.sum() >= 2 or coloured_price or CROSSED in ink.doubts:
        ink.problems += (REDLINE,)
