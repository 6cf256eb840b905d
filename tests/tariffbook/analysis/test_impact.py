import json
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffbook.analysis.impact import bill_impact
from tariffbook.analysis.rider_steps import explain_steps
from tariffbook.analysis.typical import Level, usage_at
from tariffs.errors import NotBillable, UsageTooCoarse
from tests.tariffs.records import SGS_74, SGS_76, SGS_TOU, changed, monthly, uses


def test_a_proposal_shows_base_rates_apart_from_its_riders(catalog):
    impact = bill_impact(catalog, "dec/RS@43", "dec/RS@44")
    case = next(case for case in impact.cases if case.kwh == 1000)
    assert case.base == (Decimal("105.26"), Decimal("118.27"))
    assert (case.total.new, case.base.percent) == (Decimal("118.99"), Decimal("12.36"))


def test_included_riders_explain_the_step(catalog):
    (step,) = bill_impact(catalog, "SGS-74", "SGS-76").steps
    assert step.words == (
        "3 energy prices: +1.395¢ per kWh = BA +1.251¢, JAA +0.145¢, CPRE -0.001¢; "
        "nothing unexplained"
    )


def test_what_no_rider_explains_is_the_rest(catalog):
    riders = (*SGS_76.riders[:1], uses("Rider SCR", "SCR", "included"))
    versions = (changed(version, riders=riders) for version in (SGS_74, SGS_76))
    found = explain_steps(catalog.snapshot(), *versions, {})
    assert (found.steps[0].unexplained, found.unknown) == (Decimal("0.00144"), ["SCR"])


def test_own_usage_is_split_by_charge_and_adds_up(catalog):
    (case,) = bill_impact(catalog, "SGS-74", "SGS-76", monthly("2023-01", 2350, 500)).cases
    charges = dict(case.charges)
    assert charges["Energy, first 750 kWh"] == (Decimal("142.70"), Decimal("160.14"))
    assert sum(change.change for change in charges.values()) == case.total.change


def test_time_of_use_has_a_table_for_each_season_at_available_sizes(catalog):
    impact = bill_impact(catalog, "SGS-TOU-76", "SGS-TOU-76")
    assert {case.season for case in impact.cases} == {"Oct-May", "Jun-Sep"}
    assert all(30 <= case.kw < 1000 and not case.total.change for case in impact.cases)
    assert any("8:00 to 18:00" in words for words in impact.assumptions)


@given(st.integers(1, 5000), st.integers(1, 700))
def test_an_assumed_load_has_exactly_its_energy_and_its_peak(kw, hours):
    level = Level(Decimal(kw * hours), Decimal(kw))
    usage = usage_at(level, (date(2023, 3, 1), date(2023, 3, 31)), [SGS_TOU])
    assert usage.delivered.sum() == kw * hours * usage.per_kwh
    assert usage.delivered.max() * 4 == kw * usage.per_kwh


def test_lighting_has_a_row_for_each_item(catalog):
    cases = bill_impact(catalog, "ALS", "ALS").cases
    assert (cases[0].label, cases[0].total.new, len(cases)) == ("led-50", Decimal("7.73"), 3)


def test_what_cannot_be_billed_is_refused(catalog):
    with pytest.raises(UsageTooCoarse, match="--kw"):
        bill_impact(catalog, "MGS", "MGS", kwh=[Decimal(1)])
    with pytest.raises(NotBillable, match="is a rider"):
        bill_impact(catalog, "dep/BA@1", "dep/BA@2")


def test_the_command_prints_tables_and_json(tariffbook):
    status, out, _ = tariffbook("impact", "dec/RS@43", "dec/RS@44")
    assert status == 0
    assert all(part in out for part in ("$105.26", "$118.27", "With added riders", "proposal"))
    assert "Rider GRR" in tariffbook("impact", "dec/RS@43", "dec/RS@44", "--kwh", 1000)[1]
    found = json.loads(tariffbook("impact", "SGS-74", "SGS-76", "--kwh", 2350, "--json")[1])
    assert (found["bills"][0]["total"]["new"], found["steps"][0]["change"]) == ("300.56", "0.01395")
