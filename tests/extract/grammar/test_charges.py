import pytest

from tests.extract.grammar.sheets import faults, in_a_text_file, on_a_page, prices, read

both_media = pytest.mark.parametrize("lay_out", [on_a_page, in_a_text_file])


@both_media
def test_blocks_count_on_from_the_one_before(lay_out):
    record = read(
        """
        MONTHLY RATE
        I.  For Single-Phase Service:
            A.  $21.00 Customer Charge
            B.  Energy Charge:
                12.811¢ per kWh for the first 750 kWh
                11.046¢ per kWh for the next 1,250 kWh
                10.566¢ per kWh for all additional kWh
        II.  For Three-Phase Service:
             The bill for single-phase service plus $7.00.
        """,
        lay_out=lay_out,
    )
    assert prices(record) == {
        "customer|month": "21.00",
        "energy|0-750|kWh": "0.12811",
        "energy|750-2000|kWh": "0.11046",
        "energy|2000-|kWh": "0.10566",
        "three-phase|phase=three|month": "7.00",
    }
    assert faults(record) == []


def test_a_price_cites_the_box_around_its_figure():
    [charge] = read("RATE\nEnergy Charge   5.872¢ per kWh").charges
    assert charge.source.figure == "5.872¢"
    assert charge.source.box == (80.0, 12.0, 110.0, 22.0)
    assert charge.source.quote == "Energy Charge 5.872¢ per kWh"


def test_a_footnote_mark_is_not_a_digit_of_the_price():
    assert prices(read("RATE\nCustomer Charge   $6.26^1"))["customer|month"] == "6.26"


def test_side_by_side_columns_each_keep_their_season_even_when_one_is_longer():
    record = read("""
        MONTHLY RATE

        Bills rendered in July - October          Bills rendered in November - June

        A.  Customer Charge:                      Customer Charge:
            $14.00 per month                      $14.00 per month

        B.  Energy Charge:                        Energy Charge:
            12.397¢ per kWh for first 800 kWh     11.896¢ per kWh
            11.397¢ per kWh for additional kWh

        SALES TAX
        """)
    assert prices(record) == {
        "customer|jul-oct-bills|month": "14.00",
        "energy|jul-oct-bills|0-800|kWh": "0.12397",
        "energy|jul-oct-bills|800-|kWh": "0.11397",
        "customer|nov-jun-bills|month": "14.00",
        "energy|nov-jun-bills|kWh": "0.11896",
    }
    assert faults(record) == []


def test_side_by_side_columns_end_before_a_later_list_of_two_cells():
    record = read(
        "MONTHLY RATE\n\nService used in May - September\tService used in October - April\n"
        "Energy Charge: 12.119¢ per kWh\tEnergy Charge: 11.119¢ per kWh\n\n"
        "III. Riders\n\nLeaf No. 601\tRider BA\n",
        lay_out=in_a_text_file,
    )
    assert [(use.code, use.leaf) for use in record.riders] == [("BA", "601")]


def test_hours_use_blocks_hold_kwh_blocks_that_restart_in_each():
    record = read("""
        RATE:
        I.   Energy Charge
             For the first 125 kWh per kW of Billing Demand:
                For the first 3,000 kWh, per kWh           11.5998 ¢
                For all over 3,000 kWh, per kWh             7.1113 ¢
             For all over 125 kWh per kW of Billing Demand:
                For the first 6,000 kWh, per kWh            6.6275 ¢
                For all over 6,000 kWh, per kWh             5.8388 ¢
        BILLING DEMAND
        The Billing Demand is the maximum 30-minute demand of the month.
        """)
    assert list(prices(record)) == [
        "energy|0-125/kW|0-3000|kWh",
        "energy|0-125/kW|3000-|kWh",
        "energy|125-/kW|0-6000|kWh",
        "energy|125-/kW|6000-|kWh",
    ]
    assert faults(record) == []


def test_column_heads_and_enclosing_items_both_become_conditions():
    record = read("""
        RATE:
        I.   Primary Service
                                           Small       Large
             A.  Basic Facilities Charge   $32.17      $42.17
             B.  Energy Charge, per kWh    6.2860 ¢    6.1860 ¢
        II.  Secondary Service
             A.  Basic Facilities Charge   $22.17
             B.  Energy Charge, per kWh    7.2860 ¢
        """)
    assert prices(record)["customer|size=large|voltage=primary|month"] == "42.17"
    assert prices(record)["energy|voltage=secondary|kWh"] == "0.072860"
    assert len(record.charges) == 6


def test_a_season_named_in_a_head_takes_its_months_from_elsewhere_on_the_sheet():
    record = read("""
        RATE
                                  Summer     Winter
        Energy Charge, per kWh    9.1¢       8.2¢

        SEASONS
        Summer is June 1 through September 30. Winter is October 1 through May 31.
        """)
    assert prices(record) == {"energy|jun-sep|kWh": "0.091", "energy|oct-may|kWh": "0.082"}


def test_a_season_that_the_sheet_never_defines_is_a_finding():
    assert "unread-condition" in faults(read("RATE\nSummer Energy Charge, per kWh    9.1¢"))


def test_a_credit_printed_unsigned_is_negative_and_its_variant_excludes_it():
    record = read("""
        CHARGES
        Basic Service Charge                                       $16.21
        Income Eligible Basic Service Credit                       $ 5.00
        Income Eligible Basic Service Credit (Electric Heat)       $15.00
        Per kWh                                                    $ .04206
        """)
    assert prices(record) == {
        "customer|month": "16.21",
        "customer-credit|electric_heat=no|income_eligible=yes|month": "-5.00",
        "customer-credit|electric_heat=yes|income_eligible=yes|month": "-15.00",
        "energy|kWh": "0.04206",
    }


def test_a_flat_sum_for_a_first_block_is_monthly_and_the_blocks_count_on_from_it():
    record = read("""
        RATE
        A.  Demand Charge:
            $678.31 for the first 50 kW, or less, of Billing Demand
            $11.45 per kW for all additional kW of Billing Demand
        """)
    assert prices(record) == {
        "demand|billing|0-50|kW": "0",
        "first-block|month": "678.31",
        "demand|billing|50-|kW": "11.45",
    }


def test_a_total_of_the_prices_beside_it_is_not_billed_again():
    record = read("""
        RATE
        Energy Charge per kWh:     Delivery     Generation     Total
                                   $0.06917     $0.03165       $0.10082
        """)
    assert [charge.role for charge in record.charges] == ["billed", "billed", "total"]


def test_a_utility_s_own_words_mean_what_its_file_says():
    sheet = "RATE\nGrid Access Fee    $30.00\nEnergy Charge    9.1¢ per kWh"
    assert faults(read(sheet))
    record = read(sheet, words={"grid access fee": "customer charge"})
    assert (prices(record)["customer|month"], faults(record)) == ("30.00", [])


def test_a_rate_for_some_customers_stands_in_for_the_usual_one():
    record = read("""
        RATE
        Energy Charge, per kWh    9.3457¢

        For customers receiving Supplemental Security Income, the rate for the first 350 kWh per month shall be 8.6337 cents per kWh.
        The maximum discount is $2.49 per month.
        """)  # noqa: E501
    ssi = next(charge for charge in record.charges if charge.when)
    assert (ssi.key, ssi.replaces) == ("ssi-energy|0-350|ssi=yes|kWh", ("energy",))
    assert [note.source.figure for note in record.notes] == ["$2.49"]
    assert faults(record) == []
