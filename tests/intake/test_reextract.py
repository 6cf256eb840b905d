import json
from decimal import Decimal
from functools import partial

import pytest

import ingest.read
from benchmarks.soak import checks
from benchmarks.soak.filings import generate
from benchmarks.soak.running import CATALOG, Command, run
from catalog.store import Catalog
from tests.intake import faults

FILING = generate(0)
NEEDS_A_HINT = FILING.data.replace(b"Duke Energy Progress, LLC", b"").replace(b"E-2, Sub", b"")


def as_an_older_release():
    """One that misread a digit."""
    read_document = ingest.read.read_document

    def misread(data, name, **options):
        sha256 = read_document(data, name).sha256
        return read_document(data.replace(b"10.000", b"10.900"), name)._replace(sha256=sha256)

    ingest.read.read_document = misread


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "a.txt").write_bytes(NEEDS_A_HINT)
    with Command(tmp_path, "ingest", "a.txt", "--utility=dep", first=as_an_older_release) as old:
        assert old.wait().status == 0
    (tmp_path / "a.txt").unlink()
    return tmp_path


def prices(folder):
    record = Catalog.open(folder / CATALOG).snapshot().resolve("dep/GXA@11")
    return [charge.price for charge in record.charges]


def test_changes_are_shown_and_committed_only_when_confirmed(folder):
    preview = run(folder, "reextract")
    assert preview.status == 3 and "10.900¢ -> 10.000¢" in preview.out and "--yes" in preview.out
    assert prices(folder) == [Decimal("20.00"), Decimal("0.109")]
    assert run(folder, "reextract", "a.txt", "--yes").status == 0
    assert prices(folder) == [Decimal("20.00"), Decimal("0.1")]
    again = json.loads(run(folder, "reextract", "--yes", "--json").out)
    assert (again["differs"], again["commit"], again["records"]) == (False, None, [])
    checks.verify(folder)


def test_a_correction_survives(folder):
    correction = ("--charge=1", "--set=price=20.50", "--reason=Errata", "--by=Ann")
    assert run(folder, "review", "dep/GXA@11", *correction).status == 0
    assert run(folder, "reextract", "--yes").status == 0
    assert prices(folder) == [Decimal("20.50"), Decimal("0.1")]


def test_a_filing_that_can_no_longer_be_read_keeps_its_records(folder):
    sabotage = partial(faults.on_reading, "a.txt", faults.raise_error)
    with Command(folder, "reextract", "--yes", first=sabotage) as command:
        ended = command.wait()
    assert ended.status == 1 and "stored reading stands" in ended.err
    assert prices(folder) == [Decimal("20.00"), Decimal("0.109")]
