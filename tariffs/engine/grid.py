"""Interval starts, sorted once into bills, days and periods, for any number of customers."""

from __future__ import annotations

from calendar import monthrange
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from typing import TYPE_CHECKING
from zoneinfo import ZoneInfo

import numpy as np

from tariffs.calendar import MINUTES_A_DAY, Calendar, DayPlan, days_from, seasons_on
from tariffs.engine.meter import check_order, count_months, notes_on_days
from tariffs.errors import UsageError
from tariffs.usage.model import Span

if TYPE_CHECKING:
    from tariffs.usage.model import Integers

DAY = 86400
EPOCH = date(1970, 1, 1)


def wall_seconds(starts: Integers, zone: ZoneInfo) -> Integers:
    """Each start by the clock on the wall, in seconds since that clock showed 1970."""

    def offset(moment: int) -> int:
        shift = datetime.fromtimestamp(moment, zone).utcoffset()
        return int(shift.total_seconds()) if shift else 0

    changes, offsets = [], [offset(int(starts[0]))]
    for late in range(int(starts[0]), int(starts[-1]) + DAY, DAY):
        if offset(late) != offsets[-1]:
            early = late - DAY
            while late - early > 1:
                middle = (early + late) // 2
                early, late = (middle, late) if offset(middle) == offsets[-1] else (early, middle)
            changes.append(late)
            offsets.append(offset(late))
    shifts: Integers = np.array(offsets)[np.searchsorted(changes, starts, side="right")]
    return starts + shifts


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
        firsts, lasts = (np.array([(span[n] - EPOCH).days for span in self.spans]) for n in (0, 1))
        bill = np.searchsorted(firsts, self.day, side="right") - 1
        self.bill = np.where(self.day <= lasts[bill], bill, -1)
        self.notes = self._notes()
        self._runs: dict[tuple[Calendar, int], Runs] = {}
        self._windows: dict[int, Integers] = {}

    def fits(self, starts: Integers, seconds: int, reads: Sequence[Span]) -> bool:
        same_shape = seconds == self.seconds and reads == self.reads
        return same_shape and np.array_equal(starts, self.starts)

    def _calendar_months(self) -> list[Span]:
        days = [EPOCH + timedelta(day) for day in self.day[edges_of(self.day)].tolist()]
        return [
            (max(start, days[0]), min(start.replace(day=_length(start)), days[-1]))
            for start in sorted({day.replace(day=1) for day in days})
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


class Runs:
    """Intervals in a row that share a bill, its seasons and a period: some hundreds a year."""

    def __init__(self, calendar: Calendar, spans: Sequence[Span], bill: Integers, wall: Integers):
        kinds: dict[tuple[frozenset[str], DayPlan], int] = {}
        origin = spans[0][0]
        kind_of_day = np.zeros((spans[-1][1] - origin).days + 1, np.int64)
        for first, last in spans:
            for day in days_from(first, last):
                kind = (seasons_on(calendar.terms, day, last), calendar.day(day, last))
                kind_of_day[(day - origin).days] = kinds.setdefault(kind, len(kinds))
        cells: dict[tuple[frozenset[str], str | None], int] = {}
        table = np.empty((len(kinds), MINUTES_A_DAY), np.int64)
        for row, (seasons, plan) in enumerate(kinds):
            for start, end, period in plan:
                table[row, start:end] = cells.setdefault((seasons, period), len(cells))
        place = wall // DAY - (origin - EPOCH).days
        cell = table[kind_of_day.take(place, mode="clip"), wall % DAY // 60]
        self.edges = edges_of(bill, cell)
        self._bill, self._cell = bill[self.edges], cell[self.edges]
        self._cells, self._bills = list(cells), len(spans)
        self._picks: dict[tuple[str | None, str | None], Integers] = {}

    def pick(self, period: str | None, season: str | None) -> Integers:
        """For each bill, a row of the runs in the period and season, padded with -1."""
        if (period, season) not in self._picks:
            wanted = np.array(
                [period in (None, own) and season in (None, *names) for names, own in self._cells]
            )[self._cell]
            rows = [np.flatnonzero(wanted & (self._bill == n)) for n in range(self._bills)]
            picks = np.full((self._bills, max(1, *map(len, rows))), -1)
            for row, runs in zip(picks, rows, strict=True):
                row[: len(runs)] = runs
            self._picks[period, season] = picks
        return self._picks[period, season]
