"""Which way up a scan is, and how far it leans."""

from typing import NamedTuple

import numpy as np
from PIL.Image import Image, Resampling

from ingest.ink import Flags
from ingest.ocr.bitmap import INK
from ingest.ocr.engine import read_block

_STEEPEST = 10
# So many letters in confident words show that a sample is the right way up.
_LEGIBLE = 20


class Pose(NamedTuple):
    """Degrees anticlockwise that bring a scan upright: quarter turns, then a slight one."""

    turn: int = 0
    lean: float = 0

    def apply(self, image: Image) -> Image:
        turned = image.rotate(self.turn, expand=True) if self.turn else image
        if not self.lean:
            return turned
        return turned.rotate(self.lean, Resampling.BILINEAR, fillcolor="white")


def find_pose(image: Image) -> Pose:
    small = image.convert("L").reduce(2)
    tried: list[tuple[int, Pose]] = []
    for turn in (0, 270, 90, 180):
        pose = Pose(turn, _lean(np.asarray(Pose(turn).apply(small)) < INK))
        tried.append((_legibility(pose.apply(small)), pose))
        if tried[-1][0] >= _LEGIBLE:
            break
    return max(tried, key=lambda each: each[0])[1]


def _lean(ink: Flags) -> float:
    """The angle at which the ink falls most sharply into rows. Scanners blacken the edges."""
    rim = min(ink.shape) // 25 + 1
    y, x = np.nonzero(ink[rim:-rim, rim:-rim])
    if len(x) < 200:
        return 0
    step = len(x) // 40_000 + 1
    y, x = y[::step], x[::step]

    def sharpness(degrees: float) -> float:
        rows = y - x * np.tan(np.radians(degrees))
        counts = np.bincount((rows - rows.min() + 0.5).astype(np.int64))
        return float(counts @ counts)

    rough = max(np.arange(-_STEEPEST, _STEEPEST + 0.1, 0.25).tolist(), key=sharpness)
    fine = max((rough + np.arange(-0.24, 0.25, 0.03)).tolist(), key=sharpness)
    return round(float(fine), 2) if abs(fine) > 0.07 else 0


def _legibility(image: Image) -> int:
    """How many letters can be read with confidence in the busiest strip of the page."""
    edges = np.diff(np.asarray(image) < INK, axis=1).sum(axis=1)
    height = min(100, len(edges))
    top = int(np.convolve(edges, np.ones(height), "valid").argmax())
    words = read_block(image.crop((0, top, image.width, top + height)))
    return sum(
        len(word.text)
        for word in words
        if word.confidence > 85 and len(word.text) > 2 and not word.text.isdigit()
    )
