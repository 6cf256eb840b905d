"""The many ways of saying what a price is per, and whether it is a credit. Figures are invented."""

import pytest

from tests.extract.grammar.sheets import amounts, faults, prices, read


def rate(words):
    return read(f"RATE\n{words}")


@pytest.mark.parametrize(
    "words",
    [
        "The demand charge is reduced by $0.40 per kW where the customer owns the substation.",
        "The bill will be credited $0.40 per kW of billing demand.",
        "A voltage allowance of $0.40 per kW is given at 12 kV.",
        "Demand Charge    $9.00 per kW, less $0.40 per kW for delivery at 12 kV",
        "At 69 kV the demand charges are $0.40 per kW lower.",
        "A discount of 0.1¢ per kWh and $0.40 per kW is allowed.",
        "The Energy Charge is decreased by 0.1¢ per kWh and the Demand Charge by $0.40 per kW.",
        "Primary Service Discount:\n   Demand Charge     $0.40 per kW",
        "Voltage Adjustment, per kW     <$0.40>",
        "Less: own transformer     $0.40 per kW",
        "The bill is discounted by $0.40 per kW of billing demand and by 2% of the energy charge.",
    ],
)
def test_a_credit_is_negative(words):
    assert ("-0.40", "kW") in amounts(rate(words))


@pytest.mark.parametrize(
    "words",
    [
        "Demand Charge (before discount)     $0.40 per kW",
        "Customers who do not qualify for the credit shall pay $0.40 per kW.",
        "Low Income Discount Recovery Charge     $0.40 per kW",
        "Demand Credit Charge     $0.40 per kW",
        "Demand Charge     $0.40- per kW",
    ],
)
def test_a_charge_that_only_looks_like_a_credit_is_positive_and_reviewed(words):
    record = rate(words)
    assert amounts(record) == [("0.40", "kW")]
    assert {"unread-condition", "doubtful-figure"} & {*faults(record)}


@pytest.mark.parametrize(
    ("words", "price", "unit"),
    [
        ("Customer Charge-------$60.00", "60.00", "month"),
        ("Customer Charge\n   Loads of 50 kW or less    $18.00", "18.00", "month"),
        ("Customer Charge\n   100 - 499 kW        $65.00", "65.00", "month"),
        ("Meter Charge for loads over 500 kW    $75.00", "75.00", "month"),
        ("FIXED SERVICE CHARGE: $353.85", "353.85", "month"),
        ("A customer with a high demand pays $55.00 per month for telemetry.", "55.00", "month"),
        ("Reactive Demand Charge    $0.55", "0.55", "kVAr"),
        ("Charge per kVAR over 10% of the per kW demand    $0.27", "0.27", "kVAr"),
        ("All kWh over 400 per kW     $0.027", "0.027", "kWh"),
        ("Transmission Charge per kW or kVA     $4.10", "4.10", "kW"),
        ("Connection Demand        $2.10 per kW", "2.10", "kW"),
    ],
)
def test_a_price_has_its_unit(words, price, unit):
    assert amounts(rate(words)) == [(price, unit)]


def test_a_figure_with_no_currency_is_read_by_its_size_and_reviewed():
    record = rate("Energy Charge per kWh    0.04112\nFuel Charge per kWh      2.310")
    assert amounts(record) == [("0.02310", "kWh"), ("0.04112", "kWh")]
    assert faults(record).count("assumed-currency") == 2


def test_a_price_per_kvar_hour_is_no_price_per_kvar():
    record = rate("Reactive Charge     $0.00112 per kVAR hour")
    assert amounts(record) == []
    assert "unread-amount" in faults(record)


def test_a_price_printed_again_with_tax_is_not_billed_twice():
    record = rate("Energy Charge:\n$0.003110 per kWh ($0.003316 including sales tax)")
    assert [(f"{c.price:f}", c.role) for c in record.charges] == [
        ("0.003110", "billed"),
        ("0.003316", "total"),
    ]


def test_hours_use_can_be_worded_as_hours_times_the_demand():
    record = rate(
        "All kWh not greater than 200 hours times the billing demand     9.1¢ per kWh\n"
        "All kWh in excess of 200 hours and not greater than 400 hours times the demand    1.5¢\n"
        "All kWh in excess of 400 hours times the billing demand     1.1¢ per kWh"
    )
    assert [str(c.blocks[0]) for c in record.charges] == ["0-200/kW", "200-400/kW", "400-/kW"]


UNKNOWN = """
    RATE
    Wires Charge, per kWh
                          Inland      Coastal
       Storm Reserve      $0.0011     $0.0012
       Tree Trimming      $0.0021     $0.0022
    """


def test_an_unknown_charge_is_called_by_its_title_its_label_and_its_head():
    record = read(UNKNOWN)
    assert record.charges[1].label == "Wires Charge, Storm Reserve, Coastal"
    assert prices(record)["wires-storm-reserve-coastal-energy|kWh"] == "0.0012"


def test_prices_under_one_lead_in_share_a_finding_that_names_every_unknown_word():
    (finding,) = read(UNKNOWN).findings
    assert finding.message.startswith("4 prices were read")
    assert all(word in finding.message for word in ("storm", "tree", "inland", "coastal"))


def test_prices_that_only_unknown_words_tell_apart_have_keys_of_their_own():
    record = read(
        "RENTAL\nThe charge shall be 36¢ per kW above 46 kV. Below that it shall be 93¢ per kW."
    )
    assert prices(record) == {
        "rental-demand|billing|kW": "0.36",
        "rental-demand-2|billing|kW": "0.93",
    }


def test_transmission_beside_primary_is_a_voltage():
    columns = "                 Primary    Transmission\nEnergy Charge    $0.031     $0.030"
    rows = "Energy Charge\n   Primary    $0.031\n   Transmission    $0.030"
    expected = {"energy|voltage=primary|kWh": "0.031", "energy|voltage=transmission|kWh": "0.030"}
    assert prices(rate(columns)) == prices(rate(rows)) == expected


def test_a_minus_that_stands_apart_is_read_and_reviewed():
    record = rate("Fuel Adjustment     - 0.1000 ¢/kWh")
    assert amounts(record) == [("-0.001000", "kWh")]
    assert "doubtful-figure" in faults(record)


def test_the_name_of_a_demand_that_the_sheet_defines_is_a_known_word():
    record = rate(
        "Base Demand Charge     $1.35 per kW\n\nDETERMINATION OF BILLING DEMAND\n"
        "The Base Billing Demand shall be the maximum 30-minute demand in the month."
    )
    assert (prices(record), faults(record)) == ({"demand|base|kW": "1.35"}, [])


@pytest.mark.parametrize(("verb", "reviewed"), [("will", False), ("will not", True)])
def test_a_transformation_discount_that_is_denied_is_reviewed(verb, reviewed):
    record = rate(
        f"When Customer owns the step-down transformation, the charges {verb} be reduced by:\n"
        "   Transmission Service Transformation Discount     $0.48 per kW"
    )
    assert ("unread-condition" in faults(record)) == reviewed
