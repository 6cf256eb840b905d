"""The chain of versions, and prices against the previous version's."""

import csv

import pytest

from catalog.derive.chain import check_chain
from catalog.derive.plausible import check_prices
from catalog.entry import Entry
from catalog.timeline import Timeline
from tests.catalog.records import add, charge, doubt, sheet, waiting


def broken(*versions):
    """Each version is its number, its date, what it supersedes and perhaps its status."""
    entries = [
        Entry.of(sheet(number, day, supersedes=old, status=(*status, "approved")[0]))
        for number, day, old, *status in versions
    ]
    return sorted(ref.partition("@")[2] for ref in check_chain(Timeline(entries)))


def test_a_predecessor_that_is_not_held_is_only_a_gap():
    assert broken(("14", "2009-12-01", "12"), ("76", "2022-12-01", "74")) == []


def test_numbering_may_start_again():
    assert broken(("76", "2022-12-01", "74"), ("r0", "2023-10-01", None)) == []


def test_a_suspended_revision_may_be_superseded_or_passed_over():
    assert not broken(
        ("16", "2019-04-01", "15"),
        ("17", None, "16", "proposed"),
        ("18", "2020-08-01", "17"),
        ("19", "2020-09-01", "16", "proposed"),
        ("20", "2021-04-01", "18"),
    )


def test_a_version_may_replace_another_on_its_first_day():
    assert broken(("9", "2022-01-01", None), ("8", "2022-01-01", "9")) == []


@pytest.mark.parametrize(
    ("versions", "flagged"),
    [
        ([("1", "2022-01-01", "1")], ["1"]),
        ([("1", "2022-01-01", None), ("2", "2021-01-01", "1")], ["1", "2"]),
        ([("1", "2022-01-01", None), ("2", "2022-01-01", None)], ["1", "2"]),
        ([("1", None, "2"), ("2", None, "1")], ["1", "2"]),
        ([("1", "2020-01-01", None), ("2", "2021-01-01", "1"), ("3", "2022-01-01", "1")], ["3"]),
    ],
)
def test_a_contradiction_in_the_chain_is_a_finding(versions, flagged):
    assert broken(*versions) == flagged


def suspected(old, new, kind="schedule", units=("kWh", "kWh"), **more):
    before = sheet("1", kind=kind, charges=(charge("energy", old, units[0]),), **more)
    return list(check_prices(before, sheet(kind=kind, charges=(charge("energy", new, units[1]),))))


@pytest.mark.parametrize(
    ("old", "new", "kind"),
    [
        ("0.11416", "1.2811", "schedule"),
        ("0.11416", "0.0012811", "schedule"),
        ("0.11416", "0.1141612", "schedule"),
        ("0.11416", "-0.12811", "schedule"),
        ("0.00000", "0.00000232", "rider"),
        ("0.00651", "0.0651", "rider"),
        ("0.00651", "0.788", "rider"),
    ],
)
def test_a_slipped_decimal_a_fused_figure_or_a_lost_sign_is_a_finding(old, new, kind):
    assert len(suspected(old, new, kind)) == 1


def test_the_same_price_in_another_unit_is_a_finding():
    assert "unit changed" in suspected("4.15", "4.20", units=("kW", "kWh"))[0].message


@pytest.mark.parametrize(
    ("old", "new"),
    [("0.00046", "0.00729"), ("-0.00015", "0.00972"), ("0.00000", "0.00232"), ("0.00001", "0.001")],
)
def test_a_riders_factors_may_leap_and_change_sign(old, new):
    assert suspected(old, new, "rider") == []


def test_a_price_that_is_itself_in_doubt_is_no_yardstick():
    assert suspected("5.1085", "0.1085", findings=(doubt("energy $5.1085 per kWh"),)) == []


def test_no_real_change_raises_an_alarm(shared):
    def rows(name):
        with (shared / "expected" / name).open(encoding="utf-8") as file:
            return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))

    kinds = {row["ref"]: row["kind"] for row in rows("records.tsv")}
    changes = rows("changes.tsv")
    alarms = [
        row
        for row in changes
        if suspected(row["old"], row["new"], kinds[row["new_ref"]], (row["unit"],) * 2)
    ]
    assert changes and alarms == []


def test_an_earlier_version_that_comes_later_is_held_against_its_successor(catalog):
    add(catalog, sheet(customer="210.00"))
    outcome = add(catalog, sheet("74", "2022-03-01"), name="earlier.txt")
    assert [change.state for change in outcome.changes] == ["added", "changed"]
    assert [f.code for f in waiting(catalog.snapshot().resolve("SGS"))] == ["implausible-change"]
