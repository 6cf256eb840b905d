import subprocess
import sys
from datetime import date, datetime
from decimal import Decimal

import pytest
from openpyxl import Workbook

from tariffs.errors import UsageError
from tariffs.usage.formats.load import load_usage
from tariffs.usage.formats.options import UsageOptions
from tests.tariffs.formats.files import load

CLEAN = "from,to,kwh,kw\n2023-01-01,2023-01-31,2350,12.5\n2023-02-01,2023-02-28,980,9\n"
READS = [
    (date(2023, 1, 1), date(2023, 1, 31), 2350, Decimal("12.5")),
    (date(2023, 2, 1), date(2023, 2, 28), 980, 9),
]
HEADER, JANUARY, FEBRUARY = CLEAN.splitlines()


def plain(reads):
    return [(read.first, read.last, read.kwh, read.kw) for read in reads]


SAME = {
    "clean": CLEAN,
    "utf-8 mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-be"),
    "code page title": f"Café Zoë\n\n{CLEAN}".encode("cp1252"),
    "old mac lines": CLEAN.replace("\n", "\r"),
    "semicolons": "sep=;\n" + CLEAN.replace(",", ";").replace("12.5", "12,5"),
    "pipes": CLEAN.replace(",", " | "),
    "details above": f"Start date,2023-01-01,Total kWh,3330\nFrom,the utility\n{CLEAN}",
    "capitals": CLEAN.upper(),
    "other names": CLEAN.replace(HEADER, "Start Date,EndDate,Usage (kWh),Demand"),
    "units row": CLEAN.replace(HEADER, "from,to,usage,peak\n,,kWh,kW"),
    "group row": f"Period,,Usage,\n{CLEAN}",
    "US dates": CLEAN.replace("2023-01-01,2023-01-31", "1/1/23,1/31/2023"),
    "day first": "from,to,kwh,kw\n01.01.2023,31.01.2023,2350,12.5\n01.02.2023,28.02.2023,980,9",
    "month names": CLEAN.replace("2023-01-01,2023-01-31", '"Jan 1, 2023",31-JAN-23'),
    "serial dates": CLEAN.replace("2023-01-01,2023-01-31", "44927,44957"),
    "times on dates": CLEAN.replace("-01,", "-01 00:00:00,").replace("31,", "31 23:59:59,"),
    "time columns": "start date,start time,end date,end time,kwh,kw\n"
    "2023-01-01,9:30,2023-01-31,8:00,2350,12.5\n2023-02-01,9:10,2023-02-28,8:00,980,9",
    "thousands": CLEAN.replace("2350", '"2,350"'),
    "spaced thousands": CLEAN.replace("2350", "2\u00a0350"),
    "exponent": CLEAN.replace("2350", "2.35E+03"),
    "watt-hours": CLEAN.replace("kwh", "Wh").replace("2350", "2350000").replace("980", "980000"),
    "blank rows": CLEAN.replace("\n", "\n,,,\n \n"),
    "reversed": f"{HEADER}\n{FEBRUARY}\n{JANUARY}",
    "two files joined": f"{HEADER}\n{JANUARY}\n{CLEAN}",
    "total and remark": f"{CLEAN}Total,,3330,\nPrinted for the customer on request",
    "cost beside": f"{HEADER},Cost per kWh\n{JANUARY},0.1\n{FEBRUARY},0.1",
    "a note over two lines": f'{HEADER},note\n{JANUARY},"read by\nthe owner"\n{FEBRUARY},',
    "quotes left open": f'{HEADER},note\n{JANUARY},"estimated\n{FEBRUARY},"read',
    "spelt units": CLEAN.replace(
        HEADER, "Previous read date,Current read date,kilowatt-hours,Kilowatts"
    ),
    "calendar months": "Month,kWh,kW\n2023-01,2350,12.5\nFeb 2023,980,9",
    "read date and days": "Read date,Days,kWh,kW\n1/31/2023,31,2350,12.5\n2/28/2023,28,980,9",
    "shared read day": CLEAN.replace("2023-01-31", "2023-02-01").replace("02-28", "03-01"),
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_reads_are_the_same_however_they_are_saved(tmp_path, content):
    assert plain(load(tmp_path, content)) == READS


REFUSED = [
    ("", "is empty"),
    (HEADER, "no rows below the header"),
    ("a,b\n1,2", "from,to,kwh"),
    (b"%PDF-1.7", "is a PDF"),
    (b"PK\x03\x04junk", "damaged workbook"),
    (CLEAN.replace("2350", "2,350"), "line 2: the row has more cells"),
    (CLEAN.replace("2350", "about 2350"), "line 2: 'about 2350'"),
    (CLEAN.replace("2350", '"2350'), "not a number"),
    ("<!DOCTYPE html><p>Sign in", "is a web page"),
    (f"account,{HEADER}\nA,{JANUARY}\nB,{FEBRUARY}", "tariffbook batch"),
    (CLEAN.replace("2350", "inf"), "not a number"),
    (CLEAN.replace("2350", "23²"), "not a number"),
    (CLEAN.replace("980", "n/a"), "line 3: 'kwh' has no value"),
    (CLEAN.replace("980", "-980"), "line 3: kwh is -980"),
    (CLEAN.replace("02-28", "02-30"), "line 3: '2023-02-30'"),
    (CLEAN.replace("02-01", "01-20"), "overlap"),
    (CLEAN + JANUARY.replace("2350", "2351"), "overlap"),
    (CLEAN.replace("kwh", "usage"), "--unit"),
    (CLEAN.replace("kwh", "amount"), "no column holds the usage"),
    ("from,to,on-peak kWh,off-peak kWh\n2023-01-01,2023-01-31,1,2", "--column"),
    ("from;to;kwh\n2023-01-01;2023-01-31;2.350", "--decimal"),
    ("from,to,kwh\n01/02/2023,01/03/2023,1\n02/03/2023,01/04/2023,1", "--date-order"),
    ("date,kwh\n2023-01-14,900\n2023-02-13,800", "`from` and `to`"),
]


@pytest.mark.parametrize(("content", "words"), REFUSED)
def test_what_is_wrong_or_ambiguous_is_named(tmp_path, content, words):
    with pytest.raises(UsageError, match=r"usage\.csv") as refusal:
        load(tmp_path, content)
    assert words in str(refusal.value)


@pytest.mark.parametrize(("mark", "kwh"), [("point", Decimal("2.35")), ("comma", 2350)])
def test_the_decimal_option_settles_a_doubtful_mark(tmp_path, mark, kwh):
    assert load(tmp_path, "from;to;kwh\n2023-01-01;2023-01-31;2.350", decimal=mark)[0].kwh == kwh


def test_what_was_left_out_is_reported(tmp_path):
    notes = load(tmp_path, f"{CLEAN}{JANUARY}\nTotal,,3330,")[0].notes
    assert notes == (
        "Line 5 is a total, and was left out.",
        "1 duplicate read(s) were counted once.",
    )


def test_net_reads_below_zero_are_energy_received(tmp_path):
    (read,) = load(tmp_path, "from,to,net kWh\n2023-01-01,2023-01-31,(120)")
    assert (read.kwh, read.received_kwh) == (0, 120)


def days(*numbers):
    rows = (f"{date.fromordinal(date(2022, 12, 31).toordinal() + n)},10" for n in numbers)
    return "date,kwh\n" + "\n".join(rows)


def test_daily_readings_become_months_with_their_gaps_reported(tmp_path):
    january, february = load(tmp_path, days(*range(1, 10), *range(12, 35)))
    assert (january.kwh, february.kwh, february.last) == (290, 30, date(2023, 2, 3))
    assert "2 day(s) have no reading" in january.notes[0]
    assert "Partial" in february.notes[0]


@pytest.mark.parametrize(
    "listing",
    [
        None,
        "Read date\n1/4/2023\n1/14/2023\n2/3/2023",
        "from,to\n2023-01-05,2023-01-14\n2023-01-15,2023-02-03",
    ],
)
def test_a_read_date_ends_one_bill_and_the_next_starts_after_it(tmp_path, listing):
    given = "2023-01-04,2023-02-03,2023-01-14"
    if listing:
        (given := tmp_path / "dates.csv").write_text(listing)
    reads = load(tmp_path, days(*range(1, 40)), read_dates=str(given))
    assert [(read.first.day, read.last.day, read.kwh) for read in reads] == [
        (5, 14, 100),
        (15, 3, 200),
    ]
    assert "9 day(s) of usage lie outside" in reads[0].notes[0]


def test_a_workbook_is_read_from_the_sheet_that_holds_usage(tmp_path):
    book = Workbook()
    book.active.append(["About this export"])
    sheet = book.create_sheet("Shop")
    for row in (["Shop"], [], HEADER.split(","), *READS):
        sheet.append([datetime(v.year, v.month, v.day) if isinstance(v, date) else v for v in row])
    book.save(path := tmp_path / "usage.xlsx")
    assert plain(load_usage(path)) == READS
    book.copy_worksheet(sheet).title = "Barn"
    book.save(path)
    with pytest.raises(UsageError, match="--sheet"):
        load_usage(path)
    assert plain(load_usage(path, UsageOptions(sheet="barn"))) == READS


def test_meter_reads_load_without_numpy(tmp_path):
    (tmp_path / "reads.csv").write_text(CLEAN)
    script = (
        "import sys; from tariffs.usage.formats.load import load_usage;"
        "load_usage(sys.argv[1]); sys.exit('numpy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script, tmp_path / "reads.csv"]).returncode == 0


def test_text_in_a_workbook_can_be_ambiguous_where_a_number_is_not(tmp_path):
    def kwh_of(cell):
        book = Workbook()
        for row in (["from", "to", "kwh"], [*READS[0][:2], cell]):
            book.active.append(row)
        book.save(tmp_path / "usage.xlsx")
        return load_usage(tmp_path / "usage.xlsx")[0].kwh

    assert (kwh_of(1.851), kwh_of("1,851")) == (Decimal("1.851"), 1851)
    with pytest.raises(UsageError, match="--decimal"):
        kwh_of("1.851")
