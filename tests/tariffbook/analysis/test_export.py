import csv
import io
import json
from datetime import datetime

import pytest
from openpyxl import load_workbook

from tariffs.schema import Record


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_json_holds_the_record_whole_with_its_schema(tariffbook, catalog):
    found = json.loads(tariffbook("export", "dep/SGS")[1])
    (record,) = found["records"]
    assert Record.model_validate(record) == catalog.snapshot().resolve("SGS-76")
    assert record.keys() == found["schema"]["properties"].keys()


def test_a_price_lasts_until_the_day_before_the_next_version(tariffbook):
    rows = rows_of(tariffbook("export", "dep/SGS", "--all-versions", "--format", "csv")[1])
    first_block = [row for row in rows if row["blocks"] == "0-750"]
    assert [(row["price"], row["from"], row["to"]) for row in first_block] == [
        ("0.11416", "2022-03-16", "2022-11-30"),
        ("0.12811", "2022-12-01", ""),
    ]


def test_a_workbook_has_the_same_rows_with_real_dates(tariffbook, tmp_path):
    assert tariffbook("export", "SGS-76", "-o", tmp_path / "prices.xlsx")[0] == 0
    header, *rows = load_workbook(tmp_path / "prices.xlsx").active.values
    first = dict(zip(header, rows[0], strict=True))
    assert (first["version"], first["price"], first["from"]) == ("76", 21, datetime(2022, 12, 1))
    assert len(rows) == len(rows_of(tariffbook("export", "SGS-76", "--format", "csv")[1]))


def test_proposed_and_unreviewed_records_are_left_out_unless_asked_for(tariffbook):
    held_back = {"dec/RS@44-proposed", "dep/OLD@1"}
    status, out, err = tariffbook("export", "--format", "csv")
    assert not held_back & {row["ref"] for row in rows_of(out)}
    assert status == 3
    assert all(ref in err for ref in held_back)
    out = tariffbook("export", "--format", "csv", "--proposed", "--unreviewed")[1]
    assert held_back <= {row["ref"] for row in rows_of(out)}


@pytest.mark.parametrize("form", ["json", "urdb", "hourly --from 2023-01-01 --to 2023-01-01"])
@pytest.mark.parametrize(
    ("ref", "flag", "status"), [("dep/OLD", "--unreviewed", 3), ("dec/RS@44", "--proposed", 0)]
)
def test_naming_such_a_record_takes_its_flag_too(tariffbook, form, ref, flag, status):
    words = ["export", ref, "--format", *form.split()]
    refused, out, err = tariffbook(*words)
    assert (refused, out) == (1, "")
    assert flag in err
    assert tariffbook(*words, flag)[0] == status


def test_urdb_goes_to_stdout_and_what_it_lacks_to_stderr(tariffbook):
    status, out, err = tariffbook(
        "export", "SGS-TOU-76", "--format", "urdb", "--set", "class=industrial"
    )
    assert (status, json.loads(out)["fixedchargefirstmeter"]) == (0, 92.92)
    assert json.loads(out)["utility"] == "Duke Energy Progress"
    assert all(words in err for words in ("Holidays", "Excess demand", "Minimum bill"))


def test_hourly_prices_come_as_csv_or_json(tariffbook):
    words = "export SGS-TOU --format hourly --from 2023-07-03 --to 2023-07-04"
    rows = rows_of(tariffbook(*words.split())[1])
    assert (rows[12]["start"], rows[12]["price"]) == ("2023-07-03T12:00:00-04:00", "0.06509")
    assert rows[36]["period"] == "off-peak"
    assert json.loads(tariffbook(*words.split(), "--json")[1]) == rows


@pytest.mark.parametrize("words", ["--format urdb", "SGS --format hourly", "SGS --set phase=three"])
def test_options_that_do_not_go_together_are_wrong_usage(tariffbook, words):
    assert tariffbook("export", *words.split())[0] == 2


def test_lighting_is_refused_without_first_asking_for_an_inventory(tariffbook):
    status, _, err = tariffbook("export", "dep/ALS", "--format", "urdb")
    assert (status, "priced by the fixture" in err) == (1, True)
