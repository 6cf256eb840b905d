import json
from datetime import date
from decimal import Decimal

import pytest

from catalog.store import Catalog
from tariffbook.billing import CatalogBiller, bill
from tariffs.errors import FactError
from tests.catalog.records import add
from tests.commands import run_command
from tests.tariffs.records import (
    ALS,
    DEC_RS,
    DOUBT,
    MGS,
    SGS_74,
    SGS_76,
    changed,
    charge,
    energy,
    intervals,
    monthly,
    rider,
)

JANUARY = ["--from", "2023-01-01", "--to", "2023-01-31"]
PROPOSED = {"utility": "dec", "status": "proposed", "dockets": ("E-7, Sub 1146",)}


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    catalog = Catalog.create(tmp_path_factory.mktemp("bills") / "catalog")
    add(
        catalog,
        SGS_74,
        SGS_76,
        ALS,
        changed(MGS, findings=(DOUBT,)),
        rider("BA", energy("0.678", when={"ee_opt_out": "no"}), applies="included"),
        rider("SS", charge("standby", "0.75", "standby_kw", unit="kW"), applies="elected"),
        DEC_RS,
        changed(DEC_RS, version="44", supersedes="43", **PROPOSED),
        rider("GRR", charge("grid", "0.72", schedules=("RS",)), **PROPOSED),
    )
    return catalog


@pytest.fixture
def command(catalog):
    return lambda *words, folder=catalog.path: run_command(folder, "bill", *words)


def test_json_has_the_days_the_lines_the_total_what_is_missing_and_the_commit(command, catalog):
    status, out, _ = command("dep/SGS", "--kwh", "2,350", *JANUARY, "--json")
    (found,) = json.loads(out)
    assert (status, found["from"], found["to"], found["total"]) == (0, *JANUARY[1::2], "300.56")
    assert {"label", "quantity", "price", "amount"} <= found["lines"][0].keys()
    assert "STS" in found["missing"][0]
    assert found["commit"] == catalog.snapshot().commit


def test_a_bill_from_a_record_that_waits_for_review_is_printed_and_exits_3(command):
    status, out, err = command("MGS", "--kwh", "4120", "--kw", "18", *JANUARY)
    assert status == 3
    assert "$540.45" in out
    assert "the greater of 25 kW (floor) and 18 kW (measured maximum)" in out
    assert "tariffbook review dep/MGS@76" in err


def test_a_usage_file_is_billed_on_the_versions_in_force(command, tmp_path):
    path = tmp_path / "reads.csv"
    path.write_text("from,to,kwh\n2022-07-01,2022-07-31,2350\n2022-11-19,2022-12-18,640\n")
    found = json.loads(command("dep/SGS", "--usage", str(path), "--json")[1])
    assert [each["total"] for each in found] == ["266.76", "107.42"]


def test_an_inventory_can_be_a_file_but_only_from_the_command(command, catalog, tmp_path):
    path = tmp_path / "lights.csv"
    path.write_text("Item,Count\nLED 50,3\nwood-pole,2\nLED 50,1\n")
    assert "$35.30" in command("ALS", *JANUARY, "--set", f"inventory={path}")[1]
    with pytest.raises(FactError, match="no one monthly item"):
        bill(catalog, "ALS", monthly("2023-01", None), {"inventory": str(path)})


@pytest.mark.parametrize(
    ("words", "status", "advice"),
    [
        (["SGS-76", "--kwh", "1"], 2, "--from"),
        (["SGS-76", "--kwh", "-1", *JANUARY], 2, "plain number"),
        (["SGS-76", "--kwh", "1", "--from", "2023-02-30", "--to", "x"], 2, "not a date"),
        (["SGS-76", "--kwh", "1", "--usage", "a.csv"], 2, "either --usage"),
        (["SGS-76", *JANUARY], 1, "give --kwh"),
        (["MGS", "--kwh", "1", *JANUARY], 1, "give --kw,"),
        (["SGS-76", "--kwh", "1", *JANUARY, "--set", "fase=three"], 1, "did you mean phase"),
        (["SGS-76", "--kwh", "1", *JANUARY, "--set", "standby_kw=5"], 1, "riders=SS"),
        (["SGS-76", "--kwh", "1", *JANUARY, "--set", "riders=SSS"], 1, "did you mean SS"),
        (["dep/SGS", "--kwh", "1", "--from", "2022-03-01", "--to", "2022-03-31"], 1, "2022-03-01"),
    ],
)
def test_a_refusal_says_what_to_do(command, words, status, advice):
    found, out, err = command(*words)
    assert (found, out) == (status, "")
    assert advice in err


def test_an_old_bill_comes_out_the_same_as_known_then(command, tmp_path):
    catalog = Catalog.create(tmp_path / "catalog")
    add(catalog, SGS_74)
    then = catalog.snapshot().commit
    add(catalog, SGS_76)

    def total(*more):
        out = command("SGS", "--kwh", "2350", *JANUARY, "--json", *more, folder=catalog.path)[1]
        return json.loads(out)[0]["total"]

    assert (total(), total("--as-known", then)) == ("300.56", "266.76")


def test_the_riders_that_a_bill_needs_are_found_in_the_catalogue(catalog):
    def total(ref, **facts):
        return bill(catalog, ref, monthly("2023-01", 1000), facts)[0].total

    assert total("dep/SGS", ee_opt_out="yes") - total("dep/SGS") == Decimal("-6.78")
    assert total("dep/SGS", riders="SS", standby_kw=100) - total("dep/SGS") == 75
    assert total("dec/RS@44") - total("dec/RS") == Decimal("0.72")


def test_one_biller_serves_intervals_of_any_days(catalog):
    biller = CatalogBiller(catalog, "dep/SGS")
    bills = biller.bill(intervals("2022-11-30", "2022-12-01"))
    assert [each.refs for each in bills] == [("dep/SGS@74",), ("dep/SGS@76",)]
    assert biller.bill(intervals("2022-11-30", "2022-11-30"))[0].last == date(2022, 11, 30)
