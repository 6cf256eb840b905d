from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

from tariffs.errors import UsageError
from tariffs.usage.formats.load import load_usage
from tests.tariffs.formats.files import duke, energy, expected, green_button, load, readings

ROWS = readings(minutes=30)
WATT_HOURS = [(start, int(kwh * 1000)) for start, kwh in ROWS]
METER = "<e:interval><e:servicePointId>55501234</e:servicePointId>{}</e:interval>"


def test_green_button_counts_in_watt_hours_times_its_multiplier(tmp_path):
    tenths = [(start, value * 10) for start, value in WATT_HOURS]
    feed = green_button(({"uom": 72, "powerOfTenMultiplier": -1}, 1800, tenths))
    assert energy(load(tmp_path, feed.encode("utf-16"))) == expected(ROWS)


def test_each_block_takes_the_reading_type_that_its_links_name(tmp_path):
    feed = green_button(
        ({"uom": 169, "commodity": 7}, 1800, WATT_HOURS),
        ({"uom": 72, "flowDirection": 19}, 1800, [(start, 5) for start, _ in ROWS]),
        ({"uom": 72, "flowDirection": 1}, 86400, WATT_HOURS[::48]),
        ({"uom": 72, "flowDirection": 1}, 1800, WATT_HOURS),
    )
    usage = load(tmp_path, feed)
    assert energy(usage) == expected(ROWS)
    assert {kwh for _, kwh in energy(usage, "received")} == {Fraction(5, 1000)}


def test_two_meters_are_never_added_up_or_picked_from_unasked(tmp_path):
    feed = green_button(({"uom": 72}, 1800, WATT_HOURS[:5]), ({"uom": 72}, 1800, WATT_HOURS))
    with pytest.raises(UsageError, match="--column"):
        load(tmp_path, feed)
    assert energy(load(tmp_path, feed, column="2")) == expected(ROWS)


def test_daily_and_monthly_readings_are_meter_reads(tmp_path):
    days = [(start, 1500) for start, _ in readings("2023-01-01", 31, 1440)]
    for series in ((86400, days), (31 * 86400, [(days[0][0], 46500)])):
        (read,) = load(tmp_path, green_button(({"uom": 72}, *series)))
        assert (read.first, read.last) == (date(2023, 1, 1), date(2023, 1, 31))
        assert read.kwh == Decimal("46.5")


@pytest.mark.parametrize("header", ["", METER.format("<e:unitOfMeasure>kWH</e:unitOfMeasure>")])
def test_dukes_form_counts_in_kilowatt_hours(tmp_path, header):
    usage = load(tmp_path, duke(ROWS, header))
    assert (energy(usage), usage.seconds, usage.notes) == (expected(ROWS), 1800, ())


def test_readings_that_could_be_either_form_ask_for_the_unit(tmp_path):
    feed = green_button(({}, 1800, WATT_HOURS)).replace("ReadingType", "Other")
    with pytest.raises(UsageError, match="--unit"):
        load(tmp_path, feed)
    assert energy(load(tmp_path, feed, unit="Wh")) == expected(ROWS)


@pytest.mark.parametrize(
    "fault",
    ["<e:serviceType>GAS</e:serviceType>", "<e:unitOfMeasure>55501234</e:unitOfMeasure>", "<"],
)
def test_no_message_names_the_meter(tmp_path, fault):
    with pytest.raises(UsageError) as refusal:
        load(tmp_path, duke(ROWS, METER.format(fault)))
    assert "55501234" not in str(refusal.value)


@pytest.mark.parametrize("entity", ['"1"', 'SYSTEM "beside.txt"'])
def test_entities_are_refused(tmp_path, entity):
    (tmp_path / "beside.txt").write_text("1")
    with pytest.raises(UsageError, match="entities"):
        load(tmp_path, f"<!DOCTYPE d [<!ENTITY x {entity}>]>{duke([(ROWS[0][0], '&x;')])}")


@pytest.mark.parametrize(
    ("name", "kwh"),
    [("duke-shape-one-day.xml", "23.46"), ("greenbutton_hourly_9days_eastern.xml", "199.563")],
)
def test_samples_add_up_to_their_stated_totals(shared, name, kwh):
    assert sum(value for _, value in energy(load_usage(shared / "usage" / name))) == Fraction(kwh)
