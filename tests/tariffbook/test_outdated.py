"""A bill says when its prices may have been replaced by a version that is not held."""

from datetime import date

import pytest

from catalog.store import Catalog
from tariffbook.billing import bill
from tests.catalog.records import add
from tests.commands import run_command
from tests.tariffs.records import changed, energy, monthly, record, rider, uses

SCHEDULE = record(energy("10"), riders=(uses("Fuel Rider", "FUEL"),))
FUEL = rider("FUEL", energy("1", name="fuel", schedules=("X",)))


@pytest.fixture
def notes(tmp_path):
    def billed(month, *records, ref="dep/X"):
        catalog = Catalog.create(tmp_path / "catalog")
        add(catalog, *records)
        return bill(catalog, ref, monthly(month, 1000))[0].notes

    return billed


def later(original, supersedes, **more):
    fields = {"version": "9", "effective": date(2026, 1, 1), "supersedes": supersedes}
    return changed(original, **fields | more)


def test_recent_prices_need_no_note(notes):
    assert notes("2024-01", SCHEDULE, FUEL) == ()


def test_old_prices_with_nothing_later_held_are_pointed_out(notes):
    schedule, riders = notes("2025-01", SCHEDULE, FUEL)
    assert "schedule's prices date from 2022-12-01" in schedule
    assert "dep/FUEL@1 (2022-12-01)" in riders


def test_a_named_version_is_the_users_choice_and_its_riders_are_not(notes):
    (note,) = notes("2025-01", SCHEDULE, FUEL, ref="dep/X@1")
    assert "dep/FUEL@1" in note


def test_a_whole_chain_or_a_printed_end_vouches_for_old_prices(notes):
    ending = changed(FUEL, ends=date(2025, 12, 31))
    assert notes("2025-01", SCHEDULE, later(SCHEDULE, "1"), ending) == ()


def test_a_chain_is_whole_through_a_suspended_revision(notes):
    suspended = later(SCHEDULE, "1", version="2", status="proposed")
    assert notes("2023-01", SCHEDULE, suspended, later(SCHEDULE, "2"), FUEL) == ()


def test_a_gap_after_a_schedule_or_a_rider_is_pointed_out(notes):
    found = notes("2023-01", SCHEDULE, later(SCHEDULE, "8"), FUEL, later(FUEL, "7"))
    assert "version 8, which is not in the catalogue and may have replaced dep/X@1" in found[0]
    assert "version 7, which is not in the catalogue and may have replaced dep/FUEL@1" in found[1]


@pytest.mark.parametrize(("supersedes", "in_doubt"), [("1", False), ("8", True)])
def test_show_and_export_say_when_a_last_day_is_in_doubt(tmp_path, supersedes, in_doubt):
    catalog = Catalog.create(tmp_path / "catalog")
    add(catalog, SCHEDULE, later(SCHEDULE, supersedes))
    exported = run_command(catalog.path, "export", "X@1", "--format", "csv")
    shown = " ".join(run_command(catalog.path, "show", "X@1").out.split())
    assert ("ended sooner" in exported.err) is ("ended sooner" in shown) is in_doubt
    assert exported.status == 0
