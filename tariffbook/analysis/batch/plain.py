"""Intervals straight from the columns `start` and `kwh`, where nothing in them needs a second look.

Anything else gives None, and goes through the general reader, which explains what it finds.
"""

from contextlib import suppress

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from tariffs.usage.formats.clock import HOUR, LAST_INSTANT, RUN_OF_ANOTHER_LENGTH
from tariffs.usage.formats.series import LARGEST_SUM, MOST_DECIMALS
from tariffs.usage.model import Intervals, Span

_LARGEST_EXACT_KWH = 2**53 // 10**MOST_DECIMALS // 10


def plain_intervals(
    stamps: pa.ChunkedArray, energy: pa.ChunkedArray, zone: str, bills: tuple[Span, ...]
) -> Intervals | None:
    if len(stamps) < 2 or stamps.null_count or energy.null_count:
        return None
    try:
        starts, kwh = _starts(stamps, zone), energy.cast(pa.float64()).to_numpy()
    except pa.ArrowException:
        return None
    steps = np.diff(starts)
    seconds = int(steps.min())
    if (
        seconds < 60
        or seconds % 60
        or HOUR % seconds
        or not 0 < starts[0] < starts[-1] < LAST_INSTANT
    ):
        return None
    gaps = steps[steps != seconds]
    few_gaps = len(gaps) < min(RUN_OF_ANOTHER_LENGTH, len(steps) / 2) and not (gaps % seconds).any()
    highest = min(_LARGEST_EXACT_KWH, LARGEST_SUM / 10**MOST_DECIMALS / len(kwh))
    if not (few_gaps and 0 <= kwh.min() <= kwh.max() < highest):
        return None
    return Intervals.from_kwh(
        starts, kwh, minutes=seconds // 60, decimals=MOST_DECIMALS, reads=bills
    )


def _starts(stamps: pa.ChunkedArray, zone: str) -> NDArray[np.int64]:
    if pa.types.is_string(stamps.type) or pa.types.is_large_string(stamps.type):
        # One row is tried first, since a cast that fails is slow.
        offset = None
        with suppress(pa.ArrowInvalid):
            offset = stamps[:1].cast(pa.timestamp("s", "UTC")).type.tz
        stamps = stamps.cast(pa.timestamp("s", offset))
    if not pa.types.is_timestamp(stamps.type):
        raise pa.ArrowInvalid("not a column of times")
    if stamps.type.tz:
        return _seconds(stamps)
    early, late = (
        _seconds(pc.assume_timezone(stamps, zone, ambiguous=hour))
        for hour in ("earliest", "latest")
    )
    # A time in the repeated autumn hour is its second showing once the rows have passed it.
    passed = np.concatenate(([False], early[1:] <= np.maximum.accumulate(early)[:-1]))
    return np.where(passed, late, early)


def _seconds(stamps: pa.ChunkedArray) -> NDArray[np.int64]:
    seconds: NDArray[np.int64] = stamps.cast(pa.timestamp("s", "UTC")).cast(pa.int64()).to_numpy()
    return seconds
