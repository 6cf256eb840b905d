from datetime import date
from decimal import Decimal

import pytest

from catalog.export.hourly import hourly_prices
from catalog.export.plans import WouldMisprice
from tariffs.engine import bill_usage
from tariffs.schema import Clock, Range
from tests.tariffs.records import (
    DEC_SGS,
    SGS_74,
    SGS_76,
    SGS_TOU,
    energy,
    intervals,
    record,
    rider,
    window,
)


def test_the_hours_add_up_to_the_energy_lines_of_a_bill_with_holidays_and_a_clock_change():
    riders = [rider("STS", energy("0.211"))]
    hours = hourly_prices(SGS_TOU, date(2023, 11, 1), date(2023, 11, 30), riders=riders).hours
    (bill,) = bill_usage(SGS_TOU, intervals("2023-11-01", "2023-11-30", kw=1000), riders=riders)
    assert len(hours) == 721
    assert sum(hour.price * 1000 for hour in hours) == sum(
        line.amount for line in bill.lines if line.unit == "kWh"
    )


def test_the_spring_day_has_23_hours():
    hours = hourly_prices(SGS_TOU, date(2023, 3, 12), date(2023, 3, 12)).hours
    assert [hour.start.hour for hour in hours] == [0, 1, *range(3, 24)]


def test_an_hour_in_which_the_period_changes_comes_in_two_parts():
    clock = Clock(windows=(window("on-peak", "13:30", "19:00"),), otherwise="off-peak")
    schedule = record(
        energy("9", period="on-peak"), energy("5", period="off-peak"), clocks=(clock,)
    )
    hours = hourly_prices(schedule, date(2023, 7, 3), date(2023, 7, 3)).hours
    assert [(f"{h.start:%H:%M}-{h.end:%H:%M}", h.period) for h in hours[13:15]] == [
        ("13:00-13:30", "off-peak"),
        ("13:30-14:00", "on-peak"),
    ]


def test_blocks_give_the_price_of_the_next_kwh_on_the_version_in_force():
    span = ([SGS_74, SGS_76], date(2022, 11, 30), date(2022, 12, 1))
    with pytest.raises(WouldMisprice, match="--kwh"):
        hourly_prices(*span)
    prices = hourly_prices(*span, monthly_kwh=Decimal(750))
    assert [hour.price for hour in prices.hours[23:25]] == [Decimal("0.09651"), Decimal("0.11046")]
    assert "Customer: not a price per kWh" in prices.left_out


def test_blocks_sized_by_demand_have_no_hourly_price():
    with pytest.raises(WouldMisprice, match="by demand"):
        hourly_prices(DEC_SGS, date(2023, 1, 1), date(2023, 1, 1), monthly_kwh=Decimal(1))


@pytest.mark.parametrize(("kwh", "price"), [(49, "0.11"), (50, "0.09")])
def test_a_price_for_small_bills_counts_only_on_those(kwh, price):
    schedule = record(energy("9"), energy("2", name="extra", when={"kwh": Range(below=50)}))
    found = hourly_prices(schedule, date(2023, 1, 1), date(2023, 1, 1), monthly_kwh=Decimal(kwh))
    assert found.hours[0].price == Decimal(price)
