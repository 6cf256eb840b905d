import random
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import groupby

import pytest
from openpyxl import Workbook

from tariffs.errors import UsageError
from tariffs.usage.formats.load import load_usage
from tests.tariffs.formats.files import EASTERN, energy, expected, later, load, readings, table

SPRING, AUTUMN, PLAIN = "2023-03-11", "2023-11-04", "2023-07-20"
QUARTER = timedelta(minutes=15)


def clean(start, kwh):
    return f"{start:%Y-%m-%dT%H:%M},{kwh}"


FORMS = {
    "prevailing time": ("start,kwh", clean),
    "offsets": ("start,kwh", lambda t, v: f"{t.isoformat()},{v}"),
    "zone names": ("Start,KWH", lambda t, v: f"{t:%m/%d/%Y %I:%M:%S %p %Z},{v}"),
    "unix seconds": ("timestamp,kwh", lambda t, v: f"{t.timestamp():.0f},{v}"),
    "UTC in the heading": (
        "Time (UTC),kwh",
        lambda t, v: f"{t.replace(tzinfo=None) - t.utcoffset()},{v}",
    ),
    "watt-hours": ("start,Energy (Wh)", lambda t, v: clean(t, v * 1000)),
    "W·h is not watts": ("start,W·h per interval", lambda t, v: clean(t, v * 1000)),
    "received by the customer": ("start,kWh received from grid", clean),
    "kilowatts": ("DateTime,site_kW,gas_therms", lambda t, v: f"{clean(t, v * 4)},9"),
    "energy beside power": ("start,kW,kWh", lambda t, v: f"{clean(t, 99)},{v}"),
    "decimal commas": ("start;kwh", lambda t, v: f"{t:%Y/%m/%d %H:%M};{str(v).replace('.', ',')}"),
    "date and time": ("Date,Time,kWh", lambda t, v: f"{t:%m/%d/%Y,%I:%M %p},{v}"),
    "unit column": (
        "TYPE,DATE,START TIME,END TIME,USAGE,UNITS,COST",
        lambda t, v: f"Electric,{t:%Y-%m-%d,%H:%M},{t + timedelta(minutes=14):%H:%M},{v},kWh,$1",
    ),
    "from and to": ("from,to,kwh", lambda t, v: f"{t.isoformat()},{later(t, 15).isoformat()},{v}"),
    "ends": ("Interval End,kwh", lambda t, v: clean(later(t, 15), v)),
    "ends on the start's clock": ("end,kwh", lambda t, v: clean(t + QUARTER, v)),
    "ends unsaid": ("timestamp,kwh", lambda t, v: f"{later(t, 15).isoformat()},{v}"),
    "ends up to 24:00": (
        "date,end time,kwh",
        lambda t, v: f"{t:%Y-%m-%d},{t + QUARTER:%H:%M},{v}".replace(",00:00", ",24:00"),
    ),
}


@pytest.mark.parametrize("first", [SPRING, AUTUMN, PLAIN])
@pytest.mark.parametrize(("header", "row"), FORMS.values(), ids=FORMS)
def test_every_form_gives_the_same_intervals_across_clock_changes(tmp_path, header, row, first):
    rows = readings(first, days=3)
    assert energy(load(tmp_path, table(header, row, rows))) == expected(rows)


@pytest.mark.parametrize("minutes", [5, 10, 30, 60])
def test_kilowatts_become_exact_energy_at_any_length(tmp_path, minutes):
    rows = readings(minutes=minutes)
    usage = load(tmp_path, table("start,kw", clean, rows))
    assert usage.seconds == minutes * 60
    assert energy(usage) == [(at, kw * Fraction(minutes, 60)) for at, kw in expected(rows)]


@pytest.mark.parametrize("first", [SPRING, AUTUMN])
def test_newest_first_is_the_same_and_any_shuffle_is_the_same_as_another(tmp_path, first):
    rows = readings(first)
    assert energy(load(tmp_path, table("start,kwh", clean, rows[::-1]))) == expected(rows)
    one, other = (
        energy(load(tmp_path, table("start,kwh", clean, random.Random(n).sample(rows, len(rows)))))
        for n in (1, 2)
    )
    assert one == other
    assert sorted(kwh for _, kwh in one) == sorted(kwh for _, kwh in rows)


def test_both_autumn_hours_count_even_when_they_are_equal(tmp_path):
    rows = [(start, 1) for start, _ in readings(AUTUMN)]
    usage = load(tmp_path, table("start,kwh", clean, rows))
    assert energy(usage) == expected(rows)
    assert usage.notes == ("Clocks repeat an hour on 2023-11-05: both count.",)


def test_duplicates_count_once_and_are_reported(tmp_path):
    rows = readings(AUTUMN)
    usage = load(tmp_path, table("start,kwh", clean, rows + rows))
    assert energy(usage) == expected(rows)
    assert any("196 duplicate" in note for note in usage.notes)


def test_a_gap_is_never_filled(tmp_path):
    rows = readings()
    holed = [*rows[:10], (rows[10][0], "NaN"), *rows[20:]]
    usage = load(tmp_path, table("start,kwh", clean, holed))
    assert energy(usage) == expected(rows[:10] + rows[20:])
    assert usage.notes == ("1 row(s) have no value and are gaps, the first on line 12.",)


def through_spring(kwh):
    hours = (f"2023-03-12 {hour:02}:00,{kwh if hour == 2 else 1}" for hour in range(24))
    return "\n".join(["start,kwh", *hours])


def test_empty_rows_in_the_skipped_hour_are_left_out(tmp_path):
    usage = load(tmp_path, through_spring(0))
    assert [at for at, _ in energy(usage)] == [
        at for at, _ in expected(readings("2023-03-12", 1, 60))
    ]
    assert "clocks skip" in usage.notes[0]


def test_a_clock_that_runs_through_the_skipped_hour_is_standard_time_and_is_reported(tmp_path):
    usage = load(tmp_path, through_spring(1))
    assert energy(usage) == energy(load(tmp_path, through_spring(1), timezone="EST"))
    assert len(usage.starts) == 24
    assert "read as EST all year" in usage.notes[0]


def test_delivered_and_received_energy_come_as_columns_rows_or_a_net(tmp_path):
    rows = readings(AUTUMN)
    half = Decimal("0.5")
    used, sent = ([(t, max(sign * (v - half), 0)) for t, v in rows] for sign in (1, -1))
    for header, row in {
        "start,Received kWh,Delivered kWh": lambda t, v: (
            f"{clean(t, max(half - v, 0))},{max(v - half, 0)}"
        ),
        "start,net_kwh": lambda t, v: clean(t, v - half),
        "start,kwh,direction": lambda t, v: (
            f"{clean(t, max(v - half, 0))},Delivered\n{clean(t, max(half - v, 0))},Received"
        ),
    }.items():
        usage = load(tmp_path, table(header, row, rows))
        assert (energy(usage), energy(usage, "received")) == (expected(used), expected(sent))


@pytest.mark.parametrize(
    "heads", [[f"HE{n}" for n in range(1, 25)], [f"{n}:00" for n in range(24)]]
)
def test_a_row_for_each_day_is_read_across(tmp_path, heads):
    rows = readings(PLAIN, minutes=60)
    days = groupby(rows, lambda row: row[0].astimezone(EASTERN).date())
    lines = [["Date", *heads], *([str(day), *(str(v) for _, v in hours)] for day, hours in days)]
    assert energy(load(tmp_path, "\n".join(map(",".join, lines)), unit="kWh")) == expected(rows)


def test_a_workbook_may_keep_dates_and_times_apart(tmp_path):
    rows = readings(AUTUMN)
    book = Workbook()
    book.active.append(["Date", "Time", "kWh"])
    for start, kwh in rows:
        local = start.astimezone(EASTERN)
        book.active.append([local.date(), local.time(), float(kwh)])
    book.save(tmp_path / "usage.xlsx")
    assert energy(load_usage(tmp_path / "usage.xlsx")) == expected(rows)


ROWS = readings()
CLEAN = table("start,kwh", clean, ROWS)
REFUSED = {
    "two readings": CLEAN + "\n2023-03-01T00:15,9",
    "net_kwh": CLEAN.replace(",0.137", ",-0.137"),
    "--stamps": table("time,kwh", clean, ROWS[5:50]),
    "--minutes": table("start,kwh", clean, ROWS[5:6]),
    "--date-order": table("start,kwh", lambda t, v: f"{t:%d/%m/%Y %H:%M},{v}", ROWS),
    "--timezone": table("start,kwh", clean, readings(SPRING)) + "\n2023-03-12T02:15,1",
    "change length": table("start,kwh", clean, ROWS + readings("2023-03-03", 1, 60)),
    "correct that time": CLEAN.replace("01T00:15", "01T00:17"),
    "does not divide an hour": table("start,kwh", clean, ROWS[::8]),
    "some have none": CLEAN.replace("01T00:15", "01T00:15Z"),
    "running total": table("start,Reading (kWh)", lambda t, _: clean(t, t.timestamp()), ROWS),
}


@pytest.mark.parametrize(("words", "content"), REFUSED.items(), ids=REFUSED)
def test_what_cannot_be_settled_is_refused_with_the_remedy(tmp_path, words, content):
    with pytest.raises(UsageError, match=words):
        load(tmp_path, content)


def test_options_settle_the_stamps_the_column_and_its_unit(tmp_path):
    text = table("time,a,b", lambda t, v: f"{clean(later(t, 15), 1)},{v * 1000}", ROWS[5:50])
    usage = load(tmp_path, text, stamps="end", column="B", unit="wh")
    assert energy(usage) == expected(ROWS[5:50])


def test_more_gaps_than_readings_leave_the_length_as_it_is(tmp_path):
    rows = [ROWS[n] for n in (0, 2, 4, 5)]
    assert energy(load(tmp_path, table("start,kwh", clean, rows))) == expected(rows)


def test_energy_that_was_passed_over_is_reported(tmp_path):
    text = table("start,kwh,solar kwh", lambda t, v: f"{clean(t, v)},1", ROWS)
    assert load(tmp_path, text).notes == ("Energy under 'solar kwh' was not used.",)
