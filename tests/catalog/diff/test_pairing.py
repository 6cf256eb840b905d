from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.diff import diff_records, pair_prices
from tariffs.schema import Block, Minimum
from tests.catalog.diff.records import CITED, charge, fixture, ladder, record, season


def changes(old, new):
    prices = diff_records(old, new).prices
    return {tuple(None if n is None else str(n) for n in (p.old, p.new)) for p in prices}


def test_a_changed_price_has_its_change_and_percent():
    old = record(charge("21.00", "customer"), *ladder("0.11416", 750, "0.09651"))
    new = record(*ladder("0.12811", 750, "0.09651"), charge("21.0", "customer"))
    diff = diff_records(old, new)
    [price] = diff.prices
    assert (price.label, price.unit) == ("Energy, first 750 kWh", "kWh")
    assert (price.change, price.percent) == (Decimal("0.01395"), Decimal("12.22"))
    assert (diff.unchanged, diff.rules) == (2, ())


@pytest.mark.parametrize(
    ("old", "new", "percent"),
    [("-0.40", "-0.50", Decimal(25)), ("0", "1", None), ("-0.015", "0.972", None)],
)
def test_a_percent_is_of_the_old_price_and_absent_where_it_would_mislead(old, new, percent):
    [price] = diff_records(record(charge(old)), record(charge(new))).prices
    assert price.percent == percent


def test_unlike_charges_are_one_removed_and_one_added():
    old, new = record(charge("7.40", "reps")), record(charge("7.00", "three-phase"))
    assert changes(old, new) == {("7.40", None), (None, "7.00")}


@pytest.mark.parametrize(
    "other",
    [{"period": "off-peak"}, {"when": {"class": "industrial"}}, {"unit": "kW"}, {"demand": "x"}],
)
def test_another_period_condition_or_unit_is_another_price(other):
    assert changes(record(charge("1")), record(charge("2", **other))) == {("1", None), (None, "2")}


def test_a_price_in_the_minimum_is_not_the_billed_price():
    minimum = Minimum(charges=(charge("0.05"),), source=CITED)
    assert changes(record(charge("0.06")), record(minimums=(minimum,))) == {
        ("0.06", None),
        (None, "0.05"),
    }


def test_a_moved_block_bound_keeps_the_pair_and_is_reported():
    old, new = record(*ladder("3", 750, "2", 2000, "1")), record(*ladder("4", 900, "2", 2000, "1"))
    diff = diff_records(old, new)
    assert [(p.old, p.new, p.was) for p in diff.prices] == [(3, 4, "Energy, first 750 kWh")]
    assert [(rule.old, rule.new) for rule in diff.rules] == [
        ("first 750 kWh", "first 900 kWh"),
        ("750 to 2,000 kWh", "900 to 2,000 kWh"),
    ]


def test_blocks_of_ladders_with_different_steps_pair_only_on_equal_bounds():
    old, new = record(*ladder("3", 750, "2")), record(*ladder("4", 750, "5", 2000, "6"))
    assert changes(old, new) == {("3", "4"), ("2", None), (None, "5"), (None, "6")}


def test_a_block_sized_per_kw_is_not_a_plain_block():
    hours_use = charge("2", blocks=[Block(up_to=125, per_kw_of="billing")])
    old = record(charge("1", blocks=[(0, 125)]))
    assert changes(old, record(hours_use)) == {("1", None), (None, "2")}


def seasonal(summer, winter, prices):
    charges = [charge(p, season=s[0]) for p, s in zip(prices, (summer, winter), strict=True)]
    return record(*charges, seasons=(season(*summer), season(*winter)))


def test_a_season_that_gains_a_month_keeps_its_prices():
    old = seasonal(("jun-sep", "06-01", "09-30"), ("oct-may", "10-01", "05-31"), "12")
    new = seasonal(("oct-apr", "10-01", "04-30"), ("may-sep", "05-01", "09-30"), "43")
    assert changes(old, new) == {("1", "3"), ("2", "4")}
    assert [rule.topic for rule in diff_records(old, new).rules] == ["seasons"]


def test_seasons_drawn_afresh_are_not_paired():
    old = seasonal(("apr-sep", "04-01", "09-30"), ("oct-mar", "10-01", "03-31"), "12")
    new = seasonal(("jan-jun", "01-01", "06-30"), ("jul-dec", "07-01", "12-31"), "34")
    assert all(None in pair for pair in changes(old, new))


@pytest.mark.parametrize(
    ("old", "new", "paired"),
    [
        ("9,500 lumen sodium vapor", "Sodium vapor, 9500 lumens", True),
        ("9500 lumen sodium vapor", "9500 lumen sodiurn vapor", False),
        ("9500 lumen mercury vapor", "9500 lumen mercuri vapor", True),
        ("9500 lumen sodium vapor", "9500 lumen mercury vapor", False),
        ("LED 50", "LED 75", False),
        ("1 light per 3", "3 light per 1", False),
        ("wood pole", "wood pole underground", False),
        ("style a", "style b", False),
    ],
)
def test_an_item_is_followed_through_rewording_only(old, new, paired):
    found = changes(record(fixture("1", old)), record(fixture("2", new)))
    assert (("1", "2") in found) == paired


def test_longer_wording_pairs_where_the_assigned_energy_agrees():
    old = record(fixture("1", "LED 50", item_kwh=18))
    assert changes(old, record(fixture("2", "LED 50 roadway", item_kwh=18))) == {("1", "2")}


def test_wording_with_two_candidates_is_not_paired():
    old = record(fixture("1", "LED 50", item_kwh=18))
    new = record(*(fixture("2", f"LED 50 {kind}", item_kwh=18) for kind in ("roadway", "area")))
    assert changes(old, new) == {("1", None), (None, "2")}


def test_prices_that_share_a_key_are_told_apart_by_label_or_not_at_all():
    old = record(charge("1", label="a"), charge("2", label="b"))
    assert changes(old, record(charge("4", label="b"), charge("3", label="a"))) == {
        ("1", "3"),
        ("2", "4"),
    }
    assert changes(record(*map(charge, "123")), record(*map(charge, "514"))) == {
        *((old, None) for old in "23"),
        *((None, new) for new in "45"),
    }


def test_rows_that_are_only_numbered_apart_are_not_paired_once_a_row_is_added():
    def poles(*prices):
        names = ("pole", "pole-2", "pole-3")
        return record(*(charge(p, n, label="Pole") for p, n in zip(prices, names, strict=False)))

    assert changes(poles("1", "2"), poles("3", "4")) == {("1", "3"), ("2", "4")}
    assert changes(poles("1", "2"), poles("9", "1", "2")) == {(None, "9")}


charges = st.lists(
    st.builds(
        charge,
        st.sampled_from("123"),
        st.sampled_from(["energy", "customer", "customer-charge"]),
        period=st.sampled_from([None, "on-peak"]),
        blocks=st.sampled_from([(), [(0, 10)], [(10, None)], [(0, 20)], [(20, None)]]),
    ),
    max_size=8,
)


@given(charges, charges)
def test_every_price_is_in_one_pair_whichever_way_round(before, after):
    old, new = record(*before), record(*after)
    pairs = pair_prices(old, new)
    assert sorted(id(p.old.charge) for p in pairs if p.old) == sorted(map(id, old.charges))
    assert [p.new.charge for p in pairs if p.new] == after
    assert changes(old, new) == {pair[::-1] for pair in changes(new, old)}


@given(charges, st.randoms())
def test_the_order_of_prices_is_no_change(some, random):
    diff = diff_records(record(*some), record(*random.sample(some, len(some))))
    assert (diff.prices, diff.rules) == ((), ())
