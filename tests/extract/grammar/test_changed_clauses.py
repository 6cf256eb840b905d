"""A clause that differs from the usual one changes the record, or is a finding."""

import pytest

from tests.extract.grammar.sheets import faults, in_a_text_file, read

SCHEDULE = """
MONTHLY RATE

Customer Charge:  $28.50

Demand Charge:  $6.86 per kW

Energy Charge:
6.509¢ per on-peak kWh
5.192¢ per off-peak kWh

ON-PEAK AND OFF-PEAK HOURS

For the period of January through December:

On-peak hours are 7 a.m. to 11 p.m., Monday through Friday, excluding holidays.

Off-peak hours are all other weekday hours and all Saturday and Sunday hours.

These holidays are off-peak: Labor Day and Christmas Day. When a holiday falls on a Sunday, \
the following Monday is off-peak.

BILLING DEMAND

The Billing Demand shall be the largest of the following:

1.  The maximum 15-minute demand of the month.

2.  80% of the maximum demand in the preceding 11 months.

3.  25 kW.

MINIMUM BILL

The minimum bill shall be the bill at the rates above, but not less than the Customer Charge \
plus $1.98 per kW of Contract Demand.

POWER FACTOR

When the power factor is less than 85 percent, the Company may correct the integrated demand by \
multiplying by 85 percent and dividing by the power factor.

RIDERS

The MONTHLY RATE includes Rider BA.

The Storm Rider (STS) will be added to the monthly bill.

The following Riders apply to this schedule.

Leaf No. 60   Fuel Rider

BILLING

When a bill covers more or less than 30 days, the Customer Charge is multiplied by the days \
billed and divided by 30.

PAYMENTS

A late payment charge of 1% applies after 25 days.
"""
RIDER = """
Service is subject to an increment, which is not included in the Rate Schedules.

Rate Class       Schedules     Rate (cents/kWh)
Residential      RS, RE        0.511
Churches         CH            0.380
Lighting         OL            0.252

The rate is adjusted annually.
"""
SUMMARY = """
Residential Schedules RS, RE cents/kWh Effective Date
Fuel Rider 0.361 12/1/25
Storm Rider 0.040 12/1/25
Tax Rider (0.100) 1/1/26
TOTAL cents/kWh 0.301
"""


def changed(sheet, old, new):
    assert sheet.count(old) == 1
    return sheet.replace(old, new)


def test_the_sheets_as_they_stand_need_no_review():
    assert faults(read(SCHEDULE)) == []
    assert faults(read(RIDER, kind="rider")) == []
    assert faults(read(SUMMARY, kind="rider", lay_out=in_a_text_file)) == []


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("January through December:", "January through December, for farms:"),
        ("excluding holidays.", "and holidays."),
        ("On-peak hours are 7", "On-peak and shoulder hours are 7"),
        ("On-peak hours are 7", "Saturday on-peak hours are 7"),
        (", Monday through Friday,", ""),
        ("Sunday hours.", "Sunday hours, except in July."),
        ("These holidays are off-peak: Labor Day and Christmas Day. ", ""),
        ("holidays are off-peak", "holidays are on-peak"),
        ("holidays are off-peak", "holidays are not off-peak"),
        ("Monday is off-peak", "Monday is not off-peak"),
        ("largest of", "smallest of"),
        ("the largest of the following", "all of the following"),
        ("The Billing Demand shall", "The Summer Billing Demand shall"),
        ("The maximum 15-minute demand", "The average demand measured"),
        ("maximum demand in the", "maximum Billing Demand in the"),
        ("maximum demand in the", "maximum 30-minute demand in the"),
        ("Monday through Friday", "Monday"),
        ("Christmas Day. ", "Christmas Day. Thanksgiving is on-peak. "),
        ("3.  25 kW.", "3.  25 kW in the billing month of July."),
        ("3.  25 kW.", "3.  25 kW.\n\nDemands set during a storm are disregarded."),
        ("3.  25 kW.", "3.  25 kW.\n\nThe maximum Billing Demand shall be 500 kW."),
        ("be the bill at", "be half the bill at"),
        ("per kW of Contract", "per kW per year of Contract"),
        ("per kW of Contract", "per kW of on-peak Contract"),
        ("is less than 85", "is more than 85"),
        ("dividing by the power factor.", "dividing by the power factor, in summer only."),
        ("includes Rider BA", "excludes Rider BA"),
        ("includes Rider BA", "includes half of Rider BA"),
        ("added to the monthly bill.", "added to the monthly bill in winter."),
        ("Fuel Rider", "Fuel Rider (first 500 kWh)"),
        ("Leaf No. 60   Fuel Rider", ""),
        ("divided by 30.", "divided by 31."),
        ("the Customer Charge is mult", "the Customer Charge and the rent are mult"),
        ("after 25 days.", "after 25 days, and the Energy Charge is doubled."),
        ("after 25 days.", "after 25 days. Those who pay a deposit get a discount of 5%."),
    ],
)
def test_a_schedule_s_rule_in_other_terms_is_a_finding(old, new):
    assert "unread-clause" in faults(read(changed(SCHEDULE, old, new)))


def test_a_gap_in_a_list_of_rules_is_a_finding():
    lost = changed(SCHEDULE, "2.  80% of the maximum demand in the preceding 11 months.", "")
    assert faults(read(lost)) == ["lost-line"]


def test_a_heading_over_no_rule_is_a_finding():
    assert faults(read(f"{SCHEDULE}\nMINIMUM CHARGE\n\nGENERAL\n")) == ["lost-line"]


def test_an_annual_minimum_that_lost_its_amount_is_a_finding():
    kinds = "MINIMUM CHARGE\n\nMonthly\n\n$2.04 per kW of Contract Demand\n\nAnnual\n"
    assert faults(read(f"{SCHEDULE}\n{kinds}")) == ["unread-clause"]


def test_a_sentence_that_gives_a_note_can_still_change_a_bill():
    words = "The rates contain a base fuel cost of 2.29¢, and all kWh will be discounted in May."
    assert faults(read(f"{SCHEDULE}\n{words}")) == ["unread-clause"]


def test_a_minimum_under_a_heading_that_limits_it_is_not_billed_to_everyone():
    record = read(f"{SCHEDULE}\nMINIMUM CHARGE FOR FARMS\n\n$20.36\n")
    assert (len(record.minimums), faults(record)) == (1, ["unread-clause"])


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("an increment", "a decrement"),
        ("Rate (cents", "On-Peak Rate (cents"),
        ("Rate (cents", "Rate after 2027 (cents"),
        ("RS, RE  ", "RS, RE, except RT  "),
        ("adjusted annually.", "adjusted annually, and is not billed in July."),
    ],
)
def test_a_rider_s_table_in_other_terms_is_a_finding(old, new):
    assert faults(read(changed(RIDER, old, new), kind="rider"))


def test_a_row_like_its_neighbours_is_a_class_whatever_its_name():
    classes = [(c.rate_class, c.schedules) for c in read(RIDER, kind="rider").charges]
    assert classes == [("Residential", ("RS", "RE")), ("Churches", ("CH",)), ("Lighting", ("OL",))]


@pytest.mark.parametrize("word", ["Decrement", "Credit"])
def test_a_column_s_head_can_make_its_prices_negative(word):
    record = read(changed(RIDER, "Rate (cents", f"{word} (cents"), kind="rider")
    assert [f"{c.price}" for c in record.charges] == ["-0.00511", "-0.00380", "-0.00252"]


def test_two_prices_for_one_class_with_no_sum_are_a_finding():
    table = """
    Rate Class       Schedules     Present (cents/kWh)     Proposed (cents/kWh)
    Residential      RS, RE        0.511                   0.604
    """
    assert faults(read(table, kind="rider")) == ["unread-condition"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("TOTAL cents/kWh 0.301\n", ""),
        ("0.301\n", "0.301\nSolar Rider 0.020 1/1/26\n"),
        ("TOTAL cents/kWh", "TOTAL cents/lamp"),
        ("Storm Rider", "Storm Rider, summer only"),
        ("RS, RE", "RS, RE except RT"),
        ("0.040 12/1/25", "0.040 13/1/25"),
        ("(0.100)", "0.100"),
    ],
)
def test_a_summary_in_other_terms_is_a_finding(old, new):
    assert faults(read(changed(SUMMARY, old, new), kind="rider", lay_out=in_a_text_file))


def test_a_price_does_not_take_the_demand_of_a_heading_that_names_another_period():
    sheet = changed(SCHEDULE, "The Billing Demand", "The On-Peak Billing Demand")
    price = "On-Peak Demand Charge:\n\n  $6.86 per kW of off-peak demand"
    assert "undefined-demand" in faults(read(changed(sheet, "Demand Charge:  $6.86 per kW", price)))


@pytest.mark.parametrize(
    ("cell", "found"), [("All hours that a or Sh", []), ("See the notice", ["unlabelled-hours"])]
)
def test_a_clipped_cell_gives_the_other_hours_only_if_it_still_says_so(cell, found):
    record = read(f"""
MONTHLY RATE
Energy Charge:
6.509¢ per on-peak kWh
5.192¢ per off-peak kWh

ON-PEAK AND OFF-PEAK HOURS
On-Peak Hours      Monday - Friday     1:00 p.m. - 7:00 p.m.
Off-Peak Hours     All days            {cell}
""")
    assert (record.clocks[0].otherwise, faults(record)) == ("off-peak", found)
