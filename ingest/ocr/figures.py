"""Second opinions on the figures that Tesseract read: other readings, and the ink itself."""

import re
from collections import Counter
from collections.abc import Iterator

from PIL import Image, ImageFilter

from ingest.ocr.bitmap import INK, Blots, runs_of
from ingest.ocr.engine import Word, read_line
from ingest.ocr.phrases import Phrase
from ingest.ocr.spelling import respelt

CROSSED = "a line may run through this figure in the scan"
_AMOUNT = re.compile(r"[$¢%]|\d[.,:]\d|\.\d")
_PARAGRAPH = re.compile(r"\(?\w{1,4}\.[A-Z]\.|\d{1,2}\.$")
_CORE = re.compile(r"[-($]*\.?\d(?:[\d.,:/-]*\d)?[)¢%]*")
# Stretches and blurs under which a figure is read again.
_VIEWS = ((1.25, 0.0), (0.9, 1.0), (1.1, 1.4), (1.45, 0.8))
_SURE, _PLAUSIBLE = 88, 70


def checked(word: Word, phrase: Phrase) -> tuple[Word, str | None]:
    """The word, perhaps as most readings have it, and why it is doubtful if it is."""
    if not re.search(r"\d|\$\w|\w¢", word.text) or _PARAGRAPH.match(word.text):
        return word, None
    is_amount = bool(_AMOUNT.search(word.text))
    if is_amount or word.confidence < _SURE:
        word, doubt = _vote(word, phrase)
        if doubt:
            return word, doubt
    middles = (phrase.blots.left + phrase.blots.right) / 2
    blots = phrase.blots.take((middles >= word.left) & (middles <= word.right))
    if not re.fullmatch(rf"{_CORE.pattern}[.,;:]?", word.text) or not blots.left.size:
        mixed = is_amount and re.search(r"\d[^\d\W]{1,2}[\d.,]*\d|\$[^\d.(-]|[.,]{2}\d", word.text)
        return word, "OCR found letters or stray marks among these digits" if mixed else None
    return word, _against_ink(word, blots, phrase)


def _core(text: str) -> tuple[str, ...]:
    return tuple(_CORE.findall(text.replace("$ ", "$")))


def _vote(word: Word, phrase: Phrase) -> tuple[Word, str | None]:
    readings = [word]
    for other in _other_readings(word, phrase):
        readings.append(other)
        agreed = len({_core(each.text) for each in readings}) == 1
        if agreed and len(readings) >= 3 and max(each.confidence for each in readings) >= _SURE:
            return word, None
    core, votes = Counter(_core(each.text) for each in readings).most_common(1)[0]
    backers = [each for each in readings if _core(each.text) == core]
    best = max(backers, key=lambda each: each.confidence)
    rivals = [each for each in readings if _core(each.text) != core]
    chosen = word if word in backers else best
    if votes < 3 or any(each.confidence >= min(best.confidence - 10, 80) for each in rivals):
        rival = max(rivals, key=lambda each: each.confidence).text
        return chosen, f'OCR read this figure both as "{chosen.text}" and as "{rival}"'
    if best.confidence < _PLAUSIBLE:
        return chosen, f"OCR is only {best.confidence:.0f}% sure of this figure"
    return chosen, None


def _other_readings(word: Word, phrase: Phrase) -> Iterator[Word]:
    crop = Image.fromarray(phrase.greys[:, max(word.left - 2, 0) : max(word.right + 2, 1)])
    for stretch, blur in _VIEWS:
        view = crop.resize(
            (max(round(crop.width * stretch), 1), crop.height), Image.Resampling.BICUBIC
        )
        words = read_line(view.filter(ImageFilter.GaussianBlur(blur * phrase.letter / 30)))
        text = respelt("".join(each.text for each in words))
        if not re.search("[A-Za-z]", word.text):
            strokes = re.sub(r"[Il|\]]", "1", text)
            text = strokes if len(strokes) == len(word.text) else text
        confidence = min((each.confidence for each in words), default=0)
        yield word._replace(text=text, confidence=confidence)


def _against_ink(word: Word, blots: Blots, phrase: Phrase) -> str | None:
    """Faults that every reading can share: a lost point, a superscript, a short strike."""
    height = phrase.letter
    drop = (blots.bottom - phrase.baseline) / height
    stops = (blots.top > phrase.baseline - 0.3 * height) & (drop > -0.1)
    stops &= (blots.area > 0.01 * height**2) & (blots.width < 0.35 * height)
    # The broken-off tail of a 9 or a ¢ lies under the rest of it.
    middles, letters = (blots.left + blots.right)[:, None] / 2, blots.take(~stops)
    stops &= ~((middles > letters.left) & (middles < letters.right)).any(axis=1)
    inner = stops & (blots.right < blots.left.max())
    read = re.sub(r"[^.,]", "", word.text[:-1].replace(":", "."))
    tails = (blots.height / blots.width)[inner] + 4 * drop[inner]
    swapped = len(tails) == len(read) and any(
        tail > 2.1 if stop == "." else tail < 1.35 for stop, tail in zip(read, tails, strict=True)
    )
    if len(tails) > len(read) or swapped:
        return "the points and commas in the scan are not those that OCR read"
    dash = drop[0] < -0.12 and blots.height[0] < min(0.2 * height, blots.width[0] / 1.5)
    if dash and word.text[0] != "-":
        return "a minus sign may stand before this figure"
    if word.text[-1].isdigit() and drop[-1] < -0.25 and blots.height[-1] > 0.35 * height:
        return "the last digit may be a footnote's number"
    top, bottom = (max(round(phrase.baseline - part * height), 0) for part in (0.6, 0.34))
    runs = runs_of(phrase.greys[top:bottom, blots.left.min() : blots.right.max()] < INK)
    digit = max(0.74 * height, 1.02 * (word.right - word.left) / len(word.text))
    if not re.search("[-%]", word.text) and (runs.end - runs.start >= digit).any():
        return CROSSED
    return None
