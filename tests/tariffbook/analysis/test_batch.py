import csv
import io
import json
import random
from decimal import Decimal

import numpy as np
import pyarrow as pa
import pyarrow.parquet
import pytest

from tariffbook.analysis.batch import bill_arrays, files, grouping, source
from tariffbook.analysis.batch.files import bill_file
from tariffbook.billing import bill
from tariffs.errors import UsageError
from tests.tariffs.formats.files import EASTERN, load, readings, table
from tests.tariffs.records import intervals

ROWS = readings("2023-11-03", days=4)
SIZES = {"007": 100, "b": 250, "c": 400}
LONG = [(name, start, kwh * size) for name, size in SIZES.items() for start, kwh in ROWS]
READS = "account,from,to,kwh\n" + "".join(
    f"{name},2023-01-01,2023-01-31,2350\n" for name in "abcdef"
)


def totals(results):
    return {r.account: r.error or [one.total for one in r.bills] for r in results}


@pytest.fixture
def one_by_one(catalog, tmp_path):
    def alone(size):
        text = table("start,kwh", lambda start, kwh: f"{start.isoformat()},{kwh * size}", ROWS)
        return [one.total for one in bill(catalog, "SGS-TOU", load(tmp_path, text))]

    return {name: alone(size) for name, size in SIZES.items()}


def write_long(path, rows, stamp=lambda start: start.isoformat(), header="account,start,kwh"):
    path.write_text("\n".join([header, *(f"{a},{stamp(t)},{v}" for a, t, v in rows)]))
    return path


def local(start):
    return f"{start.astimezone(EASTERN):%Y-%m-%d %H:%M}"


@pytest.mark.parametrize("order", ["account", "time", "none"])
def test_any_order_of_rows_gives_each_accounts_own_bills_within_the_limit_on_rows(
    catalog, tmp_path, monkeypatch, one_by_one, order
):
    monkeypatch.setattr(source, "BATCH_ROWS", 50)
    monkeypatch.setattr(grouping, "MOST_ROWS", 500)
    by_time = sorted(LONG, key=lambda row: row[1])
    rows = {"account": LONG, "time": by_time, "none": random.Random(1).sample(LONG, len(LONG))}[
        order
    ]
    names, starts, kwh = zip(*rows, strict=True)
    columns = {"account": names, "start": starts, "kwh": pa.array(map(float, kwh), pa.float32())}
    pyarrow.parquet.write_table(pa.table(columns), path := tmp_path / "long.parquet")
    assert totals(bill_file(catalog, path, ref="SGS-TOU")) == one_by_one


def test_a_file_sorted_by_time_takes_more_passes_and_one_sorted_by_account_does_not(monkeypatch):
    monkeypatch.setattr(grouping, "MOST_ROWS", 250)
    by_time = [grouping._Extent(n, 0, 9, 100) for n in range(5)]
    by_account = [grouping._Extent(n, n, n + 1, 100) for n in range(5)]
    assert [len(wanted) for wanted in grouping._passes(by_time)] == [2, 2, 1]
    assert [len(wanted) for wanted in grouping._passes(by_account)] == [5]


@pytest.mark.parametrize("stamp", [local, lambda start: start.isoformat()])
def test_plain_columns_skip_the_general_reader_and_give_the_same_bills(
    catalog, tmp_path, monkeypatch, one_by_one, stamp
):
    monkeypatch.setattr(files, "usage_from_table", None)
    path = write_long(tmp_path / "long.csv", LONG, stamp)
    assert totals(bill_file(catalog, path, ref="SGS-TOU")) == one_by_one


def test_a_long_file_is_read_as_tolerantly_as_any_other(catalog, tmp_path, one_by_one):
    rows = (f"{t.astimezone(EASTERN):%m/%d/%Y;%H:%M};{v * 4};{a}" for a, t, v in LONG)
    text = "\n\n".join(["Export", "Date;Time;kW;Account ID", *rows]).replace(".", ",")
    (path := tmp_path / "long.csv").write_bytes(text.encode("utf-16"))
    options = files.UsageOptions(decimal="comma")
    assert totals(bill_file(catalog, path, ref="SGS-TOU", options=options)) == one_by_one


@pytest.mark.parametrize("bad", ["oops", "-1", "1,5", "inf", '"5'])
def test_a_bad_row_costs_only_its_account(catalog, tmp_path, one_by_one, bad):
    rows = [*LONG[:400], (*LONG[400][:2], bad), *LONG[401:]]
    found = totals(bill_file(catalog, write_long(tmp_path / "long.csv", rows), ref="SGS-TOU"))
    assert "long.csv" in found.pop("b")
    assert found == {name: one_by_one[name] for name in ("007", "c")}


def test_each_account_has_its_schedule_and_facts_or_its_own_error(tariffbook, tmp_path):
    (tmp_path / "usage.csv").write_text(f"{READS},2023-01-01,2023-01-31,1\n")
    (tmp_path / "accounts.csv").write_text(
        "Account,Name,Schedule,Phase\na,Shop,dep/SGS,\nb,Barn,SGS-76,three\nc,,NONE,\nd,,SGS,two\n"
        "e,,SGS,\ne,,SGS,three\n=g,,SGS,\n"
    )
    words = "batch", tmp_path / "usage.csv", "--accounts", tmp_path / "accounts.csv"
    status, out, err = tariffbook(*words)
    rows = {row["account"]: row for row in csv.DictReader(io.StringIO(out))}
    assert (status, rows["a"]["total"], rows["b"]["total"]) == (1, "300.56", "307.56")
    faults = {
        "c": "NONE",
        "d": "phase",
        "e": "twice",
        "f": "not list",
        "'=g": "no usage",
        "": "line 8",
    }
    assert all(words in rows[name]["error"] for name, words in faults.items())
    assert "2 bills for 2 accounts; 6 failed" in err


def test_json_lines_are_itemised(tariffbook, tmp_path):
    (tmp_path / "usage.csv").write_text(f"{READS}Total,,,14100\n")
    words = "batch", tmp_path / "usage.csv", "--schedule", "SGS"
    assert tariffbook(*words, "-o", tmp_path / "bills.jsonl")[:2] == (0, "")
    bills = [json.loads(line) for line in (tmp_path / "bills.jsonl").read_text().splitlines()]
    assert [one["account"] for one in bills] == list("abcdef")
    assert sum(Decimal(line["amount"]) for line in bills[0]["lines"]) == Decimal("300.56")
    assert json.loads(tariffbook(*words, "--json")[1]) == bills
    assert tariffbook(*words, "-o", tmp_path / "usage.csv")[0] == 2


def test_a_damaged_parquet_file_is_named(catalog, tmp_path):
    (path := tmp_path / "long.parquet").write_bytes(b"PAR1 and no more")
    with pytest.raises(UsageError, match="damaged Parquet"):
        bill_file(catalog, path, ref="SGS")


def test_arrays_need_no_file_and_a_bad_row_costs_only_itself(catalog):
    usage = intervals("2023-06-01", "2023-06-30", kw=100)
    kwh = np.full((3, len(usage.starts)), 25.0)
    kwh[1, 5], kwh[2, 5] = -1, np.nan
    whole, negative, holed = bill_arrays(catalog, "SGS-TOU", usage.starts, kwh, minutes=15)
    assert whole.bills[0].total == bill(catalog, "SGS-TOU", usage)[0].total
    assert "negative" in negative.error
    assert "1 of 2,880 intervals are missing" in holed.bills[0].notes[0]
