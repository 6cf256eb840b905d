"""What converters do to a sheet, and what the grammar makes of it."""

import pytest

from tests.extract.grammar.sheets import faults, in_a_text_file, prices, read

HOURS = (
    "\n\nON-PEAK AND OFF-PEAK HOURS\n\nOn-peak hours are 1 p.m. to 7 p.m. on weekdays.\n\n"
    "Off-peak hours are all other hours.\n"
)


def converted(text, **identity):
    return read(text, lay_out=in_a_text_file, **identity)


def test_prices_run_together_on_one_line_keep_their_own_words():
    record = converted(
        "RATE\n\n12.811¢ per kWh for the first 750 kWh 10.566¢ per kWh for all additional kWh\n\n"
        "REPS Adjustment:\n\nCommercial Classification - \\$8.42/month "
        "Industrial Classification - \\$57.42/month\n"
    )
    assert prices(record) == {
        "energy|0-750|kWh": "0.12811",
        "energy|750-|kWh": "0.10566",
        "reps|class=commercial|month": "8.42",
        "reps|class=industrial|month": "57.42",
    }
    assert faults(record) == []


FLATTENED = (
    "RATE\n\n- A. Service used in June through September:\n"
    "- B. Service used in October through May:\n\nEnergy Charge:\n\n{}\n"
)


def test_flattened_columns_are_dealt_to_their_heads_in_order():
    record = converted(FLATTENED.format("12.397¢ per kWh 11.896¢ per kWh"))
    assert prices(record) == {"energy|jun-sep|kWh": "0.12397", "energy|oct-may|kWh": "0.11896"}
    assert faults(record) == []


def test_one_price_for_two_flattened_heads_is_a_finding():
    assert faults(converted(FLATTENED.format("12.397¢ per kWh"))) == ["unpaired-price"]


def test_rows_stacked_in_one_cell_are_parted():
    record = converted(
        "RATE:\n\nI.\tEnergy Charge For the first 350 kWh, per kWh For all over 350 kWh, per kWh"
        "\t<u>Standard</u> 9.3457 ¢ 8.8855 ¢\t<u>All-Electric</u> 9.3457 ¢ 7.8759 ¢\n"
    )
    assert prices(record)["energy|350-|all_electric=no|kWh"] == "0.088855"
    assert prices(record)["energy|350-|all_electric=yes|kWh"] == "0.078759"
    assert faults(record) == []


def test_a_stranded_price_goes_back_to_its_label_and_waits_for_review():
    record = converted(
        "RATE:\n\nI.\tEnergy Charge a. On-Peak energy, per kWh\t6.9159 ¢\n\n"
        "b. Off-Peak energy, per kWh\n\nPAYMENT\n\nBills are due in 25 days.\n\n5.6778¢" + HOURS
    )
    assert prices(record)["energy|off-peak|kWh"] == "0.056778"
    assert faults(record) == ["doubtful-figure"]


def test_lost_spaces_are_put_back():
    record = converted(
        "RATE\n\nCustomer Charge per month\\$6.01 per signEnergy Charge5.2880 cents per kWh\n"
    )
    assert prices(record) == {"customer|month": "6.01", "energy|kWh": "0.052880"}


def test_a_word_cut_by_a_cell_s_edge_is_mended():
    record = converted("RATE\n\nCustomer Cha\trge \\$14.00\nEnergy Charge\t9.1¢ per kWh\n")
    assert (prices(record)["customer|month"], faults(record)) == ("14.00", [])


def test_a_dollar_sign_read_as_a_five_is_a_finding():
    rows = "".join(f"LED {watts}\t\\${watts / 9:.2f}\n" for watts in (50, 70, 90, 100))
    record = converted(f"RATE\n\n{rows}LED 110\t510.85\n", title="Street Lighting")
    assert [finding.source.figure for finding in record.findings] == ["510.85"]


@pytest.mark.parametrize("printed", ["4,21", "421", "4 21"])
def test_a_price_that_lost_its_point_is_a_finding(printed):
    sheet = f"RATE\n\nLED 50     $1.98\nLED 70     {printed}\nLED 90     5.23\n"
    assert faults(read(sheet, title="Street Lighting")) == ["unread-amount"]


def test_a_price_joined_to_its_kwh_by_a_slash_is_read():
    sheet = "RATE\n\nOne Lamp      $2.25 / 19\nTwo Lamps     3.74/35\n"
    lamps = read(sheet, title="Traffic Signals").charges
    assert [(f"{lamp.price}", lamp.item_kwh) for lamp in lamps] == [("2.25", 19), ("3.74", 35)]
