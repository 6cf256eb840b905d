import decimal
import subprocess
import sys
from datetime import date
from decimal import Decimal

import pytest

from tariffs.errors import FactError, FactNeeded, NotBillable, UsageError, UsageTooCoarse
from tariffs.schema import Clock, Range, Unpriced
from tests.tariffs.bills import amounts, numbers, one_bill, quantities, totals
from tests.tariffs.records import (
    ALS,
    DEC_RS,
    DEC_SGS,
    MGS,
    SGS_76,
    SGS_TOU,
    SOURCE,
    block,
    changed,
    charge,
    energy,
    intervals,
    monthly,
    read,
    record,
    rider,
    season,
    uses,
    window,
)


def test_a_bill_is_its_lines_each_rounded_and_cited():
    # 21 + 750 x 12.811¢ + 1,250 x 11.046¢ + 350 x 10.566¢ + 8.42
    bill = one_bill(SGS_76, 2350)
    assert [str(line.amount) for line in bill.lines] == [
        "21.00",
        "96.08",
        "138.08",
        "36.98",
        "8.42",
    ]
    assert bill.total == Decimal("300.56")
    line = bill.to_json()["lines"][1]
    assert (line["quantity"], line["price"], line["key"]) == ("750", "0.12811", "energy|0-750|kWh")
    assert (line["ref"], line["source"]["page"]) == ("dep/SGS@76", 1)


def test_a_block_includes_its_top():
    assert totals(SGS_76, monthly("2023-01", 0, 750, 751)) == ["29.42", "125.50", "125.61"]


def test_half_a_cent_rounds_away_from_zero_and_nothing_is_minus_zero():
    sheet = record(energy("0.5"), energy("-0.5", name="credit"), energy("-0.1", name="tiny"))
    assert [str(line.amount) for line in one_bill(sheet, 1).lines] == ["0.01", "-0.01", "0.00"]


def test_a_half_cent_that_comes_of_a_third_still_rounds_up():
    sheet = record(charge("customer", "0.015", per_days=30))
    assert totals(sheet, [read("2023-01-01", "2023-01-10")]) == ["0.01"]


def test_the_callers_decimal_context_changes_nothing():
    with decimal.localcontext(prec=3, rounding=decimal.ROUND_DOWN):
        assert one_bill(SGS_76, 2350).to_json()["total"] == "300.56"


def test_inner_blocks_restart_in_each_hours_use_block():
    # 37 kW: 4,625 kWh in the first 125 kWh per kW, 10,175 in the next 275, and the rest.
    bill = one_bill(DEC_SGS, (15920, 37))
    assert quantities(bill, "energy") == numbers("3000 1625 3000 6000 1175 1120")
    assert bill.total == Decimal("1186.36")


def test_the_ssi_rate_stands_in_for_the_first_350_kwh_only():
    # 11.80 + 350 x 8.6337¢ + 650 x 9.3457¢, which is the sheet's $2.49 under 105.26.
    bill = one_bill(DEC_RS, 1000, ssi="yes")
    assert (quantities(bill, "ssi"), quantities(bill, "energy")) == ([350], [650])
    assert (str(bill.total), str(one_bill(DEC_RS, 1000).total)) == ("102.77", "105.26")


def test_an_all_electric_rate_can_stand_in_for_a_later_block_in_one_season():
    rate = energy(
        "8.3819", block(350), name="all-electric", season="nov-jun", replaces=("energy",),
        when={"all_electric": "yes"},
    )  # fmt: skip
    sheet = record(
        energy("9.3457"), rate, seasons=(season("nov-jun", "11-01", "06-30", "billing"),)
    )
    # 350 x 9.3457¢ + 650 x 8.3819¢ in June; 1,000 x 9.3457¢ in July.
    assert totals(sheet, monthly("2023-06", 1000, 1000), all_electric="yes") == ["87.19", "93.46"]


def test_a_constant_load_rate_stands_in_for_charges_that_would_need_intervals():
    flat = energy(
        "6.393", name="flat", replaces=("energy", "demand"), when={"constant_load": "yes"}
    )
    sheet = changed(SGS_TOU, charges=(*SGS_TOU.charges, flat), minimums=())
    # 35.50 + 8.42 + 1,000 x 6.393¢
    assert one_bill(sheet, 1000, constant_load="yes").total == Decimal("107.85")


def test_a_thirty_day_rate_scales_only_the_charges_that_say_so():
    sheet = record(
        charge("customer", "106.01", per_days=30), energy("4"), charge("daily", 1, "day")
    )
    assert [str(line.amount) for line in one_bill(sheet, 100).lines] == ["109.54", "4.00", "31.00"]


def _two_seasons(follows):
    return record(
        energy("10", season="summer"),
        energy("20", block(0, 800), season="winter"),
        energy("5", block(800), season="winter"),
        seasons=(
            season("summer", "05-01", "09-30", follows),
            season("winter", "10-01", "04-30", follows),
        ),
    )


def test_a_billing_month_season_takes_the_whole_bill_by_its_last_day():
    bill = one_bill(_two_seasons("billing"), [read("2023-09-11", "2023-10-10", 3000)])
    assert quantities(bill, "energy") == [800, 2200]


def test_a_season_of_use_splits_a_read_and_its_blocks_by_days():
    bill = one_bill(_two_seasons("use"), [read("2023-09-16", "2023-10-15", 3000)])
    assert quantities(bill, "energy") == [1500, 400, 1100]
    assert bill.lines[0].note == "15 of 30 days"


def test_a_season_of_use_takes_intervals_on_the_day_that_they_were_used():
    days = [(date(2023, 9, 16), date(2023, 10, 15))]
    usage = intervals("2023-09-16", "2023-10-15", lambda t: 1 if t.month == 9 else 4, reads=days)
    assert quantities(one_bill(_two_seasons("use"), usage), "energy") == [360, 400, 1040]


def test_a_charge_for_months_when_service_is_used_lapses_with_no_energy():
    sheet = record(charge("customer", "28.50", when={"kwh": Range(above=0)}), energy("10"))
    assert totals(sheet, monthly("2023-01", 0, 10)) == ["0.00", "29.50"]


def test_parts_totals_and_one_time_fees_are_never_billed():
    others = [energy("1", name=role, role=role) for role in ("part", "total")]
    assert one_bill(record(energy("10"), *others, charge("fee", 9, "once")), 100).total == 10


@pytest.mark.parametrize("rate", ["7%", "0.07", 0.07])
def test_sales_tax_is_one_line_on_the_whole_bill(rate):
    bill = one_bill(SGS_76, 2350, sales_tax=rate)
    assert (amounts(bill, "sales-tax"), str(bill.total)) == (["21.04"], "321.60")


@pytest.mark.parametrize("inventory", ["led-50:4, Wood pole:2", {"LED 50": 4, "wood-pole": 2}])
def test_fixtures_are_billed_from_an_inventory_with_no_kwh(inventory):
    bill = one_bill(ALS, None, inventory=inventory)
    assert (str(bill.total), bill.kwh) == ("35.30", 72)  # 4 x 7.73 + 2 x 2.19; 4 x 18 kWh


def test_an_item_goes_by_the_end_of_its_name_or_its_label_where_only_one_fits():
    def lamp(item, price, label):
        return charge("fixture", price, "item", item=item, label=label)

    sheet = record(
        lamp("new-9500-lumen", 9, "New, 9,500 lumen"),
        lamp("old-9500-lumen", 7, "Old"),
        lamp("diode-led-50", 5, "Diode"),
    )
    assert one_bill(sheet, None, inventory="New, 9,500 lumen:2, led-50:1").total == 23
    with pytest.raises(FactError, match="choose from new-9500-lumen, old-9500-lumen"):
        one_bill(sheet, None, inventory="9500 lumen:1")


def test_the_kwh_assigned_to_fixtures_feed_riders():
    storm = [rider("STS", energy("1"))]
    assert amounts(one_bill(ALS, None, storm, inventory="led-150:10"), "energy") == ["5.40"]
    bill = one_bill(ALS, None, storm, inventory="wood-pole:1")
    assert bill.missing == ("Rider STS: Energy: no kWh was given, and the sheet assigns none",)


def test_lighting_asks_for_its_inventory_and_refuses_an_unknown_item():
    with pytest.raises(FactNeeded, match="--set inventory="):
        one_bill(ALS, 100)
    with pytest.raises(FactError, match="did you mean led-50"):
        one_bill(ALS, None, inventory="led-55:1")
    with pytest.raises(FactError, match="count of led-50"):
        one_bill(ALS, None, inventory="led-50:-1")


def test_what_the_sheet_does_not_price_is_missing_when_its_conditions_hold():
    extra = Unpriced(label="Extra facilities", when={"phase": "three"}, source=SOURCE)
    sheet = record(energy("10"), unpriced=(extra,), riders=(uses("Storm Rider", "STS"),))
    assert one_bill(sheet, 1).missing == ("Storm Rider: not in the catalogue for these days",)
    assert "Extra facilities: not priced on the sheet" in one_bill(sheet, 1, phase="three").missing


def test_a_class_that_the_sheet_has_no_reps_for_is_missing_not_free():
    assert (
        "no price for class=residential"
        in one_bill(SGS_76, 1, **{"class": "residential"}).missing[0]
    )


@pytest.mark.parametrize(
    ("sheet", "reason"),
    [
        (record(), "no monthly price"),
        (record(charge("fee", 9, "once")), "no monthly price"),
        (rider("STS", energy("1")), "is a rider"),
        (record(energy("9", block(0, 750)), energy("8", block(2000))), "from 750 to 2,000 kWh"),
        (
            record(charge("customer", 9), energy("9", when={"voltage": "primary"})),
            "no price for en",
        ),
        (changed(SGS_TOU, charges=SGS_TOU.charges[:5]), "no price for off-peak energy"),
        (
            record(
                energy("9", period="on-peak"),
                clocks=(Clock(windows=(window("on-peak", "10:00", "22:00"),)),),
            ),
            "in no period",
        ),
        (record(energy("9", period="on-peak")), "does not say which hours are on-peak"),
        (changed(MGS, demands=()), "how its billing demand is determined"),
    ],
)
def test_a_record_that_cannot_price_the_whole_bill_is_refused(sheet, reason):
    with pytest.raises(NotBillable, match=reason):
        one_bill(sheet, intervals("2023-01-01", "2023-01-31"))


@pytest.mark.parametrize(
    ("sheet", "usage", "reason"),
    [
        (SGS_76, None, "give --kwh"),
        (MGS, 1000, "needs kW for its Billing demand"),
        (SGS_TOU, (1000, 10), "prices on-peak kW"),
        (MGS, intervals("2023-01-01", "2023-01-02", minutes=60), "15-minute demand"),
        (MGS, intervals("2023-01-01", "2023-01-02", minutes=10), "intervals of 10 minutes"),
        (SGS_TOU, intervals("2023-01-01", "2023-01-02", minutes=240), "an hour or less"),
    ],
)
def test_usage_too_coarse_for_the_schedule_is_refused_with_the_reason(sheet, usage, reason):
    with pytest.raises(UsageTooCoarse, match=reason):
        one_bill(sheet, usage)


def test_reads_that_overlap_or_run_backwards_are_refused():
    with pytest.raises(UsageError, match="overlap"):
        one_bill(SGS_76, [read("2023-01-01", "2023-02-01", 1), read("2023-02-01", "2023-03-01", 1)])
    with pytest.raises(UsageError, match="ends before it starts"):
        read("2023-02-01", "2023-01-01", 1)


@pytest.mark.parametrize("kwh", [-1, "nan", "inf", "many", 10**20])
def test_a_reading_that_no_meter_gives_is_refused(kwh):
    with pytest.raises(UsageError, match="kwh is"):
        read("2023-01-01", "2023-01-31", kwh)


def test_a_read_that_is_not_a_month_or_follows_a_break_says_so():
    usage = [read("2023-01-01", "2023-01-31", 1), read("2023-02-11", "2023-04-11", 1)]
    assert [note[:32] for note in one_bill(SGS_76, usage).notes] == [
        "The usage leaves out the 10 days",
        "These 60 days are billed as one ",
    ]


def test_billing_from_reads_does_not_load_numpy():
    code = (
        "import sys, tariffbook.cli.commands.bill; from tests.tariffs import bills, records;"
        "bills.one_bill(records.MGS, (900, 9)); sys.exit('numpy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
