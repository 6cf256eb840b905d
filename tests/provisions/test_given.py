import pytest

from tariffs.errors import FactError, FactNeeded
from tests.extract.grammar.sheets import amounts, read
from tests.provisions.billing import billed, bills, sums
from tests.provisions.sheets import EQUALIZED, NONSTANDARD_LIGHTING, SEASONAL, sheet
from tests.tariffs.records import monthly

LIGHTING = """
    RATE

    Lumens    kWh per Month    Luminaire           Per Month
    9,500     47               Sodium vapor        $9.57
    16,000    70               Sodium flood        $12.84

    OTHER CHARGES

    Taller poles cost an extra monthly charge equal to 1.1% of the estimated installed cost difference, but not less than $5.41 per month per pole.

    A monthly charge of 1.1% of the estimated cost of any primary extension is added.
"""  # noqa: E501


def facilities(rows, start="2023-01", **facts):
    made = bills(sheet(SEASONAL), monthly(start, *rows), **facts)
    return [(sums(bill).get("seasonal-customer"), sums(bill).get("facilities")) for bill in made]


def test_facilities_months_start_with_service_and_keep_the_first_months_demand():
    idle, none = (0, 0), (None, None)
    year = [idle, idle, (3000, 50), (3000, 90), (3000, 70), (3000, 60), *[idle] * 6]
    # 50 kW x 1.84 in the first year; then the 90 kW of the 11 months before.
    assert facilities(year * 2, contract_kw=40) == [
        *[none] * 2,
        *[("41.00", "92.00")] * 3,
        *[none] * 9,
        *[("41.00", "165.60")] * 3,
        *[none] * 7,
    ]


def test_facilities_months_start_by_the_tenth_month_without_service():
    assert facilities([(0, 0)] * 12, contract_kw=40)[8:] == [
        (None, None),
        *[("41.00", "73.60")] * 3,
    ]


def test_a_whole_seasonal_bill():
    # 28.50 + 2,000 x 14.713c + 1,000 x 12.448c + 41.00 + 50 x 1.84
    assert (
        str(billed(sheet(SEASONAL), monthly("2023-05", (3000, 50)), first_charge_month="may").total)
        == "580.24"
    )


def test_part_of_a_year_does_not_guess_the_facilities_months():
    with pytest.raises(FactNeeded, match="first_charge_month"):
        facilities([(3000, 50)])
    with pytest.raises(FactError, match="later than month 10"):
        facilities([(3000, 50)], first_charge_month="nov", contract_year_start="jan")
    bill = billed(sheet(SEASONAL), monthly("2023-06", (3000, 50)), first_charge_month="may")
    assert "set in May" in bill.missing[0]


def test_a_formula_asks_for_the_contracts_amounts():
    schedule, usage = sheet(NONSTANDARD_LIGHTING), monthly("2023-01", 1000)
    assert (
        str(billed(schedule, usage, capital_cost="120.50", expenses=30).total) == "204.19"
    )  # + 53.69
    with pytest.raises(FactNeeded, match="capital_cost"):
        billed(schedule, usage)


@pytest.mark.parametrize(
    ("factor", "total"), [(None, "170.00"), ("0.002", "172.00"), ("-0.0015", "168.50")]
)
def test_an_equalization_factor_is_zero_unless_given_and_may_be_negative(factor, total):
    bill = billed(sheet(EQUALIZED), monthly("2023-01", (1000, 10)), kwh_factor=factor)
    assert (str(bill.total), bill.missing) == (total, ())


def test_a_price_in_cents_is_not_taken_for_dollars():
    with pytest.raises(FactError, match="dollars per kWh"):
        billed(sheet(EQUALIZED), monthly("2023-01", (1000, 10)), kwh_factor="3.5")


def test_a_lighting_cost_share_has_its_floor_for_each_item_and_is_no_listed_price():
    record = read(LIGHTING, title="Outdoor Lighting")
    assert amounts(record) == [("12.84", "month"), ("5.41", "month"), ("9.57", "month")]
    [pole] = [charge.item for charge in record.charges if str(charge.price) == "5.41"]
    costs = {"nonstandard_pole_cost": "300/800", "primary_extension_cost": 2000}
    # 5.41 for the first pole, 8.80 for the second, and 22.00.
    assert (
        str(billed(record, monthly("2023-01", None), inventory=f"{pole}:2", **costs).total)
        == "36.21"
    )
    with pytest.raises(FactError, match="2 costs and the inventory 1"):
        billed(record, monthly("2023-01", None), inventory=f"{pole}:1", **costs)
