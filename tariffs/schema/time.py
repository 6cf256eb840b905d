"""Seasons, time-of-use hours and holidays, as a sheet states them."""

from typing import Annotated, Literal

from pydantic import Field

from tariffs.schema.base import Model, Source

MonthDay = Annotated[str, Field(pattern=r"^(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])$")]
ClockTime = Annotated[str, Field(pattern=r"^(([01]\d|2[0-3]):[0-5]\d|24:00)$")]
Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WEEK: tuple[Weekday, ...] = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
MAIN_CLOCK = "main"


class Season(Model):
    """Part of the year. Its name comes from its days (`jun-sep`), not from the sheet's word."""

    name: str
    spans: tuple[tuple[MonthDay, MonthDay], ...]
    """First and last day, both included. A span may cross the year's end; February ends 02-29."""
    follows: Literal["use", "billing"]
    """Whether the day of use or the billing month decides."""
    source: Source


class Window(Model):
    """Hours that belong to one period. It includes its start, excludes its end, and never wraps."""

    period: str
    season: str | None = None
    days: tuple[Weekday, ...] = WEEK
    start: ClockTime
    end: ClockTime
    on_holidays: bool = False
    """Whether the window also holds on a holiday."""
    source: Source


class CriticalPeak(Model):
    """On a day named in the fact `critical_days`, one period's hours become another's."""

    replaces: str
    period: str
    source: Source


class Clock(Model):
    """One division of the year's hours into periods. Energy is priced on the clock `main`."""

    name: str = MAIN_CLOCK
    windows: tuple[Window, ...]
    otherwise: str | None = None
    """The period of every hour in no window, where the sheet names one."""
    critical: CriticalPeak | None = None


class Holiday(Model):
    """A fixed date, the nth weekday of a month or Easter Sunday; then `offset` days later."""

    name: str
    month: int | None = Field(default=None, ge=1, le=12)
    day: int | None = Field(default=None, ge=1, le=31)
    weekday: Weekday | None = None
    nth: int | None = None
    """1 is the first and -1 the last."""
    easter: bool = False
    offset: int = 0


class Holidays(Model):
    days: tuple[Holiday, ...]
    saturday_to_friday: bool = False
    sunday_to_monday: bool = False
    source: Source
