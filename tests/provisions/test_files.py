from decimal import Decimal
from pathlib import Path

import pytest

from tariffbook.fact_files import with_files_read
from tariffs.errors import TariffError
from tariffs.facts import facts_accepted
from tariffs.provisions.files import read_events, read_hourly_prices
from tests.provisions.billing import at, billed, event, load, sums
from tests.provisions.sheets import HOURLY, sheet

ZONE = "America/New_York"


def file(folder, *lines, name="table.csv"):
    (folder / name).write_text("\n".join(lines), encoding="utf-8")
    return folder / name


@pytest.mark.parametrize(
    ("heading", "figure"), [("price", "0.04"), ("Price (cents/kWh)", "4"), ("price ($/MWh)", "40")]
)
def test_a_price_is_read_in_the_unit_of_its_heading(tmp_path, heading, figure):
    path = file(
        tmp_path,
        f"start,{heading},rationing",
        f"2023-06-01 00:00,{figure},",
        f"2023-06-01 01:00,-{figure},0.2",
    )
    prices, first = read_hourly_prices(path, ZONE), int(at("2023-06-01").timestamp())
    assert prices.energy == {first: Decimal("0.04"), first + 3600: Decimal("-0.04")}
    assert prices.rationing == {first + 3600: Decimal("0.2")}


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (["2023-06-01 00:00,40", "2023-06-01 01:00,42"], "name the unit"),
        (["2023-06-01 00:00,0.1", "2023-06-01 00:15,0.1"], "one price for each hour"),
        (["2023-06-01 00:00,0.1", "2023-06-01 01:00,0.1", "2023-06-01 01:00,0.2"], "table.csv"),
    ],
)
def test_doubtful_prices_are_refused(tmp_path, rows, words):
    with pytest.raises(TariffError, match=words):
        read_hourly_prices(file(tmp_path, "start,price", *rows), ZONE)


def test_events_are_read_in_the_utilitys_time(tmp_path):
    rows = [
        "2023-06-05 14:00,2023-06-05 16:00,,1000,",
        "2023-06-06 14:00,2023-06-06 15:00,Voluntary,900,0.15",
    ]
    assert read_events(file(tmp_path, "start,end,kind,forecast_kw,price", *rows), ZONE) == [
        event("2023-06-05 14:00", 2, forecast_kw=1000),
        event("2023-06-06 14:00", 1, "voluntary", forecast_kw=900, price=0.15),
    ]
    assert read_events(Path("none"), ZONE) == []


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("2023-06-05 14:00,2023-06-05 13:00,", "line 2.*does not end after"),
        ("2023-06-05 14:00,2023-06-05 15:00,drill", "line 2.*give mandatory"),
    ],
)
def test_a_bad_event_is_refused_with_its_line(tmp_path, row, words):
    with pytest.raises(TariffError, match=words):
        read_events(file(tmp_path, "start,end,kind", row), ZONE)


def test_a_bill_takes_its_baseline_and_prices_from_files(tmp_path):
    hours = [f"2023-06-{day:02} {hour:02}:00" for day in range(1, 31) for hour in range(24)]
    given = {
        "baseline": str(file(tmp_path, "start,kwh", *(f"{h},1000" for h in hours), name="cbl.csv")),
        "hourly_prices": str(file(tmp_path, "start,price", *(f"{h},0.04" for h in hours))),
    }
    facts = with_files_read(given, facts_accepted(sheet(HOURLY)), ZONE)
    bill = billed(
        sheet(HOURLY),
        load(1010),
        baseline_schedule="LGS",
        contract_kw=1000,
        extra_facilities_cost=0,
        **facts,
    )
    assert sums(bill)["hourly-energy"] == "288.00"
