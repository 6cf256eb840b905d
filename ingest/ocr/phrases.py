"""Cutting a scan into runs of words, so that each is read alone and none is skipped.

Specks that belong to no run are left behind.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ingest.ink import Flags, Ints
from ingest.ocr.bitmap import Blots, Greys, Runs, blots_of, pixels_of, runs_of
from ingest.ocr.lines import leader_dots


class Phrase(NamedTuple):
    greys: Greys
    """Its own ink alone, on white."""
    left: int
    top: int
    baseline: float
    """Down from `top`."""
    letter: float
    """The height of its tall letters."""
    blots: Blots
    """Measured from `left` and `top`."""


def find_phrases(greys: Greys, runs: Runs, letter: float) -> list[Phrase]:
    blots, label = blots_of(runs)
    is_letter = (blots.height >= 0.42 * letter) & (blots.height < 3.5 * letter)
    is_letter &= (blots.area > 0.03 * letter**2) & (blots.height < 14 * blots.width)
    letters = np.flatnonzero(is_letter)
    group = _group(blots.take(letters), greys.shape, letter)
    # Large commas and quotation marks pass for letters, but sit too low or high to join any.
    tallest = np.zeros(len(letters), np.int64)
    np.maximum.at(tallest, group, blots.height[letters])
    stranded = (tallest[group] < 0.58 * letter) & (np.bincount(group)[group] <= 2)
    is_small = blots.height < 0.42 * letter
    is_small[letters[stranded]] = True
    letters, group = letters[~stranded], group[~stranded]
    is_small[leader_dots(blots, letter)] = False
    marks = np.flatnonzero(is_small)
    mark_blots = blots.take(marks)
    owners = np.full(greys.shape, -1, np.int32)
    owners[pixels_of(runs)] = np.repeat(label, runs.end - runs.start)

    phrases = []
    for each in np.unique(group):
        members = letters[group == each]
        own = blots.take(members)
        baseline = _baseline(own)
        height = float(np.percentile(baseline - own.top, 85))
        if height >= 0.42 * letter:
            members = np.append(members, marks[_belongs(mark_blots, own, baseline, height)])
            phrases.append(_cut_out(greys, owners, blots, members, baseline, height))
    return phrases


def _group(letters: Blots, shape: tuple[int, ...], letter: float) -> Ints:
    """Letters are of one phrase when their waists, stretched sideways, touch."""
    reach = (0.75 * np.maximum(letters.height.clip(max=1.3 * letter), letter)).astype(np.int64)
    waist = (letters.top + letters.bottom) // 2
    half = np.minimum(0.22 * letters.height, 0.3 * letter).astype(np.int64)
    mask = np.zeros((shape[0] // 2 + 1, shape[1] // 2 + 1), bool)
    edges = [waist - half, waist + half + 2, (letters.left - reach).clip(0), letters.right + reach]
    for top, bottom, left, right in (np.array(edges).T // 2).tolist():
        mask[top:bottom, left:right] = True
    runs = runs_of(mask)
    stride = mask.shape[1]
    places = waist // 2 * stride + letters.left // 2
    run = np.searchsorted(runs.row * stride + runs.start, places, "right") - 1
    group: Ints = blots_of(runs)[1][run]
    return group


def _baseline(letters: Blots) -> float:
    """Where most letters stand. Brackets and tails hang lower, and superscripts are short."""
    tall = letters.bottom[letters.height >= 0.55 * letters.height.max()]
    support = (np.abs(tall[:, None] - tall[:200]) <= 2).sum(axis=0)
    return float(np.median(tall[np.abs(tall - tall[:200][support == support.max()].min()) <= 2]))


def _belongs(marks: Blots, letters: Blots, baseline: float, height: float) -> Flags:
    """Which small blots are this phrase's points, commas, dashes, quotes and dots."""
    near: Flags = (marks.bottom > baseline - 1.15 * height) & (marks.top < baseline + 0.15 * height)
    near &= (marks.right > letters.left.min() - height) & (
        marks.left < letters.right.max() + height
    )
    close = marks.take(near)
    gaps = np.maximum(letters.left - close.right[:, None], close.left[:, None] - letters.right)
    gap = gaps.min(axis=1)
    dash = (close.width > 2 * close.height) & (close.width > 0.22 * height)
    at_waist = np.abs(close.bottom - baseline + 0.3 * height) < 0.12 * height
    dash |= at_waist & (close.width > close.height) & (gap < 0.2 * height)
    on_line = np.abs(close.top - baseline + 0.15 * height) < 0.17 * height
    solid = close.area > 0.008 * height**2
    stop = solid & on_line & (gap < 0.5 * height)
    quote = solid & (gap < 0.3 * height) & (close.height > 0.2 * height)
    stacked = (np.abs(close.left[:, None] - close.left[stop]) < 0.1 * height).any(axis=1)
    near[near] = (gap < 0) | dash | stop | quote | (stacked & solid)
    return near


def _cut_out(
    greys: Greys,
    owners: NDArray[np.int32],
    blots: Blots,
    members: Ints,
    baseline: float,
    height: float,
) -> Phrase:
    own = blots.take(members[np.argsort(blots.left[members])])
    left, top = max(int(own.left.min()) - 2, 0), max(int(own.top.min()) - 2, 0)
    window = np.s_[top : own.bottom.max() + 2, left : own.right.max() + 2]
    mine = np.isin(owners[window], members)
    # The soft edges of letters are paler than ink, and help Tesseract.
    for axis in (0, 1):
        mine = mine | np.roll(mine, 1, axis) | np.roll(mine, -1, axis)
    moved = Blots(own.left - left, own.top - top, own.right - left, own.bottom - top, own.area)
    return Phrase(np.where(mine, greys[window], 255), left, top, baseline - top, height, moved)
