"""Seasons cover the year, and every hour is in exactly one period."""

from collections.abc import Iterator
from datetime import date, timedelta
from itertools import combinations, product

from tariffs.calendar import holiday_in, in_season, seasons_on, stretches
from tariffs.schema import MAIN_CLOCK, WEEK, Clock, Finding, Record, Season, Terms

NEW_YEAR, YEAR_END = date(2024, 1, 1), date(2024, 12, 31)  # A leap year has every day.
LONGEST_SLIP_DAYS = 62
FIX_SEASON = "Compare the seasons' first and last days with the sheet, and correct them."
FIX_HOURS = "Compare the hours with the sheet, and correct or add the window."


def _turning_days(seasons: tuple[Season, ...]) -> list[date]:
    days = {NEW_YEAR}
    for first, last in (span for season in seasons for span in season.spans):
        for month_day, after in ((first, 0), (last, 1)):
            start = NEW_YEAR.replace(month=int(month_day[:2]))
            days.add(start + timedelta(int(month_day[3:]) - 1 + after))
    return sorted(day for day in days if day <= YEAR_END)


def parts_of_year(terms: Terms) -> list[tuple[date, date, frozenset[str]]]:
    """The year, cut wherever a season starts or ends, with the seasons over each part."""
    firsts = _turning_days(terms.seasons)
    lasts = [day - timedelta(1) for day in firsts[1:]] + [YEAR_END]
    return [(a, b, seasons_on(terms, a)) for a, b in zip(firsts, lasts, strict=True)]


def days_in_words(first: date, last: date) -> str:
    if (first, last) == (NEW_YEAR, YEAR_END):
        return "all year"
    return f"from {first:%b} {first.day} to {last:%b} {last.day}"


def check_seasons(record: Record) -> Iterator[Finding]:
    """The seasons of one price, or of one clock, neither cross nor leave days between them."""
    if not record.seasons:
        return
    sets: dict[str, set[str | None]] = {}
    for charge in record.charges:
        subject = " ".join(filter(None, (charge.demand, charge.item, charge.name, "prices")))
        sets.setdefault(subject, set()).add(charge.season)
    for clock in record.clocks:
        sets[f"{clock.name} hours"] = {window.season for window in clock.windows}
    parts = parts_of_year(record)
    for subject, names in sets.items():
        seasons = [season for season in record.seasons if season.name in names]
        bare = [(a, b) for a, b, there in parts if not there & names]
        # A long stretch with no peak hours, or no demand charge, is how some sheets are meant.
        slip = sum((b - a).days + 1 for a, b in bare) <= LONGEST_SLIP_DAYS
        if bare and slip and seasons and None not in names:
            yield Finding(
                code="season-gap",
                message=f"The seasons of the {subject} leave out the days "
                f"{days_in_words(*bare[0])}.",
                action=FIX_SEASON,
                source=seasons[0].source,
            )
        for one, other in combinations(seasons, 2):
            ones, others = ({p[:2] for p in parts if in_season(s, p[0])} for s in (one, other))
            both = sorted(ones & others)
            short = sum((b - a).days + 1 for a, b in both) <= LONGEST_SLIP_DAYS
            if both and short and ones - others and others - ones:
                yield Finding(
                    code="season-overlap",
                    message=f"The {subject} have both {one.name} and {other.name} "
                    f"{days_in_words(*both[0])}.",
                    action=FIX_SEASON,
                    source=other.source,
                )


def kinds_of_day(terms: Terms) -> Iterator[tuple[int, bool]]:
    return product(range(len(WEEK)), (False, True) if terms.holidays else (False,))


def check_hours(record: Record) -> Iterator[Finding]:
    for clock in record.clocks:
        for window in clock.windows:
            if window.start >= window.end or not window.days:
                yield Finding(
                    code="empty-window",
                    message=f"The {window.period} hours from {window.start} to {window.end} hold "
                    "no time.",
                    action="Correct them. Hours that pass midnight are two windows.",
                    source=window.source,
                )
        yield from _check_clock(record, clock)
    for holiday in record.holidays.days if record.holidays else ():
        if record.holidays and holiday_in(holiday, NEW_YEAR.year) is None:
            yield Finding(
                code="undated-holiday",
                message=f"The holiday {holiday.name} falls on no day.",
                action="Give its month, and its day or its weekday and which of them it is.",
                source=record.holidays.source,
            )


def _check_clock(record: Record, clock: Clock) -> Iterator[Finding]:
    # A clock that only times a demand need not name the other hours.
    must_cover = clock.name == MAIN_CLOCK and any(
        charge.period and charge.quantity == "energy" for charge in record.charges
    )
    for first, last, seasons in parts_of_year(record):
        for weekday, holiday in kinds_of_day(record):
            for start, end, windows in stretches(clock, seasons, weekday, holiday):
                periods = {window.period for window in windows}
                if len(periods) == 1 or not (periods or (must_cover and not clock.otherwise)):
                    continue
                hours = "-".join(f"{minute // 60:02}:{minute % 60:02}" for minute in (start, end))
                day = "holidays" if holiday else WEEK[weekday].title()
                fault = " and ".join(sorted(periods)) or "no period"
                near = windows or clock.windows
                yield Finding(
                    code="hours-overlap" if periods else "hours-gap",
                    message=f"{hours} on {day}, {days_in_words(first, last)}, is in {fault}.",
                    action=FIX_HOURS,
                    source=near[-1].source if near else None,
                )
