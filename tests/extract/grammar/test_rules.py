from decimal import Decimal

import pytest

from tests.extract.grammar.sheets import faults, in_a_text_file, on_a_page, prices, read

TIME_OF_USE = """
MONTHLY RATE
Energy Charge:
6.509¢ per on-peak kWh
5.192¢ per off-peak kWh

"""
DEMAND = """
MONTHLY RATE
Customer Charge:  $28.50
Demand Charge:  $6.86 per kW
Energy Charge:  8.059¢ per kWh

"""


def windows(record, clock=0):
    return [
        (w.period, w.season, f"{w.days[0]}-{w.days[-1]}", w.start, w.end)
        for w in record.clocks[clock].windows
    ]


def terms(demand):
    return [term.model_dump(exclude={"source"}, exclude_defaults=True) for term in demand.terms]


@pytest.mark.parametrize("lay_out", [on_a_page, in_a_text_file])
def test_a_season_that_begins_at_midnight_begins_the_next_day(lay_out):
    record = read(
        TIME_OF_USE
        + """ON-PEAK AND OFF-PEAK HOURS

A.  For the period beginning at 12:00 midnight March 31 and ending at 12:00 midnight September 30:

    On-peak hours are between 10:00 a.m. and 10:00 p.m., Monday through Friday.

B.  For the period beginning at 12:00 midnight September 30 and ending at 12:00 midnight March 31:

    On-peak hours are 6:00 a.m. to noon, plus 4:00 p.m. through 9:00 p.m., on weekdays.

C.  Off-peak hours are all other hours.
""",
        lay_out=lay_out,
    )
    assert windows(record) == [
        ("on-peak", "apr-sep", "mon-fri", "10:00", "22:00"),
        ("on-peak", "oct-mar", "mon-fri", "06:00", "12:00"),
        ("on-peak", "oct-mar", "mon-fri", "16:00", "21:00"),
    ]
    assert (record.clocks[0].otherwise, faults(record)) == ("off-peak", [])


def test_hours_in_a_table_take_seasons_from_above_and_days_from_below():
    record = read(
        TIME_OF_USE
        + """ON-PEAK AND OFF-PEAK HOURS
                   June 1 - September 30      October 1 - May 31
On-Peak Hours      1:00 p.m. - 7:00 p.m.      10:00 p.m. - 2:00 a.m.
                   Monday - Friday            Monday - Saturday
Off-Peak Hours     All other hours
"""
    )
    assert windows(record) == [
        ("on-peak", "jun-sep", "mon-fri", "13:00", "19:00"),
        ("on-peak", "oct-may", "mon-sat", "22:00", "24:00"),
        ("on-peak", "oct-may", "mon-sat", "00:00", "02:00"),
    ]


HOURS = TIME_OF_USE + (
    "ON-PEAK AND OFF-PEAK HOURS\n\nOn-peak hours are 7 a.m. to 11 p.m. on weekdays.\n\n"
    "Off-peak hours are all other hours.\n\n"
)


def test_only_the_listed_holidays_count_and_move_only_as_the_sheet_says():
    record = read(
        HOURS + "These holidays are off-peak: Good Friday, Thanksgiving Day and the day after.\n\n"
        "When a holiday falls on a Sunday, the following Monday is off-peak."
    )
    assert [(day.easter, day.offset) for day in record.holidays.days] == [
        (True, -2),
        (False, 0),
        (False, 1),
    ]
    assert (record.holidays.saturday_to_friday, record.holidays.sunday_to_monday) == (False, True)
    assert faults(record) == []


@pytest.mark.parametrize(
    "words",
    [
        "These holidays are off-peak: Labor Day, Founders Day and Christmas Day.",
        "These holidays are off-peak: Founders Day, Labor Day and Christmas Day.",
        "These holidays are off-peak: Labor Day and Christmas Day.\n\n"
        "When a holiday falls on a Saturday, the following Monday is off-peak.",
        "On-peak hours are 7 a.m. to 9 a.m. on weekdays and 5 p.m. to 7 p.m. on Saturdays.",
        "On-peak hours are 5 a.m. to 6 a.m. when the forecast is below freezing.",
    ],
)
def test_hours_or_holidays_in_unknown_words_are_a_finding(words):
    assert "unread-clause" in faults(read(HOURS + words))


def test_a_billing_demand_is_the_greatest_of_its_terms():
    record = read(
        DEMAND + "BILLING DEMAND\n\nThe Billing Demand shall be the greater of: (1) the maximum kW "
        "during any 15-minute interval of the month; (2) eighty percent (80%) of the"
        " maximum demand "
        "in the billing months of July through October of the preceding 11 billing months; "
        "(3) seventy-five percent of the Contract Demand; or (4) 25 kW."
    )
    [demand] = record.demands
    assert terms(demand) == [
        {"kind": "measured"},
        {"kind": "history", "share": Decimal("0.8"), "months": 11, "in_months": (7, 8, 9, 10)},
        {"kind": "fact", "share": Decimal("0.75"), "fact": "contract_kw"},
        {"kind": "floor", "kw": 25},
    ]
    assert (demand.minutes, faults(record)) == (15, [])


def test_twelve_months_including_this_one_are_this_month_and_eleven_more():
    record = read(
        DEMAND
        + """DETERMINATION OF BILLING DEMAND

The Billing Demand shall be the largest of the following:

1.  The maximum thirty-minute demand of the month.

2.  50% of the maximum demand within the previous 12 months including the current month.

The Company will install a demand meter.
"""
    )
    assert terms(record.demands[0])[1] == {
        "kind": "history",
        "share": Decimal("0.5"),
        "months": 11,
        "with_current": True,
    }
    assert faults(record) == []


@pytest.mark.parametrize(
    "term",
    ["the average of the three highest demands", "90% of the highest kVA", "the lowest demand",
     "the maximum demand less 10 kW", "the maximum demand on Sundays"],
)  # fmt: skip
def test_a_term_of_demand_in_unknown_words_is_a_finding(term):
    sentence = f"The Billing Demand shall be the greater of: (1) 25 kW; or (2) {term}."
    assert "unread-clause" in faults(read(f"{DEMAND}BILLING DEMAND\n\n{sentence}"))


def test_a_demand_price_with_no_definition_is_a_finding():
    assert faults(read(DEMAND)) == ["undefined-demand"]


DEFINED = DEMAND + "BILLING DEMAND\n\nThe Billing Demand is the maximum 15-minute demand.\n\n"


def test_a_minimum_is_named_charges_and_prices_of_its_own():
    record = read(
        DEFINED + "MINIMUM BILL\n\nThe minimum monthly charge shall be the sum of (1) the Customer "
        "Charge, (2) 6.204¢ per kWh, and (3) $1.40 per kW for the greater of: (a) the Contract "
        "Demand or (b) the highest demand during the current and preceding 11 billing months."
    )
    assert record.minimums[0].includes == ("customer",)
    assert prices(record)["minimum|energy|kWh"] == "0.06204"
    assert prices(record)["minimum|demand|minimum|kW"] == "1.40"
    assert [term.kind for term in record.demands[-1].terms] == ["fact", "history"]
    assert faults(record) == []


@pytest.mark.parametrize(
    "part", ["the Transformer Charge", "the Facilities", "twice the Demand Charge"]
)
def test_a_part_of_a_minimum_that_is_no_charge_of_the_sheet_is_a_finding(part):
    sentence = f"The minimum bill shall be the Customer Charge plus {part}."
    assert "unread-clause" in faults(read(f"{DEFINED}MINIMUM BILL\n\n{sentence}"))


def test_monthly_and_annual_minimums_are_alternatives():
    record = read(
        DEFINED + "MINIMUM BILL\n\nMonthly\n\n$2.04 per kW per month of Contract Demand\n\n"
        "Annual\n\n$41.92 per kW per year of Contract Demand\n"
    )
    assert [(each.every, each.when) for each in record.minimums] == [
        ("month", {"minimum": "monthly"}),
        ("year", {"minimum": "annual"}),
    ]


def test_a_correction_that_the_company_may_make_waits_for_an_account_fact():
    record = read(
        DEFINED + "POWER FACTOR\n\nWhen the power factor is less than 85 percent, the Company may "
        "correct the integrated demand by multiplying by 85 percent and dividing by"
        " the power factor."
    )
    rule = record.demands[0].power_factor
    assert (rule.below, rule.when) == (Decimal("0.85"), {"power_factor_correction": "yes"})


def test_a_thirty_day_rate_scales_only_the_charges_that_it_names():
    record = read(
        DEFINED
        + "BILLING\n\nWhen a bill covers more or less than 30 days, the Customer Charge and "
        "the Demand Charge are multiplied by the days billed, and divided by 30."
    )
    assert [charge.per_days for charge in record.charges] == [30, 30, None]
    assert faults(record) == []


def test_riders_are_included_or_added_as_the_sheet_says():
    record = read(
        DEFINED + "RIDERS\n\nThe MONTHLY RATE includes Rider BA and Rider JAA.\n\n"
        "The Storm Rider (STS) will be added to the monthly bill.\n\nLeaf No. 60   Fuel Rider\n"
    )
    assert [(use.code, use.leaf, use.treatment) for use in record.riders] == [
        ("BA", None, "included"),
        ("JAA", None, "included"),
        ("STS", None, "added"),
        (None, "60", "added"),
    ]


def test_availability_keeps_its_limits_as_data():
    record = read(
        "AVAILABILITY\n\nAvailable to a nonresidential customer with a Contract Demand of 30 kW or "
        "more but less than 1,000 kW.\n\nIt is not available whenever the registered demand equals "
        "or exceeds 1,200 kW in two or more of the last 12 months.\n" + DEFINED
    )
    assert [
        (each.on, str(each.range or each.values), each.months) for each in record.availability
    ] == [
        ("class", "('commercial', 'industrial')", 1),
        ("contract_kw", ">=30<1000", 1),
        ("peak_kw", "<1200", 2),
    ]


THREE_PERIODS = """
MONTHLY RATE
Energy Charge:
9.1¢ per on-peak kWh
6.1¢ per off-peak kWh
4.1¢ per discount kWh

ON-PEAK, OFF-PEAK AND DISCOUNT HOURS

"""
IN_A_TABLE = """
              Applicable Days     May - September       October - April
On-Peak:      Monday - Friday     6:00 pm - 9:00 pm     6:00 am - 9:00 am
Discount:     All days            1:00 am - 6:00 am     1:00 am - 3:00 am
                                                        11:00 am - 4:00 pm
Off-Peak:     All days            All other hours
"""
IN_LINES = """
Summer (May 1 - September 30):

On-Peak: 6 p.m. to 9 p.m., Monday through Friday

Discount: 1 a.m. to 6 a.m., every day

Non-Summer (October 1 - April 30):

On-Peak: 6 a.m. to 9 a.m., Monday through Friday

Discount: 1 a.m. to 3 a.m. and 11 a.m. to 4 p.m. daily

Off-Peak: All other hours
"""


@pytest.mark.parametrize("hours", [IN_A_TABLE, IN_LINES])
def test_discount_hours_read_alike_from_a_wrapped_table_and_from_lines(hours):
    record = read(THREE_PERIODS + hours)
    assert sorted(windows(record)) == [
        ("discount", "may-sep", "mon-sun", "01:00", "06:00"),
        ("discount", "oct-apr", "mon-sun", "01:00", "03:00"),
        ("discount", "oct-apr", "mon-sun", "11:00", "16:00"),
        ("on-peak", "may-sep", "mon-fri", "18:00", "21:00"),
        ("on-peak", "oct-apr", "mon-fri", "06:00", "09:00"),
    ]
    assert (record.clocks[0].otherwise, faults(record)) == ("off-peak", [])


def test_each_of_three_demands_has_its_own_periods():
    record = read(
        THREE_PERIODS.replace(
            "Energy Charge:",
            "On-Peak Demand Charge:  $14.20 per kW\nMid-Peak Demand Charge:  $5.10 per kW\n"
            "Base Demand Charge:  $1.35 per kW\nEnergy Charge:",
        )
        + IN_A_TABLE
        + "\nBILLING DEMAND\n\nOn-Peak Demand: The maximum demand in on-peak hours.\n\n"
        "The Mid-Peak Demand is the maximum demand in the on-peak or off-peak periods.\n\n"
        "The Base Demand is the maximum demand in the current and preceding 11 months."
    )
    defined = {each.name: [(t.kind, t.period) for t in each.terms] for each in record.demands}
    assert [defined[charge.demand] for charge in record.charges[:3]] == [
        [("measured", "on-peak")],
        [("measured", "on-peak"), ("measured", "off-peak")],
        [("history", None)],
    ]


def test_one_sentence_can_cite_several_riders_by_leaf():
    record = read(
        DEFINED + "RIDERS\n\nA storm charge will be added to the monthly bill under the Storm "
        "Riders (Leaf No. 607 Rider STS and Leaf No. 613 Rider STS-2)."
    )
    assert [(use.code, use.leaf) for use in record.riders] == [("STS", "607"), ("STS-2", "613")]
    assert faults(record) == []


def test_a_minimum_can_name_the_adjustment_that_a_rider_prices():
    record = read(
        DEFINED + "MINIMUM BILL\n\nThe minimum bill shall be the Customer Charge plus the CEPS "
        "Adjustment.\n\nRIDERS\n\nEach bill shall include a CEPS Adjustment."
    )
    assert (record.minimums[0].includes, faults(record)) == (("customer",), [])


@pytest.mark.parametrize(
    ("words", "bounds"), [("not less than 75 kW", ">=75"), ("not more than 30 kW", "<=30")]
)
def test_a_denied_bound_on_size_is_its_opposite(words, bounds):
    record = read(f"AVAILABILITY\n\nAvailable with a Contract Demand of {words}.\n{DEFINED}")
    assert [str(each.range) for each in record.availability if each.range] == [bounds]


def test_a_minimum_under_a_special_provision_waits_for_an_account_fact():
    record = read(DEFINED + "MINIMUM CHARGE (Special Provision L):\n\n$20.36\n")
    assert (record.minimums[0].when, faults(record)) == ({"special_provision_l": "yes"}, [])


def test_a_minimum_demand_charge_with_no_unit_is_not_taken_for_a_monthly_sum():
    assert "unread-clause" in faults(read(DEFINED + "MINIMUM BILL\n\nDemand Charge   $4.10\n"))


def test_a_price_is_charged_on_the_demand_that_cites_its_paragraph():
    record = read(
        """
        II.  MONTHLY RATE

        A.  Demand Charge  $0.94 per kW

        III.  DETERMINATION OF DISTRIBUTION DEMAND

        The kW of demand billed under Paragraph II.A. shall be the highest kW of the month.
        """
    )
    assert (record.charges[0].demand, faults(record)) == ("distribution", [])


@pytest.mark.parametrize(
    "words",
    [
        "The Billing Demand is the greater of the maximum demand and 60% of the Contract Demand. "
        "In no event will the billing demand be less than 50 kW.",
        "Billing Demand - The maximum demand occurring in the month, but not less than 60% of the "
        "Contract Demand, nor less than 50 kW.",
    ],
)
def test_floors_under_a_demand_read_alike_in_other_words(words):
    record = read(f"{DEMAND}BILLING DEMAND\n\n{words}")
    assert [term.kind for term in record.demands[0].terms] == ["measured", "fact", "floor"]
    assert faults(record) == []


@pytest.mark.parametrize(
    "words",
    [
        "The Customer Charge plus the Demand Charge.",
        "The minimum bill is the sum of the Customer Charge and the Demand Charge.",
        "In no case shall the minimum bill be less than the Customer Charge and Demand Charge.",
    ],
)
def test_a_minimum_reads_alike_in_other_words(words):
    record = read(f"{DEFINED}MINIMUM BILL\n\n{words}")
    assert (record.minimums[0].includes, faults(record)) == (("customer", "demand"), [])
