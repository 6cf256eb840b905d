"""Seasons, hours and holidays in words."""

from collections.abc import Iterable

from catalog.describe.figures import describe_name
from tariffs.months import MONTHS
from tariffs.schema import (
    MAIN_CLOCK,
    WEEK,
    Clock,
    Holiday,
    Holidays,
    Season,
    Weekday,
    Window,
)

_ORDINALS = {1: "first", 2: "second", 3: "third", 4: "fourth", -1: "last"}


def describe_season_name(name: str) -> str:
    return name.title().replace("-Bills", " bills")


def describe_season(season: Season) -> str:
    spans = " and ".join(f"{_day(first)} to {_day(last)}" for first, last in season.spans)
    return f"{spans}, by {'day of use' if season.follows == 'use' else 'billing month'}"


def _day(month_day: str) -> str:
    month, day = map(int, month_day.split("-"))
    return f"{MONTHS[month - 1]} {day}"


def describe_days(days: Iterable[Weekday]) -> str:
    places = sorted({WEEK.index(day) for day in days})
    names = [WEEK[place].title() for place in places]
    if len(places) == len(WEEK):
        return "every day"
    if len(places) > 2 and places[-1] - places[0] == len(places) - 1:
        return f"{names[0]}-{names[-1]}"
    return ", ".join(names)


def describe_window(window: Window) -> str:
    """The hours alone, without period or season: `10:00 to 22:00 Mon-Fri`."""
    holidays = ", holidays too" if window.on_holidays else ""
    return f"{window.start} to {window.end} {describe_days(window.days)}{holidays}"


def describe_hours(clock: Clock) -> dict[str, str]:
    """A clock's rules by subject: `{"on-peak hours, Apr-Sep": "10:00 to 22:00 Mon-Fri"}`."""
    suffix = "" if clock.name == MAIN_CLOCK else f" for {describe_name(clock.name)}"
    grouped: dict[str, list[str]] = {}
    for window in sorted(clock.windows, key=lambda window: (window.start, window.days)):
        season = f", {describe_season_name(window.season)}" if window.season else ""
        subject = f"{window.period} hours{suffix * (window.period != clock.name)}{season}"
        grouped.setdefault(subject, []).append(describe_window(window))
    hours = {subject: "; ".join(windows) for subject, windows in sorted(grouped.items())}
    if clock.otherwise:
        hours[f"all other hours{suffix}"] = clock.otherwise
    if critical := clock.critical:
        hours[f"critical days{suffix}"] = f"{critical.replaces} hours become {critical.period}"
    return hours


def describe_holidays(holidays: Holidays) -> str:
    rules = [", ".join(f"{day.name} ({_holiday(day)})" for day in holidays.days)]
    if holidays.saturday_to_friday:
        rules.append("one on a Saturday moves to Friday")
    if holidays.sunday_to_monday:
        rules.append("one on a Sunday moves to Monday")
    return "; ".join(rules)


def _holiday(day: Holiday) -> str:
    month = MONTHS[(day.month or 1) - 1]
    if day.easter:
        words = "Easter"
    elif day.weekday:
        words = f"{_ORDINALS.get(day.nth or 1, day.nth)} {day.weekday.title()} of {month}"
    else:
        words = f"{month} {day.day}"
    if day.offset:
        days = "the day" if abs(day.offset) == 1 else f"{abs(day.offset)} days"
        return f"{days} {'after' if day.offset > 0 else 'before'} {words}"
    return words
