import random
import time
from dataclasses import replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffs.calendar import Calendar
from tariffs.engine import bill_usage
from tariffs.numbers import rounded
from tariffs.schema import WEEK, Clock
from tariffs.sense import check_record
from tariffs.usage.model import Intervals, MeterRead
from tests.tariffs.bills import quantities
from tests.tariffs.records import (
    DEC_SGS,
    DEP_HOLIDAYS,
    EASTERN,
    LGS,
    MGS,
    SGS_74,
    SGS_76,
    SGS_TOU,
    block,
    energy,
    intervals,
    monthly,
    record,
    season,
    window,
)

figures = st.decimals(0, 200_000, places=3)
days = st.dates(date(2022, 4, 1), date(2026, 12, 31))
schedules = st.sampled_from([[SGS_74, SGS_76], MGS, LGS, DEC_SGS])


@st.composite
def reads(draw):
    first, found = draw(days | st.just(date(2022, 11, 20))), []
    for _ in range(draw(st.integers(1, 5))):
        last = first + timedelta(draw(st.integers(0, 40)))
        found.append(
            MeterRead(first, last, draw(figures), draw(figures) / 100, draw(figures) / 100)
        )
        first = last + timedelta(1)
    return found


@st.composite
def loads(draw):
    first = draw(days | st.sampled_from([date(2023, 3, 10), date(2023, 11, 3), date(2023, 5, 29)]))
    start = int(datetime(first.year, first.month, first.day, tzinfo=EASTERN).timestamp())
    starts = start + 900 * np.arange(draw(st.integers(1, 96 * 20)))
    units = np.random.default_rng(draw(st.integers(0, 999))).integers(0, 90_000, len(starts))
    return Intervals(starts, 900, units)


@st.composite
def time_of_use(draw):
    """Random hours, and random blocks in each period and season."""
    edges = sorted(draw(st.sets(st.integers(0, 24), min_size=3, max_size=3)))
    hours = zip(("peak", "shoulder"), pairwise(f"{edge:02}:00" for edge in edges), strict=True)
    windows = [
        window(period, *span, days=WEEK[: draw(st.integers(1, 7))]) for period, span in hours
    ]
    follows = draw(st.sampled_from(["use", "billing"]))
    charges = []
    for name in ("summer", "winter"):
        for period in ("peak", "shoulder", "rest"):
            bounds = [0, *sorted(draw(st.sets(st.integers(1, 9000), max_size=3))), None]
            for pair in pairwise(bounds):
                cents = draw(st.decimals(1, 40, places=4))
                charges.append(energy(cents, block(*pair), period=period, season=name))
    return record(
        *charges,
        seasons=(
            season("summer", "06-01", "11-10", follows),
            season("winter", "11-11", "05-31", follows),
        ),
        clocks=(Clock(windows=tuple(windows), otherwise="rest"),),
        holidays=DEP_HOLIDAYS,
    )


@given(schedules, reads(), st.sampled_from(["0", "4.75%"]))
def test_lines_are_rounded_half_up_and_add_up_to_the_total(versions, usage, tax):
    for bill in bill_usage(versions, usage, {"sales_tax": tax, "contract_kw": 300}):
        assert sum(line.amount for line in bill.lines) == bill.total
        for line in bill.lines:
            exact = Fraction(line.quantity).limit_denominator(10**15) * Fraction(line.price)
            assert Fraction(line.amount) * 100 == (exact * 200 + 1) // 2


@given(schedules, reads())
def test_blocks_cover_every_kwh_of_a_read_once(versions, usage):
    for bill, read in zip(bill_usage(versions, usage), usage, strict=True):
        assert rounded(sum(quantities(bill, "energy"), Decimal(0))) == rounded(read.kwh)


@given(time_of_use(), loads())
def test_periods_and_blocks_cover_every_interval_once_as_a_plain_loop_finds(sheet, usage):
    assert check_record(sheet) == []
    calendar, expected, found = Calendar(sheet, sheet.clocks[0]), {}, {}
    for start, units in zip(usage.starts.tolist(), usage.delivered.tolist(), strict=True):
        moment = datetime.fromtimestamp(start, EASTERN)
        key = (moment.month, calendar.period_at(moment.date(), moment.hour * 60 + moment.minute))
        expected[key] = expected.get(key, 0) + Decimal(units) / 1000
    for bill in bill_usage(sheet, usage):
        for line in bill.lines:
            key = (bill.last.month, line.charge.period)
            found[key] = found.get(key, 0) + line.quantity
    assert {k: rounded(n) for k, n in found.items()} == {
        k: rounded(n) for k, n in expected.items() if n
    }


@given(schedules, reads(), st.randoms())
def test_the_order_of_reads_changes_nothing(versions, usage, chance):
    assert bill_usage(versions, chance.sample(usage, len(usage))) == bill_usage(versions, usage)


@given(loads(), st.integers(0, 99))
def test_the_order_of_intervals_changes_nothing(usage, seed):
    order = random.Random(seed).sample(range(len(usage.starts)), len(usage.starts))
    shuffled = Intervals.from_kwh(usage.starts[order], usage.delivered[order] / 1000, minutes=15)
    assert bill_usage(SGS_TOU, shuffled) == bill_usage(SGS_TOU, usage)


@given(st.sampled_from([SGS_TOU, MGS, DEC_SGS]), loads(), st.sampled_from([3, 5, 15]))
def test_cutting_intervals_finer_changes_nothing(sheet, usage, pieces):
    seconds = 900 // pieces
    energy_of = np.zeros((len(usage.starts), pieces), np.int64)
    energy_of[:, 0] = usage.delivered // 3
    energy_of[:, -1] = usage.delivered - energy_of[:, 0]
    starts = (usage.starts[:, None] + seconds * np.arange(pieces)).ravel()
    finer = replace(usage, starts=starts, seconds=seconds, delivered=energy_of.ravel())
    assert [b.lines for b in bill_usage(sheet, finer)] == [
        b.lines for b in bill_usage(sheet, usage)
    ]


@given(figures, figures)
def test_more_energy_never_costs_less(one, other):
    low, high = bill_usage(SGS_76, monthly("2023-01", *sorted((one, other))))
    assert low.total <= high.total


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="the time zone cannot be set here")
@pytest.mark.parametrize("zone", ["Asia/Kolkata", "America/Los_Angeles", "Pacific/Auckland"])
def test_the_computers_time_zone_changes_nothing(zone):
    usage = intervals("2023-10-25", "2023-11-10", lambda t: t.hour + t.day)
    expected = bill_usage(SGS_TOU, usage)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TZ", zone)
        time.tzset()
        found = bill_usage(SGS_TOU, usage)
    time.tzset()
    assert found == expected
