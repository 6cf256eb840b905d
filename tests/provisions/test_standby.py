import pytest

from tariffs.errors import FactError, FactNeeded
from tests.provisions.billing import SPIKE, adjustments, bills, event, load, prices, sums
from tests.provisions.sheets import CONTRACT_STANDBY, NON_FIRM, PLAIN, STANDBY, sheet
from tests.tariffs.records import monthly


def standby(usage, text, *others, **more):
    given = {"contract_kw": 1400, "standby_kw": 400, "hourly_prices": prices(0.04)} | more
    return bills(sheet(PLAIN), usage, sheet(text, "SS", "rider"), *others, **given)


def test_standby_use_is_what_each_hour_takes_above_the_supplementary_demand():
    # One hour at 1,300 kW, and a quarter of an hour at 1,400 that its hour absorbs.
    usage = load(800, ("2023-06-05 14:00", 1, 1300), ("2023-06-07 09:00", 0.25, 1400))
    [bill] = standby(usage, STANDBY, *adjustments(), capacity_factor=60)
    assert sums(bill) == {
        "hourly-energy": "12.00",  # 300 kWh x 4c
        "customer": "100.00",
        "demand": "2000.00",  # held to 1,000 kW
        "energy": "28817.50",  # (576,650 - 300) kWh x 5c
        "reservation": "300.00",  # 400 x 0.75
        "standby-delivery": "1444.00",  # 400 x 3.61
        "rider-adjustment": "2.09",  # 300 x 0.061c + 300 x 0.638c
    }


def test_under_the_capacity_factor_the_schedule_bills_everything():
    [bill] = standby(load(800, SPIKE), STANDBY, capacity_factor=59, hourly_prices=None)
    assert sums(bill) == {
        "customer": "100.00",
        "demand": "3000.00",
        "energy": "28870.00",
        "reservation": "300.00",
    }


def test_a_peak_over_the_contract_raises_the_supplementary_demand_from_the_next_bill():
    months = {"days": ("2023-06-01", "2023-07-31")}
    made = standby(
        load(1300, SPIKE, **months),
        STANDBY,
        capacity_factor=80,
        hourly_prices=prices(0.04, **months),
    )
    assert [sums(bill)["demand"] for bill in made] == ["2000.00", "2200.00"]


@pytest.mark.parametrize(("market", "amount"), [(0.2, "130.00"), (0.01, "40.00")])
def test_a_non_firm_hour_costs_at_least_the_market_price_with_its_markup(market, amount):
    # 500 kWh x 4c, and 500 x the greater of 4c and (market x 1.05 + 1c).
    called = [event("2023-06-05 15:00", 1, price=market, adder=0.01)]
    [bill] = standby(load(800, SPIKE), NON_FIRM, events=called, voltage="transmission")
    assert sums(bill)["hourly-energy"] == amount
    assert (sums(bill)["notification"], sums(bill)["standby-delivery"]) == ("65.00", "3.52")


def test_unprinted_transmission_charges_are_missing():
    [bill] = standby(load(800, SPIKE), NON_FIRM, events=[event("2023-06-05 15:00", 1, price=0.2)])
    assert any(entry.startswith("Transmission charges") for entry in bill.missing)


def test_standby_service_needs_both_contract_figures():
    with pytest.raises(FactNeeded, match="standby_kw"):
        standby(load(800), STANDBY, capacity_factor=80, standby_kw=None)
    with pytest.raises(FactError, match="more than contract_kw"):
        standby(load(800), STANDBY, capacity_factor=80, standby_kw=2000)


def test_a_standby_contract_rises_for_good_to_the_peak_or_a_share_of_its_kva():
    reads = monthly("2023-01", (1, 500, 0), (1, 600, 800), (1, 500, 0), (1, 900, 0))

    def demands(standby):
        made = bills(sheet(CONTRACT_STANDBY), reads, contract_kw=700, standby=standby)
        return [bill.demands[0].value for bill in made]

    assert demands("yes") == [700, 850, 850, 900]  # 85% of 1,000 kVA
    assert demands("no") == [700, 700, 700, 900]
