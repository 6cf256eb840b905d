"""Deciding what on a page needs OCR, and joining what OCR finds to the page's real text."""

import re
import sys
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pypdfium2 as pdfium

from ingest.characters import plain
from ingest.document import Box
from ingest.ink import INVISIBLE, UNKNOWN, Ink
from ingest.pdf.library import photograph, without_text

if TYPE_CHECKING:
    from PIL.Image import Image

    from ingest.ocr.straighten import Pose

UNREAD_PICTURE = "it holds a picture with words or figures that OCR could not read reliably"
_SCALE = 300 / 72
# Smaller pictures, as a share of the page, are logos and signatures.
_SMALLEST_PICTURE = 0.04
# Real text shorter than this, over a picture, is a docket system's stamp.
_LONGEST_STAMP = 600
_OUTLINED_LETTERS = 60
_FEWEST_IN_A_PICTURE = 25


class Scan(NamedTuple):
    """A picture of what a page shows beyond its real text."""

    image: "Image"
    scale: float
    real: Ink
    """What needs no OCR."""
    whole: bool
    """Whether the picture is the page, and not something set among its text."""

    def pose(self) -> "Pose":
        from ingest.ocr.straighten import Pose, find_pose

        return find_pose(self.image) if self.whole else Pose(self.real.direction)


def scan_of(page: pdfium.PdfPage, ink: Ink) -> Scan | None:
    """None for a page whose text is all real. A scan's own OCR layer is never real."""
    code = ink.glyphs.code
    visible = ink.glyphs.style & INVISIBLE == 0
    printed = int((visible & (code != 32)).sum())
    pictured = _share(ink.images, ink)
    unusual = code[visible & ((code > 126) | (code < 32))].clip(0, sys.maxunicode).tolist()
    garbled = sum(plain(chr(each)) == UNKNOWN for each in unusual) > max(0.1 * printed, 8)
    outlined = ink.curves >= max(_OUTLINED_LETTERS, printed / 5)
    if not (garbled or outlined or pictured > 0.5 or _has_inset(ink)):
        return None
    if garbled or (pictured > 0.5 and printed and _text_is_covered(page)):
        real = replace(ink, glyphs=ink.glyphs[np.zeros_like(visible)])
        return Scan(*photograph(page, _SCALE, annotations=False), real, whole=True)
    with without_text(page):
        image, scale = photograph(page, _SCALE, annotations=False)
    large = pictured > 0.5 or not printed or ink.curves > printed
    whole = large and printed < _LONGEST_STAMP
    return Scan(image, scale, replace(ink, glyphs=ink.glyphs[visible]), whole)


def _has_inset(ink: Ink) -> bool:
    """Whether sizeable pictures stand clear of the text. Those behind it are watermarks."""
    clear = [box for box in ink.images[:1000] if ink.glyphs.inside(box).sum() < 40]
    return _share(clear, ink) >= _SMALLEST_PICTURE


def _share(boxes: Sequence[Box], ink: Ink) -> float:
    area = sum((right - left) * (bottom - top) for left, top, right, bottom in boxes)
    return area / max(ink.width * ink.height, 1)


def _text_is_covered(page: pdfium.PdfPage) -> bool:
    """Some scanners put their OCR layer behind the picture instead of making it invisible."""
    shown, _ = photograph(page, 1)
    with without_text(page):
        return photograph(page, 1)[0].tobytes() == shown.tobytes()


def read_scan(scan: Scan) -> Ink:
    """The upright page."""
    from ingest.ocr.recognise import recognise

    pose = scan.pose()
    real = scan.real.turned(pose.turn)
    found = recognise(pose.apply(scan.image), scan.scale)
    if not scan.whole:
        text = found.glyphs.text
        priced = re.search(r"\d\.\d\d|\$\d|\d¢", text)
        if not priced and (found.problems or len(text) < _FEWEST_IN_A_PICTURE):
            return real
        if found.problems:
            return replace(real, problems=(UNREAD_PICTURE,), scanned=True)
    return replace(
        real,
        glyphs=real.glyphs + found.glyphs,
        rules=found.rules if pose.lean else real.rules + found.rules,
        doubts=found.doubts,
        problems=found.problems,
        scanned=True,
    )
