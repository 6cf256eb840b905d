from datetime import date

import pytest

from tariffs.errors import UsageTooCoarse
from tariffs.usage.model import MeterRead
from tests.provisions.billing import billed, bills, load, sums
from tests.provisions.sheets import NET_METERING, PARALLEL, PLAIN, SMALL_GENERATOR, reworded, sheet
from tests.tariffs.records import charge, minimum, monthly

MONDAY, SATURDAY = "2023-06-05 10:00", "2023-06-03 10:00"


def reads(start, *rows):
    """Each row is the kWh taken and the kWh sent, at 10 kW."""
    spans = monthly(start, *(taken for taken, _ in rows))
    pairs = zip(spans, rows, strict=True)
    return [MeterRead(s.first, s.last, taken, 10, received_kwh=sent) for s, (taken, sent) in pairs]


def netted(usage, text=NET_METERING, schedule=PLAIN, **facts):
    facts.setdefault("standby_kw", 5)
    return bills(sheet(schedule), usage, sheet(text, "NM", "rider"), **facts)


def energy_billed(made):
    return [[line.quantity for line in bill.lines if line.name == "energy"] for bill in made]


def test_a_surplus_is_carried_as_kwh_and_never_offsets_other_charges():
    made = netted(reads("2023-01", (500, 800), (500, 400), (500, 100)))
    assert energy_billed(made) == [[], [], [200]]  # 300 carried, then 200, then 400 - 200
    assert [str(bill.total) for bill in made] == ["120.00", "120.00", "130.00"]
    assert "300 kWh carried forward" in made[0].notes[-1]


def test_the_credit_is_lost_on_the_sheets_reset_date():
    usage = reads("2023-04", (0, 900), (500, 0), (500, 0))
    assert energy_billed(netted(usage)) == [[], [], [500]]
    assert energy_billed(netted(usage, reworded(NET_METERING, "June 1", "July 1"))) == [
        [],
        [],
        [100],
    ]


def test_a_bill_that_spans_the_reset_date_starts_with_no_credit():
    usage = [MeterRead(date(2023, 5, 15), date(2023, 6, 14), 500, 10, received_kwh=0)]
    [bill] = netted(usage, carried_kwh=400)
    assert energy_billed([bill]) == [[500]]
    assert "400 kWh was reset" in " ".join(bill.notes)
    assert energy_billed(netted(reads("2023-01", (500, 0)), carried_kwh=400)) == [[100]]


def test_on_peak_credit_offsets_off_peak_energy_but_not_the_reverse():
    def by_period(sent):
        [bill] = netted(load(1, sent=[(sent, 1, 400)]), schedule=PARALLEL, standby_kw=0)
        return {line.charge.period: line.quantity for line in bill.lines if line.name == "energy"}

    # 352 on-peak and 368 off-peak kWh were taken.
    assert by_period(MONDAY) == {"off-peak": 320}
    assert by_period(SATURDAY) == {"on-peak": 352}


@pytest.mark.parametrize(
    ("kw", "who", "amount"),
    [(100, "commercial", None), (150, "industrial", "173.34"), (150, "residential", None)],
)
def test_only_a_large_nonresidential_generator_pays_for_standby(kw, who, amount):
    [bill] = netted(reads("2023-01", (500, 0)), standby_kw=kw, **{"class": who})
    assert sums(bill).get("standby-demand") == amount


def test_net_metering_needs_the_energy_sent():
    with pytest.raises(UsageTooCoarse, match="received"):
        netted(monthly("2023-01", (500, 10)))


def test_exports_are_missing_until_their_price_is_given():
    usage = load(1, sent=[(MONDAY, 1, 400), (SATURDAY, 1, 100)])
    bill = billed(sheet(PARALLEL), usage, standby_kw=500, on_peak_export_price="0.05")
    assert sums(bill) == {
        "customer": "69.90",
        "standby-demand": "577.80",  # 500 x 1.1556
        "energy": "37.19",  # 352 x 5.3c + 368 x 5.0357c
        "on-peak-export-price": "-20.00",
    }
    [missing] = bill.missing
    assert "Schedule PP-N" in missing
    assert "give off_peak_export_price" in missing
    assert billed(sheet(PARALLEL), load(1, sent=[]), standby_kw=500).missing == ()


@pytest.mark.parametrize(
    ("sent", "least", "total"), [(200, 0, "140.92"), (5000, 0, "123.92"), (5000, 130, "133.92")]
)
def test_an_export_credit_stops_at_the_schedules_minimum(sent, least, total):
    # 100 + 10 kW x 2 + 500 kWh x 5c + 3.92, less 4c for each kWh sent.
    schedule = sheet(PLAIN).model_copy(update={"minimums": (minimum(charge("fixed", str(least))),)})
    scg = sheet(SMALL_GENERATOR, "SCG", "rider")
    assert (
        str(
            billed(
                schedule, reads("2023-01", (500, sent)), scg, standby_kw=5, export_price="0.04"
            ).total
        )
        == total
    )
