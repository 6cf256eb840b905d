"""Interval starts, sorted once into bills, days and periods, for any number of customers."""

from __future__ import annotations

from calendar import monthrange
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import TYPE_CHECKING
from zoneinfo import ZoneInfo

import numpy as np

from tariffs.calendar import MINUTES_A_DAY, Calendar, DayPlan, days_from, seasons_on
from tariffs.engine.meter import check_order, count_months, notes_on_days
from tariffs.errors import UsageError
from tariffs.usage.model import Span

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from tariffs.usage.model import Integers

DAY = 86400
EPOCH = date(1970, 1, 1)


@lru_cache(maxsize=64)
def _clock_changes(zone: ZoneInfo, first_day: int, last_day: int) -> tuple[list[int], list[int]]:
    """The moments at which the zone's offset changes, and its offsets before and after each."""

    def offset(moment: int) -> int:
        shift = datetime.fromtimestamp(moment, zone).utcoffset()
        return int(shift.total_seconds()) if shift else 0

    changes, offsets = [], [offset(first_day * DAY)]
    for late in range(first_day * DAY, (last_day + 2) * DAY, DAY):
        if offset(late) != offsets[-1]:
            early = late - DAY
            while late - early > 1:
                middle = (early + late) // 2
                early, late = (middle, late) if offset(middle) == offsets[-1] else (early, middle)
            changes.append(late)
            offsets.append(offset(late))
    return changes, offsets


def _spread(values: Sequence[int], bounds: ArrayLike, rising: Integers) -> Integers:
    """A value for each of `rising`: the first below the first bound, and so on."""
    lengths = np.diff(np.searchsorted(rising, bounds), prepend=0, append=len(rising))
    return np.repeat(values, lengths)


def wall_seconds(starts: Integers, zone: ZoneInfo) -> Integers:
    """Each start by the clock on the wall, in seconds since that clock showed 1970."""
    changes, offsets = _clock_changes(zone, int(starts[0]) // DAY, int(starts[-1]) // DAY)
    return starts + _spread(offsets, changes, starts)


def edges_of(*keys: Integers) -> Integers:
    """Where each run of equal keys begins."""
    changed = np.any([key[1:] != key[:-1] for key in keys], axis=0)
    return np.flatnonzero(np.concatenate(([True], changed)))


class Grid:
    def __init__(self, starts: Integers, seconds: int, reads: Sequence[Span], timezone: str):
        self.starts, self.seconds, self.reads = starts.copy(), seconds, reads
        self.zone = ZoneInfo(timezone)
        self.wall = wall_seconds(starts, self.zone)
        self.day = self.wall // DAY
        self.spans = sorted(reads) or self._calendar_months()
        check_order(self.spans)
        self.months = count_months(self.spans)
        bounds = [(day - EPOCH).days + n for span in self.spans for n, day in enumerate(span)]
        places = [place for bill in range(len(self.spans)) for place in (-1, bill)]
        self.bill = _spread([*places, -1], bounds, self.day)
        self.notes = self._notes()
        self._runs: dict[tuple[Calendar, int], Runs] = {}
        self._windows: dict[int, Integers] = {}

    def fits(self, starts: Integers, seconds: int, reads: Sequence[Span]) -> bool:
        same_shape = seconds == self.seconds and reads == self.reads
        return same_shape and np.array_equal(starts, self.starts)

    def _calendar_months(self) -> list[Span]:
        days = self.day[edges_of(self.day)].astype("datetime64[D]")
        first, last = days[0].item(), days[-1].item()
        return [
            (max(start, first), min(start.replace(day=_length(start)), last))
            for start in dict.fromkeys(days.astype("datetime64[M]").tolist())
        ]

    def _notes(self) -> list[tuple[str, ...]]:
        outside, *counts = np.bincount(self.bill + 1, minlength=len(self.spans) + 1).tolist()
        notes = notes_on_days(self.spans)
        for place, (span, count) in enumerate(zip(self.spans, counts, strict=True)):
            notes[place] += self._shortfalls(*span, count)
        if outside:
            notes[0] += (f"{outside:,} intervals fall outside the read dates and are not billed.",)
        return notes

    def _shortfalls(self, first: date, last: date, count: int) -> tuple[str, ...]:
        if not count:
            raise UsageError(f"the usage has no intervals from {first} to {last}; check the dates")
        notes: tuple[str, ...] = ()
        days = (last - first).days + 1
        if not self.reads and days < _length(first):
            notes += (f"The usage covers {days} of the month's {_length(first)} days.",)
        start, end = (datetime.combine(d, time(), self.zone) for d in (first, last + timedelta(1)))
        expected = round((end.timestamp() - start.timestamp()) / self.seconds)
        if count < expected:
            notes += (
                f"{expected - count:,} of {expected:,} intervals are missing and are not filled "
                "in, so energy and demand may be too low.",
            )
        return notes

    def windows(self, seconds: int) -> Integers:
        """The first interval of each of the clock's quarter-hours or half-hours."""
        if seconds not in self._windows:
            self._windows[seconds] = edges_of(self.starts - self.wall % seconds)
        return self._windows[seconds]

    def runs(self, calendar: Calendar, seconds: int) -> Runs:
        if (calendar, seconds) not in self._runs:
            heads = slice(None) if seconds == self.seconds else self.windows(seconds)
            runs = Runs(calendar, self.spans, self.bill[heads], self.wall[heads])
            self._runs[calendar, seconds] = runs
        return self._runs[calendar, seconds]


def _length(month: date) -> int:
    return monthrange(month.year, month.month)[1]


Cell = tuple[frozenset[str], str | None]
"""Seasons and a period."""


@lru_cache(maxsize=32)
def _lay_out(calendar: Calendar, spans: tuple[Span, ...]) -> tuple[list[Cell], Integers, Integers]:
    """The cells; the kind of each day from the first on; and each kind's cell by the minute."""
    kinds: dict[tuple[frozenset[str], DayPlan], int] = {}
    origin = spans[0][0]
    kind_of_day = np.zeros((spans[-1][1] - origin).days + 1, np.int64)
    for first, last in spans:
        for day in days_from(first, last):
            kind = (seasons_on(calendar.terms, day, last), calendar.day(day, last))
            kind_of_day[(day - origin).days] = kinds.setdefault(kind, len(kinds))
    cells: dict[Cell, int] = {}
    table = np.empty((len(kinds), MINUTES_A_DAY), np.int64)
    for row, (seasons, plan) in enumerate(kinds):
        for start, end, period in plan:
            table[row, start:end] = cells.setdefault((seasons, period), len(cells))
    return list(cells), kind_of_day, table


class Runs:
    """Intervals in a row that share a bill, its seasons and a period: some hundreds a year."""

    def __init__(self, calendar: Calendar, spans: Sequence[Span], bill: Integers, wall: Integers):
        cells, kind_of_day, table = _lay_out(calendar, tuple(spans))
        minute = wall // 60
        day = minute // MINUTES_A_DAY
        kind = kind_of_day.take(day - (spans[0][0] - EPOCH).days, mode="clip")
        cell = table.take(minute + (kind - day) * MINUTES_A_DAY)
        self.edges = edges_of(bill, cell)
        self._bill, self._cell = bill[self.edges], cell[self.edges]
        self._cells, self._bills = cells, len(spans)
        self._picks: dict[tuple[str | None, str | None], Integers] = {}

    def pick(self, period: str | None, season: str | None) -> Integers:
        """For each bill, a row of the runs in the period and season, padded with -1."""
        if (period, season) not in self._picks:
            wanted = np.array(
                [period in (None, own) and season in (None, *names) for names, own in self._cells]
            )[self._cell]
            runs = np.flatnonzero(wanted & (self._bill >= 0))
            rows = self._bill[runs]
            columns = np.arange(len(runs)) - np.searchsorted(rows, rows)
            picks = np.full((self._bills, columns.max(initial=0) + 1), -1)
            picks[rows, columns] = runs
            self._picks[period, season] = picks
        return self._picks[period, season]
