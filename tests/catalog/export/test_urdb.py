import copy
import json
from datetime import date

import numpy as np
import pytest
from PySAM import Utilityrate5
from PySAM.UtilityRateTools import URDBv8_to_ElectricityRates

from catalog.export.plans import WouldMisprice
from catalog.export.urdb import urdb_rate
from extract.filing import extract_filing
from ingest.read import read_document
from tariffs.engine import bill_usage
from tariffs.schema import Clock, Fact, Range
from tariffs.schema.provisions import GivenPrice
from tests.tariffs import utilityrate
from tests.tariffs.records import (
    DEC_RS,
    DEC_SGS,
    LGS,
    MGS,
    SGS_76,
    SGS_TOU,
    SOURCE,
    block,
    changed,
    charge,
    demand,
    energy,
    minimum,
    per_kw,
    record,
    rider,
    season,
    term,
    window,
)

DAY = date(2018, 1, 1)
STORM = rider("STS", energy("0.211"), per_kw("0.25", "on-peak"), effective=DAY)
HOURS = np.arange(utilityrate.QUARTER_HOURS) // 4 % 24
NOISE = np.random.default_rng(6).uniform(0.7, 1, utilityrate.QUARTER_HOURS)
LOADS = {
    "by day": np.where((HOURS >= 8) & (HOURS < 18), 120, 30) * NOISE,
    "peak at night": np.where(HOURS == 2, 200, np.where(HOURS > 9, 120, 40)) * NOISE,
}


def assert_pysam_gives_our_bills(schedule, kw, facts=None, riders=()):
    """PySAM has no holidays or daylight saving, so our bills are made without them."""
    exported = json.loads(json.dumps(urdb_rate(schedule, DAY, facts, riders).record))
    model = Utilityrate5.new()
    model.Lifetime.assign(
        {"analysis_period": 1, "inflation_rate": 0, "system_use_lifetime_output": 0}
    )
    model.SystemOutput.assign({"gen": [0.0] * len(kw), "degradation": [0]})
    model.ElectricityRates.assign(URDBv8_to_ElectricityRates(copy.deepcopy(exported)))
    kw = np.round(kw, 3)
    theirs = utilityrate.monthly_bills(model, kw.tolist())
    ours = bill_usage(utilityrate.comparable(schedule), utilityrate.usage_of(kw), facts, riders)
    for bill, unrounded in zip(ours, theirs, strict=True):
        assert float(bill.total) == pytest.approx(unrounded, abs=0.005 * len(bill.lines))
    return ours


@pytest.mark.parametrize("scale", [0.005, 0.03, 0.2])
def test_exported_blocks_give_our_bills_through_pysam(scale):
    facts = {"phase": "three", "class": "industrial"}
    assert_pysam_gives_our_bills(SGS_76, LOADS["by day"] * scale, facts)


@pytest.mark.parametrize("riders", [(), (STORM,)], ids=["alone", "with a rider"])
@pytest.mark.parametrize("load", LOADS)
def test_exported_time_of_use_gives_our_bills_with_or_without_excess_demand(load, riders):
    bills = assert_pysam_gives_our_bills(SGS_TOU, LOADS[load], riders=riders)
    excess = [sum(line.amount for line in b.lines if "excess" in line.key) for b in bills]
    assert min(excess) > 50 if load == "peak at night" else max(excess) < 5


def test_a_discounted_first_block_and_a_fixed_minimum_give_our_bills():
    floored = changed(DEC_RS, minimums=(minimum(charge("floor", "60.00")),))
    kw = np.linspace(0.1, 2, utilityrate.QUARTER_HOURS)
    bills = assert_pysam_gives_our_bills(floored, kw, {"ssi": "yes"})
    assert bills[0].total == 60 < bills[-1].total


def test_demand_blocks_and_discounts_give_our_bills():
    plain = changed(LGS, demands=(demand("billing", term("measured")), LGS.demands[1]))
    assert_pysam_gives_our_bills(plain, LOADS["by day"] * 100, {"transformation": "distribution"})


def test_the_filed_sheets_give_our_bills_through_pysam(shared):
    filing = shared / "filings" / "text" / "dep-2022-compliance-tariffs.txt"
    up_to_sgs_tou = filing.read_bytes().partition(b"SGS-TOU-76 Sheet 4 of 4")[0]
    records = extract_filing(read_document(up_to_sgs_tou, filing.name)).records
    shares = np.loadtxt(shared / "usage" / "crb8760_norm_Atlanta_SmallOffice.dat")
    for ref, kwh in (("dep/SGS@76", 90_162), ("dep/SGS-TOU@76", 929_349)):
        schedule = next(found for found in records if found.ref == ref)
        assert_pysam_gives_our_bills(schedule, np.repeat(np.roll(shares, -24) * kwh, 4))


def test_tiers_are_cumulative_and_riders_go_in_adj():
    fields = urdb_rate(SGS_76, DAY, riders=[rider("STS", energy("0.211"), effective=DAY)]).record
    assert fields["energyratestructure"] == [
        [
            {"rate": 0.12811, "adj": 0.00211, "max": 750, "unit": "kWh"},
            {"rate": 0.11046, "adj": 0.00211, "max": 2000, "unit": "kWh"},
            {"rate": 0.10566, "adj": 0.00211, "unit": "kWh"},
        ]
    ]
    assert (fields["fixedchargefirstmeter"], fields["fixedchargeunits"]) == (29.42, "$/month")
    assert fields["startdate"] == 1669870800


def test_a_riders_row_of_a_later_day_is_not_exported():
    rows = energy("0.1", effective=DAY), energy("0.9", effective=date(2018, 2, 1))
    fields = urdb_rate(SGS_76, DAY, riders=[rider("STS", *rows, effective=DAY)]).record
    assert {tier["adj"] for period in fields["energyratestructure"] for tier in period} == {0.001}


@pytest.mark.parametrize(
    ("schedule", "topics"),
    [
        (SGS_TOU, ["Holidays", "Excess demand", "Minimum bill", "Storm"]),
        (MGS, ["ratchet of 80%", "ratchet of 60%", "contract term", "floor of 25 kW"]),
        (LGS, ["reactive"]),
    ],
)
def test_what_urdb_cannot_express_is_listed(schedule, topics):
    rate = urdb_rate(schedule, DAY)
    assert [t for t in topics if any(t in words for words in rate.not_expressed)] == topics
    assert "lookbackpercent" not in rate.record


def test_a_single_ratchet_is_written_as_a_look_back():
    billing = demand("billing", term("measured"), term("history", share="0.8", months=11))
    fields = urdb_rate(changed(MGS, demands=(billing,)), DAY).record
    assert (fields["lookbackpercent"], fields["lookbackrange"]) == (0.8, 11)


def timed(*windows, blocks=()):
    prices = [energy("9", *own, period="on-peak") for own in [[b] for b in blocks] or [[]]]
    clock = Clock(windows=windows, otherwise="off-peak")
    return record(*prices, energy("5", period="off-peak"), clocks=(clock,))


MISPRICED = {
    "inside blocks": DEC_SGS,
    "starts at 13:30": timed(window("on-peak", "13:30", "19:00")),
    "one weekend to another": timed(window("on-peak", "13:00", "19:00", days=("sat",))),
    "one time-of-use period": timed(
        window("on-peak", "13:00", "19:00"), blocks=(block(0, 100), block(100))
    ),
    "middle of April": record(
        energy("9", season="warm"),
        energy("5", season="cool"),
        seasons=(season("warm", "04-16", "10-15"), season("cool", "10-16", "04-15")),
    ),
    "some sizes": record(energy("9"), charge("small", "2", when={"kwh": Range(below=50)})),
    "30-day rate": changed(MGS, charges=(per_kw("6", per_days=30),)),
}


@pytest.mark.parametrize(("words", "schedule"), MISPRICED.items(), ids=MISPRICED)
def test_what_urdb_would_misprice_is_refused(words, schedule):
    with pytest.raises(WouldMisprice, match=words):
        urdb_rate(schedule, DAY)


def test_a_contract_price_is_refused_only_where_the_account_gives_it():
    fields = {"fact": "factor", "per": "energy", "absent": "zero", "source": SOURCE}
    given = GivenPrice(kind="given-price", label="Rate equalization", **fields)
    fact = Fact(name="factor", kind="text", description="Dollars a kWh.", default="")
    schedule, day = record(energy("10"), provisions=(given,), facts=(fact,)), date(2023, 1, 1)
    assert urdb_rate(schedule, day) == urdb_rate(record(energy("10")), day)
    with pytest.raises(WouldMisprice, match="Rate equalization"):
        urdb_rate(schedule, day, {"factor": "0.01"})
