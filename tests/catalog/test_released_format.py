"""A catalogue written when format 1 was released. Never regenerate it to pass these tests."""

from datetime import date
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest

import tariffbook
from catalog.review.decision import Decision
from catalog.store import Catalog
from tests.catalog.records import faults, git

BUNDLE = Path(__file__).parents[2] / "fixtures" / "catalog-format-1.bundle"


@pytest.fixture
def released(tmp_path):
    git(tmp_path, "clone", BUNDLE, "released")
    return Catalog.open(tmp_path / "released")


def test_it_opens_and_is_sound(released):
    refs = [entry.ref for entry in released.snapshot().entries()]
    assert (refs, faults(released)) == (["dep/SGS@74", "dep/SGS@76", "dep/SGS-TOU@76"], [])


def test_it_bills_blocks(released):
    read = tariffbook.MeterRead(date(2023, 1, 1), date(2023, 1, 31), Decimal(2350))
    # 21.00 + 96.08 + 138.08 + 36.98 + 8.42
    assert tariffbook.bill(released.snapshot(), "dep/SGS", [read])[0].total == Decimal("300.56")


def test_it_bills_hours_and_demand_before_and_after_its_correction(released):
    starts = np.arange("2023-09-01T04:00", "2023-10-01T04:00", 15, dtype="datetime64[m]")
    load = tariffbook.Intervals.from_kwh(starts, np.full(len(starts), 2.5), minutes=15)
    known = (released.snapshot("HEAD~"), released.snapshot())
    # 10 kW all month; 20 working days make 2,400 kWh on-peak, and 4,800 are off-peak.
    # 35.50 + 113.20 + 156.22, and then 246.19 as misprinted or 249.22 as corrected.
    totals = [str(tariffbook.bill(snapshot, "SGS-TOU", load)[0].total) for snapshot in known]
    assert totals == ["551.11", "554.14"]


def test_its_readings_and_corrections_still_give_its_records(released):
    before = released.snapshot().resolve("SGS-TOU")
    released.review("SGS-TOU", Decision("Rate desk", "It has one", values={"leaf": "1"}))
    after = released.snapshot().resolve("SGS-TOU")
    assert (after.charges, after.needs_review) == (before.charges, False)
