"""Taking rules and dot leaders out of a scan, since Tesseract reads them as letters."""

import numpy as np

from ingest.document import Box
from ingest.ocr.bitmap import INK, Blots, Greys, Runs, blots_of, pixels_of, runs_of


def lift_rules(greys: Greys, letter: float) -> list[Box]:
    """Erases level and upright rules, but not the strokes that cross them. Gives their boxes."""
    _invert_banners(greys, letter)
    level = _lift(greys, 2.1 * letter, letter)
    upright = _lift(greys.T, 2.1 * letter, letter)
    return [*level, *((top, left, bottom, right) for left, top, right, bottom in upright)]


def _invert_banners(greys: Greys, letter: float) -> None:
    """White words on a dark bar, as in a table's head, become black on white."""
    blots, _ = blots_of(runs_of(greys[::4, ::4] < INK))
    solid = (blots.area > 0.7 * blots.width * blots.height) & (blots.width > letter)
    bars = blots.take(solid & (blots.height > 0.3 * letter) & (blots.height < 2 * letter))
    for left, top, right, bottom in (4 * np.array(bars[:4]).T).tolist():
        bar = greys[top : bottom - 3, left : right - 3]
        bar[:] = np.where(bar < INK, 255, 0)
        greys[max(top - 4, 0) : top + 3, max(left - 4, 0) : right] = 255
        greys[bottom - 6 : bottom, max(left - 4, 0) : right] = 255


def _lift(greys: Greys, shortest: float, letter: float) -> list[Box]:
    ink = greys < INK
    runs = runs_of(ink)
    long = runs.end - runs.start >= shortest
    rules, _ = blots_of(Runs(*(column[long] for column in runs)))
    thickness = rules.area / rules.width
    rules = rules.take(thickness < 0.4 * letter)
    boxes: list[Box] = []
    for left, top, right, bottom, area in np.array(rules).T.tolist():
        y0 = max(top - 4, 0)
        band = ink[y0 : bottom + 4, left:right]
        downs = runs_of(band.T)
        thin = downs.end - downs.start <= area / (right - left) + 2.5
        thin &= (downs.end > top - y0) & (downs.start < bottom - y0)
        # Letters whose serifs touch make long runs too, but stems stand all along them.
        if thin.sum() < 0.5 * (right - left) and right - left < 4 * letter:
            continue
        wider = Runs(
            downs.row, np.maximum(downs.start - 1, 0), np.minimum(downs.end + 1, len(band))
        )
        x, y = pixels_of(Runs(*(column[thin] for column in wider)))
        greys[y + y0, x + left] = 255
        boxes.append((left, top, right, bottom))
    return boxes


def leader_dots(blots: Blots, letter: float) -> list[int]:
    """The blots that stand five or more in a row, small, level and evenly spaced."""
    dots = np.flatnonzero((np.maximum(blots.width, blots.height) < 0.3 * letter) & (blots.area > 3))
    chains: list[list[int]] = []
    open_chains: dict[int, list[int]] = {}
    lefts, bottoms = blots.left.tolist(), blots.bottom.tolist()
    for dot in dots[np.argsort(blots.left[dots])].tolist():
        for y in range(bottoms[dot] - 2, bottoms[dot] + 3):
            chain = open_chains.get(y)
            if chain and _continues([lefts[each] for each in chain[-2:]], lefts[dot], letter):
                del open_chains[y]
                break
        else:
            chains.append(chain := [])
        chain.append(dot)
        open_chains[bottoms[dot]] = chain
    return [dot for chain in chains if len(chain) >= 5 for dot in chain]


def _continues(lefts: list[int], left: int, letter: float) -> bool:
    step = left - lefts[-1]
    if len(lefts) == 1:
        return step < letter
    return abs(step - (lefts[1] - lefts[0])) <= max(3, 0.12 * letter)
