from dataclasses import replace

import pytest

from tariffs.errors import FactError, FactNeeded, UsageTooCoarse
from tests.provisions.billing import (
    SPIKE,
    adjustments,
    billed,
    bills,
    event,
    load,
    ours,
    prices,
    sums,
)
from tests.provisions.sheets import (
    HOURLY,
    INTERRUPTIBLE,
    PLAIN,
    REAL_TIME,
    STANDBY,
    reworded,
    sheet,
)
from tests.tariffs.records import charge, energy, monthly, rider, uses

# 1,000 kW all month on the plain schedule: 100 + 1,000 kW x 2.00 + 720,000 kWh x 5c.
BASELINE = {"baseline": "36100.00", "baseline-demand": "2000.00"}
DIP = ("2023-06-06 14:00", 1, 700)


def facts(**more):
    return {
        "baseline": load(1000, minutes=60),
        "baseline_schedule": "LGS",
        "hourly_prices": prices(0.04, ("2023-06-06 14:00", 1, 0.30)),
        "contract_kw": 1000,
    } | more


def hourly(usage, *others, text=HOURLY, **more):
    return billed(sheet(text), usage, *others, **facts(**{"extra_facilities_cost": 0} | more))


def real_time(usage, *others, **more):
    return billed(sheet(REAL_TIME), usage, *others, **facts(**{"transformed": "yes"} | more))


def test_each_hours_difference_from_the_baseline_is_billed_at_its_price():
    rationed = prices(0.04, ("2023-06-06 14:00", 1, 0.30), rationing=[("2023-06-05 14:00", 1, 0.2)])
    bill = hourly(load(1000, SPIKE, DIP), hourly_prices=rationed)
    assert sums(bill) == BASELINE | {
        "hourly-energy": "-50.00",  # 1,000 kWh x 4c - 300 kWh x 30c
        "hourly-rationing": "100.00",  # 500 kWh x 20c
        "incremental-demand": "289.00",  # 500 kW x 57.8c
        "incentive-margin": "3.50",  # 700 kWh x 0.5c
    }
    assert {line.ref for line in bill.lines if line.name in BASELINE} == {"test/LGS@1"}
    assert (bill.missing, bill.refs) == ((), ("test/T@1", "test/LGS@1"))


def test_the_margin_is_never_negative_and_the_minimum_counts_only_its_own_charges():
    # 1,000 kW x 2.15 + 500 kW x 0.578 = 2,439, against the baseline's demand charge of 2,000.
    assert sums(hourly(load(1000, DIP), contract_kw=1500)) == BASELINE | {
        "hourly-energy": "-90.00",
        "minimum": "439.00",
    }


def test_a_yearly_minimum_is_made_up_on_the_last_bill():
    text = reworded(HOURLY, "$2.15 per kW per month", "$25.68 per kW per year")
    text = reworded(text, "$.578 per month", "$3.12 per year")
    year = {"days": ("2023-01-01", "2023-12-31")}
    given = {"baseline": load(1000, minutes=60, **year), "hourly_prices": prices(0.04, **year)}
    made = bills(
        sheet(text),
        load(1000, minutes=30, **year),
        **facts(**given, contract_kw=1500, extra_facilities_cost=0),
    )
    # 1,000 x 25.68 + 500 x 3.12 - 12 x 2,000
    assert [sums(bill).get("minimum") for bill in made] == [None] * 11 + ["3240.00"]


def test_a_generator_pays_another_schedules_standby_charge_and_for_its_power_factor():
    bill = hourly(
        load(600, SPIKE, kvar=800), baseline=load(600), standby_kw=400, hourly_prices=prices(0.04)
    )
    assert sums(bill)["standby-demand"] == "462.24"  # 400 kW x 1.1556
    assert sums(bill)["incremental-demand"] == "289.00"  # (1,500 - 600 - 400) x 57.8c
    # 718 hours of .85 x 1,000 - 600, and 2 of .85 x 1,700 - 1,500, at 4c.
    assert sums(bill)["power-factor"] == "7175.60"


@pytest.mark.parametrize(("cost", "amount"), [(0, None), (1000, "25.00"), ("4,000", "40.00")])
def test_extra_facilities_are_a_share_of_their_cost_with_a_floor(cost, amount):
    lines = sums(hourly(load(1000), extra_facilities_cost=cost))
    assert [lines[name] for name in lines if name.startswith("extra")] == (
        [amount] if amount else []
    )


def test_a_gap_in_the_usage_earns_no_credit():
    usage = load(1000)
    kept = slice(96, None)
    bill = hourly(
        replace(usage, starts=usage.starts[kept], delivered=usage.delivered[kept], reads=())
    )
    assert "hourly-energy" not in sums(bill)
    assert bill.notes


def test_both_repeated_autumn_hours_have_a_price_of_their_own():
    month = {"days": ("2023-11-01", "2023-11-30")}
    bill = hourly(
        load(1001, **month), baseline=load(1000, **month), hourly_prices=prices(1, **month)
    )
    assert sums(bill)["hourly-energy"] == "721.00"


@pytest.mark.parametrize(
    "name",
    ["baseline", "baseline_schedule", "hourly_prices", "contract_kw", "extra_facilities_cost"],
)
def test_a_missing_input_is_asked_for_by_name(name):
    with pytest.raises(FactNeeded, match=f"--set {name}="):
        hourly(load(1000), **{name: None})


def test_inputs_that_do_not_cover_the_bill_are_refused():
    short = {"days": ("2023-06-01", "2023-06-29")}
    with pytest.raises(FactError, match="baseline has no load for 2023-06-30 00:00"):
        hourly(load(1000), baseline=load(1000, **short))
    with pytest.raises(FactError, match="lacks 24 of the hours billed, from 2023-06-30 00:00"):
        hourly(load(1000), hourly_prices=prices(0.04, **short))
    with pytest.raises(UsageTooCoarse, match="--usage"):
        hourly(monthly("2023-06", (1000, 10)))


def test_a_summarys_two_columns_price_the_baseline_and_the_increment_once_each():
    row = {"rider": "EE", "rate_class": "Hourly", "schedules": ("T",)}
    summary = rider(
        "LEAF-99",
        energy("1", name="ee", **row),
        charge("ee-incremental", "0.002", "incremental-energy", unit="kWh", **row),
        energy("9", name="ee", rider="EE", rate_class="General", schedules=("LGS",)),
    )
    lines = sums(hourly(load(1000, SPIKE), ours(summary)))
    assert (lines["ee"], lines["ee-incremental"]) == ("7200.00", "2.00")


def test_a_rider_for_the_baseline_only_does_not_reach_the_increment():
    fuel = ours(rider("FUEL", energy("1", name="fuel")))
    plain = sheet(PLAIN, "LGS").model_copy(update={"riders": (uses("Fuel", "FUEL"),)})
    for label, amount in (("Fuel", "7210.00"), ("Fuel (Baseline Charge only)", "7200.00")):
        schedule = sheet(HOURLY).model_copy(update={"riders": (uses(label, "FUEL"),)})
        bill = billed(schedule, load(1000, SPIKE), fuel, plain, **facts(extra_facilities_cost=0))
        assert sums(bill)["fuel"] == amount


def test_a_rider_inside_the_baselines_prices_is_not_added_again():
    cpre = ours(rider("CPRE", energy("0.012", name="cpre")))
    plain = sheet(PLAIN, "LGS").model_copy(update={"riders": (uses("CPRE", "CPRE", "included"),)})
    schedule = sheet(REAL_TIME).model_copy(update={"riders": (uses("Storm", "STS"),)})
    lines = sums(billed(schedule, load(1000, SPIKE), cpre, plain, **facts(transformed="yes")))
    assert ("cpre" in lines, lines["rider-adjustment"]) == (False, "0.12")


def test_an_interruption_counts_no_load_over_the_baseline_and_earns_no_rationing_credit():
    hour = ("2023-06-06 14:00", 1)
    bill = hourly(
        load(1200, (*hour, 300)),
        sheet(INTERRUPTIBLE, "IS", "rider"),
        hourly_prices=prices(0.04, rationing=[(*hour, 0.5)]),
        events=[event(*hour)],
        firm_kw=400,
        rider_extra_facilities_cost=0,
    )
    assert sums(bill)["capacity-credit"] == "-2100.00"  # (1,000 - 400) x 3.50
    assert sums(bill)["hourly-rationing"] == "-50.00"  # only the 100 kWh under the firm demand


def test_real_time_pricing_adds_facilities_demand_and_rider_adjustments():
    bill = real_time(load(1000, SPIKE, DIP), *adjustments())
    assert sums(bill) == BASELINE | {
        "administrative": "165.00",
        "facilities-demand": "1805.00",  # (1,500 - 1,000) x 3.61
        "hourly-energy": "-50.00",
        "rider-adjustment": "4.98",  # 700 kWh x (0.061c, 0.638c, 0.012c), and no fuel
    }
    assert {"BA", "CPRE"} < {ref.split("/")[1].split("@")[0] for ref in bill.refs}


def test_facilities_demand_is_at_least_the_contract_less_standby():
    bill = real_time(load(1000), contract_kw=2000, standby_kw=300, transformed="no")
    assert sums(bill)["facilities-demand"] == "2219.00"  # (1,700 - 1,000) x 3.17


def test_a_rider_adjustment_follows_opt_outs_and_is_missing_without_its_rider():
    assert (
        sums(real_time(load(1000, SPIKE), *adjustments(), ee_opt_out="yes"))["rider-adjustment"]
        == "0.73"
    )
    assert (
        "Rider adjustment for CPRE: no rider in force prices it"
        in real_time(load(1000, SPIKE)).missing
    )


def test_a_charge_that_both_schedules_make_is_billed_once():
    def with_reps(record):
        return record.model_copy(update={"charges": (*record.charges, charge("reps", "8.42"))})

    schedule, plain = with_reps(sheet(REAL_TIME)), with_reps(sheet(PLAIN, "LGS"))
    bill = billed(schedule, load(1000), plain, **facts(transformed="yes"))
    assert sums(bill) == BASELINE | {"administrative": "165.00", "reps": "8.42"}


def test_real_time_pricing_bills_standby_use_as_any_other_hour():
    ss = sheet(STANDBY, "SS", "rider")
    lines = sums(
        real_time(load(1000, SPIKE), ss, contract_kw=1400, standby_kw=400, capacity_factor=80)
    )
    assert (lines["hourly-energy"], lines["reservation"]) == ("40.00", "300.00")
