"""The public API is what its page says. A change here breaks someone's code."""

import inspect
import re
import subprocess
import sys
from datetime import date
from decimal import Decimal
from importlib import import_module
from pathlib import Path

import pytest

import tariffbook
from catalog.store import Catalog
from tests.catalog.records import add, sheet

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/python-api.md").read_text("utf-8")
FUNCTIONS = {
    "ingest": "folder sources * utility schedule effective",
    "open_catalog": "folder as_known",
    "list_versions": "catalog schedule",
    "get_record": "catalog ref",
    "diff": "catalog old new",
    "history": "catalog schedule charge",
    "bill": "catalog ref usage facts",
    "load_usage": "path options zone",
    "bill_accounts": "catalog accounts",
    "bill_arrays": "catalog ref starts kwh * minutes facts reads",
    "compare": "catalog names usage facts * current on",
    "bill_impact": "catalog old new usage facts * kwh kw days",
    "tariffs.engine.bill_usage": "versions usage facts riders",
    "tariffs.engine.Biller": "versions facts riders",
    "MeterRead": "first last kwh kw kvar received_kwh",
}
TYPES = """AccountBills AccountUsage Bill Comparison Diff Entry Impact Intervals Record Report
    Revision Snapshot UsageOptions"""
ERRORS = """CatalogError FactError FactNeeded NotBillable NotFoundError NotInForce TariffError
    UsageError UsageTooCoarse"""


def test_the_public_names_are_these_and_each_is_documented():
    names = {name for name in FUNCTIONS if "." not in name} | {*TYPES.split(), *ERRORS.split()}
    assert set(tariffbook.__all__) == set(dir(tariffbook)) == names
    for name in names:
        assert getattr(tariffbook, name).__name__ == name
        assert re.search(rf"`{name}\b", PAGE)


@pytest.mark.parametrize(("name", "pinned"), FUNCTIONS.items())
def test_a_public_function_keeps_its_parameters(name, pinned):
    module, _, function = name.rpartition(".")
    taken = inspect.signature(getattr(import_module(module or "tariffbook"), function)).parameters
    by_place, _, by_name = (part.split() for part in pinned.partition("*"))
    assert list(taken)[: len(by_place)] == by_place
    assert set(by_name) <= set(taken)
    added = set(taken) - {*by_place, *by_name}
    assert all(taken[extra].default is not inspect.Parameter.empty for extra in added)


def test_every_public_error_is_a_tariff_error():
    assert all(issubclass(getattr(tariffbook, n), tariffbook.TariffError) for n in ERRORS.split())


def test_importing_the_package_loads_nothing_heavy():
    script = "import sys, tariffbook; sys.exit('pydantic' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_the_pages_examples_run(tmp_path):
    (tmp_path / "fixtures").symlink_to(ROOT / "fixtures")
    examples = "\n".join(re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL))
    script = f"{examples}\nprint(bill.total, reports[0].status)"
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.stdout.endswith("300.56 live\n"), done.stderr


def test_an_opened_catalogue_answers_at_one_commit(tmp_path):
    writer = Catalog.create(tmp_path / "catalog")
    first = add(writer, sheet("74", "2022-03-01", first="0.11416")).commit
    add(writer, sheet(supersedes="74"))
    now, then = (tariffbook.open_catalog(writer.path, known) for known in (None, first))
    assert [entry.ref for entry in tariffbook.list_versions(then)] == ["dep/SGS@74"]
    assert tariffbook.history(now, "SGS")[1].prices[0].new == Decimal("0.12811")
    usage = tmp_path / "reads.csv"
    usage.write_text("from,to,kwh\n2023-01-01,2023-01-31,100\n")
    totals = [tariffbook.bill(c, "SGS", tariffbook.load_usage(usage))[0].total for c in (then, now)]
    assert totals == [Decimal("32.42"), Decimal("33.81")]
    with pytest.raises(tariffbook.NotFoundError):
        tariffbook.open_catalog(writer.path, date(2001, 1, 1))
