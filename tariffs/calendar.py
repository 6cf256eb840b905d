"""Which season a day is in, which days are holidays, and which period a minute belongs to."""

from collections.abc import Collection, Iterator
from datetime import date, timedelta
from itertools import pairwise

from tariffs.errors import NotBillable
from tariffs.schema import WEEK, Clock, Holiday, Holidays, Season, Terms, Window

MINUTES_A_DAY = 1440
SATURDAY, SUNDAY = 5, 6

DayPlan = tuple[tuple[int, int, str | None], ...]
"""A day's stretches in order: first minute, minute after the last, and period (None for none)."""


def days_from(first: date, last: date) -> Iterator[date]:
    return map(date.fromordinal, range(first.toordinal(), last.toordinal() + 1))


def in_season(season: Season, day: date) -> bool:
    month_day = f"{day.month:02}-{day.day:02}"
    return any(
        first <= month_day <= last if first <= last else not last < month_day < first
        for first, last in season.spans
    )


def seasons_on(terms: Terms, day: date, billed: date | None = None) -> frozenset[str]:
    """The names of the seasons of a day of use, on a bill whose last day is `billed`."""
    return frozenset(
        season.name
        for season in terms.seasons
        if in_season(season, day if season.follows == "use" else billed or day)
    )


def easter(year: int) -> date:
    """Easter Sunday in the Gregorian calendar."""
    century, cycle = year // 100, year % 19
    moon = (century - century // 4 - (8 * century + 13) // 25 + 19 * cycle + 15) % 30
    moon -= moon // 28 * (1 - 29 // (moon + 1) * ((21 - cycle) // 11))
    full_moon = date(year, 3, 21) + timedelta(moon)
    return full_moon + timedelta(7 - full_moon.isoweekday() % 7)


def holiday_in(holiday: Holiday, year: int) -> date | None:
    """Its own date, before any shift from a weekend; None where the year has no such day."""
    if holiday.easter:
        return easter(year) + timedelta(holiday.offset)
    if holiday.month is None:
        return None
    start = date(year, holiday.month, 1)
    days = [day for day in days_from(start, start + timedelta(30)) if day.month == start.month]
    place = holiday.day
    if holiday.weekday:
        days = [day for day in days if WEEK[day.weekday()] == holiday.weekday]
        place = holiday.nth
    if not place or abs(place) > len(days):
        return None
    return days[place - 1 if place > 0 else place] + timedelta(holiday.offset)


def holidays_in(holidays: Holidays | None, year: int) -> frozenset[date]:
    """A year's holidays, with the weekdays that they shift to, from the years beside it too."""
    if holidays is None:
        return frozenset()
    days = {holiday_in(holiday, year + step) for holiday in holidays.days for step in (-1, 0, 1)}
    own = {day for day in days if day}
    shifts = {SATURDAY: -holidays.saturday_to_friday, SUNDAY: +holidays.sunday_to_monday}
    shifted = {day + timedelta(shifts.get(day.weekday(), 0)) for day in own}
    return frozenset(day for day in own | shifted if day.year == year)


def minute_of(time: str) -> int:
    return int(time[:2]) * 60 + int(time[3:])


def stretches(
    clock: Clock, seasons: Collection[str], weekday: int, holiday: bool
) -> Iterator[tuple[int, int, list[Window]]]:
    """A kind of day, cut wherever a window starts or ends, with the windows over each piece."""
    windows = [
        (minute_of(window.start), minute_of(window.end), window)
        for window in clock.windows
        if WEEK[weekday] in window.days
        and (window.season is None or window.season in seasons)
        and (window.on_holidays or not holiday)
    ]
    edges = {0, MINUTES_A_DAY, *(edge for start, end, _ in windows for edge in (start, end))}
    for start, end in pairwise(sorted(edges)):
        yield start, end, [window for low, high, window in windows if low <= start < high]


def periods_of(clock: Clock) -> list[str]:
    named = [window.period for window in clock.windows]
    others = (clock.otherwise, clock.critical.period if clock.critical else None)
    return list(dict.fromkeys([*named, *filter(None, others)]))


class Calendar:
    """One clock of a sheet, laid over real days."""

    def __init__(self, terms: Terms, clock: Clock, critical_days: Collection[date] = ()) -> None:
        self.terms = terms
        self.clock = clock
        self._critical_days = frozenset(critical_days)
        self._holidays: dict[int, frozenset[date]] = {}
        self._plans: dict[tuple[frozenset[str], int, bool, bool], DayPlan] = {}

    def day(self, day: date, billed: date | None = None) -> DayPlan:
        """The periods of a day, by the clock on the wall."""
        if day.year not in self._holidays:
            self._holidays[day.year] = holidays_in(self.terms.holidays, day.year)
        holiday = day in self._holidays[day.year]
        seasons = seasons_on(self.terms, day, billed)
        kind = (seasons, day.weekday(), holiday, day in self._critical_days)
        if kind not in self._plans:
            self._plans[kind] = self._plan(*kind)
        return self._plans[kind]

    def period_at(self, day: date, minute: int, billed: date | None = None) -> str | None:
        return next(period for _, end, period in self.day(day, billed) if minute < end)

    def _plan(
        self, seasons: frozenset[str], weekday: int, holiday: bool, critical: bool
    ) -> DayPlan:
        rule = self.clock.critical if critical else None
        plan = []
        for start, end, windows in stretches(self.clock, seasons, weekday, holiday):
            periods = sorted({window.period for window in windows})
            if len(periods) > 1:
                raise NotBillable(
                    f"the hours from {start // 60:02}:{start % 60:02} are both "
                    f"{' and '.join(periods)}; correct the record with `tariffbook review`"
                )
            period = periods[0] if periods else self.clock.otherwise
            plan.append((start, end, rule.period if rule and period == rule.replaces else period))
        return tuple(plan)
