"""Mending what Tesseract habitually gets wrong: word breaks, upright strokes and specks."""

import re

import numpy as np

from ingest.ink import Flags
from ingest.ocr.bitmap import INK, inked_columns, runs_of
from ingest.ocr.engine import Word
from ingest.ocr.phrases import Phrase

_MONTH = re.compile(r"(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*\.?")
_MISREADINGS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"^_+(?=[\w$(])", ""),
        (r"^([$(]*[\d.,]*\d\.?)[\]|](?=[\d.,;)¢]*$)", r"\g<1>1"),
        (r"^(\d*\.\d+)c\b", r"\1¢"),
        (r"^\(¢\)$", "(c)"),
        (r"(?<=[a-z]l)[\]|!]$", "l"),
        (r"^per(?=r?k[WV])", "per "),
        (r"^(\d+)[0o]f(\d+)$", r"\1 of \2"),
        (r"^[I1l\[\]J]{2}(?=\.[A-Z]\.)", "II"),
        (r"^([XV]I?)[\]J](?=\.)", r"\1I"),
    )
]
_NUMERAL = re.compile(r"[IlH1|TLNUWfiyJ\[\]!VXvx]{1,5}[.,]")


def respelt(text: str) -> str:
    for pattern, replacement in _MISREADINGS:
        text = pattern.sub(replacement, text)
    return text


def mended(words: list[Word], phrase: Phrase) -> list[Word]:
    result: list[Word] = []
    for word in _fitted(words, phrase):
        before = result[-1] if result else None
        if before and _is_one_word(before, word, phrase.letter):
            confidence = min(before.confidence, word.confidence)
            result[-1] = Word(before.text + word.text, confidence, before.left, word.right)
        elif before and _MONTH.fullmatch(before.text) and re.fullmatch(r"[Il|\]],", word.text):
            result.append(word._replace(text="1,"))
        else:
            result.append(word)
    result = [
        _reference(word._replace(text=respelt(word.text)), phrase)
        for word in result
        if not re.fullmatch(r"[.,_'‘’`|]+", word.text)
    ]
    if result and _NUMERAL.fullmatch(result[0].text):
        result[0] = _numeral(result[0], phrase)
    if len(result) == 1 and re.fullmatch(r"\w{1,2},", result[0].text):
        result[0] = result[0]._replace(text=result[0].text[:-1] + ".")
    return result


def _is_one_word(before: Word, word: Word, letter: float) -> bool:
    gap = (word.left - before.right) / letter
    if before.text.endswith(".") and not before.text[:-1].isalpha() and word.text[0].isdigit():
        return gap < 0.36
    return gap < 0.2 and (before.text.endswith("-") or before.text + word.text[:2] == "rkVA")


def _fitted(words: list[Word], phrase: Phrase) -> list[Word]:
    """Tesseract's word boxes can be well out. Each is fitted to the ink between two wide gaps."""
    inked = inked_columns(phrase.greys < INK)
    count = len(inked.start)
    if count < len(words) or not words:
        return words
    gaps, middles = inked.start[1:] - inked.end[:-1], (inked.start[1:] + inked.end[:-1]) / 2
    cuts = [0]
    for index in range(1, len(words)):
        high = words[index].left
        low = min(words[index - 1].right, high)
        score = gaps - 0.3 * np.maximum(np.maximum(low - middles, middles - high), 0)
        first, last = cuts[-1], count - len(words) + index
        cuts.append(first + int(score[first:last].argmax()) + 1)
    return [
        word._replace(left=int(inked.start[start]), right=int(inked.end[end - 1]))
        for word, start, end in zip(words, cuts, [*cuts[1:], count], strict=True)
    ]


def _reference(word: Word, phrase: Phrase) -> Word:
    """The numeral that opens a reference to a paragraph, such as VII.A."""
    found = re.match(rf"({_NUMERAL.pattern})(?=[A-Z]\.)", word.text)
    if not found:
        return word
    blots = phrase.blots
    stops = (blots.top > phrase.baseline - 0.3 * phrase.letter) & (blots.left > word.left)
    end = int(blots.right[stops].min(initial=word.right))
    numeral = _numeral(word._replace(text=found[1], right=end), phrase)
    if len(numeral.text) < len(found[1]):  # a stem that touches its neighbour was not counted
        return word
    return word._replace(text=numeral.text + word.text[found.end() :])


def _numeral(word: Word, phrase: Phrase) -> Word:
    """An outline's II and VIII come back as H, Il, Vil and the like, so the stems are counted."""
    bottom = round(phrase.baseline)
    top = max(bottom - round(phrase.letter), 0)
    ink = phrase.greys[top:bottom, max(word.left, 0) : word.right] < INK
    waist = ink[len(ink) * 3 // 10 : len(ink) * 7 // 10]
    if not waist.size:
        return word
    parts = inked_columns(waist)
    extents = list(zip(parts.start.tolist(), parts.end.tolist(), strict=True))
    strokes = [waist[:, start:end] for start, end in extents]
    shapes = "".join("I" if s.mean() > 0.62 and s.all(axis=0).any() else "?" for s in strokes)
    slanted = re.findall("[VX]+", word.text.upper())
    if len(slanted) != len(re.findall(r"\?+", shapes)) or not shapes:
        return word
    if slanted and word.text.islower():
        return word
    if not slanted:
        if word.text[:-1] in ("L", "T", "J", "f", "i", "ii", "iii") and _is_as_read(
            word, ink, extents
        ):
            return word
        if all(_is_digit_one(ink, *extent) for extent in extents):
            return word._replace(text="1" * len(shapes) + ".")
    numeral = re.sub(r"\?+", lambda _: slanted.pop(0), shapes)
    return word._replace(text=f"{numeral}.")


def _is_as_read(word: Word, ink: Flags, stems: list[tuple[int, int]]) -> bool:
    """Whether it is truly a dotted i, or a letter too lopsided or broad for an I."""
    start, end = stems[0]
    if word.text[0] == "i":
        return len(inked_columns(ink[:, start:end].T).start) > 1
    widths = runs_of(ink)
    return bool((widths.end - widths.start).max() > 0.55 * len(ink)) or word.text[0] in "Jf"


def _is_digit_one(ink: Flags, start: int, end: int) -> bool:
    """A 1 has a flag on its left and nothing on its right. An I has serifs on both or neither."""
    head = ink[: len(ink) * 3 // 10]
    reach = len(ink) // 5
    left, right = head[:, max(start - reach, 0) : start].sum(), head[:, end : end + reach].sum()
    foot = ink[-len(ink) // 6 :, end : end + reach // 2 + 1].sum()
    return bool(left > 3 * right + 2 or (foot > 3 and right == 0))
