"""The real North Carolina sheets: every record bills, and some bills are worked by hand."""

import pytest

from benchmarks.coverage import catalogue_of, outcomes
from tariffbook.billing import bill
from tariffs.usage.model import MeterRead
from tests.provisions.billing import SPIKE, event, load, prices, sums
from tests.tariffs.records import monthly

# What a bill may lack: the filings name these and print no figure for them.
UNPRINTED = (
    "not in the catalogue for these days",
    "not priced on the sheet",
    "prints none",
    "has no one rate class for",
)


@pytest.fixture(scope="module")
def catalog(shared, tmp_path_factory):
    """The other text files repeat the PDFs' records."""
    filings = [*sorted(shared.glob("filings/pdf/*")), *shared.glob("filings/text/*powershare*")]
    return catalogue_of(filings, tmp_path_factory.mktemp("real") / "catalog")


def lines(catalog, ref, usage, **facts):
    return sums(bill(catalog, ref, usage, facts)[-1])


def test_every_record_bills_and_lacks_only_what_its_filing_lacks(catalog):
    found = outcomes(catalog)
    assert len(found) > 100
    assert [(each.record.ref, each.refusal) for each in found if each.refusal] == []
    lacking = {entry for each in found for entry in each.missing}
    assert [entry for entry in lacking if not any(why in entry for why in UNPRINTED)] == []


def test_sheets_with_provisions_wait_for_review_only_over_real_flaws(catalog):
    records = [catalog.record(entry) for entry in catalog.entries()]
    codes = {f.code for r in records if r.provisions for f in r.findings}
    assert not codes & {"unread-clause", "unread-amount", "unread-condition", "undefined-demand"}
    assert {"lost-price", "conflicting-prices"} <= codes


def test_seasonal_service_in_a_month_without_use_pays_only_reps_and_facilities(catalog):
    usage = monthly("2023-05", (3000, 50), (0, 0))
    assert lines(catalog, "dep/SI", usage, first_charge_month="may", contract_kw=60) == {
        "seasonal-customer": "41.00",
        "facilities": "110.40",  # 60 kW x 1.84
        "reps": "8.42",
    }


def test_real_time_pricing_takes_its_adjustments_from_the_riders_in_force(catalog):
    baseline = load(1000, minutes=60)
    facts = {"baseline": baseline, "baseline_schedule": "LGS", "hourly_prices": prices(0.04)}
    [made] = bill(
        catalog,
        "dep/LGS-RTP",
        load(1000, SPIKE),
        facts | {"contract_kw": 1000, "transformed": "yes"},
    )
    [plain] = bill(catalog, "dep/LGS", load(1000), {"contract_kw": 1000})
    # 1,000 kWh x (0.638 + 0.040 + 0.061 - 0.008 + 0.012)c; REPS is paid once.
    assert sums(made)["rider-adjustment"] == "7.43"
    assert str(made.total - plain.total) == "2017.43"  # 165 + 500 kW x 3.61 + 40.00 + 7.43


def test_hourly_pricing_with_powershare(catalog):
    hour = ("2023-06-06 14:00", 1)
    made = lines(
        catalog,
        "dec/HP@11",
        load(1000, (*hour, 300)),
        baseline=load(1000),
        baseline_schedule="LGS",
        hourly_prices=prices(0.04),
        contract_kw=1000,
        extra_facilities_cost=2000,
        riders="PS",
        curtailment_option="mandatory",
        events=[event(*hour, forecast_kw=1200)],
        firm_kw=400,
        effective_curtailable_kw=600,
    )
    assert {name: amount for name, amount in made.items() if "baseline" not in name} == {
        "facilities-fee": "40.00",
        "capacity-credit": "-2100.00",
        "energy-credit": "-60.00",  # from the baseline's 1,000 kW, not the forecast, down to 400
        "hourly-energy": "-4.00",  # only the 100 kWh under the firm demand
        "extra-facilities-cost": "34.00",  # 1.7%
    }


def test_net_metering_bills_the_net_energy_on_the_residential_rate(catalog):
    first, second = monthly("2018-01", 0, 0)
    usage = [
        MeterRead(first.first, first.last, 500, received_kwh=700),
        MeterRead(second.first, second.last, 1500, received_kwh=300),
    ]
    assert str(bill(catalog, "dec/RS", usage, {"riders": "NM"})[-1].total) == "105.26"
