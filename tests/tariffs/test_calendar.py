from datetime import date

import pytest

from tariffs.calendar import Calendar, easter, holidays_in, in_season
from tariffs.errors import NotBillable
from tariffs.schema import Clock, CriticalPeak
from tests.tariffs.records import DEP_HOLIDAYS, SGS_TOU, SOURCE, changed, season, window

MAIN = Calendar(SGS_TOU, SGS_TOU.clocks[0])


@pytest.mark.parametrize(
    "day",
    [
        "1954-04-18",
        "1981-04-19",
        "2000-04-23",
        "2008-03-23",
        "2023-04-09",
        "2025-04-20",
        "2038-04-25",
    ],
)
def test_easter_is_right_in_ordinary_and_awkward_years(day):
    assert easter(int(day[:4])).isoformat() == day


def test_holidays_fall_on_fixed_dates_nth_weekdays_and_offsets():
    days = {f"{day:%m-%d}" for day in holidays_in(DEP_HOLIDAYS, 2024)}
    assert days == {"01-01", "03-29", "05-27", "07-04", "09-02", "11-28", "11-29", "12-25"}


def test_a_saturday_new_year_makes_a_holiday_of_the_last_day_of_the_year_before():
    assert date(2021, 12, 31) in holidays_in(DEP_HOLIDAYS, 2021)
    assert date(2023, 1, 2) in holidays_in(DEP_HOLIDAYS, 2023)


def test_a_holiday_stays_on_its_weekend_unless_the_sheet_moves_it():
    fixed = changed(DEP_HOLIDAYS, saturday_to_friday=False, sunday_to_monday=False)
    assert date(2026, 7, 3) in holidays_in(DEP_HOLIDAYS, 2026) - holidays_in(fixed, 2026)


def test_a_season_may_cross_the_years_end_and_holds_both_of_its_own_ends():
    winter = season("winter", "10-01", "02-29")
    days = [date(2023, 9, 30), date(2023, 10, 1), date(2024, 2, 29), date(2024, 3, 1)]
    assert [in_season(winter, day) for day in days] == [False, True, True, False]


def test_a_window_includes_its_start_and_excludes_its_end():
    periods = [MAIN.period_at(date(2023, 7, 5), minute) for minute in (599, 600, 1319, 1320)]
    assert periods == ["off-peak", "on-peak", "on-peak", "off-peak"]


def test_hours_change_on_their_own_season_not_on_that_of_the_prices():
    assert MAIN.period_at(date(2025, 3, 31), 7 * 60) == "on-peak"
    assert MAIN.period_at(date(2025, 4, 1), 7 * 60) == "off-peak"


def test_a_critical_day_changes_on_peak_hours_and_nothing_on_a_weekend_or_holiday():
    rule = CriticalPeak(replaces="on-peak", period="critical", source=SOURCE)
    days = [date(2023, 7, 5), date(2023, 7, 8), date(2023, 7, 4)]
    calendar = Calendar(SGS_TOU, changed(SGS_TOU.clocks[0], critical=rule), days)
    assert [calendar.period_at(day, 720) for day in days] == ["critical", "off-peak", "off-peak"]
    assert calendar.period_at(date(2023, 7, 6), 720) == "on-peak"


def test_a_window_holds_on_a_holiday_only_where_it_says_so():
    clock = Clock(windows=(window("discount", "01:00", "06:00", on_holidays=True),))
    assert Calendar(SGS_TOU, clock).period_at(date(2023, 7, 4), 120) == "discount"


def test_an_hour_in_two_periods_is_refused():
    clock = Clock(
        windows=(window("on-peak", "10:00", "14:00"), window("shoulder", "13:00", "15:00"))
    )
    with pytest.raises(NotBillable, match="13:00 are both on-peak and shoulder"):
        Calendar(SGS_TOU, clock).day(date(2023, 7, 5))
