from dataclasses import replace

import pytest

from tariffs.errors import FactError, FactNeeded, UsageTooCoarse
from tests.provisions.billing import at, billed, bills, event, load, sums
from tests.provisions.sheets import CURTAILMENT, INTERRUPTIBLE, PARALLEL, PLAIN, sheet
from tests.tariffs.records import monthly

MONDAY, TUESDAY = "2023-06-05 14:00", "2023-06-06 14:00"
JULY = {"days": ("2023-07-01", "2023-07-31")}


def riders_lines(bill):
    return sums(bill._replace(lines=[line for line in bill.lines if "/R@" in line.ref]))


def interrupted(usage, *events, schedule=PLAIN, **more):
    facts = {"events": events, "firm_kw": 200, "rider_extra_facilities_cost": 0} | more
    return billed(sheet(schedule), usage, sheet(INTERRUPTIBLE, "R", "rider"), **facts)


def curtailed(usage, option, *events, **more):
    rider = sheet(CURTAILMENT, "R", "rider")
    return riders_lines(
        billed(sheet(PLAIN), usage, rider, curtailment_option=option, events=events, **more)
    )


def test_the_credit_is_the_average_load_above_firm_in_exposure_hours():
    # 176 exposure hours at 800 kW above firm, but one at 976; the night's peak does not count.
    usage = load(1000, (MONDAY, 1, 1176), ("2023-06-05 02:00", 1, 9000))
    assert riders_lines(interrupted(usage)) == {"capacity-credit": "-2803.50"}  # 801 x 3.50


def test_each_interruptions_excess_is_penalised_and_the_worst_cuts_the_credit():
    usage = load(1000, (MONDAY, 2, 200), (MONDAY, 0.25, 400), (TUESDAY, 2, 250))
    assert riders_lines(interrupted(usage, event(MONDAY, 2), event(TUESDAY, 2))) == {
        "capacity-credit": "-2450.00",  # (800 - 100) x 3.50; the half hour averages 300 kW
        "penalty": "1500.00",  # (100 + 50) x 10.00
    }


def test_rows_that_run_on_are_one_interruption():
    bill = interrupted(load(1000), event(MONDAY, 1), event("2023-06-05 15:00", 1))
    assert riders_lines(bill) == {"penalty": "8000.00"}


def test_holidays_leave_the_exposure_hours_only_on_a_time_of_use_schedule():
    usage = load(1040, ("2023-07-04 00:00", 24, 0), **JULY)
    assert riders_lines(interrupted(usage)) == {"capacity-credit": "-2800.00"}  # 840 x 20 / 21 days
    assert riders_lines(interrupted(usage, schedule=PARALLEL, standby_kw=0)) == {
        "capacity-credit": "-2940.00"
    }


def test_winter_may_have_its_own_firm_demand():
    january = load(1000, days=("2023-01-01", "2023-01-31"))
    credits = [
        riders_lines(interrupted(usage, winter_firm_kw=600)) for usage in (january, load(1000))
    ]
    assert credits == [{"capacity-credit": "-1400.00"}, {"capacity-credit": "-2800.00"}]


def test_events_that_the_usage_cannot_settle_are_refused_or_missing():
    with pytest.raises(FactNeeded, match="events"):
        interrupted(load(1000), events=None)
    with pytest.raises(UsageTooCoarse, match="inside an interval"):
        interrupted(load(1000), event("2023-06-05 14:10", 1))
    with pytest.raises(FactError, match="starts before"):
        interrupted(load(1000), event(MONDAY, 2), event("2023-06-05 15:00", 2))
    whole = load(1000)
    kept = whole.starts != at(MONDAY).timestamp()
    holed = replace(whole, starts=whole.starts[kept], delivered=whole.delivered[kept])
    assert "gap" in " ".join(interrupted(holed, event(MONDAY, 2)).missing)


def test_the_mandatory_option_credits_energy_down_to_firm_and_penalises_the_rest():
    usage = load(1000, (MONDAY, 1, 100), ("2023-06-05 15:00", 1, 300))
    called = event(MONDAY, 2, forecast_kw=1000)
    assert curtailed(usage, "mandatory", called, firm_kw=200, effective_curtailable_kw=750) == {
        "facilities-fee": "40.00",
        "capacity-credit": "-2625.00",  # 750 x 3.50
        "energy-credit": "-150.00",  # (800 + 700) kWh x 10c
        "penalty": "200.00",  # 100 kWh x 2.00
    }
    with pytest.raises(FactError, match="has no forecast_kw"):
        curtailed(usage, "mandatory", event(MONDAY, 2), firm_kw=200, effective_curtailable_kw=750)


def test_the_utilitys_curtailable_demand_can_differ_from_bill_to_bill():
    def credits(figures):
        facts = {
            "curtailment_option": "mandatory",
            "events": [],
            "effective_curtailable_kw": figures,
        }
        made = bills(
            sheet(PLAIN),
            monthly("2023-01", (1, 1), (1, 1)),
            sheet(CURTAILMENT, "R", "rider"),
            **facts,
        )
        return [sums(bill)["capacity-credit"] for bill in made]

    assert credits("100/200") == ["-350.00", "-700.00"]
    with pytest.raises(FactError, match="3 figures for 2 bills"):
        credits("1/2/3")


@pytest.mark.parametrize(("kw", "credit"), [(100, "-240.00"), (700, "-120.00"), (701, None)])
def test_an_offer_pays_its_price_if_half_of_the_nominated_load_is_shed(kw, credit):
    # 600 kW are nominated for two hours, at 15c and then 25c.
    offers = (
        event(start, 1, forecast_kw=1000, firm_kw=400, price=price)
        for start, price in ((MONDAY, 0.15), ("2023-06-05 15:00", 0.25))
    )
    lines = curtailed(load(1000, (MONDAY, 2, kw)), "voluntary", *offers)
    assert (lines["facilities-fee"], lines.get("energy-credit")) == ("40.00", credit)


def test_beside_a_mandatory_event_an_offer_pays_only_for_the_further_load_and_one_fee_is_due():
    both = (
        event(MONDAY, 1, "mandatory", forecast_kw=1000),
        event(MONDAY, 1, "voluntary", forecast_kw=1000, firm_kw=100, price=0.5),
    )
    facts = {"firm_kw": 200, "effective_curtailable_kw": 0, "also_voluntary": "yes"}
    # 800 kWh x 10c, and 50 kWh x 50c.
    assert curtailed(load(1000, (MONDAY, 1, 150)), "mandatory", *both, **facts) == {
        "facilities-fee": "40.00",
        "energy-credit": "-105.00",
    }


def test_a_generator_is_credited_up_to_its_contract_and_penalised_under_half_of_it():
    runs = (
        event(MONDAY, 2, generated_kwh=1100),
        event(TUESDAY, 1, generated_kwh=150),
        event("2023-06-20 09:00", 1, "test", generated_kwh=50),
    )
    facts = {"curtailable_kw": 500, "generator_meters": 2, "own_telephone_line": "yes"}
    assert curtailed(monthly("2023-06", (1, 1)), "generator", *runs, **facts) == {
        "facilities-fee": "310.00",
        "telephone-credit": "-60.00",
        "capacity-credit": "-1050.00",  # 1,200 kWh in 4 hours, x 3.50
        "energy-credit": "-120.00",
        "penalty": "200.00",  # (250 - 150) kWh x 2.00; the test is not penalised
    }
