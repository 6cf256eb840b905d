"""Tables without rules, whose cells wrap. Figures are invented."""

from tests.extract.grammar.sheets import amounts, on_a_page, read, reading_of


def rows(lines):
    return [text for _, text in reading_of(lines)[1].outline][1:]


def test_a_label_and_a_unit_that_wrap_below_their_price_stay_in_its_row():
    sheet = """
        RATE
        Storm Recovery      $0.78 per kW of the highest demand in the
        Charge              month
        Energy Charge       3.1¢ per kWh
        """
    assert rows(on_a_page(sheet)) == [
        "Storm Recovery Charge  $0.78 per kW of the highest demand in the month",
        "Energy Charge  3.1¢ per kWh",
    ]


def test_a_lead_in_between_rows_is_no_part_of_either():
    sheet = """
        RATE
        Customer Charge                          $20.00
        Energy Charge
        On-Peak                                  5.1¢ per kWh
        """
    assert len(rows(on_a_page(sheet))) == 3


def test_prices_that_wrap_above_their_label_stay_in_its_row():
    sheet = """
        RATE
                               Low Tension      High Tension
                               $190.44 per      $147.20 per
        Customer Charge              month            month
        """
    assert amounts(read(sheet)) == [("147.20", "month"), ("190.44", "month")]


def test_a_price_level_with_the_middle_of_its_label_takes_both_lines():
    sheet = """
        RATE
        Supply demand, for each
                                       $9.80
        kilowatt at the peak
        Energy in peak hours, for
                                       $0.061
        each kilowatt-hour
        """
    lines = [
        line._replace(size=10, box=(line.box[0], foot - 10, line.box[2], foot))
        for line, foot in zip(on_a_page(sheet), (10, 22, 28, 34, 46, 52, 58), strict=True)
    ]
    assert rows(tuple(lines)) == [
        "Supply demand, for each kilowatt at the peak  $9.80",
        "Energy in peak hours, for each kilowatt-hour  $0.061",
    ]


def test_a_row_with_empty_cells_keeps_the_heads_that_give_its_unit():
    sheet = """
        RATE
                         Per Month   Per kW    Per kWh
        Distribution     $61.00      $6.10     $0.0061
        Transmission                 $2.10
        """
    assert ("2.10", "kW") in amounts(read(sheet))


def test_a_unit_after_the_last_column_is_that_of_each():
    sheet = """
        RATE
                       Inland     Coastal
        Wires          $9.10      $5.22 per kW
        """
    assert amounts(read(sheet)) == [("5.22", "kW"), ("9.10", "kW")]


def test_a_title_s_unit_reaches_past_a_group_at_the_same_margin():
    sheet = """
        RATE
        Demand Components ($/kW)
        Transmission                             $3.39
        Ancillary Services:
        Spinning Reserve                         $0.48
        """
    assert amounts(read(sheet)) == [("0.48", "kW"), ("3.39", "kW")]
