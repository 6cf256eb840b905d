import json
from datetime import date

import pytest

from catalog.store import Catalog
from tariffbook.analysis.compare import compare
from tariffbook.billing import bill
from tariffs.errors import FactError, FactNeeded
from tests.catalog.records import add
from tests.tariffs.records import energy, intervals, monthly, record

SHOP = {"class": "commercial"}


def by_code(comparison):
    return {choice.ref.split("/")[1].split("@")[0]: choice for choice in comparison.choices}


def with_status(comparison, status):
    return [code for code, choice in by_code(comparison).items() if choice.status == status]


def test_eligible_schedules_are_ranked_by_the_bills_that_bill_gives(catalog):
    usage = intervals("2023-06-01", "2023-06-30", kw=100)
    found = compare(catalog, ["dep"], usage, SHOP)
    assert with_status(found, "available") == ["SGS-TOU", "MGS"]
    assert by_code(found)["MGS"].total == bill(catalog, "dep/MGS", usage)[0].total
    assert "Storm" in by_code(found)["MGS"].missing[0]


def test_each_other_schedule_says_why_it_is_not_ranked(catalog):
    found = by_code(compare(catalog, ["dep"], monthly("2023-01", (30000, 100)), SHOP))
    reasons = {"SGS": "under 30 kW", "RES": "residential", "OLD": "closed", "ALS": "unmetered"}
    assert {code: found[code].status for code in reasons} == dict.fromkeys(reasons, "not-available")
    assert all(words in found[code].reasons[0] for code, words in reasons.items())
    assert found["SGS-TOU"].status == "not-billed"
    assert "interval" in found["SGS-TOU"].reasons[0]


def test_a_purpose_is_a_condition_to_confirm_and_never_ranks_first(catalog):
    found = compare(catalog, ["dep"], monthly("2023-01", (2000, 10)), SHOP)
    assert list(by_code(found))[:2] == ["SGS", "CH"]
    assert (by_code(found)["CH"].status, by_code(found)["CH"].confirm) == (
        "conditional",
        ["For churches."],
    )


@pytest.mark.parametrize(
    ("peaks", "status"),
    [
        ([40, 20, 20], "available"),
        ([40, 20, 40], "not-available"),
        ([40, *[20] * 11, 40], "available"),
    ],
)
def test_a_limit_of_two_months_in_twelve_counts_months(catalog, peaks, status):
    usage = monthly("2023-01", *((2000, kw) for kw in peaks))
    assert compare(catalog, ["dep/SGS"], usage, {"contract_kw": 25}).choices[0].status == status


def test_one_month_or_the_contract_can_meet_a_lowest_demand(catalog):
    def status(peaks, **facts):
        usage = monthly("2023-01", *((2000, kw) for kw in peaks))
        return compare(catalog, ["dep/MGS"], usage, facts).choices[0].status

    assert status([10, 30]) == status([10], contract_kw=30) == "available"
    assert status([10, 29]) == "not-available"


def test_without_demand_the_average_load_can_rule_out_but_never_confirm(catalog):
    small, large = (compare(catalog, ["dep/SGS"], monthly("2023-01", kwh)) for kwh in (900, 90000))
    assert "shows no demand" in small.choices[0].confirm[0]
    assert large.choices[0].status == "not-available"


def test_a_closed_schedule_stays_open_to_its_own_customer_and_review_shows(catalog):
    found = compare(catalog, ["dep"], monthly("2023-01", (2000, 10)), current="dep/OLD")
    assert (found.choices[0].is_current, found.choices[0].status) == (True, "available")
    assert found.needs_review


def test_versions_follow_the_days_billed_unless_a_day_is_named(catalog):
    def ref(month, **more):
        return (
            compare(catalog, ["dep/SGS"], monthly(month, 900), **more).choices[0].bills[0].refs[0]
        )

    assert ref("2022-07") == ref("2023-07", on=date(2022, 7, 1)) == "dep/SGS@74"
    assert ref("2015-07") == "dep/SGS@76"


def test_the_class_is_asked_for_and_a_misspelt_fact_is_refused(catalog):
    with pytest.raises(FactNeeded, match="class="):
        compare(catalog, ["dep"], monthly("2023-01", 900))
    with pytest.raises(FactError, match="did you mean phase"):
        compare(catalog, ["dep"], monthly("2023-01", 900), SHOP | {"phaze": "three"})


def test_the_command_prints_the_ranking_and_json(tariffbook):
    words = "compare dep --kwh 2350 --kw 9 --from 2023-01-01 --to 2023-01-31 --set class=commercial"
    status, out, _ = tariffbook(*words.split())
    assert status == 0
    assert all(part in out for part in ("$300.56", "For churches.", "Storm", "closed"))
    assert json.loads(tariffbook(*words.split(), "--json")[1])["schedules"][0]["total"] == "300.56"


def test_one_schedule_with_a_long_history_does_not_keep_old_usage_off_the_rest(tmp_path):
    catalog = Catalog.create(tmp_path / "catalog")
    old = record(energy("5"), code="OLD", effective=date(2009, 1, 1))
    add(catalog, old, record(energy("9"), code="A"), record(energy("8"), code="B"))
    found = compare(catalog, ["dep"], monthly("2011-01", 1000), SHOP)
    assert [choice.total for choice in found.choices] == [50, 80, 90]
    assert any("different years, from dep/OLD@1" in note for note in found.notes)
