import inspect
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from catalog import describe
from catalog.describe.charges import describe_charge
from catalog.describe.figures import describe_price
from catalog.describe.terms import describe_demand
from catalog.diff import diff_records, rules
from tariffs.schema import (
    Block,
    Charge,
    Clock,
    Demand,
    Finding,
    Holiday,
    Holidays,
    Limit,
    Minimum,
    PowerFactor,
    Range,
    RiderUse,
    Season,
    Term,
    Unpriced,
    Window,
)
from tests.catalog.diff.records import CITED, charge, record
from tests.catalog.records import sheet

WORKDAYS = ("mon", "tue", "wed", "thu", "fri")


def terms(source=CITED, end="22:00", share="0.8", nth=-1, rider="included", every="month", kw=30):
    window = Window(period="on-peak", days=WORKDAYS, start="10:00", end=end, source=source)
    ratchet = Term(kind="history", share=Decimal(share), months=11, in_months=(7, 8), source=source)
    both = (Term(kind="measured", source=source), ratchet)
    memorial = Holiday(name="Memorial Day", month=5, weekday="mon", nth=nth)
    return record(
        charge("1", source=source),
        clocks=(Clock(windows=(window,), otherwise="off-peak"),),
        demands=(Demand(name="billing", label="Demand", terms=both, minutes=15, source=source),),
        holidays=Holidays(days=(memorial,), source=source),
        riders=(RiderUse(label="Fuel", code="BA", treatment=rider, source=source),),
        minimums=(Minimum(includes=("customer",), every=every, source=source),),
        availability=(Limit(on="contract_kw", range=Range(below=kw), source=source),),
    )


@pytest.mark.parametrize(
    ("change", "subject", "was", "now"),
    [
        ({"end": "21:00"}, "on-peak hours", "10:00 to 22:00 Mon-Fri", "10:00 to 21:00 Mon-Fri"),
        ({"share": "0.6"}, "billing demand", "80% of the highest", "60% of the highest"),
        ({"nth": 4}, "holidays", "last Mon of May", "fourth Mon of May"),
        ({"rider": "added"}, "Rider BA", "included in the prices", "added to the bill"),
        ({"every": "year"}, "minimum bill", "each month", "each year"),
        ({"kw": 50}, "availability", "contract kW under 30", "under 50"),
    ],
)
def test_a_changed_rule_is_told_in_words(change, subject, was, now):
    [rule] = diff_records(terms(), terms(**change)).rules
    assert rule.subject == subject
    assert was in rule.old
    assert now in rule.new


def test_a_citation_is_no_change():
    elsewhere = CITED.model_copy(update={"line": 9, "quote": "other words"})
    diff = diff_records(terms(), terms(elsewhere))
    assert (diff.prices, diff.rules) == ((), ())


@pytest.mark.parametrize(
    "setting",
    [
        {"item_kwh": 40},
        {"replaces": ("x",)},
        {"per_days": 30},
        {"role": "part"},
        {"schedules": ("RES",)},
        {"effective": date(2024, 1, 1)},
    ],
)
def test_what_bears_on_a_charge_beside_its_price_is_reported(setting):
    assert len(diff_records(record(charge("1")), record(charge("1", **setting))).rules) == 1


@pytest.mark.parametrize(
    "model",
    [Block, Charge, Clock, Demand, Holiday, Holidays, Minimum, PowerFactor, Season, Term, Window],
)
def test_a_field_added_to_the_schema_must_be_described_or_its_change_would_go_unseen(model):
    wording = Path(describe.__file__).parent.glob("*.py")
    source = "".join(path.read_text("utf-8") for path in wording) + inspect.getsource(rules)
    assert [name for name in model.model_fields if f".{name}" not in source] == []


def test_a_dated_rows_new_date_is_told_with_its_new_price():
    old, new = (record(charge(str(n), effective=date(2020 + n, 1, 1))) for n in (1, 2))
    diff = diff_records(old, new)
    assert (diff.prices[0].effective, diff.rules) == (date(2022, 1, 1), ())


def test_a_rule_on_one_side_only_has_no_words_on_the_other():
    new = record(unpriced=(Unpriced(label="Storm rider", source=CITED),))
    [rule] = diff_records(record(), new).rules
    assert (rule.subject, rule.old) == ("Storm rider", None)


def test_a_side_that_cannot_be_relied_on_is_named():
    doubted = record(findings=(Finding(code="x", message="m", action="a"),))
    warnings = diff_records(doubted, record(version="2", status="proposed")).warnings
    assert "dep/SGS@1 waits for review" in warnings[0]
    assert "dep/SGS@2-proposed is a proposal" in warnings[1]


@pytest.mark.parametrize(
    ("price", "unit", "words"),
    [
        ("0.12811", "kWh", "12.811¢"),
        ("0.12620", "kWh", "12.620¢"),
        ("-0.0000005", "kWh", "-0.00005¢"),
        ("1", "kWh", "100¢"),
        ("1200", "month", "$1,200.00"),
        ("4.4709", "kW", "$4.4709"),
    ],
)
def test_a_price_keeps_its_printed_digits(price, unit, words):
    assert describe_price(Decimal(price), unit) == words


def test_nested_blocks_and_demands_read_as_english():
    nested = charge("1", blocks=[Block(up_to=125, per_kw_of="billing"), (3000, 9000)])
    assert describe_charge(nested) == "Energy, first 125 kWh per kW, 3,000 to 9,000 kWh"
    assert describe_demand(terms().demands[0]) == (
        "the greatest of: this bill's peak; 80% of the highest peak of the 11 bills before"
        " in Jul/Aug; in kW over 15 minutes"
    )


def test_a_diff_says_when_its_sides_look_named_by_mistake():
    old, new = sheet("74", "2022-03-01"), sheet()
    assert diff_records(old, new).warnings == ()
    assert "run backwards" in diff_records(new, old).warnings[0]
    assert "different schedules" in diff_records(old, sheet(code="MGS")).warnings[0]
