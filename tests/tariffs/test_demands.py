from decimal import Decimal

import pytest

from tariffs.engine import bill_usage
from tariffs.errors import NotBillable
from tariffs.schema import Clock, Range
from tests.tariffs.bills import amounts, demands, numbers, one_bill, quantities, totals
from tests.tariffs.records import (
    DEC_SGS,
    LGS,
    MGS,
    SGS_76,
    SGS_TOU,
    changed,
    charge,
    demand,
    energy,
    intervals,
    minimum,
    monthly,
    per_kw,
    record,
    term,
    window,
)


def peaks(start, *kws):
    return monthly(start, *((1000, kw) for kw in kws))


def on(*terms, **more):
    return record(per_kw("1"), demands=(demand("billing", *terms, **more),))


def test_a_ratchet_looks_at_measured_kw_in_its_own_months_and_expires():
    bills = bill_usage(MGS, peaks("2022-08", 210, *[10] * 5, 200, *[10] * 6))
    assert demands(bills) == [210, *[168] * 5, 200, *[168] * 5, 120]


def test_the_bill_shows_how_a_demand_was_determined():
    assert one_bill(MGS, peaks("2023-08", "152.4", 96)).demands[0].how == (
        "the greatest of 80% of 152.4 kW (maximum of earlier Jul-Oct bills), "
        "96 kW (measured maximum) and 25 kW (floor)"
    )


def test_the_first_bill_says_that_its_ratchet_has_nothing_to_look_back_on():
    first, second = bill_usage(MGS, peaks("2023-08", 10, 20))
    assert "looks back" in first.notes[0]
    assert not second.notes


def test_months_left_out_of_the_usage_still_age_a_ratchet():
    assert demands(bill_usage(MGS, peaks("2022-08", 210) + peaks("2023-07", 30, 30))) == [
        210,
        168,
        30,
    ]


def test_a_seasons_peak_lasts_while_the_rows_run_on():
    sheet = on(term("history", with_current=True))
    assert demands(bill_usage(sheet, peaks("2023-03", 64, 112, 104) + peaks("2023-09", 50))) == [
        64, 112, 112, 50,
    ]  # fmt: skip


def test_the_contract_term_ends_for_good_once_the_contract_is_reached():
    bills = bill_usage(MGS, peaks("2023-01", 18, 62, 120, 10), {"contract_kw": 120})
    assert demands(bills) == [90, 90, 120, 72]


def test_ratchets_and_a_contract_reached_carry_across_versions():
    later = changed(MGS, version="77", supersedes="76", effective=peaks("2023-02", 0)[0].first)
    assert demands(bill_usage([MGS, later], peaks("2023-01", 120, 10), {"contract_kw": 120})) == [
        120,
        72,
    ]


def test_an_on_peak_contract_takes_the_place_of_the_contract_where_given():
    sheet = on(term("fact", share="0.5", fact="contract_kw", unless_fact="on_peak_contract_kw"))
    assert one_bill(sheet, 1, contract_kw=600).total == 300
    assert one_bill(sheet, 1, contract_kw=600, on_peak_contract_kw=100).total == 50


def test_average_demand_is_kwh_over_24_times_the_days():
    assert one_bill(on(term("average")), 7440).total == 10


def test_off_peak_excess_is_never_below_zero():
    def bill_with(night):
        load = intervals("2023-07-05", "2023-07-05", lambda t: 100 if 10 <= t.hour < 22 else night)
        return demands([one_bill(SGS_TOU, load)], "off-peak-excess")

    assert (bill_with(130), bill_with(70)) == ([30], [0])


def test_thirty_minute_demand_uses_the_clocks_half_hours():
    def load(time):
        return 100 if (time.hour, time.minute) in ((9, 15), (9, 30)) else 40

    usage = intervals("2023-01-01", "2023-01-31", load)
    assert demands([one_bill(DEC_SGS, usage), one_bill(MGS, usage)]) == [70, 100]


def test_a_demand_can_keep_hours_of_its_own():
    sheet = changed(
        on(term("measured", period="on-peak", clock="demand")),
        clocks=(
            *SGS_TOU.clocks,
            Clock(name="demand", windows=(window("on-peak", "03:00", "05:00"),)),
        ),
    )
    assert one_bill(sheet, intervals("2023-07-05", "2023-07-05", lambda t: t.hour)).total == 4


def test_reactive_demand_is_priced_over_its_free_share_under_the_power_factor():
    # 4,210 kW and 2,950 kVAr is 0.819; (2,950 - 62% of 4,210) x $0.32
    assert amounts(one_bill(LGS, (10**6, 4210, 2950)), "power-factor") == ["108.74"]
    assert amounts(one_bill(LGS, (10**6, 5000, 2410)), "power-factor") == []


def test_reactive_demand_that_was_not_metered_is_missing():
    assert "Power-factor: no kVAr was given" in one_bill(LGS, (10**6, 4210)).missing


def test_reactive_and_apparent_demand_come_from_intervals_with_kvarh():
    usage = intervals("2023-01-01", "2023-01-01", 4000, kvarh=[750] * 96)
    assert quantities(one_bill(LGS, usage), "power-factor") == [3000 - 2480]
    assert one_bill(on(term("measured"), unit="kVA"), usage).total == 5000
    assert one_bill(on(term("measured"), unit="kVA"), (1, 3, 4)).total == 5


def test_kw_is_corrected_for_power_factor_only_when_the_account_says_so():
    usage = (9000, 80, 60)  # A power factor of 0.8, so 80 x 85 / 80.
    assert demands([one_bill(DEC_SGS, usage)]) == [80]
    assert demands([one_bill(DEC_SGS, usage, power_factor_correction="yes")]) == [85]
    assert "no kVAr" in one_bill(DEC_SGS, (9000, 80), power_factor_correction="yes").missing[-1]


def test_rkva_is_billed_only_from_1000_kw():
    reactive = demand(
        "reactive", term("measured"), unit="kVAr", only_if={"billing": Range(at_least=1000)}
    )
    sheet = record(
        per_kw("0.211", "reactive", unit="kVAr"),
        demands=(demand("billing", term("measured")), reactive),
    )
    assert totals(sheet, monthly("2023-01", (1, 999, 400), (1, 1000, 400))) == ["0.00", "84.40"]
    assert (one_bill(sheet, (1, 999)).missing, len(one_bill(sheet, (1, 1000)).missing)) == ((), 1)


def test_a_demand_that_no_charge_of_the_accounts_uses_is_not_needed():
    extra = per_kw("1", "on-peak", when={"voltage": "primary"})
    sheet = changed(SGS_76, charges=(*SGS_76.charges, extra), demands=SGS_TOU.demands)
    assert one_bill(sheet, 2350).total == Decimal("300.56")


def test_a_demand_that_depends_on_itself_is_refused():
    with pytest.raises(NotBillable, match="depends on itself"):
        one_bill(on(term("measured"), less="billing"), (1, 1))


def test_a_minimum_adds_the_shortfall_as_a_line():
    # 35.50 + 8.42 + 2,976 kWh x 6.204¢ + 500 kW x $1.40
    bill = one_bill(SGS_TOU, intervals("2023-01-01", "2023-01-31"), contract_kw=500)
    assert bill.total == Decimal("928.55")
    assert bill.lines[-1].name == "minimum"
    assert "2,976 kWh at $0.06204 + 500 kW at $1.40" in bill.lines[-1].note


def test_a_minimum_can_hold_only_some_lines_to_its_floor():
    floor = minimum(charge("floor", 100), compares=("demand",))
    sheet = changed(on(term("measured")), minimums=(floor,))
    sheet = changed(sheet, charges=(*sheet.charges, energy("10")))
    assert totals(sheet, monthly("2023-01", (5000, 60), (5000, 110))) == ["600.00", "610.00"]


ANNUAL = {"minimum": "annual", "contract_kw": 60}


def test_an_annual_minimum_is_made_up_on_the_contract_years_last_bill():
    # Two months of 19.39 + 1,000 x 11.5998¢, ten idle, against 60 kW x $41.92 = 2,515.20.
    year = [(1000, 10)] * 2 + [(0, 0)] * 10
    assert totals(DEC_SGS, monthly("2017-03", *year, *year), **ANNUAL) == 2 * (
        ["135.39"] * 2 + ["0.00"] * 9 + ["2244.42"]
    )


def test_an_annual_minimum_that_is_met_adds_nothing():
    bills = bill_usage(DEC_SGS, monthly("2017-01", *[(3000, 10)] * 12), ANNUAL)
    assert {bill.total for bill in bills} == set(numbers("367.38"))


@pytest.mark.parametrize("start", ["jul", "July", 7])
def test_an_annual_minimum_over_part_of_a_year_is_missing_not_guessed(start):
    bill = one_bill(DEC_SGS, peaks("2017-04", 1, 1, 1), contract_year_start=start, **ANNUAL)
    assert "Annual minimum: the usage has 3 of the contract year's 12 bills" in bill.missing
    assert not amounts(bill, "minimum")
