from datetime import date
from decimal import Decimal

import pytest

from tariffs.errors import NotInForce
from tariffs.schema import Finding
from tests.tariffs.bills import amounts, one_bill, quantities
from tests.tariffs.records import SGS_74, SGS_76, changed, charge, energy, minimum, read, record

ACROSS = [read("2022-11-19", "2022-12-18", 640)]
NOVEMBER = [read("2022-11-01", "2022-11-30", 640)]


def test_each_line_is_weighted_by_its_versions_share_of_the_days():
    bill = one_bill([SGS_76, SGS_74], ACROSS)
    assert (bill.total, bill.refs) == (Decimal("107.42"), ("dep/SGS@74", "dep/SGS@76"))
    assert quantities(bill, "energy") == [256, 384]
    assert [line.note for line in bill.lines if line.name == "customer"] == [
        "12 of 30 days",
        "18 of 30 days",
    ]


def test_a_version_for_bills_rendered_takes_the_whole_bill():
    assert one_bill([SGS_74, changed(SGS_76, basis="bills")], ACROSS).refs == ("dep/SGS@76",)


def test_a_named_version_is_billed_whatever_the_dates():
    assert one_bill(SGS_76, NOVEMBER).refs == ("dep/SGS@76",)


def test_a_proposal_is_billed_only_when_named():
    proposal = changed(SGS_76, status="proposed")
    assert one_bill([SGS_74, proposal], ACROSS).refs == ("dep/SGS@74",)
    assert one_bill(proposal, ACROSS).notes == (
        "dep/SGS@76-proposed is a proposal, and is not in force.",
    )


def test_of_two_versions_of_one_day_the_one_that_supersedes_holds():
    same_day = changed(SGS_74, effective=SGS_76.effective)
    assert one_bill([SGS_76, same_day], 100).refs == ("dep/SGS@76",)


@pytest.mark.parametrize(
    ("versions", "day"),
    [([SGS_76], "2022-11-19"), ([changed(SGS_74, ends=date(2022, 11, 25)), SGS_76], "2022-11-26")],
)
def test_a_day_that_no_version_covers_is_refused(versions, day):
    with pytest.raises(NotInForce, match=f"in force on {day}"):
        one_bill(versions, ACROSS)


def test_a_bill_warns_where_a_later_version_shows_that_one_is_missing():
    bill = one_bill([SGS_74, changed(SGS_76, supersedes="75")], NOVEMBER)
    assert "supersedes version 75, which is not in the catalogue" in bill.notes[0]


def test_each_version_holds_its_own_days_to_its_share_of_its_minimum():
    old = record(energy("1"), minimums=(minimum(charge("floor", 30)),), effective=date(2022, 1, 1))
    new = record(energy("1"), minimums=(minimum(charge("floor", 60)),), version="2")
    bill = one_bill([old, new], ACROSS)
    assert (amounts(bill, "minimum"), bill.total) == (["9.44", "32.16"], 12 + 36)


def test_a_bill_needs_review_only_if_a_version_that_it_uses_does():
    doubted = changed(SGS_74, findings=(Finding(code="x", message="m", action="a"),))
    assert one_bill([doubted, SGS_76], ACROSS).unreviewed == ("dep/SGS@74",)
    assert not one_bill([doubted, SGS_76], 100).needs_review
