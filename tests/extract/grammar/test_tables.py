"""Lighting tables, rider tables and summary leaves."""

from tests.extract.grammar.sheets import faults, in_a_text_file, prices, read

LIGHTING = """
MONTHLY RATE

Lumens     kWh per Month     Style        Existing Pole     New Pole
                       Sodium Vapor
9,500      47                Urban        $10.53            $17.04
16,000     70                Urban        11.38             NA
                       Metal Halide
9,500      43                Urban        12.08             18.61

Each guy on a pole costs 61 cents per month.

The monthly charge for a second luminaire on one pole will be reduced $1.72.

To change a luminaire early, the customer pays in advance $78.00.
"""


def test_each_fixture_is_an_item_named_by_its_group_row_and_column():
    record = read(LIGHTING, title="Outdoor Lighting")
    items = {c.item: (f"{c.price}", c.item_kwh) for c in record.charges if c.item_kwh}
    assert items == {
        "sodium-vapor-9500-lumen-urban-existing-pole": ("10.53", 47),
        "sodium-vapor-9500-lumen-urban-new-pole": ("17.04", 47),
        "sodium-vapor-16000-lumen-urban-existing-pole": ("11.38", 70),
        "metal-halide-9500-lumen-urban-existing-pole": ("12.08", 43),
        "metal-halide-9500-lumen-urban-new-pole": ("18.61", 43),
    }
    assert faults(record) == []


def test_extras_in_prose_are_monthly_items_or_one_time_fees():
    extras = [c for c in read(LIGHTING, title="Outdoor Lighting").charges if not c.item_kwh]
    assert sorted((f"{c.price}", c.quantity) for c in extras) == [
        ("-1.72", "item"),
        ("0.61", "item"),
        ("78.00", "once"),
    ]


BY_CLASS = """
The rates shown below are included in the MONTHLY RATE of each schedule.

Factors (¢/kWh)
Rate Class                                    Fuel       Efficiency           Net
Residential Applicable to Schedules: RES      0.729      0.664                1.393
Large General Applicable to Schedules: LGS    (0.066)    0.638 (EE Only)      {net}
"""


def test_a_rider_s_net_is_billed_unless_a_part_can_be_opted_out_of():
    record = read(BY_CLASS.format(net="0.572"), kind="rider")
    assert [(c.schedules, f"{c.price}", c.role, c.when) for c in record.charges] == [
        (("RES",), "0.00729", "part", {}),
        (("RES",), "0.00664", "part", {}),
        (("RES",), "0.01393", "billed", {}),
        (("LGS",), "-0.00066", "billed", {}),
        (("LGS",), "0.00638", "billed", {"ee_opt_out": "no"}),
        (("LGS",), "0.00572", "total", {}),
    ]
    assert (record.applies, faults(record)) == ("included", [])


def test_a_net_that_is_not_the_sum_of_its_parts_is_a_finding():
    assert faults(read(BY_CLASS.format(net="0.704"), kind="rider")) == ["wrong-total"]


def test_a_figure_in_dollars_under_a_head_in_cents_is_a_finding():
    record = read(
        """
        Rate Class       Schedules     Rate (cents/kWh)
        Residential      RS, RE        $.000511
        Lighting         OL            0.000252
        """,
        kind="rider",
    )
    assert list(prices(record).values()) == ["0.000511", "0.000252"]
    assert faults(record) == ["doubtful-figure"]


SUMMARY = """
Large General Service Schedules LGS, HLF cents/kWh Effective Date
Annual Adjustments Rider BA
Fuel Rate 0.361 12/1/25
Fuel Experience Modification
Factor (EMF) (0.353) 12/1/25
Annual Adjustments Rider BA - Net Adjustment 0.008
* Customers who have opted out do not pay
the rows so marked.
Energy Efficiency (EE) Rate* 0.196 1/1/26
TOTAL cents/kWh {total}
Joint Agency Rider JAA 3.03 12/1/25
TOTAL dollars/kW 3.03
"""


def test_summary_rows_take_their_unit_from_the_total_and_keep_their_dates():
    record = read(SUMMARY.format(total="0.204"), kind="rider", lay_out=in_a_text_file)
    billed = [c for c in record.charges if c.role == "billed"]
    assert [(f"{c.price}", c.unit, f"{c.effective}") for c in billed] == [
        ("0.00361", "kWh", "2025-12-01"),
        ("-0.00353", "kWh", "2025-12-01"),
        ("0.00196", "kWh", "2026-01-01"),
        ("3.03", "kW", "2025-12-01"),
    ]
    assert [c.rider for c in billed if c.rider.isupper()] == ["BA", "BA", "JAA"]
    assert {c.schedules for c in billed} == {("LGS", "HLF")}
    assert faults(record) == []


def test_a_summary_s_wrong_total_is_a_finding():
    record = read(SUMMARY.format(total="0.240"), kind="rider", lay_out=in_a_text_file)
    assert faults(record) == ["wrong-total"]


def test_schedules_that_wrap_around_a_class_s_name_are_all_its_own():
    record = read(
        """
        The charge must be added to the bill. It is adjusted at least semi-annually.

        Rate Class          Schedules            Rate (cents/kWh)
        Residential         RS, RE               0.0466
                            SGS, BC, LGS,
        General Service     TS, OPT-V,           0.0137
                            HLF
        Lighting            OL                   0.1540
        """,
        kind="rider",
    )
    assert [set(charge.schedules) for charge in record.charges] == [
        {"RS", "RE"},
        {"SGS", "BC", "LGS", "TS", "OPT-V", "HLF"},
        {"OL"},
    ]
    assert (record.applies, faults(record)) == ("added", [])
