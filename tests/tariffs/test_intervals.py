from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from tariffs.engine import Biller, bill_usage
from tariffs.errors import UsageError
from tariffs.schema import WEEK, Clock, CriticalPeak
from tariffs.usage.model import Intervals
from tests.tariffs.bills import one_bill, quantities
from tests.tariffs.records import (
    MGS,
    SGS_76,
    SGS_TOU,
    SOURCE,
    changed,
    energy,
    intervals,
    record,
    window,
)

NIGHT = record(
    energy("1", period="night"),
    energy("2", period="day"),
    clocks=(Clock(windows=(window("night", "01:00", "03:00", days=WEEK),), otherwise="day"),),
)


def without(usage, dropped):
    return replace(
        usage,
        starts=np.delete(usage.starts, dropped),
        delivered=np.delete(usage.delivered, dropped),
    )


def test_both_repeated_autumn_hours_count_and_the_lost_spring_hour_does_not():
    autumn, spring = (one_bill(NIGHT, intervals(d, d, 1)) for d in ("2023-11-05", "2023-03-12"))
    assert (quantities(autumn, "energy"), quantities(spring, "energy")) == ([3, 22], [1, 22])
    assert not any("missing" in note for note in autumn.notes + spring.notes)


def test_the_two_repeated_half_hours_are_separate_demands():
    sheet = changed(MGS, demands=(changed(MGS.demands[0], minutes=30),))
    assert one_bill(sheet, intervals("2023-11-05", "2023-11-05", 100)).demands[0].value == 100


def test_hours_are_those_of_the_records_own_time_zone():
    usage = intervals("2023-07-05", "2023-07-05", lambda t: 10 if t.hour in (4, 5) else 0)
    assert quantities(
        one_bill(changed(NIGHT, timezone="America/Los_Angeles"), usage), "energy"
    ) == [20]
    assert (
        one_bill(changed(NIGHT, timezone="America/Los_Angeles"), usage).lines[0].price
        == NIGHT.charges[0].price
    )


def test_critical_days_come_from_the_account():
    rule = CriticalPeak(replaces="night", period="critical", source=SOURCE)
    sheet = changed(
        NIGHT,
        charges=(*NIGHT.charges, energy("37", period="critical")),
        clocks=(changed(NIGHT.clocks[0], critical=rule),),
    )
    usage = intervals("2023-07-01", "2023-07-31", 1)
    assert quantities(one_bill(sheet, usage, critical_days="2023-07-05"), "energy") == [60, 682, 2]
    assert "No critical_days" in one_bill(sheet, usage).notes[0]


def test_there_is_one_bill_a_calendar_month_and_a_partial_month_says_so():
    bills = bill_usage(SGS_76, intervals("2023-01-20", "2023-02-28", 1))
    assert [(b.first.day, b.last.day, b.kwh) for b in bills] == [(20, 31, 288), (1, 28, 672)]
    assert "The usage covers 12 of the month's 31 days." in bills[0].notes
    assert bills[1].notes == ()


def test_a_gap_is_reported_and_not_filled():
    usage = without(intervals("2023-01-01", "2023-01-31", 4), slice(100, 108))
    bill = one_bill(SGS_76, replace(usage, notes=("A repeated row was dropped.",)))
    assert bill.kwh == 2968
    assert bill.notes[0] == "A repeated row was dropped."
    assert bill.notes[1].startswith("8 of 2,976 intervals are missing")


def test_the_users_own_read_dates_make_the_bills():
    reads = [(date(2023, 1, 10), date(2023, 2, 8)), (date(2023, 2, 9), date(2023, 3, 10))]
    bills = bill_usage(
        MGS, intervals("2023-01-01", "2023-03-31", lambda t: 30 * t.month, reads=reads)
    )
    assert [(bill.first, bill.last) for bill in bills] == reads
    assert [(bill.kwh, bill.demands[0].value) for bill in bills] == [(27360, 60), (50400, 90)]
    assert "2,876 intervals fall outside the read dates" in bills[0].notes[0]


def test_read_dates_with_no_intervals_are_refused():
    usage = intervals("2023-01-01", "2023-01-31", reads=[(date(2024, 1, 1), date(2024, 1, 31))])
    with pytest.raises(UsageError, match="no intervals from 2024-01-01"):
        one_bill(SGS_76, usage)


def test_energy_sent_to_the_grid_is_not_credited_in_silence():
    bill = one_bill(SGS_76, intervals("2023-01-01", "2023-01-01", received_kwh=[1] * 96))
    assert bill.kwh == 96
    assert "earns no credit" in bill.notes[-1]


def test_a_reused_biller_gives_what_a_new_one_does():
    loads = [
        intervals("2023-01-01", "2023-02-28", lambda t: 900 - t.hour),
        intervals("2023-01-01", "2023-02-28", lambda t: t.hour),
        intervals("2023-01-02", "2023-03-01", lambda t: t.day),
    ]
    for sheet in (MGS, SGS_TOU):
        biller = Biller(sheet, {"contract_kw": 200})
        assert [biller.bill(load) for load in loads] == [
            bill_usage(sheet, load, {"contract_kw": 200}) for load in loads
        ]


def test_narrow_integers_do_not_overflow():
    usage = intervals("2023-01-01", "2023-01-31")
    narrow = replace(usage, delivered=np.full(2976, 30000, np.int16), per_kwh=1000)
    assert one_bill(SGS_76, narrow).kwh == 89280


@pytest.mark.parametrize(
    ("starts", "kwh", "reason"),
    [
        ([], [], "no intervals"),
        ([0, 900], [1], "one finite number"),
        ([0, 900], [1, float("nan")], "one finite number"),
        ([0, 900], [1, -1], "negative"),
        ([900, 900], [1, 1], "remove repeats"),
        ([1_700_000_000_000], [1], "Unix seconds"),
    ],
)
def test_arrays_that_cannot_be_intervals_are_refused(starts, kwh, reason):
    with pytest.raises(UsageError, match=reason):
        Intervals.from_kwh(starts, kwh, minutes=15)
