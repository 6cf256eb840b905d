"""A month-by-hour map of a schedule's periods."""

from datetime import date
from itertools import groupby
from typing import NamedTuple

from catalog.describe.times import describe_days
from tariffs.calendar import MINUTES_A_DAY, days_from, periods_of, seasons_on, stretches
from tariffs.months import MONTHS
from tariffs.schema import WEEK, Clock, Terms, Weekday

_TONES = {"critical": "critical", "on-": "peak", "super": "low", "discount": "low", "off-": "base"}
_SPARE_TONES = ("middle", "other", "low", "critical")
_LEAP_YEAR = tuple(days_from(date(2000, 1, 1), date(2000, 12, 31)))


class Band(NamedTuple):
    period: str
    tone: str
    hours: str
    left: float
    width: float
    """Percent of the day."""


class Row(NamedTuple):
    label: str
    bands: tuple[Band, ...]


class PeriodMap(NamedTuple):
    clock: str
    days: dict[str, tuple[Row, ...]]
    """A grid for each group of weekdays that share their hours."""
    tones: dict[str, str]


def period_maps(terms: Terms) -> list[PeriodMap]:
    year = [(day, seasons_on(terms, day)) for day in _LEAP_YEAR]
    maps = []
    for clock in terms.clocks:
        tones = _tones(clock)
        alike: dict[tuple[Row, ...], list[Weekday]] = {}
        for number, weekday in enumerate(WEEK):
            plans = {
                seasons: _bands(clock, seasons, number, tones) for seasons in {s for _, s in year}
            }
            alike.setdefault(_rows([(day, plans[s]) for day, s in year]), []).append(weekday)
        used = {b.period: b.tone for rows in alike for row in rows for b in row.bands}
        grids = {describe_days(weekdays): rows for rows, weekdays in alike.items()}
        maps.append(PeriodMap(clock.name, grids, used))
    return maps


def _tones(clock: Clock) -> dict[str, str]:
    periods = periods_of(clock)
    tones: dict[str, str] = {}
    for period in periods:
        usual = next((tone for word, tone in _TONES.items() if period.startswith(word)), None)
        if usual and usual not in tones.values():
            tones[period] = usual
    for period in periods:
        spare = next((tone for tone in _SPARE_TONES if tone not in tones.values()), "other")
        tones.setdefault(period, spare)
    return tones


def _bands(
    clock: Clock, seasons: frozenset[str], weekday: int, tones: dict[str, str]
) -> tuple[Band, ...]:
    """Hours in two periods or in none are drawn as such, since the record may wait for review."""
    pieces = (
        (start, end, " and ".join(sorted({w.period for w in windows})) or clock.otherwise)
        for start, end, windows in stretches(clock, seasons, weekday, holiday=False)
    )
    bands = []
    for period, group in groupby(pieces, key=lambda piece: piece[2] or "no period"):
        run = list(group)
        start, end = run[0][0], run[-1][1]
        hours = " to ".join(f"{minute // 60}:{minute % 60:02}" for minute in (start, end))
        left, width = (round(100 * minutes / MINUTES_A_DAY, 2) for minutes in (start, end - start))
        bands.append(Band(period, tones.get(period, "none"), hours, left, width))
    return tuple(bands)


def _rows(year: list[tuple[date, tuple[Band, ...]]]) -> tuple[Row, ...]:
    """A row for each month, or for each part of one in which the hours change."""
    rows = []
    for month, days in groupby(year, key=lambda pair: pair[0].month):
        parts = [(bands, next(run)[0].day) for bands, run in groupby(days, lambda pair: pair[1])]
        for bands, first in parts:
            rows.append(Row(MONTHS[month - 1] + (f" {first}" if len(parts) > 1 else ""), bands))
    return tuple(rows)
